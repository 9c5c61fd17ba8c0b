#include "frontend/input/exports/export.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/input/text.h"

enum { NINTH_BIT = 0x100, LARGEST_WORD = 0x1FF };

/* ---- Rows ---- */

bool export_columns(const csv_t *csv, const char *const *names, size_t count, int *columns)
{
    bool has_all = true;
    for (size_t i = 0; i < count; i++) {
        columns[i] = csv_column(csv, names[i]);
        has_all &= columns[i] >= 0;
    }
    return has_all;
}

bool export_bad_row(export_t *export, const char *format, ...)
{
    char cause[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (!text_line_is_open(export->source))
        return source_fail_here(export->source, "%s", cause);
    if (!export->is_survey)
        source_warn(export->source, text_line_number(export->source),
                    "the file is cut off in this line. The lines before it are replayed");
    export->is_cut_off = true;
    return false;
}

bool export_row(export_t *export, const char *time, int exponent)
{
    instant_t instant;
    export->line = text_line_number(export->source);
    if (!time)
        return true;
    if (!parse_instant(time, exponent, &instant))
        return export_bad_row(export, "'%.40s' is not a time", time);
    if (!export->has_time_zero && (instant.seconds < 0 || export->has_software_times))
        export->time_zero = instant;
    export->has_time_zero = true;
    if (!instant_since(instant, export->time_zero, &export->time_ps))
        return export_bad_row(export, "the time is more than the limit of 30 days");
    export->time_ps = export->time_ps > 0 ? export->time_ps : 0;
    return true;
}

bool export_number(export_t *export, const char *text, int most, int *value)
{
    *value = EXPORT_NO_VALUE;
    if (!*text)
        return true;
    bool is_hex = text[0] == '0' && tolower((uint8_t)text[1]) == 'x';
    const char *digits = is_hex ? text + 2 : text;
    size_t count = strspn(digits, is_hex ? "0123456789abcdefABCDEF" : "0123456789");
    bool is_whole =
        count && !digits[count] && !(is_hex && count < export->hex_digits && text_line_is_open(export->source));
    /* In ASCII a bare 4 is 0x34, so one radix must hold for the whole file. */
    if (!is_whole || (is_hex ? export->is_decimal : export->hex_digits > 0))
        return export_bad_row(export,
                              "'%.40s' is not a number in the radix that the rest of the file uses.\n"
                              "Set the analyzer to show hexadecimal, and export again.",
                              text);
    export->is_decimal = !is_hex;
    export->hex_digits = is_hex ? count : 0;
    unsigned long number = strtoul(digits, NULL, is_hex ? 16 : 10);
    if (number > (unsigned long)most)
        return export_bad_row(export, "'%.40s' is too large for its column", text);
    *value = (int)number;
    return true;
}

bool export_is_chosen(export_t *export, bool is_i2c)
{
    const char *chosen = is_i2c ? export->survey.i2c_analyzer : export->survey.spi_analyzer;
    if (export->is_survey)
        return true;
    if (is_i2c == (export->bus == OLEDEMU_I2C) && !strcmp(export->analyzer, chosen))
        return true;
    if (!export->has_others)
        source_warn(export->source, export->line,
                    "the file has more than one bus, and only one is read. '%s' is left out", export->analyzer);
    export->has_others = true;
    return false;
}

static bool emit(export_t *export, event_t event)
{
    if (export->time_ps < export->last_ps && !export->has_software_times)
        return source_fail_at_line(export->source, export->line,
                                   "the time goes back in this row.\nSort the rows by time.");
    event.line = export->line;
    event.time_ps = export->last_ps = export->time_ps > export->last_ps ? export->time_ps : export->last_ps;
    return source_emit(export->source, &event);
}

/* ---- I2C ---- */

static bool is_replayed(export_t *export)
{
    return !export->is_survey && export_is_chosen(export, true);
}

bool export_start(export_t *export)
{
    export->is_restart |= is_replayed(export);
    return true;
}

static void survey_address(export_t *export, int address, bool read)
{
    bool is_plain = (address | 1) == 0x3D, is_shifted = (address | 3) == 0x7B;
    if (!export->survey.has_i2c || (!export->survey.has_display && (is_plain || is_shifted)))
        memcpy(export->survey.i2c_analyzer, export->analyzer, sizeof export->analyzer);
    export->survey.has_i2c = true;
    export->survey.has_display |= is_plain || is_shifted;
    export->survey.has_plain_display |= is_plain;
    export->survey.has_wide_address |= address >= 0x78; /* reserved, or out of range, in 7 bits */
    export->survey.has_odd_write |= !read && address & 1;
}

bool export_address(export_t *export, int address, bool read)
{
    if (export->is_survey)
        survey_address(export, address, read);
    if (!is_replayed(export))
        return true;
    if (address >> export->address_shift > 0x7F)
        return source_fail_at_line(export->source, export->line,
                                   "%02X is not a 7-bit address, but the other addresses in the file are", address);
    /* A STOP that the file does not show comes right after the last byte. */
    if (export->is_open && !export->is_restart && !source_emit(export->source, &(event_t){.kind = EVENT_I2C_STOP}))
        return false;
    export->is_open = true;
    export->is_restart = false;
    export->is_reading = read;
    return emit(export, (event_t){EVENT_I2C_START, .value = (uint32_t)address >> export->address_shift, .read = read});
}

bool export_byte(export_t *export, int byte)
{
    if (!is_replayed(export))
        return true;
    if (export->is_open)
        return emit(export, (event_t){export->is_reading ? EVENT_I2C_RECEIVE : EVENT_I2C_SEND, .count = 1,
                                      .bytes = &(uint8_t){(uint8_t)byte}});
    if (!export->has_dropped)
        source_warn(export->source, export->line,
                    "these bytes have no I2C address before them, so they are left out.\n"
                    "Start the capture while the bus is idle.");
    export->has_dropped = true;
    return true;
}

bool export_lost(export_t *export, size_t count)
{
    return !is_replayed(export) || !export->is_open ||
           emit(export, (event_t){export->is_reading ? EVENT_I2C_RECEIVE : EVENT_I2C_LOST, .count = count});
}

bool export_nack(export_t *export)
{
    return !is_replayed(export) || !export->is_open || emit(export, (event_t){.kind = EVENT_I2C_NACK});
}

bool export_stop(export_t *export)
{
    export->survey.has_stops |= export->is_survey;
    if (!is_replayed(export) || !export->is_open)
        return true;
    export->is_open = false;
    return emit(export, (event_t){.kind = EVENT_I2C_STOP});
}

/* ---- SPI ---- */

/* D/C# keeps its level through a byte, or changes once. */
static bool may_be_dc(int miso)
{
    unsigned run = (unsigned)(miso & 1 ? miso : ~miso) & 0xFF;
    return miso >= 0 && miso <= 0xFF && !(run & (run + 1));
}

static void survey_word(export_t *export, int mosi, int miso)
{
    if (!export->survey.has_words)
        memcpy(export->survey.spi_analyzer, export->analyzer, sizeof export->analyzer);
    else if (strcmp(export->survey.spi_analyzer, export->analyzer) != 0)
        return;
    export->survey.has_words = true;
    export->survey.has_ninth_bit |= mosi >= NINTH_BIT;
    export->survey.has_no_dc |= !may_be_dc(miso);
    export->survey.has_dc_low |= miso == 0x00;
    export->survey.has_dc_high |= miso == 0xFF;
    if (mosi > LARGEST_WORD && !export->survey.too_wide_line)
        export->survey.too_wide_line = export->line;
}

bool export_word(export_t *export, int mosi, int miso)
{
    bool lacks_dc = export->survey.has_words && !export->survey.has_no_dc && miso != 0x00 && miso != 0xFF;
    if (text_line_is_open(export->source) && (lacks_dc || mosi == EXPORT_NO_VALUE))
        return export_bad_row(export, "the row is incomplete");
    if (mosi == EXPORT_NO_VALUE)
        return source_fail_here(export->source,
                                "the row has no value for MOSI.\nSet the analyzer's MOSI to the display's data pin.");
    if (export->is_survey)
        survey_word(export, mosi, miso);
    if (export->is_survey || !export_is_chosen(export, false))
        return true;
    bool dc = export->bus == OLEDEMU_SPI3 ? mosi >= NINTH_BIT : miso & 1; /* the chip samples it with the last bit */
    bool continued = export->is_selected && dc == export->last_dc;
    export->is_selected = true;
    export->last_dc = dc;
    return emit(export, (event_t){EVENT_WRITE, .value = dc, .continued = continued, .count = 1,
                                  .bytes = &(uint8_t){(uint8_t)mosi}});
}

/* ---- The two passes ---- */

static bool settle_i2c(export_t *export, const char **choice)
{
    bool is_wide = export->survey.has_wide_address ||
                   (!export->survey.has_plain_display && export->address_form == ADDRESSES_LIKELY_8_BIT);
    export->bus = OLEDEMU_I2C;
    export->address_shift = export->address_form != ADDRESSES_7_BIT && !export->survey.has_odd_write && is_wide;
    *choice = export->address_shift ? "I2C, with 8-bit addresses" : "I2C";
    return true;
}

static bool settle_spi(export_t *export, const char **choice)
{
    source_t *source = export->source;
    if (export->survey.too_wide_line)
        return source_fail_at_line(source, export->survey.too_wide_line,
                                   "this word has more than 9 bits.\n"
                                   "Set the analyzer to 8 bits a transfer, or to 9 for 3-wire SPI.");
    export->bus = export->survey.has_ninth_bit || source->options->bus == OLEDEMU_SPI3 ? OLEDEMU_SPI3 : OLEDEMU_SPI4;
    *choice = export->bus == OLEDEMU_SPI3 ? "3-wire SPI, in 9-bit words" : "4-wire SPI, with D/C# on MISO";
    if (export->bus == OLEDEMU_SPI3)
        return true;
    if (export->survey.has_no_dc || !export->survey.has_dc_low)
        return source_fail(source,
                           "this SPI export has no D/C#, so it shows no display traffic. Without D/C#, commands and "
                           "data look the same.\n"
                           "Export the raw channels, or set the analyzer's MISO to the D/C# pin and export again.\n"
                           "For 3-wire SPI, set 9 bits a transfer and give --bus spi3.");
    if (!export->survey.has_dc_high)
        source_warn(source, 0,
                    "MISO is read as D/C#. It is always low, so every byte is a command.\n"
                    "Set the analyzer's MISO to the D/C# pin if it is on another one, and export again.");
    return true;
}

static bool settle_bus(export_t *export, const char **choice)
{
    oledemu_bus_t asked = export->source->options->bus;
    bool asks_spi = asked == OLEDEMU_SPI4 || asked == OLEDEMU_SPI3;
    if (!export->survey.has_i2c && !export->survey.has_words)
        return source_fail(export->source,
                           "this %s has no I2C address and no SPI word.\n"
                           "Export all of the decoder's rows, or the raw channels.",
                           export->format);
    if (asked != OLEDEMU_DIRECT &&
        !(asks_spi ? export->survey.has_words : asked == OLEDEMU_I2C && export->survey.has_i2c))
        return source_fail(export->source, "this %s has only %s, which is not the bus that --bus names", export->format,
                           export->survey.has_i2c ? "I2C" : "SPI");
    bool is_i2c = asked == OLEDEMU_I2C || !export->survey.has_words || (!asks_spi && export->survey.has_display);
    return is_i2c ? settle_i2c(export, choice) : settle_spi(export, choice);
}

void export_replay(export_t *export)
{
    source_t *source = export->source;
    input_info_t info = {export->format, .config.unknown_gaps = export->has_software_times};
    export->is_survey = true;
    export->scan(export);
    if (source->failed || !settle_bus(export, &info.choices))
        return;
    if (export->loss)
        source_warn(source, 0, "%s", export->loss);
    info.config.bus = export->bus;
    export->is_survey = false;
    export->time_ps = 0;
    text_rewind(source);
    if (!source_begin(source, &info))
        return;
    export->scan(export);
    if (export->is_open && export->survey.has_stops && !export->is_cut_off)
        source_warn(source, export->line,
                    "the capture ends in the middle of a transfer. The bytes up to there are replayed");
    if (export->is_open)
        source_emit(source, &(event_t){.kind = EVENT_I2C_STOP});
}
