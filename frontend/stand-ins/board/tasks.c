/* Tasks and cores. Each task has its own stack, and only one runs at a time, so every run goes the same way. */
#include "frontend/stand-ins/board/state.h"

#include <limits.h>
#include <stdlib.h>

/* A task that goes idle may have left work for another. But two idle cores must not wake each other for ever. */
enum { IDLE_SWITCHES = 8 };

enum { RESCHEDULES_AT_ONE_TIME = 100, STUCK_STEP_US = 100 };

board_task_t *board_first_task(void)
{
    return &board.main_task;
}

board_task_t *board_current_task(void)
{
    return board.task ? board.task : &board.main_task;
}

static void start_task(void)
{
    board.task->entry(board.task->argument);
    board_end_task(board.task);
}

board_task_t *board_create_task(board_task_t settings)
{
    board_task_t *task = malloc(sizeof *task), *last = &board.main_task;
    host_context_t *context = host_new_context(start_task);
    if (!task || !context)
        board_fail("there is not enough memory for another task");
    *task = settings;
    task->context = context;
    task->turn = ++board.turns;
    while (last->next)
        last = last->next;
    return last->next = task;
}

void board_free_tasks(void)
{
    for (board_task_t *task = board.main_task.next, *next; task; task = next) {
        next = task->next;
        host_free_context(task->context);
        free(task->user);
        free(task);
    }
    free(board.main_task.user);
    board.main_task = (board_task_t){0};
    board.task = NULL;
}

void board_end_task(board_task_t *task)
{
    task->has_ended = true;
    task->is_masked = false;
    board_reschedule();
}

static bool wants_cpu(const board_task_t *task)
{
    return !task->has_ended && !task->is_suspended &&
           (!task->wait || !task->wait->frees_cpu || board_is_wait_over(task->wait));
}

static int rank_of(const board_task_t *task)
{
    return task == &board.main_task || task->keeps_cpu || task->is_masked ? INT_MAX : task->priority;
}

static board_task_t *owner_of(unsigned core)
{
    board_task_t *owner = NULL, *on_first_core = core ? owner_of(0) : NULL;
    EACH_TASK (task)
        if ((task->core == core || task->is_unpinned) && task != on_first_core && wants_cpu(task) &&
            (!owner || rank_of(task) > rank_of(owner) || (rank_of(task) == rank_of(owner) && task->turn < owner->turn)))
            owner = task;
    return owner;
}

/* The other core goes first, or a task that only yields would keep it from running. */
board_task_t *board_choose_task(void)
{
    bool is_new_tick = board.now_ps / OLEDEMU_MS != board.turn_ms;
    board.turn_ms = board.now_ps / OLEDEMU_MS;
    board_task_t *current = board_current_task(), *chosen = NULL;
    if (!wants_cpu(current))
        current->turn = ++board.turns;
    for (unsigned i = 1; i <= BOARD_CORES; i++) {
        unsigned core = (current->core + i) % BOARD_CORES;
        board_task_t *owner = owner_of(core);
        if (owner && is_new_tick && owner->wait && !owner->wait->frees_cpu) {
            owner->turn = ++board.turns;
            owner = owner_of(core);
        }
        if (!chosen && owner && board_is_wait_over(owner->wait))
            chosen = owner;
    }
    return chosen;
}

uint64_t board_next_task_ps(void)
{
    uint64_t next_ps = BOARD_NEVER;
    unsigned wanting = 0;
    EACH_TASK (task) {
        wanting += wants_cpu(task);
        if (!task->has_ended && task->wait && task->wait->until_ps > board.now_ps)
            next_ps = sooner(next_ps, task->wait->until_ps);
    }
    return wanting > 1 ? sooner(next_ps, (board.now_ps / OLEDEMU_MS + 1) * OLEDEMU_MS) : next_ps;
}

/* A run ends on the stack that it began on. */
void board_switch_to(board_task_t *task)
{
    board_task_t *current = board_current_task();
    if (task == current)
        return;
    board.happenings += !current->wait || !board_is_idle_wait(current->wait) || board.idle_switches++ < IDLE_SWITCHES;
    board.task = task == &board.main_task ? NULL : task;
    host_switch(current->context, task->context);
    if (board.is_ending)
        board_end_run();
}

/* It takes no time. But a loop that only masks and unmasks interrupts must not make time stand still. */
void board_reschedule(void)
{
    bool is_stuck = board.reschedules++ >= RESCHEDULES_AT_ONE_TIME;
    board_wait_for(
        (board_wait_t){.until_ps = is_stuck ? board_deadline(STUCK_STEP_US, OLEDEMU_US) : 0, .is_brief = true});
}

void board_yield(void)
{
    board_current_task()->turn = ++board.turns;
    board_poll();
}
