/* A stand-in for ESP-IDF: errors, logging, time, tasks and the rest of the system. The names are those of the ESP-IDF
 * Programming Guide for version 5.5, and its own header names lead here. */
#ifndef OLEDEMU_ESP_IDF_H
#define OLEDEMU_ESP_IDF_H

#include "frontend/stand-ins/oledemu_board.h"
#include "frontend/stand-ins/rtos/oledemu_freertos.h"

#include <assert.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A pin for the wiring, by its GPIO number. */
#define OLEDEMU_IO(number) ((oledemu_gpio_t)(number) + 1)

/* Calls app_main() in a task, as ESP-IDF does, and runs it and the tasks that it starts for that much virtual time.
 * It returns false if the firmware has failed; oledemu_firmware_failure() then says why. */
bool oledemu_esp_idf_run(void (*entry)(void), uint64_t duration_ps);

/* The headers call this at the start of the program, with what the project's sdkconfig.h says. */
void oledemu_esp_idf_configure(const char *target, unsigned version, unsigned log_level);

/* ---- Errors ---- */

typedef int esp_err_t;

#define ESP_OK 0
#define ESP_FAIL (-1)
#define ESP_ERR_NO_MEM 0x101
#define ESP_ERR_INVALID_ARG 0x102
#define ESP_ERR_INVALID_STATE 0x103
#define ESP_ERR_INVALID_SIZE 0x104
#define ESP_ERR_NOT_FOUND 0x105
#define ESP_ERR_NOT_SUPPORTED 0x106
#define ESP_ERR_TIMEOUT 0x107
#define ESP_ERR_INVALID_RESPONSE 0x108
#define ESP_ERR_INVALID_CRC 0x109
#define ESP_ERR_INVALID_VERSION 0x10A
#define ESP_ERR_INVALID_MAC 0x10B
#define ESP_ERR_NOT_FINISHED 0x10C
#define ESP_ERR_NOT_ALLOWED 0x10D
#define ESP_ERR_NVS_NOT_FOUND 0x1102

#define ESP_IDF_VERSION_VAL(major, minor, patch) (((major) << 16) | ((minor) << 8) | (patch))

const char *esp_err_to_name(esp_err_t code);
esp_err_t oledemu_esp_idf_check(esp_err_t code, bool aborts, const char *file, int line, const char *call);

#define ESP_ERROR_CHECK(call) ((void)oledemu_esp_idf_check((call), true, __FILE__, __LINE__, #call))
#define ESP_ERROR_CHECK_WITHOUT_ABORT(call) oledemu_esp_idf_check((call), false, __FILE__, __LINE__, #call)

/* For a call that leads nowhere. It takes a little time, so that a loop around it still ends. */
int oledemu_esp_idf_accept(int result, ...);

/* ---- Logging ---- */

typedef enum {
    ESP_LOG_NONE,
    ESP_LOG_ERROR,
    ESP_LOG_WARN,
    ESP_LOG_INFO,
    ESP_LOG_DEBUG,
    ESP_LOG_VERBOSE
} esp_log_level_t;

void esp_log_level_set(const char *tag, esp_log_level_t level);
esp_log_level_t esp_log_level_get(const char *tag);
uint32_t esp_log_timestamp(void);

/* The formats are not checked, since firmware rightly prints a uint32_t with %lu and a size_t with %u. */
void esp_log_write(esp_log_level_t level, const char *tag, const char *format, ...);
void oledemu_esp_idf_log(esp_log_level_t level, const char *tag, const char *format, ...);
void oledemu_esp_idf_log_bytes(esp_log_level_t level, const char *tag, const void *bytes, size_t count);

#define OLEDEMU_IF_LOGGED(level, call)  \
    do {                                \
        if (LOG_LOCAL_LEVEL >= (level)) \
            (call);                     \
    } while (0)
#define ESP_LOG_LEVEL oledemu_esp_idf_log
#define ESP_LOG_LEVEL_LOCAL(level, ...) OLEDEMU_IF_LOGGED(level, oledemu_esp_idf_log(level, __VA_ARGS__))
#define ESP_LOG_BUFFER_HEX_LEVEL(tag, bytes, count, level) \
    OLEDEMU_IF_LOGGED(level, oledemu_esp_idf_log_bytes(level, tag, bytes, count))
#define ESP_LOG_BUFFER_HEX(tag, bytes, count) ESP_LOG_BUFFER_HEX_LEVEL(tag, bytes, count, ESP_LOG_INFO)
#define ESP_LOGE(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_ERROR, __VA_ARGS__)
#define ESP_LOGW(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_WARN, __VA_ARGS__)
#define ESP_LOGI(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_INFO, __VA_ARGS__)
#define ESP_LOGD(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_DEBUG, __VA_ARGS__)
#define ESP_LOGV(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_VERBOSE, __VA_ARGS__)

/* ---- Time ---- */

typedef struct esp_timer *esp_timer_handle_t;
typedef void (*esp_timer_cb_t)(void *arg);
typedef enum { ESP_TIMER_TASK, ESP_TIMER_ISR } esp_timer_dispatch_t;

typedef struct {
    esp_timer_cb_t callback;
    void *arg;
    esp_timer_dispatch_t dispatch_method;
    const char *name;
    bool skip_unhandled_events;
} esp_timer_create_args_t;

int64_t esp_timer_get_time(void);
esp_err_t esp_timer_create(const esp_timer_create_args_t *args, esp_timer_handle_t *created);
esp_err_t esp_timer_start_once(esp_timer_handle_t timer, uint64_t timeout_us);
esp_err_t esp_timer_start_periodic(esp_timer_handle_t timer, uint64_t period_us);
esp_err_t esp_timer_restart(esp_timer_handle_t timer, uint64_t timeout_us);
esp_err_t esp_timer_stop(esp_timer_handle_t timer);
esp_err_t esp_timer_delete(esp_timer_handle_t timer);
bool esp_timer_is_active(esp_timer_handle_t timer);
void esp_rom_delay_us(uint32_t us);

/* ---- The locks of newlib's <sys/lock.h>. One that is all zero is ready for use ---- */

void oledemu_esp_idf_lock(SemaphoreHandle_t *lock);
void oledemu_esp_idf_unlock(SemaphoreHandle_t *lock);

/* ---- The system ---- */

uint32_t esp_random(void);
void esp_fill_random(void *bytes, size_t count);
void esp_restart(void) __attribute__((noreturn));
esp_err_t esp_sleep_enable_timer_wakeup(uint64_t us);
esp_err_t esp_light_sleep_start(void);
void esp_deep_sleep_start(void) __attribute__((noreturn));

/* The reading of an ADC channel, from the voltage that --input gives it. */
int oledemu_esp_idf_read_adc(int channel);

#ifdef __cplusplus
}
#endif
#endif
