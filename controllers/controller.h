/* A controller is described by constant tables. This is their shape, and what follows from a table and a set of
 * register values alone. chip.h has the model that runs the tables. */
#ifndef OLEDEMU_CONTROLLER_H
#define OLEDEMU_CONTROLLER_H

#include "controllers/command.h"
#include "controllers/layout.h"
#include "controllers/limits.h"

enum { MAX_SEGS = 480, MAX_COMS = 128, MAX_CONTROLLERS = 16 };

/* Where one chip lies in the tolerance of its oscillator. */
typedef enum { TOLERANCE_TYPICAL, TOLERANCE_SLOW, TOLERANCE_FAST } tolerance_t;

typedef struct {
    const uint16_t *curve; /* the relative frequency of each of the 16 oscillator codes */
    uint8_t rated_code;
    uint32_t typical_hz, slow_hz, fast_hz; /* at that code */
    bool divides_by_power_of_two;
    uint16_t scroll_frames[8]; /* for each interval code; 0 for a code that is not valid */
    uint32_t light_delay_us;   /* from the command that switches the display on */
} clocking_t;

/* How the segments are driven during one row. Lengths are in display clocks. */
typedef struct {
    unsigned row_clocks;
    unsigned contrast;
    uint8_t width[GRAY_LEVELS]; /* of the current pulse for each level */
} pulses_t;

typedef struct {
    pulses_t (*pulses)(const controller_t *controller, const settings_t *settings);
    uint8_t fixed_clocks;       /* the part of a row that no register sets */
    uint8_t no_precharge_bonus; /* clocks that the pulse gains when the precharge is left out */
    uint8_t contrast_offset;    /* the current goes with the contrast plus this */
    bool precharge_glows;       /* the precharge alone gives some light, so contrast 00 is not black */
    uint16_t iref_drop_mv;      /* the voltage across the IREF resistor is VCC less this */
    uint16_t iref_na;           /* what that resistor is meant to give */
    uint16_t internal_iref_na[2];
    uint16_t vcomh_base_ppt, vcomh_step_ppt; /* VCOMH, in ten-thousandths of VCC, is base + step * code */
} drive_t;

typedef struct {
    uint8_t linear_step; /* the default table is (level - 1) times this */
    uint8_t mask, max_clocks;
    bool waits_for_enable; /* a new table is used only after another command */
    bool outlasts_phases;  /* the widest pulse must be longer than discharge and precharge together */
} gray_table_t;

typedef struct {
    uint16_t output_mv;
    uint16_t min_vbat_mv;
} pump_mode_t;

struct controller {
    const char *id;   /* as panels name it */
    const char *name; /* as people do */
    const char *command_source, *bus_source, *scroll_source, *power_source, *supply_source;

    command_table_t commands;
    const command_table_t *family; /* for the opcodes that `commands` does not have */
    bytes_t reset;                 /* the reset state, as the commands that would set it */
    bytes_t tolerated;             /* undefined opcodes that working drivers send */
    bool params_are_data;          /* parameters go with D/C# high */
    bool ram_needs_command;        /* the RAM is reached only after a command that opens it */

    const ram_layout_t *layout;
    uint16_t columns; /* addresses */
    uint8_t pages;
    uint16_t column_span; /* where the counters roll over, when they miss the end of the window */
    uint8_t page_span;
    uint16_t segs;
    uint8_t coms;
    bool remaps_at_scan; /* and not as the RAM is written */
    unsigned (*com_pad)(const controller_t *controller, const settings_t *settings, unsigned com_line);

    uint8_t status; /* with the display on */
    bool busy_in_reset;
    bool reads_ram_over_i2c;
    bool needs_cs_edge;
    bool needs_steady_dc;             /* through all eight clocks */
    const ac_limits_t *ac[BUS_COUNT]; /* NULL for a bus that the chip lacks */
    const ac_limits_t *low_voltage_ac[BUS_COUNT];
    uint16_t low_voltage_below_mv;
    uint8_t longest_edge_ns; /* rise or fall, on every bus but I2C */
    bool has_slower_edges_at_low_voltage;

    clocking_t clocking;
    drive_t drive;
    gray_table_t gray;
    supply_t supplies[RAIL_COUNT];
    const char *rail_names[RAIL_COUNT];   /* where they are not VDD, VBAT and VCC */
    uint16_t regulator_above_mv;          /* the VDD regulator needs more than this; below it, VDD comes from outside */
    uint8_t sleep_ua, regulator_sleep_ua; /* the most that a rail draws in sleep, with that regulator off and on */
    pump_mode_t pump[4];
    bool pump_is_on_at_reset;
    wait_t waits[WAIT_COUNT];
    bool vcc_waits_for_reset_end;
};

extern const controller_t ssd1305, ssd1306, ssd1309, ssd1315, ssd1316, ssd1322, ssd1327, sh1101a, sh1106, sh1107;

/* ---- controller.c: looking things up ---- */

/* From index 0, the commonest first; NULL past the last. */
const controller_t *controller_at(size_t index);
const controller_t *controller_find(const char *id);

/* NULL if the chip has no such opcode. */
const command_t *command_find(const controller_t *controller, uint8_t opcode);

/* The chip's commands, from index 0; NULL past the last. Some rows are hidden by others: see command_is_in_force(). */
const command_t *command_at(const controller_t *controller, size_t index);
bool command_is_in_force(const controller_t *controller, const command_t *command);
bool command_sets(const command_t *command, register_id_t id);

/* The first command that sets that register, or that has that action; or NULL. */
const command_t *command_for(const controller_t *controller, register_id_t id);
const command_t *command_doing(const controller_t *controller, action_t action);

/* As traces, JSON and the command line spell them. */
extern const char *const bus_names[BUS_COUNT];

const char *rail_name(const controller_t *controller, rail_t rail);
const char *register_name(const controller_t *controller, register_id_t id);
unsigned register_value(const controller_t *controller, const settings_t *settings, register_id_t id);

static inline unsigned page_bytes(const controller_t *controller)
{
    return (unsigned)controller->columns * controller->layout->column_bytes;
}

static inline unsigned ram_bytes(const controller_t *controller)
{
    return page_bytes(controller) * controller->pages;
}

static inline bool is_gray(const controller_t *controller)
{
    return controller->layout->max_level > 1;
}

/* ---- settings.c: from commands to registers, and back ---- */

void settings_reset(settings_t *settings, const controller_t *controller);

/* Loads the fields that lie in bytes[first] to bytes[last]. */
void settings_load(settings_t *settings, const controller_t *controller, const command_t *command, const uint8_t *bytes,
                   unsigned first, unsigned last);

/* Runs a list of commands. Gives the number of bytes that were whole, known commands. */
size_t settings_run(settings_t *settings, const controller_t *controller, bytes_t commands);

typedef struct {
    uint8_t count; /* 0 if there is no such command */
    uint8_t bytes[1 + MAX_PARAMS];
} command_bytes_t;

/* The bytes of that command, with every field as these settings have it. */
command_bytes_t settings_encode_command(const settings_t *settings, const command_t *command);

/* The command that gives one register the value that it has in these settings, and that agrees with the others. */
command_bytes_t settings_encode(const settings_t *settings, const controller_t *controller, register_id_t id);

/* ---- formulas.c: where and when a row is driven ---- */

/* A step of the frame gives a RAM row and a COM line, and the COM line gives a pad. */
unsigned scan_steps(const controller_t *controller, const settings_t *settings);
unsigned scan_ram_row(const controller_t *controller, const settings_t *settings, unsigned step,
                      unsigned scrolled_rows);
unsigned scan_com_line(const controller_t *controller, const settings_t *settings, unsigned step);

/* Gives the number of pads that the step drives: none, one, or two with dual COM. */
unsigned scan_com_pads(const controller_t *controller, const settings_t *settings, unsigned step, unsigned pads[2]);
unsigned scan_seg_pad(const controller_t *controller, const settings_t *settings, unsigned segment);

int64_t display_clock_ps(const controller_t *controller, const settings_t *settings, tolerance_t tolerance);

static inline pulses_t row_pulses(const controller_t *controller, const settings_t *settings)
{
    return controller->drive.pulses(controller, settings);
}

/* The current of a lit segment, in no particular unit. `external_iref_na` is what flows into the IREF pin. */
float segment_current(const controller_t *controller, const settings_t *settings, float external_iref_na);

#endif
