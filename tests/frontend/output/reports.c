/* The files that a run writes, read back by other tools. */
#include "tests/frontend/session/command.h"

#include <cJSON.h>
#include <png.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define LIT "panel ssd1306-128x64; cmd 8D 14 A1 C8 20 00; data 00*1024; cmd AF; "

static double number_at(const cJSON *object, const char *key)
{
    ck_assert_msg(cJSON_IsNumber(cJSON_GetObjectItem(object, key)), "%s", key);
    return cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
}

static const char *text_at(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
}

START_TEST(json_has_the_rates_the_registers_and_the_findings)
{
    outcome_t run = oledemu("panel ts012832-a04; bus spi4 10MHz; cmd 8D 14 A8 1F C8 20 00 22 00 03 81 53 AF; "
                            "at 10ms; data 00*512; at 30ms; data 00*512",
                            "run t.oled --json -");
    cJSON *report = cJSON_ParseWithOpts(run.out, NULL, true);
    ck_assert(report && run.status == 1);
    ck_assert(number_at(report, "format") == 1 && number_at(report, "frame_hz") == 122.97 &&
              number_at(report, "update_hz") == 50);
    ck_assert(number_at(cJSON_GetObjectItem(report, "registers"), "contrast") == 0x53);
    const cJSON *finding = cJSON_GetArrayItem(cJSON_GetObjectItem(report, "findings"), 0);
    ck_assert_str_eq(text_at(finding, "rule"), "timing.clock-high");
    ck_assert_str_eq(text_at(finding, "severity"), "error");
    ck_assert(number_at(finding, "measured_ns") == 50 && number_at(finding, "limit_ns") == 60 &&
              number_at(finding, "line") == 3);
    ck_assert_ptr_nonnull(text_at(cJSON_GetArrayItem(cJSON_GetObjectItem(report, "unchecked"), 0), "why"));
    cJSON_Delete(report);
}

START_TEST(a_file_s_name_stays_text)
{
    scratch_text("a\"<&\033[2J\xFF.oled", "panel ssd1306-128x64\ncmd AF\n");
    outcome_t run = oledemu("", "run a*2J*.oled --json r.json --junit r.xml");
    ck_assert_int_eq(run.status, 1);
    ck_assert_ptr_null(strchr(run.out, '\033'));
    char command[1024];
    snprintf(command, sizeof command,
             "cd '%s' && python3 -c \"import json, xml.etree.ElementTree as x;"
             "assert json.load(open('r.json', encoding='utf-8'))['input'][:5] == 'a\\\"<&\\x1b';"
             "s = x.parse('r.xml').find('testsuite'); f = s.findall('*/failure');"
             "assert s[0].get('classname')[:4] == 'a\\\"<&' and len(f) == int(s.get('failures')) == 1;"
             "assert len(s) == int(s.get('tests')) and '8D 14' in f[0].text\"",
             scratch_path(""));
    ck_assert_int_eq(system(command), 0);
}

/* The blue of the first pixels, from a picture at scale 1. */
static const uint8_t *blues_of(const char *name)
{
    static uint8_t rgb[3 * 128 * 64], blues[4];
    png_image png = {.version = PNG_IMAGE_VERSION};
    ck_assert_msg(png_image_begin_read_from_file(&png, scratch_path(name)), "%s", png.message);
    ck_assert(png.width == 128 && png.height == 64);
    png.format = PNG_FORMAT_RGB;
    ck_assert(png_image_finish_read(&png, NULL, rgb, 0, NULL));
    for (size_t i = 0; i < sizeof blues; i++)
        blues[i] = rgb[3 * i + 2];
    return blues;
}

/* A frame takes 9.340541 ms, and the first starts 100 ms after AF. */
START_TEST(frames_have_their_true_times_and_no_repeats)
{
    oledemu(LIT "data 01; wait 1s; cmd 26 00 00 01 07 00 FF 2F; wait 1500ms", "run t.oled --frames f --scale 1");
    oledemu(LIT "data 01; wait 1s; data 01; wait 1s", "run t.oled --frames f --scale 1");
    ck_assert_str_eq(read_scratch("f/frames.tsv", NULL), "file\tframe\tstart_ns\tduration_ns\n"
                                                         "frame-000001.png\t0\t100000000\t906032532\n"
                                                         "frame-000002.png\t97\t1006032532\t993967467\n");
    ck_assert(blues_of("f/frame-000001.png")[0] > 150 && blues_of("f/frame-000001.png")[1] == 0);
    ck_assert_uint_gt(blues_of("f/frame-000002.png")[1], 150);
    ck_assert_int_ne(access(scratch_path("f/frame-000003.png"), F_OK), 0);
}

/* Walks the blocks of a GIF89a, and adds up the delays of its graphic control extensions. */
static unsigned gif_centiseconds(const uint8_t *gif, unsigned *pictures)
{
    unsigned total = *pictures = 0;
    const uint8_t *at = gif + 13 + (gif[10] & 0x80 ? 6 << (gif[10] & 7) : 0);
    for (; *at != 0x3B; at++) {
        if (*at == 0x21 && at[1] == 0xF9)
            total += at[4] | at[5] << 8;
        *pictures += *at == 0x2C;
        at += *at == 0x21 ? 2 : 11 + (at[9] & 0x80 ? 6 << (at[9] & 7) : 0);
        while (*at)
            at += 1 + *at;
    }
    return total;
}

START_TEST(a_gif_keeps_time)
{
    unsigned pictures;
    oledemu(LIT "data 01; wait 1s; data 01; wait 1s", "run t.oled --gif a.gif --scale 1");
    ck_assert_uint_eq(gif_centiseconds((const uint8_t *)read_scratch("a.gif", NULL), &pictures), 200);
    ck_assert_uint_eq(pictures, 3);
    oledemu(LIT "data 01; cmd 26 00 00 07 07 00 FF 2F; wait 2s; cmd 2E; wait 1000s",
            "run t.oled --gif a.gif --scale 1");
    ck_assert_uint_eq(gif_centiseconds((const uint8_t *)read_scratch("a.gif", NULL), &pictures), 100200);
    ck_assert_uint_gt(pictures, 80);
}

/* Half of linear 0.8 is 170 in sRGB. */
START_TEST(an_average_shows_flipped_frames_as_gray)
{
    char trace[4096] = "panel ssd1306-128x64; set assume-init; set fill 00; wait 1ms; ";
    for (int frame = 0; frame < 30; frame++)
        snprintf(trace + strlen(trace), 64, "cmd 00; data 01 %02X; wait 11.416216ms; ", frame % 2);
    assert_contains(oledemu(trace, "run t.oled --png g.png --scale 1 --average 114ms").out, "│▀");
    ck_assert_mem_eq(blues_of("g.png"), ((uint8_t[]){231, 170, 0}), 3);
}

SUITE(reports, json_has_the_rates_the_registers_and_the_findings, a_file_s_name_stays_text,
      frames_have_their_true_times_and_no_repeats, a_gif_keeps_time, an_average_shows_flipped_frames_as_gray)
