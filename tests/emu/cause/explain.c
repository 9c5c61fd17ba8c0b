/* What a cause says, and the edit that goes with it. */
#include "emu/cause/cause.h"
#include "tests/bench.h"

#define START "cmd AE; cmd D5 80; cmd A8 3F; cmd 20 00; cmd C8; "
#define GOOD START "cmd A1; cmd 8D 14; "
#define PICTURE "cmd AF; cmd 21 00 7F; data 5A*1024; "
#define SSD1322 "panel ssd1322-256x64; cmd A0; data 14 11; "
#define SSD1322_PICTURE "cmd AF; cmd 15; data 1C 5B; cmd 5C; data 5A*8192"

/* The edit is given with its line, its place, the bytes that it takes out and puts in, and which of those are data. */
static void check_first_findings(const char *const (*cases)[2], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        oledemu_t *oled = bench("ssd1306-128x64", cases[i][0]);
        const oledemu_finding_t *first = oledemu_finding(oled, 0);
        const edit_t *edit = inspect_fix(oled, 0);
        char text[700] = "";
        ck_assert_msg(first && edit, "%s", cases[i][0]);
        APPEND(text, "L%u: %s %s {L%u B%u-%u %s%s%X}", first->line, first->message, first->fix, edit->at.line,
               (unsigned)edit->at.byte_index, edit->removed, hex_words(edit->bytes, edit->count).text,
               edit->count ? " " : "", (unsigned)edit->data_mask);
        ck_assert_str_eq(text, cases[i][1]);
        ck_assert(first->count == 1 && first->measured_ps == -1 && first->limit_ps == -1);
        assert_contains(first->source, "datasheet");
    }
}

START_TEST(a_wrong_number_of_parameters)
{
    static const char *const cases[][2] = {
        {START "cmd A1; cmd 8D; cmd 81 7F; " PICTURE,
         "L7: 8D (charge pump) needs a parameter, but none is given. The chip takes the next byte, 81, instead. Add "
         "the missing parameter. For example, send the \"charge pump\" command: 8D 14. {L7 B11-0 14 0}"},
        {GOOD PICTURE "cmd 81",
         "L11: 81 (contrast) needs a parameter, but none is given. The chip is still waiting for the missing "
         "parameter. Add the missing parameter. For example, set the contrast to CF: 81 CF. {L11 B1041-0 CF 0}"},
        {GOOD PICTURE "cmd 22",
         "L11: 22 (page window) needs 2 parameters, but none is given. The chip is still waiting for the missing "
         "parameters. Add the missing parameters. For example, send the \"page window\" command: 22 00 07. {L11 "
         "B1041-0 00 07 0}"},
        {GOOD "cmd 22; cmd AF; cmd A6; cmd 21 00 7F; data 5A*1024",
         "L8: 22 (page window) needs 2 parameters, but none is given. The chip takes the next bytes, AF A6, instead. "
         "Add the missing parameters. For example, send the \"page window\" command: 22 00 07. {L8 B13-0 00 07 0}"},
        {GOOD "cmd 22 00; " PICTURE,
         "L8: 22 (page window) needs 2 parameters, but only 1 is given. The chip takes the next byte, AF, instead. Add "
         "the missing parameter. For example, send the \"page window\" command: 22 00 07. {L8 B14-0 07 0}"},
        {"panel ssd1309-128x64; set assume-init; cmd 81 7F; cmd D5 80; cmd A8 3F; cmd 29 00 00 00 07 01; cmd 2F",
         "L6: 29 (vertical and horizontal scroll) needs 7 parameters, but only 5 are given. The chip takes the next "
         "byte, 2F, instead. The shorter form is right for the SSD1306. Add the missing parameters. For example, send "
         "the \"vertical and horizontal scroll\" command: 29 00 00 00 07 01 00 7F. {L6 B13-0 00 7F 0}"},
        {GOOD PICTURE "cmd 29 00 00 00 07 01 00 7F",
         "L11: 29 (vertical and horizontal scroll) is given 7 parameters, as on the SSD1309, but the SSD1306 takes 5. "
         "The chip runs the others as commands. Leave out the extra parameters, and send the \"vertical and horizontal "
         "scroll\" command: 29 00 00 00 07 01. {L11 B1046-2 0}"},
    };
    check_first_findings(cases, LENGTH(cases));
}

START_TEST(a_wrong_byte)
{
    static const char *const cases[][2] = {
        {START "cmd E1; cmd 8D 14; " PICTURE,
         "L6: E1 is probably a mistyped A1 (segment remap). The SSD1306 has no command E1. Change E1 to A1, to send "
         "the \"segment remap\" command: A1. {L6 B9-1 A1 0}"},
        {START "cmd 81; cmd 8D 14; " PICTURE,
         "L6: 81 (contrast) is probably a mistyped A1 (segment remap). It takes 8D as its parameter. Change 81 to A1, "
         "to send the \"segment remap\" command: A1. {L6 B9-1 A1 0}"},
        {START "cmd 21; cmd 8D 14; " PICTURE,
         "L6: 21 (column window) is probably a mistyped A1 (segment remap). It takes 8D 14 as its parameters. Change "
         "21 to A1, to send the \"segment remap\" command: A1. {L6 B9-1 A1 0}"},
        {GOOD "cmd AE; cmd 21 00 7F; data 5A*1024",
         "L8: AE (display) is probably a mistyped AF (display). Change AE to AF, to send the \"display\" command: AF. "
         "{L8 B12-1 AF 0}"},
        {GOOD "cmd 22 00 05; " PICTURE,
         "L8: 22 00 05 sets the page window to first page 0, last page 5. It is probably a mistyped 22 00 07, which "
         "sets it to first page 0, last page 7. Change 05 to 07, to send the \"page window\" command: 22 00 07. {L8 "
         "B14-1 07 0}"},
        {GOOD "cmd DA 0C; " PICTURE,
         "L8: A parameter of DA (COM pad layout) is sent as 0C, which is 12 in decimal. The 0x was probably left out. "
         "Write 0x12 in place of 12, to send the \"COM pad layout\" command: DA 12. {L8 B13-1 12 0}"},
        {"cmd AE; cmd A8 63; cmd 20 00; cmd C8; cmd A1; cmd 8D 14; " PICTURE,
         "L2: A parameter of A8 (multiplex ratio) is sent as 0x63, but the decimal number 63 was probably meant. Write "
         "63 in place of 0x63, to set the multiplex ratio to 64: A8 3F. {L2 B3-1 3F 0}"},
        {"cmd AE; cmd A8 3F; cmd 14 00; cmd C8; cmd A1; cmd 8D 14; " PICTURE,
         "L3: The opcode of 20 (addressing mode) is sent as 14, which is 20 in decimal. The 0x was probably left out. "
         "Write 0x20 in place of 20, to set the addressing mode to horizontal: 20 00. {L3 B4-1 20 0}"},
        {SSD1322 "cmd CA; data 63; " SSD1322_PICTURE,
         "L5: A parameter of CA (multiplex ratio) is sent as 0x63, but the decimal number 63 was probably meant. Write "
         "63 in place of 0x63, to set the multiplex ratio to 64: CA 3F. {L5 B5-1 3F 1}"},
    };
    check_first_findings(cases, LENGTH(cases));
}

START_TEST(the_wrong_level_of_dc)
{
    static const char *const cases[][2] = {
        {START "cmd A1; data 8D 14; " PICTURE,
         "L7: 8D (charge pump) is sent as data, so the chip stores it as pixels and does not run it. Send the \"charge "
         "pump\" command with D/C# low, or after the control byte 00 on I2C: 8D 14. {L7 B10-2 8D 14 0}"},
        {START "data A1 8D 14; " PICTURE,
         "L6: A1 (segment remap) is sent as data, so the chip stores it as pixels and does not run it. Send the "
         "\"segment remap\" command and 1 more with D/C# low, or after the control byte 00 on I2C: A1 8D 14. {L6 B9-3 "
         "A1 8D 14 0}"},
    };
    check_first_findings(cases, LENGTH(cases));
}

START_TEST(an_init_that_is_undone)
{
    static const char *const cases[][2] = {
        {GOOD "pin res 0; wait 1ms; pin res 1; " PICTURE,
         "L8: RES# goes low here, and that reset undoes the commands before it. Pulse RES# before the init. Or, after "
         "the pulse, repeat the \"charge pump\" command and 3 more: 8D 14 20 00 A1 C8. {L11 B12-0 8D 14 20 00 A1 C8 "
         "0}"},
        {"rail vdd on; " GOOD PICTURE "cmd AE; rail vdd off; wait 1s; rail vdd on; " PICTURE,
         "L13: VDD goes off here, so the chip loses its settings. The init is not sent again afterwards. After the "
         "power comes back, send the init again. It needs the \"charge pump\" command and 3 more: 8D 14 20 00 A1 C8. "
         "{L16 B1041-0 8D 14 20 00 A1 C8 0}"},
    };
    check_first_findings(cases, LENGTH(cases));
}

/* The checker's own finding usually names these two slips, so they are put into words here without a search. */
START_TEST(parameters_at_the_wrong_level)
{
    finding_text_t text;
    cause_t cause = {.slip = {.kind = SLIP_PARAMETER_AS_DATA, .meant = {2, {0xA8, 0x1F}}}};
    ck_assert_int_eq(cause_explain(&cause, &ssd1306, &text), RULE_PARAMETER_AS_DATA);
    ck_assert_str_eq(text.text, "The parameters of A8 (multiplex ratio) are sent with D/C# high, but the SSD1306 takes "
                                "them with D/C# low.");
    ck_assert_str_eq(text.text + text.fix_offset,
                     "Send the parameters as commands, to set the multiplex ratio to 32: A8 1F.");
    cause = (cause_t){.slip = {.kind = SLIP_PARAMETER_AS_COMMAND, .meant = {2, {0xCA, 0x3F}}}};
    ck_assert_int_eq(cause_explain(&cause, &ssd1322, &text), RULE_PARAMETER_AS_COMMAND);
    assert_contains(text.text, "with D/C# low, but the SSD1322 takes them with D/C# high.");
    assert_contains(text.text + text.fix_offset, "as data, to set the multiplex ratio to 64: CA 3F.");
}

START_TEST(the_longest_fix_has_all_its_bytes)
{
    finding_text_t text;
    char expected[300] = "repeat the \"contrast\" command and 23 more:";
    cause_t cause = {.slip.kind = SLIP_UNDONE_BY_RESET};
    for (int contrast = 0; contrast < MAX_EDIT_BYTES / 2; contrast++) {
        edit_add_command(&cause.slip.edit, &ssd1306, (command_bytes_t){2, {0x81, (uint8_t)contrast}});
        APPEND(expected, " 81 %02X", contrast);
    }
    cause_explain(&cause, &ssd1306, &text);
    assert_contains(text.text + text.fix_offset, expected);
}

SUITE(cause_explain, a_wrong_number_of_parameters, a_wrong_byte, the_wrong_level_of_dc, an_init_that_is_undone,
      parameters_at_the_wrong_level, the_longest_fix_has_all_its_bytes)
