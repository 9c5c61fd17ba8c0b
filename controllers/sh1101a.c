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
    .ac = {
        [BUS_SPI4] = SINO_WEALTH_SPI(SH1101A_AC, 1, 150),
        [BUS_8080] = AC_PARALLEL(SH1101A_AC, 300, 0, 40, 15, 0, 120, 100, 100, 0),
        [BUS_6800] = AC_PARALLEL(SH1101A_AC, 300, 0, 40, 15, 0, 120, 100, 100, 0),
    },
    .clocking = {.curve = sino_wealth_curve, .rated_code = 5, .hz = {360000, 315000, 420000}, .fixed_clocks = 50,
                 .no_phase_clocks = 1, .light_delay_us = 100000},
    .drive = {.iref_drop_mv = 3000, .iref_na = 10000},
    .rail_names = {[RAIL_VCC] = "VPP"},
    .pump_is_on_at_reset = true,
    .supplies = {[RAIL_VDD] = {2400, 3000, 3500, 3600}, [RAIL_VCC] = {7000, 13000, 16000, 18000}},
    .waits = {[WAIT_RESET_LOW] = {5, 0}, [WAIT_RESET_TO_COMMAND] = {1, 0}},
};
/* clang-format on */
