# The stand-in's classes are C++, and are tested as they are installed. tests/frontend/stand-ins/build.mk links them.
ARDUINO_TESTS := $(patsubst %.cpp,$(BUILD)/obj/%.o,$(wildcard tests/frontend/arduino/stand-in/*.cpp))

$(BUILD)/run-arduino-tests: $(ARDUINO_TESTS)
$(BUILD)/run-arduino-tests: private LINK = $(CXX) $(CFLAGS) $(LDFLAGS)

$(ARDUINO_TESTS): $(BUILD)/obj/%.o: %.cpp $(BUILD)/include/oledemu/arduino/oledemu_board.h $(BUILD)/include/oledemu.h
	@mkdir -p $(@D)
	$(CXX) -std=gnu++17 -I. -I$(BUILD)/include -I$(BUILD)/include/oledemu/arduino -Wall -Wextra -Wconversion -Wshadow \
		$(WERROR) $(CFLAGS) -O0 -MMD -MP -c $< -o $@
