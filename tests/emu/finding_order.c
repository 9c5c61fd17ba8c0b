/* The list of findings: its order, and which finding is listed under which. */
#include "emu/instance.h"
#include "tests/bench.h"

#define PANEL "ssd1306-128x64"
#define I2C "bus i2c; "
#define INIT "cmd 8D 14 A1 C8 20 00; "
#define PICTURE "cmd AF; cmd 21 00 7F; data 5A*1024; "

/* Like "a b(c d) e", where c and d follow from b. The family of each rule is left out. */
static const char *list_words(oledemu_t *oled)
{
    static char text[512];
    const oledemu_finding_t *finding, *cause = NULL;
    *text = '\0';
    for (size_t i = 0; (finding = oledemu_finding(oled, i)); cause = finding->cause, i++)
        APPEND(text, "%s%s",
               finding->cause && !cause   ? "("
               : cause && !finding->cause ? ") "
               : i                        ? " "
                                          : "",
               strchr(finding->rule, '.') + 1);
    APPEND(text, "%s", cause ? ")" : "");
    return text;
}

/* The search for slips is off here. */
START_TEST(what_explains_the_picture_comes_first_and_notes_come_last)
{
    static const char *const cases[][2] = {
        {"cmd DB 40 D9 00; rail vbat 4.3V; cmd 8D 14 C8 AF", "range mirrored unwritten voltage-range unlisted-value"},
        {INIT "data 00*1024; cmd AF DA 02 A5", "pad-layout all-on"},
        {INIT "data 00*1024; cmd AF A5 DA 02", "all-on pad-layout"},
        {INIT "cmd AF A0", "mirrored unwritten"},
        {"panel ssd1327-128x128; rail vcc off; cmd A0 51 A6 AF", "no-panel-supply all-off on-before-supply"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench(PANEL, cases[i][0]);
        inspect_skip_causes(oled);
        ck_assert_str_eq(list_words(oled), cases[i][1]);
    }
}

START_TEST(a_fault_that_garbles_bytes_accounts_for_what_follows_from_that)
{
    static const char *const cases[][2] = {
        /* One fault of the bus affects the next 16 bytes, and a third one makes it a habit. */
        {I2C "set assume-init; cmd AF; data 00*20; i2c 3C 01 E3*16 FE", "control-byte(undefined)"},
        {I2C "set assume-init; cmd AF; data 00*20; i2c 3C 01 E3*17 FE", "control-byte undefined"},
        {I2C "set assume-init; cmd FE; i2c 3C 01; i2c 3C 01", "control-byte undefined"},
        {I2C "set assume-init; cmd FE; i2c 3C 01; i2c 3C 01; i2c 3C 01", "control-byte(undefined)"},
        /* One in the init accounts for the diagnosis too. */
        {I2C "i2c 3C 01 E3*20; cmd 8D 14 C8 20 00; " PICTURE, "control-byte(mirrored)"},
        {I2C "cmd 8D 14 C8 20 00; " PICTURE "i2c 3C 01 E3", "control-byte mirrored"},
        {"panel ssd1309-128x64; cmd FE FD 16 A1 C8 AF", "locked(display-off) undefined"},
        {"panel ssd1309-128x64; cmd A0 C8 20 00; " PICTURE "cmd FD 16 A1", "locked mirrored"},
        {"panel sh1106-128x64; rail vdd 3.6V; cmd A1 C8 21 00 7F 22 00 07",
         "wrong-driver(display-off undefined undefined) voltage-range"},
        {"bus spi4; cmd 75 AB 01 15", "bit-order(undefined)"},
        {INIT "cmd AF 21 00 7F 22 00 07; data 5A*1023", "frame-length(window-unfinished) unwritten"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench(PANEL, cases[i][0]);
        inspect_skip_causes(oled);
        ck_assert_str_eq(list_words(oled), cases[i][1]);
    }
}

START_TEST(the_reason_for_dark_glass_is_the_cause_and_not_its_symptom)
{
    static const char *const cases[][2] = {
        {"data 8D 14; cmd A1 C8 20 00; " PICTURE, "command.sent-as-data"},
        {"cmd A1 C8 20 00; " PICTURE, "power.pump-off"},
        {"pin res 0; wait 1us; pin res 1; " INIT PICTURE, NULL},
        {"rail vdd 5V; " INIT PICTURE "cmd A0 AE", NULL},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const oledemu_finding_t *finding = inspect_why_dark(bench(PANEL, cases[i][0]));
        ck_assert_pstr_eq(finding ? finding->rule : NULL, cases[i][1]);
    }
}

/* A module that works, and that has been given these findings, each one byte after the last. */
static oledemu_t *with_findings(const rule_id_t *rules, size_t count)
{
    oledemu_t *oled = bench(PANEL, "set assume-init");
    for (size_t i = 0; i < count; i++) {
        play(oled, "cmd E3");
        inspect_report(oled, rules[i], (uint32_t)i, "It is wrong.", "Mend it.");
    }
    return oled;
}

#define WITH_FINDINGS(...) \
    with_findings((const rule_id_t[]){__VA_ARGS__}, sizeof((rule_id_t[]){__VA_ARGS__}) / sizeof(rule_id_t))

/* Puts a cause in place of those that the search has found. It clears the findings with those indexes. */
static void give_cause(oledemu_t *oled, slip_kind_t kind, const char *indexes)
{
    oledemu_finding(oled, 0);
    cause_t *cause = &oled->causes.items[oled->causes.count++];
    *cause = (cause_t){.slip = {.kind = kind, .sent = {1, {0xE3}}, .meant = {1, {0xA6}}}};
    for (; *indexes; indexes++) {
        const finding_t *finding = &oled->module.checker.findings.items[*indexes - '0'];
        cause->cleared[cause->cleared_count++] = (finding_key_t){finding->rule, finding->detail};
    }
    cause->slip.finding = cause->cleared[0];
    finding_list_outdate(oled);
}

START_TEST(a_family_has_one_level)
{
    /* The wrong length accounts for the overrun, which the search has made the cause of the range. */
    oledemu_t *oled = WITH_FINDINGS(RULE_FRAME_LENGTH, RULE_PAGE_OVERRUN, RULE_RANGE);
    give_cause(oled, SLIP_AS_FOUND, "12");
    ck_assert_str_eq(list_words(oled), "frame-length(page-overrun range)");
    oled = WITH_FINDINGS(RULE_RANGE, RULE_FRAME_LENGTH, RULE_PAGE_OVERRUN);
    give_cause(oled, SLIP_AS_FOUND, "20");
    ck_assert_str_eq(list_words(oled), "frame-length(range page-overrun)");
    oled = WITH_FINDINGS(RULE_PAGE_OVERRUN, RULE_RANGE);
    give_cause(oled, SLIP_AS_FOUND, "01");
    ck_assert_str_eq(list_words(oled), "page-overrun(range)");
}

START_TEST(a_slip_whose_consequences_belong_to_a_wrong_driver_is_not_listed)
{
    oledemu_t *oled = WITH_FINDINGS(RULE_RANGE, RULE_MIRRORED);
    give_cause(oled, SLIP_MISTYPED_OPCODE, "01");
    ck_assert_str_eq(list_words(oled), "mistyped(range mirrored)");
    oled = WITH_FINDINGS(RULE_RANGE, RULE_MIRRORED, RULE_WRONG_DRIVER);
    give_cause(oled, SLIP_MISTYPED_OPCODE, "01");
    ck_assert_str_eq(list_words(oled), "wrong-driver(range mirrored)");
    oled = WITH_FINDINGS(RULE_RANGE);
    give_cause(oled, SLIP_AS_FOUND, "");
    ck_assert_str_eq(list_words(oled), "range");
}

START_TEST(a_fault_of_the_bus_keeps_its_consequences_and_stops_the_search)
{
    oledemu_t *oled = WITH_FINDINGS(RULE_CONTROL_BYTE, RULE_RANGE, RULE_WRONG_DRIVER);
    ck_assert_str_eq(list_words(oled), "control-byte(wrong-driver range)");
    ck_assert(!oled->causes.is_known);
    oled = WITH_FINDINGS(RULE_WRONG_DRIVER, RULE_CONTROL_BYTE, RULE_RANGE);
    ck_assert_ptr_eq(finding_of(oled, "command.range")->cause, finding_of(oled, "bus.control-byte"));
    oled = WITH_FINDINGS(RULE_RANGE, RULE_CONTROL_BYTE);
    ck_assert_str_eq(list_words(oled), "control-byte range");
    ck_assert(oled->causes.is_known);
}

START_TEST(dc_that_moves_early_is_blamed_within_four_bytes_of_a_fault)
{
    for (int distance = -5; distance <= 5; distance++) {
        oledemu_t *oled = bench(PANEL, "set assume-init; cmd E3*8");
        inspect_skip_causes(oled);
        inspect_report(oled, distance < 0 ? RULE_RANGE : RULE_DC_EARLY, 0, "It is wrong.", "Mend it.");
        for (int i = 0; i < distance || i < -distance; i++)
            play(oled, "cmd E3");
        inspect_report(oled, distance < 0 ? RULE_DC_EARLY : RULE_RANGE, 0, "It is wrong.", "Mend it.");
        ck_assert_str_eq(list_words(oled), distance * distance <= 16 ? "dc-early(range)" : "range");
    }
}

START_TEST(of_findings_of_one_rank_the_worst_and_then_the_earliest_goes_first)
{
    ck_assert_str_eq(list_words(WITH_FINDINGS(RULE_TOUCH_READ_ONLY, RULE_CLOCK_LOW, RULE_CLOCK_HIGH)),
                     "clock-low clock-high read-only");
    oledemu_t *oled = WITH_FINDINGS(RULE_CLOCK_HIGH);
    inspect_report(oled, RULE_CLOCK_LOW, 0, "It is wrong.", "Mend it.");
    ck_assert_str_eq(list_words(oled), "clock-high clock-low");
    ck_assert(!inspect_fix(oled, 2) && !inspect_advised_option(oled, 1) && !inspect_advised_option(oled, 2));
}

START_TEST(a_finding_that_stands_for_several_says_so_once)
{
    oledemu_t *oled = WITH_FINDINGS(RULE_RANGE, RULE_RANGE, RULE_RANGE, RULE_RANGE);
    char first[600] = "";
    APPEND(first, "%s", oledemu_finding(oled, 2)->message);
    ck_assert(strstr(first, "It is wrong.") > first && oledemu_finding(oled, 2)->count == 2);
    play(oled, "cmd E3");
    ck_assert_str_eq(oledemu_finding(oled, 2)->message, first);
    ck_assert_str_eq(oledemu_finding(oled, 2)->fix, "Mend it.");
}

START_TEST(a_finding_can_advise_an_option)
{
    oledemu_t *oled = bench(PANEL, "bus i2c 1MHz; set assume-init; cmd E3");
    ck_assert_pstr_eq(inspect_advised_option(oled, 0), "--overclock 1MHz");
    play(oled, "cmd A0 C0");
    ck_assert_pstr_eq(inspect_advised_option(oled, 1), "--rotate 180");
}

SUITE(finding_order, a_family_has_one_level, a_slip_whose_consequences_belong_to_a_wrong_driver_is_not_listed,
      a_fault_of_the_bus_keeps_its_consequences_and_stops_the_search,
      dc_that_moves_early_is_blamed_within_four_bytes_of_a_fault,
      of_findings_of_one_rank_the_worst_and_then_the_earliest_goes_first,
      a_finding_that_stands_for_several_says_so_once, a_finding_can_advise_an_option,
      what_explains_the_picture_comes_first_and_notes_come_last,
      a_fault_that_garbles_bytes_accounts_for_what_follows_from_that,
      the_reason_for_dark_glass_is_the_cause_and_not_its_symptom)
