#include "frontend/session/progress.h"
#include "frontend/common/clock.h"
#include "frontend/common/platform.h"

#include <stdio.h>

#define FIRST_DELAY_S 0.5
#define REFRESH_S 0.1

void progress_show(progress_t *progress, double fraction)
{
    double now_s = monotonic_s();
    if (progress->next_s == 0)
        progress->next_s = now_s + FIRST_DELAY_S;
    if (now_s < progress->next_s)
        return;
    progress->next_s = now_s + REFRESH_S;
    progress->shown = platform_is_terminal(stderr);
    if (progress->shown)
        fprintf(stderr, "\rreading: %3.0f%%", 100 * fraction);
}

void progress_clear(progress_t *progress)
{
    if (progress->shown)
        fputs("\r             \r", stderr);
    progress->shown = false;
}
