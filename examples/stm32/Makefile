# Builds the project for this computer. The three files that are left out start the chip and serve its C library.
SOURCES := $(filter-out %/system_stm32f4xx.c %/syscalls.c %/sysmem.c,$(wildcard Core/Src/*.c))
CFLAGS ?= -O2 -g -Wall -Wextra
MODULE := --panel ssd1306-128x64 --pins dc=PB0,cs=PB1,res=PB2

.PHONY: test clean
test: firmware
	oledemu firmware ./firmware $(MODULE) --input PC13=0@300ms+50ms --input PC13=0@600ms+50ms --for 1s --expect level.pbm

firmware: $(SOURCES) $(wildcard Core/Inc/*.h)
	$(CC) $(CFLAGS) $(LDFLAGS) -ICore/Inc $(SOURCES) $$(pkg-config --cflags --libs oledemu-stm32-main) -o $@

clean:
	rm -f firmware level.diff.*
