/* What the library's tests use of POSIX and glibc, and Windows lacks. A cross build puts it before every test. A test
 * that calls something which cannot be had there is counted as skipped. */
#ifndef OLEDEMU_TESTS_CROSS_POSIX_H
#define OLEDEMU_TESTS_CROSS_POSIX_H
#ifdef _WIN32
#pragma GCC system_header

#include <direct.h>
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SKIP_TEST(...) (exit(77), 0)

#define fopen(path, mode) fopen(path, strcmp(mode, "w") == 0 ? "wb" : mode)
#define mkdir(path, mode) _mkdir(path)
#define pipe(ends) _pipe(ends, 1 << 16, _O_BINARY)
#define setenv(name, value, replaces) _putenv_s(name, value)
#define unsetenv(name) _putenv_s(name, "")

static inline char *mkdtemp(char *path)
{
    for (unsigned number = (unsigned)_getpid();; number++) {
        snprintf(strrchr(path, '-') + 1, sizeof "XXXXXX", "%06X", number & 0xFFFFFF);
        if (_mkdir(path) == 0)
            return path;
        if (errno != EEXIST)
            return NULL;
    }
}

static inline int rand_r(unsigned *state)
{
    return (int)((*state = *state * 1103515245 + 12345) >> 16 & RAND_MAX);
}

/* It knows *, ? and the backslash, and gives 0 for a match. */
static inline int fnmatch(const char *pattern, const char *text, int flags)
{
    for (; *pattern && *pattern != '*'; pattern++, text++)
        if (!*text || (*pattern != '?' && *(pattern += *pattern == '\\') != *text))
            return 1;
    if (!*pattern)
        return *text != '\0';
    while (fnmatch(pattern + 1, text, flags) != 0)
        if (!*text++)
            return 1;
    return 0;
}

struct rlimit {
    long rlim_cur, rlim_max;
};
struct mallinfo2 {
    size_t uordblks, hblkhd;
};
typedef int glob_t;
enum { GLOB_NOMATCH, SIGXFSZ };

#define getrlimit(...) SKIP_TEST()
#define setrlimit(...) SKIP_TEST()
#define realpath(...) (SKIP_TEST(), NULL) /* only to start the command through a shell */
#define WIFEXITED(status) SKIP_TEST()
#define WEXITSTATUS(status) SKIP_TEST()
#define glob(...) SKIP_TEST()
#define mallinfo2()             \
    {                           \
        .uordblks = SKIP_TEST() \
    }

#endif
#endif
