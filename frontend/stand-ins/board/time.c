/* The one clock that the board keeps to, and what interrupts the firmware. */
#include "frontend/stand-ins/board/state.h"

/* Each turn of a busy-wait. Shorter would be truer, and would only make the test slower. */
#define POLL_PS OLEDEMU_US

/* Two tasks that poll would take turns at every call, and a sketch polls millis() for most of its time. So polls grow
 * while no pin moves, by a small part of the time so far. */
enum { POLLS_PER_STEP = 64, LONGEST_POLL_STEPS = 100 };

/* The test itself may move a module's time too. */
uint64_t board_now(void)
{
    EACH_MODULE (module) {
        uint64_t its_ps = module->calls->now ? module->calls->now(module->instance) : 0;
        board.now_ps = its_ps > board.now_ps ? its_ps : board.now_ps;
    }
    return board.now_ps;
}

uint64_t board_deadline(uint64_t count, uint64_t unit_ps)
{
    uint64_t deadline_ps;
    if (__builtin_mul_overflow(count, unit_ps, &deadline_ps) ||
        __builtin_add_overflow(deadline_ps, board_now(), &deadline_ps))
        return BOARD_NEVER;
    return deadline_ps;
}

void board_move_to(uint64_t time_ps)
{
    if (time_ps > board.now_ps) {
        board.now_ps = time_ps;
        board.reschedules = board.idle_switches = 0;
    }
    board_advance_transfers(false);
    EACH_MODULE (module)
        module_sync(module, board.now_ps);
}

bool board_cancel(board_timer_t *timer)
{
    for (board_timer_t **link = &board.timers; *link; link = &(*link)->next) {
        if (*link == timer) {
            *link = timer->next;
            return true;
        }
    }
    return false;
}

/* No module lives to see a later time, and a timer that repeats must not keep a wait from reaching its end. */
void board_schedule(board_timer_t *timer, uint64_t due_ps)
{
    board_cancel(timer);
    if (due_ps > OLEDEMU_TIME_LIMIT)
        return;
    board_timer_t **link = &board.timers;
    while (*link && (*link)->due_ps <= due_ps)
        link = &(*link)->next;
    timer->due_ps = due_ps;
    timer->next = *link;
    *link = timer;
}

bool board_are_interrupts_masked(void)
{
    return board_current_task()->is_masked;
}

bool board_mask_interrupts(bool masked)
{
    bool was_masked = board_are_interrupts_masked();
    board_current_task()->is_masked = masked;
    if (was_masked && !masked)
        board_reschedule();
    return was_masked;
}

bool board_is_in_interrupt(void)
{
    return board.in_interrupt;
}

/* One interrupt does not interrupt another. */
static board_timer_t *next_timer(void)
{
    board_timer_t *timer = board.timers;
    while (timer && !timer->is_hardware && (board.in_interrupt || board_are_interrupts_masked()))
        timer = timer->next;
    return timer;
}

static void fire(board_timer_t *timer)
{
    bool was_in_interrupt = board.in_interrupt;
    board_cancel(timer);
    board.in_interrupt = true;
    board.happenings += !timer->is_hardware;
    timer->fire(timer->context);
    board.in_interrupt = was_in_interrupt;
}

bool board_is_wait_over(const board_wait_t *wait)
{
    return !wait || board.now_ps >= wait->until_ps || (wait->is_done && wait->is_done(wait->context));
}

static uint64_t end_of_run_ps(const board_wait_t *wait)
{
    uint64_t grace_ps = wait->is_brief || board.in_interrupt ? board.run.grace_ps : 0;
    return board.run.end && board.run.end_ps < BOARD_NEVER - grace_ps ? board.run.end_ps + grace_ps : BOARD_NEVER;
}

/* Says whether the task that waits may go on. */
static bool let_tasks_run(const board_wait_t *wait)
{
    if (board.in_interrupt || !board.main_task.next)
        return board_is_wait_over(wait);
    board_task_t *next = board_choose_task();
    if (next)
        board_switch_to(next);
    return next != NULL;
}

bool board_wait_for(board_wait_t wait)
{
    board_task_t *task = board_current_task();
    const board_wait_t *interrupted_wait = task->wait;
    task->wait = &wait;
    for (board_now();;) {
        board.waits++;
        if (board.run.end && board.now_ps >= end_of_run_ps(&wait))
            board_end_run();
        board_timer_t *timer = next_timer();
        if (timer && timer->due_ps <= board.now_ps) {
            fire(timer);
            continue;
        }
        if (let_tasks_run(&wait))
            break;
        uint64_t next_ps = board.in_interrupt || !board.main_task.next ? wait.until_ps : board_next_task_ps();
        next_ps = sooner(next_ps, sooner(board_next_transfer_ps(), end_of_run_ps(&wait)));
        board_move_to(timer ? sooner(next_ps, timer->due_ps) : next_ps);
    }
    task->wait = interrupted_wait;
    return wait.is_done && wait.is_done(wait.context);
}

void board_delay(uint64_t count, uint64_t unit_ps)
{
    board_wait_for((board_wait_t){.until_ps = board_deadline(count, unit_ps)});
}

void board_poll(void)
{
    if ((board.main_task.next || board_chip.has_growing_polls) &&
        board.polls < POLLS_PER_STEP * (LONGEST_POLL_STEPS - 1))
        board.polls++;
    board_delay(1 + board.polls / POLLS_PER_STEP, POLL_PS);
}

unsigned board_count_waits(void)
{
    return board.waits;
}

static bool has_anything_happened(const void *before)
{
    return board.happenings != *(const uint64_t *)before;
}

bool board_is_idle_wait(const board_wait_t *wait)
{
    return wait->is_done == has_anything_happened;
}

void board_idle(uint64_t until_ps)
{
    uint64_t before = board.happenings;
    board_wait_for((board_wait_t){.until_ps = until_ps, .is_done = has_anything_happened, .context = &before});
}
