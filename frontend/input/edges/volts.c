#include "frontend/input/edges/volts.h"

/* The histogram covers -2 V to about 39 V. A channel that moves less than the least swing holds noise. */
enum { BIN_MV = 20, LOWEST_MV = -2000, LEAST_SWING_MV = 700, STEADY_HIGH_MV = 900 };

/* In percent of the swing. A level changes only at the far side of the middle, so that noise on a slow edge does not
 * make it chatter. Edges are measured as the I2C specification does it. */
enum { FALLS_AT = 40, RISES_AT = 60, EDGE_BOTTOM = 30, EDGE_TOP = 70 };

void slicer_survey(slicer_t *slicer, int32_t millivolts)
{
    int32_t bin = (millivolts - LOWEST_MV + BIN_MV / 2) / BIN_MV;
    uint32_t *count = &slicer->histogram[bin < 0 ? 0 : bin < VOLT_BINS ? bin : VOLT_BINS - 1];
    *count += *count < UINT32_MAX;
}

static uint64_t samples_in(const slicer_t *slicer, int first, int last)
{
    uint64_t count = 0;
    for (int bin = first; bin <= last; bin++)
        count += slicer->histogram[bin];
    return count;
}

/* The bin that has so many samples before it, from `first` on. */
static int bin_at(const slicer_t *slicer, int first, uint64_t samples)
{
    int bin = first;
    for (uint64_t count = slicer->histogram[bin]; count <= samples && bin + 1 < VOLT_BINS;)
        count += slicer->histogram[++bin];
    return bin;
}

static int median_bin(const slicer_t *slicer, int first, int last)
{
    return bin_at(slicer, first, samples_in(slicer, first, last) / 2);
}

/* Each level is the median of its side of the middle, which overshoot and a few wild samples do not move. */
void slicer_find_levels(slicer_t *slicer)
{
    uint64_t total = samples_in(slicer, 0, VOLT_BINS - 1), wild = total > 1000 ? 4 : 0;
    int low = bin_at(slicer, 0, wild), high = bin_at(slicer, 0, total ? total - 1 - wild : 0);
    for (int round = 0; round < 4 && low < high; round++) {
        int middle = (low + high) / 2;
        low = median_bin(slicer, 0, middle);
        high = median_bin(slicer, middle + 1, VOLT_BINS - 1);
    }
    if ((high - low) * BIN_MV < LEAST_SWING_MV)
        low = high = median_bin(slicer, 0, VOLT_BINS - 1);
    slicer->low_mv = LOWEST_MV + low * BIN_MV;
    slicer->high_mv = LOWEST_MV + high * BIN_MV;
}

static int32_t at_percent(const slicer_t *slicer, int percent)
{
    return slicer->low_mv + (slicer->high_mv - slicer->low_mv) * percent / 100;
}

/* The time at which a straight line from the last sample to this one crosses a voltage. */
static ps_t crossing(const slicer_t *slicer, ps_t time_ps, int32_t millivolts, int32_t crossed_mv)
{
    double share = (double)(crossed_mv - slicer->last_mv) / (millivolts - slicer->last_mv);
    return slicer->last_ps + (ps_t)(share * (double)(time_ps - slicer->last_ps));
}

static void measure_edge(slicer_t *slicer, ps_t time_ps, int32_t millivolts)
{
    bool rises = !slicer->was_high;
    int32_t sign = rises ? 1 : -1;
    int32_t from_mv = at_percent(slicer, rises ? EDGE_BOTTOM : EDGE_TOP),
            to_mv = at_percent(slicer, rises ? EDGE_TOP : EDGE_BOTTOM);
    if (sign * slicer->last_mv <= sign * from_mv && sign * millivolts > sign * from_mv)
        slicer->left_ps = crossing(slicer, time_ps, millivolts, from_mv);
    if (sign * slicer->last_mv >= sign * to_mv || sign * millivolts < sign * to_mv)
        return;
    edge_lengths_t *edges = rises ? &slicer->rises : &slicer->falls;
    ps_t length_ps = crossing(slicer, time_ps, millivolts, to_mv) - slicer->left_ps;
    slicer->was_high = rises;
    if (edges->count == EDGES_MEASURED || slicer->left_ps < 0)
        return;
    unsigned place = edges->count++;
    for (; place && edges->lengths_ps[place - 1] > length_ps; place--)
        edges->lengths_ps[place] = edges->lengths_ps[place - 1];
    edges->lengths_ps[place] = length_ps;
}

bool slicer_slice(slicer_t *slicer, ps_t time_ps, int32_t millivolts)
{
    if (slicer->low_mv == slicer->high_mv)
        return slicer->high_mv >= STEADY_HIGH_MV;
    if (slicer->has_sample) {
        measure_edge(slicer, time_ps, millivolts);
        slicer->level = millivolts > at_percent(slicer, slicer->level ? FALLS_AT : RISES_AT);
    } else {
        slicer->level = slicer->was_high = millivolts > at_percent(slicer, 50);
        slicer->left_ps = -1;
    }
    slicer->has_sample = true;
    slicer->last_mv = millivolts;
    slicer->last_ps = time_ps;
    return slicer->level;
}

static ps_t median_length(const edge_lengths_t *edges)
{
    return edges->count ? edges->lengths_ps[edges->count / 2] : 0;
}

bool slicer_signal(const slicer_t *slicer, uint32_t pin, pin_signal_t *signal)
{
    const int zero_bin = -LOWEST_MV / BIN_MV, one_bin = zero_bin + 1000 / BIN_MV;
    *signal = (pin_signal_t){pin, slicer->low_mv, slicer->high_mv, median_length(&slicer->rises),
                             median_length(&slicer->falls)};
    return samples_in(slicer, zero_bin, zero_bin) + samples_in(slicer, one_bin, one_bin) <
           samples_in(slicer, 0, VOLT_BINS - 1);
}
