/* ESP-IDF's esp_lcd: panel IO on I2C and SPI, the interface of a panel driver, and the driver of the SSD1306. */
#ifndef OLEDEMU_ESP_IDF_LCD_H
#define OLEDEMU_ESP_IDF_LCD_H

#include "frontend/stand-ins/esp-idf/oledemu_esp_idf_i2c_types.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Panel IO ---- */

typedef struct esp_lcd_panel_io_t esp_lcd_panel_io_t, *esp_lcd_panel_io_handle_t;
typedef uint32_t esp_lcd_i2c_bus_handle_t;
typedef int esp_lcd_spi_bus_handle_t;

typedef struct {
    char unused;
} esp_lcd_panel_io_event_data_t;

typedef bool (*esp_lcd_panel_io_color_trans_done_cb_t)(esp_lcd_panel_io_handle_t io,
                                                       esp_lcd_panel_io_event_data_t *event, void *user_ctx);

typedef struct {
    esp_lcd_panel_io_color_trans_done_cb_t on_color_trans_done;
} esp_lcd_panel_io_callbacks_t;

struct esp_lcd_panel_io_t {
    esp_err_t (*rx_param)(esp_lcd_panel_io_t *io, int command, void *bytes, size_t count);
    esp_err_t (*tx_param)(esp_lcd_panel_io_t *io, int command, const void *bytes, size_t count);
    esp_err_t (*tx_color)(esp_lcd_panel_io_t *io, int command, const void *bytes, size_t count);
    esp_err_t (*del)(esp_lcd_panel_io_t *io);
    esp_err_t (*register_event_callbacks)(esp_lcd_panel_io_t *io, const esp_lcd_panel_io_callbacks_t *callbacks,
                                          void *user_ctx);
};

typedef struct {
    uint32_t dev_addr;
    esp_lcd_panel_io_color_trans_done_cb_t on_color_trans_done;
    void *user_ctx;
    size_t control_phase_bytes;
    unsigned dc_bit_offset;
    int lcd_cmd_bits, lcd_param_bits;
    struct {
        unsigned dc_low_on_data : 1, disable_control_phase : 1;
    } flags;
    uint32_t scl_speed_hz;
    int transaction_timeout_ms; /* from ESP-IDF 6. With 0, a transfer waits for ever */
} esp_lcd_panel_io_i2c_config_t;

typedef struct {
    int cs_gpio_num, dc_gpio_num, spi_mode;
    unsigned pclk_hz;
    size_t trans_queue_depth;
    esp_lcd_panel_io_color_trans_done_cb_t on_color_trans_done;
    void *user_ctx;
    int lcd_cmd_bits, lcd_param_bits;
    uint8_t cs_ena_pretrans, cs_ena_posttrans;
    struct {
        unsigned dc_high_on_cmd : 1, dc_low_on_data : 1, dc_low_on_param : 1, octal_mode : 1, quad_mode : 1,
            sio_mode : 1, lsb_first : 1, cs_high_active : 1;
    } flags;
} esp_lcd_panel_io_spi_config_t;

/* The first is for a port of the legacy driver. esp_lcd_new_panel_io_i2c() chooses by the type of the bus. */
esp_err_t esp_lcd_new_panel_io_i2c_v1(uint32_t port, const esp_lcd_panel_io_i2c_config_t *config,
                                      esp_lcd_panel_io_handle_t *created);
esp_err_t esp_lcd_new_panel_io_i2c_v2(i2c_master_bus_handle_t bus, const esp_lcd_panel_io_i2c_config_t *config,
                                      esp_lcd_panel_io_handle_t *created);
esp_err_t esp_lcd_new_panel_io_spi(esp_lcd_spi_bus_handle_t bus, const esp_lcd_panel_io_spi_config_t *config,
                                   esp_lcd_panel_io_handle_t *created);

/* A command of -1 is left out. */
esp_err_t esp_lcd_panel_io_rx_param(esp_lcd_panel_io_handle_t io, int command, void *bytes, size_t count);
esp_err_t esp_lcd_panel_io_tx_param(esp_lcd_panel_io_handle_t io, int command, const void *bytes, size_t count);
esp_err_t esp_lcd_panel_io_tx_color(esp_lcd_panel_io_handle_t io, int command, const void *bytes, size_t count);
esp_err_t esp_lcd_panel_io_del(esp_lcd_panel_io_handle_t io);
esp_err_t esp_lcd_panel_io_register_event_callbacks(esp_lcd_panel_io_handle_t io,
                                                    const esp_lcd_panel_io_callbacks_t *callbacks, void *user_ctx);

/* ---- Panels ---- */

typedef struct esp_lcd_panel_t esp_lcd_panel_t, *esp_lcd_panel_handle_t;

struct esp_lcd_panel_t {
    esp_err_t (*reset)(esp_lcd_panel_t *panel);
    esp_err_t (*init)(esp_lcd_panel_t *panel);
    esp_err_t (*del)(esp_lcd_panel_t *panel);
    esp_err_t (*draw_bitmap)(esp_lcd_panel_t *panel, int x_start, int y_start, int x_end, int y_end,
                             const void *pixels);
    esp_err_t (*mirror)(esp_lcd_panel_t *panel, bool x, bool y);
    esp_err_t (*swap_xy)(esp_lcd_panel_t *panel, bool swaps);
    esp_err_t (*set_gap)(esp_lcd_panel_t *panel, int x, int y);
    esp_err_t (*invert_color)(esp_lcd_panel_t *panel, bool inverts);
    esp_err_t (*disp_on_off)(esp_lcd_panel_t *panel, bool on);
    esp_err_t (*disp_sleep)(esp_lcd_panel_t *panel, bool sleeps);
    void *user_data;
};

typedef struct {
    int reset_gpio_num;
    union {
        int color_space, rgb_endian, rgb_ele_order;
    };
    int data_endian;
    uint32_t bits_per_pixel;
    struct {
        uint32_t reset_active_high : 1;
    } flags;
    void *vendor_config;
} esp_lcd_panel_dev_config_t;

typedef struct {
    uint8_t height;
} esp_lcd_panel_ssd1306_config_t;

esp_err_t esp_lcd_new_panel_ssd1306(esp_lcd_panel_io_handle_t io, const esp_lcd_panel_dev_config_t *config,
                                    esp_lcd_panel_handle_t *created);

esp_err_t esp_lcd_panel_reset(esp_lcd_panel_handle_t panel);
esp_err_t esp_lcd_panel_init(esp_lcd_panel_handle_t panel);
esp_err_t esp_lcd_panel_del(esp_lcd_panel_handle_t panel);
esp_err_t esp_lcd_panel_draw_bitmap(esp_lcd_panel_handle_t panel, int x_start, int y_start, int x_end, int y_end,
                                    const void *pixels);
esp_err_t esp_lcd_panel_mirror(esp_lcd_panel_handle_t panel, bool x, bool y);
esp_err_t esp_lcd_panel_swap_xy(esp_lcd_panel_handle_t panel, bool swaps);
esp_err_t esp_lcd_panel_set_gap(esp_lcd_panel_handle_t panel, int x, int y);
esp_err_t esp_lcd_panel_invert_color(esp_lcd_panel_handle_t panel, bool inverts);
esp_err_t esp_lcd_panel_disp_on_off(esp_lcd_panel_handle_t panel, bool on);
esp_err_t esp_lcd_panel_disp_sleep(esp_lcd_panel_handle_t panel, bool sleeps);

#define esp_lcd_panel_disp_off(panel, off) esp_lcd_panel_disp_on_off(panel, !(off))

#ifdef __cplusplus
}

inline esp_err_t esp_lcd_new_panel_io_i2c(uint32_t port, const esp_lcd_panel_io_i2c_config_t *config,
                                          esp_lcd_panel_io_handle_t *created)
{
    return esp_lcd_new_panel_io_i2c_v1(port, config, created);
}

inline esp_err_t esp_lcd_new_panel_io_i2c(i2c_master_bus_handle_t bus, const esp_lcd_panel_io_i2c_config_t *config,
                                          esp_lcd_panel_io_handle_t *created)
{
    return esp_lcd_new_panel_io_i2c_v2(bus, config, created);
}
#else
#define esp_lcd_new_panel_io_i2c(bus, ...)          \
    _Generic((bus), i2c_master_bus_handle_t         \
             : esp_lcd_new_panel_io_i2c_v2, default \
             : esp_lcd_new_panel_io_i2c_v1)(bus, __VA_ARGS__)
#endif
#endif
