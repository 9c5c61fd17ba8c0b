/* Follows the control bytes of I2C transfers, to tell which bytes are commands and which are data. */
#ifndef OLEDEMU_FIX_FRAMING_H
#define OLEDEMU_FIX_FRAMING_H

#include "emu/event.h"
#include "emu/inspect.h"

typedef struct {
    bool is_transfer; /* the last byte was part of an I2C transfer, so the other members apply to it */
    bool awaits_control;
    uint8_t address, control;
    uint64_t start_step, control_step;
    uint64_t payload_count;
} framing_t;

/* Takes an event of one step. Gives whether that is a command or a data byte, and sets `is_data` if so. */
static inline bool framing_take(framing_t *framing, const event_t *event, uint64_t step, bool *is_data)
{
    if (event->kind == EVENT_I2C_START)
        *framing = (framing_t){.awaits_control = true, .address = (uint8_t)event->value, .start_step = step};
    if (event->kind != EVENT_WRITE && event->kind != EVENT_I2C_SEND)
        return false;
    framing->is_transfer = event->kind == EVENT_I2C_SEND;
    if (framing->is_transfer && framing->awaits_control) {
        framing->awaits_control = false;
        framing->control = *event->bytes;
        framing->control_step = step;
        return false;
    }
    if (framing->is_transfer) {
        framing->awaits_control = framing->control & I2C_CONTROL_ONE_BYTE;
        framing->payload_count++;
    }
    *is_data = framing->is_transfer ? framing->control & I2C_CONTROL_DATA : event->value;
    return true;
}

#endif
