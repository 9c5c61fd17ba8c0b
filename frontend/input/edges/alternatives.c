/* The readings that are plausible besides the proposed one. The waveform rules most channels out for most pins, and the
 * rest are tried in every combination. */
#include "frontend/input/edges/search.h"

enum {
    CLOCKS_TRIED = 3,
    CHANNELS_TRIED = 6,         /* for each of the other pins */
    CHANGES_TO_SPEND = 1 << 23, /* on all the trials of one choice */
};

static void assign(const search_t *search, wiring_t *wiring, uint32_t pin, int channel)
{
    if (channel != NO_CHANNEL && !(wiring->settled & pin))
        wiring_connect(wiring, pin, channel,
                       reason_for(search->evidence, channel, has_label(search->evidence, channel, pin) ? ~0U : 0));
}

/* A pin that has a name may turn out to be on another channel, but it does not vanish: firmware that never lowers CS#
 * is at fault, although its bytes would fit very well without CS#. */
static bool drops_named_pin(const search_t *search, const wiring_t *wiring, uint32_t pin)
{
    const wiring_t *proposed = &search->proposal.wiring;
    return wiring_is_told(proposed, pin) && !(wiring->pins & pin) &&
           wiring_channels(proposed, CONTROL_PINS) & ~wiring->used;
}

static void try_wiring(search_t *search, const wiring_t *wiring)
{
    if (search->changes_spent > CHANGES_TO_SPEND || drops_named_pin(search, wiring, OLEDEMU_PIN_CS) ||
        (wiring->bus != OLEDEMU_SPI3 && drops_named_pin(search, wiring, OLEDEMU_PIN_DC)))
        return;
    reading_t reading = weigh(search, wiring, TRAFFIC_BYTES);
    int cs = wiring_channel(wiring, OLEDEMU_PIN_CS);
    bool draws = reading.fit.kind == FIT_GOOD && !reading.fit.misfits && !search->scratch->traffic.flaws;
    if (draws && cs != NO_CHANNEL && reading.points > search->points_with_cs[cs])
        search->points_with_cs[cs] = reading.points;
    if (is_display(&reading) && is_better(&reading, &search->best, 0))
        search->best = reading;
}

/* A list of channels for one pin. NO_CHANNEL stands for the pin as --pins left it. */
typedef struct {
    int channels[CHANNELS_TRIED + 1];
    size_t count;
} options_for_pin_t;

/* Channels that have the name of a pin come first, since a design has many signals. */
static options_for_pin_t options_for(const search_t *search, const wiring_t *wiring, uint32_t pin, channels_t plausible)
{
    options_for_pin_t options = {.count = 0};
    channels_t free = wiring->settled & pin ? 0 : search->candidates & ~wiring->used;
    for (int round = 0; round < 3; round++) {
        for (channels_t left = free; left && options.count < CHANNELS_TRIED;) {
            int channel = take_channel(&left);
            bool is_taken =
                round == 0 ? has_label(search->evidence, channel, pin)
                           : plausible & channel_bit(channel) && (round == 2 || search->evidence->labels[channel].pin);
            if (is_taken) {
                options.channels[options.count++] = channel;
                free &= ~channel_bit(channel);
            }
        }
    }
    if (wiring->settled & pin || pin & CONTROL_PINS)
        options.channels[options.count++] = NO_CHANNEL;
    return options;
}

static void try_control_pins(search_t *search, const wiring_t *bus, const clock_survey_t *survey)
{
    const evidence_t *evidence = search->evidence;
    channels_t selects = 0, switches = 0;
    for (channels_t left = search->candidates & ~bus->used; left;) {
        int channel = take_channel(&left);
        const relation_t *relation = &survey->of[channel];
        if (!evidence->activity[channel].toggles || relation->inside > 2 + survey->edges / 100)
            continue;
        /* One pulse may be a trigger, and is not enough to overrule a name. */
        bool may_select =
            evidence->activity[channel].toggles > 2 || !wiring_is_told(&search->proposal.wiring, OLEDEMU_PIN_CS);
        selects |= may_select && relation->high < survey->edges ? channel_bit(channel) : 0;
        switches |= relation->between || relation->inside ? channel_bit(channel) : 0;
    }
    options_for_pin_t cs = options_for(search, bus, OLEDEMU_PIN_CS, selects);
    for (size_t i = 0; i < cs.count; i++) {
        wiring_t selected = *bus;
        assign(search, &selected, OLEDEMU_PIN_CS, cs.channels[i]);
        options_for_pin_t dc = options_for(search, &selected, OLEDEMU_PIN_DC, switches);
        for (size_t k = 0; k < dc.count && allows_bus(evidence, bus->bus); k++) {
            wiring_t wiring = selected;
            assign(search, &wiring, OLEDEMU_PIN_DC, dc.channels[k]);
            try_wiring(search, &wiring);
        }
        selected.bus = OLEDEMU_SPI3;
        if (bus->bus == OLEDEMU_SPI4 && allows_bus(evidence, OLEDEMU_SPI3) && !(bus->pins & OLEDEMU_PIN_DC))
            try_wiring(search, &selected);
    }
}

static void try_serial_clock(search_t *search, int clock)
{
    wiring_t clocked = *search->given;
    clocked.bus = OLEDEMU_SPI4;
    assign(search, &clocked, OLEDEMU_PIN_SCK, clock);
    if (!(clocked.pins & OLEDEMU_PIN_MOSI) && !(search->candidates & ~clocked.used))
        return;
    clock_survey_t survey;
    survey_clock(&search->evidence->window, (clock_trial_t){.channel = clock, .gate = NO_CHANNEL}, &survey);
    channels_t plausible = 0;
    for (channels_t left = search->candidates; left;) {
        int channel = take_channel(&left);
        plausible |= mosi_score(&survey.of[channel]) > 0 ? channel_bit(channel) : 0;
    }
    options_for_pin_t mosi = options_for(search, &clocked, OLEDEMU_PIN_MOSI, plausible);
    for (size_t i = 0; i < mosi.count; i++) {
        wiring_t wiring = clocked;
        assign(search, &wiring, OLEDEMU_PIN_MOSI, mosi.channels[i]);
        if (wiring.pins & OLEDEMU_PIN_MOSI)
            try_control_pins(search, &wiring, &survey);
    }
}

static void try_serial_buses(search_t *search)
{
    const evidence_t *evidence = search->evidence;
    const wiring_t *given = search->given;
    int proposed = wiring_channel(given->settled & OLEDEMU_PIN_SCK ? given : &search->proposal.wiring, OLEDEMU_PIN_SCK);
    if (given->pins & PARALLEL_PINS || !(allows_bus(evidence, OLEDEMU_SPI4) || allows_bus(evidence, OLEDEMU_SPI3)))
        return;
    if (proposed != NO_CHANNEL)
        try_serial_clock(search, proposed);
    channels_t clocks =
        given->settled & OLEDEMU_PIN_SCK ? 0 : search->candidates & ~given->used & ~channel_bit(proposed);
    for (int tried = 0; clocks && tried < CLOCKS_TRIED && search->best.fit.kind != FIT_GOOD; tried++) {
        int clock = take_likeliest_clock(evidence, &clocks);
        if (evidence->activity[clock].toggles >= 16)
            try_serial_clock(search, clock);
    }
}

/* The strobe and the data stay as they were found, and the control pins are tried anew. */
static void try_parallel_bus(search_t *search, const wiring_t *found)
{
    wiring_t bus = *search->given;
    bus.bus = found->bus;
    wiring_copy_pins(&bus, found, PARALLEL_PINS);
    clock_survey_t survey;
    clock_trial_t trial = {wiring_channel(&bus, wiring_clock_pin(&bus)), NO_CHANNEL, true, bus.bus == OLEDEMU_6800};
    survey_clock(&search->evidence->window, trial, &survey);
    try_control_pins(search, &bus, &survey);
}

/* Data lines without names are usually probed side by side. */
static void try_unnamed_parallel_buses(search_t *search)
{
    const evidence_t *evidence = search->evidence;
    channels_t clocks = search->candidates & ~search->given->used;
    if (!clocks || search->given->settled & (PARALLEL_PINS | SPI_PINS))
        return;
    int strobe = take_likeliest_clock(evidence, &clocks);
    wiring_t strobed = *search->given;
    bool is_8080 =
        evidence->bus == OLEDEMU_8080 || (evidence->bus != OLEDEMU_6800 && evidence->activity[strobe].idles_high);
    strobed.bus = is_8080 ? OLEDEMU_8080 : OLEDEMU_6800;
    assign(search, &strobed, wiring_clock_pin(&strobed), strobe);
    channels_t free = allows_bus(evidence, strobed.bus) ? unexplained_channels(evidence, &strobed) & clocks : 0;
    for (int first = 0, tried = 0; first + 8 <= LIMIT_CHANNELS && tried < CHANNELS_TRIED; first++) {
        if ((free >> first & 0xFF) != 0xFF)
            continue;
        wiring_t wiring = strobed;
        for (int bit = 0; bit < 8; bit++)
            assign(search, &wiring, 1U << bit, first + bit);
        try_parallel_bus(search, &wiring);
        tried++;
    }
}

/* A channel selects another display if it is low for some clocks at which the first display's CS# is high. */
static bool selects_another(const window_t *window, const wiring_t *wiring, int channel)
{
    const channels_t clock = wiring_channels(wiring, wiring_clock_pin(wiring)),
                     cs = wiring_channels(wiring, OLEDEMU_PIN_CS);
    size_t alone = 0, together = 0;
    for (const change_t *change = window->changes + 1; change < window->changes + window->count; change++)
        if ((change->levels ^ change[-1].levels) & clock && !(change->levels & channel_bit(channel)))
            ++*(change->levels & cs ? &alone : &together);
    return alone > together;
}

static void note_second_display(search_t *search)
{
    reading_t *best = &search->best;
    int most = 0;
    for (channels_t left = best->wiring.pins & OLEDEMU_PIN_CS ? search->candidates & ~best->wiring.used : 0; left;) {
        int channel = take_channel(&left);
        if (search->points_with_cs[channel] > most &&
            selects_another(&search->evidence->window, &best->wiring, channel)) {
            most = search->points_with_cs[channel];
            best->other_cs = channel_bit(channel);
        }
    }
}

void search_alternatives(search_t *search)
{
    const wiring_t *proposed = &search->proposal.wiring;
    search->best.points += LEAD_TO_OVERRULE;
    /* Two channels that make whole I2C transfers are no part of another bus. */
    search->candidates = search->evidence->present & ~wiring_channels(proposed, proposed->has_sound_i2c ? I2C_PINS : 0);
    if (proposed->bus >= OLEDEMU_8080)
        try_parallel_bus(search, proposed);
    if (proposed->bus < OLEDEMU_8080 || !is_display(&search->best))
        try_serial_buses(search);
    if (search->best.fit.kind != FIT_GOOD)
        try_unnamed_parallel_buses(search);
    if (!is_display(&search->best))
        return;
    wiring_t *wiring = &search->best.wiring;
    wiring->doubtful_pin = 0;
    wiring->is_undersampled = proposed->is_undersampled;
    wiring_copy_pins(wiring, proposed, wiring_channels(proposed, I2C_PINS) & wiring->used ? 0 : I2C_PINS);
    note_second_display(search);
}
