#include "frontend/view/model/step.h"
#include "frontend/common/events.h"

enum { FORM_KIND = 0x1F, FORM_READ = 0x20, FORM_CONTINUED = 0x40, FORM_UNKNOWN = 0x80 };
enum { DIGIT_BITS = 7, MORE_DIGITS = 1 << DIGIT_BITS };

static uint64_t operand_of(const event_t *event)
{
    switch (event->kind) {
    case EVENT_PINS:
        return event->mask;
    case EVENT_RAIL:
        return (uint64_t)event->millivolts;
    case EVENT_TOUCH:
        return (uint64_t)event->x << 16 | event->y;
    default:
        return event->count;
    }
}

step_t step_after(const step_t *last, const event_t *event, moment_t end)
{
    return (step_t){.fields = {[STEP_FORM] = event->kind | (event->read ? FORM_READ : 0) |
                                             (event->continued ? FORM_CONTINUED : 0) |
                                             (event->unknown ? FORM_UNKNOWN : 0),
                               [STEP_GAP] = (uint64_t)(event->time_ps - last->after.time_ps),
                               [STEP_DURATION] = (uint64_t)(end.time_ps - event->time_ps),
                               [STEP_BYTES] = end.byte_index - last->after.byte_index,
                               [STEP_LINE] = event->line,
                               [STEP_VALUE] = event->value,
                               [STEP_OPERAND] = operand_of(event)},
                    .byte = carries_bytes(event) ? *event->bytes : 0,
                    .after = {last->after.step + 1, end.byte_index, end.time_ps}};
}

ps_t step_start_ps(const step_t *step)
{
    return step->after.time_ps - (ps_t)step->fields[STEP_DURATION];
}

event_t step_event(const step_t *step)
{
    uint64_t form = step->fields[STEP_FORM], operand = step->fields[STEP_OPERAND];
    event_t event = {.kind = (event_kind_t)(form & FORM_KIND),
                     .line = (uint32_t)step->fields[STEP_LINE],
                     .time_ps = step_start_ps(step),
                     .value = (uint32_t)step->fields[STEP_VALUE],
                     .read = form & FORM_READ,
                     .continued = form & FORM_CONTINUED,
                     .unknown = form & FORM_UNKNOWN};
    if (event.kind == EVENT_PINS) {
        event.mask = (uint32_t)operand;
    } else if (event.kind == EVENT_RAIL) {
        event.millivolts = (int32_t)operand;
    } else if (event.kind == EVENT_TOUCH) {
        event.x = (uint16_t)(operand >> 16);
        event.y = (uint16_t)operand;
    } else {
        event.count = (size_t)operand;
        event.bytes = carries_bytes(&event) ? &step->byte : NULL;
    }
    return event;
}

/* A bit for each field that has changed, the byte, and then those fields in base 128. */
size_t step_pack(const step_t *last, const step_t *step, uint8_t packed[MAX_PACKED_STEP])
{
    size_t size = 2;
    packed[0] = 0;
    packed[1] = step->byte;
    for (unsigned field = 0; field < STEP_FIELDS; field++) {
        uint64_t value = step->fields[field];
        if (value == last->fields[field])
            continue;
        packed[0] |= (uint8_t)(1U << field);
        for (; value >= MORE_DIGITS; value >>= DIGIT_BITS)
            packed[size++] = (uint8_t)(value | MORE_DIGITS);
        packed[size++] = (uint8_t)value;
    }
    return size;
}

size_t step_unpack(step_t *step, const uint8_t packed[MAX_PACKED_STEP])
{
    size_t size = 2;
    step->byte = packed[1];
    for (unsigned field = 0, changed = packed[0]; changed && field < STEP_FIELDS; field++, changed >>= 1) {
        if (!(changed & 1))
            continue;
        step->fields[field] = 0;
        for (unsigned shift = 0, digit = MORE_DIGITS; digit >= MORE_DIGITS && shift < 64; shift += DIGIT_BITS) {
            digit = packed[size++];
            step->fields[field] |= (uint64_t)(digit % MORE_DIGITS) << shift;
        }
    }
    step->after.step++;
    step->after.byte_index += step->fields[STEP_BYTES];
    step->after.time_ps += (ps_t)(step->fields[STEP_GAP] + step->fields[STEP_DURATION]);
    return size;
}
