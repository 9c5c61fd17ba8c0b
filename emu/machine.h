/* The state of an instance, which is one block, and what the parts of the core ask of each other. */
#ifndef OLEDEMU_MACHINE_H
#define OLEDEMU_MACHINE_H

#include "controllers/ft6336u.h"
#include "emu/findings.h"
#include "emu/inspect.h"
#include "emu/wire/wire.h"

/* The ways in for a data byte: oledemu_write(), oledemu_i2c_send(), and decoded pins. */
typedef enum { DOOR_SHUT, DOOR_WRITE, DOOR_I2C, DOOR_WIRE, DOOR_COUNT } door_t;

/* Leave to put single data bytes aside, unchecked, for as long as nothing could tell. ram_settle() stores them. */
typedef struct {
    uint32_t count;
    uint32_t room[DOOR_COUNT]; /* 0 for all but the door that it was granted to */
    ps_t deadline_ps;
    uint8_t bytes[1024];
} lease_t;

/* An origin is 1 + the remap that a cell was written under, and above that the update that it belongs to. */
enum { ORIGIN_REMAP = 0x07, ORIGIN_UPDATE = 0x08 };

typedef struct {
    const command_t *command; /* the one that is owed parameters, or NULL */
    uint8_t bytes[1 + MAX_PARAMS];
    unsigned count;
    moment_t at;
    bool was_undefined;
    uint8_t undefined_before; /* the opcode before this one, if the chip does not have it; else 0 */
    action_t ram_mode;        /* the last command's action, for chips that need one before RAM is reached */
    bool has_half;            /* the first byte of a two-byte column has come */
    uint8_t half;
    uint8_t latch; /* reads return this, and refill it */
    bool read_half;
    bool modifying;
    uint8_t modify_column, modify_line;
} parser_t;

typedef enum {
    I2C_IDLE,
    I2C_ELSEWHERE,
    I2C_CONTROL,
    I2C_ONE_BYTE,
    I2C_PAYLOAD,
    I2C_DISPLAY_READ,
    I2C_TOUCH
} i2c_phase_t;

enum { ADDRESS_CALLED = 1, ADDRESS_WRITTEN = 2 };

typedef struct {
    i2c_phase_t phase;
    bool reading, data;
    uint8_t address; /* the display's, or 0 until it is decided */
    uint8_t target;
    uint8_t control;
    bool control_is_last; /* nothing followed it, as when a driver is about to read */
    bool last_was_lone_control, nacked;
    uint64_t count;      /* of bytes in this transfer */
    uint64_t longest;    /* transfer to the display */
    uint8_t called[128]; /* what the host has done at each address */
} i2c_t;

/* Which RAM reaches which place on the glass. It follows from the registers, and is worked out when needed. */
typedef struct {
    bool stale;
    uint16_t segment[MAX_SEGS]; /* as stored, for each place along a row */
    int direction;              /* 1 or -1 if those are consecutive, else 0 */
    int16_t place_of_pad[MAX_COMS];
    int16_t step[MAX_COMS]; /* for each place across the rows, or -1 if the scan never reaches it */
    bool line_shown[MAX_LINES], byte_shown[MAX_LINE_BYTES];
    unsigned first_line, last_line, first_byte, last_byte;
    unsigned shown_bytes, shown_cells; /* in a line, and in all */
} view_t;

/* The light of a row is charge * width[level], spread over its frame. */
typedef struct {
    float charge;
    uint8_t width[GRAY_LEVELS];
} row_light_t;

typedef struct {
    bool running;
    int step; /* of the row being driven, or -1 before the first */
    ps_t row_end_ps, frame_start_ps, light_ps;
    ps_t clock_ps, row_ps; /* what the registers give now */
    uint64_t frames;
    bool noise_checked;

    /* The rest is kept up only while somebody watches the frames. */
    bool was_watched;
    unsigned still_frames; /* ended since anything changed, up to 2 */
    bool changed;          /* this frame differs from the last */
    ps_t shown_frame_ps;   /* the length of the last */
    bool scanned[MAX_COMS];
    row_light_t rows[MAX_COMS];
} scan_t;

typedef struct {
    bool has_setup;
    unsigned scroll_frames, scrolled_rows;
    bool moved, moved_since_write;
    bool shift_owed, shift_left; /* a content scroll waits for the end of the frame */
    uint8_t shift_area[4];
    ps_t shift_ps;
    uint64_t fade_frames;
} effects_t;

typedef struct {
    bool switched; /* by the host, and not simply supplied by the board */
    int32_t mv;
    ps_t changed_ps; /* when it last came on or went off; PS_NEVER if that was not seen */
} rail_state_t;

typedef struct {
    rail_state_t rails[RAIL_COUNT];
    bool external, was_powered;
    bool reset_known, in_reset, was_reset; /* the last, since VDD came on */
    ps_t reset_fell_ps, reset_rose_ps;
    moment_t reset_at;  /* where RES# last moved */
    ps_t last_pulse_ps; /* its width, until a command shows that it was the last; else negative */
    bool low_from_power_up;
    bool missed_reset; /* a command has followed power-up with no pulse before it */
    moment_t missed_reset_at;
    ps_t pump_stopped_ps;
    bool ready; /* a byte has been admitted since the rails or RES# last moved, so the next needs no check */
    ps_t touch_reset_fell_ps;
} power_t;

/* Data bytes with no command between them. Lengths are in column addresses. */
typedef struct {
    uint64_t length;
    uint8_t line, column;
    bool line_chosen, column_chosen; /* by the commands just before */
    bool mixes_modes;                /* the last of them, `opcode`, is meant for another addressing mode */
    uint8_t opcode;
    uint8_t stray_of; /* the undefined opcode whose parameter has set the column, or 0 */
    moment_t at;
} stream_t;

/* What the host has done, for the diagnosis. */
typedef struct {
    uint64_t commands, data, lost; /* bytes; the last were sent to a chip in reset or without power */
    uint64_t pixel_like_commands;
    bool configured, asked_on, was_lit, off_on_purpose, was_reset_while_on;
    bool has_gaps; /* the input has lost bytes that were sent */
    moment_t first_at;
    uint8_t opening[16]; /* the first bytes, whatever their D/C# */
    bool opens_with_data;
    bool on_without_voltage;
    moment_t on_without_voltage_at;
    bool on_ignored;                  /* AF came while the chip was locked */
    const command_t *on_swallowed_by; /* the command that took an AF as its parameter */
    moment_t on_swallowed_at;
    uint64_t reinit_data; /* 1 + the data bytes sent when an init last began; 0 once the display is switched */
    uint8_t foreign[32];  /* a bit for each undefined opcode seen */
    bool has_sino_pump;   /* AD 8B was sent, which switches on the pump of the Sino Wealth chips */
    moment_t foreign_at, set_at[REG_COUNT];

    stream_t stream;
    bool window_open;
    uint64_t window_length;
    moment_t window_at;
    unsigned offset_streams;

    bool unsettled;
    uint8_t update_mark;
    uint64_t update_bytes, updates;
    ps_t update_began_ps, first_update_ps, last_update_ps;
    uint64_t picture_hash;
    unsigned tears;
    int witness; /* a shown cell that is not blank, or that last was; -1 if there has been none */
    bool blank;
    ps_t writing_began_ps, blank_ps, blank_written_ps, longest_pause_ps;
    unsigned blinks;
} history_t;

/* What belongs to the caller, and so is no part of a snapshot. */
typedef struct {
    bool in_callback, in_frame;
    void *allocation; /* if it came from oledemu_new() */
    oledemu_frame_fn on_frame;
    void *frame_context;
    oledemu_frames_t which_frames;
    oledemu_finding_fn on_finding;
    void *finding_context;
    float *exposure;
    ps_t exposure_ps;
    observer_t observer;
    event_fn tap;
    void *tap_context;
    void (*on_look)(void *tap_context); /* before the state is looked at */
    void *recording;
} hooks_t;

struct oledemu {
    uint64_t magic;
    lease_t lease;
    ps_t now_ps, byte_ps;
    bool has_events;
    bool clock_is_doubtful; /* the declared clock may break a limit */
    uint32_t line;
    oledemu_config_t config;
    const controller_t *chip;
    settings_t settings, recommended;
    float cd_m2_per_drive; /* calibrates light to the module's stated luminance */
    parser_t parser;
    i2c_t i2c;
    scan_t scan;
    effects_t effects;
    power_t power;
    history_t history;
    view_t view;
    wire_t wire;
    ft6336u_t touch;
    panel_t panel;
    findings_t findings;
    uint8_t ram[MAX_RAM_BYTES], origins[MAX_RAM_BYTES];
    uint8_t frame[MAX_PIXELS];
    hooks_t hooks;
};

/* Compilers know this for the one instruction that it is. */
static inline uint64_t swap_bytes(uint64_t word)
{
    word = word << 32 | word >> 32;
    word = (word & UINT64_C(0x0000FFFF0000FFFF)) << 16 | (word >> 16 & UINT64_C(0x0000FFFF0000FFFF));
    return (word & UINT64_C(0x00FF00FF00FF00FF)) << 8 | (word >> 8 & UINT64_C(0x00FF00FF00FF00FF));
}

static inline uint8_t reverse_bits(unsigned byte)
{
    byte = (byte & 0x0F) << 4 | byte >> 4;
    byte = (byte & 0x33) << 2 | (byte >> 2 & 0x33);
    return (uint8_t)((byte & 0x55) << 1 | (byte >> 1 & 0x55));
}

static inline moment_t moment_now(const oledemu_t *oled)
{
    const history_t *history = &oled->history;
    return (moment_t){oled->now_ps, history->commands + history->data + history->lost + oled->lease.count, oled->line};
}

static inline bool has_traffic(const oledemu_t *oled)
{
    return moment_now(oled).byte_index != 0;
}

static inline bool is_timed(const oledemu_t *oled)
{
    return oled->now_ps || oled->byte_ps;
}

static inline bool is_mode_assumed(const oledemu_t *oled)
{
    return oled->config.assume_init && !oled->power.was_reset && !oled->history.set_at[REG_ADDRESSING].byte_index;
}

/* With no clock, an interval that has no wait in it is of unknown length. */
static inline bool is_unknown_gap(const oledemu_t *oled, ps_t elapsed_ps)
{
    return oled->config.unknown_gaps || (!elapsed_ps && !oled->byte_ps && !oled->wire.probed);
}

/* Brings everything lazy up to now, before the state is looked at. */
void instance_settle(oledemu_t *oled);
void instance_seen(oledemu_t *oled, const seen_t *seen);

/* bus.c: byte-level events */
oledemu_status_t bus_deliver(oledemu_t *oled, const event_t *event, uint8_t *reply, door_t door);
void bus_write(oledemu_t *oled, bool data, const uint8_t *bytes, size_t count, ps_t byte_ps, door_t door);
uint8_t bus_read(oledemu_t *oled, bool data);
void bus_set_clock(oledemu_t *oled, uint32_t clock_hz);

/* i2c.c: the display and the touch controller as I2C devices */
oledemu_status_t i2c_deliver(oledemu_t *oled, const event_t *event, uint8_t *reply, ps_t byte_ps, door_t door);
device_t i2c_device(const oledemu_t *oled);

/* pins.c and timing.c */
void pins_feed(oledemu_t *oled, const event_t *event);
void pins_flush(oledemu_t *oled, ps_t time_ps);
void timing_load_limits(oledemu_t *oled);
void timing_report(oledemu_t *oled, device_t device, const shortfall_t *shortfall);
void timing_check_clock(oledemu_t *oled, device_t device);
ac_limits_t timing_limits(const oledemu_t *oled, device_t device);

/* commands.c and command_checks.c */
void commands_take(oledemu_t *oled, uint8_t byte, bool data);
void commands_reset(oledemu_t *oled);
void check_command(oledemu_t *oled, const command_t *command, const settings_t *before);
void check_undefined(oledemu_t *oled, uint8_t opcode);
const controller_t *likely_chip(const oledemu_t *oled, int opcode, unsigned *votes);
bool is_tolerated(const controller_t *chip, uint8_t opcode);
bool has_seen_foreign(const oledemu_t *oled, uint8_t opcode);

/* ram.c, ram_write.c and ram_checks.c. ram_write() gives the number of bytes that it took. */
size_t ram_write(oledemu_t *oled, const uint8_t *bytes, size_t count, ps_t byte_ps, door_t door);
uint8_t ram_read(oledemu_t *oled);
void ram_skip(oledemu_t *oled, size_t count);
void ram_end_writing(oledemu_t *oled);
void ram_power_up(oledemu_t *oled);
uint8_t ram_remap(const oledemu_t *oled);
uint8_t ram_as_written(const oledemu_t *oled, uint8_t stored); /* undoes the remap inside a byte */
unsigned ram_column_of(const oledemu_t *oled, unsigned byte);
bool check_data(oledemu_t *oled); /* false if the RAM cannot take a byte now */
void report_out_of_range(oledemu_t *oled);
void check_stream(oledemu_t *oled);
void check_window(oledemu_t *oled);
void report_column_offset(oledemu_t *oled, const moment_t *at, unsigned column);
unsigned first_shown_column(const oledemu_t *oled);
unsigned shown_columns(const oledemu_t *oled);

/* The fast path of a data byte, whose caller moves the time on. */
static inline bool lease_take(oledemu_t *oled, door_t door, uint8_t byte)
{
    lease_t *lease = &oled->lease;
    uint32_t count = lease->count;
    if (count >= lease->room[door])
        return false;
    lease->bytes[count] = byte;
    lease->count = count + 1;
    return true;
}

/* Ends any lease, and looks at what has been written. Whatever reads the pointer or the history calls this first. */
static inline void ram_settle(oledemu_t *oled)
{
    if (oled->history.unsettled)
        ram_end_writing(oled);
}

/* updates.c: whole pictures from the host */
void updates_count(oledemu_t *oled);
void updates_watch_blanking(oledemu_t *oled);

/* view.c */
void view_init(oledemu_t *oled);
void view_rebuild(oledemu_t *oled);
void view_row(const oledemu_t *oled, unsigned step, uint8_t *levels);
unsigned view_places(const oledemu_t *oled, unsigned step, unsigned places[2]);
bool view_put(const oledemu_t *oled, uint8_t *picture, unsigned place, const uint8_t *levels); /* true if it changed */
unsigned view_cell(const oledemu_t *oled, unsigned row, unsigned segment, uint8_t *mask);
unsigned view_count_unwritten(oledemu_t *oled);

static inline const view_t *view_of(oledemu_t *oled)
{
    if (oled->view.stale)
        view_rebuild(oled);
    return &oled->view;
}

/* scan.c, frames.c and effects.c */
void scan_advance(oledemu_t *oled);

static inline ps_t scan_frame_ps(const oledemu_t *oled)
{
    return oled->scan.row_ps * scan_steps(oled->chip, &oled->settings);
}

void scan_retime(oledemu_t *oled);
void scan_start(oledemu_t *oled, ps_t delay_ps);
void scan_stop(oledemu_t *oled);
ps_t scan_quiet_until(const oledemu_t *oled);
void frames_rewatch(oledemu_t *oled);
void frames_draw_rows(oledemu_t *oled, unsigned first_step, unsigned count);
void frames_tell(oledemu_t *oled, ps_t start_ps, ps_t end_ps, bool repeat);
void frames_end(oledemu_t *oled, ps_t start_ps, ps_t end_ps);
void frames_expose(oledemu_t *oled, float repeats);
void effects_command(oledemu_t *oled, const command_t *command, const settings_t *before);
void effects_run_frames(oledemu_t *oled, uint64_t frames);
uint64_t effects_still_frames(const oledemu_t *oled);
void effects_check_access(oledemu_t *oled);
float effects_fade(const oledemu_t *oled);

static inline bool is_watched(const oledemu_t *oled)
{
    return oled->hooks.on_frame || oled->hooks.exposure;
}

/* Scans the rows that have begun by now. Whatever changes the picture calls this first. */
static inline void scan_catch_up(oledemu_t *oled)
{
    if (oled->scan.row_end_ps <= oled->now_ps)
        scan_advance(oled);
}

/* glass.c */
oledemu_status_t check_picture_room(const oledemu_t *oled, const void *buffer, size_t count);

static inline size_t pixel_count(const oledemu_t *oled)
{
    return (size_t)oled->panel.width * oled->panel.height;
}

/* light.c */
void light_calibrate(oledemu_t *oled);
row_light_t light_of_row(const oledemu_t *oled, float fade);
float light_full_cd_m2(const oledemu_t *oled);

/* power.c and reset.c */
void power_init(oledemu_t *oled);
void power_set_rail(oledemu_t *oled, const event_t *event);
void power_command(oledemu_t *oled, const command_t *command, const settings_t *before);
void power_check_wait(oledemu_t *oled, wait_id_t id, ps_t elapsed_ps, const moment_t *at);
ps_t power_wait_ps(const oledemu_t *oled, wait_id_t id);
int32_t power_panel_mv(const oledemu_t *oled); /* 0 if it is too little to light the glass */
bool is_lit(const oledemu_t *oled);
void reset_set(oledemu_t *oled, const event_t *event);
bool reset_admits(oledemu_t *oled, size_t count);
void reset_diagnose(oledemu_t *oled);

/* touch.c */
void touch_deliver(oledemu_t *oled, const event_t *event);
bool touch_answers(oledemu_t *oled); /* to the transfer that has just begun */
void touch_report_slow_clock(oledemu_t *oled);

/* diagnose_bus.c, diagnose_dark.c and diagnose_picture.c */
bool diagnose_bus(oledemu_t *oled); /* true if the chip hears only nonsense, so that there is no more to say */
void explain_silence(oledemu_t *oled);
bool has_called(const oledemu_t *oled); /* any I2C address */
void diagnose_dark(oledemu_t *oled);
void diagnose_picture(oledemu_t *oled);

/* wording.c: the command that sets a register as the panel's init has it, such as "A8 3F" */
words_t recommended_command(const oledemu_t *oled, register_id_t id);

#endif
