/* Preferences, of the ESP32: values by name. The store is empty at the start of every run. */
#ifndef OLEDEMU_PREFERENCES_H
#define OLEDEMU_PREFERENCES_H

#include "Arduino.h"

#include <map>

class Preferences
{
  public:
    bool begin(const char *name, bool only_reads = false, const char * /* partition */ = nullptr)
    {
        values = &store[name];
        is_writable = !only_reads;
        return true;
    }
    void end()
    {
        values = nullptr;
        is_writable = false;
    }
    bool isKey(const char *key) const { return values && values->count(key); }
    bool remove(const char *key) { return is_writable && values->erase(key); }
    bool clear()
    {
        if (is_writable)
            values->clear();
        return is_writable;
    }

    size_t putString(const char *key, const String &text) { return putBytes(key, text.c_str(), text.length()); }
    String getString(const char *key, const String &absent = String()) const
    {
        return isKey(key) ? values->at(key) : absent;
    }

    size_t putBytes(const char *key, const void *bytes, size_t count)
    {
        if (is_writable)
            (*values)[key] = String(static_cast<const char *>(bytes), unsigned(count));
        return is_writable ? count : 0;
    }
    size_t getBytesLength(const char *key) const { return getString(key).length(); }
    size_t getBytes(const char *key, void *bytes, size_t room) const
    {
        const size_t count = getBytesLength(key) <= room ? getBytesLength(key) : 0;
        memcpy(bytes, getString(key).c_str(), count);
        return count;
    }

#define OLEDEMU_CORE_MEMBERS(Name, Type, absent)                 \
    size_t put##Name(const char *key, Type value)                \
    {                                                            \
        return putBytes(key, &value, sizeof value);              \
    }                                                            \
    Type get##Name(const char *key, Type value = (absent)) const \
    {                                                            \
        getBytes(key, &value, sizeof value);                     \
        return value;                                            \
    }
    OLEDEMU_CORE_MEMBERS(Bool, bool, false)
    OLEDEMU_CORE_MEMBERS(Char, int8_t, 0)
    OLEDEMU_CORE_MEMBERS(UChar, uint8_t, 0)
    OLEDEMU_CORE_MEMBERS(Short, int16_t, 0)
    OLEDEMU_CORE_MEMBERS(UShort, uint16_t, 0)
    OLEDEMU_CORE_MEMBERS(Int, int32_t, 0)
    OLEDEMU_CORE_MEMBERS(UInt, uint32_t, 0)
    OLEDEMU_CORE_MEMBERS(Long, int32_t, 0)
    OLEDEMU_CORE_MEMBERS(ULong, uint32_t, 0)
    OLEDEMU_CORE_MEMBERS(Long64, int64_t, 0)
    OLEDEMU_CORE_MEMBERS(ULong64, uint64_t, 0)
    OLEDEMU_CORE_MEMBERS(Float, float, NAN)
    OLEDEMU_CORE_MEMBERS(Double, double, NAN)
#undef OLEDEMU_CORE_MEMBERS

  private:
    using Values = std::map<String, String>;
    static inline std::map<String, Values> store;
    Values *values = nullptr;
    bool is_writable = false;
};

#endif
