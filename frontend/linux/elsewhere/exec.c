/* What takes the place of this folder on macOS and Windows. */
#include "frontend/linux/exec.h"

#include "frontend/session/session.h"

exit_status_t verb_exec(const options_t *options)
{
    error_text_t error;
    (void)options;
    fail(&error, "'oledemu exec' runs Linux programs, so it works only on Linux. Use WSL or a container.");
    return complain(&error);
}
