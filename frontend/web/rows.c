#include "frontend/web/rows.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool make_room(command_rows_t *rows)
{
    if (rows->count < rows->room)
        return true;
    size_t room = rows->room ? 2 * rows->room : 256;
    command_row_t *items = realloc(rows->items, room * sizeof *items);
    if (!items)
        return false;
    rows->items = items;
    rows->room = room;
    return true;
}

void rows_add(void *context, const entry_t *entry)
{
    command_rows_t *rows = context;
    char words[sizeof *entry];
    snprintf(words, sizeof words, "%s\t%s\t%s", entry->bytes, entry->name, entry->detail);
    char *kept = !rows->lacks_memory && make_room(rows) ? strdup(words) : NULL;
    rows->lacks_memory = !kept;
    if (kept)
        rows->items[rows->count++] = (command_row_t){entry->at, entry->last_byte, entry->kind, kept};
}

void rows_free(command_rows_t *rows)
{
    for (size_t i = 0; i < rows->count; i++)
        free(rows->items[i].words);
    free(rows->items);
    *rows = (command_rows_t){0};
}

static bool has_begun(const command_row_t *row, moment_t moment)
{
    if (is_between_bytes(row) && row->at.byte_index == moment.byte_index)
        return row->at.time_ps <= moment.time_ps;
    return row->at.byte_index <= moment.byte_index;
}

size_t rows_begun(const command_rows_t *rows, moment_t moment)
{
    size_t low = 0, high = rows->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (has_begun(&rows->items[middle], moment))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
