#include "frontend/input/captures/table_layout.h"

#include "frontend/input/names.h"
#include "frontend/input/number.h"
#include "frontend/input/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

typedef struct {
    table_layout_t *layout;
    char commented_names[1024];
    char time_unit[64]; /* from a row of units */
    bool has_fractions; /* in the first column */
    uint64_t given_rate_hz;
    bool starts_with_levels; /* the first column does, in its first three rows */
    size_t value_count;      /* in the first row of values */
} header_t;

cell_level_t level_in_cell(const char *field)
{
    if ((field[0] | 1) == '1' && (!field[1] || strcmp(field + 1, ".0") == 0 || strcmp(field + 1, ",0") == 0))
        return field[0] & 1 ? CELL_HIGH : CELL_LOW;
    return (field[0] | 0x20) == 'x' && !field[1] ? CELL_UNKNOWN : CELL_NOT_A_LEVEL;
}

bool is_row_of_values(const csv_t *csv)
{
    size_t values = 0;
    for (size_t column = 0; column < csv->count; column++) {
        const char *field = csv->fields[column];
        instant_t number;
        bool is_level = level_in_cell(field) != CELL_NOT_A_LEVEL;
        if (!is_level && !parse_instant(field, 0, &number))
            return false;
        /* 8E1 could be a number, but in a list of bytes it is more likely hex. */
        values += column && (is_level || strpbrk(field, ".,+-"));
    }
    return values > 0 && 2 * values + 1 >= csv->count;
}

/* Case, spaces and brackets make no difference: "Sample in Buffer" is "sampleinbuffer", and "(V)" is "v". */
static bool is_among(const char *label, const char *list)
{
    char word[32];
    size_t length = 0;
    for (; *label && length < sizeof word; label++)
        if (!strchr(" ()[]", *label))
            word[length++] = (char)tolower((uint8_t)*label);
    return is_in_list(word, length, list);
}

static bool has_time_unit(const char *label, int *exponent)
{
    static const char *const units[] = {"s second seconds", "ms milliseconds", "us \xC2\xB5s \xCE\xBCs microseconds",
                                        "ns nanoseconds", "ps picoseconds"};
    if (strncasecmp(label, "time", 4) == 0)
        label += 4 + (label[4] == '_');
    for (int i = 0; i < (int)LENGTH(units); i++) {
        if (is_among(label, units[i])) {
            *exponent = -3 * i;
            return true;
        }
    }
    return false;
}

static bool counts_samples(const char *label)
{
    return is_among(label, "samples sample sampleinbuffer");
}

static bool is_time_label(const char *label)
{
    int exponent;
    return (strlen(label) > 2 && has_time_unit(label, &exponent)) || is_among(label, "time x-axis") ||
           counts_samples(label);
}

static bool is_header(const csv_t *csv)
{
    for (size_t column = 0; csv->count > 1 && column < csv->count; column++)
        if (is_time_label(csv->fields[column]) || is_among(csv->fields[column], "logic increment"))
            return true;
    return false;
}

static bool is_row_of_units(const csv_t *csv)
{
    for (size_t column = 1; column < csv->count; column++)
        if (is_among(csv->fields[column], "v mv volt volts value hex unsigned binary"))
            return !is_header(csv) || strncasecmp(csv->fields[0], "time", 4) != 0;
    return false;
}

static void read_comment(header_t *header, const char *line)
{
    table_layout_t *layout = header->layout;
    const char *rate = strcasestr(line, "rate:"), *unit = rate ? strcasestr(rate, "Hz") : NULL;
    const char *names = strcasestr(line, "; Channels (");
    error_text_t error;
    char text[64];
    if (unit) {
        rate += strlen("rate:") + strspn(rate + strlen("rate:"), " ");
        snprintf(text, sizeof text, "%.*s", (int)(unit + 2 - rate), rate);
        if (!parse_sample_rate(text, &layout->rate_hz, &error))
            layout->rate_hz = 0;
    }
    if (names && strchr(names, ':'))
        snprintf(header->commented_names, sizeof header->commented_names, "%s", strchr(names, ':') + 1);
    if (strcasestr(line, "by DSView"))
        layout->format = "DSView CSV";
    layout->is_sigrok |= strcasestr(line, "by libsigrok ") != NULL;
}

/* Rigol's oscilloscopes number their samples, and give the period below the word "Increment". */
static void read_units(header_t *header, const csv_t *csv)
{
    table_layout_t *layout = header->layout;
    snprintf(header->time_unit, sizeof header->time_unit, "%s", csv->fields[0]);
    for (size_t column = 1; column < csv->count; column++) {
        instant_t period;
        layout->is_in_millivolts[column] = is_among(csv->fields[column], "mv");
        layout->has_volts |= is_among(csv->fields[column], "v mv volt volts");
        if (is_among(layout->names[column], "increment") && parse_instant(csv->fields[column], 0, &period) &&
            !period.seconds && period.ps)
            layout->rate_hz = (uint64_t)llround((double)PS_S / (double)period.ps);
    }
}

static void read_names(header_t *header, const csv_t *csv)
{
    table_layout_t *layout = header->layout;
    layout->column_count = csv->count;
    for (size_t column = 0; column < csv->count; column++)
        snprintf(layout->names[column], sizeof *layout->names, "%s", csv->fields[column]);
}

static bool has_a_value(const csv_t *csv)
{
    instant_t number;
    for (size_t column = 1; column < csv->count; column++)
        if (level_in_cell(csv->fields[column]) <= CELL_HIGH || parse_instant(csv->fields[column], 0, &number))
            return true;
    return level_in_cell(csv_field(csv, 0)) <= CELL_HIGH;
}

static void read_first_rows(source_t *source, csv_t *csv, header_t *header)
{
    header->value_count = csv->count;
    header->starts_with_levels = true;
    int rows = 0;
    do {
        header->starts_with_levels &= level_in_cell(csv->fields[0]) != CELL_NOT_A_LEVEL;
        header->has_fractions |= strpbrk(csv->fields[0], ".,eE") != NULL;
    } while (++rows < 3 && csv_row(source, csv));
}

/* Gives the line of the first row of values, or the line after the last. One row without a value, such as a row of
 * units, may follow the header. */
static uint32_t read_header_rows(source_t *source, csv_t *csv, header_t *header, uint32_t header_line)
{
    bool has_passed_row = false;
    text_rewind(source);
    for (char *line; (line = text_line(source));) {
        bool is_below = text_line_number(source) > header_line;
        read_comment(header, line);
        const char *start = line + strspn(line, " \"");
        bool is_comment = *start == '#' || (*start == ';' && (csv->separator != ';' || start[1] == ' '));
        if ((is_comment && !is_below) || !csv_split(csv, line) || !csv->count)
            continue;
        bool is_units = is_row_of_units(csv);
        if (is_below && (has_passed_row || (!is_units && has_a_value(csv)))) {
            uint32_t first_row = text_line_number(source);
            read_first_rows(source, csv, header);
            return first_row;
        }
        has_passed_row = is_below;
        if (is_units)
            read_units(header, csv);
        else if (!is_below && (csv->count >= header->layout->column_count || text_line_number(source) == header_line))
            read_names(header, csv);
    }
    return text_line_number(source) + 1;
}

static size_t commented_name_count(const header_t *header)
{
    size_t count = 0;
    for (const char *at = header->commented_names; *at; at++)
        count += !strchr(",;\t\" ", *at) && (!at[1] || strchr(",;\t\"", at[1]));
    return count;
}

/* With no labels, the first column is the time if there is one column too many, or if it holds no level. */
static bool has_unlabelled_time(const header_t *header)
{
    size_t names = commented_name_count(header);
    return names && header->value_count == names + 1 ? true : !header->starts_with_levels;
}

static void find_timing(header_t *header)
{
    table_layout_t *layout = header->layout;
    bool has_increment = false;
    layout->time_column = -1;
    for (size_t column = layout->column_count; column-- > 0;) {
        layout->time_column = is_time_label(layout->names[column]) ? (int)column : layout->time_column;
        has_increment |= is_among(layout->names[column], "increment");
    }
    bool has_unit_below = has_time_unit(header->time_unit, &layout->exponent);
    bool is_labelled = layout->time_column >= 0 || has_unit_below || has_increment;
    if (layout->time_column < 0 && (is_labelled || has_unlabelled_time(header)))
        layout->time_column = 0;
    if (layout->time_column < 0)
        return;

    const char *label = layout->names[layout->time_column];
    bool has_unit = has_time_unit(label, &layout->exponent);
    layout->is_surely_table = (has_unit && strpbrk(label, "[(")) || has_unit_below || has_increment;
    bool is_whole = !is_labelled && !header->has_fractions;
    /* Whole numbers with no label at all are what libsigrok writes without its comments. */
    if (is_whole && !layout->rate_hz)
        layout->rate_hz = header->given_rate_hz;
    if ((layout->is_sigrok || is_whole) && layout->rate_hz && !counts_samples(label))
        layout->timing = SIGROK_TIMES;
    else
        layout->timing = counts_samples(label) || has_increment || is_whole ? SAMPLE_NUMBERS : TIME_STAMPS;
}

/* Takes the unit off a name, as in "SCL (V)" and "V(scl)", and the range off a single bit, as in "scl[0:0]". */
static void tidy_name(table_layout_t *layout, size_t column)
{
    char *name = layout->names[column], *bracket = strrchr(name, '('), *range = strrchr(name, '[');
    size_t length = strcspn(name, "\"");
    bracket = bracket ? bracket : range;
    if (bracket && (is_among(bracket, "v mv") || strcmp(bracket, "[0:0]") == 0)) {
        layout->is_in_millivolts[column] |= is_among(bracket, "mv");
        length = (size_t)(bracket - name);
    } else if (bracket == name + 1 && toupper((uint8_t)*name) == 'V' && name[length - 1] == ')') {
        length -= 3;
        memmove(name, name + 2, length);
    }
    while (length && name[length - 1] == ' ')
        length--;
    name[length] = '\0';
}

static void settle_names(header_t *header)
{
    table_layout_t *layout = header->layout;
    char *commented = header->commented_names;
    layout->is_design = is_among(layout->names[0], "sampleinbuffer");
    for (size_t column = 0; column < layout->column_count; column++) {
        if ((int)column == layout->time_column)
            continue;
        char *name = layout->names[column], *other = commented ? strsep(&commented, ",;\t") : NULL;
        if (!*name || is_among(name, "logic v"))
            snprintf(name, sizeof *layout->names, "%.*s", other ? 63 : 0, other ? other + strspn(other, " \"") : "");
        const char *leaf = layout->is_design ? strrchr(name, '/') : NULL;
        for (char *next = name; leaf && (*next++ = *++leaf);)
            continue;
        tidy_name(layout, column);
        const char *range = strchr(name, '[');
        layout->is_no_channel[column] =
            is_among(name, "start increment sampleinwindow") || (range && strchr(range, ':'));
    }
}

/* A header with only channels' names, or none at all, is known by the row of values below it. */
bool read_table_layout(source_t *source, csv_t *csv, table_layout_t *layout)
{
    header_t header = {.layout = layout, .given_rate_hz = source->options->rate_hz};
    bool has_header = csv_find_header(source, csv, is_header);
    if (!has_header) {
        text_rewind(source);
        if (!csv_find_header(source, csv, is_row_of_values))
            return false;
    }
    layout->column_count = csv->count;
    uint32_t header_line = text_line_number(source) - !has_header;
    size_t columns = csv->count;
    uint32_t first_row = read_header_rows(source, csv, &header, header_line);
    if (!has_header && layout->column_count < columns) {
        memset(layout->names, 0, sizeof layout->names);
        layout->column_count = columns;
    }
    find_timing(&header);
    settle_names(&header);
    layout->is_surely_table |= layout->is_sigrok || layout->is_design;
    if (layout->is_design)
        layout->format = "Vivado ILA CSV";

    text_rewind(source);
    while (text_line_number(source) + 1 < first_row && text_line(source))
        continue;
    return true;
}
