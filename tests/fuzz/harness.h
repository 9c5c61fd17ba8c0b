/* Gives a fuzzer's input to a reader as a file, and holds what comes out to the promises of input.h and event.h. */
#ifndef OLEDEMU_FUZZ_HARNESS_H
#define OLEDEMU_FUZZ_HARNESS_H

#include "frontend/input/reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "broken: %s\n", #condition), abort()))

typedef struct {
    int begun;
    ps_t edge_ps;
    size_t work;
} watcher_t;

static inline void watch_text(void *context, const char *text)
{
    (void)context;
    for (; *text; text++)
        REQUIRE(*text == '\n' || (uint8_t)*text >= ' ');
}

static inline bool watch_begin(void *context, const input_info_t *info)
{
    watcher_t *watcher = context;
    REQUIRE(watcher->begun++ == 0 && info->format);
    watch_text(context, info->choices ? info->choices : "");
    return true;
}

/* Stops a reader that has been asked for millions of bytes, which is within the limits but slow. */
static inline bool watch_event(void *context, const event_t *event)
{
    watcher_t *watcher = context;
    REQUIRE(watcher->begun && event->time_ps >= 0 && event->time_ps <= PS_LIMIT);
    REQUIRE(event->duration_ps >= 0 && event->duration_ps <= PS_LIMIT);
    for (size_t i = 0; event->kind == EVENT_EDGES && i < event->count; i++) {
        REQUIRE(event->edges[i].time_ps > watcher->edge_ps && event->edges[i].time_ps <= PS_LIMIT);
        REQUIRE(!(event->edges[i].levels & ~event->mask));
        watcher->edge_ps = event->edges[i].time_ps;
    }
    if (event->bytes && event->count) {
        volatile uint8_t ends = event->bytes[0] ^ event->bytes[event->count - 1];
        (void)ends;
    }
    watcher->work += 1 + event->count;
    return watcher->work < 1 << 20;
}

/* `readers` ends with NULL, and `options` may be NULL. */
static inline int fuzz_readers(const reader_t *const *readers, const input_options_t *options, const void *data,
                               size_t size)
{
    int file = memfd_create("input", 0);
    REQUIRE(file >= 0 && write(file, data, size) == (ssize_t)size);
    char path[64];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);

    watcher_t watcher = {.edge_ps = -1};
    input_sink_t sink = {.context = &watcher, .begin = watch_begin, .event = watch_event, .warn = watch_text};
    input_options_t defaults = {.resolution_ps = -1};
    error_text_t error = {""};
    if (input_read_among(readers, path, options ? options : &defaults, &sink, &error)) {
        REQUIRE(watcher.begun);
    } else {
        REQUIRE(strncmp(error.text, path, strlen(path)) == 0);
        watch_text(NULL, error.text);
    }
    close(file);
    return 0;
}

static inline int fuzz_reader(const reader_t *reader, const void *data, size_t size)
{
    return fuzz_readers((const reader_t *const[]){reader, NULL}, NULL, data, size);
}

#endif
