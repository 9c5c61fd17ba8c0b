/* What a golden holds when the run is stopped while a frame is being sent. */
#include "frontend/session/frame_watch.h"
#include "tests/suite.h"

static frame_watch_t *watch;

static void send(oledemu_dc_t dc, const uint8_t *bytes, size_t count)
{
    frame_watch_apply(watch, &(event_t){.kind = EVENT_WRITE, .value = dc, .bytes = bytes, .count = count}, NULL);
}

static oledemu_t *start(void)
{
    oledemu_config_t config = {.panel = "ssd1306-128x64", .bus = OLEDEMU_SPI4, .clock_hz = 1000000, .filled = true};
    oledemu_t *oled = oledemu_new(&config);
    watch = frame_watch_start(oled, builtin_panel(config.panel), &config);
    send(OLEDEMU_COMMAND, (const uint8_t[]){0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0xAF}, 7);
    return oled;
}

static void wait_ms(int duration_ms, oledemu_t *oled)
{
    frame_watch_apply(watch, &(event_t){.kind = EVENT_WAIT, .time_ps = (ps_t)oledemu_now(oled) + duration_ms * PS_MS},
                      NULL);
}

/* Every byte of frame N is N. */
START_TEST(frames_back_to_back_in_pieces_of_any_size)
{
    static uint8_t stream[3 * 1024 + 300];
    for (size_t i = 0; i < sizeof stream; i++)
        stream[i] = (uint8_t)(1 + i / 1024);
    for (size_t piece = 1; piece < 5000; piece = 3 * piece + 1) {
        oledemu_t *oled = start();
        for (size_t at = 0; at < sizeof stream; at += piece)
            send(OLEDEMU_DATA, stream + at, at + piece < sizeof stream ? piece : sizeof stream - at);
        uint8_t ram[1024];
        frames_seen_t seen = frame_watch_look(watch);
        ck_assert(seen.before_frame && !seen.is_first_frame);
        oledemu_ram(seen.before_frame, ram, sizeof ram);
        ck_assert_mem_eq(ram, stream + 2 * 1024, sizeof ram);
        frame_watch_free(watch);
        oledemu_free(oled);
    }
}

START_TEST(a_pause_ends_a_frame)
{
    oledemu_t *oled = start();
    send(OLEDEMU_DATA, (const uint8_t[]){1}, 1);
    wait_ms(10, oled);
    frames_seen_t seen = frame_watch_look(watch);
    ck_assert(seen.before_frame && seen.is_first_frame);
    wait_ms(990, oled);
    ck_assert_ptr_null(frame_watch_look(watch).before_frame);

    send(OLEDEMU_DATA, (const uint8_t[]){1}, 1);
    oledemu_t *before = frame_watch_look(watch).before_frame;
    ck_assert(oledemu_pixel(before, 0, 0) == 1 && oledemu_pixel(before, 1, 0) == 0 && oledemu_pixel(oled, 1, 0) == 1);
    send(OLEDEMU_COMMAND, (const uint8_t[]){0xAE}, 1);
    wait_ms(500, oled);
    ck_assert_int_eq(frame_watch_look(watch).last_lit_ps / PS_MS, 1000);
    frame_watch_free(watch);
    oledemu_free(oled);
}

SUITE(frame_watch, frames_back_to_back_in_pieces_of_any_size, a_pause_ends_a_frame)
