#include "tests/frontend/stand-ins/module.h"

#include <driver/i2c.h>
#include <driver/i2c_master.h>

static const uint8_t light_up[] = {0x00, LIGHT_UP}, column[] = {0x40, 0x35}, picture[1025] = {0x40};

static void connect_strictly(void)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){.strict = true});
    esp_log_level_set("*", ESP_LOG_NONE);
}

static void install_legacy_driver(void)
{
    i2c_config_t config = {I2C_MODE_MASTER, .sda_io_num = 21, .scl_io_num = 22, .master.clk_speed = 400000};
    ck_assert_int_eq(i2c_param_config(I2C_NUM_0, &config), ESP_OK);
    ck_assert_int_eq(i2c_driver_install(I2C_NUM_0, I2C_MODE_MASTER, 0, 0, 0), ESP_OK);
}

static esp_err_t send_link(uint8_t address, bool checks_ack, const uint8_t *bytes, size_t count)
{
    i2c_cmd_handle_t link = i2c_cmd_link_create();
    i2c_master_start(link);
    i2c_master_write_byte(link, address << 1 | I2C_MASTER_WRITE, checks_ack);
    for (size_t i = 0; i < count; i++)
        i2c_master_write_byte(link, bytes[i], checks_ack);
    i2c_master_stop(link);
    esp_err_t code = i2c_master_cmd_begin(I2C_NUM_0, link, 10);
    i2c_cmd_link_delete(link);
    return code;
}

START_TEST(the_legacy_driver_draws_and_fails_as_documented)
{
    connect_strictly();
    ck_assert_int_eq(send_link(0x3C, true, column, 2), ESP_ERR_INVALID_STATE);
    install_legacy_driver();
    ck_assert_int_eq(i2c_driver_install(I2C_NUM_0, I2C_MODE_MASTER, 0, 0, 0), ESP_FAIL);
    ck_assert_int_eq(i2c_driver_install(I2C_NUM_MAX, I2C_MODE_MASTER, 0, 0, 0), ESP_ERR_INVALID_ARG);
    ck_assert_int_eq(send_link(0x3C, true, light_up, sizeof light_up), ESP_OK);
    ck_assert_int_eq(i2c_master_write_to_device(I2C_NUM_0, 0x3C, column, 2, 10), ESP_OK);
    ck_assert_uint_eq(first_column(oled), 0x35);
    assert_no_errors();
    assert_not_warned();
    ck_assert_int_eq(send_link(0x3D, true, column, 2), ESP_FAIL);
    ck_assert_int_eq(send_link(0x3D, false, column, 2), ESP_OK);
    ck_assert_int_eq(send_link(0x3C, true, NULL, 0), ESP_OK);
}

START_TEST(a_link_reads_its_bytes_when_it_is_sent)
{
    uint8_t bytes[] = {0x3C << 1, 0x40, 0x01};
    connect_strictly();
    install_legacy_driver();
    send_link(0x3C, true, light_up, sizeof light_up);
    uint8_t memory[I2C_LINK_RECOMMENDED_SIZE(1)];
    i2c_cmd_handle_t link = i2c_cmd_link_create_static(memory, sizeof memory);
    i2c_master_start(link);
    i2c_master_write(link, bytes, sizeof bytes, true);
    i2c_master_stop(link);
    bytes[2] = 0x7E;
    ck_assert_int_eq(i2c_master_cmd_begin(I2C_NUM_0, link, 10), ESP_OK);
    ck_assert_uint_eq(first_column(oled), 0x7E);
    for (size_t i = 0; i < sizeof memory / I2C_INTERNAL_STRUCT_SIZE; i++)
        i2c_master_start(link);
    ck_assert_int_eq(i2c_master_stop(link), ESP_ERR_NO_MEM);
    i2c_cmd_link_delete_static(link);
}

/* 1,026 bytes of 9 clocks take 23.1 ms at 400 kHz, and a tick is 10 ms. */
START_TEST(the_legacy_timeout_counts_ticks_for_the_whole_link)
{
    connect_strictly();
    install_legacy_driver();
    ck_assert_int_eq(i2c_master_write_to_device(I2C_NUM_0, 0x3C, picture, sizeof picture, 3), ESP_OK);
    ck_assert_double_eq_tol(oledemu_now(oled), 23.085 * OLEDEMU_MS, 0.01 * OLEDEMU_MS);
    assert_not_warned();
    ck_assert_int_eq(i2c_master_write_to_device(I2C_NUM_0, 0x3C, picture, sizeof picture, 2), ESP_ERR_TIMEOUT);
    ck_assert_uint_eq(oledemu_now(oled) / OLEDEMU_MS, 40);
    assert_warned("1026 bytes on I2C port 0 was cut short by its timeout of 2 ticks");
    oledemu_esp_idf_configure("", ESP_IDF_VERSION_VAL(4, 4, 0), ESP_LOG_NONE);
    ck_assert_int_eq(i2c_master_write_to_device(I2C_NUM_0, 0x3C, picture, sizeof picture, 0), ESP_OK);
}

static i2c_master_bus_handle_t bus;

static i2c_master_dev_handle_t add_device(uint16_t address, size_t queue_depth)
{
    i2c_master_bus_config_t config = {-1, GPIO_NUM_21, GPIO_NUM_22, .trans_queue_depth = queue_depth};
    i2c_master_dev_handle_t device;
    if (!bus)
        ck_assert_int_eq(i2c_new_master_bus(&config, &bus), ESP_OK);
    i2c_device_config_t device_config = {.device_address = address, .scl_speed_hz = 400000};
    ck_assert_int_eq(i2c_master_bus_add_device(bus, &device_config, &device), ESP_OK);
    return device;
}

START_TEST(the_master_driver_draws_and_fails_as_documented)
{
    connect_strictly();
    i2c_master_dev_handle_t display = add_device(0x3C, 0), nobody = add_device(0x3D, 0);
    i2c_master_transmit_multi_buffer_info_t parts[] = {{column, 1}, {NULL, 0}, {column + 1, 1}};
    ck_assert_int_eq(i2c_master_probe(bus, 0x3C, 50), ESP_OK);
    ck_assert_int_eq(i2c_master_probe(bus, 0x50, 50), ESP_ERR_NOT_FOUND);
    ck_assert_int_eq(i2c_master_transmit(display, light_up, sizeof light_up, -1), ESP_OK);
    ck_assert_int_eq(i2c_master_multi_buffer_transmit(display, parts, LENGTH(parts), -1), ESP_OK);
    ck_assert_uint_eq(first_column(oled), 0x35);
    assert_no_errors();
    ck_assert_int_eq(i2c_master_transmit(display, column, 0, -1), ESP_ERR_INVALID_ARG);
    ck_assert_int_eq(i2c_master_transmit(nobody, column, 2, -1), ESP_ERR_INVALID_STATE);
    oledemu_esp_idf_configure("", ESP_IDF_VERSION_VAL(6, 0, 0), ESP_LOG_NONE);
    ck_assert_int_eq(i2c_master_transmit(nobody, column, 2, -1), ESP_ERR_INVALID_RESPONSE);
    ck_assert_int_eq(i2c_master_bus_add_device(bus, &(i2c_device_config_t){0}, &nobody), ESP_ERR_INVALID_ARG);
    ck_assert_int_eq(i2c_del_master_bus(bus), ESP_ERR_INVALID_STATE);
}

START_TEST(the_master_timeout_starts_again_for_each_load)
{
    connect_strictly();
    i2c_master_dev_handle_t display = add_device(0x3C, 0);
    ck_assert_int_eq(i2c_master_transmit(display, picture, sizeof picture, 20), ESP_OK);
    assert_not_warned();
    ck_assert_int_eq(i2c_master_transmit(display, column, sizeof column, 9), ESP_ERR_TIMEOUT);
    assert_warned("timeout of 0 ticks");
}

START_TEST(a_chip_has_only_its_own_ports)
{
    i2c_master_bus_config_t config = {-1, .sda_io_num = GPIO_NUM_5, .scl_io_num = GPIO_NUM_22};
    connect_strictly();
    oledemu_esp_idf_configure("esp32c3", ESP_IDF_VERSION, ESP_LOG_NONE);
    ck_assert_int_eq(i2c_new_master_bus(&config, &bus), ESP_ERR_INVALID_ARG);
    config.scl_io_num = GPIO_NUM_6;
    ck_assert_int_eq(i2c_new_master_bus(&config, &bus), ESP_OK);
    ck_assert_int_eq(i2c_new_master_bus(&config, &bus), ESP_ERR_NOT_FOUND);
    config.i2c_port = I2C_NUM_0;
    ck_assert_int_eq(i2c_new_master_bus(&config, &bus), ESP_ERR_INVALID_STATE);
    ck_assert_int_eq(i2c_del_master_bus(bus), ESP_OK);
    ck_assert_int_eq(i2c_new_master_bus(&config, &bus), ESP_OK);
}

/* The FT6336U has FocalTech's number, 11, in its register A8. */
START_TEST(both_drivers_read_the_touch_controller)
{
    uint8_t vendor = 0;
    connect_touch_module((oledemu_wiring_t){0});
    vTaskDelay(40);
    ck_assert_int_eq(i2c_master_write_read_device(I2C_NUM_0, 0x38, &(uint8_t){0xA8}, 1, &vendor, 1, 10), ESP_OK);
    ck_assert_uint_eq(vendor, 0x11);
    vendor = 0;
    ck_assert_int_eq(i2c_master_transmit_receive(add_device(0x38, 0), &(uint8_t){0xA8}, 1, &vendor, 1, -1), ESP_OK);
    ck_assert_uint_eq(vendor, 0x11);
}

static bool count_event(i2c_master_dev_handle_t device, const i2c_master_event_data_t *data, void *counts)
{
    (void)device;
    ((unsigned *)counts)[data->event]++;
    return false;
}

START_TEST(a_bus_with_a_queue_sends_in_the_background)
{
    unsigned counts[I2C_EVENT_TIMEOUT + 1] = {0};
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){.background = true});
    i2c_master_dev_handle_t display = add_device(0x3C, 4);
    i2c_master_register_event_callbacks(display, &(i2c_master_event_callbacks_t){count_event}, counts);
    i2c_master_transmit(display, light_up, sizeof light_up, -1);
    i2c_master_transmit(display, column, sizeof column, -1);
    ck_assert_uint_eq(counts[I2C_EVENT_DONE], 0);
    ck_assert_int_eq(i2c_master_bus_wait_all_done(bus, 0), ESP_ERR_TIMEOUT);
    ck_assert_int_eq(i2c_master_bus_wait_all_done(bus, -1), ESP_OK);
    ck_assert_uint_eq(counts[I2C_EVENT_DONE], 2);
    ck_assert_uint_eq(first_column(oled), 0x35);
}

static unsigned idle_turns;

static void send_pictures(void *unused)
{
    (void)unused;
    for (;;)
        ESP_ERROR_CHECK(i2c_master_write_to_device(I2C_NUM_0, 0x3C, picture, sizeof picture, 100));
}

static void start_two_senders(void)
{
    install_legacy_driver();
    xTaskCreatePinnedToCore(send_pictures, "first", 2048, NULL, 5, NULL, 0);
    xTaskCreatePinnedToCore(send_pictures, "second", 2048, NULL, 5, NULL, 0);
    for (;; idle_turns++)
        vTaskDelay(1);
}

START_TEST(tasks_take_turns_on_a_port_and_sleep_meanwhile)
{
    connect_strictly();
    ck_assert(oledemu_esp_idf_run(start_two_senders, 205 * OLEDEMU_MS));
    ck_assert_uint_eq(idle_turns, 20);
    assert_not_warned();
}

static void use_both_drivers(void)
{
    install_legacy_driver();
    add_device(0x3C, 0);
}

START_TEST(the_two_drivers_exclude_each_other)
{
    connect_strictly();
    ck_assert(!oledemu_esp_idf_run(use_both_drivers, OLEDEMU_S));
    assert_contains(oledemu_firmware_failure(), "uses both");
}

SUITE(esp_idf_i2c, the_legacy_driver_draws_and_fails_as_documented, a_link_reads_its_bytes_when_it_is_sent,
      the_legacy_timeout_counts_ticks_for_the_whole_link, the_master_driver_draws_and_fails_as_documented,
      the_master_timeout_starts_again_for_each_load, a_chip_has_only_its_own_ports,
      both_drivers_read_the_touch_controller, a_bus_with_a_queue_sends_in_the_background,
      tasks_take_turns_on_a_port_and_sleep_meanwhile, the_two_drivers_exclude_each_other)
