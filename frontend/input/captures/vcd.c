#include "frontend/input/captures/vcd.h"

#include "frontend/input/readers.h"
#include "frontend/input/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* An undriven line is pulled up. An unknown value leaves the level as it was. */
enum { NOT_A_VALUE, UNKNOWN, LOW, HIGH };
static const uint8_t values[256] = {
    ['0'] = LOW,     ['l'] = LOW,     ['L'] = LOW,     ['1'] = HIGH,    ['h'] = HIGH,
    ['H'] = HIGH,    ['z'] = HIGH,    ['Z'] = HIGH,    ['x'] = UNKNOWN, ['X'] = UNKNOWN,
    ['u'] = UNKNOWN, ['U'] = UNKNOWN, ['w'] = UNKNOWN, ['W'] = UNKNOWN, ['-'] = UNKNOWN,
};

typedef struct {
    vcd_t *vcd;
    uint64_t ticks, last_ticks; /* the present time, and the latest that is within the limit */
    ps_t time_ps;
    channels_t added_levels;
    bool has_value, has_added;
} dump_t;

/* A mistake in the very last word is the file being cut off. */
static bool reject(dump_t *dump, word_t word, const char *cause)
{
    source_t *source = dump->vcd->capture->source;
    char shown[48];
    snprintf(shown, sizeof shown, "%.*s", word.length < 40 ? (int)word.length : 40, word.text);
    if (!text_line_is_open(source))
        return source_fail_at_line(source, vcd_line(dump->vcd), "'%s' %s", shown, cause);
    source_warn(source, vcd_line(dump->vcd), "the file is cut off, and is replayed up to there");
    return false;
}

static bool warn_of_cut(dump_t *dump)
{
    source_warn(dump->vcd->capture->source, 0, "the file is cut off, and is replayed up to there");
    return false;
}

/* Only the last value that a signal takes at one time counts. */
static bool end_instant(dump_t *dump)
{
    if (!dump->has_value || (dump->has_added && dump->vcd->levels == dump->added_levels))
        return true;
    dump->has_added = true;
    dump->added_levels = dump->vcd->levels;
    return capture_add(dump->vcd->capture, dump->time_ps, dump->added_levels);
}

static bool read_time(dump_t *dump, word_t word)
{
    uint64_t ticks = 0;
    size_t length = 1;
    for (; length < word.length && word.text[length] >= '0' && word.text[length] <= '9'; length++)
        ticks = ticks < UINT64_MAX / 10 ? ticks * 10 + (uint64_t)(word.text[length] - '0') : UINT64_MAX;
    if (length == 1 || length < word.length)
        return reject(dump, word, "is not a time");
    if (ticks < dump->ticks)
        return reject(dump, word, "goes back in time");
    if (ticks > dump->last_ticks)
        return reject(dump, word, "is past the limit of time");

    ps_t time_ps = (ps_t)(ticks * dump->vcd->tick_ps / dump->vcd->ticks_in_ps);
    bool goes_on = time_ps == dump->time_ps || end_instant(dump);
    dump->ticks = ticks;
    dump->time_ps = time_ps;
    return goes_on;
}

/* `known` has a bit for each of the signal's bits that `bits` gives. */
static bool set_signal(dump_t *dump, word_t identifier, uint64_t bits, uint64_t known)
{
    uint64_t key;
    const signal_t *signal = vcd_signal(dump->vcd, identifier, &key);
    if (!signal->key)
        return reject(dump, identifier, "is not a declared identifier");
    channels_t mask = (known & (((uint64_t)1 << signal->width) - 1)) << signal->first;
    dump->vcd->levels = (dump->vcd->levels & ~mask) | (bits << signal->first & mask);
    dump->has_value = true;
    return true;
}

/* A short value extends to the left with 0, or with its first digit if that is x or z. */
static bool read_vector(dump_t *dump, word_t word)
{
    uint8_t first = values[(uint8_t)word.text[1]];
    uint64_t bits = (word.text[1] | 0x20) == 'z' ? UINT64_MAX : 0, known = first == UNKNOWN ? 0 : UINT64_MAX;
    for (size_t i = 1; i < word.length; i++) {
        uint8_t value = values[(uint8_t)word.text[i]];
        if (value == NOT_A_VALUE)
            return reject(dump, word, "is not a binary value");
        bits = bits << 1 | (value == HIGH);
        known = known << 1 | (value != UNKNOWN);
    }
    return vcd_word(dump->vcd, &word) ? set_signal(dump, word, bits, known) : warn_of_cut(dump);
}

static bool read_word(dump_t *dump, word_t word)
{
    uint8_t value = values[(uint8_t)word.text[0]];
    char comment[1];
    if (value != NOT_A_VALUE && word.length > 1)
        return set_signal(dump, (word_t){word.text + 1, word.length - 1}, value == HIGH, value != UNKNOWN);
    switch (word.text[0]) {
    case '#':
        return read_time(dump, word);
    case 'b':
    case 'B':
        return read_vector(dump, word);
    case 'r':
    case 'R':
    case 's':
    case 'S':
        return vcd_word(dump->vcd, &word) ? set_signal(dump, word, 0, 0) : warn_of_cut(dump);
    case '$':
        /* $dumpvars and its like only wrap ordinary changes. */
        return !word_is(word, "$comment") || vcd_section(dump->vcd, comment, sizeof comment) || warn_of_cut(dump);
    default:
        return reject(dump, word, "is not a time or a change of value");
    }
}

/* ---- The fast path. Nearly every word is a time of under 16 digits, or a bit with a one-character identifier. ---- */

/* How many of the next eight characters are digits, and their value. */
static inline unsigned take_digits(const char *text, uint64_t *value)
{
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t word;
    memcpy(&word, text, sizeof word);
    word = from_little_endian(word) ^ ones * '0';
    uint64_t others = (word | (word + ones * 0x76)) & ones * 0x80;
    unsigned count = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
    word = count ? word << (64 - 8 * count) : 0;
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    *value = (word * 10000 + (word >> 32)) & UINT32_MAX;
    return count;
}

/* Gives the end of the digits. */
static inline const char *take_ticks(const char *text, uint64_t *ticks)
{
    static const uint32_t scales[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    unsigned count = take_digits(text, ticks);
    if (count < 8)
        return text + count;
    uint64_t rest;
    count = take_digits(text + 8, &rest);
    *ticks = *ticks * scales[count] + rest;
    return text + 8 + count;
}

/* Stops before the first word that is anything else, or at the end of those at hand. */
static bool read_plain_words(dump_t *dump)
{
    vcd_t *vcd = dump->vcd;
    const char *at = vcd->at, *const end = vcd->end;
    const uint64_t tick_ps = vcd->tick_ps, last_ticks = dump->last_ticks;
    uint64_t now = dump->ticks;
    channels_t levels = vcd->levels, added_levels = dump->added_levels;
    bool goes_on = true;
    while (at < end && goes_on) {
        if (*at == '#') {
            uint64_t ticks;
            const char *after = take_ticks(at + 1, &ticks);
            if ((uint8_t)*after > ' ' || ticks <= now || ticks > last_ticks)
                break;
            if (levels != added_levels)
                goes_on = capture_add(vcd->capture, (ps_t)(now * tick_ps), levels);
            added_levels = levels;
            now = ticks;
            at = after + 1;
        } else if ((*at | 1) == '1') {
            const signal_t *signal = &vcd->signals[(uint8_t)at[1]];
            if (signal->width != 1 || (uint8_t)at[2] > ' ')
                break;
            levels = (levels & ~((channels_t)1 << signal->first)) | (channels_t)(*at & 1) << signal->first;
            at += 3;
        } else if ((uint8_t)*at <= ' ') {
            at++;
        } else {
            break;
        }
    }
    vcd->at = at;
    vcd->levels = levels;
    dump->added_levels = added_levels;
    dump->ticks = now;
    dump->time_ps = (ps_t)(now * tick_ps);
    return goes_on;
}

static ps_t read_changes(vcd_t *vcd)
{
    dump_t dump = {.vcd = vcd, .last_ticks = vcd->ticks_in_ps > 1 ? UINT64_MAX - 1 : (uint64_t)PS_LIMIT / vcd->tick_ps};
    for (word_t word; vcd_word(vcd, &word) && read_word(&dump, word);)
        if (dump.has_added && vcd->ticks_in_ps == 1 && !read_plain_words(&dump))
            break;
    if (!vcd->capture->source->failed && !vcd->capture->source->stopped)
        end_instant(&dump);
    return dump.time_ps;
}

void vcd_read(source_t *source, const char *format)
{
    /* No declaration is shorter than 16 bytes, so the table stays less than about half full. */
    size_t slot_count = 1024;
    while (slot_count < 2 * (size_t)LIMIT_SIGNALS && slot_count < source->size / 8)
        slot_count *= 2;
    vcd_t *vcd = source_allocate(source, sizeof *vcd + slot_count * sizeof *vcd->signals);
    if (!vcd)
        return;
    vcd->slot_count = slot_count;
    vcd->capture = capture_new(source, format);
    capture_end(vcd->capture, vcd->capture && vcd_read_header(vcd) ? read_changes(vcd) : 0);
    free(vcd);
}

static void read_vcd(source_t *source)
{
    vcd_read(source, "VCD");
}

/* A keyword must come early and start a line, so that a file which only speaks of VCD is not taken for one. */
static bool sniff(source_t *source)
{
    static const char *const keywords[] = {"$date", "$version", "$timescale", "$comment", "$scope", "$var"};
    const char *at, *end;
    if (!text_words(source, &at, &end))
        return false;
    for (int line = 0; at && line < LIMIT_TITLE_LINES; line++, at = memchr(at, '\n', (size_t)(end - at))) {
        while (at < end && (uint8_t)*at <= ' ')
            at++;
        word_t word = {at, 0};
        while (at + word.length < end && (uint8_t)at[word.length] > ' ')
            word.length++;
        for (size_t i = 0; i < LENGTH(keywords); i++)
            if (word_is(word, keywords[i]))
                return true;
    }
    return false;
}

const reader_t vcd_reader = {.is_text = true, .sniff = sniff, .read = read_vcd};
