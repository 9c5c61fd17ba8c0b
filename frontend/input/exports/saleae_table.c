/* Logic 2's data table. Analyzers share it, so columns are found by name and rows are known by their type. */
#include <stdio.h>
#include <string.h>

#include "frontend/input/csv.h"
#include "frontend/input/exports/export.h"
#include "frontend/input/readers.h"
#include "frontend/input/text.h"

enum { NAME, TYPE, TIME, ACK, ADDRESS, READ, DATA, MOSI, MISO, COLUMN_COUNT };
static const char *const column_names[] = {"name", "type", "start_time", "ack", "address",
                                           "read", "data", "mosi",       "miso"};

typedef struct {
    csv_t csv;
    int columns[COLUMN_COUNT];
} table_t;

static bool is_header(const csv_t *csv)
{
    return csv_column(csv, "type") >= 0 && csv_column(csv, "start_time") >= 0;
}

static bool sniff(source_t *source)
{
    csv_t csv;
    return csv_find_header(source, &csv, is_header);
}

static bool is_false(const table_t *table, int column)
{
    return csv_field_is(&table->csv, column, "false");
}

static bool read_byte(export_t *export, const table_t *table, int column, int *byte)
{
    if (!export_number(export, csv_field(&table->csv, column), 0xFF, byte))
        return false;
    return *byte != EXPORT_NO_VALUE || export_bad_row(export, "the row has no byte");
}

static bool read_address(export_t *export, const table_t *table)
{
    int address;
    bool read = csv_field_is(&table->csv, table->columns[READ], "true");
    if (!read_byte(export, table, table->columns[ADDRESS], &address))
        return false;
    if (!read && !is_false(table, table->columns[READ]))
        return export_bad_row(export, "the column 'read' must be true or false");
    return export_address(export, address, read) && (!is_false(table, table->columns[ACK]) || export_nack(export));
}

static bool read_data(export_t *export, const table_t *table)
{
    int byte;
    /* A serial analyzer's rows are of this type too, but it has no addresses. */
    if (export->is_survey || !export_is_chosen(export, true))
        return true;
    return read_byte(export, table, table->columns[DATA], &byte) && export_byte(export, byte) &&
           (!is_false(table, table->columns[ACK]) || export->is_reading || export_nack(export));
}

static bool read_word(export_t *export, const table_t *table)
{
    int mosi, miso;
    return export_number(export, csv_field(&table->csv, table->columns[MOSI]), INT32_MAX, &mosi) &&
           export_number(export, csv_field(&table->csv, table->columns[MISO]), INT32_MAX, &miso) &&
           export_word(export, mosi, miso);
}

static bool read_row(export_t *export, const table_t *table)
{
    const csv_t *csv = &table->csv;
    snprintf(export->analyzer, sizeof export->analyzer, "%s", csv_field(csv, table->columns[NAME]));
    if (!export_row(export, csv_field(csv, table->columns[TIME]), 0))
        return false;
    if (csv_field_is(csv, table->columns[TYPE], "start"))
        return export_start(export);
    if (csv_field_is(csv, table->columns[TYPE], "address"))
        return read_address(export, table);
    if (csv_field_is(csv, table->columns[TYPE], "data"))
        return read_data(export, table);
    if (csv_field_is(csv, table->columns[TYPE], "stop"))
        return export_stop(export);
    if (csv_field_is(csv, table->columns[TYPE], "result") && table->columns[MOSI] >= 0)
        return read_word(export, table);
    bool is_error = csv_field_is(csv, table->columns[TYPE], "error");
    if (!is_error && export->survey.has_i2c && !strcmp(export->analyzer, export->survey.i2c_analyzer))
        return export_bad_row(export, "'%.40s' is not a type of I2C row", csv_field(csv, table->columns[TYPE]));
    if (is_error && !export->is_survey && !export->has_errors) {
        source_warn(export->source, export->line,
                    "the analyzer reports an error here, and may have lost bytes.\n"
                    "Check its clock settings, or export the raw channels.");
        export->has_errors = true;
    }
    return true;
}

static void scan(export_t *export)
{
    table_t table;
    csv_t *csv = &table.csv;
    csv_find_header(export->source, csv, is_header);
    export_columns(csv, column_names, COLUMN_COUNT, table.columns);
    while (csv_row(export->source, csv) && read_row(export, &table))
        continue;
}

static void read_file(source_t *source)
{
    export_replay(&(export_t){source, "Logic 2 data table", scan, .address_form = ADDRESSES_LIKELY_7_BIT});
}

const reader_t saleae_table_reader = {.is_text = true, .sniff = sniff, .read = read_file};
