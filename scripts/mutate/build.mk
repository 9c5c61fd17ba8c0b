# `make mutate` measures how many one-line changes to controllers/ and emu/ the tests catch.
MUTATE_SEED ?= 1
MUTANTS ?= 200
MUTATE_JOBS ?= $(shell nproc)
MUTATE_FILES ?= $(call sources,controllers emu emu/*)

CORE_TESTS := tests/suite.c tests/bench.c tests/frontend/session/command.c $(call sources,tests/panels tests/emu tests/emu/*)
# The suites of the readers and of `fix` are left out. They are slow, and they are not about the core.
FRONT_TESTS = $(filter $(addprefix tests/frontend/,output/% session/% input/recording.c),$(TEST_SOURCES))

.PHONY: mutate
mutate: $(BUILD)/oledemu $(BUILD)/run-controller-tests $(BUILD)/run-tests
	python3 -B scripts/mutate/mutate.py --seed $(MUTATE_SEED) --count $(MUTANTS) --jobs $(MUTATE_JOBS) \
	    --objects $(BUILD)/obj --compile '$(CC) -std=c11 $(INCLUDES) -O0' \
	    --link '$(LINK) -s {} $(LIBRARIES) $(shell $(PKG_CONFIG) --libs check 2>/dev/null)' \
	    --runner '$(call objects,tests/suite.c $(CONTROLLER_TESTS) $(call sources,controllers))' \
	    --runner '$(call objects,$(sort $(CORE_TESTS) $(FRONT_TESTS))) $(PARTS)' \
	    --command '$(call objects,$(call sources,frontend/cli)) $(PARTS)' \
	    $(MUTATE_FILES)
