/* A simulation declares far more signals than can be followed, so those likeliest to be a display's pins are kept. */
#include "frontend/input/captures/vcd.h"

#include "frontend/common/unicode.h"
#include "frontend/input/edges/label.h"
#include "frontend/input/names.h"
#include "frontend/input/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SECTION_BYTES = 1024, WIDEST_VECTOR = 32 };

typedef struct {
    signal_t *signal;
    channel_t channel; /* named without its range */
    unsigned width, depth;
    long right_index, index_step;
    int priority;
} variable_t;

typedef struct {
    vcd_t *vcd;
    char scope[sizeof(channel_t){0}.scope];
    size_t scope_lengths[LIMIT_NESTING];
    unsigned depth, next_number;
    uint64_t rate_hz;
    size_t count;
    variable_t kept[LIMIT_CHANNELS];
} header_t;

static bool reject(header_t *header, const char *cause, const char *text)
{
    return source_fail_at_line(header->vcd->capture->source, vcd_line(header->vcd), "%s: '%.60s'", cause, text);
}

static bool read_timescale(header_t *header, const char *text)
{
    vcd_t *vcd = header->vcd;
    const char *unit = text + strspn(text, "0123456789");
    uint64_t femtoseconds = strtoull(text, NULL, 10);
    ps_t tick_ps;
    error_text_t error;
    vcd->tick_ps = vcd->ticks_in_ps = 1;
    if (strcasecmp(unit + strspn(unit, " "), "fs") == 0 && femtoseconds && 1000 % femtoseconds == 0)
        vcd->ticks_in_ps = 1000 / femtoseconds;
    else if (parse_duration(text, &tick_ps, &error) && tick_ps > 0 && !strcasestr(unit, "fs"))
        vcd->tick_ps = (uint64_t)tick_ps;
    else
        return reject(header, "not a timescale such as 1 ns", text);
    return true;
}

static bool enter_scope(header_t *header, const char *text)
{
    if (header->depth == LIMIT_NESTING)
        return source_fail_at_line(header->vcd->capture->source, vcd_line(header->vcd),
                                   "scopes may be nested at most %d deep", LIMIT_NESTING);
    size_t length = strlen(header->scope);
    const char *name = strchr(text, ' ');
    header->scope_lengths[header->depth++] = length;
    snprintf(header->scope + length, sizeof header->scope - length, "%s%s", length ? "." : "", name ? name + 1 : text);
    unicode_make_printable(header->scope);
    return true;
}

/* sigrok gives its true rate only in a comment. Ours may name the panel and the bus. */
static void read_comment(header_t *header, const char *text)
{
    capture_t *capture = header->vcd->capture;
    const char *rate = strstr(text, " channels at ");
    error_text_t error;
    if (strncasecmp(text, "panel ", 6) == 0 && (!strchr(text + 6, ' ') || strstr(text, ".json")))
        snprintf(capture->panel, sizeof capture->panel, "%.255s", text + 6);
    else if (strncasecmp(text, "bus ", 4) == 0)
        parse_bus(text + 4, &capture->bus, &error);
    else if (rate && !parse_sample_rate(rate + strlen(" channels at "), &header->rate_hz, &error))
        header->rate_hz = 0;
}

static void name_bit(const variable_t *variable, unsigned bit, char *name, size_t size)
{
    if (variable->width == 1)
        snprintf(name, size, "%s", variable->channel.name);
    else
        snprintf(name, size, "%.40s[%ld]", variable->channel.name,
                 variable->right_index + variable->index_step * (long)bit);
}

/* Takes "db [7:0]" and "db[7:0]". A single bit of a vector keeps its index in its name. */
static void take_reference(variable_t *variable, const char *reference)
{
    const char *bracket = strrchr(reference, '['), *colon = bracket ? strchr(bracket, ':') : NULL;
    size_t length = bracket ? (size_t)(bracket - reference) : strlen(reference);
    while (length && reference[length - 1] == ' ')
        length--;
    snprintf(variable->channel.name, sizeof variable->channel.name, "%.*s%s", (int)length, reference,
             bracket && !colon ? bracket : "");
    variable->right_index = colon ? (int16_t)strtol(colon + 1, NULL, 10) : 0;
    variable->index_step = colon && strtol(bracket + 1, NULL, 10) < variable->right_index ? -1 : 1;
}

static int priority_of(const header_t *header, const variable_t *variable)
{
    char name[sizeof variable->channel.name];
    name_bit(variable, 0, name, sizeof name);
    label_t label = read_label(name);
    if (variable->width > 1 && !(label.pin & OLEDEMU_PIN_DATA))
        label.rank = 0;
    bool is_asked_for = option_mentions(header->vcd->capture->source->options->pins, &variable->channel);
    int merit = is_asked_for ? 1000 : label.rank >= RANK_CLEAR ? label.rank : 0;
    return (merit * 2 * LIMIT_NESTING - (int)variable->depth) * 4 + (label.rank > 0) + 2 * (variable->width == 1);
}

/* A signal with several names keeps the most telling. */
static void offer(header_t *header, const variable_t *variable)
{
    variable_t *rival = NULL;
    for (variable_t *kept = header->kept; kept < header->kept + header->count; kept++) {
        if (kept->signal == variable->signal) {
            *kept = variable->priority > kept->priority ? *variable : *kept;
            return;
        }
        rival = !rival || kept->priority <= rival->priority ? kept : rival;
    }
    if (header->count < LIMIT_CHANNELS)
        header->kept[header->count++] = *variable;
    else if (rival && variable->priority > rival->priority)
        *rival = *variable;
}

static bool can_be_a_pin(const char *type)
{
    static const char *const others[] = {"real", "realtime", "string", "event", "parameter", "integer", "time"};
    for (size_t i = 0; i < LENGTH(others); i++)
        if (strcasecmp(type, others[i]) == 0)
            return false;
    return true;
}

static bool declare(header_t *header, char *text)
{
    vcd_t *vcd = header->vcd;
    char original[64], *rest = text;
    snprintf(original, sizeof original, "%.63s", text);
    const char *type = strsep(&rest, " "), *size = strsep(&rest, " "), *identifier = strsep(&rest, " ");
    uint64_t width, key;
    if (!rest || !*identifier || !parse_count(size, &width))
        return reject(header, "$var needs a type, a width, an identifier and a name", original);

    variable_t variable = {.signal = vcd_signal(vcd, (word_t){identifier, strlen(identifier)}, &key)};
    if (!variable.signal->key && ++vcd->signal_count > LIMIT_SIGNALS)
        return source_fail_at_line(vcd->capture->source, vcd_line(vcd), "a VCD may declare at most %d signals",
                                   LIMIT_SIGNALS);
    variable.signal->key = key;
    vcd->capture->is_design |= header->depth > 1 || strcmp(type, "reg") == 0 || strcmp(type, "logic") == 0;
    if (width < 1 || width > WIDEST_VECTOR || !can_be_a_pin(type))
        return true;

    variable.width = (unsigned)width;
    variable.depth = header->depth;
    variable.channel.number = header->next_number;
    header->next_number += variable.width;
    memcpy(variable.channel.scope, header->scope, sizeof header->scope);
    take_reference(&variable, rest);
    variable.priority = priority_of(header, &variable);
    offer(header, &variable);
    return true;
}

static int by_number(const variable_t *a, const variable_t *b)
{
    return (a->channel.number > b->channel.number) - (a->channel.number < b->channel.number);
}

static int by_priority(const void *first, const void *second)
{
    const variable_t *a = first, *b = second;
    return a->priority != b->priority ? b->priority - a->priority : by_number(a, b);
}

static int by_place(const void *first, const void *second)
{
    const variable_t *a = first, *b = second;
    return a->depth != b->depth ? (int)a->depth - (int)b->depth : by_number(a, b);
}

/* Until it has a value, a pin rests where it does no harm, and an unknown line is taken as pulled up. */
static bool rests_high(const char *name)
{
    const uint32_t resting_low = OLEDEMU_PIN_DATA | OLEDEMU_PIN_SCK | OLEDEMU_PIN_MOSI | OLEDEMU_PIN_DC |
                                 OLEDEMU_PIN_E | OLEDEMU_PIN_RW | PIN_VDD | PIN_VBAT | PIN_VCC;
    label_t label = read_label(name);
    return !(label.pin & resting_low) || (label.pin & OLEDEMU_PIN_DATA && label.rank < RANK_CLEAR);
}

static void follow(vcd_t *vcd, const variable_t *variable, unsigned first)
{
    variable->signal->first = (uint8_t)first;
    variable->signal->width = (uint8_t)variable->width;
    for (unsigned bit = 0; bit < variable->width; bit++) {
        char name[sizeof variable->channel.name];
        name_bit(variable, bit, name, sizeof name);
        channel_t *channel =
            capture_name_channel(vcd->capture, (int)(first + bit), variable->channel.number + bit, name);
        memcpy(channel->scope, variable->channel.scope, sizeof channel->scope);
        vcd->levels |= (channels_t)rests_high(name) << (first + bit);
    }
}

static void follow_likeliest(header_t *header)
{
    size_t count = 0;
    unsigned channels = 0;
    qsort(header->kept, header->count, sizeof *header->kept, by_priority);
    for (size_t i = 0; i < header->count; i++) {
        if (channels + header->kept[i].width <= LIMIT_CHANNELS) {
            channels += header->kept[i].width;
            header->kept[count++] = header->kept[i];
        }
    }
    qsort(header->kept, count, sizeof *header->kept, by_place);
    channels = 0;
    for (size_t i = 0; i < count; channels += header->kept[i++].width)
        follow(header->vcd, &header->kept[i], channels);
}

static void settle_time(const header_t *header)
{
    vcd_t *vcd = header->vcd;
    if (header->rate_hz)
        capture_set_rate(vcd->capture, header->rate_hz);
    if (vcd->tick_ps && vcd->tick_ps < (uint64_t)PS_S) {
        ps_t tick_ps = (ps_t)vcd->tick_ps;
        if (vcd->ticks_in_ps == 1 && capture_correct_time(vcd->capture, &tick_ps))
            vcd->tick_ps = (uint64_t)longer(tick_ps, 1);
        return;
    }
    uint64_t rate_hz = vcd->capture->source->options->rate_hz;
    vcd->tick_ps = rate_hz ? (uint64_t)PS_S / rate_hz : (uint64_t)PS_US;
    vcd->ticks_in_ps = 1;
    if (rate_hz)
        return;
    vcd->capture->is_untimed = true;
    source_warn(vcd->capture->source, 0,
                "the simulation set no timescale, so a tick is taken as 1 us and timing is not "
                "really checked; add `timescale 1ns/1ps to the design");
}

static bool read_declarations(header_t *header)
{
    vcd_t *vcd = header->vcd;
    /* Words between the sections are passed over: a title, or the META line that sigrok-cli prints. */
    for (word_t word; vcd_word(vcd, &word);) {
        char keyword[32], text[SECTION_BYTES];
        snprintf(keyword, sizeof keyword, "%.*s", word.length < 31 ? (int)word.length : 31, word.text);
        if (*keyword != '$' || strcasecmp(keyword, "$end") == 0)
            continue;
        if (!vcd_section(vcd, text, sizeof text))
            break;
        if (strcasecmp(keyword, "$enddefinitions") == 0)
            return true;
        if (strcasecmp(keyword, "$upscope") == 0 && header->depth)
            header->scope[header->scope_lengths[--header->depth]] = '\0';
        if (strcasecmp(keyword, "$comment") == 0)
            read_comment(header, text);
        if ((strcasecmp(keyword, "$var") == 0 && !declare(header, text)) ||
            (strcasecmp(keyword, "$scope") == 0 && !enter_scope(header, text)) ||
            (strcasecmp(keyword, "$timescale") == 0 && !read_timescale(header, text)))
            return false;
    }
    return source_fail(vcd->capture->source, "the VCD is truncated: it ends before $enddefinitions");
}

bool vcd_read_header(vcd_t *vcd)
{
    header_t header = {.vcd = vcd};
    if (!read_declarations(&header))
        return false;
    follow_likeliest(&header);
    settle_time(&header);
    return true;
}
