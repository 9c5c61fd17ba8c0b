waves.elf: waves.c
	avr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -Os -o $@ $<

test: waves.elf
	oledemu avr waves.elf --board uno --pins res=8 --for 2s --panel ssd1306-128x64 --expect waves.pbm --record waves.oled

clean:
	rm -f waves.elf waves.oled *.diff.png

.PHONY: test clean
