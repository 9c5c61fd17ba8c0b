/* What the board needs of the computer beyond C: more stacks, and a look at the running firmware. host_linux.c and
 * host_windows.c have it. */
#ifndef OLEDEMU_STAND_INS_HOST_H
#define OLEDEMU_STAND_INS_HOST_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* ---- Stacks ---- */

/* The host's frames are larger than the chip's, and the emulator runs on this stack too. The margin above it may be
 * read. */
enum { HOST_STACK_BYTES = 4 << 20, HOST_STACK_MARGIN_BYTES = 4096 };

/* A stack and its registers. NULL stands for those of main(). */
typedef struct host_context host_context_t;

host_context_t *host_new_context(void (*entry)(void)); /* `entry` must not return. NULL if memory is short */
void host_free_context(host_context_t *context);
void host_switch(host_context_t *from, host_context_t *to);

/* On Windows, the usual longjmp() walks the stack, and cannot get past a sample. */
#ifdef _WIN32
#define HOST_SETJMP(buffer) _setjmp(buffer, NULL)
#else
#define HOST_SETJMP(buffer) setjmp(buffer)
#endif

/* ---- Memory ---- */

void *host_map_memory(uintptr_t address, size_t bytes); /* NULL if that address cannot be had */
bool host_is_in_program(uintptr_t address);             /* in its code, and not in a shared library's */

typedef struct {
    uintptr_t start;
    size_t bytes;
} host_span_t;

host_span_t host_variables(void);

/* ---- Samples and crashes ---- */

/* Where the firmware was stopped. */
typedef struct {
    uintptr_t program_counter, stack_pointer;
    host_span_t registers[2]; /* both are empty on a processor that is not known */
    bool has_run;             /* since the sample was asked for */
    const void *context;      /* the system's own record */
} host_stop_t;

/* `take` runs on the firmware's thread and stack, once for each request. It may switch stacks, or never return. */
bool host_start_sampling(void (*take)(const host_stop_t *stop));
void host_sample_after(long gap_ns);
void host_stop_sampling(void);

uint64_t host_cpu_ns(void);

/* Gives the place and its callers, as far as they are in the program, with the addresses that addr2line takes. */
size_t host_backtrace(const host_stop_t *stop, uintptr_t *addresses, size_t most);

typedef struct {
    enum { CRASH_BAD_ADDRESS, CRASH_DIVISION, CRASH_OTHER } kind;
    uintptr_t address;
    const char *name;
    host_stop_t stop;
} host_crash_t;

void host_catch_crashes(void (*report)(const host_crash_t *crash)); /* `report` must not return */

#endif
