#include "emu/text.h"

#include <float.h>
#include <string.h>

enum { MOST_DIGITS = 64 };

typedef struct {
    char *at, *end;
} text_buffer_t;

/* One conversion of a format. */
typedef struct {
    bool is_left, has_zeros, is_alternate;
    char sign; /* that a positive number gets, or 0 */
    int width, precision;
    char size; /* h, H for hh, l, q for ll, z, j, t or L; or 0 */
} conversion_t;

static void put_repeated(text_buffer_t *output, char letter, int count)
{
    for (; count > 0 && output->at < output->end; count--)
        *output->at++ = letter;
}

static void put_field(text_buffer_t *output, const conversion_t *conversion, const char *prefix, const char *text,
                      int length)
{
    int padding = conversion->width - length - (int)strlen(prefix);
    put_repeated(output, ' ', conversion->is_left || conversion->has_zeros ? 0 : padding);
    for (; *prefix; prefix++)
        put_repeated(output, *prefix, 1);
    put_repeated(output, '0', conversion->has_zeros && !conversion->is_left ? padding : 0);
    for (int i = 0; i < length; i++)
        put_repeated(output, text[i], 1);
    put_repeated(output, ' ', conversion->is_left ? padding : 0);
}

/* Writes backward from `end`, and gives the first digit. */
static char *write_digits(char *end, uint64_t value, unsigned base, int least, bool is_upper)
{
    for (; value || least > 0; value /= base, least--)
        *--end = (is_upper ? "0123456789ABCDEF" : "0123456789abcdef")[value % base];
    return end;
}

static void put_integer(text_buffer_t *output, conversion_t conversion, const char *prefix, uint64_t value, char kind)
{
    char digits[MOST_DIGITS + 1], *end = digits + sizeof digits;
    int least = conversion.precision < 0 ? 1 : conversion.precision < MOST_DIGITS ? conversion.precision : MOST_DIGITS;
    char *first = write_digits(end, value, kind == 'o' ? 8 : strchr("xXp", kind) ? 16 : 10, least, kind == 'X');
    if (kind == 'o' && conversion.is_alternate && (first == end || *first != '0'))
        *--first = '0';
    conversion.has_zeros &= conversion.precision < 0;
    put_field(output, &conversion, prefix, first, (int)(end - first));
}

static uint64_t power_of_ten(int exponent)
{
    uint64_t power = 1;
    while (exponent-- > 0)
        power *= 10;
    return power;
}

/* Scales the value to lie from 1 to under 10 once it is rounded to that many decimals, and gives its exponent. */
static int normalise(double *value, int decimals)
{
    double half = 0.5 / (double)power_of_ten(decimals);
    int exponent = 0;
    for (; *value > 0 && *value < 1; exponent--)
        *value *= 10;
    for (; *value + half >= 10 && exponent <= DBL_MAX_10_EXP; exponent++)
        *value /= 10;
    return exponent;
}

static void put_real(text_buffer_t *output, const conversion_t *conversion, double value, char kind)
{
    bool is_general = kind == 'g' || kind == 'G';
    int decimals = conversion->precision < 0 ? 6 : conversion->precision < 9 ? conversion->precision : 9;
    decimals -= is_general && decimals;
    double size = value < 0 ? -value : value, mantissa = size;
    int exponent = normalise(&mantissa, decimals);
    bool has_exponent = is_general ? exponent < -4 || exponent > decimals : kind != 'f' && kind != 'F';
    char digits[MOST_DIGITS], *end = digits + sizeof digits, *first = end;
    if (has_exponent) {
        first = write_digits(first, (uint64_t)(exponent < 0 ? -exponent : exponent), 10, 2, false);
        *--first = exponent < 0 ? '-' : '+';
        *--first = kind < 'a' ? 'E' : 'e';
    } else if (is_general) {
        decimals -= exponent;
    }
    double scaled = (has_exponent ? mantissa : size) * (double)power_of_ten(decimals) + 0.5;
    uint64_t whole = scaled < 1e19 ? (uint64_t)scaled : UINT64_MAX;
    for (; is_general && !conversion->is_alternate && decimals && whole % 10 == 0; decimals--)
        whole /= 10;
    first = write_digits(first, whole % power_of_ten(decimals), 10, decimals, false);
    if (decimals || conversion->is_alternate)
        *--first = '.';
    first = write_digits(first, whole / power_of_ten(decimals), 10, 1, false);
    put_field(output, conversion, value < 0 ? "-" : (const char[]){conversion->sign, 0}, first, (int)(end - first));
}

static int take_number(const char **format, va_list *arguments)
{
    int number = 0;
    if (**format == '*') {
        ++*format;
        return va_arg(*arguments, int);
    }
    for (; **format >= '0' && **format <= '9'; ++*format)
        number = 10 * number + **format - '0';
    return number;
}

static conversion_t take_conversion(const char **format, va_list *arguments)
{
    conversion_t conversion = {.precision = -1};
    for (; **format && strchr("-0+ #", **format); ++*format) {
        conversion.is_left |= **format == '-';
        conversion.has_zeros |= **format == '0';
        conversion.is_alternate |= **format == '#';
        if (**format == '+' || (**format == ' ' && !conversion.sign))
            conversion.sign = **format;
    }
    int width = take_number(format, arguments);
    conversion.is_left |= width < 0;
    conversion.width = width < 0 ? -width : width;
    if (**format == '.') {
        ++*format;
        conversion.precision = take_number(format, arguments);
    }
    for (; **format && strchr("hlzjtL", **format); ++*format)
        conversion.size = (char)(conversion.size == 'l' ? 'q' : conversion.size == 'h' ? 'H' : **format);
    return conversion;
}

/* A signed argument is extended by its sign. */
static uint64_t take_integer(char size, bool is_signed, va_list *arguments)
{
    if (size == 'q' || size == 'j')
        return va_arg(*arguments, unsigned long long);
    if (size == 'l')
        return is_signed ? (uint64_t)va_arg(*arguments, long) : va_arg(*arguments, unsigned long);
    if (size == 'z' || size == 't')
        return is_signed ? (uint64_t)va_arg(*arguments, ptrdiff_t) : va_arg(*arguments, size_t);
    unsigned value = va_arg(*arguments, unsigned), sign = size == 'H' ? 0x80 : size == 'h' ? 0x8000 : ~(~0U >> 1);
    value &= 2 * sign - 1;
    return is_signed ? (uint64_t)(value ^ sign) - sign : value;
}

static void put_argument(text_buffer_t *output, conversion_t conversion, char kind, va_list *arguments)
{
    if (kind == 's') {
        const char *text = va_arg(*arguments, const char *);
        int length = 0;
        while (length != conversion.precision && text[length])
            length++;
        put_field(output, &conversion, "", text, length);
    } else if (kind == 'c') {
        put_field(output, &conversion, "", (const char[]){(char)va_arg(*arguments, int)}, 1);
    } else if (kind == 'd' || kind == 'i') {
        uint64_t value = take_integer(conversion.size, true, arguments);
        bool is_negative = value >> 63;
        put_integer(output, conversion, is_negative ? "-" : (const char[]){conversion.sign, 0},
                    is_negative ? 0 - value : value, kind);
    } else if (strchr("uoxX", kind)) {
        uint64_t value = take_integer(conversion.size, false, arguments);
        const char *prefix = kind == 'x' ? "0x" : kind == 'X' ? "0X" : "";
        put_integer(output, conversion, conversion.is_alternate && value ? prefix : "", value, kind);
    } else if (kind == 'p') {
        put_integer(output, conversion, "0x", (uintptr_t)va_arg(*arguments, void *), kind);
    } else if (strchr("fFeEgGaA", kind)) {
        double value = conversion.size == 'L' ? (double)va_arg(*arguments, long double) : va_arg(*arguments, double);
        put_real(output, &conversion, value, kind);
    } else {
        put_repeated(output, kind, 1);
    }
}

void text_vformat(char *text, size_t size, const char *format, va_list arguments)
{
    text_buffer_t output = {text, text + size - 1};
    va_list rest;
    va_copy(rest, arguments);
    for (; *format; format++) {
        if (*format != '%') {
            put_repeated(&output, *format, 1);
            continue;
        }
        format++;
        conversion_t conversion = take_conversion(&format, &rest);
        if (!*format)
            break;
        put_argument(&output, conversion, *format, &rest);
    }
    va_end(rest);
    *output.at = '\0';
}

void text_format(char *text, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, size, format, arguments);
    va_end(arguments);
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
