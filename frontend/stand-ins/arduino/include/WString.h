/* String, and the text in flash that F() makes. */
#ifndef String_class_h
#define String_class_h

#include "pgmspace.h"

#include <ctype.h>
#include <stdlib.h>

class __FlashStringHelper; // NOLINT(bugprone-reserved-identifier): the core's name
#define FPSTR(text) (reinterpret_cast<const __FlashStringHelper *>(text))
#define F(text) FPSTR(text)

/* An integer as text. In any base but 10, a negative number is shown as the bits that the chip has for it. */
class OledemuDigits
{
  public:
    char text[66];

    template <class Integer> OledemuDigits(Integer value, int base, char letter_of_ten)
    {
        auto rest = static_cast<unsigned long long>(value);
        const bool is_negative = Integer(-1) < Integer(1) && rest >> 63;
        const unsigned radix = base < 2 || base > 36 ? 10 : unsigned(base);
        char *at = text;
        if (is_negative && radix == 10) {
            *at++ = '-';
            rest = -rest;
        } else if (is_negative && static_cast<long long>(rest) >= INT32_MIN) {
            rest = uint32_t(rest);
        }
        char *const first = at;
        for (unsigned long long left = rest; left /= radix;)
            at++;
        for (*++at = '\0'; at > first; rest /= radix)
            *--at = char(rest % radix < 10 ? '0' + int(rest % radix) : letter_of_ten + int(rest % radix) - 10);
    }
};

/* Numbers become a String only when that is asked for, but they can be added to one. */
#define OLEDEMU_CORE_EACH_INTEGER(USE) \
    USE(unsigned char) USE(int) USE(unsigned) USE(long) USE(unsigned long) USE(long long) USE(unsigned long long)

class String
{
  public:
    String(const char *text = "") { concat(text); }
    String(const char *text, unsigned length) { concat(text, length); }
    String(const uint8_t *bytes, unsigned length) { concat(reinterpret_cast<const char *>(bytes), length); }
    String(const __FlashStringHelper *text) { concat(text); }
    String(const String &other) { concat(other); }
    String(String &&other) noexcept { swap(other); }
    explicit String(char letter) { concat(letter); }
    explicit String(float value, int decimals = 2) : String(double(value), decimals) {}
    explicit String(double value, int decimals = 2)
    {
        char text[400];
        snprintf(text, sizeof text, "%*.*f", decimals + 2, decimals, value);
        concat(text);
    }
    ~String() { free(buffer); }

#define OLEDEMU_CORE_MEMBERS(Integer)                 \
    explicit String(Integer value, int base = 10)     \
    {                                                 \
        concat(OledemuDigits(value, base, 'a').text); \
    }                                                 \
    bool concat(Integer value)                        \
    {                                                 \
        return concat(String(value));                 \
    }
    OLEDEMU_CORE_EACH_INTEGER(OLEDEMU_CORE_MEMBERS)
#undef OLEDEMU_CORE_MEMBERS

    String &operator=(String other)
    {
        swap(other);
        return *this;
    }

    /* The real class takes a number here too, by way of StringSumHelper. */
    template <class Number, class = decltype(Number() * 1)> String &operator=(Number value)
    {
        return *this = String(value);
    }

    /* ---- Growing ---- */

    bool reserve(unsigned wanted)
    {
        if (buffer && wanted <= room)
            return true;
        char *larger = static_cast<char *>(realloc(buffer, size_t(wanted) + 1));
        if (!larger)
            return false;
        buffer = larger;
        buffer[used] = '\0';
        room = wanted;
        return true;
    }

    /* The text may be a part of this String, so the old buffer is kept until it has been copied. */
    bool concat(const char *text, unsigned length)
    {
        if (!text || !length)
            return text;
        String old;
        if (used + length > room) {
            if (!old.reserve(2 * used + length))
                return false;
            memcpy(old.buffer, c_str(), old.used = used);
            swap(old);
        }
        memmove(buffer + used, text, length);
        buffer[used += length] = '\0';
        return true;
    }

    bool concat(const char *text)
    {
        return text && concat(text, unsigned(strlen(text)));
    }
    bool concat(const __FlashStringHelper *text)
    {
        return concat(reinterpret_cast<const char *>(text));
    }
    bool concat(const String &other)
    {
        return concat(other.c_str(), other.used);
    }
    bool concat(char letter)
    {
        return concat(&letter, 1);
    }
    bool concat(double value)
    {
        return concat(String(value));
    }

    template <class Part> auto operator+=(const Part &part) -> decltype(concat(part), *this)
    {
        concat(part);
        return *this;
    }

    /* ---- Looking ---- */

    explicit operator bool() const
    {
        return true;
    }
    unsigned length() const
    {
        return used;
    }
    bool isEmpty() const
    {
        return !used;
    }
    const char *c_str() const
    {
        return buffer ? buffer : "";
    }
    const char *begin() const
    {
        return c_str();
    }
    const char *end() const
    {
        return c_str() + used;
    }
    char *begin()
    {
        return buffer;
    }
    char *end()
    {
        return buffer + used;
    }
    char charAt(unsigned at) const
    {
        return at < used ? buffer[at] : '\0';
    }
    char operator[](unsigned at) const
    {
        return charAt(at);
    }
    long toInt() const
    {
        return strtol(c_str(), nullptr, 10);
    }
    float toFloat() const
    {
        return float(toDouble());
    }
    double toDouble() const
    {
        return strtod(c_str(), nullptr);
    }

    void toCharArray(char *text, unsigned size, unsigned from = 0) const
    {
        if (text && size)
            snprintf(text, size, "%s", from < used ? buffer + from : "");
    }

    void getBytes(unsigned char *bytes, unsigned size, unsigned from = 0) const
    {
        toCharArray(reinterpret_cast<char *>(bytes), size, from);
    }

    String substring(unsigned from) const
    {
        return from < used ? substring(from, used) : String();
    }
    String substring(unsigned from, unsigned to) const
    {
        if (from > to)
            return substring(to, from);
        return from < used ? String(buffer + from, (to < used ? to : used) - from) : String();
    }

    /* ---- Comparing and searching ---- */

    int compareTo(const String &other) const
    {
        return strcmp(c_str(), other.c_str());
    }
    bool equals(const String &other) const
    {
        return used == other.used && startsWith(other);
    }
    bool equalsIgnoreCase(const String &other) const
    {
        return strcasecmp(c_str(), other.c_str()) == 0;
    }
    bool endsWith(const String &part) const
    {
        return part.used <= used && startsWith(part, used - part.used);
    }
    bool startsWith(const String &part, unsigned at = 0) const
    {
        return at <= used && part.used <= used - at && memcmp(c_str() + at, part.c_str(), part.used) == 0;
    }

    int indexOf(char letter, unsigned from = 0) const
    {
        return indexOf(String(letter), from);
    }
    int indexOf(const String &part, unsigned from = 0) const
    {
        for (unsigned at = from; at < used; at++)
            if (startsWith(part, at))
                return int(at);
        return -1;
    }

    int lastIndexOf(char letter, unsigned from = ~0U) const
    {
        return lastIndexOf(String(letter), from);
    }
    int lastIndexOf(const String &part, unsigned from = ~0U) const
    {
        for (unsigned at = from < used ? from + 1 : used; at--;)
            if (startsWith(part, at))
                return int(at);
        return -1;
    }

    /* ---- Changing ---- */

    char &operator[](unsigned at)
    {
        static char outside;
        return at < used ? buffer[at] : outside = '\0';
    }

    void setCharAt(unsigned at, char letter)
    {
        (*this)[at] = letter;
    }
    void clear()
    {
        remove(0);
    }
    void remove(unsigned from, unsigned count = ~0U)
    {
        if (from >= used)
            return;
        count = count < used - from ? count : used - from;
        used -= count;
        memmove(buffer + from, buffer + from + count, used - from + 1);
    }

    void replace(char old, char letter)
    {
        replace(String(old), String(letter));
    }
    void replace(const String &old, const String &part)
    {
        String result;
        for (unsigned at = 0; at < used;) {
            const bool is_found = old.used && startsWith(old, at);
            is_found ? result.concat(part) : result.concat(buffer[at]);
            at += is_found ? old.used : 1;
        }
        swap(result);
    }

    void toLowerCase()
    {
        change_each(tolower);
    }
    void toUpperCase()
    {
        change_each(toupper);
    }
    void trim()
    {
        unsigned first = 0, last = used;
        while (first < last && isspace(uint8_t(buffer[first])))
            first++;
        while (first < last && isspace(uint8_t(buffer[last - 1])))
            last--;
        *this = substring(first, last);
    }

    friend bool operator==(const String &one, const String &other)
    {
        return one.equals(other);
    }
    friend bool operator!=(const String &one, const String &other)
    {
        return !one.equals(other);
    }
    friend bool operator<(const String &one, const String &other)
    {
        return one.compareTo(other) < 0;
    }
    friend bool operator>(const String &one, const String &other)
    {
        return one.compareTo(other) > 0;
    }
    friend bool operator<=(const String &one, const String &other)
    {
        return one.compareTo(other) <= 0;
    }
    friend bool operator>=(const String &one, const String &other)
    {
        return one.compareTo(other) >= 0;
    }

  private:
    char *buffer = nullptr;
    unsigned used = 0, room = 0;

    template <class Member> static void exchange(Member &one, Member &other)
    {
        const Member kept = one;
        one = other;
        other = kept;
    }

    void swap(String &other)
    {
        exchange(buffer, other.buffer);
        exchange(used, other.used);
        exchange(room, other.room);
    }

    void change_each(int (*change)(int))
    {
        for (unsigned at = 0; at < used; at++)
            buffer[at] = char(change(uint8_t(buffer[at])));
    }
};

/* The real core's type for the result of +. Libraries such as ArduinoJson name it. */
class StringSumHelper : public String
{
  public:
    using String::String;
};

template <class Part> auto operator+(String sum, const Part &part) -> decltype(sum.concat(part), String())
{
    sum.concat(part);
    return sum;
}

inline String operator+(const char *first, const String &part)
{
    return String(first) + part;
}

inline String operator+(const __FlashStringHelper *first, const String &part)
{
    return String(first) + part;
}

template <class Number, class = decltype(Number() * 1)> String operator+(Number first, const String &part)
{
    return String() + first + part;
}

#endif
