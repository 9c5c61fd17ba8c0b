/* What a channel's name says that it is. */
#ifndef OLEDEMU_EDGES_LABEL_H
#define OLEDEMU_EDGES_LABEL_H

#include "emu/event.h"

/* "oled_sclk" outranks "SCLK", which outranks "clk". A name below RANK_CLEAR needs support from the waveform. */
enum { RANK_CLEAR = 15, RANK_EXACT = 20, RANK_SAVED = 100 };

typedef struct {
    uint32_t pin; /* or 0 */
    int rank;
    bool is_foreign;    /* such as MISO, or a card's chip select: not for the display, however it moves */
    bool is_active_low; /* the name says so, as rst_n and nRST do */
} label_t;

label_t read_label(const char *name);

#endif
