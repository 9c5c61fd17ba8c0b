#include "frontend/linux/server.h"

#include <poll.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    caller_t caller;
    program_t *program;
    int socket;
} remote_t;

/* A caller may be stopped in a debugger for as long as it likes, but not past the end of the run. */
static ssize_t receive_from(const remote_t *remote, void *bytes, size_t count)
{
    struct pollfd watched[] = {{.fd = remote->socket, .events = POLLIN},
                               {.fd = remote->program->signal_fd, .events = POLLIN}};
    while (poll(watched, LENGTH(watched), -1) < 0 || !watched[0].revents)
        if (program_is_over(remote->program))
            return -1;
    return recv(remote->socket, bytes, count, 0);
}

static int receive_result(const remote_t *remote)
{
    int32_t result;
    return receive_from(remote, &result, sizeof result) == sizeof result ? result : -EIO;
}

static bool send_to(int socket, const void *bytes, size_t count)
{
    return send(socket, bytes, count, MSG_NOSIGNAL | MSG_DONTWAIT) == (ssize_t)count;
}

static bool copy_in(caller_t *caller, void *to, uint64_t from, size_t count)
{
    const remote_t *remote = (remote_t *)caller;
    return !count || (send_to(remote->socket, &(answer_t){ANSWER_COPY_IN, from, (int64_t)count}, sizeof(answer_t)) &&
                      receive_from(remote, to, count) == (ssize_t)count);
}

static bool copy_out(caller_t *caller, uint64_t to, const void *from, size_t count)
{
    const remote_t *remote = (remote_t *)caller;
    return !count || (send_to(remote->socket, &(answer_t){ANSWER_COPY_OUT, to, (int64_t)count}, sizeof(answer_t)) &&
                      send_to(remote->socket, from, count) && receive_result(remote) == 0);
}

static int install(caller_t *caller, int fd)
{
    const remote_t *remote = (remote_t *)caller;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof fd)] = {0};
    struct iovec part = {&(answer_t){.kind = ANSWER_INSTALL}, sizeof(answer_t)};
    struct msghdr message = {
        .msg_iov = &part, .msg_iovlen = 1, .msg_control = control, .msg_controllen = sizeof control};
    struct cmsghdr *header = CMSG_FIRSTHDR(&message);
    *header = (struct cmsghdr){.cmsg_len = CMSG_LEN(sizeof fd), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    memcpy(CMSG_DATA(header), &fd, sizeof fd);
    return sendmsg(remote->socket, &message, MSG_NOSIGNAL | MSG_DONTWAIT) < 0 ? -EIO : receive_result(remote);
}

void server_answer(server_t *server, connection_t *connection, long result)
{
    send_to(connection->socket, &(answer_t){.kind = ANSWER_RETURN, .value = result}, sizeof(answer_t));
    close(connection->socket);
    *connection = server->connections[--server->connection_count];
}

/* Whatever a process did to a file before it made a call has to come before that call. */
static void attend_to_files(kernel_t *kernel)
{
    uint8_t bytes[MAX_COPY_BYTES];
    for (file_t *file = kernel->files; file < kernel->files + MAX_FILES; file++) {
        ssize_t count;
        if (!file->kind)
            continue;
        while ((count = recv(file->socket, bytes, sizeof bytes, MSG_DONTWAIT)) > 0)
            kernel_write_unseen(kernel, file, bytes, (size_t)count);
        if (count == 0 || errno != EAGAIN)
            kernel_close(file);
    }
}

static void attend_to_connection(server_t *server, connection_t *connection)
{
    live_t *live = &server->kernel.live;
    call_t call;
    if (recv(connection->socket, &call, sizeof call, MSG_DONTWAIT) != sizeof call) {
        server_answer(server, connection, -EIO);
        return;
    }
    schedule_share_time(server);
    attend_to_files(&server->kernel);
    server->real_call_ps = live_real_ps(live);
    if (call.kind == CALL_SLEEP || call.kind == CALL_TIMEOUT) {
        schedule_wait(server, connection, &call);
        return;
    }
    remote_t remote = {{copy_in, copy_out, install}, &server->program, connection->socket};
    long result = kernel_call(&server->kernel, &remote.caller, &call);
    schedule_share_time(server);
    live_keep_pace(live);
    /* At the end of the run the program is left waiting, so that it does nothing more. */
    if (!live_is_over(live))
        schedule_return(server, connection, result);
}

static void accept_connection(server_t *server)
{
    int socket = accept4(server->folder.listener, NULL, NULL, SOCK_CLOEXEC);
    if (socket >= 0 && server->connection_count < MAX_CONNECTIONS)
        server->connections[server->connection_count++] = (connection_t){.socket = socket};
    else if (socket >= 0)
        close(socket);
}

/* False if there was nothing to do. */
static bool attend(server_t *server, ps_t patience_ps)
{
    struct pollfd watched[MAX_CONNECTIONS + MAX_FILES + 2];
    size_t connections = server->connection_count, count = 0;
    for (; count < connections; count++)
        watched[count] = (struct pollfd){.fd = server->connections[count].socket, .events = POLLIN};
    watched[count++] = (struct pollfd){.fd = server->folder.listener, .events = POLLIN};
    watched[count++] = (struct pollfd){.fd = server->program.signal_fd, .events = POLLIN};
    for (const file_t *file = server->kernel.files; file < server->kernel.files + MAX_FILES; file++)
        if (file->kind)
            watched[count++] = (struct pollfd){.fd = file->socket, .events = POLLIN};
    if (ppoll(watched, count, &(struct timespec){.tv_nsec = patience_ps / PS_NS}, NULL) == 0)
        return false;

    /* A wait that is on its way has to be known before time moves past its deadline. */
    if (watched[connections].revents) {
        accept_connection(server);
        return true;
    }
    if (schedule_await_new_threads(server))
        return true;
    bool has_call = false;
    for (size_t i = connections; i-- && !live_is_over(&server->kernel.live);) {
        has_call |= watched[i].revents != 0;
        if (watched[i].revents)
            attend_to_connection(server, &server->connections[i]);
    }
    if (!has_call)
        attend_to_files(&server->kernel);
    return true;
}

void server_run(server_t *server)
{
    live_t *live = &server->kernel.live;
    while (!live_is_over(live) && !program_is_over(&server->program)) {
        ps_t patience_ps, next_ps = schedule_plan(server, &patience_ps);
        if (!attend(server, patience_ps) || live->options->view)
            schedule_move(server, next_ps);
        schedule_share_time(server);
        live_keep_pace(live);
        if (!live_is_over(live))
            schedule_wake_sleepers(server);
    }
    attend_to_files(&server->kernel);
}
