/* What stands above the rows of a table of levels or volts: comments, names and units. */
#ifndef OLEDEMU_CAPTURES_TABLE_LAYOUT_H
#define OLEDEMU_CAPTURES_TABLE_LAYOUT_H

#include "frontend/input/csv.h"

typedef enum { CELL_LOW, CELL_HIGH, CELL_UNKNOWN, CELL_NOT_A_LEVEL } cell_level_t;

typedef enum {
    NO_TIME,
    TIME_STAMPS,
    SAMPLE_NUMBERS,
    SIGROK_TIMES, /* whole units, which only approximate the sample period */
} timing_t;

typedef struct {
    size_t column_count;
    char names[LIMIT_COLUMNS][64];
    bool is_in_millivolts[LIMIT_COLUMNS];
    bool is_no_channel[LIMIT_COLUMNS]; /* it holds a setting, a counter or a vector */

    const char *format; /* NULL unless the writer is known */
    bool is_sigrok;
    bool is_surely_table; /* the header alone rules out source code and lists of bytes */
    bool is_design;
    bool has_volts; /* a unit says so */
    uint64_t rate_hz;

    timing_t timing;
    int time_column; /* or -1 */
    int exponent;    /* of the unit of time stamps */
} table_layout_t;

/* Starts with the text rewound, and stops before the first row of values. False if there is no such table. */
bool read_table_layout(source_t *source, csv_t *csv, table_layout_t *layout);

cell_level_t level_in_cell(const char *field);

/* Whether every field is a level or a number, with a level or a number of volts after the first. */
bool is_row_of_values(const csv_t *csv);

#endif
