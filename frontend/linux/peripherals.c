/* The Raspberry Pi's peripherals that /dev/mem maps, for libraries such as bcm2835 that go round the kernel's drivers.
 * The sections are those of BCM2711 ARM Peripherals. A byte goes out as it is written, so the FIFOs never fill.
 * The registers of any other peripheral read as 0. */
#include "frontend/linux/kernel.h"

#include <linux/spi/spidev.h>
#include <string.h>

/* The libraries take this for granted. A real Pi's core clock depends on its model and its load. */
enum { CORE_HZ = 250000000 };

enum { SYSTEM_TIMER_PAGE = 0x003000, SPI0_PAGE = 0x204000, BSC0_PAGE = 0x205000, BSC1_PAGE = 0x804000 };

/* Long, so that a delay that polls the timer does not take much longer than it should. */
#define TIMER_READ_PS (20 * PS_US)

/* ---- System timer: section 10.2 ---- */

enum { TIMER_CLO = 0x04, TIMER_CHI = 0x08 };

static uint32_t load_timer(kernel_t *kernel, uint32_t offset)
{
    if (offset == TIMER_CLO)
        live_advance(&kernel->live, kernel->live.now_ps + TIMER_READ_PS);
    uint64_t count = (uint64_t)(UPTIME_NS / 1000 + kernel->live.now_ps / PS_US);
    return (uint32_t)(offset == TIMER_CLO ? count : offset == TIMER_CHI ? count >> 32 : 0);
}

/* ---- SPI0: section 9.5 ---- */

enum { SPI0_CS = 0x00, SPI0_FIFO = 0x04, SPI0_CLK = 0x08 };

enum {
    CS_SELECT = 3,
    CS_CPHA = 1 << 2,
    CS_CPOL = 1 << 3,
    CS_CLEAR_TX = 1 << 4,
    CS_CLEAR_RX = 1 << 5,
    CS_TA = 1 << 7,
    CS_DONE = 1 << 16,
    CS_RXD = 1 << 17,
    CS_TXD = 1 << 18,
    CS_CSPOL0 = 1 << 21,
};

/* A divider is rounded down to an even number, and 0 stands for the largest. */
static uint32_t divided_clock_hz(uint32_t divider, uint32_t largest)
{
    divider &= 0xFFFE;
    return CORE_HZ / (divider ? divider : largest);
}

static spidev_t settings_of(const spi_controller_t *spi)
{
    uint32_t select = spi->control & CS_SELECT;
    uint32_t mode = (spi->control & CS_CPHA ? SPI_CPHA : 0) | (spi->control & CS_CPOL ? SPI_CPOL : 0) |
                    (spi->control & (uint32_t)CS_CSPOL0 << select ? SPI_CS_HIGH : 0) |
                    (select == CS_SELECT ? SPI_NO_CS : 0);
    return (spidev_t){SPIDEV_NUMBER(0, select), mode, divided_clock_hz(spi->divider, 65536), 8};
}

static uint32_t load_spi(spi_controller_t *spi, uint32_t offset, bool takes)
{
    if (offset == SPI0_FIFO && takes && spi->received)
        spi->received--;
    if (offset == SPI0_CS)
        return spi->control | CS_TXD | (spi->control & CS_TA ? CS_DONE : 0) | (spi->received ? CS_RXD : 0);
    return offset == SPI0_CLK ? spi->divider : 0;
}

static void store_spi(kernel_t *kernel, spi_controller_t *spi, uint32_t offset, uint32_t word)
{
    spidev_t settings = settings_of(spi);
    if (offset == SPI0_CLK)
        spi->divider = word;
    if (offset == SPI0_FIFO && spi->control & CS_TA) {
        spidev_send_byte(kernel, &settings, (uint8_t)word, spi->is_for_display);
        spi->received++;
    }
    if (offset != SPI0_CS)
        return;
    bool was_active = spi->control & CS_TA;
    spi->control = word & ~(uint32_t)(CS_CLEAR_TX | CS_CLEAR_RX | CS_DONE | CS_RXD | CS_TXD);
    spi->received = word & CS_CLEAR_RX ? 0 : spi->received;
    if (was_active == !!(word & CS_TA))
        return;
    if (!was_active) {
        settings = settings_of(spi);
        spi->is_for_display = wiring_leads_to_display(kernel, &settings, false);
    }
    if (spi->is_for_display)
        spidev_select(kernel, &settings, !was_active);
}

/* ---- BSC, the I2C controller: section 3.2. Both lead to the module, as every /dev/i2c-N does. ---- */

enum { BSC_C = 0x00, BSC_S = 0x04, BSC_DLEN = 0x08, BSC_A = 0x0C, BSC_FIFO = 0x10, BSC_DIV = 0x14 };
enum { C_READ = 1 << 0, C_CLEAR = 3 << 4, C_ST = 1 << 7, C_I2CEN = 1 << 15 };
enum { S_TA = 1 << 0, S_DONE = 1 << 1, S_TXD = 1 << 4, S_RXD = 1 << 5, S_TXE = 1 << 6, S_ERR = 1 << 8 };

/* Until the program sets a divider, the clock is the one that the kernel's driver left. */
static uint32_t i2c_clock_hz(const kernel_t *kernel, const i2c_controller_t *i2c)
{
    return i2c->has_divider ? divided_clock_hz(i2c->divider, 32768) : i2c_dev_clock_hz(kernel);
}

static void end_transfer(kernel_t *kernel, i2c_controller_t *i2c, bool is_acknowledged)
{
    i2c_dev_stop(kernel, i2c_clock_hz(kernel, i2c));
    i2c->status = (i2c->status & ~(uint32_t)S_TA) | S_DONE | (is_acknowledged ? 0 : S_ERR);
}

/* Moves as many bytes as the FIFO has, or has room for. */
static void continue_transfer(kernel_t *kernel, i2c_controller_t *i2c)
{
    if (!(i2c->status & S_TA))
        return;
    bool reads = i2c->control & C_READ, is_acknowledged = true;
    size_t count = reads ? sizeof i2c->fifo - i2c->fifo_count : i2c->fifo_count;
    count = count < i2c->left ? count : i2c->left;
    if (reads) {
        live_i2c_receive(&kernel->live, i2c_clock_hz(kernel, i2c), i2c->fifo + i2c->fifo_count, count);
        i2c->fifo_count += count;
    } else {
        is_acknowledged = live_i2c_send(&kernel->live, i2c_clock_hz(kernel, i2c), i2c->fifo, count);
        memmove(i2c->fifo, i2c->fifo + count, i2c->fifo_count -= count);
    }
    i2c->left -= count;
    if (!i2c->left || !is_acknowledged)
        end_transfer(kernel, i2c, is_acknowledged);
}

static void store_i2c_control(kernel_t *kernel, i2c_controller_t *i2c, uint32_t word)
{
    bool reads = word & C_READ;
    i2c->control = word & ~(uint32_t)(C_CLEAR | C_ST);
    i2c->fifo_count = word & C_CLEAR ? 0 : i2c->fifo_count;
    if (!(word & C_ST) || !(word & C_I2CEN))
        return;
    i2c->status |= S_TA;
    i2c->left = i2c->length;
    if (!live_i2c_start(&kernel->live, i2c_clock_hz(kernel, i2c), i2c->address, reads, !reads && i2c->left))
        end_transfer(kernel, i2c, false);
}

static void store_i2c(kernel_t *kernel, i2c_controller_t *i2c, uint32_t offset, uint32_t word)
{
    if (offset == BSC_C)
        store_i2c_control(kernel, i2c, word);
    else if (offset == BSC_S)
        i2c->status &= ~(word & (S_DONE | S_ERR));
    else if (offset == BSC_DLEN)
        i2c->length = (uint16_t)word;
    else if (offset == BSC_A)
        i2c->address = word & 0x7F;
    else if (offset == BSC_FIFO && i2c->fifo_count < sizeof i2c->fifo)
        i2c->fifo[i2c->fifo_count++] = (uint8_t)word;
    else if (offset == BSC_DIV)
        i2c->divider = word;
    i2c->has_divider |= offset == BSC_DIV;
    continue_transfer(kernel, i2c);
}

static uint32_t load_i2c(kernel_t *kernel, i2c_controller_t *i2c, uint32_t offset, bool takes)
{
    uint8_t first = i2c->fifo[0];
    switch (offset) {
    case BSC_C:
        return i2c->control;
    case BSC_S:
        return i2c->status | (i2c->fifo_count ? S_RXD : S_TXE) | (i2c->fifo_count < sizeof i2c->fifo ? S_TXD : 0);
    case BSC_DLEN:
        return i2c->status & (S_TA | S_DONE) ? (uint32_t)i2c->left : i2c->length;
    case BSC_A:
        return i2c->address;
    case BSC_DIV:
        return i2c->has_divider ? i2c->divider : CORE_HZ / i2c_dev_clock_hz(kernel);
    case BSC_FIFO:
        if (takes && i2c->fifo_count)
            memmove(i2c->fifo, i2c->fifo + 1, --i2c->fifo_count);
        continue_transfer(kernel, i2c);
        return first;
    default:
        return 0;
    }
}

/* ---- Any of them ---- */

long peripherals_load(kernel_t *kernel, caller_t *caller, const call_t *call)
{
    uint32_t words[REGISTER_BYTES / sizeof(uint32_t)] = {0}, word = 0;
    uint32_t offset = call->value % REGISTER_PAGE_BYTES / sizeof word * sizeof word;
    uint64_t page = call->value / REGISTER_PAGE_BYTES * REGISTER_PAGE_BYTES;
    bool takes = call->kind == CALL_LOAD;
    if (page == SYSTEM_TIMER_PAGE)
        word = load_timer(kernel, offset);
    else if (page == SPI0_PAGE)
        word = load_spi(&kernel->spi0, offset, takes);
    else if (page == BSC0_PAGE || page == BSC1_PAGE)
        word = load_i2c(kernel, &kernel->bsc[page == BSC1_PAGE], offset, takes);
    if (offset < sizeof words)
        words[offset / sizeof word] = word;
    if (page == GPIO_PAGE)
        gpio_registers_load(kernel, offset, words);
    return caller->copy_out(caller, call->address, words, sizeof words) ? 0 : -EFAULT;
}

void peripherals_store(kernel_t *kernel, uint64_t address, uint32_t word)
{
    uint32_t offset = address % REGISTER_PAGE_BYTES;
    uint64_t page = address - offset;
    if (page == GPIO_PAGE)
        gpio_registers_store(kernel, offset, word);
    else if (page == SPI0_PAGE)
        store_spi(kernel, &kernel->spi0, offset, word);
    else if (page == BSC0_PAGE || page == BSC1_PAGE)
        store_i2c(kernel, &kernel->bsc[page == BSC1_PAGE], offset, word);
}
