#include "frontend/stand-ins/pico/sdk.h"

/* The SPI clock is the peripherals', over an even prescaler up to 254 and a second divider up to 256. */
enum { MAX_PRESCALER = 254, MAX_POSTDIVIDER = 256, ASSUMED_SPI_HZ = 1000000 };

i2c_inst_t i2c0_inst = {.hw = &i2c0_inst.registers}, i2c1_inst = {.hw = &i2c1_inst.registers};
spi_inst_t oledemu_pico_spis[2];

static void reset_i2c(i2c_inst_t *i2c, bool was_stopped)
{
    board_abort_transfers(i2c);
    i2c->port = (oledemu_pico_port_t){.was_stopped = was_stopped};
    i2c->hw->status = I2C_IC_STATUS_TFE_BITS | I2C_IC_STATUS_TFNF_BITS;
    i2c->hw->raw_intr_stat = I2C_IC_RAW_INTR_STAT_TX_EMPTY_BITS;
    i2c->hw->tx_abrt_source = 0;
}

static void reset_spi(spi_inst_t *spi, bool was_stopped)
{
    board_abort_transfers(spi);
    spi->port = (oledemu_pico_port_t){.was_stopped = was_stopped};
    spi->registers.sr = SPI_SSPSR_TFE_BITS | SPI_SSPSR_TNF_BITS;
    spi_set_format(spi, 8, SPI_CPOL_0, SPI_CPHA_0, SPI_MSB_FIRST);
}

void sdk_reset_ports(void)
{
    reset_i2c(i2c0, false);
    reset_i2c(i2c1, false);
    reset_spi(spi0, false);
    reset_spi(spi1, false);
}

/* On the chip such a call never returns. Here it fails, so that a test can go on to say so. */
bool sdk_is_port_ready(const oledemu_pico_port_t *port, const char *name)
{
    if (port->clock_hz || (!port->was_stopped && !board_is_strict()))
        return true;
    board_warn("%s is used %s %.3s_%s(), so it sends nothing. On the chip, the call would never return", name,
               port->was_stopped ? "after" : "before", name, port->was_stopped ? "deinit" : "init");
    board_poll();
    return false;
}

static bool is_idle(const void *port)
{
    return !board_is_port_busy(port);
}

/* What DMA has left in the FIFO goes first. */
static transfer_result_t move_when_idle(const transfer_t *transfer)
{
    if (!is_idle(transfer->port))
        board_wait_for((board_wait_t){.until_ps = BOARD_NEVER, .is_done = is_idle, .context = transfer->port});
    return board_transfer(transfer);
}

/* ---- I2C ---- */

i2c_hw_t *i2c_get_hw(i2c_inst_t *i2c)
{
    board_poll();
    return &i2c->registers;
}

uint i2c_get_index(const i2c_inst_t *i2c)
{
    return i2c == i2c1;
}

uint i2c_init(i2c_inst_t *i2c, uint baudrate)
{
    if (i2c)
        reset_i2c(i2c, false);
    return i2c_set_baudrate(i2c, baudrate);
}

void i2c_deinit(i2c_inst_t *i2c)
{
    if (i2c)
        reset_i2c(i2c, true);
}

/* The period is a whole number of system clocks. */
uint i2c_set_baudrate(i2c_inst_t *i2c, uint baudrate)
{
    uint32_t system_hz = clock_get_hz(clk_sys);
    if (!i2c || !baudrate || baudrate > system_hz || i2c->port.was_stopped)
        return 0;
    uint32_t clock_hz = system_hz / (uint32_t)(((uint64_t)system_hz + baudrate / 2) / baudrate);
    /* The port adds the slopes and its own filter to the period, so rounding never makes it faster than asked. */
    i2c->port.clock_hz = MIN(clock_hz, baudrate);
    return clock_hz;
}

transfer_t sdk_i2c_transfer(i2c_inst_t *i2c)
{
    return (transfer_t){.port = i2c,
                        .port_name = i2c == i2c1 ? "i2c1" : "i2c0",
                        .is_i2c = true,
                        .i2c.continued = i2c->port.is_in_transfer,
                        .clock_hz = i2c->port.clock_hz,
                        .deadline_ps = BOARD_NEVER,
                        .word_bytes = 1};
}

/* The RP2040 cannot send an address alone, so a transfer of no bytes does nothing. */
static int move_bytes(i2c_inst_t *i2c, i2c_format_t format, const uint8_t *sent, uint8_t *received, size_t count,
                      absolute_time_t until)
{
    if (!i2c || format.address > 0x7F || count > INT32_MAX || (count && !sent && !received))
        return PICO_ERROR_INVALID_ARG;
    if (!count)
        return oledemu_pico_accept(0);
    transfer_t transfer = sdk_i2c_transfer(i2c);
    if (!sdk_is_port_ready(&i2c->port, transfer.port_name))
        return PICO_ERROR_GENERIC;
    format.continued = transfer.i2c.continued && !format.read;
    transfer.i2c = format;
    transfer.deadline_ps = sdk_time_ps(until);
    transfer.sent = sent;
    transfer.received = received;
    transfer.count = count;
    i2c->port.is_in_transfer = false;
    i2c->hw->tar = format.address;
    transfer_result_t result = move_when_idle(&transfer);
    return result == TRANSFER_DONE ? (int)count : result == TRANSFER_NACK ? PICO_ERROR_GENERIC : PICO_ERROR_TIMEOUT;
}

int i2c_write_blocking_until(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count, bool nostop,
                             absolute_time_t until)
{
    return move_bytes(i2c, (i2c_format_t){.address = address, .keeps_bus = nostop}, bytes, NULL, count, until);
}

int i2c_read_blocking_until(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool nostop,
                            absolute_time_t until)
{
    return move_bytes(i2c, (i2c_format_t){.address = address, .read = true, .keeps_bus = nostop}, NULL, bytes, count,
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
        i2c->port.is_in_transfer = true;
    return written;
}

/* ---- SPI ---- */

spi_hw_t *spi_get_hw(spi_inst_t *spi)
{
    board_poll();
    return &spi->registers;
}

uint spi_get_index(const spi_inst_t *spi)
{
    return spi == spi1;
}

uint spi_init(spi_inst_t *spi, uint baudrate)
{
    if (spi)
        reset_spi(spi, false);
    return spi_set_baudrate(spi, baudrate);
}

void spi_deinit(spi_inst_t *spi)
{
    if (spi)
        reset_spi(spi, true);
}

/* The fastest rate that is not over the one asked for. */
uint spi_set_baudrate(spi_inst_t *spi, uint baudrate)
{
    if (!spi || !baudrate || spi->port.was_stopped)
        return 0;
    uint64_t input_hz = clock_get_hz(clk_peri), divider = (input_hz - 1) / baudrate + 1, prescaler = 2;
    while (prescaler < MAX_PRESCALER && prescaler * MAX_POSTDIVIDER < divider)
        prescaler += 2;
    uint64_t postdivider = MIN((divider + prescaler - 1) / prescaler, MAX_POSTDIVIDER);
    return spi->port.clock_hz = (uint32_t)(input_hz / (prescaler * postdivider));
}

uint spi_get_baudrate(const spi_inst_t *spi)
{
    return spi && spi->port.clock_hz ? spi->port.clock_hz : ASSUMED_SPI_HZ;
}

/* The port sends the top bit first, whatever it is asked. */
void spi_set_format(spi_inst_t *spi, uint word_bits, spi_cpol_t polarity, spi_cpha_t phase, spi_order_t order)
{
    (void)order;
    if (!spi || word_bits < 4 || word_bits > 16)
        return;
    spi->word_bits = word_bits;
    spi->polarity = polarity;
    spi->phase = phase;
}

bool spi_is_busy(const spi_inst_t *spi)
{
    board_poll();
    return !is_idle(spi);
}

bool spi_is_writable(const spi_inst_t *spi)
{
    return !spi_is_busy(spi);
}

transfer_t sdk_spi_transfer(spi_inst_t *spi)
{
    return (transfer_t){.port = spi,
                        .port_name = spi == spi1 ? "spi1" : "spi0",
                        .spi = {.word_bits = spi->word_bits ? spi->word_bits : 8,
                                .idles_high = spi->polarity == SPI_CPOL_1,
                                .samples_second_edge = spi->phase == SPI_CPHA_1},
                        .clock_hz = spi_get_baudrate(spi),
                        .deadline_ps = BOARD_NEVER};
}

static int move_words(spi_inst_t *spi, unsigned word_bytes, const void *sent, uint8_t filler, void *received,
                      size_t count)
{
    if (!spi || count > INT32_MAX || (count && !sent && !received))
        return PICO_ERROR_INVALID_ARG;
    transfer_t transfer = sdk_spi_transfer(spi);
    if (!sdk_is_port_ready(&spi->port, transfer.port_name))
        return PICO_ERROR_GENERIC;
    transfer.word_bytes = word_bytes;
    transfer.sent = sent;
    transfer.filler = filler;
    transfer.received = received;
    transfer.count = count;
    move_when_idle(&transfer);
    return (int)count;
}

int spi_write_blocking(spi_inst_t *spi, const uint8_t *bytes, size_t count)
{
    return move_words(spi, sizeof *bytes, bytes, 0, NULL, count);
}

int spi_write16_blocking(spi_inst_t *spi, const uint16_t *words, size_t count)
{
    return move_words(spi, sizeof *words, words, 0, NULL, count);
}

int spi_read_blocking(spi_inst_t *spi, uint8_t filler, uint8_t *bytes, size_t count)
{
    return move_words(spi, sizeof *bytes, NULL, filler, bytes, count);
}

int spi_write_read_blocking(spi_inst_t *spi, const uint8_t *sent, uint8_t *received, size_t count)
{
    return move_words(spi, sizeof *sent, sent, 0, received, count);
}
