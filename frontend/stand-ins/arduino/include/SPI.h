/* SPI, as a master. Its clock is the fastest that the board's dividers give without passing what was asked for. */
#ifndef OLEDEMU_SPI_H
#define OLEDEMU_SPI_H

#include "Arduino.h"

#define SPI_HAS_TRANSACTION 1

#define SPI_MODE0 0
#define SPI_MODE1 1
#define SPI_MODE2 2
#define SPI_MODE3 3

#define SPI_CLOCK_DIV2 2
#define SPI_CLOCK_DIV4 4
#define SPI_CLOCK_DIV8 8
#define SPI_CLOCK_DIV16 16
#define SPI_CLOCK_DIV32 32
#define SPI_CLOCK_DIV64 64
#define SPI_CLOCK_DIV128 128

#ifdef ESP32
#define SPI_LSBFIRST 0
#define SPI_MSBFIRST 1
#define FSPI 0
#define VSPI 0
#define HSPI 1
#endif

#if defined ESP32 || defined ESP8266
#define OLEDEMU_CORE_SPI_HZ 1000000
#define OLEDEMU_CORE_DIVIDED_HZ 16000000 /* their dividers are defined to give what a 16 MHz AVR would */
#else
#define OLEDEMU_CORE_SPI_HZ 4000000
#define OLEDEMU_CORE_DIVIDED_HZ F_CPU
#endif

class SPISettings
{
  public:
    uint32_t _clock = OLEDEMU_CORE_SPI_HZ;
    uint8_t _bitOrder = MSBFIRST, _dataMode = SPI_MODE0;

    constexpr SPISettings() = default;
    constexpr SPISettings(uint32_t clock_hz, uint8_t bit_order, uint8_t mode)
        : _clock(clock_hz), _bitOrder(bit_order), _dataMode(mode)
    {
    }
};

class SPIClass
{
  public:
    constexpr SPIClass(int number = OLEDEMU_CORE_FAMILY == OLEDEMU_CORE_ESP32) : port(unsigned(number)) {}

    void begin(int sck = -1, int /* miso */ = -1, int mosi = -1, int ss = -1)
    {
        oledemu_core_spi_begin(port, sck, mosi, ss);
    }
    void end() { oledemu_core_spi_end(port); }

    void beginTransaction(SPISettings settings)
    {
        setFrequency(settings._clock);
        setBitOrder(settings._bitOrder);
        setDataMode(settings._dataMode);
    }
    void endTransaction() {}
    void usingInterrupt(int) {}
    void notUsingInterrupt(int) {}

    void setFrequency(uint32_t clock_hz) { oledemu_core_spi_set_clock(port, clock_hz); }
    void setBitOrder(uint8_t bit_order) { oledemu_core_spi_set_order(port, bit_order); }
    void setDataMode(uint8_t mode) { oledemu_core_spi_set_mode(port, mode); }
    void setHwCs(bool drives) { oledemu_core_spi_drive_ss(port, drives); }

    void setClockDivider(uint32_t divider)
    {
        setFrequency(uint32_t(OLEDEMU_CORE_DIVIDED_HZ) / (divider ? divider : 4));
    }

    uint8_t transfer(uint8_t value) { return uint8_t(oledemu_core_spi_transfer_word(port, value, 8)); }
    uint16_t transfer16(uint16_t value) { return uint16_t(oledemu_core_spi_transfer_word(port, value, 16)); }
    uint32_t transfer32(uint32_t value) { return oledemu_core_spi_transfer_word(port, value, 32); }
    void transfer(void *bytes, size_t count) { transferBytes(bytes, bytes, count); }
    void transferBytes(const void *sent, void *received, size_t count)
    {
        oledemu_core_spi_transfer(port, sent, received, count);
    }
    void transferBits(uint32_t value, uint32_t *received, uint8_t bits)
    {
        const uint32_t answer = oledemu_core_spi_transfer_word(port, value, bits);
        if (received)
            *received = answer;
    }

    void write(uint8_t value) { transfer(value); }
    void write16(uint16_t value) { transfer16(value); }
    void write32(uint32_t value) { transfer32(value); }
    void writeBytes(const uint8_t *bytes, size_t count) { transferBytes(bytes, nullptr, count); }
    void writePattern(const uint8_t *bytes, uint8_t count, uint32_t repeats)
    {
        while (repeats--)
            writeBytes(bytes, count);
    }
    void writePixels(const void *pixels, size_t bytes)
    {
        for (size_t i = 0; i < bytes / 2; i++)
            write16(static_cast<const uint16_t *>(pixels)[i]);
    }

  private:
    unsigned port;
};

inline SPIClass SPI(0);

#endif
