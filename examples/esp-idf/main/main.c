/* A stopwatch on an SSD1306 module. A button starts and stops it. */
#include "digits.h"
#include "driver/gpio.h"
#include "driver/i2c_master.h"
#include "esp_lcd_panel_io.h"
#include "esp_lcd_panel_ops.h"
#include "esp_lcd_panel_vendor.h"
#include "esp_log.h"
#include "esp_timer.h"
#include "freertos/FreeRTOS.h"
#include "freertos/queue.h"
#include "freertos/task.h"

static const char *const TAG = "stopwatch";

/* The time of each press of the button, in microseconds. */
static QueueHandle_t presses;

static esp_lcd_panel_handle_t open_display(void)
{
    i2c_master_bus_handle_t bus;
    i2c_master_bus_config_t bus_config = {
        .i2c_port = I2C_NUM_0,
        .sda_io_num = CONFIG_STOPWATCH_SDA_GPIO,
        .scl_io_num = CONFIG_STOPWATCH_SCL_GPIO,
        .clk_source = I2C_CLK_SRC_DEFAULT,
    };
    ESP_ERROR_CHECK(i2c_new_master_bus(&bus_config, &bus));

    esp_lcd_panel_io_handle_t io;
    esp_lcd_panel_io_i2c_config_t io_config = {
        .dev_addr = 0x3C,
        .control_phase_bytes = 1,
        .dc_bit_offset = 6,
        .lcd_cmd_bits = 8,
        .lcd_param_bits = 8,
        .scl_speed_hz = 400000,
    };
    ESP_ERROR_CHECK(esp_lcd_new_panel_io_i2c(bus, &io_config, &io));

    esp_lcd_panel_handle_t panel;
    esp_lcd_panel_dev_config_t panel_config = {.reset_gpio_num = -1, .bits_per_pixel = 1};
    ESP_ERROR_CHECK(esp_lcd_new_panel_ssd1306(io, &panel_config, &panel));
    ESP_ERROR_CHECK(esp_lcd_panel_init(panel));
    ESP_ERROR_CHECK(esp_lcd_panel_mirror(panel, true, true));
    return panel;
}

static void show(esp_lcd_panel_handle_t panel, int64_t us)
{
    static uint8_t frame[WIDTH * HEIGHT / 8];
    draw_time(frame, (unsigned)((us + 50000) / 100000));
    ESP_ERROR_CHECK(esp_lcd_panel_draw_bitmap(panel, 0, 0, WIDTH, HEIGHT, frame));
}

static void run_stopwatch(void *panel)
{
    for (int64_t start_us, stop_us;;) {
        xQueueReceive(presses, &start_us, portMAX_DELAY);
        while (!xQueueReceive(presses, &stop_us, pdMS_TO_TICKS(50)))
            show(panel, esp_timer_get_time() - start_us);
        show(panel, stop_us - start_us);
        ESP_LOGI(TAG, "stopped after %d ms", (int)((stop_us - start_us + 500) / 1000));
    }
}

static void note_press(void *unused)
{
    (void)unused;
    int64_t now_us = esp_timer_get_time();
    xQueueSendFromISR(presses, &now_us, NULL);
}

void app_main(void)
{
    esp_lcd_panel_handle_t panel = open_display();
    show(panel, 0);
    ESP_ERROR_CHECK(esp_lcd_panel_disp_on_off(panel, true));

    presses = xQueueCreate(4, sizeof(int64_t));
    gpio_config_t button = {
        .pin_bit_mask = 1ULL << CONFIG_STOPWATCH_BUTTON_GPIO,
        .mode = GPIO_MODE_INPUT,
        .pull_up_en = GPIO_PULLUP_ENABLE,
        .intr_type = GPIO_INTR_NEGEDGE,
    };
    ESP_ERROR_CHECK(gpio_config(&button));
    ESP_ERROR_CHECK(gpio_install_isr_service(0));
    ESP_ERROR_CHECK(gpio_isr_handler_add(CONFIG_STOPWATCH_BUTTON_GPIO, note_press, NULL));
    xTaskCreate(run_stopwatch, "stopwatch", 4096, panel, 5, NULL);
}
