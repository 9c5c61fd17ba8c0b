/* The steps of an I2C transfer. Each is a byte on the wire: an address, the prefix or the payload. */
#include "frontend/stand-ins/board/state.h"

enum { I2C_CLOCKS_PER_BYTE = 9 };

uint64_t board_i2c_header_steps(const i2c_format_t *i2c)
{
    return !i2c->continued + i2c->prefix_count + (i2c->read && i2c->prefix_count);
}

static bool is_address_step(const i2c_format_t *i2c, uint64_t step)
{
    return (step == 0 && !i2c->continued) ||
           (i2c->read && i2c->prefix_count && step + 1 == board_i2c_header_steps(i2c));
}

static void send_i2c_byte(const slot_t *slot, uint64_t step, uint8_t byte)
{
    bytes_head_t head = {BYTES_I2C, slot->transfer.clock_hz, slot->start_ps + step * slot->word_ps, slot->word_ps};
    EACH_REACHED (module, slot)
        module_add_bytes(module, &head, &byte, 1);
}

static bool is_acknowledged(const slot_t *slot)
{
    EACH_REACHED (module, slot)
        if (module->is_addressed)
            return true;
    return false;
}

/* After a NACK one byte goes out even so, for the diagnosis to know that this was more than a probe. */
static void send_i2c_address(slot_t *slot)
{
    transfer_t *transfer = &slot->transfer;
    const i2c_format_t *i2c = &transfer->i2c;
    bool read = i2c->read && slot->steps + 1 == board_i2c_header_steps(i2c);
    bool has_payload = !read && (transfer->count || i2c->prefix_count);
    EACH_REACHED (module, slot) {
        module_wait_until(module, slot->start_ps + slot->steps * slot->word_ps);
        module->is_addressed =
            module->calls->i2c_start(module->instance, transfer->clock_hz, i2c->address, read, has_payload);
    }
    board.refused_address = is_acknowledged(slot) ? 0 : i2c->address;
    if (!is_acknowledged(slot)) {
        transfer->result = TRANSFER_NACK;
        slot->end = slot->steps + 1 + has_payload;
    }
}

static uint8_t receive_i2c_byte(const slot_t *slot)
{
    uint8_t on_wire = 0xFF;
    EACH_REACHED (module, slot)
        if (module->is_addressed)
            on_wire &= module->calls->i2c_receive(module->instance, slot->transfer.clock_hz);
    return on_wire;
}

void board_make_i2c_step(slot_t *slot)
{
    const transfer_t *transfer = &slot->transfer;
    const i2c_format_t *i2c = &transfer->i2c;
    uint64_t step = slot->steps, header_steps = board_i2c_header_steps(i2c);
    if (is_address_step(i2c, step)) {
        send_i2c_address(slot);
    } else if (step < header_steps) {
        send_i2c_byte(slot, step, i2c->prefix[step - !i2c->continued]);
    } else if (i2c->read) {
        ((uint8_t *)transfer->received)[step - header_steps] = receive_i2c_byte(slot);
    } else {
        uint32_t word = transfer_word(transfer, (size_t)(step - header_steps));
        slot->hash_as_sent = hash_in(slot->hash_as_sent, word);
        send_i2c_byte(slot, step, (uint8_t)word);
    }
    slot->steps++;
}

void board_begin_i2c(slot_t *slot)
{
    transfer_t *transfer = &slot->transfer;
    uint32_t clock_hz = transfer->clock_hz;
    EACH_REACHED (module, slot)
        if (!clock_hz && module->calls->i2c_clock_hz)
            clock_hz = module->calls->i2c_clock_hz(module->instance);
    slot->word_ps = clocks_ps(I2C_CLOCKS_PER_BYTE, clock_hz ? clock_hz : ASSUMED_I2C_HZ);
    slot->end = board_i2c_header_steps(&transfer->i2c) + transfer->count;
    if (transfer->i2c.continued) {
        slot->start_ps -= TRANSFER_MARGIN_PS;
        transfer->result = is_acknowledged(slot) ? TRANSFER_DONE : TRANSFER_NACK;
        slot->end = transfer->result == TRANSFER_DONE ? slot->end : 0;
    }
}
