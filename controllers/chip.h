/* A display controller at work: bytes and time go in, and the drive of its SEG and COM pads comes out. It needs only
 * the C library, it allocates nothing, and it does not judge what it is sent.
 *
 * The caller keeps the time, in picoseconds. It calls chip_run() up to the present before it changes anything.
 *
 * Not emulated: the bus pins (the caller gives whole bytes), an external clock on CL, drift with supply and
 * temperature, the effect of VCOMH and of the precharge voltage on the light, and the GPIO pins. */
#ifndef OLEDEMU_CHIP_H
#define OLEDEMU_CHIP_H

#include "controllers/controller.h"

typedef struct {
    int32_t mv[RAIL_COUNT];
    bool external_vcc; /* the VCC pin is wired to a supply, and not only to the pump's capacitor */
} supplies_t;

typedef struct {
    const command_t *command; /* the one that still needs parameters, or NULL */
    uint8_t bytes[1 + MAX_PARAMS];
    unsigned count;
    action_t last_action; /* of the last opcode, for chips that need a command before the RAM is reached */
} parser_t;

typedef struct {
    address_map_t map;
    bool has_half; /* the first byte of a two-byte column has been written */
    uint8_t half;
    uint8_t latch; /* a read returns this, and fills it again */
    bool has_read_half;
    bool is_modifying;
    uint8_t modify_column, modify_page;
} ram_port_t;

typedef struct {
    bool running;
    int step;           /* of the row being driven, or -1 until the outputs come on */
    int64_t row_end_ps; /* INT64_MAX while the scan is stopped */
    int64_t frame_start_ps;
    int64_t light_ps;         /* when the outputs come on, or came on */
    int64_t clock_ps, row_ps; /* what the registers give now */
    uint64_t frames;
    unsigned still_frames; /* that have ended since anything changed, up to 2 */
    uint64_t revision;     /* counts those changes: a row is driven in the same way for as long as it stays the same */

    /* If the clock has changed inside the present row: the row's end, its next clock edge, and its clocks up to that.
     */
    int64_t retimed_end_ps, retimed_edge_ps;
    unsigned retimed_clocks;
} scan_t;

typedef struct {
    bool has_setup;
    unsigned scroll_frames, scrolled_rows;
    bool shift_is_due, shift_left; /* a content scroll waits for the end of the frame */
    area_t shift_area;
    uint64_t fade_frames;
} effects_t;

/* What the chip does by itself, for a caller that follows it. Each function may be NULL. Without `rows` and `frames`,
 * time is skipped by arithmetic. */
typedef struct {
    void *context;

    /* A scroll has moved that many cells, from the first, by `up` cells towards the higher segments. */
    void (*scrolled)(void *context, unsigned first_cell, unsigned count, unsigned up);

    /* These rows have begun, and are driven from the present state. */
    void (*rows)(void *context, unsigned first_step, unsigned count);

    /* The drive has changed for the last part of the present row. `share` is that part, from 0 to 1. */
    void (*redriven)(void *context, float share);

    /* A frame has ended. With `repeats` above 0, that many frames of this length have followed the last one, exactly
     * like it and with no call of rows(). An empty frame says that the scan has stopped. */
    void (*frames)(void *context, int64_t start_ps, int64_t end_ps, uint64_t repeats);
    bool wants_each_repeat; /* and not a count of them */
} chip_listener_t;

typedef struct {
    const controller_t *controller;
    const chip_listener_t *listener; /* never NULL */
    tolerance_t tolerance;
    supplies_t supplies;
    bool in_reset;
    settings_t settings;
    parser_t parser;
    ram_port_t port;
    scan_t scan;
    effects_t effects;
    uint8_t ram[MAX_RAM_BYTES];
} chip_t;

/* ---- chip.c: power and reset ---- */

/* The chip starts in its reset state. The caller fills the RAM, here and when VDD comes on. */
void chip_init(chip_t *chip, const controller_t *controller, tolerance_t tolerance, supplies_t supplies);
void chip_fill_ram(chip_t *chip, uint8_t byte);
void chip_fill_ram_with_noise(chip_t *chip, uint32_t seed);

/* Puts the registers into a state directly. If the display is on in it, the scan starts at once. */
void chip_preset(chip_t *chip, int64_t now_ps, const settings_t *settings);

/* The registers are reset when VDD comes or goes, and when RES# falls. The RAM is left as it is. */
void chip_supply(chip_t *chip, int64_t now_ps, supplies_t supplies);
void chip_set_reset(chip_t *chip, int64_t now_ps, bool is_low);

static inline bool chip_is_listening(const chip_t *chip)
{
    return chip->supplies.mv[RAIL_VDD] && !chip->in_reset;
}

/* The voltage that drives the glass under these settings: from outside, or from the pump. */
int32_t chip_vcc_mv(const chip_t *chip, const settings_t *settings);

uint8_t chip_read_status(const chip_t *chip);

/* ---- parser.c: commands ---- */

/* Whether a byte with that level of D/C# goes to chip_write_ram(), and not to chip_write_command(). */
static inline bool chip_takes_as_pixels(const chip_t *chip, bool dc)
{
    return dc && !(chip->parser.command && chip->controller->params_are_data);
}

/* Whether it is a parameter, and not a new opcode. */
static inline bool chip_takes_as_parameter(const chip_t *chip, bool dc)
{
    return chip->parser.command && dc == chip->controller->params_are_data;
}

typedef enum {
    PARSED_PART,      /* the command needs more parameters */
    PARSED_WHOLE,     /* it has been executed, and parser.bytes has its bytes */
    PARSED_UNDEFINED, /* the chip has no such opcode */
    PARSED_LOCKED,    /* the chip is locked, and has ignored the byte */
} parse_outcome_t;

typedef struct {
    parse_outcome_t outcome;
    const command_t *command; /* NULL for the last two */
} parsed_t;

parsed_t chip_write_command(chip_t *chip, int64_t now_ps, bool dc, uint8_t byte);

/* ---- ram.c: the address pointer and the GDDRAM ---- */

typedef enum { RAM_OPEN, RAM_LOCKED, RAM_NOT_OPENED, RAM_UNPOWERED } ram_access_t;

static inline bool chip_has_external_vdd(const chip_t *chip)
{
    return chip->supplies.mv[RAIL_VDD] <= chip->controller->regulator_above_mv;
}

/* `action` is ACTION_WRITE_RAM or ACTION_READ_RAM. */
static inline ram_access_t chip_ram_access(const chip_t *chip, action_t action)
{
    if (chip->settings.reg[REG_LOCKED])
        return RAM_LOCKED;
    if (chip->controller->ram_needs_command && chip->parser.last_action != action)
        return RAM_NOT_OPENED;
    return chip->settings.reg[REG_REGULATOR] || chip_has_external_vdd(chip) ? RAM_OPEN : RAM_UNPOWERED;
}

/* Bytes that are written to an address that the RAM does not have are lost. */
static inline bool chip_pointer_is_in_ram(const chip_t *chip)
{
    const uint8_t *reg = chip->settings.reg;
    return reg[REG_PAGE] < chip->controller->pages && reg[REG_COLUMN] < chip->controller->columns;
}

/* What one call has written: the same run of cells in each of several pages. */
typedef struct {
    unsigned bytes;   /* that were taken */
    unsigned columns; /* by which the pointer has moved */
    unsigned length, pages;
    int32_t cell, stride, page_stride;
} ram_block_t;

/* Takes as many of the bytes as go in one piece, and at least one. The RAM has to be open for writing. */
void chip_write_ram(chip_t *chip, const uint8_t *bytes, size_t count, ram_block_t *block);

/* How many bytes the pointer takes before it leaves its straight path. */
unsigned chip_straight_bytes(const chip_t *chip);

/* Moves the pointer as one address of data would. */
void chip_skip_address(chip_t *chip);

/* A read gives what the latch holds and fills it again, so the first is a dummy. */
uint8_t chip_read_ram(chip_t *chip);

/* ---- scan.c: time ---- */

void chip_scan(chip_t *chip, int64_t now_ps);

/* Scans the rows that have begun by then. */
static inline void chip_run(chip_t *chip, int64_t now_ps)
{
    if (chip->scan.row_end_ps <= now_ps)
        chip_scan(chip, now_ps);
}

/* Until this time, the RAM can be written with no chip_run() in between, and nobody could tell. */
static inline int64_t chip_quiet_until(const chip_t *chip)
{
    bool matters =
        chip->listener->rows || chip->settings.reg[REG_SCROLLING] || chip->effects.shift_is_due || chip->scan.step < 0;
    return matters ? chip->scan.row_end_ps : INT64_MAX;
}

/* The rows may look different from now on, so the scan tells of each again. A listener that is new calls this too. */
static inline void chip_note_change(chip_t *chip)
{
    chip->scan.revision++;
    chip->scan.still_frames = 0;
}

static inline int64_t chip_frame_ps(const chip_t *chip)
{
    return chip->scan.row_ps * scan_steps(chip->controller, &chip->settings);
}

/* When the next frame starts, if no register changes; INT64_MAX while the scan is stopped. */
int64_t chip_next_frame_ps(const chip_t *chip);

/* The level of the FR pin. */
bool chip_frame_pulse(const chip_t *chip);

/* ---- effects.c: scroll and fade ---- */

static inline bool chip_is_scrolling(const chip_t *chip)
{
    return chip->settings.reg[REG_SCROLLING] && chip->effects.has_setup;
}

/* `first` is REG_SCROLL_FIRST_PAGE or REG_SHIFT_FIRST_PAGE. */
area_t chip_area(const chip_t *chip, register_id_t first);

/* Does a content scroll that is due now, and not at the end of the frame. */
void chip_finish_shift(chip_t *chip);

/* Whether the picture changes with time alone. */
bool chip_is_animating(const chip_t *chip);

/* The share of the current that a fade leaves, from 0 to 1. */
float chip_fade(const chip_t *chip);

/* ---- drive.c: the pads ---- */

/* The level that each SEG pad is driven with during that step. scan_com_pads() gives the step's COM pads, and
 * row_pulses() and segment_current() say what a level means. `levels` has room for MAX_SEGS. */
void chip_drive_segs(const chip_t *chip, unsigned step, uint8_t *levels);

#endif
