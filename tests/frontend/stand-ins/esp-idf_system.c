#include "tests/frontend/stand-ins/module.h"

#include <driver/gpio.h>
#include <esp_check.h>
#include <esp_timer.h>
#include <freertos/event_groups.h>
#include <time.h>
#include <unistd.h>

static char notes[256];

/* Adds the word and the time in milliseconds. */
static void note(void *word)
{
    APPEND(notes, "%s%u ", (const char *)word, (unsigned)esp_log_timestamp());
}

static void run_for(void (*entry)(void), unsigned ms, const char *expected_notes)
{
    *notes = '\0';
    oledemu_connect(NULL, NULL);
    ck_assert(oledemu_esp_idf_run(entry, ms * OLEDEMU_MS));
    ck_assert_str_eq(notes, expected_notes);
}

static void fails_with(void (*entry)(void), const char *part)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){0});
    esp_log_level_set("*", ESP_LOG_NONE);
    ck_assert(!oledemu_esp_idf_run(entry, OLEDEMU_S));
    assert_contains(oledemu_firmware_failure(), part);
}

static void wait_in_every_way(void)
{
    vTaskDelay(pdMS_TO_TICKS(9));
    note("none");
    esp_rom_delay_us(4000);
    note("busy");
    vTaskDelay(pdMS_TO_TICKS(25));
    note("ticks");
    usleep(3000);
    note("short");
    sleep(2);
    note("long");
    ck_assert_int_eq(time(NULL), 2);
}

START_TEST(a_tick_lasts_10_ms_and_a_delay_ends_at_a_tick)
{
    run_for(wait_in_every_way, 3000, "none0 busy4 ticks20 short23 long2020 ");
}

static void note_twice(void *word)
{
    note(word);
    vTaskDelay(2);
    note(word);
    vTaskDelete(NULL);
}

static void never_block(void *unused)
{
    (void)unused;
    for (;;)
        esp_rom_delay_us(100);
}

static void start_tasks(void)
{
    vTaskPrioritySet(NULL, 10);
    xTaskCreate(never_block, "busy", 2048, NULL, 5, NULL);
    xTaskCreate(note_twice, "low", 2048, "low", 2, NULL);
    note(pcTaskGetName(NULL));
}

START_TEST(tasks_outlive_app_main_and_use_both_cores)
{
    run_for(start_tasks, 50, "main0 low0 low20 ");
    oledemu_rtos_set_cores(1);
    run_for(start_tasks, 50, "main0 ");
}

static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;

static void hold_lock(void *word)
{
    taskENTER_CRITICAL(&lock);
    note(word);
    esp_rom_delay_us(5000);
    taskEXIT_CRITICAL(&lock);
    vTaskDelete(NULL);
}

static void contend(void)
{
    xTaskCreatePinnedToCore(hold_lock, "other", 2048, "other", 1, NULL, APP_CPU_NUM);
    esp_rom_delay_us(1000);
    hold_lock("main");
}

START_TEST(a_spinlock_keeps_the_other_core_out)
{
    run_for(contend, 50, "other0 main5 ");
}

static EventGroupHandle_t group;

static void wait_for_both_bits(void *word)
{
    ck_assert_uint_eq(xEventGroupWaitBits(group, BIT0 | BIT1, pdTRUE, pdTRUE, portMAX_DELAY), BIT0 | BIT1 | BIT4);
    note(word);
    vTaskDelete(NULL);
}

static void set_bits(void)
{
    group = xEventGroupCreate();
    xTaskCreate(wait_for_both_bits, "a", 2048, "a", 3, NULL);
    xTaskCreate(wait_for_both_bits, "b", 2048, "a", 2, NULL);
    xEventGroupSetBits(group, BIT0 | BIT4);
    ck_assert_uint_eq(xEventGroupWaitBits(group, BIT1, pdTRUE, pdFALSE, 1), BIT0 | BIT4);
    xEventGroupSetBits(group, BIT1);
    ck_assert_uint_eq(xEventGroupGetBits(group), BIT4);
}

START_TEST(one_bit_wakes_every_task_that_waits_for_it)
{
    run_for(set_bits, 50, "a10 a10 ");
}

static void use_timers(void)
{
    esp_timer_handle_t once, periodic;
    ESP_ERROR_CHECK(esp_timer_create(&(esp_timer_create_args_t){note, .arg = "once"}, &once));
    ESP_ERROR_CHECK(esp_timer_create(&(esp_timer_create_args_t){note, .arg = "p"}, &periodic));
    ck_assert_int_eq(esp_timer_stop(once), ESP_ERR_INVALID_STATE);
    ESP_ERROR_CHECK(esp_timer_start_periodic(periodic, 3000));
    ESP_ERROR_CHECK(esp_timer_start_once(once, 1000));
    ck_assert_int_eq(esp_timer_start_once(once, 1000), ESP_ERR_INVALID_STATE);
    ESP_ERROR_CHECK(esp_timer_restart(once, 7000));
    vTaskDelay(1);
    ck_assert(!esp_timer_is_active(once));
    ck_assert_int_eq(esp_timer_delete(periodic), ESP_ERR_INVALID_STATE);
    ESP_ERROR_CHECK(esp_timer_stop(periodic));
    ESP_ERROR_CHECK(esp_timer_delete(periodic));
}

START_TEST(timers_fire_between_ticks_in_every_run)
{
    run_for(use_timers, 50, "p3 p6 once7 p9 ");
    run_for(use_timers, 50, "p3 p6 once7 p9 ");
}

static void press_button(void)
{
    gpio_config_t config = {BIT64(0), GPIO_MODE_INPUT, GPIO_PULLUP_ENABLE, .intr_type = GPIO_INTR_NEGEDGE};
    esp_log_level_set("*", ESP_LOG_NONE);
    ESP_ERROR_CHECK(gpio_config(&config));
    ck_assert_int_eq(gpio_isr_handler_add(GPIO_NUM_0, note, "fell"), ESP_ERR_INVALID_STATE);
    ESP_ERROR_CHECK(gpio_install_isr_service(0));
    ESP_ERROR_CHECK(gpio_isr_handler_add(GPIO_NUM_0, note, "fell"));
    for (int i = 0; i < 4; i++) {
        ck_assert_int_eq(gpio_get_level(GPIO_NUM_0), i % 2 == 0);
        oledemu_set_input(OLEDEMU_IO(0), i % 2);
        vTaskDelay(1);
    }
}

START_TEST(a_pin_interrupts_on_its_edge)
{
    run_for(press_button, 50, "fell0 fell20 ");
}

START_TEST(a_pin_does_only_what_the_chip_and_its_mode_allow)
{
    connect_display(OLEDEMU_I2C, (oledemu_wiring_t){.res = OLEDEMU_IO(4), .strict = true});
    esp_log_level_set("*", ESP_LOG_NONE);
    gpio_set_level(GPIO_NUM_4, 0);
    ck_assert(oledemu_pins(oled) & OLEDEMU_PIN_RES);
    gpio_set_direction(GPIO_NUM_4, GPIO_MODE_OUTPUT_OD);
    ck_assert(!(oledemu_pins(oled) & OLEDEMU_PIN_RES));
    gpio_set_level(GPIO_NUM_4, 1);
    ck_assert(oledemu_pins(oled) & OLEDEMU_PIN_RES);
    ck_assert_int_eq(gpio_get_level(GPIO_NUM_4), 0);
    gpio_set_direction(GPIO_NUM_4, GPIO_MODE_INPUT_OUTPUT);
    ck_assert_int_eq(gpio_get_level(GPIO_NUM_4), 1);
    ck_assert_int_eq(gpio_set_level(GPIO_NUM_NC, 1), ESP_ERR_INVALID_ARG);
    ck_assert_int_eq(gpio_set_direction(GPIO_NUM_34, GPIO_MODE_OUTPUT), ESP_OK);
    oledemu_esp_idf_configure("esp32", ESP_IDF_VERSION, ESP_LOG_NONE);
    ck_assert_int_eq(gpio_set_direction(GPIO_NUM_34, GPIO_MODE_OUTPUT), ESP_ERR_INVALID_ARG);
    ck_assert_int_eq(gpio_set_direction(GPIO_NUM_34, GPIO_MODE_INPUT), ESP_OK);
    ck_assert_int_eq(gpio_config(&(gpio_config_t){.pin_bit_mask = BIT64(24)}), ESP_ERR_INVALID_ARG);
}

static esp_err_t check_size(int size)
{
    ESP_RETURN_ON_FALSE(size < 10, ESP_ERR_INVALID_SIZE, "app", "%d is too much", size);
    return ESP_OK;
}

START_TEST(the_log_has_levels_for_each_tag)
{
    char text[256] = "";
    const char *path = scratch_path("log");
    ck_assert_ptr_nonnull(freopen(path, "w", stdout));
    oledemu_connect(NULL, NULL);
    vTaskDelay(3);
    esp_log_level_set("quiet", ESP_LOG_ERROR);
    ESP_LOGI("app", "%d frames\x1B", 7);
    ESP_LOGD("app", "hidden");
    ESP_LOGW("quiet", "hidden");
    ESP_LOG_BUFFER_HEX("app", "\x01\xAB", 2);
    ck_assert_int_eq(check_size(3), ESP_OK);
    ck_assert_str_eq(esp_err_to_name(check_size(12)), "ESP_ERR_INVALID_SIZE");
    ck_assert_ptr_nonnull(freopen(path, "r", stdout));
    ck_assert_uint_gt(fread(text, 1, sizeof text - 1, stdout), 0);
    assert_contains(text, "I (30) app: 7 frames\\x1B\nI (30) app: 01 ab\nE (30) app: check_size(");
    assert_contains(text, "): 12 is too much\n");
}

/* A line has 100 bytes, so 10 of them are 872 more than the FIFO holds. That is 75.7 ms at 115,200 baud. */
START_TEST(a_long_log_takes_time)
{
    ck_assert_ptr_nonnull(freopen(scratch_path("log"), "w", stdout));
    oledemu_connect(NULL, NULL);
    for (int i = 0; i < 10; i++)
        esp_log_write(ESP_LOG_INFO, "app", "%99d\n", i);
    ck_assert_uint_eq(esp_log_timestamp(), 75);
}

static void check_a_bad_call(void)
{
    ESP_ERROR_CHECK(gpio_set_level(GPIO_NUM_NC, 1));
}

static void start_a_task_that_returns(void)
{
    xTaskCreate(note, "once", 2048, "", 5, NULL);
}

static void sleep_briefly(void)
{
    xTaskCreate(note_twice, "late", 2048, "task", 5, NULL);
    esp_deep_sleep(500000);
}

START_TEST(what_stops_the_chip_ends_the_run_and_says_why)
{
    fails_with(sleep_briefly, "woke from deep sleep at 0.500 s");
    ck_assert_str_eq(notes, "task0 ");
    fails_with(check_a_bad_call, "gpio_set_level gave ESP_ERR_INVALID_ARG, because the chip has no such GPIO");
    fails_with(start_a_task_that_returns, "the task 'once' returned");
    fails_with(esp_restart, "esp_restart()");
}

SUITE(esp_idf_system, a_tick_lasts_10_ms_and_a_delay_ends_at_a_tick, tasks_outlive_app_main_and_use_both_cores,
      a_spinlock_keeps_the_other_core_out, one_bit_wakes_every_task_that_waits_for_it,
      timers_fire_between_ticks_in_every_run, a_pin_interrupts_on_its_edge,
      a_pin_does_only_what_the_chip_and_its_mode_allow, the_log_has_levels_for_each_tag, a_long_log_takes_time,
      what_stops_the_chip_ends_the_run_and_says_why)
