/* The rows of the table in readers.c. */
#ifndef OLEDEMU_INPUT_READERS_H
#define OLEDEMU_INPUT_READERS_H

#include "frontend/input/reader.h"

extern const reader_t archive_reader, saleae_binary_reader, kingst_reader;
extern const reader_t vcd_reader, level_table_reader;
extern const reader_t trace_reader;

#endif
