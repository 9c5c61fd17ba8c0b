/* /dev/spidevB.C, on a controller with one data wire each way that takes any mode and any word up to 32 bits.
 * The limits are those of drivers/spi/spidev.c and spi.c. */
#include "frontend/common/events.h"
#include "frontend/linux/kernel.h"
#include "frontend/live/spi.h"

#include <limits.h>
#include <linux/spi/spidev.h>
#include <string.h>
#include <sys/ioctl.h>

enum {
    DEFAULT_SPEED_HZ = 1000000,
    SLOWEST_HZ = 1000,
    BUFFER_ALIGNMENT = 8, /* of each transfer in the buffer; it is more on ARM */
    MAX_TRANSFERS = (1 << _IOC_SIZEBITS) / sizeof(struct spi_ioc_transfer),
    KNOWN_MODES = SPI_CPHA | SPI_CPOL | SPI_CS_HIGH | SPI_LSB_FIRST | SPI_3WIRE | SPI_NO_CS,
    IGNORED_MODES = SPI_TX_DUAL | SPI_TX_QUAD | SPI_RX_DUAL | SPI_RX_QUAD,
};

/* A controller leaves CS# alone for about this long before and after its clocks. */
#define SELECT_PS PS_US

bool spidev_is_open(const kernel_t *kernel, const spidev_t *spidev)
{
    for (const file_t *file = kernel->files; file < kernel->files + MAX_FILES; file++)
        if (file->spidev == spidev)
            return true;
    return false;
}

/* With the table full, the settings of a spidev that is closed are forgotten. There is one, as files are no more. */
static spidev_t *find_spidev(kernel_t *kernel, uint32_t number)
{
    spidev_t *spidev = kernel->spidevs;
    for (; spidev < kernel->spidevs + kernel->spidev_count; spidev++)
        if (spidev->number == number)
            return spidev;
    if (kernel->spidev_count < LENGTH(kernel->spidevs))
        kernel->spidev_count++;
    else
        for (spidev--; spidev_is_open(kernel, spidev);)
            spidev--;
    *spidev = (spidev_t){.number = number, .bits = 8};
    return spidev;
}

/* The mode belongs to the device, and the speed goes back with the last close. */
void spidev_attach(kernel_t *kernel, file_t *file)
{
    uint32_t clock_hz = kernel->live.options->config.clock_hz;
    spidev_t *spidev = find_spidev(kernel, file->number);
    if (!spidev_is_open(kernel, spidev))
        spidev->speed_hz = clock_hz ? clock_hz : DEFAULT_SPEED_HZ;
    file->spidev = spidev;
}

/* With CS# on a GPIO, the controller's own select goes nowhere. */
static void select_chip(kernel_t *kernel, const spidev_t *spidev, bool selected)
{
    live_t *live = &kernel->live;
    if (spidev->mode & SPI_NO_CS || kernel->pin_map.wired & OLEDEMU_PIN_CS)
        return;
    live_advance(live, live->now_ps + SELECT_PS);
    live_set_pins(live, OLEDEMU_PIN_CS, selected == !!(spidev->mode & SPI_CS_HIGH) ? OLEDEMU_PIN_CS : 0);
    live_advance(live, live->now_ps + SELECT_PS);
}

/* CS# and the clock are at rest before the chip is selected. */
void spidev_select(kernel_t *kernel, const spidev_t *spidev, bool selected)
{
    live_t *live = &kernel->live;
    if (selected && !(live->driven & OLEDEMU_PIN_CS))
        select_chip(kernel, spidev, false);
    if (selected && (spidev->mode & SPI_CPOL || live->driven & OLEDEMU_PIN_SCK))
        live_set_pins(live, OLEDEMU_PIN_SCK, spidev->mode & SPI_CPOL ? OLEDEMU_PIN_SCK : 0);
    select_chip(kernel, spidev, selected);
}

static spi_format_t format_of(const spidev_t *spidev, const struct spi_ioc_transfer *transfer)
{
    return (spi_format_t){transfer->speed_hz ? transfer->speed_hz : spidev->speed_hz,
                          transfer->bits_per_word ? transfer->bits_per_word : spidev->bits, spidev->mode & SPI_CPOL,
                          spidev->mode & SPI_CPHA, spidev->mode & SPI_LSB_FIRST};
}

static size_t word_bytes(unsigned bits)
{
    return bits <= 8 ? 1 : bits <= 16 ? 2 : 4;
}

/* Words lie in memory in the CPU's own byte order. */
static uint32_t word_at(const uint8_t *bytes, size_t size)
{
    uint16_t half;
    uint32_t whole;
    if (size == sizeof half)
        return *(uint16_t *)memcpy(&half, bytes, size);
    return size == sizeof whole ? *(uint32_t *)memcpy(&whole, bytes, size) : *bytes;
}

/* With no bytes to send, the controller shifts out zeros. */
static void run_transfer(kernel_t *kernel, const spidev_t *spidev, const struct spi_ioc_transfer *transfer,
                         const uint8_t *bytes)
{
    live_t *live = &kernel->live;
    spi_format_t format = format_of(spidev, transfer);
    uint32_t words[SPIDEV_BUFFER_BYTES];
    size_t size = word_bytes(format.bits), total = transfer->len / size;
    size_t most = transfer->word_delay_usecs ? 1 : LENGTH(words);
    for (size_t done = 0, count; done < total && !live_is_over(live); done += count) {
        for (count = 0; count < most && done + count < total; count++)
            words[count] = transfer->tx_buf ? word_at(bytes + (done + count) * size, size) : 0;
        spi_send(live, &format, words, count);
        live_advance(live, live->now_ps + transfer->word_delay_usecs * PS_US);
    }
    live_advance(live, live->now_ps + transfer->delay_usecs * PS_US);
}

static long check_transfers(const spidev_t *spidev, const struct spi_ioc_transfer *transfers, size_t count)
{
    uint64_t total = 0, sent = 0, received = 0;
    for (const struct spi_ioc_transfer *transfer = transfers; transfer < transfers + count; transfer++) {
        uint64_t room = ((uint64_t)transfer->len + BUFFER_ALIGNMENT - 1) / BUFFER_ALIGNMENT * BUFFER_ALIGNMENT;
        total += transfer->len;
        sent += transfer->tx_buf ? room : 0;
        received += transfer->rx_buf ? room : 0;
    }
    if (total > INT_MAX || sent > SPIDEV_BUFFER_BYTES || received > SPIDEV_BUFFER_BYTES)
        return -EMSGSIZE;
    for (const struct spi_ioc_transfer *transfer = transfers; transfer < transfers + count; transfer++) {
        spi_format_t format = format_of(spidev, transfer);
        if (format.bits > 32 || transfer->len % word_bytes(format.bits) || format.clock_hz < SLOWEST_HZ ||
            (transfer->tx_buf && transfer->tx_nbits > 1) || (transfer->rx_buf && transfer->rx_nbits > 1) ||
            (spidev->mode & SPI_3WIRE && transfer->tx_buf && transfer->rx_buf))
            return -EINVAL;
    }
    return (long)total;
}

/* cs_change releases CS# between two transfers, and keeps it after the last. */
static void run_transfers(kernel_t *kernel, const spidev_t *spidev, const struct spi_ioc_transfer *transfers,
                          size_t count, const uint8_t *sent)
{
    for (size_t i = 0; i < count; i++) {
        spidev_select(kernel, spidev, true);
        run_transfer(kernel, spidev, &transfers[i], sent);
        sent += transfers[i].tx_buf ? transfers[i].len : 0;
        if (!!transfers[i].cs_change != (i == count - 1))
            spidev_select(kernel, spidev, false);
    }
}

static void pass_time_of(live_t *live, const spidev_t *spidev, const struct spi_ioc_transfer *transfers, size_t count)
{
    for (const struct spi_ioc_transfer *transfer = transfers; transfer < transfers + count; transfer++) {
        spi_format_t format = format_of(spidev, transfer);
        ps_t word_ps = format.bits * (PS_S / format.clock_hz) + transfer->word_delay_usecs * PS_US;
        ps_t words = (ps_t)(transfer->len / word_bytes(format.bits));
        live_advance(live, live->now_ps + earlier(words, PS_LIMIT / word_ps) * word_ps + transfer->delay_usecs * PS_US);
    }
}

void spidev_send_byte(kernel_t *kernel, const spidev_t *spidev, uint8_t byte, bool is_for_display)
{
    struct spi_ioc_transfer transfer = {.tx_buf = (uintptr_t)&byte, .len = 1};
    if (is_for_display)
        run_transfer(kernel, spidev, &transfer, &byte);
    else
        pass_time_of(&kernel->live, spidev, &transfer, 1);
}

/* The module has no MISO, so what is received is zeros. */
static long run_message(kernel_t *kernel, caller_t *caller, const spidev_t *spidev,
                        const struct spi_ioc_transfer *transfers, size_t count)
{
    static const uint8_t zeros[SPIDEV_BUFFER_BYTES];
    uint8_t sent[SPIDEV_BUFFER_BYTES];
    long total = check_transfers(spidev, transfers, count);
    if (total < 0)
        return total;
    for (size_t i = 0, used = 0; i < count; used += transfers[i].tx_buf ? transfers[i].len : 0, i++)
        if (transfers[i].tx_buf && !caller->copy_in(caller, sent + used, transfers[i].tx_buf, transfers[i].len))
            return -EFAULT;
    if (wiring_leads_to_display(kernel, spidev, transfers[count - 1].rx_buf))
        run_transfers(kernel, spidev, transfers, count, sent);
    else
        pass_time_of(&kernel->live, spidev, transfers, count);
    for (size_t i = 0; i < count; i++)
        if (transfers[i].rx_buf && !caller->copy_out(caller, transfers[i].rx_buf, zeros, transfers[i].len))
            return -EFAULT;
    return total;
}

long spidev_transfer(kernel_t *kernel, caller_t *caller, const spidev_t *spidev, const call_t *call)
{
    struct spi_ioc_transfer transfer = {.len = (uint32_t)call->value};
    *(call->kind == CALL_READ ? &transfer.rx_buf : &transfer.tx_buf) = call->address;
    if (call->value > SPIDEV_BUFFER_BYTES)
        return -EMSGSIZE;
    return call->value && !call->address ? -EFAULT : run_message(kernel, caller, spidev, &transfer, 1);
}

static long take_message(kernel_t *kernel, caller_t *caller, const spidev_t *spidev, const call_t *call)
{
    struct spi_ioc_transfer transfers[MAX_TRANSFERS];
    size_t size = _IOC_SIZE(call->value);
    if (size % sizeof *transfers)
        return -EINVAL;
    if (!caller->copy_in(caller, transfers, call->address, size))
        return -EFAULT;
    return size ? run_message(kernel, caller, spidev, transfers, size / sizeof *transfers) : 0;
}

static long change_setting(spidev_t *spidev, uint64_t request, uint32_t value)
{
    bool is_mode = request == SPI_IOC_WR_MODE || request == SPI_IOC_WR_MODE32;
    if (request == SPI_IOC_WR_LSB_FIRST)
        spidev->mode = (spidev->mode & ~(uint32_t)SPI_LSB_FIRST) | (value ? SPI_LSB_FIRST : 0);
    else if (request == SPI_IOC_WR_BITS_PER_WORD && value <= 32)
        spidev->bits = value ? (uint8_t)value : 8;
    else if (request == SPI_IOC_WR_MAX_SPEED_HZ && value)
        spidev->speed_hz = value;
    else if (is_mode && !(value & ~(uint32_t)(KNOWN_MODES | IGNORED_MODES)))
        spidev->mode = value & KNOWN_MODES;
    else
        return -EINVAL;
    return 0;
}

static long give_setting(caller_t *caller, const call_t *call, uint32_t value)
{
    uint8_t byte = (uint8_t)value;
    size_t size = _IOC_SIZE(call->value);
    return caller->copy_out(caller, call->address, size == 1 ? (void *)&byte : &value, size) ? 0 : -EFAULT;
}

long spidev_ioctl(kernel_t *kernel, caller_t *caller, spidev_t *spidev, const call_t *call)
{
    uint8_t value[sizeof(uint32_t)];
    switch (call->value) {
    case SPI_IOC_RD_MODE:
    case SPI_IOC_RD_MODE32:
        return give_setting(caller, call, spidev->mode);
    case SPI_IOC_RD_LSB_FIRST:
        return give_setting(caller, call, !!(spidev->mode & SPI_LSB_FIRST));
    case SPI_IOC_RD_BITS_PER_WORD:
        return give_setting(caller, call, spidev->bits);
    case SPI_IOC_RD_MAX_SPEED_HZ:
        return give_setting(caller, call, spidev->speed_hz);
    case SPI_IOC_WR_MODE:
    case SPI_IOC_WR_MODE32:
    case SPI_IOC_WR_LSB_FIRST:
    case SPI_IOC_WR_BITS_PER_WORD:
    case SPI_IOC_WR_MAX_SPEED_HZ:
        if (!caller->copy_in(caller, value, call->address, _IOC_SIZE(call->value)))
            return -EFAULT;
        return change_setting(spidev, call->value, word_at(value, _IOC_SIZE(call->value)));
    default:
        if ((call->value & ~(uint64_t)IOCSIZE_MASK) != _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, 0))
            return -ENOTTY;
        return take_message(kernel, caller, spidev, call);
    }
}
