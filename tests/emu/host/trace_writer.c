/* A trace that is recorded reads as docs/trace-format.md has it. */
#include "emu/host/trace_writer.h"
#include "tests/bench.h"

#include <stdlib.h>

static trace_writer_t writer;

/* The lines of the file as it is now, split by "; ". */
static const char *written(void)
{
    static char text[8192];
    char line[512];
    FILE *file = fopen(scratch_path("written.oled"), "r");
    for (*text = '\0'; fgets(line, sizeof line, file);)
        if (*line != ' ')
            APPEND(text, "%s%.*s", *text ? "; " : "", (int)strcspn(line, "\n"), line);
    fclose(file);
    return text;
}

static void begin(oledemu_config_t config, ps_t pause_ps)
{
    memset(&writer, 1, sizeof writer);
    trace_writer_begin(&writer, fopen(scratch_path("written.oled"), "w"), NULL, &config, pause_ps);
}

static const char *end(void)
{
    ck_assert(trace_writer_end(&writer));
    fclose(writer.file);
    return written();
}

#define PUT(...) trace_writer_event(&writer, &(event_t){.kind = __VA_ARGS__})
#define ONE_BYTE(byte) .bytes = &(uint8_t){byte}, .count = 1

/* Gives what is written for these lines. Bytes that are closer than the pause share a line. */
static const char *rewritten(const char *settings, const char *lines, ps_t pause_ps)
{
    oledemu_t *oled = bench("rex012864a", settings);
    oledemu_config_t config = *inspect_config(oled);
    config.filled = config.fill;
    begin(config, pause_ps);
    inspect_tap(oled, trace_writer_event, &writer);
    play(oled, "%s", lines);
    return end();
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
        "pins cs=0; pins d=00; rail vcc 9.999V; rail vcc 10.000V; rail vdd 0.001V; touch 1 2",
        "wait 1ms; at 1.000000001ms; cmd AF; data 01*4 02 02",
        "i2c 3C 00 AF; i2c 27; i2c-read 38 5",
        "i2c-start 3C; i2c-nack; i2c-send 40 01; i2c-lost 3; i2c-stop",
        "i2c-start 38 read; i2c-receive 2; wait 1us; i2c-receive 1; i2c-stop",
        "i2c-start 3C; i2c-send 00; at 1ms; i2c-stop; i2c 3D",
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

START_TEST(events_that_bring_their_own_time)
{
    begin((oledemu_config_t){.clock_hz = 1000}, 10 * PS_US);
    PUT(EVENT_WRITE, .time_ps = 1 * PS_US, ONE_BYTE(1));
    PUT(EVENT_WRITE, .time_ps = 11 * PS_US, ONE_BYTE(2));
    PUT(EVENT_WRITE, .time_ps = 21 * PS_US, ONE_BYTE(3));
    PUT(EVENT_WRITE, .time_ps = 32 * PS_US, ONE_BYTE(4));
    PUT(EVENT_RESET, .time_ps = 40 * PS_US);
    PUT(EVENT_WRITE, .time_ps = 41 * PS_US, ONE_BYTE(5));
    PUT(EVENT_I2C_STOP);
    PUT(EVENT_WRITE, .time_ps = 42 * PS_US, ONE_BYTE(6));
    PUT(EVENT_I2C_START, .time_ps = 50 * PS_US, .value = 0x38, .read = true);
    PUT(EVENT_I2C_RECEIVE, ONE_BYTE(0x64));
    ck_assert_str_eq(end(), "clock 1kHz; at 1us; cmd 01 02 03; at 32us; cmd 04; at 40us; pin res 0; at 41us; cmd 05; "
                            "at 42us; cmd 06; at 50us; i2c-read 38 1  # answered 64");
}

START_TEST(a_line_has_32_words_and_a_repeat_has_four_bytes)
{
    char wanted[256] = "data 07*4 08 08 08";
    begin((oledemu_config_t){0}, 0);
    for (unsigned i = 0; i < 36; i++) {
        PUT(EVENT_WRITE, .value = 1, ONE_BYTE(i < 4 ? 7 : i < 7 ? 8 : i + 2));
        if (i >= 7)
            APPEND(wanted, "%s %02X", i == 35 ? "; data" : "", i + 2);
    }
    ck_assert_str_eq(end(), wanted);
}

static void put_timed_byte(unsigned number)
{
    PUT(EVENT_WAIT, .time_ps = 10 * PS_US * number);
    PUT(EVENT_WRITE, .value = 1, ONE_BYTE(number));
}

/* A trace is plain until it has 2048 characters, and five more for each byte that it carries. Gives the number of the
 * byte whose `at` passes that. */
static unsigned put_until_packed(ps_t pause_ps)
{
    unsigned number = 0;
    begin((oledemu_config_t){0}, pause_ps);
    for (size_t length = 0; length <= 2048 + 5 * number;) {
        put_timed_byte(++number);
        length += strlen("at us\ndata 00\n") + strlen(time_words(10 * PS_US * number).text) - strlen(" us");
    }
    return number;
}

START_TEST(repeated_statements_are_packed_only_in_an_exact_trace)
{
    for (ps_t pause_ps = 0; pause_ps < 2; pause_ps++) {
        unsigned last = put_until_packed(pause_ps);
        for (unsigned number = last + 1; number <= last + 3; number++)
            put_timed_byte(number);
        const char *again = strstr(end(), "again");
        ck_assert_pstr_eq(
            again,
            pause_ps ? NULL : words_of("again 2 7 %02X %02X %02X %02X", last, last + 1, last + 2, last + 3).text);
    }
}

START_TEST(the_file_is_whole_after_each_flush)
{
    begin((oledemu_config_t){0}, 0);
    put_timed_byte(1);
    PUT(EVENT_WAIT, .time_ps = 123456789);
    trace_writer_flush(&writer);
    ck_assert_str_eq(written(), "at 10us; data 01; at 123.456789us");
    PUT(EVENT_WAIT, .time_ps = PS_MS);
    trace_writer_flush(&writer);
    ck_assert_str_eq(written(), "at 10us; data 01; at 1ms");
    PUT(EVENT_WAIT, .time_ps = PS_S);
    ck_assert_str_eq(end(), "at 10us; data 01; at 1s");
}

START_TEST(time_is_written_only_where_it_has_moved_on)
{
    ck_assert_str_eq(rewritten("", "wait 2ms; at 2ms; cmd AF; at 2ms; cmd AE", 0), "wait 2ms; cmd AF AE");
    ck_assert_str_eq(rewritten("", "at 1ps; cmd AF", 0), "at 1ps; cmd AF");
    ck_assert_str_eq(rewritten("", "i2c-start 3C; i2c-send 00; at 1ms; i2c-start 3D; i2c-stop", 0),
                     "i2c-start 3C; i2c-send 00; at 1ms; i2c-stop; i2c 3D");
    ck_assert_str_eq(rewritten("", "cmd AF; at 1ms; i2c 3D; at 2ms; i2c 3C", 0),
                     "cmd AF; at 1ms; i2c 3D; at 2ms; i2c 3C");
}

START_TEST(events_that_do_nothing_are_not_written)
{
    begin((oledemu_config_t){0}, 0);
    PUT(EVENT_WRITE, ONE_BYTE(1));
    PUT(EVENT_WRITE, .value = 1);
    PUT(EVENT_WRITE, ONE_BYTE(2));
    PUT(EVENT_READ);
    PUT(EVENT_PINS);
    PUT(EVENT_I2C_START, .value = 0x3C);
    PUT(EVENT_I2C_STOP);
    PUT(EVENT_I2C_SEND, ONE_BYTE(3));
    ck_assert_str_eq(end(), "cmd 01 02; i2c 3C");
}

START_TEST(a_line_has_up_to_32768_bytes)
{
    static const uint8_t zeros[32768 + 5];
    begin((oledemu_config_t){0}, 0);
    PUT(EVENT_WRITE, .value = 1, .bytes = zeros, .count = sizeof zeros);
    PUT(EVENT_I2C_START, .value = 0x3C);
    PUT(EVENT_I2C_SEND, .bytes = zeros, .count = sizeof zeros);
    ck_assert_str_eq(end(), "data 00*32768; data 00*5; i2c-start 3C; i2c-send 00*32768; i2c-send 00*5; i2c-stop");
}

/* A trace with pauses is never written over, as if it went to a pipe. */
START_TEST(a_flush_writes_each_wait_once)
{
    begin((oledemu_config_t){.bus = OLEDEMU_SPI4}, PS_US);
    trace_writer_flush(&writer);
    ck_assert_str_eq(written(), "bus spi4");
    PUT(EVENT_WAIT, .time_ps = PS_MS);
    trace_writer_flush(&writer);
    PUT(EVENT_WRITE, ONE_BYTE(1));
    trace_writer_flush(&writer);
    ck_assert_str_eq(written(), "bus spi4; at 1ms; cmd 01");

    /* Firmware may look a million times for each byte that it sends, so a flush with nothing new does nothing. */
    fputs("# not flushed\n", writer.file);
    trace_writer_flush(&writer);
    ck_assert_str_eq(written(), "bus spi4; at 1ms; cmd 01");
    end();

    begin((oledemu_config_t){0}, 0);
    PUT(EVENT_WAIT, .time_ps = PS_MS);
    trace_writer_flush(&writer);
    PUT(EVENT_WRITE, ONE_BYTE(1));
    ck_assert_str_eq(end(), "at 1ms; cmd 01");
}

SUITE(trace_writer, time_is_written_only_where_it_has_moved_on, events_that_do_nothing_are_not_written,
      a_line_has_up_to_32768_bytes, a_flush_writes_each_wait_once, events_that_bring_their_own_time,
      a_line_has_32_words_and_a_repeat_has_four_bytes, repeated_statements_are_packed_only_in_an_exact_trace,
      the_file_is_whole_after_each_flush, settings, statements_that_come_back_as_they_were,
      bytes_that_follow_each_other_share_a_line)
