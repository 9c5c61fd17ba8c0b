all: waves.elf gray.elf

%.elf: %.c
	avr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -Os -o $@ $<

test: all
	oledemu avr waves.elf --board uno --pins res=8 --for 2s --panel ssd1306-128x64 --expect waves.pbm --record waves.oled
	oledemu avr gray.elf --board uno --for 1s --panel ssd1306-128x64 --png gray.png

clean:
	rm -f *.elf waves.oled gray.png *.diff.png

.PHONY: all test clean
