# `make cross-test` checks Windows and macOS from Linux. docs/platforms.md says how far that goes.
TEST_SOURCES := $(filter-out tests/cross/%,$(TEST_SOURCES))
LIBRARY_TESTS := tests/suite.c tests/bench.c tests/frontend/session/command.c $(call sources,tests/panels tests/emu tests/emu/*)

.PHONY: check-posix cross-test list-stand-in-suites
cross-test:
	@scripts/install-packages build cross
	@$(MAKE) --no-print-directory $(PARALLEL) $(BUILD)/oledemu
	@BUILD=$(BUILD) MAKE='$(MAKE) -j$(CORES)' tests/cross/run $(CROSS_STEPS)

ifeq ($(SYSTEM),windows)
$(STAND_INS:%=$(BUILD)/run-%-tests): private LINK += $(BOARD_LINK)
endif
ifdef ABSENT
$(BUILD)/obj/tests/%.o: private INCLUDES += -include tests/cross/posix.h -Wno-format -Wno-unused-variable
endif

$(BUILD)/run-library-tests: $(call objects,$(LIBRARY_TESTS)) $(PARTS)
	$(LINK) $^ $(LIBRARIES) -pthread $(shell $(PKG_CONFIG) --libs check 2>/dev/null) -o $@

# The sources of the command line and the debugger, with nothing declared but what POSIX has. On macOS too,
# <string.h> brings <strings.h>.
POSIX_SOURCES = $(filter-out frontend/linux/% frontend/avr/% $(BUILD)/%,$(CORE_SOURCES) $(FRONTEND_SOURCES)) \
	$(call sources,frontend/cli frontend/view frontend/view/* frontend/linux/elsewhere)

check-posix:
	printf '%s\n' $(POSIX_SOURCES) | xargs -n 20 -P $(CORES) clang -std=c11 -fsyntax-only -D_XOPEN_SOURCE=700 -U__linux__ -include strings.h \
	    $(filter-out -D_GNU_SOURCE,$(INCLUDES)) $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(VIEW_PACKAGES))) \
	    $(WARNINGS) -Werror

list-stand-in-suites:
	@echo $(STAND_IN_RUNNERS:$(BUILD)/run-%-tests=%)
