#include "frontend/common/companion.h"

#include "emu/event.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* All relative to the program, so that an installed tree can be moved. */
bool find_companion(const char *name, char path[PATH_MAX])
{
    static const char *const folders[] = {"", "../lib/oledemu/", "../share/oledemu/"};
    char program[PATH_MAX] = "";
    char *slash = readlink("/proc/self/exe", program, sizeof program - 1) > 0 ? strrchr(program, '/') : NULL;
    for (size_t i = 0; slash && i < LENGTH(folders); i++)
        if (snprintf(path, PATH_MAX, "%.*s/%s%s", (int)(slash - program), program, folders[i], name) < PATH_MAX &&
            access(path, R_OK) == 0)
            return true;
    return false;
}
