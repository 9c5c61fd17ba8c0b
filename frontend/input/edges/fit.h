/* How well decoded bytes fit the command table of one of the controllers.
 *
 * Nearly every byte is some command, so that alone says little. What other devices do not send by chance is a row of
 * different commands with narrow opcodes and proper parameters, or a page and a column that are followed by data.
 * Evidence is counted in points, and a point is about one bit: it halves the chance that arbitrary bytes do as well. */
#ifndef OLEDEMU_EDGES_FIT_H
#define OLEDEMU_EDGES_FIT_H

#include "controllers/controller.h"
#include "frontend/input/edges/traffic.h"

/* A row of commands with so many points is an init, whatever else is on the bus. */
enum { POINTS_OF_AN_INIT = 30 };

typedef enum {
    FIT_FOREIGN,   /* the bytes are not for any of these chips */
    FIT_UNCLEAR,   /* little speaks against them, and little for them */
    FIT_MISDRIVEN, /* they hold an init, but only if D/C# is ignored or their bits are reversed or shifted */
    FIT_GOOD,
} fit_kind_t;

typedef struct {
    fit_kind_t kind;
    int points;
    const controller_t *chip;
    unsigned commands, misfits; /* a misfit is an undefined opcode, or a command with an impossible parameter */
    bool opens_like_init;       /* its first command switches the display off or unlocks the chip */
    ps_t on_ps;                 /* when the display is first switched on, or else the time of the last byte */
} fit_t;

/* What one chip's table says of an opcode. */
typedef struct {
    const command_t *row; /* NULL if the chip has no such command */
    bool is_known;        /* the rest has been filled in */
    bool has_parameters, is_wide;
    uint8_t first_opcode; /* of its row */
    int8_t points;        /* with parameters, the most that it can get */
    uint8_t cost_of_no_news, effects;
} opcode_facts_t;

/* What need not be worked out again for the next reading. Start from zero. */
typedef struct {
    opcode_facts_t facts[MAX_CONTROLLERS][256];
    uint64_t openings_without_init[64]; /* hashes of their bytes */
} command_cache_t;

fit_t fit_traffic(const traffic_t *traffic, command_cache_t *cache);

/* The name of a controller that is not emulated, if the traffic fits its table clearly better; or NULL. */
const char *find_lookalike(const traffic_t *traffic, const fit_t *fit);

/* Whether a command begins at that byte which could hardly be the parameter of another. */
bool starts_telling_command(const traffic_t *traffic, size_t index, const controller_t *chip);

#endif
