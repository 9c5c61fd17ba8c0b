/* I2C and SPI transfers, which go on as time passes. A blocking call is one that waits for its own. */
#include "frontend/stand-ins/board/state.h"

/* Longer than any panel's whole picture takes at 400 kHz. */
#define LONGEST_CHAIN_PS (250 * OLEDEMU_MS)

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
        return slot->start_ps + slot->end / transfer->spi.word_bits * slot->word_ps + TRANSFER_MARGIN_PS;
    bool is_in_header = slot->steps < sooner(slot->end, board_i2c_header_steps(&transfer->i2c));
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
        board_make_i2c_step(slot);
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
                     .start_ps = board_deadline(1, TRANSFER_MARGIN_PS)};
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
        board_begin_i2c(slot);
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
    if (board.run.see_transfer)
        board.run.see_transfer(slot);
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
        board_wait_for((board_wait_t){.until_ps = board_deadline(2, TRANSFER_MARGIN_PS), .is_brief = true});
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
