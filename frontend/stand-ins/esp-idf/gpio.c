#include "frontend/stand-ins/esp-idf/sdk.h"

#include <string.h>

typedef struct {
    bool is_set_up; /* until then, the pin is an input, and the board may let a test use it as an output */
    gpio_mode_t mode;
    bool level, pulled_up, pulled_down;
    const void *port, *device; /* the port that has the pin, or the SPI device whose chip select it is */
    bool select_level;
    gpio_int_type_t interrupt_type;
    bool interrupts;
    gpio_isr_t handler;
    void *argument;
} pad_t;

static pad_t pads[GPIO_NUM_MAX];
static bool has_isr_service;

#define REQUIRE_PIN(gpio) REQUIRE_ARGUMENT(GPIO_IS_VALID_GPIO(gpio), "the chip has no such GPIO")
#define REQUIRE_OUTPUT(gpio) \
    REQUIRE_ARGUMENT(GPIO_IS_VALID_OUTPUT_GPIO(gpio), "the chip has no such GPIO that can be an output")

bool GPIO_IS_VALID_GPIO(int gpio)
{
    return gpio >= 0 && gpio < GPIO_NUM_MAX && sdk_config.target->gpios >> gpio & 1;
}

bool GPIO_IS_VALID_OUTPUT_GPIO(int gpio)
{
    return GPIO_IS_VALID_GPIO(gpio) && !(sdk_config.target->input_only_gpios >> gpio & 1);
}

board_name_t sdk_name_gpio(oledemu_gpio_t gpio)
{
    board_name_t name = {""};
    if (gpio && gpio <= GPIO_NUM_MAX)
        snprintf(name.text, sizeof name.text, "GPIO%u", gpio - OLEDEMU_IO(0));
    return name;
}

void sdk_reset_gpio(void)
{
    memset(pads, 0, sizeof pads);
    has_isr_service = false;
}

/* An open-drain output that lets go is taken to have a pull-up, since it would be of no use without one. */
static esp_err_t update(int gpio)
{
    const pad_t *pad = &pads[gpio];
    board_gpio_t *state = board_gpio(OLEDEMU_IO(gpio));
    bool is_output = pad->mode & GPIO_MODE_DEF_OUTPUT;
    bool lets_go = is_output && pad->mode & GPIO_MODE_DEF_OD && pad->level;
    if (pad->port)
        state->mode = BOARD_PERIPHERAL;
    else if (pad->device || (is_output && !lets_go))
        state->mode = BOARD_OUTPUT;
    else if (pad->is_set_up)
        state->mode = BOARD_INPUT;
    state->port = pad->port;
    state->latch = pad->device ? pad->select_level : pad->level;
    state->pulled_up = pad->pulled_up || lets_go;
    state->pulled_down = pad->pulled_down;
    if (pad->is_set_up)
        board_drive(OLEDEMU_IO(gpio));
    return ESP_OK;
}

static esp_err_t set_up(int gpio, gpio_mode_t mode, const void *port, const void *device)
{
    pad_t *pad = &pads[gpio];
    pad->is_set_up = true;
    pad->mode = mode;
    pad->port = port;
    pad->device = device;
    return update(gpio);
}

void sdk_give_pin(int gpio, const void *port)
{
    if (GPIO_IS_VALID_GPIO(gpio))
        set_up(gpio, GPIO_MODE_INPUT, port, NULL);
}

void sdk_give_select(int gpio, const void *device, bool high)
{
    if (!GPIO_IS_VALID_GPIO(gpio))
        return;
    pads[gpio].select_level = high;
    set_up(gpio, GPIO_MODE_INPUT, NULL, device);
}

/* The pin is not set up if a test has connected the module again, and goes on with its old handles. */
void sdk_drive_select(int gpio, const void *device, bool high)
{
    if (GPIO_IS_VALID_GPIO(gpio) && (pads[gpio].device == device || !pads[gpio].is_set_up))
        sdk_give_select(gpio, device, high);
}

esp_err_t gpio_set_direction(gpio_num_t gpio, gpio_mode_t mode)
{
    REQUIRE_PIN(gpio);
    if (mode & GPIO_MODE_DEF_OUTPUT)
        REQUIRE_OUTPUT(gpio);
    return set_up(gpio, mode, NULL, NULL);
}

esp_err_t gpio_config(const gpio_config_t *config)
{
    REQUIRE_POINTERS(config);
    uint64_t mask = config->pin_bit_mask;
    REQUIRE_ARGUMENT(mask, "pin_bit_mask names no GPIO");
    REQUIRE_ARGUMENT(!(mask & ~sdk_config.target->gpios), "pin_bit_mask names a GPIO that the chip does not have");
    REQUIRE_ARGUMENT(!(config->mode & GPIO_MODE_DEF_OUTPUT && mask & sdk_config.target->input_only_gpios),
                     "pin_bit_mask names a GPIO that can only be an input");
    for (gpio_num_t gpio = GPIO_NUM_0; gpio < GPIO_NUM_MAX; gpio++) {
        if (!(mask >> gpio & 1))
            continue;
        pads[gpio].pulled_up = config->pull_up_en;
        pads[gpio].pulled_down = config->pull_down_en;
        pads[gpio].interrupts = config->intr_type != GPIO_INTR_DISABLE;
        gpio_set_intr_type(gpio, config->intr_type);
        set_up(gpio, config->mode, NULL, NULL);
    }
    return ESP_OK;
}

esp_err_t gpio_reset_pin(gpio_num_t gpio)
{
    REQUIRE_PIN(gpio);
    gpio_intr_disable(gpio);
    pads[gpio].pulled_up = true;
    pads[gpio].pulled_down = false;
    return set_up(gpio, GPIO_MODE_DISABLE, NULL, NULL);
}

esp_err_t gpio_set_level(gpio_num_t gpio, uint32_t level)
{
    REQUIRE_OUTPUT(gpio);
    pad_t *pad = &pads[gpio];
    pad->level = level != 0;
    if (pad->device || pad->mode & GPIO_MODE_DEF_OUTPUT)
        return update(gpio);
    board_write(OLEDEMU_IO(gpio), pad->level);
    return ESP_OK;
}

/* A pin whose input is turned off reads 0, whatever its level is. */
int gpio_get_level(gpio_num_t gpio)
{
    bool is_high = board_read(OLEDEMU_IO(gpio));
    return is_high && GPIO_IS_VALID_GPIO(gpio) && (!pads[gpio].is_set_up || pads[gpio].mode & GPIO_MODE_DEF_INPUT);
}

/* ---- Pulls ---- */

static esp_err_t set_pull(gpio_num_t gpio, bool is_up, bool on)
{
    REQUIRE_PIN(gpio);
    *(is_up ? &pads[gpio].pulled_up : &pads[gpio].pulled_down) = on;
    return pads[gpio].is_set_up ? update(gpio) : set_up(gpio, GPIO_MODE_INPUT, NULL, NULL);
}

esp_err_t gpio_set_pull_mode(gpio_num_t gpio, gpio_pull_mode_t pull)
{
    REQUIRE_PIN(gpio);
    set_pull(gpio, true, pull == GPIO_PULLUP_ONLY || pull == GPIO_PULLUP_PULLDOWN);
    return set_pull(gpio, false, pull == GPIO_PULLDOWN_ONLY || pull == GPIO_PULLUP_PULLDOWN);
}

esp_err_t gpio_pullup_en(gpio_num_t gpio)
{
    return set_pull(gpio, true, true);
}

esp_err_t gpio_pullup_dis(gpio_num_t gpio)
{
    return set_pull(gpio, true, false);
}

esp_err_t gpio_pulldown_en(gpio_num_t gpio)
{
    return set_pull(gpio, false, true);
}

esp_err_t gpio_pulldown_dis(gpio_num_t gpio)
{
    return set_pull(gpio, false, false);
}

/* ---- Interrupts. A level interrupts once, when it begins ---- */

void sdk_take_edge(oledemu_gpio_t gpio, bool rose)
{
    (void)rose;
    const pad_t *pad = &pads[gpio - OLEDEMU_IO(0)];
    if (has_isr_service && pad->handler)
        pad->handler(pad->argument);
}

static esp_err_t enable_interrupt(gpio_num_t gpio, bool enabled)
{
    static const unsigned edges[GPIO_INTR_MAX] = {
        [GPIO_INTR_POSEDGE] = BOARD_RISING,
        [GPIO_INTR_NEGEDGE] = BOARD_FALLING,
        [GPIO_INTR_ANYEDGE] = BOARD_RISING | BOARD_FALLING,
        [GPIO_INTR_LOW_LEVEL] = BOARD_FALLING,
        [GPIO_INTR_HIGH_LEVEL] = BOARD_RISING,
    };
    REQUIRE_PIN(gpio);
    pads[gpio].interrupts = enabled;
    board_gpio(OLEDEMU_IO(gpio))->edges = enabled ? edges[pads[gpio].interrupt_type] : 0;
    return ESP_OK;
}

esp_err_t gpio_intr_enable(gpio_num_t gpio)
{
    return enable_interrupt(gpio, true);
}

esp_err_t gpio_intr_disable(gpio_num_t gpio)
{
    return enable_interrupt(gpio, false);
}

esp_err_t gpio_set_intr_type(gpio_num_t gpio, gpio_int_type_t type)
{
    REQUIRE_PIN(gpio);
    REQUIRE_ARGUMENT((unsigned)type < GPIO_INTR_MAX, "there is no such type of interrupt");
    pads[gpio].interrupt_type = type;
    return enable_interrupt(gpio, pads[gpio].interrupts);
}

esp_err_t gpio_install_isr_service(int flags)
{
    (void)flags;
    REQUIRE_STATE(!has_isr_service, "the service is already installed");
    has_isr_service = true;
    return ESP_OK;
}

void gpio_uninstall_isr_service(void)
{
    has_isr_service = false;
}

esp_err_t gpio_isr_handler_add(gpio_num_t gpio, gpio_isr_t handler, void *arg)
{
    REQUIRE_STATE(has_isr_service, "gpio_install_isr_service() has not been called");
    REQUIRE_PIN(gpio);
    pads[gpio].handler = handler;
    pads[gpio].argument = arg;
    return enable_interrupt(gpio, handler != NULL);
}

esp_err_t gpio_isr_handler_remove(gpio_num_t gpio)
{
    return gpio_isr_handler_add(gpio, NULL, NULL);
}
