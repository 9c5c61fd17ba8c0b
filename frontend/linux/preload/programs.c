/* Starting other programs. Each start is noted, and so is each loading of this library, so that a failed run can name
 * the programs that it did not reach, whatever the reason. */
#include "frontend/linux/preload/preload.h"

#include <spawn.h>
#include <stdarg.h>
#include <unistd.h>

/* An exec that returns has failed, so the process still has the library. */
#define NOTED_EXEC(path, call)    \
    __extension__({               \
        note(NOTE_EXEC, 0, path); \
        int result = call;        \
        note(NOTE_LOADED, 0, ""); \
        result;                   \
    })

EXPORTED int execve(const char *path, char *const words[], char *const environment[])
{
    return NOTED_EXEC(path, REAL(execve)(path, words, environment));
}

EXPORTED int execvpe(const char *name, char *const words[], char *const environment[])
{
    return NOTED_EXEC(name, REAL(execvpe)(name, words, environment));
}

EXPORTED int execv(const char *path, char *const words[])
{
    return execve(path, words, environ);
}

EXPORTED int execvp(const char *name, char *const words[])
{
    return execvpe(name, words, environ);
}

static int exec_list(__typeof__(&execv) exec, const char *path, const char *first, va_list rest)
{
    va_list counted;
    size_t count = 1;
    va_copy(counted, rest);
    for (const char *word = first; word; word = va_arg(counted, const char *))
        count++;
    va_end(counted);
    char *words[count];
    for (size_t i = 0; i < count; i++)
        words[i] = i ? va_arg(rest, char *) : (char *)first;
    return exec(path, words);
}

EXPORTED int execl(const char *path, const char *first, ...)
{
    va_list rest;
    va_start(rest, first);
    int result = exec_list(execv, path, first, rest);
    va_end(rest);
    return result;
}

EXPORTED int execlp(const char *name, const char *first, ...)
{
    va_list rest;
    va_start(rest, first);
    int result = exec_list(execvp, name, first, rest);
    va_end(rest);
    return result;
}

static int noted_spawn(__typeof__(&posix_spawn) spawn, pid_t *pid, const char *path,
                       const posix_spawn_file_actions_t *actions, const posix_spawnattr_t *attributes,
                       char *const words[], char *const environment[])
{
    pid_t child;
    int error = spawn(&child, path, actions, attributes, words, environment);
    if (error)
        return error;
    note(NOTE_SPAWNED, child, path);
    if (pid)
        *pid = child;
    return 0;
}

EXPORTED int posix_spawn(pid_t *pid, const char *path, const posix_spawn_file_actions_t *actions,
                         const posix_spawnattr_t *attributes, char *const words[], char *const environment[])
{
    return noted_spawn(REAL(posix_spawn), pid, path, actions, attributes, words, environment);
}

EXPORTED int posix_spawnp(pid_t *pid, const char *name, const posix_spawn_file_actions_t *actions,
                          const posix_spawnattr_t *attributes, char *const words[], char *const environment[])
{
    return noted_spawn(REAL(posix_spawnp), pid, name, actions, attributes, words, environment);
}
