/* A port takes its words from its FIFO first, and then from a channel that writes to its data register. */
#include "frontend/stand-ins/pico/oledemu_pico_dma.h"
#include "frontend/stand-ins/pico/sdk.h"

#include <string.h>

enum { I2C_FIFO_WORDS = 16, SPI_FIFO_WORDS = 8, PORTS = 4, DMA_IRQS = 2, ADDRESS_NOT_ACKNOWLEDGED = 1 };

typedef struct {
    dma_channel_config config;
    const uint8_t *from;
    const volatile void *to;
    uint32_t count, left;
    bool is_claimed, is_busy;
} channel_t;

typedef struct {
    i2c_inst_t *i2c;
    spi_inst_t *spi;
    uint32_t fifo[I2C_FIFO_WORDS];
    size_t fifo_first, fifo_end;
} port_t;

dma_hw_t oledemu_pico_dma;

static struct {
    channel_t channels[NUM_DMA_CHANNELS];
    port_t ports[PORTS];
    uint32_t irq_channels[DMA_IRQS], pending[DMA_IRQS];
    board_timer_t interrupt;
} dma;

void sdk_reset_dma(void)
{
    memset(&dma, 0, sizeof dma);
}

static channel_t *channel_of(uint channel)
{
    if (channel >= NUM_DMA_CHANNELS)
        board_fail("the firmware uses DMA channel %d, which the chip does not have", (int)channel);
    return &dma.channels[channel];
}

static unsigned word_bytes_of(const channel_t *channel)
{
    return 1U << MIN(channel->config.size, DMA_SIZE_32);
}

static uint32_t word_at(const uint8_t *from, unsigned word_bytes)
{
    uint32_t word = 0;
    memcpy(&word, from, word_bytes);
    return word;
}

/* The bus repeats a byte in all four lanes, so its low bits also land on CMD, STOP and RESTART. */
static uint32_t take_word(channel_t *channel)
{
    uint32_t word = word_at(channel->from, word_bytes_of(channel));
    channel->from += channel->config.read_increment ? word_bytes_of(channel) : 0;
    channel->left--;
    return word_bytes_of(channel) == 1 ? word * 0x01010101U : word;
}

static void interrupt_firmware(void *context)
{
    (void)context;
    for (uint index = 0; index < DMA_IRQS; index++) {
        volatile uint32_t *shown = index ? &dma_hw->ints1 : &dma_hw->ints0;
        *shown = dma.pending[index];
        dma.pending[index] = 0;
        if (*shown)
            sdk_raise_irq(DMA_IRQ_0 + index);
        *shown = 0;
    }
}

static void trigger_channel(channel_t *channel);

static void finish(channel_t *channel)
{
    uint number = (uint)(channel - dma.channels);
    channel->is_busy = false;
    dma.interrupt.fire = interrupt_firmware;
    for (uint index = 0; index < DMA_IRQS; index++)
        dma.pending[index] |= dma.irq_channels[index] & 1U << number;
    if (dma.pending[0] || dma.pending[1])
        board_schedule(&dma.interrupt, board_now());
    if (channel->config.chain_to != number)
        trigger_channel(channel_of(channel->config.chain_to));
}

/* ---- The ports ---- */

static port_t *port_at(const volatile void *data_register)
{
    for (unsigned i = 0; i < PORTS; i++) {
        port_t *port = &dma.ports[i];
        port->i2c = i < 2 ? i2c_get_instance(i) : NULL;
        port->spi = i < 2 ? NULL : &oledemu_pico_spis[i - 2];
        if (data_register == (port->i2c ? &port->i2c->hw->data_cmd : &port->spi->registers.dr))
            return port;
    }
    return NULL;
}

static channel_t *channel_into(const port_t *port)
{
    for (channel_t *channel = dma.channels; channel < dma.channels + NUM_DMA_CHANNELS; channel++)
        if (channel->is_busy && port_at(channel->to) == port)
            return channel;
    return NULL;
}

static void show_status(const port_t *port, bool is_busy)
{
    if (!port->i2c) {
        port->spi->registers.sr = SPI_SSPSR_TNF_BITS | (is_busy ? SPI_SSPSR_BSY_BITS : SPI_SSPSR_TFE_BITS);
        return;
    }
    i2c_hw_t *hw = port->i2c->hw;
    bool is_active = is_busy || port->i2c->port.is_in_transfer;
    hw->txflr = is_busy;
    hw->status = I2C_IC_STATUS_TFNF_BITS | (is_busy ? 0 : I2C_IC_STATUS_TFE_BITS) |
                 (is_active ? I2C_IC_STATUS_ACTIVITY_BITS | I2C_IC_STATUS_MST_ACTIVITY_BITS : 0);
    hw->raw_intr_stat = (is_busy ? 0 : I2C_IC_RAW_INTR_STAT_TX_EMPTY_BITS) |
                        (is_active ? 0 : I2C_IC_RAW_INTR_STAT_STOP_DET_BITS) |
                        (hw->tx_abrt_source ? I2C_IC_RAW_INTR_STAT_TX_ABRT_BITS : 0);
}

static void feed(port_t *port);

static void go_on(const transfer_t *transfer)
{
    port_t *port = &dma.ports[transfer->kind];
    if (transfer->result == TRANSFER_NACK) {
        port->i2c->hw->tx_abrt_source = ADDRESS_NOT_ACKNOWLEDGED;
        port->i2c->port.is_in_transfer = false;
    }
    feed(port);
}

/* On I2C it ends at a word with STOP, or before one with RESTART. Gives how many it sends. */
static size_t send(port_t *port, const uint8_t *words, unsigned word_bytes, size_t count)
{
    transfer_t transfer = port->i2c ? sdk_i2c_transfer(port->i2c) : sdk_spi_transfer(port->spi);
    if (!sdk_is_port_ready(port->i2c ? &port->i2c->port : &port->spi->port, transfer.port_name) ||
        (port->i2c && port->i2c->hw->tx_abrt_source))
        return count;
    if (port->i2c) {
        uint32_t word = word_at(words, word_bytes);
        size_t length = 1;
        transfer.i2c.address = port->i2c->hw->tar & 0x7F;
        transfer.i2c.continued &= !(word & I2C_IC_DATA_CMD_RESTART_BITS);
        for (; length < count && !(word & I2C_IC_DATA_CMD_STOP_BITS); length++) {
            if (word_at(words + length * word_bytes, word_bytes) & I2C_IC_DATA_CMD_RESTART_BITS)
                break;
            word = word_at(words + length * word_bytes, word_bytes);
        }
        port->i2c->port.is_in_transfer = transfer.i2c.keeps_bus = !(word & I2C_IC_DATA_CMD_STOP_BITS);
        count = length;
    }
    transfer.sent = words;
    transfer.word_bytes = word_bytes;
    transfer.count = count;
    transfer.on_end = go_on;
    transfer.kind = (unsigned)(port - dma.ports);
    board_start_transfer(&transfer);
    return count;
}

/* All but the last words are sent straight from memory, so that a change to them shows. */
static void take_from(port_t *port, channel_t *channel)
{
    unsigned word_bytes = word_bytes_of(channel);
    size_t depth = port->i2c ? I2C_FIFO_WORDS : SPI_FIFO_WORDS;
    if (port->i2c && word_bytes == 1)
        board_warn("a DMA channel writes single bytes to the I2C port. The port then takes the low bits of each byte "
                   "as its CMD, STOP and RESTART flags. "
                   "Use DMA_SIZE_16, with the byte in the low half of each word");
    if (channel->left > depth && channel->config.read_increment && (port->spi || word_bytes > 1)) {
        size_t count = send(port, channel->from, word_bytes, channel->left - depth);
        channel->from += count * word_bytes;
        channel->left -= (uint32_t)count;
        return;
    }
    for (port->fifo_first = port->fifo_end = 0; channel->left && port->fifo_end < depth;)
        port->fifo[port->fifo_end++] = take_word(channel);
    if (!channel->left)
        finish(channel);
}

/* The channel that empties an SPI port's receive FIFO ends when the last bit has gone. Nothing drives MISO. */
static void finish_readers(const port_t *port)
{
    for (channel_t *channel = dma.channels; channel < dma.channels + NUM_DMA_CHANNELS; channel++) {
        if (!channel->is_busy || port_at(channel->from) != port)
            continue;
        memset((void *)channel->to, 0xFF,
               word_bytes_of(channel) * (channel->config.write_increment ? channel->left : 1));
        finish(channel);
    }
}

static void feed(port_t *port)
{
    const void *instance = port->i2c ? (void *)port->i2c : port->spi;
    for (channel_t *channel; !board_is_port_busy(instance);) {
        if (port->fifo_first < port->fifo_end) {
            port->fifo_first += send(port, (const uint8_t *)&port->fifo[port->fifo_first], sizeof *port->fifo,
                                     port->fifo_end - port->fifo_first);
        } else if ((channel = channel_into(port))) {
            take_from(port, channel);
        } else {
            finish_readers(port);
            break;
        }
    }
    show_status(port, board_is_port_busy(instance));
}

static void copy_memory(channel_t *channel)
{
    for (uint8_t *to = (uint8_t *)channel->to; channel->left; channel->to = to) {
        memcpy(to, &(uint32_t){take_word(channel)}, word_bytes_of(channel));
        to += channel->config.write_increment ? word_bytes_of(channel) : 0;
    }
    finish(channel);
}

static void trigger_channel(channel_t *channel)
{
    port_t *port = port_at(channel->to);
    if (channel->is_busy || !channel->count)
        return;
    channel->is_busy = true;
    channel->left = channel->count;
    if (port && channel->config.dreq != (port->i2c ? i2c_get_dreq(port->i2c, true) : spi_get_dreq(port->spi, true))) {
        board_warn("a DMA channel writes to a port without waiting for it, so the port's FIFO overflows and bytes are "
                   "lost. Give the channel "
                   "that port's DREQ with channel_config_set_dreq()");
        channel->left = MIN(channel->left, port->i2c ? I2C_FIFO_WORDS : SPI_FIFO_WORDS);
    }
    if (port && port->i2c)
        port->i2c->hw->tx_abrt_source = 0;
    if (port)
        feed(port);
    else if (!port_at(channel->from))
        copy_memory(channel);
}

/* ---- The SDK's calls ---- */

int dma_claim_unused_channel(bool required)
{
    for (uint channel = 0; channel < NUM_DMA_CHANNELS; channel++) {
        if (!dma.channels[channel].is_claimed) {
            dma_channel_claim(channel);
            return (int)channel;
        }
    }
    if (required)
        panic("no DMA channel is free");
    return -1;
}

void dma_channel_claim(uint channel)
{
    if (channel_of(channel)->is_claimed)
        panic("DMA channel %u is already claimed", channel);
    channel_of(channel)->is_claimed = true;
}

void dma_channel_unclaim(uint channel)
{
    channel_of(channel)->is_claimed = false;
}

dma_channel_config dma_channel_get_default_config(uint channel)
{
    return (dma_channel_config){.size = DMA_SIZE_32, .read_increment = true, .dreq = DREQ_FORCE, .chain_to = channel};
}

dma_channel_config dma_get_channel_config(uint channel)
{
    return channel_of(channel)->config;
}

void dma_start_channel_mask(uint32_t channels)
{
    for (uint channel = 0; channel < NUM_DMA_CHANNELS; channel++)
        if (channels >> channel & 1)
            trigger_channel(channel_of(channel));
    if (channels)
        board_leave_transfers();
}

void dma_channel_set_config(uint channel, const dma_channel_config *config, bool trigger)
{
    channel_of(channel)->config = *config;
    dma_start_channel_mask((uint32_t)trigger << channel);
}

void dma_channel_set_read_addr(uint channel, const volatile void *from, bool trigger)
{
    if (channel_of(channel)->is_busy)
        board_warn("the firmware sets up DMA channel %u again while it is still busy, so its transfer goes on from the "
                   "new address. Wait for the channel to finish first",
                   channel);
    channel_of(channel)->from = (const uint8_t *)from;
    dma_start_channel_mask((uint32_t)trigger << channel);
}

void dma_channel_set_write_addr(uint channel, const volatile void *to, bool trigger)
{
    channel_of(channel)->to = to;
    dma_start_channel_mask((uint32_t)trigger << channel);
}

void dma_channel_set_trans_count(uint channel, uint32_t count, bool trigger)
{
    channel_of(channel)->count = count;
    dma_start_channel_mask((uint32_t)trigger << channel);
}

void dma_channel_transfer_from_buffer_now(uint channel, const volatile void *from, uint32_t count)
{
    dma_channel_set_read_addr(channel, from, false);
    dma_channel_set_trans_count(channel, count, true);
}

void dma_channel_configure(uint channel, const dma_channel_config *config, const volatile void *to,
                           const volatile void *from, uint count, bool trigger)
{
    dma_channel_set_read_addr(channel, from, false);
    dma_channel_set_write_addr(channel, to, false);
    dma_channel_set_trans_count(channel, count, false);
    dma_channel_set_config(channel, config, trigger);
}

void dma_channel_abort(uint channel)
{
    port_t *port = port_at(channel_of(channel)->to);
    if (port && channel_of(channel)->is_busy) {
        board_abort_transfers(port->i2c ? (void *)port->i2c : port->spi);
        if (port->i2c)
            port->i2c->port.is_in_transfer = false;
        port->fifo_first = port->fifo_end;
        show_status(port, false);
    }
    channel_of(channel)->is_busy = false;
}

static bool is_finished(const void *channel)
{
    return !((const channel_t *)channel)->is_busy;
}

bool dma_channel_is_busy(uint channel)
{
    board_poll();
    return !is_finished(channel_of(channel));
}

void dma_channel_wait_for_finish_blocking(uint channel)
{
    board_poll();
    board_wait_for((board_wait_t){.until_ps = BOARD_NEVER, .is_done = is_finished, .context = channel_of(channel)});
}

void dma_irqn_set_channel_enabled(uint irq_index, uint channel, bool enabled)
{
    uint32_t *channels = &dma.irq_channels[irq_index % DMA_IRQS], bit = 1U << (channel_of(channel) - dma.channels);
    *channels = enabled ? *channels | bit : *channels & ~bit;
}

bool dma_irqn_get_channel_status(uint irq_index, uint channel)
{
    return (irq_index ? dma_hw->ints1 : dma_hw->ints0) >> channel % NUM_DMA_CHANNELS & 1;
}

void dma_irqn_acknowledge_channel(uint irq_index, uint channel)
{
    *(irq_index ? &dma_hw->ints1 : &dma_hw->ints0) &= ~(1U << channel % NUM_DMA_CHANNELS);
}
