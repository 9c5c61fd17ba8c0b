/* The choice among readings: what is overruled, what is refused, and what is still the firmware's fault. */
#include "tests/frontend/input/firmware.h"

#define NAMED_SPI                             \
    {SCK, "SCK"}, {MOSI, "MOSI"}, {CS, "CS"}, \
    {                                         \
        DC, "DC"                              \
    }

static const firmware_t on_spi = {.bus = OLEDEMU_SPI4}, on_i2c = {.bus = OLEDEMU_I2C};

static outcome_t assert_right(const wave_t *wave, const probe_t *probes, const char *options)
{
    outcome_t outcome = replay_wave(wave, probes, options);
    ck_assert_msg(outcome.status == 0 && !blame_in(outcome.out) && shows_the_frame(), "%.400s%.600s", outcome.err,
                  outcome.out);
    return outcome;
}

/* Write enable, read status, read the identity, and read, as JEDEC's serial flash commands have them. */
static wave_t *flash_traffic(void)
{
    wave_t *wave = firmware_boot();
    for (uint8_t i = 0; i < 20; i++) {
        wave_bytes(wave, OLEDEMU_SPI4, CS, false, (const uint8_t[]){0x9F, 0xFF, 0xFF, 0xFF}, 4);
        wave_bytes(wave, OLEDEMU_SPI4, CS, false, (const uint8_t[]){0x06}, 1);
        wave_bytes(wave, OLEDEMU_SPI4, CS, false, (const uint8_t[]){0x05, 0xFF}, 2);
        wave_bytes(wave, OLEDEMU_SPI4, CS, false, (const uint8_t[]){0x03, 0x00, i, 0x00, 0xFF, 0xFF}, 6);
    }
    return wave;
}

START_TEST(traffic_for_another_device_is_named_and_gets_no_fix)
{
    const probe_t *probes = PROBES({SCK, "SCK"}, {MOSI, "MOSI"}, {CS, "CS"});
    outcome_t outcome = replay_wave(flash_traffic(), probes, "");
    ck_assert_int_eq(outcome.status, 2);
    ck_assert_str_eq(outcome.out, "");
    assert_contains(outcome.err, "It looks like SPI for a serial flash or EEPROM. It begins 9F FF FF FF 06");
    ck_assert_int_eq(replay_wave(flash_traffic(), probes, "--panel ssd1306-128x64").status, 2);
    assert_contains(replay_wave(flash_traffic(), probes, "--panel ssd1306-128x64 --pins sck=SCK").out,
                    "command.undefined");
    ck_assert_int_eq(oledemu("", "convert wave.vcd -o flash.oled").status, 0);
}
END_TEST

static const wave_t *page_by_page(bytes_t init)
{
    const firmware_t firmware = {.bus = OLEDEMU_SPI4, .uses_pages = true};
    wave_t *wave = firmware_boot();
    firmware_send(wave, &firmware, false, init.bytes, init.count);
    firmware_frame(wave, &firmware);
    wave_step(wave, 200000000, 0, 0);
    return wave;
}

START_TEST(an_lcd_is_told_from_an_oled_by_its_init)
{
    const probe_t *probes = PROBES(NAMED_SPI);
    const bytes_t st7565 = BYTES(0xA2, 0xA0, 0xC8, 0x25, 0x81, 0x20, 0x2F, 0xAF);
    outcome_t outcome = replay_wave(page_by_page(st7565), probes, "");
    ck_assert(outcome.status == 2 && !*outcome.out);
    assert_contains(outcome.err, "a monochrome LCD, such as an ST7565");
    assert_contains(
        replay_wave(page_by_page((bytes_t)BYTES(0xE2, 0xEB, 0x89, 0xC2, 0x81, 0x90, 0x2F, 0xAF)), probes, "").err,
        "such as a UC1601");
    /* An LCD's driver may have been used on an OLED by mistake. */
    assert_contains(replay_wave(page_by_page(st7565), probes, "--panel sh1106-128x64").out, "command.undefined");
    ck_assert_int_lt(replay_wave(page_by_page((bytes_t)BYTES(0xA1, 0xC8, 0xAF)), probes, "").status, 2);
    ck_assert_int_lt(replay_wave(page_by_page((bytes_t)BYTES(0xE2, 0xA1, 0xC8, 0xAF)), probes, "").status, 2);
}
END_TEST

START_TEST(i2c_without_a_display_is_not_3_wire_spi)
{
    wave_t *wave = firmware_boot();
    firmware_serve_other(wave, &on_i2c, 600);
    wave_step(wave, 10000, RES, 0);
    outcome_t outcome = replay_wave(wave, PROBES(P(SCL), P(SDA), P(RES)), "");
    assert_contains(outcome.out, "I2C, scl=D0 sda=D1, by how");
    assert_contains(blame_in(outcome.out), "bus.no-traffic");
    ck_assert_ptr_null(blame_in(blame_in(outcome.out)));
}
END_TEST

START_TEST(swapped_names_are_overruled_with_a_warning)
{
    const wave_t *wave = firmware_run(&on_spi);
    assert_contains(assert_right(wave, PROBES({MOSI, "SCK"}, {SCK, "MOSI"}, {CS, "CS"}, {DC, "DC"}), "").err,
                    "MOSI as sck, SCK as mosi");
    assert_contains(assert_right(wave, PROBES({SCK, "SCK"}, {MOSI, "MOSI"}, {DC, "CS"}, {CS, "DC"}), "").err,
                    "DC as cs, CS as dc");
    assert_right(wave, PROBES({SCK, "SCK"}, {MOSI, "MOSI"}, {RES, "DC"}, {DC, "RES"}), "");
    assert_right(wave, PROBES({SCK, "SCK"}, {MOSI, "MISO"}, {STAYS_HIGH, "MOSI"}, {DC, "DC"}), "");
}
END_TEST

START_TEST(a_misdriven_display_is_diagnosed_with_no_option)
{
    const wave_t *wave = firmware_run(&on_spi);
    assert_contains(replay_wave(wave, PROBES({SCK, "SCK"}, {MOSI, "MOSI"}, {STAYS_HIGH, "DC"}), "").out,
                    "bus.dc-stuck");
    assert_contains(replay_wave(wave, PROBES(P(SCK), P(MOSI), P(CS), P(STAYS_LOW)), "").out, "bus.dc-stuck");
    assert_contains(replay_wave(wave, PROBES({SCK, "SCK"}, {MOSI, "MOSI"}, {STAYS_HIGH, "CS"}, {DC, "DC"}), "").out,
                    "CS# is high");
    assert_contains(replay_wave(wave, PROBES(NAMED_SPI, {STAYS_LOW, "RST"}), "").out, "power.held-in-reset");

    wave_t *inverted = firmware_run(&on_spi);
    wave_invert(inverted, DC);
    assert_contains(replay_wave(inverted, PROBES(P(SCK), P(MOSI), P(CS), P(DC)), "").out, "bus.dc-stuck");
    assert_right(inverted, PROBES(NAMED_SPI), "--pins 'dc=!DC'");
}
END_TEST

START_TEST(a_pin_that_was_not_probed_is_asked_for)
{
    outcome_t outcome = replay_wave(firmware_run(&on_spi), PROBES(P(SCK), P(MOSI), P(CS)), "");
    ck_assert_int_eq(outcome.status, 2);
    assert_contains(outcome.err, "no channel is D/C#");
}
END_TEST

START_TEST(a_stray_clock_in_the_middle_is_the_firmwares)
{
    wave_t *wave = firmware_boot();
    firmware_init(wave, &on_spi);
    firmware_frame(wave, &on_spi);
    wave_step(wave, 1000, CS, 0);
    for (int i = 0; i < 6; i++)
        wave_step(wave, 1000, SCK, i % 2 ? 0 : SCK);
    wave_step(wave, 1000, CS, CS);
    firmware_frame(wave, &on_spi);
    assert_contains(replay_wave(wave, PROBES(NAMED_SPI), "").out, "bus.partial-byte");
}
END_TEST

START_TEST(other_resets_and_triggers_are_not_res)
{
    wave_t *wave = firmware_run(&on_spi);
    wave_invert(wave, RES);
    assert_contains(assert_right(wave, PROBES(NAMED_SPI, {RES, "rst"}), "").err, "--pins res=rst");
    assert_contains(assert_right(wave, PROBES(NAMED_SPI, {RES, "rst"}), "--pins 'res=!rst'").out, "res=!rst");
    assert_contains(replay_wave(wave, PROBES(NAMED_SPI, {RES, "oled_rst"}), "").out, "power.held-in-reset");

    /* The trigger falls long after the stretch that is studied. */
    wave = firmware_run(&on_spi);
    firmware_frame(wave, &on_spi);
    wave_step(wave, 5000000, RES, 0);
    wave_step(wave, 5000000, 0, 0);
    assert_right(wave, PROBES(NAMED_SPI, P(RES)), "");
}
END_TEST

START_TEST(rails_may_be_active_low_switches)
{
    wave_t *wave = wave_new(CS | RES | PIN_VDD | PIN_VBAT);
    wave_step(wave, 100000, PIN_VDD, 0);
    wave_step(wave, 1000000, PIN_VBAT, 0);
    wave_step(wave, 20000000, RES, 0);
    wave_step(wave, 200000, RES, RES);
    wave_step(wave, 200000, 0, 0);
    firmware_init(wave, &on_spi);
    firmware_frame(wave, &on_spi);
    const probe_t *probes = PROBES(NAMED_SPI, {RES, "RES"}, {PIN_VDD, "vdd"}, {PIN_VBAT, "vbat"});
    assert_contains(assert_right(wave, probes, "").out, "vdd=!vdd vbat=!vbat");
    assert_contains(replay_wave(wave, probes, "--pins vdd=vdd").out, "power.signals-while-off");
}
END_TEST

START_TEST(a_second_display_on_spi_is_mentioned)
{
    wave_t *wave = firmware_run(&on_spi);
    size_t first = wave->count;
    firmware_init(wave, &on_spi);
    firmware_frame(wave, &on_spi);
    for (size_t i = first; i < wave->count; i++)
        wave->edges[i].levels ^= wave->edges[i].levels & CS ? 0 : CS | OTHER;
    const probe_t *probes = PROBES({SCK, "SCK"}, {MOSI, "MOSI"}, {DC, "DC"}, {CS, "CS1"}, {OTHER, "CS2"});
    assert_contains(assert_right(wave, probes, "").err, "a second display is on this bus. The option --pins cs=CS2");
    assert_right(wave, probes, "--pins cs=CS2");
}
END_TEST

START_TEST(a_second_display_on_i2c_is_mentioned)
{
    const firmware_t second = {.bus = OLEDEMU_I2C, .address = 0x3D};
    wave_t *wave = firmware_run(&on_i2c);
    firmware_init(wave, &second);
    firmware_frame(wave, &second);
    assert_contains(assert_right(wave, PROBES(P(SCL), P(SDA)), "").err, "--address 3D shows it");
    ck_assert_str_eq(assert_right(wave, PROBES(P(SCL), P(SDA)), "--address 3D").err, "");
}
END_TEST

START_TEST(one_glitch_is_called_a_glitch)
{
    wave_t *wave = firmware_run(&on_spi);
    size_t index = wave->count / 2;
    while (!(wave->edges[index].levels & SCK))
        index++;
    wave_glitch(wave, SCK, wave->edges[index].time_ps / PS_NS + 400, 10);
    const char *report = assert_right(wave, PROBES(NAMED_SPI), "--resolution 0").out;
    assert_contains(report, "SCLK has a glitch of 10 ns");
}
END_TEST

START_TEST(a_long_turn_of_another_device_does_not_hide_the_display)
{
    wave_t *wave = firmware_boot();
    firmware_serve_other(wave, &on_spi, 30000);
    firmware_init(wave, &on_spi);
    firmware_frame(wave, &on_spi);
    assert_right(wave, PROBES(P(SCK), P(MOSI), P(DC), P(OTHER), P(CS)), "");
}
END_TEST

START_TEST(ringing_on_every_edge_does_not_hide_the_bus)
{
    wave_t *wave = firmware_run(&on_i2c);
    static edge_t plain[1 << 16];
    size_t count = wave->count;
    memcpy(plain, wave->edges, count * sizeof *plain);
    wave_new(plain[0].levels);
    for (size_t i = 1; i < count; i++) {
        wave_step(wave, plain[i].time_ps / PS_NS - wave->now_ns, UINT32_MAX, plain[i].levels);
        for (int bounce = 0; bounce < 2 && (plain[i].levels ^ plain[i - 1].levels) & SCL; bounce++)
            wave_step(wave, 70, SCL, plain[i - 1 + bounce].levels);
    }
    assert_contains(assert_right(wave, PROBES(P(SDA), P(SCL)), "").out, "bus.spike");
}
END_TEST

START_TEST(a_clock_that_speeds_up_is_no_glitch)
{
    wave_t *wave = firmware_run(&on_spi);
    size_t first = wave->count;
    firmware_frame(wave, &on_spi);
    for (size_t i = first; i < wave->count; i++)
        wave->edges[i].time_ps =
            wave->edges[first].time_ps + (wave->edges[i].time_ps - wave->edges[first].time_ps) / 25;
    outcome_t outcome = replay_wave(wave, PROBES(NAMED_SPI), "--resolution 0");
    assert_contains(outcome.out, "timing.clock-cycle");
    ck_assert(!strstr(outcome.out, "bus.spike") && shows_the_frame());
}
END_TEST

SUITE(readings, an_lcd_is_told_from_an_oled_by_its_init, a_second_display_on_i2c_is_mentioned,
      one_glitch_is_called_a_glitch, a_pin_that_was_not_probed_is_asked_for,
      traffic_for_another_device_is_named_and_gets_no_fix, i2c_without_a_display_is_not_3_wire_spi,
      swapped_names_are_overruled_with_a_warning, a_misdriven_display_is_diagnosed_with_no_option,
      a_stray_clock_in_the_middle_is_the_firmwares, other_resets_and_triggers_are_not_res,
      rails_may_be_active_low_switches, a_second_display_on_spi_is_mentioned,
      a_long_turn_of_another_device_does_not_hide_the_display, ringing_on_every_edge_does_not_hide_the_bus,
      a_clock_that_speeds_up_is_no_glitch)
