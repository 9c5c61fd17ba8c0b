/* What ESP-IDF adds to FreeRTOS for the two cores of an ESP32. <freertos/FreeRTOS.h> leads here. */
#ifndef OLEDEMU_FREERTOS_ESP32_H
#define OLEDEMU_FREERTOS_ESP32_H

#include "frontend/stand-ins/rtos/oledemu_freertos.h"

#ifdef __cplusplus
extern "C" {
#endif

/* There are two until this is called. */
void oledemu_rtos_set_cores(unsigned count);

#define tskNO_AFFINITY ((BaseType_t)0x7FFFFFFF)

/* A spinlock, which keeps the other core out of a critical section. */
typedef struct {
    TaskHandle_t owner;
    unsigned count;
} portMUX_TYPE;

#define portMUX_INITIALIZER_UNLOCKED \
    {                                \
        NULL, 0                      \
    }

BaseType_t xTaskCreatePinnedToCore(TaskFunction_t entry, const char *name, uint32_t stack_bytes, void *argument,
                                   UBaseType_t priority, TaskHandle_t *created, BaseType_t core);
TaskHandle_t xTaskCreateStaticPinnedToCore(TaskFunction_t entry, const char *name, uint32_t stack_bytes, void *argument,
                                           UBaseType_t priority, StackType_t *stack, StaticTask_t *memory,
                                           BaseType_t core);
BaseType_t xPortGetCoreID(void);
BaseType_t xPortInIsrContext(void);
void portENTER_CRITICAL(portMUX_TYPE *lock);
void portEXIT_CRITICAL(portMUX_TYPE *lock);

#ifdef __cplusplus
}
#endif
#endif
