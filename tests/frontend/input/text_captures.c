/* VCD and the tables of levels. */
#include "tests/frontend/input/wave.h"
#include "tests/suite.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define I2C_HEADER "$var wire 1 ! scl $end $var wire 1 \" sda $end $enddefinitions $end\n"
#define NS_HEADER "$timescale 1ns $end " I2C_HEADER

/* As "time:levels", with the time in nanoseconds and the levels in hex. */
static const char *edges_of(const char *text)
{
    static char listed[4096];
    const recording_t *recording = read_well(text);
    int length = 0;
    for (const edge_t *edge = recording->edges; edge < recording->edges + recording->edge_count; edge++)
        length += sprintf(listed + length, "%.12g:%X ", (double)edge->time_ps / 1000, edge->levels);
    sprintf(listed + length, "end %.12g", (double)recording->end_ps / 1000);
    return listed;
}

START_TEST(each_writer_of_vcd_gives_the_same_edges)
{
    static const char *const files[] = {
        NS_HEADER "#0 1! 1\" #100 0\" #200 0! #300 1! #400\n",
        "META samplerate: 10000000\n$timescale 100 ns $end " I2C_HEADER "#0 1! 1\"\n#1 0\"\n#2 0!\n#3 1!\n#4",
        "$timescale\n 1 fs\n$end " I2C_HEADER
        "#0 H! z\" #100000000 L\" #200000000 0! #250000000 U! #300000000 H! #400000000",
        NS_HEADER "$dumpvars x! x\" $end #100 0\" $comment #1 1\" $end #200 b0 ! #300 b1 ! #400 $dumpall 1! 0\" $end",
        NS_HEADER "#0 1! #100 0\" #150 1\" #150 0\" #200 0! #300 1! #300 1! #400",
        "$timescale 1ns $end $var real 64 r v $end $var wire 1 long_identifier SCL $end $var wire 1 #b SDA $end\n"
        "$enddefinitions $end #0 1long_identifier 1#b r3.3 r #100 0#b #200 0long_identifier #300 1long_identifier #400",
    };
    for (size_t i = 0; i < LENGTH(files); i++)
        ck_assert_str_eq(edges_of(files[i]), "0:300 100:100 200:0 300:100 end 400");
}
END_TEST

START_TEST(a_short_vector_extends_to_the_left)
{
    ck_assert_str_eq(edges_of("$timescale 1ns $end $var wire 8 # db[7:0] $end $var wire 1 0 wr $end\n"
                              "$var wire 1 b dc $end $enddefinitions $end #0 b101 # 10 0b #1 00 bz0 # #2 10 bx1 #"),
                     "0:8005 1:FE 2:80FF end 2");
}
END_TEST

START_TEST(a_design_is_searched_for_its_pins)
{
    static char text[1 << 16];
    int length = sprintf(text, "$timescale 1ns $end $comment panel my-panel $end $comment bus spi3 $end\n"
                               "$scope module bench $end $var reg 1 c clk $end $var reg 1 r rst $end\n");
    for (int i = 0; i < 500; i++)
        length += sprintf(text + length, "$var wire 1 n%d net%d $end\n", i, i);
    sprintf(text + length, "$var wire 1 k w1 $end $scope module top $end $var wire 1 k oled_sclk $end\n"
                           "$var wire 1 m oled_sdin $end $upscope $end $upscope $end $enddefinitions $end\n"
                           "#0 0c 1r 0k 0m #1 1c 0r 1n499 #2 0c 1k #3 1c 0k 1m #4 0c\n");
    ck_assert_str_eq(edges_of(text), "0:0 2:400 3:800 end 4");
    const recording_t *recording = record_text(text);
    ck_assert(recording->config.bus == OLEDEMU_SPI3 && strcmp(recording->panel, "my-panel") == 0);
    record_file(scratch_text("design", text), &(input_options_t){.pins = "cs=bench.net499"});
    ck_assert_uint_eq(recording->mask, SCK | MOSI | CS);
}
END_TEST

START_TEST(a_vcd_tells_what_it_knows_of_time)
{
    const recording_t *recording = record_text("$comment Acquisition with 2/8 channels at 24 MHz $end\n"
                                               "$timescale 100 ps $end " I2C_HEADER "#0 1! 1\" #417 0! #833 1!");
    ck_assert_uint_eq(recording->config.resolution_ps, 41667);
    record_text("$timescale 1s $end " I2C_HEADER "#0 1! 1\" #1 0! #9000000 1!");
    ck_assert(recording->succeeded && recording->config.unknown_gaps);
    assert_contains(recording->warnings, "no timescale");
}
END_TEST

START_TEST(a_broken_vcd_names_the_line)
{
    assert_refused(NS_HEADER "#0 1! 1\"\n#9 0!\n#8 1!\n", ":4: '#8' goes back in time");
    assert_refused(NS_HEADER "#0 1!\n\n1?\n", ":4: '?' is not a declared");
    assert_refused(NS_HEADER "#0 1! #1 b12 !\n", ":2: 'b12' is not a binary");
    assert_refused(NS_HEADER "#0 1! #99999999999999999999999\n", "limit");
    assert_refused("$date\n$end\n$timescale 3 parsecs $end", ":3: not a timescale");
    assert_refused("$var wire 1 ! scl $end $var wi", "truncated");
}
END_TEST

START_TEST(a_capture_that_is_cut_off_is_replayed)
{
    static const char *const files[] = {NS_HEADER "#0 1! 1\" #100 0! #200 1! #3",
                                        NS_HEADER "#0 1! 1\" #100 0! #200 1! b0\n",
                                        "Time [s],scl,sda\n0,1,1\n1e-7,0,1\n2e-7,1,1\n3e-7,0"};
    for (size_t i = 0; i < LENGTH(files); i++) {
        ck_assert_str_eq(edges_of(files[i]), "0:300 100:200 200:300 end 200");
        assert_contains(record_text(files[i])->warnings, "cut off");
    }
}
END_TEST

START_TEST(each_writer_of_tables_gives_the_same_edges)
{
    static const char *const files[] = {
        "Time[s], SCL, SDA\n0.000000000000000, 1, 1\n0.000000250000000, 0, 1\n0.000000750000000, 1, 0\n",
        "Time [s],SDA,SCL\n-0.000000250,1,1\n0.000000000,X,0\n0.000000500,0,1\n",
        "My board\r\n\r\n;\"TIME [S]\";scl;sda;;\r\n;0;1;1;;\r\n;;;\r\n;2,5E-07;0;1\r\n;\"7,5e-7\";1;0\r\n",
        "; CSV, generated by DSView\n; Sample rate: 4 MHz\nTime(s), SCL, SDA\n0,1,1\n2.5e-07,0,1\n7.5e-07,1,0\n",
        "; by libsigrok 0.5.2\n; Channels (2/8): SCL, SDA\n; Samplerate: 4 MHz\nlogic,logic\n1,1\n0,1\n0,1\n1,0\n",
        "; CSV generated by libsigrok 0.5.2\n; Samplerate: 4 MHz\nTime,SCL,SDA\n250,1,1\n500,0,1\n1000,1,0\n",
        "```\nSDA,Note,Time [us],SCL\n,,us,\n1,idle,0,1\n1,,0.25,0\n0,,0.75,1\n```\n",
        "Time [ns]\tSCL\tVolts\tSDA\n0\t1\t3.25\t1\n250\t0\t3.2\t1\n750\t1\t3\t0\n",
    };
    for (size_t i = 0; i < LENGTH(files); i++)
        ck_assert_str_eq(edges_of(files[i]), "0:300 250:200 750:100 end 750");
}
END_TEST

START_TEST(a_broken_table_names_the_line)
{
    assert_refused("Time [s],scl,sda\n0,1,1\n0.1,0,1\n0.1,1,1\n", ":4: two changes have the same time");
    assert_refused("Time [s],scl,sda\n0.2,1,1\n0.1,0,1\n", ":3: time goes backwards");
    assert_refused("Time [s],scl,sda\n0,1,1\n0.1,0,2\n", ":3: sda needs a level");
    assert_refused("Time [s],scl,sda\n0,1,1\nnoon,0,1\n", ":3: 'noon' is not a time");
    assert_refused("Time [s],scl,sda\n#N/A,1,1\n0.1,0,1\n", ":2: '#N/A' is not a time");
    assert_refused("Time [s],scl,sda\n", "empty");
    assert_refused("Time [s],scl,sda\n0,1,1\n1e9,0,1\n", "limit");
}
END_TEST

SUITE(text_captures, each_writer_of_vcd_gives_the_same_edges, a_short_vector_extends_to_the_left,
      a_design_is_searched_for_its_pins, a_vcd_tells_what_it_knows_of_time, a_broken_vcd_names_the_line,
      a_capture_that_is_cut_off_is_replayed, each_writer_of_tables_gives_the_same_edges, a_broken_table_names_the_line)
