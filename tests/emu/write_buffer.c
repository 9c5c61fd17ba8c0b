/* The speed of single data bytes rests on their waiting in the buffer. They have to wait for as long as nobody could
 * tell, and no longer. A row of the SSD1306 takes 145.9 us. */
#include "emu/instance.h"
#include "tests/bench.h"

#define LIT "cmd 8D 14 A1 C8 20 00 AF; data 00*1024; wait 1s"

static void ignore_frame(void *context, const oledemu_frame_t *frame)
{
    (void)context, (void)frame;
}

static oledemu_t *at_start_of_watched_frame(const char *lines)
{
    oledemu_t *oled = bench("ssd1306-128x64", lines);
    oledemu_on_frame(oled, OLEDEMU_CHANGED_FRAMES, ignore_frame, NULL);
    oledemu_wait_until(oled, oledemu_next_frame(oled));
    return oled;
}

START_TEST(every_single_byte_but_the_first_waits)
{
    static const uint8_t byte = 0x55;
    oledemu_t *oled = bench("ssd1306-128x64", "bus spi4 1MHz; " LIT);
    for (unsigned sent = 0; sent <= 1025; sent++) {
        ck_assert_int_eq(sent % 2 ? oledemu_write(oled, OLEDEMU_DATA, &byte, 1)
                                  : oledemu_write_byte(oled, OLEDEMU_DATA, byte),
                         OLEDEMU_OK);
        ck_assert_uint_eq(oled->buffer.count, sent % 1025);
    }
    oled = bench("ssd1306-128x64", "bus i2c; " LIT "; i2c-start 3C; i2c-send 40");
    for (unsigned sent = 0; sent < 3; sent++) {
        oledemu_i2c_send(oled, &byte, 1);
        ck_assert_uint_eq(oled->buffer.count, sent);
    }
    oledemu_i2c_stop(oled);
    ck_assert_uint_eq(oled->module.checker.run.i2c.longest_transfer, 1025);
    ck_assert_uint_eq(oled->i2c.count, 4);
}

/* Each byte takes 8 us, so the 18th ends inside the first row and the 19th does not. */
START_TEST(bytes_wait_only_until_the_next_row_while_the_scan_is_watched)
{
    oledemu_t *oled = at_start_of_watched_frame("bus spi4 1MHz; " LIT);
    for (unsigned sent = 0; sent < 20; sent++) {
        oledemu_write_byte(oled, OLEDEMU_DATA, 0x55);
        ck_assert_uint_eq(oled->buffer.count, sent % 18);
    }
}

/* The bytes are 8080 writes in one batch of edges. Gives how many of them are still waiting. */
static unsigned waiting_after(oledemu_t *oled, unsigned count, ps_t period_ps)
{
    static edge_t edges[300];
    for (unsigned i = 0; i <= 2 * count; i++)
        edges[i] = (edge_t){(ps_t)oledemu_now(oled) + i * period_ps / 2, OLEDEMU_PIN_DC | (i % 2 ? 0 : OLEDEMU_PIN_WR)};
    event_t event = {EVENT_EDGES, .mask = OLEDEMU_PIN_DC | OLEDEMU_PIN_WR, .edges = edges, .count = 2 * count + 1};
    instance_apply(oled, &event, NULL);
    ck_assert_int_eq(oledemu_now(oled), edges[2 * count].time_ps);
    return oled->buffer.count;
}

START_TEST(decoded_bytes_wait_for_under_a_millisecond_and_within_a_page)
{
    ck_assert_uint_eq(waiting_after(bench("ssd1306-128x64", "bus 8080; " LIT), 10, 100 * PS_US), 9);
    ck_assert_uint_eq(waiting_after(bench("ssd1306-128x64", "bus 8080; " LIT), 11, 100 * PS_US), 0);
    ck_assert_uint_eq(waiting_after(bench("ssd1306-128x64", "bus 8080; " LIT), 128, PS_US), 127);
    ck_assert_uint_eq(waiting_after(bench("ssd1306-128x64", "bus 8080; " LIT), 129, PS_US), 0);
}

/* Each case is the number of rows, from the start of the frame, that may begin before the bytes are stored. */
START_TEST(a_run_may_wait_while_the_scan_reads_other_pages)
{
    static const struct {
        const char *lines;
        unsigned rows;
    } cases[] = {{"cmd B0", 1},
                 {"cmd B3", 24},
                 {"cmd 20 02 B1", 8},
                 {"cmd 50 B3", 8},
                 {"cmd A8 17 B3", 24},
                 {"cmd A8 0F B3", 16},
                 {"cmd 20 01 B3", 1},
                 {"cmd 26 00 00 00 07 00 FF 2F B3", 1},
                 {"cmd 2C 00 00 01 07 00 7F B3", 1}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = at_start_of_watched_frame(LIT);
        play(oled, "%s", cases[i].lines);
        state_t state = inspect_state(oled);
        ps_t quiet_ps = state.frame_start_ps + cases[i].rows * state.row_ps;
        ck_assert_msg(watch_quiet_until(oled, PS_LIMIT) == quiet_ps, "%s", cases[i].lines);
        ck_assert_int_eq(watch_quiet_until(oled, quiet_ps - 1), quiet_ps - 1);
    }
    oledemu_t *oled = bench("ssd1306-128x64", "cmd B3 AF");
    ck_assert_int_eq(watch_quiet_until(oled, PS_LIMIT), 100 * PS_MS);
}

SUITE(write_buffer, every_single_byte_but_the_first_waits, bytes_wait_only_until_the_next_row_while_the_scan_is_watched,
      decoded_bytes_wait_for_under_a_millisecond_and_within_a_page, a_run_may_wait_while_the_scan_reads_other_pages)
