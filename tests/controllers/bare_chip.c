#include "tests/controllers/bare_chip.h"

#include <stdarg.h>
#include <stdlib.h>

static int64_t now_ps;

int64_t chip_time_ps(void)
{
    return now_ps;
}

void write_bytes(chip_t *chip, bool dc, const uint8_t *bytes, size_t count)
{
    for (ram_block_t block; count; bytes += block.bytes, count -= block.bytes) {
        block.bytes = 1;
        if (!chip_takes_as_pixels(chip, dc))
            chip_write_command(chip, now_ps, dc, *bytes);
        else if (chip_ram_access(chip, ACTION_WRITE_RAM) == RAM_OPEN)
            chip_write_ram(chip, bytes, count, &block);
    }
}

static void write_hex(chip_t *chip, bool dc, char *text)
{
    static uint8_t bytes[MAX_RAM_BYTES];
    size_t count = 0;
    while (*text) {
        int byte = (int)strtol(text, &text, 16);
        size_t repeats = *text == '*' ? strtoul(text + 1, &text, 10) : 1;
        memset(bytes + count, byte, repeats);
        count += repeats;
    }
    write_bytes(chip, dc, bytes, count);
}

static void play_statement(chip_t *chip, const char *verb, char *rest)
{
    int64_t number = strtoll(rest, NULL, 10);
    if (strcmp(verb, "cmd") == 0 || strcmp(verb, "data") == 0) {
        write_hex(chip, *verb == 'd', rest);
    } else if (strcmp(verb, "res") == 0) {
        chip_set_reset(chip, now_ps, !number);
    } else if (strcmp(verb, "us") == 0) {
        chip_run(chip, now_ps += number * 1000000);
    } else if (strcmp(verb, "frames") == 0) {
        while (number--)
            chip_run(chip, now_ps = chip_next_frame_ps(chip));
    } else {
        ck_abort_msg("no such statement: %s", verb);
    }
}

static void play_format(chip_t *chip, const char *format, va_list arguments)
{
    char text[512], *next, *rest;
    vsnprintf(text, sizeof text, format, arguments);
    for (char *statement = strtok_r(text, ";", &next); statement; statement = strtok_r(NULL, ";", &next)) {
        const char *verb = strtok_r(statement, " ", &rest);
        play_statement(chip, verb ? verb : "cmd", rest ? rest : (char[]){""});
    }
}

void play(chip_t *chip, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    play_format(chip, format, arguments);
    va_end(arguments);
}

chip_t *bare_chip(const char *id, const char *format, ...)
{
    static chip_t chip;
    now_ps = 0;
    chip_init(&chip, controller_find(id), TOLERANCE_TYPICAL, (supplies_t){{3300, 0, 12000}, true});
    chip_fill_ram(&chip, 0);
    va_list arguments;
    va_start(arguments, format);
    play_format(&chip, format, arguments);
    va_end(arguments);
    return &chip;
}

register_id_t register_named(const chip_t *chip, const char *name)
{
    for (register_id_t id = REG_NONE + 1; id < REG_COUNT; id++)
        if (strcmp(register_name(chip->controller, id), name) == 0)
            return id;
    ck_abort_msg("no register is called %s", name);
}

void check_registers(const chip_t *chip, const char *expected)
{
    char name[40];
    for (int length; sscanf(expected, " %39[^=]=%n", name, &length) == 1;) {
        char *end;
        unsigned long wanted = strtoul(expected + length, &end, 0);
        unsigned value = register_value(chip->controller, &chip->settings, register_named(chip, name));
        ck_assert_msg(value == wanted, "%s: %s is %u, not %lu", chip->controller->name, name, value, wanted);
        expected = end;
    }
}

/* False if no step of the frame drives that pad. */
static bool drive_row(const chip_t *chip, unsigned com_pad, uint8_t *levels)
{
    for (unsigned step = 0, pads[2]; chip->scan.running && step < scan_steps(chip->controller, &chip->settings); step++)
        for (unsigned i = scan_com_pads(chip->controller, &chip->settings, step, pads); i--;)
            if (pads[i] == com_pad) {
                chip_drive_segs(chip, step, levels);
                return true;
            }
    return false;
}

unsigned level_at(const chip_t *chip, unsigned seg_pad, unsigned com_pad)
{
    uint8_t levels[MAX_SEGS];
    return drive_row(chip, com_pad, levels) ? levels[seg_pad] : 0;
}

const char *lit_pads(const chip_t *chip)
{
    static char text[256];
    uint8_t levels[MAX_SEGS];
    *text = '\0';
    for (unsigned com = 0; com < chip->controller->coms; com++)
        for (unsigned seg = 0, segs = drive_row(chip, com, levels) ? chip->controller->segs : 0; seg < segs; seg++)
            if (levels[seg])
                APPEND(text, is_gray(chip->controller) ? "%s%u,%u=%u" : "%s%u,%u", *text ? " " : "", seg, com,
                       levels[seg]);
    return text;
}
