/* Tasks and cores. Each task has its own stack, and only one runs at a time, so every run goes the same way. */
#include "frontend/stand-ins/board/state.h"

#include <limits.h>
#include <stdlib.h>
#include <ucontext.h>

/* The host's frames are larger than the chip's, and the emulator runs on this stack too. spin.c reads past the top. */
enum { STACK_BYTES = 4 << 20, STACK_MARGIN_BYTES = 4096 };

typedef struct {
    ucontext_t registers;
    char stack[STACK_BYTES + STACK_MARGIN_BYTES];
} context_t;

static ucontext_t main_registers;

/* NOLINTBEGIN(bugprone-reserved-identifier): AddressSanitizer has these, and needs to know which stack is in use. */
__attribute__((weak)) void __sanitizer_start_switch_fiber(void **saved, const void *stack, size_t bytes);
__attribute__((weak)) void __sanitizer_finish_switch_fiber(void *saved, const void **left_stack, size_t *left_bytes);
/* NOLINTEND(bugprone-reserved-identifier) */

static stack_t *left_stack; /* the sanitizer fills it in, which is how main()'s own gets known */

static void arrive(void *saved)
{
    if (__sanitizer_finish_switch_fiber)
        __sanitizer_finish_switch_fiber(saved, (const void **)&left_stack->ss_sp, &left_stack->ss_size);
}

board_task_t *board_first_task(void)
{
    return &board.main_task;
}

board_task_t *board_current_task(void)
{
    return board.task ? board.task : &board.main_task;
}

static ucontext_t *registers_of(const board_task_t *task)
{
    return task == &board.main_task ? &main_registers : &((context_t *)task->context)->registers;
}

static void start_task(void)
{
    arrive(NULL);
    board.task->entry(board.task->argument);
    board_end_task(board.task);
}

static void prepare_context(context_t *context)
{
    getcontext(&context->registers);
    context->registers.uc_stack = (stack_t){.ss_sp = context->stack, .ss_size = STACK_BYTES};
    context->registers.uc_link = NULL;
    makecontext(&context->registers, start_task, 0);
}

board_task_t *board_create_task(board_task_t settings)
{
    board_task_t *task = malloc(sizeof *task), *last = &board.main_task;
    context_t *context = malloc(sizeof *context);
    if (!task || !context)
        board_fail("there is not enough memory for another task");
    prepare_context(context);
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
        free(task->context);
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
    board.happenings++;
    board.task = task == &board.main_task ? NULL : task;
    void *saved = NULL;
    left_stack = &registers_of(current)->uc_stack;
    if (__sanitizer_start_switch_fiber)
        __sanitizer_start_switch_fiber(&saved, registers_of(task)->uc_stack.ss_sp,
                                       registers_of(task)->uc_stack.ss_size);
    swapcontext(registers_of(current), registers_of(task));
    arrive(saved);
    if (board.is_ending)
        board_end_run();
}

void board_reschedule(void)
{
    board_wait_for((board_wait_t){.is_brief = true});
}

void board_yield(void)
{
    board_current_task()->turn = ++board.turns;
    board_poll();
}
