/* Opening the device nodes, and finding them in /dev and /sys. */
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

#define GPIO_DEVICES "/sys/bus/gpio/devices/gpiochip"

static const char *after(const char *text, const char *prefix)
{
    return text && strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

/* Up to 255, so that a program that tries each number until one is missing comes to an end. */
static const char *after_number(const char *text)
{
    size_t digits = text ? strspn(text, "0123456789") : 0;
    return digits && (digits < 3 || (digits == 3 && strncmp(text, "255", 3) <= 0)) ? text + digits : NULL;
}

static file_kind_t kind_of_name(const char *name)
{
    const char *ends[] = {
        [FILE_I2C] = after_number(after(name, "i2c-")),
        [FILE_SPIDEV] = after_number(after(after_number(after(name, "spidev")), ".")),
        [FILE_GPIOCHIP] = after_number(after(name, "gpiochip")),
    };
    for (file_kind_t kind = FILE_I2C; kind <= FILE_GPIOCHIP; kind++)
        if (ends[kind] && !*ends[kind])
            return kind;
    return FILE_NONE;
}

static bool is_same_file(const struct stat *status, const char *path)
{
    struct stat other;
    return REAL(fstatat)(AT_FDCWD, path, &other, 0) == 0 && other.st_dev == status->st_dev &&
           other.st_ino == status->st_ino;
}

static bool is_dev(int folder_fd, const char *path)
{
    char stand_in[STAND_IN_BYTES];
    struct stat status;
    int saved = errno;
    snprintf(stand_in, sizeof stand_in, "%s/dev", private_folder());
    bool is_same = REAL(fstatat)(folder_fd, path, &status, 0) == 0 &&
                   (is_same_file(&status, "/dev") || is_same_file(&status, stand_in));
    errno = saved;
    return is_same;
}

file_kind_t kind_of_path(int folder_fd, const char *path)
{
    if (!shared_clock() || !path)
        return FILE_NONE;
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    file_kind_t kind = kind_of_name(name);
    if (!kind)
        return FILE_NONE;
    char folder[STAND_IN_BYTES];
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    return is_dev(folder_fd, folder) ? kind : FILE_NONE;
}

const char *in_sys(const char *path, char stand_in[STAND_IN_BYTES])
{
    if (!shared_clock() || !after(path, "/sys/") || strlen(path) > STAND_IN_BYTES / 2)
        return path;
    const char *in_chip = after_number(after(path, GPIO_DEVICES));
    if (in_chip)
        snprintf(stand_in, STAND_IN_BYTES, "%s" GPIO_DEVICES "0%s", private_folder(), in_chip);
    else if (after(path, "/sys/class/i2c-dev") || after(path, "/sys/module/spidev"))
        snprintf(stand_in, STAND_IN_BYTES, "%s%s", private_folder(), path);
    else
        return path;
    return stand_in;
}

static const char *to_list(const char *path, char stand_in[STAND_IN_BYTES])
{
    if (!shared_clock() || !path || !is_dev(AT_FDCWD, path))
        return in_sys(path, stand_in);
    snprintf(stand_in, STAND_IN_BYTES, "%s/dev", private_folder());
    return stand_in;
}

/* The connection had the lowest free number, which open() promises. */
static int open_device(file_kind_t kind, int flags)
{
    if (flags & O_DIRECTORY || (flags & O_CREAT && flags & O_EXCL)) {
        errno = flags & O_DIRECTORY ? ENOTDIR : EEXIST;
        return -1;
    }
    int first = (int)call_finish(call_begin(&(call_t){CALL_OPEN, kind, .value = (unsigned)flags}));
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
    file_kind_t kind = kind_of_path(folder_fd, path);
    return kind ? open_device(kind, flags) : REAL(openat)(folder_fd, in_sys(path, stand_in), flags, mode);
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

EXPORTED FILE *fopen(const char *path, const char *mode)
{
    char stand_in[STAND_IN_BYTES];
    file_kind_t kind = kind_of_path(AT_FDCWD, path);
    if (!kind)
        return REAL(fopen)(in_sys(path, stand_in), mode);
    int access_mode = strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    int fd = open_device(kind, access_mode | (strchr(mode, 'e') ? O_CLOEXEC : 0));
    FILE *file = fd < 0 ? NULL : fdopen(fd, mode);
    if (fd >= 0 && !file)
        close(fd);
    return file;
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
    if (after(pattern, "/dev/") && !(flags & GLOB_ALTDIRFUNC)) {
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

/* Before glibc 2.36, dlsym() finds a realpath() from before it could allocate, so its checked twin stands in.
 * libgpiod 2 takes a node for a GPIO chip if this link leads to the GPIO bus. */
EXPORTED char *realpath(const char *path, char *resolved)
{
    char node[PATH_MAX];
    if (kind_of_path(AT_FDCWD, path))
        snprintf(node, sizeof node, "/dev/%s", basename(path));
    else if (shared_clock() && path && strcmp(path, "/sys/dev/char/254:0/subsystem") == 0)
        snprintf(node, sizeof node, "/sys/bus/gpio");
    else
        return REAL(__realpath_chk)(path, resolved, PATH_MAX);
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
