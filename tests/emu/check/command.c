/* The rules about opcodes and their parameters. */
#include "tests/emu/check/cases.h"

#define SSD1309 "panel ssd1309-128x64; "
#define SSD1322 "panel ssd1322-256x64; "
#define SSD1327 "panel ssd1327-128x128; "
#define SH1106 "panel sh1106-128x64; "

START_TEST(opcodes_that_the_chip_lacks)
{
    static const rule_case_t cases[] = {
        {"cmd AE; cmd FD 12", "command.undefined",
         "warning L2 B2 x1: FD is not a command of the SSD1306. It is the SSD1309's \"command lock\". The bytes after "
         "it are run as commands. Leave the command out with its parameters, or use a driver for the SSD1306. [SSD1306 "
         "datasheet, table 9-1] {B2-2}"},
        {"cmd 32 32", "command.undefined",
         "warning L1 B1 x2: 32 *SH1106's \"pump voltage\". Leave the command out, or*{B1-1}"},
        {"cmd FE", "command.undefined",
         "warning L1 B1 x1: FE is not a command of the SSD1306, or of any other chip*{B1-1}"},
        {"cmd 24", "command.undefined", "warning L1 B1 x1: 24 *or of any other chip"},
        {"cmd 81 FE", "command.undefined", NULL},
        {SSD1309 "cmd 8D 14", "command.undefined", "note L2 B1 x1: 8D *SSD1306's \"charge pump\""},
        {SH1106 "cmd 2E", "command.undefined", "note L2 B1 x1: 2E"},
        {SH1106 "cmd 2F", "command.undefined", "warning L2 B1 x1: 2F"},
        {"panel tod9m0041; cmd AE 2E", "command.reserved", "warning L2 B2 x1: 2E *SH1101A"},
        {"panel ssd1305-128x64; cmd AA", "command.reserved", "warning L2 B1 x1: AA"},
        {"cmd AE AD 30", "command.undocumented",
         "note L1 B2 x1: AD (current reference) is not in the SSD1306's datasheet"},
        {"panel ssd1315-128x64; cmd AD 30", "command.undocumented", NULL},
        {SH1106 "cmd AE; cmd 21 00 7F 22 00 07", "panel.wrong-driver",
         "warning L3 B2 x1: This is an SSD1306 driver: it sends 21 22, which the SH1106 does not have. This chip has "
         "no address window*It sets the page and the column"},
        {SH1106 "cmd 21 00 7F 8D 14 20 00 2E", "panel.wrong-driver", NULL},
        {SSD1327 "cmd D3 DA D9", "panel.wrong-driver",
         "warning L2 B1 x1: This is an SSD1306 driver: it sends D3 D9 DA, which the SSD1327 does not have. Use a "
         "driver for the SSD1327. ["},
        {"panel tod9m0041; cmd 2E 26 8D", "panel.wrong-driver", "warning L2 B1 x1: *it sends 26 2E 8D,"},
        {SSD1327 "cmd D3 DA D3 FE", "panel.wrong-driver", NULL},
        {SSD1327 "cmd 00 01 02 03 04 05 06 07 08", "panel.wrong-driver",
         "warning L2 B1 x1: *it sends 00 01 02 03 04 05 06 07, which"},
        {SSD1327 "bus i2c; i2c 3C 01 D3 DA D9", "panel.wrong-driver", NULL},
        {SSD1322 "cmd 84 85 86 B2", "panel.wrong-driver", "warning *This is an SSD1327 driver"},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(pixels_that_run_as_commands_are_no_driver)
{
    static const rule_case_t cases[] = {
        {SSD1327 "cmd D3 DA D9*98", "panel.wrong-driver", "warning"},
        {SSD1327 "cmd D3 DA D9*99", "panel.wrong-driver", NULL},
        {SSD1327 "data 00; cmd D3 DA D9*99", "panel.wrong-driver", "warning"},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(values_of_parameters)
{
    static const rule_case_t cases[] = {
        {"cmd AE; cmd 20 03", "command.range",
         "warning L2 B2 x1: 20 03 (addressing mode) sets the addressing to 3, but the SSD1306 takes 0 to 2. Send a "
         "value in "
         "that range, such as 20 00. [*{B2-2 20 00}"},
        {"cmd A8 0E", "command.range",
         "note L1 B1 x1: A8 0E *takes 15 to 63*A8 3F. Nothing is needed if the firmware does this on purpose"},
        {"cmd A8 0F", "command.range", NULL},
        {"cmd D9 20", "command.range",
         "warning L1 B1 x1: *sets the discharge to 0, but the SSD1306 takes 1 to 15*{B1-2 D9 21}"},
        {"cmd 18", "command.range",
         "warning L1 B1 x1: *sets its low bits to 8, but the SSD1306 takes 0 to 7*{B1-1 17}"},
        {SSD1322 "cmd CA; data 0E", "command.range", "warning L2 B1 x1: *{B1-2 CA d3F}"},
        {"cmd 21 04 80", "command.range",
         "warning L1 B1 x1: 21 04 80 ends the column window at 128*takes that as 0.*{B1-3 21 04 7F}"},
        {"cmd 22 00 08", "command.range", "warning L1 B1 x1: 22 00 08 ends the page window at 8.*{B1-3 22 00 07}"},
        {"cmd 22 00 FF 21 00 7F 21 00 7E", "command.range", NULL},
        {"cmd 22 00 0E", "command.range", "warning L1 B1 x1: *takes that as 6"},
        {"cmd AE DB 40", "command.unlisted-value",
         "note L1 B2 x1: DB 40 (VCOMH level) is not among the values that the SSD1306's datasheet lists"},
        {"cmd DB 30 DB 00 DB 20", "command.unlisted-value", NULL},
        {"cmd AE 22 00 FF", "command.spare-bits",
         "note L1 B2 x1: 22 00 FF has bits that the command does not use, so it acts as 22 00 07 (page window: first "
         "page 0, last "
         "page 7). "
         "*{B2-3 22 00 07}"},
        {"cmd DA 10 DA 10", "command.spare-bits",
         "note L1 B1 x2: *acts as DA 12 (*: com pads alternating, com swap off).*{B1-2 DA 12}"},
        {"cmd 8D 05", "command.spare-bits", "note L1 B1 x1: *acts as 8D 15 (*: on, pump mode 6 V)."},
        {"cmd 81 FF DA 12 8D 95", "command.spare-bits", NULL},
        {"cmd 26 00 08 07 07 00 FF", "command.spare-bits",
         "note L1 B1 x1: *: direction right, first page 0, interval 2 frames, last page 7, first column 0, last column "
         "127)."},
        {"cmd 23 E1", "command.spare-bits", "note L1 B1 x1: *acts as 23 21 (*: out, fade interval 16 frames)."},
        {SSD1327 "cmd AE B8 01 02 03 04 05 06 07 07 09 0A 0B 0C 0D 0E 1F", "command.gray-table",
         "warning L2 B2 x1: The gray table does not rise: level 7 is 7 clocks wide, and level 8 is 7. *after B8*{B2-16 "
         "B9}"},
        {SSD1327 "cmd B8 00 01 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 40", "command.gray-table",
         "warning L2 B1 x1: Level 15 of the gray table is 64 clocks wide; the SSD1327 takes at most 63."},
        {SSD1327 "cmd B8 00 01 03 04 05 06 07 08 09 0A 0B 0C 0D 3F 3F", "command.gray-table", "warning *does not rise"},
        {SSD1327 "cmd B8 00 01 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 3F", "command.gray-table", NULL},
        {SSD1327 "cmd B8 02 01 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 3F", "command.gray-table",
         "warning L2 B1 x1: *level 1 is 2 clocks wide, and level 2 is 1."},
        {SSD1327 "cmd AE; cmd B1 FD AF", "command.gray-table",
         "warning L3 B2 x1: The widest gray pulse is 28 clocks.*which are 28. *wider pulses (B8), or shorten the row "
         "phases (B1)."},
        {SSD1327 "cmd B1 FC AF", "command.gray-table", NULL},
        {SSD1322 "cmd B8; data 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E; cmd 00 AF", "command.gray-table", NULL},
        {SSD1322 "cmd B8; data 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 70; cmd AF", "command.gray-table-unused",
         "warning L4 B17 x1: A gray table was sent with B8*{B18-0 00}"},
        {SSD1322 "cmd B8; data 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 70; cmd B9 AF", "command.gray-table-unused",
         NULL},
        {SSD1327 "cmd B8 00 01 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 3F", "command.spare-bits", NULL},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(the_place_of_parameters)
{
    static const rule_case_t cases[] = {
        {"cmd AE; cmd 21 00", "command.incomplete",
         "warning L2 B2 x1: 21 (column window) has only 1 of its 2 parameters*Send all 2"},
        {"cmd 21 00; pin res 0; wait 1ms; pin res 1", "command.incomplete", NULL},
        {"cmd AE 81; data 7F 7F", "command.parameter-as-data",
         "warning L1 B2 x1: 81 (contrast) needs a parameter, but the next byte was sent as data"},
        {"cmd 81; pin res 0; wait 1ms; pin res 1; data 7F", "command.parameter-as-data", NULL},
        {SSD1322 "cmd AE C1; cmd 20", "command.parameter-as-command",
         "warning L2 B2 x1: C1 (contrast) needs a parameter, but 20 was sent with D/C# low"},
        {SSD1322 "cmd C1 C1; data 20; cmd AE", "command.parameter-as-command", "note"},
        {SSD1322 "cmd C1 C1 AE", "command.parameter-as-command", "warning"},
        {SSD1322 "cmd C1; data 20; cmd AE", "command.parameter-as-command", NULL},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(the_state_that_a_command_needs)
{
    static const rule_case_t cases[] = {
        {SSD1309 "cmd FD 16; cmd A6 81", "command.locked",
         "warning L3 B3 x2: The chip is locked, so it ignores A6. Unlock the chip first: FD 12.*{B3-0 FD 12}"},
        {SSD1309 "cmd FD 16; data 01 02", "command.locked", "warning L3 B3 x2: *it ignores pixel data*{B3-0 FD 12}"},
        {SSD1322 "cmd FD; data 16; data 01", "command.locked", "warning L4 B3 x1: *it ignores pixel data*{none}"},
        {SSD1309 "cmd FD 16; pin res 0; wait 1ms; pin res 1; cmd A6", "command.locked", NULL},
        {SH1106 "cmd AF; cmd AD 8A", "command.while-on",
         "warning L3 B2 x1: AD 8A (DC-DC converter) is sent while the display is on. Switch the display off with AE "
         "before it, and on with AF"},
        {SH1106 "cmd AF AE AD 8B AF", "command.while-on", NULL},
        {"cmd DA 02; cmd D6 01 AF", "command.conflict",
         "warning L2 B3 x1: Zoom is on with the sequential pad layout*{B3-2 D6 00}"},
        {"cmd D6 01 AF", "command.conflict", NULL},
        {"panel ssd1316-128x32; cmd D6 01 AF", "command.conflict", NULL},
        {SSD1322 "cmd A0; data 14 11; cmd CA; data 40; cmd AF", "command.conflict",
         "warning L2 B1 x1: Dual COM *over 64. Set the remap * glass needs: CA 3F."},
        {SSD1322 "cmd A0; data 34 11; cmd CA; data 3F; cmd AF", "command.conflict",
         "warning L2 B1 x1: *{B1-3 A0 d14 d11}"},
        {SSD1322 "cmd A0; data 14 11; cmd CA; data 3F; cmd AF", "command.conflict", NULL},
        {SSD1322 "cmd AF A8; data 11 10", "command.conflict",
         "error L2 B2 x1: The partial display ends before it starts*{B2-3 A9}"},
        {SSD1322 "cmd AF A8; data 10 10", "command.conflict", NULL},
        {SH1106 "cmd AF; cmd AD 8A", "command.while-on", "*{B2-2 AE AD 8A AF}"},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(findings_of_one_rule_are_kept_apart_up_to_a_limit)
{
    static const rule_case_t cases[] = {
        {"cmd FE FF FE", "command.undefined", "warning L1 B1 x2: FE"},
        {"cmd FE FF FE", "command.undefined", "warning L1 B2 x1: FF"},
        {"cmd E4 E5 E6 E7 E8 E9 EA EB EC ED EF F0 F1 F2 F3 F4 F5 F6 F7 F8", "command.undefined",
         "warning *: Several different cases are counted together here, and this is one of them. ?? is not"},
        {"cmd A8 00 20 03", "command.range", "note L1 B1 x1: A8 00"},
    };
    check_cases(cases, LENGTH(cases));
}

SUITE(command_rules, opcodes_that_the_chip_lacks, pixels_that_run_as_commands_are_no_driver, values_of_parameters,
      the_place_of_parameters, the_state_that_a_command_needs, findings_of_one_rule_are_kept_apart_up_to_a_limit)
