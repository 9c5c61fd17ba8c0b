/* The list of findings: its order, and which finding is listed under which. */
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

SUITE(finding_order, what_explains_the_picture_comes_first_and_notes_come_last,
      a_fault_that_garbles_bytes_accounts_for_what_follows_from_that,
      the_reason_for_dark_glass_is_the_cause_and_not_its_symptom)
