#include "frontend/view/model/eye.h"

#include <math.h>
#include <string.h>

/* A real row is dark at once. The afterglow is there so that the picture can still be read. */
#define AFTERGLOW_NEWEST 0.45F
#define AFTERGLOW_OLDEST 0.06F

static void take_frame(void *context, const oledemu_frame_t *frame)
{
    eye_t *eye = context;
    if (frame->end_ps == frame->start_ps)
        eye->frame_count = 0;
    else if (eye->sight != SEES_ROWS)
        oledemu_frame_light(eye->oled, eye->frames[eye->frame_count++ % BLENDED_FRAMES], MAX_PIXELS);
}

void eye_watch(eye_t *eye, oledemu_t *oled, sight_t sight)
{
    if (eye->oled == oled && eye->sight == sight)
        return;
    eye->oled = oled;
    eye->sight = sight;
    eye->frame_count = 0;
    oledemu_on_frame(oled, OLEDEMU_EVERY_FRAME, sight == SEES_STATE ? NULL : take_frame, eye);
}

static void blend_frames(eye_t *eye, size_t pixels)
{
    unsigned wanted = eye->sight == SEES_BLEND ? BLENDED_FRAMES : 1;
    unsigned count = eye->frame_count < wanted ? (unsigned)eye->frame_count : wanted;
    memset(eye->cd_m2, 0, pixels * sizeof *eye->cd_m2);
    for (unsigned age = 1; age <= count; age++) {
        const float *frame = eye->frames[(eye->frame_count - age) % BLENDED_FRAMES];
        for (size_t i = 0; i < pixels; i++)
            eye->cd_m2[i] += frame[i] / (float)count;
    }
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
            eye->cd_m2[i] = full_cd_m2 * share;
        }
    }
}

glow_t eye_glow(eye_t *eye)
{
    const panel_t *panel = inspect_panel(eye->oled);
    state_t state = inspect_state(eye->oled);
    if (eye->sight == SEES_ROWS && state.scanning)
        light_rows(eye, &state);
    else if (eye->frame_count && state.scanning)
        blend_frames(eye, (size_t)panel->width * panel->height);
    else
        return glass_glow(eye->oled, eye->cd_m2);
    return (glow_t){panel, eye->cd_m2, state.full_cd_m2};
}
