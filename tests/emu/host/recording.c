/* Whatever is done to an instance, `oledemu run` on its recording ends in the same picture, time and findings. */
#include "emu/oledemu.h"
#include "tests/frontend/session/command.h"

#include <cJSON.h>
#include <math.h>

enum { SEEDS = 12, STEPS = 150 };

static uint32_t dice;

static unsigned roll(unsigned sides)
{
    dice = dice * 1664525 + 1013904223;
    return (dice >> 8) % sides;
}

static void clock_out(oledemu_t *oled, uint8_t byte, uint32_t clock, uint32_t data)
{
    for (unsigned bit = 0; bit < 8; bit++) {
        oledemu_set_pins(oled, clock | data, byte << bit & 0x80 ? data : 0);
        oledemu_wait(oled, (40 + roll(2000)) * OLEDEMU_NS);
        oledemu_set_pin(oled, clock, true);
        oledemu_wait(oled, roll(2000) * OLEDEMU_NS + roll(1000));
    }
    oledemu_set_pin(oled, clock, false);
}

static void send_by_pins(oledemu_t *oled, oledemu_bus_t bus, uint8_t byte)
{
    if (bus == OLEDEMU_I2C) {
        const uint8_t bytes[] = {0x78, 0x40, byte};
        oledemu_set_pin(oled, OLEDEMU_PIN_SDA, false);
        for (size_t i = 0; i < sizeof bytes; i++) {
            oledemu_wait(oled, OLEDEMU_US);
            clock_out(oled, bytes[i], OLEDEMU_PIN_SCL, OLEDEMU_PIN_SDA);
            oledemu_set_pin(oled, OLEDEMU_PIN_SCL, true);
        }
        oledemu_set_pin(oled, OLEDEMU_PIN_SDA, true);
    } else if (bus == OLEDEMU_SPI4) {
        oledemu_set_pins(oled, OLEDEMU_PIN_DC | OLEDEMU_PIN_CS, OLEDEMU_PIN_DC);
        clock_out(oled, byte, OLEDEMU_PIN_SCK, OLEDEMU_PIN_MOSI);
    } else {
        oledemu_set_pins(oled, OLEDEMU_PIN_DC | OLEDEMU_PIN_WR | 0x3F, OLEDEMU_PIN_DC | byte);
        oledemu_wait(oled, roll(400) * OLEDEMU_NS);
        oledemu_set_pin(oled, OLEDEMU_PIN_WR, true);
    }
}

static void send_in_pieces(oledemu_t *oled, uint8_t *bytes, size_t count)
{
    oledemu_i2c_start(oled, roll(4) ? 0x3C : 0x38, false);
    oledemu_i2c_send(oled, (uint8_t[]){0x40}, 1);
    oledemu_wait(oled, roll(2) * OLEDEMU_US);
    oledemu_i2c_send(oled, bytes, count);
    if (roll(2) && oledemu_i2c_start(oled, 0x38, true) >= 0)
        oledemu_i2c_receive(oled, bytes, 3);
    oledemu_i2c_stop(oled);
}

static void switch_briefly(oledemu_t *oled)
{
    bool resets = roll(2);
    resets ? oledemu_set_pin(oled, OLEDEMU_PIN_RES, false) : oledemu_set_rail(oled, OLEDEMU_VCC, OLEDEMU_RAIL_OFF);
    oledemu_wait(oled, roll(6) * OLEDEMU_US);
    resets ? oledemu_set_pin(oled, OLEDEMU_PIN_RES, true)
           : oledemu_set_rail(oled, OLEDEMU_VCC, 12000 + (int)roll(2000));
    oledemu_write_byte(oled, OLEDEMU_COMMAND, 0xAF);
}

static void do_something(oledemu_t *oled, oledemu_bus_t bus)
{
    static const uint8_t commands[] = {0xA1, 0xC8, 0xB3, 0x12, 0x47, 0xA7, 0xA6, 0xFF, 0xAF};
    uint8_t bytes[200];
    size_t count = 1 + roll(sizeof bytes);
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)roll(256);
    switch (roll(12)) {
    case 0:
        oledemu_write_byte(oled, OLEDEMU_COMMAND, commands[roll(sizeof commands)]);
        break;
    case 1:
        oledemu_write(oled, OLEDEMU_DATA, bytes, count);
        break;
    case 2:
        for (size_t i = 0; i < count; i++)
            oledemu_write_byte(oled, OLEDEMU_DATA, bytes[i]);
        break;
    case 3:
        send_in_pieces(oled, bytes, count);
        break;
    case 4:
        send_by_pins(oled, bus, *bytes);
        break;
    case 5:
        switch_briefly(oled);
        break;
    case 6:
        roll(2) ? oledemu_touch(oled, roll(128), roll(64)) : oledemu_touch_up(oled);
        break;
    case 7:
        oledemu_i2c_read(oled, (uint8_t)(0x38 + roll(6)), bytes, roll(4));
        break;
    case 8:
        oledemu_read(oled, roll(2), bytes, 1 + roll(3));
        break;
    case 9:
        oledemu_set_clock(oled, roll(3) * 333333);
        break;
    default:
        oledemu_wait(oled, roll(30) * OLEDEMU_MS + roll(1000));
    }
}

static double number_in(const cJSON *object, const char *key)
{
    return cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
}

static void assert_replays(oledemu_t *oled, const char *name)
{
    uint8_t levels[128 * 64];
    size_t size;
    oledemu_pixels(oled, levels, sizeof levels);
    outcome_t outcome = oledemu("", "run live.oled --pixels live.pgm --fail-on never -q --json -");
    ck_assert_msg(outcome.status == 0, "%s: %s", name, outcome.err);
    cJSON *report = cJSON_Parse(outcome.out), *findings = cJSON_GetObjectItem(report, "findings");
    ck_assert_msg(fabs(number_in(report, "time_ns") - oledemu_now(oled) / 1e3) < 1e-4, "%s: the time differs", name);
    const char *picture = read_scratch("live.pgm", &size);
    ck_assert_msg(memcmp(picture + size - sizeof levels, levels, sizeof levels) == 0, "%s: the picture differs", name);
    const oledemu_finding_t *finding;
    for (int i = 0; (finding = oledemu_finding(oled, i)); i++) {
        const cJSON *item = cJSON_GetArrayItem(findings, i);
        const char *message = item ? cJSON_GetStringValue(cJSON_GetObjectItem(item, "message")) : "nothing";
        ck_assert_msg(strcmp(message, finding->message) == 0, "%s: '%s' became '%s'", name, finding->message, message);
        ck_assert_msg(number_in(item, "count") == finding->count, "%s: the count of %s differs", name, finding->rule);
        ck_assert_double_eq_tol(number_in(item, "time_ns"), finding->time_ps / 1e3, 1e-4);
    }
    ck_assert_int_eq(cJSON_GetArraySize(findings), oledemu_count(oled, OLEDEMU_NOTE));
    cJSON_Delete(report);
}

static void record_and_replay(oledemu_bus_t bus)
{
    for (unsigned seed = 0; seed < SEEDS; seed++) {
        dice = seed;
        oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = "rex012864a",
                                                          .bus = bus,
                                                          .clock_hz = seed % 2 * 400000,
                                                          .seed = seed,
                                                          .rotated = seed % 3 == 0,
                                                          .assume_init = seed % 4 == 0,
                                                          .oscillator = seed % 3});
        ck_assert_int_eq(oledemu_record(oled, scratch_path("live.oled")), OLEDEMU_OK);
        for (unsigned step = 0; step < STEPS; step++)
            do_something(oled, bus);
        assert_replays(oled, (char[]){(char)('a' + seed), '\0'}); /* with the recording still open, as after an abort */
        oledemu_free(oled);
    }
}

START_TEST(on_i2c)
{
    record_and_replay(OLEDEMU_I2C);
}

START_TEST(on_spi)
{
    record_and_replay(OLEDEMU_SPI4);
}

START_TEST(on_8080)
{
    record_and_replay(OLEDEMU_8080);
}

static void send_with_select(oledemu_t *oled, uint8_t byte)
{
    oledemu_wait_until(oled, oledemu_now(oled) + 2 * OLEDEMU_US);
    oledemu_set_pins(oled, OLEDEMU_PIN_CS | OLEDEMU_PIN_DC, OLEDEMU_PIN_DC);
    oledemu_wait_until(oled, oledemu_now(oled) + OLEDEMU_US);
    oledemu_write_byte(oled, OLEDEMU_DATA, byte);
    oledemu_wait_until(oled, oledemu_now(oled) + OLEDEMU_US);
    oledemu_set_pin(oled, OLEDEMU_PIN_CS, true);
}

static void bit_bang(oledemu_t *oled, uint8_t byte)
{
    for (unsigned bit = 0; bit < 8; bit++) {
        oledemu_set_pins(oled, OLEDEMU_PIN_SCK | OLEDEMU_PIN_MOSI | OLEDEMU_PIN_DC,
                         OLEDEMU_PIN_DC | (byte << bit & 0x80 ? OLEDEMU_PIN_MOSI : 0));
        oledemu_wait(oled, OLEDEMU_US);
        oledemu_set_pin(oled, OLEDEMU_PIN_SCK, true);
        oledemu_wait(oled, OLEDEMU_US);
    }
    oledemu_pins(oled);
}

static void poll_and_send(oledemu_t *oled, uint8_t byte)
{
    for (int i = 0; i < 20; i++) {
        oledemu_wait_until(oled, oledemu_now(oled) + OLEDEMU_US);
        oledemu_pins(oled);
    }
    oledemu_write_byte(oled, OLEDEMU_DATA, byte);
}

/* The payload is noise, which is the hardest to pack. */
START_TEST(a_recording_is_within_ten_times_its_payload)
{
    enum { PAYLOAD = 4096 };
    void (*const senders[])(oledemu_t *, uint8_t) = {send_with_select, bit_bang, poll_and_send};
    for (size_t i = 0; i < LENGTH(senders); i++) {
        oledemu_t *oled = oledemu_new(
            &(oledemu_config_t){.panel = "rex012864a", .bus = OLEDEMU_SPI4, .clock_hz = 1000000, .assume_init = true});
        oledemu_record(oled, scratch_path("live.oled"));
        oledemu_write(oled, OLEDEMU_COMMAND, (const uint8_t[]){0x20, 0x00}, 2);
        for (unsigned count = 0; count < PAYLOAD; count++)
            senders[i](oled, (uint8_t)(roll(65536) >> 8));
        assert_replays(oled, "while open");
        oledemu_record(oled, NULL);
        assert_replays(oled, "closed");
        size_t size;
        read_scratch("live.oled", &size);
        ck_assert_uint_le(size, 10 * PAYLOAD);
        oledemu_free(oled);
    }
}

START_TEST(a_full_disk_is_reported)
{
    oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64"});
    ck_assert_int_eq(oledemu_record(oled, scratch_path("nowhere/live.oled")), OLEDEMU_FILE);
    ck_assert_int_eq(oledemu_record(oled, "/dev/full"), OLEDEMU_OK);
    oledemu_write_byte(oled, OLEDEMU_COMMAND, 0xAF);
    ck_assert_int_eq(oledemu_record(oled, NULL), OLEDEMU_FILE);
    oledemu_free(oled);
}

SUITE(library_recording, on_i2c, on_spi, on_8080, a_recording_is_within_ten_times_its_payload, a_full_disk_is_reported)
