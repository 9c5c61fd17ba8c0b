/* Print, which displays and serial ports derive from, and Printable. */
#ifndef Print_h
#define Print_h

#include "WString.h"

#include <stdarg.h>
#if defined ESP32 || defined ARDUINO_ARCH_ESP32
#include <time.h>
#endif

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16

class Print;

class Printable
{
  public:
    virtual size_t printTo(Print &output) const = 0;
};

class Print
{
  public:
    virtual size_t write(uint8_t value) = 0;
    virtual size_t write(const uint8_t *bytes, size_t count)
    {
        size_t written = 0;
        while (written < count && write(bytes[written]))
            written++;
        return written;
    }
    virtual int availableForWrite() { return 0; }
    virtual void flush() {}

    size_t write(const char *text) { return text ? write(text, strlen(text)) : 0; }
    size_t write(const char *text, size_t count) { return write(reinterpret_cast<const uint8_t *>(text), count); }
    int getWriteError() const { return write_error; }
    void clearWriteError() { write_error = 0; }

    size_t print(const char *text) { return write(text); }
    size_t print(const __FlashStringHelper *text) { return write(reinterpret_cast<const char *>(text)); }
    size_t print(const String &text) { return write(text.c_str(), text.length()); }
    size_t print(char letter) { return write(uint8_t(letter)); }
    size_t print(const Printable &printable) { return printable.printTo(*this); }

    /* It rounds half away from zero, and it has a word for each number that it cannot show. */
    size_t print(double value, int decimals = 2)
    {
        const double largest = 4294967040.0;
        if (!(value >= -largest && value <= largest))
            return print(__builtin_isnan(value) ? "nan" : __builtin_isinf(value) ? "inf" : "ovf");
        double half_step = 0.5;
        for (int i = 0; i < decimals; i++)
            half_step /= 10;
        size_t written = value < 0 ? print('-') : 0;
        double rest = __builtin_fabs(value) + half_step;
        written += print(uint32_t(rest));
        written += decimals > 0 ? print('.') : 0;
        for (int i = 0; i < decimals; i++) {
            rest = (rest - uint32_t(rest)) * 10;
            written += print(uint32_t(rest));
        }
        return written;
    }

    size_t println() { return write("\r\n"); }
    size_t println(const char *text) { return end_line(print(text)); }
    size_t println(const __FlashStringHelper *text) { return end_line(print(text)); }
    size_t println(const String &text) { return end_line(print(text)); }
    size_t println(char letter) { return end_line(print(letter)); }
    size_t println(const Printable &printable) { return end_line(print(printable)); }
    size_t println(double value, int decimals = 2) { return end_line(print(value, decimals)); }

#define OLEDEMU_CORE_MEMBERS(Integer)                                                      \
    size_t print(Integer value, int base = DEC)                                            \
    {                                                                                      \
        return base ? write(OledemuDigits(value, base, 'A').text) : write(uint8_t(value)); \
    }                                                                                      \
    size_t println(Integer value, int base = DEC)                                          \
    {                                                                                      \
        return end_line(print(value, base));                                               \
    }
    OLEDEMU_CORE_EACH_INTEGER(OLEDEMU_CORE_MEMBERS)
#undef OLEDEMU_CORE_MEMBERS

#if defined ESP32 || defined ARDUINO_ARCH_ESP32
    size_t println(const struct tm *moment, const char *format = nullptr)
    {
        return end_line(print(moment, format));
    }
    size_t print(const struct tm *moment, const char *format = nullptr)
    {
        char text[64];
        return write(text, strftime(text, sizeof text, format ? format : "%c", moment));
    }
#endif

    __attribute__((format(__printf__, 2, 3))) size_t printf(const char *format, ...)
    {
        va_list arguments;
        va_start(arguments, format);
        const size_t written = vprintf(format, arguments);
        va_end(arguments);
        return written;
    }

    size_t vprintf(const char *format, va_list arguments)
    {
        va_list again;
        va_copy(again, arguments);
        const int length = vsnprintf(nullptr, 0, format, again);
        va_end(again);
        char *text = length > 0 ? static_cast<char *>(malloc(size_t(length) + 1)) : nullptr;
        const size_t written = text ? write(text, size_t(vsnprintf(text, size_t(length) + 1, format, arguments))) : 0;
        free(text);
        return written;
    }

  protected:
    void setWriteError(int error = 1)
    {
        write_error = error;
    }

  private:
    int write_error = 0;

    size_t end_line(size_t written)
    {
        return written + println();
    }
};

/* With `using Print::write`, this lets a class take write(0), which would otherwise fit a pointer as well as a byte. */
#define OLEDEMU_CORE_WRITES_NUMBERS   \
    using Print::write;               \
    size_t write(int value)           \
    {                                 \
        return write(uint8_t(value)); \
    }                                 \
    size_t write(unsigned value)      \
    {                                 \
        return write(uint8_t(value)); \
    }                                 \
    size_t write(long value)          \
    {                                 \
        return write(uint8_t(value)); \
    }                                 \
    size_t write(unsigned long value) \
    {                                 \
        return write(uint8_t(value)); \
    }

#endif
