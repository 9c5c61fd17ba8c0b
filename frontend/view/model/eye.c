#include "frontend/view/model/eye.h"

#include <math.h>
#include <string.h>

/* A real row is dark at once. The afterglow is there so that the picture can still be read. */
#define AFTERGLOW_NEWEST 0.45F
#define AFTERGLOW_OLDEST 0.06F

static void take_frame(void *context, const oledemu_frame_t *frame)
{
    eye_t *eye = context;
    eye->has_frame = frame->end_ps != frame->start_ps && eye->sight != SEES_ROWS;
    if (eye->has_frame)
        oledemu_frame_light(eye->oled, eye->frame, MAX_PIXELS);
}

bool eye_open(eye_t *eye, oledemu_t *oled)
{
    eye->oled = oled;
    eye->sweeps = sweeps_new(oled, false, false);
    return eye->sweeps;
}

void eye_close(eye_t *eye)
{
    sweeps_free(eye->sweeps);
}

void eye_watch(eye_t *eye, oledemu_t *oled, sight_t sight)
{
    if (eye->sight == sight)
        return;
    eye->sight = sight;
    eye->has_frame = false;
    oledemu_on_frame(oled, OLEDEMU_CHANGED_FRAMES, sight == SEES_STATE ? NULL : take_frame, eye);
}

static float afterglow(oledemu_t *oled, unsigned place, unsigned present_step)
{
    bool turned = inspect_panel(oled)->segs_run_down;
    pixel_source_t source;
    if (!inspect_pixel(oled, turned ? place : 0, turned ? 0 : place, &source))
        return 0;
    unsigned steps = scan_steps(inspect_chip(oled), inspect_settings(oled));
    unsigned age = (present_step + steps - source.step) % steps;
    return age ? AFTERGLOW_NEWEST * powf(AFTERGLOW_OLDEST / AFTERGLOW_NEWEST, (float)age / (float)steps) : 1;
}

static void light_rows(eye_t *eye, const state_t *state)
{
    const panel_t *panel = inspect_panel(eye->oled);
    const uint8_t *levels = inspect_scanned(eye->oled)->levels, *gray = inspect_settings(eye->oled)->gray;
    bool has_grays = is_gray(inspect_chip(eye->oled)) && gray[GRAY_LEVELS - 1];
    for (unsigned place = 0; place < panel_coms(panel); place++) {
        float full_cd_m2 = state->full_cd_m2 * afterglow(eye->oled, place, state->step);
        for (unsigned along = 0; along < panel_segs(panel); along++) {
            unsigned i = panel->segs_run_down ? along * panel->width + place : place * panel->width + along;
            float share = has_grays ? (float)gray[levels[i]] / (float)gray[GRAY_LEVELS - 1] : (float)levels[i];
            eye->appearance.cd_m2[i] = full_cd_m2 * share;
        }
    }
}

glow_t eye_glow(eye_t *eye)
{
    appearance_t *appearance = &eye->appearance;
    state_t state = inspect_state(eye->oled);
    if (eye->sight == SEES_ROWS) {
        appearance_of_state(appearance, eye->oled);
        if (state.scanning)
            light_rows(eye, &state);
        return appearance->glow;
    }
    appearance_now(appearance, eye->sweeps, 0);
    if (appearance->period && eye->sight == SEES_FRAME)
        appearance_of_cycle(appearance, eye->sweeps, sweeps_newest_whole(eye->sweeps), (cycle_t){.count = 1});
    else if (!appearance->period && eye->has_frame && state.scanning)
        memcpy(appearance->cd_m2, eye->frame, sizeof eye->frame);
    return appearance->glow;
}
