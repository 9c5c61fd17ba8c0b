/* RES# and the rails. The chip has to hear the traffic, so their levels during it show what they are. */
#include "frontend/input/edges/reading.h"

/* No chip asks for more than this between the end of a reset and the first command. */
#define RECOVERY_PS (5 * PS_US)

enum { MOST_CHATTER_BYTES = 16 };

static size_t last_toggle(const window_t *window, channels_t channel)
{
    size_t i = window->count - 1;
    while (i && !((window->changes[i].levels ^ window->changes[i - 1].levels) & channel))
        i--;
    return i;
}

/* When a channel last rose, if that was the end of a proper reset before the traffic; else 0. */
static ps_t end_of_reset(const evidence_t *evidence, int channel, const reading_t *reading, const traffic_t *traffic)
{
    const window_t *window = &evidence->window;
    size_t rise = last_toggle(window, channel_bit(channel)), first = 0;
    const change_t *end = &window->changes[rise];
    while (first < traffic->count && traffic->bytes[first].time_ps < end->time_ps)
        first++;
    /* Bytes before the reset are chatter from the rising supply only if the channel has chattered too. */
    if (!(end->levels & channel_bit(channel)) || first == traffic->count || first > MOST_CHATTER_BYTES ||
        (first && evidence->activity[channel].toggles <= 2))
        return 0;

    const window_t before = {window->changes, rise, 0};
    size_t fall = last_toggle(&before, channel_bit(channel));
    ps_t low_ps = end->time_ps - (fall ? window->changes[fall].time_ps : PS_NEVER);
    /* A channel that rises together with the bus's own is only following the supply. */
    size_t bus = last_toggle(&(window_t){window->changes, rise + 1, 0}, reading->wiring.used);
    bool is_proper = low_ps >= longer(reading->fit.chip->waits[WAIT_RESET_LOW].min_us, 10) * PS_US &&
                     (!bus || end->time_ps - window->changes[bus].time_ps >= PS_US) &&
                     traffic->bytes[first].time_ps - end->time_ps >= RECOVERY_PS;
    return is_proper ? end->time_ps : 0;
}

/* A trigger or a chip select of something else can look much the same, so a guess must never lead to a finding. */
static void guess_res(const evidence_t *evidence, reading_t *reading, const traffic_t *traffic)
{
    channels_t candidates = control_candidates(evidence, &reading->wiring, OLEDEMU_PIN_RES);
    ps_t latest_ps = 0;
    int best = NO_CHANNEL;
    while (candidates) {
        int channel = take_channel(&candidates);
        ps_t end_ps = end_of_reset(evidence, channel, reading, traffic);
        if (end_ps > latest_ps) {
            latest_ps = end_ps;
            best = channel;
        }
    }
    wiring_connect(&reading->wiring, OLEDEMU_PIN_RES, best, BY_MOVEMENT);
}

/* A channel that is low during the traffic is not the display's RES# if the display answers all the same. Nor is a
 * design's plain `rst`, which is active high. */
static channels_t own_resets(const evidence_t *evidence, const traffic_t *traffic, channels_t levels)
{
    channels_t found = 0;
    for (channels_t left = evidence->present & ~levels; left;) {
        int channel = take_channel(&left);
        const label_t *label = &evidence->labels[channel];
        bool is_of_design = !evidence->is_sampled && label->rank < RANK_EXACT && !label->is_active_low &&
                            (evidence->is_design || evidence->activity[channel].toggles);
        if (label->pin == OLEDEMU_PIN_RES && (is_of_design || (traffic->is_acknowledged && label->rank <= RANK_EXACT)))
            found |= channel_bit(channel);
    }
    return found;
}

/* Boards such as the PmodOLED bring out the gates of the transistors that switch the rails. Such a channel starts high
 * and is low when the display comes on. If one rail is switched that way, so are the others that are low then. */
static void find_active_low_rails(const window_t *window, wiring_t *wiring, channels_t levels_when_on)
{
    uint32_t low = 0;
    bool has_fallen = false;
    for (uint32_t pins = wiring->pins & RAIL_PINS; pins; pins &= pins - 1) {
        channels_t channel = wiring_channels(wiring, pins & -pins);
        if (wiring_reason(wiring, pins & -pins) == BY_OPTION || levels_when_on & channel)
            continue;
        low |= pins & -pins;
        for (size_t i = 0; i < window->count && i < 4; i++)
            has_fallen |= (window->changes[i].levels & channel) != 0;
    }
    wiring->inverted |= has_fallen ? low : 0;
}

void connect_side_pins(const evidence_t *evidence, reading_t *reading, const traffic_t *traffic)
{
    static const uint32_t by_name[] = {OLEDEMU_PIN_RES, OLEDEMU_PIN_TOUCH_RES, PIN_VDD, PIN_VBAT, PIN_VCC};
    const window_t *window = &evidence->window;
    wiring_t *wiring = &reading->wiring;
    /* With nothing sent to a display, another device's reset and supply would be taken for the display's. */
    if (wiring->bus == OLEDEMU_DIRECT ||
        (wiring->bus == OLEDEMU_I2C && !traffic->count && evidence->is_for_module && evidence->is_whole))
        return;

    ps_t on_ps = traffic->count ? reading->fit.on_ps : window->end_ps;
    channels_t levels_when_on = window->changes[window_index_at(window, on_ps)].levels;
    channels_t own = own_resets(evidence, traffic, levels_when_on) & ~wiring->used;
    wiring->used |= own;
    for (size_t i = 0; i < LENGTH(by_name); i++)
        connect_by_name(evidence, wiring, by_name[i], by_name[i]);
    if (traffic->count) {
        guess_res(evidence, reading, traffic);
        find_active_low_rails(window, wiring, levels_when_on);
    }
    wiring->used &= ~own;
    reading->own_reset = wiring->settled & OLEDEMU_PIN_RES ? 0 : own;
}
