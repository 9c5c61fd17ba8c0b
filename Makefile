# `make` builds, `make demo` and `make test` first install what is missing. docs/architecture.md lists the rest.
BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
VERSION := $(shell sed -n 's/^\#define OLEDEMU_VERSION "\(.*\)"/\1/p' emu/oledemu.h)

WARNINGS := -Wall -Wextra -Wconversion -Wshadow $(WERROR)
PACKAGES := libcjson libpng libzip libdeflate
INCLUDES := -I. -D_GNU_SOURCE $(shell $(PKG_CONFIG) --cflags $(PACKAGES) 2>/dev/null)
LIBRARIES := $(shell $(PKG_CONFIG) --libs $(PACKAGES) 2>/dev/null) -lcgif -lm
COMPILE = $(CC) -std=c11 $(INCLUDES) $(CPPFLAGS) $(WARNINGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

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

# Each of these adds its own targets, and may add to `all`, `check` and TEST_SOURCES.
include $(wildcard panels/build.mk emu/build.mk frontend/*/build.mk tests/*/build.mk tests/*/*/build.mk scripts/*/build.mk)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/obj/tests/%.o: WARNINGS := -Wall -Wextra $(WERROR)

$(PARTS): $(call objects,$(CORE_SOURCES) $(FRONTEND_SOURCES))
	@rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/run-tests: $(call objects,$(TEST_SOURCES)) $(PARTS)
	$(LINK) $^ $(LIBRARIES) $(shell $(PKG_CONFIG) --libs check 2>/dev/null) -o $@

check: all $(BUILD)/run-tests
	OLEDEMU=$(BUILD)/oledemu $(BUILD)/run-tests

test:
	@scripts/install-packages build test
	@$(MAKE) --no-print-directory check

system-test:
	@scripts/install-packages build system
	@$(MAKE) --no-print-directory all
	@set -e; for script in $$(find tests/system -maxdepth 1 -type f -perm -u+x | sort); do \
	    OLEDEMU=$(abspath $(BUILD))/oledemu $$script; \
	done

demo:
	@scripts/install-packages build
	@$(MAKE) --no-print-directory all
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
