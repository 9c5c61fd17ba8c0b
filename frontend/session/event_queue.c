#include "frontend/session/event_queue.h"

#include <stdlib.h>
#include <string.h>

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
    void *copy = payload && size ? malloc(size) : NULL;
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
    for (size_t i = 0; i < queue->count; i++)
        free(queue->events[i].edges ? (void *)queue->events[i].edges : (void *)queue->events[i].bytes);
    free(queue->events);
    *queue = (event_queue_t){0};
}
