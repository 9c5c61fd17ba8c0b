/* SH1107: 128 x 128, with a RAM column on each COM line. Datasheet V2.1. */
#include "controllers/families.h"

/* clang-format off */
static const command_t sh1107_commands[] = {
    {0x40, 0x7F, .action = ACTION_ABSENT},
    {0xDA, .action = ACTION_ABSENT},
    COLUMN_HIGH_7_BITS,
    {0x20, 0x21, .name = "addressing mode", .fields = {FIELD(0, 0x01, REG_ADDRESSING, .add = ADDRESS_PAGE)}},
    {0xA8, .params = 1, .name = "multiplex ratio", .fields = {FIELD(1, 0x7F, REG_MULTIPLEX, .add = 1)}},
    {0xAD, .params = 1, .while_off = true, .name = "DC-DC converter",
     .fields = {FIELD(1, 0x01, REG_BOOSTER), FIELD(1, 0x0E, REG_BOOSTER_RATE), FIXED(1, 0xF0, 0x80)}},
    {0xB0, 0xBF, .action = ACTION_POINTER, .name = "page", .fields = {FIELD(0, 0x0F, REG_LINE)}},
    {0xD3, .params = 1, .name = "display offset", .fields = {FIELD(1, 0x7F, REG_OFFSET)}},
    {0xD9, .params = 1, .name = "row phases",
     .fields = {FIELD(1, 0xF0, REG_DISCHARGE, .min = 1), FIELD(1, 0x0F, REG_PRECHARGE)}},
    {0xDC, .params = 1, .name = "start line", .fields = {FIELD(1, 0x7F, REG_START_LINE)}},
};

const controller_t sh1107 = {
    .id = "sh1107", .name = "SH1107",
    .command_source = "SH1107 datasheet, pages 23 to 42",
    .bus_source = "SH1107 datasheet, pages 9 to 16",
    .power_source = "SH1107 datasheet, pages 43 to 45 and 55",
    .supply_source = "SH1107 datasheet, pages 46 and 47",
    .family = &sino_wealth,
    .commands = TABLE(sh1107_commands),
    .reset = BYTES(0x81, 0x80, 0xAD, 0x81, 0xD5, 0x50, 0xD9, 0x22, 0xDB, 0x35),
    .tolerated = BYTES(0xDA),
    .layout = RAM_TRANSPOSED, .columns = 128, .column_bytes = 1, .lines = 16, .segs = 128, .coms = 128,
    .column_span = 128, .line_span = 16,
    .status = 0x07,
    .reads_ram_over_i2c = true,
    .busy_in_reset = true,
    .needs_cs_edge = true,
    .ac = {
        [BUS_I2C] = SINO_WEALTH_I2C("SH1107 datasheet, page 54"),
        [BUS_SPI4] = SINO_WEALTH_SPI("SH1107 datasheet, page 52", 1, 150),
        [BUS_SPI3] = SINO_WEALTH_SPI("SH1107 datasheet, page 53", 1, 0),
        [BUS_8080] = AC_PARALLEL("SH1107 datasheet, pages 48 and 49", 300, 0, 40, 15, 0, 120, 100, 100, 0),
        [BUS_6800] = AC_PARALLEL("SH1107 datasheet, pages 50 and 51", 300, 0, 40, 15, 0, 120, 100, 100, 0),
    },
    .low_voltage_below_mv = 2400,
    .low_voltage_ac = {
        [BUS_SPI4] = SINO_WEALTH_SPI("SH1107 datasheet, page 52", 2, 150),
        [BUS_SPI3] = SINO_WEALTH_SPI("SH1107 datasheet, page 53", 2, 0),
        [BUS_8080] = AC_PARALLEL("SH1107 datasheet, pages 48 and 49", 300, 0, 40, 30, 0, 120, 100, 100, 0),
        [BUS_6800] = AC_PARALLEL("SH1107 datasheet, pages 50 and 51", 300, 0, 40, 30, 0, 120, 100, 100, 0),
    },
    /* No tolerance is given, so this is the SH1106's. With no precharge, the drive is two clocks longer. */
    .clocking = {.curve = sino_wealth_curve, .rated_code = 5, .hz = {720000, 630000, 840000}, .fixed_clocks = 50,
                 .no_phase_clocks = 2, .light_delay_us = 100000},
    .drive = {.iref_drop_mv = 3000, .iref_na = 15625},
    .rail_names = {[RAIL_VCC] = "VPP"},
    .supplies = {[RAIL_VDD] = {1650, 3000, 3500, 3600}, [RAIL_VCC] = {7000, 12000, 16500, 17000}},
    .waits = {[WAIT_RESET_LOW] = {10, 0}, [WAIT_RESET_TO_COMMAND] = {2, 0}, [WAIT_VCC_OFF_TO_VDD_OFF] = {0, 100000}},
};
/* clang-format on */
