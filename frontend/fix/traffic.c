#include "frontend/fix/traffic.h"

#include <string.h>

enum { FIELD_FORM, FIELD_LINE, FIELD_TIME, FIELD_DURATION, FIELD_NUMBER, FIELD_MILLIVOLTS, FIELD_PLACE, FIELD_COUNT };
enum { FORM_KIND = 0x1F, FORM_READ = 0x20, FORM_CONTINUED = 0x40, FORM_UNKNOWN = 0x80, FORM_BYTES = 0x100 };
enum { MORE_DIGITS = 0x80, MOST_HEADER_BYTES = 1 + 10 * TRAFFIC_FIELDS, MOST_EVENT_BYTES = 1 << 15 };

void traffic_open(traffic_t *traffic, uint32_t clock_hz)
{
    spool_open(&traffic->spool);
    traffic->clock_hz = clock_hz;
    traffic->steps = 0;
    memset(traffic->fields, 0, sizeof traffic->fields);
}

void traffic_close(traffic_t *traffic)
{
    spool_close(&traffic->spool);
}

/* An event is stored as a bit for each field that has changed, the changed bits of those in base 128, and its bytes. */
static void store(traffic_t *traffic, const event_t *event)
{
    const uint64_t fields[TRAFFIC_FIELDS] = {
        [FIELD_FORM] = event->kind | (event->read ? FORM_READ : 0) | (event->continued ? FORM_CONTINUED : 0) |
                       (event->unknown ? FORM_UNKNOWN : 0) | (event->bytes ? FORM_BYTES : 0),
        [FIELD_LINE] = event->line,
        [FIELD_TIME] = (uint64_t)event->time_ps,
        [FIELD_DURATION] = (uint64_t)event->duration_ps,
        [FIELD_NUMBER] = event->value,
        [FIELD_MILLIVOLTS] = (uint32_t)event->millivolts,
        [FIELD_PLACE] = (uint64_t)event->mask << 32 | (uint64_t)event->x << 16 | event->y,
        [FIELD_COUNT] = event->count};
    uint8_t header[MOST_HEADER_BYTES] = {0};
    size_t size = 1;
    for (unsigned i = 0; i < TRAFFIC_FIELDS; i++) {
        header[0] |= (uint8_t)((fields[i] != traffic->fields[i]) << i);
        for (uint64_t bits = fields[i] ^ traffic->fields[i]; bits; bits /= MORE_DIGITS)
            header[size++] = (uint8_t)(bits % MORE_DIGITS | (bits >= MORE_DIGITS ? MORE_DIGITS : 0));
    }
    memcpy(traffic->fields, fields, sizeof fields);
    spool_add(&traffic->spool, header, size);
    if (event->bytes)
        spool_add(&traffic->spool, event->bytes, event->count);
    traffic->steps += steps_of(event);
}

void traffic_add(traffic_t *traffic, const event_t *event)
{
    event_t piece = *event;
    for (; piece.bytes && piece.count > MOST_EVENT_BYTES; piece.continued = true) {
        size_t rest = piece.count - MOST_EVENT_BYTES;
        piece.count = MOST_EVENT_BYTES;
        store(traffic, &piece);
        piece.bytes += MOST_EVENT_BYTES;
        piece.count = rest;
    }
    if (steps_of(&piece))
        store(traffic, &piece);
}

int traffic_end(traffic_t *traffic)
{
    spool_flush(&traffic->spool);
    return traffic->spool.error;
}

/* Gives the size that the event is stored in. */
static size_t load(const uint8_t *stored, uint64_t *fields, event_t *event)
{
    size_t size = 1;
    for (unsigned i = 0, changed = stored[0]; changed; i++, changed >>= 1) {
        for (unsigned shift = 0, digit = changed & 1 ? MORE_DIGITS : 0; digit >= MORE_DIGITS; shift += 7) {
            digit = stored[size++];
            fields[i] ^= (uint64_t)(digit % MORE_DIGITS) << shift;
        }
    }
    uint64_t form = fields[FIELD_FORM];
    *event = (event_t){.kind = (event_kind_t)(form & FORM_KIND),
                       .line = (uint32_t)fields[FIELD_LINE],
                       .time_ps = (ps_t)fields[FIELD_TIME],
                       .duration_ps = (ps_t)fields[FIELD_DURATION],
                       .value = (uint32_t)fields[FIELD_NUMBER],
                       .mask = (uint32_t)(fields[FIELD_PLACE] >> 32),
                       .millivolts = (int32_t)fields[FIELD_MILLIVOLTS],
                       .x = (uint16_t)(fields[FIELD_PLACE] >> 16),
                       .y = (uint16_t)fields[FIELD_PLACE],
                       .read = form & FORM_READ,
                       .continued = form & FORM_CONTINUED,
                       .unknown = form & FORM_UNKNOWN,
                       .count = (size_t)fields[FIELD_COUNT],
                       .bytes = form & FORM_BYTES ? stored + size : NULL};
    return size + (event->bytes ? event->count : 0);
}

traffic_cursor_t traffic_tail(const traffic_t *traffic)
{
    traffic_cursor_t cursor = {.offset = traffic->spool.size};
    memcpy(cursor.fields, traffic->fields, sizeof cursor.fields);
    return cursor;
}

bool traffic_play_from(const traffic_t *traffic, traffic_cursor_t *cursor, take_fn take, void *context)
{
    enum { BLOCK_BYTES = 1 << 16 };
    uint8_t block[BLOCK_BYTES + MOST_HEADER_BYTES + MOST_EVENT_BYTES];
    while (cursor->offset < traffic->spool.size) {
        uint64_t left = traffic->spool.size - cursor->offset;
        spool_read(&traffic->spool, cursor->offset, block, left < sizeof block ? (size_t)left : sizeof block);
        for (size_t used = 0; used < BLOCK_BYTES && used < left;) {
            event_t event;
            size_t size = load(block + used, cursor->fields, &event);
            if (!take(context, &event)) {
                load(block + used, cursor->fields, &event); /* the same bits change the fields back */
                return false;
            }
            used += size;
            cursor->offset += size;
        }
    }
    return true;
}

bool traffic_play(const traffic_t *traffic, take_fn take, void *context)
{
    return traffic_play_from(traffic, &(traffic_cursor_t){0}, take, context);
}
