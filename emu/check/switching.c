/* Switching the display and its pump on and off, and what the module then draws from its supplies. */
#include "emu/check/shared.h"

/* A display that is off for less than this, this many times, is not being put to sleep. */
#define SHORT_SWITCH_OFF_PS (100 * PS_MS)
enum { SWITCH_OFFS_TO_REPORT = 3 };

/* A display that has been off for this long is asleep. */
#define ASLEEP_PS PS_S

static void check_pump(checker_t *checker)
{
    const chip_t *chip = chip_of(checker);
    const controller_t *controller = chip->controller;
    const panel_t *panel = panel_of(checker);
    pump_mode_t mode = controller->pump[chip->settings.reg[REG_PUMP_MODE]];
    int32_t vbat_mv = chip->supplies.mv[RAIL_VBAT];
    if (chip->supplies.external_vcc) {
        advice_t advice = advise_value(checker, REG_PUMP, 0);
        report(checker, ABOUT(RULE_PUMP_WITH_EXTERNAL, .at = set_at(checker, REG_PUMP), .edit = &advice.edit),
               "The display is on with the chip's own converter enabled, but %s comes from outside.\n"
               "Disable the converter before the display is switched on: %s.",
               rail_name(controller, RAIL_VCC), advice.bytes.text);
    } else if (mode.output_mv > panel->supplies[RAIL_VCC].max_mv) {
        advice_t advice = advise_recommended(checker, REG_PUMP_MODE);
        report(checker, ABOUT(RULE_PUMP_VOLTAGE, .at = set_at(checker, REG_PUMP_MODE), .edit = &advice.edit),
               "The pump is set to %s; this module takes at most %s on %s.\nSet the pump to %s: %s.",
               voltage_words(mode.output_mv).text, voltage_words(panel->supplies[RAIL_VCC].max_mv).text,
               rail_name(controller, RAIL_VCC), register_words(controller, recommended_of(checker), REG_PUMP_MODE).text,
               advice.bytes.text);
    } else if (vbat_mv && vbat_mv < mode.min_vbat_mv && !*panel->supply_source) {
        report(checker, ABOUT(RULE_PUMP_SUPPLY),
               "The pump is set to %s, which needs %s on %s, but there is only %s.\nRaise that supply, or select a "
               "lower pump voltage.",
               voltage_words(mode.output_mv).text, voltage_words(mode.min_vbat_mv).text,
               rail_name(controller, RAIL_VBAT), voltage_words(vbat_mv).text);
    }
}

static void count_switch_off(checker_t *checker)
{
    since_reset_t *memory = &checker->since_reset;
    if (!is_timed(checker->subject.time) || time_since(checker, memory->switched_off) >= SHORT_SWITCH_OFF_PS ||
        ++memory->short_switch_offs < SWITCH_OFFS_TO_REPORT)
        return;
    report(checker, ABOUT(RULE_FLICKER, .detail = 1, .at = &memory->switched_off.at),
           "The display is switched off with %s and straight on again, over and over. The glass goes dark each time.\n"
           "Send the init only once. After that, only set the window and send the pixels.",
           value_bytes(checker, REG_DISPLAY_ON, 0).text);
}

static void switch_on(checker_t *checker)
{
    const chip_t *chip = chip_of(checker);
    since_reset_t *memory = &checker->since_reset;
    rail_t rail = chip->supplies.external_vcc ? RAIL_VCC : RAIL_VBAT;
    const char *name = rail_name(chip->controller, rail);
    count_switch_off(checker);
    if (!memory->end_of_init.has_come)
        memory->end_of_init = occasion_now(checker);
    memory->was_asked_on = true;
    memory->pump_has_run = checker->run.is_off_on_purpose = false;
    memory->ignored_on = memory->switched_off = (occasion_t){0};
    checker->run.on_without_voltage = glass_vcc_mv(chip, &chip->settings) ? (occasion_t){0} : occasion_now(checker);
    checker->since_power_up.picture_changed_ps = time_now(checker);
    if (!chip->supplies.mv[rail])
        report(checker,
               ABOUT(RULE_ON_BEFORE_SUPPLY,
                     .source = rail == RAIL_VBAT ? check_source(checker, RULE_VBAT_ORDER).text : NULL),
               "The display is switched on while %s is off.\nSwitch %s on, let it settle, and then switch the display "
               "on: %02X.",
               name, name, memory->opcode);
    else if (rail == RAIL_VCC)
        check_wait(checker, WAIT_VCC_TO_DISPLAY, time_since(checker, checker->run.rail_moved[RAIL_VCC]), NULL);
}

static void switch_off(checker_t *checker, const settings_t *before)
{
    since_reset_t *memory = &checker->since_reset;
    checker->run.is_off_on_purpose = checker->run.was_lit;
    memory->init_data = 0;
    if (before->reg[REG_DISPLAY_ON])
        memory->switched_off = occasion_now(checker);
}

void check_switching(checker_t *checker, const command_t *command, const settings_t *before)
{
    since_reset_t *memory = &checker->since_reset;
    const uint8_t *reg = registers_of(checker), *was = before->reg;
    if (reg[REG_DISPLAY_ON] && !was[REG_DISPLAY_ON])
        switch_on(checker);
    if (!reg[REG_DISPLAY_ON] && command_sets(command, REG_DISPLAY_ON))
        switch_off(checker, before);
    bool runs = reg[REG_DISPLAY_ON] && reg[REG_PUMP], ran = was[REG_DISPLAY_ON] && was[REG_PUMP];
    if (runs && was[REG_DISPLAY_ON] && !memory->pump_has_run && !chip_of(checker)->supplies.external_vcc) {
        advice_t advice = advise_value_before(checker, *set_at(checker, REG_DISPLAY_ON), REG_PUMP, 1);
        report(
            checker, ABOUT(RULE_PUMP_ORDER, .at = &memory->command_at, .edit = &advice.edit),
            "The charge pump is enabled after the display is on.\nEnable the charge pump before %s (display on): %s.",
            value_bytes(checker, REG_DISPLAY_ON, 1).text, advice.bytes.text);
    }
    memory->pump_has_run |= runs;
    if (runs && (!ran || reg[REG_PUMP_MODE] != was[REG_PUMP_MODE]))
        check_pump(checker);
    if ((ran && !runs) || (was[REG_PUMP] && !reg[REG_PUMP] && checker->run.pump_stopped.has_come))
        checker->run.pump_stopped = occasion_now(checker);
    check_rail_has_moved(checker);
}

static void diagnose_sleep(checker_t *checker)
{
    const chip_t *chip = chip_of(checker);
    const controller_t *controller = chip->controller;
    const occasion_t *off = &checker->since_reset.switched_off;
    if (!off->has_come || time_since(checker, *off) < ASLEEP_PS || !chip->settings.reg[REG_REGULATOR] ||
        chip_has_external_vdd(chip) || controller->regulator_sleep_ua <= controller->sleep_ua)
        return;
    advice_t advice = advise_value_before(checker, next_byte(checker), REG_REGULATOR, 0);
    report(
        checker, ABOUT(RULE_SLEEP_CURRENT, .at = &off->at, .edit = &advice.edit),
        "The display sleeps with its VDD regulator on, so it draws up to %u uA from %s. With the regulator off, it "
        "would draw up to %u uA.\nTo save current, switch the regulator off after the display: %s. Switch it on again "
        "with %s before drawing.",
        controller->regulator_sleep_ua, rail_name(controller, RAIL_VDD), controller->sleep_ua, advice.bytes.text,
        value_bytes(checker, REG_REGULATOR, 1).text);
}

static void diagnose_regulator(checker_t *checker)
{
    const chip_t *chip = chip_of(checker);
    if (!chip->settings.reg[REG_REGULATOR] || !chip_has_external_vdd(chip) || !chip->scan.running)
        return;
    advice_t advice = advise_value(checker, REG_REGULATOR, 0);
    report(checker, ABOUT(RULE_REGULATOR_SUPPLY, .at = set_at(checker, REG_REGULATOR), .edit = &advice.edit),
           "The VDD regulator is on, but it needs more than %s on %s, and there is %s.\n"
           "Supply VDD from outside, and switch the regulator off: %s.",
           voltage_words(chip->controller->regulator_above_mv).text, rail_name(chip->controller, RAIL_VDD),
           voltage_words(chip->supplies.mv[RAIL_VDD]).text, advice.bytes.text);
}

static void diagnose_power(checker_t *checker, const settings_t *seen)
{
    const panel_t *panel = panel_of(checker);
    if (panel->max_mw <= 0 || are_registers_modulated(checker))
        return;
    double power_mw = light_power_mw(checker->subject.glass, chip_of(checker));
    if (power_mw <= panel->max_mw)
        return;
    bool is_brighter = seen->reg[REG_CONTRAST] > recommended_of(checker)->reg[REG_CONTRAST];
    advice_t advice = advise_recommended(checker, REG_CONTRAST);
    report(checker, ABOUT(RULE_OVER_POWER, .at = set_at(checker, REG_CONTRAST), .source = panel->power_source),
           "This picture draws about %.0f mW. The module's stated maximum is %g mW.\nLight fewer pixels, or lower the "
           "contrast%s.",
           power_mw, (double)panel->max_mw,
           is_brighter ? words_of(" to the module's own: %s", advice.bytes.text).text : "");
}

void diagnose_supplies(checker_t *checker, const settings_t *seen)
{
    diagnose_sleep(checker);
    diagnose_regulator(checker);
    diagnose_power(checker, seen);
}
