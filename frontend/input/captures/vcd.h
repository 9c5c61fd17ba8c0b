/* A value change dump (IEEE 1364, section 18): declarations, read by vcd_header.c, and then changes, read by vcd.c. */
#ifndef OLEDEMU_CAPTURES_VCD_H
#define OLEDEMU_CAPTURES_VCD_H

#include "frontend/input/edges/capture.h"

/* It lies in the text layer's buffer, with no zero after it, and is good until the next word is taken. */
typedef struct {
    const char *text;
    size_t length;
} word_t;

typedef struct {
    uint64_t key;         /* of its identifier; 0 in a free slot */
    uint8_t first, width; /* the channels that its bits are, from the right; the width is 0 if it is not followed */
} signal_t;

typedef struct {
    capture_t *capture;
    const char *begin, *at, *end; /* the words at hand */
    uint64_t offset;              /* of `begin` in the text */

    uint64_t tick_ps, ticks_in_ps; /* one of them is 1 */
    channels_t levels;
    size_t signal_count, slot_count; /* the latter is a power of two */
    signal_t signals[];
} vcd_t;

/* False at the end of the file. */
bool vcd_word(vcd_t *vcd, word_t *word);
bool word_is(word_t word, const char *text);

/* Joins the words up to $end with spaces, as many as fit. False at the end of the file. */
bool vcd_section(vcd_t *vcd, char *text, size_t size);

/* Its slot, which is free if it has not been declared. */
signal_t *vcd_signal(vcd_t *vcd, word_t identifier, uint64_t *key);

/* The line of the word last taken. Only a failure needs one, so it is counted by reading the text again. */
uint32_t vcd_line(vcd_t *vcd);

bool vcd_read_header(vcd_t *vcd);

/* Reads the whole of a source. `format` is what the user's file was. */
void vcd_read(source_t *source, const char *format);

#endif
