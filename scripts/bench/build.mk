# `make bench` needs sigrok-cli and valgrind. BENCH_CAPTURES="a.sr b.sr" adds captures of your own.
.PHONY: bench
bench: $(BUILD)/oledemu $(BUILD)/bench/workloads $(BUILD)/bench/measure $(BUILD)/bench/firmware $(BUILD)/bench/firmware-test
	python3 -B scripts/bench/bench.py --build $(BUILD) $(BENCH_CAPTURES)

$(BUILD)/bench/workloads: $(call objects,scripts/bench/workloads.c) $(PARTS)
	@mkdir -p $(@D)
	$(LINK) $^ -lm -o $@

$(BUILD)/bench/measure: $(call objects,scripts/bench/measure.c)
	@mkdir -p $(@D)
	$(LINK) $^ -o $@

$(BUILD)/bench/firmware: $(call objects,scripts/bench/firmware.c) $(BUILD)/liboledemu-stm32-main.a
	@mkdir -p $(@D)
	$(LINK) -Wl,--wrap=main $^ $(LIBRARIES) -o $@

$(BUILD)/bench/firmware-test: $(call objects,scripts/bench/firmware.c scripts/bench/firmware_test.c) \
		$(BUILD)/liboledemu-stm32.a $(BUILD)/liboledemu.a
	@mkdir -p $(@D)
	$(LINK) -Wl,--wrap=main $^ -o $@
