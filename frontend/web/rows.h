/* The list of commands, kept in memory. Start from zero. */
#ifndef OLEDEMU_WEB_ROWS_H
#define OLEDEMU_WEB_ROWS_H

#include "frontend/output/listing.h"

typedef struct {
    moment_t at;
    uint64_t last_byte;
    entry_kind_t kind;
    char *words; /* the bytes, the name and the detail, with a tab between them */
} command_row_t;

typedef struct {
    command_row_t *items;
    size_t count, room;
    bool lacks_memory;
} command_rows_t;

/* An entry_fn, with the rows as its context. */
void rows_add(void *context, const entry_t *entry);
void rows_free(command_rows_t *rows);

/* Such a row is no byte that the controller was sent, so only its time says where it ends. */
static inline bool is_between_bytes(const command_row_t *row)
{
    return row->kind == ENTRY_OTHER || row->kind == ENTRY_READ;
}

/* The number of rows that have begun at that moment. */
size_t rows_begun(const command_rows_t *rows, moment_t moment);

#endif
