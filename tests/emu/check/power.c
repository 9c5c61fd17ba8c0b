/* The rules about the rails, RES# and the pump. */
#include "tests/emu/check/cases.h"

#define REX "panel rex012864a; "
#define TOD "panel tod9m0041; "
#define SSD1327 "panel ssd1327-128x128; "
#define RESET "pin res 0; wait 1ms; pin res 1; wait 1ms; "
#define CYCLE "rail vdd off; wait 1s; rail vdd on; "

START_TEST(voltages)
{
    static const rule_case_t cases[] = {
        {"wait 1ms; rail vdd 3.301V", "power.voltage-range",
         "error L2 B0 x1: VDD is 3.301 V, which is outside its operating range of 1.65 V to 3.3 V. Supply about 3 V. "
         "[SSD1306 datasheet, tables 11-1 and 12-1]"},
        {"rail vdd 1.649V", "power.voltage-range", "error L1 B0 x1: VDD is 1.649 V"},
        {"rail vdd 1.65V; rail vdd 3.3V; rail vdd off", "power.voltage-range", NULL},
        {"rail vdd 3V; rail vdd 1.2V", "power.voltage-range", "error L2"},
        {"rail vdd 4V; rail vbat 3.2V", "power.voltage-range", "error L2 B0 x1: VBAT is 3.2 V"},
        {REX "rail vcc 13.5V", "power.voltage-range",
         "error *7 V to 13 V. Supply about 12.5 V. [REX012864A, 5.1 and 6.1]"},
        {"rail vdd 4.001V", "power.voltage-range", NULL},
        {"rail vdd 4.001V", "power.voltage-absolute",
         "error L1 B0 x1: VDD is 4.001 V, which is over its absolute maximum of 4 V. Supply 1.65 V to 3.3 V."},
        {"rail vdd 4V", "power.voltage-absolute", NULL},
        {"rail vdd 5V; rail vbat 6V", "power.voltage-absolute", "error L2 B0 x1: VBAT"},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(a_supply_that_is_missing)
{
    static const rule_case_t cases[] = {
        {"rail vdd off; cmd AF", "power.no-logic-supply", "error L2 B1 x1: VDD never comes on"},
        {SSD1327 "rail vdd off; wait 1ms", "power.no-logic-supply", "error *VCI never comes on"},
        {"rail vdd off", "power.no-logic-supply", NULL},
        {"rail vdd on; rail vdd off; cmd AF", "power.no-logic-supply", NULL},
        {"rail vdd off; cmd AE AF 00", "power.signals-while-off", "error L2 B? x3: The bus is driven while VDD is off"},
        {"rail vdd on; cmd AE; rail vdd off; read status", "power.signals-while-off", "error L4"},
        {"bus i2c; rail vdd off; i2c 3C", "power.signals-while-off", "error L3"},
        {"rail vdd on; cmd AE", "power.signals-while-off", NULL},
        {REX "rail vcc off; cmd AF; wait 1ms", "power.no-panel-supply",
         "error L3 B1 x1: The display is switched on, but VCC is off. Supply 12.5 V on it."},
        {REX "rail vcc 3V; cmd AF", "power.no-panel-supply", "error *VCC is too low to light the glass"},
        {REX "rail vcc off; cmd AF; cmd AE", "power.no-panel-supply", "error L3 B1"},
        {REX "rail vcc off; cmd AF; rail vcc on; cmd AE", "power.no-panel-supply", NULL},
        {"panel vgm128064c9a06; rail vbat off; cmd 8D 14 AF", "power.no-panel-supply",
         "error *VBAT is off. Supply 3.7 V on it. [SSD1306 datasheet, 8.9]"},
        {REX "rail vcc off; cmd AE AF; rail vcc on", "power.on-before-supply",
         "error L3 B2 x1: The display is switched on while VCC is off. *and then switch the display on: AF."},
        {"panel ts012832-a04; rail vbat off; cmd AF", "power.on-before-supply",
         "error *while VBAT is off*[TS012832-A04, 9.1 and 9.2]"},
        {REX "rail vcc on; cmd AF", "power.on-before-supply", NULL},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(the_pump)
{
    static const rule_case_t cases[] = {
        {"cmd AE; cmd AF; wait 1ms", "power.pump-off",
         "error L2 B2 x1: *no voltage. Enable the charge pump before AF (display on): 8D 14.*{B2-0 8D 14}"},
        {"cmd 8D 10; cmd AF", "power.pump-off", "error L1 B1 x1: *{B1-2 8D 14}"},
        {"cmd AD 8B AF", "power.pump-off", "error *This looks like an SH1106 driver"},
        {"cmd AD 8A AF", "power.pump-off", "error *no voltage. Enable"},
        {LIT "cmd AE 8D 10; cmd AF", "power.pump-off", "error L5 B1037 x1: *{B1037-0 8D 14}"},
        {LIT "wait 1s; cmd 8D 10", "power.pump-off", NULL},
        {LIT "cmd 8D 10", "power.pump-off", "error L4 B1034"},
        {LIT RESET "cmd AF", "power.pump-off", "error L8 B1034"},
        {"cmd AF; cmd E3 8D 14", "power.pump-order",
         "warning L2 B3 x1: *Enable the charge pump before AF (display on): 8D 14.*{B1-0 8D 14}"},
        {"cmd 8D 14 AF 8D 10 8D 14", "power.pump-order", NULL},
        {"cmd 8D 14 AF AE 8D 10 AF 8D 14", "power.pump-order", "warning"},
        {"set supply external; cmd AF 8D 14", "power.pump-order", NULL},
        {"panel vgm128064c9a06; cmd 8D 95; cmd AF", "power.pump-voltage",
         "error L2 B1 x1: The pump is set to 9 V; this module takes at most 7.5 V on VCC. Set the pump to 7.5 V: 8D "
         "14.*{B1-2 8D 14}"},
        {"panel vgm128064c9a06; cmd 8D 14 AF 8D 94 81 7F", "power.pump-voltage", "error L2 B4 x1: *8.5 V"},
        {"panel vgm128064c9a06; cmd 8D 95 8D 14 AF", "power.pump-voltage", NULL},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(the_pump_and_the_rails)
{
    static const rule_case_t cases[] = {
        {"rail vcc on; cmd 8D 14; cmd AF", "power.pump-with-external",
         "warning L2 B1 x1: *but VCC comes from outside*{B1-2 8D 10}"},
        {TOD "cmd AF", "power.pump-with-external", "warning *but VPP comes from outside*{B1-0 AD 8A}"},
        {"rail vcc on; cmd 8D 14 8D 10 AF", "power.pump-with-external", NULL},
        {"set supply external; set assume-init; cmd AE AF", "power.pump-with-external", NULL},
        {"panel ssd1316-128x32; rail vbat 3.79V; cmd 8D 14 AF", "power.pump-supply",
         "warning L3 B3 x1: The pump is set to 9 V, which needs 3.8 V on VBAT, but there is only 3.79 V."},
        {"panel ssd1316-128x32; rail vbat 3.8V; cmd 8D 14 AF", "power.pump-supply", NULL},
        {"panel ssd1316-128x32; rail vbat 3.3V; cmd 8D 15 AF", "power.pump-supply", NULL},
        {"panel ssd1316-128x32; rail vbat off; cmd 8D 14 AF", "power.pump-supply", NULL},
        {"panel ts012832-a04; rail vbat 3.3V; cmd 8D 14 AF", "power.pump-supply", NULL},
        {"set assume-init; cmd 8D 10 8D 14", "power.pump-order", NULL},
        {"cmd AF; cmd AE", "power.pump-off", "error L1 B1"},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(coming_on)
{
    static const rule_case_t cases[] = {
        {"rail vcc on; wait 1ms; rail vdd on", "power.vcc-order",
         "error L1 B0 x1: VCC comes on while VDD is off. Switch VDD on first."},
        {"rail vdd off; rail vcc on", "power.vcc-order", "error L2"},
        {"wait 1ms; rail vcc on; rail vdd on", "power.vcc-order", NULL},
        {"rail vdd on; rail vcc on; wait 1ms; pin res 0", "power.vcc-order",
         "error L4 B0 x1: VCC is on before the reset pulse"},
        {"rail vdd on; " RESET "rail vcc on; " RESET, "power.vcc-order", NULL},
        {"rail vdd on; " RESET "rail vcc on; rail vcc off; wait 1s; " CYCLE "rail vcc on; pin res 0", "power.vcc-order",
         "error L13"},
        {"rail vdd on; rail vcc on; rail vcc off; pin res 0", "power.vcc-order", NULL},
        {TOD "rail vdd on; wait 1s; rail vcc on; pin res 0", "power.vcc-order", NULL},
        {"rail vdd on; pin res 0; wait 2us; rail vcc on", "power.vcc-order",
         "error L4 B0 x1: VCC comes on 2 us after RES# falls; the SSD1306 needs 3 us. Wait at least 3 us*{B0 wait 1 "
         "us}"},
        {"rail vdd on; pin res 0; wait 3us; rail vcc on", "power.vcc-order", NULL},
        {"panel ssd1316-128x32; pin res 0; wait 1ms; rail vcc on", "power.vcc-order",
         "error L4 B0 x1: VCC comes on while RES# is still low*[SSD1316 datasheet, 7.9]"},
        {"panel ts012832-a04; pin res 0; wait 1ms; rail vcc on", "power.vcc-order",
         "warning *[SSD1316 datasheet, 7.9]"},
        {"rail vbat on; wait 1ms; rail vdd on", "power.vbat-order", "error L1 B0 x1: VBAT comes on while VDD is off"},
        {"rail vbat on; rail vdd on", "power.vbat-order", NULL},
        {"rail vdd on; " RESET "rail vbat on", "power.vbat-order",
         "warning L6 B0 x1: VBAT comes on after the reset pulse"},
        {"rail vdd on; rail vbat on; " RESET "rail vbat off; rail vbat on", "power.vbat-order", NULL},
        {TOD "rail vdd on; wait 99ms; rail vcc on", "power.vcc-early",
         "error L4 B0 x1: VPP comes on 99 ms after VDD does; the module needs 100 ms.*[TOD9M0041, Timing of Power*{B0 "
         "wait 1 ms}"},
        {TOD "rail vdd on; wait 100ms; rail vcc on", "power.vcc-early", NULL},
        {TOD "set resolution 1ms; rail vdd on; wait 99ms; rail vcc on", "power.vcc-early", NULL},
        {TOD "wait 1ms; rail vcc on; rail vdd on", "power.vcc-early",
         "warning L3 B0 x1: VPP comes on with no wait after VDD does"},
        {TOD "rail vdd on; rail vcc on", "power.vcc-early", NULL},
        {TOD "rail vdd on; wait 1s; " CYCLE "wait 1ms; rail vcc on", "power.vcc-early", "error L8"},
        {TOD "rail vcc on; wait 99ms; cmd AF", "power.on-early",
         "error L4 B1 x1: The display is switched on 99 ms after VPP comes on*{B1 wait 1 ms}"},
        {TOD "rail vcc on; wait 100ms; cmd AF", "power.on-early", NULL},
        {"panel sh1106-128x64; rail vcc on; wait 1ms; cmd AF", "power.on-early",
         "warning *the SH1106 recommends 100 ms"},
        {SSD1327 "rail vdd on; wait 299ms; cmd AE AE", "power.command-early",
         "error L4 B1 x1: The first command comes 299 ms after VCI comes on; the SSD1327 needs 300 ms.*{B1 wait 1 ms}"},
        {SSD1327 "rail vdd on; wait 300ms; cmd AE", "power.command-early", NULL},
        {SSD1327 "bus spi4 1kHz; rail vdd on; wait 299ms; cmd AE", "power.command-early", "error *comes 299 ms after"},
        {SSD1327 "rail vdd on; wait 1s; cmd AE; " CYCLE "cmd AE", "power.command-early", "warning L8 B2"},
        {"panel ie-b-150128128w2; rail vdd on; wait 1ms; cmd AE", "power.command-early",
         "warning *[SSD1327 datasheet, 7.9]"},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(going_off)
{
    static const rule_case_t cases[] = {
        {REX "rail vcc on; cmd AF; rail vcc off", "power.off-while-lit",
         "error L4 B1 x1: VCC goes off while the display is on. Switch the display off first: AE."},
        {"rail vdd on; " LIT "rail vdd off", "power.off-while-lit", "error L5 *VDD goes off"},
        {"panel vgm128064c9a06; rail vbat on; cmd 8D 14 AF; rail vbat off", "power.off-while-lit",
         "error *VBAT goes off*[SSD1306 datasheet, 8.9]"},
        {"rail vcc on; rail vbat on; cmd AF; rail vbat off", "power.off-while-lit", NULL},
        {REX "rail vcc on; cmd AF AE; rail vcc off", "power.off-while-lit", NULL},
        {REX "rail vcc on; cmd AF; pin res 0; rail vcc off", "power.off-while-lit", NULL},
        {"rail vdd on; rail vbat on; wait 1s; rail vdd off", "power.off-order",
         "error L4 B0 x1: VDD goes off while VBAT is still on. Switch VDD off last."},
        {REX "rail vdd on; rail vcc on; wait 1s; rail vdd off; wait 1us; rail vcc off", "power.off-order",
         "error L5 B0 x1: *while VCC is still on"},
        {REX "rail vdd on; rail vcc on; wait 1s; rail vdd off; rail vdd on", "power.off-order", "error L5"},
        {REX "rail vdd on; rail vcc on; wait 1s; rail vdd off; rail vcc off", "power.off-order", NULL},
        {REX "rail vdd on; wait 1s; rail vdd off", "power.off-order", NULL},
        {REX "rail vdd on; rail vcc on; wait 1s; rail vdd off; rail vcc off", "power.vdd-off-early",
         "warning L5 B0 x1: VDD goes off with no wait after VCC does; the SSD1309 recommends 100 ms."},
        {"panel ie-b-150128128w2; rail vdd on; rail vcc on; rail vcc off; wait 79ms; rail vdd off",
         "power.vdd-off-early", "error L6 B0 x1: *the module needs 80 ms. Wait at least 100 ms*{B0 wait 21 ms}"},
        {"panel ie-b-150128128w2; rail vdd on; rail vcc on; rail vcc off; wait 80ms; rail vdd off",
         "power.vdd-off-early", "warning *the module recommends 100 ms"},
        {"rail vdd on; rail vbat on; rail vbat off; wait 4ms; rail vdd off", "power.vdd-off-early",
         "warning *VDD goes off 4 ms after VBAT does"},
        {"rail vdd on; rail vbat on; rail vbat off; wait 5ms; rail vdd off", "power.vdd-off-early", NULL},
        {"rail vbat on; cmd 8D 14; rail vbat off", "power.pump-left-on",
         "warning L3 B2 x1: VBAT goes off while the charge pump is still enabled*8D 10."},
        {"panel sh1106-128x64; rail vbat on; rail vbat off", "power.pump-left-on", NULL},
        {"rail vbat on; cmd 8D 14; pin res 0; rail vbat off", "power.pump-left-on", NULL},
        {"rail vbat on; cmd 8D 14 AF; wait 1s; cmd AE; wait 1s; cmd 8D 10; wait 99ms; rail vbat off",
         "power.vbat-off-early", "warning L8 B6 x1: VBAT goes off 99 ms after the pump stops"},
        {"rail vbat on; cmd 8D 14 AF AE 8D 10; wait 100ms; rail vbat off", "power.vbat-off-early", NULL},
        {"rail vbat on; cmd 8D 14 8D 10; wait 1ms; rail vbat off", "power.vbat-off-early", NULL},
        {"panel sh1106-128x64; rail vbat on; cmd AF AE; wait 1ms; rail vbat off", "power.vbat-off-early",
         "warning *VDD2 goes off 1 ms"},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(reset)
{
    static const rule_case_t cases[] = {
        {"rail vdd on; cmd AE; cmd AE; pin res 1", "power.reset-missing", "warning L2 B? x1: *at least 3 us"},
        {"rail vdd on; cmd AE", "power.reset-missing", NULL},
        {"pin res 1; cmd AE", "power.reset-missing", NULL},
        {"rail vdd on; rail vdd off; pin res 0; pin res 1; wait 1ms; rail vdd on; cmd AE", "power.reset-width", NULL},
        {"rail vdd on; " RESET "cmd AE", "power.reset-missing", NULL},
        {"rail vdd on; " RESET "cmd AE; " CYCLE "cmd AE", "power.reset-missing", "warning L10"},
        {"pin res 0; rail vdd on; wait 1ms; pin res 1; cmd AE", "power.reset-missing", NULL},
        {"pin res 0; pin res 1; rail vdd on; cmd AE", "power.reset-missing", "warning"},
        {SSD1327 "rail vdd on; wait 999us; pin res 0", "power.reset-early",
         "error L4 B0 x1: RES# falls 999 us after VCI comes on; the SSD1327 needs 1 ms."},
        {SSD1327 "rail vdd on; wait 1ms; pin res 0", "power.reset-early", NULL},
        {SSD1327 "pin res 0; wait 1s; rail vdd on; wait 999us; pin res 1", "power.reset-early",
         "error L6 B0 x1: RES# rises 999 us after VCI comes on"},
        {SSD1327 "pin res 0; rail vdd on; wait 1ms; pin res 1", "power.reset-early", NULL},
        {SSD1327 "rail vdd on; wait 1s; " RESET CYCLE "wait 1us; pin res 0", "power.reset-early",
         "error L12 *RES# falls"},
        {"pin res 0; wait 2us; pin res 1; wait 1ms; cmd AE AE", "power.reset-width",
         "error L3 B0 x1: RES# rises 2 us after it falls; the SSD1306 needs 3 us.*{B0 wait 1 us}"},
        {"pin res 0; wait 2us; pin res 1", "power.reset-width", "error L3"},
        {"pin res 0; wait 3us; pin res 1; cmd AE", "power.reset-width", NULL},
        {"pin res 0; wait 1us; pin res 1; " RESET "cmd AE", "power.reset-width", NULL},
        {"pin res 0; wait 1us; pin res 1; cmd AE; " RESET "cmd AE", "power.reset-width", "error L3 B0 x1"},
        {"rail vdd on; pin res 0; wait 1us; pin res 1; " CYCLE RESET, "power.reset-width", "error L4"},
        {"pin res 0; pin res 1; cmd AE", "power.reset-width", NULL},
        {"pin res 0; pin res 1; cmd AE; wait 1ms", "power.reset-width", "warning *with no wait"},
        {"pin res 0; wait 2us; pin res 1; cmd AE; pin res 0; wait 1us; pin res 1; cmd AE", "power.reset-width",
         "error L3 B0 x2: RES# rises 1 us"},
        {"pin res 0; wait 1us; pin res 1; cmd AE; pin res 0; wait 2us; pin res 1; cmd AE", "power.reset-width",
         "error L3 B0 x2: RES# rises 1 us"},
        {"panel sh1106-128x64; pin res 0; wait 5us; pin res 1", "power.reset-width", "warning *recommends 10 us"},
        {TOD "pin res 0; wait 1ms; pin res 1; wait 999ns; cmd AE AE", "power.reset-recovery",
         "error L6 B1 x1: A byte comes 999 ns after RES# rises; the module needs 1 us.*{B1 wait 1 ns}"},
        {TOD "pin res 0; wait 1ms; pin res 1; wait 1us; cmd AE", "power.reset-recovery", NULL},
        {"pin res 0; cmd 81 FF; data 00; pin res 1", "power.write-in-reset",
         "warning L2 B? x3: Bytes are sent while RES# is low"},
        {RESET "cmd AE", "power.write-in-reset", NULL},
        {"wait 1ms; pin res 0; wait 1ms; cmd AF", "power.held-in-reset",
         "error L2 B0 x1: RES# goes low and never rises"},
        {"bus i2c; pin res 0; i2c 3C", "power.held-in-reset", "error L2"},
        {"pin res 0", "power.held-in-reset", NULL},
        {LIT "cmd AE; pin res 0", "power.held-in-reset", NULL},
        {LIT "pin res 0", "power.held-in-reset", "error L4 B1033"},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(the_regulator_and_the_current)
{
    static const rule_case_t cases[] = {
        {SSD1327 "cmd AB 00; data FF FF", "power.regulator-off",
         "warning L3 B3 x2: *Switch the regulator on first: AB 01.*{B1-2 AB 01}"},
        {SSD1327 "cmd AB 00 AB 01; data FF", "power.regulator-off", NULL},
        {"panel ie-b-150128128w2; cmd B1 F1 A5; cmd 81 FF AF", "power.over-maximum",
         "warning L3 B4 x1: This picture draws about 973 mW. The module's stated maximum is 540 mW. *to the module's "
         "own: 81 77. [IE-B-150128128W2-1, 6.2]"},
        {"panel ie-b-150128128w2; cmd B1 11 A5 81 77 AF", "power.over-maximum", "warning *lower the contrast. ["},
        {"panel ie-b-150128128w2; cmd B1 F1 A5 81 87 AF", "power.over-maximum", NULL},
        {REX "cmd A5 81 FF AF", "power.over-maximum", NULL},
        {SSD1327 "cmd AF; cmd AE; wait 1s", "power.sleep-current",
         "note L3 B2 x1: *up to 60 uA from VCI. *up to 10 uA.*AB 00. Switch it on again with AB 01*{B3-0 AB 00}"},
        {SSD1327 "cmd AF AE; wait 999ms", "power.sleep-current", NULL},
        {SSD1327 "cmd AF AE AB 00; wait 1s", "power.sleep-current", NULL},
        {SSD1327 "cmd AF AE AF; wait 1s", "power.sleep-current", NULL},
        {SSD1327 "cmd AE; wait 1s", "power.sleep-current", NULL},
        {"cmd 8D 14 AF AE; wait 1s", "power.sleep-current", NULL},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(the_regulator_at_a_low_voltage)
{
    static const rule_case_t cases[] = {
        {SSD1327 "rail vdd 2.6V; cmd AB 01; cmd AF", "power.regulator-supply",
         "warning L3 B1 x1: *more than 2.6 V on VCI, and there is 2.6 V*{B1-2 AB 00}"},
        {SSD1327 "rail vdd 2.601V; cmd AF", "power.regulator-supply", NULL},
        {SSD1327 "rail vdd 2.6V; cmd AE", "power.regulator-supply", NULL},
        {SSD1327 "rail vdd 2.6V; cmd AB 00; data FF", "power.regulator-off", NULL},
        {SSD1327 "rail vdd 2.6V; cmd AF AE; wait 1s", "power.sleep-current", NULL},
    };
    check_cases(cases, LENGTH(cases));
}

SUITE(power_rules, voltages, a_supply_that_is_missing, the_pump, the_pump_and_the_rails, coming_on, going_off, reset,
      the_regulator_and_the_current, the_regulator_at_a_low_voltage)
