/* Runs the CPU, and notices how it ends. */
#include "frontend/avr/mcu.h"

#include <avr_watchdog.h>
#include <sim_core.h>

enum { TICKS_A_SECOND = 10000, JUMP_TO_ITSELF = 0xCFFF, MAX_BATCH_CYCLES = 1 << 16 };

static bool can_be_interrupted(avr_t *avr)
{
    for (unsigned i = 0; i < avr->interrupts.vector_count; i++)
        if (avr_regbit_get(avr, avr->interrupts.vector[i]->enable))
            return true;
    return false;
}

/* avr-libc ends with interrupts off and a jump to itself. Only the watchdog gets a CPU out of that, or out of a sleep
 * with no interrupt enabled. */
static bool is_stuck_for_good(const mcu_t *mcu)
{
    avr_t *avr = mcu->avr;
    bool is_spinning = !avr->sreg[S_I] && (avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8) == JUMP_TO_ITSELF;
    if (avr->state == cpu_Sleeping ? can_be_interrupted(avr) : !is_spinning)
        return false;
    const avr_watchdog_t *watchdog = cpu_peripheral(mcu, "watchdog", NULL);
    return !(watchdog && avr_regbit_get(avr, watchdog->wde));
}

static avr_cycle_count_t tick(avr_t *avr, avr_cycle_count_t when, void *context)
{
    mcu_t *mcu = context;
    spi_port_catch_up(mcu, false);
    live_keep_pace(&mcu->live);
    serial_feed(mcu);
    mcu->has_ended = live_is_over(&mcu->live) || is_stuck_for_good(mcu) ||
                     (mcu->probe && probe_has_enough(mcu->probe, mcu->live.now_ps));
    return when + avr->frequency / TICKS_A_SECOND + 1;
}

/* A reset clears simavr's list of things to do, and lets every pin go. */
static void restart(avr_io_t *peripheral)
{
    mcu_t *mcu = (mcu_t *)peripheral;
    mcu->avr->run_cycle_limit = MAX_BATCH_CYCLES;
    avr_cycle_timer_register(mcu->avr, 1, tick, mcu);
    mcu->spi.is_busy = mcu->is_deeply_asleep = false;
    mcu->bytes_before_start = inspect_moment(live_module(&mcu->live)).byte_index;
    twi_port_reset(mcu);
    timers_reset(mcu);
    usb_reset(mcu);
    ports_take_inputs(mcu);
}

/* In every sleep mode but idle, the timers stop with the CPU. */
static void follow_sleep(mcu_t *mcu)
{
    avr_t *avr = mcu->avr;
    bool is_deep = avr->state == cpu_Sleeping && avr->data[mcu->chip->sleep_register] & mcu->chip->sleep_mode_bits;
    if (is_deep == mcu->is_deeply_asleep)
        return;
    mcu->is_deeply_asleep = is_deep;
    timers_update(mcu);
    if (is_deep)
        adc_notice_sleep(mcu);
}

/* After the datasheets' "Interrupt Response Time": one instruction follows SEI or RETI, where simavr runs two, and the
 * jump to the vector takes time, where simavr takes none. */
static void take_interrupt(avr_t *avr, bool was_asleep)
{
    if (avr->interrupt_state < 0)
        avr_service_interrupts(avr);
    while (avr->interrupt_state > 0 && avr->sreg[S_I] && avr_has_pending_interrupts(avr))
        avr_service_interrupts(avr);
    if (avr->interrupt_state > 0)
        avr->interrupt_state = 0;
    if (!avr->sreg[S_I])
        avr->cycle += (2U + avr->address_size) << was_asleep;
}

/* Runs instructions, or sleeps, until the next thing that is due. */
static void step(avr_t *avr)
{
    mcu_t *mcu = avr->custom.data;
    bool was_asleep = avr->state == cpu_Sleeping;
    if (was_asleep)
        avr->cycle = avr->cycle_timers.timer->when > avr->cycle ? avr->cycle_timers.timer->when : avr->cycle;
    else
        avr->pc = avr_run_one(avr);
    avr_cycle_timer_process(avr);
    if (was_asleep || avr->state == cpu_Sleeping)
        follow_sleep(mcu);
    if (avr->interrupt_state && avr->sreg[S_I]) {
        take_interrupt(avr, was_asleep);
        avr->run_cycle_count = 1;
    }
    if (mcu->has_gone_past_ram)
        avr->state = cpu_Running;
    mcu->has_gone_past_ram = false;
}

static void report_end(mcu_t *mcu)
{
    char *failure = mcu->live.session.failure;
    words_t where = {""};
    if (mcu->crash)
        snprintf(where.text, sizeof where.text, ", at address 0x%X", mcu->crash_pc);
    else if (mcu->avr->state == cpu_Crashed)
        mcu->crash = "it ran off the end of its flash";
    if (mcu->crash)
        snprintf(failure, sizeof mcu->live.session.failure, "the CPU crashed after %.24s: %s%s",
                 time_words(cpu_now_ps(mcu)).text, mcu->crash, where.text);
}

static void take_key(void *context, const char *key, bool is_down)
{
    mcu_t *mcu = context;
    inputs_take_key(&mcu->outside.inputs, key, is_down, cpu_now_ps(mcu));
    ports_take_inputs(mcu);
}

void cpu_run(mcu_t *mcu)
{
    avr_t *avr = mcu->avr;
    avr->run = step;
    mcu->peripheral = (avr_io_t){.kind = "oledemu", .reset = restart};
    avr_register_io(avr, &mcu->peripheral);
    mcu->live.context = mcu;
    mcu->live.on_key = take_key;
    serial_connect(mcu);
    usb_connect(mcu);
    spi_port_connect(mcu);
    twi_port_connect(mcu);
    usi_connect(mcu);
    timers_connect(mcu);
    adc_connect(mcu);
    pin_interrupts_connect(mcu);
    ports_connect(mcu);
    gaps_connect(mcu);
    restart(&mcu->peripheral);
    while (!mcu->has_ended && (avr->state == cpu_Running || avr->state == cpu_Sleeping))
        avr->run(avr);
    spi_port_finish(mcu);
    spi_port_catch_up(mcu, true);
    outside_check_end(&mcu->outside, &mcu->live);
    report_end(mcu);
}
