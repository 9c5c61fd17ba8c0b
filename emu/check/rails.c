/* The voltages of the rails, the order in which they move, and the waits that the module asks for between them. */
#include "emu/check/shared.h"

static const char *name_of(const checker_t *checker, rail_t rail)
{
    return rail_name(controller_of(checker), rail);
}

ps_t wait_ps(const checker_t *checker, wait_id_t id)
{
    wait_t wait = panel_of(checker)->waits[id];
    return PS_US * (wait.min_us > wait.typical_us ? wait.min_us : wait.typical_us);
}

static words_t describe_wait(const checker_t *checker, wait_id_t id, ps_t elapsed_ps, rule_id_t *rule)
{
    const char *vdd = name_of(checker, RAIL_VDD), *vbat = name_of(checker, RAIL_VBAT),
               *vcc = name_of(checker, RAIL_VCC);
    const char *reset_moves = checker->since_power_up.was_low_at_power_up ? "rises" : "falls";
    const struct {
        rule_id_t rule;
        const char *who, *does, *after, *did;
    } waits[WAIT_COUNT] = {
        [WAIT_VDD_TO_RESET] = {RULE_RESET_EARLY, "RES#", reset_moves, vdd, "comes on"},
        [WAIT_RESET_LOW] = {RULE_RESET_WIDTH, "RES#", "rises", "it", "falls"},
        [WAIT_RESET_TO_COMMAND] = {RULE_RESET_RECOVERY, "A byte", "comes", "RES#", "rises"},
        [WAIT_RESET_TO_VCC] = {RULE_VCC_ORDER, vcc, "comes on", "RES#", "falls"},
        [WAIT_VDD_TO_VCC] = {RULE_VCC_EARLY, vcc, "comes on", vdd, "does"},
        [WAIT_VDD_TO_COMMAND] = {RULE_COMMAND_EARLY, "The first command", "comes", vdd, "comes on"},
        [WAIT_VCC_TO_DISPLAY] = {RULE_ON_EARLY, "The display", "is switched on", vcc, "comes on"},
        [WAIT_VCC_OFF_TO_VDD_OFF] = {RULE_VDD_OFF_EARLY, vdd, "goes off", vcc, "does"},
        [WAIT_PUMP_OFF_TO_VBAT_OFF] = {RULE_VBAT_OFF_EARLY, vbat, "goes off", "the pump", "stops"},
        [WAIT_VBAT_OFF_TO_VDD_OFF] = {RULE_VDD_OFF_EARLY, vdd, "goes off", vbat, "does"},
    };
    *rule = waits[id].rule;
    return words_of("%s %s %s after %s %s", waits[id].who, waits[id].does,
                    elapsed_ps ? time_words(elapsed_ps).text : "with no wait", waits[id].after, waits[id].did);
}

/* A wait that only the controller has, where the module gives a sequence of its own, is a warning. */
#define CALL_PS (3 * PS_US)

void check_wait(checker_t *checker, wait_id_t id, ps_t elapsed_ps, const moment_t *at)
{
    const panel_t *panel = panel_of(checker);
    ps_t longest_ps = elapsed_ps + (ps_t)checker->subject.config->resolution_ps,
         min_ps = panel->waits[id].min_us * PS_US;
    /* A host that spends unknown time between two calls is almost sure to spend the few microseconds that a chip needs
     * after RES#. */
    if (longest_ps >= wait_ps(checker, id) ||
        (id == WAIT_RESET_TO_COMMAND && checker->subject.config->unknown_gaps && wait_ps(checker, id) <= CALL_PS))
        return;
    bool is_own = panel->own_waits >> id & 1, breaks_min = longest_ps < min_ps;
    bool is_error = breaks_min && (is_own || !*panel->wait_source) && !is_unknown_gap(checker, elapsed_ps);
    edit_t edit = {
        .kind = EDIT_WAIT, .at = at ? *at : moment_now(checker), .amount = wait_ps(checker, id) - elapsed_ps};
    about_t about = {.detail = id,
                     .as = is_error ? AS_ERROR : AS_WARNING,
                     .at = at,
                     .edit = &edit,
                     .is_interval = true,
                     .needs_time = true,
                     .measured_ps = elapsed_ps,
                     .limit_ps = breaks_min ? min_ps : wait_ps(checker, id),
                     .source = is_own ? panel->wait_source : controller_of(checker)->power_source};
    words_t what = describe_wait(checker, id, elapsed_ps, &about.rule);
    report(checker, &about, "%s; the %s %s %s.\nWait at least %s between the two.", what.text,
           is_own ? "module" : controller_of(checker)->name, breaks_min ? "needs" : "recommends",
           time_words(about.limit_ps).text, time_words(wait_ps(checker, id)).text);
}

static void check_voltage(checker_t *checker, rail_t rail, int32_t mv)
{
    const supply_t *supply = &panel_of(checker)->supplies[rail];
    if (mv > supply->absolute_mv)
        report(checker, ABOUT(RULE_VOLTAGE_ABSOLUTE, .detail = rail),
               "%s is %s, which is over its absolute maximum of %s.\nSupply %s to %s.", name_of(checker, rail),
               voltage_words(mv).text, voltage_words(supply->absolute_mv).text, voltage_words(supply->min_mv).text,
               voltage_words(supply->max_mv).text);
    else if (mv < supply->min_mv || mv > supply->max_mv)
        report(checker, ABOUT(RULE_VOLTAGE_RANGE, .detail = rail),
               "%s is %s, which is outside its operating range of %s to %s.\nSupply about %s.", name_of(checker, rail),
               voltage_words(mv).text, voltage_words(supply->min_mv).text, voltage_words(supply->max_mv).text,
               voltage_words(supply->typical_mv).text);
}

static wait_id_t discharge_wait(rail_t rail)
{
    return rail == RAIL_VCC ? WAIT_VCC_OFF_TO_VDD_OFF : WAIT_VBAT_OFF_TO_VDD_OFF;
}

/* Reports a rail that has moved before its turn, now that it is known that the other one has not moved with it. */
void check_rail_order(checker_t *checker)
{
    rail_order_t *order = &checker->run.order;
    const char *vdd = name_of(checker, RAIL_VDD);
    for (rail_t rail = RAIL_VBAT; rail < RAIL_COUNT; rail++) {
        if (order->is_pending[rail] && order->is_going_off)
            report(checker,
                   ABOUT(RULE_OFF_ORDER, .detail = rail, .at = &order->at,
                         .source = rail == RAIL_VBAT ? check_source(checker, RULE_VBAT_ORDER).text : NULL),
                   "%s goes off while %s is still on.\nSwitch %s off last.", vdd, name_of(checker, rail), vdd);
        else if (order->is_pending[rail])
            report(checker, ABOUT(rail == RAIL_VCC ? RULE_VCC_ORDER : RULE_VBAT_ORDER, .at = &order->at),
                   "%s comes on while %s is off.\nSwitch %s on first.", name_of(checker, rail), vdd, vdd);
    }
    if (!checker->findings.is_diagnosing)
        *order = (rail_order_t){0};
}

static void note_early_rail(checker_t *checker, rail_t rail, bool is_going_off)
{
    rail_order_t *order = &checker->run.order;
    order->is_pending[rail] = true;
    order->is_going_off = is_going_off;
    order->at = moment_now(checker);
}

/* Rails that move at one instant are in order. The waits between them still count, and are of no length. */
static void settle_order(checker_t *checker, rail_t rail, bool comes_on)
{
    rail_order_t *order = &checker->run.order;
    if (order->at.time_ps != time_now(checker) || order->is_going_off == comes_on)
        check_rail_order(checker);
    if (comes_on && rail == RAIL_VDD) {
        if (order->is_pending[RAIL_VCC])
            check_wait(checker, WAIT_VDD_TO_VCC, 0, &order->at);
        *order = (rail_order_t){0};
    } else if (!comes_on && order->is_pending[rail]) {
        check_wait(checker, discharge_wait(rail), 0, &order->at);
        order->is_pending[rail] = false;
    }
}

static void check_coming_on(checker_t *checker, rail_t rail)
{
    const chip_t *chip = chip_of(checker);
    const whole_run_t *run = &checker->run;
    if (!chip->supplies.mv[RAIL_VDD]) {
        note_early_rail(checker, rail, false);
    } else if (rail == RAIL_VCC) {
        check_wait(checker, WAIT_VDD_TO_VCC, time_since(checker, run->rail_moved[RAIL_VDD]), NULL);
        check_wait(checker, WAIT_RESET_TO_VCC, time_since(checker, checker->since_power_up.reset_fell), NULL);
        if (chip->in_reset && chip->controller->vcc_waits_for_reset_end)
            report(checker,
                   ABOUT(RULE_VCC_ORDER, .as = *panel_of(checker)->wait_source ? AS_WARNING : AS_ERROR,
                         .source = chip->controller->power_source),
                   "%s comes on while RES# is still low.\nRaise RES# first.", name_of(checker, rail));
    } else if (checker->since_power_up.was_reset && !run->rail_moved[RAIL_VBAT].has_come) {
        report(checker, ABOUT(RULE_VBAT_ORDER, .as = AS_WARNING),
               "%s comes on after the reset pulse.\nSwitch it on, let it settle, and then pulse RES#.",
               name_of(checker, rail));
    }
}

static void check_going_off(checker_t *checker, rail_t rail)
{
    const chip_t *chip = chip_of(checker);
    const whole_run_t *run = &checker->run;
    const char *name = name_of(checker, rail);
    if (glass_is_lit_now(checker) && (rail == RAIL_VDD || (rail == RAIL_VCC) == chip->supplies.external_vcc))
        report(
            checker,
            ABOUT(RULE_OFF_WHILE_LIT, .source = rail == RAIL_VBAT ? check_source(checker, RULE_VBAT_ORDER).text : NULL),
            "%s goes off while the display is on.\nSwitch the display off first: %s.", name,
            value_bytes(checker, REG_DISPLAY_ON, 0).text);
    if (rail == RAIL_VBAT && chip->settings.reg[REG_PUMP] && !chip->controller->pump_is_on_at_reset)
        report(checker, ABOUT(RULE_PUMP_LEFT_ON),
               "%s goes off while the charge pump is still enabled.\nDisable the pump after the display is off: %s.",
               name, value_bytes(checker, REG_PUMP, 0).text);
    else if (rail == RAIL_VBAT)
        check_wait(checker, WAIT_PUMP_OFF_TO_VBAT_OFF, time_since(checker, run->pump_stopped), NULL);
    for (rail_t other = RAIL_VBAT; rail == RAIL_VDD && other < RAIL_COUNT; other++) {
        if (run->rail_is_seen[other] && chip->supplies.mv[other])
            note_early_rail(checker, other, true);
        else
            check_wait(checker, discharge_wait(other), time_since(checker, run->rail_moved[other]), NULL);
    }
}

static void note_logic_supply(checker_t *checker, bool comes_on)
{
    checker->run.is_off_on_purpose |= glass_is_lit_now(checker);
    checker->run.last_reset = occasion_now(checker);
    if (!comes_on)
        check_last_pulse(checker);
    forget_power_up(checker);
    checker->since_power_up.was_low_at_power_up = comes_on && chip_of(checker)->in_reset;
    if (checker->since_power_up.was_low_at_power_up)
        checker->since_power_up.reset_fell = occasion_now(checker);
}

void check_rail_appears(checker_t *checker, rail_t rail)
{
    checker->run.rail_is_seen[rail] = true;
    checker->run.was_powered &= chip_of(checker)->supplies.mv[RAIL_VDD] != 0;
}

void check_rail_moves(checker_t *checker, rail_t rail, int32_t mv, bool already)
{
    if (mv)
        check_voltage(checker, rail, mv);
    checker->run.was_powered |= rail == RAIL_VDD && mv;
    if (!mv == !chip_of(checker)->supplies.mv[rail] || already)
        return;
    settle_order(checker, rail, mv);
    if (!mv)
        check_going_off(checker, rail);
    else if (rail != RAIL_VDD)
        check_coming_on(checker, rail);
    if (rail == RAIL_VDD)
        note_logic_supply(checker, mv);
    checker->run.rail_moved[rail] = occasion_now(checker);
}

void check_rail_has_moved(checker_t *checker)
{
    checker->since_reset.was_lit |= glass_is_lit_now(checker);
    checker->run.was_lit |= checker->since_reset.was_lit;
}
