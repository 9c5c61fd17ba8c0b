/* Virtual time, and the interrupts that come with it. */
#include "frontend/web/micropython/machine.h"

static ps_t sooner(ps_t one_ps, ps_t other_ps)
{
    return one_ps < other_ps ? one_ps : other_ps;
}

/* A script may ask for any time at all. */
static ps_t to_ps(double time_us)
{
    double time_ps = time_us * (double)PS_US + 0.5;
    return time_ps > (double)PS_LIMIT ? PS_LIMIT + 1 : time_ps > 0 ? (ps_t)time_ps : 0;
}

double machine_now_us(void)
{
    return (double)machine.run.live.now_ps / (double)PS_US;
}

double machine_length_us(void)
{
    return (double)machine.options.at_ps / (double)PS_US;
}

/* Expiries that come before the callback has run count as one. */
static void expire(soft_timer_t *timer, ps_t now_ps)
{
    if (!timer->is_running || timer->due_ps > now_ps)
        return;
    timer->is_pending = true;
    timer->is_running = timer->period_ps > 0;
    if (timer->is_running)
        timer->due_ps += ((now_ps - timer->due_ps) / timer->period_ps + 1) * timer->period_ps;
}

/* A transfer moves time too, so this catches up from where it last looked. */
static void advance(ps_t time_ps)
{
    run_t *run = &machine.run;
    live_advance(&run->live, time_ps);
    for (ps_t change_ps;
         (change_ps = inputs_next_change_ps(&machine.outside.inputs, run->inputs_seen_ps)) <= run->live.now_ps;)
        gpio_catch_edges(run->inputs_seen_ps = change_ps);
    for (soft_timer_t *timer = run->timers; timer < run->timers + TIMER_COUNT; timer++)
        expire(timer, run->live.now_ps);
    if (machine.probe && !machine.probe_has_enough)
        machine.probe_has_enough = probe_has_enough(machine.probe, run->live.now_ps);
}

void machine_spend(double duration_us)
{
    advance(machine.run.live.now_ps + to_ps(duration_us));
}

void machine_idle(double until_us)
{
    run_t *run = &machine.run;
    ps_t until_ps = to_ps(until_us);
    while (run->live.now_ps < until_ps && machine_pending_interrupt() == NO_INTERRUPT && !machine_is_over()) {
        ps_t next_ps =
            sooner(inputs_next_change_ps(&machine.outside.inputs, run->live.now_ps), live_next_int_ps(&run->live));
        for (const soft_timer_t *timer = run->timers; timer < run->timers + TIMER_COUNT; timer++)
            next_ps = timer->is_running ? sooner(next_ps, timer->due_ps) : next_ps;
        advance(sooner(next_ps, until_ps));
    }
}

void machine_set_timer(unsigned timer, double period_us, bool repeats)
{
    ps_t period_ps = longer(to_ps(period_us), PS_US);
    machine.run.timers[timer % TIMER_COUNT] = (soft_timer_t){
        .is_running = period_us >= 0, .due_ps = machine.run.live.now_ps + period_ps, .period_ps = repeats * period_ps};
}

/* The search starts after the interrupt that was taken last, so that a busy one cannot starve the others. */
int machine_pending_interrupt(void)
{
    const run_t *run = &machine.run;
    for (unsigned step = 1; step <= GPIO_COUNT + TIMER_COUNT; step++) {
        unsigned interrupt = (run->last_interrupt + step) % (GPIO_COUNT + TIMER_COUNT);
        if (interrupt < GPIO_COUNT ? run->gpios[interrupt].caught != 0 : run->timers[interrupt - GPIO_COUNT].is_pending)
            return (int)interrupt;
    }
    return NO_INTERRUPT;
}

unsigned machine_clear_interrupt(unsigned interrupt)
{
    run_t *run = &machine.run;
    run->last_interrupt = interrupt;
    if (interrupt >= GPIO_COUNT) {
        run->timers[interrupt % TIMER_COUNT].is_pending = false;
        return 0;
    }
    unsigned caught = run->gpios[interrupt].caught;
    run->gpios[interrupt].caught = 0;
    return caught;
}
