/* mmap() of /dev/gpiomem and /dev/mem.
 *
 * The mapping has no permissions, so each access faults. The handler points the instruction at this thread's copy of
 * the registers, lets the CPU run that one instruction, and hands what it wrote to the emulator. So any instruction
 * works, accesses keep their order, and no other thread can slip past. It needs the trap flag of x86-64. */
#include "frontend/linux/preload/signals.h"

#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { MAX_MAPPINGS = 64 };

static struct {
    _Atomic uintptr_t start; /* 0 for a free slot */
    _Atomic size_t size;
    _Atomic uint32_t address, address_mask; /* of the first register, and of the offsets that lead to others */
} mappings[MAX_MAPPINGS];

#ifdef __x86_64__

enum { WORD_BYTES = 4, WIDEST_ACCESS_BYTES = 64, TRAP_FLAG = 0x100, FAULT_IS_WRITE = 2 };

/* The access that is being stepped through. */
static _Thread_local __attribute__((tls_model("initial-exec"))) struct {
    bool is_stepping, is_write;
    uint32_t address; /* of the register */
    size_t size;
    uintptr_t start, shift;
    unsigned shifted; /* a bit for each of the CPU's registers */
    sigset_t mask;
    uint32_t before[REGISTER_BYTES / WORD_BYTES];
    _Alignas(WIDEST_ACCESS_BYTES) uint32_t copy[(REGISTER_PAGE_BYTES + WIDEST_ACCESS_BYTES) / WORD_BYTES];
} step;

static _Noreturn void give_up(void)
{
    static const char message[] = "oledemu: this access to a register cannot be followed. Use a library that goes "
                                  "through /dev/gpiochip0, such as lgpio.\n";
    syscall(SYS_write, STDERR_FILENO, message, sizeof message - 1);
    _exit(1);
}

static bool find_mapping(uintptr_t address)
{
    for (size_t i = 0; i < MAX_MAPPINGS; i++) {
        uintptr_t start = mappings[i].start;
        size_t size = mappings[i].size;
        if (start && address - start < size) {
            if (step.is_stepping)
                give_up();
            step.start = start;
            step.size = size;
            step.address = mappings[i].address + ((uint32_t)(address - start) & mappings[i].address_mask);
            step.shift = (uintptr_t)step.copy - address / REGISTER_PAGE_BYTES * REGISTER_PAGE_BYTES;
            return true;
        }
    }
    return false;
}

/* GPSET and GPCLR read as 0, so the most common access needs no call for this. */
static void fill_copy(void)
{
    memset(step.before, 0, sizeof step.before);
    if (step.address < GPIO_PAGE + GPSET0 || step.address >= GPIO_PAGE + GPLEV0)
        call_make(&(call_t){step.is_write ? CALL_PEEK : CALL_LOAD, 0, (uintptr_t)step.before, step.address});
    memset(step.copy, 0, sizeof step.copy);
    memcpy(step.copy, step.before, sizeof step.before);
}

/* Whichever of the CPU's registers the address came from is one that points into the mapping. */
static void begin_step(ucontext_t *context)
{
    greg_t *registers = context->uc_mcontext.gregs;
    step.is_stepping = true;
    step.is_write = registers[REG_ERR] & FAULT_IS_WRITE;
    step.shifted = 0;
    fill_copy();
    for (int i = REG_R8; i < REG_RSP; i++) {
        if ((uintptr_t)registers[i] - step.start < step.size) {
            registers[i] += (greg_t)step.shift;
            step.shifted |= 1U << i;
        }
    }
    registers[REG_EFL] |= TRAP_FLAG;
    step.mask = context->uc_sigmask;
    for (int number = 1; number < NSIG; number++)
        if (number != SIGSEGV && number != SIGTRAP)
            sigaddset(&context->uc_sigmask, number);
}

/* A CPU register that the instruction has loaded no longer points into the copy, and is left alone. */
static void end_step(ucontext_t *context)
{
    greg_t *registers = context->uc_mcontext.gregs;
    for (int i = REG_R8; i < REG_RSP; i++) {
        uintptr_t unshifted = (uintptr_t)registers[i] - step.shift;
        if (step.shifted >> i & 1 && unshifted - step.start <= step.size)
            registers[i] = (greg_t)unshifted;
    }
    registers[REG_EFL] &= ~(greg_t)TRAP_FLAG;
    /* The kernel's mask has 64 bits. The rest of a sigset_t would lie over other things. */
    memcpy(&context->uc_sigmask, &step.mask, sizeof(uint64_t));
    step.is_stepping = false;
    uint32_t offset = step.address % REGISTER_PAGE_BYTES;
    for (size_t i = 0; step.is_write && i < REGISTER_BYTES / WORD_BYTES; i++)
        if (step.copy[i] != step.before[i] || i == offset / WORD_BYTES)
            call_make(&(call_t){CALL_STORE, 0, step.address - offset + i * WORD_BYTES, step.copy[i]});
}

static bool follow_access(const siginfo_t *info, ucontext_t *context)
{
    if (info->si_signo == SIGTRAP && step.is_stepping)
        end_step(context);
    else if (info->si_signo == SIGSEGV && info->si_code == SEGV_ACCERR && find_mapping((uintptr_t)info->si_addr))
        begin_step(context);
    else
        return false;
    return true;
}

static bool start_following(void)
{
    signals_take_traps(follow_access);
    return true;
}

#else

static bool start_following(void)
{
    return false;
}

#endif

/* An allocator may come here before dlsym() can be used. */
static void *map_really(void *address, size_t size, int protection, int flags, int fd, off_t offset)
{
    if (shared_clock())
        return REAL(mmap)(address, size, protection, flags, fd, offset);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    return (void *)syscall(SYS_mmap, address, size, protection, flags, fd, offset);
}

static bool remember(void *memory, size_t size, file_kind_t kind, off_t offset)
{
    for (size_t i = 0; i < MAX_MAPPINGS; i++) {
        if (atomic_compare_exchange_strong(&mappings[i].start, &(uintptr_t){0}, (uintptr_t)memory)) {
            mappings[i].address = kind == FILE_MEM ? (uint32_t)(offset % PERIPHERAL_BYTES) : GPIO_PAGE;
            mappings[i].address_mask = kind == FILE_MEM ? UINT32_MAX : REGISTER_PAGE_BYTES - 1;
            mappings[i].size = size;
            return true;
        }
    }
    return false;
}

/* Each model of the Pi has its peripherals at one of these, and a program may know only its own. */
static bool is_in_peripherals(off_t offset)
{
    off_t base = offset - offset % PERIPHERAL_BYTES;
    return offset % REGISTER_PAGE_BYTES == 0 && (base == 0x20000000 || base == 0x3F000000 || base == 0xFE000000);
}

/* /dev/gpiomem maps the same registers at any offset. */
EXPORTED void *mmap(void *address, size_t size, int protection, int flags, int fd, off_t offset)
{
    file_kind_t kind = flags & MAP_ANONYMOUS ? FILE_NONE : node_of_file(fd).kind;
    if (kind != FILE_GPIOMEM && kind != FILE_MEM)
        return map_really(address, size, protection, flags, fd, offset);
    if ((kind == FILE_MEM && !is_in_peripherals(offset)) || !start_following()) {
        note(NOTE_NO_REGISTERS, 0, kind == FILE_MEM ? "/dev/mem" : "/dev/gpiomem");
        errno = ENODEV;
        return MAP_FAILED;
    }
    size_t page = (size_t)getpagesize();
    void *memory = map_really(address, size, PROT_NONE, (flags & MAP_FIXED) | MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory != MAP_FAILED && !remember(memory, (size + page - 1) / page * page, kind, offset)) {
        munmap(memory, size);
        errno = ENOMEM;
        return MAP_FAILED;
    }
    return memory;
}

EXPORTED int munmap(void *address, size_t size)
{
    if (!shared_clock())
        return (int)syscall(SYS_munmap, address, size);
    for (size_t i = 0; i < MAX_MAPPINGS; i++) {
        if (mappings[i].start && mappings[i].start - (uintptr_t)address < size) {
            mappings[i].size = 0;
            mappings[i].start = 0;
        }
    }
    return REAL(munmap)(address, size);
}

ALSO_NAMED(mmap64, mmap);
