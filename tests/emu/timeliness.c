/* Work is put off for speed, but each caller is told of things in the order in which they happened, and at once. */
#include "tests/bench.h"
#include "tests/emu/pins.h"

#define PANEL "ssd1306-128x64"
#define LIT "cmd 8D 14 A1 C8 20 00 AF; data 00*1024; wait 1s"

static char told[512];

/* The window has room for 32 bytes, and the first 20 are sent one at a time. */
static oledemu_t *with_single_bytes(void)
{
    oledemu_t *oled = bench(PANEL, "bus spi4 1MHz; cmd 8D 14 A1 C8 20 00 AF E3*9; wait 1s; cmd 21 00 0F 22 00 01");
    for (int i = 0; i < 20; i++)
        oledemu_write_byte(oled, OLEDEMU_DATA, 0xFF);
    *told = '\0';
    return oled;
}

static void note_seen(void *context, const seen_t *seen)
{
    APPEND(told, "%02X%s ", *seen->bytes, oledemu_wait(context, 1) == OLEDEMU_BUSY ? "" : " not busy");
}

static void note_event(void *context, const event_t *event)
{
    (void)context;
    APPEND(told, "%02X ", *event->bytes);
}

START_TEST(a_new_observer_or_tap_gets_the_later_bytes_and_only_those)
{
    for (int way = 0; way < 3; way++) {
        oledemu_t *oled = with_single_bytes();
        if (way == 2)
            inspect_tap(oled, note_event, NULL);
        else
            inspect_observe(oled, &(observer_t){oled, way ? note_seen : NULL, way ? NULL : note_event});
        for (uint8_t byte = 1; byte <= 3; byte++)
            oledemu_write_byte(oled, OLEDEMU_DATA, byte);
        ck_assert_str_eq(told, "01 02 03 ");
    }
}

START_TEST(a_front_end_sees_the_bytes_that_wait)
{
    ck_assert(inspect_written(with_single_bytes(), 128 + 127 - 3));
    oledemu_t *oled = with_single_bytes();
    inspect_report(oled, RULE_WRITE_PAST_RAM, 0, "It is wrong.", "Mend it.");
    ck_assert_uint_eq(finding_of(oled, "firmware.write-past-ram")->byte_index, 22 + 20);
    ck_assert(oledemu_found(oled, "ram.window-unfinished"));
    oled = with_single_bytes();
    inspect_cut_short(oled);
    ck_assert(!oledemu_found(oled, "ram.window-unfinished"));
}

static void note_finding(void *context, const oledemu_finding_t *finding)
{
    APPEND(told, "%s at B%u of %u; ", finding->rule, (unsigned)inspect_moment(context).byte_index,
           (unsigned)oledemu_count(context, OLEDEMU_NOTE));
}

static oledemu_t *listened_to(const char *lines)
{
    oledemu_t *oled = bench(PANEL, lines);
    *told = '\0';
    oledemu_on_finding(oled, note_finding, oled);
    return oled;
}

START_TEST(a_finding_is_announced_before_the_next_byte)
{
    play(listened_to(""), "cmd E3 FE E3 FC E3");
    ck_assert_str_eq(told, "command.undefined at B2 of 1; command.undefined at B4 of 2; ");
    drive(listened_to("bus spi4"), "S0_ 5 S1", 0);
    ck_assert_str_eq(told, "bus.partial-byte at B0 of 1; ");
    drive(listened_to("bus spi4"), "S0_ xE3 D0_ 7 K1 T S1", 1);
    assert_contains(told, "timing.cs-hold at B2");
}

/* The outputs come on 100 ms after AF, which is in the middle of these bytes, or of the pause after them. */
START_TEST(what_time_alone_brings_is_announced_when_the_state_is_looked_at)
{
    oledemu_t *oled = listened_to("bus spi4 8kHz; cmd 8D 14 AF");
    play(oled, "cmd E3*150");
    ck_assert_str_eq(told, "ram.noise-shown at B103 of 1; ");
    oled = listened_to("bus i2c 9kHz; cmd 8D 14 AF");
    play(oled, "i2c 27 00*150");
    oledemu_pixel(oled, 0, 0);
    ck_assert_str_eq(told, "ram.noise-shown at B3 of 1; ");
}

/* The time moves on here with an event that does not scan. */
START_TEST(the_outputs_come_on_before_whatever_ends_them)
{
    static const char *const ends[] = {"pin res 0", "rail vdd off", "rail vbat off", "read status"};
    for (size_t i = 0; i < LENGTH(ends); i++) {
        oledemu_t *oled = listened_to("bus 8080; rail vdd on; rail vbat on; cmd 8D 14 AF");
        instance_apply(oled, &(event_t){.kind = EVENT_CLOCK, .time_ps = PS_S}, NULL);
        play(oled, "%s", ends[i]);
        assert_contains(told, "ram.noise-shown");
    }
}

START_TEST(what_a_front_end_adds_is_listed_and_announced_at_once)
{
    oledemu_t *oled = listened_to("bus spi4; set assume-init");
    ck_assert_uint_eq(oledemu_count(oled, OLEDEMU_NOTE), 0);
    inspect_signals(oled, &(pin_signal_t){.pin = OLEDEMU_PIN_SCK, .high_mv = 5000}, 1);
    ck_assert_str_eq(told, "bus.logic-level at B0 of 1; ");
    ck_assert_uint_eq(oledemu_count(oled, OLEDEMU_NOTE), 1);
    inspect_report(oled, RULE_WRITE_PAST_RAM, 0, "It is wrong.", "Mend it.");
    ck_assert_uint_eq(oledemu_count(oled, OLEDEMU_NOTE), 2);

    oled = bench(PANEL, "data 01");
    ck_assert(oledemu_found(oled, "panel.no-init"));
    inspect_is_source_code(oled);
    ck_assert(!oledemu_found(oled, "panel.no-init"));
    oled = bench(PANEL, "cmd 81");
    ck_assert(oledemu_found(oled, "command.incomplete"));
    inspect_cut_short(oled);
    ck_assert(!oledemu_found(oled, "command.incomplete"));
}

static void keep_frame(void *context, const oledemu_frame_t *frame)
{
    memcpy(context, frame->levels, 128 * 64);
}

/* Row 0 has been scanned when the byte comes, and row 63 has not. Each byte takes 1 ms, and a frame takes 9.3 ms. */
START_TEST(the_scan_passes_while_bytes_are_lost_or_go_elsewhere)
{
    static const char *const pauses[] = {"i2c-start 3C; i2c-send 40; i2c-lost 1", "i2c 27 00 00", "cmd E3"};
    static uint8_t levels[128 * 64];
    for (size_t i = 0; i < LENGTH(pauses); i++) {
        oledemu_t *oled = bench(PANEL, "bus i2c; " LIT);
        oledemu_on_frame(oled, OLEDEMU_EVERY_FRAME, keep_frame, levels);
        oledemu_wait_until(oled, oledemu_next_frame(oled));
        play(oled, "clock 9kHz; %s; clock off", pauses[i]);
        ck_assert_uint_gt(inspect_scanned(oled)->steps, 0);
        play(oled, "cmd A5");
        oledemu_wait_until(oled, oledemu_next_frame(oled));
        ck_assert(!levels[15 * 128] && levels[25 * 128]);
    }
}

SUITE(timeliness, the_outputs_come_on_before_whatever_ends_them,
      a_new_observer_or_tap_gets_the_later_bytes_and_only_those, a_front_end_sees_the_bytes_that_wait,
      a_finding_is_announced_before_the_next_byte, what_time_alone_brings_is_announced_when_the_state_is_looked_at,
      what_a_front_end_adds_is_listed_and_announced_at_once, the_scan_passes_while_bytes_are_lost_or_go_elsewhere)
