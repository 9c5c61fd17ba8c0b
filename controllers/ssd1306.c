/* SSD1306. Datasheet rev 1.5, with what the later SSD1306B adds, since both are sold under this name. */
#include "controllers/families.h"

/* clang-format off */
static const command_t ssd1306_commands[] = {
    /* The last two parameters are dummies on paper, and the first and last column on real parts. */
    HORIZONTAL_SCROLL(6, 0, SCROLL_COLUMNS(5), DUMMY(5, 0x00), DUMMY(6, 0xFF)),
    VERTICAL_SCROLL(5, 0, 0, DUMMY(1, 0), SETS(REG_SCROLL_COLUMNS, 1), SETS(REG_SCROLL_FIRST_COLUMN, 0),
                    SETS(REG_SCROLL_LAST_COLUMN, 127)),
    CONTENT_SCROLL(6, 0, true, {0}),
    {0x8D, .params = 1, .name = "charge pump",
     .fields = {FIELD(1, 0x04, REG_PUMP), FIELD(1, 0x80, REG_PUMP_MODE, .into = 2),
                FIELD(1, 0x01, REG_PUMP_MODE, .into = 1), FIXED(1, 0x3B, 0x10)}},
    {0xAD, .params = 1, .undocumented = true, .name = "current reference",
     .fields = {FIELD(1, 0x10, REG_INTERNAL_IREF), FIELD(1, 0x20, REG_HIGH_IREF)}},
};

const controller_t ssd1306 = {
    .id = "ssd1306", .name = "SSD1306",
    .command_source = "SSD1306 datasheet, table 9-1",
    .bus_source = "SSD1306 datasheet, 8.1",
    .scroll_source = "SSD1306 datasheet, 10.2",
    .power_source = "SSD1306 datasheet, 8.9",
    .supply_source = "SSD1306 datasheet, tables 11-1 and 12-1",
    SOLOMON_MONO_RAM(64),
    .commands = TABLE(ssd1306_commands),
    .reset = BYTES(0x81, 0x7F, 0xD5, 0x80, 0xD9, 0x22, 0xDA, 0x12, 0xDB, 0x20),
    .ac = {
        [BUS_I2C] = SOLOMON_I2C("SSD1306 datasheet, table 13-6"),
        [BUS_SPI4] = AC_SPI("SSD1306 datasheet, table 13-4", 100, 20, 20, 15, 15, 20, 10, 15, 15, 0),
        [BUS_SPI3] = AC_SPI("SSD1306 datasheet, table 13-5", 100, 20, 20, 0, 0, 20, 10, 15, 15, 0),
        [BUS_8080] = AC_PARALLEL("SSD1306 datasheet, table 13-3", 300, 10, 40, 7, 0, 120, 60, 60, 20),
        [BUS_6800] = AC_PARALLEL("SSD1306 datasheet, table 13-2", 300, 5, 40, 7, 0, 120, 60, 60, 0),
    },
    .clocking = {.curve = solomon_curve, .rated_code = 8, .hz = {370000, 333000, 407000}, .fixed_clocks = 50,
                 .no_phase_clocks = 1, .scroll_frames = {5, 64, 128, 256, 3, 4, 25, 2}, .light_delay_us = 100000},
    .drive = {.iref_drop_mv = 2500, .iref_na = 12500, .internal_iref_na = {19000, 30000}, .precharge_glows = true},
    .supplies = {[RAIL_VDD] = {1650, 3000, 3300, 4000}, [RAIL_VBAT] = {3300, 3700, 4200, 5000},
                 [RAIL_VCC] = {7000, 7500, 15000, 16000}},
    .pump = {{7500, 3300}, {6000, 3300}, {8500, 3300}, {9000, 3300}},
    .waits = {[WAIT_RESET_LOW] = {3, 0}, [WAIT_RESET_TO_VCC] = {3, 0}, [WAIT_VCC_OFF_TO_VDD_OFF] = {0, 100000},
              [WAIT_PUMP_OFF_TO_VBAT_OFF] = {0, 100000}, [WAIT_VBAT_OFF_TO_VDD_OFF] = {0, 5000}},
};
/* clang-format on */
