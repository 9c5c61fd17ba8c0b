/* RES#, and whether the chip is in a state to take a byte. */
#include "emu/machine.h"

/* The sequences put the pulse before VCC, so that the drivers are off when they get their high voltage. */
static void check_first_pulse(oledemu_t *oled)
{
    const power_t *power = &oled->power;
    const rail_state_t *vcc = &power->rails[RAIL_VCC], *vdd = &power->rails[RAIL_VDD];
    power_check_wait(oled, WAIT_VDD_TO_RESET, oled->now_ps - vdd->changed_ps, NULL);
    if (vcc->mv && vcc->changed_ps != PS_NEVER && vcc->changed_ps >= vdd->changed_ps &&
        power_wait_ps(oled, WAIT_RESET_TO_VCC))
        report(oled, ABOUT(RULE_VCC_ORDER),
               "%s is on before the reset pulse.\nPulse RES# first, and then switch %s on.",
               rail_name(oled->chip, RAIL_VCC), rail_name(oled->chip, RAIL_VCC));
}

static void reset_falls(oledemu_t *oled, bool already)
{
    power_t *power = &oled->power;
    if (power->rails[RAIL_VDD].mv && !power->was_reset && !already)
        check_first_pulse(oled);
    power->reset_fell_ps = already ? PS_NEVER : oled->now_ps;
    power->low_from_power_up = false;
    oled->history.was_reset_while_on |= oled->settings.reg[REG_DISPLAY_ON];
    commands_reset(oled);
}

static void reset_rises(oledemu_t *oled)
{
    power_t *power = &oled->power;
    if (!power->rails[RAIL_VDD].mv)
        return;
    power->was_reset = true;
    power->reset_rose_ps = oled->now_ps;
    /* A pulse that was low as the power came counts from when the chip could see it. */
    ps_t width_ps = oled->now_ps - power->reset_fell_ps;
    if (power->low_from_power_up)
        width_ps -= power_wait_ps(oled, WAIT_VDD_TO_RESET);
    power->last_pulse_ps = width_ps > 0 ? width_ps : 0;
}

void reset_set(oledemu_t *oled, const event_t *event)
{
    power_t *power = &oled->power;
    power->reset_known = true;
    if (power->in_reset == !event->value)
        return;
    scan_catch_up(oled);
    power->in_reset = !event->value;
    power->reset_at = moment_now(oled);
    if (power->in_reset)
        reset_falls(oled, event->continued);
    else
        reset_rises(oled);
    power->ready = false;
}

/* Lines glitch as they are set up, so only the pulse that the init relies on has to be wide enough. */
static void check_last_pulse(oledemu_t *oled)
{
    if (oled->power.last_pulse_ps != PS_NEVER && !oled->power.in_reset)
        power_check_wait(oled, WAIT_RESET_LOW, oled->power.last_pulse_ps, &oled->power.reset_at);
}

bool reset_admits(oledemu_t *oled, size_t count)
{
    power_t *power = &oled->power;
    const rail_state_t *vdd = &power->rails[RAIL_VDD];
    if (!vdd->mv) {
        report(oled, ABOUT(RULE_SIGNALS_WHILE_OFF, .count = count),
               "The bus is driven while %s is off.\nSwitch %s on first, and keep the lines low or floating until then.",
               rail_name(oled->chip, RAIL_VDD), rail_name(oled->chip, RAIL_VDD));
        return false;
    }
    if (power->in_reset) {
        report(oled, ABOUT(RULE_WRITE_IN_RESET, .count = count),
               "Bytes are sent while RES# is low, and are lost.\nRaise RES# before the first byte.");
        return false;
    }
    check_last_pulse(oled);
    power->last_pulse_ps = PS_NEVER;
    if (!power->was_reset && !power->missed_reset && vdd->changed_ps != PS_NEVER) {
        power->missed_reset = true;
        power->missed_reset_at = moment_now(oled);
    }
    /* It is the start of the byte that has to wait. Decoded pins tell only of its end. */
    ps_t began_ps = oled->now_ps - (oled->wire.connected & ~(uint32_t)OLEDEMU_PIN_RES ? 0 : oled->byte_ps);
    began_ps = began_ps > power->reset_rose_ps ? began_ps : power->reset_rose_ps;
    began_ps = began_ps > vdd->changed_ps ? began_ps : vdd->changed_ps;
    power_check_wait(oled, WAIT_RESET_TO_COMMAND, began_ps - power->reset_rose_ps, NULL);
    power_check_wait(oled, WAIT_VDD_TO_COMMAND, began_ps - vdd->changed_ps, NULL);

    power->ready = true;
    return true;
}

/* Whether RES# is wired at all may show only after the first command, so this waits for the diagnosis. */
void reset_diagnose(oledemu_t *oled)
{
    power_t *power = &oled->power;
    check_last_pulse(oled);
    if (power->reset_known && power->missed_reset)
        report(oled, ABOUT(RULE_RESET_MISSING, .at = &power->missed_reset_at),
               "Commands follow power-up with no reset pulse, so the registers may hold anything.\n"
               "Hold RES# low for at least %s after the supply is up.",
               time_words(power_wait_ps(oled, WAIT_RESET_LOW)).text);
}
