/* Logic 1's list of decoded protocols, whose rows are sentences: "Setup Write to [0x78] + ACK", "MOSI: 175". */
#include <stdio.h>
#include <string.h>

#include "frontend/input/csv.h"
#include "frontend/input/exports/export.h"
#include "frontend/input/readers.h"
#include "frontend/input/text.h"

enum { TIME, ANALYZER, RESULT, COLUMN_COUNT, NUMBER_BYTES = 41 };
static const char *const column_names[] = {"Time [s]", "Analyzer Name", "Decoded Protocol Result"};

static bool is_header(const csv_t *csv)
{
    int columns[ANALYZER + 1];
    return export_columns(csv, column_names, ANALYZER + 1, columns);
}

static bool sniff(source_t *source)
{
    csv_t csv;
    return csv_find_header(source, &csv, is_header);
}

/* The number that runs from `text` up to one of the characters of `ends`. */
static bool number_until(export_t *export, const char *text, const char *ends, int most, int *value)
{
    char number[NUMBER_BYTES];
    text += strspn(text, " ");
    size_t length = strcspn(text, ends);
    while (length && text[length - 1] == ' ')
        length--;
    snprintf(number, sizeof number, "%.*s", (int)length, text);
    return export_number(export, number, most, value) && (length || export_bad_row(export, "the row has no number"));
}

static bool read_word(export_t *export, const csv_t *csv, const int *columns)
{
    /* In a file split by semicolons, MISO has become a column of its own. */
    const char *result = csv_field(csv, columns[RESULT]), *after = strcasestr(result, "MISO:");
    after = after ? after : strcasestr(csv_field(csv, columns[RESULT] + 1), "MISO:");
    int mosi, miso = EXPORT_NO_VALUE;
    return number_until(export, result + strlen("MOSI:"), ";", INT32_MAX, &mosi) &&
           (!after || number_until(export, after + strlen("MISO:"), ";", INT32_MAX, &miso)) &&
           export_word(export, mosi, miso);
}

static bool read_i2c(export_t *export, const char *result, const char *acknowledge)
{
    bool is_address = !strncasecmp(result, "Setup ", strlen("Setup ")), refused = !strcasecmp(acknowledge, "NAK");
    const char *bracket = strchr(result, '[');
    int number;
    if ((is_address && !bracket) || !(refused || strcasestr(acknowledge, "ACK")))
        return export_bad_row(export, "'%.60s' is not an I2C address or byte", result);
    if (!number_until(export, is_address ? bracket + 1 : result, "]+", 0xFF, &number))
        return false;
    bool is_emitted =
        is_address ? export_address(export, number, strcasestr(result, "Read") != NULL) : export_byte(export, number);
    return is_emitted && (!refused || (!is_address && export->is_reading) || export_nack(export));
}

static bool read_row(export_t *export, const csv_t *csv, const int *columns)
{
    const char *result = csv_field(csv, columns[RESULT]), *plus = strstr(result, " + ");
    snprintf(export->analyzer, sizeof export->analyzer, "%s", csv_field(csv, columns[ANALYZER]));
    if (!export_row(export, csv_field(csv, columns[TIME]), 0))
        return false;
    if (!strncasecmp(result, "MOSI:", strlen("MOSI:")))
        return read_word(export, csv, columns);
    if (plus)
        return read_i2c(export, result, plus + strlen(" + "));
    if (text_line_is_open(export->source) || !strcmp(export->analyzer, export->survey.i2c_analyzer))
        return export_bad_row(export, "'%.60s' is not a byte of I2C or SPI", result);
    return true;
}

static void scan(export_t *export)
{
    csv_t csv;
    csv_find_header(export->source, &csv, is_header);
    int columns[COLUMN_COUNT];
    export_columns(&csv, column_names, COLUMN_COUNT, columns);
    while (csv_row(export->source, &csv) && read_row(export, &csv, columns))
        continue;
}

static void read_file(source_t *source)
{
    export_replay(&(export_t){source, "Logic 1 protocol list", scan, .address_form = ADDRESSES_LIKELY_8_BIT});
}

const reader_t saleae_list_reader = {.is_text = true, .sniff = sniff, .read = read_file};
