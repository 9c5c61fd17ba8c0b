/* For this project's own front ends: feeding events, and looking inside. It is not installed, and may change. */
#ifndef OLEDEMU_INSPECT_H
#define OLEDEMU_INSPECT_H

#include "controllers/ft6336u.h"
#include "emu/check/rules.h"
#include "emu/edit.h"
#include "emu/glass/frame.h"
#include "emu/wording.h"

const panel_t *builtin_panel(const char *name);

/* oledemu_init() for a panel that need not be built in; config->panel is not read. */
oledemu_t *instance_init(void *memory, size_t size, const panel_t *panel, const oledemu_config_t *config,
                         oledemu_status_t *status);

/* What every call of the API that changes something comes down to. A read fills `reply`, if it is not NULL. */
oledemu_status_t instance_apply(oledemu_t *oled, const event_t *event, uint8_t *reply);

/* The input ends here although the host went on, so what is unfinished at the end is no fault. More bytes undo this. */
void inspect_cut_short(oledemu_t *oled);

/* Checks what an oscilloscope has measured on the pins. */
void inspect_signals(oledemu_t *oled, const pin_signal_t *signals, size_t count);

/* The other one of 3C and 3D, if the host writes to that as well as to this display; else 0. */
uint8_t inspect_second_display(const oledemu_t *oled);

/* The input is source code, so it cannot have missed the init. */
void inspect_is_source_code(oledemu_t *oled);

/* Adds a finding about the host's firmware, at the present time. Those with the same rule and detail are one. */
void inspect_report(oledemu_t *oled, rule_id_t rule, uint32_t detail, const char *message, const char *fix);

/* Whether an EVENT_GAP has come. No finding is made after one. */
bool inspect_has_gap(const oledemu_t *oled);

typedef enum {
    SEEN_COMMAND, /* whole, and executed; `command` is NULL for an undefined opcode */
    SEEN_IGNORED, /* a byte that had no effect: no power, reset, lock, or nowhere to go */
    SEEN_STORE,   /* a data byte, now in RAM at `cell` */
    SEEN_READ,    /* bytes[0] was read */
} seen_kind_t;

typedef struct {
    seen_kind_t kind;
    moment_t at; /* of the first byte */
    bool dc;
    const command_t *command;
    const uint8_t *bytes;
    unsigned count;
    unsigned cell;         /* an index into inspect_ram() */
    unsigned page, column; /* the pointer that it was written at */
} seen_t;

/* Each member may be NULL. Observing slows the emulator to a byte at a time. */
typedef struct {
    void *context;
    void (*seen)(void *context, const seen_t *seen);
    event_fn traffic; /* each byte-level event as it reaches the module, after pins are decoded, with its time */
} observer_t;

void inspect_observe(oledemu_t *oled, const observer_t *observer);

/* `tap` gets each event that is applied, as it was given. One tap at a time; oledemu_record() uses it. */
void inspect_tap(oledemu_t *oled, event_fn tap, void *context);

const panel_t *inspect_panel(const oledemu_t *oled); /* as mounted: turned, if the config says so */
const controller_t *inspect_chip(const oledemu_t *oled);
const oledemu_config_t *inspect_config(const oledemu_t *oled);
const settings_t *inspect_settings(oledemu_t *oled);
const settings_t *inspect_recommended(const oledemu_t *oled); /* after the panel's init */
moment_t inspect_moment(const oledemu_t *oled);
ps_t inspect_byte_ps(const oledemu_t *oled); /* on the wire; 0 with no clock */

/* The RAM in the order of its cells, and whether a cell has been written since power-up. */
const uint8_t *inspect_ram(oledemu_t *oled);
bool inspect_written(oledemu_t *oled, unsigned cell);

/* The cell that the address (page, column) reaches under the present remap; the first of a two-byte column. */
unsigned inspect_cell(const oledemu_t *oled, unsigned page, unsigned column);

/* Where a pixel of the picture comes from. False if the scan does not reach it; the pads are filled in even so. */
typedef struct {
    unsigned seg_pad, com_pad;
    unsigned step; /* of the frame */
    unsigned cell;
    uint8_t mask;      /* its bits in that cell */
    address_t address; /* of that cell under the present remap */
} pixel_source_t;

bool inspect_pixel(oledemu_t *oled, unsigned x, unsigned y, pixel_source_t *source);

typedef struct {
    int32_t rail_mv[RAIL_COUNT]; /* 0 for off or absent; VCC is the pump's output while that runs */
    bool in_reset;
    bool lit;      /* the glass would show something, the delay after AF apart */
    bool scanning; /* and that delay is over */
    unsigned step; /* of the row being scanned */
    uint64_t frame_number;
    ps_t row_ps, frame_ps, frame_start_ps;
    ps_t light_ps;     /* when the outputs come on, or came on */
    float full_cd_m2;  /* of a pixel at the top level, before any fade */
    unsigned sleep_ua; /* the most that a rail draws, if the display is off and that is known; else 0 */
    bool animating;    /* the picture changes with time alone: a scroll or a fade */
    bool command_pending;
    uint8_t address; /* on I2C; 0 until it is decided */
} state_t;

state_t inspect_state(oledemu_t *oled);

/* Whether the host keeps changing the pixels or the registers every frame or so. */
bool inspect_is_modulated(const oledemu_t *oled);

/* The level of the touch controller's INT at that time if nothing is done to it, and until when it stays so. */
bool inspect_int_is_low(const oledemu_t *oled, ps_t time_ps, ps_t *until_ps);

bool inspect_is_display_address(const oledemu_t *oled, unsigned address);

/* From an oledemu_rail_t. */
static inline rail_t rail_of(uint32_t value)
{
    return value == OLEDEMU_VDD ? RAIL_VDD : value == OLEDEMU_VBAT ? RAIL_VBAT : RAIL_VCC;
}

/* Reads a struct of any release into a zeroed one. False if it is of a later one, and asks for something new. */
bool copy_known(void *known, size_t known_size, const void *given, size_t size);

/* What a correct driver would send to show a picture: the RAM in the order of its addresses, and the window that the
 * glass shows. It takes the panel's own init for granted, but for the remap, which decides how bytes are packed. */
typedef struct {
    uint8_t bytes[MAX_RAM_BYTES];
    area_t window;
} encoded_t;

void inspect_encode(oledemu_t *oled, const uint8_t *levels, encoded_t *encoded);

/* Hands over each frame as it ends, beside any frame callback. Following the scan takes time, so unless `always` is
 * set, it is done only while inspect_is_modulated() is true. A null function ends it. */
void inspect_follow_scan(oledemu_t *oled, bool always, scanned_fn take, void *context);

/* While a frame callback is set: the frame as the scan has left it, also in its middle. */
const frame_t *inspect_scanned(oledemu_t *oled);

/* The finding that says why the glass is dark, or NULL if it is lit or was switched off on purpose. */
const oledemu_finding_t *inspect_why_dark(oledemu_t *oled);

/* Leaves out the search for causes, for a caller that only counts findings, and that does so many times. */
void inspect_skip_causes(oledemu_t *oled);

typedef struct {
    uint8_t value;
    uint32_t line;
    unsigned same_before, same_on_line; /* how many bytes with this value that line has sent before it, and in all */
} logged_byte_t;

/* The byte with that index. False if the instance no longer knows it. */
bool inspect_logged_byte(const oledemu_t *oled, uint64_t byte_index, logged_byte_t *sent);

/* The fix of the finding with that index, as a machine can apply it; or NULL if it has none. */
const edit_t *inspect_fix(oledemu_t *oled, size_t index);

/* The option that the fix of that finding advises, as it would be typed; or NULL. It has no value if the user must
 * choose one. */
const char *inspect_advised_option(oledemu_t *oled, size_t index);

/* What a rule cites on this panel. */
words_t inspect_source(const oledemu_t *oled, rule_id_t rule);

#endif
