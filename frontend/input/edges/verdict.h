/* What the user is told about the way a capture is read: why it is refused, and what is doubtful or lost. */
#ifndef OLEDEMU_EDGES_VERDICT_H
#define OLEDEMU_EDGES_VERDICT_H

#include "frontend/input/edges/reading.h"
#include "frontend/input/reader.h"

typedef struct {
    const channel_table_t *channels;
    const evidence_t *evidence;
    const reading_t *reading;
    const traffic_t *traffic;
    const input_options_t *options;
    bool names_panel; /* the file itself says which display it is for */
} verdict_case_t;

/* False if the capture cannot be used. The error has the cause but no place. */
bool accept_reading(const verdict_case_t *verdict, error_text_t *error);

void warn_about_reading(const verdict_case_t *verdict, source_t *source);

#endif
