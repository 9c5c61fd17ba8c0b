#include "frontend/output/animation.h"

#include "frontend/output/gif.h"
#include "frontend/output/pictures.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CENTISECOND_PS (10 * PS_MS)

/* Viewers stretch shorter delays, so a GIF leaves out pictures rather than let its clock drift. */
enum { LEAST_GIF_DELAY = 2, STILL_GIF_DELAY = 100 };

/* Light that differs by less than this share is the same picture: by rounding, or by the jitter of a cycle. */
#define ROUNDING_SHARE 1e-4F
#define JITTER_SHARE 0.03F

/* A picture is written once it is known how long it was shown. */
typedef struct {
    ps_t start_ps;
    appearance_t appearance;
} shot_t;

struct animation {
    sweeps_t *sweeps;
    animation_options_t options;
    appearance_t next; /* room to work out a picture in */

    shot_t frame;
    uint64_t frame_count, frame_number;
    output_t index;

    shot_t picture; /* of the GIF, which begins dark */
    uint64_t gif_centiseconds;
    gif_t gif;

    bool failed;
    error_text_t error;
};

static bool looks_alike(const appearance_t *one, const appearance_t *other)
{
    const panel_t *panel = one->glow.panel;
    float share = one->period && other->period ? JITTER_SHARE : ROUNDING_SHARE;
    for (size_t i = 0; i < (size_t)panel->width * panel->height; i++)
        if (fabsf(one->cd_m2[i] - other->cd_m2[i]) > share * one->cd_m2[i])
            return false;
    return true;
}

static void keep_shot(shot_t *shot, const appearance_t *appearance, ps_t start_ps)
{
    shot->start_ps = start_ps;
    shot->appearance = *appearance;
    shot->appearance.glow.cd_m2 = shot->appearance.cd_m2;
}

/* ---- The folder of frames ---- */

static void frame_path(const animation_t *animation, uint64_t number, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/frame-%06" PRIu64 ".png", animation->options.folder, number);
}

static void write_frame(animation_t *animation, ps_t end_ps)
{
    const shot_t *shot = &animation->frame;
    if (!animation->frame_count || animation->failed)
        return;
    char path[PATH_MAX];
    frame_path(animation, animation->frame_count, path);
    animation->failed = !write_glass_png(path, &shot->appearance.glow, animation->options.scale, &animation->error);
    fprintf(animation->index.file, "%s\t%" PRIu64 "\t%" PRId64 "\t%" PRId64 "\n", strrchr(path, '/') + 1,
            animation->frame_number, shot->start_ps / PS_NS, (end_ps - shot->start_ps) / PS_NS);
}

static void begin_frame(animation_t *animation, ps_t start_ps, uint64_t number)
{
    write_frame(animation, start_ps);
    keep_shot(&animation->frame, &animation->next, start_ps);
    animation->frame_number = number;
    animation->frame_count++;
}

static void take_frame(void *context, const scanned_t *scanned)
{
    animation_t *animation = context;
    if (!scanned->differs)
        return;
    appearance_of_frame(&animation->next, animation->sweeps, scanned->frame, scanned->uncut_ps);
    begin_frame(animation, scanned->start_ps, scanned->number);
}

static bool open_folder(animation_t *animation, error_text_t *error)
{
    const char *folder = animation->options.folder;
    if (!platform_make_folder(folder))
        return fail(error, "%s: the folder cannot be made: %s", folder, strerror(errno));
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/frames.tsv", folder);
    if (!output_open(&animation->index, path, error))
        return false;
    fputs("file\tframe\tstart_ns\tduration_ns\n", animation->index.file);
    return true;
}

static bool finish_folder(animation_t *animation, ps_t end_ps, error_text_t *error)
{
    oledemu_t *oled = animation->sweeps->oled;
    appearance_of_state(&animation->next, oled);
    if (!animation->frame_count || !looks_alike(&animation->frame.appearance, &animation->next))
        begin_frame(animation, end_ps, inspect_state(oled).frame_number);
    write_frame(animation, end_ps);
    if (animation->failed)
        return fail(error, "%s", animation->error.text);
    /* Frames of an earlier, longer run would pass for part of this one. */
    char path[PATH_MAX];
    for (uint64_t number = animation->frame_count + 1;; number++) {
        frame_path(animation, number, path);
        if (unlink(path) != 0)
            return output_commit(&animation->index, error);
    }
}

/* ---- The GIF ---- */

static void write_picture(animation_t *animation, uint64_t end_centiseconds, uint64_t least_delay)
{
    uint64_t begun = animation->gif_centiseconds;
    uint64_t delay = end_centiseconds > begun + least_delay ? end_centiseconds - begun : least_delay;
    gif_add(&animation->gif, glass_render_indexed(&animation->picture.appearance.glow, animation->options.scale),
            delay);
    animation->gif_centiseconds += delay;
}

/* The time is rounded up, so that no picture comes early. One that is replaced before its turn is left out. */
static void begin_picture(animation_t *animation, ps_t start_ps)
{
    uint64_t centiseconds = (uint64_t)((start_ps + CENTISECOND_PS - 1) / CENTISECOND_PS);
    if (centiseconds > animation->gif_centiseconds)
        write_picture(animation, centiseconds, LEAST_GIF_DELAY);
    keep_shot(&animation->picture, &animation->next, start_ps);
}

static void take_sweep(void *context)
{
    animation_t *animation = context;
    sweeps_t *sweeps = animation->sweeps;
    const sweep_t *sweep = sweep_at(sweeps, 0);
    cycle_t cycle = inspect_is_modulated(sweeps->oled) ? cycle_find(sweeps, 0) : (cycle_t){0};
    if (sweep->is_cut_short || (!cycle.period && !sweep->differs && !animation->picture.appearance.period))
        return;
    cycle.count = cycle.period ? cycle.count : 1;
    appearance_of_cycle(&animation->next, sweeps, 0, cycle);
    if (!looks_alike(&animation->picture.appearance, &animation->next))
        begin_picture(animation, sweep->start_ps);
}

/* A picture that the run ends on before it is scanned has no length, so it gets that of the one before it. */
static bool finish_gif(animation_t *animation, ps_t end_ps, error_text_t *error)
{
    sweeps_t *sweeps = animation->sweeps;
    appearance_now(&animation->next, sweeps, 0);
    if (!animation->next.period) {
        take_sweep(animation);
        appearance_of_state(&animation->next, sweeps->oled);
    }
    uint64_t least_delay = sweeps->count > 1 ? LEAST_GIF_DELAY : STILL_GIF_DELAY;
    if (!looks_alike(&animation->picture.appearance, &animation->next)) {
        uint64_t before = (uint64_t)((end_ps - animation->picture.start_ps) / CENTISECOND_PS);
        least_delay = before > STILL_GIF_DELAY ? STILL_GIF_DELAY : before > least_delay ? before : least_delay;
        begin_picture(animation, end_ps);
    }
    write_picture(animation, (uint64_t)((end_ps + CENTISECOND_PS / 2) / CENTISECOND_PS), least_delay);
    return gif_close(&animation->gif, error);
}

/* ---- Both ---- */

animation_t *animation_start(sweeps_t *sweeps, const animation_options_t *options, error_text_t *error)
{
    animation_t *animation = calloc(1, sizeof *animation);
    if (!animation) {
        fail(error, "not enough memory for the frames");
        return NULL;
    }
    animation->sweeps = sweeps;
    animation->options = *options;
    animation->picture.appearance.glow = (glow_t){sweeps->panel, animation->picture.appearance.cd_m2, 0};
    if ((options->gif && !output_open(&animation->gif.output, options->gif, error)) ||
        (options->folder && !open_folder(animation, error))) {
        animation_end(animation, NULL);
        return NULL;
    }
    sweeps->listener =
        (sweeps_listener_t){animation, options->folder ? take_frame : NULL, options->gif ? take_sweep : NULL};
    return animation;
}

bool animation_end(animation_t *animation, error_text_t *error)
{
    ps_t end_ps = (ps_t)oledemu_now(animation->sweeps->oled);
    if (error)
        sweeps_catch_up(animation->sweeps);
    animation->sweeps->listener = (sweeps_listener_t){0};
    bool finished = error && (!animation->options.folder || finish_folder(animation, end_ps, error)) &&
                    (!animation->options.gif || finish_gif(animation, end_ps, error));
    gif_close(&animation->gif, NULL);
    output_abandon(&animation->index);
    free(animation);
    return finished;
}
