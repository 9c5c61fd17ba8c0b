#include "tests/frontend/stand-ins/module.h"

#include <driver/spi_master.h>
#include <esp_lcd_panel_io.h>
#include <esp_lcd_panel_vendor.h>

#include <driver/i2c_master.h>

static const gpio_num_t DC = GPIO_NUM_4, CS = GPIO_NUM_5;
enum { RES = 15, SCLK = 18, MOSI = 23, OTHER_CS = 27 };

static const uint8_t light_up[] = {LIGHT_UP};

static void open_bus(oledemu_bus_t bus, spi_dma_chan_t dma)
{
    oledemu_gpio_t dc = bus == OLEDEMU_SPI4 ? OLEDEMU_IO(DC) : 0;
    connect_display(bus, (oledemu_wiring_t){OLEDEMU_IO(CS), dc, OLEDEMU_IO(RES), .strict = true, .background = true});
    esp_log_level_set("*", ESP_LOG_NONE);
    spi_bus_config_t config = {.mosi_io_num = MOSI, .miso_io_num = -1, .sclk_io_num = SCLK};
    ck_assert_int_eq(spi_bus_initialize(SPI2_HOST, &config, dma), ESP_OK);
}

static void set_dc(spi_transaction_t *transaction)
{
    gpio_set_level(DC, transaction->user != NULL);
}

static spi_device_handle_t add_device(spi_device_interface_config_t config)
{
    spi_device_handle_t device;
    config.clock_speed_hz = config.clock_speed_hz ? config.clock_speed_hz : SPI_MASTER_FREQ_8M;
    config.spics_io_num = config.spics_io_num ? config.spics_io_num : CS;
    config.queue_size = 2;
    config.pre_cb = set_dc;
    gpio_set_direction(DC, GPIO_MODE_OUTPUT);
    ck_assert_int_eq(spi_bus_add_device(SPI2_HOST, &config, &device), ESP_OK);
    return device;
}

static spi_transaction_t commands(const uint8_t *bytes, size_t count)
{
    return (spi_transaction_t){.length = 8 * count, .tx_buffer = bytes};
}

static spi_transaction_t data(const uint8_t *bytes, size_t count)
{
    return (spi_transaction_t){.length = 8 * count, .user = "data", .tx_buffer = bytes};
}

static void draw(spi_device_handle_t device, uint8_t byte)
{
    spi_transaction_t first = commands(light_up, sizeof light_up);
    spi_transaction_t second = {SPI_TRANS_USE_TXDATA, .length = 8, .user = "data", .tx_data = {byte}};
    ck_assert_int_eq(spi_device_transmit(device, &first), ESP_OK);
    ck_assert_int_eq(spi_device_polling_transmit(device, &second), ESP_OK);
}

START_TEST(a_device_gets_only_its_own_transactions)
{
    open_bus(OLEDEMU_SPI4, SPI_DMA_CH_AUTO);
    spi_device_handle_t display = add_device((spi_device_interface_config_t){0});
    draw(add_device((spi_device_interface_config_t){.spics_io_num = OTHER_CS}), 0xFF);
    draw(display, 0x35);
    ck_assert_uint_eq(first_column(oled), 0x35);
    assert_no_errors();
    assert_not_warned();
    ck_assert_int_eq(spi_bus_free(SPI2_HOST), ESP_ERR_INVALID_STATE);
    ck_assert_int_eq(spi_bus_initialize(SPI2_HOST, &(spi_bus_config_t){0}, 0), ESP_ERR_INVALID_STATE);
    ck_assert_int_eq(spi_bus_initialize(SPI1_HOST, &(spi_bus_config_t){0}, 0), ESP_ERR_INVALID_ARG);
}

START_TEST(the_mode_and_the_bit_order_reach_the_checks)
{
    open_bus(OLEDEMU_SPI4, SPI_DMA_CH_AUTO);
    draw(add_device((spi_device_interface_config_t){.mode = 1}), 0x35);
    ck_assert(oledemu_found(oled, "bus.spi-mode"));
    open_bus(OLEDEMU_SPI4, SPI_DMA_CH_AUTO);
    draw(add_device((spi_device_interface_config_t){.flags = SPI_DEVICE_TXBIT_LSBFIRST}), 0x35);
    assert_warned("least significant bit first");
}

/* The guide's section "SPI Clock Frequency" says that the driver takes the nearest rate that the port can make. */
START_TEST(the_clock_is_80_mhz_over_a_whole_number)
{
    static const int wanted_and_actual_khz[][2] = {
        {1000, 1000}, {9000, 8888}, {11000, 11428}, {30000, 26666}, {61000, 80000}};
    for (size_t i = 0; i < LENGTH(wanted_and_actual_khz); i++) {
        int khz;
        open_bus(OLEDEMU_SPI4, SPI_DMA_CH_AUTO);
        spi_device_handle_t device =
            add_device((spi_device_interface_config_t){.clock_speed_hz = 1000 * wanted_and_actual_khz[i][0]});
        spi_device_get_actual_freq(device, &khz);
        ck_assert_int_eq(khz, wanted_and_actual_khz[i][1]);
        draw(device, 1);
        ck_assert_uint_eq(oledemu_clock_hz(oled) / 1000, khz);
    }
}

START_TEST(a_transaction_is_limited_by_the_buffer_or_by_dma)
{
    static const uint8_t bytes[SPI_MAX_DMA_LEN + 1];
    for (size_t limit = 64; limit; limit = limit == 64 ? 4092 : 0) {
        open_bus(OLEDEMU_SPI4, limit == 64 ? SPI_DMA_DISABLED : SPI_DMA_CH_AUTO);
        spi_device_handle_t device = add_device((spi_device_interface_config_t){0});
        spi_transaction_t fitting = data(bytes, limit), too_long = data(bytes, limit + 1);
        ck_assert_int_eq(spi_device_transmit(device, &fitting), ESP_OK);
        ck_assert_int_eq(spi_device_transmit(device, &too_long), ESP_ERR_INVALID_ARG);
        assert_warned(limit == 64 ? "has no DMA" : "max_transfer_sz");
    }
}

START_TEST(queued_transactions_go_on_in_order_and_read_their_buffers_late)
{
    static uint8_t bytes[1024] = {0x35};
    open_bus(OLEDEMU_SPI4, SPI_DMA_CH_AUTO);
    spi_device_handle_t device = add_device((spi_device_interface_config_t){0});
    spi_transaction_t first = commands(light_up, sizeof light_up), second = data(bytes, 128), *result;
    ck_assert_int_eq(spi_device_queue_trans(device, &first, 0), ESP_OK);
    ck_assert_int_eq(spi_device_queue_trans(device, &second, 0), ESP_OK);
    ck_assert_int_eq(spi_device_get_trans_result(device, &result, portMAX_DELAY), ESP_OK);
    ck_assert_ptr_eq(result, &first);
    bytes[127] = 0xFF;
    ck_assert_int_eq(spi_device_get_trans_result(device, &result, 0), ESP_ERR_TIMEOUT);
    ck_assert_int_eq(spi_bus_remove_device(device), ESP_ERR_INVALID_STATE);
    ck_assert_int_eq(spi_device_get_trans_result(device, &result, 1), ESP_OK);
    ck_assert_ptr_eq(result, &second);
    ck_assert_uint_eq(first_column(oled), 0x35);
    ck_assert(oledemu_pixel(oled, 127, 0));
    assert_warned("changed a buffer");
    for (int i = 0; i < 3; i++)
        ck_assert_int_eq(spi_device_queue_trans(device, &second, 0), ESP_OK);
    ck_assert_int_eq(spi_device_queue_trans(device, &second, 0), ESP_ERR_TIMEOUT);
}

START_TEST(a_command_bit_makes_words_of_nine_bits)
{
    open_bus(OLEDEMU_SPI3, SPI_DMA_DISABLED);
    spi_device_handle_t device = add_device((spi_device_interface_config_t){.command_bits = 1});
    for (size_t i = 0; i <= sizeof light_up; i++) {
        bool is_data = i == sizeof light_up;
        spi_transaction_t word = {SPI_TRANS_USE_TXDATA, is_data, .length = 8,
                                  .tx_data = {is_data ? 0x35 : light_up[i]}};
        ck_assert_int_eq(spi_device_polling_transmit(device, &word), ESP_OK);
    }
    ck_assert_uint_eq(first_column(oled), 0x35);
    assert_no_errors();
}

START_TEST(only_the_owner_of_the_bus_keeps_its_select_active)
{
    open_bus(OLEDEMU_SPI4, SPI_DMA_CH_AUTO);
    spi_device_handle_t device = add_device((spi_device_interface_config_t){0});
    spi_transaction_t kept = commands(light_up, sizeof light_up);
    kept.flags = SPI_TRANS_CS_KEEP_ACTIVE;
    ck_assert_int_eq(spi_device_polling_transmit(device, &kept), ESP_ERR_INVALID_ARG);
    ck_assert_int_eq(spi_device_acquire_bus(device, 10), ESP_ERR_INVALID_ARG);
    ck_assert_int_eq(spi_device_acquire_bus(device, portMAX_DELAY), ESP_OK);
    gpio_set_level(CS, 0); /* which does nothing, since the pin is the driver's */
    ck_assert(oledemu_pins(oled) & OLEDEMU_PIN_CS);
    ck_assert_int_eq(spi_device_polling_transmit(device, &kept), ESP_OK);
    ck_assert(!(oledemu_pins(oled) & OLEDEMU_PIN_CS));
}

/* ---- esp_lcd ---- */

static bool count_call(esp_lcd_panel_io_handle_t io, esp_lcd_panel_io_event_data_t *event, void *count)
{
    (void)io;
    (void)event;
    ++*(unsigned *)count;
    return false;
}

/* It draws two columns of two pages at (10, 8). */
static void draw_with_esp_lcd(esp_lcd_panel_io_handle_t io, int reset_gpio)
{
    static const uint8_t pixels[] = {0x01, 0x00, 0x00, 0x80};
    unsigned finished = 0;
    esp_lcd_panel_handle_t panel;
    esp_lcd_panel_dev_config_t config = {reset_gpio, .bits_per_pixel = 16};
    ck_assert_int_eq(esp_lcd_new_panel_ssd1306(io, &config, &panel), ESP_ERR_INVALID_ARG);
    config.bits_per_pixel = 1;
    ESP_ERROR_CHECK(
        esp_lcd_panel_io_register_event_callbacks(io, &(esp_lcd_panel_io_callbacks_t){count_call}, &finished));
    ESP_ERROR_CHECK(esp_lcd_new_panel_ssd1306(io, &config, &panel));
    ESP_ERROR_CHECK(esp_lcd_panel_reset(panel));
    ESP_ERROR_CHECK(esp_lcd_panel_init(panel));
    ESP_ERROR_CHECK(esp_lcd_panel_mirror(panel, true, true));
    ESP_ERROR_CHECK(esp_lcd_panel_set_gap(panel, 4, 0));
    ESP_ERROR_CHECK(esp_lcd_panel_draw_bitmap(panel, 6, 8, 8, 24, pixels));
    ESP_ERROR_CHECK(esp_lcd_panel_disp_on_off(panel, true));
    ck_assert_uint_eq(finished, 1);
    ck_assert_int_eq(esp_lcd_panel_draw_bitmap(panel, 8, 8, 8, 24, pixels), ESP_ERR_INVALID_ARG);
    ck_assert_int_eq(esp_lcd_panel_disp_sleep(panel, true), ESP_ERR_NOT_SUPPORTED);
    ESP_ERROR_CHECK(esp_lcd_panel_del(panel));
    ESP_ERROR_CHECK(esp_lcd_panel_io_del(io));
}

static bool shows_the_two_pixels(void)
{
    unsigned lit = 0;
    for (unsigned i = 0; i < 128 * 64; i++)
        lit += oledemu_pixel(oled, i % 128, i / 128);
    return lit == 2 && oledemu_pixel(oled, 10, 8) && oledemu_pixel(oled, 11, 23);
}

START_TEST(esp_lcd_draws_through_both_i2c_drivers)
{
    esp_lcd_panel_io_handle_t io;
    esp_lcd_panel_io_i2c_config_t config = {0x3C, .control_phase_bytes = 1, .dc_bit_offset = 6, .lcd_cmd_bits = 8};
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){0});
    esp_log_level_set("*", ESP_LOG_NONE);
    ESP_ERROR_CHECK(esp_lcd_new_panel_io_i2c((esp_lcd_i2c_bus_handle_t)I2C_NUM_0, &config, &io));
    draw_with_esp_lcd(io, -1);
    ck_assert(shows_the_two_pixels());

    i2c_master_bus_handle_t bus;
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){.res = OLEDEMU_IO(RES), .strict = true});
    esp_log_level_set("*", ESP_LOG_NONE);
    ESP_ERROR_CHECK(i2c_new_master_bus(&(i2c_master_bus_config_t){0, GPIO_NUM_21, .scl_io_num = GPIO_NUM_22}, &bus));
    ck_assert_int_eq(esp_lcd_new_panel_io_i2c(bus, &config, &io), ESP_ERR_INVALID_ARG);
    config.scl_speed_hz = 400000;
    ESP_ERROR_CHECK(esp_lcd_new_panel_io_i2c(bus, &config, &io));
    draw_with_esp_lcd(io, RES);
    ck_assert(shows_the_two_pixels());
    assert_no_errors();
}

START_TEST(esp_lcd_on_spi_needs_its_parameters_sent_as_commands)
{
    for (unsigned is_low = 0; is_low < 2; is_low++) {
        esp_lcd_panel_io_handle_t io;
        esp_lcd_panel_io_spi_config_t config = {
            CS, DC, .pclk_hz = 8000000, .trans_queue_depth = 2, .lcd_cmd_bits = 8, .flags.dc_low_on_param = is_low};
        open_bus(OLEDEMU_SPI4, SPI_DMA_CH_AUTO);
        ESP_ERROR_CHECK(esp_lcd_new_panel_io_spi(SPI2_HOST, &config, &io));
        draw_with_esp_lcd(io, RES);
        ck_assert_uint_eq(shows_the_two_pixels(), is_low);
    }
    assert_no_errors();
}

START_TEST(esp_lcd_splits_colors_that_do_not_fit)
{
    static const uint8_t bytes[128] = {[0] = 0x35, [127] = 0x01};
    unsigned finished = 0;
    esp_lcd_panel_io_handle_t io;
    esp_lcd_panel_io_spi_config_t config = {
        CS, DC, 0, 8000000, 1, count_call, &finished, .lcd_cmd_bits = 8, .flags.dc_low_on_param = true};
    open_bus(OLEDEMU_SPI4, SPI_DMA_DISABLED);
    ESP_ERROR_CHECK(esp_lcd_new_panel_io_spi(SPI2_HOST, &config, &io));
    ESP_ERROR_CHECK(esp_lcd_panel_io_tx_param(io, -1, light_up, sizeof light_up));
    ESP_ERROR_CHECK(esp_lcd_panel_io_tx_color(io, 0xB0, bytes, sizeof bytes));
    ck_assert_uint_eq(finished, 0);
    vTaskDelay(1);
    ck_assert_uint_eq(finished, 1);
    ck_assert_uint_eq(first_column(oled), 0x35);
    ck_assert(oledemu_pixel(oled, 127, 0));
}

SUITE(esp_idf_spi, a_device_gets_only_its_own_transactions, the_mode_and_the_bit_order_reach_the_checks,
      the_clock_is_80_mhz_over_a_whole_number, a_transaction_is_limited_by_the_buffer_or_by_dma,
      queued_transactions_go_on_in_order_and_read_their_buffers_late, a_command_bit_makes_words_of_nine_bits,
      only_the_owner_of_the_bus_keeps_its_select_active, esp_lcd_draws_through_both_i2c_drivers,
      esp_lcd_on_spi_needs_its_parameters_sent_as_commands, esp_lcd_splits_colors_that_do_not_fit)
