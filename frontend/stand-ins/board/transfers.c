/* I2C and SPI transfers, which go on as time passes. A blocking call is one that waits for its own. */
#include "frontend/stand-ins/board/state.h"

#include <string.h>

enum { I2C_CLOCKS_PER_BYTE = 9 };

/* What entering and leaving a driver's call takes. */
#define MARGIN_PS (500 * OLEDEMU_NS)

/* Longer than any panel's whole picture takes at 400 kHz. */
#define LONGEST_CHAIN_PS (250 * OLEDEMU_MS)

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares its argument. */
#define EACH_REACHED(module, slot) \
    EACH_MODULE (module)           \
        if ((slot)->reaches[module - board.modules])

/* ---- I2C: a step is a byte on the wire, which is an address, the prefix or the payload ---- */

static uint64_t i2c_header_steps(const i2c_format_t *i2c)
{
    return !i2c->continued + i2c->prefix_count + (i2c->read && i2c->prefix_count);
}

static bool is_address_step(const i2c_format_t *i2c, uint64_t step)
{
    return (step == 0 && !i2c->continued) || (i2c->read && i2c->prefix_count && step + 1 == i2c_header_steps(i2c));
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
    bool read = i2c->read && slot->steps + 1 == i2c_header_steps(i2c);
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

static void make_i2c_step(slot_t *slot)
{
    const transfer_t *transfer = &slot->transfer;
    const i2c_format_t *i2c = &transfer->i2c;
    uint64_t step = slot->steps, header_steps = i2c_header_steps(i2c);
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

static void begin_i2c(slot_t *slot)
{
    transfer_t *transfer = &slot->transfer;
    uint32_t clock_hz = transfer->clock_hz;
    EACH_REACHED (module, slot)
        if (!clock_hz && module->calls->i2c_clock_hz)
            clock_hz = module->calls->i2c_clock_hz(module->instance);
    slot->word_ps = clocks_ps(I2C_CLOCKS_PER_BYTE, clock_hz ? clock_hz : ASSUMED_I2C_HZ);
    slot->end = i2c_header_steps(&transfer->i2c) + transfer->count;
    if (transfer->i2c.continued) {
        slot->start_ps -= MARGIN_PS;
        transfer->result = is_acknowledged(slot) ? TRANSFER_DONE : TRANSFER_NACK;
        slot->end = transfer->result == TRANSFER_DONE ? slot->end : 0;
    }
}

/* ---- SPI: a step is a bit ---- */

/* No module drives MISO, so what comes back is a pin at rest. */
static void make_spi_steps(slot_t *slot, uint64_t end)
{
    const transfer_t *transfer = &slot->transfer;
    size_t first_word = (size_t)(slot->steps / transfer->spi.word_bits);
    size_t end_word = (size_t)(end / transfer->spi.word_bits);
    EACH_REACHED (module, slot)
        module_shift(module, transfer, slot->start_ps, slot->steps, end);
    slot->steps = end;
    for (size_t i = first_word; i < end_word && !slot->is_blocking; i++)
        slot->hash_as_sent = hash_in(slot->hash_as_sent, transfer_word(transfer, i));
    for (size_t i = first_word; i < end_word && transfer->received; i++) {
        uint32_t ones = (1U << transfer->spi.word_bits) - 1;
        if (transfer->word_bytes == 2)
            ((uint16_t *)transfer->received)[i] = (uint16_t)ones;
        else
            ((uint8_t *)transfer->received)[i] = (uint8_t)ones;
    }
}

static void begin_spi(slot_t *slot)
{
    const transfer_t *transfer = &slot->transfer;
    board.has_used_spi = true;
    slot->word_ps = clocks_ps(transfer->spi.word_bits, transfer->clock_hz);
    slot->end = transfer->count * transfer->spi.word_bits;
    EACH_REACHED (module, slot)
        module_begin_spi(module, transfer, board.now_ps);
}

/* ---- Both ---- */

static unsigned steps_per_word(const transfer_t *transfer)
{
    return transfer->is_i2c ? 1 : transfer->spi.word_bits;
}

/* Whether an address is answered decides how long the rest is. */
static uint64_t next_event_ps(const slot_t *slot)
{
    const transfer_t *transfer = &slot->transfer;
    if (!transfer->is_i2c)
        return slot->start_ps + slot->end / transfer->spi.word_bits * slot->word_ps + MARGIN_PS;
    bool is_in_header = slot->steps < sooner(slot->end, i2c_header_steps(&transfer->i2c));
    return slot->start_ps + (is_in_header ? slot->steps + 1 : slot->end) * slot->word_ps;
}

uint64_t board_next_transfer_ps(void)
{
    uint64_t next_ps = BOARD_NEVER;
    EACH_SLOT (slot)
        if (slot->state == SLOT_MOVING)
            next_ps = sooner(next_ps, next_event_ps(slot));
    return next_ps;
}

static void free_slot(slot_t *slot)
{
    slot->state = SLOT_FREE;
    while (board.slot_count && board.slots[board.slot_count - 1].state == SLOT_FREE)
        board.slot_count--;
}

static void interrupt_firmware(void *context)
{
    slot_t *slot = context;
    transfer_t transfer = slot->transfer;
    free_slot(slot);
    transfer.on_interrupt(&transfer);
}

static void release_bus(slot_t *slot)
{
    const transfer_t *transfer = &slot->transfer;
    slot->state = SLOT_ENDED;
    EACH_REACHED (module, slot) {
        if (!transfer->is_i2c) {
            module_end_spi(module, transfer, board.now_ps);
        } else if (transfer->result != TRANSFER_DONE || !transfer->i2c.keeps_bus) {
            module_wait_until(module, board.now_ps);
            module->calls->i2c_stop(module->instance);
        }
        module->transfers--;
    }
}

static void end_transfer(slot_t *slot)
{
    release_bus(slot);
    board.happenings++;
    if (slot->is_blocking)
        return;
    transfer_t transfer = slot->transfer;
    if (transfer.result == TRANSFER_DONE && transfer.sent && !transfer.may_change &&
        slot->hash_as_sent != slot->hash_at_start)
        board_warn("the firmware changed a buffer while %s was sending it in the background, so the display got a "
                   "mix of old and new bytes. Wait for the transfer to end first, or use a second buffer",
                   transfer.port_name);
    slot->interrupt = (board_timer_t){.fire = interrupt_firmware, .context = slot};
    if (transfer.on_interrupt)
        board_schedule(&slot->interrupt, board.now_ps);
    else
        free_slot(slot);
    if (transfer.on_end)
        transfer.on_end(&transfer);
}

static void advance(slot_t *slot, bool into_words)
{
    const transfer_t *transfer = &slot->transfer;
    uint64_t gone_ps = board.now_ps > slot->start_ps ? board.now_ps - slot->start_ps : 0;
    uint64_t due = sooner(gone_ps / slot->word_ps, slot->end) * steps_per_word(transfer);
    if (into_words)
        due += gone_ps % slot->word_ps * steps_per_word(transfer) / slot->word_ps;
    while (transfer->is_i2c && slot->steps < sooner(due, slot->end))
        make_i2c_step(slot);
    if (!transfer->is_i2c && slot->steps < sooner(due, slot->end))
        make_spi_steps(slot, sooner(due, slot->end));
    if (board.now_ps == BOARD_NEVER || (slot->steps == slot->end && next_event_ps(slot) <= board.now_ps))
        end_transfer(slot);
}

void board_advance_transfers(bool into_words)
{
    EACH_SLOT (slot)
        if (slot->state == SLOT_MOVING)
            advance(slot, into_words);
}

/* An SPI driver stops feeding the port at the deadline. An I2C driver waits for its last byte too. */
static void cut_at_deadline(slot_t *slot)
{
    transfer_t *transfer = &slot->transfer;
    uint64_t room_ps = transfer->deadline_ps > slot->start_ps ? transfer->deadline_ps - slot->start_ps : 0;
    uint64_t words = slot->end / steps_per_word(transfer);
    uint64_t fitting = room_ps / slot->word_ps + (transfer->is_i2c ? 0 : transfer->spi.buffered_words);
    if (transfer->deadline_ps == BOARD_NEVER || !transfer->count || fitting >= words)
        return;
    transfer->result = TRANSFER_TIMEOUT;
    slot->end = (fitting + transfer->is_i2c) * steps_per_word(transfer);
}

static slot_t *begin_transfer(const transfer_t *transfer, bool is_blocking)
{
    slot_t *slot = board.slots;
    while (slot < board.slots + board.slot_count && slot->state != SLOT_FREE)
        slot++;
    if (slot == board.slots + BOARD_TRANSFERS)
        board_fail("the firmware has more than %d transfers under way", BOARD_TRANSFERS);
    board.slot_count += slot == board.slots + board.slot_count;
    board.polls = 0;
    *slot = (slot_t){.transfer = *transfer,
                     .state = SLOT_MOVING,
                     .is_blocking = is_blocking,
                     .start_ps = board_deadline(1, MARGIN_PS)};
    slot->start_ps = sooner(slot->start_ps, BOARD_NEVER / 2);
    bool has_pins = !board.wiring.strict || board_has_pins(transfer->port);
    if (!has_pins)
        board_warn("%s has no pins, so what it sends goes nowhere. %s", transfer->port_name, board_chip.port_advice);
    EACH_MODULE (module)
        slot->reaches[module - board.modules] = has_pins && board_is_on_port(module, transfer);
    EACH_REACHED (module, slot) {
        board_check_outputs(module);
        module->transfers++;
    }
    if (transfer->is_i2c)
        begin_i2c(slot);
    else
        begin_spi(slot);
    cut_at_deadline(slot);
    return slot;
}

static bool has_ended(const void *slot)
{
    return ((const slot_t *)slot)->state != SLOT_MOVING;
}

transfer_result_t board_transfer(const transfer_t *transfer)
{
    slot_t *slot = begin_transfer(transfer, true);
    board_wait_for((board_wait_t){.until_ps = BOARD_NEVER, .is_done = has_ended, .context = slot, .is_brief = true});
    if (slot->state == SLOT_MOVING) /* time itself has run out */
        advance(slot, false);
    if (slot->transfer.result == TRANSFER_TIMEOUT)
        board_warn("a transfer of %zu bytes on %s was cut short by its timeout. It needs %.1f ms",
                   transfer->count * transfer->word_bytes, transfer->port_name,
                   (double)(transfer->count * slot->word_ps) / (double)OLEDEMU_MS);
    free_slot(slot);
    return slot->transfer.result;
}

void board_start_transfer(const transfer_t *transfer)
{
    slot_t *slot = begin_transfer(transfer, false);
    for (size_t i = 0; transfer->sent && i < transfer->count; i++)
        slot->hash_at_start = hash_in(slot->hash_at_start, transfer_word(transfer, i));
}

static bool are_all_ended(const void *context)
{
    (void)context;
    return board_next_transfer_ps() == BOARD_NEVER;
}

/* Outside a run, nothing would notice firmware that spins on a flag which its callback sets. So the transfer is done
 * here, with those that its callback starts; what is left of an endless chain goes on as time passes. */
void board_leave_transfers(void)
{
    if (board.run.end || board.wiring.background || board.in_interrupt)
        board_wait_for((board_wait_t){.until_ps = board_deadline(2, MARGIN_PS), .is_brief = true});
    else
        board_wait_for((board_wait_t){.until_ps = board_deadline(1, LONGEST_CHAIN_PS), .is_done = are_all_ended});
}

void board_abort_transfers(const void *port)
{
    EACH_SLOT (slot) {
        if (slot->state == SLOT_FREE || slot->transfer.port != port || slot->is_blocking)
            continue;
        slot->transfer.i2c.keeps_bus = false;
        if (slot->state == SLOT_MOVING)
            release_bus(slot);
        board_cancel(&slot->interrupt);
        free_slot(slot);
    }
}

bool board_is_port_busy(const void *port)
{
    EACH_SLOT (slot)
        if (slot->state == SLOT_MOVING && slot->transfer.port == port)
            return true;
    return false;
}

/* Their buffers may be on a stack that is about to be left. */
void board_finish_transfers(void)
{
    for (uint64_t until_ps = board_deadline(1, OLEDEMU_S); board_next_transfer_ps() < until_ps;)
        board_move_to(board_next_transfer_ps());
    EACH_SLOT (slot) {
        if (slot->state == SLOT_MOVING)
            release_bus(slot);
        if (!slot->interrupt.fire)
            free_slot(slot);
    }
}
