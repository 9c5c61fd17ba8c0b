#include "frontend/output/appearance.h"

#include <math.h>
#include <string.h>

static size_t pixel_count(const appearance_t *appearance)
{
    return (size_t)appearance->glow.panel->width * appearance->glow.panel->height;
}

void appearance_of_state(appearance_t *appearance, oledemu_t *oled)
{
    appearance->glow = glass_glow(oled, appearance->cd_m2);
    appearance->lit = inspect_state(oled).lit;
    appearance->frame_hz = oledemu_frame_hz(oled);
    appearance->power_mw = oledemu_power_mw(oled);
    appearance->mean_ps = 0;
    appearance->period = 0;
}

static void begin_mean(appearance_t *appearance, const sweeps_t *sweeps)
{
    memset(appearance, 0, offsetof(appearance_t, cd_m2));
    appearance->glow = (glow_t){sweeps->panel, appearance->cd_m2, 0};
    memset(appearance->cd_m2, 0, pixel_count(appearance) * sizeof *appearance->cd_m2);
}

/* Until now the light is a sum over `mean_ps`. The white level and the frame rate leave out the time that was dark. */
static void end_mean(appearance_t *appearance, const float *top_light, unsigned frames, ps_t scanned_ps)
{
    double total = 0;
    for (size_t i = 0; i < pixel_count(appearance) && appearance->mean_ps; i++)
        total += appearance->cd_m2[i] /= (float)appearance->mean_ps;
    appearance->power_mw = panel_power_mw(appearance->glow.panel, total);
    if (!scanned_ps)
        return;
    appearance->glow.full_cd_m2 = usual_top_light(top_light) / (float)scanned_ps;
    appearance->lit = appearance->glow.full_cd_m2 > 0;
    appearance->frame_hz = frames * (double)PS_S / (double)scanned_ps;
}

void appearance_of_frame(appearance_t *appearance, const sweeps_t *sweeps, const frame_t *frame, ps_t length_ps)
{
    float top_light[MAX_COMS] = {0};
    begin_mean(appearance, sweeps);
    frame_add_light(frame, sweeps->panel, 1, appearance->cd_m2);
    add_top_light(sweeps, frame, 1, top_light);
    appearance->mean_ps = length_ps;
    end_mean(appearance, top_light, 1, length_ps);
}

/* A dark sweep can be of any length, so it counts only until the mean is `most_ps` long. */
static void take_mean(appearance_t *appearance, sweeps_t *sweeps, unsigned age, unsigned count, ps_t most_ps)
{
    float top_light[MAX_COMS] = {0};
    unsigned frames = 0;
    ps_t scanned_ps = 0;
    begin_mean(appearance, sweeps);
    for (; count--; age++) {
        sweep_t *sweep = sweep_at(sweeps, age);
        appearance->mean_ps += sweep->length_ps;
        if (!sweep->first.steps) {
            appearance->mean_ps = appearance->mean_ps < most_ps ? appearance->mean_ps : most_ps;
            continue;
        }
        const float *light = sweep_light(sweeps, sweep);
        for (size_t i = 0, pixels = pixel_count(appearance); i < pixels; i++)
            appearance->cd_m2[i] += light[i];
        for (size_t place = 0; place < MAX_COMS; place++)
            top_light[place] += sweep->top_light[place];
        frames++;
        scanned_ps += sweep->length_ps;
    }
    end_mean(appearance, top_light, frames, scanned_ps);
}

void appearance_of_cycle(appearance_t *appearance, sweeps_t *sweeps, unsigned age, cycle_t cycle)
{
    take_mean(appearance, sweeps, age, cycle.count, PS_FOREVER);
    appearance->period = cycle.period;
}

/* The whole sweeps that come nearest to the time, and whole periods of them if it is that long. */
static unsigned sweeps_in_time(sweeps_t *sweeps, unsigned age, ps_t time_ps, unsigned period)
{
    unsigned count = 0;
    for (; age + count < sweeps_kept(sweeps) && time_ps > 0; count++) {
        const sweep_t *sweep = sweep_at(sweeps, age + count);
        if (count && sweep->first.steps && 2 * time_ps < sweep->length_ps)
            break;
        time_ps -= sweep->length_ps;
    }
    return period && count > period ? count - count % period : count;
}

/* False if the scan has not been followed up to its present frame. */
static bool is_up_to_date(sweeps_t *sweeps)
{
    const sweep_t *newest = sweep_at(sweeps, 0);
    return newest->start_ps + newest->length_ps == inspect_state(sweeps->oled).frame_start_ps;
}

void appearance_now(appearance_t *appearance, sweeps_t *sweeps, ps_t average_ps)
{
    oledemu_t *oled = sweeps->oled;
    sweeps_catch_up(sweeps);
    unsigned age = sweeps_newest_whole(sweeps);
    cycle_t cycle = inspect_is_modulated(oled) && is_up_to_date(sweeps) ? cycle_find(sweeps, age) : (cycle_t){0};
    if (average_ps && sweeps->count > 1) {
        take_mean(appearance, sweeps, age, sweeps_in_time(sweeps, age, average_ps, cycle.period), average_ps);
        appearance->period = cycle.period;
        if (!inspect_state(oled).lit && !cycle.period) {
            appearance->lit = false;
            appearance->frame_hz = oledemu_frame_hz(oled);
            appearance->power_mw = oledemu_power_mw(oled);
        }
    } else if (cycle.period) {
        appearance_of_cycle(appearance, sweeps, age, cycle);
    } else {
        appearance_of_state(appearance, oled);
    }
}

void appearance_shares(const appearance_t *appearance, uint8_t *shares)
{
    float full_cd_m2 = appearance->glow.full_cd_m2;
    for (size_t i = 0; i < pixel_count(appearance); i++)
        shares[i] = full_cd_m2 > 0 ? (uint8_t)lroundf(UINT8_MAX * fminf(1, appearance->cd_m2[i] / full_cd_m2)) : 0;
}

words_t appearance_words(const appearance_t *appearance)
{
    words_t time = words_of("%u ms", (unsigned)((appearance->mean_ps + PS_MS / 2) / PS_MS));
    if (!appearance->mean_ps)
        return (words_t){""};
    if (!appearance->period)
        return words_of("The picture is the mean light of the last %s.", time.text);
    if (appearance->period == 1)
        return words_of(
            "The host keeps changing how the glass is scanned, so the picture is the mean light of the last %s.",
            time.text);
    return words_of("The scan repeats every %u frames, so the picture is the mean light of the last %s.",
                    appearance->period, time.text);
}
