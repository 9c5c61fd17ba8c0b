/* Follows a pipe or a serial port, and applies each line of a trace as it comes. */
#ifndef OLEDEMU_VIEW_STREAM_H
#define OLEDEMU_VIEW_STREAM_H

#include "frontend/session/session.h"

/* Is called a few times a second at least, and with news at most once for each frame of a monitor. False stops. */
typedef bool (*stream_fn)(void *context, bool has_news);

/* A log has other lines too, so what is no statement is passed over, and a mistake in one is only a warning. */
bool stream_follow(session_t *session, stream_fn between_reads, void *context, error_text_t *error);

#endif
