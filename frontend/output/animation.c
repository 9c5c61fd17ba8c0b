#include "frontend/output/animation.h"

#include "frontend/output/gif.h"
#include "frontend/output/pictures.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define CENTISECOND_PS (10 * PS_MS)

/* Viewers stretch shorter delays, so a GIF leaves out pictures rather than let its clock drift. */
enum { LEAST_GIF_DELAY = 2, STILL_GIF_DELAY = 100, KEPT_SHOTS = 512 };

/* A picture that stands from its start until the next one's. */
typedef struct {
    ps_t start_ps;
    uint64_t number;
    float full_cd_m2;
    float *cd_m2;
} shot_t;

struct animation {
    oledemu_t *oled;
    animation_options_t options;
    size_t pixels;
    shot_t shots[KEPT_SHOTS]; /* a ring, of which only the first is used unless there is an average to take */
    uint64_t count;
    output_t index;
    gif_t gif;
    uint64_t gif_centiseconds;
    bool failed;
    error_text_t error;
};

static shot_t *shot_at(animation_t *animation, uint64_t number)
{
    return &animation->shots[animation->options.average_ps ? number % KEPT_SHOTS : 0];
}

static void frame_path(const animation_t *animation, uint64_t number, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/frame-%06" PRIu64 ".png", animation->options.folder, number);
}

static void add_to_gif(animation_t *animation, const glow_t *glow, ps_t end_ps, unsigned least_delay)
{
    uint64_t end = (uint64_t)((end_ps + CENTISECOND_PS / 2) / CENTISECOND_PS);
    if (end < animation->gif_centiseconds + least_delay)
        end = animation->gif_centiseconds + least_delay;
    if (end < animation->gif_centiseconds + LEAST_GIF_DELAY)
        return;
    image_t image = glass_render(glow, animation->options.scale);
    gif_add(&animation->gif, &image, end - animation->gif_centiseconds);
    animation->gif_centiseconds = end;
    free(image.rgb);
}

/* A picture is written once it is known how long it stood. The dark before the first is only in the GIF. */
static void write_last_shot(animation_t *animation, ps_t end_ps, unsigned least_delay)
{
    const shot_t *shot = shot_at(animation, animation->count);
    glow_t glow = {inspect_panel(animation->oled), shot->cd_m2, shot->full_cd_m2};
    if (animation->options.gif)
        add_to_gif(animation, &glow, end_ps, least_delay);
    if (!animation->options.folder || !animation->count || animation->failed)
        return;
    char path[PATH_MAX];
    frame_path(animation, animation->count, path);
    animation->failed = !write_glass_png(path, &glow, animation->options.scale, &animation->error);
    fprintf(animation->index.file, "%s\t%" PRIu64 "\t%" PRId64 "\t%" PRId64 "\n", strrchr(path, '/') + 1, shot->number,
            shot->start_ps / PS_NS, (end_ps - shot->start_ps) / PS_NS);
}

static shot_t *new_shot(animation_t *animation, uint64_t number)
{
    shot_t *shot = shot_at(animation, number);
    if (!shot->cd_m2 && !(shot->cd_m2 = calloc(animation->pixels, sizeof(float)))) {
        animation->failed = !fail(&animation->error, "not enough memory for the frames");
        return NULL;
    }
    animation->count = number;
    shot->full_cd_m2 = inspect_state(animation->oled).full_cd_m2;
    return shot;
}

static void take_frame(void *context, const oledemu_frame_t *frame)
{
    animation_t *animation = context;
    write_last_shot(animation, (ps_t)frame->start_ps, 0);
    shot_t *shot = new_shot(animation, animation->count + 1);
    if (!shot)
        return;
    shot->start_ps = (ps_t)frame->start_ps;
    shot->number = frame->number;
    oledemu_frame_light(animation->oled, shot->cd_m2, animation->pixels);
}

static bool open_files(animation_t *animation, error_text_t *error)
{
    const char *folder = animation->options.folder;
    if (animation->options.gif && !output_open(&animation->gif.output, animation->options.gif, error))
        return false;
    if (!folder)
        return true;
    if (mkdir(folder, 0777) != 0 && errno != EEXIST)
        return fail(error, "%s: the folder cannot be made: %s", folder, strerror(errno));
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/frames.tsv", folder);
    if (!output_open(&animation->index, path, error))
        return false;
    fputs("file\tframe\tstart_ns\tduration_ns\n", animation->index.file);
    return true;
}

animation_t *animation_start(oledemu_t *oled, const animation_options_t *options, error_text_t *error)
{
    animation_t *animation = calloc(1, sizeof *animation);
    if (!animation) {
        fail(error, "not enough memory for the frames");
        return NULL;
    }
    animation->oled = oled;
    animation->options = *options;
    animation->pixels = (size_t)oledemu_width(oled) * oledemu_height(oled);
    if (!new_shot(animation, 0))
        *error = animation->error;
    if (animation->failed || !open_files(animation, error)) {
        animation_end(animation, NULL);
        return NULL;
    }
    oledemu_on_frame(oled, OLEDEMU_CHANGED_FRAMES, take_frame, animation);
    return animation;
}

/* The window ends with the last whole frame, and is cut to whole frames, so that no picture gets an extra share. */
bool animation_average(animation_t *animation, float *cd_m2, glow_t *glow)
{
    state_t state = inspect_state(animation->oled);
    if (!animation->count)
        return false;
    ps_t end_ps = state.scanning ? state.frame_start_ps : (ps_t)oledemu_now(animation->oled);
    ps_t frame_ps = (ps_t)((double)PS_S / oledemu_frame_hz(animation->oled) + 0.5);
    ps_t frames = (animation->options.average_ps + frame_ps / 2) / frame_ps,
         start_ps = end_ps - (frames ? frames : 1) * frame_ps;
    *glow = (glow_t){inspect_panel(animation->oled), memset(cd_m2, 0, animation->pixels * sizeof *cd_m2), 0};
    ps_t until_ps = end_ps;
    for (uint64_t back = 0; back <= animation->count && back < KEPT_SHOTS && until_ps > start_ps; back++) {
        const shot_t *shot = shot_at(animation, animation->count - back);
        ps_t from_ps = shot->start_ps > start_ps ? shot->start_ps : start_ps;
        for (size_t i = 0; i < animation->pixels; i++)
            cd_m2[i] += shot->cd_m2[i] * (float)(until_ps - from_ps);
        glow->full_cd_m2 = shot->full_cd_m2 > glow->full_cd_m2 ? shot->full_cd_m2 : glow->full_cd_m2;
        until_ps = from_ps;
    }
    for (size_t i = 0; i < animation->pixels && end_ps > until_ps; i++)
        cd_m2[i] /= (float)(end_ps - until_ps);
    return true;
}

static bool finish_files(animation_t *animation, error_text_t *error)
{
    ps_t end_ps = (ps_t)oledemu_now(animation->oled);
    bool is_still = !inspect_state(animation->oled).scanning && !animation->count;
    shot_t *shot = animation->count ? NULL : new_shot(animation, 1);
    if (shot) {
        shot->start_ps = is_still ? end_ps : 0;
        oledemu_light(animation->oled, shot->cd_m2, animation->pixels);
    }
    write_last_shot(animation, end_ps, is_still ? STILL_GIF_DELAY : LEAST_GIF_DELAY);
    if (animation->failed)
        return fail(error, "%s", animation->error.text);
    /* Frames of an earlier, longer run would pass for part of this one. */
    char path[PATH_MAX];
    for (uint64_t number = animation->count + 1; animation->options.folder; number++) {
        frame_path(animation, number, path);
        if (unlink(path) != 0)
            break;
    }
    return (!animation->options.folder || output_commit(&animation->index, error)) &&
           (!animation->options.gif || gif_close(&animation->gif, error));
}

bool animation_end(animation_t *animation, error_text_t *error)
{
    oledemu_on_frame(animation->oled, OLEDEMU_CHANGED_FRAMES, NULL, NULL);
    bool finished = error && finish_files(animation, error);
    gif_close(&animation->gif, NULL);
    output_abandon(&animation->index);
    for (size_t i = 0; i < KEPT_SHOTS; i++)
        free(animation->shots[i].cd_m2);
    free(animation);
    return finished;
}
