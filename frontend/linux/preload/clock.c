/* The clocks that a program reads, and its sleeps. */
#include "frontend/linux/preload/clock.h"

#include <poll.h>
#include <pthread.h>
#include <sys/time.h>
#include <unistd.h>

/* Each look at the clock takes this long, so that a loop that spins on it comes to an end. */
enum { LOOK_NS = 1000 };

/* An interpreter looks a different number of times in each start-up, which must not show in the module's time. */
static atomic_int unseen_looks_left = 100000;

void clock_end_start_up(void)
{
    unseen_looks_left = 0;
}

static void take_a_look(void)
{
    bool is_unseen = unseen_looks_left > 0 && atomic_fetch_sub(&unseen_looks_left, 1) > 0;
    atomic_fetch_add(is_unseen ? &shared_clock()->lead_ns : &shared_clock()->now_ns, LOOK_NS);
}

static bool is_calendar(clockid_t clock)
{
    return clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI;
}

bool clock_is_emulated(clockid_t clock)
{
    return shared_clock() && (is_calendar(clock) || clock == CLOCK_MONOTONIC || clock == CLOCK_MONOTONIC_RAW ||
                              clock == CLOCK_MONOTONIC_COARSE || clock == CLOCK_BOOTTIME);
}

static int64_t clock_base_ns(clockid_t clock)
{
    return (is_calendar(clock) ? shared_clock()->epoch_ns : UPTIME_NS) + shared_clock()->lead_ns;
}

bool is_valid_time(const struct timespec *time)
{
    return time && time->tv_sec >= 0 && time->tv_nsec >= 0 && time->tv_nsec < NS_PER_S;
}

struct timespec timespec_of(int64_t time_ns)
{
    return (struct timespec){time_ns / NS_PER_S, time_ns % NS_PER_S};
}

static int64_t ns_of(const struct timespec *time, int64_t since_ns)
{
    if (time->tv_sec - since_ns / NS_PER_S > FAR_NS / NS_PER_S)
        return FAR_NS;
    int64_t time_ns = time->tv_sec * NS_PER_S + time->tv_nsec - since_ns;
    return time_ns > 0 ? time_ns : 0;
}

int64_t deadline_after(const struct timespec *duration)
{
    return shared_clock()->now_ns + ns_of(duration, 0);
}

int64_t deadline_at(clockid_t clock, const struct timespec *time)
{
    return ns_of(time, clock_base_ns(clock));
}

int64_t time_left_ns(int64_t deadline_ns)
{
    int64_t left_ns = deadline_ns - shared_clock()->now_ns;
    return left_ns > 0 ? left_ns : 0;
}

EXPORTED int clock_gettime(clockid_t clock, struct timespec *time)
{
    if (!clock_is_emulated(clock))
        return REAL(clock_gettime)(clock, time);
    take_a_look();
    *time = timespec_of(clock_base_ns(clock) + shared_clock()->now_ns);
    return 0;
}

EXPORTED int gettimeofday(struct timeval *time, void *zone)
{
    struct timespec now;
    if (zone)
        *(struct timezone *)zone = (struct timezone){0};
    clock_gettime(CLOCK_REALTIME, &now);
    TIMESPEC_TO_TIMEVAL(time, &now);
    return 0;
}

EXPORTED time_t time(time_t *seconds)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    if (seconds)
        *seconds = now.tv_sec;
    return now.tv_sec;
}

EXPORTED int timespec_get(struct timespec *time, int base)
{
    return base == TIME_UTC && clock_gettime(CLOCK_REALTIME, time) == 0 ? base : 0;
}

int announce_wait(int connection, call_kind_t kind, int64_t deadline_ns)
{
    call_t call = {kind, .value = (uint64_t)deadline_ns};
    if (connection < 0)
        return call_begin(&call);
    send(connection, &call, sizeof call, MSG_NOSIGNAL);
    return connection;
}

/* Closing is not enough if another thread has forked meanwhile. */
void hang_up(void *connection)
{
    shutdown(*(int *)connection, SHUT_RDWR);
    close(*(int *)connection);
}

/* With the emulator gone there is no connection, and the sleep is real. */
static int await_answer(int connection, int64_t deadline_ns, const sigset_t *mask)
{
    struct timespec left = timespec_of(time_left_ns(deadline_ns));
    struct pollfd answer = {.fd = connection, .events = POLLIN};
    return REAL(ppoll)(&answer, 1, connection < 0 ? &left : NULL, mask) < 0 ? EINTR : 0;
}

int sleep_until(int connection, int64_t deadline_ns, const sigset_t *mask)
{
    int saved = errno, error;
    int announced = announce_wait(connection, CALL_SLEEP, deadline_ns);
    pthread_cleanup_push(hang_up, &announced);
    error = await_answer(announced, deadline_ns, mask);
    pthread_cleanup_pop(true);
    errno = saved;
    return error;
}

EXPORTED int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left)
{
    if (!clock_is_emulated(clock) || !is_valid_time(time))
        return REAL(clock_nanosleep)(clock, flags, time, left);
    int64_t deadline_ns = flags & TIMER_ABSTIME ? deadline_at(clock, time) : deadline_after(time);
    int error = sleep_until(-1, deadline_ns, NULL);
    if (error && left && !(flags & TIMER_ABSTIME))
        *left = timespec_of(time_left_ns(deadline_ns));
    return error;
}

EXPORTED int nanosleep(const struct timespec *duration, struct timespec *left)
{
    int error = clock_nanosleep(CLOCK_MONOTONIC, 0, duration, left);
    errno = error ? error : errno;
    return error ? -1 : 0;
}

EXPORTED int usleep(useconds_t duration_us)
{
    struct timespec duration = timespec_of((int64_t)duration_us * 1000);
    return nanosleep(&duration, NULL);
}

EXPORTED unsigned sleep(unsigned seconds)
{
    struct timespec left = {.tv_sec = seconds};
    return nanosleep(&left, &left) == 0 ? 0 : (unsigned)left.tv_sec;
}

/* The emulator lets the thread reach its first wait before a device call moves time. */
EXPORTED int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument)
{
    int error = REAL(pthread_create)(thread, attributes, run, argument);
    if (!error && shared_clock())
        shared_clock()->has_new_thread = true;
    return error;
}
