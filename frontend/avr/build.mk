# These need no simavr, so they are tested and fuzzed everywhere.
AVR_PARTS := $(addprefix frontend/avr/,counter.c firmware.c firmware_hex.c)
FRONTEND_SOURCES += $(AVR_PARTS)

ifeq ($(shell $(PKG_CONFIG) --exists simavr 2>/dev/null && echo yes),yes)
all: $(BUILD)/oledemu-avr

# As system headers, so that simavr is not held to our warnings.
$(BUILD)/obj/frontend/avr/%.o: INCLUDES += $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags simavr))

$(BUILD)/oledemu-avr: $(call objects,$(filter-out $(AVR_PARTS),$(call sources,frontend/avr))) $(PARTS)
	$(LINK) $^ $(LIBRARIES) $(shell $(PKG_CONFIG) --libs simavr) -o $@
endif
