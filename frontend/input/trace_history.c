#include "frontend/input/trace_history.h"

#include "frontend/common/events.h"

#include <string.h>

enum { MAX_AGAIN_BYTES = 4096 };

/* 1 is the last statement, and 0 is the place of the next. */
static size_t index_back(const trace_history_t *history, uint64_t distance)
{
    return (history->count - distance) % TRACE_WINDOW;
}

void history_add(trace_history_t *history, ps_t step_ps, size_t payload, const event_t *events, size_t event_count)
{
    past_statement_t *past = &history->statements[index_back(history, 0)];
    past->step_ps = step_ps;
    past->payload = payload;
    past->event_count = event_count;
    memcpy(past->events, events, event_count * sizeof *events);
    history->count++;
}

/* The run may be longer than its distance, and then comes round to the statements that it has repeated. */
bool history_parse_again(const trace_history_t *history, line_words_t *words, ps_t time_ps, again_t *again)
{
    size_t given = 0, needed = 0;
    if (!take_number(words, "a distance", 1, TRACE_WINDOW, &again->distance) ||
        !take_number(words, "a count", 1, TRACE_WINDOW, &again->count) || !count_byte_list(words, &given))
        return false;
    if (!history || again->distance > history->count)
        return fail(words->error, "'again' goes back %u statements, but the trace has fewer before it",
                    again->distance);
    for (uint32_t i = 0; i < again->count; i++) {
        const past_statement_t *past = &history->statements[index_back(history, again->distance - i % again->distance)];
        needed += past->payload;
        time_ps += past->step_ps;
        if (time_ps > PS_LIMIT)
            return fail(words->error, "the waits add up to more than the limit of 30 days");
    }
    if (needed != given)
        return fail(words->error, "the repeated statements carry %zu bytes, but this line has %zu", needed, given);
    again->byte_list = take_rest(words);
    return needed <= MAX_AGAIN_BYTES || fail(words->error, "'again' may carry at most %d bytes", MAX_AGAIN_BYTES);
}

static void keep_bytes(void *context, const event_t *event)
{
    uint8_t **end = context;
    memcpy(*end, event->bytes, event->count);
    *end += event->count;
}

uint64_t history_repeat(trace_history_t *history, const again_t *again, ps_t *time_ps, event_fn emit, void *context)
{
    uint8_t bytes[MAX_AGAIN_BYTES], *next = bytes;
    uint64_t byte_count = again->count;
    emit_byte_list(again->byte_list, (event_t){0}, keep_bytes, &(uint8_t *){bytes});
    for (uint32_t i = 0; i < again->count; i++) {
        past_statement_t *past = &history->statements[index_back(history, 0)];
        *past = history->statements[index_back(history, again->distance)];
        history->count++;
        *time_ps += past->step_ps;
        for (size_t index = 0; index < past->event_count; index++) {
            event_t event = past->events[index];
            event.line = again->line;
            if (event.kind == EVENT_WAIT && !event.duration_ps)
                event.time_ps = *time_ps;
            if (carries_bytes(&event)) {
                event.bytes = next;
                event.count = past->payload;
            }
            byte_count += event.count;
            if (emit)
                emit(context, &event);
        }
        next += past->payload;
    }
    return byte_count;
}
