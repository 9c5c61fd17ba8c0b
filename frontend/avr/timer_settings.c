/* What the control registers of each kind of timer mean. */
#include "frontend/avr/mcu.h"

enum { WATCH_CRYSTAL_HZ = 32768 };

/* By the WGM bits. An 8-bit timer with two of them has the first four modes. */
static const counter_mode_t narrow_modes[8] = {
    {.waveform = NOT_PWM, .top_source = FIXED_TOP}, {.waveform = PHASE_CORRECT, .top_source = FIXED_TOP},
    {.waveform = NOT_PWM, .top_source = COMPARE_A}, {.waveform = FAST_PWM, .top_source = FIXED_TOP},
    {.waveform = NOT_PWM, .top_source = FIXED_TOP}, {.waveform = PHASE_CORRECT, .top_source = COMPARE_A},
    {.waveform = NOT_PWM, .top_source = FIXED_TOP}, {.waveform = FAST_PWM, .top_source = COMPARE_A},
};

static const counter_mode_t wide_modes[16] = {
    {.waveform = NOT_PWM, .top_source = FIXED_TOP},
    {.waveform = PHASE_CORRECT, .top_source = FIXED_TOP, .fixed_top = 0xFF},
    {.waveform = PHASE_CORRECT, .top_source = FIXED_TOP, .fixed_top = 0x1FF},
    {.waveform = PHASE_CORRECT, .top_source = FIXED_TOP, .fixed_top = 0x3FF},
    {.waveform = NOT_PWM, .top_source = COMPARE_A},
    {.waveform = FAST_PWM, .top_source = FIXED_TOP, .fixed_top = 0xFF},
    {.waveform = FAST_PWM, .top_source = FIXED_TOP, .fixed_top = 0x1FF},
    {.waveform = FAST_PWM, .top_source = FIXED_TOP, .fixed_top = 0x3FF},
    {.waveform = PHASE_AND_FREQUENCY_CORRECT, .top_source = CAPTURE},
    {.waveform = PHASE_AND_FREQUENCY_CORRECT, .top_source = COMPARE_A},
    {.waveform = PHASE_CORRECT, .top_source = CAPTURE},
    {.waveform = PHASE_CORRECT, .top_source = COMPARE_A},
    {.waveform = NOT_PWM, .top_source = CAPTURE},
    {.waveform = NOT_PWM, .top_source = FIXED_TOP},
    {.waveform = FAST_PWM, .top_source = CAPTURE},
    {.waveform = FAST_PWM, .top_source = COMPARE_A},
};

/* The clocks that a timer takes from its own crystal go on while the chip sleeps. */
static uint32_t system_clock_hz(const mcu_t *mcu)
{
    return mcu->is_deeply_asleep ? 0 : mcu->avr->frequency;
}

void timer_read_usual_settings(timer_unit_t *timer)
{
    avr_t *avr = timer->mcu->avr;
    avr_timer_t *io = timer->io;
    uint8_t mode = avr_regbit_get_array(avr, io->wgm, LENGTH(io->wgm));
    uint8_t select = avr_regbit_get_array(avr, io->cs, LENGTH(io->cs));
    counter_set_mode(&timer->counter, io->r_tcnth ? wide_modes[mode] : narrow_modes[mode % LENGTH(narrow_modes)]);

    /* simavr's table has a mark or a zero where the clock comes from the pin. */
    bool is_external = select > 1 && (!io->cs_div[select] || io->cs_div[select] == AVR_TIMER_EXTCLK_CHOOSE);
    if (is_external)
        gaps_name(timer->mcu, words_of("the external clock of timer %s", (char[]){io->name, '\0'}).text);
    timer->prescaler_log2 = is_external ? 0 : io->cs_div[select];
    timer->source_hz = avr_regbit_get(avr, io->as2) ? WATCH_CRYSTAL_HZ : system_clock_hz(timer->mcu);
    if (!select || is_external || avr_regbit_get(avr, io->disabled))
        timer->source_hz = 0;
}

/* Both fast timers have four bits that divide the clock by 1, 2, 4 and so on, and both count up to OCRnC. */
static void set_fast_clock(timer_unit_t *timer, uint8_t control, uint32_t pll_hz)
{
    unsigned select = control & 0x0FU;
    uint32_t system_hz = system_clock_hz(timer->mcu);
    timer->prescaler_log2 = select ? select - 1 : 0;
    timer->source_hz = !select || !system_hz ? 0 : pll_hz ? pll_hz : system_hz;
}

/* The ATtiny25/45/85 datasheet's "8-bit Timer/Counter1". */
void timer_read_fast_timer1_settings(timer_unit_t *timer)
{
    enum { CTC1 = 0x80, PWM1 = 0x40, LSM = 0x80, PCKE = 0x04, PLL_HZ = 64000000 };
    const uint8_t *data = timer->mcu->avr->data;
    bool is_pwm = (data[TINY_TCCR1] | data[TINY_GTCCR]) & PWM1;
    counter_set_mode(&timer->counter,
                     (counter_mode_t){.waveform = is_pwm ? FAST_PWM : NOT_PWM,
                                      .top_source = is_pwm || data[TINY_TCCR1] & CTC1 ? COMPARE_C : FIXED_TOP});
    uint32_t pll_hz = data[TINY_PLLCSR] & LSM ? PLL_HZ / 2 : PLL_HZ;
    set_fast_clock(timer, data[TINY_TCCR1], data[TINY_PLLCSR] & PCKE ? pll_hz : 0);
}

/* The ATmega16U4/32U4 datasheet's "10-bit High Speed Timer/Counter4" and "PLL Frequency Control Register". */
void timer_read_timer4_settings(timer_unit_t *timer)
{
    enum { PWM4A_AND_B = 0x03, PWM4D = 0x01, WGM40 = 0x01, ENHC4 = 0x40, FPEN4 = 0x40, PLL_STEP_HZ = 8000000 };
    const uint8_t *data = timer->mcu->avr->data;
    waveform_t pwm = data[TCCR4D] & WGM40 ? PHASE_AND_FREQUENCY_CORRECT : FAST_PWM;
    bool is_pwm = data[TCCR4A] & PWM4A_AND_B || data[TCCR4C] & PWM4D;
    counter_set_mode(
        &timer->counter,
        (counter_mode_t){.waveform = is_pwm ? pwm : NOT_PWM, .top_source = COMPARE_C, .overflows_at_top = true});
    if (data[TCCR4E] & ENHC4 || data[TCCR4D] & FPEN4)
        gaps_name(timer->mcu, "the enhanced mode or the fault protection of timer 4");

    /* PLLTM divides the PLL's output by 1, 1.5 or 2. */
    uint32_t postscaler = data[PLLFRQ] >> 4 & 3U, pll_hz = ((data[PLLFRQ] & 0x0FU) + 2) * PLL_STEP_HZ;
    set_fast_clock(timer, data[TCCR4B], postscaler ? 2 * pll_hz / (postscaler + 1) : 0);
}
