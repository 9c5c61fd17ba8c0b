/* stat() and access() of the device nodes. Each is a character device that anyone may use, as /dev/null is, so that
 * is what the real kernel is asked about. */
#include "frontend/linux/preload/preload.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/xattr.h>
#include <unistd.h>

typedef struct {
    unsigned major, minor; /* 0 if it is no device of ours */
    char stand_in[STAND_IN_BYTES];
} target_t;

static const char *find_target(target_t *target, int fd, const char *path, int flags)
{
    static const unsigned majors[FILE_LINES + 1] = {
        [FILE_I2C] = I2C_MAJOR,         [FILE_SPIDEV] = SPIDEV_MAJOR,   [FILE_GPIOCHIP] = GPIOCHIP_MAJOR,
        [FILE_GPIOMEM] = GPIOMEM_MAJOR, [FILE_HANDLE] = GPIOCHIP_MAJOR, [FILE_EVENTS] = GPIOCHIP_MAJOR,
        [FILE_LINES] = GPIOCHIP_MAJOR,  [FILE_MEM] = MEM_MAJOR};
    bool is_open = flags & AT_EMPTY_PATH && (!path || !*path);
    node_t node = is_open ? node_of_file(fd) : node_at_path(fd, path);
    target->major = majors[node.kind];
    target->minor = node.number;
    return node.kind ? "/dev/null" : redirected(path, target->stand_in);
}

EXPORTED int fstatat(int fd, const char *path, struct stat *status, int flags)
{
    target_t target;
    int result = REAL(fstatat)(fd, find_target(&target, fd, path, flags), status, flags);
    if (result == 0 && target.major)
        status->st_ino = status->st_rdev = makedev(target.major, target.minor);
    return result;
}

EXPORTED int statx(int fd, const char *path, int flags, unsigned mask, struct statx *status)
{
    target_t target;
    int result = REAL(statx)(fd, find_target(&target, fd, path, flags), flags, mask, status);
    if (result == 0 && target.major) {
        status->stx_ino = makedev(target.major, target.minor);
        status->stx_rdev_major = target.major;
        status->stx_rdev_minor = target.minor;
    }
    return result;
}

EXPORTED int stat(const char *path, struct stat *status)
{
    return fstatat(AT_FDCWD, path, status, 0);
}

EXPORTED int lstat(const char *path, struct stat *status)
{
    return fstatat(AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW);
}

EXPORTED int fstat(int fd, struct stat *status)
{
    return node_of_file(fd).kind ? fstatat(fd, "", status, AT_EMPTY_PATH) : REAL(fstat)(fd, status);
}

EXPORTED int faccessat(int fd, const char *path, int mode, int flags)
{
    target_t target;
    return REAL(faccessat)(fd, find_target(&target, fd, path, flags), mode, flags);
}

EXPORTED int access(const char *path, int mode)
{
    target_t target;
    return REAL(access)(find_target(&target, AT_FDCWD, path, 0), mode);
}

EXPORTED int euidaccess(const char *path, int mode)
{
    return faccessat(AT_FDCWD, path, mode, AT_EACCESS);
}

/* `ls -l` asks for these, and complains of a node that it has just seen. */
EXPORTED ssize_t getxattr(const char *path, const char *name, void *value, size_t size)
{
    target_t target;
    return REAL(getxattr)(find_target(&target, AT_FDCWD, path, 0), name, value, size);
}

EXPORTED ssize_t lgetxattr(const char *path, const char *name, void *value, size_t size)
{
    target_t target;
    return REAL(lgetxattr)(find_target(&target, AT_FDCWD, path, 0), name, value, size);
}

ALSO_NAMED(fstatat64, fstatat);
ALSO_NAMED(stat64, stat);
ALSO_NAMED(lstat64, lstat);
ALSO_NAMED(fstat64, fstat);
ALSO_NAMED(eaccess, euidaccess);
