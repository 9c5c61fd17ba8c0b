#include "frontend/input/edges/wiring.h"

#include "frontend/input/names.h"
#include "frontend/input/number.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define APPEND(error, format, ...) fail(error, "%s" format, (error)->text, __VA_ARGS__)

enum { ITEM_BYTES = 256, CHANNELS_LISTED = 24 };

void wiring_connect(wiring_t *wiring, uint32_t pin, int channel, reason_t reason)
{
    if (channel == NO_CHANNEL)
        return;
    wiring->pins |= pin;
    wiring->settled |= pin;
    wiring->used |= channel_bit(channel);
    wiring->channel_of[__builtin_ctz(pin)] = channel;
    wiring->reason_for[__builtin_ctz(pin)] = reason;
}

int wiring_channel(const wiring_t *wiring, uint32_t pin)
{
    return wiring->pins & pin ? wiring->channel_of[__builtin_ctz(pin)] : NO_CHANNEL;
}

channels_t wiring_channels(const wiring_t *wiring, uint32_t pins)
{
    channels_t channels = 0;
    for (pins &= wiring->pins; pins; pins &= pins - 1)
        channels |= channel_bit(wiring_channel(wiring, pins & -pins));
    return channels;
}

reason_t wiring_reason(const wiring_t *wiring, uint32_t pin)
{
    return wiring->reason_for[__builtin_ctz(pin)];
}

bool wiring_is_told(const wiring_t *wiring, uint32_t pin)
{
    return wiring->pins & pin && wiring_reason(wiring, pin) != BY_MOVEMENT;
}

uint32_t wiring_clock_pin(const wiring_t *wiring)
{
    switch (wiring->bus) {
    case OLEDEMU_I2C:
        return OLEDEMU_PIN_SCL;
    case OLEDEMU_8080:
        return OLEDEMU_PIN_WR;
    case OLEDEMU_6800:
        return OLEDEMU_PIN_E;
    default:
        return OLEDEMU_PIN_SCK;
    }
}

void wiring_copy_pins(wiring_t *wiring, const wiring_t *from, uint32_t pins)
{
    for (pins &= ~wiring->settled; pins; pins &= pins - 1)
        wiring_connect(wiring, pins & -pins, wiring_channel(from, pins & -pins), wiring_reason(from, pins & -pins));
}

/* Copies the next "role=channel" without the spaces round it, and gives what follows; or NULL after the last. */
static const char *next_item(const char *option, char item[ITEM_BYTES])
{
    option += strspn(option, ", ");
    size_t length = strcspn(option, ","), kept = length < ITEM_BYTES ? length : ITEM_BYTES - 1;
    while (kept && option[kept - 1] == ' ')
        kept--;
    memcpy(item, option, kept);
    item[kept] = '\0';
    return length ? option + length : NULL;
}

/* With or without its scope. A vector and its bits answer to each other's names only `roughly`. */
static bool is_called(const channel_t *channel, const char *wanted, bool roughly)
{
    size_t scope_length = strlen(channel->scope);
    if (scope_length && strncasecmp(wanted, channel->scope, scope_length) == 0 && wanted[scope_length] == '.')
        wanted += scope_length + 1;
    if (!roughly)
        return strcasecmp(wanted, channel->name) == 0;
    size_t length = strcspn(wanted, "[");
    return length == strcspn(channel->name, "[") && strncasecmp(wanted, channel->name, length) == 0;
}

bool option_mentions(const char *option, const channel_t *channel)
{
    char item[ITEM_BYTES];
    while (option && (option = next_item(option, item))) {
        const char *wanted = strchr(item, '=');
        uint64_t number;
        if (!wanted)
            continue;
        wanted += wanted[1] == '!' ? 2 : 1;
        if (is_called(channel, wanted, true) || (parse_count(wanted, &number) && number == channel->number))
            return true;
    }
    return false;
}

static int find_channel(const channel_table_t *channels, const char *wanted, bool roughly)
{
    for (channels_t left = channels->present; left;) {
        int channel = take_channel(&left);
        if (is_called(&channels->list[channel], wanted, roughly))
            return channel;
    }
    uint64_t number;
    for (channels_t left = parse_count(wanted, &number) ? channels->present : 0; left;) {
        int channel = take_channel(&left);
        if (channels->list[channel].number == number)
            return channel;
    }
    return NO_CHANNEL;
}

/* `d` takes eight channels in a row, from the one named. */
static bool connect_option(wiring_t *wiring, uint32_t pins, const char *wanted, const channel_table_t *channels,
                           error_text_t *error)
{
    /* A channel's own name may begin with the mark, as in !CS. */
    if (*wanted == '!' && find_channel(channels, wanted, false) == NO_CHANNEL) {
        wiring->inverted |= pins;
        wanted++;
    }
    int channel = find_channel(channels, wanted, false);
    if (channel == NO_CHANNEL && pins == OLEDEMU_PIN_DATA)
        channel = find_channel(channels, wanted, true);
    if (channel == NO_CHANNEL) {
        fail(error, "--pins: there is no channel '%.64s'. The channels are:", wanted);
        describe_channels(channels, NULL, error);
        return false;
    }
    for (; pins; pins &= pins - 1, channel++) {
        if (channel >= LIMIT_CHANNELS || !(channels->present & channel_bit(channel)))
            return fail(
                error, "--pins: d needs eight channels in a row from '%.64s'. If they are not in a row, give d0 to d7.",
                wanted);
        if (wiring->used & channel_bit(channel))
            return fail(error, "--pins: channel '%s' is given to two pins", channels->list[channel].name);
        wiring_connect(wiring, pins & -pins, channel, BY_OPTION);
    }
    return true;
}

bool wiring_from_option(wiring_t *wiring, const char *option, const channel_table_t *channels, error_text_t *error)
{
    char item[ITEM_BYTES];
    while (option && (option = next_item(option, item))) {
        char *wanted = strchr(item, '=');
        if (!wanted)
            return fail(error, "--pins: '%.64s' is not ROLE=CHANNEL, as in sck=3,mosi=D1", item);
        *wanted++ = '\0';
        uint32_t pins = pin_named(item);
        if (!pins)
            return fail(error,
                        "--pins: '%.64s' is not a role. The roles are scl sda sck mosi cs dc res wr rd e rw d "
                        "d0..d7 touch-res vdd vbat vcc",
                        item);
        if (wiring->settled & pins)
            return fail(error, "--pins: %s is given twice", item);
        if (strcasecmp(wanted, "none") != 0 && !connect_option(wiring, pins, wanted, channels, error))
            return false;
        wiring->settled |= pins;
    }
    return true;
}

static bool has_namesake(const channel_table_t *channels, int channel)
{
    for (channels_t left = channels->present & ~channel_bit(channel); left;)
        if (strcasecmp(channels->list[take_channel(&left)].name, channels->list[channel].name) == 0)
            return true;
    return false;
}

/* Its name if that is unique and can be typed without quotes, and else its number. */
static void describe_pin(const wiring_t *wiring, uint32_t pin, const channel_table_t *channels, error_text_t *text)
{
    int index = wiring->channel_of[__builtin_ctz(pin)];
    const channel_t *channel = &channels->list[index];
    APPEND(text, "%s=%s", name_of_pin(pin), wiring->inverted & pin ? "!" : "");
    if (strpbrk(channel->name, " ,=()<>&|;'\"!$") || (has_namesake(channels, index) && !*channel->scope))
        APPEND(text, "%u", channel->number);
    else if (has_namesake(channels, index))
        APPEND(text, "%s.%s", channel->scope, channel->name);
    else
        APPEND(text, "%s", channel->name);
}

static void describe_pins(const wiring_t *wiring, uint32_t pins, const char *separator, const channel_table_t *channels,
                          error_text_t *text)
{
    for (; pins; pins &= pins - 1) {
        describe_pin(wiring, pins & -pins, channels, text);
        APPEND(text, "%s", pins & (pins - 1) ? separator : "");
    }
}

void describe_wiring(const wiring_t *wiring, const channel_table_t *channels, error_text_t *text)
{
    static const char *const reasons[] = {"by --pins", "by the saved analyzer", "by name", "by how they move"};
    uint32_t pins_for[REASON_COUNT] = {0};
    for (int bit = 0; bit < PIN_COUNT; bit++)
        pins_for[wiring->reason_for[bit]] |= wiring->pins & 1U << bit;

    APPEND(text, "%s", bus_in_words(wiring->bus));
    const char *separator = ", ";
    for (int reason = 0; reason < REASON_COUNT; reason++) {
        if (!pins_for[reason])
            continue;
        APPEND(text, "%s", separator);
        describe_pins(wiring, pins_for[reason], " ", channels, text);
        APPEND(text, ", %s", reasons[reason]);
        separator = "; ";
    }
}

void describe_as_option(const wiring_t *wiring, const channel_table_t *channels, error_text_t *text)
{
    APPEND(text, "%s", "--pins ");
    describe_pins(wiring, wiring->pins, ",", channels, text);
}

void describe_channels(const channel_table_t *channels, const activity_t *activity, error_text_t *text)
{
    channels_t left = channels->present;
    for (int listed = 0; left && listed < CHANNELS_LISTED; listed++) {
        int index = take_channel(&left);
        const channel_t *channel = &channels->list[index];
        char name[200];
        bool needs_scope = *channel->scope && has_namesake(channels, index);
        snprintf(name, sizeof name, "%s%s%s", needs_scope ? channel->scope : "", needs_scope ? "." : "", channel->name);
        APPEND(text, "\n  %2u  %-*s", channel->number, activity ? 16 : 0, name);
        if (activity && activity[index].toggles)
            APPEND(text, " %" PRIu32 " edge%s", activity[index].toggles, activity[index].toggles == 1 ? "" : "s");
        else if (activity)
            APPEND(text, " %s", "idle");
    }
    if (left)
        APPEND(text, "\n  and %d more", __builtin_popcountll(left));
}
