/* The timers' counting, against the formulas and timing diagrams of the ATmega328P datasheet. */
#include "frontend/avr/counter.h"
#include "tests/suite.h"

#include <stdlib.h>

static counter_t make(waveform_t waveform, unsigned top_source, uint16_t value)
{
    counter_t counter = {.max = UINT16_MAX};
    counter_write_value(&counter, top_source, value);
    counter_set_mode(&counter, (counter_mode_t){.waveform = waveform, .top_source = top_source});
    return counter;
}

static unsigned clocks_to(counter_t *counter, unsigned flag)
{
    unsigned clocks = 1;
    while (!(counter_advance(counter, 1) >> flag & 1))
        clocks++;
    return clocks;
}

START_TEST(each_waveform_has_its_period)
{
    const unsigned periods[] = {[NOT_PWM] = 101, [FAST_PWM] = 101, [PHASE_CORRECT] = 200, 200};
    for (waveform_t waveform = NOT_PWM; waveform < LENGTH(periods); waveform++) {
        counter_t counter = make(waveform, CAPTURE, 100);
        clocks_to(&counter, CAPTURE);
        ck_assert_uint_eq(clocks_to(&counter, CAPTURE), periods[waveform]);
    }
}
END_TEST

START_TEST(a_new_top_acts_where_the_mode_updates_it)
{
    /* TOP goes from 100 to 50 at a count of 20, on the way up. These are the clocks to the next two overflows. */
    const unsigned clocks[][2] = {[FAST_PWM] = {81, 51}, [PHASE_CORRECT] = {181, 100}, {181, 100}};
    for (waveform_t waveform = FAST_PWM; waveform < LENGTH(clocks); waveform++) {
        counter_t counter = make(waveform, COMPARE_A, 100);
        counter_advance(&counter, 20);
        counter_write_value(&counter, COMPARE_A, 50);
        ck_assert_uint_eq(clocks_to(&counter, OVERFLOW_FLAG), clocks[waveform][0]);
        ck_assert_uint_eq(clocks_to(&counter, OVERFLOW_FLAG), clocks[waveform][1]);
    }
}
END_TEST

START_TEST(a_missed_top_takes_the_counter_round)
{
    counter_t counter = make(NOT_PWM, COMPARE_A, 100);
    counter_advance(&counter, 60);
    counter_write_value(&counter, COMPARE_A, 50);
    ck_assert_uint_eq(clocks_to(&counter, COMPARE_A), 65536 - 60 + 51);
    counter_write_count(&counter, 50);
    ck_assert_uint_eq(clocks_to(&counter, COMPARE_A), 65536 + 1);
}
END_TEST

START_TEST(a_long_step_equals_many_short_ones)
{
    unsigned seed = 1;
    for (int turn = 0; turn < 2000; turn++) {
        counter_t fast = {.max = UINT8_MAX};
        counter_set_mode(&fast, (counter_mode_t){.waveform = rand_r(&seed) % 4, .top_source = rand_r(&seed) % 6});
        for (int write = 0; write < 4; write++) {
            counter_write_value(&fast, rand_r(&seed) % COUNTER_VALUES, rand_r(&seed) % (turn % 2 ? 4 : 256));
            if (rand_r(&seed) % 4 == 0)
                counter_write_count(&fast, rand_r(&seed) % 256);
            counter_t slow = fast;
            unsigned clocks = rand_r(&seed) % 4000, flags = 0, quiet = counter_clocks_to_event(&slow) - 1, early = 0;
            for (unsigned i = 0; i < clocks; i++) {
                flags |= counter_advance(&slow, 1);
                early |= i < quiet ? flags : 0;
            }
            ck_assert(counter_advance(&fast, clocks) == flags && !early);
            ck_assert(fast.count == slow.count && fast.counts_down == slow.counts_down);
        }
    }
}
END_TEST

SUITE(avr_counter, each_waveform_has_its_period, a_new_top_acts_where_the_mode_updates_it,
      a_missed_top_takes_the_counter_round, a_long_step_equals_many_short_ones)
