/* `oledemu fix`. */
#include "frontend/cli/verbs.h"

exit_status_t verb_fix(const options_t *options)
{
    error_text_t error;
    fail(&error, "%s: this build cannot search for a fix", options->input);
    return complain(&error);
}
