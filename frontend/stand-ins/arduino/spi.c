/* SPI: the settings of its two ports, and the clock that each chip makes of what is asked for. */
#include "frontend/stand-ins/arduino/core.h"

#include <string.h>

enum { PORTS = 2, AVR_DEFAULT_DIVIDER = 4, AVR_LARGEST_DIVIDER = 128, ESP_DEFAULT_HZ = 1000000, ESP_BUS_HZ = 80000000 };

/* The pins that an ESP32 gives to HSPI unless it is told others. */
enum { HSPI_SCK = 14, HSPI_MOSI = 13, HSPI_SS = 15 };

typedef struct {
    bool has_begun;
    oledemu_gpio_t sck, mosi, ss;
    uint32_t clock_hz; /* 0 for the default */
    spi_settings_t settings;
} spi_t;

static spi_t ports[PORTS];

void sdk_reset_spi(void)
{
    memset(ports, 0, sizeof ports);
}

static spi_t *spi_of(unsigned port)
{
    return &ports[port % PORTS];
}

/* An AVR's port stays a master only while SS is an output, so its core makes it one, and high. */
void oledemu_core_spi_begin(unsigned port, int sck, int mosi, int ss)
{
    const oledemu_core_chip_t *chip = &oledemu_core_chip;
    spi_t *spi = spi_of(port);
    if (spi->has_begun)
        return;
    spi->has_begun = true;
    spi->sck = sdk_gpio(sck >= 0 ? sck : port ? HSPI_SCK : chip->sck);
    spi->mosi = sdk_gpio(sck >= 0 ? mosi : port ? HSPI_MOSI : chip->mosi);
    spi->ss = sdk_gpio(sck >= 0 ? ss : port ? HSPI_SS : chip->ss);
    if (sdk_is_avr() && board_gpio(spi->ss)->mode != BOARD_OUTPUT) {
        digitalWrite(chip->ss, HIGH);
        pinMode(chip->ss, OUTPUT);
    }
    sdk_give_pin(spi->sck, spi);
    sdk_give_pin(spi->mosi, spi);
}

void oledemu_core_spi_end(unsigned port)
{
    spi_t *spi = spi_of(port);
    if (!spi->has_begun)
        return;
    spi->has_begun = false;
    sdk_give_pin(spi->sck, NULL);
    sdk_give_pin(spi->mosi, NULL);
}

void oledemu_core_spi_drive_ss(unsigned port, bool drives)
{
    sdk_give_pin(spi_of(port)->ss, drives ? spi_of(port) : NULL);
}

/* An AVR divides its CPU's clock by a power of two, from 2 to 128. The others divide 80 MHz by a whole number. */
void oledemu_core_spi_set_clock(unsigned port, uint32_t most_hz)
{
    uint32_t source_hz = sdk_is_avr() ? oledemu_core_chip.cpu_hz : ESP_BUS_HZ, divider = 2;
    if (sdk_is_avr())
        while (divider < AVR_LARGEST_DIVIDER && source_hz / divider > most_hz)
            divider *= 2;
    else
        divider = (source_hz - 1) / (most_hz ? most_hz : ESP_DEFAULT_HZ) + 1;
    spi_of(port)->clock_hz = source_hz / divider;
}

void oledemu_core_spi_set_mode(unsigned port, uint8_t mode)
{
    spi_of(port)->settings.idles_high = mode & 2;
    spi_of(port)->settings.samples_second_edge = mode & 1;
}

void oledemu_core_spi_set_order(unsigned port, uint8_t bit_order)
{
    spi_of(port)->settings.lsb_first = bit_order == LSBFIRST;
}

static void transfer_on(spi_t *spi, transfer_t transfer, unsigned word_bits)
{
    uint32_t default_hz = sdk_is_avr() ? oledemu_core_chip.cpu_hz / AVR_DEFAULT_DIVIDER : ESP_DEFAULT_HZ;
    sdk_check_port_register();
    transfer.port = spi;
    transfer.port_name = spi == ports ? "SPI" : "HSPI";
    transfer.spi = spi->settings;
    transfer.spi.word_bits = word_bits;
    transfer.clock_hz = spi->clock_hz ? spi->clock_hz : default_hz;
    transfer.deadline_ps = BOARD_NEVER;
    transfer.filler = UINT8_MAX;
    transfer.word_bytes = word_bits > 8 ? 2 : 1;
    transfer.clock_gpio = spi->sck;
    transfer.data_gpio = spi->mosi;
    board_transfer(&transfer);
}

/* No module drives MISO, so what comes back is all ones. It may replace what was sent. */
void oledemu_core_spi_transfer(unsigned port, const void *sent, void *received, size_t count)
{
    if (count)
        transfer_on(spi_of(port), (transfer_t){.sent = sent, .count = count}, 8);
    if (received)
        memset(received, UINT8_MAX, count);
}

/* Whole bytes go as bytes, which is faster to emulate. */
uint32_t oledemu_core_spi_transfer_word(unsigned port, uint32_t word, unsigned bits)
{
    spi_t *spi = spi_of(port);
    bits = bits < 32 ? bits : 32;
    if (bits % 8 && bits > 8 && bits < 16) {
        transfer_on(spi, (transfer_t){.sent = &(uint16_t){(uint16_t)word}, .count = 1}, bits);
        return (1U << bits) - 1;
    }
    for (unsigned left = bits, now; left; left -= now) {
        now = left % 8 ? left % 8 : 8;
        uint8_t part = (uint8_t)(word >> (spi->settings.lsb_first ? bits - left : left - now));
        transfer_on(spi, (transfer_t){.sent = &part, .count = 1}, now);
    }
    return (uint32_t)((UINT64_C(1) << bits) - 1);
}
