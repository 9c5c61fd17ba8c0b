/* Follows a pipe or a serial port, and applies each line of a trace as it comes. */
#ifndef OLEDEMU_VIEW_STREAM_H
#define OLEDEMU_VIEW_STREAM_H

#include "frontend/view/model/reading.h"

typedef struct stream stream_t;

/* NULL if memory is short. */
stream_t *stream_new(reading_t *reading);
void stream_free(stream_t *stream);

/* Is called a few times a second at least, and with news at most once for each frame of a monitor. False stops. */
typedef bool (*stream_fn)(void *context, bool has_news);

/* A log has other lines too, so what is no statement is passed over, and a mistake in one is only a warning. */
bool stream_follow(stream_t *stream, stream_fn between_reads, void *context, error_text_t *error);

/* It may be called between reads, and after the end. */
void stream_change_options(stream_t *stream, const overrides_t *overrides);

#endif
