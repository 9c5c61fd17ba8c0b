/* The rows of the table in readers.c. */
#ifndef OLEDEMU_INPUT_READERS_H
#define OLEDEMU_INPUT_READERS_H

#include "frontend/input/reader.h"

extern const reader_t archive_reader, saleae_binary_reader, kingst_reader, fst_reader;
extern const reader_t vcd_reader, level_table_reader, unknown_table_reader;
extern const reader_t trace_reader;
extern const reader_t saleae_i2c_reader, saleae_spi_reader, saleae_table_reader, saleae_list_reader;
extern const reader_t dsview_decoder_reader, annotations_reader, ftrace_reader;
extern const reader_t script_reader, plain_hex_reader, code_reader;

#endif
