/* Plays the host's part: turns events into the pin edges that a careful host would make for them. */
#ifndef OLEDEMU_WAVEFORM_H
#define OLEDEMU_WAVEFORM_H

#include "emu/event.h"

typedef void (*waveform_edge_fn)(void *context, edge_t edge);

/* The caller sets the first four members, and zeroes the rest. */
typedef struct {
    waveform_edge_fn on_edge; /* the first edge is the initial state; several may share a time */
    void *context;
    oledemu_config_t config; /* `bus` carries EVENT_WRITE and EVENT_READ */
    bool cs_rests_low;       /* the host drives pins itself, and may never touch CS# */

    uint32_t pins; /* those that take part */
    uint32_t levels;
    bool has_begun;
    ps_t now_ps;
    ps_t source_ps; /* the events' own time, in which bytes without a clock take none */
    ps_t shift_ps;  /* how far the wire is behind it */
    ps_t lag_ps;    /* how far it was behind after the last byte */
    ps_t settle_ps; /* what the last change needs before the next, unless the events give a time */
    bool has_waited;
    bool is_selected;
    bool is_in_transfer, is_touch_transfer;
    enum { OWES_NOTHING, OWES_DEVICE_ACK, OWES_HOST_ACK } ninth_bit;
} waveform_t;

void waveform_event(waveform_t *wave, const event_t *event);

/* Ends any transfer. `now_ps` is then the waveform's last moment. */
void waveform_end(waveform_t *wave);

#endif
