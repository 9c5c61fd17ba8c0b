#include "frontend/common/companion.h"

#include "emu/event.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* All relative to the program, so that an installed tree can be moved. Firmware that holds the runner lies elsewhere,
 * so `oledemu firmware` tells it where the command is. */
bool find_companion(const char *name, char path[PATH_MAX])
{
    static const char *const folders[] = {"", "../lib/oledemu/", "../share/oledemu/"};
    char program[PATH_MAX] = "";
    const char *command = getenv(COMMAND_VARIABLE);
    char *slash =
        (command ? platform_real_path(command, program) : platform_own_path(program)) ? strrchr(program, '/') : NULL;
    for (size_t i = 0; slash && i < LENGTH(folders); i++)
        if (snprintf(path, PATH_MAX, "%.*s/%s%s", (int)(slash - program), program, folders[i], name) < PATH_MAX &&
            access(path, R_OK) == 0)
            return true;
    return false;
}
