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
                FIELD(1, 0x01, REG_PUMP_MODE, .into = 1), FIXED(1, 0x3A, 0x10)}},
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
    .longest_edge_ns = 40,
    .ac = {
        [BUS_I2C] = SOLOMON_I2C("SSD1306 datasheet, table 13-6"),
        [BUS_SPI4] = AC_LIMITS("SSD1306 datasheet, table 13-4",
            [AC_CYCLE] = 100, [AC_LOW] = 20, [AC_HIGH] = 20, [AC_DC_SETUP] = 15, [AC_DC_HOLD] = 15,
            [AC_CS_SETUP] = 20, [AC_CS_HOLD] = 10, [AC_DATA_SETUP] = 15, [AC_DATA_HOLD] = 15),
        [BUS_SPI3] = AC_LIMITS("SSD1306 datasheet, table 13-5",
            [AC_CYCLE] = 100, [AC_LOW] = 20, [AC_HIGH] = 20, [AC_CS_SETUP] = 20, [AC_CS_HOLD] = 10,
            [AC_DATA_SETUP] = 15, [AC_DATA_HOLD] = 15),
        [BUS_8080] = AC_LIMITS("SSD1306 datasheet, table 13-3",
            [AC_CYCLE] = 300, [AC_DC_SETUP] = 10, [AC_DATA_SETUP] = 40, [AC_DATA_HOLD] = 7, [AC_READ_PULSE] = 120,
            [AC_WRITE_PULSE] = 60, [AC_STROBE_IDLE] = 60, [AC_CS_HOLD] = 20),
        [BUS_6800] = AC_LIMITS("SSD1306 datasheet, table 13-2",
            [AC_CYCLE] = 300, [AC_DC_SETUP] = 5, [AC_DATA_SETUP] = 40, [AC_DATA_HOLD] = 7, [AC_READ_PULSE] = 120,
            [AC_WRITE_PULSE] = 60, [AC_STROBE_IDLE] = 60),
    },
    .clocking = {.curve = solomon_curve, .rated_code = 8, .typical_hz = 370000, .slow_hz = 333000, .fast_hz = 407000,
                 .scroll_frames = {5, 64, 128, 256, 3, 4, 25, 2}, .light_delay_us = 100000},
    .drive = {.pulses = fixed_pulses, .fixed_clocks = 50, .iref_drop_mv = 2500, .iref_na = 12500,
              .internal_iref_na = {19000, 30000}, .precharge_glows = true, .vcomh_base_ppt = 6500,
              .vcomh_step_ppt = 600},
    .supplies = {
        [RAIL_VDD] = {.min_mv = 1650, .typical_mv = 3000, .max_mv = 3300, .absolute_mv = 4000},
        [RAIL_VBAT] = {.min_mv = 3300, .typical_mv = 3700, .max_mv = 4200, .absolute_mv = 5000},
        [RAIL_VCC] = {.min_mv = 7000, .typical_mv = 7500, .max_mv = 15000, .absolute_mv = 16000},
    },
    .pump = {{.output_mv = 7500, .min_vbat_mv = 3300}, {.output_mv = 6000, .min_vbat_mv = 3300},
             {.output_mv = 8500, .min_vbat_mv = 3300}, {.output_mv = 9000, .min_vbat_mv = 3300}},
    .sleep_ua = 10,
    .waits = {[WAIT_RESET_LOW] = {.min_us = 3}, [WAIT_RESET_TO_VCC] = {.min_us = 3},
              [WAIT_VCC_OFF_TO_VDD_OFF] = {.typical_us = 100000}, [WAIT_PUMP_OFF_TO_VBAT_OFF] = {.typical_us = 100000},
              [WAIT_VBAT_OFF_TO_VDD_OFF] = {.typical_us = 5000}},
};
/* clang-format on */
