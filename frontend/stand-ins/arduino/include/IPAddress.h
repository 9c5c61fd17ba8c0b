/* An IPv4 address. */
#ifndef IPAddress_h
#define IPAddress_h

#include "Stream.h"

class IPAddress : public Printable
{
  public:
    IPAddress(uint32_t address = 0) { memcpy(bytes, &address, sizeof bytes); }
    IPAddress(uint8_t first, uint8_t second, uint8_t third, uint8_t fourth) : bytes{first, second, third, fourth} {}
    explicit IPAddress(const uint8_t *address) { memcpy(bytes, address, sizeof bytes); }

    uint8_t operator[](int at) const { return bytes[at]; }
    uint8_t &operator[](int at) { return bytes[at]; }
    operator uint32_t() const { return pgm_read_dword(bytes); }
    size_t printTo(Print &output) const override { return output.print(toString()); }
    String toString() const { return String(bytes[0]) + '.' + bytes[1] + '.' + bytes[2] + '.' + bytes[3]; }

    bool fromString(const String &text)
    {
        const char *at = text.c_str();
        for (uint8_t &part : bytes) {
            char *end;
            const unsigned long number = strtoul(at, &end, 10);
            if (!isdigit(uint8_t(*at)) || number > UINT8_MAX || *end != (&part < bytes + 3 ? '.' : '\0'))
                return false;
            part = uint8_t(number);
            at = end + 1;
        }
        return true;
    }

  private:
    uint8_t bytes[4];
};

#endif
