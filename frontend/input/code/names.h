/* What a name says of its bearer. Drivers agree on no function names, but they do on the words in them. */
#ifndef OLEDEMU_CODE_NAMES_H
#define OLEDEMU_CODE_NAMES_H

#include "frontend/input/input.h"

/* A set of the flags below. That of an expression is the union over its names, macros included. */
typedef uint64_t name_words_t;

#define WORD(bit) (UINT64_C(1) << (bit))
#define WORD_ANY WORD(0)        /* there is a name at all */
#define WORD_LOWER_CASE WORD(1) /* so it is no constant */
#define WORD_EFFECT WORD(2)     /* from the parser: a call or an assignment */
#define WORD_TYPE WORD(3)
#define WORD_COMMAND WORD(4)
#define WORD_DATA WORD(5)
#define WORD_WRITE WORD(6)
#define WORD_BYTE WORD(7)
#define WORD_DELAY WORD(8)
#define WORD_RESET WORD(9)
#define WORD_DC WORD(10)
#define WORD_OTHER_PIN WORD(11)
#define WORD_HIGH WORD(12)
#define WORD_LOW WORD(13)
#define WORD_GPIO WORD(14)
#define WORD_LEVEL WORD(15) /* the level is an argument */
#define WORD_SET_UP WORD(16)
#define WORD_OTHER_VERB WORD(17)
#define WORD_I2C WORD(18)
#define WORD_SPI WORD(19)
#define WORD_START WORD(20)
#define WORD_STOP WORD(21)
#define WORD_ADDRESS WORD(22)
#define WORD_HANDLE WORD(23)
#define WORD_DISPLAY WORD(24)
#define WORD_BUFFER WORD(25)
#define WORD_HARMLESS WORD(26) /* logging and the like, which no display hears */
#define WORD_INIT WORD(27)
#define WORD_PICTURE WORD(28)
#define WORD_HEIGHT WORD(29)
#define WORD_WIDTH WORD(30)
#define WORD_LENGTH WORD(31)
#define WORD_HEX WORD(32)        /* from the lexer: a number in hex */
#define WORD_DRAWING WORD(33)    /* it changes the picture, and no setting */
#define WORD_OPTION WORD(34)     /* something that is off unless it is asked for, such as a flip */
#define WORD_VARIANT WORD(35)    /* it stands for one size or one chip */
#define WORD_FITS WORD(36)       /* it stands for the size, the chip or the supply of --panel */
#define WORD_MISFITS WORD(37)    /* it stands for another */
#define WORD_PANEL_SIZE WORD(38) /* the size of --panel is somewhere in it */
#define WORD_OTHER_CHIP WORD(39) /* a chip other than that of --panel is somewhere in it */

name_words_t name_words(const char *name);

/* C's types, as on a 32-bit processor, and then Python's. Each signed type comes just before its unsigned one. */
typedef enum {
    TYPE_UNSTATED,
    TYPE_BOOL,
    TYPE_INT8,
    TYPE_UINT8,
    TYPE_INT16,
    TYPE_UINT16,
    TYPE_INT32,
    TYPE_UINT32,
    TYPE_INT64,
    TYPE_UINT64,
    TYPE_REAL,
    TYPE_POINTER,
    TYPE_STRUCT,
    TYPE_NONE,
    TYPE_DICTIONARY, /* a list of pairs */
} type_t;

type_t type_named(const char *name);

/* How a name such as GEOMETRY_128_32, USE_SH1106 or EXTERNAL_VCC agrees with the panel. */
name_words_t variant_words(const char *name, const input_options_t *options);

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
