/* RES#, and whether the chip is in a state to take a byte. */
#include "emu/check/shared.h"

/* The sequences put the pulse before VCC, so that the drivers are off when they get their high voltage. */
static void check_first_pulse(checker_t *checker)
{
    const occasion_t *vcc = &checker->run.rail_moved[RAIL_VCC], *vdd = &checker->run.rail_moved[RAIL_VDD];
    const char *name = rail_name(controller_of(checker), RAIL_VCC);
    check_wait(checker, WAIT_VDD_TO_RESET, time_since(checker, *vdd), NULL);
    if (chip_of(checker)->supplies.mv[RAIL_VCC] && vcc->has_come &&
        time_since(checker, *vcc) <= time_since(checker, *vdd) && wait_ps(checker, WAIT_RESET_TO_VCC))
        report(checker, ABOUT(RULE_VCC_ORDER),
               "%s is on before the reset pulse.\nPulse RES# first, and then switch %s on.", name, name);
}

static void reset_falls(checker_t *checker, bool already)
{
    since_power_up_t *memory = &checker->since_power_up;
    if (chip_of(checker)->supplies.mv[RAIL_VDD] && !memory->was_reset && !already)
        check_first_pulse(checker);
    memory->reset_fell = already ? (occasion_t){0} : occasion_now(checker);
    memory->was_low_at_power_up = memory->pulse_is_unchecked = false;
    checker->run.last_reset = occasion_now(checker);
    for (unsigned cell = 0, size = checker->since_reset.has_data ? ram_bytes(controller_of(checker)) : 0; cell < size;
         cell++)
        memory->tags[cell] |= TAG_BEFORE_RESET;
    forget_registers(checker);
}

static void reset_rises(checker_t *checker)
{
    since_power_up_t *memory = &checker->since_power_up;
    if (!chip_of(checker)->supplies.mv[RAIL_VDD])
        return;
    memory->was_reset = memory->pulse_is_unchecked = true;
    memory->reset_rose = occasion_now(checker);
    /* A pulse that began before the power came has to last until the chip is ready for one. */
    if (memory->was_low_at_power_up)
        check_wait(checker, WAIT_VDD_TO_RESET, time_since(checker, memory->reset_fell), NULL);
}

void check_reset_moves(checker_t *checker, bool is_low, bool already)
{
    checker->run.reset_is_seen = true;
    if (chip_of(checker)->in_reset == is_low)
        return;
    check_rail_order(checker);
    if (is_low)
        reset_falls(checker, already);
    else
        reset_rises(checker);
}

/* Pins glitch as they are set up, so only the pulse that the init relies on has to be wide enough. */
void check_last_pulse(checker_t *checker)
{
    const since_power_up_t *memory = &checker->since_power_up;
    if (memory->pulse_is_unchecked && memory->reset_fell.has_come)
        check_wait(checker, WAIT_RESET_LOW, memory->reset_rose.at.time_ps - memory->reset_fell.at.time_ps,
                   &memory->reset_rose.at);
}

/* It is the start of the byte that has to wait. Decoded pins tell only of its end. */
static void check_wait_to_byte(checker_t *checker, wait_id_t id, occasion_t since)
{
    bool has_edges = checker->subject.wire->connected & ~(uint32_t)OLEDEMU_PIN_RES;
    moment_t at = next_byte(checker);
    check_wait(checker, id, longer(0, time_since(checker, since) - (has_edges ? 0 : checker->subject.time->byte_ps)),
               &at);
}

void check_wakes(checker_t *checker, size_t count)
{
    const chip_t *chip = chip_of(checker);
    const char *vdd = rail_name(chip->controller, RAIL_VDD);
    whole_run_t *run = &checker->run;
    check_rail_order(checker);
    if (!chip->supplies.mv[RAIL_VDD]) {
        report(checker, ABOUT(RULE_SIGNALS_WHILE_OFF, .count = count),
               "The bus is driven while %s is off.\nSwitch %s on first, and keep the pins low or floating until then.",
               vdd, vdd);
    } else if (chip->in_reset) {
        report(checker, ABOUT(RULE_WRITE_IN_RESET, .count = count),
               "Bytes are sent while RES# is low, so they are lost.\nRaise RES# before the first byte.");
    } else {
        check_last_pulse(checker);
        checker->since_power_up.pulse_is_unchecked = false;
        if (!checker->since_power_up.was_reset && !run->missed_reset.has_come && run->rail_moved[RAIL_VDD].has_come)
            run->missed_reset = occasion_now(checker);
        check_wait_to_byte(checker, WAIT_RESET_TO_COMMAND, checker->since_power_up.reset_rose);
        check_wait_to_byte(checker, WAIT_VDD_TO_COMMAND, run->rail_moved[RAIL_VDD]);
    }
}

/* Whether RES# is wired at all may show only after the first command, so this waits for the diagnosis. */
void diagnose_reset(checker_t *checker)
{
    check_last_pulse(checker);
    if (checker->run.reset_is_seen && checker->run.missed_reset.has_come)
        report(checker, ABOUT(RULE_RESET_MISSING, .at = &checker->run.missed_reset.at),
               "Commands follow power-up with no reset pulse, so the registers may hold anything.\n"
               "Hold RES# low for at least %s after the supply is up.",
               time_words(wait_ps(checker, WAIT_RESET_LOW)).text);
}
