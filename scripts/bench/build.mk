# `make bench` needs sigrok-cli and valgrind. BENCH_CAPTURES="a.sr b.sr" adds captures of your own.
.PHONY: bench
bench: $(BUILD)/oledemu $(BUILD)/bench/workloads $(BUILD)/bench/measure
	python3 -B scripts/bench/bench.py --build $(BUILD) $(BENCH_CAPTURES)

$(BUILD)/bench/workloads: $(call objects,scripts/bench/workloads.c) $(PARTS)
	@mkdir -p $(@D)
	$(LINK) $^ -lm -o $@

$(BUILD)/bench/measure: $(call objects,scripts/bench/measure.c)
	@mkdir -p $(@D)
	$(LINK) $^ -o $@
