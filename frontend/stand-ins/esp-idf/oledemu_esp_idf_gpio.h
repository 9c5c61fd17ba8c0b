/* ESP-IDF's GPIO driver. */
#ifndef OLEDEMU_ESP_IDF_GPIO_H
#define OLEDEMU_ESP_IDF_GPIO_H

#include "frontend/stand-ins/esp-idf/oledemu_esp_idf.h"

#ifdef __cplusplus
extern "C" {
#endif

#define OLEDEMU_TEN_GPIOS(start) \
    start##0, start##1, start##2, start##3, start##4, start##5, start##6, start##7, start##8, start##9

typedef enum {
    GPIO_NUM_NC = -1,
    OLEDEMU_TEN_GPIOS(GPIO_NUM_),
    OLEDEMU_TEN_GPIOS(GPIO_NUM_1),
    OLEDEMU_TEN_GPIOS(GPIO_NUM_2),
    OLEDEMU_TEN_GPIOS(GPIO_NUM_3),
    OLEDEMU_TEN_GPIOS(GPIO_NUM_4),
    OLEDEMU_TEN_GPIOS(GPIO_NUM_5),
    GPIO_NUM_MAX
} gpio_num_t;

enum { GPIO_MODE_DEF_DISABLE, GPIO_MODE_DEF_INPUT, GPIO_MODE_DEF_OUTPUT, GPIO_MODE_DEF_OD = 4 };

typedef enum {
    GPIO_MODE_DISABLE,
    GPIO_MODE_INPUT,
    GPIO_MODE_OUTPUT,
    GPIO_MODE_INPUT_OUTPUT,
    GPIO_MODE_OUTPUT_OD = 6,
    GPIO_MODE_INPUT_OUTPUT_OD,
} gpio_mode_t;

typedef enum {
    GPIO_INTR_DISABLE,
    GPIO_INTR_POSEDGE,
    GPIO_INTR_NEGEDGE,
    GPIO_INTR_ANYEDGE,
    GPIO_INTR_LOW_LEVEL,
    GPIO_INTR_HIGH_LEVEL,
    GPIO_INTR_MAX,
} gpio_int_type_t;

typedef enum { GPIO_PULLUP_DISABLE, GPIO_PULLUP_ENABLE } gpio_pullup_t;
typedef enum { GPIO_PULLDOWN_DISABLE, GPIO_PULLDOWN_ENABLE } gpio_pulldown_t;
typedef enum { GPIO_PULLUP_ONLY, GPIO_PULLDOWN_ONLY, GPIO_PULLUP_PULLDOWN, GPIO_FLOATING } gpio_pull_mode_t;
typedef void (*gpio_isr_t)(void *arg);

typedef struct {
    uint64_t pin_bit_mask;
    gpio_mode_t mode;
    gpio_pullup_t pull_up_en;
    gpio_pulldown_t pull_down_en;
    gpio_int_type_t intr_type;
} gpio_config_t;

bool GPIO_IS_VALID_GPIO(int gpio);
bool GPIO_IS_VALID_OUTPUT_GPIO(int gpio);

esp_err_t gpio_config(const gpio_config_t *config);
esp_err_t gpio_reset_pin(gpio_num_t gpio);
esp_err_t gpio_set_direction(gpio_num_t gpio, gpio_mode_t mode);
esp_err_t gpio_set_level(gpio_num_t gpio, uint32_t level);
int gpio_get_level(gpio_num_t gpio);
esp_err_t gpio_set_pull_mode(gpio_num_t gpio, gpio_pull_mode_t pull);
esp_err_t gpio_pullup_en(gpio_num_t gpio);
esp_err_t gpio_pullup_dis(gpio_num_t gpio);
esp_err_t gpio_pulldown_en(gpio_num_t gpio);
esp_err_t gpio_pulldown_dis(gpio_num_t gpio);

esp_err_t gpio_install_isr_service(int flags);
void gpio_uninstall_isr_service(void);
esp_err_t gpio_isr_handler_add(gpio_num_t gpio, gpio_isr_t handler, void *arg);
esp_err_t gpio_isr_handler_remove(gpio_num_t gpio);
esp_err_t gpio_set_intr_type(gpio_num_t gpio, gpio_int_type_t type);
esp_err_t gpio_intr_enable(gpio_num_t gpio);
esp_err_t gpio_intr_disable(gpio_num_t gpio);

#ifdef __cplusplus
}
#endif
#endif
