/* SSD1305: 132 columns, no pump, a dim mode, and a drive pulse whose width is a register. Datasheet rev 1.9.
 *
 * Area colour mode lengthens the row, as it does on the chip. The colour banks of pages 0 and 1 are not emulated: they
 * are driven as the other pages are. */
#include "controllers/families.h"

enum { AREA_COLOR_CLOCKS = 64 };

/* clang-format off */
/* A scroll always moves all 132 columns, by up to four of them in a step. Interval code 7 is not valid. */
#define SSD1305_SCROLL \
    FIELD(1, 0x07, REG_SCROLL_COLUMNS, .max = 4), FIELD(2, 0x07, REG_SCROLL_FIRST_PAGE), \
    FIELD(3, 0x07, REG_SCROLL_INTERVAL, .max = 6, .kind = FIELD_GUARDED), FIELD(4, 0x07, REG_SCROLL_LAST_PAGE), \
    SETS(REG_SCROLL_FIRST_COLUMN, 0), SETS(REG_SCROLL_LAST_COLUMN, 131)
#define PULSE_WIDTH(index, id) FIELD(index, 0x3F, id, .add = 1, .min = 31)
#define BANK_COLORS FIELD(1, 0xFF, REG_NONE), FIELD(2, 0xFF, REG_NONE), FIELD(3, 0xFF, REG_NONE), FIELD(4, 0xFF, REG_NONE)

/* A switch that has two bits, which have to be alike. `both` is the value of the field when they are set. */
#define TWO_BIT_SWITCH(low, high, both, id) \
    FIELD(1, low, id), FIELD(1, high, id), FIELD(1, (low) | (high), REG_NONE, .listed = 1 | 1 << (both))

static const command_t ssd1305_commands[] = {
    COLUMN_HIGH_8_BITS,
    COLUMN_WINDOW(0x21, 0xFF, 131, true),
    {0x23, .action = ACTION_ABSENT},
    {0x26, 0x27, .params = 4, .action = ACTION_SCROLL_SETUP, .name = "horizontal scroll",
     .fields = {FIELD(0, 0x01, REG_SCROLL_LEFT), SSD1305_SCROLL, SETS(REG_SCROLL_ROWS, 0)}},
    {0x29, 0x2A, .params = 5, .action = ACTION_SCROLL_SETUP, .name = "vertical and horizontal scroll",
     .fields = {DIAGONAL_DIRECTION, SSD1305_SCROLL, FIELD(5, 0x3F, REG_SCROLL_ROWS)}},
    {0x82, .params = 1, .name = "bank brightness", .fields = {FIELD(1, 0xFF, REG_BANK_BRIGHTNESS)}},
    {0x91, .params = 4, .name = "drive pulses",
     .fields = {PULSE_WIDTH(1, REG_PULSE_WIDTH), PULSE_WIDTH(2, REG_COLOR_A_WIDTH), PULSE_WIDTH(3, REG_COLOR_B_WIDTH),
                PULSE_WIDTH(4, REG_COLOR_C_WIDTH)}},
    {0x92, .params = 4, .name = "colours of banks 1 to 16", .fields = {BANK_COLORS}},
    {0x93, .params = 4, .name = "colours of banks 17 to 32", .fields = {BANK_COLORS}},
    {0xAA, .action = ACTION_RESERVED, .name = "reserved"},
    {0xAB, .params = 3, .name = "levels of dim mode",
     .fields = {FIXED(1, 0xFF, 0), FIELD(2, 0xFF, REG_DIM_CONTRAST), FIELD(3, 0xFF, REG_DIM_BANK_BRIGHTNESS)}},
    {0xAE, 0xAF, .name = "display", .fields = {FIELD(0, 0x01, REG_DISPLAY_ON), SETS(REG_DIM_MODE, 0)}},
    {0xAC, .name = "display on in dim mode", .fields = {SETS(REG_DISPLAY_ON, 1), SETS(REG_DIM_MODE, 1)}},
    {0xAD, .params = 1, .name = "master configuration",
     .fields = {FIELD(1, 0x01, REG_BOOSTER, .listed = 0x01), FIXED(1, 0xFE, 0x8E)}},
    {0xD6, .action = ACTION_ABSENT},
    {0xD8, .params = 1, .name = "colour and power mode",
     .fields = {TWO_BIT_SWITCH(0x10, 0x20, 3, REG_AREA_COLOR), TWO_BIT_SWITCH(0x01, 0x04, 5, REG_LOW_POWER)}},
    {0xDB, .params = 1, .name = "VCOMH level", .fields = {FIELD(1, 0x3C, REG_VCOMH, .listed = 0xA001)}},
    READ_MODIFY_WRITE,
};
/* clang-format on */

/* In area colour mode, the row waits for the widest pulse that a bank can have. Sections 8.3 and 8.6. */
static pulses_t ssd1305_pulses(const controller_t *controller, const settings_t *settings)
{
    (void)controller;
    const uint8_t *reg = settings->reg;
    return (pulses_t){phase_clocks(settings) + (reg[REG_AREA_COLOR] ? AREA_COLOR_CLOCKS : reg[REG_PULSE_WIDTH]),
                      reg[reg[REG_DIM_MODE] ? REG_DIM_CONTRAST : REG_CONTRAST],
                      {0, reg[REG_PULSE_WIDTH]}};
}

/* The oscillator in kHz, read off figure 10-8. */
static const uint16_t ssd1305_curve[16] = {276, 287, 297, 304, 317, 331, 344, 360,
                                           375, 392, 413, 433, 460, 484, 515, 549};

/* clang-format off */
const controller_t ssd1305 = {
    .id = "ssd1305", .name = "SSD1305",
    .command_source = "SSD1305 datasheet, table 9-1",
    .bus_source = "SSD1305 datasheet, 8.1",
    .scroll_source = "SSD1305 datasheet, 10.2",
    .power_source = "SSD1305 datasheet, 8.10",
    .supply_source = "SSD1305 datasheet, tables 11-1 and 12-1",
    .family = &solomon_mono,
    .commands = TABLE(ssd1305_commands),
    /* The datasheet gives no reset values for dim mode. These are the ones that it gives for 81 and 82. */
    .reset = BYTES(0x81, 0x80, 0x82, 0x80, 0x91, 0x31, 0x3F, 0x3F, 0x3F, 0xAB, 0x00, 0x80, 0x80, 0xD5, 0x70,
                   0xD9, 0x22, 0xDA, 0x12, 0xDB, 0x34),
    .tolerated = BYTES(0x8D),
    .layout = &paged_layout, .columns = 132, .pages = 8, .segs = 132, .coms = 64,
    .column_span = 256, .page_span = 8, .com_pad = com_pads_numbered_by_side,
    .status = 0x06,
    .longest_edge_ns = 40,
    .ac = {
        [BUS_I2C] = SOLOMON_I2C("SSD1305 datasheet, table 13-5"),
        [BUS_SPI4] = AC_LIMITS("SSD1305 datasheet, table 13-4",
            [AC_CYCLE] = 250, [AC_LOW] = 100, [AC_HIGH] = 100, [AC_DC_SETUP] = 150, [AC_DC_HOLD] = 150,
            [AC_CS_SETUP] = 120, [AC_CS_HOLD] = 60, [AC_DATA_SETUP] = 50, [AC_DATA_HOLD] = 15),
        [BUS_8080] = AC_LIMITS("SSD1305 datasheet, table 13-3",
            [AC_CYCLE] = 300, [AC_DC_SETUP] = 10, [AC_DATA_SETUP] = 40, [AC_DATA_HOLD] = 7, [AC_READ_PULSE] = 120,
            [AC_WRITE_PULSE] = 60, [AC_STROBE_IDLE] = 60, [AC_CS_HOLD] = 20),
        [BUS_6800] = AC_LIMITS("SSD1305 datasheet, table 13-2",
            [AC_CYCLE] = 300, [AC_DATA_SETUP] = 40, [AC_DATA_HOLD] = 7, [AC_READ_PULSE] = 120,
            [AC_WRITE_PULSE] = 60, [AC_STROBE_IDLE] = 60),
    },
    .clocking = {.curve = ssd1305_curve, .rated_code = 7, .typical_hz = 360000, .slow_hz = 324000, .fast_hz = 396000,
                 .scroll_frames = {6, 32, 64, 128, 3, 4, 2}, .light_delay_us = 100000},
    .drive = {.pulses = ssd1305_pulses, .iref_drop_mv = 3000, .iref_na = 10000, .vcomh_base_ppt = 4300,
              .vcomh_step_ppt = 265},
    .supplies = {
        [RAIL_VDD] = {.min_mv = 2400, .typical_mv = 3000, .max_mv = 3500, .absolute_mv = 4000},
        [RAIL_VCC] = {.min_mv = 7000, .typical_mv = 12500, .max_mv = 15000, .absolute_mv = 16000},
    },
    .sleep_ua = 10,
    .waits = {[WAIT_RESET_LOW] = {.min_us = 3}, [WAIT_RESET_TO_VCC] = {.min_us = 3},
              [WAIT_VCC_OFF_TO_VDD_OFF] = {.typical_us = 100000}},
};
/* clang-format on */
