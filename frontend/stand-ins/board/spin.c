/* Notices firmware that spins in a loop which calls nothing, such as `while (1) {}` or `while (!done) {}`, and lets
 * virtual time pass for it.
 *
 * A timer samples the firmware. If its registers, the top of its stack and its variables are just as they
 * were at an earlier sample, it goes round in a circle, and only an interrupt or another task can get it out. How soon
 * that is noticed depends on the machine, but the virtual time at which it happens does not.
 */
#include "frontend/stand-ins/board/state.h"

#include <inttypes.h>
#include <string.h>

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
    PATIENCE_S = 3, /* of CPU time, for a loop that changes something, such as a counter */
    RED_ZONE_BYTES = 128,
    STACK_TOP_BYTES = 512,
};

/* The first step of virtual time. Each next one is twice as long, so a wrong sample costs little. */
#define FIRST_STEP_PS OLEDEMU_MS
#define STUCK_AFTER_PS (16 * OLEDEMU_MS)

typedef struct {
    uint64_t registers, variables; /* hashes. The second costs more, and is 0 until the first has come twice */
} sample_t;

/* It is thread-local so that it lies outside the variables that are hashed. */
static _Thread_local struct {
    bool is_on;
    long gap_ns;
    unsigned waits; /* the board's count at the last sample */
    uint64_t called_ns;
    sample_t samples[SAMPLES];
    unsigned sample_count;
    uint64_t step_ps; /* 0 until a spin is found */
    bool is_endless;  /* patience has run out */
} watch;

static void arm(long gap_ns)
{
    watch.gap_ns = gap_ns < LONGEST_GAP_NS ? gap_ns : LONGEST_GAP_NS;
    host_sample_after(watch.gap_ns);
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

/* On a processor that is not known, a spin is found only when patience runs out. */
static uint64_t hash_registers(const host_stop_t *stop)
{
    uint64_t hash = stop->registers[0].bytes ? stop->program_counter : host_cpu_ns();
    for (size_t i = 0; i < LENGTH(stop->registers); i++)
        hash = hash_memory(hash, stop->registers[i].start, stop->registers[i].bytes);
    return hash_memory(hash, stop->stack_pointer - RED_ZONE_BYTES, RED_ZONE_BYTES + STACK_TOP_BYTES);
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

board_place_t board_find_place(const host_stop_t *stop)
{
    char addresses[64] = "";
    size_t count = host_backtrace(stop, board.failure_addresses, BOARD_SHOWN_FRAMES);
    for (size_t i = 0, used = 0; i < count; i++)
        used += (size_t)snprintf(addresses + used, sizeof addresses - used, " %" PRIxPTR, board.failure_addresses[i]);
    board_place_t words = {""};
    if (*addresses)
        snprintf(words.text, sizeof words.text, BOARD_PLACE_WORDS "%s' shows where", addresses);
    return words;
}

uint64_t board_hash_variables(void)
{
    return hash_memory(1, host_variables().start, host_variables().bytes);
}

static bool has_been_here(const host_stop_t *stop)
{
    sample_t sample = {.registers = hash_registers(stop)};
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
    if (!watch.is_endless && host_cpu_ns() - watch.called_ns > PATIENCE_S * UINT64_C(1000000000)) {
        watch.is_endless = true;
        board_warn("the firmware has computed for %d s of real time without a call, so it is taken to be in an endless "
                   "loop. The picture may depend on the speed of this machine",
                   PATIENCE_S);
    }
    return watch.is_endless;
}

/* Interrupts and other tasks run inside this, and are sampled too, so what is known of this loop is put aside. */
static void let_time_pass(const host_stop_t *stop)
{
    bool is_deaf = board.in_interrupt || board_are_interrupts_masked();
    if (is_deaf && watch.step_ps >= STUCK_AFTER_PS && board_next_transfer_ps() == BOARD_NEVER)
        board_fail("the firmware is stuck in a loop %s, as in Error_Handler()%s",
                   board.in_interrupt ? "inside an interrupt" : "with interrupts disabled",
                   board_find_place(stop).text);
    watch.step_ps = watch.step_ps ? sooner(2 * watch.step_ps, 1000 * OLEDEMU_S) : FIRST_STEP_PS;
    __typeof__(watch) kept = watch;
    arm(LONGEST_GAP_NS);
    while (!is_deaf && jumps_to_itself(stop->program_counter))
        board_idle(BOARD_NEVER);
    board_idle(board_deadline(1, watch.step_ps));
    watch = kept;
    watch.waits = board.waits;
}

/* Inside the C library the firmware may hold a lock, so it is left alone there. */
static void take_sample(const host_stop_t *stop)
{
    long gap_ns = SHORTEST_GAP_NS;
    if (watch.waits != board.waits || board.module_calls_open) {
        watch.waits = board.waits;
        watch.called_ns = host_cpu_ns();
        watch.sample_count = 0;
        watch.step_ps = 0;
        watch.is_endless = false;
        gap_ns = 2 * watch.gap_ns;
    } else if (!stop->has_run) {
        gap_ns = 2 * watch.gap_ns;
    } else if (host_is_in_program(stop->program_counter)) {
        if (has_been_here(stop) || has_run_out_of_patience())
            let_time_pass(stop);
        else if (watch.sample_count > 4 * SAMPLES)
            gap_ns = 2 * watch.gap_ns;
    }
    if (watch.is_on)
        arm(gap_ns);
}

void board_watch_for_spins(bool on)
{
    if (on == watch.is_on)
        return;
    watch.is_on = false;
    if (!on) {
        host_stop_sampling();
        return;
    }
    if (!host_start_sampling(take_sample)) {
        board_warn("the firmware cannot be sampled, so a loop that calls nothing will never end");
        return;
    }
    watch.is_on = true;
    watch.waits = board.waits - 1;
    arm(LONGEST_GAP_NS);
}
