gauge: gauge.c
	$(CC) $(CFLAGS) -o $@ $<

test: gauge
	oledemu exec --panel ssd1306-128x64 --expect gauge.pbm --record gauge.oled -- ./gauge

clean:
	rm -f gauge gauge.oled *.diff.png

.PHONY: test clean
