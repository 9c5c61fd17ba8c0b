#include "frontend/stand-ins/pico/oledemu_pico_multicore.h"
#include "frontend/stand-ins/pico/sdk.h"

#include <stdlib.h>

enum { FIFO_WORDS = 8 };

static struct {
    void (*entry)(void);
    oledemu_pico_queue_t fifos[BOARD_CORES]; /* by the core that reads */
    bool was_masked[BOARD_CORES];
} cores;

void sdk_reset_cores(void)
{
    for (size_t i = 0; i < LENGTH(cores.fifos); i++) {
        free(cores.fifos[i].queue);
        oledemu_pico_make_queue(&cores.fifos[i], sizeof(uint32_t), FIFO_WORDS, 0);
    }
}

uint get_core_num(void)
{
    return board_current_task()->core;
}

static void run_core1(void *unused)
{
    (void)unused;
    cores.entry();
}

void multicore_launch_core1(void (*entry)(void))
{
    cores.entry = entry;
    board_create_task((board_task_t){.entry = run_core1, .core = 1});
    board_poll();
}

void multicore_reset_core1(void)
{
    for (board_task_t *task = board_current_task(); task; task = task->next)
        if (task->core == 1)
            board_end_task(task);
}

void multicore_fifo_push_blocking(uint32_t word)
{
    oledemu_pico_add(&cores.fifos[!get_core_num()], &word, UINT64_MAX);
}

uint32_t multicore_fifo_pop_blocking(void)
{
    uint32_t word = 0;
    oledemu_pico_remove(&cores.fifos[get_core_num()], &word, UINT64_MAX);
    return word;
}

bool multicore_fifo_rvalid(void)
{
    return oledemu_pico_count(&cores.fifos[get_core_num()]) > 0;
}

void oledemu_pico_make_queue(oledemu_pico_queue_t *queue, uint item_bytes, uint capacity, uint count)
{
    queue->queue = board_new_queue(capacity, item_bytes, count);
}

bool oledemu_pico_add(oledemu_pico_queue_t *queue, const void *item, uint64_t timeout_us)
{
    return board_send(queue->queue, item, false, board_deadline(timeout_us, OLEDEMU_US));
}

bool oledemu_pico_remove(oledemu_pico_queue_t *queue, void *item, uint64_t timeout_us)
{
    return board_receive(queue->queue, item, false, board_deadline(timeout_us, OLEDEMU_US));
}

uint oledemu_pico_count(oledemu_pico_queue_t *queue)
{
    board_poll();
    return queue->queue ? (uint)((const board_queue_t *)queue->queue)->count : 0;
}

void mutex_init(mutex_t *mutex)
{
    oledemu_pico_make_queue(mutex, 0, 1, 1);
}

bool mutex_enter_timeout_us(mutex_t *mutex, uint64_t timeout_us)
{
    if (!mutex->queue)
        mutex_init(mutex);
    return board_lock(mutex->queue, board_deadline(timeout_us, OLEDEMU_US));
}

void mutex_exit(mutex_t *mutex)
{
    board_unlock(mutex->queue);
}

void critical_section_enter_blocking(critical_section_t *section)
{
    cores.was_masked[get_core_num()] = board_mask_interrupts(true);
    mutex_enter_blocking(section);
}

void critical_section_exit(critical_section_t *section)
{
    mutex_exit(section);
    board_mask_interrupts(cores.was_masked[get_core_num()]);
}
