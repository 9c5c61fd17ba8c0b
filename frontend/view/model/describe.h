/* The debugger's state in words. */
#ifndef OLEDEMU_VIEW_DESCRIBE_H
#define OLEDEMU_VIEW_DESCRIBE_H

#include "frontend/view/model/debugger.h"
#include "frontend/view/model/ram_map.h"

typedef struct {
    char text[400];
} sentence_t;

typedef struct {
    sentence_t cause, fix; /* both empty if the glass has light */
    advice_list_t advice;
    bool is_fault;
} darkness_t;

darkness_t describe_darkness(const debugger_t *debugger, const glow_t *glow);

/* A pixel of the glass and the dot of RAM behind it. Either may be -1. */
sentence_t describe_pixel(const debugger_t *debugger, const ram_map_t *map, int32_t pixel, int32_t dot);

/* "1.204 ms · byte 31 of 1055" */
sentence_t describe_place(const debugger_t *debugger);

/* When, or in which line, something happened: whichever tells more. */
words_t describe_moment(const debugger_t *debugger, moment_t at);

typedef struct {
    const char *heading; /* of the group that this row begins, or NULL */
    words_t name, value;
    words_t recommended; /* empty unless the module's own init leaves another value */
    bool has_changed;    /* in the last move */
} register_row_t;

enum { MAX_REGISTER_ROWS = REG_COUNT + RAIL_COUNT + 8 };

/* Gives their number. */
unsigned describe_registers(const debugger_t *debugger, register_row_t rows[MAX_REGISTER_ROWS]);

#endif
