#include "frontend/stand-ins/pico/sdk.h"

/* The SPI clock is the system's, over an even prescaler up to 254 and a second divider up to 256. */
enum { MAX_PRESCALER = 254, MAX_POSTDIVIDER = 256, ASSUMED_SPI_HZ = 1000000 };

i2c_inst_t i2c0_inst, i2c1_inst;
spi_inst_t oledemu_pico_spis[2];

void board_reset_ports(void)
{
    i2c_deinit(i2c0);
    i2c_deinit(i2c1);
    spi_deinit(spi0);
    spi_deinit(spi1);
}

uint i2c_init(i2c_inst_t *i2c, uint baudrate)
{
    i2c_deinit(i2c);
    return i2c_set_baudrate(i2c, baudrate);
}

void i2c_deinit(i2c_inst_t *i2c)
{
    if (i2c)
        *i2c = (i2c_inst_t){0};
}

/* The period is a whole number of system clocks. */
uint i2c_set_baudrate(i2c_inst_t *i2c, uint baudrate)
{
    if (!i2c || !baudrate || baudrate > SYSTEM_CLOCK_HZ)
        return 0;
    return i2c->clock_hz = SYSTEM_CLOCK_HZ / ((SYSTEM_CLOCK_HZ + baudrate / 2) / baudrate);
}

/* The RP2040 cannot send an address alone. */
static int move_bytes(i2c_inst_t *i2c, i2c_transfer_t transfer, absolute_time_t until)
{
    if (!i2c || transfer.address > 0x7F || !transfer.count || transfer.count > INT32_MAX ||
        (!transfer.sent && !transfer.received))
        return PICO_ERROR_INVALID_ARG;
    transfer.port = i2c;
    transfer.clock_hz = i2c->clock_hz;
    transfer.deadline_ps = until < BOARD_NEVER / OLEDEMU_US ? until * OLEDEMU_US : BOARD_NEVER;
    transfer.read = transfer.received != NULL;
    transfer.continued = i2c->in_burst && !transfer.read;
    i2c->in_burst = false;
    transfer_result_t result = board_i2c(&transfer);
    return result == TRANSFER_DONE   ? (int)transfer.count
           : result == TRANSFER_NACK ? PICO_ERROR_GENERIC
                                     : PICO_ERROR_TIMEOUT;
}

int i2c_write_blocking_until(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count, bool nostop,
                             absolute_time_t until)
{
    return move_bytes(i2c, (i2c_transfer_t){.address = address, .keeps_bus = nostop, .sent = bytes, .count = count},
                      until);
}

int i2c_read_blocking_until(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool nostop,
                            absolute_time_t until)
{
    return move_bytes(i2c, (i2c_transfer_t){.address = address, .keeps_bus = nostop, .received = bytes, .count = count},
                      until);
}

int i2c_write_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count, bool nostop)
{
    return i2c_write_blocking_until(i2c, address, bytes, count, nostop, UINT64_MAX);
}

int i2c_read_blocking(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool nostop)
{
    return i2c_read_blocking_until(i2c, address, bytes, count, nostop, UINT64_MAX);
}

int i2c_write_timeout_us(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count, bool nostop,
                         uint timeout_us)
{
    return i2c_write_blocking_until(i2c, address, bytes, count, nostop, board_now() / OLEDEMU_US + timeout_us);
}

int i2c_read_timeout_us(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool nostop, uint timeout_us)
{
    return i2c_read_blocking_until(i2c, address, bytes, count, nostop, board_now() / OLEDEMU_US + timeout_us);
}

/* After `nostop` the next call starts again with the address; after a burst it goes straight on. */
int i2c_write_burst_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count)
{
    int written = i2c_write_blocking(i2c, address, bytes, count, true);
    if (written > 0)
        i2c->in_burst = true;
    return written;
}

uint spi_init(spi_inst_t *spi, uint baudrate)
{
    spi_deinit(spi);
    return spi_set_baudrate(spi, baudrate);
}

void spi_deinit(spi_inst_t *spi)
{
    if (spi)
        *spi = (spi_inst_t){0};
}

/* The fastest rate that is not over the one asked for. */
uint spi_set_baudrate(spi_inst_t *spi, uint baudrate)
{
    if (!spi || !baudrate)
        return 0;
    uint64_t divider = (SYSTEM_CLOCK_HZ - 1) / baudrate + 1, prescaler = 2;
    while (prescaler < MAX_PRESCALER && prescaler * MAX_POSTDIVIDER < divider)
        prescaler += 2;
    uint64_t postdivider = MIN((divider + prescaler - 1) / prescaler, MAX_POSTDIVIDER);
    return spi->clock_hz = (uint32_t)(SYSTEM_CLOCK_HZ / (prescaler * postdivider));
}

uint spi_get_baudrate(const spi_inst_t *spi)
{
    return spi && spi->clock_hz ? spi->clock_hz : ASSUMED_SPI_HZ;
}

/* The port sends the top bit first, whatever it is asked. */
void spi_set_format(spi_inst_t *spi, uint word_bits, spi_cpol_t polarity, spi_cpha_t phase, spi_order_t order)
{
    (void)order;
    if (spi && word_bits >= 4 && word_bits <= 16)
        *spi = (spi_inst_t){spi->clock_hz, word_bits, polarity, phase};
}

/* Every call waits for its last bit. */
bool spi_is_busy(const spi_inst_t *spi)
{
    return !spi_is_writable(spi);
}

bool spi_is_writable(const spi_inst_t *spi)
{
    (void)spi;
    return true;
}

static int move_words(const spi_inst_t *spi, spi_transfer_t transfer)
{
    if (!spi || transfer.count > INT32_MAX || (transfer.count && !transfer.sent && !transfer.received))
        return PICO_ERROR_INVALID_ARG;
    transfer.port = spi;
    transfer.clock_hz = spi_get_baudrate(spi);
    transfer.deadline_ps = BOARD_NEVER;
    transfer.word_bits = spi->word_bits ? spi->word_bits : 8;
    transfer.idles_high = spi->polarity == SPI_CPOL_1;
    transfer.samples_second_edge = spi->phase == SPI_CPHA_1;
    board_spi(&transfer);
    return (int)transfer.count;
}

int spi_write_blocking(spi_inst_t *spi, const uint8_t *bytes, size_t count)
{
    return move_words(spi, (spi_transfer_t){.sent = bytes, .count = count});
}

int spi_write16_blocking(spi_inst_t *spi, const uint16_t *words, size_t count)
{
    return move_words(spi, (spi_transfer_t){.wide = true, .sent = words, .count = count});
}

int spi_read_blocking(spi_inst_t *spi, uint8_t filler, uint8_t *bytes, size_t count)
{
    return move_words(spi, (spi_transfer_t){.filler = filler, .received = bytes, .count = count});
}

int spi_write_read_blocking(spi_inst_t *spi, const uint8_t *sent, uint8_t *received, size_t count)
{
    return move_words(spi, (spi_transfer_t){.sent = sent, .received = received, .count = count});
}
