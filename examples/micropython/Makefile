# `make test` runs the script for 2 seconds with one press of its button, and compares the glass with wave.pbm.
OLEDEMU ?= oledemu
MICROPYTHON ?= ../../build/oledemu-micropython.cjs

.PHONY: test clean
test:
	node $(MICROPYTHON) main.py --panel ssd1306-128x64 --for 2s --input 14=0@500ms+50ms -o wave.oled
	$(OLEDEMU) run wave.oled --fail-on warning --expect wave.pbm

clean:
	rm -f wave.oled *.diff.png
