/* Levels as a table, a column for each channel: the raw CSV of Saleae, sigrok and DSView. A row is a change with its
 * time, or else a sample. */
#include "frontend/input/csv.h"
#include "frontend/input/edges/capture.h"
#include "frontend/input/number.h"
#include "frontend/input/readers.h"
#include "frontend/input/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LOW, HIGH, UNKNOWN, NOT_A_LEVEL };

typedef enum { NO_TIME, TIME_STAMPS, SAMPLE_NUMBERS } timing_t;

typedef struct {
    source_t *source;
    csv_t csv;

    size_t column_count;
    const char *format;
    bool is_sigrok;
    uint64_t rate_hz;
    char names[LIMIT_COLUMNS][64];
    char commented_names[1024];

    timing_t timing;
    int time_column;
    bool has_unit_in_brackets;
    int exponent;         /* of the unit of time stamps */
    uint64_t sample_step; /* what sample numbers go up by */
    int columns[LIMIT_CHANNELS];
    int channel_count;

    capture_t *capture;
    instant_t time_zero;
    uint64_t rows;
    ps_t time_ps;
    channels_t levels;
} table_t;

static int level_of(const char *field)
{
    if ((field[0] | 1) == '1' && (!field[1] || strcmp(field + 1, ".0") == 0 || strcmp(field + 1, ",0") == 0))
        return field[0] & 1;
    return (field[0] | 0x20) == 'x' && !field[1] ? UNKNOWN : NOT_A_LEVEL;
}

/* Analog channels are numbers with a decimal mark. */
static bool is_row_of_levels(const csv_t *csv)
{
    size_t levels = 0;
    for (size_t column = 0; column < csv->count; column++) {
        instant_t number;
        if (level_of(csv->fields[column]) != NOT_A_LEVEL)
            levels += column > 0;
        else if (!parse_instant(csv->fields[column], 0, &number) || (column && !strpbrk(csv->fields[column], ".,eE")))
            return false;
    }
    return levels > 0;
}

/* ---- What stands above the first row ---- */

static void read_comment(table_t *table, const char *line)
{
    const char *rate = strcasestr(line, "rate:"), *unit = rate ? strcasestr(rate, "Hz") : NULL;
    const char *names = strcasestr(line, "; Channels (");
    error_text_t error;
    char text[64];
    if (unit) {
        rate += strlen("rate:") + strspn(rate + strlen("rate:"), " ");
        snprintf(text, sizeof text, "%.*s", (int)(unit + 2 - rate), rate);
        if (!parse_sample_rate(text, &table->rate_hz, &error))
            table->rate_hz = 0;
    }
    if (names && strchr(names, ':'))
        snprintf(table->commented_names, sizeof table->commented_names, "%s", strchr(names, ':') + 1);
    if (strcasestr(line, "by DSView"))
        table->format = "DSView CSV";
    table->is_sigrok |= strcasestr(line, "by libsigrok ") != NULL;
}

static void read_preamble(table_t *table, uint32_t last_line)
{
    text_rewind(table->source);
    for (char *line; text_line_number(table->source) < last_line && (line = text_line(table->source));) {
        read_comment(table, line);
        const char *start = line + strspn(line, " \"");
        bool is_comment = *start == '#' || (*start == ';' && (table->csv.separator != ';' || start[1] == ' '));
        if (is_comment || !csv_split(&table->csv, line) || table->csv.count < table->column_count)
            continue;
        table->column_count = table->csv.count;
        for (size_t column = 0; column < table->column_count; column++)
            snprintf(table->names[column], sizeof *table->names, "%s", table->csv.fields[column]);
    }
}

/* Finds the unit in "Time [ms]", "Time(s)" or "microseconds". */
static bool has_time_unit(const char *label, int *exponent)
{
    static const char *const units[][2] = {
        {"s", "seconds"}, {"ms", "milliseconds"}, {"us", "microseconds"}, {"ns", "nanoseconds"}, {"ps", "picoseconds"}};
    const char *unit = strncasecmp(label, "time", 4) == 0 ? label + 4 + strspn(label + 4, " _[(") : "";
    size_t length = strcspn(unit, "])");
    for (int i = 0; i < 5; i++) {
        *exponent = -3 * i;
        if (strcasecmp(label, units[i][1]) == 0 ||
            (length == strlen(units[i][0]) && !strncasecmp(unit, units[i][0], length)))
            return true;
    }
    *exponent = 0;
    return false;
}

static bool is_time_label(const char *label)
{
    int exponent;
    return has_time_unit(label, &exponent) || strcasecmp(label, "time") == 0 || strcasecmp(label, "samples") == 0;
}

static bool is_header(const csv_t *csv)
{
    for (size_t column = 0; csv->count > 1 && column < csv->count; column++)
        if (is_time_label(csv->fields[column]) || csv_field_is(csv, (int)column, "logic"))
            return true;
    return false;
}

/* sigrok's time column adds a truncated period on each row, in the first unit that is finer than a period. */
static void find_timing(table_t *table)
{
    for (size_t column = table->column_count; column-- > 0;)
        table->time_column = is_time_label(table->names[column]) ? (int)column : table->time_column;
    if (table->time_column < 0)
        return;
    const char *label = table->names[table->time_column];
    table->has_unit_in_brackets = has_time_unit(label, &table->exponent) && strpbrk(label, "[(");
    table->timing = strcasecmp(label, "samples") == 0 ? SAMPLE_NUMBERS : TIME_STAMPS;
    if (table->timing == TIME_STAMPS && table->is_sigrok && table->rate_hz) {
        uint64_t units_a_second = 1;
        while (units_a_second < table->rate_hz)
            units_a_second *= 1000;
        table->timing = SAMPLE_NUMBERS;
        table->sample_step = units_a_second / table->rate_hz;
    }
}

/* A header with only channels' names, or none at all, is known by the row of levels below it. */
static bool read_layout(table_t *table)
{
    source_t *source = table->source;
    bool has_header = csv_find_header(source, &table->csv, is_header);
    if (!has_header) {
        text_rewind(source);
        if (!csv_find_header(source, &table->csv, is_row_of_levels))
            return false;
    }
    table->column_count = table->csv.count;
    table->time_column = -1;
    table->sample_step = 1;
    read_preamble(table, text_line_number(source) - !has_header);
    find_timing(table);
    if (!table->format)
        table->format = table->is_sigrok || table->timing != TIME_STAMPS ? "sigrok CSV" : "raw CSV";
    return true;
}

static bool row_has_a_level(const table_t *table)
{
    for (int column = 0; (size_t)column < table->csv.count; column++)
        if (column != table->time_column && level_of(table->csv.fields[column]) != NOT_A_LEVEL)
            return true;
    return false;
}

/* One row without a level may come first, such as a row of units. */
static bool find_first_row(table_t *table)
{
    for (int tried = 0; tried < 2; tried++) {
        if (!csv_row(table->source, &table->csv))
            return source_fail(table->source, "the table is empty: it has a header, but no row of levels");
        if (row_has_a_level(table))
            return true;
    }
    return source_fail_here(table->source,
                            "no column is a digital channel, with levels of 0 and 1; export the raw data");
}

/* ---- The rows ---- */

/* Saleae's "Channel 5" is number 5, wherever its column is. */
static unsigned number_in_name(const char *name, unsigned otherwise)
{
    uint64_t number;
    size_t prefix = strncasecmp(name, "Channel ", 8) == 0 ? 8 : *name == 'D';
    return parse_count(name + prefix, &number) && number < 1000 ? (unsigned)number : otherwise;
}

static bool name_channels(table_t *table)
{
    char *commented = table->commented_names;
    bool has_own_numbers = true;
    for (int column = 0; (size_t)column < table->column_count; column++) {
        if (column == table->time_column)
            continue;
        char *name = table->names[column], *other = commented ? strsep(&commented, ",;\t") : NULL;
        if (!*name || strcasecmp(name, "logic") == 0)
            snprintf(name, sizeof *table->names, "%.*s", other ? 63 : 0, other ? other + strspn(other, " \"") : "");
        size_t length = strcspn(name, "\"");
        while (length && name[length - 1] == ' ')
            length--;
        name[length] = '\0';
        if (level_of(csv_field(&table->csv, column)) == NOT_A_LEVEL)
            continue;
        if (table->channel_count == LIMIT_CHANNELS)
            return source_fail_here(table->source, "a capture may have at most %d channels", LIMIT_CHANNELS);
        has_own_numbers &= number_in_name(name, UINT32_MAX) != UINT32_MAX;
        table->columns[table->channel_count++] = column;
    }
    for (int index = 0; index < table->channel_count; index++) {
        const char *name = table->names[table->columns[index]];
        unsigned number = has_own_numbers || *name == 'C' ? number_in_name(name, (unsigned)index) : (unsigned)index;
        capture_name_channel(table->capture, index, number, name);
    }
    return true;
}

/* A capture starts at 0 if its first time is before the trigger, or is a time of day. */
static bool read_time_stamp(table_t *table, const char *field, ps_t *time_ps)
{
    instant_t instant;
    if (!parse_instant(field, table->exponent, &instant))
        return source_fail_here(table->source, "'%.40s' is not a time; export times in seconds", field);
    if (!table->rows && (instant.seconds < 0 || instant.seconds >= 86400))
        table->time_zero = instant;
    return instant_since(instant, table->time_zero, time_ps) ||
           source_fail_here(table->source, "the time %.40s is past the limit of 30 days", field);
}

static bool read_time(table_t *table, ps_t *time_ps)
{
    const char *field = csv_field(&table->csv, table->time_column);
    uint64_t sample = table->rows;
    if (table->timing == TIME_STAMPS)
        return read_time_stamp(table, field, time_ps);
    if (table->timing == SAMPLE_NUMBERS) {
        if (!parse_count(field, &sample))
            return source_fail_here(table->source, "'%.40s' is not a whole number of samples", field);
        sample /= table->sample_step;
        sample -= table->is_sigrok && sample;
    }
    if (!capture_check_length(table->capture, sample))
        return false;
    *time_ps = capture_time(table->capture, sample);
    return true;
}

static bool read_levels(table_t *table, channels_t *levels)
{
    for (int index = 0; index < table->channel_count; index++) {
        const char *field = csv_field(&table->csv, table->columns[index]);
        int level = level_of(field);
        if (level == NOT_A_LEVEL && text_line_is_open(table->source) && !*field) {
            source_warn(table->source, text_line_number(table->source),
                        "the file is cut off, and is replayed up to there");
            return false;
        }
        if (level == NOT_A_LEVEL)
            return source_fail_here(table->source, "%s needs a level, 0 or 1, not '%.40s'",
                                    table->capture->channels.list[index].name, field);
        if (level != UNKNOWN)
            *levels = (*levels & ~channel_bit(index)) | (channels_t)level << index;
    }
    return true;
}

static bool read_row(table_t *table)
{
    channels_t levels = table->levels;
    ps_t time_ps = 0;
    if (!read_levels(table, &levels) || !read_time(table, &time_ps))
        return false;
    bool is_change = !table->rows || levels != table->levels;
    if (table->rows && time_ps < table->time_ps)
        return source_fail_here(table->source, "time goes backwards; were the rows sorted?");
    if (table->rows && time_ps == table->time_ps && is_change)
        return source_fail_here(table->source,
                                "two changes have the same time, as when a spreadsheet has shortened the "
                                "times; use the file as it was exported");
    table->rows++;
    table->time_ps = time_ps;
    table->levels = levels;
    return !is_change || capture_add(table->capture, time_ps, levels);
}

static void read_table(source_t *source)
{
    table_t *table = source_allocate(source, sizeof *table);
    if (!table)
        return;
    table->source = source;
    table->capture = read_layout(table) && find_first_row(table) ? capture_new(source, table->format) : NULL;
    if (table->capture && name_channels(table)) {
        if (table->rate_hz || table->timing != TIME_STAMPS)
            capture_set_rate(table->capture, table->rate_hz);
        while (read_row(table) && csv_row(source, &table->csv))
            continue;
    }
    capture_end(table->capture, table->time_ps);
    free(table);
}

/* Without "Time [s]" or sigrok's comments, only the rows can rule out source code or a list of bytes. */
static bool has_rows_of_levels(table_t *table)
{
    for (int rows_to_be_sure = table->time_column < 0 ? 32 : 3; rows_to_be_sure; rows_to_be_sure--) {
        if (!csv_row(table->source, &table->csv) || !is_row_of_levels(&table->csv) ||
            (table->time_column != 0 && level_of(table->csv.fields[0]) == NOT_A_LEVEL))
            return false;
    }
    return true;
}

static bool sniff(source_t *source)
{
    table_t *table = source_allocate(source, sizeof *table);
    if (!table)
        return false;
    table->source = source;
    bool is_table =
        read_layout(table) && (table->has_unit_in_brackets || table->is_sigrok || has_rows_of_levels(table));
    free(table);
    return is_table;
}

const reader_t level_table_reader = {.is_text = true, .sniff = sniff, .read = read_table};
