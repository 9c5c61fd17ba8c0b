/* Waits for something else that have a timeout. What they wait for may come from outside the emulation, such as a
 * network, so they really wait; and when one runs out, emulated time is at its deadline. */
#include "frontend/linux/preload/clock.h"

#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/time.h>

enum { SWITCH_INTERVAL_NS = 5000000, MAX_POLLED_DEVICES = 256 };

typedef struct {
    int64_t deadline_ns;
    struct timespec left;
    int connection;
} timeout_t;

static timeout_t begin_timeout(int64_t deadline_ns)
{
    int saved = errno;
    int64_t left_ns = time_left_ns(deadline_ns);
    timeout_t timeout = {deadline_ns, timespec_of(left_ns),
                         left_ns ? announce_wait(-1, CALL_TIMEOUT, deadline_ns) : -1};
    errno = saved;
    return timeout;
}

static void end_timeout(timeout_t *timeout, bool ran_out)
{
    int saved = errno;
    if (timeout->connection >= 0 && ran_out)
        sleep_until(timeout->connection, timeout->deadline_ns, NULL);
    else if (timeout->connection >= 0)
        hang_up(&timeout->connection);
    errno = saved;
}

static int sleep_instead(const struct timespec *duration, const sigset_t *mask)
{
    if (sleep_until(-1, deadline_after(duration), mask) == 0)
        return 0;
    errno = EINTR;
    return -1;
}

static bool is_a_wait(const struct timespec *duration)
{
    return shared_clock() && duration && is_valid_time(duration) && (duration->tv_sec || duration->tv_nsec);
}

static struct timespec timespec_of_ms(int duration_ms)
{
    return timespec_of((int64_t)duration_ms * 1000000);
}

/* ---- Descriptors ---- */

static bool are_all_emulated(const struct pollfd *fds, nfds_t count)
{
    for (nfds_t i = 0; i < count; i++)
        if (fds[i].fd >= 0 && !node_of_file(fds[i].fd).kind)
            return false;
    return true;
}

/* Nothing from outside can end a wait for the emulated devices alone, so its time can be skipped like a sleep's. */
static int poll_devices(struct pollfd *fds, nfds_t count, const struct timespec *duration, const sigset_t *mask)
{
    struct pollfd watched[MAX_POLLED_DEVICES + 1];
    const struct timespec no_time = {0};
    int ready = REAL(ppoll)(fds, count, &no_time, mask);
    if (ready)
        return ready;
    int connection = announce_wait(-1, CALL_SLEEP, deadline_after(duration));
    memcpy(watched, fds, count * sizeof *fds);
    watched[count] = (struct pollfd){.fd = connection, .events = POLLIN};
    pthread_cleanup_push(hang_up, &connection);
    ready = REAL(ppoll)(watched, count + 1, connection < 0 ? duration : NULL, mask);
    pthread_cleanup_pop(connection >= 0);
    return ready < 0 ? ready : REAL(ppoll)(fds, count, &no_time, NULL);
}

EXPORTED int ppoll(struct pollfd *fds, nfds_t count, const struct timespec *duration, const sigset_t *mask)
{
    if (!is_a_wait(duration))
        return REAL(ppoll)(fds, count, duration, mask);
    if (!count)
        return sleep_instead(duration, mask);
    if (count <= MAX_POLLED_DEVICES && are_all_emulated(fds, count))
        return poll_devices(fds, count, duration, mask);
    timeout_t timeout = begin_timeout(deadline_after(duration));
    int ready = REAL(ppoll)(fds, count, &timeout.left, mask);
    end_timeout(&timeout, !ready);
    return ready;
}

EXPORTED int poll(struct pollfd *fds, nfds_t count, int duration_ms)
{
    struct timespec duration = timespec_of_ms(duration_ms);
    return ppoll(fds, count, duration_ms < 0 ? NULL : &duration, NULL);
}

EXPORTED int __poll_chk(struct pollfd *fds, nfds_t count, int duration_ms, size_t room)
{
    return count <= room / sizeof *fds ? poll(fds, count, duration_ms)
                                       : REAL(__poll_chk)(fds, count, duration_ms, room);
}

EXPORTED int __ppoll_chk(struct pollfd *fds, nfds_t count, const struct timespec *duration, const sigset_t *mask,
                         size_t room)
{
    return count <= room / sizeof *fds ? ppoll(fds, count, duration, mask)
                                       : REAL(__ppoll_chk)(fds, count, duration, mask, room);
}

EXPORTED int pselect(int count, fd_set *reading, fd_set *writing, fd_set *failing, const struct timespec *duration,
                     const sigset_t *mask)
{
    if (!is_a_wait(duration))
        return REAL(pselect)(count, reading, writing, failing, duration, mask);
    if (!count)
        return sleep_instead(duration, mask);
    timeout_t timeout = begin_timeout(deadline_after(duration));
    int ready = REAL(pselect)(count, reading, writing, failing, &timeout.left, mask);
    end_timeout(&timeout, !ready);
    return ready;
}

EXPORTED int select(int count, fd_set *reading, fd_set *writing, fd_set *failing, struct timeval *left)
{
    struct timespec duration = {0};
    if (left)
        duration = (struct timespec){left->tv_sec + left->tv_usec / 1000000, left->tv_usec % 1000000 * 1000};
    if (!is_a_wait(&duration))
        return REAL(select)(count, reading, writing, failing, left);
    int64_t deadline_ns = deadline_after(&duration);
    int ready = pselect(count, reading, writing, failing, &duration, NULL);
    duration = timespec_of(time_left_ns(deadline_ns));
    TIMESPEC_TO_TIMEVAL(left, &duration);
    return ready;
}

EXPORTED int epoll_pwait(int fd, struct epoll_event *events, int most, int duration_ms, const sigset_t *mask)
{
    struct timespec duration = timespec_of_ms(duration_ms);
    if (!is_a_wait(&duration))
        return REAL(epoll_pwait)(fd, events, most, duration_ms, mask);
    timeout_t timeout = begin_timeout(deadline_after(&duration));
    int ready = REAL(epoll_pwait)(fd, events, most, duration_ms, mask);
    end_timeout(&timeout, !ready);
    return ready;
}

EXPORTED int epoll_wait(int fd, struct epoll_event *events, int most, int duration_ms)
{
    return epoll_pwait(fd, events, most, duration_ms, NULL);
}

/* ---- Threads. Their deadlines are on an emulated clock, and the real kernel needs them on its own. ---- */

static struct timespec real_deadline(const timeout_t *timeout)
{
    struct timespec now;
    REAL(clock_gettime)(CLOCK_MONOTONIC, &now);
    return timespec_of((now.tv_sec + timeout->left.tv_sec) * NS_PER_S + now.tv_nsec + timeout->left.tv_nsec);
}

EXPORTED int sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *time)
{
    if (!clock_is_emulated(clock) || !is_valid_time(time))
        return REAL(sem_clockwait)(semaphore, clock, time);
    timeout_t timeout = begin_timeout(deadline_at(clock, time));
    struct timespec until = real_deadline(&timeout);
    int result = REAL(sem_clockwait)(semaphore, CLOCK_MONOTONIC, &until);
    end_timeout(&timeout, result != 0 && errno == ETIMEDOUT);
    return result;
}

EXPORTED int sem_timedwait(sem_t *semaphore, const struct timespec *time)
{
    return sem_clockwait(semaphore, CLOCK_REALTIME, time);
}

EXPORTED int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock,
                                    const struct timespec *time)
{
    if (!clock_is_emulated(clock) || !is_valid_time(time))
        return REAL(pthread_cond_clockwait)(condition, mutex, clock, time);
    timeout_t timeout = begin_timeout(deadline_at(clock, time));
    struct timespec until = real_deadline(&timeout);
    int error = REAL(pthread_cond_clockwait)(condition, mutex, CLOCK_MONOTONIC, &until);
    end_timeout(&timeout, error == ETIMEDOUT);
    return error;
}

/* A thread of CPython waits 5 ms at a time for another to stop computing, and computing takes no emulated time. */
static bool is_wait_for_interpreter(int64_t left_ns)
{
    static atomic_int is_python = -1;
    if (is_python < 0)
        is_python = dlsym(RTLD_DEFAULT, "Py_Initialize") != NULL;
    return is_python && left_ns <= SWITCH_INTERVAL_NS;
}

/* No function tells which clock a condition was made with; glibc keeps it in this bit. */
EXPORTED int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex, const struct timespec *time)
{
    bool is_monotonic = __atomic_load_n(&condition->__data.__wrefs, __ATOMIC_RELAXED) & 2;
    clockid_t clock = is_monotonic ? CLOCK_MONOTONIC : CLOCK_REALTIME;
    if (!shared_clock() || !is_valid_time(time) || !is_wait_for_interpreter(time_left_ns(deadline_at(clock, time))))
        return pthread_cond_clockwait(condition, mutex, clock, time);
    struct timespec until = real_deadline(&(timeout_t){.left.tv_nsec = SWITCH_INTERVAL_NS});
    return REAL(pthread_cond_clockwait)(condition, mutex, CLOCK_MONOTONIC, &until);
}
