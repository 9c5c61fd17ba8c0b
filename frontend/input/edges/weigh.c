/* The points of one reading: the fit of its bytes, the names of its channels, and how cleanly it is framed. */
#include "frontend/input/edges/search.h"

enum { POINTS_FOR_NAME = 6, MOST_POINTS_FOR_FRAMING = 16, COST_OF_FLAW = 4, MOST_FLAWS = 8 };

/* This is more than misdriving costs, so a D/C# that is upside down is not simply left out. */
enum { COST_OF_NO_DC = 16 };

bool has_label(const evidence_t *evidence, int channel, uint32_t pin)
{
    /* Modules print SCL and SDA on their SPI pins. */
    uint32_t synonym = pin == OLEDEMU_PIN_SCK ? OLEDEMU_PIN_SCL : pin == OLEDEMU_PIN_MOSI ? OLEDEMU_PIN_SDA : 0;
    return channel != NO_CHANNEL && evidence->labels[channel].pin & (pin | synonym);
}

static int points_for_names(const evidence_t *evidence, const wiring_t *wiring)
{
    int points = 0;
    for (uint32_t pins = wiring->pins & (SPI_PINS | CONTROL_PINS); pins; pins &= pins - 1) {
        int channel = wiring_channel(wiring, pins & -pins);
        if (has_label(evidence, channel, pins & -pins))
            points += POINTS_FOR_NAME;
        else if (evidence->labels[channel].is_foreign)
            points -= POINTS_FOR_NAME;
    }
    return points;
}

void weigh_from_start(const search_t *search, const window_t *window, reading_t *reading, size_t most_bytes)
{
    traffic_t *traffic = &search->scratch->traffic;
    window_t rest = {window->changes + reading->start, window->count - reading->start, window->end_ps};
    decode_traffic(&rest, &reading->wiring, most_bytes, traffic);
    reading->fit = fit_traffic(traffic, &search->scratch->commands);

    /* A channel that frames many transfers without cutting a byte is CS#. */
    uint32_t framing = traffic->transfers ? 2 * (traffic->transfers - 1) : 0;
    reading->points = reading->fit.points + points_for_names(search->evidence, &reading->wiring) +
                      (int)(framing < MOST_POINTS_FOR_FRAMING ? framing : MOST_POINTS_FOR_FRAMING) -
                      COST_OF_FLAW * (int)(traffic->flaws < MOST_FLAWS ? traffic->flaws : MOST_FLAWS);
    if (lacks_dc(&reading->wiring, traffic))
        reading->points -= COST_OF_NO_DC;
}

bool is_better(const reading_t *one, const reading_t *other, int lead)
{
    if (is_display(one) != is_display(other))
        return is_display(one);
    return one->points > other->points + lead;
}

reading_t weigh(search_t *search, const wiring_t *wiring, size_t most_bytes)
{
    const window_t *window = &search->evidence->window;
    size_t starts[MOST_ALIGNMENTS], count = find_alignments(window, wiring, starts);
    reading_t best = {.wiring = *wiring};
    for (size_t i = 0; i < count; i++) {
        reading_t reading = {.wiring = *wiring, .start = starts[i]};
        weigh_from_start(search, window, &reading, most_bytes);
        search->changes_spent += search->scratch->traffic.changes_read;
        if (!i || (reading.fit.kind == FIT_GOOD && is_better(&reading, &best, LEAD_TO_OVERRULE)))
            best = reading;
    }
    if (count > 1)
        weigh_from_start(search, window, &best, most_bytes);
    return best;
}
