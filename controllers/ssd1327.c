/* SSD1327: 128 x 128, 16 levels. Datasheet rev 1.8. */
#include "controllers/families.h"

/* clang-format off */
static const command_t ssd1327_commands[] = {
    COLUMN_WINDOW(0x15, 0x3F, 0, false),
    LINE_WINDOW(0x75, "row", 0x7F, 0, false),
    {0x26, 0x27, .params = 7, .action = ACTION_SCROLL_SETUP, .name = "horizontal scroll",
     .fields = {FIELD(0, 0x01, REG_SCROLL_LEFT), DUMMY(1, 0), FIELD(2, 0x7F, REG_SCROLL_FIRST_LINE),
                FIELD(3, 0x07, REG_SCROLL_INTERVAL), FIELD(4, 0x7F, REG_SCROLL_LAST_LINE),
                FIELD(5, 0x3F, REG_SCROLL_FIRST_COLUMN), FIELD(6, 0x3F, REG_SCROLL_LAST_COLUMN), DUMMY(7, 0),
                SETS(REG_SCROLL_COLUMNS, 1)}},
    {0x2E, .action = ACTION_SCROLL_STOP, .name = "stop scrolling", .fields = {SETS(REG_SCROLLING, 0)}},
    {0x2F, .action = ACTION_SCROLL_START, .name = "start scrolling", .fields = {SETS(REG_SCROLLING, 1)}},
    {0x81, .params = 1, .name = "contrast", .fields = {FIELD(1, 0xFF, REG_CONTRAST)}},
    {0x84, 0x86, .name = "no operation"},
    {0xA0, .params = 1, .name = "remap",
     .fields = {FIELD(1, 0x01, REG_SEGMENT_REMAP), FIELD(1, 0x02, REG_NIBBLE_REMAP), FIELD(1, 0x04, REG_ADDRESSING),
                FIELD(1, 0x10, REG_COM_REVERSE), FIELD(1, 0x40, REG_COM_ALTERNATE)}},
    DISPLAY_MODE(0xA4, "normal display", SHOW_RAM, 0),
    DISPLAY_MODE(0xA6, "all pixels off", SHOW_ALL_OFF, 0),
    {0xA8, .params = 1, .name = "multiplex ratio", .fields = {FIELD(1, 0x7F, REG_MULTIPLEX, .add = 1, .min = 15)}},
    {0xB1, .params = 1, .name = "row phases",
     .fields = {FIELD(1, 0x0F, REG_DISCHARGE, .min = 1), FIELD(1, 0xF0, REG_PRECHARGE, .min = 1)}},
    {0xB2, .name = "no operation"},
    {0xB3, .params = 1, .name = "display clock",
     .fields = {FIELD(1, 0xF0, REG_OSCILLATOR), FIELD(1, 0x0F, REG_DIVIDER, .add = 1)}},
    {0xB5, .params = 1, .name = "GPIO", .fields = {FIELD(1, 0x03, REG_GPIO)}},
    {0xBB, .name = "no operation"},
    {0xBC, .params = 1, .name = "precharge voltage", .fields = {FIELD(1, 0x0F, REG_PRECHARGE_LEVEL)}},
    {0xD5, .params = 1, .name = "function selection B",
     .fields = {FIELD(1, 0x02, REG_SECOND_PRECHARGE_ON), FIELD(1, 0x01, REG_VSL), FIXED(1, 0xFC, 0x60)}},
};

/* The datasheet has only code 0. Codes 3, 5, 7, 12 and 14 are from Waveshare's notes, and the rest lie between. */
static const uint16_t ssd1327_curve[16] = {300, 310, 320, 330, 345, 360, 375, 390,
                                           408, 426, 444, 462, 480, 510, 540, 570};

const controller_t ssd1327 = {
    .id = "ssd1327", .name = "SSD1327",
    .command_source = "SSD1327 datasheet, table 8-1",
    .bus_source = "SSD1327 datasheet, 7.1",
    .scroll_source = "SSD1327 datasheet, 9.2",
    .power_source = "SSD1327 datasheet, 7.9",
    .supply_source = "SSD1327 datasheet, tables 10-1 and 11-1",
    .family = &solomon_gray,
    .commands = TABLE(ssd1327_commands),
    .reset = BYTES(0x81, 0x7F, 0xB1, 0x74, 0xB3, 0x00, 0xB5, 0x02, 0xB6, 0x04, 0xB9, 0xBC, 0x05, 0xBE, 0x05,
                   0x26, 0x00, 0x00, 0x00, 0x7F, 0x00, 0x3F, 0x00),
    .layout = RAM_NIBBLES, .columns = 64, .column_bytes = 1, .lines = 128, .segs = 128, .coms = 128,
    .column_span = 64, .line_span = 128,
    .ac = {
        [BUS_I2C] = SOLOMON_I2C("SSD1327 datasheet, table 12-6"),
        [BUS_SPI4] = AC_SPI("SSD1327 datasheet, table 12-4", 160, 20, 20, 15, 15, 20, 10, 15, 15, 0),
        [BUS_SPI3] = AC_SPI("SSD1327 datasheet, table 12-5", 100, 20, 20, 0, 0, 20, 19, 15, 15, 0),
        [BUS_8080] = AC_PARALLEL("SSD1327 datasheet, table 12-3", 300, 18, 14, 20, 0, 150, 60, 60, 20),
        [BUS_6800] = AC_PARALLEL("SSD1327 datasheet, table 12-2", 300, 10, 40, 20, 0, 120, 60, 60, 0),
    },
    .low_voltage_below_mv = 2100,
    .low_voltage_ac = {
        [BUS_SPI4] = AC_SPI("SSD1327 datasheet, table 12-4", 220, 25, 20, 15, 15, 20, 10, 15, 30, 0),
        [BUS_SPI3] = AC_SPI("SSD1327 datasheet, table 12-5", 100, 25, 35, 0, 0, 20, 30, 15, 30, 0),
        [BUS_8080] = AC_PARALLEL("SSD1327 datasheet, table 12-3", 300, 30, 20, 42, 0, 150, 60, 60, 20),
        [BUS_6800] = AC_PARALLEL("SSD1327 datasheet, table 12-2", 300, 10, 40, 44, 0, 120, 60, 60, 0),
    },
    .clocking = {.curve = ssd1327_curve, .hz = {595000, 535000, 655000}, .fixed_clocks = 2, .no_phase_clocks = 1,
                 .linear_gray_step = 2, .max_gray_clocks = 63, .scroll_frames = {6, 32, 64, 256, 3, 4, 5, 2},
                 .light_delay_us = 200000},
    .drive = {.iref_drop_mv = 3000, .iref_na = 10000},
    .rail_names = {"VCI"},
    .supplies = {[RAIL_VDD] = {1650, 3300, 3500, 4000}, [RAIL_VCC] = {8000, 15000, 18000, 19000}},
    .waits = {[WAIT_VDD_TO_RESET] = {1000, 0}, [WAIT_RESET_LOW] = {100, 0}, [WAIT_RESET_TO_VCC] = {100, 0},
              [WAIT_VDD_TO_COMMAND] = {300000, 0}, [WAIT_VCC_OFF_TO_VDD_OFF] = {0, 100000}},
};
/* clang-format on */
