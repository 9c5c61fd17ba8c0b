/* What firmware finds around its chip: the clock, the pins' names, pull-ups, the display's wiring and buttons.
 * A board is a JSON file, which docs/boards.md describes. It names the chip's pins, and does not interpret them. */
#ifndef OLEDEMU_BOARD_BOARD_H
#define OLEDEMU_BOARD_BOARD_H

#include "emu/event.h"
#include "frontend/common/error.h"

enum { MAX_BOARD_PINS = 100, MAX_BUTTONS = 32, BOARD_NAME_BYTES = 24, BOARD_TEXT_BYTES = 256 };

typedef struct {
    char names[MAX_BOARD_PINS][BOARD_NAME_BYTES];
    unsigned count;
} pin_list_t;

typedef struct {
    char name[BOARD_NAME_BYTES], pin[BOARD_NAME_BYTES];
    char key[BOARD_NAME_BYTES]; /* in the window; may be empty */
    int32_t millivolts;         /* on the pin while the button is pressed */
} button_t;

typedef struct {
    char title[64], mcu[BOARD_NAME_BYTES];
    uint32_t clock_hz;
    int32_t supply_mv;
    pin_list_t digital_pins, analog_pins; /* the chip's name for 0, 1, 2 and for A0, A1, A2 */
    pin_list_t pull_ups;
    pin_list_t reserved_pins;            /* no display can be on these, because the board does not bring them out */
    char usual_wiring[BOARD_TEXT_BYTES]; /* like --pins; used where movement does not show the wiring */

    /* A display that is part of the board. Without one, the strings are empty. */
    struct {
        char panel[BOARD_TEXT_BYTES], pins[BOARD_TEXT_BYTES];
        oledemu_bus_t bus;
    } display;

    button_t buttons[MAX_BUTTONS];
    unsigned button_count;
} board_t;

typedef struct {
    const char *name, *json;
} builtin_board_t;

extern const builtin_board_t builtin_boards[]; /* up to a row with no name */

/* A chip with nothing around it but a 16 MHz crystal and 5 V. */
void board_init(board_t *board);

/* A built-in name, or the path of a JSON file. */
bool board_find(const char *name, board_t *board, error_text_t *error);

/* `path` only names the text in an error. */
bool board_parse(const char *path, const char *json, board_t *board, error_text_t *error);

/* The chip's name for a pin such as "9", "D9" or "A0". Any other word is given back as it is. */
const char *board_pin(const board_t *board, const char *word);

/* Appends the names of the built-in boards whose MCU's name starts like that. */
void board_list_names(error_text_t *text, const char *mcu_prefix);

#endif
