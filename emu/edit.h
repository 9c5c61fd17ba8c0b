/* A change to the traffic, in a form that a machine can apply. It is the fix of a finding. */
#ifndef OLEDEMU_EDIT_H
#define OLEDEMU_EDIT_H

#include "emu/text.h"

typedef enum {
    EDIT_NONE,
    EDIT_BYTES,   /* take out `removed` bytes, starting with the one at `at`, and put `bytes` in their place */
    EDIT_WAIT,    /* wait `amount` picoseconds longer before what happened at `at` */
    EDIT_CLOCK,   /* run the bus clock at no more than `amount` hertz */
    EDIT_ADDRESS, /* call the I2C address bytes[1] in place of bytes[0] */
    EDIT_CLEAR,   /* clear the RAM that the glass shows, before the byte at `at` */
} edit_kind_t;

enum { MAX_EDIT_BYTES = 48 };

typedef struct {
    edit_kind_t kind;
    uint32_t removed;
    moment_t at; /* a byte_index past the last byte means the end of the traffic */
    int64_t amount;
    uint64_t data_mask; /* a bit for each of the bytes that goes with D/C# high */
    uint8_t count;
    uint8_t bytes[MAX_EDIT_BYTES];
} edit_t;

#endif
