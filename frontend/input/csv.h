/* Tables as programs write them and as spreadsheets leave them: split by commas, semicolons or tabs, quoted or not,
 * with a title above and with empty rows and columns. */
#ifndef OLEDEMU_INPUT_CSV_H
#define OLEDEMU_INPUT_CSV_H

#include "frontend/input/reader.h"

/* The present row. Its fields are trimmed and unquoted, and are good until the next line is read. */
typedef struct {
    char separator;
    size_t margin; /* empty columns left of the header, which are dropped from every row */
    size_t count;  /* up to the last field that is not empty */
    const char *fields[LIMIT_COLUMNS];
    char header[1 << 14];
} csv_t;

/* Tries each separator on each of the first lines, until `is_header` takes one, which is then the present row.
 * For a table without a header, take its first row. Finding none is no failure. */
bool csv_find_header(source_t *source, csv_t *csv, bool (*is_header)(const csv_t *csv));

/* Goes to the next row that is not empty. False at the end of the file, and after a failure. */
bool csv_row(source_t *source, csv_t *csv);

/* Makes a line the present row, changing it. False if it has more than LIMIT_COLUMNS fields. */
bool csv_split(csv_t *csv, char *line);

/* "" for a column that the row lacks, or a negative one. */
const char *csv_field(const csv_t *csv, int column);

/* These two ignore case and spaces, so "Time [s]" is "time[s]". The column is -1 if no field is that. */
bool csv_field_is(const csv_t *csv, int column, const char *name);
int csv_column(const csv_t *csv, const char *name);

#endif
