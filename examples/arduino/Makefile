.PHONY: test clean
test: test_display
	oledemu arduino Stopwatch --panel ssd1306-128x64 --input 2=0@300ms+50ms --input 2=0@1550ms+50ms \
	    --fail-on warning --expect stopwatch.pbm
	./test_display

test_display: test_display.cpp Stopwatch/Display.cpp Stopwatch/Display.h
	$(CXX) $(CXXFLAGS) $(LDFLAGS) $(filter %.cpp,$^) $$(pkg-config --cflags --libs oledemu-arduino) \
	    -Wl,-rpath,$$(pkg-config --variable=libdir oledemu) -o $@

clean:
	rm -f test_display stopwatch.diff.*
