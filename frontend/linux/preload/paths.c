/* Opening the devices, and listing the folders that have them. */
#include "frontend/linux/preload/preload.h"

#include <dirent.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *to_list(const char *path, char stand_in[STAND_IN_BYTES])
{
    if (!shared_clock() || !path || !is_dev(AT_FDCWD, path))
        return redirected(path, stand_in);
    snprintf(stand_in, STAND_IN_BYTES, "%s/dev", private_folder());
    return stand_in;
}

/* The connection had the lowest free number, which open() promises. */
static int open_device(node_t node, int flags)
{
    if (flags & O_DIRECTORY || (flags & O_CREAT && flags & O_EXCL)) {
        errno = flags & O_DIRECTORY ? ENOTDIR : EEXIST;
        return -1;
    }
    int first = (int)call_make(&(call_t){CALL_OPEN, node.kind, node.number, (unsigned)flags});
    if (first < 0)
        return -1;
    int fd = fcntl(first, flags & O_CLOEXEC ? F_DUPFD_CLOEXEC : F_DUPFD, 0);
    close(first);
    if (fd >= 0 && flags & O_NONBLOCK)
        fcntl(fd, F_SETFL, O_NONBLOCK);
    return fd;
}

static int open_any(int folder_fd, const char *path, int flags, mode_t mode)
{
    char stand_in[STAND_IN_BYTES];
    node_t node = node_to_open(folder_fd, path);
    return node.kind ? open_device(node, flags) : REAL(openat)(folder_fd, redirected(path, stand_in), flags, mode);
}

static mode_t mode_among(int flags, va_list arguments)
{
    return flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(arguments, mode_t) : 0;
}

EXPORTED int open(const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = mode_among(flags, arguments);
    va_end(arguments);
    return open_any(AT_FDCWD, path, flags, mode);
}

EXPORTED int openat(int folder_fd, const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = mode_among(flags, arguments);
    va_end(arguments);
    return open_any(folder_fd, path, flags, mode);
}

EXPORTED int creat(const char *path, mode_t mode)
{
    return open_any(AT_FDCWD, path, O_WRONLY | O_CREAT | O_TRUNC, mode);
}

/* What open() and openat() with no mode become under _FORTIFY_SOURCE. */
EXPORTED int __open_2(const char *path, int flags)
{
    return open_any(AT_FDCWD, path, flags, 0);
}

EXPORTED int __openat_2(int folder_fd, const char *path, int flags)
{
    return open_any(folder_fd, path, flags, 0);
}

static int fd_of(void *cookie)
{
    return (int)(intptr_t)cookie;
}

static ssize_t read_stream(void *cookie, char *bytes, size_t count)
{
    return read(fd_of(cookie), bytes, count);
}

static ssize_t write_stream(void *cookie, const char *bytes, size_t count)
{
    ssize_t done = write(fd_of(cookie), bytes, count);
    return done < 0 ? 0 : done;
}

static int seek_stream(void *cookie, off_t *offset, int whence)
{
    *offset = lseek(fd_of(cookie), *offset, whence);
    return *offset < 0 ? -1 : 0;
}

static int close_stream(void *cookie)
{
    return close(fd_of(cookie));
}

/* The reads of an ordinary stream go past this library. C++ streams and poll() need fileno() to work on this one. */
static FILE *open_attribute_stream(int fd, const char *mode)
{
    void *cookie = (void *)(intptr_t)fd; /* NOLINT(performance-no-int-to-ptr) */
    FILE *file =
        fopencookie(cookie, mode, (cookie_io_functions_t){read_stream, write_stream, seek_stream, close_stream});
    if (file)
        file->_fileno = fd;
    return file;
}

EXPORTED FILE *fopen(const char *path, const char *mode)
{
    char stand_in[STAND_IN_BYTES];
    node_t node = node_to_open(AT_FDCWD, path);
    if (!node.kind)
        return REAL(fopen)(redirected(path, stand_in), mode);
    int access_mode = strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    int fd = open_device(node, access_mode | (strchr(mode, 'e') ? O_CLOEXEC : 0));
    FILE *file = fd < 0 ? NULL : (is_attribute(node.kind) ? open_attribute_stream : fdopen)(fd, mode);
    if (fd >= 0 && !file)
        close(fd);
    return file;
}

EXPORTED int chdir(const char *path)
{
    char stand_in[STAND_IN_BYTES];
    return REAL(chdir)(redirected(path, stand_in));
}

EXPORTED DIR *opendir(const char *path)
{
    char stand_in[STAND_IN_BYTES];
    return REAL(opendir)(to_list(path, stand_in));
}

EXPORTED int scandir(const char *path, struct dirent ***entries, int (*filter)(const struct dirent *),
                     int (*compare)(const struct dirent **, const struct dirent **))
{
    char stand_in[STAND_IN_BYTES];
    return REAL(scandir)(to_list(path, stand_in), entries, filter, compare);
}

static void *open_folder(const char *path)
{
    return opendir(path);
}

static struct dirent *read_folder(void *folder)
{
    return readdir(folder);
}

static void close_folder(void *folder)
{
    closedir(folder);
}

/* The C library's own calls do not come here, but glob() can be told which functions to use. */
EXPORTED int glob(const char *pattern, int flags, int (*on_error)(const char *, int), glob_t *found)
{
    if ((after(pattern, "/dev/") || after(pattern, "/sys/")) && !(flags & GLOB_ALTDIRFUNC)) {
        flags |= GLOB_ALTDIRFUNC;
        found->gl_opendir = open_folder;
        found->gl_readdir = read_folder;
        found->gl_closedir = close_folder;
        found->gl_stat = stat;
        found->gl_lstat = lstat;
    }
    return REAL(glob)(pattern, flags, on_error, found);
}

EXPORTED char *__realpath_chk(const char *path, char *resolved, size_t room);

/* Before glibc 2.36, dlsym() finds a realpath() from before it could allocate, so its checked twin stands in. */
char *real_path(const char *path, char *resolved)
{
    return REAL(__realpath_chk)(path, resolved, PATH_MAX);
}

/* libgpiod 2 takes a node for a GPIO chip if this link leads to the GPIO bus. */
EXPORTED char *realpath(const char *path, char *resolved)
{
    char node[PATH_MAX];
    if (node_at_path(AT_FDCWD, path).kind)
        snprintf(node, sizeof node, "/dev/%s", basename(path));
    else if (shared_clock() && is_gpio_subsystem_link(path))
        snprintf(node, sizeof node, "/sys/bus/gpio");
    else
        return real_path(redirected(path, node), resolved);
    return resolved ? memcpy(resolved, node, strlen(node) + 1) : strdup(node);
}

EXPORTED char *__realpath_chk(const char *path, char *resolved, size_t room)
{
    return room >= PATH_MAX ? realpath(path, resolved) : REAL(__realpath_chk)(path, resolved, room);
}

ALSO_NAMED(open64, open);
ALSO_NAMED(openat64, openat);
ALSO_NAMED(creat64, creat);
ALSO_NAMED(__open64_2, __open_2);
ALSO_NAMED(__openat64_2, __openat_2);
ALSO_NAMED(fopen64, fopen);
ALSO_NAMED(glob64, glob);
ALSO_NAMED(scandir64, scandir);
