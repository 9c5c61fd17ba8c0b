/* esp_lcd's driver of the SSD1306. It sends the same commands as that of ESP-IDF 5.5, with the same waits. */
#include "frontend/stand-ins/esp-idf/oledemu_esp_idf_lcd.h"
#include "frontend/stand-ins/esp-idf/sdk.h"

enum { FULL_HEIGHT = 64, COLUMNS = 128, PAGES = 8, RESET_MS = 10, DISPLAY_SWITCH_MS = 100 };

/* A command, and up to two parameters. */
typedef struct {
    uint8_t opcode, count, parameters[2];
} command_t;

typedef struct {
    esp_lcd_panel_t calls;
    esp_lcd_panel_io_handle_t io;
    esp_lcd_panel_dev_config_t config;
    int height, x_gap, y_gap;
    bool swaps_axes;
} ssd1306_t;

static esp_err_t send_commands(esp_lcd_panel_t *panel, const command_t *commands, size_t count)
{
    for (const command_t *command = commands; command < commands + count; command++)
        RETURN_ON_ERROR(esp_lcd_panel_io_tx_param(((ssd1306_t *)panel)->io, command->opcode,
                                                  command->count ? command->parameters : NULL, command->count));
    return ESP_OK;
}

static esp_err_t send_opcode(esp_lcd_panel_t *panel, uint8_t opcode)
{
    return send_commands(panel, &(command_t){.opcode = opcode}, 1);
}

static void wait_ms(uint32_t ms)
{
    vTaskDelay(ms * rtos_tick_hz() / 1000);
}

static esp_err_t reset(esp_lcd_panel_t *panel)
{
    const esp_lcd_panel_dev_config_t *config = &((ssd1306_t *)panel)->config;
    for (unsigned is_over = 0; config->reset_gpio_num >= 0 && is_over < 2; is_over++) {
        gpio_set_level(config->reset_gpio_num, config->flags.reset_active_high != is_over);
        wait_ms(RESET_MS);
    }
    return ESP_OK;
}

static esp_err_t mirror(esp_lcd_panel_t *panel, bool x, bool y)
{
    RETURN_ON_ERROR(send_opcode(panel, x ? 0xA1 : 0xA0));
    return send_opcode(panel, y ? 0xC8 : 0xC0);
}

static esp_err_t init(esp_lcd_panel_t *panel)
{
    int height = ((ssd1306_t *)panel)->height;
    const command_t commands[] = {
        {0xA8, 1, {(uint8_t)(height - 1)}},               /* multiplex ratio */
        {0xDA, 1, {height == FULL_HEIGHT ? 0x12 : 0x02}}, /* COM pins */
        {0xAE, 0, {0}},                                   /* display off */
        {0x20, 1, {0x00}},                                /* horizontal addressing */
        {0x8D, 1, {0x14}},                                /* charge pump on */
    };
    RETURN_ON_ERROR(send_commands(panel, commands, LENGTH(commands)));
    return mirror(panel, false, false);
}

/* The pixels are already in the order of the RAM, so a swap of the axes moves only the window. */
static esp_err_t draw_bitmap(esp_lcd_panel_t *panel, int x_start, int y_start, int x_end, int y_end, const void *pixels)
{
    const ssd1306_t *ssd1306 = (ssd1306_t *)panel;
    const unsigned xs[] = {(unsigned)(x_start + ssd1306->x_gap), (unsigned)(x_end - 1 + ssd1306->x_gap)};
    const unsigned ys[] = {(unsigned)(y_start + ssd1306->y_gap), (unsigned)(y_end - 1 + ssd1306->y_gap)};
    const unsigned *columns = ssd1306->swaps_axes ? ys : xs, *rows = ssd1306->swaps_axes ? xs : ys;
    const command_t window[] = {
        {0x21, 2, {columns[0] % COLUMNS, columns[1] % COLUMNS}},
        {0x22, 2, {rows[0] / 8 % PAGES, rows[1] / 8 % PAGES}},
    };
    RETURN_ON_ERROR(send_commands(panel, window, LENGTH(window)));
    return esp_lcd_panel_io_tx_color(ssd1306->io, -1, pixels,
                                     (size_t)(x_end - x_start) * (size_t)(y_end - y_start) / 8);
}

static esp_err_t swap_xy(esp_lcd_panel_t *panel, bool swaps)
{
    ((ssd1306_t *)panel)->swaps_axes = swaps;
    return ESP_OK;
}

static esp_err_t set_gap(esp_lcd_panel_t *panel, int x, int y)
{
    ((ssd1306_t *)panel)->x_gap = x;
    ((ssd1306_t *)panel)->y_gap = y;
    return ESP_OK;
}

static esp_err_t invert_color(esp_lcd_panel_t *panel, bool inverts)
{
    return send_opcode(panel, inverts ? 0xA7 : 0xA6);
}

static esp_err_t switch_display(esp_lcd_panel_t *panel, bool on)
{
    RETURN_ON_ERROR(send_opcode(panel, on ? 0xAF : 0xAE));
    wait_ms(DISPLAY_SWITCH_MS);
    return ESP_OK;
}

static esp_err_t delete_panel(esp_lcd_panel_t *panel)
{
    int reset_gpio = ((ssd1306_t *)panel)->config.reset_gpio_num;
    if (reset_gpio >= 0)
        gpio_reset_pin(reset_gpio);
    sdk_free(panel);
    return ESP_OK;
}

esp_err_t esp_lcd_new_panel_ssd1306(esp_lcd_panel_io_handle_t io, const esp_lcd_panel_dev_config_t *config,
                                    esp_lcd_panel_handle_t *created)
{
    REQUIRE_POINTERS(io && config && created);
    REQUIRE_ARGUMENT(config->bits_per_pixel == 1, "bits_per_pixel must be 1");
    if (config->reset_gpio_num >= 0)
        RETURN_ON_ERROR(gpio_set_direction(config->reset_gpio_num, GPIO_MODE_OUTPUT));
    const esp_lcd_panel_ssd1306_config_t *own = config->vendor_config;
    ssd1306_t *ssd1306 = sdk_allocate(sizeof *ssd1306);
    *ssd1306 = (ssd1306_t){.io = io, .config = *config, .height = own ? own->height : FULL_HEIGHT};
    ssd1306->calls = (esp_lcd_panel_t){.reset = reset,
                                       .init = init,
                                       .del = delete_panel,
                                       .draw_bitmap = draw_bitmap,
                                       .mirror = mirror,
                                       .swap_xy = swap_xy,
                                       .set_gap = set_gap,
                                       .invert_color = invert_color,
                                       .disp_on_off = switch_display};
    *created = &ssd1306->calls;
    return ESP_OK;
}
