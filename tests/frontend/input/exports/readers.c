/* The files are written as their tools' documentation and source lay them out. */
#include <stdio.h>
#include <string.h>

#include "tests/frontend/input/recording.h"
#include "tests/suite.h"

#define I2C_HEADER "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n"
#define SPI_HEADER "Time [s],Packet ID,MOSI,MISO\n"
#define TABLE_HEADER "name,type,start_time,duration,\"ack\",\"address\",\"read\",\"data\"\n"
#define LIST_HEADER "Time [s], Analyzer Name, Decoded Protocol Result\n"

static const recording_t *recording;

/* The events of a file, without their times. */
static const char *traffic_of(const char *text)
{
    static char traffic[sizeof recording->events];
    recording = read_well(text);
    char *end = traffic;
    for (const char *at = recording->events; *at; at++) {
        if (*at == '@')
            at = strchr(at, ' ');
        else
            *end++ = *at;
    }
    *end = '\0';
    return traffic;
}

START_TEST(logic_1_numbers_its_transfers)
{
    ck_assert_str_eq(traffic_of(I2C_HEADER
                                "-0.5,0,0x78,0x00,Write,ACK\n0.5,0,0x78,0xAF,Write,ACK\n0.6,1,0x78,0x40,Write,NAK\n"
                                "0.7,,0x7A,,Write,NAK\n0.8,2,0x71,0x01,Read,NAK\n"),
                     "start 3C; send 00; send AF; stop; start 3C; send 40; nack; stop; start 3D; nack; stop; "
                     "start 38 read; receive 01; stop; ");
    assert_contains(recording->events, "start 3C; send 00; @1000000000000 send AF");
    ck_assert_str_eq(recording->warnings, "");
}
END_TEST

/* At 100 kHz and then at 400 kHz. The long gap before 81 is a pause, since 81 is no control byte. */
START_TEST(logic_2_transfers_are_found_from_gaps)
{
    ck_assert_str_eq(
        traffic_of(I2C_HEADER "0.001000,0,60,0,Write,ACK\n0.001090,0,60,64,Write,ACK\n0.001400,0,60,129,Write,ACK\n"
                              "0.001490,0,60,0,Write,ACK\n0.001700,0,60,64,Write,ACK\n0.001723,0,60,0,Write,ACK\n"
                              "0.001773,0,60,0,Write,ACK\n0.001823,0,60,128,Write,ACK\n0.001846,0,60,175,Write,ACK\n"),
        "start 3C; send 00; send 40; send 81; send 00; stop; start 3C; send 40; send 00; stop; "
        "start 3C; send 00; stop; start 3C; send 80; send AF; stop; ");
    assert_contains(recording->warnings, "data table");
}
END_TEST

START_TEST(a_damaged_i2c_export_is_refused)
{
    assert_refused(I2C_HEADER "1.0,0,<,4,Write,ACK\n", ":2: '<' is not a number");
    assert_refused(I2C_HEADER "1.0,0,0x3C,4,Write,ACK\n", "hexadecimal");
    assert_refused(I2C_HEADER "1.0,0,0x3C,0x00,Write,ACK\n1.0,0,0x3C,0xAF,Write,ACK\n",
                   ":3: two bytes have the same time");
    assert_refused(I2C_HEADER "2.0,1,0x3C,0x00,Write,ACK\n1.0,1,0x3C,0xAF,Write,ACK\n", ":3: the time goes back");
    assert_refused(I2C_HEADER "1.0,0,0x3C,,Write,ACK\n", "has no data");
    assert_refused(I2C_HEADER, "no I2C address");
    assert_refused("Time[s],Packet ID,Address,Read/Write,Data\n0.1,3,0x78,Write,0x00 0xAF\n", "raw channels");
}
END_TEST

START_TEST(spi_needs_dc_or_a_ninth_bit)
{
    ck_assert_str_eq(traffic_of("2.5e-06,0,0xB0,0x00\n1.05e-05,0,0x10,0x00\n2e-05,,0x7E,0xFF\n"),
                     "cmd B0; +cmd 10; data 7E; ");
    assert_contains(recording->events, "@2500000 cmd B0");
    ck_assert_str_eq(traffic_of(SPI_HEADER "0.1,0,0x0AF,\n0.2,0,0x155,\n"), "cmd AF; data 55; ");
    ck_assert_int_eq(recording->config.bus, OLEDEMU_SPI3);
    ck_assert_str_eq(traffic_of("MISO,MOSI,Packet ID,Time [s]\n0x00,0xAF,0,0.1\n"), "cmd AF; ");
    assert_refused(SPI_HEADER "0.1,0,0xAF,\n", "set the analyzer's MISO to the D/C# pin");
    assert_refused(SPI_HEADER "0.1,0,0xAF,0xFF\n", "no D/C#");
    assert_refused(SPI_HEADER "0.1,0,0xAF,0x00\n0.2,0,0xAF,0x42\n", "no D/C#");
    assert_refused(SPI_HEADER "0.1,0,0xAEAF,0x0000\n", ":2: this word has more than 9 bits");
}
END_TEST

#define TABLE_ROWS                                                                                                     \
    "\"EEPROM\",\"address\",0.1,1e-5,true,0x50,false,\n\"OLED\",\"start\",0.2,4e-08,,,,\n"                             \
    "\"OLED\",\"address\",0.3,2e-05,true,0x3C,false,\n\"Serial\",\"data\",0.35,2e-05,,,,A\n"                           \
    "\"OLED\",\"data\",0.4,2e-05,true,,,0x40\n\"OLED\",\"start\",0.5,4e-08,,,,\n"                                      \
    "\"OLED\",\"address\",0.6,2e-05,true,0x38,true,\n\"OLED\",\"data\",0.7,2e-05,false,,,0x01\n\"OLED\",\"stop\",0.8," \
    "4e-08,,,,\n"

START_TEST(the_data_table_keeps_the_displays_analyzer)
{
    ck_assert_str_eq(traffic_of(TABLE_HEADER TABLE_ROWS), "start 3C; send 40; start 38 read; receive 01; stop; ");
    assert_contains(recording->warnings, "'EEPROM' is left out");
    assert_refused(TABLE_HEADER TABLE_ROWS "OLED,dat,0.9,0,true,,,0x40\n", ":11: 'dat' is not a type");
    ck_assert_str_eq(
        traffic_of(
            "name\ttype\tstart_time\tduration\tmiso\tmosi\nSPI\tenable\t0.1\t0\nSPI\tresult\t0.2\t0\t0x00\t0xAF\n"
            "SPI\tresult\t0.3\t0\t0xFF\t0x01\n"),
        "cmd AF; data 01; ");
}
END_TEST

#define LIST_ROWS                                                                                                  \
    "0.5,I2C,Setup Write to [0x78] + ACK\n0.6,I2C,0x00 + ACK\n0.7,I2C,0xAF + NAK\n0.8,I2C,Setup Read to [0x71] + " \
    "ACK\n0.9,I2C,0x01 + NAK\n"

START_TEST(the_protocol_list)
{
    ck_assert_str_eq(traffic_of(LIST_HEADER LIST_ROWS),
                     "start 3C; send 00; send AF; nack; stop; start 38 read; receive 01; stop; ");
    ck_assert_str_eq(traffic_of(LIST_HEADER "0.7,SPI,MOSI: 175;  MISO: 0\n0.8,SPI,MOSI: 1;  MISO: 255\n"),
                     "cmd AF; data 01; ");
}
END_TEST

#define ANNOTATIONS                                                                                               \
    "1-1 i2c-1: Start\n2-3 i2c-1: 0\n2-3 i2c-1: Write\n1-3 i2c-1: Address write: 78\n3-4 i2c-1: ACK\n"            \
    "4-5 i2c-1: Data write: 8D\n6-6 i2c-1: Start repeat\n7-8 i2c-1: Address read: 71\n8-9 i2c-1: Data read: 01\n" \
    "9-9 i2c-1: NACK\n9-9 i2c-1: Stop\n"

START_TEST(i2c_annotations)
{
    ck_assert_str_eq(traffic_of(ANNOTATIONS), "start 3C; send 8D; start 38 read; receive 01; stop; ");
    ck_assert_str_eq(traffic_of("0-1 I²C: Address/Data: Data write: 55\n1-2 I²C: Address/Data: Address write: 3C\n"
                                "2-3 I²C: Address/Data: Data write: 8D\n4-5 I²C: Address/Data: Address write: 3D\n"),
                     "start 3C; send 8D; stop; start 3D; stop; ");
    assert_contains(recording->warnings, ":1: these bytes have no I2C address");
    assert_refused("i2c-1: Data write: 8D\n", "no I2C address");
    ck_assert_str_eq(
        traffic_of("Id,Time[ns],1:I²C: Address/Data\n1,10400.00,Address write: 78\n2,20000.50,Data write: AF\n"),
        "start 3C; send AF; stop; ");
    assert_contains(recording->events, "@20000500 send AF");
}
END_TEST

START_TEST(filtered_spi_annotations)
{
    ck_assert_str_eq(traffic_of("spi-1: 00\nspi-1: AF\nspi-1: FF\nspi-1: 00\n"), "cmd AF; data 00; ");
    ck_assert_str_eq(traffic_of("spi-1: AF\nspi-1: 100\n"), "cmd AF; data 00; ");
    assert_refused("spi-1: AE\nspi-1: AF\n", "no D/C#");
}
END_TEST

#define FTRACE                                                                                                         \
    "# tracer: nop\n my app-8 [001] ..... 73.100200: i2c_write: i2c-1 #0 a=03c f=0000 l=2 [00-af]\n"                   \
    " pmic-9 [000] 73.100300: i2c_write: i2c-0 #0 a=020 f=0000 l=1 [07]\n"                                             \
    " my app-8 [001] ..... 73.100600: i2c_result: i2c-1 n=1 ret=1\n"                                                   \
    " t-7 [000] 73.200000: i2c_write: i2c-1 #0 a=038 f=0000 l=1 [02]\n t-7 [000] 73.200001: i2c_read: i2c-1 #1 a=038 " \
    "f=0001 l=1\n"                                                                                                     \
    " t-7 [000] 73.200400: i2c_reply: i2c-1 #1 a=038 f=0001 l=1 [01]\n t-7 [000] 73.200401: i2c_result: i2c-1 n=2 "    \
    "ret=2\n"                                                                                                          \
    " t-7 [000] 73.300000: i2c_write: i2c-1 #0 a=03d f=0000 l=1 [00]\n t-7 [000] 73.300100: i2c_result: i2c-1 n=1 "    \
    "ret=-121\n"

START_TEST(ftrace)
{
    ck_assert_str_eq(traffic_of(FTRACE),
                     "start 3C; send 00; send AF; stop; start 38; send 02; start 38 read; receive 01; stop; "
                     "start 3D; nack; stop; ");
    assert_contains(recording->events, "@99800000000 start 38");

    char text[512], *end = stpcpy(text, "a-1 [0] 1.0: i2c_write: i2c-1 #0 a=03c f=0000 l=129 [40");
    for (int i = 1; i < 64; i++)
        end = stpcpy(end, "-55");
    stpcpy(end, "]\n");
    assert_contains(traffic_of(text), "send 55; lost x65; stop; ");
    assert_contains(recording->warnings, "only the first 64 bytes of a write, and this one has 129");
    assert_refused("a-1 [0] 1.0: i2c_write: i2c-1 #0 a=03c f=0000 l=3 [00-af]\n", ":1: the line should have a message");
}
END_TEST

/* Wherever its last line is cut, a file gives no byte that the whole does not. */
START_TEST(a_file_that_is_cut_off_is_replayed)
{
    static const char *const files[] = {
        I2C_HEADER "0.1,1,0x78,0x00,Write,ACK\n0.2,1,0x78,0xAF,Write,ACK\n",
        SPI_HEADER "0.1,0,174,0\n0.2,0,1,255\n0.3,0,175,255\n",
        SPI_HEADER "0.1,0,0x101,\n0.2,0,0x1AF,\n",
        TABLE_HEADER "I2C,address,0.3,0,true,0x3C,false,\nI2C,data,0.4,0,true,,,0xAF\n",
        LIST_HEADER "0.5,I2C,Setup Write to [0x78] + ACK\n0.6,I2C,0xAF + ACK\n",
        "i2c-1: Address write: 3C\ni2c-1: Data write: AF\n",
        "a [0] 1.0: i2c_write: i2c-1 #0 a=03c f=0000 l=1 [00]\na [0] 2.0: i2c_write: i2c-1 #0 a=03c f=0000 l=1 [af]\n",
    };
    for (size_t i = 0; i < LENGTH(files); i++) {
        char text[512], whole[512], shorter[512];
        stpcpy(text, files[i]);
        stpcpy(whole, traffic_of(text));
        size_t length = strlen(text) - 1, line_start = (size_t)((char *)memrchr(text, '\n', length) + 1 - text);
        text[line_start] = '\0';
        stpcpy(shorter, traffic_of(text));
        for (size_t end = line_start + 1; end <= length; end++) {
            snprintf(text, sizeof text, "%.*s", (int)end, files[i]);
            const char *traffic = traffic_of(text);
            bool is_cut = !strcmp(traffic, shorter) && strstr(recording->warnings, "cut off");
            ck_assert_msg(!strcmp(traffic, whole) || (is_cut && end < length), "'%s' gives '%s'", text, traffic);
        }
    }
}
END_TEST

SUITE(exports, logic_1_numbers_its_transfers, logic_2_transfers_are_found_from_gaps, a_damaged_i2c_export_is_refused,
      spi_needs_dc_or_a_ninth_bit, the_data_table_keeps_the_displays_analyzer, the_protocol_list, i2c_annotations,
      filtered_spi_annotations, ftrace, a_file_that_is_cut_off_is_replayed)
