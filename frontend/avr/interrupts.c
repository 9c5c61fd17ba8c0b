/* The interrupt flags and enables, as the datasheets have them. simavr looks at an enable only as its flag is set. */
#include "frontend/avr/mcu.h"

void interrupts_add(mcu_t *mcu, avr_int_vector_t *vector)
{
    if (mcu->avr->interrupts.vector_count < LENGTH(mcu->avr->interrupts.vector))
        avr_register_vector(mcu->avr, vector);
}

/* simavr leaves a cleared interrupt in its queue, which would fill up while interrupts are off. */
static void withdraw(avr_t *avr, avr_int_vector_t *vector)
{
    avr_int_pending_t *queue = &avr->interrupts.pending;
    unsigned kept = queue->read;
    vector->pending = false;
    for (unsigned i = queue->read; i != queue->write; i = (i + 1) % LENGTH(queue->buffer)) {
        if (queue->buffer[i] != vector) {
            queue->buffer[kept] = queue->buffer[i];
            kept = (kept + 1) % LENGTH(queue->buffer);
        }
    }
    queue->write = (uint16_t)kept;
}

void interrupt_request(mcu_t *mcu, avr_int_vector_t *vector, bool is_requested)
{
    if (is_requested)
        avr_raise_interrupt(mcu->avr, vector);
    else if (vector->pending)
        withdraw(mcu->avr, vector);
}

void interrupt_on_return(mcu_t *mcu, avr_int_vector_t *vector, avr_irq_notify_t on_return)
{
    avr_irq_register_notify(vector->irq + AVR_INT_IRQ_RUNNING, on_return, mcu);
}

void interrupts_write_enables(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    avr->data[address] = value;
    for (unsigned i = 0; i < avr->interrupts.vector_count; i++) {
        avr_int_vector_t *vector = avr->interrupts.vector[i];
        if (vector->enable.reg == address)
            interrupt_request(context, vector,
                              avr_regbit_get(avr, vector->enable) && avr_regbit_get(avr, vector->raised));
    }
}

void interrupts_write_flags(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    uint8_t cleared = cpu_ones_written(context, value);
    avr->data[address] &= (uint8_t)~cleared;
    for (unsigned i = 0; i < avr->interrupts.vector_count; i++) {
        avr_int_vector_t *vector = avr->interrupts.vector[i];
        if (vector->raised.reg == address && cleared >> vector->raised.bit & 1)
            interrupt_request(context, vector, false);
    }
}
