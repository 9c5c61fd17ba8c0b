/* The USI, after the ATtiny25/45/85 datasheet's "Universal Serial Interface". It reaches the module through the pins.
 */
#include "frontend/avr/mcu.h"

enum { USICR = 0x2D, USISR, USIDR, USIBR };
enum { USIWM1 = 0x20, USIWM0 = 0x10, USICS1 = 0x08, USICS0 = 0x04, USICLK = 0x02, USITC = 0x01 }; /* USICR */
enum { USISIF = 0x80, USIOIF = 0x40, USIPF = 0x20, USIDC = 0x10, USICNT = 0x0F };                 /* USISR */
enum { START_BIT = 7, OVERFLOW_BIT = 6, TOP_BIT = 0x80 };

/* In two-wire mode both pins are open drains. Once SCL is low, a START keeps it low until its flag is cleared, and so
 * does an overflow if USIWM0 is set. */
void usi_override(const mcu_t *mcu, const port_t *port, port_drive_t *drive)
{
    const usi_t *usi = &mcu->usi;
    uint8_t clock = port_bit(port, usi->clock_place);
    if (!clock)
        return;
    uint8_t control = mcu->avr->data[USICR], status = mcu->avr->data[USISR];
    uint8_t in = port_bit(port, usi->in_place), out = port_bit(port, usi->out_place) & drive->outputs;
    if (control & USIWM1) {
        bool stretches = !usi->clock && (status & USISIF || (control & USIWM0 && status & USIOIF));
        uint8_t low = (uint8_t)(~drive->levels | (usi->latch ? 0 : in) | (stretches ? clock : 0));
        drive->outputs &= (uint8_t)(low | ~(clock | in));
        drive->levels &= (uint8_t) ~(clock | in);
    } else if (control & USIWM0) {
        drive->levels = (uint8_t)((drive->levels & ~out) | (usi->latch ? out : 0));
    }
}

static void request_interrupts(mcu_t *mcu)
{
    uint8_t asking = mcu->avr->data[USICR] & mcu->avr->data[USISR];
    interrupt_request(mcu, &mcu->usi.start, asking & USISIF);
    interrupt_request(mcu, &mcu->usi.overflow, asking & USIOIF);
}

static void shift(mcu_t *mcu)
{
    mcu->avr->data[USIDR] = (uint8_t)(mcu->avr->data[USIDR] << 1 | ports_level(mcu, mcu->usi.in_place));
}

static void count(mcu_t *mcu)
{
    uint8_t *status = &mcu->avr->data[USISR];
    *status = (uint8_t)((*status & ~USICNT) | ((*status + 1) & USICNT));
    if (*status & USICNT)
        return;
    *status |= USIOIF;
    mcu->avr->data[USIBR] = mcu->avr->data[USIDR];
}

/* With an external clock, the output changes only in the half period before the edge that samples. */
static void follow_latch(mcu_t *mcu)
{
    uint8_t control = mcu->avr->data[USICR];
    if (!(control & USICS1) || mcu->usi.clock == ((control & USICS0) != 0))
        mcu->usi.latch = mcu->avr->data[USIDR] & TOP_BIT;
}

bool usi_see_pins(mcu_t *mcu)
{
    usi_t *usi = &mcu->usi;
    const port_t *port = port_at(mcu, usi->clock_place);
    uint8_t control = mcu->avr->data[USICR];
    bool clock = port->levels & port_bit(port, usi->clock_place), data = port->levels & port_bit(port, usi->in_place);
    bool has_edge = clock != usi->clock, old_latch = usi->latch;
    if (control & USIWM1 && clock && !has_edge && data != usi->data)
        mcu->avr->data[USISR] |= data ? USIPF : USISIF;
    usi->clock = clock;
    usi->data = data;
    if (has_edge && control & USICS1 && clock != ((control & USICS0) != 0))
        shift(mcu);
    if (has_edge && (control & (USICS1 | USICLK)) == USICS1)
        count(mcu);
    follow_latch(mcu);
    request_interrupts(mcu);
    bool has_moved_output = usi->latch != old_latch && control & (USIWM1 | USIWM0);
    if (has_moved_output && has_edge)
        live_advance(&mcu->live, cpu_now_ps(mcu) + OUTPUT_DELAY_PS);
    return has_moved_output;
}

static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    mcu_t *mcu = context;
    const port_t *port = port_at(mcu, mcu->usi.clock_place);
    /* USICLK is a strobe, unless the clock is external; then it makes the counter count USITC. */
    avr->data[address] = value & (uint8_t) ~(value & USICS1 ? USITC : USITC | USICLK);
    if ((value & (USICS1 | USICS0)) == USICS0)
        gaps_name(mcu, "timer 0 as the clock of the USI");
    if (value & USITC)
        avr->data[port->io->r_port] ^= port_bit(port, mcu->usi.clock_place);
    ports_update(mcu);
    bool is_strobe = (value & (USICS1 | USICS0 | USICLK)) == USICLK;
    if (is_strobe)
        shift(mcu);
    if (is_strobe || (value & (USICS1 | USICLK | USITC)) == (USICS1 | USICLK | USITC))
        count(mcu);
    ports_update(mcu);
}

static void write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    uint8_t flags = avr->data[address] & (USISIF | USIOIF | USIPF) & (uint8_t)~cpu_ones_written(context, value);
    avr->data[address] = flags | (value & USICNT);
    ports_update(context);
}

static uint8_t read_status(avr_t *avr, avr_io_addr_t address, void *context)
{
    mcu_t *mcu = context;
    bool collides =
        avr->data[USICR] & USIWM1 && ports_level(mcu, mcu->usi.in_place) != ((avr->data[USIDR] & TOP_BIT) != 0);
    return (uint8_t)((avr->data[address] & ~USIDC) | (collides ? USIDC : 0));
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    avr->data[address] = value;
    ports_update(context);
}

static void after_handler(avr_irq_t *irq, uint32_t is_running, void *context)
{
    (void)irq;
    if (!is_running)
        request_interrupts(context);
}

void usi_connect(mcu_t *mcu)
{
    usi_t *usi = &mcu->usi;
    uint8_t vector = mcu->chip->usi.start_vector;
    *usi = (usi_t){.clock_place = pinout_place(mcu->chip->usi.clock),
                   .in_place = pinout_place(mcu->chip->usi.data_in),
                   .out_place = pinout_place(mcu->chip->usi.data_out),
                   .start = {.vector = vector, .enable = AVR_IO_REGBIT(USICR, START_BIT)},
                   .overflow = {.vector = vector + 1, .enable = AVR_IO_REGBIT(USICR, OVERFLOW_BIT)}};
    if (!vector)
        return;
    interrupts_add(mcu, &usi->start);
    interrupts_add(mcu, &usi->overflow);
    interrupt_on_return(mcu, &usi->start, after_handler);
    interrupt_on_return(mcu, &usi->overflow, after_handler);
    cpu_take_register(mcu, USICR, NULL, write_control, mcu);
    cpu_take_register(mcu, USISR, read_status, write_status, mcu);
    cpu_take_register(mcu, USIDR, NULL, write_data, mcu);
}
