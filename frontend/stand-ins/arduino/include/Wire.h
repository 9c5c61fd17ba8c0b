/* Wire, as a master. Its buffer has the size that the board's has, and what does not fit is lost. */
#ifndef TwoWire_h
#define TwoWire_h

#include "Arduino.h"

#if defined ESP32 || defined ESP8266
#define I2C_BUFFER_LENGTH 128
#endif
#if defined ESP8266
#define BUFFER_LENGTH 128
#elif !defined ESP32
#define BUFFER_LENGTH 32
#endif
#define WIRE_HAS_END 1

class TwoWire : public Stream
{
  public:
    constexpr TwoWire(int number = 0) : port(unsigned(number)) {}

    /* With one argument it is the chip's own address, which nothing ever calls. */
    bool begin(int = 0) { return begin(-1, -1); }
    bool begin(int sda, int scl, uint32_t clock_hz = 0)
    {
        oledemu_core_wire_begin(port, sda, scl, clock_hz);
        return true;
    }
    bool setPins(int sda, int scl)
    {
        oledemu_core_wire_set_pins(port, sda, scl);
        return true;
    }
    bool end()
    {
        oledemu_core_wire_end(port);
        return true;
    }
    bool setClock(uint32_t clock_hz)
    {
        oledemu_core_wire_set_clock(port, clock_hz);
        return true;
    }
    uint32_t getClock() { return oledemu_core_wire_clock(port); }
    size_t setBufferSize(size_t bytes) { return oledemu_core_wire_resize(port, bytes); }

    void beginTransmission(int address) { oledemu_core_wire_address(port, uint8_t(address)); }
    uint8_t endTransmission(bool stops = true) { return oledemu_core_wire_send(port, stops); }
    size_t write(uint8_t value) override
    {
        const bool fits = oledemu_core_wire_write(port, value);
        if (!fits)
            setWriteError();
        return fits;
    }

    /* The core of an AVR does not count what is lost. */
    size_t write(const uint8_t *bytes, size_t count) override
    {
        size_t written = 0;
        for (size_t i = 0; i < count; i++)
            written += write(bytes[i]);
        return oledemu_core_chip.family == OLEDEMU_CORE_AVR ? count : written;
    }
    OLEDEMU_CORE_WRITES_NUMBERS

    template <class Count> size_t requestFrom(int address, Count count, bool stops = true)
    {
        return oledemu_core_wire_request(port, uint8_t(address), size_t(count), stops);
    }
    int available() override { return oledemu_core_wire_available(port); }
    int read() override { return oledemu_core_wire_read(port, false); }
    int peek() override { return oledemu_core_wire_read(port, true); }

    /* The module never holds the clock low, so no timeout ever passes. */
    OLEDEMU_CORE_IGNORES(setWireTimeout)
    OLEDEMU_CORE_IGNORES(setTimeOut)
    OLEDEMU_CORE_IGNORES(setClockStretchLimit)
    OLEDEMU_CORE_IGNORES(clearWireTimeoutFlag)
    OLEDEMU_CORE_GIVES(getWireTimeoutFlag, false)
    OLEDEMU_CORE_IGNORES(onReceive)
    OLEDEMU_CORE_IGNORES(onRequest)

  private:
    unsigned port;
};

inline TwoWire Wire(0);
#ifdef ESP32
inline TwoWire Wire1(1);
#elif !defined ESP8266

/* Older libraries set an AVR's I2C clock in this register. */
class OledemuBitRateRegister
{
  public:
    operator uint8_t() const { return uint8_t(((F_CPU + Wire.getClock() / 2) / Wire.getClock() - 16) / 2); }
    OledemuBitRateRegister &operator=(uint8_t value)
    {
        Wire.setClock(uint32_t(F_CPU / (16 + 2 * value)));
        return *this;
    }
};

inline OledemuBitRateRegister TWBR;
#endif

#endif
