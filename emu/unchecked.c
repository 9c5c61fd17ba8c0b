/* What the input cannot show is listed as not checked, and never passed. */
#include "emu/machine.h"

static bool has_edges(const oledemu_t *oled)
{
    return oled->wire.connected & ~(uint32_t)(OLEDEMU_PIN_RES | OLEDEMU_PIN_TOUCH_RES);
}

static const char *why_no_interval(const oledemu_t *oled, interval_t interval)
{
    unsigned limit_ns = timing_limits(oled, DEVICE_DISPLAY).ns[interval];
    const wire_t *wire = &oled->wire;
    if (!limit_ns)
        return NULL;
    if (!has_edges(oled)) {
        bool follows_from_clock = interval == AC_CYCLE || (interval <= AC_HIGH && oled->config.bus != OLEDEMU_I2C);
        if (!follows_from_clock)
            return "the input has bytes, and no edges";
        return oled->byte_ps && oled->config.bus ? NULL : "the input has no edges and declares no bus clock";
    }
    if (wire->stepwise)
        return "some edges follow each other with no wait";
    if (limit_ns * OLEDEMU_NS <= oled->config.resolution_ps)
        return "one sample of the capture is as long as the limit";
    if ((interval == AC_CS_SETUP || interval == AC_CS_HOLD) && !(wire->connected & OLEDEMU_PIN_CS))
        return "the input has no CS#";
    return NULL;
}

enum { NEEDS_RES = 1 << RAIL_COUNT, NEEDS_TIME = 2 << RAIL_COUNT };

static const struct {
    rule_id_t rule;
    unsigned needs;
    wait_id_t wait; /* it applies only if the module has this wait; WAIT_COUNT if always */
} power_needs[] = {
    {RULE_SIGNALS_WHILE_OFF, OLEDEMU_VDD, WAIT_COUNT},
    {RULE_VOLTAGE_RANGE, OLEDEMU_VDD, WAIT_COUNT},
    {RULE_VOLTAGE_ABSOLUTE, OLEDEMU_VDD, WAIT_COUNT},
    {RULE_OFF_WHILE_LIT, OLEDEMU_VDD, WAIT_COUNT},
    {RULE_OFF_ORDER, OLEDEMU_VDD, WAIT_COUNT},
    {RULE_COMMAND_EARLY, OLEDEMU_VDD | NEEDS_TIME, WAIT_VDD_TO_COMMAND},
    {RULE_VDD_OFF_EARLY, OLEDEMU_VDD | NEEDS_TIME, WAIT_VCC_OFF_TO_VDD_OFF},
    {RULE_VCC_ORDER, OLEDEMU_VDD | OLEDEMU_VCC, WAIT_COUNT},
    {RULE_VCC_EARLY, OLEDEMU_VDD | OLEDEMU_VCC | NEEDS_TIME, WAIT_VDD_TO_VCC},
    {RULE_ON_EARLY, OLEDEMU_VCC | NEEDS_TIME, WAIT_VCC_TO_DISPLAY},
    {RULE_VBAT_ORDER, OLEDEMU_VDD | OLEDEMU_VBAT, WAIT_COUNT},
    {RULE_VBAT_OFF_EARLY, OLEDEMU_VBAT | NEEDS_TIME, WAIT_PUMP_OFF_TO_VBAT_OFF},
    {RULE_RESET_MISSING, OLEDEMU_VDD | NEEDS_RES, WAIT_COUNT},
    {RULE_RESET_EARLY, OLEDEMU_VDD | NEEDS_RES | NEEDS_TIME, WAIT_VDD_TO_RESET},
    {RULE_RESET_WIDTH, NEEDS_RES | NEEDS_TIME, WAIT_RESET_LOW},
    {RULE_RESET_RECOVERY, NEEDS_RES | NEEDS_TIME, WAIT_RESET_TO_COMMAND},
    {RULE_NOISE_SHOWN, NEEDS_TIME, WAIT_COUNT},
    {RULE_FLICKER, NEEDS_TIME, WAIT_COUNT},
    {RULE_TEARING, NEEDS_TIME, WAIT_COUNT},
};

static const char *why_lacking(const oledemu_t *oled, unsigned needs)
{
    static const char *const no_rail[RAIL_COUNT] = {"the input does not show the logic supply",
                                                    "the input does not show VBAT",
                                                    "the input does not show the panel supply"};
    const power_t *power = &oled->power;
    if (needs & (power->external ? OLEDEMU_VBAT : OLEDEMU_VCC))
        return NULL;
    for (rail_t rail = RAIL_COUNT; rail--;)
        if (needs >> rail & 1 && !power->rails[rail].switched)
            return no_rail[rail];
    if (needs & NEEDS_RES && !power->reset_known)
        return "the input does not show RES#";
    return needs & NEEDS_TIME && !is_timed(oled) ? "the input is untimed" : NULL;
}

static const char *why_unchecked(const oledemu_t *oled, rule_id_t rule)
{
    if (findings_have(oled, rule) && is_timed(oled))
        return NULL;
    if (rule < (rule_id_t)AC_COUNT)
        return why_no_interval(oled, (interval_t)rule);
    if (rule == RULE_UNWRITTEN && (oled->config.assume_init || oled->history.has_gaps))
        return "the input does not have all that was written";
    if (rule == RULE_VOLTAGE_RANGE || rule == RULE_VOLTAGE_ABSOLUTE)
        if (oled->wire.connected & (PIN_VDD | PIN_VBAT | PIN_VCC))
            return "a logic analyser shows only whether a rail is on";
    for (size_t i = 0; i < LENGTH(power_needs); i++)
        if (power_needs[i].rule == rule &&
            (power_needs[i].wait == WAIT_COUNT || power_wait_ps(oled, power_needs[i].wait)))
            return why_lacking(oled, power_needs[i].needs);
    return NULL;
}

const char *oledemu_unchecked(oledemu_t *oled, size_t index, const char **why)
{
    const char *unwanted;
    why = why ? why : &unwanted;
    for (rule_id_t rule = 0; oled && rule < RULE_COUNT; rule++)
        if ((*why = why_unchecked(oled, rule)) && !index--)
            return rule_table[rule].name;
    *why = oled && !index ? "digital levels never show it" : NULL;
    return *why ? RISE_AND_FALL_RULE : NULL;
}
