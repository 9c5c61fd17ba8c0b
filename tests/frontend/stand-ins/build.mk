# A runner for each vendor, since the two define the same calls. They are tested as they are installed.
TEST_SOURCES := $(filter-out tests/frontend/stand-ins/%,$(TEST_SOURCES))
STAND_IN_RUNNERS := $(STAND_INS:%=$(BUILD)/run-%-tests)
stand_in_tests = $(call objects,$(wildcard tests/frontend/stand-ins/$(1)*.c))

.PHONY: check-stand-ins
check: check-stand-ins

check-stand-ins: $(STAND_IN_RUNNERS)
	for runner in $^; do $$runner || exit; done

$(foreach name,$(STAND_INS), \
	$(eval $(call stand_in_tests,$(name)): $(BUILD)/include/oledemu/$(name)/oledemu_board.h) \
	$(eval $(call stand_in_tests,$(name)): private INCLUDES += -I$(BUILD)/include/oledemu/$(name)) \
	$(eval $(BUILD)/run-$(name)-tests: $(call stand_in_tests,$(name))))

$(STAND_IN_RUNNERS): $(BUILD)/run-%-tests: $(call objects,tests/suite.c tests/frontend/stand-ins/module.c) \
		$(BUILD)/liboledemu-%.a $(BUILD)/liboledemu.a
	$(LINK) $(filter %.o,$^) $(filter %.a,$^) $(shell $(PKG_CONFIG) --libs check 2>/dev/null) -o $@
