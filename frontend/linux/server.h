/* Answers the program's calls, and keeps its time. */
#ifndef OLEDEMU_LINUX_SERVER_H
#define OLEDEMU_LINUX_SERVER_H

#include "frontend/linux/kernel.h"
#include "frontend/linux/program.h"

enum { MAX_CONNECTIONS = 512 };

/* One that stays is a thread that waits, or has yet to say what it wants. */
typedef struct {
    int socket;
    enum { WAITS_NOT, WAITS_ASLEEP, WAITS_REALLY } waits;
    ps_t deadline_ps;
    ps_t real_deadline_ps; /* if it were really slept */
    uint64_t ticket;       /* of two with one deadline, the lower wakes first */
    long result;           /* that it is given when it wakes */
} connection_t;

typedef struct {
    kernel_t kernel;
    folder_t folder;
    program_t program;
    connection_t connections[MAX_CONNECTIONS];
    size_t connection_count;
    ps_t real_busy_ps; /* since when a running thread has kept time from moving; negative if none has */
    ps_t real_call_ps; /* when a device was last called, or a sleep asked for */
    ps_t turn_end_ps;  /* until then, the thread that was woken last runs alone */
    uint64_t last_ticket;
    bool keeps_real_time, has_kept_real_time; /* because a thread does not wait */
    bool has_fallen_silent;
} server_t;

/* ---- server.c ---- */

/* Until the program or the run is over. */
void server_run(server_t *server);

/* Ends the call. The last connection takes its place. */
void server_answer(server_t *server, connection_t *connection, long result);

/* ---- schedule.c ---- */

/* Brings the module's time and the program's clock to the later of the two. */
void schedule_share_time(server_t *server);

void schedule_wait(server_t *server, connection_t *connection, const call_t *call);
void schedule_wake_sleepers(server_t *server);

/* Ends a call to a device: now, or after the threads whose sleeps ran out during it have had their turns. */
void schedule_return(server_t *server, connection_t *connection, long result);

/* If a thread has been started, lets it reach its first wait, and gives true. */
bool schedule_await_new_threads(server_t *server);

/* Moves to the time that schedule_plan() gave. */
void schedule_move(server_t *server, ps_t time_ps);

/* The time to move to if no call comes first, or a negative one; and how long to look out for calls. */
ps_t schedule_plan(server_t *server, ps_t *patience_ps);

#endif
