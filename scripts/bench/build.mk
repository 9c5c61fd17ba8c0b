# `make bench` needs sigrok-cli, valgrind and libsimavrparts. BENCH_CAPTURES="a.sr b.sr" adds captures of your own.
# BENCH_OPTIONS=--help lists the other choices.
.PHONY: bench
bench: $(BUILD)/oledemu $(addprefix $(BUILD)/bench/,workloads measure firmware firmware-test beside-simavr)
	python3 -B scripts/bench/bench.py --build $(BUILD) $(BENCH_OPTIONS) $(BENCH_CAPTURES)

$(BUILD)/bench/workloads: $(call objects,scripts/bench/workloads.c) $(PARTS)
	@mkdir -p $(@D)
	$(LINK) $^ -lm -o $@

$(BUILD)/obj/scripts/bench/beside_simavr.o: INCLUDES += $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags simavr))

# Both models are linked statically, so that neither pays for calls into a shared library.
$(BUILD)/bench/beside-simavr: $(call objects,scripts/bench/beside_simavr.c) $(PARTS)
	@mkdir -p $(@D)
	$(LINK) $^ -l:libsimavrparts.a -l:libsimavr.a -lelf -lm -o $@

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
