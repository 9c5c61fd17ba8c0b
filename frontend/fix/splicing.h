/* Splices that change the display's bytes, and that keep the I2C transfers around them whole. */
#ifndef OLEDEMU_FIX_SPLICING_H
#define OLEDEMU_FIX_SPLICING_H

#include "frontend/fix/change.h"
#include "frontend/fix/framing.h"

/* A byte that the display was sent. The start and the end of the traffic are marked by one that is not `is_real`. */
typedef struct {
    bool is_real, is_data;
    bool is_parameter; /* a command was waiting for it */
    bool continued;    /* as its event was */
    uint8_t value;
    uint64_t step;
    moment_t at;
    framing_t framing;
} sent_byte_t;

/* Carries out an EDIT_BYTES on the bytes from `first` on. The array must go on for one more on either side. */
void splice_edit(change_t *change, const sent_byte_t *first, const edit_t *edit, bool follows_previous);

/* Puts in events of the kind EVENT_WRITE, beside the byte. The next byte must be in the array too. */
void splice_writes(change_t *change, const sent_byte_t *byte, bool is_after, const event_t *writes, size_t count);

/* Where something must go to come before the byte: that is before its I2C transfer, if it is the first there. */
uint64_t step_before(const sent_byte_t *byte);

#endif
