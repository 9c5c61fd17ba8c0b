/* The SPI port as a master, after the ATmega328P datasheet's chapter on it. */
#include "frontend/avr/board.h"

enum { SPE = 0x40, DORD = 0x20, MSTR = 0x10, CPOL = 0x08, CPHA = 0x04, SPR = 0x03, SPIE = 0x80 }; /* SPCR */
enum { SPIF = 0x80, WCOL = 0x40, SPI2X = 0x01 };                                                  /* SPSR */
enum { SPI_LINES = OLEDEMU_PIN_SCK | OLEDEMU_PIN_MOSI };

static bool is_master(const board_t *board)
{
    return board->spi.io && (board->avr->data[board->spi.io->r_spcr] & (SPE | MSTR)) == (SPE | MSTR);
}

uint32_t spi_port_pins(const board_t *board)
{
    return board->spi.reaches_module && is_master(board) ? SPI_LINES : 0;
}

void spi_port_catch_up(board_t *board, bool exactly)
{
    spi_port_t *spi = &board->spi;
    bool is_under_way = spi->is_busy && spi->is_heard;
    if (is_under_way && exactly)
        spi_shift_until(&board->live, &spi->shift, cpu_now_ps(board));
    live_advance(&board->live, is_under_way && !exactly ? spi->shift.start_ps : cpu_now_ps(board));
}

/* A byte that no other pin has moved in the middle of can go whole. */
void spi_port_finish(board_t *board)
{
    spi_port_t *spi = &board->spi;
    if (spi->is_busy && spi->is_heard && spi->shift.step)
        spi_shift_until(&board->live, &spi->shift, PS_FOREVER);
    else if (spi->is_busy && spi->is_heard)
        spi_send(&board->live, &spi->shift.format, &spi->shift.word, 1);
    spi->is_busy = false;
}

static avr_cycle_count_t end_byte(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)when;
    board_t *board = context;
    spi_port_finish(board);
    avr_raise_interrupt(avr, &board->spi.io->spi);
    return 0;
}

/* The port takes over the levels of SCK and MOSI, but leaves their direction to the firmware. */
static bool lines_are_outputs(const board_t *board)
{
    int clock = pin_map_place_of(&board->usual, OLEDEMU_PIN_SCK),
        data = pin_map_place_of(&board->usual, OLEDEMU_PIN_MOSI);
    return clock == NOWHERE || (ports_is_output(board, clock) && ports_is_output(board, data));
}

static void start_byte(board_t *board, uint8_t byte)
{
    static const uint8_t dividers[] = {4, 16, 64, 128};
    avr_t *avr = board->avr;
    spi_port_t *spi = &board->spi;
    uint8_t control = avr->data[spi->io->r_spcr];
    unsigned divider = (unsigned)dividers[control & SPR] >> (avr->data[spi->io->r_spsr] & SPI2X);
    spi_port_catch_up(board, true);
    spi->shift = (spi_shift_t){.format = {avr->frequency / divider, 8, control & CPOL, control & CPHA, control & DORD},
                               .word = byte,
                               .start_ps = cpu_now_ps(board)};
    spi->is_busy = true;
    spi->is_heard = spi->reaches_module && lines_are_outputs(board);
    if (spi->reaches_module && !spi->is_heard && !spi->has_warned) {
        session_warn(&board->live.session, "the SPI port sends while SCK or MOSI is not set as an output in its DDR");
        spi->has_warned = true;
    }
    avr_cycle_timer_register(avr, 8 * divider + 1, end_byte, board);
}

static void clear_flags(board_t *board)
{
    avr_clear_interrupt(board->avr, &board->spi.io->spi);
    board->avr->data[board->spi.io->r_spsr] &= SPI2X;
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *context)
{
    (void)address;
    board_t *board = context;
    clear_flags(board);
    if (board->spi.is_busy)
        avr->data[board->spi.io->r_spsr] |= WCOL;
    else if (is_master(board))
        start_byte(board, byte);
}

/* The module has no MISO. */
static uint8_t read_data(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)avr, (void)address;
    clear_flags(context);
    return 0xFF;
}

static void write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = (uint8_t)((avr->data[address] & ~SPI2X) | (value & SPI2X));
}

static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    board_t *board = context;
    bool has_moved_clock = (avr->data[address] ^ value) & (SPE | MSTR | CPOL);
    avr->data[address] = value;
    if (has_moved_clock && spi_port_pins(board)) {
        spi_port_catch_up(board, true);
        live_set_pins(&board->live, OLEDEMU_PIN_SCK, value & CPOL ? OLEDEMU_PIN_SCK : 0);
    }
    if (value & SPIE && avr->data[board->spi.io->r_spsr] & SPIF)
        avr_raise_interrupt(avr, &board->spi.io->spi);
    ports_update(board);
}

void spi_port_connect(board_t *board)
{
    avr_spi_t *io = board->spi.io = (avr_spi_t *)cpu_peripheral(board, "spi");
    if (!io)
        return;
    board->spi.reaches_module = pinout_is_usual(board, SPI_LINES);
    cpu_take_register(board, io->r_spdr, read_data, write_data);
    cpu_take_register(board, io->r_spsr, NULL, write_status);
    cpu_take_register(board, io->r_spcr, NULL, write_control);
}
