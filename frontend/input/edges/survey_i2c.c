#include "frontend/input/edges/survey.h"

#define SPIKE_PS (100 * PS_NS)

typedef struct {
    bool is_open;
    uint32_t clocks, data_toggles, nacks;
    uint8_t address;
    ps_t start_ps, clock_ps;
    ps_t shortest_ps, longest_ps; /* of the periods in its address */
} transfer_t;

/* SDA has changed at `first` and goes back at once, with SCL as it was. */
static bool is_spike(const change_t *first, const change_t *end, channels_t scl, channels_t sda)
{
    for (const change_t *next = first + 1; next < end && next->time_ps - first->time_ps <= SPIKE_PS; next++) {
        channels_t moved = (next->levels ^ first->levels) & (scl | sda);
        if (moved)
            return moved == sda;
    }
    return false;
}

static void note_clock(transfer_t *transfer, const change_t *change, channels_t sda)
{
    bool bit = change->levels & sda;
    transfer->clocks++;
    ps_t period_ps = change->time_ps - transfer->clock_ps;
    transfer->clock_ps = change->time_ps;
    if (transfer->clocks >= 2 && transfer->clocks <= 8) {
        transfer->shortest_ps =
            !transfer->shortest_ps || period_ps < transfer->shortest_ps ? period_ps : transfer->shortest_ps;
        transfer->longest_ps = period_ps > transfer->longest_ps ? period_ps : transfer->longest_ps;
    }
    if (transfer->clocks <= 7)
        transfer->address = (uint8_t)(transfer->address << 1 | bit);
    transfer->nacks += transfer->clocks % 9 == 0 && bit;
}

/* Each byte takes nine clocks, and a STOP or repeated START one more. A transfer that is cut off has to be to a display
 * instead, and be acknowledged all along; or nowhere, as when a simulation has no display in it. */
static void close_transfer(i2c_survey_t *survey, const transfer_t *transfer, bool is_cut_off)
{
    uint32_t bytes = transfer->clocks / 9;
    bool reaches_display = (transfer->address | 1) == 0x3D && bytes >= 2;
    bool is_whole = is_cut_off ? reaches_display && (transfer->nacks == 0 || transfer->nacks == bytes)
                               : bytes >= 1 && transfer->clocks % 9 == 1;
    if (!transfer->is_open || (is_cut_off && !is_whole))
        return;
    if (!is_whole || transfer->data_toggles < 2 || transfer->data_toggles > 4 * transfer->clocks) {
        survey->bad_clocks += transfer->clocks;
        return;
    }
    /* Buttons and servo pulses can add up to a byte by chance, but not at a brisk and steady pace. */
    if (transfer->longest_ps / 8 > transfer->shortest_ps || transfer->shortest_ps > SLOWEST_PERIOD_PS)
        return;
    if (!survey->good_clocks)
        survey->period_ps = transfer->shortest_ps;
    survey->good_clocks += transfer->clocks;
    survey->reaches_display |= reaches_display;
}

i2c_survey_t survey_i2c(const window_t *window, int scl_channel, int sda_channel)
{
    const channels_t scl = channel_bit(scl_channel), sda = channel_bit(sda_channel);
    i2c_survey_t survey = {0};
    transfer_t transfer = {0};
    uint32_t idle_clocks = 0;
    channels_t before = window->changes[0].levels;
    for (const change_t *change = window->changes + 1, *end = window->changes + window->count; change < end; change++) {
        channels_t moved = (change->levels ^ before) & (scl | sda);
        if (!moved)
            continue;
        if (moved == sda && before & scl) {
            if (is_spike(change, end, scl, sda))
                continue;
            close_transfer(&survey, &transfer, false);
            transfer = (transfer_t){.is_open = before & sda, .start_ps = change->time_ps};
            survey.bad_clocks += idle_clocks;
            idle_clocks = 0;
        } else if (transfer.is_open) {
            transfer.data_toggles += (moved & sda) != 0;
            if (moved & change->levels & scl)
                note_clock(&transfer, change, sda);
        } else {
            /* Clocks before the first START may be the end of a transfer that began before the capture. */
            idle_clocks += transfer.start_ps && moved & change->levels & scl;
        }
        before = change->levels;
    }
    close_transfer(&survey, &transfer, true);
    survey.bad_clocks += idle_clocks;
    return survey;
}
