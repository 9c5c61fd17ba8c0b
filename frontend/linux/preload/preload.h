/* The library that `oledemu exec` puts ahead of the C library. It keeps no table of files and takes no lock,
 * so it is safe across fork(), in threads and in signal handlers. */
#ifndef OLEDEMU_PRELOAD_H
#define OLEDEMU_PRELOAD_H

#include "frontend/linux/protocol.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

#define EXPORTED __attribute__((visibility("default")))

/* The function that this library hides. */
#define REAL(name)                                 \
    __extension__({                                \
        static _Atomic(void *) hidden;             \
        if (!hidden)                               \
            hidden = dlsym(RTLD_NEXT, #name);      \
        (__typeof__(&(name)))atomic_load(&hidden); \
    })

/* On a 64-bit machine, the C library has two names for each function that takes a file offset. */
#define ALSO_NAMED(other, name) __asm__(".globl " #other "\n.set " #other ", " #name)

/* NULL outside `oledemu exec`, where every function here passes straight through. */
shared_clock_t *shared_clock(void);
const char *private_folder(void);

/* From a process's first use of a device, the time that it spends looking at the clock passes for the module too. */
void clock_end_start_up(void);

/* A connection on which the call has been made, or -1. */
int call_begin(const call_t *call);

/* Makes a call, and serves the emulator until it returns. Like a system call, it sets errno and gives -1. */
long call_make(const call_t *call);

/* Leaves a note about a process; 0 is this one. It leaves errno alone. */
void note(note_kind_t kind, pid_t pid, const char *text);

/* A device or an attribute. Its kind is FILE_NONE for any other file. */
typedef struct {
    file_kind_t kind;
    uint32_t number;
    uint32_t id; /* if it is open */
} node_t;

/* Of a descriptor, or of a path from a folder's descriptor. Only the last knows the attributes, since their stand-ins
 * do for everything but opening. They leave errno alone. */
node_t node_of_file(int fd);
node_t node_at_path(int folder_fd, const char *path);
node_t node_to_open(int folder_fd, const char *path);

bool is_dev(int folder_fd, const char *path);
bool is_gpio_subsystem_link(const char *path);

enum { STAND_IN_BYTES = 256 };

/* The path itself, unless it is in a part of /proc or /sys that describes the board or its devices. */
const char *redirected(const char *path, char stand_in[STAND_IN_BYTES]);

/* The C library's realpath(). */
char *real_path(const char *path, char *resolved);

/* What follows the prefix, or NULL. The text may be NULL. */
const char *after(const char *text, const char *prefix);

#endif
