/* Each chip's table against the figures of its datasheet. They are written here from the datasheets, in their units. */
#include "controllers/ft6336u.h"
#include "tests/controllers/bare_chip.h"

#include <stdlib.h>

#define FOR_EACH_CHIP(cases)                                                      \
    ck_assert(controller_at(LENGTH(cases) - 1) && !controller_at(LENGTH(cases))); \
    for (size_t i = 0; i < LENGTH(cases); i++)

#define assert_figure(controller, got, wanted) \
    ck_assert_msg(strcmp(got, wanted) == 0, "%s: '%s', not '%s'", (controller)->name, got, wanted)

#define SOLOMON "addressing=2 divider=1 discharge=2 precharge=2 "
#define SOLOMON_64 SOLOMON "last_page=7 multiplex=64 moving_rows=64 com_pads=1 "
#define SINO_WEALTH "contrast=0x80 addressing=2 oscillator=5 divider=1 discharge=2 precharge=2 vcomh_level=0x35 "
#define GRAY "contrast=0x7F last_row=127 multiplex=128 regulator=1 divider=1 precharge=7 "

/* Every other register of the chip is 0. */
static const char *const reset_values[][2] = {
    {"ssd1305", SOLOMON_64 "last_column=131 contrast=0x80 bank_brightness=0x80 pulse_width=50 color_a_width=64 "
                           "color_b_width=64 color_c_width=64 oscillator=7 vcomh_level=13 "
                           "dim_contrast=0x80 dim_bank_brightness=0x80" /* The last two are assumed. */},
    {"ssd1306", SOLOMON_64 "last_column=127 contrast=0x7F oscillator=8 vcomh_level=2"},
    {"ssd1309", SOLOMON_64 "last_column=127 contrast=0x7F oscillator=7 vcomh_level=13 gpio=2"},
    {"ssd1315", SOLOMON_64 "last_column=127 contrast=0x7F oscillator=8 vcomh_level=2"},
    {"ssd1316", "addressing=2 divider=2 discharge=2 precharge=2 last_page=4 multiplex=39 moving_rows=39 seg_pads=1 "
                "last_column=127 contrast=0x7F oscillator=12 vcomh_level=2"},
    {"ssd1322", GRAY "last_column=119 discharge=9 oscillator=5 enhancement_a=0xB5 gpio=10 second_precharge=8 "
                     "precharge_level=0x17 vcomh_level=4 master_current=15 enhancement_b=0xA2"},
    {"ssd1327", GRAY "last_column=63 discharge=4 gpio=2 second_precharge=4 precharge_level=5 vcomh_level=5 "
                     "scroll_last_row=127 scroll_last_column=63 scroll_columns=1"},
    {"sh1101a", SINO_WEALTH "multiplex=64 charge_pump=1 com_pads=1"},
    {"sh1106", SINO_WEALTH "multiplex=64 charge_pump=1 pump_mode=2 com_pads=1"},
    {"sh1107", SINO_WEALTH "multiplex=128 dc_dc=1"},
};

static void check_reset_state(const chip_t *chip, const char *values)
{
    char listed[512], key[48];
    snprintf(listed, sizeof listed, " %s", values);
    check_registers(chip, values);
    for (register_id_t id = REG_NONE + 1; id < REG_COUNT; id++) {
        snprintf(key, sizeof key, " %s=", register_name(chip->controller, id));
        if (command_for(chip->controller, id) && chip->settings.reg[id] && !strstr(listed, key))
            ck_abort_msg("%s:%s%u", chip->controller->name, key, chip->settings.reg[id]);
    }
}

START_TEST(registers_after_power_up_and_after_a_reset)
{
    FOR_EACH_CHIP(reset_values)
    {
        chip_t *chip = bare_chip(reset_values[i][0], "cmd");
        check_reset_state(chip, reset_values[i][1]);
        memset(&chip->settings, 1, sizeof chip->settings);
        play(chip, "res 0; res 1");
        check_reset_state(chip, reset_values[i][1]);
    }
}

START_TEST(sizes_and_gray_tables)
{
    static const char *const cases[][2] = {
        {"ssd1305", "132 x 64, 1056 bytes"},
        {"ssd1306", "128 x 64, 1024 bytes"},
        {"ssd1309", "128 x 64, 1024 bytes"},
        {"ssd1315", "128 x 64, 1024 bytes"},
        {"ssd1316", "128 x 39, 640 bytes"},
        {"ssd1322", "480 x 128, 30720 bytes, gray 0 8 112 of at most 180"},
        {"ssd1327", "128 x 128, 8192 bytes, gray 0 2 28 of at most 63"},
        {"sh1101a", "132 x 64, 1056 bytes"},
        {"sh1106", "132 x 64, 1056 bytes"},
        {"sh1107", "128 x 128, 2048 bytes"},
    };
    FOR_EACH_CHIP(cases)
    {
        const chip_t *chip = bare_chip(cases[i][0], "cmd");
        const controller_t *controller = chip->controller;
        const uint8_t *gray = chip->settings.gray;
        char text[96] = "";
        APPEND(text, "%u x %u, %u bytes", controller->segs, controller->coms, ram_bytes(controller));
        if (is_gray(controller))
            APPEND(text, ", gray %u %u %u of at most %u", gray[1], gray[2], gray[15], controller->gray.max_clocks);
        assert_figure(controller, text, cases[i][1]);
    }
}

/* For each rail, its operating range and its absolute maximum, in volts. For each mode of the pump, its output and the
 * least VBAT for that. Then the sleep current in microamperes. */
START_TEST(supplies_and_pumps)
{
    static const char *const cases[][2] = {
        {"ssd1305", "VDD 2.4-3.5 4, VCC 7-15 16, sleep 10"},
        {"ssd1306", "VDD 1.65-3.3 4, VBAT 3.3-4.2 5, VCC 7-15 16, pump 7.5/3.3 6/3.3 8.5/3.3 9/3.3, sleep 10"},
        {"ssd1309", "VDD 1.65-3.3 4, VCC 7-16 17, sleep 10"},
        {"ssd1315", "VDD 1.65-3.5 4, VBAT 3-4.5 6, VCC 7.5-16.5 18, pump 7.5/3 7.5/3 8.5/3.6 9/3.8, sleep 10"},
        {"ssd1316", "VDD 1.65-3.3 4, VBAT 3-4.2 5, VCC 7-15 16, pump 9/3.8 7.5/3, sleep 10"},
        {"ssd1322", "VCI 2.4-3.5 4, VCC 10-20 21, regulator over 2.6"},
        {"ssd1327", "VCI 1.65-3.5 4, VCC 8-18 19, regulator over 2.6, sleep 10"},
        {"sh1101a", "VDD 2.4-3.5 3.6, VPP 7-16 18"},
        {"sh1106", "VDD1 1.65-3.5 3.6, VDD2 3-4.2 4.3, VPP 6.4-14 14.5, pump 6.4/3 7.4/3 8/3 9/3"},
        {"sh1107", "VDD 1.65-3.5 3.6, VPP 7-16.5 17"},
    };
    FOR_EACH_CHIP(cases)
    {
        const controller_t *controller = controller_find(cases[i][0]);
        char text[160] = "";
        for (rail_t rail = 0; rail < RAIL_COUNT; rail++) {
            supply_t supply = controller->supplies[rail];
            if (supply.max_mv)
                APPEND(text, "%s%s %g-%g %g", rail ? ", " : "", rail_name(controller, rail), supply.min_mv / 1e3,
                       supply.max_mv / 1e3, supply.absolute_mv / 1e3);
        }
        for (size_t mode = 0; mode < LENGTH(controller->pump) && controller->pump[mode].output_mv; mode++)
            APPEND(text, "%s %g/%g", mode ? "" : ", pump", controller->pump[mode].output_mv / 1e3,
                   controller->pump[mode].min_vbat_mv / 1e3);
        if (controller->regulator_above_mv)
            APPEND(text, ", regulator over %g", controller->regulator_above_mv / 1e3);
        if (controller->sleep_ua)
            APPEND(text, ", sleep %u", controller->sleep_ua);
        assert_figure(controller, text, cases[i][1]);
    }
}

/* In microseconds: a minimum follows ">", and a typical figure follows "~". `light` is from AF to the outputs. */
START_TEST(waits)
{
    static const char *const names[WAIT_COUNT] = {[WAIT_VDD_TO_RESET] = "vdd-reset",
                                                  [WAIT_RESET_LOW] = "low",
                                                  [WAIT_RESET_TO_COMMAND] = "reset-command",
                                                  [WAIT_RESET_TO_VCC] = "reset-vcc",
                                                  [WAIT_VDD_TO_VCC] = "vdd-vcc",
                                                  [WAIT_VDD_TO_COMMAND] = "vdd-command",
                                                  [WAIT_VCC_TO_DISPLAY] = "vcc-on",
                                                  [WAIT_VCC_OFF_TO_VDD_OFF] = "vcc-off",
                                                  [WAIT_PUMP_OFF_TO_VBAT_OFF] = "pump-off",
                                                  [WAIT_VBAT_OFF_TO_VDD_OFF] = "vbat-off"};
    static const char *const cases[][2] = {
        {"ssd1305", "light 100000 low>3 reset-vcc>3 vcc-off~100000"},
        {"ssd1306", "light 100000 low>3 reset-vcc>3 vcc-off~100000 pump-off~100000 vbat-off~5000"},
        {"ssd1309", "light 100000 low>3 reset-vcc>3 vcc-off~100000"},
        {"ssd1315", "light 100000 vdd-reset>20000 low>3 reset-vcc>3 vcc-off~100000 pump-off~100000 vbat-off~5000"},
        {"ssd1316", "light 100000 low>3 reset-vcc>3 vcc-off~500000 pump-off~500000 vbat-off~5000"},
        {"ssd1322", "light 200000 vdd-reset>1000 low>100 reset-vcc>100 vdd-command>300000 vcc-off~100000"},
        {"ssd1327", "light 200000 vdd-reset>1000 low>100 reset-vcc>100 vdd-command>300000 vcc-off~100000"},
        /* The delay of the light on these two is the SH1107's. */
        {"sh1101a", "light 100000 low>5 reset-command>1"},
        {"sh1106", "light 100000 low>5~10 reset-command>1~2 vcc-on~100000 vcc-off~100000 pump-off~100000"},
        {"sh1107", "light 100000 low>10 reset-command>2 vcc-off~100000"},
    };
    FOR_EACH_CHIP(cases)
    {
        const controller_t *controller = controller_find(cases[i][0]);
        char text[160] = "";
        APPEND(text, "light %u", controller->clocking.light_delay_us);
        for (wait_id_t id = 0; id < WAIT_COUNT; id++) {
            wait_t wait = controller->waits[id];
            if (wait.min_us || wait.typical_us)
                APPEND(text, " %s%s%.0u%s%.0u", names[id], wait.min_us ? ">" : "", wait.min_us,
                       wait.typical_us ? "~" : "", wait.typical_us);
        }
        assert_figure(controller, text, cases[i][1]);
    }
}

/* The columns of the datasheets' tables, in nanoseconds. */
static const interval_t spi_columns[] = {AC_CYCLE,    AC_LOW,     AC_HIGH,       AC_DC_SETUP,  AC_DC_HOLD,
                                         AC_CS_SETUP, AC_CS_HOLD, AC_DATA_SETUP, AC_DATA_HOLD, AC_DATA_VALID};
static const interval_t parallel_columns[] = {AC_CYCLE,       AC_DC_SETUP,   AC_DATA_SETUP,
                                              AC_DATA_HOLD,   AC_READ_PULSE, AC_WRITE_PULSE,
                                              AC_STROBE_IDLE, AC_CS_HOLD,    AC_DATA_VALID};
static const interval_t i2c_columns[] = {AC_CYCLE,     AC_START_HOLD, AC_RESTART_SETUP, AC_STOP_SETUP, AC_DATA_SETUP,
                                         AC_DATA_HOLD, AC_BUS_IDLE,   AC_LOW,           AC_HIGH};

/* `figures` is NULL for a bus that has no table. */
static void check_ac(const char *chip, bus_t bus, const ac_limits_t *limits, const char *figures)
{
    const interval_t *columns = bus == BUS_I2C ? i2c_columns : bus >= BUS_8080 ? parallel_columns : spi_columns;
    uint16_t wanted[AC_COUNT] = {0};
    for (char *at = (char *)figures; at && *at;)
        wanted[*columns++] = strtoul(at, &at, 10);
    ck_assert_msg(limits ? figures && memcmp(limits->ns, wanted, sizeof wanted) == 0 : !figures, "%s, %s: %s", chip,
                  bus_names[bus], figures ? figures : "none");
}

#define SOLOMON_I2C "2500 600 600 600 100 300 1300"
#define SINO_WEALTH_I2C "2500 600 600 600 100 0 1300 1300 600"
#define SINO_WEALTH_SPI4 "250 100 100 150 150 120 60 100 100"
#define SINO_WEALTH_SPI3 "250 100 100 0 0 120 60 100 100"
#define SINO_WEALTH_PARALLEL "300 0 40 15 120 100 100"

START_TEST(ac_limits)
{
    /* clang-format off */
    static const struct {
        const char *chip, *buses[5]; /* I2C, 4-wire SPI, 3-wire SPI, 8080, 6800 */
        unsigned low_below_mv;
        const char *low[5];
    } cases[] = {
        {"ssd1305", .buses = {SOLOMON_I2C, "250 100 100 150 150 120 60 50 15", NULL,
                     "300 10 40 7 120 60 60 20", "300 0 40 7 120 60 60"}},
        {"ssd1306", .buses = {SOLOMON_I2C, "100 20 20 15 15 20 10 15 15", "100 20 20 0 0 20 10 15 15",
                     "300 10 40 7 120 60 60 20", "300 5 40 7 120 60 60"}},
        {"ssd1309", .buses = {SOLOMON_I2C, "100 50 50 15 15 20 50 15 15 55", "100 50 50 0 0 20 50 15 15 55",
                     "300 20 40 15 120 60 60 20 70", "300 20 40 20 120 60 60 0 80"}},
        {"ssd1315", .buses = {SOLOMON_I2C, "100 30 30 15 15 20 20 15 25", "100 30 30 0 0 20 20 15 25",
                     "300 10 40 20 180 60 60 20", "300 5 40 20 180 60 60"}},
        {"ssd1316", .buses = {SOLOMON_I2C, "100 40 60 15 15 20 60 15 15", "100 40 40 0 0 20 10 15 15",
                     "300 10 40 7 120 60 60 20", "300 10 40 7 120 60 60"}},
        {"ssd1322", .buses = {NULL, "100 20 20 15 15 20 10 15 15", "100 20 20 0 0 20 10 15 15",
                     "300 10 40 7 150 60 60 20", "300 10 40 7 120 60 60"}},
        {"ssd1327", {SOLOMON_I2C, "160 20 20 15 15 20 10 15 15", "100 20 20 0 0 20 19 15 15",
                     "300 18 14 20 150 60 60 20", "300 10 40 20 120 60 60"},
               2100, {NULL, "220 25 20 15 15 20 10 15 30", "100 25 35 0 0 20 30 15 30",
                     "300 30 20 42 150 60 60 20", "300 10 40 44 120 60 60"}},
        {"sh1101a", .buses = {NULL, SINO_WEALTH_SPI4, NULL, SINO_WEALTH_PARALLEL, SINO_WEALTH_PARALLEL}},
        {"sh1106", {SINO_WEALTH_I2C, SINO_WEALTH_SPI4, SINO_WEALTH_SPI3, SINO_WEALTH_PARALLEL, SINO_WEALTH_PARALLEL},
              2400, {NULL, "500 200 200 300 300 240 120 200 200", "500 200 200 0 0 240 120 200 200",
                    "600 0 80 30 240 200 200", "600 0 80 30 240 200 200"}},
        {"sh1107", {SINO_WEALTH_I2C, SINO_WEALTH_SPI4, SINO_WEALTH_SPI3, SINO_WEALTH_PARALLEL, SINO_WEALTH_PARALLEL},
              2400, {NULL, "500 200 200 300 300 240 120 200 200", "500 200 200 0 0 240 120 200 200",
                    "300 0 40 30 120 100 100", "300 0 40 30 120 100 100"}},
    };
    /* clang-format on */
    FOR_EACH_CHIP(cases)
    {
        const controller_t *controller = controller_find(cases[i].chip);
        ck_assert_uint_eq(controller->low_voltage_below_mv, cases[i].low_below_mv);
        for (bus_t bus = BUS_I2C; bus < BUS_COUNT; bus++) {
            check_ac(cases[i].chip, bus, controller->ac[bus], cases[i].buses[bus - BUS_I2C]);
            check_ac(cases[i].chip, bus, controller->low_voltage_ac[bus], cases[i].low[bus - BUS_I2C]);
        }
    }
    check_ac("ft6336u", BUS_I2C, ft6336u_ac, "2500 4000 4700 4000 250 0 4700");
}

/* Rise and fall times on every bus but I2C, in nanoseconds. */
START_TEST(longest_edges)
{
    const controller_t *controller;
    for (size_t i = 0; (controller = controller_at(i)); i++) {
        ck_assert_uint_eq(controller->longest_edge_ns, is_gray(controller) || controller->id[1] == 'h' ? 15 : 40);
        ck_assert(controller->has_slower_edges_at_low_voltage == (controller == &sh1106 || controller == &sh1107));
    }
}

static double oscillator_khz(const controller_t *controller, settings_t settings, tolerance_t tolerance)
{
    return 1e9 * register_value(controller, &settings, REG_DIVIDER) /
           (double)display_clock_ps(controller, &settings, tolerance);
}

/* At reset: the oscillator's range in kHz, and the clocks of a row. The SH1101A's figures and the SH1107's tolerance
 * are taken from the SH1106. */
START_TEST(oscillators_and_rows)
{
    static const char *const cases[][2] = {
        {"ssd1305", "324 360 396, 54"},  {"ssd1306", "333 370 407, 54"}, {"ssd1309", "360 450 540, 69"},
        {"ssd1315", "620 688 756, 103"}, {"ssd1316", "382 425 468, 54"}, {"ssd1322", "1750 1940 2130, 138"},
        {"ssd1327", "535 595 655, 41"},  {"sh1101a", "315 360 420, 54"}, {"sh1106", "315 360 420, 54"},
        {"sh1107", "630 720 840, 54"},
    };
    FOR_EACH_CHIP(cases)
    {
        const chip_t *chip = bare_chip(cases[i][0], "cmd");
        const controller_t *controller = chip->controller;
        char text[64] = "";
        APPEND(text, "%.5g %.5g %.5g, %u", oscillator_khz(controller, chip->settings, TOLERANCE_SLOW),
               oscillator_khz(controller, chip->settings, TOLERANCE_TYPICAL),
               oscillator_khz(controller, chip->settings, TOLERANCE_FAST),
               row_pulses(controller, &chip->settings).row_clocks);
        assert_figure(controller, text, cases[i][1]);
        const clocking_t *clocking = &controller->clocking;
        ck_assert(!(clocking->slow_hz % 1000 + clocking->typical_hz % 1000 + clocking->fast_hz % 1000));
    }
}

/* In kHz, for each code. The SSD1327's are Waveshare's multiples of code 0, with straight lines between them. */
START_TEST(oscillator_curves)
{
    static const struct {
        const char *chip;
        double unit_khz, values[16];
    } cases[] = {
        {"ssd1305", 1, {276, 287, 297, 304, 317, 331, 344, 360, 375, 392, 413, 433, 460, 484, 515, 549}},
        {"ssd1306", 1, {270, 279, 288, 298, 314, 326, 337, 351, 370, 391, 409, 430, 451, 477, 505, 535}},
        {"sh1106", 3.6, {75, 80, 85, 90, 95, 100, 105, 110, 115, 120, 125, 130, 135, 140, 145, 150}},
        {"ssd1327", 595, {1, 3.1 / 3, 3.2 / 3, 1.1, 1.15, 1.2, 1.25, 1.3, 1.36, 1.42, 1.48, 1.54, 1.6, 1.7, 1.8, 1.9}},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const chip_t *chip = bare_chip(cases[i].chip, "cmd");
        settings_t settings = chip->settings;
        for (uint8_t *code = memset(&settings.reg[REG_OSCILLATOR], 0, 1); *code < 16; ++*code)
            ck_assert_double_eq_tol(oscillator_khz(chip->controller, settings, TOLERANCE_TYPICAL),
                                    cases[i].unit_khz * cases[i].values[*code], 0.01);
    }
}

/* The voltage that the IREF pin drops and the current that it is meant to get; the internal currents, in uA; and the
 * VCOMH level in per cent, for each code that is listed. The SSD1309's three levels are not on a straight line. */
START_TEST(references)
{
    static const struct {
        const char *chip, *iref;
        unsigned vcomh[3][2];
    } cases[] = {
        {"ssd1305", "3 V 10", {{0, 43}, {13, 77}, {15, 83}}},
        {"ssd1306", "2.5 V 12.5, internal 19 30", {{0, 65}, {2, 77}, {3, 83}}},
        {"ssd1309", "3 V 10", {{0, 64}, {13, 78}, {15, 84}}},
        {"ssd1315", "3 V 30, internal 19 30", {{0, 65}, {1, 71}, {3, 83}}},
        {"ssd1316", "5 V 10, internal 10 10", {{0, 65}, {2, 77}, {3, 83}}},
        {"ssd1322", "6 V 10", {{0, 72}, {4, 80}, {7, 86}}},
        {"ssd1327", "3 V 10", {{0, 72}, {5, 82}, {7, 86}}},
        {"sh1101a", "3 V 10", {{0, 43}, {0x35, 77}, {0x3F, 83}}},
        {"sh1106", "3 V 12.5", {{0, 43}, {0x35, 77}, {0x3F, 83}}},
        {"sh1107", "3 V 15.625", {{0, 43}, {0x35, 77}, {0x3F, 83}}},
    };
    FOR_EACH_CHIP(cases)
    {
        const controller_t *controller = controller_find(cases[i].chip);
        const drive_t *drive = &controller->drive;
        char text[64] = "";
        APPEND(text, "%g V %g", drive->iref_drop_mv / 1e3, drive->iref_na / 1e3);
        if (drive->internal_iref_na[0])
            APPEND(text, ", internal %g %g", drive->internal_iref_na[0] / 1e3, drive->internal_iref_na[1] / 1e3);
        assert_figure(controller, text, cases[i].iref);
        for (size_t n = 0; n < 3; n++)
            ck_assert_double_eq_tol((drive->vcomh_base_ppt + drive->vcomh_step_ppt * cases[i].vcomh[n][0]) / 100.0,
                                    cases[i].vcomh[n][1], controller == &ssd1309 ? 2.01 : 0.6);
    }
}

/* What a datasheet says in words, and the opcodes that working drivers send although the chip does not have them. */
START_TEST(traits)
{
    static const char *const cases[][2] = {
        {"ssd1305", "parks tolerates:8D"},
        {"ssd1306", "glows parks undocumented:2C undocumented:AD"},
        {"ssd1309", "glows contrast+1 parks tolerates:8D"},
        {"ssd1315", "steady-dc parks"},
        {"ssd1316", "vcc-after-reset"},
        {"ssd1322", "glows gray-waits"},
        {"ssd1327", "gray-outlasts"},
        {"sh1101a", "cs-edge busy pump-on while-off:AD"},
        {"sh1106", "cs-edge busy pump-on i2c-reads glows while-off:AD tolerates:20 tolerates:2E tolerates:8D"},
        {"sh1107", "cs-edge busy i2c-reads glows while-off:AD tolerates:DA"}, /* Drivers run it at contrast 00. */
    };
    FOR_EACH_CHIP(cases)
    {
        const controller_t *controller = controller_find(cases[i][0]);
        const struct {
            bool holds;
            const char *word;
        } traits[] = {{controller->needs_cs_edge, "cs-edge"},
                      {controller->busy_in_reset, "busy"},
                      {controller->pump_is_on_at_reset, "pump-on"},
                      {controller->reads_ram_over_i2c, "i2c-reads"},
                      {controller->needs_steady_dc, "steady-dc"},
                      {controller->vcc_waits_for_reset_end, "vcc-after-reset"},
                      {controller->drive.precharge_glows, "glows"},
                      {controller->drive.contrast_offset == 1, "contrast+1"},
                      {controller->gray.waits_for_enable, "gray-waits"},
                      {controller->gray.outlasts_phases, "gray-outlasts"},
                      {command_for(controller, REG_MULTIPLEX)->fields[0].is_lenient, "parks"}};
        char text[160] = "";
        for (size_t n = 0; n < LENGTH(traits); n++)
            if (traits[n].holds)
                APPEND(text, " %s", traits[n].word);
        for (unsigned opcode = 0; opcode < 256; opcode++) {
            const command_t *command = command_find(controller, opcode);
            if (command && command->opcode == opcode && (command->undocumented || command->while_off))
                APPEND(text, " %s:%02X", command->undocumented ? "undocumented" : "while-off", opcode);
        }
        for (size_t n = 0; n < controller->tolerated.count; n++)
            APPEND(text, " tolerates:%02X", controller->tolerated.bytes[n]);
        assert_figure(controller, text + 1, cases[i][1]);
    }
}

SUITE(figures, registers_after_power_up_and_after_a_reset, sizes_and_gray_tables, supplies_and_pumps, waits, ac_limits,
      longest_edges, oscillators_and_rows, oscillator_curves, references, traits)
