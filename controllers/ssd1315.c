/* SSD1315, often sold as an SSD1306. Datasheet rev 1.1, and its command appendix rev 1.0. */
#include "controllers/families.h"

/* clang-format off */
static const command_t ssd1315_commands[] = {
    HORIZONTAL_SCROLL(6, 0, SCROLL_COLUMNS(5)),
    VERTICAL_SCROLL(7, 0, 0, FIELD(1, 0x01, REG_SCROLL_COLUMNS), SCROLL_COLUMNS(6)),
    CONTENT_SCROLL(6, 0, false, {0}),
    {0x81, .params = 1, .name = "contrast", .fields = {FIELD(1, 0xFF, REG_CONTRAST, .min = 1)}},
    {0x8D, .params = 1, .name = "charge pump",
     .fields = {FIELD(1, 0x04, REG_PUMP), FIELD(1, 0x80, REG_PUMP_MODE, .into = 2),
                FIELD(1, 0x01, REG_PUMP_MODE, .into = 1), FIXED(1, 0x7A, 0x10)}},
    {0xAD, .params = 1, .name = "current reference",
     .fields = {FIELD(1, 0x10, REG_INTERNAL_IREF), FIELD(1, 0x20, REG_HIGH_IREF)}},
    {0xDB, .params = 1, .name = "VCOMH level", .fields = {FIELD(1, 0x30, REG_VCOMH)}},
};

const controller_t ssd1315 = {
    .id = "ssd1315", .name = "SSD1315",
    .command_source = "SSD1315 datasheet, appendix IV, table 1-1",
    .bus_source = "SSD1315 datasheet, 6.1",
    .scroll_source = "SSD1315 datasheet, appendix IV, 1.3",
    .power_source = "SSD1315 datasheet, 6.9",
    .supply_source = "SSD1315 datasheet, tables 7-1 and 8-1",
    SOLOMON_MONO_RAM(64),
    .commands = TABLE(ssd1315_commands),
    .reset = BYTES(0x81, 0x7F, 0xD5, 0x80, 0xD9, 0x22, 0xDA, 0x12, 0xDB, 0x20),
    .needs_steady_dc = true,
    .longest_edge_ns = 40,
    .ac = {
        [BUS_I2C] = SOLOMON_I2C("SSD1315 datasheet, table 9-6"),
        [BUS_SPI4] = AC_LIMITS("SSD1315 datasheet, table 9-4",
            [AC_CYCLE] = 100, [AC_LOW] = 30, [AC_HIGH] = 30, [AC_DC_SETUP] = 15, [AC_DC_HOLD] = 15,
            [AC_CS_SETUP] = 20, [AC_CS_HOLD] = 20, [AC_DATA_SETUP] = 15, [AC_DATA_HOLD] = 25),
        [BUS_SPI3] = AC_LIMITS("SSD1315 datasheet, table 9-5",
            [AC_CYCLE] = 100, [AC_LOW] = 30, [AC_HIGH] = 30, [AC_CS_SETUP] = 20, [AC_CS_HOLD] = 20,
            [AC_DATA_SETUP] = 15, [AC_DATA_HOLD] = 25),
        [BUS_8080] = AC_LIMITS("SSD1315 datasheet, table 9-3",
            [AC_CYCLE] = 300, [AC_DC_SETUP] = 10, [AC_DATA_SETUP] = 40, [AC_DATA_HOLD] = 20, [AC_READ_PULSE] = 180,
            [AC_WRITE_PULSE] = 60, [AC_STROBE_IDLE] = 60, [AC_CS_HOLD] = 20),
        [BUS_6800] = AC_LIMITS("SSD1315 datasheet, table 9-2",
            [AC_CYCLE] = 300, [AC_DC_SETUP] = 5, [AC_DATA_SETUP] = 40, [AC_DATA_HOLD] = 20, [AC_READ_PULSE] = 180,
            [AC_WRITE_PULSE] = 60, [AC_STROBE_IDLE] = 60),
    },
    /* The appendix counts each D9 unit as two clocks, and section 6.3 as one. The latter gives the stated frame rate. */
    .clocking = {.curve = solomon_curve, .rated_code = 8, .typical_hz = 688000, .slow_hz = 620000, .fast_hz = 756000,
                 .scroll_frames = {6, 32, 64, 128, 3, 4, 5, 2}, .light_delay_us = 100000},
    .drive = {.pulses = fixed_pulses, .fixed_clocks = 99, .iref_drop_mv = 3000, .iref_na = 30000,
              .internal_iref_na = {19000, 30000}, .vcomh_base_ppt = 6500, .vcomh_step_ppt = 600},
    .supplies = {
        [RAIL_VDD] = {.min_mv = 1650, .typical_mv = 3000, .max_mv = 3500, .absolute_mv = 4000},
        [RAIL_VBAT] = {.min_mv = 3000, .typical_mv = 3800, .max_mv = 4500, .absolute_mv = 6000},
        [RAIL_VCC] = {.min_mv = 7500, .typical_mv = 7500, .max_mv = 16500, .absolute_mv = 18000},
    },
    .pump = {{.output_mv = 7500, .min_vbat_mv = 3000}, {.output_mv = 7500, .min_vbat_mv = 3000},
             {.output_mv = 8500, .min_vbat_mv = 3600}, {.output_mv = 9000, .min_vbat_mv = 3800}},
    .sleep_ua = 10,
    .waits = {[WAIT_VDD_TO_RESET] = {.min_us = 20000}, [WAIT_RESET_LOW] = {.min_us = 3},
              [WAIT_RESET_TO_VCC] = {.min_us = 3}, [WAIT_VCC_OFF_TO_VDD_OFF] = {.typical_us = 100000},
              [WAIT_PUMP_OFF_TO_VBAT_OFF] = {.typical_us = 100000}, [WAIT_VBAT_OFF_TO_VDD_OFF] = {.typical_us = 5000}},
};
/* clang-format on */
