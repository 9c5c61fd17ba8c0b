/* The board that a sketch is compiled for, and the compiler's flags that say so. */
#ifndef OLEDEMU_ARDUINO_TARGET_H
#define OLEDEMU_ARDUINO_TARGET_H

#include "frontend/arduino/texts.h"
#include "frontend/board/board.h"
#include "frontend/session/options.h"

typedef struct {
    board_t board;
    bool is_by_default; /* nothing has named a board */
    texts_t flags;      /* with the user's -D and -I; the caller frees them, whatever the result */
} target_t;

/* The options come first, and then the platformio.ini in that folder, if there is one. */
bool target_choose(target_t *target, const options_t *options, const char *folder, error_text_t *error);

#endif
