#include "frontend/view/model/menu.h"

#include "frontend/common/output_file.h"
#include "frontend/input/names.h"

#include <ctype.h>
#include <string.h>

enum {
    SELECT_PINS = OLEDEMU_PIN_CS | OLEDEMU_PIN_DC,
    NEEDED_PINS = I2C_PINS | SPI_PINS | OLEDEMU_PIN_DC | OLEDEMU_PIN_DATA | OLEDEMU_PIN_WR | OLEDEMU_PIN_E
};

/* In the order in which they are listed. The eight data pins follow. */
static const struct {
    uint32_t pin;
    const char *name;
} pin_table[] = {
    {OLEDEMU_PIN_SCL, "SCL"}, {OLEDEMU_PIN_SDA, "SDA"}, {OLEDEMU_PIN_SCK, "SCLK"}, {OLEDEMU_PIN_MOSI, "MOSI"},
    {OLEDEMU_PIN_WR, "WR#"},  {OLEDEMU_PIN_RD, "RD#"},  {OLEDEMU_PIN_E, "E"},      {OLEDEMU_PIN_RW, "R/W#"},
    {OLEDEMU_PIN_CS, "CS#"},  {OLEDEMU_PIN_DC, "D/C#"}, {OLEDEMU_PIN_RES, "RES#"}, {PIN_VDD, "VDD"},
    {PIN_VBAT, "VBAT"},       {PIN_VCC, "VCC"},
};

static const uint32_t pins_of_bus[] = {
    [OLEDEMU_DIRECT] = I2C_PINS | SPI_PINS | SELECT_PINS,
    [OLEDEMU_I2C] = I2C_PINS,
    [OLEDEMU_SPI4] = SPI_PINS | SELECT_PINS,
    [OLEDEMU_SPI3] = SPI_PINS | OLEDEMU_PIN_CS,
    [OLEDEMU_8080] = OLEDEMU_PIN_DATA | OLEDEMU_PIN_WR | OLEDEMU_PIN_RD | SELECT_PINS,
    [OLEDEMU_6800] = OLEDEMU_PIN_DATA | OLEDEMU_PIN_E | OLEDEMU_PIN_RW | SELECT_PINS,
};

static words_t pin_label(uint32_t pin)
{
    for (size_t i = 0; i < LENGTH(pin_table); i++)
        if (pin_table[i].pin == pin)
            return words_of("%s", pin_table[i].name);
    return pin & OLEDEMU_PIN_DATA ? words_of("D%d", __builtin_ctz(pin)) : words_of("%s", name_of_pin(pin));
}

/* ---- The rows ---- */

static menu_row_t panel_row(const debugger_t *debugger, const options_t *options)
{
    const oledemu_t *oled = debugger_module(debugger);
    menu_row_t row = {MENU_PANEL,
                      .option = "panel",
                      .name = {"Panel"},
                      .value = {"automatic"},
                      .reason = "",
                      .help = "The module that the firmware drives: its chip, its size and how its glass is wired."};
    if (options->config.panel) {
        row.value = words_of("%s", path_name(options->config.panel));
    } else if (oled) {
        row.value = words_of("%s", inspect_panel(oled)->name);
        row.reason = debugger->summary.is_guess ? "a guess" : "from the input";
    }
    return row;
}

static menu_row_t rotation_row(const oledemu_config_t *shown, const options_t *options)
{
    bool is_rotated = options->has_rotation ? options->config.rotated : shown->rotated;
    return (menu_row_t){MENU_ROTATION,
                        .option = "rotate",
                        .name = {"Rotation"},
                        .value = words_of("%s", is_rotated ? "180°" : "0°"),
                        .reason = is_rotated && !options->has_rotation ? "from the input" : "",
                        .help = "Choose 180° if the module is mounted upside down."};
}

static menu_row_t init_row(const oledemu_config_t *shown, const options_t *options)
{
    return (menu_row_t){MENU_INIT,
                        .option = "assume-init",
                        .name = {"Assumed init"},
                        .value = words_of("%s", options->config.assume_init || shown->assume_init ? "yes" : "no"),
                        .reason = shown->assume_init && !options->config.assume_init ? "from the input" : "",
                        .help = "Choose yes if the capture began after the init. The module then starts lit, with "
                                "its recommended settings."};
}

static menu_row_t address_row(oledemu_t *oled, const options_t *options)
{
    unsigned address = options->config.address ? options->config.address : oled ? inspect_state(oled).address : 0;
    return (menu_row_t){MENU_ADDRESS,
                        .option = "address",
                        .name = {"I2C address"},
                        .value = address ? words_of("%02X", address) : words_of("automatic"),
                        .reason = address && !options->config.address ? "from the input" : "",
                        .help = "The address that the module answers to. Choose one if the bus has two displays."};
}

static menu_row_t bus_row(oledemu_bus_t bus, const options_t *options)
{
    return (menu_row_t){MENU_BUS,
                        .option = "bus",
                        .name = {"Bus"},
                        .value = words_of("%s", bus ? bus_in_words(bus) : "automatic"),
                        .reason = bus && !options->reading.bus ? "from the input" : "",
                        .help = "The bus between the host and the module. It decides which pins there are."};
}

static menu_row_t pin_row(const capture_channels_t *channels, const wiring_t *given, uint32_t pin)
{
    static const char *const reasons[REASON_COUNT] = {"", "from the analyser", "by its name", "a guess"};
    const wiring_t *wiring = given->settled & pin ? given : &channels->wiring;
    int channel = wiring_channel(wiring, pin);
    menu_row_t row = {MENU_PIN,
                      pin,
                      "pins",
                      .name = pin_label(pin),
                      .value = {"none"},
                      .reason = "",
                      .help = "The channel of the capture that was connected to this pin."};
    if (channel != NO_CHANNEL) {
        row.value = words_of("%s%s", channels->table.list[channel].name, wiring->inverted & pin ? ", inverted" : "");
        row.reason = reasons[wiring_reason(wiring, pin)];
    } else if (wiring != given) {
        row.reason = "not found";
        row.is_missing = pin & NEEDED_PINS;
    }
    return row;
}

unsigned menu_rows(const debugger_t *debugger, menu_row_t rows[MAX_MENU_ROWS])
{
    const capture_channels_t *channels = &debugger->channels;
    oledemu_t *oled = debugger_module(debugger);
    options_t options = debugger_options(debugger);
    oledemu_config_t shown = oled ? *inspect_config(oled) : (oledemu_config_t){.panel = NULL};
    oledemu_bus_t bus = options.reading.bus    ? options.reading.bus
                        : channels->wiring.bus ? channels->wiring.bus
                                               : shown.bus;
    unsigned count = 0;
    rows[count++] = panel_row(debugger, &options);
    rows[count++] = rotation_row(&shown, &options);
    rows[count++] = init_row(&shown, &options);
    rows[count++] = address_row(oled, &options);
    rows[count++] = bus_row(bus, &options);
    if (!channels->table.present)
        return count;
    wiring_t given = given_wiring(channels, options.reading.pins);
    uint32_t pins = pins_of_bus[bus] | OLEDEMU_PIN_RES | channels->wiring.pins | given.settled;
    for (size_t i = 0; i < LENGTH(pin_table); i++)
        if (pins & pin_table[i].pin)
            rows[count++] = pin_row(channels, &given, pin_table[i].pin);
    for (pins &= OLEDEMU_PIN_DATA; pins; pins &= pins - 1)
        rows[count++] = pin_row(channels, &given, pins & -pins);
    return count;
}

/* ---- The choices ---- */

typedef struct {
    choice_t *choices;
    unsigned count;
    const char *filter;
} list_t;

static void add(list_t *list, const char *label, const char *note, const char *options, bool is_present)
{
    if (list->count == MAX_CHOICES || !(strcasestr(label, list->filter) || strcasestr(note, list->filter)))
        return;
    choice_t *choice = &list->choices[list->count];
    *choice = (choice_t){words_of("%s", label), words_of("%s", note), .is_present = is_present};
    list->count += snprintf(choice->options, sizeof choice->options, "%s", options) < ADVICE_BYTES;
}

static void add_value(list_t *list, const char *label, const char *note, const char *name, const char *value,
                      bool is_present)
{
    error_text_t line = {""};
    append_option(&line, name, value);
    add(list, label, note, line.text, is_present);
}

static void list_panels(list_t *list, const char *present)
{
    const char *filter = list->filter;
    if (has_extension(filter, ".json")) {
        list->filter = "";
        add_value(list, filter, "a panel of your own", "panel", filter, false);
        return;
    }
    add(list, "automatic", "named in the input, or else guessed", "--no-panel", !present);
    if (present && (has_extension(present, ".json") || strchr(present, '/')))
        add_value(list, path_name(present), "a panel of your own", "panel", present, true);
    for (const panel_t *panel = builtin_panels; panel < builtin_panels + builtin_panel_count; panel++)
        add_value(list, panel->name, panel->description, "panel", panel->name,
                  present && strcasecmp(present, panel->name) == 0);
}

static void list_buses(list_t *list, oledemu_bus_t present)
{
    add(list, "automatic", "", "--no-bus", !present);
    for (oledemu_bus_t bus = OLEDEMU_I2C; bus <= OLEDEMU_6800; bus++)
        add_value(list, bus_in_words(bus), "", "bus", bus_option_value(bus), bus == present);
}

static words_t channel_note(const capture_channels_t *channels, int channel)
{
    uint32_t edges = channels->activity[channel].toggles;
    words_t note = !channels->has_activity ? words_of("channel %u", channels->table.list[channel].number)
                   : edges                 ? words_of("%u edge%s", edges, edges == 1 ? "" : "s")
                                           : words_of("no edges");
    for (uint32_t pins = channels->wiring.pins; pins; pins &= pins - 1)
        if (wiring_channel(&channels->wiring, pins & -pins) == channel)
            return words_of("%s, now %s", note.text, pin_label(pins & -pins).text);
    return note;
}

static void list_channels(list_t *list, const capture_channels_t *channels, const char *pins, uint32_t pin)
{
    wiring_t given = given_wiring(channels, pins);
    int chosen = wiring_channel(&given, pin),
        used = given.settled & pin ? chosen : wiring_channel(&channels->wiring, pin);
    bool is_inverted = given.inverted & pin;
    add_value(list, "automatic", "", "pins", words_of("%s=", name_of_pin(pin)).text, !(given.settled & pin));
    for (channels_t left = channels->table.present; left;) {
        int channel = take_channel(&left);
        add_value(list, channels->table.list[channel].name, channel_note(channels, channel).text, "pins",
                  pin_assignment(channels, pin, channel, false).text, channel == chosen && !is_inverted);
    }
    add_value(list, "none", "This pin was not captured.", "pins", words_of("%s=none", name_of_pin(pin)).text,
              given.settled & pin && chosen == NO_CHANNEL);
    if (used != NO_CHANNEL)
        add_value(list, words_of("%s, inverted", channels->table.list[used].name).text, "", "pins",
                  pin_assignment(channels, pin, used, true).text, is_inverted);
}

unsigned menu_choices(const debugger_t *debugger, const menu_row_t *row, const char *filter,
                      choice_t choices[MAX_CHOICES])
{
    options_t options = debugger_options(debugger);
    const oledemu_config_t *config = &options.config;
    bool is_rotated = options.has_rotation ? config->rotated : *row->reason;
    list_t list = {choices, 0, filter};
    switch (row->kind) {
    case MENU_PANEL:
        list_panels(&list, config->panel);
        break;
    case MENU_ROTATION:
        add(&list, "0°", "upright", "--rotate 0", !is_rotated);
        add(&list, "180°", "upside down", "--rotate 180", is_rotated);
        break;
    case MENU_INIT:
        add(&list, "no", "unless the input needs it", "--no-assume-init", !config->assume_init);
        add(&list, "yes", "The capture began after the init.", "--assume-init", config->assume_init);
        break;
    case MENU_ADDRESS:
        add(&list, "automatic", "the first one that is written to", "--no-address", !config->address);
        add(&list, "3C", "78 with the direction bit", "--address 3C", config->address == 0x3C);
        add(&list, "3D", "7A with the direction bit", "--address 3D", config->address == 0x3D);
        break;
    case MENU_BUS:
        list_buses(&list, options.reading.bus);
        break;
    case MENU_PIN:
        list_channels(&list, &debugger->channels, options.reading.pins, row->pin);
        break;
    }
    return list.count;
}

/* ---- Advice ---- */

static words_t action_words(const override_t *change)
{
    if (override_lacks_value(change))
        return words_of(override_is(change, "panel") || override_is(change, "pins") ? "choose the %s…" : "give the %s…",
                        change->row->name);
    if (override_is(change, "assume-init"))
        return words_of("assume the init");
    if (override_is(change, "rotate"))
        return words_of("%s",
                        strcmp(change->value, "0") == 0 ? "mount the module upright" : "mount the module upside down");
    if (override_is(change, "address"))
        return words_of("show the display at %.8s", change->value);
    if (override_is(change, "overclock"))
        return words_of("accept %.20s", change->value);
    if (override_is(change, "pins"))
        return words_of("use %.90s", change->value);
    return words_of("use --%s %.60s", change->row->name, change->value);
}

words_t advice_label(const char *options)
{
    overrides_t changes;
    error_text_t unwanted;
    if (!overrides_parse(options, &changes, &unwanted) || !changes.count)
        return words_of("%s", options);
    words_t label = action_words(changes.items);
    for (const override_t *change = changes.items; changes.count > 1 && change < changes.items + changes.count;
         change++)
        if (override_lacks_value(change))
            label = words_of("use these options, and %s", action_words(change).text);
    *label.text = (char)toupper((unsigned char)*label.text);
    return label;
}
