/* For the calls that lead nowhere. Each takes any arguments and a little time, so that a loop around it still ends. */
#ifndef OLEDEMU_ARDUINO_IDLE_H
#define OLEDEMU_ARDUINO_IDLE_H

#include "Stream.h"

template <class Result> Result oledemu_core_nothing(Result result)
{
    oledemu_core_pass_time();
    return result;
}

#define OLEDEMU_CORE_GIVES(name, result)                          \
    template <class... Arguments> auto name(const Arguments &...) \
    {                                                             \
        return oledemu_core_nothing(result);                      \
    }
#define OLEDEMU_CORE_IGNORES(name)                                \
    template <class... Arguments> void name(const Arguments &...) \
    {                                                             \
        oledemu_core_pass_time();                                 \
    }

/* A stream with no other end. */
class OledemuSilentStream : public Stream
{
  public:
    int available() override { return oledemu_core_nothing(0); }
    int read() override { return oledemu_core_nothing(-1); }
    int peek() override { return oledemu_core_nothing(-1); }
    size_t write(uint8_t) override { return 0; }
    OLEDEMU_CORE_WRITES_NUMBERS
};

OLEDEMU_CORE_IGNORES(tone)
OLEDEMU_CORE_IGNORES(noTone)
OLEDEMU_CORE_IGNORES(analogReference)
OLEDEMU_CORE_IGNORES(analogWriteResolution)

#endif
