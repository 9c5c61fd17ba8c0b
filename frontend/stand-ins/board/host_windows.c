/* host.h for Windows on x86-64. Stacks are fibers. For a sample, a second thread sets the firmware's trap flag, so that
 * the firmware runs one more instruction and then takes an exception. */
#ifdef _WIN32

#include "frontend/stand-ins/board/host.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <windows.h>

enum { TRAP_FLAG = 0x100, RETRY_NS = 500000, BACKTRACE_FRAMES = 32, CRASH_STACK_BYTES = 512 << 10 };

/* Where the linker puts a program, and so where addr2line takes it to be. */
#define LINKED_BASE UINT64_C(0x140000000)

#ifndef CREATE_WAITABLE_TIMER_HIGH_RESOLUTION
#define CREATE_WAITABLE_TIMER_HIGH_RESOLUTION 2
#endif

extern IMAGE_DOS_HEADER __ImageBase;
extern const char __data_start__[], __bss_end__[];

/* ---- Stacks ---- */

struct host_context {
    void *fiber;
    void (*entry)(void);
};

static void *main_fiber;

/* A crash by a full stack is reported on what is kept back of that stack. */
static void keep_stack_for_crashes(void)
{
    SetThreadStackGuarantee(&(ULONG){CRASH_STACK_BYTES});
}

static void WINAPI enter(void *context)
{
    volatile char margin[HOST_STACK_MARGIN_BYTES] = {0};
    keep_stack_for_crashes();
    ((host_context_t *)context)->entry();
    (void)margin[0];
}

host_context_t *host_new_context(void (*entry)(void))
{
    host_context_t *context = malloc(sizeof *context);
    void *fiber = context ? CreateFiberEx(0, HOST_STACK_BYTES, FIBER_FLAG_FLOAT_SWITCH, enter, context) : NULL;
    if (!fiber) {
        free(context);
        return NULL;
    }
    *context = (host_context_t){fiber, entry};
    return context;
}

void host_free_context(host_context_t *context)
{
    DeleteFiber(context->fiber);
    free(context);
}

void host_switch(host_context_t *from, host_context_t *to)
{
    if (!from)
        main_fiber = ConvertThreadToFiberEx(NULL, FIBER_FLAG_FLOAT_SWITCH);
    SwitchToFiber(to ? to->fiber : main_fiber);
    if (!from)
        ConvertFiberToThread();
}

/* ---- Memory ---- */

void *host_map_memory(uintptr_t address, size_t bytes)
{
    return VirtualAlloc((void *)address, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

bool host_is_in_program(uintptr_t address)
{
    const IMAGE_NT_HEADERS *headers = (const void *)((uintptr_t)&__ImageBase + (uintptr_t)__ImageBase.e_lfanew);
    return address - (uintptr_t)&__ImageBase - headers->OptionalHeader.BaseOfCode < headers->OptionalHeader.SizeOfCode;
}

host_span_t host_variables(void)
{
    return (host_span_t){(uintptr_t)__data_start__, (size_t)(__bss_end__ - __data_start__)};
}

/* ---- Samples ---- */

/* None of it changes from one sample to the next, since it lies among host_variables(). */
static struct {
    void (*volatile take)(const host_stop_t *stop);
    HANDLE timer, firmware, watcher;
    void *handler;
} sampler;

uint64_t host_cpu_ns(void)
{
    FILETIME created, ended, kernel, user;
    GetThreadTimes(GetCurrentThread(), &created, &ended, &kernel, &user);
    return 100 * ((uint64_t)user.dwHighDateTime << 32 | user.dwLowDateTime);
}

static host_stop_t stop_of(const CONTEXT *context)
{
    return (host_stop_t){
        .program_counter = context->Rip,
        .stack_pointer = context->Rsp,
        .registers = {{(uintptr_t)&context->Rax, offsetof(CONTEXT, Rip) - offsetof(CONTEXT, Rax)},
                      {(uintptr_t)context->FltSave.XmmRegisters, sizeof context->FltSave.XmmRegisters}},
        .has_run = true,
        .context = context,
    };
}

static LONG WINAPI on_trap(EXCEPTION_POINTERS *exception)
{
    if (exception->ExceptionRecord->ExceptionCode != EXCEPTION_SINGLE_STEP)
        return EXCEPTION_CONTINUE_SEARCH;
    DWORD old_error = GetLastError();
    int old_errno = errno;
    exception->ContextRecord->EFlags &= ~(DWORD)TRAP_FLAG;
    host_stop_t stop = stop_of(exception->ContextRecord);
    if (sampler.take)
        sampler.take(&stop);
    errno = old_errno;
    SetLastError(old_error);
    return EXCEPTION_CONTINUE_EXECUTION;
}

/* Windows' own code is left alone, and the sample is tried again. */
static DWORD WINAPI watch_firmware(void *unused)
{
    (void)unused;
    while (WaitForSingleObject(sampler.timer, INFINITE) == WAIT_OBJECT_0 && sampler.take) {
        CONTEXT context = {.ContextFlags = CONTEXT_CONTROL};
        SuspendThread(sampler.firmware);
        bool is_set = GetThreadContext(sampler.firmware, &context) && host_is_in_program(context.Rip);
        context.EFlags |= TRAP_FLAG;
        is_set = is_set && SetThreadContext(sampler.firmware, &context);
        ResumeThread(sampler.firmware);
        if (!is_set)
            host_sample_after(RETRY_NS);
    }
    return 0;
}

/* A debugger would stop at every trap. */
bool host_start_sampling(void (*take)(const host_stop_t *stop))
{
    if (!sampler.timer)
        sampler.timer = CreateWaitableTimerExW(NULL, NULL, CREATE_WAITABLE_TIMER_HIGH_RESOLUTION, TIMER_ALL_ACCESS);
    if (!sampler.timer)
        sampler.timer = CreateWaitableTimerW(NULL, false, NULL);
    if (!sampler.handler)
        sampler.handler = AddVectoredExceptionHandler(true, on_trap);
    if (!sampler.timer || !sampler.handler || IsDebuggerPresent())
        return false;
    sampler.take = take;
    sampler.firmware = OpenThread(THREAD_ALL_ACCESS, false, GetCurrentThreadId());
    sampler.watcher = CreateThread(NULL, 0, watch_firmware, NULL, 0, NULL);
    return sampler.watcher;
}

void host_sample_after(long gap_ns)
{
    SetWaitableTimer(sampler.timer, &(LARGE_INTEGER){.QuadPart = -gap_ns / 100}, 0, NULL, NULL, false);
}

void host_stop_sampling(void)
{
    sampler.take = NULL;
    host_sample_after(0);
    WaitForSingleObject(sampler.watcher, INFINITE);
    CloseHandle(sampler.watcher);
    CloseHandle(sampler.firmware);
}

/* A function with no entry in the table has no frame. */
static void go_to_caller(CONTEXT *context)
{
    DWORD64 base, frame;
    void *data;
    RUNTIME_FUNCTION *function = RtlLookupFunctionEntry(context->Rip, &base, NULL);
    if (function) {
        /* Wine follows a jump to itself for ever, as it looks for the function's end. It is given the second byte. */
        const uint8_t *code = (const uint8_t *)context->Rip;
        bool is_endless = (code[0] == 0xEB && code[1] == 0xFE) || (code[0] == 0xE9 && code[1] == 0xFB);
        RtlVirtualUnwind(UNW_FLAG_NHANDLER, base, context->Rip + is_endless, function, context, &data, &frame, NULL);
    } else {
        context->Rip = *(const DWORD64 *)context->Rsp;
        context->Rsp += sizeof context->Rip;
    }
}

/* A return address lies just after its call. */
size_t host_backtrace(const host_stop_t *stop, uintptr_t *addresses, size_t most)
{
    CONTEXT context = *(const CONTEXT *)stop->context;
    size_t found = 0;
    for (unsigned i = 0; i < BACKTRACE_FRAMES && found < most && (context.Rip || !i); i++) {
        if (host_is_in_program(context.Rip))
            addresses[found++] = context.Rip - (i > 0) - (uintptr_t)&__ImageBase + LINKED_BASE;
        go_to_caller(&context);
    }
    return found;
}

/* ---- Crashes ---- */

static void (*report_crash)(const host_crash_t *crash);

static LONG WINAPI on_crash(EXCEPTION_POINTERS *exception)
{
    DWORD code = exception->ExceptionRecord->ExceptionCode;
    report_crash(&(host_crash_t){
        .kind = code == EXCEPTION_ACCESS_VIOLATION     ? CRASH_BAD_ADDRESS
                : code == EXCEPTION_INT_DIVIDE_BY_ZERO ? CRASH_DIVISION
                                                       : CRASH_OTHER,
        .address = exception->ExceptionRecord->ExceptionInformation[1],
        .name = code == EXCEPTION_STACK_OVERFLOW        ? "Stack overflow"
                : code == EXCEPTION_ILLEGAL_INSTRUCTION ? "Illegal instruction"
                                                        : "Unhandled exception",
        .stop = stop_of(exception->ContextRecord),
    });
    return EXCEPTION_EXECUTE_HANDLER;
}

static void on_abort(int signal_number)
{
    (void)signal_number;
    CONTEXT context;
    RtlCaptureContext(&context);
    go_to_caller(&context);
    report_crash(&(host_crash_t){.kind = CRASH_OTHER, .name = "Aborted", .stop = stop_of(&context)});
}

void host_catch_crashes(void (*report)(const host_crash_t *crash))
{
    report_crash = report;
    keep_stack_for_crashes();
    SetUnhandledExceptionFilter(on_crash);
    signal(SIGABRT, on_abort);
}

#endif
