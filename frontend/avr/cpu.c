/* The CPU: making it, running it, and noticing how it ends. */
#include "frontend/avr/board.h"

#include <avr_eeprom.h>
#include <avr_uart.h>
#include <avr_watchdog.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    DEFAULT_CPU_HZ = 16000000,
    TICKS_A_SECOND = 10000,
    JUMP_TO_ITSELF = 0xCFFF,
    DATA_SPACE_BYTES = 1 << 16,
    PROGRAM_SPACE_BYTES = (1 << 24) + 1024,
};

extern avr_kind_t *avr_kind[];

/* In three parts, since cycles times picoseconds would overflow. */
ps_t cpu_now_ps(const board_t *board)
{
    uint64_t hz = board->avr->frequency, micro_cycles = board->avr->cycle % hz * 1000000;
    return (ps_t)(board->avr->cycle / hz * OLEDEMU_S + micro_cycles / hz * OLEDEMU_US +
                  micro_cycles % hz * OLEDEMU_US / hz);
}

avr_io_t *cpu_peripheral(const board_t *board, const char *kind)
{
    avr_io_t *first = NULL;
    for (avr_io_t *io = board->avr->io_port; io; io = io->next)
        first = strcmp(io->kind, kind) == 0 ? io : first;
    return first;
}

void cpu_take_register(board_t *board, avr_io_addr_t address, avr_io_read_t read, avr_io_write_t write)
{
    avr_t *avr = board->avr;
    avr->io[AVR_DATA_TO_IO(address)].r.c = read;
    avr->io[AVR_DATA_TO_IO(address)].w.c = write;
    avr->io[AVR_DATA_TO_IO(address)].r.param = avr->io[AVR_DATA_TO_IO(address)].w.param = board;
}

/* simavr only logs an invalid opcode, and logs the cause of a crash without keeping it. */
static void take_log(avr_t *avr, const int level, const char *format, va_list arguments)
{
    static const char *const causes[][2] = {{"Invalid write", "it wrote outside its RAM"},
                                            {"Invalid read", "it read outside its RAM"},
                                            {"Invalid Opcode", "it met an invalid instruction"}};
    (void)level, (void)arguments;
    board_t *board = avr ? avr->custom.data : NULL;
    for (size_t i = 0; board && !board->crash && i < LENGTH(causes); i++) {
        if (strstr(format, causes[i][0])) {
            board->crash = causes[i][1];
            board->crash_pc = avr->pc;
        }
    }
}

/* In simavr 1.6, the LIN port of this core crashes as it is set up. */
static bool is_usable(const char *mcu)
{
    return strcmp(mcu, "atmega16m1") != 0;
}

static bool refuse_mcu(const char *name, error_text_t *error)
{
    fail(error, "simavr cannot run the MCU '%.40s'; it has", name);
    for (avr_kind_t **kind = avr_kind; *kind; kind++)
        for (size_t i = 0; i < LENGTH((*kind)->names) && (*kind)->names[i]; i++)
            if (is_usable((*kind)->names[i]))
                fail(error, "%s %s", error->text, (*kind)->names[i]);
    return false;
}

/* The letters after the number, as in atmega328p, name variants with the same memories and registers. */
static bool is_same_chip(const char *one, const char *other)
{
    size_t length = strcspn(one, "0123456789");
    length += strspn(one + length, "0123456789");
    return strncmp(one, other, length) == 0 && (other[length] < '0' || other[length] > '9');
}

/* Some of simavr's cores print as they start, and standard output may be a report. */
static void init_quietly(avr_t *avr)
{
    int output = dup(STDOUT_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    avr_init(avr);
    fflush(stdout);
    dup2(output, STDOUT_FILENO);
    close(output);
}

/* simavr goes through with an access that is out of range, so every address has to exist. */
static bool widen(uint8_t **memory, size_t used, size_t size)
{
    uint8_t *wider = calloc(size, 1);
    if (!wider)
        return false;
    memcpy(wider, *memory, used);
    free(*memory);
    *memory = wider;
    return true;
}

static bool load(avr_t *avr, const firmware_t *firmware, error_text_t *error)
{
    if (firmware->flash_bytes > avr->flashend + 1 || firmware->eeprom_bytes > avr->e2end + 1)
        return fail(error, "it has %u bytes of flash and %u of EEPROM, and the %s has room for %u and %u",
                    firmware->flash_bytes, firmware->eeprom_bytes, avr->mmcu, avr->flashend + 1, avr->e2end + 1);
    if (!widen(&avr->data, avr->ramend + 1U, DATA_SPACE_BYTES) ||
        !widen(&avr->flash, avr->flashend + 1, PROGRAM_SPACE_BYTES))
        return fail(error, "not enough memory");
    memcpy(avr->flash, firmware->flash, firmware->flash_bytes);
    avr->codeend = firmware->flash_bytes;
    if (firmware->eeprom_bytes)
        avr_ioctl(avr, AVR_IOCTL_EEPROM_SET,
                  &(avr_eeprom_desc_t){(uint8_t *)firmware->eeprom, 0, firmware->eeprom_bytes});
    return true;
}

bool cpu_make(board_t *board, const firmware_t *firmware, const options_t *options, error_text_t *error)
{
    const char *mcu = options->mcu ? options->mcu : firmware->mcu;
    if (!*mcu)
        return fail(error, "%s: it does not say which chip it is for; give --mcu", options->input);
    avr_global_logger_set(take_log);
    board->avr = is_usable(mcu) ? avr_make_mcu_by_name(mcu) : NULL;
    if (!board->avr)
        return refuse_mcu(mcu, error);
    init_quietly(board->avr);
    if (*firmware->mcu && !is_same_chip(mcu, firmware->mcu))
        return fail(error, "%s: it was built for the %s, and not the %s", options->input, firmware->mcu, mcu);
    board->mcu = mcu;
    board->avr->custom.data = board;
    board->avr->frequency = options->cpu_hz ? options->cpu_hz : DEFAULT_CPU_HZ;
    board->avr->vcc = board->avr->avcc = board->avr->aref = 5000;
    return load(board->avr, firmware, error) || fail(error, "%s: %s", options->input, error->text);
}

void cpu_free(board_t *board)
{
    if (board->avr)
        avr_terminate(board->avr);
    free(board->avr);
}

static void print_serial(avr_irq_t *irq, uint32_t letter, void *context)
{
    (void)irq;
    board_t *board = context;
    board->is_mid_line = letter != '\n';
    fputc((int)letter, board->live.console);
}

/* Left alone, simavr really sleeps while firmware polls a UART. */
static void connect_serial(board_t *board)
{
    for (avr_io_t *io = board->avr->io_port; io; io = io->next) {
        if (strcmp(io->kind, "uart") == 0) {
            ((avr_uart_t *)io)->flags = 0;
            avr_irq_register_notify(io->irq + UART_IRQ_OUTPUT, print_serial, board);
        }
    }
}

/* avr-libc ends with interrupts off and a jump to itself, and only the watchdog gets a CPU out of that. */
static bool is_stuck_for_good(const board_t *board)
{
    avr_t *avr = board->avr;
    if (avr->sreg[S_I] || (avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8) != JUMP_TO_ITSELF)
        return false;
    const avr_watchdog_t *watchdog = (avr_watchdog_t *)cpu_peripheral(board, "watchdog");
    return !(watchdog && avr_regbit_get(avr, watchdog->wde));
}

static avr_cycle_count_t tick(avr_t *avr, avr_cycle_count_t when, void *context)
{
    board_t *board = context;
    spi_port_catch_up(board, false);
    live_keep_pace(&board->live);
    board->has_ended = live_is_over(&board->live) || is_stuck_for_good(board);
    return when + avr->frequency / TICKS_A_SECOND + 1;
}

/* A reset clears the timers, and lets every pin go. */
static void restart(avr_io_t *peripheral)
{
    board_t *board = (board_t *)peripheral;
    avr_cycle_timer_register(board->avr, 1, tick, board);
    board->spi.is_busy = false;
    twi_port_reset(board);
    ports_update(board);
}

static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles)
{
    (void)avr, (void)cycles;
}

static void report_end(board_t *board)
{
    session_t *session = &board->live.session;
    words_t when = time_words(cpu_now_ps(board));
    if (board->crash)
        snprintf(session->failure, sizeof session->failure, "the CPU crashed after %s: %s, at address 0x%X", when.text,
                 board->crash, board->crash_pc);
    else if (board->avr->state == cpu_Crashed)
        snprintf(session->failure, sizeof session->failure, "the CPU crashed after %s: it ran off the end of its flash",
                 when.text);
    if (board->is_mid_line)
        fputc('\n', board->live.console);
}

void cpu_run(board_t *board)
{
    avr_t *avr = board->avr;
    avr->sleep = skip_sleep;
    board->peripheral = (avr_io_t){.kind = "oledemu", .reset = restart};
    avr_register_io(avr, &board->peripheral);
    connect_serial(board);
    spi_port_connect(board);
    twi_port_connect(board);
    ports_connect(board);
    restart(&board->peripheral);
    while (!board->has_ended && !board->crash && (avr->state == cpu_Running || avr->state == cpu_Sleeping))
        avr_run(avr);
    spi_port_finish(board);
    spi_port_catch_up(board, true);
    report_end(board);
}

#ifdef __SANITIZE_ADDRESS__
/* avr_terminate() does not free simavr's IRQs. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libsimavr";
}
#endif
