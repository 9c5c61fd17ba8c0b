#include "frontend/avr/counter.h"

#include <string.h>

static uint16_t top_of(const counter_t *counter)
{
    const counter_mode_t *mode = &counter->mode;
    if (mode->top_source != FIXED_TOP)
        return counter->active[mode->top_source];
    return mode->fixed_top ? mode->fixed_top : counter->max;
}

static bool has_two_slopes(const counter_t *counter)
{
    return counter->mode.waveform == PHASE_CORRECT || counter->mode.waveform == PHASE_AND_FREQUENCY_CORRECT;
}

static void load_buffers(counter_t *counter)
{
    memcpy(counter->active, counter->written, sizeof counter->active);
}

void counter_set_mode(counter_t *counter, counter_mode_t mode)
{
    counter->mode = mode;
    counter->counts_down &= has_two_slopes(counter);
    if (mode.waveform == NOT_PWM)
        load_buffers(counter);
}

void counter_write_value(counter_t *counter, unsigned which, uint16_t value)
{
    counter->written[which] = value & counter->max;
    if (counter->mode.waveform == NOT_PWM || which == CAPTURE)
        counter->active[which] = counter->written[which];
}

/* The write blocks a compare match in the next clock. */
void counter_write_count(counter_t *counter, uint16_t count)
{
    counter->count = count & counter->max;
    counter->skips_match = true;
}

/* How far it is to the next count at which something happens. */
static unsigned quiet_clocks(const counter_t *counter)
{
    int count = counter->count, least = counter->counts_down ? count : counter->max - count;
    for (unsigned i = 0; i <= COUNTER_VALUES; i++) {
        int value = i < COUNTER_VALUES ? counter->active[i] : top_of(counter);
        int distance = counter->counts_down ? count - value : value - count;
        least = distance >= 0 && distance < least ? distance : least;
    }
    return (unsigned)least;
}

uint32_t counter_clocks_to_event(const counter_t *counter)
{
    return quiet_clocks(counter) + 1;
}

static unsigned clock_single_slope(counter_t *counter, bool is_at_top)
{
    bool is_at_max = counter->count == counter->max, is_pwm = counter->mode.waveform == FAST_PWM;
    counter->count = is_at_top || is_at_max ? 0 : counter->count + 1;
    if (is_at_top && is_pwm)
        load_buffers(counter);
    bool overflows = is_pwm || counter->mode.overflows_at_top ? is_at_top : is_at_max;
    return (unsigned)overflows << OVERFLOW_FLAG;
}

static unsigned clock_two_slopes(counter_t *counter, bool is_at_top)
{
    bool is_at_bottom = counter->counts_down && !counter->count;
    if (counter->mode.waveform == PHASE_CORRECT ? is_at_top : is_at_bottom)
        load_buffers(counter);
    counter->counts_down ^= is_at_top || is_at_bottom;
    if (counter->counts_down)
        counter->count = counter->count ? counter->count - 1 : 0;
    else if (top_of(counter))
        counter->count = (counter->count + 1) & counter->max;
    return (unsigned)is_at_bottom << OVERFLOW_FLAG;
}

/* A match sets its flag with the clock that ends that count. */
static unsigned clock_once(counter_t *counter)
{
    unsigned flags = 0, top_source = counter->mode.top_source;
    for (unsigned i = 0; i < CAPTURE && !counter->skips_match; i++)
        flags |= (unsigned)(counter->count == counter->active[i]) << i;
    bool is_at_top =
        counter->count == top_of(counter) && !counter->counts_down && (!counter->skips_match || top_source >= CAPTURE);
    flags |= (unsigned)(is_at_top && top_source == CAPTURE) << CAPTURE;
    counter->skips_match = false;
    return flags | (has_two_slopes(counter) ? clock_two_slopes : clock_single_slope)(counter, is_at_top);
}

unsigned counter_advance(counter_t *counter, uint64_t clocks)
{
    unsigned flags = 0;
    uint64_t clocks_at_zero = 0;
    for (unsigned zeros = 0; clocks;) {
        unsigned quiet = quiet_clocks(counter);
        quiet = quiet < clocks ? quiet : (unsigned)clocks;
        counter->count = (uint16_t)(counter->counts_down ? counter->count - quiet : counter->count + quiet);
        counter->skips_match &= !quiet;
        clocks -= quiet;
        if (!clocks)
            break;
        bool leaves_zero = !counter->count && counter->counts_down == has_two_slopes(counter);
        flags |= clock_once(counter);
        clocks--;
        /* By the third period the buffers are loaded, so the later ones only repeat it. */
        if (leaves_zero && ++zeros == 4)
            clocks %= clocks_at_zero - clocks;
        clocks_at_zero = leaves_zero ? clocks : clocks_at_zero;
    }
    return flags;
}
