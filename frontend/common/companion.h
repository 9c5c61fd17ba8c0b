/* Files that come with the running program: beside it in the build folder, or where `make install` puts them. */
#ifndef OLEDEMU_COMPANION_H
#define OLEDEMU_COMPANION_H

#include <limits.h>
#include <stdbool.h>

bool find_companion(const char *name, char path[PATH_MAX]);

#endif
