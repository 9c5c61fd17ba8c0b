/* SSD1309: no pump, fade or zoom; a lock, and seven scroll parameters. Datasheet rev 1.1. */
#include "controllers/families.h"

/* clang-format off */
static const command_t ssd1309_commands[] = {
    {0x23, .action = ACTION_ABSENT},
    {0xD6, .action = ACTION_ABSENT},
    HORIZONTAL_SCROLL(7, 0, DUMMY(5, 0), SCROLL_COLUMNS(6)),
    VERTICAL_SCROLL(7, 0, 0, FIELD(1, 0x01, REG_SCROLL_COLUMNS), SCROLL_COLUMNS(6)),
    CONTENT_SCROLL(7, 0, false, DUMMY(5, 0)),
    {0xDB, .params = 1, .name = "VCOMH level", .fields = {FIELD(1, 0x3C, REG_VCOMH, .listed = 0xA001)}},
    {0xDC, .params = 1, .name = "GPIO", .fields = {FIELD(1, 0x03, REG_GPIO)}},
    COMMAND_LOCK,
};

const controller_t ssd1309 = {
    .id = "ssd1309", .name = "SSD1309",
    .command_source = "SSD1309 datasheet, tables 9-1 to 9-5",
    .bus_source = "SSD1309 datasheet, 8.1",
    .scroll_source = "SSD1309 datasheet, 10.23 to 10.28",
    .power_source = "SSD1309 datasheet, 8.8",
    .supply_source = "SSD1309 datasheet, tables 11-1 and 12-1",
    SOLOMON_MONO_RAM(64),
    .commands = TABLE(ssd1309_commands),
    .reset = BYTES(0x81, 0x7F, 0xD5, 0x70, 0xD9, 0x22, 0xDA, 0x12, 0xDB, 0x34, 0xDC, 0x02),
    .tolerated = BYTES(0x8D),
    .longest_edge_ns = 40,
    .ac = {
        [BUS_I2C] = SOLOMON_I2C("SSD1309 datasheet, table 13-6"),
        [BUS_SPI4] = AC_LIMITS("SSD1309 datasheet, table 13-4",
            [AC_CYCLE] = 100, [AC_LOW] = 50, [AC_HIGH] = 50, [AC_DC_SETUP] = 15, [AC_DC_HOLD] = 15,
            [AC_CS_SETUP] = 20, [AC_CS_HOLD] = 50, [AC_DATA_SETUP] = 15, [AC_DATA_HOLD] = 15, [AC_DATA_VALID] = 55),
        [BUS_SPI3] = AC_LIMITS("SSD1309 datasheet, table 13-5",
            [AC_CYCLE] = 100, [AC_LOW] = 50, [AC_HIGH] = 50, [AC_CS_SETUP] = 20, [AC_CS_HOLD] = 50,
            [AC_DATA_SETUP] = 15, [AC_DATA_HOLD] = 15, [AC_DATA_VALID] = 55),
        [BUS_8080] = AC_LIMITS("SSD1309 datasheet, table 13-3",
            [AC_CYCLE] = 300, [AC_DC_SETUP] = 20, [AC_DATA_SETUP] = 40, [AC_DATA_HOLD] = 15, [AC_DATA_VALID] = 70,
            [AC_READ_PULSE] = 120, [AC_WRITE_PULSE] = 60, [AC_STROBE_IDLE] = 60, [AC_CS_HOLD] = 20),
        [BUS_6800] = AC_LIMITS("SSD1309 datasheet, table 13-2",
            [AC_CYCLE] = 300, [AC_DC_SETUP] = 20, [AC_DATA_SETUP] = 40, [AC_DATA_HOLD] = 20, [AC_DATA_VALID] = 80,
            [AC_READ_PULSE] = 120, [AC_WRITE_PULSE] = 60, [AC_STROBE_IDLE] = 60),
    },
    .clocking = {.curve = solomon_curve, .rated_code = 7, .typical_hz = 450000, .slow_hz = 360000, .fast_hz = 540000,
                 .scroll_frames = {5, 64, 128, 256, 2, 3, 4, 1}, .light_delay_us = 100000},
    .drive = {.pulses = fixed_pulses, .fixed_clocks = 65, .contrast_offset = 1, .iref_drop_mv = 3000, .iref_na = 10000,
              .precharge_glows = true, .vcomh_base_ppt = 6400, .vcomh_step_ppt = 120},
    .supplies = {
        [RAIL_VDD] = {.min_mv = 1650, .typical_mv = 3000, .max_mv = 3300, .absolute_mv = 4000},
        [RAIL_VCC] = {.min_mv = 7000, .typical_mv = 12500, .max_mv = 16000, .absolute_mv = 17000},
    },
    .sleep_ua = 10,
    .waits = {[WAIT_RESET_LOW] = {.min_us = 3}, [WAIT_RESET_TO_VCC] = {.min_us = 3},
              [WAIT_VCC_OFF_TO_VDD_OFF] = {.typical_us = 100000}},
};
/* clang-format on */
