/* The TWI port as the bus's only master, after the ATmega328P datasheet's chapter on it. */
#include "frontend/avr/board.h"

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

uint32_t twi_port_pins(const board_t *board)
{
    return board->twi.reaches_module && board->avr->data[board->twi.io->r_twcr] & TWEN ? I2C_PINS : 0;
}

static unsigned clock_cycles(const board_t *board)
{
    const uint8_t *data = board->avr->data;
    return 16 + (2U * data[board->twi.io->r_twbr] << 2 * (data[board->twi.io->r_twsr] & TWPS));
}

static void set_status(board_t *board, uint8_t status)
{
    uint8_t *twsr = &board->avr->data[board->twi.io->r_twsr];
    *twsr = (uint8_t)((*twsr & TWPS) | status);
}

static void let_go(board_t *board)
{
    if (board->twi.phase > TWI_STARTED && board->twi.reaches_module)
        live_i2c_stop(&board->live);
    board->twi.phase = TWI_IDLE;
}

/* The module is given a byte as it starts, and is at its end when the CPU gets there. */
static uint8_t move_byte(board_t *board, uint8_t control)
{
    twi_port_t *twi = &board->twi;
    live_t *live = &board->live;
    uint32_t clock_hz = (board->avr->frequency + clock_cycles(board) - 1) / clock_cycles(board);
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
    return acknowledged ? status : status + NOT_ACKNOWLEDGED;
}

static avr_cycle_count_t end_step(avr_t *avr, avr_cycle_count_t when, void *context);

/* What the port does next, now that TWINT is clear. */
static void begin_step(board_t *board)
{
    twi_port_t *twi = &board->twi;
    uint8_t control = board->avr->data[twi->io->r_twcr];
    unsigned clocks = 1;
    spi_port_catch_up(board, false);
    twi->next_data = board->avr->data[twi->io->r_twdr];
    if (control & TWSTO) {
        let_go(board);
        twi->next_status = NO_STATUS;
    } else if (control & TWSTA) {
        twi->next_status = twi->phase == TWI_IDLE ? STARTED : RESTARTED;
        twi->phase = TWI_STARTED;
    } else if (twi->phase != TWI_IDLE) {
        twi->next_status = move_byte(board, control);
        clocks = BYTE_CLOCKS;
    } else {
        return;
    }
    twi->is_busy = true;
    set_status(board, NO_STATUS);
    avr_cycle_timer_register(board->avr, (avr_cycle_count_t)clocks * clock_cycles(board), end_step, board);
}

/* A STOP sets no flag, and a START that was asked for meanwhile follows it. */
static avr_cycle_count_t end_step(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)when;
    board_t *board = context;
    twi_port_t *twi = &board->twi;
    twi->is_busy = false;
    if (twi->next_status == NO_STATUS) {
        avr->data[twi->io->r_twcr] &= (uint8_t)~TWSTO;
        begin_step(board);
    } else {
        avr->data[twi->io->r_twdr] = twi->next_data;
        avr->data[twi->io->r_twcr] |= TWINT;
        set_status(board, twi->next_status);
        avr_raise_interrupt(avr, &twi->io->twi);
    }
    return 0;
}

static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    board_t *board = context;
    twi_port_t *twi = &board->twi;
    uint8_t kept = avr->data[address] & (value & TWINT ? TWWC : TWWC | TWINT);
    if (value & TWINT)
        avr_clear_interrupt(avr, &twi->io->twi);
    avr->data[address] = (uint8_t)(kept | (value & ~(TWINT | TWWC)));
    if (!(value & TWEN))
        twi_port_reset(board);
    else if (value & TWINT && !twi->is_busy)
        begin_step(board);
    else if (kept & TWINT && value & TWIE)
        avr_raise_interrupt(avr, &twi->io->twi);
    ports_update(board);
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    uint8_t *control = &avr->data[((board_t *)context)->twi.io->r_twcr];
    if (*control & TWINT)
        avr->data[address] = value;
    *control = (uint8_t)(*control & TWINT ? *control & ~TWWC : *control | TWWC);
}

static void write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = (uint8_t)((avr->data[address] & ~TWPS) | (value & TWPS));
}

void twi_port_reset(board_t *board)
{
    if (!board->twi.io)
        return;
    avr_cycle_timer_cancel(board->avr, end_step, board);
    board->twi.is_busy = false;
    let_go(board);
    set_status(board, NO_STATUS);
}

void twi_port_connect(board_t *board)
{
    avr_twi_t *io = board->twi.io = (avr_twi_t *)cpu_peripheral(board, "twi");
    if (!io)
        return;
    /* The flag stays set through its interrupt, until the firmware clears it. */
    io->twi.raise_sticky = true;
    board->twi.reaches_module = pinout_is_usual(board, I2C_PINS);
    cpu_take_register(board, io->r_twcr, NULL, write_control);
    cpu_take_register(board, io->r_twdr, NULL, write_data);
    cpu_take_register(board, io->r_twsr, NULL, write_status);
}
