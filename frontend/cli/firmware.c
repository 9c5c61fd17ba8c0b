/* `oledemu firmware`: the program holds the runner of a stand-in, which reads the same command line. */
#include "frontend/cli/verbs.h"
#include "frontend/common/companion.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Any other program would ignore the options, and pass. */
static bool holds_runner(FILE *file)
{
    char *text = NULL;
    size_t room = 0;
    bool found = false;
    while (!found && getdelim(&text, &room, '\0', file) > 0)
        found = *text == '@' && strcmp(text + 1, RUNNER_MARK) == 0;
    free(text);
    return found;
}

exit_status_t verb_firmware(const options_t *options, char **argv)
{
    error_text_t error;
    char command[PATH_MAX];
    FILE *file = fopen(options->input, "rbe");
    if (file && !holds_runner(file)) {
        fail(&error,
             "%s is not linked to the runner of a stand-in.\n"
             "Build it for this computer with the flags of 'pkg-config --cflags --libs oledemu-stm32-main', or "
             "oledemu-pico-main.",
             options->input);
    } else {
        if (file && realpath("/proc/self/exe", command) && setenv(COMMAND_VARIABLE, command, true) == 0)
            execv(options->input, argv);
        fail(&error, "%s: %s", options->input, strerror(errno));
    }
    if (file)
        fclose(file);
    return complain(&error);
}
