#include "frontend/board/probe.h"

#include <string.h>

/* Most firmware shows its bus within the first look. */
enum { EDGES_FOR_FIRST_LOOK = 1 << 14, FULL_EDGES = PROBE_EDGES * 7 / 8 };
#define LONGEST_WITHOUT_LOOK_PS PS_S

/* The SPI and TWI ports give the edges of a byte as it starts, so a pin's edge may belong before some of those. */
static void add_edge(probe_t *probe, ps_t time_ps, int place, bool level)
{
    if (probe->record.count == PROBE_EDGES)
        return;
    pin_edge_t *slot = probe->record.edges + probe->record.count++;
    for (; slot > probe->record.edges && slot[-1].time_ps > time_ps; slot--)
        *slot = slot[-1];
    *slot = (pin_edge_t){time_ps, (uint8_t)place, level};
}

void probe_see_pin(probe_t *probe, ps_t time_ps, int place, bool is_output, bool high)
{
    bool is_low = is_output && !high;
    probe->record.has_been_output[place] |= is_output;
    probe->record.has_fallen_as_output[place] |= is_low && probe->is_high_output[place];
    if (is_low != probe->is_low[place])
        add_edge(probe, time_ps, place, !is_low);
    probe->is_low[place] = is_low;
    probe->is_high_output[place] = is_output && high;
}

void probe_see_spi(probe_t *probe, bus_places_t places, const spi_shift_t *word)
{
    const spi_format_t *format = &word->format;
    ps_t quarter_ps = PS_S / 4 / format->clock_hz, time_ps = word->start_ps;
    for (unsigned bit = 0; bit < format->bits; bit++, time_ps += 4 * quarter_ps) {
        bool level = word->word >> (format->lsb_first ? bit : format->bits - 1 - bit) & 1;
        add_edge(probe, time_ps + quarter_ps, places.data, level);
        add_edge(probe, time_ps + (format->cpha ? 0 : 2 * quarter_ps), places.clock, !format->cpol);
        add_edge(probe, time_ps + (format->cpha ? 2 : 4) * quarter_ps, places.clock, format->cpol);
    }
}

void probe_see_i2c(probe_t *probe, bus_places_t places, ps_t time_ps, uint32_t clock_hz, const char *steps)
{
    for (; *steps; steps++, time_ps += PS_S / 4 / clock_hz)
        if (*steps != '.')
            add_edge(probe, time_ps, strchr("Cc", *steps) ? places.clock : places.data, strchr("CD", *steps) != NULL);
}

void probe_see_i2c_byte(probe_t *probe, bus_places_t places, ps_t time_ps, uint32_t clock_hz, uint8_t byte,
                        bool acknowledged)
{
    char steps[] = "cdC.cdC.cdC.cdC.cdC.cdC.cdC.cdC.cdC.";
    for (size_t bit = 0; bit <= 8; bit++)
        if (bit < 8 ? byte << bit & 0x80 : !acknowledged)
            steps[4 * bit + 1] = 'D';
    probe_see_i2c(probe, places, time_ps, clock_hz, steps);
}

static int channel_at(const probe_t *probe, int place)
{
    for (channels_t left = probe->evidence.present; left;) {
        int channel = take_channel(&left);
        if (probe->place_of_channel[channel] == place)
            return channel;
    }
    return NO_CHANNEL;
}

/* The pins that move or that --pins names become channels, in their own order. If there are too many, the pins that
 * move only once are left out. */
static void choose_channels(probe_t *probe)
{
    size_t edges[PROBE_PLACES] = {0};
    int used = 0, count = 0;
    for (size_t i = 0; i < probe->record.count; i++)
        used += !edges[probe->record.edges[i].place]++;
    size_t least = used + __builtin_popcount(probe->given.wired) > LIMIT_CHANNELS ? 2 : 1;
    for (int place = 0; place < PROBE_PLACES && count < LIMIT_CHANNELS; place++) {
        if ((edges[place] >= least && !probe->is_reserved[place]) || pin_map_pin_at(&probe->given, place)) {
            probe->evidence.present |= channel_bit(count);
            probe->place_of_channel[count++] = place;
        }
    }
}

static void make_window(probe_t *probe, ps_t end_ps)
{
    channels_t bit_at[PROBE_PLACES];
    change_t *last = probe->changes;
    *last = (change_t){.time_ps = probe->record.count ? probe->record.edges[0].time_ps - PS_US : 0};
    for (int place = 0; place < PROBE_PLACES; place++) {
        bit_at[place] = channel_bit(channel_at(probe, place));
        last->levels |= probe->record.is_low_at_start[place] ? 0 : bit_at[place];
    }
    last->time_ps = longer(last->time_ps, 0);
    for (const pin_edge_t *edge = probe->record.edges; edge < probe->record.edges + probe->record.count; edge++) {
        channels_t levels = edge->level ? last->levels | bit_at[edge->place] : last->levels & ~bit_at[edge->place];
        if (levels == last->levels)
            continue;
        last += edge->time_ps > last->time_ps;
        *last = (change_t){edge->time_ps, levels};
    }
    probe->evidence.window =
        (window_t){probe->changes, (size_t)(last + 1 - probe->changes), longer(end_ps, last->time_ps)};
}

/* A strobe is told from E by the level that it mostly has. But firmware that sets eight pins while WR# is low keeps it
 * low for most of the time, so a reading as a 6800 bus has to beat the one as an 8080 bus. */
static void read_window(probe_t *probe, const wiring_t *given)
{
    evidence_t *evidence = &probe->evidence;
    probe->reading = choose_reading(evidence, given, &probe->scratch);
    if (evidence->bus || probe->reading.wiring.bus != OLEDEMU_6800)
        return;
    int points = probe->reading.points;
    evidence->bus = OLEDEMU_8080;
    probe->reading = choose_reading(evidence, given, &probe->scratch);
    evidence->bus = OLEDEMU_DIRECT;
    if (probe->reading.points <= points)
        probe->reading = choose_reading(evidence, given, &probe->scratch);
}

void probe_look(probe_t *probe)
{
    evidence_t *evidence = &probe->evidence;
    probe->count_at_last_look = probe->record.count;
    probe->last_look_ps = probe->record.end_ps;
    *evidence = (evidence_t){.bus = probe->options->reading.bus, .sample_ps = 1, .is_for_module = true};
    choose_channels(probe);
    make_window(probe, probe->last_look_ps);
    measure_activity(&evidence->window, evidence->activity);

    wiring_t given = {.settled = probe->given.absent};
    for (uint32_t pins = probe->given.wired & ~(uint32_t)OLEDEMU_PIN_TOUCH_INT; pins; pins &= pins - 1)
        wiring_connect(&given, pins & -pins, channel_at(probe, pin_map_place_of(&probe->given, pins & -pins)),
                       BY_OPTION);
    if (evidence->present)
        read_window(probe, &given);
}

/* Another device has filled the memory. The display's init may have begun, so the newer half stays. */
static void forget_older_half(probe_t *probe)
{
    size_t half = probe->record.count / 2;
    for (size_t i = 0; i < half; i++)
        probe->record.is_low_at_start[probe->record.edges[i].place] = !probe->record.edges[i].level;
    probe->count_at_last_look = probe->record.count -= half;
    memmove(probe->record.edges, probe->record.edges + half, probe->record.count * sizeof *probe->record.edges);
}

bool probe_has_enough(probe_t *probe, ps_t now_ps)
{
    probe->record.end_ps = now_ps;
    bool is_full = probe->record.count >= FULL_EDGES;
    bool has_grown = probe->record.count >= EDGES_FOR_FIRST_LOOK + 4 * probe->count_at_last_look;
    bool has_waited =
        probe->record.count > probe->count_at_last_look && now_ps > probe->last_look_ps + LONGEST_WITHOUT_LOOK_PS;
    if (!is_full && !has_grown && !has_waited)
        return false;
    probe_look(probe);
    if (probe->reading.is_sure || (is_full && is_display(&probe->reading)))
        return true;
    if (is_full)
        forget_older_half(probe);
    return false;
}

int probe_place_of(const probe_t *probe, uint32_t pin)
{
    int channel = wiring_channel(&probe->reading.wiring, pin);
    return channel == NO_CHANNEL ? NOWHERE : probe->place_of_channel[channel];
}

uint32_t probe_toggles(const probe_t *probe, int place)
{
    int channel = channel_at(probe, place);
    return channel == NO_CHANNEL ? 0 : probe->evidence.activity[channel].toggles;
}

bool probe_stays_high(const probe_t *probe, int place, ps_t time_ps)
{
    const window_t *window = &probe->evidence.window;
    channels_t high = channel_bit(channel_at(probe, place));
    for (size_t i = window_index_at(window, time_ps); i < window->count; i++)
        high &= window->changes[i].levels;
    return high;
}
