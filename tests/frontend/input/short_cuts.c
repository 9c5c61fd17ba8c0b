/* The short cuts between a capture's samples and the choice of a reading, each against the plain way. */
#include "frontend/input/edges/fit.h"
#include "frontend/input/edges/glitches.h"
#include "frontend/input/edges/pin_table.h"
#include "tests/suite.h"

#include <stdlib.h>

START_TEST(the_pin_table_gives_the_edges_of_its_channels)
{
    enum { COUNT = 300 };
    for (int highest = 7; highest < LIMIT_CHANNELS; highest += 8) {
        change_t changes[COUNT] = {{0}};
        for (unsigned i = 1, seed = 1; i < COUNT; i++)
            changes[i] = (change_t){i, changes[i - 1].levels ^ channel_bit(highest - rand_r(&seed) % 8)};
        wiring_t wiring = {.inverted = OLEDEMU_PIN_MOSI};
        wiring_connect(&wiring, OLEDEMU_PIN_SCK, highest, BY_OPTION);
        wiring_connect(&wiring, OLEDEMU_PIN_MOSI, highest - 3, BY_OPTION);
        pin_table_t table;
        edge_t edges[COUNT];
        size_t count = 0, expected = 0;
        pin_table_build(&table, &wiring, 0);
        for (size_t i = 0; i < COUNT; i += 10)
            count += pin_table_apply(&table, changes + i, 10, edges + count);
        for (size_t i = 0; i < COUNT; i++) {
            if (i && !((changes[i].levels ^ changes[i - 1].levels) & wiring.used))
                continue;
            uint32_t levels = (changes[i].levels >> highest & 1 ? OLEDEMU_PIN_SCK : 0) |
                              (changes[i].levels >> (highest - 3) & 1 ? 0 : OLEDEMU_PIN_MOSI);
            ck_assert(expected < count && edges[expected].time_ps == (ps_t)i && edges[expected].levels == levels);
            expected++;
        }
        ck_assert_uint_eq(count, expected);
    }
}

START_TEST(a_glitch_is_found_at_every_place)
{
    enum { COUNT = 60 };
    for (size_t place = 1; place + 1 < COUNT; place++) {
        change_t changes[COUNT] = {{0}};
        for (size_t i = 1; i < COUNT; i++)
            changes[i] = (change_t){changes[i - 1].time_ps + (i == place + 1 ? 10 : 11), i % 2};
        glitch_filter_t filter = {.widest_ps = 10, .clocks = 1};
        glitch_t glitch;
        ck_assert(find_glitch(&filter, &(window_t){changes, COUNT, 0}, 1, COUNT, &glitch));
        ck_assert_uint_eq(glitch.first, place);
        ck_assert(!find_glitch(&filter, &(window_t){changes, COUNT, 0}, 1, place, &glitch));
    }
}

/* An init is sent as data, with more of it spoilt each time, so that some fall just short of being recognised. */
START_TEST(what_is_remembered_of_other_readings_changes_no_fit)
{
    static const uint8_t init[] = {0xAE, 0xD5, 0x80, 0xA8, 0x3F, 0xD3, 0x00, 0x8D, 0x14, 0x20, 0x00, 0xA1,
                                   0xC8, 0xDA, 0x12, 0x81, 0xCF, 0xD9, 0xF1, 0xDB, 0x40, 0xA4, 0xA6, 0xAF};
    static command_cache_t used, fresh;
    static traffic_t traffic = {.count = sizeof init, .data_count = sizeof init};
    unsigned misdriven = 0;
    for (unsigned trial = 0; trial < 200; trial++) {
        unsigned seed = trial % 100;
        for (size_t i = 0; i < sizeof init; i++)
            traffic.bytes[i] = (bus_byte_t){.value = init[i], .is_data = true, .data_left = sizeof init - i};
        for (unsigned spoilt = 0; spoilt < trial % 10; spoilt++)
            traffic.bytes[rand_r(&seed) % sizeof init].value = 0xFE;
        fresh = (command_cache_t){0};
        fit_t expected = fit_traffic(&traffic, &fresh), fit = fit_traffic(&traffic, &used);
        ck_assert(fit.kind == expected.kind && fit.points == expected.points && fit.chip == expected.chip);
        ck_assert(trial % 10 || fit.kind == FIT_MISDRIVEN);
        misdriven += fit.kind == FIT_MISDRIVEN;
    }
    ck_assert_uint_lt(misdriven, 150);
}

SUITE(short_cuts, the_pin_table_gives_the_edges_of_its_channels, a_glitch_is_found_at_every_place,
      what_is_remembered_of_other_readings_changes_no_fit)
