/* pico/multicore.h, pico/sync.h and pico/util/queue.h: the second core, and what the two share data through. */
#ifndef OLEDEMU_PICO_MULTICORE_H
#define OLEDEMU_PICO_MULTICORE_H

#include "frontend/stand-ins/pico/oledemu_pico.h"

#ifdef __cplusplus
extern "C" {
#endif

void multicore_launch_core1(void (*entry)(void));
void multicore_reset_core1(void);
void multicore_fifo_push_blocking(uint32_t word);
uint32_t multicore_fifo_pop_blocking(void);
bool multicore_fifo_rvalid(void);

/* One that is all zero is a mutex that is free. */
typedef struct {
    void *queue;
} mutex_t, recursive_mutex_t, critical_section_t, semaphore_t, oledemu_pico_queue_t;

void oledemu_pico_make_queue(oledemu_pico_queue_t *queue, uint item_bytes, uint capacity, uint count);
bool oledemu_pico_add(oledemu_pico_queue_t *queue, const void *item, uint64_t timeout_us);
bool oledemu_pico_remove(oledemu_pico_queue_t *queue, void *item, uint64_t timeout_us);
uint oledemu_pico_count(oledemu_pico_queue_t *queue);

#define auto_init_mutex(name) static mutex_t name
void mutex_init(mutex_t *mutex);
bool mutex_enter_timeout_us(mutex_t *mutex, uint64_t timeout_us);
void mutex_exit(mutex_t *mutex);
void critical_section_enter_blocking(critical_section_t *section);
void critical_section_exit(critical_section_t *section);

#define mutex_enter_blocking(mutex) ((void)mutex_enter_timeout_us(mutex, UINT64_MAX))
#define mutex_enter_timeout_ms(mutex, timeout_ms) mutex_enter_timeout_us(mutex, (uint64_t)(timeout_ms)*1000)
#define mutex_try_enter(mutex, owner) ((void)(owner), mutex_enter_timeout_us(mutex, 0))
#define critical_section_init mutex_init

#define sem_init(semaphore, count, most) oledemu_pico_make_queue(semaphore, 0, most, count)
#define sem_release(semaphore) oledemu_pico_add(semaphore, NULL, 0)
#define sem_acquire_blocking(semaphore) ((void)oledemu_pico_remove(semaphore, NULL, UINT64_MAX))
#define sem_acquire_timeout_ms(semaphore, timeout_ms) oledemu_pico_remove(semaphore, NULL, (uint64_t)(timeout_ms)*1000)
#define sem_try_acquire(semaphore) oledemu_pico_remove(semaphore, NULL, 0)

#ifdef __cplusplus
}
#endif
#endif
