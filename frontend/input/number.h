/* Decimal numbers, read exactly and in no locale. The decimal mark is a point or a comma, and there may be an
 * exponent. Each function takes the whole string or nothing. */
#ifndef OLEDEMU_INPUT_NUMBER_H
#define OLEDEMU_INPUT_NUMBER_H

#include "emu/event.h"
#include "frontend/common/error.h"

/* A time stamp, which unlike a ps_t can hold years of uptime. `ps` is 0 to PS_S - 1, also before zero. */
typedef struct {
    int64_t seconds;
    ps_t ps;
} instant_t;

/* A bare number of units of 10^exponent seconds: 0 for seconds, -9 for nanoseconds. */
bool parse_instant(const char *text, int exponent, instant_t *instant);

/* False if the two are more than PS_LIMIT apart. */
bool instant_since(instant_t instant, instant_t time_zero, ps_t *elapsed_ps);

/* Digits alone. */
bool parse_count(const char *text, uint64_t *count);

/* These take a unit in any case, with or without a space before it. An error has the cause but no place. */
bool parse_duration(const char *text, ps_t *duration_ps, error_text_t *error);  /* "1.5ms"; fs to s, min and h */
bool parse_frequency(const char *text, uint32_t *hertz, error_text_t *error);   /* "400kHz", "8M", "100000" */
bool parse_sample_rate(const char *text, uint64_t *hertz, error_text_t *error); /* the same, up to 1000 GHz */
bool parse_voltage(const char *text, int32_t *millivolts, error_text_t *error); /* "3.3V", "3300mV" */

#endif
