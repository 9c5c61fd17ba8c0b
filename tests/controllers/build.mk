# These tests have a runner of their own, which links nothing but controllers/.
CONTROLLER_TESTS := $(call sources,tests/controllers)
TEST_SOURCES := $(filter-out $(CONTROLLER_TESTS),$(TEST_SOURCES))

.PHONY: check-controllers
check: check-controllers

check-controllers: $(BUILD)/run-controller-tests
	$<

$(BUILD)/run-controller-tests: $(call objects,tests/suite.c $(CONTROLLER_TESTS) $(call sources,controllers))
	$(LINK) $^ $(shell $(PKG_CONFIG) --libs check 2>/dev/null) -o $@
