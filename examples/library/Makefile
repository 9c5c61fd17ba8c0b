CFLAGS ?= -O1 -g -Wall -Wextra
OLEDEMU_FLAGS = $(shell pkg-config --cflags --libs oledemu-stm32) -Wl,-rpath,$(shell pkg-config --variable=libdir oledemu)

.PHONY: test clean
test: test_display
	./test_display

test_display: test_display.c display.c display.h
	$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.c,$^) $(OLEDEMU_FLAGS) -o $@

clean:
	rm -f test_display battery.oled battery.diff.ppm
