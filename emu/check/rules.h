/* Every rule, with its reason and an example. Rule names never change. */
#ifndef OLEDEMU_RULES_H
#define OLEDEMU_RULES_H

#include "emu/oledemu.h"

/* The timing rules come first, in the order of interval_t. */
typedef enum {
    RULE_CLOCK_CYCLE,
    RULE_CLOCK_LOW,
    RULE_CLOCK_HIGH,
    RULE_DATA_SETUP,
    RULE_DATA_HOLD,
    RULE_DATA_VALID,
    RULE_DC_SETUP,
    RULE_DC_HOLD,
    RULE_CS_SETUP,
    RULE_CS_HOLD,
    RULE_WRITE_PULSE,
    RULE_READ_PULSE,
    RULE_STROBE_IDLE,
    RULE_START_HOLD,
    RULE_RESTART_SETUP,
    RULE_STOP_SETUP,
    RULE_BUS_IDLE,
    RULE_RISE_AND_FALL,
    RULE_NO_LOGIC_SUPPLY,
    RULE_HELD_IN_RESET,
    RULE_INIT_UNDONE,
    RULE_NO_PANEL_SUPPLY,
    RULE_PUMP_OFF,
    RULE_SIGNALS_WHILE_OFF,
    RULE_VCC_ORDER,
    RULE_VBAT_ORDER,
    RULE_VCC_EARLY,
    RULE_RESET_MISSING,
    RULE_RESET_EARLY,
    RULE_RESET_WIDTH,
    RULE_RESET_RECOVERY,
    RULE_WRITE_IN_RESET,
    RULE_COMMAND_EARLY,
    RULE_ON_BEFORE_SUPPLY,
    RULE_ON_EARLY,
    RULE_PUMP_ORDER,
    RULE_PUMP_WITH_EXTERNAL,
    RULE_PUMP_SUPPLY,
    RULE_OFF_WHILE_LIT,
    RULE_OFF_ORDER,
    RULE_PUMP_LEFT_ON,
    RULE_VDD_OFF_EARLY,
    RULE_VBAT_OFF_EARLY,
    RULE_VOLTAGE_RANGE,
    RULE_VOLTAGE_ABSOLUTE,
    RULE_REGULATOR_OFF,
    RULE_REGULATOR_SUPPLY,
    RULE_PUMP_VOLTAGE,
    RULE_OVER_POWER,
    RULE_SLEEP_CURRENT,
    RULE_NO_TRAFFIC,
    RULE_ADDRESS_FORM,
    RULE_CONTROL_ALONE,
    RULE_CONTROL_BYTE,
    RULE_DC_STUCK,
    RULE_BIT_ORDER,
    RULE_SPI_MODE,
    RULE_PARTIAL_BYTE,
    RULE_CS_NEVER_FALLS,
    RULE_DC_UNSTEADY,
    RULE_DC_EARLY,
    RULE_NO_ACK,
    RULE_SPIKE,
    RULE_LOGIC_LEVEL,
    RULE_READ_UNSUPPORTED,
    RULE_READ_UNDOCUMENTED,
    RULE_MISTYPED,
    RULE_WRONG_BASE,
    RULE_PARAMETER_MISSING,
    RULE_PARAMETER_EXTRA,
    RULE_SENT_AS_DATA,
    RULE_UNDEFINED,
    RULE_RESERVED,
    RULE_UNDOCUMENTED,
    RULE_RANGE,
    RULE_UNLISTED_VALUE,
    RULE_SPARE_BITS,
    RULE_INCOMPLETE,
    RULE_PARAMETER_AS_DATA,
    RULE_PARAMETER_AS_COMMAND,
    RULE_LOCKED,
    RULE_WHILE_ON,
    RULE_CONFLICT,
    RULE_GRAY_TABLE,
    RULE_GRAY_TABLE_UNUSED,
    RULE_NO_WRITE_COMMAND,
    RULE_ODD_BYTE,
    RULE_OUT_OF_RANGE,
    RULE_WINDOW_REVERSED,
    RULE_WINDOW_IN_PIXELS,
    RULE_FRAME_LENGTH,
    RULE_MODE_MISMATCH,
    RULE_PAGE_OVERRUN,
    RULE_WINDOW_UNFINISHED,
    RULE_FRAME_MISALIGNED,
    RULE_OFF_GLASS,
    RULE_REMAP_STALE,
    RULE_UNWRITTEN,
    RULE_OLD_PICTURE,
    RULE_NOISE_SHOWN,
    RULE_SCROLL_RAM_ACCESS,
    RULE_SCROLL_SETUP_WHILE_ACTIVE,
    RULE_SCROLL_NO_SETUP,
    RULE_SCROLL_AREA,
    RULE_SCROLL_DUMMY_BYTE,
    RULE_SCROLL_TOO_SOON,
    RULE_SCROLL_NOT_REWRITTEN,
    RULE_WRONG_DRIVER,
    RULE_NO_INIT,
    RULE_DISPLAY_OFF,
    RULE_ALL_OFF,
    RULE_BLANK,
    RULE_ALL_ON,
    RULE_EFFECT_ON,
    RULE_MULTIPLEX,
    RULE_PAD_LAYOUT,
    RULE_OFFSET,
    RULE_START_LINE,
    RULE_COLUMN_OFFSET,
    RULE_MIRRORED,
    RULE_UPSIDE_DOWN,
    RULE_NO_IREF,
    RULE_DIM,
    RULE_SLOW_FRAME,
    RULE_FLICKER,
    RULE_TEARING,
    RULE_VCOMH,
    RULE_INIT_DIFFERS,
    RULE_BURN_IN,
    RULE_TOUCH_ADDRESS_FORM,
    RULE_TOUCH_RESET_WIDTH,
    RULE_TOUCH_NOT_READY,
    RULE_TOUCH_ASLEEP,
    RULE_TOUCH_READ_ONLY,
    RULE_TOUCH_CLOCK_SLOW,
    RULE_READ_PAST_RAM,
    RULE_WRITE_PAST_RAM,
    RULE_NOT_EMULATED,
    RULE_COUNT
} rule_id_t;

/* The details of RULE_NO_ACK: the display works without acknowledging, or the transfer did not arrive. */
enum { NO_ACK_UNWIRED, NO_ACK_LOST };

/* A detail of RULE_DISPLAY_OFF: the input has no sign of an init, so it may have begun after one. */
enum { DISPLAY_OFF_WITHOUT_INIT = 1 };

/* Findings are listed in this order: why the chip did not hear what was meant, why else the glass is dark or
 * garbled, what is wrong with the picture, and the rest. */
typedef enum { RANK_ROOT, RANK_CAUSE, RANK_PICTURE, RANK_OTHER } rank_t;

/* Which part of which datasheet a finding cites. */
typedef enum {
    CITE_TIMING,
    CITE_POWER,
    CITE_PUMP,
    CITE_SUPPLY,
    CITE_BUS,
    CITE_COMMANDS,
    CITE_SCROLL,
    CITE_PANEL,
    CITE_TOUCH,
    CITE_HOST
} cite_t;

typedef struct {
    const char *name;
    oledemu_severity_t severity; /* the usual one */
    rank_t rank;
    cite_t cite;
    bool assumed; /* the datasheets do not say what the chip does then */
    const char *why;
    const char *example; /* .oled lines split by "; ", for an ssd1306-128x64 unless they say; or a comment on edges */
} rule_t;

extern const rule_t rule_table[RULE_COUNT];

/* Marks the rules that a list such as "ram.unwritten,timing.*" names, and gives NULL. If a name is unknown, it marks
 * nothing, and gives the place of that name in the list. */
const char *rules_select(const char *list, bool selected[RULE_COUNT]);

/* RULE_COUNT if there is none of that name. */
rule_id_t rule_find(const char *name);

#endif
