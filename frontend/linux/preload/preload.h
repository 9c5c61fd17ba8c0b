/* The library that `oledemu exec` puts ahead of the C library. It keeps no table of files and takes no lock,
 * so it is safe across fork(), in threads and in signal handlers. */
#ifndef OLEDEMU_PRELOAD_H
#define OLEDEMU_PRELOAD_H

#include "frontend/linux/protocol.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>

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

/* Serves the emulator until it returns, and closes the connection. Like a system call, it sets errno and gives -1. */
long call_finish(int connection);

/* Of a descriptor, or of a path from a folder's descriptor. They leave errno alone. */
file_kind_t kind_of_file(int fd, uint32_t *id);
file_kind_t kind_of_path(int folder_fd, const char *path);

enum { STAND_IN_BYTES = 256 };

/* The path itself, unless it is in a part of /sys that describes the devices. */
const char *in_sys(const char *path, char stand_in[STAND_IN_BYTES]);

#endif
