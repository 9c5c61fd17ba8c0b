#include "frontend/input/edges/detect.h"

enum { CLOCKS_TRIED = 6 };

bool allows_bus(const evidence_t *evidence, oledemu_bus_t bus)
{
    return evidence->bus == OLEDEMU_DIRECT || evidence->bus == bus;
}

static bool moves(const evidence_t *evidence, const wiring_t *wiring, uint32_t pin)
{
    int channel = wiring_channel(wiring, pin);
    return channel != NO_CHANNEL && evidence->activity[channel].toggles >= 2;
}

static channels_t labelled(const evidence_t *evidence, uint32_t pins)
{
    channels_t found = 0;
    for (int channel = 0; channel < LIMIT_CHANNELS; channel++)
        if (evidence->labels[channel].pin & pins && evidence->activity[channel].toggles)
            found |= channel_bit(channel);
    return found;
}

/* CS# may pulse as often as a strobe does, but the strobe's pauses are the longer. */
static bool is_likelier_clock(const activity_t *one, const activity_t *other)
{
    if (one->runs_freely != other->runs_freely)
        return other->runs_freely;
    if (one->toggles > other->toggles + other->toggles / 16 || other->toggles > one->toggles + one->toggles / 16)
        return one->toggles > other->toggles;
    return one->longest_pause_ps > other->longest_pause_ps;
}

int take_likeliest_clock(const evidence_t *evidence, channels_t *candidates)
{
    int best = __builtin_ctzll(*candidates);
    for (channels_t left = *candidates; left;) {
        int channel = take_channel(&left);
        if (is_likelier_clock(&evidence->activity[channel], &evidence->activity[best]))
            best = channel;
    }
    *candidates &= ~channel_bit(best);
    return best;
}

static bool has_few_samples(const evidence_t *evidence, ps_t period_ps)
{
    return period_ps && period_ps / 3 <= evidence->sample_ps;
}

reason_t reason_for(const evidence_t *evidence, int channel, uint32_t pins)
{
    const label_t *label = &evidence->labels[channel];
    return !(label->pin & pins) ? BY_MOVEMENT : label->rank == RANK_SAVED ? BY_ANALYZER : BY_NAME;
}

/* ---- I2C ---- */

/* Chatter can make one good transfer by chance, so most of the clock has to be accounted for. */
static bool is_i2c(const i2c_survey_t *survey, const activity_t *scl)
{
    return survey->good_clocks > survey->bad_clocks &&
           (survey->reaches_display || survey->good_clocks > scl->toggles / 8);
}

/* Names count for little, since modules print SCK for SCL, and SCL for SCLK. */
static channels_t i2c_candidates(const evidence_t *evidence, const wiring_t *wiring, uint32_t pin)
{
    if (wiring->settled & pin)
        return channel_bit(wiring_channel(wiring, pin));
    return unexplained_channels(evidence, wiring) | (labelled(evidence, I2C_PINS | SPI_PINS) & ~wiring->used);
}

static int64_t i2c_score(const evidence_t *evidence, const i2c_survey_t *survey, int scl, int sda)
{
    const label_t *clock = &evidence->labels[scl], *data = &evidence->labels[sda];
    int64_t rank = (clock->pin == OLEDEMU_PIN_SCL ? clock->rank : 0) + (data->pin == OLEDEMU_PIN_SDA ? data->rank : 0);
    return is_i2c(survey, &evidence->activity[scl])
               ? (int64_t)survey->reaches_display << 48 | rank << 32 | survey->good_clocks
               : 0;
}

static bool connect_i2c_by_movement(const evidence_t *evidence, wiring_t *wiring, i2c_survey_t *best)
{
    int64_t best_score = 0;
    int best_scl = NO_CHANNEL, best_sda = NO_CHANNEL;
    channels_t clocks = i2c_candidates(evidence, wiring, OLEDEMU_PIN_SCL);
    for (int tried = 0; clocks; tried++) {
        int scl = take_likeliest_clock(evidence, &clocks);
        if (tried >= CLOCKS_TRIED && evidence->labels[scl].pin != OLEDEMU_PIN_SCL)
            continue;
        for (channels_t left = i2c_candidates(evidence, wiring, OLEDEMU_PIN_SDA) & ~channel_bit(scl); left;) {
            int sda = take_channel(&left);
            i2c_survey_t survey = survey_i2c(&evidence->window, scl, sda);
            int64_t score = i2c_score(evidence, &survey, scl, sda);
            if (score > best_score) {
                best_score = score;
                *best = survey;
                best_scl = scl;
                best_sda = sda;
            }
        }
    }
    if (best_scl == NO_CHANNEL || best_sda == NO_CHANNEL)
        return false;
    if (!(wiring->settled & OLEDEMU_PIN_SCL))
        wiring_connect(wiring, OLEDEMU_PIN_SCL, best_scl, reason_for(evidence, best_scl, OLEDEMU_PIN_SCL));
    if (!(wiring->settled & OLEDEMU_PIN_SDA))
        wiring_connect(wiring, OLEDEMU_PIN_SDA, best_sda, reason_for(evidence, best_sda, OLEDEMU_PIN_SDA));
    return true;
}

/* For a bus that is silent so far, or too broken to be known by its movement. */
static bool connect_i2c_by_name(const evidence_t *evidence, wiring_t *wiring)
{
    wiring_t trial = *wiring;
    connect_by_name(evidence, &trial, OLEDEMU_PIN_SCL, OLEDEMU_PIN_SCL);
    connect_by_name(evidence, &trial, OLEDEMU_PIN_SDA, OLEDEMU_PIN_SDA);
    if ((trial.pins & I2C_PINS) != I2C_PINS)
        return false;
    *wiring = trial;
    return true;
}

static void finish_i2c(const evidence_t *evidence, wiring_t *wiring, const i2c_survey_t *survey)
{
    wiring->bus = OLEDEMU_I2C;
    wiring->has_sound_i2c = survey->good_clocks / 8 > survey->bad_clocks;
    wiring->is_undersampled =
        has_few_samples(evidence, survey->period_ps) && survey->bad_clocks > survey->good_clocks / 20;
}

/* ---- The buses with CS# and D/C# ---- */

static void survey_with_gate(const evidence_t *evidence, const wiring_t *wiring, uint32_t pin, clock_survey_t *survey)
{
    clock_trial_t trial = {.channel = wiring_channel(wiring, pin),
                           .gate = wiring_channel(wiring, OLEDEMU_PIN_CS),
                           .is_strobe = pin != OLEDEMU_PIN_SCK,
                           .latches_falling = pin == OLEDEMU_PIN_E};
    survey_clock(&evidence->window, trial, survey);
}

static void connect_cs_and_gate(const evidence_t *evidence, wiring_t *wiring, uint32_t clock, clock_survey_t *survey)
{
    connect_cs(evidence, wiring, survey);
    if (wiring_channel(wiring, OLEDEMU_PIN_CS) != survey->trial.gate)
        survey_with_gate(evidence, wiring, clock, survey);
}

static void name_control_lines(const evidence_t *evidence, wiring_t *wiring)
{
    connect_by_name(evidence, wiring, OLEDEMU_PIN_CS, OLEDEMU_PIN_CS);
    if (evidence->bus != OLEDEMU_SPI3)
        connect_by_name(evidence, wiring, OLEDEMU_PIN_DC, OLEDEMU_PIN_DC);
}

static void finish_control_lines(const evidence_t *evidence, wiring_t *wiring, const clock_survey_t *survey)
{
    if (wiring->bus == OLEDEMU_SPI3)
        return;
    connect_dc(evidence, wiring, survey);
    connect_stuck_dc(evidence, wiring);
}

static oledemu_bus_t spi_width(const evidence_t *evidence, const wiring_t *wiring, const clock_survey_t *survey)
{
    if (evidence->bus != OLEDEMU_DIRECT)
        return evidence->bus;
    if (moves(evidence, wiring, OLEDEMU_PIN_DC))
        return OLEDEMU_SPI4;
    /* Some hosts pack nine-bit words into bytes, but CS# still frames the words. */
    bool has_nine_bits = survey->frames_of_9 != survey->frames_of_8
                             ? survey->frames_of_9 > survey->frames_of_8 && survey->frames_of_9 * 2 > survey->frames
                             : survey->runs_of_9 > survey->runs_of_8 && survey->runs_of_9 * 2 > survey->runs;
    return has_nine_bits ? OLEDEMU_SPI3 : OLEDEMU_SPI4;
}

static bool has_whole_words(const clock_survey_t *survey, bool runs_freely, uint32_t percent)
{
    uint32_t runs = survey->runs_of_8 > survey->runs_of_9 ? survey->runs_of_8 : survey->runs_of_9;
    uint32_t frames = survey->frames_of_8 > survey->frames_of_9 ? survey->frames_of_8 : survey->frames_of_9;
    return (runs && !runs_freely && runs * 100 >= (survey->runs + survey->fragments) * percent) ||
           (frames && frames * 100 >= survey->frames * percent);
}

/* The trials start with the clock connected. One that only moves like a clock has more to prove. */
static bool try_spi(const evidence_t *evidence, wiring_t *wiring, bool needs_proof)
{
    if (!allows_bus(evidence, OLEDEMU_SPI4) && !allows_bus(evidence, OLEDEMU_SPI3))
        return false;
    connect_by_name(evidence, wiring, OLEDEMU_PIN_MOSI, OLEDEMU_PIN_MOSI);
    connect_by_name(evidence, wiring, OLEDEMU_PIN_MOSI, OLEDEMU_PIN_SDA);
    name_control_lines(evidence, wiring);
    clock_survey_t survey;
    survey_with_gate(evidence, wiring, OLEDEMU_PIN_SCK, &survey);
    connect_mosi(evidence, wiring, &survey);
    int mosi = wiring_channel(wiring, OLEDEMU_PIN_MOSI);
    if (mosi == NO_CHANNEL ||
        (needs_proof && (mosi_score(&survey.of[mosi]) <= 0 || survey.period_ps > SLOWEST_PERIOD_PS)))
        return false;
    connect_cs_and_gate(evidence, wiring, OLEDEMU_PIN_SCK, &survey);

    bool runs_freely = evidence->activity[wiring_channel(wiring, OLEDEMU_PIN_SCK)].runs_freely;
    /* The end of the window cuts the last run short, which in a long burst is also the first. */
    bool is_one_burst = survey.runs <= 2 && survey.edges >= 1024 && !runs_freely;
    wiring->is_undersampled =
        has_few_samples(evidence, survey.period_ps) && survey.runs >= 16 && !has_whole_words(&survey, runs_freely, 95);
    if (needs_proof && !has_whole_words(&survey, runs_freely, 50) && !is_one_burst && !wiring->is_undersampled)
        return false;
    wiring->bus = spi_width(evidence, wiring, &survey);
    finish_control_lines(evidence, wiring, &survey);
    return true;
}

static bool try_parallel(const evidence_t *evidence, wiring_t *wiring, uint32_t strobe, bool needs_proof)
{
    wiring->bus = strobe == OLEDEMU_PIN_WR ? OLEDEMU_8080 : OLEDEMU_6800;
    if (!allows_bus(evidence, wiring->bus))
        return false;
    /* Beside a strobe that has a name, D0 to D7 mean what they say. */
    for (uint32_t pin = 1; pin & OLEDEMU_PIN_DATA; pin <<= 1) {
        wiring_t named = *wiring;
        connect_by_name(evidence, &named, pin, pin);
        int channel = wiring_channel(&named, pin);
        bool strobe_has_name = wiring->reason_for[__builtin_ctz(strobe)] == BY_NAME;
        if (channel != NO_CHANNEL && (strobe_has_name || evidence->labels[channel].rank >= RANK_CLEAR))
            *wiring = named;
    }
    /* The module has one pad for RD# and E, and one for WR# and R/W#, so either name may be on it. */
    uint32_t second = strobe == OLEDEMU_PIN_WR ? OLEDEMU_PIN_RD : OLEDEMU_PIN_RW;
    connect_by_name(evidence, wiring, second, second);
    connect_by_name(evidence, wiring, second, strobe == OLEDEMU_PIN_WR ? OLEDEMU_PIN_E : OLEDEMU_PIN_WR);
    name_control_lines(evidence, wiring);
    int missing = __builtin_popcount(OLEDEMU_PIN_DATA & ~wiring->settled);
    if (__builtin_popcountll(unexplained_channels(evidence, wiring)) < missing)
        return false;

    clock_survey_t survey;
    survey_with_gate(evidence, wiring, strobe, &survey);
    connect_data_bus(evidence, wiring, &survey);
    if ((wiring->settled & OLEDEMU_PIN_DATA) != OLEDEMU_PIN_DATA ||
        (needs_proof && (survey.edges < 8 || evidence->activity[wiring_channel(wiring, strobe)].runs_freely)))
        return false;
    connect_cs_and_gate(evidence, wiring, strobe, &survey);
    finish_control_lines(evidence, wiring, &survey);
    return true;
}

static bool try_clock(const evidence_t *evidence, wiring_t *wiring, uint32_t pin, wiring_t trial, bool needs_proof)
{
    if (!moves(evidence, &trial, pin))
        return false;
    bool fits = pin == OLEDEMU_PIN_SCK ? try_spi(evidence, &trial, needs_proof)
                                       : try_parallel(evidence, &trial, pin, needs_proof);
    if (fits)
        *wiring = trial;
    return fits;
}

static bool try_named_clock(const evidence_t *evidence, wiring_t *wiring, uint32_t pin, uint32_t label)
{
    wiring_t trial = *wiring;
    connect_by_name(evidence, &trial, pin, label);
    int channel = wiring_channel(&trial, pin);
    if (channel == NO_CHANNEL)
        return false;
    bool is_vague = !(wiring->pins & pin) && evidence->labels[channel].rank < RANK_CLEAR;
    bool may_be_i2c = label == OLEDEMU_PIN_SCL && evidence->bus == OLEDEMU_DIRECT &&
                      !labelled(evidence, OLEDEMU_PIN_CS | OLEDEMU_PIN_DC);
    return try_clock(evidence, wiring, pin, trial, may_be_i2c || (is_vague && evidence->activity[channel].runs_freely));
}

static bool try_unnamed_clock(const evidence_t *evidence, wiring_t *wiring, int channel)
{
    bool is_8080 =
        evidence->bus == OLEDEMU_8080 || (evidence->bus != OLEDEMU_6800 && evidence->activity[channel].idles_high);
    const uint32_t pins[] = {is_8080 ? OLEDEMU_PIN_WR : OLEDEMU_PIN_E, OLEDEMU_PIN_SCK};
    for (size_t i = 0; i < 2; i++) {
        wiring_t trial = *wiring;
        wiring_connect(&trial, pins[i], channel, reason_for(evidence, channel, pins[i]));
        if (!(wiring->settled & pins[i]) && try_clock(evidence, wiring, pins[i], trial, true))
            return true;
    }
    return false;
}

static bool connect_clocked_bus(const evidence_t *evidence, wiring_t *wiring)
{
    static const uint32_t named[][2] = {{OLEDEMU_PIN_SCK, OLEDEMU_PIN_SCK},
                                        {OLEDEMU_PIN_E, OLEDEMU_PIN_E},
                                        {OLEDEMU_PIN_WR, OLEDEMU_PIN_WR},
                                        {OLEDEMU_PIN_SCK, OLEDEMU_PIN_SCL}};
    uint32_t given = wiring->pins & (OLEDEMU_PIN_SCK | OLEDEMU_PIN_WR | OLEDEMU_PIN_E);
    for (size_t i = 0; i < LENGTH(named); i++)
        if ((!given || given & named[i][0]) && try_named_clock(evidence, wiring, named[i][0], named[i][1]))
            return true;

    channels_t clocks = given ? 0 : unexplained_channels(evidence, wiring);
    for (int tried = 0; clocks && tried < CLOCKS_TRIED; tried++)
        if (try_unnamed_clock(evidence, wiring, take_likeliest_clock(evidence, &clocks)))
            return true;
    return false;
}

/* An I2C bus is the display's, unless there is another bus and nothing is sent to a display's address. */
wiring_t detect_wiring(const evidence_t *evidence, const wiring_t *given)
{
    wiring_t wiring = *given;
    i2c_survey_t i2c = {0};
    bool has_i2c = connect_i2c_by_movement(evidence, &wiring, &i2c);
    bool is_told_i2c = given->pins & I2C_PINS && !(given->pins & (SPI_PINS | PARALLEL_PINS | OLEDEMU_PIN_DC));
    bool is_told_other = evidence->bus != OLEDEMU_DIRECT || given->pins & (SPI_PINS | PARALLEL_PINS);
    bool wants_i2c = evidence->bus == OLEDEMU_I2C || (!is_told_other && (is_told_i2c || i2c.reaches_display));

    bool has_other = !wants_i2c && connect_clocked_bus(evidence, &wiring);
    has_i2c = has_i2c || connect_i2c_by_name(evidence, &wiring);
    if (!has_other && has_i2c && (wants_i2c || !is_told_other) && moves(evidence, &wiring, OLEDEMU_PIN_SCL))
        finish_i2c(evidence, &wiring, &i2c);
    return wiring;
}

wiring_t detect_named_i2c(const evidence_t *evidence, const wiring_t *given)
{
    wiring_t wiring = *given;
    if (allows_bus(evidence, OLEDEMU_I2C) && !(given->pins & (SPI_PINS | PARALLEL_PINS)) &&
        connect_i2c_by_name(evidence, &wiring))
        wiring.bus = OLEDEMU_I2C;
    return wiring;
}
