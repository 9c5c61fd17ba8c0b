/* The lines of init code, and the commands that each of them sends. */
#ifndef OLEDEMU_VIEW_SOURCE_TEXT_H
#define OLEDEMU_VIEW_SOURCE_TEXT_H

#include "frontend/view/model/recording.h"

/* The parts of a line that get a colour of their own. */
typedef enum { SYNTAX_PLAIN, SYNTAX_COMMENT, SYNTAX_NUMBER, SYNTAX_STRING } syntax_t;

typedef struct {
    char *text;             /* printable, with spaces in place of tabs */
    bool begins_in_comment; /* of several lines */
    uint64_t first_row;     /* of the listing, if row_count is not 0 */
    uint64_t row_count;
} source_line_t;

/* Line 1 is lines[0]. */
typedef struct {
    source_line_t *lines;
    uint32_t count;
} source_text_t;

/* Start from zero. It stays empty if the file cannot be read. */
void source_text_read(source_text_t *text, const char *path, const recording_t *recording);
void source_text_free(source_text_t *text);

/* Gives the length of the piece that the text begins with, and its kind. `is_in_comment` is carried along. */
size_t source_text_piece(const char *text, bool *is_in_comment, syntax_t *syntax);

#endif
