/* A serial port with nothing on it. It never receives, and what it sends is lost. */
#ifndef SoftwareSerial_h
#define SoftwareSerial_h

#include "Arduino.h"

class SoftwareSerial : public OledemuSilentStream
{
  public:
    template <class... Pins> SoftwareSerial(Pins...) {}
    size_t write(uint8_t) override { return oledemu_core_nothing<size_t>(1); }
    OLEDEMU_CORE_WRITES_NUMBERS
    operator bool() const { return true; }
    OLEDEMU_CORE_IGNORES(begin)
    OLEDEMU_CORE_IGNORES(end)
    OLEDEMU_CORE_GIVES(listen, true)
    OLEDEMU_CORE_GIVES(isListening, true)
    OLEDEMU_CORE_GIVES(overflow, false)
};

#endif
