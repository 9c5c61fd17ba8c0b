/* The core's own formatting of text, against the C library's. */
#include "emu/text.h"
#include "tests/suite.h"

#include <limits.h>

__attribute__((format(printf, 1, 2))) static void check_format(const char *format, ...)
{
    char got[200], wanted[200];
    va_list arguments, copy;
    va_start(arguments, format);
    va_copy(copy, arguments);
    text_vformat(got, sizeof got, format, arguments);
    vsnprintf(wanted, sizeof wanted, format, copy);
    va_end(copy);
    va_end(arguments);
    if (strcmp(got, wanted) != 0)
        ck_abort_msg("'%s' gives '%s', not '%s'", format, got, wanted);
}

static const char *const flags[] = {"", "-", "0", "+", " ", "#", "-0", "+0", "+ ", "#0", "-#"};
static const char *const widths[] = {"", "1", "7", "12", "30"};

START_TEST(integers)
{
    static const char *const precisions[] = {"", ".", ".1", ".5", ".40"};
    static const long long values[] = {0, 1, -1, 9, 255, -300, 70000, INT_MIN, LLONG_MAX, LLONG_MIN};
    for (size_t i = 0; i < LENGTH(flags) * LENGTH(widths) * LENGTH(precisions); i++) {
        for (const char *kind = "diuoxX"; *kind; kind++) {
            char start[24], format[96];
            snprintf(start, sizeof start, "%%%s%s%s", flags[i % LENGTH(flags)],
                     widths[i / LENGTH(flags) % LENGTH(widths)], precisions[i / LENGTH(flags) / LENGTH(widths)]);
            snprintf(format, sizeof format, "%s%c|%sll%c|", start, *kind, start, *kind);
            for (size_t n = 0; n < LENGTH(values); n++)
                check_format(format, (int)values[n], values[n]);
        }
    }
}

START_TEST(sizes_of_integers)
{
    const char *narrow = "%hhu %hhd %hu %hd %u"; /* Compilers would object to arguments that have to be cut. */
    check_format(narrow, 0x1FF, 0x180, 0x1FFFF, 0x18000, 7U);
    check_format(narrow, 0x17F, 0x17F, 0x17FFF, 0x17FFF, UINT_MAX);
    check_format("%9d|%109d|%.9d|%.10d", 1, 2, 3, 4);
    check_format("%ld %lu %lld %d", LONG_MIN, ULONG_MAX, -5000000000LL, -1);
    check_format("%zu %zd %td %jd %ju", SIZE_MAX, (ssize_t)-5000000000, (ptrdiff_t)-3, INTMAX_MIN, UINTMAX_MAX);
}

START_TEST(reals)
{
    static const char *const precisions[] = {"", ".0", ".1", ".3", ".9"};
    static const double values[] = {0, 0.00004, 0.00041, -0.26, 1, 98.96, 107.3, -4096.0626, 1234567.891};
    for (size_t count = LENGTH(flags) * LENGTH(widths) * LENGTH(precisions), step = 0; step < 4 * count; step++) {
        size_t i = step % count;
        char format[32];
        snprintf(format, sizeof format, "%%%s%s%s%c|", flags[i % LENGTH(flags)],
                 widths[i / LENGTH(flags) % LENGTH(widths)], precisions[i / LENGTH(flags) / LENGTH(widths)],
                 "fegE"[step / count]);
        for (size_t n = 0; n < LENGTH(values); n++)
            check_format(format, values[n]);
    }
    check_format("%g %g %g %G %g %g %Lf %d", 0.0, 540.0, (double)107.3F, 0.25, 133.2, 0.00123456, 1.5L, 1);
    check_format("%e %e %.0e %.2e %g %g %g", 1.5, 0.15, 9.7, 9.996e100, 0.0001, 100000.0, 1e6);
    check_format("%.0g %.2g %g %g %#g %F", 25.7, 0.000996, 0.00009, 123456.4, 0.5, 2.25);
    check_format("%e %e %.0e %.0e %.1e %e", 1.0, 10.0, 9.4, 9.6, 0.099, 1.5e308);
    check_format("%.0f %.0f %.2f %.0f", 0.49, 0.51, 1e16, 9e18);
    check_format("%.3g %.1g %g", 3.14159, 7.7, 999999.7);
}

START_TEST(strings_and_the_rest)
{
    check_format("%s|%6s|%-6s|%.2s|%.0s|%4.9s|", "abc", "abc", "abc", "abc", "abc", "abc");
    check_format("%*s|%*s|%.*s|%.*s|%.*d|", 5, "a", -5, "a", 1, "abc", -1, "abc", 3, 7);
    check_format("%c%3c%-3c|100%% %p %d", 'a', 'b', 'c', (void *)flags, 1);
}

START_TEST(what_does_not_fit_is_cut)
{
    for (size_t size = 1; size < 12; size++) {
        char got[16] = "###############", wanted[16] = "###############";
        text_format(got, size, "%4d %-3s|", -12, "a");
        snprintf(wanted, size, "%4d %-3s|", -12, "a");
        ck_assert_mem_eq(got, wanted, sizeof got);
    }
}

START_TEST(quantities)
{
    static const struct {
        ps_t time_ps;
        const char *words;
    } times[] = {{-5, "0 ns"},
                 {1, "0 ns"},
                 {100, "0.1 ns"},
                 {999990, "999.9 ns"},
                 {PS_US, "1 us"},
                 {1204567, "1.204 us"},
                 {PS_MS, "1 ms"},
                 {10050999999, "10.05 ms"},
                 {1001999999, "1.001 ms"},
                 {PS_S, "1 s"},
                 {1234567890123, "1.234567 s"}};
    for (size_t i = 0; i < LENGTH(times); i++)
        ck_assert_str_eq(time_words(times[i].time_ps).text, times[i].words);
    ck_assert_str_eq(words_of("%s, %s, %s, %s, %s", frequency_words(999).text, frequency_words(1000).text,
                              frequency_words(999999).text, frequency_words(1000000).text,
                              frequency_words(8339999).text)
                         .text,
                     "999 Hz, 1 kHz, 999.9 kHz, 1 MHz, 8.33 MHz");
    ck_assert_str_eq(frequency_words(1999999).text, "1.99 MHz");
    ck_assert_str_eq(frequency_words(400000).text, "400 kHz");
    ck_assert_str_eq(voltage_words(12000).text, "12 V");
    ck_assert_str_eq(voltage_words(1655).text, "1.655 V");
    ck_assert_str_eq(hex_words((const uint8_t[]){0xA8, 0x0F}, 2).text, "A8 0F");
}

/* Here it differs from the C library, as its header says. */
START_TEST(the_limits_of_digits)
{
    ck_assert_str_eq(words_of("%.12f %.10f %.0f %.1a", 0.5, 0.25, 2.5, 150.0).text,
                     "0.500000000 0.250000000 3 1.5e+02");
    ck_assert_str_eq(words_of("%.0f", 1.5e19).text, "18446744073709551615");
    ck_assert_uint_eq(strlen(words_of("%.70d", 1).text), 64);
    ck_assert_uint_eq(strlen(words_of("%#.64o", 1U).text), 64);
    char text[8];
    const char *unfinished = "50%l";
    text_format(text, sizeof text, unfinished, 0);
    ck_assert_str_eq(text, "50");
}

SUITE(core_text, the_limits_of_digits, integers, sizes_of_integers, reals, strings_and_the_rest,
      what_does_not_fit_is_cut, quantities)
