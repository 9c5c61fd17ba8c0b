/* An output file that appears whole or not at all, also when a signal ends the program. */
#ifndef OLEDEMU_OUTPUT_FILE_H
#define OLEDEMU_OUTPUT_FILE_H

#include "frontend/common/error.h"
#include "frontend/common/platform.h"

typedef struct {
    FILE *file;
    char *path;      /* as the user gave it */
    char *target;    /* the same, with links followed */
    char *temporary; /* NULL for standard output, a pipe or a device, which are written in place */
} output_t;

/* "-" is standard output. */
bool output_open(output_t *output, const char *path, error_text_t *error);

/* Both close it. Abandoning one that is not open does nothing. */
bool output_commit(output_t *output, error_text_t *error);
void output_abandon(output_t *output);

/* Fails if writing `output` would replace `input`, or a file in the folder that `input` is. Either may be NULL or "-".
 */
bool output_spares(const char *output, const char *input, error_text_t *error);

/* A path for a message. A line end in it is written as \n, so that it cannot start a line of its own. */
typedef struct {
    char text[1024];
} shown_path_t;

shown_path_t shown_path(const char *path);

bool is_standard_stream(const char *path);
bool has_extension(const char *path, const char *extension); /* in any letter case */

/* Colour is for a terminal, unless NO_COLOR is set. */
bool wants_color(FILE *stream);

#endif
