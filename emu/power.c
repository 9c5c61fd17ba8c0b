/* The rails: what they do to the chip, and the order and the waits that the module asks of them. */
#include "emu/machine.h"

/* Under this, no OLED material conducts enough to be seen. */
enum { LEAST_PANEL_MV = 5500 };

static void supply_from_board(oledemu_t *oled)
{
    power_t *power = &oled->power;
    for (rail_t rail = 0; rail < RAIL_COUNT; rail++) {
        bool is_used = rail == RAIL_VDD || (rail == RAIL_VCC) == power->external;
        if (!power->rails[rail].switched)
            power->rails[rail].mv = is_used ? oled->panel.supplies[rail].typical_mv : 0;
    }
}

void power_init(oledemu_t *oled)
{
    power_t *power = &oled->power;
    power->external = !oled->panel.pumped || oled->config.external_vcc || oled->config.rails & OLEDEMU_VCC;
    for (rail_t rail = 0; rail < RAIL_COUNT; rail++)
        power->rails[rail] = (rail_state_t){.switched = oled->config.rails >> rail & 1, .changed_ps = PS_NEVER};
    supply_from_board(oled);
    power->was_powered = power->rails[RAIL_VDD].mv;
    power->reset_fell_ps = power->reset_rose_ps = power->pump_stopped_ps = power->last_pulse_ps = PS_NEVER;
}

int32_t power_panel_mv(const oledemu_t *oled)
{
    const power_t *power = &oled->power;
    const uint8_t *reg = oled->settings.reg;
    if (power->external)
        return power->rails[RAIL_VCC].mv >= LEAST_PANEL_MV ? power->rails[RAIL_VCC].mv : 0;
    return power->rails[RAIL_VBAT].mv && reg[REG_PUMP] ? oled->chip->pump[reg[REG_PUMP_MODE]].output_mv : 0;
}

bool is_lit(const oledemu_t *oled)
{
    return oled->scan.running && power_panel_mv(oled) && oled->settings.reg[REG_OVERRIDE] != SHOW_ALL_OFF;
}

ps_t power_wait_ps(const oledemu_t *oled, wait_id_t id)
{
    wait_t wait = oled->panel.waits[id];
    return PS_US * (wait.min_us > wait.typical_us ? wait.min_us : wait.typical_us);
}

static words_t describe_wait(const oledemu_t *oled, wait_id_t id, ps_t elapsed_ps, rule_id_t *rule)
{
    const char *vdd = rail_name(oled->chip, RAIL_VDD), *vbat = rail_name(oled->chip, RAIL_VBAT),
               *vcc = rail_name(oled->chip, RAIL_VCC);
    const struct {
        rule_id_t rule;
        const char *who, *does, *after, *did;
    } waits[WAIT_COUNT] = {
        [WAIT_VDD_TO_RESET] = {RULE_RESET_EARLY, "RES#", "falls", vdd, "comes on"},
        [WAIT_RESET_LOW] = {RULE_RESET_WIDTH, "RES#", "rises", "it", "falls"},
        [WAIT_RESET_TO_COMMAND] = {RULE_RESET_RECOVERY, "A byte", "comes", "RES#", "rises"},
        [WAIT_RESET_TO_VCC] = {RULE_VCC_ORDER, vcc, "comes on", "RES#", "falls"},
        [WAIT_VDD_TO_VCC] = {RULE_VCC_EARLY, vcc, "comes on", vdd, "does"},
        [WAIT_VDD_TO_COMMAND] = {RULE_COMMAND_EARLY, "The first command", "comes", vdd, "comes on"},
        [WAIT_VCC_TO_DISPLAY] = {RULE_ON_EARLY, "AF", "comes", vcc, "comes on"},
        [WAIT_VCC_OFF_TO_VDD_OFF] = {RULE_VDD_OFF_EARLY, vdd, "goes off", vcc, "does"},
        [WAIT_PUMP_OFF_TO_VBAT_OFF] = {RULE_VBAT_OFF_EARLY, vbat, "goes off", "the pump", "stops"},
        [WAIT_VBAT_OFF_TO_VDD_OFF] = {RULE_VDD_OFF_EARLY, vdd, "goes off", vbat, "does"},
    };
    *rule = waits[id].rule;
    return words_of("%s %s %s after %s %s", waits[id].who, waits[id].does,
                    elapsed_ps ? time_words(elapsed_ps).text : "with no wait", waits[id].after, waits[id].did);
}

/* A wait that only the controller has, where the module gives a sequence of its own, is a warning. */
void power_check_wait(oledemu_t *oled, wait_id_t id, ps_t elapsed_ps, const moment_t *at)
{
    const panel_t *panel = &oled->panel;
    ps_t longest_ps = elapsed_ps + (ps_t)oled->config.resolution_ps, min_ps = panel->waits[id].min_us * PS_US;
    if (longest_ps >= power_wait_ps(oled, id))
        return;
    bool is_own = panel->own_waits >> id & 1, breaks_min = longest_ps < min_ps;
    bool is_error = breaks_min && (is_own || !*panel->wait_source) && !is_unknown_gap(oled, elapsed_ps);
    about_t about = {.detail = id,
                     .as = is_error ? AS_ERROR : AS_WARNING,
                     .at = at,
                     .is_interval = true,
                     .needs_time = true,
                     .measured_ps = elapsed_ps,
                     .limit_ps = breaks_min ? min_ps : power_wait_ps(oled, id),
                     .source = is_own ? panel->wait_source : oled->chip->power_source};
    words_t what = describe_wait(oled, id, elapsed_ps, &about.rule);
    report(oled, &about, "%s; the %s %s %s.\nWait at least %s between the two.", what.text,
           is_own ? "module" : oled->chip->name, breaks_min ? "needs" : "recommends", time_words(about.limit_ps).text,
           time_words(power_wait_ps(oled, id)).text);
}

/* Checks the time since a rail last moved, if that was seen. */
static void check_since(oledemu_t *oled, wait_id_t id, rail_t rail)
{
    power_check_wait(oled, id, oled->now_ps - oled->power.rails[rail].changed_ps, NULL);
}

static void check_voltage(oledemu_t *oled, rail_t rail, int32_t mv)
{
    const supply_t *supply = &oled->panel.supplies[rail];
    const char *name = rail_name(oled->chip, rail);
    if (mv > supply->absolute_mv)
        report(oled, ABOUT(RULE_VOLTAGE_ABSOLUTE, .detail = rail),
               "%s is %s, over its absolute maximum of %s.\nSupply %s to %s.", name, voltage_words(mv).text,
               voltage_words(supply->absolute_mv).text, voltage_words(supply->min_mv).text,
               voltage_words(supply->max_mv).text);
    else if (mv < supply->min_mv || mv > supply->max_mv)
        report(oled, ABOUT(RULE_VOLTAGE_RANGE, .detail = rail),
               "%s is %s, outside its operating range of %s to %s.\nSupply about %s.", name, voltage_words(mv).text,
               voltage_words(supply->min_mv).text, voltage_words(supply->max_mv).text,
               voltage_words(supply->typical_mv).text);
}

static void check_coming_on(oledemu_t *oled, rail_t rail)
{
    const power_t *power = &oled->power;
    const char *name = rail_name(oled->chip, rail), *vdd = rail_name(oled->chip, RAIL_VDD);
    if (!power->rails[RAIL_VDD].mv) {
        report(oled, ABOUT(rail == RAIL_VCC ? RULE_VCC_ORDER : RULE_VBAT_ORDER),
               "%s comes on while %s is off.\nSwitch %s on first.", name, vdd, vdd);
    } else if (rail == RAIL_VCC) {
        check_since(oled, WAIT_VDD_TO_VCC, RAIL_VDD);
        power_check_wait(oled, WAIT_RESET_TO_VCC, oled->now_ps - power->reset_fell_ps, NULL);
        if (power->in_reset && oled->chip->vcc_waits_for_reset_end)
            report(oled,
                   ABOUT(RULE_VCC_ORDER, .as = *oled->panel.wait_source ? AS_WARNING : AS_ERROR,
                         .source = oled->chip->power_source),
                   "%s comes on while RES# is still low.\nRaise RES# first.", name);
    } else if (power->was_reset && power->rails[RAIL_VBAT].changed_ps == PS_NEVER) {
        report(oled, ABOUT(RULE_VBAT_ORDER, .as = AS_WARNING),
               "%s comes on after the reset pulse.\nSwitch it on, let it settle, and then pulse RES#.", name);
    }
}

static void check_going_off(oledemu_t *oled, rail_t rail)
{
    const power_t *power = &oled->power;
    const char *name = rail_name(oled->chip, rail);
    if (is_lit(oled) && (rail == RAIL_VDD || (rail == RAIL_VCC) == power->external))
        report(oled, ABOUT(RULE_OFF_WHILE_LIT), "%s goes off while the display is on.\nSend AE first.", name);
    if (rail == RAIL_VBAT && oled->settings.reg[REG_PUMP] && !oled->chip->pump_is_on_at_reset)
        report(oled, ABOUT(RULE_PUMP_LEFT_ON), "%s goes off with the charge pump still enabled.\nSend 8D 10 after AE.",
               name);
    else if (rail == RAIL_VBAT)
        power_check_wait(oled, WAIT_PUMP_OFF_TO_VBAT_OFF, oled->now_ps - power->pump_stopped_ps, NULL);
    for (rail_t other = RAIL_VBAT; rail == RAIL_VDD && other < RAIL_COUNT; other++) {
        if (power->rails[other].switched && power->rails[other].mv)
            report(oled, ABOUT(RULE_OFF_ORDER, .detail = other),
                   "%s goes off while %s is still on.\nSwitch %s off last.", name, rail_name(oled->chip, other), name);
        else
            check_since(oled, other == RAIL_VCC ? WAIT_VCC_OFF_TO_VDD_OFF : WAIT_VBAT_OFF_TO_VDD_OFF, other);
    }
}

static void switch_logic(oledemu_t *oled, bool on, bool already)
{
    power_t *power = &oled->power;
    power->was_reset = false;
    power->was_powered |= on;
    if (already)
        return;
    oled->history.off_on_purpose |= !on && is_lit(oled);
    commands_reset(oled);
    if (on) {
        power->reset_fell_ps = power->in_reset ? oled->now_ps : PS_NEVER;
        power->low_from_power_up = power->in_reset;
        oled->history.configured = false;
        ram_power_up(oled);
        ft6336u_reset(&oled->touch, oled->now_ps + FT6336U_STARTUP_US * PS_US);
    }
}

static void take_over_rail(oledemu_t *oled, rail_t rail)
{
    power_t *power = &oled->power;
    power->rails[rail].switched = true;
    if (!has_traffic(oled) && !oled->config.assume_init)
        power->rails[rail].mv = 0;
    power->was_powered &= power->rails[RAIL_VDD].mv != 0;
    power->external |= rail == RAIL_VCC;
    supply_from_board(oled);
}

void power_set_rail(oledemu_t *oled, const event_t *event)
{
    rail_t rail = rail_of(event->value);
    rail_state_t *state = &oled->power.rails[rail];
    int32_t mv = event->millivolts == OLEDEMU_RAIL_ON ? oled->panel.supplies[rail].typical_mv : event->millivolts;
    scan_catch_up(oled);
    if (!state->switched)
        take_over_rail(oled, rail);
    if (mv)
        check_voltage(oled, rail, mv);
    if (!mv != !state->mv) {
        if (!mv)
            check_going_off(oled, rail);
        else if (rail != RAIL_VDD && !event->continued)
            check_coming_on(oled, rail);
        if (rail == RAIL_VDD)
            switch_logic(oled, mv, event->continued);
        state->changed_ps = event->continued ? PS_NEVER : oled->now_ps;
    }
    state->mv = mv;
    oled->scan.still_frames = 0;
    oled->history.was_lit |= is_lit(oled);
    timing_load_limits(oled);
    oled->power.ready = false;
}

static void check_pump(oledemu_t *oled)
{
    const power_t *power = &oled->power;
    pump_mode_t mode = oled->chip->pump[oled->settings.reg[REG_PUMP_MODE]];
    const rail_state_t *vbat = &power->rails[RAIL_VBAT];
    if (power->external)
        report(
            oled, ABOUT(RULE_PUMP_WITH_EXTERNAL),
            "The display is on with the chip's own converter enabled, and %s comes from outside.\nSend %s before AF.",
            rail_name(oled->chip, RAIL_VCC), oled->chip->pump_is_on_at_reset ? "AD 8A" : "8D 10");
    else if (vbat->mv && vbat->mv < mode.min_vbat_mv && !*oled->panel.supply_source)
        report(oled, ABOUT(RULE_PUMP_SUPPLY),
               "The pump is set to %s, which needs %s on %s; it has %s.\nRaise it, or select a lower pump voltage.",
               voltage_words(mode.output_mv).text, voltage_words(mode.min_vbat_mv).text,
               rail_name(oled->chip, RAIL_VBAT), voltage_words(vbat->mv).text);
}

static void switch_display_on(oledemu_t *oled)
{
    rail_t rail = oled->power.external ? RAIL_VCC : RAIL_VBAT;
    oled->history.asked_on = true;
    oled->history.off_on_purpose = oled->history.on_ignored = false;
    oled->history.was_reset_while_on = false;
    oled->history.on_without_voltage = !power_panel_mv(oled);
    oled->history.on_without_voltage_at = oled->parser.at;
    scan_start(oled, oled->chip->clocking.light_delay_us * PS_US);
    if (!oled->power.rails[rail].mv)
        report(oled, ABOUT(RULE_ON_BEFORE_SUPPLY),
               "AF comes while %s is off.\nSwitch %s on, let it settle, and then send AF.", rail_name(oled->chip, rail),
               rail_name(oled->chip, rail));
    else if (rail == RAIL_VCC)
        check_since(oled, WAIT_VCC_TO_DISPLAY, RAIL_VCC);
}

void power_command(oledemu_t *oled, const command_t *command, const settings_t *before)
{
    history_t *history = &oled->history;
    const uint8_t *reg = oled->settings.reg, *was = before->reg;
    if (reg[REG_DISPLAY_ON] && !was[REG_DISPLAY_ON])
        switch_display_on(oled);
    if (!reg[REG_DISPLAY_ON] && command->fields[0].target == REG_DISPLAY_ON) {
        history->off_on_purpose = history->was_lit;
        history->reinit_data = 0;
        scan_stop(oled);
    }
    if (reg[REG_DISPLAY_ON] && reg[REG_PUMP] && !was[REG_PUMP] && was[REG_DISPLAY_ON] && !oled->power.external)
        report(oled, ABOUT(RULE_PUMP_ORDER, .at = &oled->parser.at),
               "The charge pump is enabled after the display is on.\nSend %s before AF.",
               recommended_command(oled, REG_PUMP).text);
    bool runs = reg[REG_DISPLAY_ON] && reg[REG_PUMP], ran = was[REG_DISPLAY_ON] && was[REG_PUMP];
    if (runs && (!ran || reg[REG_PUMP_MODE] != was[REG_PUMP_MODE]))
        check_pump(oled);
    if ((ran && !runs) || (was[REG_PUMP] && !reg[REG_PUMP] && oled->power.pump_stopped_ps != PS_NEVER))
        oled->power.pump_stopped_ps = oled->now_ps;
    history->was_lit |= is_lit(oled);
}
