/* The counting of one timer, in that timer's own clocks, after the ATmega328P datasheet's "Modes of Operation". It
 * knows no registers and no CPU. The compare outputs (OCnx) are not emulated. */
#ifndef OLEDEMU_AVR_COUNTER_H
#define OLEDEMU_AVR_COUNTER_H

#include <stdbool.h>
#include <stdint.h>

/* The registers that the count is compared with. Each has a flag with the same number, and the overflow has the next.
 */
enum { COMPARE_A, COMPARE_B, COMPARE_C, COMPARE_D, CAPTURE, COUNTER_VALUES, OVERFLOW_FLAG = COUNTER_VALUES };
enum { COUNTER_FLAGS = OVERFLOW_FLAG + 1, FIXED_TOP = COUNTER_VALUES };

typedef enum { NOT_PWM, FAST_PWM, PHASE_CORRECT, PHASE_AND_FREQUENCY_CORRECT } waveform_t;

typedef struct {
    waveform_t waveform;
    unsigned top_source;   /* one of the registers, or FIXED_TOP */
    uint16_t fixed_top;    /* 0 stands for the counter's maximum */
    bool overflows_at_top; /* also without PWM */
} counter_mode_t;

/* Start from zero, with `max` set. */
typedef struct {
    uint16_t max, count;
    counter_mode_t mode;
    bool counts_down, skips_match;
    uint16_t written[COUNTER_VALUES], active[COUNTER_VALUES];
} counter_t;

void counter_set_mode(counter_t *counter, counter_mode_t mode);

/* In a PWM mode, a compare value waits in its buffer until the counter is at TOP or BOTTOM. */
void counter_write_value(counter_t *counter, unsigned which, uint16_t value);
void counter_write_count(counter_t *counter, uint16_t count);

/* No flag is set before this many clocks have passed. It is at least 1. */
uint32_t counter_clocks_to_event(const counter_t *counter);

/* Gives a bit for each flag that was set on the way. */
unsigned counter_advance(counter_t *counter, uint64_t clocks);

#endif
