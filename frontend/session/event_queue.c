#include "frontend/session/event_queue.h"

#include "frontend/common/large_pages.h"

#include <stdlib.h>
#include <string.h>

enum { EDGES_WORTH_A_LARGE_PAGE = 8192 };

static void *room_for_edges(event_queue_t *queue, size_t size)
{
    if (!queue->block && queue->edges >= EDGES_WORTH_A_LARGE_PAGE && (queue->block = malloc(2 * LARGE_PAGE_BYTES)))
        queue->page = large_page_in(queue->block);
    if (!queue->page || size > LARGE_PAGE_BYTES - queue->page_used)
        return malloc(size);
    queue->page_used += size;
    return queue->page + queue->page_used - size;
}

bool event_queue_add(event_queue_t *queue, const event_t *event)
{
    if (queue->count == queue->capacity) {
        size_t capacity = queue->capacity ? 2 * queue->capacity : 256;
        event_t *events = realloc(queue->events, capacity * sizeof *events);
        if (!events)
            return false;
        queue->events = events;
        queue->capacity = capacity;
    }
    const void *payload = event->edges ? (const void *)event->edges : event->bytes;
    size_t size = event->count * (event->edges ? sizeof(edge_t) : 1);
    void *copy = !payload || !size ? NULL : event->edges ? room_for_edges(queue, size) : malloc(size);
    if (payload && size && !copy)
        return false;
    if (copy)
        memcpy(copy, payload, size);
    event_t *kept = &queue->events[queue->count++];
    *kept = *event;
    kept->edges = event->edges ? copy : NULL;
    kept->bytes = event->edges ? NULL : copy;
    *(event->edges ? &queue->edges : &queue->bytes) += event->count;
    return true;
}

void event_queue_clear(event_queue_t *queue)
{
    for (size_t i = 0; i < queue->count; i++) {
        void *copy = queue->events[i].edges ? (void *)queue->events[i].edges : (void *)queue->events[i].bytes;
        if ((uintptr_t)copy - (uintptr_t)queue->page >= queue->page_used)
            free(copy);
    }
    free(queue->block);
    free(queue->events);
    *queue = (event_queue_t){0};
}
