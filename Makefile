# `make` builds, `make demo` and `make test` first install what is missing. docs/architecture.md lists the rest.
BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
VERSION := $(shell sed -n 's/^\#define OLEDEMU_VERSION "\(.*\)"/\1/p' emu/oledemu.h)

# linux, macos or windows, by what the compiler builds for. RUN starts a program that was built, as in RUN=wine.
MACHINE := $(shell $(CC) -dumpmachine 2>/dev/null)
built_for = $(strip $(foreach name,$(1),$(findstring $(name),$(MACHINE))))
SYSTEM := $(if $(call built_for,mingw windows),windows,$(if $(call built_for,darwin macos),macos,linux))
EXE := $(if $(filter windows,$(SYSTEM)),.exe)
RUN ?=

CORES = $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(CORES))

WARNINGS := -Wall -Wextra -Wconversion -Wshadow $(WERROR)
# Only the tests use libzip, to make archives. minizip is not listed here, because its flags would hide that zip.h.
PACKAGES := libcjson libpng libzip libdeflate
INCLUDES := -I. -D_GNU_SOURCE $(shell $(PKG_CONFIG) --cflags $(PACKAGES) 2>/dev/null)
LIBRARIES := $(shell $(PKG_CONFIG) --libs $(PACKAGES) 2>/dev/null) -lminizip -lcgif -lm
COMPILE = $(CC) -std=c11 $(INCLUDES) $(CPPFLAGS) $(WARNINGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

# A Windows program gets files of over 2 GB, the usual printf(), a stack as large as on Linux, and UTF-8.
ifeq ($(SYSTEM),windows)
WINDRES ?= windres
MANIFEST := $(BUILD)/manifest.o
INCLUDES += -D_FILE_OFFSET_BITS=64 -D__USE_MINGW_ANSI_STDIO=1
LIBRARIES += -pthread
LINK += -Wl,--stack,8388608 $(MANIFEST)
endif

sources = $(wildcard $(addsuffix /*.c,$(1)))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

CORE_SOURCES := $(call sources,controllers emu emu/*)
FRONTEND_SOURCES := $(call sources,$(addprefix frontend/,common fix fix/text input input/* output session))
TEST_SOURCES := $(filter-out tests/fuzz/% tests/system/% tests/frontend/avr/firmware/% tests/frontend/linux/clients/%, \
	$(call sources,tests tests/* tests/*/* tests/*/*/*))

# What every command and the tests link.
PARTS := $(BUILD)/parts.a

.PHONY: all check clean demo docs lint system-test test
all:

# What a system cannot have. docs/platforms.md says why.
LEFT_OUT_windows := frontend/avr/% tests/frontend/avr/% tests/frontend/linux/%
LEFT_OUT_macos := $(LEFT_OUT_windows) frontend/stand-ins/% tests/frontend/stand-ins/%
TEST_SOURCES := $(filter-out $(LEFT_OUT_$(SYSTEM)),$(TEST_SOURCES))

# Each of these adds its own targets, and may add to `all`, `check` and TEST_SOURCES.
include $(filter-out $(LEFT_OUT_$(SYSTEM)),\
	$(wildcard panels/build.mk emu/build.mk frontend/*/build.mk tests/*/build.mk tests/*/*/build.mk scripts/*/build.mk))

$(BUILD)/obj/%.o: %.c | $(MANIFEST)
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/obj/tests/%.o: WARNINGS := -Wall -Wextra $(WERROR)

$(BUILD)/manifest.o: frontend/common/platform_windows.rc
	@mkdir -p $(@D)
	$(WINDRES) $< $@

$(PARTS): $(call objects,$(CORE_SOURCES) $(FRONTEND_SOURCES))
	@rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/run-tests: $(call objects,$(TEST_SOURCES)) $(PARTS)
	$(LINK) $^ $(LIBRARIES) $(shell $(PKG_CONFIG) --libs check 2>/dev/null) -o $@

check: all $(BUILD)/run-tests
	OLEDEMU=$(BUILD)/oledemu $(BUILD)/run-tests

test:
	@scripts/install-packages build test
	@$(MAKE) --no-print-directory $(PARALLEL) all $(BUILD)/run-tests
	@$(MAKE) --no-print-directory check

system-test:
	@scripts/install-packages build system
	@$(MAKE) --no-print-directory $(PARALLEL) all
	@set -e; for script in $$(find tests/system -maxdepth 1 -type f -perm -u+x | sort); do \
	    OLEDEMU=$(abspath $(BUILD))/oledemu $$script; \
	done

demo:
	@scripts/install-packages build
	@$(MAKE) -sq all 2>/dev/null || echo "Building oledemu in $(BUILD)/. The first build takes a few minutes."
	@$(MAKE) -s --no-print-directory $(PARALLEL) all
	$(BUILD)/oledemu run examples/hello.oled

docs: $(BUILD)/oledemu
	$< rules --markdown >docs/rules.md
	$< panels --markdown >docs/commands.md

lint:
	scripts/check-includes
	scripts/lint

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
