#include "emu/check/rules.h"

#include <string.h>

#define RULE(id, name, severity, rank, cite, outcome, why, example) \
    [id] = {name, OLEDEMU_##severity, RANK_##rank, CITE_##cite, OUTCOME_##outcome, why, example}

enum { OUTCOME_KNOWN, OUTCOME_ASSUMED };

/* clang-format off */
const rule_t rule_table[RULE_COUNT] = {
    RULE(RULE_CLOCK_CYCLE, "timing.clock-cycle", ERROR, OTHER, TIMING, KNOWN,
        "The clock is faster than the chip can follow. On a parallel bus, the strobe is the clock.",
        "bus spi4 12MHz; cmd AE"),
    RULE(RULE_CLOCK_LOW, "timing.clock-low", ERROR, OTHER, TIMING, KNOWN,
        "The clock is low for too short a time.",
        "# SCLK is low for 10 ns of a cycle of 100 ns"),
    RULE(RULE_CLOCK_HIGH, "timing.clock-high", ERROR, OTHER, TIMING, KNOWN,
        "The clock is high for too short a time. Some chips need more than half a cycle.",
        "panel ts012832-a04; bus spi4 10MHz; cmd AE"),
    RULE(RULE_DATA_SETUP, "timing.data-setup", ERROR, OTHER, TIMING, KNOWN,
        "A data pin changes too late before the clock edge at which the chip reads it.",
        "# MOSI changes 5 ns before SCLK rises"),
    RULE(RULE_DATA_HOLD, "timing.data-hold", ERROR, OTHER, TIMING, KNOWN,
        "A data pin changes too soon after the clock edge at which the chip reads it. On I2C this is a note. Solomon "
        "chips ask for 300 ns, but the I2C specification asks for no hold time, and ordinary masters work.",
        "# MOSI changes 5 ns after SCLK rises"),
    RULE(RULE_DATA_VALID, "timing.data-valid", ERROR, OTHER, TIMING, KNOWN,
        "The data is valid for too short a time in total. This can happen even if the set-up time and the hold time "
        "are both long enough.",
        "# On an SSD1309, MOSI is valid from 20 ns before SCLK rises to 20 ns after"),
    RULE(RULE_DC_SETUP, "timing.dc-setup", ERROR, OTHER, TIMING, KNOWN,
        "D/C# changes too late before the eighth clock of a byte, or before the strobe begins.",
        "# D/C# changes 2 ns before WR# falls"),
    RULE(RULE_DC_HOLD, "timing.dc-hold", ERROR, OTHER, TIMING, KNOWN,
        "D/C# changes too soon after a byte's eighth clock.",
        "# D/C# is switched while the SPI port is sending its last bit"),
    RULE(RULE_CS_SETUP, "timing.cs-setup", ERROR, OTHER, TIMING, KNOWN,
        "The first clock comes too soon after CS# falls.",
        "# CS# falls 10 ns before SCLK first rises"),
    RULE(RULE_CS_HOLD, "timing.cs-hold", ERROR, OTHER, TIMING, KNOWN,
        "CS# rises too soon after the last clock or strobe.",
        "# CS# rises together with WR#"),
    RULE(RULE_WRITE_PULSE, "timing.write-pulse", ERROR, OTHER, TIMING, KNOWN,
        "The write strobe is too short.",
        "# WR# is low for 30 ns"),
    RULE(RULE_READ_PULSE, "timing.read-pulse", ERROR, OTHER, TIMING, KNOWN,
        "The read strobe is too short, so the chip has no time to drive the bus.",
        "# RD# is low for 60 ns"),
    RULE(RULE_STROBE_IDLE, "timing.strobe-idle", ERROR, OTHER, TIMING, KNOWN,
        "The strobe is idle for too short a time between two accesses.",
        "# WR# is high for 30 ns between two writes"),
    RULE(RULE_START_HOLD, "timing.start-hold", ERROR, OTHER, TIMING, KNOWN,
        "SCL falls too soon after a START.",
        "# SCL falls 200 ns after SDA"),
    RULE(RULE_RESTART_SETUP, "timing.restart-setup", ERROR, OTHER, TIMING, KNOWN,
        "A repeated START comes too soon after SCL rises.",
        "# SDA falls 200 ns after SCL rises"),
    RULE(RULE_STOP_SETUP, "timing.stop-setup", ERROR, OTHER, TIMING, KNOWN,
        "A STOP comes too soon after SCL rises.",
        "# SDA rises 200 ns after SCL"),
    RULE(RULE_BUS_IDLE, "timing.bus-idle", ERROR, OTHER, TIMING, KNOWN,
        "A START comes too soon after the last STOP.",
        "# SDA falls 500 ns after a STOP"),

    RULE(RULE_RISE_AND_FALL, "timing.rise-and-fall", ERROR, OTHER, TIMING, KNOWN,
        "A typical edge of a bus pin takes too long between 30% and 70% of its swing. Only a capture of volts shows it.",
        "# SCL takes 900 ns to rise"),
    RULE(RULE_NO_LOGIC_SUPPLY, "power.no-logic-supply", ERROR, ROOT, POWER, KNOWN,
        "The chip never gets its logic supply, so it receives nothing.",
        "rail vdd off; cmd AF"),
    RULE(RULE_HELD_IN_RESET, "power.held-in-reset", ERROR, ROOT, POWER, KNOWN,
        "While RES# is low the chip ignores the bus and its outputs are off.",
        "pin res 0; wait 1ms; cmd AF"),
    RULE(RULE_INIT_UNDONE, "power.init-undone", WARNING, PICTURE, POWER, KNOWN,
        "A reset or a loss of power puts every register back to its reset value, so the init has to be sent again.",
        "cmd 8D 14 A1 C8; pin res 0; wait 1ms; pin res 1; wait 1ms; cmd A5 AF"),
    RULE(RULE_NO_PANEL_SUPPLY, "power.no-panel-supply", ERROR, CAUSE, POWER, KNOWN,
        "The display is on, but the rail that lights the glass is off or far too low.",
        "panel rex012864a; rail vcc off; cmd AF"),
    RULE(RULE_PUMP_OFF, "power.pump-off", ERROR, CAUSE, PUMP, KNOWN,
        "The board has no VCC of its own, so the glass lights only while the charge pump runs.",
        "cmd AF"),
    RULE(RULE_SIGNALS_WHILE_OFF, "power.signals-while-off", ERROR, OTHER, POWER, KNOWN,
        "An input that is driven while VDD is off feeds the chip through its protection diodes, and the bytes are "
        "lost.",
        "cmd AE; wait 1ms; rail vdd on"),
    RULE(RULE_VCC_ORDER, "power.vcc-order", ERROR, OTHER, POWER, KNOWN,
        "VCC must come on after VDD. On Solomon chips it must also wait until the reset pulse has begun. The chip's "
        "outputs are then in a known state when they get their high voltage.",
        "rail vcc on; wait 1ms; rail vdd on"),
    RULE(RULE_VBAT_ORDER, "power.vbat-order", ERROR, OTHER, PUMP, KNOWN,
        "VBAT must come after VDD, and before the reset pulse.",
        "rail vbat on; wait 1ms; rail vdd on"),
    RULE(RULE_VCC_EARLY, "power.vcc-early", ERROR, OTHER, POWER, KNOWN,
        "The panel voltage comes sooner after VDD than the module allows.",
        "panel tod9m0041; rail vdd on; wait 50ms; rail vcc on"),
    RULE(RULE_RESET_MISSING, "power.reset-missing", WARNING, OTHER, POWER, ASSUMED,
        "The registers are not defined until RES# has been pulsed after power-up.",
        "rail vdd on; pin res 1; wait 1ms; cmd AE"),
    RULE(RULE_RESET_EARLY, "power.reset-early", ERROR, OTHER, POWER, KNOWN,
        "The reset pulse comes before the chip's own logic supply has settled.",
        "panel ie-b-150128128w2; rail vdd on; wait 10us; pin res 0; wait 1ms; pin res 1"),
    RULE(RULE_RESET_WIDTH, "power.reset-width", ERROR, CAUSE, POWER, ASSUMED,
        "A reset pulse that is too short may reset nothing, or only some registers. It is reported if it is the last "
        "pulse before a command.",
        "pin res 0; wait 1us; pin res 1; cmd AE"),
    RULE(RULE_RESET_RECOVERY, "power.reset-recovery", ERROR, OTHER, POWER, KNOWN,
        "The chip is still busy for a moment after RES# rises.",
        "panel tod9m0041; pin res 0; wait 1ms; pin res 1; wait 500ns; cmd AE"),
    RULE(RULE_WRITE_IN_RESET, "power.write-in-reset", WARNING, PICTURE, POWER, ASSUMED,
        "Bytes that are sent while RES# is low are lost.",
        "pin res 0; cmd 81 FF; wait 1ms; pin res 1"),
    RULE(RULE_COMMAND_EARLY, "power.command-early", ERROR, OTHER, POWER, KNOWN,
        "The chip is not ready for commands so soon after its logic supply comes up.",
        "panel ssd1327-128x128; rail vdd on; wait 10ms; cmd AE"),
    RULE(RULE_ON_BEFORE_SUPPLY, "power.on-before-supply", ERROR, OTHER, POWER, KNOWN,
        "The display is switched on before the rail that lights the glass is there.",
        "panel rex012864a; rail vcc off; cmd AF; wait 1ms; rail vcc on"),
    RULE(RULE_ON_EARLY, "power.on-early", ERROR, OTHER, POWER, KNOWN,
        "The display is switched on before the panel voltage has had time to settle.",
        "panel tod9m0041; rail vcc on; wait 50ms; cmd AD 8A AF"),
    RULE(RULE_PUMP_ORDER, "power.pump-order", WARNING, OTHER, PUMP, ASSUMED,
        "The charge pump should be enabled before the display is switched on.",
        "cmd AF 8D 14"),
    RULE(RULE_PUMP_WITH_EXTERNAL, "power.pump-with-external", WARNING, OTHER, POWER, KNOWN,
        "The chip's own converter is left on although VCC comes from outside.",
        "rail vcc on; cmd 8D 14 AF"),
    RULE(RULE_PUMP_SUPPLY, "power.pump-supply", WARNING, OTHER, SUPPLY, KNOWN,
        "A high pump voltage needs a high VBAT. With a lower VBAT, the datasheet does not guarantee it.",
        "panel ssd1316-128x32; rail vbat 3.3V; cmd 8D 14 AF"),
    RULE(RULE_OFF_WHILE_LIT, "power.off-while-lit", ERROR, OTHER, POWER, KNOWN,
        "A rail is switched off while the display is on.",
        "panel rex012864a; rail vcc on; cmd AF; wait 1s; rail vcc off"),
    RULE(RULE_OFF_ORDER, "power.off-order", ERROR, OTHER, POWER, KNOWN,
        "VDD must be switched off last. Without VDD, nothing controls the outputs that the other rail still feeds.",
        "rail vdd on; rail vbat on; wait 1s; rail vdd off"),
    RULE(RULE_PUMP_LEFT_ON, "power.pump-left-on", WARNING, OTHER, PUMP, KNOWN,
        "The charge pump should be disabled before VBAT is switched off.",
        "rail vbat on; cmd 8D 14; wait 1s; rail vbat off"),
    RULE(RULE_VDD_OFF_EARLY, "power.vdd-off-early", ERROR, OTHER, POWER, KNOWN,
        "VDD is switched off before the other rail has had time to discharge.",
        "panel tod9m0041; rail vdd on; wait 1s; rail vcc on; wait 1s; rail vcc off; wait 50ms; rail vdd off"),
    RULE(RULE_VBAT_OFF_EARLY, "power.vbat-off-early", WARNING, OTHER, PUMP, KNOWN,
        "VBAT is switched off before the pump's output has had time to discharge.",
        "rail vbat on; cmd 8D 14 AF; wait 1s; cmd AE 8D 10; wait 1ms; rail vbat off"),
    RULE(RULE_VOLTAGE_RANGE, "power.voltage-range", ERROR, OTHER, SUPPLY, KNOWN,
        "A rail is outside the range in which the module is specified to work.",
        "rail vdd 3.6V"),
    RULE(RULE_VOLTAGE_ABSOLUTE, "power.voltage-absolute", ERROR, OTHER, SUPPLY, KNOWN,
        "A rail is above its absolute maximum, which can destroy the chip.",
        "rail vdd 5V"),
    RULE(RULE_REGULATOR_OFF, "power.regulator-off", WARNING, PICTURE, COMMANDS, KNOWN,
        "The internal VDD regulator is off, and VDD does not come from outside. The RAM then has no supply, so it "
        "cannot be read or written.",
        "panel ssd1327-128x128; cmd AB 00; data FF"),
    RULE(RULE_REGULATOR_SUPPLY, "power.regulator-supply", WARNING, OTHER, SUPPLY, KNOWN,
        "The VDD regulator needs more than 2.6 V. With less, VDD has to come from outside, and the regulator has to be "
        "off.",
        "panel ssd1327-128x128; rail vci 1.8V; wait 1s; cmd AF"),
    RULE(RULE_PUMP_VOLTAGE, "power.pump-voltage", ERROR, OTHER, SUPPLY, KNOWN,
        "The charge pump is set to a higher voltage than the module's glass is specified for.",
        "panel vgm128064c9a06; cmd 8D 95 AF"),
    RULE(RULE_OVER_POWER, "power.over-maximum", WARNING, OTHER, SUPPLY, KNOWN,
        "The picture and the contrast together draw more than the module's stated maximum. The power is an estimate, "
        "so this is a warning.",
        "panel ie-b-150128128w2; set assume-init; cmd A5 81 FF"),
    RULE(RULE_SLEEP_CURRENT, "power.sleep-current", NOTE, OTHER, SUPPLY, KNOWN,
        "The display is asleep, but the chip's VDD regulator is still on. The chip then draws several times more "
        "current than it needs.",
        "panel ie-b-150128128w2; set assume-init; cmd AE; wait 2s"),

    RULE(RULE_NO_TRAFFIC, "bus.no-traffic", ERROR, ROOT, BUS, KNOWN,
        "Nothing reached the display: the bytes went to another address, or CS# stayed high.",
        "bus i2c; i2c 27 00 AF"),
    RULE(RULE_ADDRESS_FORM, "bus.address-form", ERROR, ROOT, BUS, KNOWN,
        "The I2C address is given in the wrong form. Boards print it as 78 or 7A, which includes the direction bit. "
        "Most libraries want the 7-bit 3C or 3D, but the STM32 HAL wants the 8-bit form.",
        "bus i2c; i2c 78 00 AF"),
    RULE(RULE_CONTROL_ALONE, "bus.control-alone", WARNING, ROOT, BUS, KNOWN,
        "A control byte is sent in an I2C transfer of its own. The chip forgets it at the STOP, and takes the first "
        "byte of the next transfer as a new control byte.",
        "bus i2c; i2c 3C 00; i2c 3C AF"),
    RULE(RULE_CONTROL_BYTE, "bus.control-byte", WARNING, ROOT, BUS, ASSUMED,
        "An I2C control byte is not 00, 40, 80 or C0. Usually the control byte is missing, or 80 was followed by more "
        "than one byte.",
        "bus i2c; i2c 3C AE D5 80"),
    RULE(RULE_DC_STUCK, "bus.dc-stuck", ERROR, ROOT, BUS, KNOWN,
        "D/C# never changes, or it is inverted. Commands are then stored as pixels, or pixels are run as commands. On "
        "I2C, the control byte takes the place of D/C#.",
        "bus spi4; data AE D5 80 A8 3F 8D 14 AF"),
    RULE(RULE_BIT_ORDER, "bus.bit-order", ERROR, ROOT, BUS, KNOWN,
        "The bits of each byte are sent in the wrong order. The chips take the most significant bit first.",
        "bus spi4; cmd 75 AB 01 15 FC B1 28 F5"),
    RULE(RULE_SPI_MODE, "bus.spi-mode", WARNING, ROOT, BUS, KNOWN,
        "The SPI mode is wrong. The chips read the data on the rising edge, which is mode 0 or 3. In modes 1 and 2, "
        "the host changes the data on that edge.",
        "# The SPI port is set to CPOL 0, CPHA 1"),
    RULE(RULE_PARTIAL_BYTE, "bus.partial-byte", WARNING, CAUSE, BUS, ASSUMED,
        "A transfer ends in the middle of a byte, so that byte is lost. On 3-wire SPI, every byte needs its own D/C "
        "bit.",
        "# CS# rises after five clocks"),
    RULE(RULE_CS_NEVER_FALLS, "bus.cs-never-falls", WARNING, CAUSE, BUS, KNOWN,
        "CS# is always low. Sino Wealth chips clear their bit counter only while CS# is high, so one stray clock "
        "shifts every later byte.",
        "# CS# is tied to ground on an SH1106"),
    RULE(RULE_DC_UNSTEADY, "bus.dc-unsteady", WARNING, OTHER, BUS, KNOWN,
        "The SSD1315 needs D/C# steady through all eight clocks of a byte.",
        "# D/C# changes after the third clock"),
    RULE(RULE_DC_EARLY, "bus.dc-early", NOTE, ROOT, BUS, KNOWN,
        "The chip reads D/C# at the eighth clock. If the host changes it while the last byte is still being sent, that "
        "byte gets the wrong level. This is reported only together with the faults that it causes.",
        "# D/C# rises after the third clock of a command"),
    RULE(RULE_NO_ACK, "bus.no-ack", NOTE, ROOT, BUS, KNOWN,
        "The real bus shows no acknowledge from the display, so that transfer did not arrive. A display that never "
        "acknowledges is taken to work all the same, because some boards do not connect its SDA output.",
        "# SDA stays high at the ninth clock"),
    RULE(RULE_SPIKE, "bus.spike", NOTE, PICTURE, BUS, ASSUMED,
        "The clock or a control pin has a pulse that is far too short to be a bit. The emulator ignores it, as the "
        "I2C specification asks. On the other buses, the real chip may act on it.",
        "# SDA dips for 40 ns while SCL is high"),
    RULE(RULE_LOGIC_LEVEL, "bus.logic-level", ERROR, OTHER, SUPPLY, KNOWN,
        "A pin is high at under 80% of the logic supply, low at over 20% of it, or more than 0.3 V above it. Only a "
        "capture of volts shows it.",
        "# SCL and SDA are pulled up to 5 V"),
    RULE(RULE_READ_UNSUPPORTED, "bus.read-unsupported", WARNING, OTHER, BUS, KNOWN,
        "The host reads something that the chip cannot give on this bus. SPI is write-only, and only Sino Wealth "
        "chips give their RAM over I2C.",
        "bus spi4; read status"),
    RULE(RULE_READ_UNDOCUMENTED, "bus.read-undocumented", NOTE, OTHER, BUS, ASSUMED,
        "Solomon's datasheets do not allow reading over I2C. Real parts answer with the status byte, but its low bits "
        "differ from one batch to another.",
        "bus i2c; i2c-read 3C 1"),

    RULE(RULE_MISTYPED, "command.mistyped", WARNING, PICTURE, COMMANDS, KNOWN,
        "A byte is probably mistyped. Changing one of its bits would clear other findings.",
        "cmd 8D 14 E1 C8 20 00 AF"),
    RULE(RULE_WRONG_BASE, "command.wrong-base", WARNING, PICTURE, COMMANDS, KNOWN,
        "A number was written in decimal where hexadecimal was meant, or the other way round.",
        "cmd 8D 14 A1 C8 A8 63 AF"),
    RULE(RULE_PARAMETER_MISSING, "command.parameter-missing", WARNING, PICTURE, COMMANDS, KNOWN,
        "A parameter is left out. The chip counts the parameters, so it takes the next command as the missing one.",
        "cmd 8D 14 A1 C8; cmd 81; cmd AF"),
    RULE(RULE_PARAMETER_EXTRA, "command.parameter-extra", WARNING, PICTURE, COMMANDS, KNOWN,
        "A command has more parameters on another chip. This chip runs the extra ones as commands.",
        "cmd 8D 14 A1 C8 AF 29 00 00 00 07 01 00 7F"),
    RULE(RULE_SENT_AS_DATA, "command.sent-as-data", WARNING, PICTURE, COMMANDS, KNOWN,
        "A command that is sent with D/C# high goes to the RAM, and is not executed.",
        "cmd A1 C8; data 8D 14; cmd AF"),
    RULE(RULE_UNDEFINED, "command.undefined", WARNING, PICTURE, COMMANDS, ASSUMED,
        "The chip does not have this command. It skips the byte, and runs the parameters as commands. This is a note "
        "if working drivers are known to send it.",
        "cmd FD 12"),
    RULE(RULE_RESERVED, "command.reserved", WARNING, PICTURE, COMMANDS, ASSUMED,
        "The datasheet reserves this opcode and does not say what it does.",
        "panel tod9m0041; cmd 2E"),
    RULE(RULE_UNDOCUMENTED, "command.undocumented", NOTE, OTHER, COMMANDS, ASSUMED,
        "Most real parts have this command, but the datasheet does not list it.",
        "cmd AD 30"),
    RULE(RULE_RANGE, "command.range", WARNING, PICTURE, COMMANDS, ASSUMED,
        "A parameter is outside the range that the datasheet gives.",
        "cmd 20 03"),
    RULE(RULE_UNLISTED_VALUE, "command.unlisted-value", NOTE, OTHER, COMMANDS, KNOWN,
        "The datasheet lists only some values of this field. Working drivers send others.",
        "cmd DB 40"),
    RULE(RULE_SPARE_BITS, "command.spare-bits", NOTE, OTHER, COMMANDS, KNOWN,
        "A parameter has bits that the command does not use, and they are not as the datasheet shows them. The chip "
        "ignores these bits. So 20 10 selects horizontal addressing, and 22 00 FF selects pages 0 to 7.",
        "cmd 22 00 FF"),
    RULE(RULE_INCOMPLETE, "command.incomplete", WARNING, PICTURE, COMMANDS, KNOWN,
        "The input ends before a command has all its parameters. The chip will take the next command bytes as the "
        "missing parameters.",
        "cmd 81"),
    RULE(RULE_PARAMETER_AS_DATA, "command.parameter-as-data", WARNING, ROOT, COMMANDS, ASSUMED,
        "A parameter is sent with D/C# high, but this chip takes parameters with D/C# low. The byte goes to the RAM, "
        "and the next command is taken as the parameter.",
        "cmd 81; data 7F"),
    RULE(RULE_PARAMETER_AS_COMMAND, "command.parameter-as-command", WARNING, ROOT, COMMANDS, ASSUMED,
        "The SSD1322 takes parameters with D/C# high. A byte with D/C# low starts a new command.",
        "panel ssd1322-256x64; cmd C1 20"),
    RULE(RULE_LOCKED, "command.locked", WARNING, ROOT, COMMANDS, KNOWN,
        "After FD 16 the chip ignores everything but FD 12.",
        "panel rex012864a; cmd FD 16 AF"),
    RULE(RULE_WHILE_ON, "command.while-on", WARNING, OTHER, COMMANDS, ASSUMED,
        "The DC-DC setting is to be changed only while the display is off.",
        "panel sh1106-128x64; cmd AF AD 8A"),
    RULE(RULE_CONFLICT, "command.conflict", WARNING, PICTURE, COMMANDS, ASSUMED,
        "Two settings are in force that the datasheet does not allow together.",
        "cmd 8D 14 DA 02 D6 01 AF"),
    RULE(RULE_GRAY_TABLE, "command.gray-table", WARNING, PICTURE, COMMANDS, ASSUMED,
        "The gray table must rise from level to level, and its widest pulse must be longer than discharge and "
        "precharge together. A table that is too short swallows the commands after it.",
        "panel ssd1327-128x128; cmd B8 01 02 03 04 05 06 07 06 09 0A 0B 0C 0D 0E 1F"),
    RULE(RULE_GRAY_TABLE_UNUSED, "command.gray-table-unused", WARNING, PICTURE, COMMANDS, ASSUMED,
        "The SSD1322 uses a new gray table only after command 00.",
        "panel ssd1322-256x64; cmd B8; data 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 70; cmd AF"),

    RULE(RULE_NO_WRITE_COMMAND, "ram.no-write-command", WARNING, ROOT, COMMANDS, ASSUMED,
        "Pixels are sent without command 5C (write RAM). The SSD1322 stores data only between 5C and the next "
        "command.",
        "panel ssd1322-256x64; data FF FF"),
    RULE(RULE_ODD_BYTE, "ram.odd-byte", WARNING, PICTURE, COMMANDS, ASSUMED,
        "Each column address of the SSD1322 holds two bytes. If the number of bytes is odd, the last one is lost.",
        "panel ssd1322-256x64; cmd 5C; data FF; cmd AF"),
    RULE(RULE_OUT_OF_RANGE, "ram.out-of-range", WARNING, PICTURE, COMMANDS, ASSUMED,
        "The pointer is at a page or column that the RAM does not have, so the bytes are lost.",
        "panel ssd1316-128x32; cmd B5; data FF"),
    RULE(RULE_WINDOW_REVERSED, "ram.window-reversed", WARNING, PICTURE, COMMANDS, ASSUMED,
        "The window starts after its end. The pointer then runs past the edge of the RAM, and comes back on the other "
        "side.",
        "cmd 20 00 21 40 10"),
    RULE(RULE_WINDOW_IN_PIXELS, "ram.window-in-pixels", WARNING, ROOT, COMMANDS, KNOWN,
        "A window is given in pixels, but the chip counts addresses. One address is eight rows on a monochrome chip, "
        "and two or four columns on a gray chip.",
        "panel ssd1327-128x128; cmd 15 10 6F 75 00 07; data FF*384"),
    RULE(RULE_FRAME_LENGTH, "ram.frame-length", WARNING, ROOT, COMMANDS, KNOWN,
        "A block of pixels is a few bytes longer or shorter than its window. If the window is not set again, every "
        "later frame is shifted.",
        "cmd 20 00 21 00 7F 22 00 07; data FF*1025"),
    RULE(RULE_MODE_MISMATCH, "ram.mode-mismatch", NOTE, PICTURE, COMMANDS, ASSUMED,
        "A pointer command does not belong to the addressing mode. 00 to 1F and B0 to B7 are for page addressing, and "
        "21 and 22 are for the other modes. Real parts still move the pointer.",
        "cmd 20 00 B2; data FF"),
    RULE(RULE_PAGE_OVERRUN, "ram.page-overrun", WARNING, PICTURE, COMMANDS, KNOWN,
        "In page addressing the page never advances by itself. Data that runs past the last column lands on the start"
        " of the same page.",
        "cmd B0; data FF*1024"),
    RULE(RULE_WINDOW_UNFINISHED, "ram.window-unfinished", WARNING, PICTURE, COMMANDS, KNOWN,
        "A window was set and only partly filled. Bytes were lost on the way, or the window is not the size of the "
        "picture.",
        "cmd 20 00 21 00 7F 22 00 07; data FF*992; cmd 21 00 7F"),
    RULE(RULE_FRAME_MISALIGNED, "ram.frame-misaligned", WARNING, PICTURE, COMMANDS, KNOWN,
        "A whole frame is sent while the pointer is in the middle of the window, so the picture is shifted. A STOP, "
        "CS# or a restart of the host does not move the pointer.",
        "cmd 20 00; data 00*300; cmd AF; data FF*1024"),
    RULE(RULE_OFF_GLASS, "ram.off-glass", NOTE, PICTURE, PANEL, KNOWN,
        "Part of the picture was drawn into RAM that this glass does not show. It is an error if all of it was.",
        "panel ssd1306-128x32; cmd 8D 14 A1 C8; cmd A8 1F DA 02; cmd 20 00; data 00*1024; cmd 22 04 07; data FF*512; "
        "cmd AF"),
    RULE(RULE_REMAP_STALE, "ram.remap-stale", WARNING, PICTURE, COMMANDS, KNOWN,
        "The column remap is changed after pixels were written. It acts only on the bytes that are written later. The "
        "COM scan direction is different, because it acts at once.",
        "cmd 8D 14 A1 C8; cmd 20 00; data 01*1024; cmd AF A0 C0"),
    RULE(RULE_UNWRITTEN, "ram.unwritten", WARNING, PICTURE, COMMANDS, KNOWN,
        "The glass shows RAM that was never written, which holds noise from power-up.",
        "cmd 8D 14 A1 C8; cmd AF"),
    RULE(RULE_OLD_PICTURE, "ram.old-picture", WARNING, PICTURE, COMMANDS, KNOWN,
        "RES# does not clear the RAM. What was drawn before the reset shows again when the display is switched on.",
        "cmd 20 00; data FF*1024; pin res 0; pin res 1; cmd 8D 14 A1 C8 AF; data 01*16"),
    RULE(RULE_NOISE_SHOWN, "ram.noise-shown", NOTE, PICTURE, COMMANDS, KNOWN,
        "The display is switched on before the RAM is written, so the glass shows noise for a moment.",
        "cmd 8D 14 A1 C8; cmd AF; wait 200ms; cmd 20 00; data 00*1024"),

    RULE(RULE_SCROLL_RAM_ACCESS, "scroll.ram-access", WARNING, PICTURE, SCROLL, ASSUMED,
        "The RAM is read or written during a scroll. Scrolling moves the contents of the RAM, so the host cannot know "
        "where its bytes will appear.",
        "cmd 26 00 00 00 07 00 FF 2F; data FF"),
    RULE(RULE_SCROLL_SETUP_WHILE_ACTIVE, "scroll.setup-while-active", WARNING, PICTURE, SCROLL, ASSUMED,
        "A scroll must be stopped before another is set up, or the RAM may be corrupted.",
        "cmd 26 00 00 00 07 00 FF 2F; cmd 27 00 00 00 07 00 FF"),
    RULE(RULE_SCROLL_NO_SETUP, "scroll.no-setup", WARNING, PICTURE, SCROLL, ASSUMED,
        "2F starts the scroll that was set up last, but no scroll has been set up.",
        "cmd 2F"),
    RULE(RULE_SCROLL_AREA, "scroll.area", WARNING, PICTURE, SCROLL, ASSUMED,
        "The scroll's pages, columns or vertical area have the wrong order or the wrong size.",
        "cmd 26 00 07 00 00 00 FF"),
    RULE(RULE_SCROLL_DUMMY_BYTE, "scroll.dummy-byte", WARNING, PICTURE, SCROLL, KNOWN,
        "A dummy parameter does not have the value that the datasheet gives. A real SSD1306 takes the last two "
        "parameters of 26 and 27 as the first and the last column. In other places, a wrong value suggests a driver "
        "for another chip.",
        "cmd 26 00 00 00 07 01 FF"),
    RULE(RULE_SCROLL_TOO_SOON, "scroll.too-soon", WARNING, PICTURE, SCROLL, ASSUMED,
        "A content scroll takes up to two frames. The RAM must not be written or moved again until it ends.",
        "panel rex012864a; cmd AF; wait 1s; cmd 2D 00 00 01 07 00 00 7F; wait 1ms; data FF"),
    RULE(RULE_SCROLL_NOT_REWRITTEN, "scroll.not-rewritten", NOTE, PICTURE, SCROLL, KNOWN,
        "Stopping a scroll does not undo it. The datasheets ask for the RAM to be rewritten after 2E.",
        "cmd 8D 14 A1 C8; cmd 20 00; data 00*1024; cmd AF; cmd 26 00 00 00 07 00 FF 2F; wait 1s; cmd 2E"),

    RULE(RULE_WRONG_DRIVER, "panel.wrong-driver", WARNING, CAUSE, COMMANDS, KNOWN,
        "The commands, or the width of the pages, are those of another controller. Modules are often sold under the "
        "wrong chip's name.",
        "panel sh1106-128x64; cmd 21 00 7F 22 00 07; data 00*1024; cmd AF"),
    RULE(RULE_NO_INIT, "panel.no-init", ERROR, CAUSE, COMMANDS, KNOWN,
        "Pixels are sent, but there is no init. Usually the capture began after the init.",
        "cmd B0 00 10; data FF*128"),
    RULE(RULE_DISPLAY_OFF, "panel.display-off", ERROR, CAUSE, COMMANDS, KNOWN,
        "The chip starts with the display off, and a reset switches it off again. Switching off a display that has "
        "been lit is no fault.",
        "cmd 8D 14 A1 C8"),
    RULE(RULE_ALL_OFF, "panel.all-off", ERROR, CAUSE, COMMANDS, KNOWN,
        "A gray chip is in the mode that switches every pixel off. The same opcode means normal display on other "
        "chips.",
        "panel ssd1327-128x128; cmd A6 AF"),
    RULE(RULE_BLANK, "panel.blank", ERROR, CAUSE, COMMANDS, KNOWN,
        "The display is on, but every pixel is off. Pixels were sent, and they never reached the RAM.",
        "panel ssd1309-128x64; cmd 20 00; data 00*1024; cmd AF FD 16; data FF"),
    RULE(RULE_ALL_ON, "panel.all-on", WARNING, PICTURE, COMMANDS, KNOWN,
        "A5 lights every pixel whatever the RAM holds, and draws the most current that the panel can.",
        "cmd 8D 14 A1 C8; cmd A5 AF"),
    RULE(RULE_EFFECT_ON, "panel.effect-on", NOTE, PICTURE, COMMANDS, KNOWN,
        "Inverse, zoom or fade-out is still on, so the glass does not show the RAM as it is.",
        "cmd 8D 14 A1 C8 A7 AF"),
    RULE(RULE_MULTIPLEX, "panel.multiplex", WARNING, PICTURE, PANEL, KNOWN,
        "The multiplex ratio does not fit the glass. It is the number of rows that the chip scans. If it is too low, "
        "some rows stay dark. If it is too high, the picture is shifted, dimmer and slower.",
        "cmd 8D 14 A1 C8; cmd A8 1F AF"),
    RULE(RULE_PAD_LAYOUT, "panel.pad-layout", WARNING, PICTURE, PANEL, KNOWN,
        "The pad layout does not match the wiring of the glass. The rows are then interleaved, or the two halves are "
        "swapped.",
        "cmd 8D 14 A1 C8; cmd DA 02 AF"),
    RULE(RULE_OFFSET, "panel.offset", WARNING, PICTURE, PANEL, KNOWN,
        "The display offset moves the scan away from the rows that this glass is wired to.",
        "cmd 8D 14 A1 C8; cmd D3 10 AF"),
    RULE(RULE_START_LINE, "panel.start-line", NOTE, PICTURE, PANEL, KNOWN,
        "The start line moves the picture, and what leaves one edge comes back at the other. That is right for "
        "scrolling. It is wrong if a stray byte from 40 to 7F set it.",
        "cmd 8D 14 A1 C8; cmd 7F AF"),
    RULE(RULE_COLUMN_OFFSET, "panel.column-offset", WARNING, PICTURE, PANEL, KNOWN,
        "The glass is wired to only some of the chip's columns, and the picture is drawn in other columns.",
        "panel sh1106-128x64; cmd AF B0 00 10; data 55*128; cmd B1 00 10; data 55*128"),
    RULE(RULE_MIRRORED, "panel.mirrored", WARNING, PICTURE, PANEL, KNOWN,
        "One axis is reversed and the other is not, so text is mirrored however the module is mounted. That is right "
        "only if the driver also mirrors what it draws. It is a note in the SH1107's vertical addressing, which "
        "drivers use to turn the picture by 90 degrees.",
        "cmd 8D 14 A0 C8 AF"),
    RULE(RULE_UPSIDE_DOWN, "panel.upside-down", NOTE, PICTURE, PANEL, KNOWN,
        "Both axes are reversed. That is right if the module is mounted the other way up.",
        "cmd 8D 14 A0 C0 AF"),
    RULE(RULE_NO_IREF, "panel.no-iref", WARNING, PICTURE, PANEL, KNOWN,
        "The board has no IREF resistor, so it is very dim until the internal reference is selected.",
        "panel ssd1306-72x40; cmd 8D 14 A1 C8; cmd A8 27 AF"),
    RULE(RULE_DIM, "panel.dim", NOTE, PICTURE, PANEL, KNOWN,
        "The settings give less than a tenth of the module's stated luminance. It is a warning if they give no "
        "current at all.",
        "cmd 8D 14 A1 C8; cmd 81 01 AF"),
    RULE(RULE_SLOW_FRAME, "panel.slow-frame", WARNING, PICTURE, COMMANDS, KNOWN,
        "Below about 50 frames a second, the scan is seen as flicker.",
        "cmd 8D 14 A1 C8; cmd D5 83 AF"),
    RULE(RULE_FLICKER, "panel.flicker", WARNING, PICTURE, COMMANDS, KNOWN,
        "The display is cleared, or switched off, before each new picture. The chip has no second buffer, so the eye "
        "sees the dark moment.",
        "bus i2c 400kHz; cmd 8D 14 A1 C8; cmd 20 00 AF; wait 1s; data FF*1024; data 00*1024; data FF*1024; data "
        "00*1024; data FF*1024"),
    RULE(RULE_TEARING, "panel.tearing", NOTE, PICTURE, COMMANDS, KNOWN,
        "The scan passes the place that is being written, so one frame shows parts of two pictures. Most firmware "
        "accepts this.",
        "bus i2c 400kHz; cmd 8D 14 A1 C8; cmd 20 00 AF; wait 1s; data 01*1024; data 02*1024; data 04*1024; data "
        "08*1024"),
    RULE(RULE_VCOMH, "panel.vcomh", WARNING, OTHER, PANEL, ASSUMED,
        "The VCOMH level is far below the usual one. VCOMH keeps the rows dark while they are not scanned. Owners of "
        "such displays report a smeared picture, which the emulator does not draw.",
        "panel sh1106-128x64; cmd DB 00 AF"),
    RULE(RULE_INIT_DIFFERS, "panel.init-differs", NOTE, OTHER, PANEL, KNOWN,
        "The module's datasheet requires its own init, to protect the life of the glass. Most drivers send other "
        "values.",
        "panel vgm128064c9a06; set assume-init; cmd D9 22"),
    RULE(RULE_BURN_IN, "panel.burn-in", NOTE, OTHER, PANEL, KNOWN,
        "Pixels that stay lit age faster than the others, and leave an afterimage. This is reported after the time "
        "that the module allows, or after one hour if it gives none.",
        "panel tod9m0041; set assume-init; set fill 55; wait 31s"),

    RULE(RULE_TOUCH_ADDRESS_FORM, "touch.address-form", WARNING, OTHER, TOUCH, KNOWN,
        "The touch controller's 7-bit address is 38. The module's datasheet gives 70, which includes the direction "
        "bit.",
        "panel rex012864a; i2c 70 02"),
    RULE(RULE_TOUCH_RESET_WIDTH, "touch.reset-width", ERROR, OTHER, TOUCH, KNOWN,
        "RSTN must be low for 5 ms.",
        "panel rex012864a; pin touch-res 0; wait 1ms; pin touch-res 1"),
    RULE(RULE_TOUCH_NOT_READY, "touch.not-ready", NOTE, OTHER, TOUCH, ASSUMED,
        "No touch is reported for 300 ms after power-up or reset.",
        "panel rex012864a; pin touch-res 0; wait 5ms; pin touch-res 1; i2c-read 38 1"),
    RULE(RULE_TOUCH_ASLEEP, "touch.asleep", WARNING, OTHER, TOUCH, ASSUMED,
        "The touch controller does not answer while it is in reset or in hibernation. Only a reset wakes it.",
        "panel rex012864a; i2c 38 A5 03; i2c-read 38 1"),
    RULE(RULE_TOUCH_READ_ONLY, "touch.read-only", WARNING, OTHER, TOUCH, KNOWN,
        "The touch and identity registers cannot be written.",
        "panel rex012864a; i2c 38 02 00"),
    RULE(RULE_TOUCH_CLOCK_SLOW, "touch.clock-slow", ERROR, OTHER, TOUCH, KNOWN,
        "The touch controller needs a clock of at least 10 kHz.",
        "panel rex012864a; bus i2c 5kHz; i2c 38 02"),

    RULE(RULE_READ_PAST_RAM, "firmware.read-past-ram", WARNING, OTHER, HOST, KNOWN,
        "The emulated CPU reads an address beyond its RAM. A real AVR goes on, with an undefined value.",
        "# an ATmega328P reads address 0x0900"),
    RULE(RULE_WRITE_PAST_RAM, "firmware.write-past-ram", ERROR, OTHER, HOST, KNOWN,
        "The emulated CPU writes to an address beyond its RAM. The usual cause is a wild pointer or a stack overflow.",
        "# an ATmega328P writes to address 0x0900"),
    RULE(RULE_NOT_EMULATED, "firmware.not-emulated", WARNING, OTHER, HOST, KNOWN,
        "The firmware uses a part of the microcontroller that is not emulated, so the run may differ from the real one.",
        "# the firmware waits for a peripheral that the emulator does not have"),
};
/* clang-format on */

rule_id_t rule_find(const char *name)
{
    rule_id_t id = 0;
    while (id < RULE_COUNT && strcmp(rule_table[id].name, name) != 0)
        id++;
    return id;
}

/* A family is "timing", "timing." or "timing.*". */
static bool is_named(const char *rule, const char *name, size_t length)
{
    size_t family = strcspn(rule, ".");
    if (length >= family && strncmp(rule, name, family) == 0 && length - family <= 2 &&
        strncmp(name + family, ".*", length - family) == 0)
        return true;
    return strlen(rule) == length && strncmp(rule, name, length) == 0;
}

const char *rules_select(const char *list, bool selected[RULE_COUNT])
{
    bool named[RULE_COUNT] = {false};
    for (size_t length; *list; list += length + (list[length] == ',')) {
        bool is_known = false;
        length = strcspn(list, ",");
        for (rule_id_t rule = 0; rule < RULE_COUNT; rule++)
            if (is_named(rule_table[rule].name, list, length))
                is_known = named[rule] = true;
        if (!is_known)
            return list;
    }
    for (rule_id_t rule = 0; rule < RULE_COUNT; rule++)
        selected[rule] |= named[rule];
    return NULL;
}
