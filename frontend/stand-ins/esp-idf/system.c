/* The chip as the board sees it, the project's configuration, memory, restarts and sleep. */
#include "frontend/stand-ins/esp-idf/sdk.h"

#include <string.h>

enum { ADC_BITS = 12 };

#define GPIOS(first, last) ((UINT64_C(2) << (last)) - (UINT64_C(1) << (first)))

/* The figures are those of each chip's soc_caps.h. The first row is for a project that names no chip, or another one.
 * It refuses nothing, since a guess of ours must not count against the firmware. */
static const target_t targets[] = {
    {"chip", GPIOS(0, GPIO_NUM_MAX - 1), .i2c_ports = 2, .spi_hosts = 3, .spi_buffer_bytes = 64},
    {"esp32", GPIOS(0, 23) | GPIOS(25, 27) | GPIOS(32, 39), GPIOS(34, 39), .i2c_ports = 2, .spi_hosts = 3,
     .spi_buffer_bytes = 64},
    {"esp32s2", GPIOS(0, 21) | GPIOS(26, 46), GPIOS(46, 46), .i2c_ports = 2, .spi_hosts = 3, .spi_buffer_bytes = 72},
    {"esp32s3", GPIOS(0, 21) | GPIOS(26, 48), .i2c_ports = 2, .spi_hosts = 3, .spi_buffer_bytes = 64},
    {"esp32c3", GPIOS(0, 21), .i2c_ports = 1, .spi_hosts = 2, .spi_buffer_bytes = 64},
    {"esp32c6", GPIOS(0, 30), .i2c_ports = 1, .spi_hosts = 2, .spi_buffer_bytes = 64},
};

sdk_config_t sdk_config = {targets, ESP_IDF_VERSION_VAL(5, 5, 0), ESP_LOG_INFO};

static struct {
    uint32_t random;
    uint64_t sleep_us; /* 0 if no timer wakes the chip */
} chip;

void oledemu_esp_idf_configure(const char *target, unsigned version, unsigned log_level)
{
    sdk_config = (sdk_config_t){targets, version, (esp_log_level_t)log_level};
    for (size_t i = 0; i < LENGTH(targets); i++)
        if (strcmp(targets[i].name, target) == 0)
            sdk_config.target = &targets[i];
}

static void reset(void)
{
    memset(&chip, 0, sizeof chip);
    sdk_reset_log();
    sdk_reset_gpio();
    sdk_reset_timers();
    sdk_reset_i2c_ports();
    sdk_reset_i2c_legacy();
    sdk_reset_i2c_master();
    sdk_reset_spi();
    sdk_reset_files();
}

const board_chip_t board_chip = {
    .name = "ESP32",
    .reset = reset,
    .name_gpio = sdk_name_gpio,
    .on_edge = sdk_take_edge,
    .output_advice = "Call gpio_config() or gpio_set_direction() for it",
    .port_advice = "Name them in the configuration of the bus",
};

int oledemu_esp_idf_accept(int result, ...)
{
    board_poll();
    return result;
}

int oledemu_esp_idf_read_adc(int channel)
{
    return (int)board_read_analog((unsigned)channel, ADC_BITS);
}

/* ---- Memory ---- */

/* Firmware often drops a handle that it needs no more. The list keeps a leak checker from blaming it for that. */
typedef struct block {
    _Alignas(max_align_t) struct block *next;
    struct block **link; /* what points at it */
} block_t;

static block_t *blocks;

void *sdk_allocate(size_t bytes)
{
    block_t *block = calloc(1, sizeof *block + bytes);
    if (!block)
        board_fail("there is not enough memory for %zu more bytes", bytes);
    *block = (block_t){blocks, &blocks};
    if (blocks)
        blocks->link = &block->next;
    blocks = block;
    return block + 1;
}

void sdk_free(void *memory)
{
    if (!memory)
        return;
    block_t *block = (block_t *)memory - 1;
    *block->link = block->next;
    if (block->next)
        block->next->link = block->link;
    free(block);
}

/* ---- Random numbers: every run has the same ones, so that a golden can be kept ---- */

uint32_t esp_random(void)
{
    uint32_t number = chip.random += 0x9E3779B9;
    number = (number ^ number >> 16) * 0x85EBCA6B;
    number = (number ^ number >> 13) * 0xC2B2AE35;
    return number ^ number >> 16;
}

void esp_fill_random(void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ((uint8_t *)bytes)[i] = (uint8_t)esp_random();
}

/* ---- Restarts and sleep ---- */

static _Noreturn void restart(const char *cause)
{
    board_fail(
        "%s at %.3f s, and the stand-in cannot start the firmware again. If that is intended, end the run before it",
        cause, (double)board_now() / (double)OLEDEMU_S);
}

void esp_restart(void)
{
    restart("the firmware called esp_restart()");
}

esp_err_t esp_sleep_enable_timer_wakeup(uint64_t us)
{
    chip.sleep_us = us;
    return ESP_OK;
}

/* The pins and the module stay as they are. */
static void sleep_until(uint64_t until_ps)
{
    bool was_masked = board_mask_interrupts(true);
    board_wait_for((board_wait_t){.until_ps = until_ps});
    board_mask_interrupts(was_masked);
}

/* With no timer, a pin is meant to wake the chip. Waking too soon does less harm than never waking. */
esp_err_t esp_light_sleep_start(void)
{
    sleep_until(board_deadline(chip.sleep_us ? chip.sleep_us : 1000, OLEDEMU_US));
    return ESP_OK;
}

void esp_deep_sleep_start(void)
{
    for (board_task_t *task = board_first_task(); task; task = task->next)
        task->is_suspended = task != board_current_task();
    sleep_until(chip.sleep_us ? board_deadline(chip.sleep_us, OLEDEMU_US) : BOARD_NEVER);
    restart("the chip woke from deep sleep");
}
