/* I2C as bytes, and SPI as edges, so that the mode, the bit order and the word size act as they do on a wire. */
#include "frontend/stand-ins/board.h"

enum { ASSUMED_I2C_HZ = 400000, I2C_CLOCKS_PER_BYTE = 9 };

/* What entering and leaving a driver's call takes. */
#define TRANSFER_MARGIN_PS (500 * OLEDEMU_NS)

static bool is_on_port(const void *wired, const void *port)
{
    return !wired || wired == port;
}

/* A module that has a clock has taken the byte's time already. */
static void end_i2c_byte(const i2c_transfer_t *transfer, uint64_t began_ps)
{
    uint32_t clock_hz = transfer->clock_hz ? transfer->clock_hz : ASSUMED_I2C_HZ;
    board_spend(board_now() == began_ps ? I2C_CLOCKS_PER_BYTE * OLEDEMU_S / clock_hz : 0);
}

static void send_i2c_address(const i2c_transfer_t *transfer)
{
    board_spend(TRANSFER_MARGIN_PS);
    uint64_t began_ps = board_now();
    EACH_MODULE (module) {
        if (!is_on_port(module->wiring.i2c, transfer->port))
            continue;
        if (transfer->clock_hz && transfer->clock_hz != module->i2c_hz)
            oledemu_set_clock(module->oled, transfer->clock_hz);
        module->i2c_hz = transfer->clock_hz;
        module->addressed = oledemu_i2c_start(module->oled, transfer->address, transfer->read) == OLEDEMU_OK;
    }
    end_i2c_byte(transfer, began_ps);
}

static bool is_acknowledged(const i2c_transfer_t *transfer)
{
    EACH_MODULE (module)
        if (is_on_port(module->wiring.i2c, transfer->port) && module->addressed)
            return true;
    return false;
}

static void move_i2c_byte(const i2c_transfer_t *transfer, size_t index)
{
    uint64_t began_ps = board_now();
    uint8_t on_wire = 0xFF, byte;
    EACH_MODULE (module) {
        if (!is_on_port(module->wiring.i2c, transfer->port))
            continue;
        if (!transfer->read)
            oledemu_i2c_send(module->oled, transfer->sent + index, 1);
        else if (oledemu_i2c_receive(module->oled, &byte, 1) == OLEDEMU_OK && module->addressed)
            on_wire &= byte;
    }
    if (transfer->read)
        transfer->received[index] = on_wire;
    end_i2c_byte(transfer, began_ps);
}

transfer_result_t board_i2c(const i2c_transfer_t *transfer)
{
    if (!transfer->continued) {
        board_begin_call();
        send_i2c_address(transfer);
    }
    transfer_result_t result = is_acknowledged(transfer) ? TRANSFER_DONE : TRANSFER_NACK;
    /* One byte goes out even so, for the diagnosis to know that this was more than a probe. */
    if (result == TRANSFER_NACK && transfer->count && !transfer->read)
        move_i2c_byte(transfer, 0);
    for (size_t i = 0; i < transfer->count && result == TRANSFER_DONE; i++) {
        if (board_now() > transfer->deadline_ps)
            result = TRANSFER_TIMEOUT;
        else
            move_i2c_byte(transfer, i);
    }
    EACH_MODULE (module)
        if (is_on_port(module->wiring.i2c, transfer->port) && (result != TRANSFER_DONE || !transfer->keeps_bus))
            oledemu_i2c_stop(module->oled);
    return result;
}

static void set_spi_pins(const spi_transfer_t *transfer, uint32_t mask, uint32_t levels)
{
    EACH_MODULE (module) {
        bool port_has_cs =
            transfer->drives_cs || (module->wiring.cs && board_line(module->wiring.cs)->mode == LINE_PERIPHERAL);
        uint32_t wired = port_has_cs ? mask : mask & ~(uint32_t)OLEDEMU_PIN_CS;
        if (wired && is_on_port(module->wiring.spi, transfer->port))
            oledemu_set_pins(module->oled, wired, levels);
    }
}

/* SCK takes its idle level when the port is set up, which a test may leave out. So that edge must not clock a bit. */
static void settle_spi_clock(const spi_transfer_t *transfer)
{
    EACH_MODULE (module) {
        if (!is_on_port(module->wiring.spi, transfer->port) || module->sck_idles_high == transfer->idles_high)
            continue;
        bool cs_was_high = oledemu_pins(module->oled) & OLEDEMU_PIN_CS;
        module->sck_idles_high = transfer->idles_high;
        oledemu_set_pin(module->oled, OLEDEMU_PIN_CS, true);
        oledemu_set_pin(module->oled, OLEDEMU_PIN_SCK, transfer->idles_high);
        oledemu_set_pin(module->oled, OLEDEMU_PIN_CS, cs_was_high);
    }
}

/* MOSI moves with the edge that the port does not sample on, and just after it, as a flip-flop's output does. */
static void shift_spi_word(const spi_transfer_t *transfer, unsigned word)
{
    uint64_t half_ps = (OLEDEMU_S / 2 + transfer->clock_hz - 1) / transfer->clock_hz;
    uint64_t lag_ps = half_ps / 8 < OLEDEMU_NS ? half_ps / 8 : OLEDEMU_NS;
    uint32_t idle = transfer->idles_high ? OLEDEMU_PIN_SCK : 0, active = idle ^ OLEDEMU_PIN_SCK;
    for (unsigned i = 0, last_bit = 0; i < transfer->word_bits; i++) {
        unsigned bit = word >> (transfer->lsb_first ? i : transfer->word_bits - 1 - i) & 1;
        set_spi_pins(transfer, OLEDEMU_PIN_SCK, transfer->samples_second_edge ? active : idle);
        bool moves = !i || bit != last_bit;
        if (moves) {
            board_spend(lag_ps);
            set_spi_pins(transfer, OLEDEMU_PIN_MOSI, bit ? OLEDEMU_PIN_MOSI : 0);
        }
        last_bit = bit;
        board_spend(moves ? half_ps - lag_ps : half_ps);
        set_spi_pins(transfer, OLEDEMU_PIN_SCK, transfer->samples_second_edge ? idle : active);
        board_spend(half_ps);
    }
}

/* No module drives MISO, so what comes back is a line at rest. */
static void move_spi_word(const spi_transfer_t *transfer, size_t index)
{
    unsigned word = transfer->filler, ones = (1U << transfer->word_bits) - 1;
    if (transfer->sent)
        word = transfer->wide ? ((const uint16_t *)transfer->sent)[index] : ((const uint8_t *)transfer->sent)[index];
    shift_spi_word(transfer, word);
    if (transfer->received && transfer->wide)
        ((uint16_t *)transfer->received)[index] = (uint16_t)ones;
    else if (transfer->received)
        ((uint8_t *)transfer->received)[index] = (uint8_t)ones;
}

transfer_result_t board_spi(const spi_transfer_t *transfer)
{
    size_t moved = 0;
    board_begin_call();
    board_spend(0);
    settle_spi_clock(transfer);
    set_spi_pins(transfer, OLEDEMU_PIN_CS, 0);
    board_spend(TRANSFER_MARGIN_PS);
    for (; moved < transfer->count && board_now() <= transfer->deadline_ps; moved++)
        move_spi_word(transfer, moved);
    set_spi_pins(transfer, OLEDEMU_PIN_SCK, transfer->idles_high ? OLEDEMU_PIN_SCK : 0);
    board_spend(TRANSFER_MARGIN_PS);
    set_spi_pins(transfer, OLEDEMU_PIN_CS, OLEDEMU_PIN_CS);
    return moved == transfer->count ? TRANSFER_DONE : TRANSFER_TIMEOUT;
}
