/* Emulated time. A sleep is skipped once every thread of the program waits, so that threads and processes meet in the
 * order in which they would on a board, however fast this machine is. For the same reason, threads that are due wake
 * one at a time, and a thread that uses a device does not run on past another's deadline. */
#include "frontend/common/events.h"
#include "frontend/linux/server.h"

#include <time.h>

/* A thread that never waits cannot be told from one that computes. After this long, the others sleep in real time. */
#define BUSY_GRACE_PS (10 * PS_S)

/* A new thread that works for longer than this before its first wait is not waited for. */
#define NEW_THREAD_GRACE_PS PS_S

/* A woken thread that spins on the clock lets the next one wake after this much emulated time. */
#define TURN_PS PS_MS

/* With --for, a program that makes no call for this long, and for as long as is left, has run its time. */
#define SILENCE_PS (5 * PS_S)

#define LOOK_SOON_PS (20 * PS_US)
#define LOOK_LATER_PS (5 * PS_MS)

static ps_t from_ns(uint64_t time_ns)
{
    return time_ns > OLEDEMU_TIME_LIMIT / OLEDEMU_NS ? PS_LIMIT + 1 : (ps_t)time_ns * PS_NS;
}

void schedule_share_time(server_t *server)
{
    live_t *live = &server->kernel.live;
    _Atomic int64_t *shared_ns = &server->folder.clock->now_ns;
    int64_t theirs_ns = atomic_load(shared_ns);
    server->kernel.lead_ns = server->folder.clock->lead_ns;
    live_advance(live, from_ns((uint64_t)theirs_ns));
    int64_t ours_ns = (live->now_ps + PS_NS - 1) / PS_NS;
    while (theirs_ns < ours_ns && !atomic_compare_exchange_weak(shared_ns, &theirs_ns, ours_ns))
        continue;
}

void schedule_wait(server_t *server, connection_t *connection, const call_t *call)
{
    const live_t *live = &server->kernel.live;
    bool has_waited = connection->waits == WAITS_REALLY;
    connection->waits = call->kind == CALL_SLEEP ? WAITS_ASLEEP : WAITS_REALLY;
    connection->deadline_ps = from_ns(call->value);
    connection->ticket = has_waited ? connection->ticket : ++server->last_ticket;
    connection->real_deadline_ps = live_real_ps(live) + (has_waited ? 0 : connection->deadline_ps - live->now_ps);
}

static bool wakes_before(const connection_t *one, const connection_t *other)
{
    return one->deadline_ps != other->deadline_ps ? one->deadline_ps < other->deadline_ps : one->ticket < other->ticket;
}

static const connection_t *first_to_wake(const server_t *server, bool only_asleep)
{
    const connection_t *first = NULL;
    for (const connection_t *one = server->connections; one < server->connections + server->connection_count; one++)
        if ((one->waits == WAITS_ASLEEP || (one->waits && !only_asleep)) && (!first || wakes_before(one, first)))
            first = one;
    return first;
}

static bool takes_turns(const server_t *server)
{
    return !server->kernel.live.options->view && !server->keeps_real_time;
}

static bool may_wake(const server_t *server, const connection_t *connection)
{
    ps_t now_ps = server->kernel.live.now_ps;
    if (connection->waits != WAITS_ASLEEP || connection->deadline_ps > now_ps)
        return false;
    return !takes_turns(server) || (now_ps >= server->turn_end_ps && connection == first_to_wake(server, false));
}

void schedule_wake_sleepers(server_t *server)
{
    const live_t *live = &server->kernel.live;
    for (size_t i = server->connection_count; i--;) {
        connection_t *connection = &server->connections[i];
        /* A thread that is cancelled in a real wait says nothing of it. */
        if (connection->waits == WAITS_REALLY && live_real_ps(live) > connection->real_deadline_ps + SILENCE_PS) {
            server_answer(server, connection, 0);
        } else if (may_wake(server, connection)) {
            server_answer(server, connection, connection->result);
            server->turn_end_ps = live->now_ps + TURN_PS;
        }
    }
}

void schedule_return(server_t *server, connection_t *connection, long result)
{
    const live_t *live = &server->kernel.live;
    const connection_t *first = first_to_wake(server, false);
    if (!takes_turns(server) || !first || first->deadline_ps > live->now_ps)
        server_answer(server, connection, result);
    else
        *connection = (connection_t){connection->socket, WAITS_ASLEEP, live->now_ps, .ticket = ++server->last_ticket,
                                     .result = result};
}

void schedule_move(server_t *server, ps_t time_ps)
{
    live_advance(&server->kernel.live, time_ps);
    if (time_ps >= 0)
        server->turn_end_ps = 0;
}

/* Twice, because a thread that is looked at late may have woken one that was looked at early. */
static bool is_idle(const server_t *server)
{
    for (int look = 0; look < 2; look++)
        if (!program_is_idle(&server->program))
            return false;
    return true;
}

bool schedule_await_new_threads(server_t *server)
{
    const live_t *live = &server->kernel.live;
    if (!atomic_exchange(&server->folder.clock->has_new_thread, false) || !takes_turns(server))
        return false;
    for (ps_t end_ps = live_real_ps(live) + NEW_THREAD_GRACE_PS; !is_idle(server) && live_real_ps(live) < end_ps;)
        nanosleep(&(struct timespec){.tv_nsec = 10 * LOOK_SOON_PS / PS_NS}, NULL);
    return true;
}

static bool has_new_call(const server_t *server)
{
    for (size_t i = 0; i < server->connection_count; i++)
        if (!server->connections[i].waits)
            return true;
    return false;
}

/* The first thing that would wake a thread, unless a real wait has to run out before it. */
static ps_t next_waking_ps(const server_t *server)
{
    const connection_t *first = first_to_wake(server, false);
    ps_t int_ps = gpio_awaits_int(&server->kernel) ? live_next_int_ps(&server->kernel.live) : PS_FOREVER;
    if (!first || int_ps < first->deadline_ps)
        return int_ps;
    return first->waits == WAITS_ASLEEP ? first->deadline_ps : PS_FOREVER;
}

static ps_t end_if_silent(server_t *server, ps_t real_ps)
{
    const live_t *live = &server->kernel.live;
    ps_t silent_ps = real_ps - server->real_call_ps, at_ps = live->options->at_ps;
    server->has_fallen_silent = at_ps >= 0 && silent_ps > SILENCE_PS && silent_ps > at_ps - live->now_ps;
    return server->has_fallen_silent ? PS_FOREVER : -1;
}

ps_t schedule_plan(server_t *server, ps_t *patience_ps)
{
    const live_t *live = &server->kernel.live;
    const connection_t *sleeper = first_to_wake(server, true);
    ps_t real_ps = live_real_ps(live), next_ps = next_waking_ps(server);
    *patience_ps = LOOK_LATER_PS;
    if (live->options->view) {
        next_ps = earlier(earlier(next_ps, sleeper ? sleeper->deadline_ps : PS_FOREVER), real_ps + LOOK_LATER_PS);
        *patience_ps = next_ps > real_ps ? next_ps - real_ps : 0;
        return earlier(next_ps, real_ps);
    }
    if (next_ps == PS_FOREVER || has_new_call(server)) {
        server->real_busy_ps = -1;
        return end_if_silent(server, real_ps);
    }
    if (server->real_busy_ps < 0)
        server->real_busy_ps = real_ps;
    server->real_busy_ps = longer(server->real_busy_ps, server->real_call_ps);
    if (is_idle(server)) {
        server->real_busy_ps = -1;
        server->keeps_real_time = false;
        *patience_ps = 0;
        return next_ps;
    }
    *patience_ps = real_ps - server->real_busy_ps < LOOK_LATER_PS ? LOOK_SOON_PS : PS_MS;
    if (real_ps - server->real_busy_ps > BUSY_GRACE_PS)
        server->keeps_real_time = server->has_kept_real_time = true;
    return server->keeps_real_time && (!sleeper || real_ps >= sleeper->real_deadline_ps) ? next_ps : -1;
}
