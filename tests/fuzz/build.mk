# `make fuzz` runs each tests/fuzz/NAME.c for FUZZ_SECONDS, from the files in tests/fuzz/seeds/NAME and a fixed seed.
# It needs clang. What a target learns, and any input that fails, is kept in $(BUILD)/fuzz/.
FUZZ_SECONDS ?= 10
FUZZ_SEED ?= 1
FUZZ_TARGETS ?= $(basename $(notdir $(wildcard tests/fuzz/*.c)))
FUZZ_CFLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
FUZZ_OPTIONS = -seed=$(FUZZ_SEED) -max_total_time=$(FUZZ_SECONDS) -max_len=16384 -timeout=60 -verbosity=0 \
               -print_funcs=0 -print_final_stats=1

.PHONY: fuzz
fuzz:
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(FUZZ_CFLAGS)' \
	    $(FUZZ_TARGETS:%=$(BUILD)/fuzz/fuzz-%)
	@set -e; for name in $(FUZZ_TARGETS); do \
	    log=$(BUILD)/fuzz/$$name.log; \
	    mkdir -p $(BUILD)/fuzz/corpus/$$name; \
	    $(BUILD)/fuzz/fuzz-$$name $(FUZZ_OPTIONS) -artifact_prefix=$(BUILD)/fuzz/$$name- $(BUILD)/fuzz/corpus/$$name \
	        $$(ls -d tests/fuzz/seeds/$$name 2>/dev/null) >$$log 2>&1 || { cat $$log; exit 1; }; \
	    echo "fuzz $$name: $$(sed -n 's/^stat::number_of_executed_units: *//p' $$log) inputs, no failure"; \
	done

.PRECIOUS: $(BUILD)/obj/tests/fuzz/%.o
$(BUILD)/fuzz-%: $(BUILD)/obj/tests/fuzz/%.o $(PARTS)
	$(LINK) -fsanitize=fuzzer $^ $(LIBRARIES) -o $@
