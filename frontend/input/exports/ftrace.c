/* Linux's i2c trace events, as include/trace/events/i2c.h prints them. A transfer's messages are logged before it
 * starts, so they wait here for its result. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/input/exports/export.h"
#include "frontend/input/readers.h"
#include "frontend/input/text.h"

/* The kernel prints 64 bytes of a message, and i2c-dev takes 42 messages at once. Other events may come first. */
enum { PRINTED_BYTES = 64, MOST_MESSAGES = 42, LONGEST_MESSAGE = 0xFFFF, SNIFFED_LINES = 10000 };

typedef struct {
    uint32_t line;
    ps_t time_ps;
    unsigned long number, address, length;
    bool read;
    size_t count;
    uint8_t bytes[PRINTED_BYTES];
} message_t;

typedef struct {
    export_t *export;
    char bus[EXPORT_NAME_BYTES];
    message_t messages[MOST_MESSAGES];
    size_t count;
    bool has_told_of_cut, has_told_of_failure;
} transfer_t;

/* Gives the event's name from after "i2c_", or NULL. */
static char *find_event(char *line)
{
    static const char *const names[] = {"i2c_write: ", "i2c_read: ", "i2c_reply: ", "i2c_result: "};
    for (size_t i = 0; i < LENGTH(names) && line[strspn(line, " \t")] != '#'; i++) {
        char *name = strstr(line, names[i]);
        if (name && strstr(name, " i2c-"))
            return name + strlen("i2c_");
    }
    return NULL;
}

static bool sniff(source_t *source)
{
    char *line;
    for (int count = 0; count < SNIFFED_LINES && (line = text_line(source)); count++)
        if (find_event(line))
            return true;
    return false;
}

static bool take_field(const char **cursor, const char *label, int base, unsigned long *value)
{
    const char *digits = *cursor + strspn(*cursor, " \t");
    if (strncmp(digits, label, strlen(label)) != 0 || !isxdigit((uint8_t)digits[strlen(label)]))
        return false;
    char *end;
    *value = strtoul(digits + strlen(label), &end, base);
    *cursor = end;
    return true;
}

static bool take_bytes(const char *cursor, message_t *message)
{
    cursor += strspn(cursor, " \t");
    for (char mark = '['; *cursor == mark && isxdigit((uint8_t)cursor[1]) && isxdigit((uint8_t)cursor[2]); mark = '-') {
        if (message->count == PRINTED_BYTES)
            return false;
        message->bytes[message->count++] = (uint8_t)strtoul((char[]){cursor[1], cursor[2], '\0'}, NULL, 16);
        cursor += 3;
    }
    return cursor[*cursor == '['] == ']' &&
           message->count == (message->length < PRINTED_BYTES ? message->length : PRINTED_BYTES);
}

static bool replay_message(transfer_t *transfer, const message_t *message, bool has_failed)
{
    export_t *export = transfer->export;
    export->line = message->line;
    export->time_ps = message->time_ps;
    if (!export_address(export, (int)message->address, message->read))
        return false;
    if (has_failed)
        return export_nack(export);
    for (size_t i = 0; i < message->count; i++)
        if (!export_byte(export, message->bytes[i]))
            return false;
    if (message->count == message->length)
        return true;
    if (!message->read && !export->is_survey && !transfer->has_told_of_cut) {
        source_warn(export->source, message->line,
                    "ftrace prints only the first %d bytes of a write, and this one has %lu. The rest of every long "
                    "write is unknown.\n"
                    "To keep all bytes, write at most %d at a time, or run the program under 'oledemu exec'.",
                    PRINTED_BYTES, message->length, PRINTED_BYTES);
        transfer->has_told_of_cut = true;
    }
    return export_lost(export, message->length - message->count);
}

static bool replay_transfer(transfer_t *transfer, bool has_failed)
{
    export_t *export = transfer->export;
    size_t count = has_failed && transfer->count ? 1 : transfer->count;
    transfer->count = 0;
    if (!count)
        return true;
    memcpy(export->analyzer, transfer->bus, sizeof transfer->bus);
    if (has_failed && !export->is_survey && !transfer->has_told_of_failure) {
        source_warn(export->source, export->line,
                    "this transfer failed. It is replayed as if no device had answered its address");
        transfer->has_told_of_failure = true;
    }
    for (size_t i = 0; i < count; i++)
        if ((i && !export_start(export)) || !replay_message(transfer, &transfer->messages[i], has_failed))
            return false;
    return export_stop(export);
}

static bool read_message(transfer_t *transfer, const char *event, const char *cursor)
{
    export_t *export = transfer->export;
    message_t message = {export->line, .time_ps = export->time_ps};
    unsigned long flags;
    bool is_request = !strncmp(event, "read", 4), is_reply = !strncmp(event, "reply", 5);
    if (!take_field(&cursor, "#", 10, &message.number) || !take_field(&cursor, "a=", 16, &message.address) ||
        !take_field(&cursor, "f=", 16, &flags) || !take_field(&cursor, "l=", 10, &message.length) ||
        message.length > LONGEST_MESSAGE || (!is_request && !take_bytes(cursor, &message)))
        return export_bad_row(export, "the line should have a message such as '#0 a=03c f=0000 l=2 [00-af]'");
    if (message.address > 0x7F) /* 10 bits, which no display has */
        return true;
    message.read = is_request || is_reply;

    for (size_t i = 0; is_reply && i < transfer->count; i++) {
        if (transfer->messages[i].number == message.number && transfer->messages[i].read) {
            message.time_ps = transfer->messages[i].time_ps;
            transfer->messages[i] = message;
            return true;
        }
    }
    char bus[EXPORT_NAME_BYTES];
    memcpy(bus, export->analyzer, sizeof bus);
    bool is_next = message.number > 0 && transfer->count < MOST_MESSAGES && !strcmp(bus, transfer->bus);
    if (!is_next && !replay_transfer(transfer, false))
        return false;
    memcpy(transfer->bus, bus, sizeof bus);
    transfer->messages[transfer->count++] = message;
    return true;
}

/* The time is the word before the event's name, if there is one: what else precedes it depends on the kernel. */
static const char *cut_out_time(const char *line, char *event)
{
    char *end = event - strlen("i2c_");
    while (end > line && strchr(": \t", end[-1]))
        end--;
    char *start = end;
    while (start > line && strchr("0123456789.", start[-1]))
        start--;
    if (!memchr(start, '.', (size_t)(end - start)))
        return NULL;
    *end = '\0';
    return start;
}

static bool read_line(transfer_t *transfer, char *line)
{
    export_t *export = transfer->export;
    char *event = find_event(line);
    if (!event) {
        if (!export->is_survey && strstr(line, "[LOST "))
            source_warn(export->source, text_line_number(export->source),
                        "the kernel lost events here.\nRaise buffer_size_kb, and trace again.");
        return !text_line_is_open(export->source) || !line[strspn(line, " \t")] ||
               export_bad_row(export, "the line is incomplete");
    }
    const char *bus = strstr(event, " i2c-") + 1, *fields = bus + strcspn(bus, " \t");
    snprintf(export->analyzer, sizeof export->analyzer, "%.*s", (int)(fields - bus), bus);
    if (!export_row(export, cut_out_time(line, event), 0))
        return false;
    if (!*fields)
        return export_bad_row(export, "the line is incomplete");
    if (!export_is_chosen(export, true))
        return true;
    if (strncmp(event, "result", strlen("result")) != 0)
        return read_message(transfer, event, fields);
    const char *result = strstr(fields, "ret=");
    if (!result || !result[strlen("ret=")])
        return export_bad_row(export, "the line should have a result such as 'n=1 ret=1'");
    return replay_transfer(transfer, result[strlen("ret=")] == '-' || result[strlen("ret=")] == '0');
}

static void scan(export_t *export)
{
    transfer_t transfer = {.export = export};
    for (char *line; (line = text_line(export->source));) {
        if (!read_line(&transfer, line))
            break;
    }
    replay_transfer(&transfer, false);
}

static void read_file(source_t *source)
{
    export_replay(&(export_t){source, "Linux ftrace", scan, .has_software_times = true});
}

const reader_t ftrace_reader = {.is_text = true, .sniff = sniff, .read = read_file};
