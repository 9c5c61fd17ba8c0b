/* Why the glass is dark, from the state that the input has left. Switching off on purpose is no fault. */
#include "emu/machine.h"

static void explain_never_on(oledemu_t *oled)
{
    const history_t *history = &oled->history;
    if (history->on_ignored)
        report(oled, ABOUT(RULE_DISPLAY_OFF),
               "The display is off, because AF came while the chip was locked.\nSend FD 12 before AF.");
    else if (history->on_swallowed_by)
        report(oled, ABOUT(RULE_DISPLAY_OFF, .at = &history->on_swallowed_at),
               "The display is off, because AF was taken as a parameter of %02X (%s).\n"
               "Give that command its %u parameter%s.",
               history->on_swallowed_by->opcode, history->on_swallowed_by->name, history->on_swallowed_by->params,
               history->on_swallowed_by->params == 1 ? "" : "s");
    else if (history->was_reset_while_on)
        report(oled, ABOUT(RULE_DISPLAY_OFF, .at = &oled->power.reset_at),
               "The display is off, because RES# was pulsed after the init, which undoes it.\n"
               "Pulse RES# before the init, or send the init again.");
    else if (!history->configured && !history->asked_on && history->data && !oled->power.was_reset &&
             oled->power.rails[RAIL_VDD].changed_ps == PS_NEVER && !findings_have(oled, RULE_CONTROL_ALONE))
        report(oled, ABOUT(RULE_NO_INIT, .at = &history->first_at),
               "Pixels are sent, but no init and no AF, so the display is off.\n"
               "If the capture began after the init, add --assume-init. Otherwise send the init%s.",
               history->commands ? "" : ", and check that D/C# goes low for it");
    else if (history->asked_on)
        report(oled, ABOUT(RULE_DISPLAY_OFF, .at = &history->set_at[REG_DISPLAY_ON]),
               "The display is left off: no AF follows the last AE.\nEnd the init with AF.");
    else
        report(oled, ABOUT(RULE_DISPLAY_OFF),
               "The display is never switched on: no AF reached the chip.\nEnd the init with AF%s.",
               history->configured ? "" : ". If the capture began after the init, add --assume-init");
}

static void explain_no_voltage(oledemu_t *oled, const moment_t *at)
{
    const power_t *power = &oled->power;
    rail_t rail = power->external ? RAIL_VCC : RAIL_VBAT;
    if (!power->external && !oled->settings.reg[REG_PUMP])
        report(
            oled, ABOUT(RULE_PUMP_OFF, .at = at),
            "The display is switched on with the charge pump off, so the glass has no voltage.%s\nSend %s before AF.",
            oled->history.has_sino_pump && command_for(oled->chip, REG_PUMP)->opcode != 0xAD
                ? " This looks like an SH1106 driver: AD 8B switches that chip's pump on, and not this one's."
                : "",
            recommended_command(oled, REG_PUMP).text);
    else
        report(oled, ABOUT(RULE_NO_PANEL_SUPPLY, .at = at),
               "The display is switched on, but %s is %s.\nSupply %s on it.", rail_name(oled->chip, rail),
               power->rails[rail].mv ? "too low to light the glass" : "off",
               voltage_words(oled->panel.supplies[rail].typical_mv).text);
}

static void explain_on_but_dark(oledemu_t *oled)
{
    const history_t *history = &oled->history;
    if (!power_panel_mv(oled))
        explain_no_voltage(oled, &history->set_at[REG_DISPLAY_ON]);
    if (oled->settings.reg[REG_OVERRIDE] == SHOW_ALL_OFF) {
        bool is_a6 = command_find(oled->chip, 0xA6)->fields[0].add == SHOW_ALL_OFF;
        report(oled, ABOUT(RULE_ALL_OFF, .at = &history->set_at[REG_OVERRIDE]),
               "%s switches every pixel off on the %s; it means normal display only on other chips.\nSend %s instead.",
               is_a6 ? "A6" : "A4", oled->chip->name, is_a6 ? "A4" : "A6");
    }
}

/* A garbled stream holds an AF and an AE sooner or later. */
static bool is_off_by_chance(const oledemu_t *oled)
{
    return !oled->history.updates &&
           (findings_have(oled, RULE_CONTROL_ALONE) || findings_have(oled, RULE_CONTROL_BYTE) ||
            findings_have(oled, RULE_SPI_MODE) || findings_have(oled, RULE_PARTIAL_BYTE));
}

void diagnose_dark(oledemu_t *oled)
{
    const history_t *history = &oled->history;
    const power_t *power = &oled->power;

    bool init_lacks_on = history->reinit_data && history->data >= history->reinit_data;
    if (oled->scan.running) {
        explain_on_but_dark(oled);
    } else if (history->off_on_purpose && !history->on_ignored && !init_lacks_on && !is_off_by_chance(oled)) {
        return;
    } else if (!power->was_powered) {
        if (has_traffic(oled) || oled->now_ps)
            report(oled, ABOUT(RULE_NO_LOGIC_SUPPLY),
                   "%s never comes on, so the chip hears nothing.\nSwitch it on first.",
                   rail_name(oled->chip, RAIL_VDD));
    } else if (history->on_without_voltage && !history->was_lit && !init_lacks_on && !history->was_reset_while_on &&
               !(oled->settings.reg[REG_PUMP] && power_panel_mv(oled))) {
        explain_no_voltage(oled, &history->on_without_voltage_at);
    } else if (power->in_reset && power->rails[RAIL_VDD].mv) {
        if (has_traffic(oled) || has_called(oled) || oled->now_ps)
            report(oled, ABOUT(RULE_HELD_IN_RESET, .at = &power->reset_at),
                   "RES# goes low and never rises, so the chip stays in reset.\n"
                   "Drive RES# high after the pulse, or tie it high through a resistor.");
    } else if (!history->commands && !history->data && !oled->config.assume_init) {
        explain_silence(oled);
    } else {
        explain_never_on(oled);
    }
}
