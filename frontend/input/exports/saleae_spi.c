/* The export of Saleae's SPI analyzer: a row for each word. */
#include <string.h>

#include "frontend/input/csv.h"
#include "frontend/input/exports/export.h"
#include "frontend/input/readers.h"
#include "frontend/input/text.h"

enum { TIME, PACKET, MOSI, MISO, COLUMN_COUNT };
static const char *const column_names[] = {"Time [s]", "Packet ID", "MOSI", "MISO"};

static bool is_header(const csv_t *csv)
{
    int columns[MOSI + 1];
    return export_columns(csv, column_names, MOSI + 1, columns);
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

static bool read_row(export_t *export, const csv_t *csv, const int *columns)
{
    int mosi, miso;
    return export_row(export, csv_field(csv, columns[TIME]), 0) &&
           export_number(export, csv_field(csv, columns[MOSI]), INT32_MAX, &mosi) &&
           export_number(export, csv_field(csv, columns[MISO]), INT32_MAX, &miso) && export_word(export, mosi, miso);
}

static void scan(export_t *export)
{
    csv_t csv;
    int columns[] = {TIME, PACKET, MOSI, MISO};
    bool has_row = csv_find_header(export->source, &csv, is_header_or_row);
    if (has_row && is_header(&csv)) {
        export_columns(&csv, column_names, COLUMN_COUNT, columns);
        has_row = csv_row(export->source, &csv);
    }
    while (has_row && read_row(export, &csv, columns))
        has_row = csv_row(export->source, &csv);
}

static void read_file(source_t *source)
{
    export_replay(&(export_t){source, "Saleae SPI export", .scan = scan});
}

const reader_t saleae_spi_reader = {.is_text = true, .sniff = sniff, .read = read_file};
