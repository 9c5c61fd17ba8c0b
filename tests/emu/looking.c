/* Bytes may wait in a buffer, and the scan may lag. Nobody who looks at an instance can tell. */
#include "tests/bench.h"

#define PANEL "ssd1306-128x64"
enum { PIXELS = 128 * 64, LOOKS = 13 };

static uint8_t levels[PIXELS];
static float light[PIXELS];
static unsigned frames;

static void count_frame(void *context, const oledemu_frame_t *frame)
{
    (void)context;
    frames++;
    memcpy(levels, frame->levels, sizeof levels);
}

/* Each way of looking gives a number that depends on the last byte of the picture. */
static double look(oledemu_t *oled, unsigned way)
{
    uint8_t ram[1024];
    switch (way) {
    case 0:
        return oledemu_pixel(oled, 127, 63);
    case 1:
        return oledemu_pixels(oled, levels, PIXELS) + levels[PIXELS - 1];
    case 2:
        return oledemu_light(oled, light, PIXELS) ? -1 : light[PIXELS - 1];
    case 3:
        return oledemu_power_mw(oled);
    case 4:
        return oledemu_update_hz(oled);
    case 5:
        return oledemu_ram(oled, ram, sizeof ram) ? ram[1023] : -1;
    case 6:
        return oledemu_register(oled, "column");
    case 7:
        return inspect_ram(oled)[896];
    case 8:
        return oledemu_found(oled, "ram.window-unfinished");
    case 9:
        return inspect_state(oled).step;
    case 10:
        return (double)oledemu_next_frame(oled);
    case 11:
        return (double)inspect_moment(oled).byte_index;
    default:
        oledemu_exposure_begin(oled, light, PIXELS);
        oledemu_wait(oled, 30 * OLEDEMU_MS);
        oledemu_exposure_end(oled);
        return light[PIXELS - 1];
    }
}

static oledemu_t *drawn(bool on_i2c, size_t piece)
{
    uint8_t bytes[1024];
    memset(bytes, 0xF0, sizeof bytes);
    oledemu_t *oled = bench("vgm128064c9a06", on_i2c ? "bus i2c 400kHz" : "bus spi4 1MHz");
    play(oled, "cmd 8D 14 A1 C8 20 00 AF; data 00*1024; wait 1s; cmd 21 00 7F");
    if (on_i2c)
        play(oled, "i2c-start 3C; i2c-send 40");
    for (size_t sent = 0; sent < sizeof bytes; sent += piece)
        ck_assert(!(on_i2c ? oledemu_i2c_send(oled, bytes, piece) : oledemu_write(oled, OLEDEMU_DATA, bytes, piece)));
    return oled;
}

START_TEST(single_bytes_look_as_a_burst_does)
{
    for (unsigned i = 0; i < 2 * LOOKS; i++) {
        oledemu_t *oled = drawn(i % 2, 1024);
        oledemu_wait(oled, 0);
        double wanted = look(oled, i / 2);
        ck_assert_msg(look(drawn(i % 2, 1), i / 2) == wanted, "way %u", i / 2);
    }
}

START_TEST(a_new_watcher_is_told_of_no_frame_from_before)
{
    for (int on_i2c = 0; on_i2c < 2; on_i2c++) {
        oledemu_t *oled = drawn(on_i2c, 1);
        frames = 0;
        oledemu_on_frame(oled, OLEDEMU_EVERY_FRAME, count_frame, NULL);
        ck_assert_uint_eq(frames, 0);
        oledemu_wait_until(oled, oledemu_next_frame(oled));
        ck_assert(frames == 1 && levels[4 * 128] && levels[PIXELS - 1]);
    }
}

START_TEST(a_second_watcher_does_not_disturb_the_first)
{
    oledemu_t *oled = bench(PANEL, "cmd 8D 14 A1 C8 20 00 AF; wait 100ms");
    oledemu_on_frame(oled, OLEDEMU_EVERY_FRAME, count_frame, NULL);
    play(oled, "wait 3ms; data FF*1024");
    oledemu_exposure_begin(oled, light, PIXELS);
    oledemu_wait_until(oled, oledemu_next_frame(oled));
    ck_assert(!levels[0] && levels[PIXELS - 1]);
}

START_TEST(a_watcher_goes_on_after_a_snapshot_is_restored)
{
    static uint8_t snapshot[OLEDEMU_MEMORY_BYTES];
    oledemu_t *oled = bench(PANEL, "cmd 8D 14 A1 C8 AF; data 01; wait 100ms");
    oledemu_snapshot(oled, snapshot, sizeof snapshot);
    oledemu_on_frame(oled, OLEDEMU_EVERY_FRAME, count_frame, NULL);
    play(oled, "cmd 00 FE; data 00; wait 20ms");
    ck_assert(frames == 2 && oledemu_found(oled, "command.undefined"));
    oledemu_restore(oled, snapshot, sizeof snapshot);
    ck_assert(!oledemu_found(oled, "command.undefined"));
    play(oled, "wait 20ms");
    ck_assert(frames == 4 && levels[0]);
}

START_TEST(the_limits_of_time_and_of_arguments)
{
    oledemu_t *oled = bench("rex012864a", "bus spi4 8MHz");
    uint8_t bytes[4] = {0};
    ck_assert(!oledemu_touch(oled, 127, 63) && oledemu_touch(oled, 0, 64) == OLEDEMU_INVALID);
    ck_assert(oledemu_touch(oled, 0, 65536) == OLEDEMU_INVALID && oledemu_i2c_start(oled, 0x7F, false) == OLEDEMU_NACK);
    ck_assert(oledemu_set_rail(oled, OLEDEMU_VBAT, 0) == OLEDEMU_UNSUPPORTED &&
              !oledemu_set_rail(oled, OLEDEMU_VCC, 0));
    ck_assert(!oledemu_write(oled, OLEDEMU_DATA, NULL, 0) && !oledemu_read(oled, OLEDEMU_DATA, NULL, 0));
    ck_assert(!oledemu_i2c_read(oled, 0x38, NULL, 0) && oledemu_i2c_receive(oled, bytes, 1) == OLEDEMU_INVALID);
    ck_assert(!oledemu_read(oled, OLEDEMU_DATA, bytes, 1) && bytes[0] == 0xFF);
    ck_assert(oledemu_i2c_read(oled, 0x50, bytes + 1, 1) == OLEDEMU_NACK && bytes[1] == 0xFF);
    ck_assert(!oledemu_wait_until(oled, OLEDEMU_TIME_LIMIT - 5 * OLEDEMU_US));
    ck_assert(oledemu_write(oled, OLEDEMU_DATA, bytes, 4) == OLEDEMU_BAD_TIME &&
              !oledemu_write(oled, OLEDEMU_DATA, bytes, 3));
    ck_assert(oledemu_wait(oled, 2 * OLEDEMU_US + 1) == OLEDEMU_BAD_TIME && !oledemu_wait(oled, 2 * OLEDEMU_US));
    ck_assert(!oledemu_wait_until(oled, OLEDEMU_TIME_LIMIT));
    ck_assert_int_eq(oledemu_i2c_start(bench("ts012832-a04", ""), 0x3C, false), OLEDEMU_UNSUPPORTED);
}

START_TEST(bytes_that_nobody_takes_still_take_their_time)
{
    static const struct {
        const char *lines;
        unsigned us;
    } cases[] = {
        {"bus spi4 1MHz; pin res 0; data 00*10", 80},
        {"bus i2c 100kHz; i2c 27 00*9", 900},
        {"bus i2c 100kHz; i2c 38 02; i2c-read 38 3", 540},
        {"bus i2c 100kHz; i2c 3C 80 AE C0 00", 450},
        {"bus i2c 100kHz; i2c-start 3C; i2c-lost 4", 450},
        {"bus spi4 1MHz; i2c 38 02", 0},
        {"bus 6800 1MHz; read data 3; clock 500kHz; cmd AE", 5},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_uint_eq(oledemu_now(bench("rex012864a", cases[i].lines)), cases[i].us * OLEDEMU_US);
}

START_TEST(a_chip_that_is_not_listening_gives_zeros)
{
    static const char *const cases[] = {"cmd FD 16", "pin res 0", "rail vdd off"};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        uint8_t bytes[2];
        oledemu_t *oled = bench("rex012864a", "set fill 55; cmd E3");
        oledemu_set_rail(oled, OLEDEMU_VDD, OLEDEMU_RAIL_ON);
        play(oled, "%s", cases[i]);
        oledemu_read(oled, OLEDEMU_DATA, bytes, 2);
        ck_assert_mem_eq(bytes, "\0", 2);
    }
}

SUITE(looking, single_bytes_look_as_a_burst_does, a_new_watcher_is_told_of_no_frame_from_before,
      a_second_watcher_does_not_disturb_the_first, a_watcher_goes_on_after_a_snapshot_is_restored,
      the_limits_of_time_and_of_arguments, bytes_that_nobody_takes_still_take_their_time,
      a_chip_that_is_not_listening_gives_zeros)
