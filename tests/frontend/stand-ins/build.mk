# A runner for each vendor, since the two define the same calls and are tested as they are installed.
TEST_SOURCES := $(filter-out tests/frontend/stand-ins/%,$(TEST_SOURCES))
STAND_IN_RUNNERS := $(BUILD)/run-stm32-tests $(BUILD)/run-pico-tests

.PHONY: check-stand-ins
check: check-stand-ins

check-stand-ins: $(STAND_IN_RUNNERS)
	for runner in $^; do $$runner || exit; done

$(STAND_IN_RUNNERS): $(BUILD)/run-%-tests: $(call objects,tests/suite.c tests/frontend/stand-ins/module.c tests/frontend/stand-ins/%.c) \
		$(BUILD)/liboledemu-%.a $(BUILD)/liboledemu.a
	$(LINK) $^ $(shell $(PKG_CONFIG) --libs check 2>/dev/null) -o $@
