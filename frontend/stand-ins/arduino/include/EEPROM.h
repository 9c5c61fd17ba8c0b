/* The EEPROM. It is erased at the start of every run. */
#ifndef EEPROM_h
#define EEPROM_h

#include "Arduino.h"

class EEPROMClass
{
  public:
    uint8_t &operator[](int address) { return *oledemu_core_eeprom(address); }
    uint8_t read(int address) { return (*this)[address]; }
    void write(int address, uint8_t value) { (*this)[address] = value; }
    void update(int address, uint8_t value) { write(address, value); }
    uint16_t length() const { return size ? size : oledemu_core_chip.eeprom_bytes; }

    template <class Value> Value &get(int address, Value &value)
    {
        for (size_t i = 0; i < sizeof value; i++)
            ((uint8_t *)&value)[i] = read(address++);
        return value;
    }

    template <class Value> const Value &put(int address, const Value &value)
    {
        for (size_t i = 0; i < sizeof value; i++)
            write(address++, ((const uint8_t *)&value)[i]);
        return value;
    }

    /* The ESP chips keep theirs in flash. */
    bool begin(size_t bytes = 0)
    {
        size = uint16_t(min(bytes, oledemu_core_chip.eeprom_bytes));
        return true;
    }
    bool commit() { return true; }
    void end() {}

  private:
    uint16_t size = 0;
};

inline EEPROMClass EEPROM;

#endif
