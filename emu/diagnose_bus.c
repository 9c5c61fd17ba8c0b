/* Why the chip does not hear what the host means, from the traffic as a whole. */
#include "emu/machine.h"

/* A host that calls this many addresses is scanning the bus. */
enum { SCAN_ADDRESSES = 16, PIXELS_AS_COMMANDS = 200 };

static bool is_mistaken_form(unsigned address)
{
    return address == 0x78 || address == 0x7A || address == 0x79 || address == 0x7B || address == 0x1E;
}

typedef struct {
    unsigned called, written; /* how many addresses, the touch controller's apart */
    int mistaken;             /* an address that is the display's in the wrong form, or -1 */
    words_t list;
} calls_t;

static calls_t survey_calls(const oledemu_t *oled)
{
    const uint8_t *called = oled->i2c.called;
    calls_t calls = {.mistaken = -1};
    for (unsigned address = 0; address < LENGTH(oled->i2c.called); address++) {
        bool is_touch = oled->panel.has_touch && address == FT6336U_ADDRESS;
        calls.called += called[address] && !is_touch;
        calls.written += called[address] & ADDRESS_WRITTEN && !is_touch;
    }
    for (unsigned address = 0, listed = 0; address < LENGTH(oled->i2c.called); address++) {
        if (!(called[address] & (calls.called < SCAN_ADDRESSES ? ADDRESS_CALLED : ADDRESS_WRITTEN)))
            continue;
        if (is_mistaken_form(address))
            calls.mistaken = (int)address;
        if (listed++ < 8)
            calls.list = words_of("%s%s%02X", calls.list.text, *calls.list.text ? ", " : "", address);
    }
    return calls;
}

static void explain_i2c_silence(oledemu_t *oled, const calls_t *calls)
{
    words_t own = oled->i2c.address ? words_of("%02X", oled->i2c.address) : words_of("3C or 3D");
    if (calls->mistaken == 0x1E)
        report(oled, ABOUT(RULE_ADDRESS_FORM),
               "The host calls address 1E, which is 3C shifted right, and nothing answers.\n"
               "This I2C library wants the 8-bit form: pass 0x3C << 1, which is 0x78.");
    else if (calls->mistaken >= 0)
        report(oled, ABOUT(RULE_ADDRESS_FORM),
               "The host calls the 7-bit address %02X, which is %02X with the direction bit appended, and nothing "
               "answers.\nAddress the display as %02X.",
               (unsigned)calls->mistaken, (unsigned)calls->mistaken >> 1, (unsigned)calls->mistaken >> 1);
    else if (calls->called >= SCAN_ADDRESSES && !calls->written)
        report(oled, ABOUT(RULE_NO_TRAFFIC, .as = AS_WARNING),
               "The host scans the bus, and sends the display nothing.\nSend the init to %s.", own.text);
    else
        report(oled, ABOUT(RULE_NO_TRAFFIC, .as = calls->called ? AS_ERROR : AS_WARNING),
               "There is no display traffic: nothing was sent to %s. The host called %s.\n"
               "Check the address, which the SA0 strap selects%s.",
               own.text, calls->list.text,
               oled->config.bus > OLEDEMU_I2C ? ", and that the display is on this bus" : "");
}

void explain_silence(oledemu_t *oled)
{
    calls_t calls = survey_calls(oled);
    if (findings_have(oled, RULE_CONTROL_ALONE) || findings_have(oled, RULE_CONTROL_BYTE))
        report(oled, ABOUT(RULE_NO_TRAFFIC),
               "Every byte sent to the display was taken as a control byte.\n"
               "Begin each transfer with 00 or 40, and put the payload after it.");
    else if (*calls.list.text || calls.called)
        explain_i2c_silence(oled, &calls);
    else if (oled->wire.port.unselected_clocks >= 8)
        report(oled, ABOUT(RULE_NO_TRAFFIC),
               "The host clocks the bus, but only while CS# is high, so the chip ignores it.\n"
               "Hold CS# low during each transfer.");
    else if (oled->now_ps && !oled->touch.down && oled->touch.up_ps < 0)
        report(oled, ABOUT(RULE_NO_TRAFFIC),
               "There is no display traffic: no command and no pixel.\n"
               "Check that the init runs, and that it uses this bus and these pins.");
}

static void check_bus_habits(oledemu_t *oled)
{
    const wire_t *wire = &oled->wire;
    const wire_port_t *port = &wire->port;
    bool on_spi = oled->config.bus == OLEDEMU_SPI4 || oled->config.bus == OLEDEMU_SPI3;
    if (port->early_changes >= 4 && port->early_changes > port->data_changes / 2)
        report(oled, ABOUT(RULE_SPI_MODE, .count = port->early_changes, .at = &oled->history.first_at),
               "MOSI changes on the rising edge of SCLK, which is the edge that the chip samples: SPI mode %s.\n"
               "Use SPI mode 0 or 3.",
               wire->levels & OLEDEMU_PIN_SCK ? "2" : "1");
    if (on_spi && oled->chip->needs_cs_edge && wire->connected & OLEDEMU_PIN_CS && !port->cs_was_high &&
        has_traffic(oled))
        report(oled, ABOUT(RULE_CS_NEVER_FALLS, .at = &oled->history.first_at),
               "CS# is low from the start and never rises. The %s sets its serial port up while CS# is high.\n"
               "Pull CS# up, and lower it for each transfer.",
               oled->chip->name);
    bool tried_touch = oled->i2c.called[FT6336U_ADDRESS << 1] &
                       (survey_calls(oled).called < SCAN_ADDRESSES ? ADDRESS_CALLED : ADDRESS_WRITTEN);
    if (oled->panel.has_touch && tried_touch && !(oled->i2c.called[FT6336U_ADDRESS] & ADDRESS_WRITTEN))
        report(
            oled, ABOUT(RULE_TOUCH_ADDRESS_FORM),
            "The host calls the 7-bit address 70, which is 38 with the direction bit appended, and nothing answers.\n"
            "Address the touch controller as 38.");
}

bool has_called(const oledemu_t *oled)
{
    return survey_calls(oled).called;
}

/* Almost any byte is some command, so the bytes must also do what an init does: switch or set up the display. */
static bool reads_as_init(const oledemu_t *oled, const uint8_t *bytes, size_t count)
{
    unsigned telling = 0;
    size_t at = 0;
    for (const command_t *command; at < count && (command = command_find(oled->chip, bytes[at]));
         at += 1U + command->params) {
        register_id_t id = command->fields[0].target;
        telling +=
            id == REG_DISPLAY_ON || id == REG_MULTIPLEX || id == REG_OSCILLATOR || id == REG_PUMP || id == REG_LOCKED;
    }
    return telling >= 2 || (telling && at >= count);
}

static size_t opening_count(const oledemu_t *oled)
{
    uint64_t count = oled->history.commands + oled->history.data;
    return count < sizeof oled->history.opening ? (size_t)count : sizeof oled->history.opening;
}

static bool check_bit_order(oledemu_t *oled)
{
    const history_t *history = &oled->history;
    uint8_t reversed[sizeof history->opening];
    size_t count = opening_count(oled);
    for (size_t i = 0; i < count; i++)
        reversed[i] = reverse_bits(history->opening[i]);
    if (history->opens_with_data || count < 4 || !findings_have(oled, RULE_UNDEFINED) ||
        reads_as_init(oled, history->opening, count) || !reads_as_init(oled, reversed, count))
        return false;
    report(oled, ABOUT(RULE_BIT_ORDER, .as = is_lit(oled) ? AS_WARNING : AS_ERROR, .at = &history->first_at),
           "The first bytes are %s, which is the init %s with its bits reversed.\n%s",
           hex_words(history->opening, 4).text, hex_words(reversed, 4).text,
           oled->config.bus >= OLEDEMU_8080
               ? "Wire D0 to D7 the other way round, or put the channels in order with --pins."
               : "Send the most significant bit first.");
    return true;
}

static bool check_dc(oledemu_t *oled)
{
    const history_t *history = &oled->history;
    bool on_i2c = oled->config.bus == OLEDEMU_I2C;
    bool init_is_data = history->opens_with_data && !oled->config.assume_init &&
                        reads_as_init(oled, history->opening, opening_count(oled));
    bool pixels_are_commands = history->pixel_like_commands >= PIXELS_AS_COMMANDS;
    const about_t *about = ABOUT(RULE_DC_STUCK, .at = &history->first_at);
    words_t opening = hex_words(history->opening, opening_count(oled) < 4 ? opening_count(oled) : 4);
    if (init_is_data && !history->commands)
        report(oled, about,
               "All %u bytes were sent as data, beginning with %s, which reads as an init. The display is never "
               "switched on.\n%s",
               (unsigned)history->data, opening.text,
               on_i2c ? "Send commands under control byte 00."
                      : "Drive D/C# low for commands; check its pin number and that it is an output.");
    else if (init_is_data && pixels_are_commands)
        report(oled, about, "The init, which begins %s, was sent as data, and the pixels as commands.\n%s",
               opening.text,
               on_i2c ? "Use control byte 00 for commands, and 40 for pixels."
                      : "Drive D/C# low for commands, and high for pixels.");
    else if (pixels_are_commands && !history->data)
        report(oled, about, "All %u bytes were sent as commands, pixels included.\n%s", (unsigned)history->commands,
               on_i2c ? "Send pixels under control byte 40."
                      : "Drive D/C# high for pixels; check its pin number and that it is an output.");
    else
        return false;
    return true;
}

bool diagnose_bus(oledemu_t *oled)
{
    check_bus_habits(oled);
    return check_bit_order(oled) || check_dc(oled);
}
