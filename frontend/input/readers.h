/* The rows of the table in readers.c. */
#ifndef OLEDEMU_INPUT_READERS_H
#define OLEDEMU_INPUT_READERS_H

#include "frontend/input/reader.h"

extern const reader_t trace_reader;

#endif
