/* Faults that only the edges show: parts of bytes, spikes, and D/C# that moves inside a byte. */
#include "emu/check/shared.h"

static void report_partial_byte(checker_t *checker, const moment_t *at, unsigned bits)
{
    oledemu_bus_t bus = checker->subject.config->bus;
    if (bus == OLEDEMU_SPI3)
        report(checker, ABOUT(RULE_PARTIAL_BYTE, .at = at),
               "CS# rises when %u of a word's 9 bits have been sent, so the words do not line up with the bytes.\n"
               "Send nine bits for every byte: its D/C bit, and then D7 to D0.",
               bits);
    else if (bus == OLEDEMU_SPI4)
        report(checker, ABOUT(RULE_PARTIAL_BYTE, .at = at),
               "CS# rises when %u of a byte's 8 bits have been sent, so they are dropped.\n"
               "Wait until the SPI port is idle before raising CS#. It is not enough that its buffer is empty.",
               bits);
    else
        report(checker, ABOUT(RULE_PARTIAL_BYTE, .at = at),
               "An I2C transfer ends when %u of a byte's 8 bits have been sent, so they are dropped.\n"
               "Let each byte and its acknowledge finish before a START or a STOP.",
               bits);
}

static void check_dc_inside_byte(checker_t *checker, const moment_t *at, unsigned bits)
{
    if (!checker->run.early_dcs++)
        checker->run.first_early_dc = (occasion_t){true, *at};
    if (controller_of(checker)->needs_steady_dc)
        report(checker, ABOUT(RULE_DC_UNSTEADY, .at = at),
               "D/C# changes after %u of a byte's 8 clocks; the %s needs it steady throughout.\n"
               "Set D/C# before the byte starts, and leave it until the SPI port is idle.",
               bits, controller_of(checker)->name);
}

const char *pin_name(uint32_t pin)
{
    static const struct {
        uint32_t pin;
        const char *name;
    } names[] = {{OLEDEMU_PIN_SCL, "SCL"}, {OLEDEMU_PIN_SDA, "SDA"},  {OLEDEMU_PIN_SCK, "SCLK"},
                 {OLEDEMU_PIN_CS, "CS#"},  {OLEDEMU_PIN_DC, "D/C#"},  {OLEDEMU_PIN_RES, "RES#"},
                 {OLEDEMU_PIN_WR, "WR#"},  {OLEDEMU_PIN_RD, "RD#"},   {OLEDEMU_PIN_E, "E"},
                 {OLEDEMU_PIN_RW, "R/W#"}, {OLEDEMU_PIN_MOSI, "MOSI"}};
    for (size_t i = 0; i < LENGTH(names); i++)
        if (names[i].pin == pin)
            return names[i].name;
    return "A data pin";
}

static void report_spike(checker_t *checker, const moment_t *at)
{
    const glitch_report_t *glitch = &checker->subject.wire->glitch;
    if (!glitch->pin)
        report(
            checker, ABOUT(RULE_SPIKE, .at = at),
            "There is a spike of under 100 ns on the I2C bus. The chip could take it for a clock, a START or a STOP.\n"
            "Shorten the wires, or use stronger pull-ups.");
    else
        report(checker, ABOUT(RULE_SPIKE, glitch->pin, .at = at),
               "%s has a glitch of %s. The emulator ignores it, but the real chip may act on it.\n"
               "Shorten the wires and the probe's ground lead, or put about 47 ohms in series at the driver.",
               pin_name(glitch->pin), time_words(glitch->width_ps).text);
}

void check_wire_fault(checker_t *checker, device_t device, wire_fault_t fault, unsigned bits, moment_t at)
{
    if (fault == WIRE_SLOW_CLOCK && device == DEVICE_TOUCH)
        report_slow_touch_clock(checker);
    if (device != DEVICE_DISPLAY || !chip_is_listening(chip_of(checker)))
        return;
    if (fault == WIRE_PARTIAL_BYTE)
        report_partial_byte(checker, &at, bits);
    if (fault == WIRE_SPIKE)
        report_spike(checker, &at);
    if (fault == WIRE_DC_MOVED)
        check_dc_inside_byte(checker, &at, bits);
}
