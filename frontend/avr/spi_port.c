/* The SPI port as a master, after the ATmega328P datasheet's chapter on it. */
#include "frontend/avr/mcu.h"

enum { SPE = 0x40, DORD = 0x20, MSTR = 0x10, CPOL = 0x08, CPHA = 0x04, SPR = 0x03, SPIE = 0x80 }; /* SPCR */
enum { SPIF = 0x80, WCOL = 0x40, SPI2X = 0x01 };                                                  /* SPSR */

bool spi_port_is_master(const mcu_t *mcu)
{
    return mcu->spi.io && (mcu->avr->data[mcu->spi.io->r_spcr] & (SPE | MSTR)) == (SPE | MSTR);
}

bool spi_port_idles_high(const mcu_t *mcu)
{
    return mcu->avr->data[mcu->spi.io->r_spcr] & CPOL;
}

void spi_port_catch_up(mcu_t *mcu, bool exactly)
{
    spi_port_t *spi = &mcu->spi;
    bool is_under_way = spi->is_busy && spi->is_heard;
    if (is_under_way && exactly)
        spi_shift_until(&mcu->live, &spi->shift, cpu_now_ps(mcu));
    live_advance(&mcu->live, is_under_way && !exactly ? spi->shift.start_ps : cpu_now_ps(mcu));
}

/* A byte that no other pin has moved in the middle of can go whole. */
void spi_port_finish(mcu_t *mcu)
{
    spi_port_t *spi = &mcu->spi;
    if (spi->is_busy && spi->is_heard && spi->shift.step)
        spi_shift_until(&mcu->live, &spi->shift, PS_FOREVER);
    else if (spi->is_busy && spi->is_heard)
        spi_send(&mcu->live, &spi->shift.format, &spi->shift.word, 1);
    spi->is_busy = false;
}

static avr_cycle_count_t end_byte(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)when;
    mcu_t *mcu = context;
    spi_port_finish(mcu);
    avr_raise_interrupt(avr, &mcu->spi.io->spi);
    return 0;
}

/* The port takes over the levels of SCK and MOSI, but leaves their direction to the firmware. */
static bool pins_are_outputs(const mcu_t *mcu)
{
    return ports_is_output(mcu, mcu->spi.clock_place) && ports_is_output(mcu, mcu->spi.data_place);
}

static void start_byte(mcu_t *mcu, uint8_t byte)
{
    static const uint8_t dividers[] = {4, 16, 64, 128};
    avr_t *avr = mcu->avr;
    spi_port_t *spi = &mcu->spi;
    uint8_t control = avr->data[spi->io->r_spcr];
    unsigned divider = (unsigned)dividers[control & SPR] >> (avr->data[spi->io->r_spsr] & SPI2X);
    spi_port_catch_up(mcu, true);
    spi->shift = (spi_shift_t){.format = {avr->frequency / divider, 8, control & CPOL, control & CPHA, control & DORD},
                               .word = byte,
                               .start_ps = cpu_now_ps(mcu)};
    spi->is_busy = true;
    spi->is_heard = spi->reaches_module && pins_are_outputs(mcu);
    if (mcu->probe && pins_are_outputs(mcu))
        probe_see_spi(mcu->probe, (bus_places_t){spi->clock_place, spi->data_place}, &spi->shift);
    if (spi->reaches_module && !spi->is_heard && !spi->has_warned) {
        session_warn(&mcu->live.session, "the SPI port sends while SCK or MOSI is not set as an output in its DDR");
        spi->has_warned = true;
    }
    avr_cycle_timer_register(avr, 8 * divider + 1, end_byte, mcu);
}

static void clear_flags(mcu_t *mcu)
{
    interrupt_request(mcu, &mcu->spi.io->spi, false);
    mcu->avr->data[mcu->spi.io->r_spsr] &= SPI2X;
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *context)
{
    (void)address;
    mcu_t *mcu = context;
    clear_flags(mcu);
    if (mcu->spi.is_busy)
        avr->data[mcu->spi.io->r_spsr] |= WCOL;
    else if (spi_port_is_master(mcu))
        start_byte(mcu, byte);
    else if (avr->data[mcu->spi.io->r_spcr] & SPE)
        gaps_name(mcu, "the SPI port as a slave");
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
    mcu_t *mcu = context;
    bool has_moved_clock = (avr->data[address] ^ value) & (SPE | MSTR | CPOL);
    avr->data[address] = value;
    if (has_moved_clock && mcu->spi.reaches_module && spi_port_is_master(mcu)) {
        spi_port_catch_up(mcu, true);
        live_set_pins(&mcu->live, OLEDEMU_PIN_SCK, value & CPOL ? OLEDEMU_PIN_SCK : 0);
    }
    if (value & SPIE && avr->data[mcu->spi.io->r_spsr] & SPIF)
        avr_raise_interrupt(avr, &mcu->spi.io->spi);
    ports_update(mcu);
}

void spi_port_connect(mcu_t *mcu)
{
    spi_port_t *spi = &mcu->spi;
    spi->clock_place = pinout_place(mcu->chip->sck);
    spi->data_place = pinout_place(mcu->chip->mosi);
    avr_spi_t *io = spi->io = mcu->chip->sck ? cpu_peripheral(mcu, "spi", NULL) : NULL;
    if (!io)
        return;
    spi->reaches_module = pin_map_place_of(&mcu->pin_map, OLEDEMU_PIN_SCK) == spi->clock_place &&
                          pin_map_place_of(&mcu->pin_map, OLEDEMU_PIN_MOSI) == spi->data_place;
    cpu_take_register(mcu, io->r_spdr, read_data, write_data, mcu);
    cpu_take_register(mcu, io->r_spsr, NULL, write_status, mcu);
    cpu_take_register(mcu, io->r_spcr, NULL, write_control, mcu);
}
