/* Why the glass is dark, from the state that the input has left. Switching it off on purpose is no fault. */
#include "emu/check/shared.h"

static bool may_have_missed_init(const checker_t *checker)
{
    const whole_run_t *run = &checker->run;
    return !run->is_source_code && !checker->since_reset.is_configured && !checker->since_power_up.was_reset &&
           !run->rail_moved[RAIL_VDD].has_come;
}

static void explain_never_on(checker_t *checker)
{
    const since_reset_t *memory = &checker->since_reset;
    const whole_run_t *run = &checker->run;
    advice_t advice = advise_value_before(checker, next_byte(checker), REG_DISPLAY_ON, 1);
    const char *on = advice.bytes.text;
    if (memory->ignored_on.has_come) {
        advice_t unlock = advise_value_before(checker, memory->ignored_on.at, REG_LOCKED, 0);
        report(checker, ABOUT(RULE_DISPLAY_OFF, .at = &memory->ignored_on.at, .edit = &unlock.edit),
               "The display is off, because %s (display on) came while the chip was locked.\nUnlock the chip before "
               "it: %s.",
               on, unlock.bytes.text);
    } else if (memory->was_asked_on) {
        report(checker, ABOUT(RULE_DISPLAY_OFF, .at = set_at(checker, REG_DISPLAY_ON), .edit = &advice.edit),
               "The display is left off: no %s (display on) follows the last %s (display off).\nSwitch the display on "
               "at the end of the init: %s.",
               on, value_bytes(checker, REG_DISPLAY_ON, 0).text, on);
    } else if (run->was_lit && run->last_reset.has_come && !memory->is_configured) {
        report(checker, ABOUT(RULE_DISPLAY_OFF, .at = &run->last_reset.at),
               "The display is off, because the chip was reset after the init.\nSend the whole init again, and end it "
               "with %s (display on).",
               on);
    } else if (may_have_missed_init(checker) && run->data && !has_finding(checker, RULE_CONTROL_ALONE)) {
        edit_t init = {.at = run->first_at};
        edit_add_settings(&init, controller_of(checker), &chip_of(checker)->settings, recommended_of(checker));
        report(checker, ABOUT(RULE_NO_INIT, .at = &run->first_at, .edit = &init, .option = "--assume-init"),
               "Pixels are sent, but there is no init and no %s (display on), so the display is off.\n"
               "If the capture began after the init, add --assume-init. Otherwise send the init%s.",
               on, run->commands ? "" : ", and check that D/C# goes low for it");
    } else {
        bool can_go_last = !chip_of(checker)->parser.command && !registers_of(checker)[REG_LOCKED];
        report(checker,
               ABOUT(RULE_DISPLAY_OFF, may_have_missed_init(checker) ? DISPLAY_OFF_WITHOUT_INIT : 0,
                     .edit = can_go_last ? &advice.edit : NULL,
                     .option = may_have_missed_init(checker) ? "--assume-init" : NULL),
               "The display is never switched on: no %s (display on) reached the chip.\nSwitch the display on at the "
               "end of the init: "
               "%s.%s",
               on, on, may_have_missed_init(checker) ? " If the capture began after the init, add --assume-init." : "");
    }
}

static void explain_no_voltage(checker_t *checker, const settings_t *seen, const moment_t *switched_on)
{
    const chip_t *chip = chip_of(checker);
    const since_reset_t *memory = &checker->since_reset;
    rail_t rail = chip->supplies.external_vcc ? RAIL_VCC : RAIL_VBAT;
    if (rail == RAIL_VCC || seen->reg[REG_PUMP]) {
        report(checker,
               ABOUT(RULE_NO_PANEL_SUPPLY, .at = switched_on,
                     .source = rail == RAIL_VBAT ? check_source(checker, RULE_VBAT_ORDER).text : NULL),
               "The display is switched on, but %s is %s.\nSupply %s on it.", rail_name(chip->controller, rail),
               chip->supplies.mv[rail] ? "too low to light the glass" : "off",
               voltage_words(panel_of(checker)->supplies[rail].typical_mv).text);
        return;
    }
    /* A pump that was disabled for sleep has to be enabled again on waking. */
    bool is_waking = memory->was_lit && memory->set_by[REG_PUMP].at.byte_index < switched_on->byte_index;
    advice_t advice =
        is_waking ? advise_value_before(checker, *switched_on, REG_PUMP, 1) : advise_value(checker, REG_PUMP, 1);
    const controller_t *other = memory->pump_command_of;
    report(
        checker, ABOUT(RULE_PUMP_OFF, .at = advice.edit.removed ? &advice.edit.at : switched_on, .edit = &advice.edit),
        "The display is switched on with the charge pump off, so the glass has no voltage.%s\n"
        "Enable the charge pump before %s (display on): %s.",
        other ? words_of(" This looks like an %s driver, because it enables that chip's pump.", other->name).text : "",
        value_bytes(checker, REG_DISPLAY_ON, 1).text, advice.bytes.text);
}

/* Firmware may also blank a display that it has been using, and leave the scan running. */
static bool is_blanked_on_purpose(const checker_t *checker, register_id_t id)
{
    const since_reset_t *memory = &checker->since_reset;
    const setter_t *setter = &memory->set_by[id];
    return memory->was_lit && setter->length && setter->at.time_ps > chip_of(checker)->scan.light_ps &&
           memory->has_data && memory->data_ended_ps <= setter->at.time_ps &&
           setter->at.byte_index > memory->set_by[REG_DISPLAY_ON].at.byte_index;
}

static void explain_on_but_dark(checker_t *checker, const settings_t *seen)
{
    if (!glass_vcc_mv(chip_of(checker), seen) && (seen->reg[REG_PUMP] || !is_blanked_on_purpose(checker, REG_PUMP)))
        explain_no_voltage(checker, seen, set_at(checker, REG_DISPLAY_ON));
    if (seen->reg[REG_OVERRIDE] != SHOW_ALL_OFF || is_blanked_on_purpose(checker, REG_OVERRIDE))
        return;
    advice_t advice = advise_value(checker, REG_OVERRIDE, SHOW_RAM);
    report(checker, ABOUT(RULE_ALL_OFF, .at = set_at(checker, REG_OVERRIDE), .edit = &advice.edit),
           "%s switches every pixel off on the %s. It means normal display only on other chips.\n"
           "Select the normal display instead: %s.",
           value_bytes(checker, REG_OVERRIDE, SHOW_ALL_OFF).text, controller_of(checker)->name, advice.bytes.text);
}

static void explain_silence(checker_t *checker)
{
    const ft6336u_t *touch = checker->subject.touch;
    if (has_finding(checker, RULE_CONTROL_ALONE) || has_finding(checker, RULE_CONTROL_BYTE))
        report(checker, ABOUT(RULE_NO_TRAFFIC),
               "Every byte sent to the display was taken as a control byte.\n"
               "Begin each transfer with 00 or 40, and put the payload after it.");
    else if (explain_i2c_silence(checker))
        return;
    else if (checker->subject.wire->port.unselected_clocks >= 8)
        report(checker, ABOUT(RULE_NO_TRAFFIC),
               "The host clocks the bus, but only while CS# is high, so the chip ignores it.\n"
               "Hold CS# low during each transfer.");
    else if (time_now(checker) && !touch->down && touch->up_ps < 0)
        report(checker, ABOUT(RULE_NO_TRAFFIC),
               "There is no display traffic: no command and no pixel.\n"
               "Check that the init runs, and that it uses this bus and these pins.");
}

/* A garbled stream holds the commands for on and for off sooner or later. */
static bool is_off_by_chance(const checker_t *checker)
{
    return !checker->run.updates &&
           (has_finding(checker, RULE_CONTROL_ALONE) || has_finding(checker, RULE_CONTROL_BYTE) ||
            has_finding(checker, RULE_SPI_MODE) || has_finding(checker, RULE_PARTIAL_BYTE));
}

/* A host that begins an init, or whose chip has been reset, and that then draws, expects to be seen. */
static bool draws_in_vain(const checker_t *checker)
{
    const since_reset_t *memory = &checker->since_reset;
    return (memory->init_data && checker->run.data >= memory->init_data) ||
           (memory->has_data && !memory->was_asked_on && !memory->set_by[REG_DISPLAY_ON].length);
}

void diagnose_dark(checker_t *checker, const settings_t *seen)
{
    const chip_t *chip = chip_of(checker);
    const since_reset_t *memory = &checker->since_reset;
    const whole_run_t *run = &checker->run;
    bool has_begun = moment_now(checker).byte_index || time_now(checker);
    if (chip->scan.running) {
        explain_on_but_dark(checker, seen);
    } else if (run->is_off_on_purpose && !memory->ignored_on.has_come && !draws_in_vain(checker) &&
               !is_off_by_chance(checker)) {
        return;
    } else if (!run->was_powered) {
        if (has_begun)
            report(checker, ABOUT(RULE_NO_LOGIC_SUPPLY),
                   "%s never comes on, so the chip receives nothing.\nSwitch it on before the first byte.",
                   rail_name(chip->controller, RAIL_VDD));
    } else if (run->on_without_voltage.has_come && !run->was_lit && !draws_in_vain(checker) &&
               !(seen->reg[REG_PUMP] && glass_vcc_mv(chip, seen))) {
        explain_no_voltage(checker, seen, &run->on_without_voltage.at);
    } else if (chip->in_reset && chip->supplies.mv[RAIL_VDD]) {
        if (has_begun || has_called_on_i2c(checker))
            report(checker, ABOUT(RULE_HELD_IN_RESET, .at = &run->last_reset.at),
                   "RES# goes low and never rises, so the chip stays in reset.\n"
                   "Drive RES# high after the pulse, or tie it high through a resistor.");
    } else if (!run->commands && !run->data && !checker->subject.config->assume_init) {
        explain_silence(checker);
    } else {
        explain_never_on(checker);
    }
}
