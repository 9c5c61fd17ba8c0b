# The stand-ins: a library for each vendor, and a folder of headers under the names that its firmware includes.
STM32_FAMILIES := c0xx f0xx f1xx f2xx f3xx f4xx f7xx g0xx g4xx h5xx h7xx h7rsxx l0xx l1xx l4xx l5xx mp1xx n6xx \
	u0xx u3xx u5xx wb0x wbxx wbaxx wl3x wlxx
STM32_PARTS := .h _hal.h _hal_conf.h _hal_def.h _hal_gpio.h _hal_i2c.h _hal_spi.h
HEADER_NAMES_stm32 := $(foreach family,$(STM32_FAMILIES),$(addprefix stm32$(family),$(STM32_PARTS)))
HEADER_NAMES_pico := pico.h $(patsubst %,pico/%.h,binary_info error platform stdio stdlib time types) \
	$(patsubst %,hardware/%.h,gpio i2c spi timer)

STAND_IN_LIBRARIES := $(BUILD)/liboledemu-stm32.a $(BUILD)/liboledemu-pico.a

all: $(STAND_IN_LIBRARIES) $(BUILD)/include/oledemu/stm32/oledemu_board.h $(BUILD)/include/oledemu/pico/oledemu_board.h

$(BUILD)/liboledemu-stm32.a: $(call library_objects,$(call sources,frontend/stand-ins frontend/stand-ins/stm32))
$(BUILD)/liboledemu-pico.a: $(call library_objects,$(call sources,frontend/stand-ins frontend/stand-ins/pico))
$(STAND_IN_LIBRARIES):
	$(call archive_hiding,--localize-symbol='board*')

# Installed, these headers lie side by side, so their includes lose the folders.
$(BUILD)/include/oledemu/%/oledemu_board.h: $(wildcard frontend/stand-ins/*.h frontend/stand-ins/*/*.h) frontend/stand-ins/build.mk
	@rm -rf $(@D)
	@mkdir -p $(sort $(dir $(addprefix $(@D)/,$(HEADER_NAMES_$*))))
	@for name in $(HEADER_NAMES_$*); do echo '#include "oledemu_$*.h"' >$(@D)/$$name; done
	@for header in $(wildcard frontend/stand-ins/$*/oledemu_*.h frontend/stand-ins/$*/_*.h) frontend/stand-ins/$(@F); do \
		sed 's|^#include ".*/|#include "|' $$header >$(@D)/$${header##*/}; done
