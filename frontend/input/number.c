#include "frontend/input/number.h"

#include <string.h>
#include <strings.h>

enum { DECIMALS = 12, WHOLE_DIGITS = 18 };

typedef struct {
    const char *digits, *digits_end; /* with the decimal mark among them */
    const char *end;
    long power; /* of ten, of the first digit */
    bool negative;
} decimal_t;

typedef struct {
    const char *name;
    int exponent;
    int64_t factor;
} unit_t;

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static const char *skip_digits(const char *text)
{
    while (is_digit(*text))
        text++;
    return text;
}

static const char *scan_exponent(const char *text, long *power)
{
    if (*text != 'e' && *text != 'E')
        return text;
    const char *digit = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!is_digit(*digit))
        return text;
    long exponent = 0;
    for (; is_digit(*digit); digit++)
        exponent = exponent < 100000000 ? exponent * 10 + (*digit - '0') : exponent;
    *power += text[1] == '-' ? -exponent : exponent;
    return digit;
}

static bool scan_decimal(const char *text, decimal_t *decimal)
{
    decimal->negative = *text == '-';
    decimal->digits = text + (*text == '-' || *text == '+');
    const char *mark = skip_digits(decimal->digits);
    bool has_mark = *mark == '.' || *mark == ',';
    decimal->digits_end = has_mark ? skip_digits(mark + 1) : mark;
    decimal->power = (long)(mark - decimal->digits) - 1;
    decimal->end = scan_exponent(decimal->digits_end, &decimal->power);
    return decimal->digits_end - decimal->digits > has_mark;
}

static int64_t power_of_ten(long power)
{
    static const int64_t powers[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    return power <= 8 ? powers[power] : powers[8] * power_of_ten(power - 8);
}

/* The magnitude times 10^exponent, rounded to twelve decimals; false if it is too large. */
static bool evaluate(const decimal_t *decimal, int exponent, instant_t *value)
{
    long power = decimal->power + exponent;
    *value = (instant_t){0};
    for (const char *digit = decimal->digits; digit < decimal->digits_end && power >= -DECIMALS - 1; digit++) {
        if (!is_digit(*digit))
            continue;
        if (*digit == '0') {
            /* It adds nothing, however far left it stands. */
        } else if (power >= WHOLE_DIGITS) {
            return false;
        } else if (power >= 0) {
            value->seconds += (*digit - '0') * power_of_ten(power);
        } else {
            value->ps += power >= -DECIMALS ? (*digit - '0') * power_of_ten(power + DECIMALS) : *digit >= '5';
        }
        power--;
    }
    if (value->ps == PS_S)
        *value = (instant_t){value->seconds + 1, 0};
    return true;
}

bool parse_instant(const char *text, int exponent, instant_t *instant)
{
    decimal_t decimal;
    if (!scan_decimal(text, &decimal) || *decimal.end || !evaluate(&decimal, exponent, instant))
        return false;
    if (decimal.negative)
        *instant =
            instant->ps ? (instant_t){-instant->seconds - 1, PS_S - instant->ps} : (instant_t){-instant->seconds, 0};
    return true;
}

bool instant_since(instant_t instant, instant_t time_zero, ps_t *elapsed_ps)
{
    int64_t seconds = instant.seconds - time_zero.seconds, limit_seconds = PS_LIMIT / PS_S + 1;
    if (seconds > limit_seconds || seconds < -limit_seconds)
        return false;
    *elapsed_ps = seconds * PS_S + instant.ps - time_zero.ps;
    return *elapsed_ps <= PS_LIMIT && *elapsed_ps >= -PS_LIMIT;
}

bool parse_count(const char *text, uint64_t *count)
{
    if (!*text || *skip_digits(text))
        return false;
    /* It saturates, so that the caller's own limit is the one reported. */
    for (*count = 0; *text; text++)
        *count = *count < UINT64_MAX / 10 ? *count * 10 + (uint64_t)(*text - '0') : UINT64_MAX;
    return true;
}

/* A number that is not negative and a unit from a table that ends with a null name. Saturates at INT64_MAX. */
static bool parse_quantity(const char *text, const unit_t *units, int64_t *quantity)
{
    decimal_t decimal;
    if (!scan_decimal(text, &decimal) || decimal.negative)
        return false;
    const char *name = decimal.end + strspn(decimal.end, " \t");
    while (units->name && strcasecmp(units->name, name) != 0)
        units++;
    if (!units->name)
        return false;

    /* Twelve decimals are kept, so the value is taken in millions of millions of the result's unit. */
    instant_t value;
    if (!evaluate(&decimal, units->exponent - DECIMALS, &value) || value.seconds >= INT64_MAX / PS_S / units->factor)
        *quantity = INT64_MAX;
    else
        *quantity = (value.seconds * PS_S + value.ps) * units->factor;
    return true;
}

bool parse_duration(const char *text, ps_t *duration_ps, error_text_t *error)
{
    static const unit_t units[] = {{"fs", -3, 1},   {"ps", 0, 1},    {"ns", 3, 1}, {"us", 6, 1},
                                   {"µs", 6, 1},    {"μs", 6, 1},    {"ms", 9, 1}, {"s", 12, 1},
                                   {"min", 12, 60}, {"h", 12, 3600}, {NULL, 0, 0}};
    *duration_ps = 0;
    if (strcmp(text, "0") != 0 && !parse_quantity(text, units, duration_ps))
        return fail(error, "'%.40s' is not a time. Write a number with the unit ps, ns, us, ms or s, as in 1.5ms",
                    text);
    return *duration_ps <= PS_LIMIT || fail(error, "'%.40s' is more than the limit of 30 days", text);
}

bool parse_sample_rate(const char *text, uint64_t *hertz, error_text_t *error)
{
    /* Like sigrok, this reads "mHz" as megahertz. */
    static const unit_t units[] = {{"", 0, 1},    {"Hz", 0, 1}, {"k", 3, 1},   {"kHz", 3, 1}, {"M", 6, 1},
                                   {"MHz", 6, 1}, {"G", 9, 1},  {"GHz", 9, 1}, {NULL, 0, 0}};
    int64_t value;
    if (!parse_quantity(text, units, &value) || value == 0)
        return fail(error, "'%.40s' is not a frequency. Write a number with the unit Hz, kHz or MHz, as in 400kHz",
                    text);
    *hertz = (uint64_t)value;
    return value <= PS_S || fail(error, "'%.40s' is more than the limit of 1000 GHz", text);
}

bool parse_frequency(const char *text, uint32_t *hertz, error_text_t *error)
{
    uint64_t value = 0;
    if (!parse_sample_rate(text, &value, error) && !value)
        return false;
    *hertz = (uint32_t)value;
    return value <= 4000000000 || fail(error, "'%.40s' is more than the limit of 4 GHz", text);
}

bool parse_voltage(const char *text, int32_t *millivolts, error_text_t *error)
{
    static const unit_t units[] = {{"V", 3, 1}, {"mV", 0, 1}, {NULL, 0, 0}};
    int64_t value;
    if (!parse_quantity(text, units, &value))
        return fail(error, "'%.40s' is not a voltage. Write a number with its unit, as in 3.3V", text);
    *millivolts = (int32_t)value;
    return value <= 1000000 || fail(error, "'%.40s' is more than the limit of 1000 V", text);
}
