/* What a name says of its bearer. Drivers agree on no function names, but they do on the words in them. */
#ifndef OLEDEMU_CODE_NAMES_H
#define OLEDEMU_CODE_NAMES_H

#include "emu/event.h"

/* A set of the flags below. That of an expression is the union over its names, macros included. */
typedef uint32_t name_words_t;

enum {
    WORD_ANY = 1 << 0,        /* there is a name at all */
    WORD_LOWER_CASE = 1 << 1, /* so it is no constant */
    WORD_EFFECT = 1 << 2,     /* from the parser: a call or an assignment */
    WORD_TYPE = 1 << 3,
    WORD_BYTE_TYPE = 1 << 4,
    WORD_COMMAND = 1 << 5,
    WORD_DATA = 1 << 6,
    WORD_WRITE = 1 << 7,
    WORD_BYTE = 1 << 8,
    WORD_DELAY = 1 << 9,
    WORD_RESET = 1 << 10,
    WORD_DC = 1 << 11,
    WORD_OTHER_PIN = 1 << 12,
    WORD_HIGH = 1 << 13,
    WORD_LOW = 1 << 14,
    WORD_GPIO = 1 << 15,
    WORD_LEVEL = 1 << 16, /* the level is an argument */
    WORD_SET_UP = 1 << 17,
    WORD_OTHER_VERB = 1 << 18,
    WORD_I2C = 1 << 19,
    WORD_SPI = 1 << 20,
    WORD_START = 1 << 21,
    WORD_STOP = 1 << 22,
    WORD_ADDRESS = 1 << 23,
    WORD_HANDLE = 1 << 24,
    WORD_DISPLAY = 1 << 25,
    WORD_BUFFER = 1 << 26,
    WORD_HARMLESS = 1 << 27, /* logging and the like, which no display hears */
    WORD_INIT = 1 << 28,
    WORD_PICTURE = 1 << 29,
    WORD_HEIGHT = 1 << 30,
};
#define WORD_WIDTH (UINT32_C(1) << 31)

name_words_t name_words(const char *name);

/* How long a delay function of that name waits for an argument of 1, or 0 if the name does not say.
 * `has_count` is set if the name has a number too, as Delay50ms does. */
ps_t name_unit_ps(const char *name, bool *has_count);

/* Whether a list of words, each between spaces, has this one. */
bool is_among(const char *word, const char *list);

/* Such as OLED_RES_Clr or dc_high. */
bool names_pin_level(name_words_t words);

/* Such as write_cmd, but not set_com or read_register. */
bool names_command_writer(name_words_t words);
bool names_data_writer(name_words_t words);

#endif
