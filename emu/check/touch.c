/* How the FT6336U is used. */
#include "emu/check/shared.h"

void check_touch_reset_moves(checker_t *checker, bool is_low, bool already)
{
    if (is_low) {
        checker->run.touch_reset_fell = already ? (occasion_t){0} : occasion_now(checker);
        return;
    }
    ps_t width_ps = time_since(checker, checker->run.touch_reset_fell), limit_ps = FT6336U_RESET_US * PS_US;
    edit_t edit = {.kind = EDIT_WAIT, .at = moment_now(checker), .amount = limit_ps - width_ps};
    if (width_ps + (ps_t)checker->subject.config->resolution_ps < limit_ps)
        report(checker,
               ABOUT(RULE_TOUCH_RESET_WIDTH, .as = is_unknown_gap(checker, width_ps) ? AS_WARNING : AS_ERROR,
                     .edit = &edit, .is_interval = true, .needs_time = true, .measured_ps = width_ps,
                     .limit_ps = limit_ps),
               "RSTN is low for %s; the FT6336U needs 5 ms.\nWait 5 ms or more before raising RSTN.",
               time_words(width_ps).text);
}

void check_touch_call(checker_t *checker, bool is_read)
{
    const ft6336u_t *touch = checker->subject.touch;
    if (touch->in_reset || ft6336u_hibernating(touch))
        report(checker, ABOUT(RULE_TOUCH_ASLEEP), "The FT6336U is %s, so it does not answer.\n%s",
               touch->in_reset ? "held in reset" : "hibernating",
               touch->in_reset ? "Raise RSTN first." : "Wake it with a 5 ms pulse on RSTN.");
    else if (time_now(checker) < touch->ready_ps && is_read)
        report(checker, ABOUT(RULE_TOUCH_NOT_READY, .needs_time = true),
               "The FT6336U is read %s before it has started up, so it reports no touch.\n"
               "Wait 300 ms after power-up or reset.",
               time_words(touch->ready_ps - time_now(checker)).text);
}

void check_touch_read_only(checker_t *checker, uint8_t address)
{
    report(checker, ABOUT(RULE_TOUCH_READ_ONLY),
           "The host writes to the FT6336U's register %02X, which is read-only.\n"
           "To read it, write only its address, and then start a read.",
           address);
}

void report_slow_touch_clock(checker_t *checker)
{
    report(checker, ABOUT(RULE_TOUCH_CLOCK_SLOW),
           "SCL runs at under 10 kHz, which is the least that the FT6336U takes.\nUse 10 kHz to 400 kHz.");
}
