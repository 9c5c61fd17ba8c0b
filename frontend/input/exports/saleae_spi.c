/* The export of Saleae's SPI analyzer: a row for each word. */
#include <string.h>

#include "frontend/input/csv.h"
#include "frontend/input/exports/export.h"
#include "frontend/input/readers.h"
#include "frontend/input/text.h"

enum { TIME, PACKET, MOSI, MISO };

static bool is_header(const csv_t *csv)
{
    return csv_field_is(csv, TIME, "Time [s]") && csv_field_is(csv, PACKET, "Packet ID") &&
           csv_field_is(csv, MOSI, "MOSI");
}

/* Without a header, only hex tells these rows from a table of edges; and only a fraction, from a list of bytes. */
static bool is_header_or_row(const csv_t *csv)
{
    uint64_t packet;
    const char *time = csv_field(csv, TIME);
    return is_header(csv) ||
           (csv->count <= MISO + 1 && strpbrk(time, ".,eE") && parse_instant(time, 0, &(instant_t){0}) &&
            (!*csv_field(csv, PACKET) || parse_count(csv_field(csv, PACKET), &packet)) &&
            !strncasecmp(csv_field(csv, MOSI), "0x", 2));
}

static bool is_any_table(const csv_t *csv)
{
    return is_header_or_row(csv) || (csv->count > 1 && !strncasecmp(csv_field(csv, TIME), "Time", 4));
}

static bool sniff(source_t *source)
{
    csv_t csv;
    return csv_find_header(source, &csv, is_any_table) && is_header_or_row(&csv);
}

static bool read_row(export_t *export, const csv_t *csv)
{
    int mosi, miso;
    return export_row(export, csv_field(csv, TIME), 0) &&
           export_number(export, csv_field(csv, MOSI), INT32_MAX, &mosi) &&
           export_number(export, csv_field(csv, MISO), INT32_MAX, &miso) && export_word(export, mosi, miso);
}

static void scan(export_t *export)
{
    csv_t csv;
    bool has_row =
        csv_find_header(export->source, &csv, is_header_or_row) && (!is_header(&csv) || csv_row(export->source, &csv));
    while (has_row && read_row(export, &csv))
        has_row = csv_row(export->source, &csv);
}

static void read_file(source_t *source)
{
    export_replay(&(export_t){source, "Saleae SPI export", .scan = scan});
}

const reader_t saleae_spi_reader = {.is_text = true, .sniff = sniff, .read = read_file};
