/* Follows the frames that a program sends, so that a golden never holds one that the end of the run cut short.
 *
 * A frame is a run of pixels that writes no cell of the RAM twice and has no pause in it. A second instance is given
 * the events of each frame only once that frame is whole. */
#ifndef OLEDEMU_FRAME_WATCH_H
#define OLEDEMU_FRAME_WATCH_H

#include "emu/inspect.h"

typedef struct frame_watch frame_watch_t;

/* Takes the observer of an instance that has had no event, and was made from this panel and config. NULL if memory is
 * short. Every call but frame_watch_apply() takes a null watch. */
frame_watch_t *frame_watch_start(oledemu_t *oled, const panel_t *panel, const oledemu_config_t *config);
void frame_watch_free(frame_watch_t *watch);

/* The program has ended by itself, so what it has sent is all that it meant to. */
void frame_watch_end_frame(frame_watch_t *watch);

/* instance_apply(), for the watched instance. */
oledemu_status_t frame_watch_apply(frame_watch_t *watch, const event_t *event, uint8_t *reply);

typedef struct {
    oledemu_t *before_frame; /* the module as it was before the frame that is being sent; NULL if there is none */
    bool is_first_frame;
    ps_t last_lit_ps; /* 0 if no pixel has been seen lit */
} frames_seen_t;

frames_seen_t frame_watch_look(frame_watch_t *watch);

#endif
