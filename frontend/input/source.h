/* Opens what the user named, so that readers see a folder or a file that can seek. */
#ifndef OLEDEMU_INPUT_SOURCE_H
#define OLEDEMU_INPUT_SOURCE_H

#include "frontend/input/reader.h"

/* Takes `path` from the source. Close it also after a failure. */
bool source_open(source_t *source);
void source_close(source_t *source);

#endif
