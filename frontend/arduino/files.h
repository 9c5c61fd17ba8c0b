/* Folders and whole files, as a build needs them. */
#ifndef OLEDEMU_ARDUINO_FILES_H
#define OLEDEMU_ARDUINO_FILES_H

#include "frontend/arduino/texts.h"
#include "frontend/common/error.h"
#include "frontend/common/platform.h"

/* What kind of thing that name in the folder is. */
bool has_file(const char *folder, const char *name);
bool has_folder(const char *folder, const char *name);

/* Adds the paths of what is in a folder, in the order of their names. Hidden names are left out. */
void list_folder(const char *folder, texts_t *paths);

/* Adds the C and C++ files of a folder, and with `descends` those of all the folders in it. */
void list_sources(const char *folder, bool descends, texts_t *paths);

bool is_c_source(const char *path);
bool is_cpp_source(const char *path);
bool is_header(const char *path);
bool is_code(const char *path); /* any of those, or a tab of a sketch */

/* The rest of a path that lies in the folder, or NULL. */
const char *path_within(const char *path, const char *folder);

char *parent_of(const char *path); /* for free() */

/* Gives the text for free(), or NULL. A file with a zero byte is refused. */
char *read_text_file(const char *path, error_text_t *error);
bool write_text_file(const char *path, const char *text, error_text_t *error);

bool make_folders(const char *path, error_text_t *error);

#endif
