#include "frontend/linux/folder.h"

#include "controllers/length.h"
#include "frontend/common/companion.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

static const struct {
    const char *path, *text;
} system_files[] = {
    {NOTES_FILE, ""},
    {"sys/class/i2c-dev/i2c-1/name", "oledemu\n"},
    {"sys/module/spidev/parameters/bufsiz", "4096\n"},
    {"sys/bus/gpio/devices/gpiochip0/dev", "254:0\n"},
};

static bool put_file(int folder_fd, const char *path, const char *bytes, size_t count)
{
    char parent[PATH_MAX];
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        snprintf(parent, sizeof parent, "%.*s", (int)(slash - path), path);
        mkdirat(folder_fd, parent, 0700);
    }
    int fd = openat(folder_fd, path, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);
    bool written = fd >= 0 && write(fd, bytes, count) >= 0;
    return fd >= 0 && close(fd) == 0 && written;
}

bool folder_put_text(int folder_fd, const char *path, const char *text)
{
    return put_file(folder_fd, path, text, strlen(text));
}

static bool link_into_dev(int folder_fd, const char *name)
{
    char real[PATH_MAX];
    snprintf(real, sizeof real, "/dev/%s", name);
    return symlinkat(real, folder_fd, real + 1) == 0 || errno == EEXIST;
}

/* A listing of /dev is given this one, which has a name for each real entry too. */
static bool make_stand_ins(int folder_fd, const linux_board_t *board)
{
    bool made = mkdirat(folder_fd, "dev", 0700) == 0;
    for (const char *const *node = board->nodes; *node; node++)
        made = made && link_into_dev(folder_fd, *node);
    for (const board_file_t *file = board->files; file->path; file++)
        made = made && put_file(folder_fd, file->path, file->bytes, file->count);
    for (size_t i = 0; i < LENGTH(system_files); i++)
        made = made && folder_put_text(folder_fd, system_files[i].path, system_files[i].text);
    DIR *real = opendir("/dev");
    for (const struct dirent *entry; made && real && (entry = readdir(real));)
        made = strncmp(entry->d_name, "gpiochip", strlen("gpiochip")) == 0 || link_into_dev(folder_fd, entry->d_name);
    if (real)
        closedir(real);
    return made;
}

static bool map_clock(folder_t *folder, int folder_fd)
{
    int fd = openat(folder_fd, CLOCK_FILE, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (fd < 0)
        return false;
    errno = posix_fallocate(fd, 0, sizeof *folder->clock);
    void *memory = errno ? MAP_FAILED : mmap(NULL, sizeof *folder->clock, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    close(fd);
    folder->clock = memory == MAP_FAILED ? NULL : memory;
    return folder->clock;
}

static bool start_listening(folder_t *folder)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s/" SOCKET_FILE, folder->path);
    folder->listener = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    return folder->listener >= 0 && bind(folder->listener, (struct sockaddr *)&address, sizeof address) == 0 &&
           listen(folder->listener, SOMAXCONN) == 0;
}

bool folder_make(folder_t *folder, const linux_board_t *board, error_text_t *error)
{
    char library[PATH_MAX];
    *folder = (folder_t){.fd = -1, .listener = -1};
    if (!find_companion("oledemu-preload.so", library))
        return fail(error, "oledemu-preload.so was not found beside oledemu or in ../lib/oledemu. "
                           "It is built only for 64-bit machines");
    const char *parent = getenv("TMPDIR");
    if (!parent || *parent != '/' || strlen(parent) > sizeof folder->path - 24 || strpbrk(parent, " :"))
        parent = "/tmp";
    snprintf(folder->path, sizeof folder->path, "%s/oledemu-XXXXXX", parent);
    if (!mkdtemp(folder->path)) {
        *folder->path = '\0';
        return fail(error, "%s: %s", parent, strerror(errno));
    }
    snprintf(folder->library, sizeof folder->library, "%s/preload.so", folder->path);
    int fd = folder->fd = open(folder->path, O_DIRECTORY | O_CLOEXEC);
    bool made = fd >= 0 && symlink(library, folder->library) == 0 && make_stand_ins(fd, board) &&
                map_clock(folder, fd) && start_listening(folder);
    return made || fail(error, "%s: %s", folder->path, strerror(errno));
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

void folder_remove(folder_t *folder)
{
    if (folder->fd >= 0)
        close(folder->fd);
    if (folder->listener >= 0)
        close(folder->listener);
    if (folder->clock)
        munmap(folder->clock, sizeof *folder->clock);
    if (*folder->path)
        nftw(folder->path, remove_entry, 8, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}
