/* Putting modules on the board, running firmware on it, and how a run ends. */
#include "frontend/stand-ins/board/state.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

board_state_t board;

static jmp_buf escape;

void board_reset(const oledemu_wiring_t *wiring)
{
    board_free_tasks();
    board = (board_state_t){.wiring = *wiring};
    board_chip.reset();
}

/* Until the firmware drives it, a CS# must not let in what is meant for another device. */
module_t *board_add_module(const module_calls_t *calls, void *instance, const oledemu_wiring_t *wiring)
{
    module_t *module = &board.modules[board.module_count++];
    *module = (module_t){.calls = calls, .instance = instance, .wiring = *wiring, .chip_bits = 8};
    module->defers_pins = !calls->now && !wiring->vdd;
    board_wire_module(module);
    if (wiring->cs)
        module_set_pins(module, 0, OLEDEMU_PIN_CS, OLEDEMU_PIN_CS);
    if (wiring->touch_int)
        board_watch_int();
    return module;
}

oledemu_status_t oledemu_connect(oledemu_t *oled, const oledemu_wiring_t *wiring)
{
    if (board.run.end || board.in_interrupt || board.task)
        return OLEDEMU_BUSY;
    board_reset(wiring ? wiring : &(oledemu_wiring_t){0});
    return oled ? oledemu_connect_another(oled, wiring) : OLEDEMU_OK;
}

oledemu_status_t oledemu_connect_another(oledemu_t *oled, const oledemu_wiring_t *wiring)
{
    if (!oled || board.module_count == BOARD_MODULES)
        return OLEDEMU_INVALID;
    EACH_MODULE (module)
        if (module->instance == oled)
            return OLEDEMU_INVALID;
    board_add_module(&module_calls_of_library, oled, wiring ? wiring : &(oledemu_wiring_t){0});
    return OLEDEMU_OK;
}

bool board_is_strict(void)
{
    return board.wiring.strict;
}

const oledemu_wiring_t *board_wiring(void)
{
    return &board.wiring;
}

/* Gives 0 unless a whole character of UTF-8 starts there which is neither ASCII nor a control code. */
static size_t letter_length(const uint8_t *bytes, size_t count)
{
    size_t length = *bytes < 0xC2 || *bytes > 0xF4 ? 0 : *bytes < 0xE0 ? 2 : *bytes < 0xF0 ? 3 : 4;
    for (size_t i = 1; i < length; i++)
        if (i == count || (bytes[i] & 0xC0) != 0x80 || (*bytes == 0xC2 && bytes[i] < 0xA0))
            return 0;
    return length;
}

/* A binary protocol must not steer the terminal. */
void board_print(const uint8_t *bytes, size_t count)
{
    for (const uint8_t *byte = bytes; byte < bytes + count; byte++) {
        size_t length = letter_length(byte, (size_t)(bytes + count - byte));
        if (length) {
            fwrite(byte, 1, length, stdout);
            byte += length - 1;
        } else if ((*byte < 0x80 && isprint(*byte)) || *byte == '\n' || *byte == '\t') {
            putchar(*byte);
        } else if (*byte != '\r') {
            printf("\\x%02X", *byte);
        }
        board.is_mid_line = *byte == '\r' ? board.is_mid_line : *byte != '\n';
    }
}

void board_warn(const char *format, ...)
{
    size_t index = 0;
    while (index < BOARD_WARNINGS && board.warned[index] && board.warned[index] != format)
        index++;
    if (index == BOARD_WARNINGS || board.warned[index])
        return;
    board.warned[index] = format;
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (board.run.warn)
        board.run.warn(text);
    else
        fprintf(stderr, "oledemu: warning: %s\n", text);
}

void board_end_run(void)
{
    board.is_ending = true;
    board_switch_to(&board.main_task);
    board_watch_for_spins(false);
    board.run.end();
    abort();
}

void board_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(board.failure, sizeof board.failure, format, arguments);
    va_end(arguments);
    size_t used = strlen(board.failure);
    if (board.refused_address)
        snprintf(board.failure + used, sizeof board.failure - used,
                 ". Nothing answered its last I2C transfer, to %02X; the board has no device but the module",
                 board.refused_address);
    if (!board.run.warn)
        fprintf(stderr, "oledemu: %s\n", board.failure);
    if (!board.run.end)
        exit(EXIT_FAILURE);
    board_end_run();
}

void board_give_up(const char *reason)
{
    board.has_given_up = true;
    board_fail("%s", reason);
}

const char *oledemu_firmware_failure(void)
{
    return *board.failure ? board.failure : NULL;
}

static void leave_firmware(void)
{
    board_finish_transfers();
    longjmp(escape, 1);
}

bool oledemu_run(void (*firmware)(void), uint64_t duration_ps)
{
    if (!firmware || board.run.end || board.task)
        return false;
    *board.failure = '\0';
    board.run = (run_t){.end_ps = board_deadline(duration_ps, 1), .grace_ps = OLEDEMU_S, .end = leave_firmware};
    if (!HOST_SETJMP(escape)) {
        board_watch_for_spins(true);
        firmware();
        board_watch_for_spins(false);
    }
    bool has_returned = !board.is_ending;
    board.run = (run_t){0};
    board.in_interrupt = board.is_ending = false;
    board_free_tasks();
    if (has_returned && board_next_transfer_ps() != BOARD_NEVER)
        board_leave_transfers();
    return has_returned;
}
