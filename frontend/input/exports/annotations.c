/* The texts of sigrok's decoders, as sigrok-cli prints them and as PulseView and DSView export them. Users choose what
 * comes before a text, so it is known by the end of its line. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/input/csv.h"
#include "frontend/input/exports/export.h"
#include "frontend/input/readers.h"
#include "frontend/input/text.h"

#define HEX_DIGITS "0123456789ABCDEFabcdef"

/* Unfiltered output has ten lines for each byte, and a title may come first. */
enum { SNIFFED_LINES = LIMIT_TITLE_LINES + 100 };

typedef struct {
    bool is_paired; /* filtered, with a MISO word that is D/C# before each MOSI word */
    bool has_bits, follows_address;
    unsigned bits, words_due;
    int miso;
} decoder_t;

static bool ends_with(const char *text, const char *end)
{
    size_t length = strlen(text), end_length = strlen(end);
    return length >= end_length && !strcasecmp(text + length - end_length, end) &&
           (length == end_length || !isalnum((uint8_t)text[length - end_length - 1]));
}

static char *trimmed(char *line)
{
    size_t length = strlen(line);
    while (length && strchr(" \t\",;", line[length - 1]))
        line[--length] = '\0';
    return line;
}

/* ---- I2C ---- */

/* Where the number follows a label such as "Data write:", or NULL. */
static const char *find_i2c_number(const char *text, bool *is_address, bool *read)
{
    static const char *const labels[] = {"Data write:", "Data read:", "Address write:", "Address read:"};
    for (size_t i = 0; i < LENGTH(labels); i++) {
        const char *label = strcasestr(text, labels[i]);
        *is_address = i >= 2;
        *read = i % 2;
        if (label)
            return label + strlen(labels[i]);
    }
    return NULL;
}

static bool read_i2c_text(export_t *export, decoder_t *decoder, const char *text)
{
    bool is_address, read;
    const char *number = find_i2c_number(text, &is_address, &read);
    if (number) {
        number += strspn(number, " ");
        if (strspn(number, HEX_DIGITS) != 2 || number[2])
            return export_bad_row(export, "'%.40s' is not two hex digits", number);
        int value = (int)strtol(number, NULL, 16);
        decoder->follows_address = is_address;
        return is_address ? export_address(export, value, read) : export_byte(export, value);
    }
    if (ends_with(text, "Start repeat"))
        return export_start(export);
    if (ends_with(text, "Stop"))
        return export_stop(export);
    if (ends_with(text, "NACK"))
        return (export->is_reading && !decoder->follows_address) || export_nack(export);
    bool is_known = ends_with(text, "ACK") || ends_with(text, "Start");
    return is_known || !text_line_is_open(export->source) || export_bad_row(export, "the line is incomplete");
}

/* ---- SPI ---- */

/* What follows "spi-1: ", or PulseView's "SPI: MOSI data: "; NULL for a line of another decoder. */
static const char *spi_text(const char *line)
{
    const char *name = strcasestr(line, "spi"), *colon = strrchr(line, ':');
    if (!name || !colon || colon < name || (name > line && !isspace((uint8_t)name[-1])) || !strchr("-:", name[3]))
        return NULL;
    bool has_row = strchr(name, ':') != colon;
    if (has_row && !strcasestr(name, "data:"))
        return "";
    const char *text = colon + 1 + strspn(colon + 1, " ");
    return text[strspn(text, HEX_DIGITS " ")] ? NULL : text;
}

static int spi_word(const char *text)
{
    return strlen(text) < 8 ? (int)strtol(text, NULL, 16) : INT32_MAX;
}

static bool are_words_paired(source_t *source)
{
    size_t count = 0;
    for (char *line; (line = text_line(source));) {
        const char *text = spi_text(trimmed(line));
        if (text && *text && count++ % 2 == 0 && strcmp(text, "00") != 0 && strcasecmp(text, "FF") != 0)
            return strlen(text) < 2 && text_line_is_open(source);
    }
    return count > 1;
}

/* Unfiltered, a word's bits come first, then MISO's word and MOSI's, and at the end of a transfer all words again. */
static bool read_spi_text(export_t *export, decoder_t *decoder, const char *text)
{
    if (strlen(text) < 2) {
        decoder->bits += *text != '\0';
        decoder->has_bits |= *text != '\0';
        return !text_line_is_open(export->source) || export_bad_row(export, "the line is incomplete");
    }
    if (decoder->bits)
        decoder->words_due = decoder->bits >= 16 ? 2 : 1;
    else if (!decoder->has_bits && !decoder->words_due)
        decoder->words_due = decoder->is_paired ? 2 : 1;
    decoder->bits = 0;
    if (!decoder->words_due)
        return true;
    if (strchr(text, ' '))
        return export_bad_row(export, "this line of a transfer does not say whether it is MOSI or MISO.\n"
                                      "Run sigrok-cli with -A spi=mosi-data:miso-data, or with no -A.");
    int word = spi_word(text), miso = decoder->miso;
    decoder->miso = --decoder->words_due ? word : EXPORT_NO_VALUE;
    return decoder->words_due || export_word(export, word, miso);
}

/* ---- sigrok-cli and PulseView ---- */

static bool sniff_lines(source_t *source)
{
    char *line;
    for (int count = 0; count < SNIFFED_LINES && (line = text_line(source)); count++) {
        bool is_address, read;
        const char *number = find_i2c_number(trimmed(line), &is_address, &read), *text = spi_text(line);
        bool is_comment = strchr(line, '#') || strstr(line, "//") || strstr(line, "/*");
        if (!is_comment && ((number && strspn(number, HEX_DIGITS " ") == 3 && !number[3]) ||
                            (text && strlen(text) > 1 && strstr(line, "-"))))
            return true;
    }
    return false;
}

/* The decoder's name is the first word that ends in a colon. */
static void name_analyzer(export_t *export, const char *line)
{
    const char *end = strchr(line, ':'), *start = end;
    while (start && start > line && !isspace((uint8_t)start[-1]))
        start--;
    bool is_named = end && (memchr(start, '-', (size_t)(end - start)) || strchr(end + 1, ':'));
    snprintf(export->analyzer, sizeof export->analyzer, "%.*s", is_named ? (int)(end - start) : 0,
             is_named ? start : "");
}

static void scan_lines(export_t *export)
{
    decoder_t decoder = *(const decoder_t *)export->context;
    bool goes_on = true;
    for (char *line; goes_on && (line = text_line(export->source));) {
        const char *text = spi_text(trimmed(line));
        name_analyzer(export, line);
        export_row(export, NULL, 0);
        goes_on = !*line || (text ? read_spi_text(export, &decoder, text) : read_i2c_text(export, &decoder, line));
    }
}

static void read_lines(source_t *source)
{
    decoder_t decoder = {are_words_paired(source), .miso = EXPORT_NO_VALUE};
    text_rewind(source);
    export_replay(&(export_t){source, "sigrok annotations", scan_lines, &decoder, ADDRESSES_LIKELY_7_BIT,
                              .loss = "these annotations have no times, so the rules about time are not checked.\n"
                                      "To keep the times, save the capture itself as a sigrok session."});
}

const reader_t annotations_reader = {.is_text = true, .sniff = sniff_lines, .read = read_lines};

/* ---- DSView ---- */

static bool is_dsview_header(const csv_t *csv)
{
    return csv_column(csv, "Id") >= 0 && csv_column(csv, "Time[ns]") >= 0;
}

static bool sniff_dsview(source_t *source)
{
    csv_t csv;
    return csv_find_header(source, &csv, is_dsview_header);
}

static void scan_dsview(export_t *export)
{
    csv_t csv;
    decoder_t decoder = {0};
    csv_find_header(export->source, &csv, is_dsview_header);
    int time = csv_column(&csv, "Time[ns]"), text = time + 1;
    for (int column = 0, last_time = time; (size_t)column < csv.count; column++) {
        last_time = csv_field_is(&csv, column, "Time[ns]") ? column : last_time;
        if (strcasestr(csv_field(&csv, column), "Address/Data")) {
            time = last_time;
            text = column;
            break;
        }
    }
    for (bool goes_on = true; goes_on && csv_row(export->source, &csv);)
        if (*csv_field(&csv, text) || text_line_is_open(export->source))
            goes_on =
                export_row(export, csv_field(&csv, time), -9) && read_i2c_text(export, &decoder, csv_field(&csv, text));
}

static void read_dsview(source_t *source)
{
    export_replay(&(export_t){source, "DSView decoder export", scan_dsview, .address_form = ADDRESSES_LIKELY_8_BIT});
}

const reader_t dsview_decoder_reader = {.is_text = true, .sniff = sniff_dsview, .read = read_dsview};
