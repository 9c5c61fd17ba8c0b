/* The libraries that a sketch could use, and which of them has a header. */
#ifndef OLEDEMU_ARDUINO_LIBRARIES_H
#define OLEDEMU_ARDUINO_LIBRARIES_H

#include "frontend/arduino/files.h"
#include "frontend/session/options.h"

typedef struct {
    char *folder;
    texts_t include_folders;
    bool is_named;   /* by --library, so it comes even before the stand-in's own headers */
    bool is_visible; /* to the compiler */
    bool is_used;    /* something includes one of its headers, so its sources are compiled */
} library_t;

typedef struct {
    library_t *list; /* in the order of preference */
    size_t count;
    texts_t searched; /* the folders of libraries, for a message */
} libraries_t;

/* `named` is --library. libraries_free() follows, whatever the result. */
bool libraries_find(libraries_t *libraries, const repeated_t *named, const char *sketch_folder, error_text_t *error);
void libraries_free(libraries_t *libraries);

/* The library that `#include <header>` means, or NULL. */
library_t *library_with_header(const libraries_t *libraries, const char *header);

/* The visible library that a file lies in, or NULL. `header` is then its name in an #include. */
library_t *library_of_file(const libraries_t *libraries, const char *path, const char **header);

void library_list_sources(const library_t *library, texts_t *paths);

#endif
