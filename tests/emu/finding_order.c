/* The list of findings: its order, which finding is listed under which, and what a cause says. */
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

#define START "cmd AE; cmd D5 80; cmd A8 3F; cmd 20 00; cmd C8; "
#define GOOD START "cmd A1; cmd 8D 14; "

/* The edit is given with its line, its place, the bytes that it takes out and puts in, and which of those are data. */
START_TEST(a_cause_says_what_was_sent_and_what_was_meant)
{
    static const char *const cases[][2] = {
        {START "cmd A1; cmd 8D; cmd 81 7F; " PICTURE,
         "L7: 8D (charge pump) needs a parameter, but none is given. So the chip takes the next byte, 81, for it. Send "
         "the whole command, such as 8D 14. {L7 B11-0 14 0}"},
        {GOOD PICTURE "cmd 81", "L11: 81 (contrast) needs a parameter, but none is given. The chip is still waiting "
                                "for it. Send the whole command, such as 81 CF. {L11 B1041-0 CF 0}"},
        {GOOD PICTURE "cmd 22", "L11: 22 (page window) needs 2 parameters, but 0 are given. The chip is still waiting "
                                "for them. Send the whole command, such as 22 00 07. {L11 B1041-0 00 07 0}"},
        {GOOD "cmd 22; cmd AF; cmd A6; cmd 21 00 7F; data 5A*1024",
         "L8: 22 (page window) needs 2 parameters, but 0 are given. So the chip takes the next bytes, AF A6, for them. "
         "Send the whole command, such as 22 00 07. {L8 B13-0 00 07 0}"},
        {START "cmd E1; cmd 8D 14; " PICTURE, "L6: E1 is probably a mistyped A1 (segment remap). The SSD1306 has no "
                                              "command E1. Change E1 to A1. {L6 B9-1 A1 0}"},
        {START "cmd 81; cmd 8D 14; " PICTURE, "L6: 81 (contrast) is probably a mistyped A1 (segment remap). It takes "
                                              "8D as its parameter. Change 81 to A1. {L6 B9-1 A1 0}"},
        {START "cmd 21; cmd 8D 14; " PICTURE, "L6: 21 (column window) is probably a mistyped A1 (segment remap). It "
                                              "takes 8D 14 as its parameters. Change 21 to A1. {L6 B9-1 A1 0}"},
        {GOOD "cmd 22 00 05; " PICTURE,
         "L8: 22 00 05 means: first page 0, last page 5. It is probably a mistyped 22 00 07, which means: first page "
         "0, last page 7. Change 05 to 07. {L8 B14-1 07 0}"},
        {GOOD "cmd DA 0C; " PICTURE, "L8: DA (COM pad layout) is sent with 0C, which is 12 in decimal. The 0x was "
                                     "probably left out. Write 0x12: DA 12. {L8 B13-1 12 0}"},
        {"cmd AE; cmd A8 63; cmd 20 00; cmd C8; cmd A1; cmd 8D 14; " PICTURE,
         "L2: A8 (multiplex ratio) is sent with 63, but the decimal number 63 was probably meant. Write 63 without 0x: "
         "A8 3F. {L2 B3-1 3F 0}"},
        {GOOD PICTURE "cmd 29 00 00 00 07 01 00 7F",
         "L11: 29 (vertical and horizontal scroll) is given 7 parameters, as on the SSD1309, but the SSD1306 takes 5. "
         "The rest are run as commands. Send only 29 00 00 00 07 01. {L11 B1046-2 0}"},
        {START "data A1 8D 14; " PICTURE,
         "L6: A1 (segment remap) is sent as data, so it goes to the RAM and is not executed. Send A1 8D 14 as a "
         "command: with D/C# low, or after the control byte 00 on I2C. {L6 B9-3 A1 8D 14 0}"},
        {GOOD "pin res 0; wait 1ms; pin res 1; " PICTURE,
         "L8: RES# goes low here, and that reset undoes the commands before it. Pulse RES# before the init, or send "
         "these commands again after the pulse: 8D 14 20 00 A1 C8. {L11 B12-0 8D 14 20 00 A1 C8 0}"},
        {"rail vdd on; " GOOD PICTURE "cmd AE; rail vdd off; wait 1s; rail vdd on; " PICTURE,
         "L13: VDD goes off here, so the chip loses its init, and the init is not sent again. Send the whole init "
         "again after the power comes back: 8D 14 20 00 A1 C8. {L16 B1041-0 8D 14 20 00 A1 C8 0}"},
        {"panel ssd1322-256x64; cmd A0; data 14 11; cmd CA 3F; cmd AF; cmd 15; data 1C 5B; cmd 5C; data 5A*8192",
         "L4: CA (multiplex ratio) needs a parameter, but 3F was sent with D/C# low, so it is taken as a new command. "
         "Send parameters with D/C# high, as data. {L4 B5-1 3F 1}"},
        {"panel ssd1322-256x64; cmd A0; data 14 11; cmd CA; data 63; cmd AF; cmd 15; data 1C 5B; cmd 5C; data 5A*8192",
         "L5: CA (multiplex ratio) is sent with 63, but the decimal number 63 was probably meant. Write 63 without 0x: "
         "CA 3F. {L5 B5-1 3F 1}"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench(PANEL, cases[i][0]);
        const oledemu_finding_t *first = oledemu_finding(oled, 0);
        const edit_t *edit = inspect_fix(oled, 0);
        char text[600] = "";
        ck_assert(first && edit);
        APPEND(text, "L%u: %s %s {L%u B%u-%u %s%s%X}", first->line, first->message, first->fix, edit->at.line,
               (unsigned)edit->at.byte_index, edit->removed, hex_words(edit->bytes, edit->count).text,
               edit->count ? " " : "", (unsigned)edit->data_mask);
        ck_assert_str_eq(text, cases[i][1]);
    }
}

SUITE(finding_order, what_explains_the_picture_comes_first_and_notes_come_last,
      a_fault_that_garbles_bytes_accounts_for_what_follows_from_that,
      the_reason_for_dark_glass_is_the_cause_and_not_its_symptom, a_cause_says_what_was_sent_and_what_was_meant)
