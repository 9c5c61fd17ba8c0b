/* What only front ends ask of events and times. In emu/event.h, it would be unused code in the two-file build. */
#ifndef OLEDEMU_COMMON_EVENTS_H
#define OLEDEMU_COMMON_EVENTS_H

#include "emu/event.h"

static inline ps_t earlier(ps_t one_ps, ps_t other_ps)
{
    return one_ps < other_ps ? one_ps : other_ps;
}

static inline bool carries_bytes(const event_t *event)
{
    return event->kind == EVENT_WRITE || event->kind == EVENT_I2C_SEND;
}

#endif
