/* What an input may ask for. Each limit is far above real use; docs/captures.md lists them. Time ends at PS_LIMIT. */
#ifndef OLEDEMU_INPUT_LIMITS_H
#define OLEDEMU_INPUT_LIMITS_H

#include <stdint.h>

enum {
    LIMIT_LINE_BYTES = 4 << 20,
    LIMIT_TITLE_LINES = 100, /* above the header of a table */
    LIMIT_COLUMNS = 256,
    LIMIT_REPEAT = 1 << 24,  /* the N of XX*N, a count of bytes to read, and the bytes of one trace line */
    LIMIT_CHANNELS = 64,     /* that are followed at once */
    LIMIT_SIGNALS = 1 << 17, /* that a VCD declares */
    LIMIT_NESTING = 64,
};

/* A trace may stand for this many bytes on the bus, and LIMIT_TRACE_GROWTH more for each byte of the file. */
#define LIMIT_TRACE_BYTES (UINT64_C(1) << 26)
#define LIMIT_TRACE_GROWTH 1024

#define LIMIT_PIPE_BYTES (UINT64_C(4) << 30)
#define LIMIT_UNPACKED_BYTES (UINT64_C(16) << 30)

#endif
