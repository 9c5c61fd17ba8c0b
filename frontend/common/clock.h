/* Real time, for pacing what people see. Emulated time never depends on it. */
#ifndef OLEDEMU_COMMON_CLOCK_H
#define OLEDEMU_COMMON_CLOCK_H

#include <time.h>

static inline double monotonic_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

#endif
