/* A command is one table row, which drives parsing, execution, checking, the listing and the manual. */
#ifndef OLEDEMU_COMMAND_H
#define OLEDEMU_COMMAND_H

#include "controllers/length.h"
#include "controllers/registers.h"

#include <stddef.h>

typedef enum {
    FIELD_VALUE,
    FIELD_GUARDED, /* a value out of range leaves the register as it was */
    FIELD_FIXED,   /* bits that the datasheet draws as constants; they should equal `min` */
    FIELD_DUMMY,   /* a whole dummy byte of a scroll command, likewise */
} field_kind_t;

/* Some bits of a command, and the register that they go to. */
typedef struct {
    uint8_t byte; /* 0 is the opcode */
    uint8_t mask;
    uint8_t target; /* register_id_t */
    uint8_t also;   /* a second register that gets the value: the pointer, for the start of a window */
    uint8_t into;   /* the bits of the register to replace; 0 for all */
    uint8_t flip;   /* the register gets (bits ^ flip) * (1 + doubled) + add */
    uint8_t add;
    bool doubled;
    uint8_t min, max; /* of the bits; a max of 0 is no limit */
    uint16_t listed;  /* a bit for each value that the datasheet lists; 0 for all */
    uint8_t kind;     /* field_kind_t */
    bool is_lenient;  /* working firmware sends values outside the range, on purpose */
} field_t;

/* clang-format off */
#define FIELD(index, bits, ...) {.byte = (index), .mask = (bits), .target = __VA_ARGS__}
#define SETS(id, value) {.target = (id), .add = (value)}
#define FIXED(index, bits, value) {.byte = (index), .mask = (bits), .min = (value), .kind = FIELD_FIXED}
#define DUMMY(index, value) {.byte = (index), .mask = 0xFF, .min = (value), .kind = FIELD_DUMMY}
/* clang-format on */

/* What a command does besides loading its fields. */
typedef enum {
    ACTION_NONE,
    ACTION_ABSENT,   /* the family has it and this chip does not */
    ACTION_RESERVED, /* the datasheet names it and says no more */
    ACTION_POINTER,  /* specified for page addressing */
    ACTION_WINDOW,   /* specified for horizontal and vertical addressing */
    ACTION_SCROLL_SETUP,
    ACTION_SCROLL_START,
    ACTION_SCROLL_STOP,
    ACTION_SHIFT, /* moves RAM by one column, once */
    ACTION_FADE,
    ACTION_MODIFY_BEGIN,
    ACTION_MODIFY_END,
    ACTION_GRAY_TABLE,
    ACTION_GRAY_LINEAR,
    ACTION_GRAY_ENABLE,
    ACTION_WRITE_RAM,
    ACTION_READ_RAM,
    ACTION_LOCK,
} action_t;

enum { MAX_PARAMS = 15, MAX_FIELDS = 11 };

typedef struct {
    uint8_t opcode;
    uint8_t last; /* of a range of opcodes; 0 for just the one */
    uint8_t params;
    bool eager;        /* each parameter acts as it arrives, and not after the last */
    bool undocumented; /* real parts have it, and the datasheet does not */
    bool while_off;    /* to be sent only while the display is off */
    action_t action;
    const char *name;
    field_t fields[MAX_FIELDS + 1];
} command_t;

typedef struct {
    const command_t *rows;
    size_t count;
} command_table_t;

typedef struct {
    const uint8_t *bytes;
    size_t count;
} bytes_t;

/* clang-format off */
#define TABLE(rows) {(rows), LENGTH(rows)}
#define BYTES(...) {(const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})}
/* clang-format on */

static inline bool command_moves_pointer(const command_t *command)
{
    return command->action == ACTION_POINTER || command->action == ACTION_WINDOW;
}

static inline bool field_exists(const field_t *field)
{
    return field->mask || field->target;
}

/* The lowest bit of a mask: dividing by it shifts a field down. */
static inline unsigned mask_unit(unsigned mask)
{
    return mask & (0U - mask);
}

static inline unsigned field_of_byte(const field_t *field, unsigned byte)
{
    return field->mask ? (byte & field->mask) / mask_unit(field->mask) : 0;
}

static inline unsigned field_bits(const field_t *field, const uint8_t *bytes)
{
    return field_of_byte(field, bytes[field->byte]);
}

static inline bool field_in_range(const field_t *field, unsigned bits)
{
    return bits >= field->min && (!field->max || bits <= field->max);
}

#endif
