# A runner for each vendor, since the two define the same calls and are tested as they are installed.
TEST_SOURCES := $(filter-out tests/shims/%,$(TEST_SOURCES))
SHIM_RUNNERS := $(BUILD)/run-stm32-tests $(BUILD)/run-pico-tests

.PHONY: check-shims
check: check-shims

check-shims: $(SHIM_RUNNERS)
	for runner in $^; do $$runner || exit; done

$(SHIM_RUNNERS): $(BUILD)/run-%-tests: $(call objects,tests/suite.c tests/shims/module.c tests/shims/%.c) \
		$(BUILD)/liboledemu-%.a $(BUILD)/liboledemu.a
	$(LINK) $^ $(shell $(PKG_CONFIG) --libs check 2>/dev/null) -o $@
