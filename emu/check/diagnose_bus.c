/* Why the chip does not hear what the host means, from the traffic as a whole. */
#include "emu/check/shared.h"

enum { PIXELS_AS_COMMANDS = 200 };

static void check_bus_habits(checker_t *checker)
{
    const wire_t *wire = checker->subject.wire;
    const wire_port_t *port = &wire->port;
    const whole_run_t *run = &checker->run;
    oledemu_bus_t bus = checker->subject.config->bus;
    if (port->early_changes >= 4 && port->early_changes > port->data_changes / 2)
        report(
            checker, ABOUT(RULE_SPI_MODE, .count = port->early_changes, .at = &run->first_at),
            "MOSI changes on the rising edge of SCLK, which is the edge that the chip samples. That is SPI mode %s.\n"
            "Use SPI mode 0 or 3.",
            wire->levels & OLEDEMU_PIN_SCK ? "2" : "1");
    if ((bus == OLEDEMU_SPI4 || bus == OLEDEMU_SPI3) && controller_of(checker)->needs_cs_edge &&
        wire->connected & OLEDEMU_PIN_CS && !port->cs_was_high && moment_now(checker).byte_index)
        report(checker, ABOUT(RULE_CS_NEVER_FALLS, .at = &run->first_at),
               "CS# is low from the start and never rises. The %s resets its bit counter only while CS# is high.\n"
               "Pull CS# up, and lower it for each transfer.",
               controller_of(checker)->name);
    if (run->early_dcs)
        report(
            checker, ABOUT(RULE_DC_EARLY, .count = run->early_dcs, .at = &run->first_early_dc.at),
            "D/C# changes while a byte is still being sent, so that byte gets the new level. A command is taken as "
            "data, or data as a command.\nWait until the SPI port is idle before changing D/C#. It is not enough that "
            "its buffer is empty.");
}

/* Almost any byte is some command, so the bytes must also do what an init does: switch the display or set it up. */
static bool reads_as_init(const controller_t *controller, const uint8_t *bytes, size_t count)
{
    static const register_id_t telling[] = {REG_DISPLAY_ON, REG_MULTIPLEX, REG_OSCILLATOR, REG_PUMP, REG_LOCKED};
    unsigned signs = 0;
    size_t at = 0;
    for (const command_t *command; at < count && (command = command_find(controller, bytes[at]));
         at += 1U + command->params)
        for (size_t i = 0; i < LENGTH(telling); i++)
            signs += command_sets(command, telling[i]);
    return signs >= 2 || (signs && at >= count);
}

static size_t opening_count(const whole_run_t *run)
{
    uint64_t count = run->commands + run->data;
    return count < sizeof run->opening ? (size_t)count : sizeof run->opening;
}

static bool check_bit_order(checker_t *checker)
{
    const whole_run_t *run = &checker->run;
    uint8_t reversed[sizeof run->opening];
    size_t count = opening_count(run);
    if (run->opens_with_data || count < 4 || !has_finding(checker, RULE_UNDEFINED))
        return false;
    for (size_t i = 0; i < count; i++)
        reversed[i] = reorder_byte(BYTE_BITS_REVERSED, run->opening[i]);
    if (reads_as_init(controller_of(checker), run->opening, count) ||
        !reads_as_init(controller_of(checker), reversed, count))
        return false;
    report(checker,
           ABOUT(RULE_BIT_ORDER, .as = glass_is_lit_now(checker) ? AS_WARNING : AS_ERROR, .at = &run->first_at,
                 .option = checker->subject.config->bus >= OLEDEMU_8080 ? "--pins" : NULL),
           "The first bytes are %s, which is the init %s with its bits reversed.\n%s", hex_words(run->opening, 4).text,
           hex_words(reversed, 4).text,
           checker->subject.config->bus >= OLEDEMU_8080
               ? "Wire D0 to D7 the other way round, or put the channels in order with --pins."
               : "Send the most significant bit first.");
    return true;
}

static bool check_dc(checker_t *checker)
{
    const whole_run_t *run = &checker->run;
    bool on_i2c = checker->subject.config->bus == OLEDEMU_I2C;
    bool init_is_data = run->opens_with_data && !checker->subject.config->assume_init &&
                        reads_as_init(controller_of(checker), run->opening, opening_count(run));
    bool pixels_are_commands = run->pixel_like_commands >= PIXELS_AS_COMMANDS;
    const about_t *about = ABOUT(RULE_DC_STUCK, .at = &run->first_at);
    size_t shown = opening_count(run) < 4 ? opening_count(run) : 4;
    if (init_is_data && !run->commands)
        report(checker, about,
               "Every byte was sent as data, so the display is never switched on. The traffic begins with %s, which "
               "looks like an init.\n%s",
               hex_words(run->opening, shown).text,
               on_i2c ? "Send commands with control byte 00."
                      : "Drive D/C# low for commands. Check its pin number, and that it is an output.");
    else if (init_is_data && pixels_are_commands)
        report(checker, about, "The init, which begins with %s, was sent as data, and the pixels as commands.\n%s",
               hex_words(run->opening, shown).text,
               on_i2c ? "Use control byte 00 for commands, and 40 for pixels."
                      : "Drive D/C# low for commands, and high for pixels.");
    else if (pixels_are_commands && !run->data)
        report(checker, about, "All %u bytes were sent as commands, and the pixels are among them.\n%s",
               (unsigned)run->commands,
               on_i2c ? "Send pixels with control byte 40."
                      : "Drive D/C# high for pixels. Check its pin number, and that it is an output.");
    else
        return false;
    return true;
}

bool diagnose_bus(checker_t *checker)
{
    check_bus_habits(checker);
    return check_bit_order(checker) || check_dc(checker);
}
