#include "frontend/input/trace_line.h"
#include "tests/frontend/input/recording.h"
#include "tests/suite.h"

#include <stdio.h>
#include <string.h>

START_TEST(each_statement_gives_its_events)
{
    static const char *const cases[][2] = {
        {"cmd AE D5 80", "cmd AE D5 80; "},
        {"DATA 0x0f,0XF0 , 7 00*3 # 55", "data 0F F0 07 00 00 00; "},
        {"data 00*8192 01", "data x8192; +data 01; "},
        {"i2c 3C 00 AF", "start 3C; send 00 AF; stop; "},
        {"i2c 0x3d", "start 3D; stop; "},
        {"i2c-read 38 5", "start 38 read; receive x5; stop; "},
        {"i2c-start 3C\ni2c-send 40\ni2c-lost 9\ni2c-nack\ni2c-start 38 read\ni2c-receive 2\ni2c-stop",
         "start 3C; send 40; lost x9; nack; start 38 read; receive x2; stop; "},
        {"read status\nread status 3\nread data 2", "read 0 x1; read 0 x3; read 1 x2; "},
        {"wait 1.5ms\nwait 2 US\nwait 1,5ns\nwait 7ps", "wait 1500000000; wait 2000000; wait 1500; wait 7; "},
        {"wait 1s\nat 1s", "wait 1000000000000; @1000000000000 wait 0; "},
        {"rail vci on\nrail vpp 12.5V\nrail vbat off", "rail 1 2147483647; rail 4 12500; rail 2 0; "},
        {"cmd 81\nat 1ns\ncut-short", "cmd 81; @1000 wait 0; @1000 +wait 0; "},
        {"pin res 0\npin touch-res 1", "res 0; touch-res 1; "},
        {"pins sck=1 mosi=0 d=A5", "pins 4A5/CFF; "},
        {"at 1ns\ncmd 01\nagain 2 3 02", "@1000 wait 0; cmd 01; @2000 wait 0; cmd 02; @3000 wait 0; "},
        {"i2c 3C 00 AF\nwait 1ps\nagain 2 1 40 01\nagain 2 1",
         "start 3C; send 00 AF; stop; wait 1; start 3C; send 40 01; stop; wait 1; "},
        {"touch 64, 32\ntouch UP", "touch 64 32; up; "},
        {"bus spi4 1MHz\ncmd AE\nbus spi4 2MHz\nclock off", "cmd AE; clock 2000000; clock 0; "},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_str_eq(read_well(cases[i][0])->events, cases[i][1]);
}
END_TEST

START_TEST(the_whole_file_describes_the_module)
{
    const recording_t *recording =
        read_well("panel My panel.json\nbus 8080 1.5 MHz\nset fill A5\nset seed 7\nset address 3D\n"
                  "set oscillator fast\nset supply external\nset assume-init\nset rotate 180\nset gaps unknown\n"
                  "set resolution 40ns\nset rails vbat\ncmd AF\nrail vcc on\n");
    oledemu_config_t config = recording->config;
    ck_assert_str_eq(recording->panel, "My panel.json");
    ck_assert(config.bus == OLEDEMU_8080 && config.clock_hz == 1500000 && config.filled && config.fill == 0xA5);
    ck_assert(config.seed == 7 && config.address == 0x3D && config.oscillator == OLEDEMU_FAST && config.external_vcc);
    ck_assert(config.assume_init && config.rotated && config.unknown_gaps && config.resolution_ps == 40000);
    ck_assert_uint_eq(config.rails, OLEDEMU_VBAT | OLEDEMU_VCC);
}
END_TEST

START_TEST(i2c_lines_alone_imply_the_bus)
{
    ck_assert_int_eq(read_well("i2c 3C 00 AF\n")->config.bus, OLEDEMU_I2C);
    ck_assert_int_eq(read_well("cmd AF\ni2c-read 38 5\n")->config.bus, OLEDEMU_DIRECT);
}
END_TEST

START_TEST(a_mistake_is_found_before_any_event)
{
    static const char *const cases[][2] = {
        {"cmd 1G", "'1G'"},
        {"cmd 100", "'100'"},
        {"cmd", "one byte"},
        {"comd AE", "'comd'"},
        {"wait 10", "not a time"},
        {"wait -1ms", "not a time"},
        {"wait 1e9s", "limit"},
        {"at 1s", "back in time"},
        {"data 00*99999999999999999999", "at most"},
        {"i2c F0 00", "78"},
        {"bus spi3", "already I2C"},
        {"set fill 00", "before any traffic"},
        {"pin res 2", "0|1"},
        {"pin res 1 1", "too many words"},
        {"rail vee on", "vdd, vbat or vcc"},
        {"again 2 1", "has fewer before it"},
        {"again 1 1 00", "carry 0 bytes"},
        {"again 1 0", "a count"},
        {"pins vdd=1", "not a pin"},
        {"touch 1", "a y"},
        {"cmd \033[2J", "'?[2J'"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        char text[200];
        snprintf(text, sizeof text, "bus i2c\nat 2s\n%s\n", cases[i][0]);
        const recording_t *recording = record_text(text);
        ck_assert_msg(!recording->succeeded && !*recording->format, "%s", text);
        assert_contains(recording->error.text, "input:3: ");
        assert_contains(recording->error.text, cases[i][1]);
    }
}
END_TEST

START_TEST(a_small_file_cannot_ask_for_much)
{
    assert_refused("data 00*16777216\ndata 00*16777216\ndata 00*16777216\ndata 00*16777216\ndata 00*16777216\n",
                   ":5: the repeats add up");
    assert_refused("wait 1h\nagain 1 720\n", ":2: the waits add up");
    assert_refused("read data 16777216\nagain 1 65536\n", ":2: the repeats add up");
    assert_refused("wait 400h\nwait 400h\n", ":2: the waits add up");
}
END_TEST

START_TEST(a_log_that_is_cut_off_is_replayed)
{
    const recording_t *recording = read_well("cmd AE\ndata 0x01 0x");
    ck_assert_str_eq(recording->events, "cmd AE; data 01; ");
    assert_contains(recording->warnings, ":2: the trace is cut off");
    ck_assert_str_eq(read_well("cmd AE\nda")->events, "cmd AE; ");
    assert_refused("cmd AE\ncmd 1G", ":2: ");
}
END_TEST

static void count_event(void *count, const event_t *event)
{
    (void)event;
    ++*(int *)count;
}

START_TEST(a_bad_line_alone_has_no_effect)
{
    trace_t trace = {0};
    error_text_t error;
    int count = 0;
    ck_assert(!trace_parse_line(&trace, (char[]){"i2c 3C 00 XY"}, count_event, &count, &error));
    ck_assert(count == 0 && !trace.has_events);
    ck_assert(trace_parse_line(&trace, (char[]){"i2c 3C 00 AF\r\n"}, count_event, &count, &error));
    ck_assert_int_eq(count, 3);
}
END_TEST

SUITE(trace, each_statement_gives_its_events, the_whole_file_describes_the_module, i2c_lines_alone_imply_the_bus,
      a_mistake_is_found_before_any_event, a_small_file_cannot_ask_for_much, a_log_that_is_cut_off_is_replayed,
      a_bad_line_alone_has_no_effect)
