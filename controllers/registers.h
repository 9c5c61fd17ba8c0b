/* One register file for every chip. A chip has the registers that its commands mention; the others stay 0. */
#ifndef OLEDEMU_REGISTERS_H
#define OLEDEMU_REGISTERS_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    REG_NONE,
    REG_DISPLAY_ON,
    REG_OVERRIDE,
    REG_INVERT,
    REG_CONTRAST,
    REG_BANK_BRIGHTNESS,
    REG_DIM_MODE,
    REG_DIM_CONTRAST,
    REG_DIM_BANK_BRIGHTNESS,
    REG_MASTER_CURRENT,
    REG_PUMP,
    REG_PUMP_MODE,
    REG_BOOSTER,
    REG_BOOSTER_RATE,
    REG_INTERNAL_IREF,
    REG_HIGH_IREF,
    REG_REGULATOR,
    REG_LOCKED,

    REG_ADDRESSING,
    REG_COLUMN,
    REG_PAGE,
    REG_COLUMN_START,
    REG_COLUMN_END,
    REG_PAGE_START,
    REG_PAGE_END,

    REG_SEGMENT_REMAP,
    REG_NIBBLE_REMAP,
    REG_COM_REVERSE,
    REG_MULTIPLEX,
    REG_START_LINE,
    REG_OFFSET,
    REG_ZOOM,
    REG_PARTIAL,
    REG_PARTIAL_FIRST,
    REG_PARTIAL_LAST,
    REG_COM_ALTERNATE,
    REG_COM_SWAP,
    REG_DUAL_COM,
    REG_SEG_ALTERNATE,
    REG_SEG_SWAP,

    REG_OSCILLATOR,
    REG_DIVIDER,
    REG_AREA_COLOR,
    REG_PULSE_WIDTH,
    REG_DISCHARGE,
    REG_PRECHARGE,
    REG_SECOND_PRECHARGE,
    REG_SECOND_PRECHARGE_ON,
    REG_PRECHARGE_LEVEL,
    REG_VCOMH,
    REG_EXTERNAL_VCOMH,
    REG_VSL,
    REG_ENHANCEMENT_A,
    REG_ENHANCEMENT_B,
    REG_COLOR_A_WIDTH,
    REG_COLOR_B_WIDTH,
    REG_COLOR_C_WIDTH,
    REG_LOW_POWER,
    REG_GPIO,

    REG_SCROLLING,
    REG_SCROLL_LEFT,
    REG_SCROLL_COLUMNS,
    REG_SCROLL_ROWS,
    REG_SCROLL_INTERVAL,
    REG_SCROLL_FIRST_PAGE, /* an area is these four in this order */
    REG_SCROLL_LAST_PAGE,
    REG_SCROLL_FIRST_COLUMN,
    REG_SCROLL_LAST_COLUMN,
    REG_FIXED_ROWS,
    REG_MOVING_ROWS,
    REG_SHIFT_LEFT,
    REG_SHIFT_FIRST_PAGE,
    REG_SHIFT_LAST_PAGE,
    REG_SHIFT_FIRST_COLUMN,
    REG_SHIFT_LAST_COLUMN,
    REG_FADE,
    REG_FADE_INTERVAL,
    REG_COUNT
} register_id_t;

/* These and the registers between them decide which RAM cell reaches which pad. */
#define FIRST_MAPPING_REGISTER REG_SEGMENT_REMAP
#define LAST_MAPPING_REGISTER REG_SEG_SWAP

typedef enum { ADDRESS_HORIZONTAL, ADDRESS_VERTICAL, ADDRESS_PAGE, ADDRESS_COLUMN } addressing_t;
enum { SHOW_RAM, SHOW_ALL_ON, SHOW_ALL_OFF };
enum { FADE_OFF, FADE_IN, FADE_OUT, FADE_BLINK };
enum { GRAY_LEVELS = 16 };

typedef struct {
    uint8_t reg[REG_COUNT];
    uint8_t gray[GRAY_LEVELS];      /* drive clocks for each level */
    uint8_t next_gray[GRAY_LEVELS]; /* as last sent, which the SSD1322 uses only once it is told to */
} settings_t;

typedef struct {
    const char *name;     /* a key of the JSON report, so it never changes */
    const char *row_name; /* the same on a chip whose pages are single rows, or NULL */
    const char *words;    /* what the values mean, split by '|'; NULL for a number */
    bool hex;
} register_info_t;

extern const register_info_t register_info[REG_COUNT];

#endif
