# Builds the project for this computer, in host/. `idf.py build` builds the same files for the chip, in build/.
STAND_IN = $$(pkg-config --variable=prefix oledemu)/share/oledemu/esp-idf
PRESSES := --input GPIO0=0@500ms+50ms --input GPIO0=0@3s+50ms

.PHONY: test firmware clean
test: firmware
	oledemu firmware host/stopwatch --panel ssd1306-128x64 $(PRESSES) --for 4s --expect stopwatch.pbm

firmware:
	IDF_PATH=$(STAND_IN) cmake -B host
	IDF_PATH=$(STAND_IN) cmake --build host

clean:
	rm -rf host stopwatch.diff.*
