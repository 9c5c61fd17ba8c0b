#include "frontend/input/edges/label.h"
#include "tests/frontend/input/firmware.h"
#include "tests/suite.h"

#include <string.h>

#define DATA_PROBES P(1), P(2), P(4), P(8), P(16), P(32), P(64), P(128)

enum { SPI4 = SCK | MOSI | CS | DC | RES, PARALLEL = OLEDEMU_PIN_DATA | CS | DC | RES };

static const recording_t *detect(const wave_t *wave, const probe_t *probes, const char *pins)
{
    return record_file(wave_as_vcd(wave, probes), &(input_options_t){.pins = pins, .resolution_ps = -1});
}

static void assert_found(const wave_t *wave, const probe_t *probes, oledemu_bus_t bus, uint32_t pins)
{
    const recording_t *recording = detect(wave, probes, NULL);
    assert_wave(recording, wave, pins);
    ck_assert_int_eq(recording->config.bus, bus);
    ck_assert_str_eq(recording->warnings, "");
}

START_TEST(usual_names_are_known)
{
    static const probe_t names[] = {
        {SCK, "SCLK"},
        {SCK, "spi_clk"},
        {SCK, "PB5 (SCK)"},
        {MOSI, "SDIN"},
        {MOSI, "DIN"},
        {CS, "CS#"},
        {CS, "nCS"},
        {CS, "oled_cs_n"},
        {CS, "CE"},
        {DC, "D/C#"},
        {DC, "A0"},
        {DC, "oledDc"},
        {RES, "/RST"},
        {RES, "resetn"},
        {SCL, "I2C1_SCL"},
        {OLEDEMU_PIN_RW, "R/W"},
        {1, "DB0"},
        {8, "data[3]"},
        {PIN_VDD, "VCI"},
        {PIN_VCC, "VPP"},
        {OLEDEMU_PIN_TOUCH_RES, "touch-res"},
        {0, "Channel 3"},
        {0, "MISO"},
        {0, "SD_CS"},
        {0, "sys_clk"},
        {0, ""},
    };
    for (size_t i = 0; i < LENGTH(names); i++)
        ck_assert_msg(read_label(names[i].name).pin == names[i].line, "%s", names[i].name);
}
END_TEST

START_TEST(each_bus_is_known_by_how_it_moves)
{
    assert_found(wave_session(OLEDEMU_I2C), PROBES(P(SDA), P(RES), P(SCL)), OLEDEMU_I2C, SCL | SDA | RES);
    assert_found(wave_session(OLEDEMU_SPI4), PROBES(P(DC), P(RES), P(MOSI), P(CS), P(SCK)), OLEDEMU_SPI4, SPI4);
    assert_found(wave_session(OLEDEMU_SPI4), PROBES(P(DC), P(MOSI), P(SCK)), OLEDEMU_SPI4, SCK | MOSI | DC);
    assert_found(wave_session(OLEDEMU_SPI3), PROBES(P(CS), P(SCK), P(MOSI)), OLEDEMU_SPI3, SCK | MOSI | CS);
    assert_found(wave_session(OLEDEMU_8080), PROBES(P(DC), P(WR), DATA_PROBES, P(RES), P(CS)), OLEDEMU_8080,
                 PARALLEL | WR);
    assert_found(wave_session(OLEDEMU_6800), PROBES(P(CS), DATA_PROBES, P(E), P(RES), P(DC)), OLEDEMU_6800,
                 PARALLEL | E);
}
END_TEST

START_TEST(idle_and_unrelated_channels_are_left_out)
{
    wave_t *wave = wave_session(OLEDEMU_SPI4);
    wave_overlay(wave, OTHER, 333);
    wave_overlay(wave, ANOTHER, 50000);
    assert_found(wave, PROBES(P(OTHER), P(STAYS_LOW), P(SCK), P(ANOTHER), P(MOSI), P(DC), P(STAYS_HIGH), P(CS), P(RES)),
                 OLEDEMU_SPI4, SPI4);
}
END_TEST

START_TEST(another_device_may_share_the_clock)
{
    wave_t *wave = firmware_run(&(firmware_t){OLEDEMU_SPI4, .shares_bus = true});
    assert_found(wave, PROBES(P(OTHER), P(SCK), P(MOSI), P(DC), P(CS), P(RES)), OLEDEMU_SPI4, SPI4);
}
END_TEST

START_TEST(a_fast_clock_does_not_hide_a_late_bus)
{
    wave_t *wave = wave_new(SCL | SDA);
    wave_step(wave, 6000000, 0, 0);
    wave_i2c(wave, 0x3C, 4);
    wave_overlay(wave, OTHER, 10);
    assert_found(wave, PROBES(P(OTHER), P(SCL), P(SDA)), OLEDEMU_I2C, SCL | SDA);
}
END_TEST

START_TEST(chatter_at_power_up_is_not_a_bus)
{
    wave_t *wave = wave_new(0);
    for (uint32_t i = 1; i < 200; i++)
        wave_step(wave, 20 + 140 * (i * i % 7 == 1), SPI4, i * 2654435761U >> 9);
    wave_step(wave, 20, SPI4, CS);
    wave_step(wave, 5000000, RES, RES);
    for (int burst = 0; burst < 4; burst++)
        wave_burst(wave, OLEDEMU_SPI4, burst % 2, 30);
    assert_contains(detect(wave, PROBES(P(CS), P(RES), P(DC), P(SCK), P(MOSI)), NULL)->choices,
                    "4-wire SPI, sck=D3 mosi=D4 cs=D0 dc=D2 res=D1");
}
END_TEST

START_TEST(names_printed_on_modules_yield_to_the_waveform)
{
    assert_found(wave_session(OLEDEMU_SPI4), PROBES({SCK, "SCL"}, {MOSI, "SDA"}, {DC, "DC"}), OLEDEMU_SPI4,
                 SCK | MOSI | DC);
    assert_found(wave_session(OLEDEMU_SPI4), PROBES({SCK, "D0"}, {MOSI, "D1"}, {DC, "DC"}), OLEDEMU_SPI4,
                 SCK | MOSI | DC);
    assert_found(wave_session(OLEDEMU_I2C), PROBES({SCL, "SCK"}, {SDA, "SDA"}), OLEDEMU_I2C, SCL | SDA);
    assert_contains(detect(wave_session(OLEDEMU_I2C), PROBES({SCL, "SDA"}, {SDA, "SCL"}), NULL)->warnings, "swapped");
}
END_TEST

START_TEST(touch_and_rails_come_through_beside_the_display)
{
    wave_t *wave = wave_session(OLEDEMU_SPI4);
    wave_i2c(wave, 0x38, 2);
    wave_step(wave, 1000, PIN_VCC, PIN_VCC);
    const probe_t *probes = PROBES({SCL, "scl"}, {SDA, "sda"}, P(SCK), P(MOSI), P(DC), {PIN_VCC, "VPP"});
    assert_found(wave, probes, OLEDEMU_SPI4, SCL | SDA | SCK | MOSI | DC | PIN_VCC);
    ck_assert_uint_eq(detect(wave, probes, NULL)->config.rails, OLEDEMU_VCC);
}
END_TEST

START_TEST(a_stuck_or_missing_dc_is_reported)
{
    const wave_t *wave = wave_session(OLEDEMU_SPI4);
    assert_contains(detect(wave, PROBES(P(SCK), P(MOSI), P(STAYS_HIGH)), NULL)->warnings, "D2, which stays high");
    assert_contains(detect(wave, PROBES(P(SCK), P(MOSI), P(CS)), NULL)->warnings, "no channel is D/C#");
}
END_TEST

START_TEST(a_clock_that_loses_edges_is_reported)
{
    wave_t *wave = wave_new(0);
    for (uint32_t byte = 0; byte < 40; byte++) {
        wave_step(wave, 5000, DC, byte > 9 ? DC : 0);
        for (uint32_t bit = byte % 4 == 0; bit < 8; bit++) {
            wave_step(wave, 250, SCK | MOSI, byte * 37 >> bit & 1 ? MOSI : 0);
            wave_step(wave, 250, SCK, SCK);
        }
    }
    assert_contains(detect(wave, PROBES(P(SCK), P(MOSI), P(DC)), NULL)->warnings, "too few samples");
}
END_TEST

START_TEST(a_tie_is_left_to_the_user)
{
    const wave_t *wave = wave_session(OLEDEMU_SPI4);
    const probe_t *probes = PROBES(P(SCK), P(MOSI), P(MOSI), P(DC));
    const recording_t *recording = detect(wave, probes, NULL);
    ck_assert(!recording->succeeded);
    assert_contains(recording->error.text, "--pins sck=D0,mosi=D1,dc=D3\n or --pins sck=D0,mosi=D2,dc=D3");
    assert_wave(detect(wave, probes, "sck=0,mosi=d2"), wave, SCK | MOSI | DC);
    assert_contains(recording->choices, "4-wire SPI, sck=D0 mosi=D2, by --pins; dc=D3, by how they move");
}
END_TEST

START_TEST(the_pins_option_is_checked)
{
    static const char *const cases[][2] = {
        {"sck", "ROLE=CHANNEL"},
        {"clk=0", "not a role"},
        {"sck=9", "no channel '9'"},
        {"sck=0,mosi=0", "two pins"},
        {"sck=0,sck=1", "twice"},
        {"d=0", "eight channels"},
        {"sck=3,mosi=1", "no display traffic"},
    };
    const wave_t *wave = wave_session(OLEDEMU_SPI4);
    const probe_t *probes = PROBES(P(SCK), P(MOSI), P(DC), P(STAYS_LOW), P(RES));
    for (size_t i = 0; i < LENGTH(cases); i++)
        assert_contains(detect(wave, probes, cases[i][0])->error.text, cases[i][1]);
    assert_wave(detect(wave, probes, "res=none"), wave, SCK | MOSI | DC);
}
END_TEST

START_TEST(a_capture_without_a_bus_says_so)
{
    wave_t *wave = wave_new(0);
    wave_step(wave, 1000000, 0, 0);
    wave_overlay(wave, OTHER, 125);
    wave_overlay(wave, ANOTHER, 3000);
    assert_contains(detect(wave, PROBES(P(OTHER), P(ANOTHER)), NULL)->error.text, "no display traffic");
}
END_TEST

START_TEST(the_resolution_is_the_grid_of_the_times)
{
    const probe_t *probes = PROBES(P(SCK), P(MOSI), P(DC));
    wave_t *wave = wave_session(OLEDEMU_SPI4);
    ck_assert_uint_eq(detect(wave, probes, NULL)->config.resolution_ps, 250000);
    ck_assert_uint_eq(record_file(wave_as_vcd(wave, probes), &(input_options_t){0})->config.resolution_ps, 0);

    /* Sampled at 24 MHz, with the times rounded to nanoseconds. */
    for (size_t i = 1; i < wave->count; i++)
        wave->edges[i].time_ps = ((wave->edges[i].time_ps / 250000 * 6 + (ps_t)(i % 5)) * 1000 + 12) / 24 * PS_NS;
    ck_assert_uint_eq(detect(wave, probes, NULL)->config.resolution_ps, 41666 + 1000);
}
END_TEST

SUITE(detect, usual_names_are_known, each_bus_is_known_by_how_it_moves, idle_and_unrelated_channels_are_left_out,
      another_device_may_share_the_clock, a_fast_clock_does_not_hide_a_late_bus, chatter_at_power_up_is_not_a_bus,
      names_printed_on_modules_yield_to_the_waveform, touch_and_rails_come_through_beside_the_display,
      a_stuck_or_missing_dc_is_reported, a_clock_that_loses_edges_is_reported, a_tie_is_left_to_the_user,
      the_pins_option_is_checked, a_capture_without_a_bus_says_so, the_resolution_is_the_grid_of_the_times)
