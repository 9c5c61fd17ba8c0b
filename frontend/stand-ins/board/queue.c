/* The queue that every system's queues, semaphores and mutexes are made of. */
#include "frontend/stand-ins/board/board.h"

#include <stdlib.h>
#include <string.h>

board_queue_t *board_new_queue(size_t capacity, size_t item_bytes, size_t count)
{
    board_queue_t *queue = calloc(1, sizeof *queue + capacity * item_bytes);
    if (!queue)
        board_fail("there is not enough memory for a queue of %zu items of %zu bytes", capacity, item_bytes);
    queue->item_bytes = item_bytes;
    queue->capacity = capacity;
    queue->count = count;
    return queue;
}

static bool has_room(const void *queue)
{
    return ((const board_queue_t *)queue)->count < ((const board_queue_t *)queue)->capacity;
}

static bool has_item(const void *queue)
{
    return ((const board_queue_t *)queue)->count > 0;
}

/* Every call takes some time, since firmware may try again and again. */
static bool wait_until(bool (*is_done)(const void *), const board_queue_t *queue, uint64_t until_ps)
{
    if (!queue)
        board_fail("the firmware uses a queue, a semaphore or a mutex that it has not created");
    if (!is_done(queue))
        board_poll();
    return is_done(queue) || (!board_is_in_interrupt() &&
                              board_wait_for((board_wait_t){
                                  .until_ps = until_ps, .is_done = is_done, .context = queue, .frees_cpu = true}));
}

static uint8_t *item_at(board_queue_t *queue, size_t index)
{
    return queue->items + (queue->first + index) % queue->capacity * queue->item_bytes;
}

bool board_send(board_queue_t *queue, const void *item, bool to_front, uint64_t until_ps)
{
    if (!wait_until(has_room, queue, until_ps))
        return false;
    if (to_front)
        queue->first = (queue->first + queue->capacity - 1) % queue->capacity;
    if (item)
        memcpy(item_at(queue, to_front ? 0 : queue->count), item, queue->item_bytes);
    queue->count++;
    board_poll();
    return true;
}

bool board_receive(board_queue_t *queue, void *item, bool only_look, uint64_t until_ps)
{
    if (!wait_until(has_item, queue, until_ps))
        return false;
    if (item)
        memcpy(item, item_at(queue, 0), queue->item_bytes);
    if (!only_look) {
        queue->first = (queue->first + 1) % queue->capacity;
        queue->count--;
    }
    board_poll();
    return true;
}

bool board_lock(board_queue_t *mutex, uint64_t until_ps)
{
    if ((!mutex || mutex->owner != board_current_task()) && !board_receive(mutex, NULL, false, until_ps))
        return false;
    mutex->owner = board_current_task();
    mutex->depth++;
    return true;
}

bool board_unlock(board_queue_t *mutex)
{
    if (!mutex || mutex->owner != board_current_task())
        return false;
    if (--mutex->depth)
        return true;
    mutex->owner = NULL;
    return board_send(mutex, NULL, false, 0);
}
