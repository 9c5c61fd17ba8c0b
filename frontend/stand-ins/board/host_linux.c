/* host.h for Linux. A timer's signal takes the samples. */
#ifndef _WIN32

#include "frontend/stand-ins/board/host.h"

#include <errno.h>
#include <execinfo.h>
#include <link.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

enum { LEAST_WORK_NS = 30000, BACKTRACE_FRAMES = 32, SIGNAL_STACK_BYTES = 1 << 20 };

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names, and those of AddressSanitizer, which needs to know
 * which stack is in use. */
extern const char __executable_start[], etext[], __data_start[], _end[];
__attribute__((weak)) void __sanitizer_start_switch_fiber(void **saved, const void *stack, size_t bytes);
__attribute__((weak)) void __sanitizer_finish_switch_fiber(void *saved, const void **left_stack, size_t *left_bytes);
/* NOLINTEND(bugprone-reserved-identifier) */

/* ---- Stacks ---- */

struct host_context {
    ucontext_t registers;
    void (*entry)(void);
    char stack[HOST_STACK_BYTES + HOST_STACK_MARGIN_BYTES];
};

static ucontext_t main_registers;
static host_context_t *running;
static stack_t *left_stack; /* the sanitizer fills it in, which is how main()'s own gets known */

static void arrive(void *saved)
{
    if (__sanitizer_finish_switch_fiber)
        __sanitizer_finish_switch_fiber(saved, (const void **)&left_stack->ss_sp, &left_stack->ss_size);
}

static void enter(void)
{
    arrive(NULL);
    running->entry();
}

static void prepare_context(host_context_t *context)
{
    getcontext(&context->registers);
    context->registers.uc_stack = (stack_t){.ss_sp = context->stack, .ss_size = HOST_STACK_BYTES};
    context->registers.uc_link = NULL;
    makecontext(&context->registers, enter, 0);
}

host_context_t *host_new_context(void (*entry)(void))
{
    host_context_t *context = malloc(sizeof *context);
    if (context) {
        context->entry = entry;
        prepare_context(context);
    }
    return context;
}

void host_free_context(host_context_t *context)
{
    free(context);
}

void host_switch(host_context_t *from, host_context_t *to)
{
    ucontext_t *old = from ? &from->registers : &main_registers, *new = to ? &to->registers : &main_registers;
    void *saved = NULL;
    running = to;
    left_stack = &old->uc_stack;
    if (__sanitizer_start_switch_fiber)
        __sanitizer_start_switch_fiber(&saved, new->uc_stack.ss_sp, new->uc_stack.ss_size);
    swapcontext(old, new);
    arrive(saved);
}

/* ---- Memory ---- */

void *host_map_memory(uintptr_t address, size_t bytes)
{
    void *wanted = (void *)address; /* NOLINT(performance-no-int-to-ptr) */
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE;
    return mmap(wanted, bytes, PROT_READ | PROT_WRITE, flags, -1, 0) == wanted ? wanted : NULL;
}

bool host_is_in_program(uintptr_t address)
{
    return address >= (uintptr_t)__executable_start && address < (uintptr_t)etext;
}

host_span_t host_variables(void)
{
    return (host_span_t){(uintptr_t)__data_start, (size_t)(_end - __data_start)};
}

/* ---- Samples ---- */

/* It is thread-local so that it lies outside host_variables(). */
static _Thread_local struct {
    void (*take)(const host_stop_t *stop);
    timer_t timer;
    struct sigaction old_action;
    uint64_t asked_ns;
} sampler;

uint64_t host_cpu_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

static host_stop_t stop_of(const ucontext_t *context)
{
    const mcontext_t *machine = &context->uc_mcontext;
    host_stop_t stop = {
        .program_counter = (uintptr_t)etext - 1, .stack_pointer = (uintptr_t)machine, .context = context};
#if defined __x86_64__
    stop.program_counter = (uintptr_t)machine->gregs[REG_RIP];
    stop.stack_pointer = (uintptr_t)machine->gregs[REG_RSP];
    stop.registers[0] = (host_span_t){(uintptr_t)machine->gregs, (REG_RIP + 1) * sizeof *machine->gregs};
    stop.registers[1] = (host_span_t){(uintptr_t)machine->fpregs->_xmm, sizeof machine->fpregs->_xmm};
#elif defined __aarch64__
    stop.program_counter = machine->pc;
    stop.stack_pointer = machine->sp;
    stop.registers[0] = (host_span_t){(uintptr_t)machine->regs, sizeof machine->regs};
#endif
    return stop;
}

/* On a busy machine a signal can come before the firmware has run at all, and it would then seem to stand still. CPU
 * time makes that unlikely. On x86 the resume flag rules it out, because the first instruction that runs clears it. */
static bool has_run_since_last_sample(mcontext_t *machine)
{
    bool has_run = host_cpu_ns() - sampler.asked_ns >= LEAST_WORK_NS;
#if defined __x86_64__
    const greg_t resume_flag = 0x10000;
    has_run &= !(machine->gregs[REG_EFL] & resume_flag);
    machine->gregs[REG_EFL] |= resume_flag;
#else
    (void)machine;
#endif
    return has_run;
}

static void on_timer(int signal_number, siginfo_t *information, void *context)
{
    (void)signal_number;
    (void)information;
    int old_errno = errno;
    host_stop_t stop = stop_of(context);
    stop.has_run = has_run_since_last_sample(&((ucontext_t *)context)->uc_mcontext);
    sampler.take(&stop);
    errno = old_errno;
}

bool host_start_sampling(void (*take)(const host_stop_t *stop))
{
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGVTALRM, ._sigev_un._tid = gettid()};
    struct sigaction action = {.sa_sigaction = on_timer, .sa_flags = SA_SIGINFO | SA_RESTART | SA_NODEFER};
    sampler.take = take;
    return timer_create(CLOCK_MONOTONIC, &event, &sampler.timer) == 0 &&
           sigaction(SIGVTALRM, &action, &sampler.old_action) == 0;
}

void host_sample_after(long gap_ns)
{
    timer_settime(sampler.timer, 0, &(struct itimerspec){.it_value.tv_nsec = gap_ns}, NULL);
    sampler.asked_ns = host_cpu_ns();
}

void host_stop_sampling(void)
{
    timer_delete(sampler.timer);
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = SIG_IGN}, NULL); /* drops one that is still on its way */
    sigaction(SIGVTALRM, &sampler.old_action, NULL);
}

/* The frames above the signal's own are the place and its callers. A return address lies just after its call. */
size_t host_backtrace(const host_stop_t *stop, uintptr_t *addresses, size_t most)
{
    void *frames[BACKTRACE_FRAMES];
    bool is_moved = ((const ElfW(Ehdr) *)(const void *)__executable_start)->e_type == ET_DYN;
    int count = backtrace(frames, BACKTRACE_FRAMES), first = 0;
    while (first < count && (uintptr_t)frames[first] != stop->program_counter)
        first++;
    size_t found = 0;
    for (int i = first; i < count && found < most; i++) {
        uintptr_t address = (uintptr_t)frames[i] - (i > first);
        if (host_is_in_program(address))
            addresses[found++] = address - (is_moved ? (uintptr_t)__executable_start : 0);
    }
    return found;
}

/* ---- Crashes ---- */

static void (*report_crash)(const host_crash_t *crash);
/* A crash by a full stack needs another to report it. The pointer is volatile so that a leak checker can find it. */
static void *volatile signal_stack;

static void on_crash(int signal_number, siginfo_t *information, void *context)
{
    report_crash(&(host_crash_t){
        .kind = signal_number == SIGSEGV  ? CRASH_BAD_ADDRESS
                : signal_number == SIGFPE ? CRASH_DIVISION
                                          : CRASH_OTHER,
        .address = (uintptr_t)information->si_addr,
        .name = strsignal(signal_number),
        .stop = stop_of(context),
    });
}

void host_catch_crashes(void (*report)(const host_crash_t *crash))
{
    static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    struct sigaction action = {.sa_sigaction = on_crash, .sa_flags = SA_SIGINFO | SA_ONSTACK | (int)SA_RESETHAND};
    report_crash = report;
    signal_stack = malloc(SIGNAL_STACK_BYTES);
    if (signal_stack)
        sigaltstack(&(stack_t){.ss_sp = signal_stack, .ss_size = SIGNAL_STACK_BYTES}, NULL);
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++)
        sigaction(signals[i], &action, NULL);
}

#endif
