#include "frontend/input/csv.h"

#include "frontend/input/text.h"

#include <ctype.h>
#include <string.h>

static bool is_padding(char character, char separator)
{
    return (character == ' ' || character == '\t') && character != separator;
}

/* The quote that ends a field which starts with one; NULL if the first is only a character, as in an ASCII export. */
static char *closing_quote(char *field, char separator)
{
    for (char *quote = strchr(field + 1, '"'); quote; quote = strchr(quote + 2, '"')) {
        if (quote[1] == '"')
            continue;
        char *after = quote + 1;
        while (is_padding(*after, separator))
            after++;
        return !*after || *after == separator ? quote : NULL;
    }
    return NULL;
}

/* Moves the cursor past the field and its separator, or to NULL after the last. */
static char *take_field(char **cursor, char separator)
{
    char *field = *cursor;
    while (is_padding(*field, separator))
        field++;
    char *quote = *field == '"' ? closing_quote(field, separator) : NULL;
    char *end = quote ? quote : field;
    while (*end && *end != separator)
        end++;
    *cursor = *end ? end + 1 : NULL;

    if (quote) {
        end = field;
        for (const char *from = field + 1; from < quote; from += *from == '"' ? 2 : 1)
            *end++ = *from;
        while (field < end && is_padding(*field, '\0'))
            field++;
    }
    while (end > field && is_padding(end[-1], '\0'))
        end--;
    *end = '\0';
    return field;
}

bool csv_split(csv_t *csv, char *line)
{
    size_t column = 0, margin = csv->margin;
    csv->count = 0;
    while (line) {
        const char *field = take_field(&line, csv->separator);
        if (margin && !column && !*field) {
            margin--;
        } else if (column < LIMIT_COLUMNS) {
            csv->fields[column++] = field;
            csv->count = *field ? column : csv->count;
        } else if (*field) {
            return false;
        }
    }
    return true;
}

static bool split_header(csv_t *csv, const char *line, char separator)
{
    size_t length = strlen(line);
    if (length >= sizeof csv->header)
        return false;
    csv->separator = separator;
    csv->margin = 0;
    if (!csv_split(csv, memcpy(csv->header, line, length + 1)) || !csv->count)
        return false;
    while (!*csv->fields[csv->margin])
        csv->margin++;
    csv->count -= csv->margin;
    memmove(csv->fields, csv->fields + csv->margin, csv->count * sizeof *csv->fields);
    return true;
}

bool csv_find_header(source_t *source, csv_t *csv, bool (*is_header)(const csv_t *csv))
{
    const char *line;
    for (int tried = 0; tried < LIMIT_TITLE_LINES && (line = text_line(source)); tried++) {
        /* The comma comes last, since with either of the others it may be a decimal mark. */
        for (const char *separator = "\t;,"; *separator; separator++)
            if ((*separator == ',' || strchr(line, *separator)) && split_header(csv, line, *separator) &&
                is_header(csv))
                return true;
    }
    return false;
}

bool csv_row(source_t *source, csv_t *csv)
{
    for (char *line; (line = text_line(source));) {
        if (!csv_split(csv, line))
            return source_fail_here(source, "a row may have at most %d columns", LIMIT_COLUMNS);
        if (csv->count)
            return true;
    }
    return false;
}

const char *csv_field(const csv_t *csv, int column)
{
    return column >= 0 && (size_t)column < csv->count ? csv->fields[column] : "";
}

bool csv_field_is(const csv_t *csv, int column, const char *name)
{
    for (const char *field = csv_field(csv, column);; field++, name++) {
        field += strspn(field, " ");
        name += strspn(name, " ");
        if (tolower((uint8_t)*field) != tolower((uint8_t)*name))
            return false;
        if (!*field)
            return true;
    }
}

int csv_column(const csv_t *csv, const char *name)
{
    for (int column = 0; (size_t)column < csv->count; column++)
        if (csv_field_is(csv, column, name))
            return column;
    return -1;
}
