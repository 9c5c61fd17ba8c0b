/* INTn and the pin change interrupts, after the ATmega328P datasheet's "External Interrupts". */
#include "frontend/avr/mcu.h"

typedef enum { LOW_LEVEL, ANY_EDGE, FALLING_EDGE, RISING_EDGE } sense_t;

static int place_of(const avr_extint_t *io, unsigned number)
{
    uint32_t port = (io->eint[number].port_ioctl & UINT8_MAX) - 'A';
    return port < MAX_PORTS ? (int)port * PORT_BITS + io->eint[number].port_pin : NOWHERE;
}

/* An interrupt with one control bit senses only edges. */
static sense_t sense_of(const mcu_t *mcu, unsigned number)
{
    avr_regbit_t *bits = mcu->external_interrupts->eint[number].isc;
    return (sense_t)(bits[1].reg ? avr_regbit_get_array(mcu->avr, bits, 2)
                                 : FALLING_EDGE + avr_regbit_get(mcu->avr, bits[0]));
}

/* A low level asks for its interrupt for as long as it lasts, and leaves the flag clear. */
static void follow_levels(mcu_t *mcu)
{
    for (unsigned i = 0; mcu->external_interrupts && i < EXTINT_COUNT; i++) {
        avr_int_vector_t *vector = &mcu->external_interrupts->eint[i].vector;
        int place = place_of(mcu->external_interrupts, i);
        if (place == NOWHERE || sense_of(mcu, i) != LOW_LEVEL)
            continue;
        bool is_low = !(port_at(mcu, place)->levels >> place % PORT_BITS & 1);
        interrupt_request(mcu, vector, is_low && avr_regbit_get(mcu->avr, vector->enable));
        avr_regbit_clear(mcu->avr, vector->raised);
    }
}

void pin_interrupts_see(mcu_t *mcu, const port_t *port, uint8_t moved)
{
    if (port->io->r_pcint && moved & mcu->avr->data[port->io->r_pcint])
        interrupt_request(mcu, &port->io->pcint, true);
    for (unsigned i = 0; moved & port->interrupt_pins && i < EXTINT_COUNT; i++) {
        uint8_t bit = moved & port_bit(port, place_of(mcu->external_interrupts, i));
        if (!bit)
            continue;
        sense_t sense = sense_of(mcu, i);
        if (sense == ANY_EDGE || sense == (port->levels & bit ? RISING_EDGE : FALLING_EDGE))
            interrupt_request(mcu, &mcu->external_interrupts->eint[i].vector, true);
        else if (sense == LOW_LEVEL && avr_regbit_get(mcu->avr, mcu->external_interrupts->eint[i].vector.enable))
            follow_levels(mcu);
    }
}

static void write_enables(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    interrupts_write_enables(avr, address, value, context);
    follow_levels(context);
}

static void after_handler(avr_irq_t *irq, uint32_t is_running, void *context)
{
    (void)irq;
    if (!is_running)
        follow_levels(context);
}

static void take_registers(mcu_t *mcu, const avr_int_vector_t *vector)
{
    cpu_take_register(mcu, vector->enable.reg, NULL, write_enables, mcu);
    cpu_take_register(mcu, vector->raised.reg, NULL, interrupts_write_flags, mcu);
}

void pin_interrupts_connect(mcu_t *mcu)
{
    avr_extint_t *io = mcu->external_interrupts = cpu_peripheral(mcu, "extint", NULL);
    for (unsigned i = 0; io && i < EXTINT_COUNT; i++) {
        int place = place_of(io, i);
        if (place == NOWHERE)
            continue;
        port_at(mcu, place)->interrupt_pins |= (uint8_t)(1U << place % PORT_BITS);
        take_registers(mcu, &io->eint[i].vector);
        cpu_take_register(mcu, io->eint[i].isc[0].reg, NULL, write_enables, mcu);
        interrupt_on_return(mcu, &io->eint[i].vector, after_handler);
    }
    for (const port_t *port = mcu->ports; port < mcu->ports + MAX_PORTS; port++) {
        if (port->io) {
            take_registers(mcu, &port->io->pcint);
            cpu_take_register(mcu, port->io->r_pcint, NULL, NULL, mcu);
        }
    }
}
