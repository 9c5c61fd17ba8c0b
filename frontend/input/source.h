/* Opens what the user named, so that readers see a folder or a file that can seek. */
#ifndef OLEDEMU_INPUT_SOURCE_H
#define OLEDEMU_INPUT_SOURCE_H

#include "frontend/input/reader.h"

/* Takes `path` from the source. Close it also after a failure. */
bool source_open(source_t *source);

/* Puts all that a stream gives in the place of the file, and closes the stream. */
bool source_replace(source_t *source, int stream);

void source_close(source_t *source);

#endif
