/* A trace that is recorded reads as docs/trace-format.md has it. */
#include "emu/host/trace_writer.h"
#include "tests/bench.h"

#include <stdlib.h>

/* Gives what is written for these lines, split by "; ". Bytes that are closer than the pause share a line. */
static const char *rewritten(const char *settings, const char *lines, ps_t pause_ps)
{
    static trace_writer_t writer;
    static char text[2048];
    char line[512];
    FILE *file = fopen(scratch_path("written.oled"), "w+");
    oledemu_t *oled = bench("rex012864a", settings);
    oledemu_config_t config = *inspect_config(oled);
    config.filled = config.fill;
    trace_writer_begin(&writer, file, NULL, &config, pause_ps);
    inspect_tap(oled, trace_writer_event, &writer);
    play(oled, "%s", lines);
    ck_assert(trace_writer_end(&writer));
    rewind(file);
    for (*text = '\0'; fgets(line, sizeof line, file);)
        APPEND(text, "%s%.*s", *text ? "; " : "", (int)strcspn(line, "\n"), line);
    fclose(file);
    return text;
}

START_TEST(settings)
{
    static const char *const cases[] = {
        "",
        "bus spi4 8MHz; set fill 5A; set seed 7; set oscillator slow; set supply external; set assume-init",
        "bus i2c 400kHz; set address 3D; set oscillator fast; set rotate 180; set gaps unknown",
        "bus 8080 1234567Hz; set resolution 40ns; set overclock 20MHz; set rails vdd vcc",
        "panel ssd1306-128x64; set rails vbat",
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_str_eq(rewritten(cases[i], "", 0), cases[i] + (*cases[i] == 'p' ? strcspn(cases[i], ";") + 2 : 0));
}

START_TEST(statements_that_come_back_as_they_were)
{
    static const char *const cases[] = {
        "wait 999ps; wait 1ns; wait 1.05us; wait 999.999ms; wait 2000.000000000001s",
        "cmd AE 81 7F; data 00*100 01; at 1.5ms; cmd AF",
        "clock 1500kHz; clock off; read status; read data 1; read status 2",
        "pin res 0; pin touch-res 1; rail vdd on; rail vcc 12.050V; rail vdd off; touch 3 4; touch up",
        "pins scl=0 sda=1 cs=1 dc=0 res=1 touch-res=1 d=A5",
        "i2c 3C 00 AF; i2c 27; i2c-read 38 5",
        "i2c-start 3C; i2c-nack; i2c-send 40 01; i2c-lost 3; i2c-stop",
        "i2c-start 38 read; i2c-receive 2; wait 1us; i2c-receive 1; i2c-stop",
        "i2c-start 3C; i2c-send 00; at 1ms; i2c-send AF; i2c-stop",
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_str_eq(rewritten("", cases[i], 0), cases[i]);
}

START_TEST(bytes_that_follow_each_other_share_a_line)
{
    ck_assert_str_eq(rewritten("", "cmd AE; cmd AF; data 01; data 02; at 1ms; data 03; at 2ms", 0),
                     "cmd AE AF; data 01 02; at 1ms; data 03; at 2ms");
    ck_assert_str_eq(rewritten("bus i2c", "cmd AE; cmd AF", 0), "bus i2c; cmd AE; cmd AF");
    ck_assert_str_eq(rewritten("", "i2c-start 3C; i2c-send 00; at 1us; i2c-send AF; i2c-stop", PS_MS),
                     "i2c 3C 00 AF; at 1us");
}

SUITE(trace_writer, settings, statements_that_come_back_as_they_were, bytes_that_follow_each_other_share_a_line)
