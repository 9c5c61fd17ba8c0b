#include "frontend/live/spi.h"

enum { RUN_BYTES = 4096 };

static uint32_t in_wire_order(const spi_format_t *format, uint32_t word)
{
    uint32_t reversed = 0;
    for (unsigned bit = 0; format->lsb_first && bit < format->bits; bit++)
        reversed = reversed << 1 | (word >> bit & 1);
    return format->lsb_first ? reversed : word;
}

/* Each half period has two steps: the clock, and then the data. With CPHA the clock moves half a period earlier. */
void spi_shift_until(live_t *live, spi_shift_t *shift, ps_t time_ps)
{
    const spi_format_t *format = &shift->format;
    uint32_t word = in_wire_order(format, shift->word);
    ps_t half_ps = PS_S / 2 / format->clock_hz,
         delay_ps = half_ps / 8 < OUTPUT_DELAY_PS ? half_ps / 8 : OUTPUT_DELAY_PS;
    for (; shift->step <= 4 * format->bits; shift->step++) {
        unsigned half = shift->step / 2;
        bool is_data = shift->step % 2, is_active = half < 2 * format->bits && half % 2 != format->cpha;
        ps_t step_ps = shift->start_ps + half * half_ps + (is_data ? delay_ps : 0);
        if (step_ps > time_ps)
            return;
        live_advance(live, step_ps);
        if (!is_data)
            live_set_pins(live, OLEDEMU_PIN_SCK, is_active != format->cpol ? OLEDEMU_PIN_SCK : 0);
        else if (half % 2 == 0)
            live_set_pins(live, OLEDEMU_PIN_MOSI, word >> (format->bits - 1 - half / 2) & 1 ? OLEDEMU_PIN_MOSI : 0);
    }
}

static void write_run(live_t *live, bool data, const uint8_t *bytes, size_t count)
{
    if (count)
        live_apply(live, (event_t){.kind = EVENT_WRITE, .value = data, .bytes = bytes, .count = count}, NULL);
}

static void send_as_bytes(live_t *live, const spi_format_t *format, const uint32_t *words, size_t count)
{
    uint8_t run[RUN_BYTES];
    size_t length = 0;
    bool data = live->levels & OLEDEMU_PIN_DC;
    live_set_clock(live, format->clock_hz);
    for (size_t i = 0; i < count; i++) {
        uint32_t word = in_wire_order(format, words[i]);
        bool is_data = format->bits == 9 ? word >> 8 & 1 : data;
        if (is_data != data || length + sizeof word > sizeof run) {
            write_run(live, data, run, length);
            length = 0;
        }
        data = is_data;
        for (unsigned byte = format->bits / 8; byte--;)
            run[length++] = (uint8_t)(word >> 8 * byte);
    }
    write_run(live, data, run, length);
}

/* Pixels may be sent low bit first on purpose, to turn each byte over. */
static void warn_of_bit_order(live_t *live)
{
    if (!live->has_warned_of_bit_order)
        session_warn(&live->session, "the SPI port sends commands with the least significant bit first, and the "
                                     "display takes the most significant first, so they arrive mirrored");
    live->has_warned_of_bit_order = true;
}

void spi_send(live_t *live, const spi_format_t *format, const uint32_t *words, size_t count)
{
    if (!count)
        return;
    bool is_selected = !(live->levels & OLEDEMU_PIN_CS);
    oledemu_bus_t bus =
        is_selected ? live_choose_bus(live, format->bits == 9 ? OLEDEMU_SPI3 : OLEDEMU_SPI4) : live->config.bus;
    bool is_aligned = bus == OLEDEMU_SPI3 ? format->bits == 9 : format->bits % 8 == 0;
    live->has_used_spi = true;
    if (bus && bus != OLEDEMU_SPI3 && bus != OLEDEMU_SPI4) {
        live_advance(live, live->now_ps + (ps_t)(count * format->bits) * (PS_S / format->clock_hz));
        return;
    }
    if (is_selected && format->lsb_first && (bus == OLEDEMU_SPI3 || !(live->levels & OLEDEMU_PIN_DC)))
        warn_of_bit_order(live);
    if (is_selected && is_aligned && format->cpol == format->cpha) {
        send_as_bytes(live, format, words, count);
        return;
    }
    for (size_t i = 0; i < count && !live_is_over(live); i++)
        spi_shift_until(live, &(spi_shift_t){*format, words[i], live->now_ps, 0}, PS_FOREVER);
}
