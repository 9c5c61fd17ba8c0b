/* Makes the chip in simavr, on its board, and loads the firmware. */
#include "frontend/avr/mcu.h"

#include <avr_eeprom.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DATA_SPACE_BYTES = 1 << 16, PROGRAM_SPACE_BYTES = (1 << 24) + 1024 };
enum { CBI = 0x98, SBI = 0x9A }; /* the high bytes of these instructions */

extern avr_kind_t *avr_kind[];

/* In three parts, since cycles times picoseconds would overflow. */
ps_t cpu_now_ps(const mcu_t *mcu)
{
    uint64_t hz = mcu->avr->frequency, micro_cycles = mcu->avr->cycle % hz * 1000000;
    return (ps_t)(mcu->avr->cycle / hz * OLEDEMU_S + micro_cycles / hz * OLEDEMU_US +
                  micro_cycles % hz * OLEDEMU_US / hz);
}

void *cpu_peripheral(const mcu_t *mcu, const char *kind, const void *previous)
{
    avr_io_t *next = NULL;
    for (avr_io_t *io = mcu->avr->io_port; io != previous; io = io->next)
        next = strcmp(io->kind, kind) == 0 ? io : next;
    return next;
}

void cpu_take_register(mcu_t *mcu, avr_io_addr_t address, avr_io_read_t read, avr_io_write_t write, void *context)
{
    avr_t *avr = mcu->avr;
    if (!address)
        return;
    avr->io[AVR_DATA_TO_IO(address)].r.c = read;
    avr->io[AVR_DATA_TO_IO(address)].w.c = write;
    avr->io[AVR_DATA_TO_IO(address)].r.param = avr->io[AVR_DATA_TO_IO(address)].w.param = context;
}

uint8_t cpu_ones_written(const mcu_t *mcu, uint8_t value)
{
    const uint8_t *instruction = mcu->avr->flash + mcu->avr->pc;
    if (instruction[1] == SBI)
        return (uint8_t)(1U << (instruction[0] & 7));
    return instruction[1] == CBI ? 0 : value;
}

/* simavr tells of a bad access or instruction only in its log. The address is the fourth number there. */
static void take_log(avr_t *avr, const int level, const char *format, va_list arguments)
{
    mcu_t *mcu = avr && level == LOG_ERROR ? avr->custom.data : NULL;
    if (mcu && strstr(format, "out of ram")) {
        unsigned address = 0;
        for (int i = 0; i < 4; i++)
            address = va_arg(arguments, unsigned);
        gaps_report_access(mcu, strstr(format, "Invalid write") != NULL, address);
        mcu->has_gone_past_ram = true;
    } else if (mcu && !mcu->crash && strstr(format, "Invalid Opcode")) {
        mcu->crash = "it met an invalid instruction";
        mcu->crash_pc = avr->pc;
        avr->state = cpu_Stopped;
    }
}

/* In simavr 1.6, the LIN port of this core crashes as it is set up. */
static bool is_usable(const char *mcu)
{
    return strcmp(mcu, "atmega16m1") != 0;
}

static void refuse_mcu(const char *name, error_text_t *error)
{
    fail(error, "simavr cannot run the MCU '%.40s'; it has", name);
    for (avr_kind_t **kind = avr_kind; *kind; kind++)
        for (size_t i = 0; i < LENGTH((*kind)->names) && (*kind)->names[i]; i++)
            if (is_usable((*kind)->names[i]))
                fail(error, "%s %s", error->text, (*kind)->names[i]);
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
    int output = dup(STDOUT_FILENO), nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    dup2(nowhere, STDOUT_FILENO);
    close(nowhere);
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

static bool make_chip(mcu_t *mcu, const firmware_t *firmware, const options_t *options, error_text_t *error)
{
    const char *name = options->mcu ? options->mcu : *mcu->outside.board.mcu ? mcu->outside.board.mcu : firmware->mcu;
    if (!*name) {
        fail(error, "%s: it does not say which chip it is for; give --mcu, or --board with one of", options->input);
        board_list_names(error, "at");
        return false;
    }
    if (strncmp(name, "esp", strlen("esp")) == 0)
        return fail(error, "the %.40s is not an AVR; 'oledemu arduino' runs a sketch for it", name);
    avr_global_logger_set(take_log);
    mcu->avr = is_usable(name) ? avr_make_mcu_by_name(name) : NULL;
    if (!mcu->avr) {
        refuse_mcu(name, error);
        return false;
    }
    init_quietly(mcu->avr);
    mcu->name = name;
    mcu->chip = chip_of_core(mcu->avr->mmcu);
    if (*firmware->mcu && !is_same_chip(name, firmware->mcu))
        return fail(error, "%s: it was built for the %s, and not the %s", options->input, firmware->mcu, name);
    mcu->avr->custom.data = mcu;
    return load(mcu->avr, firmware, error) || fail(error, "%s: %s", options->input, error->text);
}

bool cpu_make(mcu_t *mcu, const firmware_t *firmware, const options_t *options, error_text_t *error)
{
    board_init(&mcu->outside.board);
    if (options->board && !board_find(options->board, &mcu->outside.board, error))
        return fail(error, "--board: %s", error->text);
    if (!make_chip(mcu, firmware, options, error) ||
        (!options->board && mcu->chip->board && !board_find(mcu->chip->board, &mcu->outside.board, error)))
        return false;
    mcu->avr->frequency = options->cpu_hz ? options->cpu_hz : mcu->outside.board.clock_hz;
    mcu->has_named_board = options->board;
    ports_find(mcu);
    return outside_parse(&mcu->outside, options, pinout_find, mcu, error);
}

void cpu_free(mcu_t *mcu)
{
    if (mcu->avr)
        avr_terminate(mcu->avr);
    free(mcu->avr);
}

#ifdef __SANITIZE_ADDRESS__
/* avr_terminate() does not free simavr's IRQs. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libsimavr";
}
#endif
