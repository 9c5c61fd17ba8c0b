/* Turns the levels of a capture's channels into the levels of pins. */
#ifndef OLEDEMU_EDGES_PIN_TABLE_H
#define OLEDEMU_EDGES_PIN_TABLE_H

#include "frontend/input/edges/wiring.h"

/* A batch of this many edges stays in the processor's nearest cache. */
enum { BATCH_CHANGES = 512 };

typedef struct {
    uint32_t last_levels;
    channels_t channels; /* that have a pin */
    size_t byte_count;
    uint32_t pins_of_byte[sizeof(channels_t)][256];
} pin_table_t;

/* The pins in `forced_high` read as high, whatever their channels do. */
void pin_table_build(pin_table_t *table, const wiring_t *wiring, uint32_t forced_high);

/* Takes at least one change. It leaves out those that move no pin, and gives the number of edges. */
size_t pin_table_apply(pin_table_t *table, const change_t *changes, size_t count, edge_t *edges);

#endif
