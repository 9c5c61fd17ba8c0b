/* A transaction has up to five phases, each with any number of bits: command, address, dummy, write and read. */
#include "frontend/stand-ins/esp-idf/spi_bits.h"

#include <string.h>

enum { THREE_WIRE_WORD_BITS = 9, ADDRESS_BITS = 64 };

typedef struct {
    void *words;
    size_t bit_count;
    const transfer_t *format;
} packer_t;

static void put_bit(packer_t *packer, bool bit)
{
    const spi_settings_t *spi = &packer->format->spi;
    size_t index = packer->bit_count / spi->word_bits, place = packer->bit_count % spi->word_bits;
    unsigned mask = (unsigned)bit << (spi->lsb_first ? place : spi->word_bits - 1 - place);
    if (packer->format->word_bytes == 2)
        ((uint16_t *)packer->words)[index] |= (uint16_t)mask;
    else
        ((uint8_t *)packer->words)[index] |= (uint8_t)mask;
    packer->bit_count++;
}

/* Sends the first `bits` of a number that is `width` bits wide. */
static void put_number(packer_t *packer, uint64_t number, unsigned width, size_t bits)
{
    for (unsigned i = 0; i < width && i < bits; i++) {
        unsigned place = packer->format->spi.lsb_first ? i : width - 1 - i;
        put_bit(packer, place < ADDRESS_BITS && number >> place & 1);
    }
}

static uint8_t *received_bytes(spi_transaction_t *transaction)
{
    return transaction->flags & SPI_TRANS_USE_RXDATA ? transaction->rx_data : transaction->rx_buffer;
}

void *sdk_spi_lay_out(const spi_device_interface_config_t *config, const spi_transaction_t *transaction, bool has_dma,
                      transfer_t *transfer)
{
    const spi_transaction_ext_t *extended = (const spi_transaction_ext_t *)transaction;
    uint32_t flags = transaction->flags;
    unsigned command_bits = flags & SPI_TRANS_VARIABLE_CMD ? extended->command_bits : config->command_bits;
    unsigned address_bits = flags & SPI_TRANS_VARIABLE_ADDR ? extended->address_bits : config->address_bits;
    unsigned dummy_bits = flags & SPI_TRANS_VARIABLE_DUMMY ? extended->dummy_bits : config->dummy_bits;
    const uint8_t *sent = flags & SPI_TRANS_USE_TXDATA ? transaction->tx_data : transaction->tx_buffer;
    bool is_half_duplex = config->flags & SPI_DEVICE_HALFDUPLEX;
    size_t data_bits = is_half_duplex ? (sent ? transaction->length : 0) + transaction->rxlength : transaction->length;
    size_t bits = command_bits + address_bits + dummy_bits + data_bits;

    transfer->spi = (spi_settings_t){
        .word_bits = bits % 8 == 0                      ? 8
                     : bits % THREE_WIRE_WORD_BITS == 0 ? THREE_WIRE_WORD_BITS
                                                        : 1,
        .idles_high = config->mode & 2,
        .samples_second_edge = config->mode & 1,
        .lsb_first = config->flags & SPI_DEVICE_TXBIT_LSBFIRST,
    };
    transfer->word_bytes = transfer->spi.word_bits > 8 ? 2 : 1;
    transfer->count = bits / transfer->spi.word_bits;
    transfer->sent = sent;
    if (has_dma && !(flags & SPI_TRANS_USE_TXDATA) && bits == transaction->length && bits % 8 == 0)
        return NULL;

    packer_t packer = {sdk_allocate(transfer->count * transfer->word_bytes), .format = transfer};
    put_number(&packer, transaction->cmd, command_bits, command_bits);
    put_number(&packer, transaction->addr, address_bits, address_bits);
    packer.bit_count += dummy_bits;
    for (size_t bit = 0; sent && bit < transaction->length; bit += 8)
        put_number(&packer, sent[bit / 8], 8, transaction->length - bit);
    transfer->sent = packer.words;
    return packer.words;
}

void sdk_spi_receive(const spi_device_interface_config_t *config, spi_transaction_t *transaction)
{
    size_t bits =
        transaction->rxlength || config->flags & SPI_DEVICE_HALFDUPLEX ? transaction->rxlength : transaction->length;
    size_t bytes = (bits + 7) / 8;
    if (transaction->flags & SPI_TRANS_USE_RXDATA && bytes > sizeof transaction->rx_data)
        bytes = sizeof transaction->rx_data;
    if (received_bytes(transaction))
        memset(received_bytes(transaction), 0xFF, bytes);
}
