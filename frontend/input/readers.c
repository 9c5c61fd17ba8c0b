/* Every format that can be read. The first whose sniff takes a file reads it, so the surest signs come first. */
#include "frontend/input/readers.h"

const reader_t *const input_readers[] = {
    /* Binary captures, known by their first bytes. */
    &archive_reader,
    &saleae_binary_reader,
    &kingst_reader,
    &fst_reader,

    /* Tables of bytes. They precede the tables of edges, whose header is any that starts with a time. */
    &saleae_i2c_reader,
    &saleae_spi_reader,
    &saleae_table_reader,
    &saleae_list_reader,
    &dsview_decoder_reader,
    &annotations_reader,
    &ftrace_reader,

    /* Edges as text. */
    &vcd_reader,
    &level_table_reader,

    /* Scripts and traces, and last of all init code, which any text might be. */
    &script_reader,
    &trace_reader,
    &plain_hex_reader,
    &unknown_table_reader,
    &code_reader,
    NULL,
};
