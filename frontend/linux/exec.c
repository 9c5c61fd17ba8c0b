#include "frontend/linux/exec.h"

#include "frontend/input/number.h"
#include "frontend/linux/notes.h"
#include "frontend/linux/server.h"

#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <sys/wait.h>
#include <time.h>

/* 2025-01-01 12:00:00 UTC */
#define FIXED_EPOCH_S UINT64_C(1735732800)

/* The same on every run, so that a picture with a clock in it can have a golden. */
static int64_t choose_epoch_ns(const options_t *options)
{
    const char *given = getenv("SOURCE_DATE_EPOCH");
    uint64_t seconds;
    if (!given || !parse_count(given, &seconds) || seconds > UINT32_MAX)
        seconds = options->view ? (uint64_t)time(NULL) : FIXED_EPOCH_S;
    return (int64_t)seconds * NS_PER_S;
}

static void judge_program(server_t *server, bool has_exited, unsigned killed)
{
    const program_t *program = &server->program;
    session_t *session = &server->kernel.live.session;
    if (program->interruption)
        snprintf(session->failure, sizeof session->failure, "the run was stopped by SIG%s",
                 sigabbrev_np(program->interruption));
    else if (has_exited && WIFSIGNALED(program->status))
        snprintf(session->failure, sizeof session->failure, "the program was killed by signal %d (%s)",
                 WTERMSIG(program->status), strsignal(WTERMSIG(program->status)));
    else if (has_exited && WEXITSTATUS(program->status))
        snprintf(session->failure, sizeof session->failure, "the program exited with status %d",
                 WEXITSTATUS(program->status));
    if (has_exited && killed && !program->interruption)
        session_warn(session, words_of("the program left %u %s running when it ended, so oledemu stopped %s", killed,
                                       killed == 1 ? "process" : "processes", killed == 1 ? "it" : "them")
                                  .text);
    if (server->has_fallen_silent && !has_exited && !program->interruption)
        session_warn(session, "the program did not use a device or sleep for a long time, so emulated time was moved "
                              "to the end of --for");
    if (server->has_kept_real_time)
        session_warn(session, "a thread ran for 10 s and never waited, so the other threads slept in real time. The "
                              "picture may depend on the speed of this machine");
    wiring_warn_of_guess(&server->kernel);
    if (*session->failure || !inspect_moment(live_module(&server->kernel.live)).byte_index)
        notes_explain_failure(&server->folder, program->pid, session);
}

static bool run_program(server_t *server, const options_t *options, error_text_t *error)
{
    kernel_t *kernel = &server->kernel;
    shared_clock_t *clock = server->folder.clock;
    if (getrandom(&kernel->run, sizeof kernel->run, 0) < 0)
        return fail(error, "the system gave no random number: %s", strerror(errno));
    kernel->folder_fd = server->folder.fd;
    if (!gpio_sysfs_start(kernel))
        return fail(error, "%s: %s", server->folder.path, strerror(errno));
    clock->run = kernel->run;
    clock->is_raspberry_pi = kernel->board->is_raspberry_pi;
    clock->epoch_ns = kernel->epoch_ns = choose_epoch_ns(options);
    if (!program_start(&server->program, options->program, &server->folder, kernel->live.console, error))
        return false;
    server->real_busy_ps = -1;
    server_run(server);
    bool has_exited = server->program.has_exited;
    judge_program(server, has_exited, program_end(&server->program));
    return true;
}

exit_status_t verb_exec(const options_t *options)
{
    error_text_t error;
    server_t *server = calloc(1, sizeof *server);
    if (!server) {
        fail(&error, "there is not enough memory");
        return complain(&error);
    }
    live_t *live = &server->kernel.live;
    bool has_run = kernel_start(&server->kernel, options, &error);
    if (has_run) {
        has_run = folder_make(&server->folder, server->kernel.board, &error) && run_program(server, options, &error);
        folder_remove(&server->folder);
    }
    snprintf(live->session.format, sizeof live->session.format, "Linux program");
    exit_status_t status = has_run ? live_finish(live) : live_abandon(live, &error);
    free(server);
    return status;
}
