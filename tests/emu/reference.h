/* A plain model of a chip that steps one display clock at a time, to hold the lazy scan against. It shares only the
 * tables with the emulator. Its glass is that of bare_chip(). */
#ifndef OLEDEMU_TESTS_REFERENCE_H
#define OLEDEMU_TESTS_REFERENCE_H

#include "emu/inspect.h"

typedef struct reference reference_t;

struct reference {
    const controller_t *chip;
    const panel_t *panel;
    unsigned tolerance;
    settings_t settings;
    uint8_t pixels[MAX_COMS][MAX_SEGS]; /* the RAM, as a level for each row and segment */

    bool running;
    int step;
    unsigned clocks_done;
    ps_t tick_ps, frame_start_ps;
    unsigned scroll_frames, scrolled_rows;
    bool shift_owed;
    settings_t shift;
    uint8_t glass[MAX_PIXELS];

    void (*on_frame)(reference_t *model, ps_t end_ps);
};

void reference_init(reference_t *model, const panel_t *panel, unsigned tolerance);
void reference_run_to(reference_t *model, ps_t time_ps);
void reference_command(reference_t *model, ps_t time_ps, const uint8_t *bytes);
void reference_data(reference_t *model, const uint8_t *bytes); /* those of one column address */

#endif
