/* Emulated time, in nanoseconds since the run began. */
#ifndef OLEDEMU_PRELOAD_CLOCK_H
#define OLEDEMU_PRELOAD_CLOCK_H

#include "frontend/linux/preload/preload.h"

#include <signal.h>
#include <time.h>

/* Further off than any run goes, and safe to add to. */
#define FAR_NS (INT64_MAX / 4)

/* False for clocks of CPU time, and outside `oledemu exec`. */
bool clock_is_emulated(clockid_t clock);

bool is_valid_time(const struct timespec *time);
struct timespec timespec_of(int64_t time_ns);

int64_t deadline_after(const struct timespec *duration);
int64_t deadline_at(clockid_t clock, const struct timespec *time);
int64_t time_left_ns(int64_t deadline_ns);

/* Tells the emulator of a wait, on a new connection unless one is given. Gives the connection, or -1. */
int announce_wait(int connection, call_kind_t kind, int64_t deadline_ns);

/* Ends a wait early. It takes the address of the connection, so that it can be a cleanup handler. */
void hang_up(void *connection);

/* Gives 0, or EINTR. Closes the connection, which may be -1 for a new one. The mask is as for ppoll(). */
int sleep_until(int connection, int64_t deadline_ns, const sigset_t *mask);

#endif
