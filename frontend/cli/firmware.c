/* `oledemu firmware`: the program holds the runner of a stand-in, which reads the same command line. */
#include "frontend/cli/verbs.h"
#include "frontend/common/companion.h"

#include <errno.h>
#include <string.h>

/* Any other program would ignore the options, and pass. */
static bool holds_runner(FILE *file)
{
    volatile char mark[sizeof RUNNER_MARK + 2] =
        "--" RUNNER_MARK; /* finished here, or this program would hold it too */
    size_t matched = 0;
    mark[0] = '\0';
    mark[1] = '@';
    for (int byte; matched < sizeof mark && (byte = getc_unlocked(file)) != EOF;)
        matched = byte == mark[matched] ? matched + 1 : !byte;
    return matched == sizeof mark;
}

exit_status_t verb_firmware(const options_t *options, char **argv)
{
    error_text_t error;
    char command[PATH_MAX];
    FILE *file = fopen(options->input, "rb");
    if (file && !holds_runner(file)) {
        fail(&error,
             "%s is not linked to the runner of a stand-in.\n"
             "Build it for this computer with the flags of 'pkg-config --cflags --libs oledemu-stm32-main'. There are "
             "also oledemu-pico-main, oledemu-esp-idf-main and oledemu-arduino-main.",
             options->input);
    } else {
        if (file && platform_own_path(command) && platform_set_variable(COMMAND_VARIABLE, command))
            platform_exec(options->input, argv);
        fail(&error, "%s: %s", options->input, strerror(errno));
    }
    if (file)
        fclose(file);
    return complain(&error);
}
