/* Notices firmware that spins in a loop which calls nothing, such as `while (1) {}` or `while (!done) {}`, and lets
 * virtual time pass for it.
 *
 * A timer's signal samples the firmware. If its registers, the top of its stack and its variables are just as they
 * were at an earlier sample, it goes round in a circle, and only an interrupt or another task can get it out. How soon
 * that is noticed depends on the machine, but the virtual time at which it happens does not.
 */
#include "frontend/stand-ins/board/state.h"

#include <errno.h>
#include <execinfo.h>
#include <inttypes.h>
#include <link.h>
#include <signal.h>
#include <string.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

/* A hash takes in bytes that were never written, which is no mistake of a test that runs under Valgrind. */
#if __has_include(<valgrind/memcheck.h>)
#include <valgrind/memcheck.h>
#else
#define VALGRIND_MAKE_MEM_DEFINED(address, bytes) 0
#endif

enum {
    SAMPLES = 32,
    SHORTEST_GAP_NS = 40000,
    LONGEST_GAP_NS = 2560000,
    LEAST_WORK_NS = 30000,
    PATIENCE_S = 3, /* of CPU time, for a loop that changes something, such as a counter */
    RED_ZONE_BYTES = 128,
    STACK_TOP_BYTES = 512,
    BACKTRACE_FRAMES = 32,
};

/* The first step of virtual time. Each next one is twice as long, so a wrong sample costs little. */
#define FIRST_STEP_PS OLEDEMU_MS
#define STUCK_AFTER_PS (16 * OLEDEMU_MS)

/* NOLINTNEXTLINE(bugprone-reserved-identifier): the linker's names. */
extern const char __executable_start[], etext[], __data_start[], _end[];

typedef struct {
    uint64_t registers, variables; /* hashes. The second costs more, and is 0 until the first has come twice */
} sample_t;

/* It is thread-local so that it lies outside the variables that are hashed. */
static _Thread_local struct {
    timer_t timer;
    bool is_on;
    struct sigaction old_action;
    long gap_ns;
    unsigned waits; /* the board's count at the last sample */
    uint64_t sampled_ns, called_ns;
    sample_t samples[SAMPLES];
    unsigned sample_count;
    uint64_t step_ps; /* 0 until a spin is found */
    bool is_endless;  /* patience has run out */
} watch;

static uint64_t cpu_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

static void arm(long gap_ns)
{
    watch.gap_ns = gap_ns < LONGEST_GAP_NS ? gap_ns : LONGEST_GAP_NS;
    timer_settime(watch.timer, 0, &(struct itimerspec){.it_value.tv_nsec = watch.gap_ns}, NULL);
    watch.sampled_ns = cpu_ns();
}

__attribute__((no_sanitize("address", "undefined"))) static uint64_t hash_memory(uint64_t hash, uintptr_t start,
                                                                                 size_t bytes)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the stack pointer comes as a number. */
    const volatile uint64_t *words = (const uint64_t *)(start & ~(uintptr_t)7);
    for (size_t i = 0; i < bytes / sizeof *words; i++)
        hash = hash_in(hash, words[i]);
    (void)VALGRIND_MAKE_MEM_DEFINED(&hash, sizeof hash);
    return hash;
}

typedef struct {
    uintptr_t program_counter, stack_pointer;
    uint64_t hash;
} registers_t;

/* On another processor a spin is found only when patience runs out. */
static registers_t read_registers(const mcontext_t *machine)
{
#if defined __x86_64__
    uint64_t hash = hash_memory(0, (uintptr_t)machine->gregs, (REG_RIP + 1) * sizeof *machine->gregs);
    return (registers_t){(uintptr_t)machine->gregs[REG_RIP], (uintptr_t)machine->gregs[REG_RSP],
                         hash_memory(hash, (uintptr_t)machine->fpregs->_xmm, sizeof machine->fpregs->_xmm)};
#elif defined __aarch64__
    return (registers_t){machine->pc, machine->sp,
                         hash_memory(machine->pc, (uintptr_t)machine->regs, sizeof machine->regs)};
#else
    return (registers_t){(uintptr_t)etext - 1, (uintptr_t)machine, cpu_ns()};
#endif
}

/* On a busy machine a signal can come before the firmware has run at all, and it would then seem to stand still. CPU
 * time makes that unlikely. On x86 the resume flag rules it out, because the first instruction that runs clears it. */
static bool has_run_since_last_sample(mcontext_t *machine)
{
    bool has_run = cpu_ns() - watch.sampled_ns >= LEAST_WORK_NS;
#if defined __x86_64__
    const greg_t resume_flag = 0x10000;
    has_run &= !(machine->gregs[REG_EFL] & resume_flag);
    machine->gregs[REG_EFL] |= resume_flag;
#else
    (void)machine;
#endif
    return has_run;
}

/* No interrupt can end such a loop, so it need not be looked at again. */
static bool jumps_to_itself(uintptr_t program_counter)
{
    const uint8_t *code = (const uint8_t *)program_counter; /* NOLINT(performance-no-int-to-ptr) */
#if defined __x86_64__
    return code[0] == 0xEB ? code[1] == 0xFE : code[0] == 0xE9 && memcmp(code + 1, "\xFB\xFF\xFF\xFF", 4) == 0;
#elif defined __aarch64__
    return memcmp(code, "\0\0\0\x14", 4) == 0;
#else
    return !code;
#endif
}

static bool is_in_program(uintptr_t address)
{
    return address >= (uintptr_t)__executable_start && address < (uintptr_t)etext;
}

/* The frames above the signal's own are the place and its callers. A return address lies just after its call. */
board_place_t board_find_place(const void *signal_context)
{
    void *frames[BACKTRACE_FRAMES];
    uintptr_t place = read_registers(&((const ucontext_t *)signal_context)->uc_mcontext).program_counter;
    bool is_moved = ((const ElfW(Ehdr) *)(const void *)__executable_start)->e_type == ET_DYN;
    int count = backtrace(frames, BACKTRACE_FRAMES), first = 0;
    while (first < count && (uintptr_t)frames[first] != place)
        first++;
    char addresses[64] = "";
    for (int i = first, shown = 0; i < count && shown < BOARD_SHOWN_FRAMES; i++) {
        uintptr_t address = (uintptr_t)frames[i] - (i > first);
        size_t used = strlen(addresses);
        if (!is_in_program(address))
            continue;
        address -= is_moved ? (uintptr_t)__executable_start : 0;
        board.failure_addresses[shown++] = address;
        snprintf(addresses + used, sizeof addresses - used, " %" PRIxPTR, address);
    }
    board_place_t words = {""};
    if (*addresses)
        snprintf(words.text, sizeof words.text, BOARD_PLACE_WORDS "%s' shows where", addresses);
    return words;
}

uint64_t board_hash_variables(void)
{
    return hash_memory(1, (uintptr_t)__data_start, (size_t)(_end - __data_start));
}

static bool has_been_here(const registers_t *registers)
{
    sample_t sample = {.registers = hash_memory(registers->hash, registers->stack_pointer - RED_ZONE_BYTES,
                                                RED_ZONE_BYTES + STACK_TOP_BYTES)};
    for (unsigned i = 0; i < sooner(watch.sample_count, SAMPLES); i++) {
        if (watch.samples[i].registers != sample.registers)
            continue;
        if (watch.step_ps)
            return true;
        if (!sample.variables)
            sample.variables = board_hash_variables();
        if (watch.samples[i].variables == sample.variables)
            return true;
    }
    watch.samples[watch.sample_count++ % SAMPLES] = sample;
    return false;
}

static bool has_run_out_of_patience(void)
{
    if (!watch.is_endless && cpu_ns() - watch.called_ns > PATIENCE_S * UINT64_C(1000000000)) {
        watch.is_endless = true;
        board_warn("the firmware has computed for %d s of real time without a call, so it is taken to be in an endless "
                   "loop. The picture may depend on the speed of this machine",
                   PATIENCE_S);
    }
    return watch.is_endless;
}

/* Interrupts and other tasks run inside this, and are sampled too, so what is known of this loop is put aside. */
static void let_time_pass(const ucontext_t *context)
{
    bool is_deaf = board.in_interrupt || board_are_interrupts_masked();
    if (is_deaf && watch.step_ps >= STUCK_AFTER_PS && board_next_transfer_ps() == BOARD_NEVER)
        board_fail("the firmware is stuck in a loop %s, as in Error_Handler()%s",
                   board.in_interrupt ? "inside an interrupt" : "with interrupts disabled",
                   board_find_place(context).text);
    watch.step_ps = watch.step_ps ? sooner(2 * watch.step_ps, 1000 * OLEDEMU_S) : FIRST_STEP_PS;
    __typeof__(watch) kept = watch;
    arm(LONGEST_GAP_NS);
    while (!is_deaf && jumps_to_itself(read_registers(&context->uc_mcontext).program_counter))
        board_idle(BOARD_NEVER);
    board_idle(board_deadline(1, watch.step_ps));
    watch = kept;
    watch.waits = board.waits;
}

/* Inside the C library the firmware may hold a lock, so it is left alone there. */
static void take_sample(int signal_number, siginfo_t *information, void *context)
{
    (void)signal_number;
    (void)information;
    int old_errno = errno;
    long gap_ns = SHORTEST_GAP_NS;
    registers_t registers = read_registers(&((ucontext_t *)context)->uc_mcontext);
    bool has_run = has_run_since_last_sample(&((ucontext_t *)context)->uc_mcontext);
    if (watch.waits != board.waits || board.module_calls_open) {
        watch.waits = board.waits;
        watch.called_ns = cpu_ns();
        watch.sample_count = 0;
        watch.step_ps = 0;
        watch.is_endless = false;
        gap_ns = 2 * watch.gap_ns;
    } else if (!has_run) {
        gap_ns = 2 * watch.gap_ns;
    } else if (is_in_program(registers.program_counter)) {
        if (has_been_here(&registers) || has_run_out_of_patience())
            let_time_pass(context);
        else if (watch.sample_count > 4 * SAMPLES)
            gap_ns = 2 * watch.gap_ns;
    }
    if (watch.is_on)
        arm(gap_ns);
    errno = old_errno;
}

void board_watch_for_spins(bool on)
{
    if (on == watch.is_on)
        return;
    watch.is_on = false;
    if (!on) {
        timer_delete(watch.timer);
        sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = SIG_IGN}, NULL); /* drops one that is still on its way */
        sigaction(SIGVTALRM, &watch.old_action, NULL);
        return;
    }
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGVTALRM, ._sigev_un._tid = gettid()};
    if (timer_create(CLOCK_MONOTONIC, &event, &watch.timer) != 0) {
        board_warn("no timer can be made, so a loop that calls nothing will never end");
        return;
    }
    struct sigaction action = {.sa_sigaction = take_sample, .sa_flags = SA_SIGINFO | SA_RESTART | SA_NODEFER};
    sigaction(SIGVTALRM, &action, &watch.old_action);
    watch.is_on = true;
    watch.waits = board.waits - 1;
    arm(LONGEST_GAP_NS);
}
