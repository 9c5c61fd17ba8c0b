/* sigrok-cli's decoders judge the waveforms. */
#include <stdlib.h>
#include <string.h>

#include "frontend/output/vcd_writer.h"
#include "tests/frontend/input/recording.h"
#include "tests/suite.h"

#define PAYLOAD(...) .bytes = (const uint8_t[]){__VA_ARGS__}, .count = sizeof((const uint8_t[]){__VA_ARGS__})

static char text[1 << 16];

static const char *slurp(FILE *file)
{
    ck_assert_ptr_nonnull(file);
    text[fread(text, 1, sizeof text - 1, file)] = 0;
    return text;
}

static const char *written(oledemu_config_t config, const event_t *events, size_t count)
{
    FILE *file = fopen(scratch_path("out.vcd"), "w+");
    vcd_writer_t *writer = vcd_writer_new(file, &config);
    for (size_t i = 0; i < count; i++)
        vcd_writer_event(writer, &events[i]);
    error_text_t error;
    ck_assert_msg(vcd_writer_finish(writer, &error), "%s", error.text);
    ck_assert_int_eq(fseek(file, 0, SEEK_SET), 0);
    slurp(file);
    fclose(file);
    return text;
}

/* The annotations of the last file written, each followed by a comma. */
static const char *decoded(const char *decoder, const char *rows)
{
    char command[2048];
    snprintf(command, sizeof command, "sigrok-cli -I vcd -i '%s' -P %s -A %s | cut -d' ' -f2- | tr '\\n' ,",
             scratch_path("out.vcd"), decoder, rows);
    FILE *pipe = popen(command, "r");
    slurp(pipe);
    pclose(pipe);
    ck_assert_msg(*text, "sigrok-cli is missing, or decoded nothing");
    return text;
}

static const event_t command_and_data[] = {
    {EVENT_WRITE, .value = 0, PAYLOAD(0xAE, 0x81)},
    {EVENT_WRITE, .value = 0, PAYLOAD(0x7F), .continued = true},
    {EVENT_WRITE, .value = 1, PAYLOAD(0x55, 0x01)},
};

#define I2C_ROWS "i2c=start:repeat-start:stop:nack:address-read:address-write:data-read:data-write"

START_TEST(writes_on_i2c_get_control_bytes)
{
    written((oledemu_config_t){.bus = OLEDEMU_I2C, .address = 0x3D}, command_and_data, LENGTH(command_and_data));
    ck_assert_str_eq(decoded("i2c:scl=SCL:sda=SDA", I2C_ROWS),
                     "Start,Write,Address write: 3D,Data write: 00,Data write: AE,Data write: 81,Data write: 7F,Stop,"
                     "Start,Write,Address write: 3D,Data write: 40,Data write: 55,Data write: 01,Stop,");
}
END_TEST

START_TEST(i2c_keeps_reads_and_refusals)
{
    const event_t events[] = {
        {EVENT_I2C_START, .value = 0x3D},
        {.kind = EVENT_I2C_NACK},
        {.kind = EVENT_I2C_STOP},
        {EVENT_I2C_START, .value = 0x38},
        {EVENT_I2C_SEND, PAYLOAD(0x02)},
        {EVENT_I2C_START, .value = 0x38, .read = true},
        {EVENT_I2C_RECEIVE, PAYLOAD(0x01, 0x80)},
        {.kind = EVENT_I2C_STOP},
    };
    written((oledemu_config_t){0}, events, LENGTH(events));
    ck_assert_str_eq(decoded("i2c:scl=SCL:sda=SDA", I2C_ROWS),
                     "Start,Write,Address write: 3D,NACK,Stop,Start,Write,Address write: 38,Data write: 02,"
                     "Start repeat,Read,Address read: 38,Data read: 01,Data read: 80,NACK,Stop,");
}
END_TEST

START_TEST(no_bus_becomes_four_wire_spi)
{
    written((oledemu_config_t){.panel = "tod9m0041"}, command_and_data, LENGTH(command_and_data));
    assert_contains(text, "$comment panel tod9m0041 $end\n$comment bus spi4 $end\n");
    assert_contains(text, "$timescale 100 ns");
    ck_assert_str_eq(decoded("spi:clk=SCK:mosi=MOSI:cs=CS", "spi=mosi-transfer"), "AE 81 7F,55 01,");
    ck_assert_str_eq(decoded("spi:clk=SCK:miso=DC:cs=CS", "spi=miso-transfer"), "00 00 00,FF FF,");
}
END_TEST

START_TEST(three_wire_spi_has_nine_bits)
{
    written((oledemu_config_t){.bus = OLEDEMU_SPI3, .clock_hz = 3000000}, command_and_data, LENGTH(command_and_data));
    assert_contains(text, "$timescale 1 ns");
    ck_assert_str_eq(decoded("spi:clk=SCK:mosi=MOSI:cs=CS:wordsize=9", "spi=mosi-data"), "AE,81,7F,155,101,");
}
END_TEST

/* One data line at a time, read as SPI that the strobe clocks. */
START_TEST(parallel_data_is_valid_at_the_trailing_edge)
{
    const event_t events[] = {{EVENT_WRITE, PAYLOAD(0x01, 0x80, 0x81, 0x00, 0x01, 0x01, 0x80, 0x00)}};
    written((oledemu_config_t){.bus = OLEDEMU_8080}, events, 1);
    ck_assert_str_eq(decoded("spi:clk=WR:mosi=D0:cs=CS:cpol=1:cpha=1", "spi=mosi-data"), "AC,");
    written((oledemu_config_t){.bus = OLEDEMU_6800}, events, 1);
    ck_assert_str_eq(decoded("spi:clk=E:mosi=D7:cs=CS:cpol=0:cpha=1", "spi=mosi-data"), "62,");
}
END_TEST

START_TEST(waits_keep_their_length_and_open_intervals_are_generous)
{
    const event_t events[] = {
        {EVENT_RESET, .value = 0}, {EVENT_WAIT, .duration_ps = 3 * PS_US}, {EVENT_RESET, .value = 1},
        {EVENT_RESET, .value = 0}, {EVENT_WAIT, .time_ps = 8 * PS_US},     {EVENT_RESET, .value = 1},
    };
    written((oledemu_config_t){0}, events, LENGTH(events));
    assert_contains(text, "$timescale 1 us");
    assert_contains(text, "#0 1N\n#10 0N\n#13 1N\n#1013 0N\n#1018 1N\n");
}
END_TEST

START_TEST(sampled_edges_are_rounded_to_a_tenth_of_a_sample)
{
    const edge_t edges[] = {{0, 0}, {41667, OLEDEMU_PIN_SCK}, {125000, 0}};
    const event_t events[] = {{EVENT_EDGES, .mask = OLEDEMU_PIN_SCK, .edges = edges, .count = LENGTH(edges)},
                              {EVENT_WAIT, .time_ps = PS_US}};
    written((oledemu_config_t){.resolution_ps = 41667}, events, LENGTH(events));
    assert_contains(text, "$timescale 1 ns");
    assert_contains(text, "#0 0J\n#42 1J\n#125 0J\n#1000\n");
}
END_TEST

/* Unfiltered, each byte is there as bits, as a word and in its transfer, and MISO comes first. */
START_TEST(what_sigrok_prints_is_read_back)
{
    const event_t events[] = {{EVENT_WRITE, PAYLOAD(0x00)}, {EVENT_WRITE, .value = 1, PAYLOAD(0x55, 0xFF)}};
    static const struct {
        oledemu_bus_t bus;
        const char *decoder, *events;
    } cases[] = {
        {OLEDEMU_SPI4, "spi:clk=SCK:mosi=MOSI:miso=DC:cs=CS", "cmd 00; data 55; +data FF; "},
        {OLEDEMU_SPI3, "spi:clk=SCK:mosi=MOSI:cs=CS:wordsize=9", "cmd 00; data 55; +data FF; "},
        {OLEDEMU_I2C, "i2c:scl=SCL:sda=SDA",
         "start 3C; send 00; send 00; stop; start 3C; send 40; send 55; send FF; stop; "},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        char command[4096];
        written((oledemu_config_t){.bus = cases[i].bus}, events, LENGTH(events));
        snprintf(command, sizeof command, "sigrok-cli -I vcd -i '%s' -P %s --protocol-decoder-samplenum >'%s'",
                 scratch_path("out.vcd"), cases[i].decoder, scratch_path("out.txt"));
        ck_assert_int_eq(system(command), 0);
        ck_assert_str_eq(record_file(scratch_path("out.txt"), NULL)->events, cases[i].events);
    }
}
END_TEST

START_TEST(our_reader_finds_the_module_and_exact_times)
{
    const event_t events[] = {
        {EVENT_RAIL, .value = OLEDEMU_VCC, .millivolts = 12000}, command_and_data[0], command_and_data[2]};
    for (oledemu_bus_t bus = OLEDEMU_I2C; bus <= OLEDEMU_6800; bus++) {
        written((oledemu_config_t){.panel = "rex012864a", .bus = bus}, events, LENGTH(events));
        const recording_t *recording = record_file(scratch_path("out.vcd"), NULL);
        ck_assert_msg(recording->succeeded, "%s", recording->error.text);
        ck_assert_str_eq(recording->panel, "rex012864a");
        ck_assert_int_eq(recording->config.bus, bus);
        ck_assert_uint_eq(recording->config.rails, OLEDEMU_VCC);
        ck_assert_uint_le(recording->config.resolution_ps, 1);
    }
}
END_TEST

START_TEST(a_full_disk_is_reported)
{
    FILE *file = fopen("/dev/full", "w");
    vcd_writer_t *writer = vcd_writer_new(file, &(oledemu_config_t){0});
    vcd_writer_event(writer, command_and_data);
    error_text_t error;
    ck_assert(!vcd_writer_finish(writer, &error));
    assert_contains(error.text, "No space");
    fclose(file);
}
END_TEST

SUITE(vcd_writer, writes_on_i2c_get_control_bytes, i2c_keeps_reads_and_refusals, no_bus_becomes_four_wire_spi,
      three_wire_spi_has_nine_bits, parallel_data_is_valid_at_the_trailing_edge,
      waits_keep_their_length_and_open_intervals_are_generous, sampled_edges_are_rounded_to_a_tenth_of_a_sample,
      what_sigrok_prints_is_read_back, our_reader_finds_the_module_and_exact_times, a_full_disk_is_reported)
