#include "frontend/fix/placing.h"

#include "frontend/fix/clearing.h"

#include <stdio.h>
#include <string.h>

enum { MOST_REMOVED = 64, MOST_CONTEXT = 1 + MAX_PARAMS, KEPT_BYTES = MOST_REMOVED + MOST_CONTEXT + 2 };

/* A replay that goes one step at a time, and that remembers the display's latest bytes. */
typedef struct walk walk_t;

struct walk {
    oledemu_t *oled;
    change_t *change;
    const edit_t *edit;
    bool (*on_byte)(walk_t *walk, const sent_byte_t *byte); /* each gives false to stop, and may be NULL */
    bool (*on_signal)(walk_t *walk, const event_t *event);

    uint64_t step, stop_step;        /* the present one, and that of the last STOP */
    framing_t framing, last_framing; /* after the present step, and before it */
    size_t count;
    sent_byte_t bytes[4 * KEPT_BYTES];

    /* The bytes that the edit removes, after the `context` bytes that lead up to them, and before one more. */
    sent_byte_t pattern[KEPT_BYTES];
    size_t context;
    bool follows_previous;
    uint64_t free_step; /* the first that no splice has touched */
};

static bool add_byte(walk_t *walk, sent_byte_t byte)
{
    if (walk->count + 1 == LENGTH(walk->bytes)) {
        memmove(walk->bytes, walk->bytes + walk->count - KEPT_BYTES, KEPT_BYTES * sizeof byte);
        walk->count = KEPT_BYTES;
    }
    walk->bytes[walk->count++] = byte;
    walk->bytes[walk->count] = (sent_byte_t){0};
    return !walk->on_byte || walk->on_byte(walk, &walk->bytes[walk->count - 1]);
}

static bool take_step(void *context, const event_t *event)
{
    walk_t *walk = context;
    sent_byte_t byte = {.continued = event->continued, .step = walk->step};
    uint64_t index = inspect_moment(walk->oled).byte_index;
    walk->last_framing = walk->framing;
    walk->stop_step = event->kind == EVENT_I2C_STOP ? walk->step : walk->stop_step;
    byte.is_real = framing_take(&walk->framing, event, walk->step, &byte.is_data);
    /* Asking takes time, so it is not done inside a run of pixels. */
    const sent_byte_t *last = &walk->bytes[walk->count - 1];
    if (byte.is_real && !(byte.is_data && last->is_data && !last->is_parameter))
        byte.is_parameter = inspect_state(walk->oled).command_pending;
    instance_apply(walk->oled, event, NULL);
    byte.at = inspect_moment(walk->oled);
    byte.value = byte.is_real ? *event->bytes : 0;
    byte.framing = walk->framing;
    bool goes_on = byte.at.byte_index != index
                       ? add_byte(walk, byte)
                       : !walk->on_signal || carries_bytes(event) || walk->on_signal(walk, event);
    walk->step++;
    return goes_on;
}

static void walk_through(walk_t *walk, prover_t *prover, version_t version)
{
    prover_rewind(prover, version);
    walk->oled = prover->oled;
    walk->step = 0;
    walk->framing = (framing_t){0};
    walk->count = KEPT_BYTES;
    memset(walk->bytes, 0, sizeof walk->bytes);
    if (!version_play_steps(version, take_step, walk))
        return;
    const framing_t *last = &walk->bytes[walk->count - 1].framing;
    sent_byte_t end = {
        .is_parameter = inspect_state(walk->oled).command_pending,
        .step = walk->step,
        .at = inspect_moment(walk->oled),
        .framing = {
            .is_transfer = last->is_transfer, .address = last->address, .start_step = walk->step, .payload_count = 1}};
    end.at.byte_index = UINT64_MAX;
    add_byte(walk, end);
}

static void note_place(change_t *change, moment_t at)
{
    if (!change->place_count++)
        change->at = at;
}

/* ---- Bytes ---- */

typedef struct {
    char text[3 * (MOST_CONTEXT + MOST_REMOVED) + 1];
} hex_text_t;

/* The bytes of the pattern from `first` to `end`, and then more. */
static hex_text_t hex_of(const sent_byte_t *first, const sent_byte_t *end, const uint8_t *more, size_t more_count)
{
    hex_text_t hex = {""};
    size_t count = (size_t)(end - first);
    for (size_t i = 0; i < count + more_count; i++)
        snprintf(hex.text + 3 * i, sizeof hex.text - 3 * i, "%02X ", i < count ? first[i].value : more[i - count]);
    hex.text[count + more_count ? 3 * (count + more_count) - 1 : 0] = '\0';
    return hex;
}

static void describe_bytes(const walk_t *walk)
{
    const edit_t *edit = walk->edit;
    const sent_byte_t *first = walk->pattern + walk->context, *end = first + edit->removed;
    const sent_byte_t *opcode = first->is_parameter ? walk->pattern : first;
    hex_text_t old = hex_of(opcode, end, NULL, 0), new = hex_of(opcode, first, edit->bytes, edit->count);
    char *words = walk->change->words;
    size_t size = sizeof walk->change->words;
    if (opcode == end)
        text_format(words, size, "Send %s %s", new.text,
                    !first->is_real          ? "at the end"
                    : walk->follows_previous ? words_of("after %02X", first[-1].value).text
                    : first->is_data         ? "before the data"
                                             : words_of("before %02X", first->value).text);
    else if (!*new.text)
        text_format(words, size, "Remove %s%s", first->is_data ? "the data " : "", old.text);
    else if (strcmp(old.text, new.text) != 0)
        text_format(words, size, "Change %s to %s", old.text, new.text);
    else if (edit->data_mask && (opcode < first || !(edit->data_mask & 1)))
        text_format(words, size, "Send %s with its parameters as data", new.text);
    else
        text_format(words, size, "Send %s as %s", new.text, edit->data_mask ? "data" : "a command, not as data");
}

static void splice_at(walk_t *walk, const sent_byte_t *first)
{
    bool is_after = walk->follows_previous && !walk->edit->removed;
    note_place(walk->change, first[is_after ? -1 : 0].at);
    splice_edit(walk->change, first, walk->edit, walk->follows_previous);
    walk->free_step = first[walk->edit->removed].step;
}

/* What is missing from a command goes at once after the rest of it, and so does what belongs to the same line. */
static bool find_pattern(walk_t *walk, const sent_byte_t *byte)
{
    const edit_t *edit = walk->edit;
    if (byte->at.byte_index < edit->at.byte_index + edit->removed)
        return true;
    const sent_byte_t *first = byte - edit->removed;
    for (const sent_byte_t *removed = first; removed < byte; removed++)
        walk->change->is_broken |= !removed->is_real;
    walk->change->is_broken |= edit->removed && first->at.byte_index != edit->at.byte_index;
    walk->follows_previous =
        first[-1].is_real && (first->is_parameter || (first[-1].at.line == edit->at.line &&
                                                      (first->at.line != edit->at.line || !first->is_real)));
    const sent_byte_t *start = first - (first->is_data || !edit->removed);
    while (start->is_parameter && first - start < MOST_CONTEXT)
        start--;
    walk->context = (size_t)(first - start);
    memcpy(walk->pattern, start, (size_t)(byte + 1 - start) * sizeof *start);
    describe_bytes(walk);
    return false;
}

/* The byte after the edit has to agree only if nothing else tells its place. */
static bool splice_if_alike(walk_t *walk, const sent_byte_t *byte)
{
    const sent_byte_t *first = byte - walk->edit->removed, *start = first - walk->context;
    size_t length = walk->context + (walk->edit->removed ? walk->edit->removed : !first->is_parameter);
    for (size_t i = 0; i < length; i++) {
        const sent_byte_t *model = &walk->pattern[i];
        if (start[i].value != model->value || start[i].is_data != model->is_data ||
            start[i].is_parameter != model->is_parameter || start[i].is_real != model->is_real)
            return true;
    }
    if (first->step >= walk->free_step && first->is_parameter == walk->pattern[walk->context].is_parameter)
        splice_at(walk, first);
    return !walk->change->is_broken;
}

static bool place_bytes(walk_t *walk, prover_t *prover, version_t version, bool is_everywhere)
{
    if (walk->edit->removed > MOST_REMOVED)
        return false;
    walk->on_byte = find_pattern;
    walk_through(walk, prover, version);
    if (walk->change->is_broken)
        return false;
    if (!is_everywhere) {
        splice_at(walk, &walk->bytes[walk->count - 1] - walk->edit->removed);
        return walk->change->splice_count;
    }
    walk->on_byte = splice_if_alike;
    walk_through(walk, prover, version);
    return walk->change->place_count > 1;
}

/* ---- Waits ---- */

/* People write round numbers. */
static int64_t two_digits(int64_t amount, bool rounds_up)
{
    int64_t unit = 1;
    while (amount / unit >= 100)
        unit *= 10;
    return (amount + (rounds_up ? unit - 1 : 0)) / unit * unit;
}

static void splice_wait(walk_t *walk, uint64_t step, moment_t at, const char *before)
{
    ps_t duration_ps = two_digits(walk->edit->amount, true);
    note_place(walk->change, at);
    change_splice(walk->change, step, 0, false);
    change_insert(walk->change, (event_t){EVENT_WAIT, at.line, .duration_ps = duration_ps});
    text_format(walk->change->words, sizeof walk->change->words, "Wait %s longer before %s",
                time_words(duration_ps).text, before);
}

static bool wait_before_signal(walk_t *walk, const event_t *event)
{
    moment_t now = inspect_moment(walk->oled), at = walk->edit->at;
    if (now.byte_index != at.byte_index || now.time_ps != at.time_ps || now.line != at.line)
        return now.byte_index <= at.byte_index;
    if (event->kind == EVENT_RAIL)
        splice_wait(walk, walk->step, now,
                    words_of("%s %s", rail_name(inspect_chip(walk->oled), rail_of(event->value)),
                             event->millivolts ? "comes on" : "goes off")
                        .text);
    else if (event->kind == EVENT_RESET || event->kind == EVENT_TOUCH_RESET)
        splice_wait(
            walk, walk->step, now,
            words_of("%s %s", event->kind == EVENT_RESET ? "RES#" : "RSTN", event->value ? "rises" : "falls").text);
    else if (event->kind == EVENT_I2C_START)
        splice_wait(walk, walk->step, now, words_of("the transfer to %02X", event->value).text);
    return !walk->change->place_count;
}

static bool wait_before_byte(walk_t *walk, const sent_byte_t *byte)
{
    if (byte->at.byte_index < walk->edit->at.byte_index)
        return true;
    for (unsigned i = 0; byte->is_parameter && i < MAX_PARAMS; i++)
        byte--;
    if (byte->is_real)
        splice_wait(walk, step_before(byte), byte->at, byte->is_data ? "the data" : hex_words(&byte->value, 1).text);
    return false;
}

/* ---- Clearing the RAM ---- */

/* The walk stops at the byte before the edit, because the clearing depends on the registers there. */
static bool clear_after_byte(walk_t *walk, const sent_byte_t *byte)
{
    if (byte->at.byte_index + 1 < walk->edit->at.byte_index && byte->is_real)
        return true;
    sent_byte_t pair[2] = {byte->is_real ? *byte : byte[-1]};
    pair[1].framing = pair[0].framing; /* the transfer may go on */
    if (!pair[0].is_real)
        return false;
    note_place(walk->change, pair[0].at);
    splice_clearing(walk->change, pair, walk->oled);
    text_format(walk->change->words, sizeof walk->change->words,
                "After %02X, fill the RAM that the glass shows with zeros", pair[0].value);
    return false;
}

/* ---- Control bytes that were sent alone ---- */

/* The STOP and the START between a control byte and its payload are taken out. */
static bool join_transfers(walk_t *walk, const event_t *event)
{
    const framing_t *last = &walk->last_framing;
    bool was_alone = last->is_transfer && !last->payload_count && !(last->control & I2C_CONTROL_ZEROS);
    if (event->kind != EVENT_I2C_START || event->read || event->value != last->address || !was_alone ||
        !inspect_is_display_address(walk->oled, event->value) || last->start_step == walk->free_step - 1)
        return true;
    note_place(walk->change, inspect_moment(walk->oled));
    if (walk->stop_step > last->start_step)
        change_splice(walk->change, walk->stop_step, 1, false);
    change_splice(walk->change, walk->step, 1, false);
    walk->free_step = walk->step + 1;
    return !walk->change->is_broken;
}

static bool place(walk_t *walk, prover_t *prover, version_t version, unsigned way)
{
    const edit_t *edit = walk->edit;
    change_t *change = walk->change;
    switch (edit->kind) {
    case EDIT_BYTES:
        return place_bytes(walk, prover, version, way);
    case EDIT_WAIT:
        walk->on_signal = way ? NULL : wait_before_signal;
        walk->on_byte = way ? wait_before_byte : NULL;
        walk_through(walk, prover, version);
        return change->place_count;
    case EDIT_CLEAR:
        walk->on_byte = clear_after_byte;
        if (!way)
            walk_through(walk, prover, version);
        return change->place_count;
    case EDIT_CLOCK:
        change->fault.edit.amount = two_digits(edit->amount, false);
        text_format(change->words, sizeof change->words, "Slow the clock to %s",
                    frequency_words((uint64_t)edit->amount).text);
        return !way;
    case EDIT_ADDRESS:
        text_format(change->words, sizeof change->words, "Call the 7-bit address %02X in place of %02X", edit->bytes[1],
                    edit->bytes[0]);
        return !way;
    default:
        text_format(change->words, sizeof change->words, "Send the control byte in one transfer with what follows it");
        walk->on_signal = join_transfers;
        if (!way && change->fault.rule == RULE_CONTROL_ALONE)
            walk_through(walk, prover, version);
        return change->place_count;
    }
}

bool place_edit(prover_t *prover, version_t version, const fault_t *fault, unsigned way, change_t *change)
{
    *change = (change_t){.fault = *fault};
    walk_t walk = {.change = change, .edit = &change->fault.edit};
    if (place(&walk, prover, version, way) && !change->is_broken)
        return true;
    change_free(change);
    return false;
}
