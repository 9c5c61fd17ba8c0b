/* Why the glass is dark, from the state that the input has left. Switching off on purpose is no fault. */
#include "emu/machine.h"

/* A host that calls this many addresses is scanning the bus. */
enum { SCAN_ADDRESSES = 16, PIXELS_AS_COMMANDS = 200, DATA_BEFORE_ANY_INIT = 4 };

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
               "No command or pixel was sent to the display, at %s. The host called %s.\n"
               "Check the address, which the SA0 strap selects%s.",
               own.text, calls->list.text,
               oled->config.bus > OLEDEMU_I2C ? ", and that the display is on this bus" : "");
}

static void explain_silence(oledemu_t *oled, const calls_t *calls)
{
    if (oled->findings.happened[RULE_CONTROL_ALONE] || oled->findings.happened[RULE_CONTROL_BYTE])
        report(oled, ABOUT(RULE_NO_TRAFFIC),
               "Every byte sent to the display was taken as a control byte.\n"
               "Begin each transfer with 00 or 40, and put the payload after it.");
    else if (*calls->list.text || calls->called)
        explain_i2c_silence(oled, calls);
    else if (oled->wire.port.unselected_clocks >= 8)
        report(oled, ABOUT(RULE_NO_TRAFFIC),
               "The host clocks the bus, but only while CS# is high, so the chip ignores it.\n"
               "Hold CS# low during each transfer.");
    else if (oled->now_ps && !oled->touch.down && oled->touch.up_ps < 0)
        report(oled, ABOUT(RULE_NO_TRAFFIC),
               "No command or pixel was sent to the display.\n"
               "Check that the init runs, and that it uses this bus and these pins.");
}

static void check_bus_habits(oledemu_t *oled, const calls_t *calls)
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
    bool tried_touch =
        oled->i2c.called[FT6336U_ADDRESS << 1] & (calls->called < SCAN_ADDRESSES ? ADDRESS_CALLED : ADDRESS_WRITTEN);
    if (oled->panel.has_touch && tried_touch && !(oled->i2c.called[FT6336U_ADDRESS] & ADDRESS_WRITTEN))
        report(
            oled, ABOUT(RULE_TOUCH_ADDRESS_FORM),
            "The host calls the 7-bit address 70, which is 38 with the direction bit appended, and nothing answers.\n"
            "Address the touch controller as 38.");
}

static bool check_pixels_as_commands(oledemu_t *oled)
{
    const history_t *history = &oled->history;
    if (history->data || history->pixel_like_commands < PIXELS_AS_COMMANDS)
        return false;
    report(oled, ABOUT(RULE_DC_STUCK, .at = &history->first_at),
           "All %u bytes were sent as commands, pixels included.\n%s", (unsigned)history->commands,
           oled->config.bus == OLEDEMU_I2C
               ? "Send pixels under control byte 40."
               : "Drive D/C# high for pixels; check its pin number and that it is an output.");
    return true;
}

/* A capture of a running display has commands among its pixels, or else pixels that do not begin as an init does. */
static bool looks_like_init_as_data(const oledemu_t *oled)
{
    settings_t settings = oled->settings;
    const history_t *history = &oled->history;
    size_t count = history->data < sizeof history->first_data ? (size_t)history->data : sizeof history->first_data;
    size_t parsed = settings_run(&settings, oled->chip, (bytes_t){history->first_data, count});
    bool has_variety = count > 1 && history->first_data[0] != history->first_data[1];
    return !history->commands && has_variety && (parsed >= DATA_BEFORE_ANY_INIT || parsed == count);
}

static void explain_never_on(oledemu_t *oled)
{
    const history_t *history = &oled->history;
    if (looks_like_init_as_data(oled))
        report(oled, ABOUT(RULE_DC_STUCK, .at = &history->first_at),
               "All %u bytes were sent as data, beginning with %s, which reads as an init. The display is never "
               "switched on.\n%s",
               (unsigned)history->data,
               hex_words(history->first_data, history->data < 4 ? (size_t)history->data : 4).text,
               oled->config.bus == OLEDEMU_I2C
                   ? "Send commands under control byte 00."
                   : "Drive D/C# low for commands; check its pin number and that it is an output.");
    else if (history->on_ignored)
        report(oled, ABOUT(RULE_DISPLAY_OFF),
               "The display is off, because AF came while the chip was locked.\nSend FD 12 before AF.");
    else if (history->on_swallowed_by)
        report(oled, ABOUT(RULE_DISPLAY_OFF, .at = &history->on_swallowed_at),
               "The display is off, because AF was taken as a parameter of %02X (%s).\n"
               "Give that command its %u parameter%s.",
               history->on_swallowed_by->opcode, history->on_swallowed_by->name, history->on_swallowed_by->params,
               history->on_swallowed_by->params == 1 ? "" : "s");
    else if (history->was_reset_while_on)
        report(oled, ABOUT(RULE_DISPLAY_OFF, .at = &oled->power.reset_at),
               "The display is off, because RES# was pulsed after the init, which undoes it.\n"
               "Pulse RES# before the init, or send the init again.");
    else if (!history->configured && !history->asked_on && history->data && !oled->power.was_reset &&
             oled->power.rails[RAIL_VDD].changed_ps == PS_NEVER && !oled->findings.happened[RULE_CONTROL_ALONE])
        report(oled, ABOUT(RULE_NO_INIT, .at = &history->first_at),
               "Pixels are sent, but no init and no AF, so the display is off.\n"
               "If the capture began after the init, add --assume-init. Otherwise send the init%s.",
               history->commands ? "" : ", and check that D/C# goes low for it");
    else if (history->asked_on)
        report(oled, ABOUT(RULE_DISPLAY_OFF, .at = &history->set_at[REG_DISPLAY_ON]),
               "The display is left off: no AF follows the last init.\nEnd the init with AF.");
    else
        report(oled, ABOUT(RULE_DISPLAY_OFF),
               "The display is never switched on: no AF reached the chip.\nEnd the init with AF%s.",
               history->configured ? "" : ". If the capture began after the init, add --assume-init");
}

static void explain_no_voltage(oledemu_t *oled, const moment_t *at)
{
    const power_t *power = &oled->power;
    rail_t rail = power->external ? RAIL_VCC : RAIL_VBAT;
    if (!power->external && !oled->settings.reg[REG_PUMP])
        report(oled, ABOUT(RULE_PUMP_OFF, .at = at),
               "The display is switched on with the charge pump off, so the glass has no voltage.\nSend %s before AF.",
               recommended_command(oled, REG_PUMP).text);
    else
        report(oled, ABOUT(RULE_NO_PANEL_SUPPLY, .at = at),
               "The display is switched on, but %s is %s.\nSupply %s on it.", rail_name(oled->chip, rail),
               power->rails[rail].mv ? "too low to light the glass" : "off",
               voltage_words(oled->panel.supplies[rail].typical_mv).text);
}

static void explain_on_but_dark(oledemu_t *oled)
{
    const history_t *history = &oled->history;
    if (!power_panel_mv(oled))
        explain_no_voltage(oled, &history->set_at[REG_DISPLAY_ON]);
    if (oled->settings.reg[REG_OVERRIDE] == SHOW_ALL_OFF) {
        bool is_a6 = command_find(oled->chip, 0xA6)->fields[0].add == SHOW_ALL_OFF;
        report(oled, ABOUT(RULE_ALL_OFF, .at = &history->set_at[REG_OVERRIDE]),
               "%s switches every pixel off on the %s; it means normal display only on other chips.\nSend %s instead.",
               is_a6 ? "A6" : "A4", oled->chip->name, is_a6 ? "A4" : "A6");
    }
}

void diagnose_dark(oledemu_t *oled)
{
    const history_t *history = &oled->history;
    const power_t *power = &oled->power;
    calls_t calls = survey_calls(oled);
    check_bus_habits(oled, &calls);
    if (check_pixels_as_commands(oled))
        return;
    bool init_lacks_on = history->reinit_data && history->data >= history->reinit_data;
    if (oled->scan.running) {
        explain_on_but_dark(oled);
    } else if (history->off_on_purpose && !history->on_ignored && !init_lacks_on) {
        return;
    } else if (!power->was_powered) {
        if (has_traffic(oled) || oled->now_ps)
            report(oled, ABOUT(RULE_NO_LOGIC_SUPPLY),
                   "%s never comes on, so the chip hears nothing.\nSwitch it on first.",
                   rail_name(oled->chip, RAIL_VDD));
    } else if (history->on_without_voltage && !history->was_lit && !init_lacks_on && !history->was_reset_while_on &&
               !(oled->settings.reg[REG_PUMP] && power_panel_mv(oled))) {
        explain_no_voltage(oled, &history->on_without_voltage_at);
    } else if (power->in_reset && power->rails[RAIL_VDD].mv) {
        if (has_traffic(oled) || calls.called || oled->now_ps)
            report(oled, ABOUT(RULE_HELD_IN_RESET, .at = &power->reset_at),
                   "RES# goes low and never rises, so the chip stays in reset.\n"
                   "Drive RES# high after the pulse, or tie it high through a resistor.");
    } else if (!history->commands && !history->data && !oled->config.assume_init) {
        explain_silence(oled, &calls);
    } else {
        explain_never_on(oled);
    }
}
