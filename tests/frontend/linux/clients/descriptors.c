/* Every way to open, find and pass on a device node. It says which line fails. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/i2c-dev.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHECK(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %m\n", __LINE__), exit(1)))

static const char nop[] = {0x00, (char)0xE3};

static void *write_often(void *fd)
{
    for (int i = 0; i < 200; i++)
        CHECK(write(*(int *)fd, nop, 2) == 2);
    return NULL;
}

static void check_nodes(void)
{
    struct stat status;
    CHECK(stat("/dev/i2c-1", &status) == 0 && S_ISCHR(status.st_mode) && major(status.st_rdev) == 89);
    CHECK(lstat("/dev//spidev0.0", &status) == 0 && major(status.st_rdev) == 153);
    CHECK(access("/dev/gpiochip0", R_OK | W_OK) == 0 && access("/dev/gpiochip0", X_OK) < 0);
    CHECK(open("/dev/i2c-x", O_RDWR) < 0 && errno == ENOENT && open("i2c-1", O_RDWR) < 0);
    int seen = 0;
    DIR *folder = opendir("/dev");
    CHECK(folder);
    for (const struct dirent *entry; (entry = readdir(folder));)
        seen += strcmp(entry->d_name, "spidev0.0") == 0 || strcmp(entry->d_name, "null") == 0;
    CHECK(seen == 2 && closedir(folder) == 0);
    glob_t found;
    CHECK(glob("/dev/gpiochip*", 0, NULL, &found) == 0 && found.gl_pathc == 1);
    globfree(&found);
}

static void check_sharing(int fd, const char *self)
{
    int copy = dup(fd), status, written[2];
    pthread_t thread;
    CHECK(close(fd) == 0 && dup2(copy, 40) == 40 && fcntl(copy, F_DUPFD_CLOEXEC, 41) == 41);
    CHECK(pipe(written) == 0);
    pid_t child = fork();
    if (!child) {
        write_often(&copy);
        /* It goes on to change the address, which must wait for the parent's writes. */
        CHECK(read(written[0], &status, 1) == 1);
        execl(self, self, "inherited", NULL);
        exit(1);
    }
    CHECK(pthread_create(&thread, NULL, write_often, &copy) == 0);
    write_often(&copy);
    CHECK(pthread_join(thread, NULL) == 0 && write(written[1], nop, 1) == 1);
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    /* The child changed the address of the one open file. */
    CHECK(write(copy, nop, 2) < 0 && errno == ENXIO);
}

int main(int argc, char **argv)
{
    /* Flags that the compiler cannot see bring in the fortified calls. */
    volatile int flags = O_RDWR;
    volatile size_t one = 1;
    struct stat status;
    char byte;
    if (argc > 1) {
        CHECK(write(40, nop, 2) == 2 && write(41, nop, 2) < 0 && errno == EBADF);
        return ioctl(40, I2C_SLAVE, 0x50);
    }
    check_nodes();
    int lowest = dup(0);
    CHECK(close(lowest) == 0);
    int fd = open("/dev/i2c-1", flags);
    CHECK(fd == lowest && fcntl(fd, F_GETFD) == 0 && ioctl(fd, I2C_SLAVE, 0x3C) == 0);
    CHECK(fstat(fd, &status) == 0 && S_ISCHR(status.st_mode) && !isatty(fd));
    CHECK(read(fd, &byte, one) == 1 && poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, -1) == 1);
    CHECK(write(fd, (const char *)one, one) < 0 && errno == EFAULT); /* NOLINT(performance-no-int-to-ptr) */
    CHECK(ioctl(fd, I2C_FUNCS, 8) < 0 && errno == EFAULT);
    CHECK(writev(fd, (struct iovec[]){{(char *)nop, 2}, {(char *)nop, 2}}, 2) == 4);
    CHECK(pwrite(fd, nop, 2, 99) == 2 && pread(fd, &byte, one, 99) == 1);
    CHECK(pwritev(fd, (struct iovec[]){{(char *)nop, 2}, {(char *)nop, 2}}, 2, 0) == 4);
    CHECK(preadv2(fd, &(struct iovec){&byte, 1}, 1, -1, 0) == 1);
    CHECK(pwrite(open("/dev/spidev0.0", O_RDWR), nop, 2, 0) < 0 && errno == ESPIPE);

    int other = openat(open("/dev", O_DIRECTORY), "i2c-7", (flags & ~O_RDWR) | O_CLOEXEC);
    CHECK(fcntl(other, F_GETFD) == FD_CLOEXEC && write(other, nop, 2) < 0 && errno == EBADF);

    FILE *file = fopen("/dev/i2c-1", "w");
    CHECK(file && ioctl(fileno(file), I2C_SLAVE, 0x3C) == 0);
    CHECK(fwrite("\x00\x81\x2A", 3, 1, file) == 1 && fclose(file) == 0);
    check_sharing(fd, argv[0]);
    return 0;
}
