#include "frontend/input/edges/search.h"

#include <stdlib.h>

enum {
    FIRST_BYTES = 48,          /* these settle most captures of I2C */
    CLOCKS_OF_A_STRANGER = 64, /* so many while CS# is high are another device's traffic */
};

static bool has_second_cs_by_name(const evidence_t *evidence, const wiring_t *wiring)
{
    for (channels_t left = evidence->is_design ? 0 : evidence->present & ~wiring->used; left;)
        if (evidence->labels[take_channel(&left)].pin == OLEDEMU_PIN_CS)
            return !(wiring->pins & OLEDEMU_PIN_CS && wiring_reason(wiring, OLEDEMU_PIN_CS) == BY_OPTION);
    return false;
}

static bool has_shown_dc(const reading_t *reading, const traffic_t *traffic)
{
    const wiring_t *wiring = &reading->wiring;
    return traffic->data_count || wiring->bus == OLEDEMU_I2C ||
           (wiring->settled & OLEDEMU_PIN_DC && wiring_reason(wiring, OLEDEMU_PIN_DC) == BY_OPTION);
}

/* It fits with no flaw, and leaves nothing on the bus unexplained. */
static bool is_beyond_doubt(const evidence_t *evidence, const reading_t *reading, const traffic_t *traffic)
{
    const wiring_t *wiring = &reading->wiring;
    if (reading->fit.kind != FIT_GOOD || wiring->bus == OLEDEMU_I2C)
        return reading->fit.kind == FIT_GOOD;
    bool may_lack_cs =
        !(wiring->settled & OLEDEMU_PIN_CS) && !evidence->is_design && unexplained_channels(evidence, wiring);
    return !traffic->flaws && reading->fit.misfits * 8 <= reading->fit.commands && !wiring->doubtful_pin &&
           !may_lack_cs && traffic->unselected_clocks < CLOCKS_OF_A_STRANGER;
}

/* I2C has nine clocks to the byte, as 3-wire SPI has. If that SPI is for no display, the bus is I2C after all. */
static void fall_back_on_i2c(search_t *search)
{
    wiring_t i2c = detect_named_i2c(search->evidence, search->given);
    const wiring_t *proposed = &search->proposal.wiring;
    bool has_named_dc = wiring_is_told(proposed, OLEDEMU_PIN_DC);
    if (i2c.bus == OLEDEMU_I2C && !has_named_dc && (proposed->pins & I2C_PINS) != I2C_PINS &&
        wiring_channels(&i2c, I2C_PINS) & wiring_channels(proposed, SPI_PINS | PARALLEL_PINS))
        search->best = weigh(search, &i2c, TRAFFIC_BYTES);
}

/* Leaves the traffic of the reading that it gives in the scratch memory. */
static reading_t choose_wiring(const evidence_t *evidence, const wiring_t *given, scratch_t *scratch)
{
    search_t search = {.evidence = evidence, .given = given, .scratch = scratch};
    const traffic_t *traffic = &scratch->traffic;
    wiring_t proposed = detect_wiring(evidence, given);
    search.proposal = weigh(&search, &proposed, proposed.bus == OLEDEMU_I2C ? FIRST_BYTES : TRAFFIC_BYTES);
    if (proposed.bus == OLEDEMU_I2C && traffic->count >= FIRST_BYTES && search.proposal.fit.points < POINTS_OF_AN_INIT)
        search.proposal = weigh(&search, &proposed, TRAFFIC_BYTES);
    search.best = search.proposal;

    bool is_i2c_display = proposed.bus == OLEDEMU_I2C && traffic->count;
    if (!is_i2c_display && !is_beyond_doubt(evidence, &search.proposal, traffic)) {
        size_t spent_on_proposal = search.changes_spent;
        search_alternatives(&search);
        if (!is_display(&search.best) && proposed.bus > OLEDEMU_I2C)
            fall_back_on_i2c(&search);
        if (search.changes_spent != spent_on_proposal)
            weigh_from_start(&search, &evidence->window, &search.best, TRAFFIC_BYTES);
    }
    reading_t *best = &search.best;
    best->is_sure = (is_display(best) || (is_i2c_display && best->fit.commands >= FIRST_BYTES)) &&
                    has_shown_dc(best, traffic) && (best->other_cs || !has_second_cs_by_name(evidence, &best->wiring));
    return *best;
}

/* A narrow pulse is a true clock if the bytes are better with it. Those on a control pin are meant if there are many
 * and they do no harm, as when an FPGA raises CS# for one of its own cycles. */
static void choose_glitch_filter(const evidence_t *evidence, reading_t *reading, scratch_t *scratch, bool has_glitches)
{
    const wiring_t *wiring = &reading->wiring;
    if (wiring->bus == OLEDEMU_DIRECT)
        return;
    glitch_filter_t filter =
        glitch_filter_for(&evidence->window, wiring_channel(wiring, wiring_clock_pin(wiring)), evidence->sample_ps);
    filter.controls = wiring_channels(wiring, CONTROL_PINS | OLEDEMU_PIN_RES);
    filter.i2c_data = wiring->bus == OLEDEMU_I2C ? wiring_channels(wiring, OLEDEMU_PIN_SDA) : 0;
    if (evidence->is_sampled && filter.widest_ps < evidence->sample_ps - 1)
        filter.widest_ps = 0;
    reading->glitches = filter;

    channels_t habitual;
    change_t *copy = has_glitches ? copy_without_glitches(filter, &evidence->window, &habitual) : NULL;
    if (!copy)
        return;
    search_t search = {.evidence = evidence, .scratch = scratch};
    reading_t raw = *reading, clean = *reading;
    weigh_from_start(&search, &evidence->window, &raw, TRAFFIC_BYTES);
    uint32_t raw_flaws = scratch->traffic.flaws;
    weigh_from_start(&search, &(window_t){copy, evidence->window.count, 0}, &clean, TRAFFIC_BYTES);
    if (raw_flaws != scratch->traffic.flaws ? raw_flaws < scratch->traffic.flaws : is_better(&raw, &clean, 0)) {
        reading->glitches.widest_ps = 0;
        weigh_from_start(&search, &evidence->window, reading, TRAFFIC_BYTES);
    } else if (raw_flaws == scratch->traffic.flaws && !is_better(&clean, &raw, 0)) {
        reading->glitches.controls &= ~habitual;
    }
    free(copy);
}

reading_t choose_reading(const evidence_t *evidence, const wiring_t *given, scratch_t *scratch)
{
    /* The pins are not known yet, so every channel is cleaned at the pace of the likeliest clock. */
    channels_t habitual, candidates = evidence->present;
    int clock = take_likeliest_clock(evidence, &candidates);
    glitch_filter_t filter = glitch_filter_for(&evidence->window, clock, evidence->sample_ps);
    filter.clocks = evidence->is_sampled && filter.widest_ps < evidence->sample_ps - 1 ? 0 : evidence->present;
    change_t *copy = filter.clocks ? copy_without_glitches(filter, &evidence->window, &habitual) : NULL;
    evidence_t clean = *evidence;
    if (copy) {
        clean.window.changes = copy;
        measure_activity(&clean.window, clean.activity);
    }

    reading_t reading = choose_wiring(&clean, given, scratch);
    connect_side_pins(&clean, &reading, &scratch->traffic);
    choose_glitch_filter(evidence, &reading, scratch, copy != NULL);
    reading.begins_late = begins_late(&clean.window, &reading, &scratch->traffic);
    if (reading.begins_late && evidence->is_for_module)
        reading.start = start_of_whole_commands(&clean.window, &reading, &scratch->traffic);
    else if (!is_display(&reading) && !evidence->is_for_module)
        reading.start = 0;
    free(copy);
    return reading;
}
