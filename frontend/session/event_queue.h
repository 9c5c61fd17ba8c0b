/* Events kept for later, with their own copies of their bytes and edges. Start from zero. */
#ifndef OLEDEMU_EVENT_QUEUE_H
#define OLEDEMU_EVENT_QUEUE_H

#include "emu/event.h"

typedef struct {
    event_t *events;
    size_t count, capacity;
    size_t bytes, edges; /* in all of them */
    void *block;         /* has a large page, once there are many edges */
    uint8_t *page;
    size_t page_used;
} event_queue_t;

bool event_queue_add(event_queue_t *queue, const event_t *event); /* false if memory is short */
void event_queue_clear(event_queue_t *queue);

#endif
