/* A controller is constant tables. This is their shape, and the arithmetic that all chips share. */
#ifndef OLEDEMU_CONTROLLER_H
#define OLEDEMU_CONTROLLER_H

#include "controllers/command.h"
#include "controllers/limits.h"

enum { MAX_SEGS = 480, MAX_COMS = 128, MAX_LINES = 128, MAX_LINE_BYTES = 240, MAX_RAM_BYTES = 30720 };

typedef enum { RAIL_VDD, RAIL_VBAT, RAIL_VCC, RAIL_COUNT } rail_t;

/* In the order of the columns in the datasheets. */
/* clang-format off */
#define AC_SPI(where, cycle, low, high, dc_setup, dc_hold, cs_setup, cs_hold, setup, hold, valid) \
    &(const ac_limits_t){where, {cycle, low, high, setup, hold, valid, dc_setup, dc_hold, cs_setup, cs_hold}}
#define AC_PARALLEL(where, cycle, dc_setup, setup, hold, valid, read, write, idle, cs_hold) \
    &(const ac_limits_t){where, {cycle, 0, 0, setup, hold, valid, dc_setup, 0, 0, cs_hold, write, read, idle}}
#define AC_I2C(where, cycle, low, high, start_hold, restart_setup, stop_setup, setup, hold, idle) \
    &(const ac_limits_t){where, {cycle, low, high, setup, hold, \
                                 [AC_START_HOLD] = (start_hold), restart_setup, stop_setup, idle}}
/* clang-format on */

/* The waits of the power-on and power-off sequences. */
typedef enum {
    WAIT_VDD_TO_RESET,
    WAIT_RESET_LOW,
    WAIT_RESET_TO_COMMAND,
    WAIT_RESET_TO_VCC, /* from RES# falling */
    WAIT_VDD_TO_VCC,
    WAIT_VDD_TO_COMMAND,
    WAIT_VCC_TO_DISPLAY,
    WAIT_VCC_OFF_TO_VDD_OFF,
    WAIT_PUMP_OFF_TO_VBAT_OFF,
    WAIT_VBAT_OFF_TO_VDD_OFF,
    WAIT_COUNT
} wait_id_t;

typedef struct {
    uint32_t min_us;
    uint32_t typical_us;
} wait_t;

/* All 0 for a rail that is not there. */
typedef struct {
    uint16_t min_mv, typical_mv, max_mv, absolute_mv;
} supply_t;

typedef struct {
    uint16_t output_mv;
    uint16_t min_vbat_mv;
} pump_mode_t;

typedef enum {
    RAM_PAGES,      /* a byte is eight rows of one segment */
    RAM_TRANSPOSED, /* a byte is eight segments of one row, and a column address is a row */
    RAM_NIBBLES,    /* a byte is two segments of one row */
} ram_layout_t;

typedef struct {
    const uint16_t *curve; /* relative frequency of each of the 16 oscillator codes */
    uint8_t rated_code;
    uint32_t hz[3]; /* at that code: typical, slow, fast */
    bool divides_by_power_of_two;
    uint8_t fixed_clocks;     /* in a row, besides discharge, precharge and, on gray chips, the widest pulse */
    uint8_t no_phase_clocks;  /* what a phase of length 0 adds to the row */
    uint8_t linear_gray_step; /* the default table is (level - 1) times this */
    uint8_t max_gray_clocks;
    uint16_t scroll_frames[8]; /* for each interval code */
    uint32_t light_delay_us;   /* from AF */
} clocking_t;

typedef struct {
    uint8_t contrast_offset; /* the current goes with contrast plus this */
    uint16_t iref_drop_mv;   /* VCC less this stands across the IREF resistor */
    uint16_t iref_na;        /* what that resistor is meant to give */
    uint16_t internal_iref_na[2];
    bool precharge_glows; /* the precharge alone gives some light, so contrast 00 is not black */
} drive_t;

typedef struct {
    const char *id;   /* as panels name it */
    const char *name; /* as people do */
    const char *command_source, *bus_source, *scroll_source, *power_source, *supply_source;

    command_table_t commands;
    const command_table_t *family; /* for the opcodes that `commands` does not have */
    bytes_t reset;                 /* the reset state, as the commands that would set it; the rest is 0 */
    bytes_t tolerated;             /* undefined opcodes that working drivers send */
    bool params_are_data;          /* parameters go with D/C# high, and RAM needs a command first */

    ram_layout_t layout;
    uint16_t columns;     /* addresses */
    uint8_t column_bytes; /* at each address */
    uint8_t lines;
    uint16_t segs;
    uint8_t coms;
    uint16_t column_span; /* where the counters roll over, when they miss the end of the window */
    uint8_t line_span;
    bool remaps_at_scan;       /* and not as RAM is written */
    bool pads_named_alternate; /* pad n carries line n in the alternating layout, and not in the sequential one */

    uint8_t status; /* with the display on */
    bool busy_in_reset;
    bool reads_ram_over_i2c;
    bool needs_cs_edge;
    bool needs_steady_dc;             /* through all eight clocks */
    const ac_limits_t *ac[BUS_COUNT]; /* NULL for a bus that the chip lacks */
    const ac_limits_t *low_voltage_ac[BUS_COUNT];
    uint16_t low_voltage_below_mv;

    clocking_t clocking;
    drive_t drive;
    supply_t supplies[RAIL_COUNT];
    const char *rail_names[RAIL_COUNT]; /* where they are not VDD, VBAT and VCC */
    pump_mode_t pump[4];
    bool pump_is_on_at_reset;
    wait_t waits[WAIT_COUNT];
    bool vcc_waits_for_reset_end;
} controller_t;

extern const controller_t ssd1306, ssd1309, ssd1315, ssd1316, ssd1322, ssd1327, sh1101a, sh1106, sh1107;

/* From index 0, commonest first; NULL past the last. */
const controller_t *controller_at(size_t index);
const controller_t *controller_find(const char *id);
enum { MAX_CONTROLLERS = 16 };

/* NULL if the chip has no such opcode. */
const command_t *command_find(const controller_t *chip, uint8_t opcode);

/* The first command with a field for that register, or NULL. */
const command_t *command_for(const controller_t *chip, register_id_t id);

/* As traces, JSON and the command line spell them. */
extern const char *const bus_names[BUS_COUNT];

const char *rail_name(const controller_t *chip, rail_t rail);
const char *register_name(const controller_t *chip, register_id_t id);
unsigned register_value(const controller_t *chip, const settings_t *settings, register_id_t id);

/* Loads the fields that lie in bytes[first] to bytes[last]. */
void settings_load(settings_t *settings, const controller_t *chip, const command_t *command, const uint8_t *bytes,
                   unsigned first, unsigned last);

/* Runs a list of commands. Gives the number of bytes that were whole, known commands. */
size_t settings_run(settings_t *settings, const controller_t *chip, bytes_t commands);
void settings_reset(settings_t *settings, const controller_t *chip);

static inline unsigned line_bytes(const controller_t *chip)
{
    return (unsigned)chip->columns * chip->column_bytes;
}

static inline unsigned ram_bytes(const controller_t *chip)
{
    return line_bytes(chip) * chip->lines;
}

static inline bool is_gray(const controller_t *chip)
{
    return chip->layout == RAM_NIBBLES;
}

/* Scan geometry: step of the frame -> COM line -> COM pad, and stored segment -> SEG pad. */
unsigned scan_steps(const controller_t *chip, const settings_t *settings);
unsigned scan_ram_row(const controller_t *chip, const settings_t *settings, unsigned step, unsigned scrolled_rows);
unsigned scan_com_line(const controller_t *chip, const settings_t *settings, unsigned step);
unsigned scan_com_pad(const controller_t *chip, const settings_t *settings, unsigned line);
unsigned scan_seg_pad(const controller_t *chip, const settings_t *settings, unsigned segment);

/* Scan timing. `tolerance` indexes clocking.hz. */
int64_t display_clock_ps(const controller_t *chip, const settings_t *settings, unsigned tolerance);
unsigned row_clocks(const controller_t *chip, const settings_t *settings);

#endif
