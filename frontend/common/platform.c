/* platform.h for Linux, macOS and other POSIX systems. */
#ifndef _WIN32

/* NOLINTBEGIN(bugprone-reserved-identifier): the C libraries' names. Only this file asks for more than POSIX. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#define _DARWIN_C_SOURCE
/* NOLINTEND(bugprone-reserved-identifier) */

#include "frontend/common/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#define st_mtim st_mtimespec
#endif

extern char **environ; /* NOLINT(readability-redundant-declaration): only glibc declares it */

void platform_start(void)
{
}

FILE *memory_file_open(memory_file_t *memory)
{
    *memory = (memory_file_t){0};
    return memory->file = open_memstream(&memory->text, &memory->size);
}

char *memory_file_close(memory_file_t *memory)
{
    if (memory->file)
        fclose(memory->file);
    memory->file = NULL;
    return memory->text;
}

/* ---- Paths ---- */

bool platform_real_path(const char *path, char real[PATH_MAX])
{
    return realpath(path, real);
}

bool platform_own_path(char path[PATH_MAX])
{
#ifdef __APPLE__
    char given[PATH_MAX];
    return _NSGetExecutablePath(given, &(uint32_t){sizeof given}) == 0 && platform_real_path(given, path);
#else
    return platform_real_path("/proc/self/exe", path);
#endif
}

/* On macOS the second descriptor shares its position with the first. */
bool platform_descriptor_path(int descriptor, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "/dev/fd/%d", descriptor);
    return lseek(descriptor, 0, SEEK_SET) == 0;
}

/* ---- Files ---- */

static file_info_t info_of(const struct stat *status)
{
    return (file_info_t){
        .kind = S_ISREG(status->st_mode)   ? FILE_REGULAR
                : S_ISDIR(status->st_mode) ? FILE_FOLDER
                                           : FILE_STREAM,
        .device = (uint64_t)status->st_dev,
        .number = status->st_ino,
        .size = (uint64_t)status->st_size,
        .modified_ns = (int64_t)((uint64_t)status->st_mtim.tv_sec * 1000000000 + (uint64_t)status->st_mtim.tv_nsec),
    };
}

file_info_t platform_file_info(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? info_of(&status) : (file_info_t){.kind = FILE_MISSING};
}

file_info_t platform_descriptor_info(int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) == 0 ? info_of(&status) : (file_info_t){.kind = FILE_MISSING};
}

int platform_open(const char *path)
{
    return open(path, O_RDONLY | O_NOCTTY | O_CLOEXEC);
}

int platform_open_without_waiting(const char *path)
{
    return open(path, O_RDONLY | O_NOCTTY | O_CLOEXEC | O_NONBLOCK);
}

int platform_copy_descriptor(int descriptor)
{
    return fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
}

const char *platform_temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

int platform_temporary_descriptor(void)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/oledemu-XXXXXX", platform_temporary_folder());
    int descriptor = mkstemp(path);
    if (descriptor >= 0) {
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
        unlink(path);
    }
    return descriptor;
}

static FILE *stream_of(int descriptor, const char *mode)
{
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, mode);
    if (!file && descriptor >= 0)
        close(descriptor);
    return file;
}

FILE *platform_temporary_file(void)
{
    return stream_of(platform_temporary_descriptor(), "w+");
}

FILE *platform_create_file(const char *path)
{
    return stream_of(open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666), "w");
}

bool platform_replace_file(const char *from, const char *to)
{
    return rename(from, to) == 0;
}

bool platform_make_folder(const char *path)
{
    return mkdir(path, 0777) == 0 || errno == EEXIST;
}

ssize_t platform_read(int descriptor, void *bytes, size_t count)
{
    ssize_t got;
    while ((got = read(descriptor, bytes, count)) < 0 && errno == EINTR)
        continue;
    return got;
}

ssize_t platform_read_at(int descriptor, void *bytes, size_t count, uint64_t offset)
{
    ssize_t got;
    while ((got = pread(descriptor, bytes, count, (off_t)offset)) < 0 && errno == EINTR)
        continue;
    return got;
}

static bool write_all(int descriptor, const char *bytes, size_t count, const uint64_t *offset)
{
    for (size_t done = 0; done < count;) {
        ssize_t written = offset ? pwrite(descriptor, bytes + done, count - done, (off_t)(*offset + done))
                                 : write(descriptor, bytes + done, count - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            return false;
    }
    return true;
}

bool platform_write(int descriptor, const void *bytes, size_t count)
{
    return write_all(descriptor, bytes, count, NULL);
}

bool platform_write_at(int descriptor, const void *bytes, size_t count, uint64_t offset)
{
    return write_all(descriptor, bytes, count, &offset);
}

void platform_prefer_large_pages(void *memory, size_t size)
{
#if defined __linux__ && defined MADV_HUGEPAGE
    madvise(memory, size, MADV_HUGEPAGE);
#else
    (void)memory, (void)size;
#endif
}

/* ---- Pipes, the terminal and time ---- */

bool platform_pipe(int ends[2])
{
    return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 && fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

bool platform_wait_for_input(int descriptor, int patience_ms)
{
#ifdef __APPLE__
    /* Its poll() does not work on devices, such as a serial port. */
    fd_set wanted;
    FD_ZERO(&wanted);
    FD_SET(descriptor, &wanted);
    return select(descriptor + 1, &wanted, NULL, NULL,
                  &(struct timeval){patience_ms / 1000, patience_ms % 1000 * 1000}) > 0;
#else
    return poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, patience_ms) > 0;
#endif
}

bool platform_never_wait_to_write(int descriptor)
{
    return fcntl(descriptor, F_SETFL, fcntl(descriptor, F_GETFL) | O_NONBLOCK) == 0;
}

void platform_survive_closed_pipes(void)
{
    signal(SIGPIPE, SIG_IGN);
}

bool platform_is_terminal(FILE *stream)
{
    return isatty(fileno(stream));
}

unsigned platform_terminal_columns(FILE *stream)
{
    struct winsize window;
    return ioctl(fileno(stream), TIOCGWINSZ, &window) == 0 ? window.ws_col : 0;
}

void platform_sleep_ms(unsigned duration_ms)
{
    poll(NULL, 0, (int)duration_ms);
}

/* ---- Other programs ---- */

bool platform_spawn(process_t *process, const char *const *words, const int streams[PROCESS_STREAMS])
{
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    pid_t child = 0;
    if (!error) {
        for (int i = 0; i < PROCESS_STREAMS; i++) {
            if (streams[i] == STREAM_DISCARDED)
                posix_spawn_file_actions_addopen(&actions, i, "/dev/null", O_RDWR, 0);
            else if (streams[i] != STREAM_INHERITED)
                posix_spawn_file_actions_adddup2(&actions, streams[i], i);
        }
        error = posix_spawnp(&child, *words, &actions, NULL, (char *const *)words, environ);
        posix_spawn_file_actions_destroy(&actions);
    }
    *process = child;
    errno = error;
    return !error;
}

void platform_kill(process_t process)
{
    kill((pid_t)process, SIGKILL);
}

int platform_wait(process_t process)
{
    int status = 0;
    while (waitpid((pid_t)process, &status, 0) < 0 && errno == EINTR)
        continue;
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

void platform_exec(const char *path, char *const *words)
{
    execv(path, words);
}

bool platform_set_variable(const char *name, const char *value)
{
    return setenv(name, value, true) == 0;
}

static void (*termination_handler)(void);
static pid_t terminating_process; /* a child inherits the handler, and must not run it */

static void terminate(int signal_number)
{
    if (getpid() == terminating_process)
        termination_handler();
    raise(signal_number);
}

void platform_on_termination(void (*clean_up)(void))
{
    static const int fatal[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXFSZ};
    struct sigaction action = {.sa_handler = terminate, .sa_flags = (int)SA_RESETHAND}, old;
    termination_handler = clean_up;
    terminating_process = getpid();
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
        if (sigaction(fatal[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(fatal[i], &action, NULL);
}

#endif
