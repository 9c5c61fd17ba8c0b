# `oledemu arduino`, and the stand-in that it compiles sketches against. The stand-in's classes are all in its headers,
# so building it needs no C++ compiler.
STAND_INS += arduino
FRONTEND_SOURCES += $(call sources,frontend/arduino)

$(BUILD)/include/oledemu/arduino/oledemu_board.h: $(wildcard frontend/stand-ins/arduino/include/*.h)

# A sketch is linked to the runner, so it needs what the runner was built with.
$(BUILD)/obj/frontend/arduino/compiler.o: private INCLUDES += \
	-DRUNNER_LIBRARIES='"$(strip $(filter -fsanitize=% --coverage,$(CFLAGS)) $(LDFLAGS) $(RUNNER_LINK))"'
