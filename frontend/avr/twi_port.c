/* The TWI port as the bus's only master, after the ATmega328P datasheet's chapter on it. */
#include "frontend/avr/mcu.h"

enum { TWINT = 0x80, TWEA = 0x40, TWSTA = 0x20, TWSTO = 0x10, TWWC = 0x08, TWEN = 0x04, TWIE = 0x01 }; /* TWCR */
enum { TWPS = 0x03 };                                                                                  /* TWSR */

/* In TWSR. Each that follows a byte is 8 more if that was not acknowledged. */
enum {
    STARTED = 0x08,
    RESTARTED = 0x10,
    WRITE_ADDRESSED = 0x18,
    SENT = 0x28,
    READ_ADDRESSED = 0x40,
    RECEIVED = 0x50,
    NO_STATUS = 0xF8,
    NOT_ACKNOWLEDGED = 0x08,
};

enum { BYTE_CLOCKS = 9 };

bool twi_port_is_on(const mcu_t *mcu)
{
    return mcu->twi.io && mcu->avr->data[mcu->twi.io->r_twcr] & TWEN;
}

static unsigned clock_cycles(const mcu_t *mcu)
{
    const uint8_t *data = mcu->avr->data;
    return 16 + (2U * data[mcu->twi.io->r_twbr] << 2 * (data[mcu->twi.io->r_twsr] & TWPS));
}

static uint32_t clock_hz_of(const mcu_t *mcu)
{
    return (mcu->avr->frequency + clock_cycles(mcu) - 1) / clock_cycles(mcu);
}

static bus_places_t places_of(const mcu_t *mcu)
{
    return (bus_places_t){mcu->twi.clock_place, mcu->twi.data_place};
}

static void show_to_probe(mcu_t *mcu, const char *steps)
{
    if (mcu->probe)
        probe_see_i2c(mcu->probe, places_of(mcu), cpu_now_ps(mcu), clock_hz_of(mcu), steps);
}

static void show_byte_to_probe(mcu_t *mcu, uint8_t byte, bool acknowledged)
{
    if (mcu->probe)
        probe_see_i2c_byte(mcu->probe, places_of(mcu), cpu_now_ps(mcu), clock_hz_of(mcu), byte, acknowledged);
}

static void set_status(mcu_t *mcu, uint8_t status)
{
    uint8_t *twsr = &mcu->avr->data[mcu->twi.io->r_twsr];
    *twsr = (uint8_t)((*twsr & TWPS) | status);
}

static void let_go(mcu_t *mcu)
{
    if (mcu->twi.phase > TWI_STARTED && mcu->twi.reaches_module)
        live_i2c_stop(&mcu->live);
    mcu->twi.phase = TWI_IDLE;
}

/* The module is given a byte as it starts, and is at its end when the CPU gets there. */
static uint8_t move_byte(mcu_t *mcu, uint8_t control)
{
    twi_port_t *twi = &mcu->twi;
    live_t *live = &mcu->live;
    uint32_t clock_hz = clock_hz_of(mcu);
    uint8_t byte = twi->next_data, status = SENT;
    bool acknowledged = twi->reaches_module;
    if (twi->phase == TWI_STARTED) {
        twi->phase = byte & 1 ? TWI_RECEIVING : TWI_SENDING;
        status = byte & 1 ? READ_ADDRESSED : WRITE_ADDRESSED;
        acknowledged = acknowledged && live_i2c_start(live, clock_hz, byte >> 1, byte & 1, false);
    } else if (twi->phase == TWI_SENDING) {
        acknowledged = acknowledged && live_i2c_send(live, clock_hz, &byte, 1);
    } else {
        status = RECEIVED;
        twi->next_data = 0xFF;
        if (twi->reaches_module)
            live_i2c_receive(live, clock_hz, &twi->next_data, 1);
        acknowledged = control & TWEA;
    }
    show_byte_to_probe(mcu, twi->next_data, acknowledged);
    return acknowledged ? status : status + NOT_ACKNOWLEDGED;
}

static avr_cycle_count_t end_step(avr_t *avr, avr_cycle_count_t when, void *context);

/* What the port does next, now that TWINT is clear. */
static void begin_step(mcu_t *mcu)
{
    twi_port_t *twi = &mcu->twi;
    uint8_t control = mcu->avr->data[twi->io->r_twcr];
    unsigned clocks = 1;
    spi_port_catch_up(mcu, false);
    twi->next_data = mcu->avr->data[twi->io->r_twdr];
    if (control & TWSTO) {
        show_to_probe(mcu, twi->phase == TWI_IDLE ? "" : I2C_STOP_STEPS);
        let_go(mcu);
        twi->next_status = NO_STATUS;
    } else if (control & TWSTA) {
        show_to_probe(mcu, twi->phase == TWI_IDLE ? I2C_START_STEPS : I2C_RESTART_STEPS);
        twi->next_status = twi->phase == TWI_IDLE ? STARTED : RESTARTED;
        twi->phase = TWI_STARTED;
    } else if (twi->phase != TWI_IDLE) {
        twi->next_status = move_byte(mcu, control);
        clocks = BYTE_CLOCKS;
    } else {
        return;
    }
    twi->is_busy = true;
    set_status(mcu, NO_STATUS);
    avr_cycle_timer_register(mcu->avr, (avr_cycle_count_t)clocks * clock_cycles(mcu), end_step, mcu);
}

/* A STOP sets no flag, and a START that was asked for meanwhile follows it. */
static avr_cycle_count_t end_step(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)when;
    mcu_t *mcu = context;
    twi_port_t *twi = &mcu->twi;
    twi->is_busy = false;
    if (twi->next_status == NO_STATUS) {
        avr->data[twi->io->r_twcr] &= (uint8_t)~TWSTO;
        begin_step(mcu);
    } else {
        avr->data[twi->io->r_twdr] = twi->next_data;
        avr->data[twi->io->r_twcr] |= TWINT;
        set_status(mcu, twi->next_status);
        avr_raise_interrupt(avr, &twi->io->twi);
    }
    return 0;
}

static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    mcu_t *mcu = context;
    twi_port_t *twi = &mcu->twi;
    bool has_switched = (avr->data[address] ^ value) & TWEN;
    uint8_t kept = avr->data[address] & (value & TWINT ? TWWC : TWWC | TWINT);
    if (value & TWINT)
        interrupt_request(mcu, &twi->io->twi, false);
    avr->data[address] = (uint8_t)(kept | (value & ~(TWINT | TWWC)));
    if (!(value & TWEN))
        twi_port_reset(mcu);
    else if (value & TWINT && !twi->is_busy)
        begin_step(mcu);
    else if (kept & TWINT && value & TWIE)
        avr_raise_interrupt(avr, &twi->io->twi);
    if (has_switched)
        ports_update(mcu);
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    uint8_t *control = &avr->data[((mcu_t *)context)->twi.io->r_twcr];
    if (*control & TWINT)
        avr->data[address] = value;
    *control = (uint8_t)(*control & TWINT ? *control & ~TWWC : *control | TWWC);
}

static void write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = (uint8_t)((avr->data[address] & ~TWPS) | (value & TWPS));
}

void twi_port_reset(mcu_t *mcu)
{
    if (!mcu->twi.io)
        return;
    avr_cycle_timer_cancel(mcu->avr, end_step, mcu);
    mcu->twi.is_busy = false;
    let_go(mcu);
    set_status(mcu, NO_STATUS);
}

void twi_port_connect(mcu_t *mcu)
{
    twi_port_t *twi = &mcu->twi;
    twi->clock_place = pinout_place(mcu->chip->scl);
    twi->data_place = pinout_place(mcu->chip->sda);
    avr_twi_t *io = twi->io = mcu->chip->scl ? cpu_peripheral(mcu, "twi", NULL) : NULL;
    if (!io)
        return;
    /* The flag stays set through its interrupt, until the firmware clears it. */
    io->twi.raise_sticky = true;
    twi->reaches_module = pin_map_place_of(&mcu->pin_map, OLEDEMU_PIN_SCL) == twi->clock_place &&
                          pin_map_place_of(&mcu->pin_map, OLEDEMU_PIN_SDA) == twi->data_place;
    cpu_take_register(mcu, io->r_twcr, NULL, write_control, mcu);
    cpu_take_register(mcu, io->r_twdr, NULL, write_data, mcu);
    cpu_take_register(mcu, io->r_twsr, NULL, write_status, mcu);
    cpu_take_register(mcu, io->r_twbr, NULL, NULL, mcu);
}
