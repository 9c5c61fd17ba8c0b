/* The chip's general pins, wired to the module's. */
#include "frontend/avr/board.h"

#include <string.h>

enum { MODULE_DRIVES = I2C_PINS | OLEDEMU_PIN_DATA | OLEDEMU_PIN_TOUCH_INT };

void ports_find(board_t *board)
{
    for (avr_io_t *io = board->avr->io_port; io; io = io->next) {
        avr_ioport_t *port = (avr_ioport_t *)io;
        if (strcmp(io->kind, "port") == 0 && port->name >= 'A' && port->name < 'A' + MAX_PORTS)
            board->ports[port->name - 'A'] = (port_t){.board = board, .io = port};
    }
}

bool ports_is_output(const board_t *board, int place)
{
    return board->avr->data[board->ports[place / PORT_BITS].io->r_ddr] >> place % PORT_BITS & 1;
}

/* An input with its pull-up on is high. Without, it rises if the module pulls it up, and else stays as it was. */
void ports_update(board_t *board)
{
    live_t *live = &board->live;
    uint32_t mask = 0, levels = 0;
    uint32_t pins = board->pin_map.wired & ~(OLEDEMU_PIN_TOUCH_INT | spi_port_pins(board));
    uint32_t released = twi_port_pins(board);
    for (; pins; pins &= pins - 1) {
        uint32_t pin = pins & -pins;
        int place = pin_map_place_of(&board->pin_map, pin);
        bool is_output = !(pin & released) && ports_is_output(board, place);
        bool is_set = board->avr->data[board->ports[place / PORT_BITS].io->r_port] >> place % PORT_BITS & 1;
        if (is_output || (pin & PULLED_UP_PINS ? pin & live->driven : is_set))
            mask |= pin;
        levels |= is_set || !is_output ? pin : 0;
    }
    if (!((live->levels ^ levels) & mask) && !(mask & ~live->driven))
        return;
    spi_port_catch_up(board, true);
    live_set_pins(live, mask, levels);
}

static void write_register(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    port_t *port = context;
    avr_io_write_t write = address == port->io->r_port  ? port->write_port
                           : address == port->io->r_ddr ? port->write_direction
                                                        : port->write_toggle;
    write(avr, address, value, port->io);
    ports_update(port->board);
}

/* simavr sets an input to its "external" level again at each write to the port. */
static void set_input(port_t *port, unsigned bit, bool high)
{
    avr_ioport_t *io = port->io;
    io->external.pull_mask |= (uint8_t)(1U << bit);
    io->external.pull_value = (uint8_t)((io->external.pull_value & ~(1U << bit)) | (unsigned)high << bit);
    if (!(port->board->avr->data[io->r_ddr] >> bit & 1))
        avr_raise_irq(io->io.irq + bit, high);
}

static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context)
{
    port_t *port = context;
    uint8_t value = port->read_pins(avr, address, port->io);
    spi_port_catch_up(port->board, false);
    uint32_t levels = live_pins(&port->board->live);
    for (unsigned bit = 0; bit < PORT_BITS; bit++)
        if (port->pins[bit] & MODULE_DRIVES)
            value = (uint8_t)((value & ~(1U << bit)) | (levels & port->pins[bit] ? 1U << bit : 0));
    return value;
}

static void follow_int(void *context, ps_t time_ps, bool high)
{
    (void)time_ps;
    board_t *board = context;
    int place = pin_map_place_of(&board->pin_map, OLEDEMU_PIN_TOUCH_INT);
    if (place != NOWHERE)
        set_input(&board->ports[place / PORT_BITS], (unsigned)place % PORT_BITS, high);
}

static avr_io_write_t intercept_writes(port_t *port, avr_io_addr_t address)
{
    avr_t *avr = port->board->avr;
    avr_io_write_t write = avr->io[AVR_DATA_TO_IO(address)].w.c;
    avr->io[AVR_DATA_TO_IO(address)].w.c = write_register;
    avr->io[AVR_DATA_TO_IO(address)].w.param = port;
    return write;
}

static void connect_port(port_t *port, int first_place)
{
    avr_t *avr = port->board->avr;
    uint32_t pins = 0;
    for (int bit = 0; bit < PORT_BITS; bit++)
        pins |= port->pins[bit] = pin_map_pin_at(&port->board->pin_map, first_place + bit);
    if (!pins)
        return;
    port->write_port = intercept_writes(port, port->io->r_port);
    port->write_direction = intercept_writes(port, port->io->r_ddr);
    port->write_toggle = intercept_writes(port, port->io->r_pin);
    port->read_pins = avr->io[AVR_DATA_TO_IO(port->io->r_pin)].r.c;
    avr->io[AVR_DATA_TO_IO(port->io->r_pin)].r.c = read_pins;
    avr->io[AVR_DATA_TO_IO(port->io->r_pin)].r.param = port;
}

void ports_connect(board_t *board)
{
    /* The pin is free for a button on a module that has no INT. */
    if (!inspect_panel(live_module(&board->live))->has_touch)
        board->pin_map.wired &= ~(uint32_t)OLEDEMU_PIN_TOUCH_INT;
    for (int i = 0; i < MAX_PORTS; i++)
        if (board->ports[i].io)
            connect_port(&board->ports[i], i * PORT_BITS);
    board->live.context = board;
    board->live.on_int = follow_int;
    follow_int(board, 0, true);
}
