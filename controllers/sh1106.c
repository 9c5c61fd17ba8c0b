/* SH1106: 132 columns, and page addressing only. Datasheet V2.2. */
#include "controllers/families.h"

/* clang-format off */
static const command_t sh1106_commands[] = {
    {0x30, 0x33, .name = "pump voltage", .fields = {FIELD(0, 0x03, REG_PUMP_MODE)}},
};

const controller_t sh1106 = {
    .id = "sh1106", .name = "SH1106",
    .command_source = "SH1106 datasheet, pages 19 to 31",
    .bus_source = "SH1106 datasheet, pages 8 to 14",
    .power_source = "SH1106 datasheet, pages 32 to 34 and 44",
    .supply_source = "SH1106 datasheet, pages 35 and 36",
    SINO_WEALTH_132_RAM,
    .commands = TABLE(sh1106_commands),
    .reset = BYTES(0x32, 0x81, 0x80, 0xAD, 0x8B, 0xD5, 0x50, 0xD9, 0x22, 0xDA, 0x12, 0xDB, 0x35),
    .tolerated = BYTES(0x20, 0x2E, 0x8D),
    .status = 0x08,
    .reads_ram_over_i2c = true,
    .longest_edge_ns = 15, .has_slower_edges_at_low_voltage = true,
    .ac = {
        [BUS_I2C] = SINO_WEALTH_I2C("SH1106 datasheet, page 43"),
        [BUS_SPI4] = AC_LIMITS("SH1106 datasheet, page 41", SINO_WEALTH_SERIAL,
            [AC_DC_SETUP] = 150, [AC_DC_HOLD] = 150),
        [BUS_SPI3] = AC_LIMITS("SH1106 datasheet, page 42", SINO_WEALTH_SERIAL),
        [BUS_8080] = SINO_WEALTH_PARALLEL("SH1106 datasheet, pages 37 and 38"),
        [BUS_6800] = SINO_WEALTH_PARALLEL("SH1106 datasheet, pages 39 and 40"),
    },
    .low_voltage_below_mv = 2400,
    .low_voltage_ac = {
        [BUS_SPI4] = AC_LIMITS("SH1106 datasheet, page 41", SINO_WEALTH_SLOW_SERIAL,
            [AC_DC_SETUP] = 300, [AC_DC_HOLD] = 300),
        [BUS_SPI3] = AC_LIMITS("SH1106 datasheet, page 42", SINO_WEALTH_SLOW_SERIAL),
        [BUS_8080] = AC_LIMITS("SH1106 datasheet, pages 37 and 38",
            [AC_CYCLE] = 600, [AC_DATA_SETUP] = 80, [AC_DATA_HOLD] = 30, [AC_READ_PULSE] = 240,
            [AC_WRITE_PULSE] = 200, [AC_STROBE_IDLE] = 200),
        [BUS_6800] = AC_LIMITS("SH1106 datasheet, pages 39 and 40",
            [AC_CYCLE] = 600, [AC_DATA_SETUP] = 80, [AC_DATA_HOLD] = 30, [AC_READ_PULSE] = 240,
            [AC_WRITE_PULSE] = 200, [AC_STROBE_IDLE] = 200),
    },
    .clocking = {.curve = sino_wealth_curve, .rated_code = 5, .typical_hz = 360000, .slow_hz = 315000,
                 .fast_hz = 420000, .light_delay_us = 100000},
    .drive = {.pulses = fixed_pulses, .fixed_clocks = 50, .iref_drop_mv = 3000, .iref_na = 12500,
              .precharge_glows = true, .vcomh_base_ppt = 4300, .vcomh_step_ppt = 64},
    .rail_names = {"VDD1", "VDD2", "VPP"},
    .pump_is_on_at_reset = true,
    .supplies = {
        [RAIL_VDD] = {.min_mv = 1650, .typical_mv = 3000, .max_mv = 3500, .absolute_mv = 3600},
        [RAIL_VBAT] = {.min_mv = 3000, .typical_mv = 3700, .max_mv = 4200, .absolute_mv = 4300},
        [RAIL_VCC] = {.min_mv = 6400, .typical_mv = 8000, .max_mv = 14000, .absolute_mv = 14500},
    },
    .pump = {{.output_mv = 6400, .min_vbat_mv = 3000}, {.output_mv = 7400, .min_vbat_mv = 3000},
             {.output_mv = 8000, .min_vbat_mv = 3000}, {.output_mv = 9000, .min_vbat_mv = 3000}},
    /* The reset table asks 5 us from 2.4 V up; the power-on flow asks 10 us at any voltage. */
    .waits = {[WAIT_RESET_LOW] = {.min_us = 5, .typical_us = 10},
              [WAIT_RESET_TO_COMMAND] = {.min_us = 1, .typical_us = 2}, [WAIT_VCC_TO_DISPLAY] = {.typical_us = 100000},
              [WAIT_VCC_OFF_TO_VDD_OFF] = {.typical_us = 100000},
              [WAIT_PUMP_OFF_TO_VBAT_OFF] = {.typical_us = 100000}},
};
/* clang-format on */
