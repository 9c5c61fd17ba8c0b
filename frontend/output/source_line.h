/* The line of the input that a finding is about, as a compiler shows it. */
#ifndef OLEDEMU_SOURCE_LINE_H
#define OLEDEMU_SOURCE_LINE_H

#include "frontend/session/session.h"

typedef struct {
    char text[104];                   /* printable; a long line is cut to the part around the mark */
    unsigned mark_column, mark_width; /* the width is 0 if the byte cannot be found in the text */
} source_line_t;

/* False if the input is not a text file that can be read again. */
bool source_line_find(const session_t *session, const oledemu_finding_t *finding, source_line_t *line);

#endif
