/* A trace and its VCD give the same picture and the same findings about time. */
#include <string.h>

#include "emu/inspect.h"
#include "frontend/input/input.h"
#include "frontend/output/vcd_writer.h"
#include "tests/suite.h"

typedef struct {
    oledemu_t *oled;
    FILE *file;
    vcd_writer_t *writer;
    uint8_t pixels[128 * 128];
    char rules[1024];
} replay_t;

static bool begin(void *context, const input_info_t *info)
{
    replay_t *replay = context;
    replay->oled = oledemu_new(&info->config);
    replay->writer = replay->file ? vcd_writer_new(replay->file, &info->config) : NULL;
    ck_assert_ptr_nonnull(replay->oled);
    return true;
}

static bool take(void *context, const event_t *event)
{
    replay_t *replay = context;
    ck_assert_int_ge(instance_apply(replay->oled, event, NULL), OLEDEMU_OK);
    vcd_writer_event(replay->writer, event);
    return true;
}

static void replay_file(replay_t *replay, const char *path)
{
    error_text_t error;
    input_sink_t sink = {replay, begin, .event = take};
    ck_assert_msg(input_read(path, &(input_options_t){.resolution_ps = -1}, &sink, &error), "%s", error.text);
    ck_assert_msg(!replay->writer || vcd_writer_finish(replay->writer, &error), "%s", error.text);
    ck_assert_int_eq(oledemu_pixels(replay->oled, replay->pixels, sizeof replay->pixels), OLEDEMU_OK);
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(replay->oled, i)); i++)
        if (!strncmp(finding->rule, "timing.", 7) || finding->severity == OLEDEMU_ERROR)
            stpcpy(replay->rules + strlen(replay->rules), finding->rule);
    oledemu_free(replay->oled);
}

static void assert_round_trip(const char *head, const char *rules)
{
    char trace[1024];
    snprintf(trace, sizeof trace, "%s\ncmd A1 C8 B1 04 10\ndata 01 80 FF 55*40\ncmd AF\n", head);
    replay_t direct = {.file = fopen(scratch_path("trip.vcd"), "w")}, again = {0};
    replay_file(&direct, scratch_text("trip.oled", trace));
    fclose(direct.file);
    replay_file(&again, scratch_path("trip.vcd"));
    ck_assert_ptr_nonnull(memchr(direct.pixels, 1, sizeof direct.pixels));
    ck_assert_msg(!memcmp(direct.pixels, again.pixels, sizeof direct.pixels), "the picture of '%s' differs", head);
    ck_assert_msg(!strcmp(direct.rules, rules), "'%s' gives '%s'", head, direct.rules);
    ck_assert_msg(!strcmp(again.rules, rules), "the VCD of '%s' gives '%s'", head, again.rules);
}

START_TEST(each_bus_at_its_limit_and_with_no_clock)
{
    assert_round_trip("panel rex012864a", "");
    assert_round_trip("panel rex012864a\nbus i2c 400kHz\ni2c 38 02\ni2c-read 38 5", "");
    assert_round_trip("panel rex012864a\nbus spi4 10MHz\ni2c-read 38 1", "");
    assert_round_trip("panel ssd1309-128x64\nbus spi3", "");
    assert_round_trip("panel rex012864a\nbus 8080 3333kHz\nread status\nread data 2", "");
    assert_round_trip("panel rex012864a\nbus 6800 3333kHz\nread data 2", "");
    assert_round_trip("panel tod9m0041\nbus spi4 4MHz", "");
}
END_TEST

START_TEST(a_clock_that_is_too_fast_stays_so)
{
    assert_round_trip("panel ts012832-a04\nbus spi4 10MHz\ncmd 8D 14", "timing.clock-high");
}
END_TEST

START_TEST(an_untimed_power_up_earns_no_error)
{
    assert_round_trip("panel tod9m0041\nrail vdd on\npin res 0\npin res 1\ncmd AD 8A\nrail vcc on", "");
}
END_TEST

SUITE(vcd_round_trip, each_bus_at_its_limit_and_with_no_clock, a_clock_that_is_too_fast_stays_so,
      an_untimed_power_up_earns_no_error)
