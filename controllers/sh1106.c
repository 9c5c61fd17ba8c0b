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
    .ac = {
        [BUS_I2C] = SINO_WEALTH_I2C("SH1106 datasheet, page 43"),
        [BUS_SPI4] = SINO_WEALTH_SPI("SH1106 datasheet, page 41", 1, 150),
        [BUS_SPI3] = SINO_WEALTH_SPI("SH1106 datasheet, page 42", 1, 0),
        [BUS_8080] = AC_PARALLEL("SH1106 datasheet, pages 37 and 38", 300, 0, 40, 15, 0, 120, 100, 100, 0),
        [BUS_6800] = AC_PARALLEL("SH1106 datasheet, pages 39 and 40", 300, 0, 40, 15, 0, 120, 100, 100, 0),
    },
    .low_voltage_below_mv = 2400,
    .low_voltage_ac = {
        [BUS_SPI4] = SINO_WEALTH_SPI("SH1106 datasheet, page 41", 2, 150),
        [BUS_SPI3] = SINO_WEALTH_SPI("SH1106 datasheet, page 42", 2, 0),
        [BUS_8080] = AC_PARALLEL("SH1106 datasheet, pages 37 and 38", 600, 0, 80, 30, 0, 240, 200, 200, 0),
        [BUS_6800] = AC_PARALLEL("SH1106 datasheet, pages 39 and 40", 600, 0, 80, 30, 0, 240, 200, 200, 0),
    },
    .clocking = {.curve = sino_wealth_curve, .rated_code = 5, .hz = {360000, 315000, 420000}, .fixed_clocks = 50,
                 .no_phase_clocks = 1, .light_delay_us = 100000},
    .drive = {.iref_drop_mv = 3000, .iref_na = 12500},
    .rail_names = {"VDD1", "VDD2", "VPP"},
    .pump_is_on_at_reset = true,
    .supplies = {[RAIL_VDD] = {1650, 3000, 3500, 3600}, [RAIL_VBAT] = {3000, 3700, 4200, 4300},
                 [RAIL_VCC] = {6400, 8000, 14000, 14500}},
    .pump = {{6400, 3000}, {7400, 3000}, {8000, 3000}, {9000, 3000}},
    /* The reset table asks 5 us from 2.4 V up; the power-on flow asks 10 us at any voltage. */
    .waits = {[WAIT_RESET_LOW] = {5, 10}, [WAIT_RESET_TO_COMMAND] = {1, 2}, [WAIT_VCC_TO_DISPLAY] = {0, 100000},
              [WAIT_VCC_OFF_TO_VDD_OFF] = {0, 100000}, [WAIT_PUMP_OFF_TO_VBAT_OFF] = {0, 100000}},
};
/* clang-format on */
