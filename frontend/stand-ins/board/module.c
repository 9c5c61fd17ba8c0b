#include "frontend/stand-ins/board/state.h"

#include <string.h>

/* Bytes join the run in the buffer if they follow it within this, which allows for the rounding of their length. */
#define ROUNDING_PS (10 * OLEDEMU_NS)

/* How often an instance that nobody looks at is told the time. */
#define SYNC_EVERY_PS OLEDEMU_MS

enum {
    SELECT_PINS = OLEDEMU_PIN_CS | OLEDEMU_PIN_DC,
    CLOCKED_PINS = OLEDEMU_PIN_SCK | OLEDEMU_PIN_MOSI | OLEDEMU_PIN_WR | OLEDEMU_PIN_RD | OLEDEMU_PIN_E,
};

static bool is_looked_at(const module_t *module)
{
    return module->calls->now != NULL;
}

static void flush(module_t *module)
{
    const bytes_head_t *head = &module->head;
    if (!module->count)
        return;
    module->calls->wait_until(module->instance, head->start_ps);
    if (head->kind == BYTES_I2C)
        module->calls->i2c_send(module->instance, head->clock_hz, module->buffer, module->count);
    else
        module->calls->spi_write(module->instance, head->clock_hz, head->kind == BYTES_DATA, module->buffer,
                                 module->count);
    module->count = 0;
}

static bool goes_on(const module_t *module, const bytes_head_t *head)
{
    const bytes_head_t *run = &module->head;
    return head->kind == run->kind && head->clock_hz == run->clock_hz &&
           head->start_ps <= run->start_ps + module->count * run->byte_ps + ROUNDING_PS;
}

void module_add_bytes(module_t *module, const bytes_head_t *head, const uint8_t *bytes, size_t count)
{
    for (bytes_head_t rest = *head; count;) {
        if (module->count == WRITE_BUFFER_BYTES || !goes_on(module, &rest))
            flush(module);
        if (!module->count)
            module->head = rest;
        size_t taken = sooner(count, WRITE_BUFFER_BYTES - module->count);
        memcpy(module->buffer + module->count, bytes, taken);
        module->count += taken;
        rest.start_ps += taken * rest.byte_ps;
        bytes += taken;
        count -= taken;
    }
}

/* The board's time goes on past the instance's limit, so that the firmware's waits still end. */
void module_wait_until(module_t *module, uint64_t time_ps)
{
    board.module_calls_open++;
    flush(module);
    module->calls->wait_until(module->instance, sooner(time_ps, OLEDEMU_TIME_LIMIT));
    module->synced_ps = time_ps;
    board.module_calls_open--;
}

void module_sync(module_t *module, uint64_t now_ps)
{
    if (!module->transfers && (is_looked_at(module) || now_ps >= module->synced_ps + SYNC_EVERY_PS))
        module_wait_until(module, now_ps);
}

static void tell_pins(module_t *module, uint32_t mask)
{
    module->calls->set_pins(module->instance, mask, module->levels & mask);
    module->untold &= ~mask;
}

/* A chip may need to have seen CS# high before it is selected. */
void module_stop_deferring(module_t *module)
{
    if (module->untold & OLEDEMU_PIN_CS)
        module->calls->set_pins(module->instance, OLEDEMU_PIN_CS, OLEDEMU_PIN_CS);
    if (module->untold)
        tell_pins(module, module->untold);
    module->defers_pins = false;
}

void module_set_pins(module_t *module, uint64_t time_ps, uint32_t mask, uint32_t levels)
{
    uint32_t moved = (module->levels ^ levels) & mask, news = moved | (mask & ~module->driven);
    if (moved & SELECT_PINS)
        module_send_gathered_bits(module);
    if (moved & OLEDEMU_PIN_CS)
        module->edge_bits = 0;
    module->levels ^= moved;
    module->driven |= mask;
    if (module->defers_pins) {
        module->untold |= news & SELECT_PINS;
        news &= ~(uint32_t)SELECT_PINS;
    }
    if (!news)
        return;
    module_wait_until(module, time_ps);
    if (news & CLOCKED_PINS)
        module_stop_deferring(module);
    tell_pins(module, news);
}
