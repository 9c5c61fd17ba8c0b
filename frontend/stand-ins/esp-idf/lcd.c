/* esp_lcd's own calls. Each hands on to the driver behind the handle, which may be one that the project brings. */
#include "frontend/stand-ins/esp-idf/oledemu_esp_idf_lcd.h"
#include "frontend/stand-ins/esp-idf/sdk.h"

#define REQUIRE_CALL(handle, call) \
    REQUIRE_POINTERS(handle);      \
    REQUIRE((handle)->call, ESP_ERR_NOT_SUPPORTED, "the driver does not have this call")

esp_err_t esp_lcd_panel_io_rx_param(esp_lcd_panel_io_handle_t io, int command, void *bytes, size_t count)
{
    REQUIRE_CALL(io, rx_param);
    return io->rx_param(io, command, bytes, count);
}

esp_err_t esp_lcd_panel_io_tx_param(esp_lcd_panel_io_handle_t io, int command, const void *bytes, size_t count)
{
    REQUIRE_CALL(io, tx_param);
    return io->tx_param(io, command, bytes, count);
}

esp_err_t esp_lcd_panel_io_tx_color(esp_lcd_panel_io_handle_t io, int command, const void *bytes, size_t count)
{
    REQUIRE_CALL(io, tx_color);
    return io->tx_color(io, command, bytes, count);
}

esp_err_t esp_lcd_panel_io_del(esp_lcd_panel_io_handle_t io)
{
    REQUIRE_CALL(io, del);
    return io->del(io);
}

esp_err_t esp_lcd_panel_io_register_event_callbacks(esp_lcd_panel_io_handle_t io,
                                                    const esp_lcd_panel_io_callbacks_t *callbacks, void *user_ctx)
{
    REQUIRE_CALL(io, register_event_callbacks);
    REQUIRE_POINTERS(callbacks);
    return io->register_event_callbacks(io, callbacks, user_ctx);
}

esp_err_t esp_lcd_panel_reset(esp_lcd_panel_handle_t panel)
{
    REQUIRE_CALL(panel, reset);
    return panel->reset(panel);
}

esp_err_t esp_lcd_panel_init(esp_lcd_panel_handle_t panel)
{
    REQUIRE_CALL(panel, init);
    return panel->init(panel);
}

esp_err_t esp_lcd_panel_del(esp_lcd_panel_handle_t panel)
{
    REQUIRE_CALL(panel, del);
    return panel->del(panel);
}

esp_err_t esp_lcd_panel_draw_bitmap(esp_lcd_panel_handle_t panel, int x_start, int y_start, int x_end, int y_end,
                                    const void *pixels)
{
    REQUIRE_CALL(panel, draw_bitmap);
    REQUIRE_ARGUMENT(x_start < x_end && y_start < y_end, "the start must come before the end");
    return panel->draw_bitmap(panel, x_start, y_start, x_end, y_end, pixels);
}

esp_err_t esp_lcd_panel_mirror(esp_lcd_panel_handle_t panel, bool x, bool y)
{
    REQUIRE_CALL(panel, mirror);
    return panel->mirror(panel, x, y);
}

esp_err_t esp_lcd_panel_swap_xy(esp_lcd_panel_handle_t panel, bool swaps)
{
    REQUIRE_CALL(panel, swap_xy);
    return panel->swap_xy(panel, swaps);
}

esp_err_t esp_lcd_panel_set_gap(esp_lcd_panel_handle_t panel, int x, int y)
{
    REQUIRE_CALL(panel, set_gap);
    return panel->set_gap(panel, x, y);
}

esp_err_t esp_lcd_panel_invert_color(esp_lcd_panel_handle_t panel, bool inverts)
{
    REQUIRE_CALL(panel, invert_color);
    return panel->invert_color(panel, inverts);
}

esp_err_t esp_lcd_panel_disp_on_off(esp_lcd_panel_handle_t panel, bool on)
{
    REQUIRE_CALL(panel, disp_on_off);
    return panel->disp_on_off(panel, on);
}

esp_err_t esp_lcd_panel_disp_sleep(esp_lcd_panel_handle_t panel, bool sleeps)
{
    REQUIRE_CALL(panel, disp_sleep);
    return panel->disp_sleep(panel, sleeps);
}
