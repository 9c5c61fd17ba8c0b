/* What only an oscilloscope shows: how long the edges take, and the voltages of the two levels. */
#include "emu/check/shared.h"

/* Every datasheet gives the levels as these percentages of the logic supply, and lets an input pass that by 0.3 V. */
enum { HIGH_PERCENT = 80, LOW_PERCENT = 20, ABOVE_SUPPLY_MV = 300, I2C_EDGE_NS = 300, LOW_VOLTAGE_EDGE_NS = 30 };

static ps_t longest_edge_ps(const checker_t *checker, int32_t high_mv)
{
    const controller_t *controller = controller_of(checker);
    if (checker->subject.config->bus == OLEDEMU_I2C)
        return I2C_EDGE_NS * PS_NS;
    bool is_relaxed = controller->has_slower_edges_at_low_voltage && high_mv < controller->low_voltage_below_mv;
    return (is_relaxed ? LOW_VOLTAGE_EDGE_NS : controller->longest_edge_ns) * PS_NS;
}

/* Each end of an edge is known to one sample. The edge is reported only if it is still too long without both. */
static void check_edge(checker_t *checker, const pin_signal_t *signal, bool rises)
{
    const oledemu_config_t *config = checker->subject.config;
    ps_t measured_ps = rises ? signal->rise_ps : signal->fall_ps, limit_ps = longest_edge_ps(checker, signal->high_mv);
    if (measured_ps - 2 * (ps_t)config->resolution_ps <= limit_ps)
        return;
    bool is_pulled_up = rises && config->bus == OLEDEMU_I2C;
    report(checker,
           ABOUT(RULE_RISE_AND_FALL, signal->pin + rises, .is_interval = true, .measured_ps = measured_ps,
                 .limit_ps = limit_ps),
           "%s takes %s to %s; the %s allows %s.\n%s", pin_name(signal->pin), time_words(measured_ps).text,
           rises ? "rise from 30% to 70%" : "fall from 70% to 30%", controller_of(checker)->name,
           time_words(limit_ps).text,
           is_pulled_up ? "Use pull-ups of a lower resistance, or shorter wires."
                        : "Use shorter wires, a smaller series resistor or a stronger drive. Use a 10:1 probe, since a "
                          "1:1 probe slows the edge itself.");
}

/* A supply that was not probed may be anywhere in its range, so a level is reported only if it is wrong for all of it.
 */
static void check_levels(checker_t *checker, const pin_signal_t *signal, int32_t supply_mv)
{
    const supply_t *range = &panel_of(checker)->supplies[RAIL_VDD];
    int32_t lowest_mv = supply_mv ? supply_mv : range->min_mv, highest_mv = supply_mv ? supply_mv : range->max_mv;
    const char *chip = controller_of(checker)->name, *rail = rail_name(controller_of(checker), RAIL_VDD);
    const about_t *about = ABOUT(RULE_LOGIC_LEVEL, signal->pin);
    bool moves = signal->high_mv != signal->low_mv;
    if (signal->high_mv > highest_mv + ABOVE_SUPPLY_MV)
        report(checker, about,
               "%s goes up to %s; with %s at %s, an input of the %s takes at most %s.\n"
               "Use a level shifter, or pull up to the logic supply. If the module has a shifter, probe behind it.",
               pin_name(signal->pin), voltage_words(signal->high_mv).text, rail, voltage_words(highest_mv).text, chip,
               voltage_words(highest_mv + ABOVE_SUPPLY_MV).text);
    else if (moves && signal->high_mv < lowest_mv * HIGH_PERCENT / 100)
        report(checker, about,
               "%s is high at only %s; with %s at %s, the %s needs at least %s.\n"
               "Drive the pin from the display's logic supply, or use a level shifter.",
               pin_name(signal->pin), voltage_words(signal->high_mv).text, rail, voltage_words(lowest_mv).text, chip,
               voltage_words(lowest_mv * HIGH_PERCENT / 100).text);
    else if (moves && signal->low_mv > highest_mv * LOW_PERCENT / 100)
        report(checker, about,
               "%s is low at %s; with %s at %s, the %s needs at most %s.\n"
               "Check the ground wire, and use weaker pull-ups or a smaller series resistor.",
               pin_name(signal->pin), voltage_words(signal->low_mv).text, rail, voltage_words(highest_mv).text, chip,
               voltage_words(highest_mv * LOW_PERCENT / 100).text);
}

void check_signals(checker_t *checker, const pin_signal_t *signals, size_t count)
{
    /* An I2C bus beside another bus is the touch controller's. */
    uint32_t others = RAIL_PINS | OLEDEMU_PIN_TOUCH_RES | (checker->subject.config->bus == OLEDEMU_I2C ? 0 : I2C_PINS);
    int32_t supply_mv = 0;
    for (const pin_signal_t *signal = signals; signal < signals + count; signal++)
        supply_mv = signal->pin == PIN_VDD ? signal->high_mv : supply_mv;
    for (const pin_signal_t *signal = signals; signal < signals + count; signal++) {
        if (signal->pin & others)
            continue;
        checker->run.has_volts = true;
        check_levels(checker, signal, supply_mv);
        /* RES# often comes from a resistor and a capacitor, and the tables of bus timing do not cover it. */
        for (int rises = 0; rises < 2 && signal->pin != OLEDEMU_PIN_RES; rises++)
            check_edge(checker, signal, rises);
    }
}

const char *why_signals_unchecked(const checker_t *checker, rule_id_t rule)
{
    if (!checker->run.has_volts)
        return "only an oscilloscope's volts show it";
    bool is_coarse = (ps_t)checker->subject.config->resolution_ps >= longest_edge_ps(checker, INT32_MAX);
    return rule == RULE_RISE_AND_FALL && is_coarse ? "one sample of the capture is as long as the limit" : NULL;
}
