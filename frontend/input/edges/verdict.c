#include "frontend/input/edges/verdict.h"

#include "frontend/input/advisor.h"
#include "frontend/input/names.h"

#include <string.h>

enum { BYTES_SHOWN = 8, RIVALS_SHOWN = 4 };

/* Advises the --pins of that wiring, with other options before it. */
static void advise_pins(const verdict_case_t *verdict, const char *before, const wiring_t *wiring)
{
    error_text_t options;
    fail(&options, "%s", before);
    describe_as_option(wiring, verdict->channels, &options);
    advise_options(verdict->options->advisor, options.text);
}

static bool refuse_for_no_bus(const verdict_case_t *verdict, error_text_t *error)
{
    advise_options(verdict->options->advisor, "--pins");
    oledemu_bus_t bus = verdict->evidence->bus;
    fail(error,
         "there is no display traffic, because no channels move like the clock and data of %s. The channels are:",
         bus == OLEDEMU_DIRECT ? "I2C, SPI or a parallel bus" : bus_in_words(bus));
    describe_channels(verdict->channels, verdict->evidence->activity, error);
    return fail(error, "%s\nIf the bus is there, name it, as in --bus i2c --pins scl=0,sda=1", error->text);
}

static bool refuse_for_doubt(const verdict_case_t *verdict, error_text_t *error)
{
    const wiring_t *chosen = &verdict->reading->wiring;
    fail(error, "oledemu cannot tell which channel is %s. The channels are:", name_of_pin(chosen->doubtful_pin));
    describe_channels(verdict->channels, verdict->evidence->activity, error);
    channels_t rivals = chosen->rivals;
    for (int shown = 0; rivals && shown < RIVALS_SHOWN; shown++) {
        int rival = take_channel(&rivals);
        wiring_t wiring = *chosen;
        for (int bit = 0; bit < PIN_COUNT; bit++)
            wiring.pins &= ~((uint32_t)(wiring.channel_of[bit] == rival) << bit);
        wiring_connect(&wiring, chosen->doubtful_pin, rival, BY_OPTION);
        fail(error, "%s\n%s ", error->text, shown ? " or" : "Try");
        describe_as_option(&wiring, verdict->channels, error);
        advise_pins(verdict, "", &wiring);
    }
    return false;
}

/* Devices that often share a bench with a display, by the opcodes that they are usually sent. */
static const struct {
    const char *name;
    bool has_dc; /* its opcodes are the bytes with D/C# low; otherwise they are the first byte of each transfer */
    bytes_t opcodes;
} strangers[] = {
    {"a serial flash or EEPROM", false,
     BYTES(0x02, 0x03, 0x04, 0x05, 0x06, 0x0B, 0x20, 0x60, 0x90, 0x9F, 0xAB, 0xC7, 0xD8)},
    {"an SD card", false,
     BYTES(0x40, 0x41, 0x48, 0x49, 0x4C, 0x4D, 0x50, 0x51, 0x52, 0x58, 0x59, 0x69, 0x77, 0x7A, 0xFF)},
    {"a colour LCD, such as an ST7735 or ILI9341", true,
     BYTES(0x01, 0x11, 0x13, 0x20, 0x21, 0x29, 0x2A, 0x2B, 0x2C, 0x36, 0x3A, 0xB1, 0xB2, 0xB3, 0xB4, 0xC0, 0xC1, 0xC2,
           0xC3, 0xC4, 0xC5, 0xE0, 0xE1)},
};

static const char *likely_device(const reading_t *reading, const traffic_t *traffic)
{
    bool has_dc = traffic->data_count && traffic->data_count < traffic->count;
    for (size_t i = 0; i < LENGTH(strangers) && reading->wiring.bus != OLEDEMU_I2C; i++) {
        size_t opcodes = 0, known = 0;
        uint32_t seen = 0;
        for (const bus_byte_t *byte = traffic->bytes; byte < traffic->bytes + traffic->count; byte++) {
            if (strangers[i].has_dc ? byte->is_data : !byte->opens_transfer)
                continue;
            const uint8_t *match = memchr(strangers[i].opcodes.bytes, byte->value, strangers[i].opcodes.count);
            opcodes++;
            known += match != NULL;
            seen |= match ? 1U << (match - strangers[i].opcodes.bytes) : 0;
        }
        if (strangers[i].has_dc == has_dc && known * 4 >= opcodes * 3 && __builtin_popcount(seen) >= 3)
            return strangers[i].name;
    }
    return find_lookalike(traffic, &reading->fit);
}

static bool refuse_as_foreign(const verdict_case_t *verdict, error_text_t *error)
{
    const traffic_t *traffic = verdict->traffic;
    const wiring_t *wiring = &verdict->reading->wiring;
    const char *device = likely_device(verdict->reading, traffic);
    bool is_only_data = traffic->data_count == traffic->count && wiring->pins & OLEDEMU_PIN_DC;
    fail(error, "this is not traffic for one of the displays that are emulated.\nIt looks like %s",
         wiring->bus == OLEDEMU_SPI3   ? "a serial bus with 9-bit words"
         : wiring->bus == OLEDEMU_SPI4 ? "SPI"
         : wiring->bus == OLEDEMU_I2C  ? "I2C for another device at the display's address"
                                       : "a parallel bus");
    if (device)
        fail(error, "%s for %s", error->text, device);
    fail(error, "%s. %s", error->text, traffic->count ? "It begins" : "No whole byte is sent");
    for (size_t i = 0; i < traffic->count && i < BYTES_SHOWN; i++)
        fail(error, "%s %02X", error->text, traffic->bytes[i].value);
    fail(error, "%s%s. The channels are:", error->text,
         traffic->count && is_only_data ? ", and it has no command" : "");
    describe_channels(verdict->channels, verdict->evidence->activity, error);
    fail(error, "%s\nIf it is for an OLED after all, give %s--panel and the pins, as in ", error->text,
         is_only_data ? "--assume-init, " : "");
    wiring_t bus = *wiring;
    bus.pins &= wiring->bus == OLEDEMU_I2C ? I2C_PINS : ~(uint32_t)I2C_PINS;
    describe_as_option(&bus, verdict->channels, error);
    advise_pins(verdict, is_only_data ? "--assume-init --panel " : "--panel ", &bus);
    return false;
}

static bool is_vouched_for(const verdict_case_t *verdict)
{
    const input_options_t *options = verdict->options;
    return verdict->names_panel || (options->chip && (options->pins || options->bus));
}

/* Firmware must not be blamed for a pin that was not probed. */
static bool refuse_for_no_dc(const verdict_case_t *verdict, error_text_t *error)
{
    advise_options(verdict->options->advisor, "--pins");
    advise_options(verdict->options->advisor, "--pins dc=none");
    fail(error, "this is a display's traffic, but no channel is D/C#, so commands cannot be told from pixels. The "
                "channels are:");
    describe_channels(verdict->channels, verdict->evidence->activity, error);
    return fail(error, "%s\nCapture that pin too, or give --pins dc=CHANNEL. If it is tied low, give --pins dc=none",
                error->text);
}

/* Traffic that does not show a display by itself is taken for one on the user's word. The less it fits, the more the
 * user has to say. */
static bool is_for_display(const verdict_case_t *verdict)
{
    const input_options_t *options = verdict->options;
    const wiring_t *wiring = &verdict->reading->wiring;
    const traffic_t *traffic = verdict->traffic;
    const fit_t *fit = &verdict->reading->fit;
    if (!options->chip && !verdict->names_panel && find_lookalike(traffic, fit))
        return false;
    if (is_display(verdict->reading) || is_vouched_for(verdict))
        return true;
    /* The report of an I2C bus without a display lists the addresses that were called. */
    if (wiring->bus == OLEDEMU_I2C)
        return options->chip || traffic->flaws * 2 <= traffic->transfers;
    bool has_dc = wiring->pins & OLEDEMU_PIN_DC ? !wiring->has_stuck_dc : wiring->bus == OLEDEMU_SPI3;
    if (fit->kind == FIT_FOREIGN || !has_dc)
        return false;
    return options->chip || options->assumes_init ||
           (wiring_is_told(wiring, OLEDEMU_PIN_DC) &&
            (!traffic->count || (fit->points > 0 && fit->commands && !fit->misfits)));
}

bool accept_reading(const verdict_case_t *verdict, error_text_t *error)
{
    const wiring_t *wiring = &verdict->reading->wiring;
    advise_wiring(verdict->options->advisor, verdict->channels, wiring, verdict->evidence->activity);
    if (wiring->bus == OLEDEMU_DIRECT)
        return refuse_for_no_bus(verdict, error);
    if (verdict->evidence->is_for_module && !is_for_display(verdict))
        return refuse_as_foreign(verdict, error);
    if (verdict->evidence->is_for_module && lacks_dc(wiring, verdict->traffic) && !is_vouched_for(verdict))
        return refuse_for_no_dc(verdict, error);
    return !wiring->doubtful_pin || refuse_for_doubt(verdict, error);
}

static void warn_of_overruled_names(const verdict_case_t *verdict, source_t *source)
{
    const wiring_t *wiring = &verdict->reading->wiring;
    const uint32_t clocks = OLEDEMU_PIN_SCL | OLEDEMU_PIN_SCK, data = OLEDEMU_PIN_SDA | OLEDEMU_PIN_MOSI;
    error_text_t list = {""};
    for (uint32_t pins = wiring->pins & (clocks | data | OLEDEMU_PIN_CS | OLEDEMU_PIN_DC); pins; pins &= pins - 1) {
        uint32_t pin = pins & -pins, alike = pin & clocks ? clocks : pin & data ? data : pin;
        int channel = wiring_channel(wiring, pin);
        const label_t *label = &verdict->evidence->labels[channel];
        if (!wiring_is_told(wiring, pin) && label->rank >= RANK_CLEAR && !(label->pin & alike))
            fail(&list, "%s%s%s as %s", list.text, *list.text ? ", " : "", verdict->channels->list[channel].name,
                 name_of_pin(pin));
    }
    if (*list.text)
        source_warn(source, 0,
                    "the names of the channels do not match the traffic, which makes sense with %s. "
                    "Check that only the probes are swapped, and not the display's wires.",
                    list.text);
}

static void warn_of_losses(const verdict_case_t *verdict, source_t *source)
{
    const wiring_t *wiring = &verdict->reading->wiring;
    if (wiring->is_undersampled)
        source_warn(source, 0,
                    "the capture has too few samples for each clock period, so edges are lost and the bytes are wrong. "
                    "Set the sample rate to at least five times the clock.");
    if (wiring->has_stuck_dc) {
        int channel = wiring_channel(wiring, OLEDEMU_PIN_DC);
        advise_options(verdict->options->advisor, "--pins");
        source_warn(source, 0,
                    "no channel moves like D/C#, so it is taken to be %s, which stays %s. "
                    "If that is wrong, give --pins dc=CHANNEL.",
                    verdict->channels->list[channel].name,
                    verdict->evidence->window.changes[0].levels >> channel & 1 ? "high" : "low");
    }
    if (wiring->bus != OLEDEMU_I2C && wiring->bus != OLEDEMU_SPI3 && !(wiring->settled & OLEDEMU_PIN_DC)) {
        advise_options(verdict->options->advisor, "--pins");
        source_warn(source, 0,
                    "no channel is D/C#, so every byte is taken as a command. "
                    "Capture that pin too, or give --pins dc=CHANNEL.");
    }
}

/* Advises that option for the warning that quotes it. */
static error_text_t advised_option(const verdict_case_t *verdict, uint32_t pin, channels_t channels)
{
    wiring_t wiring = {0};
    error_text_t text = {""};
    wiring_connect(&wiring, pin, take_channel(&channels), BY_OPTION);
    describe_as_option(&wiring, verdict->channels, &text);
    advise_options(verdict->options->advisor, text.text);
    return text;
}

void warn_about_reading(const verdict_case_t *verdict, source_t *source)
{
    const reading_t *reading = verdict->reading;
    warn_of_overruled_names(verdict, source);
    warn_of_losses(verdict, source);
    if (reading->other_cs)
        source_warn(source, 0, "a second display is on this bus. The option %s shows it.",
                    advised_option(verdict, OLEDEMU_PIN_CS, reading->other_cs).text);
    if (reading->own_reset)
        source_warn(source, 0,
                    "%s is low during the traffic, so it is not taken for the display's RES#. If it is RES#, give %s",
                    verdict->channels->list[__builtin_ctzll(reading->own_reset)].name,
                    advised_option(verdict, OLEDEMU_PIN_RES, reading->own_reset).text);
    if (reading->begins_late && verdict->evidence->is_for_module && !verdict->options->assumes_init)
        source_warn(source, 0,
                    "the capture begins in the middle of the traffic, so the panel's own init is assumed before it. "
                    "To have the init checked, start the capture before the firmware starts.");
}
