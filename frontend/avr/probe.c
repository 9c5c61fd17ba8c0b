#include "frontend/avr/probe.h"

#include <string.h>

/* Most firmware shows its bus within the first look. */
enum { EDGES_FOR_FIRST_LOOK = 1 << 14, FULL_EDGES = PROBE_EDGES * 7 / 8 };
#define LONGEST_WITHOUT_LOOK_PS PS_S

/* The SPI and TWI ports give the edges of a byte as it starts, so a pin's edge may belong before some of those. */
static void add_edge(probe_t *probe, ps_t time_ps, int place, bool level)
{
    if (probe->count == PROBE_EDGES)
        return;
    pin_edge_t *slot = probe->edges + probe->count++;
    for (; slot > probe->edges && slot[-1].time_ps > time_ps; slot--)
        *slot = slot[-1];
    *slot = (pin_edge_t){time_ps, (uint8_t)place, level};
}

void probe_see_port(mcu_t *mcu, const port_t *port)
{
    probe_t *probe = mcu->probe;
    ptrdiff_t index = port - mcu->ports;
    uint8_t outputs = port->drive.outputs, levels = port->drive.levels;
    if (spi_port_is_master(mcu)) {
        uint8_t clock = port_bit(port, mcu->spi.clock_place), data = port_bit(port, mcu->spi.data_place);
        levels = (uint8_t)((levels & ~(clock | data)) | (spi_port_idles_high(mcu) ? clock : 0));
    }
    uint8_t low = outputs & (uint8_t)~levels, moved = low ^ probe->low_pins[index];
    for (int bit = 0; bit < PORT_BITS; bit++) {
        int place = (int)index * PORT_BITS + bit;
        probe->has_been_output[place] |= outputs >> bit & 1;
        probe->has_fallen_as_output[place] |= (low & probe->high_outputs[index]) >> bit & 1;
        if (moved >> bit & 1)
            add_edge(probe, cpu_now_ps(mcu), place, !(low >> bit & 1));
    }
    probe->low_pins[index] = low;
    probe->high_outputs[index] = outputs & levels;
}

void probe_see_spi_byte(mcu_t *mcu)
{
    const spi_port_t *spi = &mcu->spi;
    const spi_format_t *format = &spi->shift.format;
    ps_t quarter_ps = PS_S / 4 / format->clock_hz, time_ps = spi->shift.start_ps;
    for (unsigned bit = 0; bit < 8; bit++, time_ps += 4 * quarter_ps) {
        bool level = spi->shift.word >> (format->lsb_first ? bit : 7 - bit) & 1;
        add_edge(mcu->probe, time_ps + quarter_ps, spi->data_place, level);
        add_edge(mcu->probe, time_ps + (format->cpha ? 0 : 2 * quarter_ps), spi->clock_place, !format->cpol);
        add_edge(mcu->probe, time_ps + (format->cpha ? 2 : 4) * quarter_ps, spi->clock_place, format->cpol);
    }
}

/* Each letter is a quarter of a clock period: C or c for SCL high or low, D or d for SDA, and a dot for no change. */
void probe_see_twi(mcu_t *mcu, const char *steps, uint32_t clock_hz)
{
    ps_t time_ps = cpu_now_ps(mcu);
    for (; *steps; steps++, time_ps += PS_S / 4 / clock_hz)
        if (*steps != '.')
            add_edge(mcu->probe, time_ps, strchr("Cc", *steps) ? mcu->twi.clock_place : mcu->twi.data_place,
                     strchr("CD", *steps) != NULL);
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
    size_t edges[PORT_PLACES] = {0};
    int used = 0, count = 0;
    for (size_t i = 0; i < probe->count; i++)
        used += !edges[probe->edges[i].place]++;
    size_t least = used + __builtin_popcount(probe->given->wired) > LIMIT_CHANNELS ? 2 : 1;
    for (int place = 0; place < PORT_PLACES && count < LIMIT_CHANNELS; place++) {
        if ((edges[place] >= least && !probe->is_reserved[place]) || pin_map_pin_at(probe->given, place)) {
            probe->evidence.present |= channel_bit(count);
            probe->place_of_channel[count++] = place;
        }
    }
}

static void make_window(probe_t *probe, ps_t end_ps)
{
    channels_t bit_at[PORT_PLACES];
    change_t *last = probe->changes;
    *last = (change_t){.time_ps = probe->count ? probe->edges[0].time_ps - PS_US : 0};
    for (int place = 0; place < PORT_PLACES; place++) {
        bit_at[place] = channel_bit(channel_at(probe, place));
        last->levels |= probe->is_low_at_start[place] ? 0 : bit_at[place];
    }
    last->time_ps = longer(last->time_ps, 0);
    for (const pin_edge_t *edge = probe->edges; edge < probe->edges + probe->count; edge++) {
        channels_t levels = edge->level ? last->levels | bit_at[edge->place] : last->levels & ~bit_at[edge->place];
        if (levels == last->levels)
            continue;
        last += edge->time_ps > last->time_ps;
        *last = (change_t){edge->time_ps, levels};
    }
    probe->evidence.window =
        (window_t){probe->changes, (size_t)(last + 1 - probe->changes), longer(end_ps, last->time_ps)};
}

void probe_look(mcu_t *mcu)
{
    probe_t *probe = mcu->probe;
    evidence_t *evidence = &probe->evidence;
    probe->count_at_last_look = probe->count;
    probe->last_look_ps = cpu_now_ps(mcu);
    *evidence = (evidence_t){.bus = probe->options->reading.bus, .sample_ps = 1, .is_for_module = true};
    choose_channels(probe);
    make_window(probe, probe->last_look_ps);
    measure_activity(&evidence->window, evidence->activity);

    wiring_t given = {.settled = probe->given->absent};
    for (uint32_t pins = probe->given->wired & ~(uint32_t)OLEDEMU_PIN_TOUCH_INT; pins; pins &= pins - 1)
        wiring_connect(&given, pins & -pins, channel_at(probe, pin_map_place_of(probe->given, pins & -pins)),
                       BY_OPTION);
    if (evidence->present)
        probe->reading = choose_reading(evidence, &given, &probe->scratch);
}

/* Another device has filled the memory. The display's init may have begun, so the newer half stays. */
static void forget_older_half(probe_t *probe)
{
    size_t half = probe->count / 2;
    for (size_t i = 0; i < half; i++)
        probe->is_low_at_start[probe->edges[i].place] = !probe->edges[i].level;
    probe->count_at_last_look = probe->count -= half;
    memmove(probe->edges, probe->edges + half, probe->count * sizeof *probe->edges);
}

bool probe_has_enough(mcu_t *mcu)
{
    probe_t *probe = mcu->probe;
    bool is_full = probe->count >= FULL_EDGES;
    bool has_grown = probe->count >= EDGES_FOR_FIRST_LOOK + 4 * probe->count_at_last_look;
    bool has_waited =
        probe->count > probe->count_at_last_look && mcu->live.now_ps > probe->last_look_ps + LONGEST_WITHOUT_LOOK_PS;
    if (!is_full && !has_grown && !has_waited)
        return false;
    probe_look(mcu);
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
