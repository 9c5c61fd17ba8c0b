/* A table in no known layout. It is refused as a table, since its header could otherwise pass for a call in C. */
#include "frontend/input/csv.h"
#include "frontend/input/readers.h"
#include "frontend/input/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS_STUDIED = 64, FEWEST_ROWS = 3 };

static bool starts_like_number(const char *field)
{
    return isdigit((uint8_t)field[*field == '-' || *field == '+']);
}

static bool could_be_code(const char *field)
{
    return strpbrk(field, "{}=;") || strstr(field, "//") || strstr(field, "/*");
}

static bool is_header(const csv_t *csv)
{
    for (size_t column = 0; column < csv->count; column++) {
        const char *field = csv->fields[column], *bracket = strchr(field, '(');
        if (starts_like_number(field) || could_be_code(field) || (bracket && !strchr(bracket, ')')))
            return false;
    }
    return csv->count >= 2 && *csv->fields[0] != '#' && *csv->fields[0] != '*';
}

static bool is_row(const csv_t *csv, size_t columns)
{
    bool has_number = false;
    for (size_t column = 0; column < csv->count; column++) {
        if (could_be_code(csv->fields[column]))
            return false;
        has_number |= starts_like_number(csv->fields[column]);
    }
    return has_number && csv->count <= columns && 2 * csv->count > columns && !strchr(csv->fields[0], '(');
}

/* Gives the line of the header, or 0. Nearly all of what follows it must be rows. */
static uint32_t find_table(source_t *source, csv_t *csv)
{
    while (text_line_number(source) < LIMIT_TITLE_LINES && csv_find_header(source, csv, is_header)) {
        uint32_t line = text_line_number(source);
        size_t columns = csv->count, rows = 0, others = 0;
        while (rows < ROWS_STUDIED && others < 2 && csv_row(source, csv))
            ++*(is_row(csv, columns) ? &rows : &others);
        if (rows >= FEWEST_ROWS && others < 2 && rows + others >= line / 4)
            return line;
        text_rewind(source);
        while (text_line_number(source) < line && text_line(source))
            continue;
    }
    return 0;
}

static uint32_t header_line(source_t *source)
{
    csv_t *csv = source_allocate(source, sizeof *csv);
    uint32_t line = csv ? find_table(source, csv) : 0;
    free(csv);
    return line;
}

static bool sniff(source_t *source)
{
    return header_line(source) != 0;
}

static void refuse(source_t *source)
{
    source_fail_at_line(source, header_line(source),
                        "this table is not in a known format.\n"
                        "Export the raw channels, with a column of times such as 'Time [s]' and a column of levels or "
                        "volts for each channel; docs/captures.md lists the other formats.");
}

const reader_t unknown_table_reader = {.is_text = true, .sniff = sniff, .read = refuse};
