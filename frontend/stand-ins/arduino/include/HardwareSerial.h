/* The serial ports. What any of them sends is printed. Only Serial receives anything. */
#ifndef HardwareSerial_h
#define HardwareSerial_h

#include "Stream.h"

class HardwareSerial : public Stream
{
  public:
    constexpr HardwareSerial(int number) : port(unsigned(number)) {}

    /* The format of a byte and the pins may follow, and change nothing. */
    template <class... Rest> void begin(unsigned long baud = 115200, Rest...) { oledemu_core_serial_begin(port, baud); }
    void end() { oledemu_core_serial_begin(port, 0); }
    void setDebugOutput(bool) {}
    operator bool() const { return true; }

    int available() override { return oledemu_core_serial_available(port); }
    int read() override { return oledemu_core_serial_read(port, false); }
    int peek() override { return oledemu_core_serial_read(port, true); }
    int availableForWrite() override { return oledemu_core_serial_room(port); }
    void flush() override { oledemu_core_serial_flush(port); }
    size_t write(uint8_t value) override { return write(&value, 1); }
    size_t write(const uint8_t *bytes, size_t count) override
    {
        oledemu_core_serial_write(port, bytes, count);
        return count;
    }
    OLEDEMU_CORE_WRITES_NUMBERS

  private:
    unsigned port;
};

inline HardwareSerial Serial(0), Serial1(1), Serial2(2), Serial3(3);

#define SERIAL_8N1 0x06
#define SERIAL_8E1 0x26
#define SERIAL_8O1 0x36
#define SERIAL_8N2 0x0E
#define SERIAL_7E1 0x24

#endif
