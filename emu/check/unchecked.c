/* What the input cannot show is listed as not checked. It is never passed. */
#include "emu/check/shared.h"

static const char *why_no_interval(const checker_t *checker, interval_t interval)
{
    const oledemu_config_t *config = checker->subject.config;
    const wire_t *wire = checker->subject.wire;
    unsigned limit_ns = check_limits(checker, DEVICE_DISPLAY).ns[interval];
    if (!limit_ns)
        return NULL;
    if (!(wire->connected & ~(uint32_t)RESET_PINS)) {
        bool follows_from_clock = interval == AC_CYCLE || (interval <= AC_HIGH && config->bus != OLEDEMU_I2C);
        if (!follows_from_clock)
            return "the input has bytes, and no edges";
        return config->clock_hz && config->bus ? NULL : "the input has no edges and declares no bus clock";
    }
    if (wire->stepwise)
        return "some edges follow each other with no wait";
    if (limit_ns * OLEDEMU_NS <= config->resolution_ps)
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
} rule_needs[] = {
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
    {RULE_BURN_IN, NEEDS_TIME, WAIT_COUNT},
};

/* The registers, from the first to the last, that a rule judges. */
static const struct {
    rule_id_t rule;
    register_id_t first, last;
} rule_registers[] = {
    {RULE_RANGE, REG_DISPLAY_ON, REG_COUNT - 1},
    {RULE_PUMP_OFF, REG_PUMP, REG_PUMP},
    {RULE_LOCKED, REG_LOCKED, REG_LOCKED},
    {RULE_REGULATOR_OFF, REG_REGULATOR, REG_REGULATOR},
    {RULE_DIM, REG_CONTRAST, REG_MASTER_CURRENT},
    {RULE_NO_IREF, REG_INTERNAL_IREF, REG_HIGH_IREF},
    {RULE_PAGE_OVERRUN, REG_ADDRESSING, REG_ADDRESSING},
    {RULE_WINDOW_UNFINISHED, REG_COLUMN_START, REG_PAGE_END},
    {RULE_COLUMN_OFFSET, REG_COLUMN_START, REG_COLUMN_END},
    {RULE_MIRRORED, REG_SEGMENT_REMAP, REG_COM_REVERSE},
    {RULE_MULTIPLEX, REG_MULTIPLEX, REG_MULTIPLEX},
    {RULE_START_LINE, REG_START_LINE, REG_START_LINE},
    {RULE_OFFSET, REG_OFFSET, REG_OFFSET},
    {RULE_PAD_LAYOUT, REG_COM_ALTERNATE, REG_SEG_SWAP},
    {RULE_SLOW_FRAME, REG_OSCILLATOR, REG_PRECHARGE},
    {RULE_VCOMH, REG_VCOMH, REG_VCOMH},
};

static bool needs_unknown_value(const checker_t *checker, rule_id_t rule)
{
    for (size_t i = 0; i < LENGTH(rule_registers); i++)
        for (register_id_t id = rule_registers[i].first; rule_registers[i].rule == rule && id <= rule_registers[i].last;
             id++)
            if (checker->since_reset.set_by[id].is_unknown)
                return true;
    return false;
}

static const char *why_lacking(const checker_t *checker, unsigned needs)
{
    static const char *const no_rail[RAIL_COUNT] = {"the input does not show the logic supply",
                                                    "the input does not show VBAT",
                                                    "the input does not show the panel supply"};
    if (needs & (chip_of(checker)->supplies.external_vcc ? OLEDEMU_VBAT : OLEDEMU_VCC))
        return NULL;
    for (rail_t rail = RAIL_COUNT; rail--;)
        if (needs >> rail & 1 && !checker->run.rail_is_seen[rail])
            return no_rail[rail];
    if (needs & NEEDS_RES && !checker->run.reset_is_seen)
        return "the input does not show RES#";
    return needs & NEEDS_TIME && !is_timed(checker->subject.time) ? "the input is untimed" : NULL;
}

const char *check_why_unchecked(const checker_t *checker, rule_id_t rule)
{
    const whole_run_t *run = &checker->run;
    if (has_finding(checker, rule) && is_timed(checker->subject.time))
        return NULL;
    if (rule < (rule_id_t)AC_COUNT)
        return why_no_interval(checker, (interval_t)rule);
    if (rule == RULE_RISE_AND_FALL || rule == RULE_LOGIC_LEVEL)
        return why_signals_unchecked(checker, rule);
    if (checker->findings.is_closed && rule_table[rule].rank < RANK_OTHER)
        return "the code was read only in part";
    if (needs_unknown_value(checker, rule))
        return "the input does not have the value of a parameter";
    if (rule == RULE_UNWRITTEN && (checker->subject.config->assume_init || run->lacks_pixels || is_cut_short(checker)))
        return "the input does not have all that was written";
    if ((rule == RULE_VOLTAGE_RANGE || rule == RULE_VOLTAGE_ABSOLUTE) && checker->subject.wire->connected & RAIL_PINS)
        return "a logic analyser shows only whether a rail is on";
    for (size_t i = 0; i < LENGTH(rule_needs); i++)
        if (rule_needs[i].rule == rule && (rule_needs[i].wait == WAIT_COUNT || wait_ps(checker, rule_needs[i].wait)))
            return why_lacking(checker, rule_needs[i].needs);
    return NULL;
}
