/* There are two signs of a cycle. The host steers the scan with its registers, as gray by planes does; or nearly all
 * that changes in the picture changes back to what it was a moment ago. An animation shows neither, even if it loops.
 */
#include "frontend/output/cycle.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { COMPARED_SWEEPS = 24, FEWEST_CHANGES_BACK = 4 };

/* A period of up to this many sweeps is taken to be in step with the scan. */
enum { LONGEST_SYNCED_PERIOD = 4 };

/* A picture that is away for no longer than this is seen as flicker, and not as motion. */
#define LONGEST_ABSENCE_PS (40 * PS_MS)
#define LONGEST_CYCLE_PS (55 * PS_MS)

/* A host that does not keep step with the scan beats against it, so the frames take longer to repeat. */
#define LONGEST_BEAT_PS (300 * PS_MS)

/* Two amounts of light are alike if they differ by less than this share of their sum. */
#define ALIKE_SHARE 0.01F

/* A shorter period is preferred unless its score is worse than the best by more than this factor and this margin. */
#define SCORE_FACTOR 1.15
#define SCORE_MARGIN 0.02

/* The sweeps that are searched. They follow one another with no stop, and scan about as many rows. */
typedef struct {
    sweeps_t *sweeps;
    unsigned first_age, count;
    size_t pixels;
} search_t;

static sweep_t *sweep_of(const search_t *search, unsigned index)
{
    return sweep_at(search->sweeps, search->first_age + index);
}

static const float *light_of(const search_t *search, unsigned index)
{
    return sweep_light(search->sweeps, sweep_of(search, index));
}

static search_t begin_search(sweeps_t *sweeps, unsigned age)
{
    search_t search = {sweeps, age, 0, (size_t)sweeps->panel->width * sweeps->panel->height};
    for (; age + search.count < sweeps_kept(sweeps); search.count++) {
        unsigned steps = sweep_of(&search, search.count)->first.steps, newest = sweep_of(&search, 0)->first.steps;
        if (2 * steps <= newest || 2 * newest <= steps)
            break;
    }
    return search;
}

/* How many sweeps from that one back fit into the time. */
static unsigned sweeps_within(const search_t *search, unsigned first, ps_t time_ps)
{
    unsigned index = first;
    while (index < search->count && (time_ps -= sweep_of(search, index)->length_ps) >= 0)
        index++;
    return index - first;
}

static unsigned unlike_in_run(const float *one, const float *other)
{
    unsigned count = 0;
    for (size_t i = 0; i < RUN_PIXELS; i++)
        count += fabsf(one[i] - other[i]) > ALIKE_SHARE * (one[i] + other[i]);
    return count;
}

static unsigned count_unlike(const search_t *search, unsigned one, unsigned other)
{
    const float *first = light_of(search, one), *second = light_of(search, other);
    unsigned count = 0;
    for (size_t i = 0; i < search->pixels; i += RUN_PIXELS)
        count += unlike_in_run(first + i, second + i);
    return count;
}

static unsigned unlike_pixels(const search_t *search, unsigned index, unsigned lag)
{
    unsigned *known = &sweep_of(search, index)->comparisons.unlike_pixels[lag];
    if (!*known)
        *known = 1 + count_unlike(search, index, index + lag);
    return *known - 1;
}

static double total_light(const search_t *search, unsigned index)
{
    double *known = &sweep_of(search, index)->comparisons.total;
    const float *light = light_of(search, index);
    for (size_t i = 0, count = *known > 0 ? 0 : search->pixels; i < count; i++)
        *known += light[i];
    return *known;
}

/* Runs of pixels are compared, since a single pixel has so few values that it changes back by chance. A thin line that
 * moves changes half of its runs back, to the background. */
static void judge_change(const search_t *search, unsigned index)
{
    const float *light = light_of(search, index), *before = light_of(search, index + 1);
    unsigned last = index + 1 + sweeps_within(search, index + 1, LONGEST_ABSENCE_PS), changed = 0, changed_back = 0;
    for (size_t i = 0; i < search->pixels; i += RUN_PIXELS) {
        if (!unlike_in_run(light + i, before + i))
            continue;
        bool is_back = false;
        for (unsigned earlier = index + 2; !is_back && earlier <= last && earlier < search->count; earlier++)
            is_back = !unlike_in_run(light + i, light_of(search, earlier) + i);
        changed++;
        changed_back += is_back;
    }
    sweep_of(search, index)->comparisons.change = !changed                          ? CHANGE_NONE
                                                  : 4 * changed_back >= 3 * changed ? CHANGE_BACK
                                                                                    : CHANGE_TO_NEW;
}

static bool flickers(const search_t *search)
{
    unsigned recent = sweeps_within(search, 0, LONGEST_CYCLE_PS), back = 0, to_new = 0;
    for (unsigned index = 0; index < COMPARED_SWEEPS && index + 1 < search->count && (back || index <= recent);
         index++) {
        const comparisons_t *comparisons = &sweep_of(search, index)->comparisons;
        if (comparisons->change == CHANGE_UNKNOWN)
            judge_change(search, index);
        back += comparisons->change == CHANGE_BACK;
        to_new += comparisons->change == CHANGE_TO_NEW;
    }
    return back >= FEWEST_CHANGES_BACK && back >= 2 * to_new;
}

/* How much the recent sweeps differ from those that are `lag` before them. */
typedef struct {
    double pixels, total;
} difference_t;

static difference_t difference_at(const search_t *search, unsigned lag)
{
    unsigned pairs = search->count - lag < COMPARED_SWEEPS ? search->count - lag : COMPARED_SWEEPS;
    difference_t mean = {0};
    for (unsigned index = 0; index < pairs; index++) {
        mean.pixels += (double)unlike_pixels(search, index, lag) / pairs;
        mean.total += fabs(total_light(search, index) - total_light(search, index + lag)) / pairs;
    }
    return mean;
}

/* While a gray scene moves, no pixel repeats, but the total light of each plane still does. So both are scored. */
static unsigned least_different_lag(const search_t *search, ps_t longest_ps)
{
    unsigned lags = sweeps_within(search, 0, longest_ps);
    lags = lags < search->count / 2 ? lags : search->count / 2;
    lags = lags < LONGEST_LAG ? lags : LONGEST_LAG;
    difference_t differences[LONGEST_LAG + 1], most = {1, 1 + 10 * ALIKE_SHARE * total_light(search, 0)};
    for (unsigned lag = 1; lag <= lags; lag++) {
        differences[lag] = difference_at(search, lag);
        if (differences[lag].pixels == 0)
            return lag;
        most = (difference_t){fmax(most.pixels, differences[lag].pixels), fmax(most.total, differences[lag].total)};
    }
    double scores[LONGEST_LAG + 1], best = INFINITY;
    for (unsigned lag = 1; lag <= lags; lag++) {
        scores[lag] = differences[lag].pixels / most.pixels + differences[lag].total / most.total;
        best = fmin(best, scores[lag]);
    }
    unsigned lag = 1;
    while (lag < lags && scores[lag] > SCORE_FACTOR * best + SCORE_MARGIN)
        lag++;
    return lag;
}

/* The rows in which a register changes may be a little different each time. */
static bool is_still(const search_t *search)
{
    unsigned oldest = sweeps_within(search, 1, LONGEST_CYCLE_PS);
    return oldest > 1 && count_unlike(search, 0, oldest) <= 2 * panel_segs(search->sweeps->panel);
}

/* The sum of each pixel's levels over one period, and of all the light. Jitter in the drive does not change levels. */
typedef struct {
    uint16_t levels[MAX_PIXELS];
    double total;
} period_sum_t;

static void sum_period(const search_t *search, unsigned first, unsigned period, period_sum_t *sum)
{
    memset(sum, 0, sizeof *sum);
    for (unsigned index = first; index < first + period; index++) {
        const uint8_t *levels = sweep_of(search, index)->first.levels;
        for (size_t i = 0; i < search->pixels; i++)
            sum->levels[i] += levels[i];
        sum->total += total_light(search, index);
    }
}

/* In a beat, a pixel that flickers is lit in a frame more or less from one period to the next. */
static bool is_same_scene(const search_t *search, const period_sum_t *one, const period_sum_t *other, unsigned period,
                          bool beats)
{
    int top = (int)oledemu_max_level(search->sweeps->oled), full = top * (int)period;
    int slack = beats ? top * (1 + (int)period / 8) : 0;
    for (size_t i = 0; i < search->pixels; i++) {
        int a = one->levels[i], b = other->levels[i];
        if (a != b && (abs(a - b) > slack || !a || !b || a == full || b == full))
            return false;
    }
    return fabs(one->total - other->total) <= (beats ? 4.0 : 2.0) * ALIKE_SHARE * (one->total + other->total);
}

/* The mean takes in every period that shows the same scene, which evens out jitter and what is left of a beat. */
static cycle_t steady_cycle(const search_t *search, unsigned period)
{
    bool beats = false;
    for (unsigned index = 0; period > LONGEST_SYNCED_PERIOD && index < period && index + period < search->count;
         index++)
        beats |= unlike_pixels(search, index, period) > 0;
    period_sum_t newest, older;
    sum_period(search, 0, period, &newest);
    cycle_t cycle = {period, period};
    for (; cycle.count + period <= search->count; cycle.count += period) {
        sum_period(search, cycle.count, period, &older);
        if (!is_same_scene(search, &newest, &older, period, beats))
            break;
    }
    return cycle;
}

/* A whole beat would blur a scene that moves, so such a scene gets a short period. */
static cycle_t cycle_of_flicker(const search_t *search)
{
    cycle_t beat = steady_cycle(search, least_different_lag(search, LONGEST_BEAT_PS));
    return beat.count > beat.period ? beat : steady_cycle(search, least_different_lag(search, LONGEST_CYCLE_PS));
}

cycle_t cycle_find(sweeps_t *sweeps, unsigned age)
{
    search_t search = begin_search(sweeps, age);
    if (!search.count)
        return (cycle_t){0};
    const sweep_t *newest = sweep_of(&search, 0);
    bool is_flicker = flickers(&search);
    if (is_flicker && !newest->is_parked)
        return cycle_of_flicker(&search);
    if (!newest->is_steered)
        return (cycle_t){0};
    unsigned period = least_different_lag(&search, is_flicker ? 2 * LONGEST_CYCLE_PS : LONGEST_CYCLE_PS);
    return period > 1 || newest->is_parked || is_still(&search) ? steady_cycle(&search, period) : (cycle_t){0};
}
