#include "frontend/linux/program.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

static bool is_listed(const pid_list_t *list, pid_t pid)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->pids[i] == pid)
            return true;
    return false;
}

/* Leaves the text empty if the thread has gone. */
static void read_thread_file(pid_t pid, pid_t thread, const char *name, char *text, size_t size)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/task/%d/%s", pid, thread, name);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t count = fd >= 0 ? read(fd, text, size - 1) : 0;
    text[count > 0 ? count : 0] = '\0';
    if (fd >= 0)
        close(fd);
}

static void add_children(pid_list_t *list, pid_t pid, pid_t thread, const pid_list_t *but)
{
    char text[4096], *at = text;
    read_thread_file(pid, thread, "children", text, sizeof text);
    for (pid_t child; list->count < MAX_PIDS && (child = (pid_t)strtol(at, &at, 10)) > 0 && *at == ' ';)
        if (!is_listed(but, child) && !is_listed(list, child))
            list->pids[list->count++] = child;
}

/* A kernel may lack the lists of children; then only the program itself is known. */
static void list_own_children(const program_t *program, pid_list_t *list)
{
    list->count = 0;
    if (!program->has_exited)
        list->pids[list->count++] = program->pid;
    add_children(list, getpid(), getpid(), &program->strangers);
}

static bool prepend_to_variable(const char *name, const char *value)
{
    const char *old = getenv(name);
    char *whole;
    if (asprintf(&whole, "%s%s%s", value, old && *old ? ":" : "", old ? old : "") < 0)
        return false;
    bool is_set = setenv(name, whole, true) == 0;
    free(whole);
    return is_set;
}

static int spawn(program_t *program, char **words, FILE *console)
{
    sigset_t restored;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_t actions;
    sigemptyset(&restored);
    sigaddset(&restored, SIGPIPE);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &program->old_mask);
    posix_spawnattr_setsigdefault(&attributes, &restored);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    posix_spawn_file_actions_init(&actions);
    if (console != stdout)
        posix_spawn_file_actions_adddup2(&actions, fileno(console), STDOUT_FILENO);
    int error = posix_spawnp(&program->pid, words[0], &actions, &attributes, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static bool watch_signals(program_t *program)
{
    sigset_t watched;
    sigemptyset(&watched);
    sigaddset(&watched, SIGCHLD);
    sigaddset(&watched, SIGINT);
    sigaddset(&watched, SIGTERM);
    sigaddset(&watched, SIGHUP);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &watched, &program->old_mask);
    program->signal_fd = signalfd(-1, &watched, SFD_CLOEXEC | SFD_NONBLOCK);
    return program->signal_fd >= 0;
}

bool program_start(program_t *program, char **words, const folder_t *folder, FILE *console, error_text_t *error)
{
    *program = (program_t){0};
    add_children(&program->strangers, getpid(), getpid(), &program->strangers);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    /* A program built with AddressSanitizer would refuse to start behind another library. */
    bool is_ready = watch_signals(program) && setenv(FOLDER_VARIABLE, folder->path, true) == 0 &&
                    prepend_to_variable("LD_PRELOAD", folder->library) &&
                    prepend_to_variable("ASAN_OPTIONS", "verify_asan_link_order=0");
    int code = is_ready ? spawn(program, words, console) : errno;
    return !code || fail(error, "%s: %s", words[0], code == ENOENT ? "there is no such program" : strerror(code));
}

static void reap(program_t *program)
{
    pid_list_t children;
    list_own_children(program, &children);
    for (size_t i = 0; i < children.count; i++) {
        int status;
        if (waitpid(children.pids[i], &status, WNOHANG) == program->pid) {
            program->has_exited = true;
            program->status = status;
        }
    }
}

bool program_is_over(program_t *program)
{
    for (struct signalfd_siginfo news; read(program->signal_fd, &news, sizeof news) > 0;) {
        if (news.ssi_signo == SIGCHLD)
            reap(program);
        else
            program->interruption = (int)news.ssi_signo;
    }
    return program->has_exited || program->interruption;
}

/* The state follows the command's name, which may have anything in it. D is a wait for the disk. */
static bool thread_is_busy(pid_t pid, pid_t thread)
{
    char text[128];
    read_thread_file(pid, thread, "stat", text, sizeof text);
    const char *name_end = strrchr(text, ')');
    return !name_end || !name_end[1] || name_end[2] == 'R' || name_end[2] == 'D';
}

static bool process_is_idle(pid_t pid, pid_list_t *family, const pid_list_t *strangers)
{
    char path[32];
    snprintf(path, sizeof path, "/proc/%d/task", pid);
    DIR *threads = opendir(path);
    bool is_idle = threads;
    for (const struct dirent *entry; is_idle && (entry = readdir(threads));) {
        pid_t thread = (pid_t)strtol(entry->d_name, NULL, 10);
        is_idle = !thread || !thread_is_busy(pid, thread);
        if (thread)
            add_children(family, pid, thread, strangers);
    }
    if (threads)
        closedir(threads);
    return is_idle;
}

bool program_is_idle(const program_t *program)
{
    pid_list_t family;
    list_own_children(program, &family);
    for (size_t i = 0; i < family.count; i++)
        if (!process_is_idle(family.pids[i], &family, &program->strangers))
            return false;
    return true;
}

/* As each generation dies, the next becomes our children. */
unsigned program_end(program_t *program)
{
    unsigned count = 0;
    pid_list_t children;
    reap(program);
    for (bool any = true; any; program->has_exited = true) {
        any = false;
        list_own_children(program, &children);
        for (size_t i = 0; i < children.count; i++) {
            bool died = kill(children.pids[i], SIGKILL) == 0 && waitpid(children.pids[i], NULL, 0) > 0;
            any |= died;
            count += died;
        }
    }
    close(program->signal_fd);
    sigprocmask(SIG_SETMASK, &program->old_mask, NULL);
    return count;
}
