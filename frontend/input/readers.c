/* Every format that can be read. The first whose sniff takes a file reads it, so the surest signs come first. */
#include "frontend/input/readers.h"

const reader_t *const input_readers[] = {
    /* Binary captures, known by their first bytes. */
    &archive_reader,
    &saleae_binary_reader,
    &kingst_reader,

    /* Tables of bytes. They precede the tables of edges, whose header is any that starts with a time. */

    /* Edges as text. */
    &vcd_reader,
    &level_table_reader,

    /* Traces, and last of all init code, which any text might be. */
    &trace_reader,
    NULL,
};
