#include "frontend/web/timeline.h"
#include "tests/suite.h"

#include <stdlib.h>

enum { FRAMES = 60 };

static options_t options;
static repair_t *repair;

static void parse(options_t *parsed, const char *path)
{
    error_text_t error;
    ck_assert(options_parse(3, (char *[]){"oledemu", "run", (char *)path, NULL}, parsed, &error));
}

static timeline_t *timeline_of(const char *path)
{
    error_text_t error;
    parse(&options, path);
    repair = repair_new(&options);
    ck_assert_msg(repair_read(repair, &error), "%s", error.text);
    return timeline_new(repair);
}

/* It is long enough for several checkpoints, and each frame has other bytes. */
static const char *animation(const char *bus)
{
    const char *path = scratch_path("animation.oled");
    FILE *file = fopen(path, "wb");
    fprintf(file, "panel ssd1306-128x64\nbus %s\ncmd 8D 14 20 00 A1 C8 AF\n", bus);
    for (unsigned frame = 0; frame < FRAMES; frame++) {
        fputs("wait 20ms\ndata", file);
        for (unsigned i = 0; i < 1024; i++)
            fprintf(file, " %02X", (frame * 7 + i) & 0xFF);
        fputc('\n', file);
    }
    fclose(file);
    return path;
}

/* A session that stops at the time is the reference. */
static void assert_same_as_at(timeline_t *timeline, const char *path, ps_t time_ps)
{
    options_t stopping;
    session_t session;
    error_text_t error;
    parse(&stopping, path);
    stopping.at_ps = time_ps;
    session_init(&session, &stopping);
    ck_assert(session_replay(&session, &error));
    timeline_go_to_time(timeline, time_ps);
    ck_assert_int_eq(timeline->place.time_ps, time_ps);
    ck_assert_uint_eq(timeline->place.byte_index, inspect_moment(session.oled).byte_index);
    ck_assert_mem_eq(inspect_ram(timeline->oled), inspect_ram(session.oled), 1024);
    session_close(&session);
}

START_TEST(any_time_is_reached_from_any_other)
{
    static const unsigned thousandths[] = {500, 501, 507, 100, 990, 3, 640, 639, 1000, 250};
    const char *buses[] = {"spi4 400kHz", "i2c 400kHz"};
    for (size_t bus = 0; bus < LENGTH(buses); bus++) {
        const char *path = animation(buses[bus]);
        timeline_t *timeline = timeline_of(path);
        ck_assert_uint_gt(timeline->checkpoint_count, 2);
        for (size_t i = 0; i < LENGTH(thousandths); i++)
            assert_same_as_at(timeline, path, timeline->end.time_ps / 1000 * thousandths[i]);
        timeline_free(timeline);
        repair_free(repair);
    }
}
END_TEST

START_TEST(an_input_with_no_time_is_stepped_by_its_rows)
{
    timeline_t *timeline = timeline_of(scratch_text("rows.oled", "panel ssd1306-128x64\ncmd 81 10 81 20\ncmd 81 30\n"));
    static const struct {
        size_t rows;
        int contrast;
    } steps[] = {{2, 0x20}, {1, 0x10}, {3, 0x30}, {3, 0x30}, {0, 0x7F}};
    ck_assert_uint_eq(timeline->rows.count, 3);
    for (size_t i = 0; i < LENGTH(steps); i++) {
        timeline_go_past_rows(timeline, steps[i].rows);
        ck_assert_int_eq(oledemu_register(timeline->oled, "contrast"), steps[i].contrast);
        ck_assert_uint_eq(rows_begun(&timeline->rows, timeline->place), steps[i].rows);
    }
    timeline_free(timeline);
    repair_free(repair);
}
END_TEST

START_TEST(a_reset_is_a_row_of_its_own)
{
    const char *trace =
        "panel ssd1306-128x64\ncmd 81 10\nwait 1ms\npin res 0\nwait 1ms\npin res 1\nwait 1ms\ncmd 81 20\n";
    timeline_t *timeline = timeline_of(scratch_text("reset.oled", trace));
    ck_assert_uint_eq(timeline->rows.count, 4);
    for (size_t rows = 4; rows > 0; rows--) {
        timeline_go_past_rows(timeline, rows);
        ck_assert_int_eq(inspect_state(timeline->oled).in_reset, rows == 2);
        ck_assert_int_eq(oledemu_register(timeline->oled, "contrast"), rows == 4 ? 0x20 : rows == 1 ? 0x10 : 0x7F);
    }
    timeline_free(timeline);
    repair_free(repair);
}
END_TEST

SUITE(web_timeline, any_time_is_reached_from_any_other, an_input_with_no_time_is_stepped_by_its_rows,
      a_reset_is_a_row_of_its_own)
