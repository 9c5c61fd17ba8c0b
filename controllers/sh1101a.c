/* SH1101A. From the TOD9M0041's datasheet; its clock and its drive are taken to be the SH1106's. */
#include "controllers/families.h"

/* clang-format off */
static const command_t sh1101a_commands[] = {
    {0x24, .action = ACTION_RESERVED, .name = "reserved"},
    {0x26, .action = ACTION_RESERVED, .name = "reserved"},
    {0x2E, 0x2F, .action = ACTION_RESERVED, .name = "reserved"},
};

#define SH1101A_AC "TOD9M0041, AC Characteristics"

const controller_t sh1101a = {
    .id = "sh1101a", .name = "SH1101A",
    .command_source = "TOD9M0041, Command Table",
    .bus_source = "TOD9M0041, Interface Pin Connections",
    .power_source = "TOD9M0041, Timing of Power Supply and Reset Timing",
    .supply_source = "TOD9M0041, Absolute Maximum Ratings and DC Characteristics",
    SINO_WEALTH_132_RAM,
    .commands = TABLE(sh1101a_commands),
    .reset = BYTES(0x81, 0x80, 0xAD, 0x8B, 0xD5, 0x50, 0xD9, 0x22, 0xDA, 0x12, 0xDB, 0x35),
    .longest_edge_ns = 15,
    .ac = {
        [BUS_SPI4] = AC_LIMITS(SH1101A_AC, SINO_WEALTH_SERIAL,
            [AC_DC_SETUP] = 150, [AC_DC_HOLD] = 150),
        [BUS_8080] = SINO_WEALTH_PARALLEL(SH1101A_AC),
        [BUS_6800] = SINO_WEALTH_PARALLEL(SH1101A_AC),
    },
    .clocking = {.curve = sino_wealth_curve, .rated_code = 5, .typical_hz = 360000, .slow_hz = 315000,
                 .fast_hz = 420000, .light_delay_us = 100000},
    .drive = {.pulses = fixed_pulses, .fixed_clocks = 50, .iref_drop_mv = 3000, .iref_na = 10000,
              .vcomh_base_ppt = 4300, .vcomh_step_ppt = 64},
    .rail_names = {[RAIL_VCC] = "VPP"},
    .pump_is_on_at_reset = true,
    .supplies = {
        [RAIL_VDD] = {.min_mv = 2400, .typical_mv = 3000, .max_mv = 3500, .absolute_mv = 3600},
        [RAIL_VCC] = {.min_mv = 7000, .typical_mv = 13000, .max_mv = 16000, .absolute_mv = 18000},
    },
    .waits = {[WAIT_RESET_LOW] = {.min_us = 5}, [WAIT_RESET_TO_COMMAND] = {.min_us = 1}},
};
/* clang-format on */
