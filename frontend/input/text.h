/* The one place where a file becomes text. Byte-order marks, UTF-16, legacy code pages and line ends stop here. */
#ifndef OLEDEMU_INPUT_TEXT_H
#define OLEDEMU_INPUT_TEXT_H

#include "frontend/input/reader.h"

/* The next line, as unicode_normalise() leaves it and without its end. It is the caller's to change, until the next
 * call. NULL at the end of the file, and when the source has failed or stopped. */
char *text_line(source_t *source);

/* Of the line last read, from 1. */
uint32_t text_line_number(const source_t *source);

/* The line last read has no line end, as when a file was cut off. */
bool text_line_is_open(const source_t *source);

void text_rewind(source_t *source);

/* For a format that is not made of lines: whole words, as many as are at hand, with every line end as '\n' and no
 * normalising. There is white space after the last, and TEXT_PADDING bytes beyond it may be read. */
enum { TEXT_PADDING = 64 };
bool text_words(source_t *source, const char **begin, const char **end);

/* Leaves source->text NULL if the file is not text. */
bool text_open(source_t *source);
void text_close(source_t *source);

#endif
