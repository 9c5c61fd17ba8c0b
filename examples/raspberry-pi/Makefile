PYTHON ?= /usr/bin/python3

# The program finds that it is ten past two.
test: export TZ = UTC
test: export SOURCE_DATE_EPOCH = 1735740600
test:
	oledemu exec --board raspberry-pi --panel ssd1306-128x64 --pins dc=25,res=27 --for 500ms \
	    --expect clock.pbm --record clock.oled -- $(PYTHON) -W ignore clock.py

clean:
	rm -f clock.oled *.diff.png

.PHONY: test clean
