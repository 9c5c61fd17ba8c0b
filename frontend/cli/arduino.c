/* `oledemu arduino`. */
#include "frontend/cli/verbs.h"

exit_status_t verb_arduino(const options_t *options, char **argv)
{
    error_text_t error;
    (void)argv;
    fail(&error, "%s: the Arduino stand-in was not built", options->input);
    return complain(&error);
}
