#include "frontend/linux/board.h"

#include <errno.h>
#include <strings.h>

#define BYTES(literal) literal, sizeof(literal) - 1
#define DEVICE_TREE "sys/firmware/devicetree/base/"

/* A Raspberry Pi 4 Model B with 4 GB. It is the last model whose GPIO registers RPi.GPIO knows. */
#define PI_MODEL "Raspberry Pi 4 Model B Rev 1.4"
#define PI_SERIAL "100000000e1ed000"
#define PI_CORE(number)                                                                                     \
    "processor\t: " #number "\nBogoMIPS\t: 108.00\nFeatures\t: fp asimd evtstrm crc32 cpuid\n"              \
    "CPU implementer\t: 0x41\nCPU architecture: 8\nCPU variant\t: 0x0\nCPU part\t: 0xd08\nCPU revision\t: " \
    "3\n\n"

/* The device tree's numbers are big-endian. A Pi's kernel calls every model's chip a BCM2835. */
static const board_file_t pi_files[] = {
    {"proc/cpuinfo", BYTES(PI_CORE(0) PI_CORE(1) PI_CORE(2) PI_CORE(3) "Hardware\t: BCM2835\nRevision\t: c03114\n"
                                                                       "Serial\t\t: " PI_SERIAL "\n"
                                                                       "Model\t\t: " PI_MODEL "\n")},
    {DEVICE_TREE "model", BYTES(PI_MODEL "\0")},
    {DEVICE_TREE "compatible", BYTES("raspberrypi,4-model-b\0brcm,bcm2711\0")},
    {DEVICE_TREE "serial-number", BYTES(PI_SERIAL "\0")},
    {DEVICE_TREE "system/linux,revision", BYTES("\x00\xC0\x31\x14")},
    {DEVICE_TREE "soc/ranges", BYTES("\x7E\0\0\0\0\0\0\0\xFE\0\0\0\x01\x80\0\0")},
    {"sys/bus/gpio/devices/gpiochip0/of_node/compatible", BYTES("brcm,bcm2711-gpio\0")},
    {"sys/class/thermal/thermal_zone0/temp", BYTES("45000\n")},
    {0},
};

/* Documentation/i2c/fault-codes.rst has ENXIO for an address that nothing acknowledges. The Pi's i2c-bcm2835 driver
 * gives EREMOTEIO for every NACK. */
static const linux_board_t plain_board = {
    .gpio_label = "oledemu",
    .gpio_count = 64,
    .address_nack_errno = ENXIO,
    .data_nack_errno = EIO,
    .nodes = (const char *const[]){"i2c-1", "spidev0.0", "gpiochip0", NULL},
    .files = (const board_file_t[]){{0}},
};

static const linux_board_t raspberry_pi = {
    .is_raspberry_pi = true,
    .gpio_label = "pinctrl-bcm2711",
    .gpio_count = 58,
    .address_nack_errno = EREMOTEIO,
    .data_nack_errno = EREMOTEIO,
    .nodes = (const char *const[]){"i2c-1", "spidev0.0", "spidev0.1", "gpiochip0", "gpiomem", NULL},
    .files = pi_files,
};

const linux_board_t *linux_board_named(const char *name, error_text_t *error)
{
    if (!name)
        return &plain_board;
    if (strcasecmp(name, "raspberry-pi") == 0)
        return &raspberry_pi;
    fail(error, "--board: there is no board '%.40s' for a Linux program. The only one is raspberry-pi", name);
    return NULL;
}
