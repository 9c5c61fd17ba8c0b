/* SSD1316: 39 rows, and DA arranges the SEG pads. Datasheet rev 1.4. */
#include "controllers/families.h"

/* clang-format off */
static const command_t ssd1316_commands[] = {
    LINE_WINDOW(0x22, "page", 0x07, 4, true),
    {0x23, .params = 1, .action = ACTION_FADE, .name = "fade and blink",
     .fields = {FIELD(1, 0x30, REG_FADE), FIELD(1, 0x0F, REG_FADE_INTERVAL)}},
    HORIZONTAL_SCROLL(7, 4, DUMMY(5, 0), SCROLL_COLUMNS(6)),
    VERTICAL_SCROLL(7, 4, 38, FIELD(1, 0x01, REG_SCROLL_COLUMNS), SCROLL_COLUMNS(6)),
    CONTENT_SCROLL(7, 4, false, DUMMY(5, 0)),
    {0x40, 0x7F, .name = "start line", .fields = {FIELD(0, 0x3F, REG_START_LINE, .max = 38)}},
    {0x81, .params = 1, .name = "contrast", .fields = {FIELD(1, 0xFF, REG_CONTRAST, .min = 1)}},
    {0x8D, .params = 1, .name = "charge pump",
     .fields = {FIELD(1, 0x04, REG_PUMP), FIELD(1, 0x01, REG_PUMP_MODE), FIXED(1, 0x3A, 0x10)}},
    {0xA3, .params = 2, .name = "vertical scroll area",
     .fields = {FIELD(1, 0x3F, REG_FIXED_ROWS), FIELD(2, 0x3F, REG_MOVING_ROWS)}},
    {0xA8, .params = 1, .name = "multiplex ratio",
     .fields = {FIELD(1, 0x3F, REG_MULTIPLEX, .add = 1, .min = 7, .max = 38)}},
    {0xAD, .params = 1, .name = "references",
     .fields = {FIELD(1, 0x10, REG_INTERNAL_IREF), FIELD(1, 0x02, REG_EXTERNAL_VCOMH)}},
    {0xB0, 0xB7, .action = ACTION_POINTER, .name = "page", .fields = {FIELD(0, 0x07, REG_LINE, .max = 4)}},
    {0xD3, .params = 1, .name = "display offset", .fields = {FIELD(1, 0x3F, REG_OFFSET, .max = 38)}},
    {0xDA, .params = 1, .name = "SEG pad layout",
     .fields = {FIELD(1, 0x10, REG_SEG_ALTERNATE), FIELD(1, 0x20, REG_SEG_SWAP), FIXED(1, 0xCF, 0x02)}},
};

const controller_t ssd1316 = {
    .id = "ssd1316", .name = "SSD1316",
    .command_source = "SSD1316 datasheet, table 8-1",
    .bus_source = "SSD1316 datasheet, 7.1",
    .scroll_source = "SSD1316 datasheet, 9.2",
    .power_source = "SSD1316 datasheet, 7.9",
    .supply_source = "SSD1316 datasheet, tables 10-1 and 11-1",
    SOLOMON_MONO_RAM(39),
    .commands = TABLE(ssd1316_commands),
    .reset = BYTES(0x81, 0x7F, 0xD5, 0xC1, 0xD9, 0x22, 0xDA, 0x12, 0xDB, 0x20),
    .ac = {
        [BUS_I2C] = SOLOMON_I2C("SSD1316 datasheet, table 12-6"),
        [BUS_SPI4] = AC_SPI("SSD1316 datasheet, table 12-4", 100, 40, 60, 15, 15, 20, 60, 15, 15, 0),
        [BUS_SPI3] = AC_SPI("SSD1316 datasheet, table 12-5", 100, 40, 40, 0, 0, 20, 10, 15, 15, 0),
        [BUS_8080] = AC_PARALLEL("SSD1316 datasheet, table 12-3", 300, 10, 40, 7, 0, 120, 60, 60, 20),
        [BUS_6800] = AC_PARALLEL("SSD1316 datasheet, table 12-2", 300, 10, 40, 7, 0, 120, 60, 60, 0),
    },
    .clocking = {.curve = solomon_curve, .rated_code = 12, .hz = {425000, 382000, 468000}, .fixed_clocks = 50,
                 .no_phase_clocks = 1, .scroll_frames = {6, 32, 64, 128, 3, 4, 5, 2}, .light_delay_us = 100000},
    .drive = {.iref_drop_mv = 5000, .iref_na = 10000, .internal_iref_na = {10000, 10000}},
    .supplies = {[RAIL_VDD] = {1650, 2800, 3300, 4000}, [RAIL_VBAT] = {3000, 3800, 4200, 5000},
                 [RAIL_VCC] = {7000, 9000, 15000, 16000}},
    .pump = {{9000, 3800}, {7500, 3000}},
    .waits = {[WAIT_RESET_LOW] = {3, 0}, [WAIT_RESET_TO_VCC] = {3, 0}, [WAIT_VCC_OFF_TO_VDD_OFF] = {0, 500000},
              [WAIT_PUMP_OFF_TO_VBAT_OFF] = {0, 500000}, [WAIT_VBAT_OFF_TO_VDD_OFF] = {0, 5000}},
    .vcc_waits_for_reset_end = true,
};
/* clang-format on */
