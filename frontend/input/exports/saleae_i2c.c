/* The export of Saleae's I2C analyzer: a row for each data byte, and none for START or STOP. Logic 1 numbers the
 * transfers. Logic 2 does not, so they are found from the times: a new one adds an address byte to the gap. */
#include <string.h>

#include "frontend/input/csv.h"
#include "frontend/input/exports/export.h"
#include "frontend/input/readers.h"
#include "frontend/input/text.h"

enum { TIME, PACKET, ADDRESS, DATA, DIRECTION, ACKNOWLEDGE, COLUMN_COUNT };
static const char *const column_names[] = {"Time [s]", "Packet ID", "Address", "Data", "Read/Write", "ACK/NAK"};

/* No host that is merely interrupted pauses so long inside a transfer. */
#define LONGEST_PAUSE_PS (2 * PS_MS)

typedef struct {
    uint32_t line;
    ps_t time_ps;
    uint64_t packet;
    int address, byte;
    bool has_packet, read, refused;
} row_t;

typedef struct {
    bool packets_count;
    uint32_t same_time_line;
    ps_t shortest_gap_ps; /* of the file */
    ps_t period_ps;       /* the shortest gap of the present transfer, or 0 */
    row_t before, row, after;
} table_t;

static bool is_header(const csv_t *csv)
{
    int columns[ADDRESS + 1];
    return export_columns(csv, column_names, ADDRESS + 1, columns);
}

static bool sniff(source_t *source)
{
    csv_t csv;
    return csv_find_header(source, &csv, is_header);
}

static bool read_row(export_t *export, const csv_t *csv, const int *columns, row_t *row)
{
    *row = (row_t){.read = csv_field_is(csv, columns[DIRECTION], "Read")};
    row->refused = csv_field_is(csv, columns[ACKNOWLEDGE], "NAK") || csv_field_is(csv, columns[ACKNOWLEDGE], "NACK");
    row->has_packet = parse_count(csv_field(csv, columns[PACKET]), &row->packet);
    if (!export_row(export, csv_field(csv, columns[TIME]), 0) ||
        !export_number(export, csv_field(csv, columns[ADDRESS]), 0xFF, &row->address) ||
        !export_number(export, csv_field(csv, columns[DATA]), 0xFF, &row->byte))
        return false;
    bool has_ending = row->refused || csv_field_is(csv, columns[ACKNOWLEDGE], "ACK") ||
                      csv_field_is(csv, columns[ACKNOWLEDGE], "Missing ACK/NAK");
    if (row->address == EXPORT_NO_VALUE || !(row->read || csv_field_is(csv, columns[DIRECTION], "Write")) ||
        !has_ending)
        return export_bad_row(export, "a row must have an address, Read or Write, and ACK or NAK");
    if (row->byte == EXPORT_NO_VALUE && csv_field_is(csv, columns[ACKNOWLEDGE], "ACK"))
        return export_bad_row(export, "the row is acknowledged, but has no data");
    row->line = export->line;
    row->time_ps = export->time_ps;
    return true;
}

static bool may_follow(const row_t *before, const row_t *row)
{
    return before->line && row->line && before->address == row->address && before->read == row->read &&
           before->byte != EXPORT_NO_VALUE && row->byte != EXPORT_NO_VALUE && !(before->refused && before->read);
}

static void survey(table_t *table)
{
    const row_t *before = &table->before, *row = &table->row;
    ps_t gap_ps = row->time_ps - before->time_ps;
    table->packets_count |= row->has_packet && row->packet > 0;
    if (!may_follow(before, row))
        return;
    if (gap_ps == 0 && !table->same_time_line)
        table->same_time_line = row->line;
    if (gap_ps > 0 && gap_ps < table->shortest_gap_ps)
        table->shortest_gap_ps = gap_ps;
}

/* The period is taken from the transfer itself, because firmware changes the clock between init and drawing. */
static bool is_after_gap(const table_t *table)
{
    const row_t *row = &table->row;
    ps_t gap_ps = row->time_ps - table->before.time_ps, period_ps = table->period_ps;
    if (!period_ps) {
        ps_t next_gap_ps = may_follow(row, &table->after) ? table->after.time_ps - row->time_ps : gap_ps;
        period_ps = gap_ps / 20 > table->shortest_gap_ps ? table->shortest_gap_ps : next_gap_ps;
    }
    bool is_for_display = !row->read && ((row->address | 1) == 0x3D || (row->address | 2) == 0x7A);
    bool is_control_byte = !(row->byte & 0x3F);
    if (is_for_display && !is_control_byte && gap_ps < LONGEST_PAUSE_PS)
        return false;
    return gap_ps - period_ps > period_ps / 4 * 3;
}

static bool starts_transfer(const table_t *table)
{
    const row_t *before = &table->before, *row = &table->row;
    if (!may_follow(before, row))
        return true;
    if (table->packets_count && (before->has_packet || row->has_packet))
        return before->has_packet != row->has_packet || before->packet != row->packet;
    return is_after_gap(table);
}

static bool replay_row(export_t *export, table_t *table)
{
    const row_t *row = &table->row;
    ps_t gap_ps = row->time_ps - table->before.time_ps;
    if (export->is_survey)
        survey(table);
    export->line = row->line;
    export->time_ps = row->time_ps;
    if (starts_transfer(table)) {
        table->period_ps = 0;
        if (!export_address(export, row->address, row->read))
            return false;
    } else if (!table->period_ps || gap_ps < table->period_ps) {
        table->period_ps = gap_ps;
    }
    bool has_byte = row->byte != EXPORT_NO_VALUE, ends_read = has_byte && row->read;
    return (!has_byte || export_byte(export, row->byte)) && (!row->refused || ends_read || export_nack(export));
}

static void conclude_survey(export_t *export, const table_t *table)
{
    export->address_form = table->packets_count ? ADDRESSES_LIKELY_8_BIT : ADDRESSES_LIKELY_7_BIT;
    if (table->packets_count)
        return;
    export->loss = "this export has no START or STOP, so a gap between two bytes is taken as the end of a transfer.\n"
                   "To keep START and STOP, export Logic 2's data table or the raw channels.";
    if (table->same_time_line)
        source_fail_at_line(export->source, table->same_time_line,
                            "two bytes have the same time, so the ends of the transfers cannot be found.\n"
                            "A spreadsheet may have rounded the times. Use the file as it was exported.");
}

static void scan(export_t *export)
{
    table_t *table = export->context;
    csv_t csv;
    csv_find_header(export->source, &csv, is_header);
    int columns[COLUMN_COUNT];
    if (!export_columns(&csv, column_names, COLUMN_COUNT, columns)) {
        source_fail_here(export->source, "an I2C export also needs the columns Data, Read/Write and ACK/NAK.\nExport "
                                         "the raw channels, or save the capture.");
        return;
    }
    table->row = table->after = (row_t){0};
    for (bool has_more = true; has_more;) {
        table->before = table->row;
        table->row = table->after;
        has_more = csv_row(export->source, &csv) && read_row(export, &csv, columns, &table->after);
        table->after.line = has_more ? table->after.line : 0;
        if (table->row.line && !replay_row(export, table))
            return;
    }
    if (export->is_survey)
        conclude_survey(export, table);
}

static void read_file(source_t *source)
{
    export_replay(&(export_t){source, "Saleae I2C export", scan, .context = &(table_t){.shortest_gap_ps = PS_LIMIT}});
}

const reader_t saleae_i2c_reader = {.is_text = true, .sniff = sniff, .read = read_file};
