#include "emu/text.h"

#include <string.h>

typedef struct {
    char *at, *end;
} pen_t;

static void pen_put(pen_t *pen, char letter)
{
    if (pen->at < pen->end)
        *pen->at++ = letter;
}

static void pen_number(pen_t *pen, unsigned value, unsigned base, unsigned digits)
{
    if (value >= base || digits > 1)
        pen_number(pen, value / base, base, digits ? digits - 1 : 0);
    pen_put(pen, "0123456789ABCDEF"[value % base]);
}

void text_vformat(char *text, size_t size, const char *format, va_list arguments)
{
    pen_t pen = {text, text + size - 1};
    for (; *format; format++) {
        if (*format != '%' || *++format == '%') {
            pen_put(&pen, *format);
        } else if (*format == 's') {
            for (const char *word = va_arg(arguments, const char *); *word; word++)
                pen_put(&pen, *word);
        } else if (*format == 'u') {
            pen_number(&pen, va_arg(arguments, unsigned), 10, 1);
        } else {
            pen_number(&pen, va_arg(arguments, unsigned), 16, 2);
            format += strlen("2X");
        }
    }
    *pen.at = '\0';
}

words_t words_of(const char *format, ...)
{
    words_t words;
    va_list arguments;
    va_start(arguments, format);
    text_vformat(words.text, sizeof words.text, format, arguments);
    va_end(arguments);
    return words;
}

/* value / unit, cut to so many decimals, with no trailing zeros. */
static words_t scaled_words(uint64_t value, uint64_t unit, unsigned decimals, const char *name)
{
    char fraction[8] = ".";
    unsigned length = 0;
    for (uint64_t rest = value % unit, place = 1; place <= decimals; place++, rest = rest * 10 % unit) {
        fraction[place] = (char)('0' + rest * 10 / unit);
        length = fraction[place] == '0' ? length : (unsigned)place + 1;
    }
    fraction[length] = '\0';
    return words_of("%u%s %s", (unsigned)(value / unit), fraction, name);
}

words_t time_words(ps_t time_ps)
{
    uint64_t time = time_ps > 0 ? (uint64_t)time_ps : 0;
    if (time >= OLEDEMU_S)
        return scaled_words(time, OLEDEMU_S, 6, "s");
    if (time >= OLEDEMU_MS)
        return scaled_words(time, OLEDEMU_MS, 3, "ms");
    return time >= OLEDEMU_US ? scaled_words(time, OLEDEMU_US, 3, "us") : scaled_words(time, OLEDEMU_NS, 1, "ns");
}

words_t frequency_words(uint64_t hz)
{
    if (hz >= 1000000)
        return scaled_words(hz, 1000000, 2, "MHz");
    return hz >= 1000 ? scaled_words(hz, 1000, 1, "kHz") : scaled_words(hz, 1, 0, "Hz");
}

words_t voltage_words(int32_t millivolts)
{
    return scaled_words((uint64_t)millivolts, 1000, 3, "V");
}

words_t hex_words(const uint8_t *bytes, size_t count)
{
    words_t words = {""};
    for (size_t i = 0; i < count; i++)
        words = words_of("%s%s%02X", words.text, i ? " " : "", bytes[i]);
    return words;
}
