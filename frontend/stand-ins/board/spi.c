/* The bits of an SPI transfer as one module takes them. */
#include "frontend/stand-ins/board/state.h"

/* Traffic for another device is left out after this, which is enough to diagnose a CS# that never falls. */
enum { SHOWN_UNSELECTED_CLOCKS = 16 };

static bool is_selected(const module_t *module)
{
    return !(module->levels & OLEDEMU_PIN_CS);
}

/* The chip samples on the rising edge, as modes 0 and 3 expect. */
static bool is_clean(const spi_settings_t *spi)
{
    return spi->idles_high == spi->samples_second_edge;
}

static bool port_has_cs(const module_t *module, const transfer_t *transfer)
{
    return transfer->spi.drives_cs || (module->wiring.cs && board_gpio(module->wiring.cs)->mode == BOARD_PERIPHERAL);
}

/* SCK takes its idle level when the port is set up, which a test may leave out. So that edge must not clock a bit. */
static void prepare_for_edges(module_t *module, uint64_t time_ps, bool idles_high)
{
    const module_calls_t *calls = module->calls;
    module_wait_until(module, time_ps);
    module_stop_deferring(module);
    if (module->sck_idles_high == idles_high)
        return;
    module->sck_idles_high = idles_high;
    calls->set_pins(module->instance, OLEDEMU_PIN_CS, OLEDEMU_PIN_CS);
    module_set_pins(module, time_ps, OLEDEMU_PIN_SCK, idles_high ? OLEDEMU_PIN_SCK : 0);
    calls->set_pins(module->instance, OLEDEMU_PIN_CS, module->levels & OLEDEMU_PIN_CS);
}

/* MOSI moves with the edge that the port does not sample on, and just after it, as a flip-flop's output does. */
static void send_as_edges(module_t *module, spi_clock_t clock, bool bit)
{
    uint64_t bit_ps = clocks_ps(1, clock.clock_hz), lag_ps = sooner(bit_ps / 16, OLEDEMU_NS);
    uint32_t idle = clock.idles_high ? OLEDEMU_PIN_SCK : 0, active = idle ^ OLEDEMU_PIN_SCK;
    prepare_for_edges(module, clock.start_ps, clock.idles_high);
    module_set_pins(module, clock.start_ps, OLEDEMU_PIN_SCK, clock.samples_second_edge ? active : idle);
    module_set_pins(module, clock.start_ps + lag_ps, OLEDEMU_PIN_MOSI, bit ? OLEDEMU_PIN_MOSI : 0);
    module_set_pins(module, clock.start_ps + bit_ps / 2, OLEDEMU_PIN_SCK, clock.samples_second_edge ? idle : active);
    module_set_pins(module, clock.start_ps + bit_ps, OLEDEMU_PIN_SCK, idle);
    if (is_selected(module))
        module->edge_bits = (module->edge_bits + 1) % module->chip_bits;
}

void module_send_gathered_bits(module_t *module)
{
    unsigned bits = module->gathered_bits;
    module->gathered_bits = 0;
    for (spi_clock_t clock = module->first_clock; bits--; clock.start_ps += clocks_ps(1, clock.clock_hz))
        send_as_edges(module, clock, module->shifter >> bits & 1);
}

static void add_bytes(module_t *module, const spi_clock_t *clock, bool data, const uint8_t *bytes, size_t count)
{
    bytes_head_t head = {.kind = data ? BYTES_DATA : BYTES_COMMAND,
                         .clock_hz = clock->clock_hz,
                         .start_ps = clock->start_ps,
                         .byte_ps = clocks_ps(module->chip_bits, clock->clock_hz)};
    module_add_bytes(module, &head, bytes, count);
}

static void gather(module_t *module, spi_clock_t clock, bool bit)
{
    if (!module->gathered_bits)
        module->first_clock = clock;
    module->shifter = module->shifter << 1 | bit;
    if (++module->gathered_bits < module->chip_bits)
        return;
    bool data = module->chip_bits == 9 ? module->shifter & 0x100 : module->levels & OLEDEMU_PIN_DC;
    module->gathered_bits = 0;
    add_bytes(module, &module->first_clock, data, &(uint8_t){(uint8_t)module->shifter}, 1);
}

static spi_clock_t clock_of_bit(const transfer_t *transfer, uint64_t start_ps, uint64_t bit)
{
    const spi_settings_t *spi = &transfer->spi;
    uint64_t word_ps = clocks_ps(spi->word_bits, transfer->clock_hz);
    start_ps += bit / spi->word_bits * word_ps + bit % spi->word_bits * word_ps / spi->word_bits;
    return (spi_clock_t){start_ps, transfer->clock_hz, spi->idles_high, spi->samples_second_edge};
}

static bool are_plain_bytes(const module_t *module, const transfer_t *transfer)
{
    const spi_settings_t *spi = &transfer->spi;
    return module->chip_bits == 8 && !module->gathered_bits && !module->edge_bits && is_selected(module) &&
           is_clean(spi) && spi->word_bits == 8 && !spi->lsb_first && transfer->sent && transfer->word_bytes == 1;
}

/* A module that is not selected does not settle which bus it is on. */
static bool find_chip_bits(module_t *module, const transfer_t *transfer)
{
    oledemu_bus_t bus = module->calls->spi_bus(module->instance, is_selected(module) ? transfer->spi.word_bits : 0);
    module->chip_bits = bus == OLEDEMU_SPI3 ? 9 : 8;
    return bus == OLEDEMU_SPI3 || bus == OLEDEMU_SPI4;
}

void module_shift(module_t *module, const transfer_t *transfer, uint64_t start_ps, uint64_t first, uint64_t end)
{
    const spi_settings_t *spi = &transfer->spi;
    if (!find_chip_bits(module, transfer))
        return;
    if (spi->lsb_first && is_selected(module))
        board_warn("%s sends the least significant bit first, and the display takes the most significant first, so "
                   "every byte arrives mirrored",
                   transfer->port_name);
    for (uint64_t at = first; at < end; at++) {
        spi_clock_t clock = clock_of_bit(transfer, start_ps, at);
        if (at % 8 == 0 && end - at >= 8 && are_plain_bytes(module, transfer)) {
            size_t count = (size_t)(end - at) / 8;
            add_bytes(module, &clock, module->levels & OLEDEMU_PIN_DC, (const uint8_t *)transfer->sent + at / 8, count);
            at += 8 * count - 1;
            continue;
        }
        if (!is_selected(module) && module->unselected_clocks == SHOWN_UNSELECTED_CLOCKS)
            return;
        module->unselected_clocks += !is_selected(module);
        unsigned place = (unsigned)(at % spi->word_bits);
        place = spi->lsb_first ? place : spi->word_bits - 1 - place;
        bool bit = transfer_word(transfer, (size_t)(at / spi->word_bits)) >> place & 1;
        if (is_selected(module) && is_clean(spi) && !module->edge_bits)
            gather(module, clock, bit);
        else
            send_as_edges(module, clock, bit);
    }
}

void module_begin_spi(module_t *module, const transfer_t *transfer, uint64_t time_ps)
{
    if (!is_clean(&transfer->spi) && (is_selected(module) || port_has_cs(module, transfer))) {
        module_send_gathered_bits(module);
        prepare_for_edges(module, time_ps, transfer->spi.idles_high);
    }
    if (port_has_cs(module, transfer))
        module_set_pins(module, time_ps, OLEDEMU_PIN_CS, 0);
}

void module_end_spi(module_t *module, const transfer_t *transfer, uint64_t time_ps)
{
    if (port_has_cs(module, transfer))
        module_set_pins(module, time_ps, OLEDEMU_PIN_CS, OLEDEMU_PIN_CS);
}
