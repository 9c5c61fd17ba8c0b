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

void check_wire_fault(checker_t *checker, device_t device, wire_fault_t fault, unsigned bits, moment_t at)
{
    if (fault == WIRE_SLOW_CLOCK && device == DEVICE_TOUCH)
        report_slow_touch_clock(checker);
    if (device != DEVICE_DISPLAY || !chip_is_listening(chip_of(checker)))
        return;
    if (fault == WIRE_PARTIAL_BYTE)
        report_partial_byte(checker, &at, bits);
    if (fault == WIRE_SPIKE)
        report(checker, ABOUT(RULE_SPIKE, .at = &at),
               "There is a spike of under 100 ns on the I2C bus. It could pass for a clock, a START or a STOP.\n"
               "Shorten the wires, or use stronger pull-ups.");
    if (fault == WIRE_DC_MOVED)
        check_dc_inside_byte(checker, &at, bits);
}
