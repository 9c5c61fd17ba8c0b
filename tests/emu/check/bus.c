/* The rules about the buses that need no edges, and those of the touch controller. */
#include "tests/emu/check/cases.h"

#define I2C "bus i2c; "
#define REX "panel rex012864a; "
#define REFUSED "i2c-start 3C; i2c-nack; "
#define SCAN_15                                                                                                        \
    "i2c 01; i2c 02; i2c 03; i2c 04; i2c 05; i2c 06; i2c 07; i2c 08; i2c 09; i2c 0A; i2c 0B; i2c 0C; i2c 0D; i2c 0E; " \
    "i2c 0F; "

START_TEST(control_bytes_and_reads)
{
    static const rule_case_t cases[] = {
        {I2C "i2c 3C 00; i2c 3C AF", "bus.control-alone",
         "warning L3 B1 x1: *the next transfer's AF is taken as a control byte too"},
        {I2C "i2c 3C 00; i2c-read 3C 1; i2c 3C AF", "bus.control-alone", NULL},
        {I2C "i2c 3C 00 AE; i2c 3C AF", "bus.control-alone", NULL},
        {I2C "i2c 3C 00; i2c 3C 00 AF", "bus.control-alone", NULL},
        {I2C "i2c 3C 00 AE; i2c 3C 01 AE", "bus.control-byte",
         "warning L3 B2 x1: A transfer begins with 01, which is not a control byte"},
        {I2C "i2c 3C 80 81 20", "bus.control-byte", "warning L2 B2 x1: 20 is taken as a control byte, because"},
        {I2C "i2c 3C 01; i2c 3C 01", "bus.control-byte", "warning L2 B1 x2"},
        {I2C "i2c 3C 80 81 80 20 C0 FF 40 FF", "bus.control-byte", NULL},
        {"bus spi4; read status", "bus.read-unsupported",
         "warning L2 B* x1: The host reads the status, but the SSD1306"},
        {"bus spi3; read data 2", "bus.read-unsupported", "warning *reads the RAM"},
        {I2C "i2c 3C 40; i2c-read 3C 1", "bus.read-unsupported", "warning L3 *reads the RAM over I2C"},
        {I2C "i2c 3C 40 00; i2c-read 3C 1", "bus.read-unsupported", NULL},
        {"panel sh1106-128x64; " I2C "i2c 3C 40; i2c-read 3C 1", "bus.read-unsupported", NULL},
        {"bus 8080; read data 1", "bus.read-unsupported", NULL},
        {"bus 6800; read status", "bus.read-unsupported", NULL},
        {I2C "i2c 3C 00; i2c-read 3C 2", "bus.read-undocumented", "note L3 B* x2: *Rely only on bit 6"},
    };
    check_cases_from_every_start(cases, LENGTH(cases));
}

START_TEST(addresses)
{
    static const rule_case_t cases[] = {
        {I2C "i2c 78 00 AF", "bus.address-form",
         "error *address 78, which is 3C with the direction bit*{address 78 3C}"},
        {I2C "i2c 7B", "bus.address-form", "error *{address 7B 3D}"},
        {I2C "i2c 1E", "bus.address-form",
         "error *1E, which is 3C shifted right*pass 0x3C << 1, which is 0x78.*{address 1E 3C}"},
        {I2C "i2c 7C; i2c 77; i2c 1F", "bus.address-form", NULL},
        {I2C "i2c 78; i2c 3C 00 AF", "bus.address-form", NULL},
        {I2C SCAN_15 "i2c 78", "bus.address-form", NULL},
        {I2C SCAN_15 "i2c 78 00", "bus.address-form", "error"},
        {I2C "i2c 27 00 AF; i2c 50", "bus.no-traffic",
         "error *nothing was sent to 3C or 3D. The host called 27, 50. Check the address, which the SA0 strap selects. "
         "[*{none}"},
        {I2C "set address 3D; i2c 3C 00 AF", "bus.no-traffic",
         "error *nothing was sent to 3D. The host called 3C.*{address 3C 3D}"},
        {"bus spi4; i2c 3C 00 AF", "bus.no-traffic", "error *and that the display is on this bus"},
        {I2C "pins dc=1; i2c 3C 00 AF", "bus.no-traffic",
         "error *It is high, so the display answers only at 3D. The host called 3C. Address the display as 3D, or hold "
         "D/C# low.*{address 3C 3D}"},
        {I2C "pins dc=0; i2c 3D 00 AF", "bus.no-traffic", "error *It is low, *hold D/C# high.*{address 3D 3C}"},
        {I2C SCAN_15, "bus.no-traffic", "error *The host called 01, 02, 03, 04, 05, 06, 07, 08. Check"},
        {I2C SCAN_15 "i2c 3C", "bus.no-traffic",
         "warning *The host scans the bus, but sends the display nothing. Send the init to 3C or 3D."},
        {I2C SCAN_15 "i2c 27 00", "bus.no-traffic", "error *The host called 27. Check"},
        {REX I2C "i2c 38 02", "bus.no-traffic", "warning *The host called 38."},
        {I2C "i2c 3C 00; i2c 3C AF", "bus.no-traffic",
         "error *Every byte sent to the display was taken as a control byte"},
        {I2C "i2c 3C AF", "bus.no-traffic", "error *Every byte"},
        {"wait 1ms", "bus.no-traffic", "error L1 B0 x1: There is no display traffic: no command and no pixel"},
        {REX "touch 1 1; wait 1ms", "bus.no-traffic", NULL},
        {REX "touch 1 1; wait 1ms; touch up", "bus.no-traffic", NULL},
        {"set assume-init; wait 1ms", "bus.no-traffic", NULL},
        {"", "bus.no-traffic", NULL},
        {I2C REFUSED "i2c-send 00 AE; i2c-stop; " REFUSED "i2c-send 00 AF; i2c-stop", "bus.no-ack",
         "note L4 B1 x2: Nothing on the real bus *and the host went on writing"},
        {I2C REFUSED "i2c-stop", "bus.no-ack", "* L4 B1 x1: Nothing on the real bus *and the host gave up"},
        {I2C "cmd AE; " REFUSED "i2c-send 00 AF; i2c-stop", "bus.no-ack", "* L5 B2 x1: *but it acknowledged others"},
        {I2C REFUSED "i2c-stop; cmd 8D 14", "bus.no-ack", "*but it acknowledged others"},
        {I2C REFUSED "i2c-stop; cmd 8D 14 AF", "bus.no-ack", NULL},
        {I2C "i2c-start 27; i2c-nack; i2c-stop", "bus.no-ack", NULL},
        {I2C "cmd 8D 14; " REFUSED "i2c-send 00 AF; i2c-stop", "panel.display-off", "error"},
        {I2C REFUSED "i2c-send 00 8D 14 AF; i2c-stop", "panel.display-off", NULL},
        {I2C REFUSED "i2c-send 00 8D 14 AF; i2c-stop; cmd E3", "panel.display-off", "error *never switched on"},
        {I2C "i2c 00", "bus.no-traffic", "error *The host called 00."},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(the_meaning_of_all_bytes)
{
    static const rule_case_t cases[] = {
        {"bus spi4; wait 1ms; data AE D5 80 A8 3F", "bus.dc-stuck",
         "error L3 B1 x1: Every byte was sent as data, so *begins with AE D5 80 A8, *Drive D/C# low for "
         "commands."},
        {I2C "data AE", "bus.dc-stuck", "error *begins with AE, *Send commands with control byte 00."},
        {"data AE D5 80 FE", "bus.dc-stuck", "error"},
        {"data AE FE", "bus.dc-stuck", NULL},
        {"data 00 00 00 00", "bus.dc-stuck", NULL},
        {"set assume-init; data AE D5 80", "bus.dc-stuck", NULL},
        {"data AE D5 80; cmd FE*200", "bus.dc-stuck",
         "error L1 B1 x1: The init, which begins with AE D5 80 FE, was sent as data*and high for pixels."},
        {I2C "data AE D5 80; cmd FE*200", "bus.dc-stuck", "error *Use control byte 00 for commands, and 40"},
        {"data AE D5 80; cmd FE*199", "bus.dc-stuck", NULL},
        {"cmd AE 00*201", "bus.dc-stuck",
         "error L1 B1 x1: All 202 bytes were sent as commands*Drive D/C# high for pixels"},
        {I2C "cmd AE 00*201", "bus.dc-stuck", "error *Send pixels with control byte 40"},
        {"cmd AE 00*200", "bus.dc-stuck", NULL},
        {"cmd AE 00*201; data 00", "bus.dc-stuck", NULL},
        {"bus spi4; cmd 75 AB 01 15 FC", "bus.bit-order",
         "error L2 B1 x1: The first bytes are 75 AB 01 15, which is the init AE D5 80 A8 with its bits reversed. Send "
         "the most significant bit first."},
        {"bus 8080; cmd 75 AB 01 15", "bus.bit-order", "error *Wire D0 to D7 the other way round"},
        {"panel ssd1309-128x64; cmd 75 AB 01 15 FC AF", "bus.bit-order", "warning"},
        {"cmd 75 AB 01", "bus.bit-order", NULL},
        {"cmd AE D5 80 A8 3F FE", "bus.bit-order", NULL},
        {"cmd FE FE FE FE", "bus.bit-order", NULL},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(a_declared_clock)
{
    static const rule_case_t cases[] = {
        {"bus spi4 12.5MHz; cmd AE", "timing.clock-cycle",
         "error L2 B* x1: SCLK has a cycle of 80 ns; the SSD1306 needs 100 ns. Slow the clock to 10 MHz or less. "
         "*--overclock 12500kHz. [SSD1306 datasheet, table 13-4] {clock 10000000}"},
        {"bus spi4 10MHz; cmd AE", "timing.clock-cycle", NULL},
        {"bus 8080 4MHz; cmd AE", "timing.clock-cycle",
         "error *WR# or RD# has a cycle of 250 ns*Slow the accesses to 3.33 MHz*--overclock 4MHz."},
        {"bus 6800 4MHz; cmd AE", "timing.clock-cycle", "error *E has a cycle"},
        {"bus i2c 1.09MHz; cmd AE", "timing.clock-cycle", "error *SCL has*Popular libraries run I2C*{clock 400000}"},
        {"bus i2c 1.11MHz; cmd AE", "timing.clock-cycle", "error *needs 2.5 us. Slow*--overclock 1200kHz"},
        {"bus i2c 401kHz; cmd AE", "timing.clock-cycle", "error *--overclock 410kHz"},
        {"bus i2c 1MHz; i2c 27 00", "timing.clock-cycle", NULL},
        {"panel ssd1327-128x128; bus spi4 6MHz; rail vdd 2.09V; cmd AE", "timing.clock-cycle", "error *needs 220 ns"},
        {"panel ssd1327-128x128; bus spi4 6MHz; rail vdd 2.1V; cmd AE", "timing.clock-cycle", NULL},
        {REX "bus i2c 500kHz; i2c 38 02", "timing.clock-cycle",
         "error *the FT6336U needs 2.5 us. Slow the clock to 400 kHz or less. [REX012864A, 6.4.2]"},
        {"panel ts012832-a04; bus spi4 10MHz; cmd AE", "timing.clock-high",
         "error *SCLK is high for 50 ns; the SSD1316 needs 60 ns. Slow the clock to 8.33 MHz*--overclock 10MHz. "
         "[TS012832-A04, 8.3] {clock 8333333}"},
        {"panel ts012832-a04; bus spi4 12MHz; cmd AE", "timing.clock-high", NULL},
        {"panel sh1106-128x64; bus i2c 400kHz; cmd AE", "timing.clock-high", NULL},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(the_touch_controller)
{
    static const rule_case_t cases[] = {
        {REX "i2c 70", "touch.address-form", "warning *{address 70 38}"},
        {REX "i2c 70 02; i2c 38 02", "touch.address-form", NULL},
        {REX SCAN_15 "i2c 70", "touch.address-form", NULL},
        {REX SCAN_15 "i2c 70 02", "touch.address-form", "warning"},
        {"i2c 70 02", "touch.address-form", NULL},
        {REX "wait 1s; pin touch-res 0; wait 4ms; pin touch-res 1", "touch.reset-width",
         "error L5 B0 x1: RSTN is low for 4 ms*[FT6336U datasheet*{B0 wait 1 ms}"},
        {REX "pin touch-res 0; wait 5ms; pin touch-res 1", "touch.reset-width", NULL},
        {REX "set resolution 1ms; pin touch-res 0; wait 4ms; pin touch-res 1", "touch.reset-width", NULL},
        {REX "pin touch-res 0; pin touch-res 1; wait 1ms", "touch.reset-width", "warning"},
        {REX "pin touch-res 0; pin touch-res 1", "touch.reset-width", NULL},
        {REX "pin touch-res 0; wait 5ms; pin touch-res 1; i2c-read 38 1", "touch.not-ready",
         "note L5 B0 x1: The FT6336U is read 295 ms before"},
        {REX "rail vdd on; wait 1s; rail vdd off; rail vdd on; wait 299ms; i2c-read 38 1", "touch.not-ready",
         "note *read 1 ms before"},
        {REX "rail vdd on; wait 300ms; rail vdd 3.1V; i2c-read 38 1", "touch.not-ready", NULL},
        {REX "rail vdd on; wait 1ms; i2c 38 02", "touch.not-ready", NULL},
        {REX "i2c 38 A5 03; i2c 38 02", "touch.asleep", "warning L3 *is hibernating*Wake it"},
        {REX "pin touch-res 0; i2c 38 02", "touch.asleep", "warning L3 *is held in reset*Raise RSTN"},
        {REX "rail vdd on; i2c 38 A5 03; rail vdd off; rail vdd on; i2c 38 02", "touch.asleep", NULL},
        {REX "i2c 38 A2 00 00", "touch.read-only", "warning L2 B0 x2: *register A2"},
        {REX "i2c 38 0E 00", "touch.read-only", "warning"},
        {REX "i2c 38 0F 00; i2c 38 00 00", "touch.read-only", NULL},
        {REX "bus i2c 9999Hz; i2c 38 02", "touch.clock-slow", "error L3"},
        {REX "bus i2c 10kHz; i2c 38 02", "touch.clock-slow", NULL},
        {REX "bus i2c 5kHz; cmd AE", "touch.clock-slow", NULL},
    };
    check_cases(cases, LENGTH(cases));
}

SUITE(bus_rules, control_bytes_and_reads, addresses, the_meaning_of_all_bytes, a_declared_clock, the_touch_controller)
