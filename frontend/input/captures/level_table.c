/* Levels or volts as a table, with a column for each channel: the raw CSV of logic analysers and oscilloscopes. A row
 * is a change with its time, or else a sample. */
#include "frontend/input/captures/table_layout.h"
#include "frontend/input/edges/capture.h"
#include "frontend/input/number.h"
#include "frontend/input/readers.h"
#include "frontend/input/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* So many rows show what kind of table it is. */
enum { ROWS_STUDIED = 32, MOST_MILLIVOLTS = 1000000 };

typedef struct {
    source_t *source;
    csv_t csv;
    table_layout_t layout;
    uint32_t lines_above; /* the first row */
    int columns[LIMIT_CHANNELS];
    int channel_count;
    slicer_t *slicers; /* one for each channel, if the table holds volts */

    capture_t *capture;
    instant_t time_zero;
    uint64_t first_time;
    bool counts_from_zero, counts_samples;
    uint64_t rows;
    ps_t time_ps;
    channels_t levels;
} table_t;

static void go_to_first_row(table_t *table)
{
    text_rewind(table->source);
    while (text_line_number(table->source) < table->lines_above && text_line(table->source))
        continue;
}

/* ---- The columns ---- */

typedef enum { COLUMN_OTHER, COLUMN_LEVELS, COLUMN_VOLTS } column_kind_t;

/* A column is what its first row says, but for volts that happen to begin with a plain 0 or 1. */
static bool study_columns(table_t *table, column_kind_t kinds[LIMIT_COLUMNS])
{
    const table_layout_t *layout = &table->layout;
    int rows = 0;
    for (; rows < ROWS_STUDIED && csv_row(table->source, &table->csv); rows++) {
        for (int column = 0; (size_t)column < layout->column_count; column++) {
            const char *field = csv_field(&table->csv, column);
            instant_t number;
            if (column == layout->time_column || layout->is_no_channel[column] ||
                (rows && kinds[column] != COLUMN_LEVELS))
                continue;
            if (level_in_cell(field) != CELL_NOT_A_LEVEL)
                kinds[column] = COLUMN_LEVELS;
            else if (parse_instant(field, 0, &number) && (!rows || strpbrk(field, ".,eE")))
                kinds[column] = COLUMN_VOLTS;
        }
    }
    go_to_first_row(table);
    return rows || source_fail(table->source, "the table is empty: it has a header, but no row of levels");
}

/* Analog channels beside a digital bus are left out. */
static bool choose_columns(table_t *table)
{
    column_kind_t kinds[LIMIT_COLUMNS] = {COLUMN_OTHER};
    size_t counts[COLUMN_VOLTS + 1] = {0};
    if (!study_columns(table, kinds))
        return false;
    for (size_t column = 0; column < table->layout.column_count; column++)
        counts[kinds[column]]++;
    bool has_volts = counts[COLUMN_VOLTS] && (counts[COLUMN_LEVELS] < 2 || table->layout.has_volts);
    for (int column = 0; (size_t)column < table->layout.column_count; column++) {
        if (kinds[column] == COLUMN_OTHER || (kinds[column] == COLUMN_VOLTS && !has_volts))
            continue;
        if (table->channel_count == LIMIT_CHANNELS)
            return source_fail(table->source, "a capture may have at most %d channels", LIMIT_CHANNELS);
        table->columns[table->channel_count++] = column;
    }
    if (!table->channel_count)
        return source_fail_at_line(table->source, table->lines_above + 1,
                                   "no column is a channel, with levels of 0 and 1 or with volts; export the raw data");
    if (has_volts || table->layout.has_volts)
        table->slicers = source_allocate(table->source, (size_t)table->channel_count * sizeof *table->slicers);
    return !table->source->failed;
}

/* Saleae's "Channel 5" is number 5, wherever its column is. */
static unsigned number_in_name(const char *name, unsigned otherwise)
{
    uint64_t number;
    size_t prefix = strncasecmp(name, "Channel ", 8) == 0 ? 8 : *name == 'D';
    return parse_count(name + prefix, &number) && number < 1000 ? (unsigned)number : otherwise;
}

static void name_channels(table_t *table)
{
    bool has_own_numbers = true;
    for (int index = 0; index < table->channel_count; index++)
        has_own_numbers &= number_in_name(table->layout.names[table->columns[index]], UINT32_MAX) != UINT32_MAX;
    for (int index = 0; index < table->channel_count; index++) {
        const char *name = table->layout.names[table->columns[index]];
        unsigned number = has_own_numbers || *name == 'C' ? number_in_name(name, (unsigned)index) : (unsigned)index;
        capture_name_channel(table->capture, index, number, name);
    }
}

/* ---- The rows ---- */

/* A capture starts at 0 if its first time is before the trigger, or is a time of day. */
static bool read_time_stamp(table_t *table, const char *field, ps_t *time_ps)
{
    instant_t instant;
    if (!parse_instant(field, table->layout.exponent, &instant))
        return source_fail_here(table->source, "'%.40s' is not a time; export times in seconds", field);
    if (!table->rows && (instant.seconds < 0 || instant.seconds >= 86400))
        table->time_zero = instant;
    if (instant_since(instant, table->time_zero, time_ps) && capture_correct_time(table->capture, time_ps))
        return true;
    return source_fail_here(table->source, "the time %.40s is past the limit of 30 days", field);
}

/* The unit is the first of s, ms, us and so on that is finer than a period. libsigrok 0.5.2 starts at one period and
 * adds a truncated period on each row. Later versions start at 0 and truncate each time on its own. */
static uint64_t sample_at_sigrok_time(table_t *table, uint64_t time)
{
    uint64_t rate_hz = table->layout.rate_hz, units_a_second = 1;
    while (units_a_second < rate_hz)
        units_a_second *= 1000;
    /* A column that goes up by 1 where a period is many units counts samples. */
    table->counts_samples |= table->rows == 1 && time - table->first_time == 1 && units_a_second / rate_hz > 1;
    table->first_time = table->rows ? table->first_time : time;
    if (table->counts_samples)
        return time - table->first_time;
    table->counts_from_zero |= !table->rows && !time;
    if (table->counts_from_zero)
        return (uint64_t)ceill((long double)time * (long double)rate_hz / (long double)units_a_second);
    uint64_t sample = time / (units_a_second / rate_hz);
    return sample ? sample - 1 : 0;
}

/* A spreadsheet may have written 2 as 2.0 or 2E+00. Three digits after a mark may be thousands, and are refused. */
static bool parse_whole_number(const char *field, uint64_t *number)
{
    instant_t value;
    if (parse_count(field, number))
        return *number <= INT64_MAX;
    const char *mark = strpbrk(field, ".,");
    if (!parse_instant(field, 0, &value) || value.ps || value.seconds < 0 || (mark && strlen(mark) == 4))
        return false;
    *number = (uint64_t)value.seconds;
    return true;
}

static bool read_time(table_t *table, ps_t *time_ps)
{
    const char *field = csv_field(&table->csv, table->layout.time_column);
    uint64_t sample = table->rows;
    if (table->layout.timing == TIME_STAMPS)
        return read_time_stamp(table, field, time_ps);
    if (table->layout.timing != NO_TIME && !parse_whole_number(field, &sample))
        return source_fail_here(table->source, "'%.40s' is not a whole number of samples", field);
    if (table->layout.timing == SIGROK_TIMES)
        sample = sample_at_sigrok_time(table, sample);
    if (!capture_check_length(table->capture, sample))
        return false;
    *time_ps = capture_time(table->capture, sample);
    return true;
}

static bool parse_millivolts(const table_t *table, int index, int32_t *millivolts)
{
    int column = table->columns[index];
    instant_t number;
    if (!parse_instant(csv_field(&table->csv, column), table->layout.is_in_millivolts[column] ? 0 : 3, &number))
        return false;
    /* Some oscilloscopes write 9.9e37 for a sample that is off the screen. */
    *millivolts = (int32_t)fmax(-MOST_MILLIVOLTS, fmin(MOST_MILLIVOLTS, (double)number.seconds));
    return true;
}

static cell_level_t read_level(table_t *table, int index, ps_t time_ps)
{
    int32_t millivolts;
    if (!table->slicers)
        return level_in_cell(csv_field(&table->csv, table->columns[index]));
    if (!parse_millivolts(table, index, &millivolts))
        return CELL_NOT_A_LEVEL;
    return slicer_slice(&table->slicers[index], time_ps, millivolts) ? CELL_HIGH : CELL_LOW;
}

static bool read_levels(table_t *table, ps_t time_ps, channels_t *levels)
{
    for (int index = 0; index < table->channel_count; index++) {
        cell_level_t level = read_level(table, index, time_ps);
        if (level == CELL_NOT_A_LEVEL)
            return source_fail_here(table->source, "%s needs %s, not '%.40s'",
                                    table->capture->channels.list[index].name,
                                    table->slicers ? "a number of volts" : "a level, 0 or 1",
                                    csv_field(&table->csv, table->columns[index]));
        if (level != CELL_UNKNOWN)
            *levels = (*levels & ~channel_bit(index)) | (channels_t)(level == CELL_HIGH) << index;
    }
    return true;
}

static bool is_cut_off(const table_t *table)
{
    int32_t millivolts;
    int last = table->channel_count - 1;
    return text_line_is_open(table->source) && (table->slicers ? !parse_millivolts(table, last, &millivolts)
                                                               : !*csv_field(&table->csv, table->columns[last]));
}

static bool read_row(table_t *table)
{
    channels_t levels = table->levels;
    ps_t time_ps = 0;
    if (is_cut_off(table)) {
        source_warn(table->source, text_line_number(table->source), "the file is cut off, and is replayed up to there");
        return false;
    }
    if (!read_time(table, &time_ps))
        return false;
    if (table->rows && time_ps < table->time_ps)
        return source_fail_here(table->source,
                                "time goes backwards; check that the rows have not been sorted by another column");
    if (!read_levels(table, time_ps, &levels))
        return false;
    bool is_change = !table->rows || levels != table->levels;
    if (table->rows && time_ps == table->time_ps && is_change)
        return source_fail_here(table->source,
                                "two changes have the same time, as when a spreadsheet has shortened the "
                                "times; use the file as it was exported");
    if (table->slicers && table->rows)
        table->capture->longest_step_ps =
            longer(table->capture->longest_step_ps, is_change ? time_ps - table->time_ps : 0);
    table->rows++;
    table->time_ps = time_ps;
    table->levels = levels;
    return !is_change || capture_add(table->capture, time_ps, levels);
}

/* A row that is not a number is left for the second pass to refuse. */
static void find_levels_of_volts(table_t *table)
{
    int32_t millivolts;
    while (csv_row(table->source, &table->csv))
        for (int index = 0; index < table->channel_count; index++)
            if (parse_millivolts(table, index, &millivolts))
                slicer_survey(&table->slicers[index], millivolts);
    for (int index = 0; index < table->channel_count; index++)
        slicer_find_levels(&table->slicers[index]);
    go_to_first_row(table);
}

static const char *format_of(const table_t *table)
{
    if (table->layout.format)
        return table->layout.format;
    if (table->slicers)
        return "analog CSV";
    return table->layout.is_sigrok || table->layout.timing != TIME_STAMPS ? "sigrok CSV" : "raw CSV";
}

static void read_rows(table_t *table)
{
    capture_t *capture = table->capture;
    capture->is_design = table->layout.is_design;
    capture->slicers = table->slicers;
    name_channels(table);
    if (table->slicers)
        find_levels_of_volts(table);
    if (table->layout.rate_hz || table->layout.timing != TIME_STAMPS)
        capture_set_rate(capture, table->layout.rate_hz);
    while (csv_row(table->source, &table->csv) && read_row(table))
        continue;
}

static table_t *open_table(source_t *source)
{
    table_t *table = source_allocate(source, sizeof *table);
    if (table && read_table_layout(source, &table->csv, &table->layout)) {
        table->source = source;
        table->lines_above = text_line_number(source);
        return table;
    }
    free(table);
    return NULL;
}

static void read_table(source_t *source)
{
    table_t *table = open_table(source);
    if (!table)
        return;
    table->capture = choose_columns(table) ? capture_new(source, format_of(table)) : NULL;
    if (table->capture)
        read_rows(table);
    capture_end(table->capture, table->time_ps);
    free(table->slicers);
    free(table);
}

/* Without "Time [s]" or a writer's comments, only the rows can rule out source code or a list of bytes. */
static bool has_rows_of_values(table_t *table)
{
    const table_layout_t *layout = &table->layout;
    bool has_time_label = layout->time_column >= 0 && *layout->names[layout->time_column];
    instant_t last = {INT64_MIN, 0}, time;
    for (int rows = 0; rows < (has_time_label ? 3 : ROWS_STUDIED); rows++) {
        if (!csv_row(table->source, &table->csv) || !is_row_of_values(&table->csv))
            return false;
        if (has_time_label || layout->time_column < 0)
            continue;
        if (!parse_instant(table->csv.fields[0], 0, &time) || time.seconds < last.seconds ||
            (time.seconds == last.seconds && time.ps <= last.ps))
            return false;
        last = time;
    }
    return true;
}

static bool sniff(source_t *source)
{
    table_t *table = open_table(source);
    bool is_table = table && (table->layout.is_surely_table || has_rows_of_values(table));
    free(table);
    return is_table;
}

const reader_t level_table_reader = {.is_text = true, .sniff = sniff, .read = read_table};
