/* `oledemu arduino`: builds the sketch into a program that holds the runner, which reads the same command line. */
#include "frontend/arduino/watch.h"
#include "frontend/cli/verbs.h"
#include "frontend/common/companion.h"

#include <errno.h>

exit_status_t verb_arduino(const options_t *options, char **argv)
{
    build_t build;
    char command[PATH_MAX];
    exit_status_t status;
    if (platform_own_path(command))
        platform_set_variable(COMMAND_VARIABLE, command);
    bool is_built = build_sketch(&build, options);
    if (options->view && (is_built || build.messages)) {
        status = watch_sketch(&build, argv);
    } else {
        if (is_built) {
            platform_exec(build.program, argv);
            fail(&build.error, "%s: %s", build.program, strerror(errno));
        }
        status = build_complain(&build);
    }
    build_free(&build);
    return status;
}
