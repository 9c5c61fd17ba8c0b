/* The files of a sketch or of a PlatformIO project. */
#ifndef OLEDEMU_ARDUINO_SKETCH_H
#define OLEDEMU_ARDUINO_SKETCH_H

#include "frontend/arduino/files.h"

/* Every path is absolute. */
typedef struct {
    char *folder;            /* of a project, the one with platformio.ini */
    texts_t tabs;            /* the .ino files, in the order in which they are joined */
    texts_t sources;         /* the C and C++ files */
    texts_t include_folders; /* its own */
} sketch_t;

/* `path` is a folder or a file. sketch_free() follows, whatever the result. */
bool sketch_find(sketch_t *sketch, const char *path, error_text_t *error);
void sketch_free(sketch_t *sketch);

/* The tabs as one text that includes Arduino.h, for free(); or NULL. */
char *sketch_join_tabs(const sketch_t *sketch, error_text_t *error);

#endif
