/* The channels of a capture, and the value of --pins that connects them. */
#ifndef OLEDEMU_VIEW_CHANNELS_H
#define OLEDEMU_VIEW_CHANNELS_H

#include "frontend/input/edges/wiring.h"

/* It has no channels if the input is not a capture. */
typedef struct {
    channel_table_t table;
    wiring_t wiring;
    bool has_activity;
    activity_t activity[LIMIT_CHANNELS];
} capture_channels_t;

/* "sda=!D1", as --pins takes it. */
error_text_t pin_assignment(const capture_channels_t *channels, uint32_t pin, int channel, bool is_inverted);

/* Lays new assignments over the old ones, which may be NULL. An old one is dropped if its pin or its channel is taken,
 * or if it is not valid. "dc=" only drops the old one. */
error_text_t merge_pins(const capture_channels_t *channels, const char *old, const char *changes);

/* What the valid assignments of a --pins, which may be NULL, connect. */
wiring_t given_wiring(const capture_channels_t *channels, const char *pins);

#endif
