#include "frontend/report/film.h"

#include "frontend/report/gif.h"
#include "frontend/report/pictures.h"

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

struct film {
    oledemu_t *oled;
    film_options_t options;
    size_t pixels;
    shot_t shots[KEPT_SHOTS]; /* a ring, of which only the first is used unless there is an average to take */
    uint64_t count;
    output_t index;
    gif_t gif;
    uint64_t gif_centiseconds;
    bool failed;
    problem_t problem;
};

static shot_t *shot_at(film_t *film, uint64_t number)
{
    return &film->shots[film->options.average_ps ? number % KEPT_SHOTS : 0];
}

static void frame_path(const film_t *film, uint64_t number, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/frame-%06" PRIu64 ".png", film->options.folder, number);
}

static void add_to_gif(film_t *film, const glow_t *glow, ps_t end_ps, unsigned least_delay)
{
    uint64_t end = (uint64_t)((end_ps + CENTISECOND_PS / 2) / CENTISECOND_PS);
    if (end < film->gif_centiseconds + least_delay)
        end = film->gif_centiseconds + least_delay;
    if (end < film->gif_centiseconds + LEAST_GIF_DELAY)
        return;
    image_t image = glass_render(glow, film->options.scale);
    gif_add(&film->gif, &image, end - film->gif_centiseconds);
    film->gif_centiseconds = end;
    free(image.rgb);
}

/* A picture is written once it is known how long it stood. The dark before the first is only in the GIF. */
static void write_last_shot(film_t *film, ps_t end_ps, unsigned least_delay)
{
    const shot_t *shot = shot_at(film, film->count);
    glow_t glow = {inspect_panel(film->oled), shot->cd_m2, shot->full_cd_m2};
    if (film->options.gif)
        add_to_gif(film, &glow, end_ps, least_delay);
    if (!film->options.folder || !film->count || film->failed)
        return;
    char path[PATH_MAX];
    frame_path(film, film->count, path);
    film->failed = !write_glass_png(path, &glow, film->options.scale, &film->problem);
    fprintf(film->index.file, "%s\t%" PRIu64 "\t%" PRId64 "\t%" PRId64 "\n", strrchr(path, '/') + 1, shot->number,
            shot->start_ps / PS_NS, (end_ps - shot->start_ps) / PS_NS);
}

static shot_t *new_shot(film_t *film, uint64_t number)
{
    shot_t *shot = shot_at(film, number);
    if (!shot->cd_m2 && !(shot->cd_m2 = calloc(film->pixels, sizeof(float)))) {
        film->failed = !fail(&film->problem, "not enough memory for the frames");
        return NULL;
    }
    film->count = number;
    shot->full_cd_m2 = inspect_state(film->oled).full_cd_m2;
    return shot;
}

static void take_frame(void *context, const oledemu_frame_t *frame)
{
    film_t *film = context;
    write_last_shot(film, (ps_t)frame->start_ps, 0);
    shot_t *shot = new_shot(film, film->count + 1);
    if (!shot)
        return;
    shot->start_ps = (ps_t)frame->start_ps;
    shot->number = frame->number;
    oledemu_frame_light(film->oled, shot->cd_m2, film->pixels);
}

static bool open_files(film_t *film, problem_t *problem)
{
    const char *folder = film->options.folder;
    if (film->options.gif && !output_open(&film->gif.output, film->options.gif, problem))
        return false;
    if (!folder)
        return true;
    if (mkdir(folder, 0777) != 0 && errno != EEXIST)
        return fail(problem, "%s: the folder cannot be made: %s", folder, strerror(errno));
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/frames.tsv", folder);
    if (!output_open(&film->index, path, problem))
        return false;
    fputs("file\tframe\tstart_ns\tduration_ns\n", film->index.file);
    return true;
}

film_t *film_start(oledemu_t *oled, const film_options_t *options, problem_t *problem)
{
    film_t *film = calloc(1, sizeof *film);
    if (!film) {
        fail(problem, "not enough memory for the frames");
        return NULL;
    }
    film->oled = oled;
    film->options = *options;
    film->pixels = (size_t)oledemu_width(oled) * oledemu_height(oled);
    if (!new_shot(film, 0))
        *problem = film->problem;
    if (film->failed || !open_files(film, problem)) {
        film_end(film, NULL);
        return NULL;
    }
    oledemu_on_frame(oled, OLEDEMU_CHANGED_FRAMES, take_frame, film);
    return film;
}

/* The window ends with the last whole frame, and is cut to whole frames, so that no picture gets an extra share. */
bool film_average(film_t *film, float *cd_m2, glow_t *glow)
{
    state_t state = inspect_state(film->oled);
    if (!film->count)
        return false;
    ps_t end_ps = state.scanning ? state.frame_start_ps : (ps_t)oledemu_now(film->oled);
    ps_t frame_ps = (ps_t)((double)PS_S / oledemu_frame_hz(film->oled) + 0.5);
    ps_t frames = (film->options.average_ps + frame_ps / 2) / frame_ps,
         start_ps = end_ps - (frames ? frames : 1) * frame_ps;
    *glow = (glow_t){inspect_panel(film->oled), memset(cd_m2, 0, film->pixels * sizeof *cd_m2), 0};
    ps_t until_ps = end_ps;
    for (uint64_t back = 0; back <= film->count && back < KEPT_SHOTS && until_ps > start_ps; back++) {
        const shot_t *shot = shot_at(film, film->count - back);
        ps_t from_ps = shot->start_ps > start_ps ? shot->start_ps : start_ps;
        for (size_t i = 0; i < film->pixels; i++)
            cd_m2[i] += shot->cd_m2[i] * (float)(until_ps - from_ps);
        glow->full_cd_m2 = shot->full_cd_m2 > glow->full_cd_m2 ? shot->full_cd_m2 : glow->full_cd_m2;
        until_ps = from_ps;
    }
    for (size_t i = 0; i < film->pixels && end_ps > until_ps; i++)
        cd_m2[i] /= (float)(end_ps - until_ps);
    return true;
}

static bool finish_files(film_t *film, problem_t *problem)
{
    ps_t end_ps = (ps_t)oledemu_now(film->oled);
    bool is_still = !inspect_state(film->oled).scanning && !film->count;
    shot_t *shot = film->count ? NULL : new_shot(film, 1);
    if (shot) {
        shot->start_ps = is_still ? end_ps : 0;
        oledemu_light(film->oled, shot->cd_m2, film->pixels);
    }
    write_last_shot(film, end_ps, is_still ? STILL_GIF_DELAY : LEAST_GIF_DELAY);
    if (film->failed)
        return fail(problem, "%s", film->problem.text);
    /* Frames of an earlier, longer run would pass for part of this one. */
    char path[PATH_MAX];
    for (uint64_t number = film->count + 1; film->options.folder; number++) {
        frame_path(film, number, path);
        if (unlink(path) != 0)
            break;
    }
    return (!film->options.folder || output_commit(&film->index, problem)) &&
           (!film->options.gif || gif_close(&film->gif, problem));
}

bool film_end(film_t *film, problem_t *problem)
{
    oledemu_on_frame(film->oled, OLEDEMU_CHANGED_FRAMES, NULL, NULL);
    bool finished = problem && finish_files(film, problem);
    gif_close(&film->gif, NULL);
    output_abandon(&film->index);
    for (size_t i = 0; i < KEPT_SHOTS; i++)
        free(film->shots[i].cd_m2);
    free(film);
    return finished;
}
