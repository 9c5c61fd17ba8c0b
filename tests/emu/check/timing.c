/* Each AC limit of each chip on each bus: silent at the limit, and reported 1 ns under it. */
#include "tests/emu/pins.h"

#include <string.h>

typedef struct {
    const char *rule, *script;
} probe_t;

static const probe_t spi_probes[] = {{"clock-cycle", "S0_ K1hK0HK1_K0_ 6+"},
                                     {"clock-low", "S0_ K1_K0TK1_K0_ 6+"},
                                     {"clock-high", "S0_ K1TK0_ 7+"},
                                     {"dc-setup", "S0_ 7 C1TK1_K0_"},
                                     {"dc-hold", "S0_ 7 K1TC1_K0_"},
                                     {"cs-setup", "S1_S0TK1_K0_ 7+"},
                                     {"cs-hold", "S0_ 7+ K1TS1_"},
                                     {"data-setup", "S0_ D1TK1_K0_ 7+"},
                                     {"data-hold", "S0_ K1TD1_K0_ 7+"},
                                     {"data-valid", "S0_ D1hK1HD0_K0_ 7+"},
                                     {NULL, NULL}};

static const probe_t parallel_probes[] = {{"clock-cycle", "S0_ W1hW0HW1_W0_"}, {"dc-setup", "S0_ C1TW1_W0_"},
                                          {"data-setup", "S0_ W1_D1TW0_"},     {"data-hold", "S0_ W1_W0TD1_"},
                                          {"data-valid", "S0_ W1_D1hW0HD0_"},  {"read-pulse", "S0_ R1TR0_"},
                                          {"write-pulse", "S0_ W1TW0_"},       {"strobe-idle", "S0_ W1_W0TW1_W0_"},
                                          {"cs-hold", "S0_ W1_W0TS1_"},        {NULL, NULL}};

/* '@' stands for the address. */
static const probe_t i2c_probes[] = {{"clock-cycle", "[x@ L1hL0HL1_L0_"},    {"clock-low", "[x@ L1_L0TL1_L0_"},
                                     {"clock-high", "[x@ L1TL0_"},           {"start-hold", "_D0TL0_ x@ ]"},
                                     {"restart-setup", "[x@ L1TD0_L0_ x@"},  {"stop-setup", "[x@ D0_L1TD1_"},
                                     {"data-setup", "[x@ D0TL1_L0_"},        {"data-hold", "[x@ L1_L0TD0_L1_L0_"},
                                     {"bus-idle", "[x@ D0_L1_D1TD0_L0_ x@"}, {NULL, NULL}};

/* In the order of the probes; 0 where the datasheet has no figure. */
static const struct {
    const char *panel, *bus;
    unsigned ns[10];
} limit_cases[] = {
    {"ssd1306-128x64", "spi4", {100, 20, 20, 15, 15, 20, 10, 15, 15}},
    {"ssd1306-128x64", "spi3", {100, 20, 20, 0, 0, 20, 10, 15, 15}},
    {"ssd1306-128x64", "8080", {300, 10, 40, 7, 0, 120, 60, 60, 20}},
    {"ssd1306-128x64", "6800", {300, 5, 40, 7, 0, 120, 60, 60}},
    {"ssd1306-128x64", "i2c", {2500, 0, 0, 600, 600, 600, 100, 300, 1300}},
    {"vgm128064c9a06", "6800", {300, 0, 40, 7, 0, 120, 60, 60}},
    {"ssd1309-128x64", "spi4", {100, 50, 50, 15, 15, 20, 50, 15, 15, 55}},
    {"ssd1309-128x64", "spi3", {100, 50, 50, 0, 0, 20, 50, 15, 15, 55}},
    {"rex012864a", "8080", {300, 20, 40, 15, 70, 120, 60, 60, 20}},
    {"rex012864a", "6800", {300, 20, 40, 20, 80, 120, 60, 60}},
    {"rex012864a", "i2c", {2500, 0, 0, 600, 600, 600, 100, 300, 1300}},
    {"ssd1315-128x64", "spi4", {100, 30, 30, 15, 15, 20, 20, 15, 25}},
    {"ssd1315-128x64", "8080", {300, 10, 40, 20, 0, 180, 60, 60, 20}},
    {"ts012832-a04", "spi4", {100, 40, 60, 15, 15, 20, 60, 15, 15}},
    {"ssd1316-128x32", "spi3", {100, 40, 40, 0, 0, 20, 10, 15, 15}},
    {"ssd1316-128x32", "6800", {300, 10, 40, 7, 0, 120, 60, 60}},
    {"ssd1327-128x128", "spi4", {160, 20, 20, 15, 15, 20, 10, 15, 15}},
    {"ssd1327-128x128", "spi4; rail vdd 1.8V", {220, 25, 20, 15, 15, 20, 10, 15, 30}},
    {"ssd1327-128x128", "spi3", {100, 20, 20, 0, 0, 20, 19, 15, 15}},
    {"ssd1327-128x128", "8080", {300, 18, 14, 20, 0, 150, 60, 60, 20}},
    {"ie-b-150128128w2", "8080", {300, 10, 40, 7, 0, 150, 60, 60, 20}},
    {"ie-b-150128128w2", "6800", {300, 10, 40, 20, 0, 120, 60, 60}},
    {"ssd1322-256x64", "spi4", {100, 20, 20, 15, 15, 20, 10, 15, 15}},
    {"ssd1322-256x64", "8080", {300, 10, 40, 7, 0, 150, 60, 60, 20}},
    {"tod9m0041", "spi4", {250, 100, 100, 150, 150, 120, 60, 100, 100}},
    {"tod9m0041", "8080", {300, 0, 40, 15, 0, 120, 100, 100}},
    {"tod9m0041", "6800", {300, 0, 40, 15, 0, 120, 100, 100}},
    {"sh1106-128x64", "spi3", {250, 100, 100, 0, 0, 120, 60, 100, 100}},
    {"sh1106-128x64", "spi4; rail vdd 1.8V", {500, 200, 200, 300, 300, 240, 120, 200, 200}},
    {"sh1106-128x64", "8080; rail vdd 1.8V", {600, 0, 80, 30, 0, 240, 200, 200}},
    {"sh1106-128x64", "i2c", {2500, 1300, 600, 600, 600, 600, 100, 0, 1300}},
    {"sh1107-128x128", "6800; rail vdd 1.8V", {300, 0, 40, 30, 0, 120, 100, 100}},
    {"sh1107-128x128", "i2c", {2500, 1300, 600, 600, 600, 600, 100, 0, 1300}},
};

static const oledemu_finding_t *probe(const char *panel, const char *lines, const probe_t *test, const char *address,
                                      unsigned ns)
{
    words_t script = {""};
    for (const char *at = test->script; *at; at++)
        script = words_of("%s%s", script.text, *at == '@' ? address : (char[]){*at, 0});
    oledemu_t *oled = bench(panel, words_of("bus %s", lines).text);
    drive(oled, script.text, ns);
    return finding_of(oled, words_of("timing.%s", test->rule).text);
}

static void check_limits(const char *panel, const char *bus, const char *address, const probe_t *probes,
                         const unsigned *ns)
{
    for (; probes->rule; probes++, ns++) {
        ck_assert_msg(!probe(panel, bus, probes, address, *ns ? *ns : 101), "%s %s %s at the limit", panel, bus,
                      probes->rule);
        if (!*ns)
            continue;
        const oledemu_finding_t *finding = probe(panel, bus, probes, address, *ns - 1);
        ck_assert_msg(finding, "%s %s %s under the limit", panel, bus, probes->rule);
        ck_assert_int_eq(finding->measured_ps, (*ns - 1) * PS_NS);
        ck_assert_int_eq(finding->limit_ps, *ns * PS_NS);
    }
}

START_TEST(every_limit_of_the_displays)
{
    for (size_t i = 0; i < LENGTH(limit_cases); i++) {
        const char *bus = limit_cases[i].bus;
        check_limits(limit_cases[i].panel, bus, "78",
                     *bus == 's'   ? spi_probes
                     : *bus == 'i' ? i2c_probes
                                   : parallel_probes,
                     limit_cases[i].ns);
    }
}

START_TEST(a_transfer_is_held_to_the_limits_of_whom_it_calls)
{
    check_limits("rex012864a", "i2c", "70", i2c_probes, (const unsigned[]){2500, 0, 0, 4000, 4700, 4000, 250, 0, 4700});
    check_limits("rex012864a", "i2c", "A0", i2c_probes, (const unsigned[9]){0});
    ck_assert_int_eq(probe("rex012864a", "i2c", &i2c_probes[3], "70", 600)->severity, OLEDEMU_NOTE);
    ck_assert_int_eq(probe("rex012864a", "i2c", &i2c_probes[7], "78", 100)->severity, OLEDEMU_NOTE);
    ck_assert_int_eq(probe("rex012864a", "spi4", &i2c_probes[0], "70", 1000)->severity, OLEDEMU_ERROR);
}

START_TEST(a_sampled_interval_gets_one_sample)
{
    const char *lines = "spi4; set resolution 10ns";
    ck_assert_ptr_null(probe("ts012832-a04", lines, &spi_probes[2], "", 50));
    ck_assert_ptr_nonnull(probe("ts012832-a04", lines, &spi_probes[2], "", 49));
}

START_TEST(repeats_fold_with_the_first_time_and_the_worst_value)
{
    oledemu_t *oled = bench("ts012832-a04", "bus spi4");
    drive(oled, "S0_ K1TK0_ 7", 50);
    drive(oled, "K1TK0_ 7", 30);
    drive(oled, "K1TK0_ 7", 40);
    const oledemu_finding_t *finding = finding_of(oled, "timing.clock-high");
    ck_assert(finding->count == 3 && finding->measured_ps == 30 * PS_NS && finding->time_ps == 10050 * PS_NS);
    ck_assert_str_eq(finding->message, "SCLK is high for 30 ns; the SSD1316 needs 60 ns.");
    ck_assert_ptr_nonnull(strstr(finding->fix, "Slow the clock to 8.33 MHz or less."));
    ck_assert_str_eq(finding->source, "TS012832-A04, 8.3");
}

START_TEST(edges_with_no_wait_between_them_are_not_timed)
{
    oledemu_t *oled = bench("ssd1306-128x64", "bus spi4; cmd 8D 14");
    drive(oled, "S1 S0 D1K1K0 D0K1K0 D1K1K0 D0K1K0 D1K1K0K1K0K1K0K1K0 S1", 0);
    ck_assert_int_eq(oledemu_register(oled, "display"), 1);
    ck_assert_uint_eq(oledemu_count(oled, OLEDEMU_ERROR), 0);
    ck_assert_str_eq(oledemu_unchecked(oled, 0, NULL), "timing.clock-cycle");
}

SUITE(timing, every_limit_of_the_displays, a_transfer_is_held_to_the_limits_of_whom_it_calls,
      a_sampled_interval_gets_one_sample, repeats_fold_with_the_first_time_and_the_worst_value,
      edges_with_no_wait_between_them_are_not_timed)
