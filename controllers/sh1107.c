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
    {0xB0, 0xBF, .action = ACTION_POINTER, .name = "page", .fields = {FIELD(0, 0x0F, REG_PAGE)}},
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
    .layout = &transposed_layout, .columns = 128, .pages = 16, .segs = 128, .coms = 128,
    .column_span = 128, .page_span = 16, .com_pad = com_pads_numbered_by_side,
    .status = 0x07,
    .reads_ram_over_i2c = true,
    .busy_in_reset = true,
    .needs_cs_edge = true,
    .longest_edge_ns = 15, .has_slower_edges_at_low_voltage = true,
    .ac = {
        [BUS_I2C] = SINO_WEALTH_I2C("SH1107 datasheet, page 54"),
        [BUS_SPI4] = AC_LIMITS("SH1107 datasheet, page 52", SINO_WEALTH_SERIAL,
            [AC_DC_SETUP] = 150, [AC_DC_HOLD] = 150),
        [BUS_SPI3] = AC_LIMITS("SH1107 datasheet, page 53", SINO_WEALTH_SERIAL),
        [BUS_8080] = SINO_WEALTH_PARALLEL("SH1107 datasheet, pages 48 and 49"),
        [BUS_6800] = SINO_WEALTH_PARALLEL("SH1107 datasheet, pages 50 and 51"),
    },
    .low_voltage_below_mv = 2400,
    .low_voltage_ac = {
        [BUS_SPI4] = AC_LIMITS("SH1107 datasheet, page 52", SINO_WEALTH_SLOW_SERIAL,
            [AC_DC_SETUP] = 300, [AC_DC_HOLD] = 300),
        [BUS_SPI3] = AC_LIMITS("SH1107 datasheet, page 53", SINO_WEALTH_SLOW_SERIAL),
        [BUS_8080] = AC_LIMITS("SH1107 datasheet, pages 48 and 49",
            [AC_CYCLE] = 300, [AC_DATA_SETUP] = 40, [AC_DATA_HOLD] = 30, [AC_READ_PULSE] = 120,
            [AC_WRITE_PULSE] = 100, [AC_STROBE_IDLE] = 100),
        [BUS_6800] = AC_LIMITS("SH1107 datasheet, pages 50 and 51",
            [AC_CYCLE] = 300, [AC_DATA_SETUP] = 40, [AC_DATA_HOLD] = 30, [AC_READ_PULSE] = 120,
            [AC_WRITE_PULSE] = 100, [AC_STROBE_IDLE] = 100),
    },
    /* No tolerance is given, so this is the SH1106's. With no precharge, the drive is two clocks longer. */
    .clocking = {.curve = sino_wealth_curve, .rated_code = 5, .typical_hz = 720000, .slow_hz = 630000,
                 .fast_hz = 840000, .light_delay_us = 100000},
    .drive = {.pulses = fixed_pulses, .fixed_clocks = 50, .no_precharge_bonus = 2, .iref_drop_mv = 3000,
              .iref_na = 15625, .precharge_glows = true, .vcomh_base_ppt = 4300, .vcomh_step_ppt = 64},
    .rail_names = {[RAIL_VCC] = "VPP"},
    .supplies = {
        [RAIL_VDD] = {.min_mv = 1650, .typical_mv = 3000, .max_mv = 3500, .absolute_mv = 3600},
        [RAIL_VCC] = {.min_mv = 7000, .typical_mv = 12000, .max_mv = 16500, .absolute_mv = 17000},
    },
    .waits = {[WAIT_RESET_LOW] = {.min_us = 10}, [WAIT_RESET_TO_COMMAND] = {.min_us = 2},
              [WAIT_VCC_OFF_TO_VDD_OFF] = {.typical_us = 100000}},
};
/* clang-format on */
