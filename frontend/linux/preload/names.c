/* Which device a path names, and which paths have stand-ins in the private folder. */
#include "frontend/linux/preload/preload.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define GPIO_CLASS "/sys/class/gpio"
#define DEVICE_TREE "/sys/firmware/devicetree/base"

/* Up to 255, so that a program that tries each number until one is missing comes to an end. */
enum { MAX_NODE_NUMBER = 255, MAX_SYSFS_NUMBER = 1023 };

typedef enum { ON_ANY_BOARD, ON_A_PI, TELLS_A_PI } presence_t;

/* Each stands for all that is under it too. */
static const struct {
    const char *path, *stand_in;
    presence_t presence;
} redirections[] = {
    {"/sys/class/i2c-dev", NULL, ON_ANY_BOARD},     {"/sys/module/spidev", NULL, ON_ANY_BOARD},
    {"/sys/bus/gpio", NULL, ON_ANY_BOARD},          {GPIO_CLASS, NULL, ON_ANY_BOARD},
    {"/sys/class/thermal", NULL, ON_A_PI},          {"/proc/cpuinfo", NULL, TELLS_A_PI},
    {"/proc/device-tree", DEVICE_TREE, TELLS_A_PI}, {DEVICE_TREE, NULL, TELLS_A_PI},
};

const char *after(const char *text, const char *prefix)
{
    return text && strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static const char *after_number(const char *text, uint32_t most, uint32_t *number)
{
    size_t digits = text ? strspn(text, "0123456789") : 0;
    *number = digits && digits < 5 ? (uint32_t)strtoul(text, NULL, 10) : most + 1;
    return *number <= most ? text + digits : NULL;
}

static bool is_end(const char *text)
{
    return text && !*text;
}

bool is_gpio_subsystem_link(const char *path)
{
    uint32_t chip;
    return is_end(after(after_number(after(path, "/sys/dev/char/254:"), MAX_NODE_NUMBER, &chip), "/subsystem"));
}

static node_t node_in_dev(const char *name)
{
    uint32_t number, select;
    if (is_end(after_number(after(name, "i2c-"), MAX_NODE_NUMBER, &number)))
        return (node_t){.kind = FILE_I2C, .number = number};
    if (is_end(after_number(after(name, "gpiochip"), MAX_NODE_NUMBER, &number)))
        return (node_t){.kind = FILE_GPIOCHIP, .number = number};
    const char *after_bus = after(after_number(after(name, "spidev"), MAX_NODE_NUMBER, &number), ".");
    if (is_end(after_number(after_bus, MAX_NODE_NUMBER, &select)))
        return (node_t){.kind = FILE_SPIDEV, .number = SPIDEV_NUMBER(number, select)};
    if (strcmp(name, "mem") == 0)
        return (node_t){.kind = FILE_MEM, .number = 1};
    return (node_t){.kind = strcmp(name, "gpiomem") == 0 ? FILE_GPIOMEM : FILE_NONE};
}

static bool is_same_file(const struct stat *status, const char *path)
{
    struct stat other;
    return REAL(fstatat)(AT_FDCWD, path, &other, 0) == 0 && other.st_dev == status->st_dev &&
           other.st_ino == status->st_ino;
}

bool is_dev(int folder_fd, const char *path)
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

/* A shell's `echo 24 >export` goes past this library, and has to be done before anything looks for gpio24. */
static void catch_up(void)
{
    int saved = errno;
    call_make(&(call_t){.kind = CALL_SYNC});
    errno = saved;
}

const char *redirected(const char *path, char stand_in[STAND_IN_BYTES])
{
    if (shared_clock() && shared_clock()->may_have_exported &&
        atomic_exchange(&shared_clock()->may_have_exported, false))
        catch_up();
    if (!shared_clock() || (!after(path, "/sys/") && !after(path, "/proc/")) || strlen(path) > STAND_IN_BYTES / 2)
        return path;
    for (size_t i = 0; i < sizeof redirections / sizeof *redirections; i++) {
        const char *rest = after(path, redirections[i].path), *other = redirections[i].stand_in;
        if (!rest || (*rest && *rest != '/'))
            continue;
        if (redirections[i].presence != ON_ANY_BOARD && !shared_clock()->is_raspberry_pi) {
            if (redirections[i].presence == TELLS_A_PI)
                note(NOTE_WANTS_PI, 0, path);
            break;
        }
        if (after(path, GPIO_CLASS))
            catch_up();
        snprintf(stand_in, STAND_IN_BYTES, "%s%s%s", private_folder(), other ? other : redirections[i].path, rest);
        return stand_in;
    }
    return path;
}

/* The folder's real path says whether it is the stand-in, however the program has reached it. */
static node_t attribute_in(int folder_fd, const char *folder, file_kind_t kind)
{
    char stand_in[STAND_IN_BYTES], real[PATH_MAX], class[PATH_MAX];
    const char *path = redirected(folder, stand_in);
    if (*folder != '/') {
        catch_up();
        if (folder_fd != AT_FDCWD && snprintf(stand_in, sizeof stand_in, "/proc/self/fd/%d/%.200s", folder_fd, folder))
            path = stand_in;
    }
    if (!real_path(path, real))
        return (node_t){0};
    snprintf(stand_in, sizeof stand_in, "%s" GPIO_CLASS, private_folder());
    const char *rest = real_path(stand_in, class) ? after(real, class) : NULL;
    uint32_t number = 0;
    if (kind >= FILE_DIRECTION)
        rest = after_number(after(rest, "/gpio"), MAX_SYSFS_NUMBER, &number);
    return is_end(rest) ? (node_t){.kind = kind, .number = number} : (node_t){0};
}

static file_kind_t attribute_named(const char *name)
{
    static const char *const names[] = {[FILE_EXPORT] = ATTRIBUTE_NAMES};
    for (file_kind_t kind = FILE_EXPORT; kind <= FILE_ACTIVE_LOW; kind++)
        if (strcmp(name, names[kind]) == 0)
            return kind;
    return FILE_NONE;
}

static const char *name_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static const char *folder_of(const char *path, char folder[STAND_IN_BYTES])
{
    snprintf(folder, STAND_IN_BYTES, "%.*s.", (int)(name_of(path) - path), path);
    return folder;
}

node_t node_at_path(int folder_fd, const char *path)
{
    char folder[STAND_IN_BYTES];
    node_t node = shared_clock() && path ? node_in_dev(name_of(path)) : (node_t){0};
    if (!node.kind || !is_dev(folder_fd, folder_of(path, folder)))
        return (node_t){0};
    if ((node.kind != FILE_GPIOMEM && node.kind != FILE_MEM) || shared_clock()->is_raspberry_pi)
        return node;
    note(NOTE_WANTS_PI, 0, path);
    return node.kind == FILE_MEM ? node : (node_t){0};
}

node_t node_to_open(int folder_fd, const char *path)
{
    char folder[STAND_IN_BYTES];
    file_kind_t kind = shared_clock() && path ? attribute_named(name_of(path)) : FILE_NONE;
    if (!kind)
        return node_at_path(folder_fd, path);
    int saved = errno;
    node_t node = attribute_in(folder_fd, folder_of(path, folder), kind);
    if (node.kind == FILE_EXPORT || node.kind == FILE_UNEXPORT)
        shared_clock()->may_have_exported = true;
    errno = saved;
    return node;
}
