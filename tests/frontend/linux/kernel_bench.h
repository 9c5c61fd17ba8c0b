/* The kernel's side of the devices, called from this process. */
#ifndef OLEDEMU_TESTS_KERNEL_BENCH_H
#define OLEDEMU_TESTS_KERNEL_BENCH_H

#include "frontend/linux/kernel.h"
#include "tests/suite.h"

#include <fcntl.h>

/* A fresh kernel with that module on it. `options` is the rest of a command line. */
kernel_t *boot(const char *panel, const char *options);

/* These take and give real descriptors, and give a negative errno as the kernel does. */
int device_open_numbered(file_kind_t kind, uint32_t number, int flags);
void device_close(int fd);
long device_call(int fd, call_kind_t kind, uintptr_t address, uint64_t value);

#define device_open(kind) device_open_numbered(kind, 0, O_RDWR)
#define device_ioctl(fd, request, argument) device_call(fd, CALL_IOCTL, (uintptr_t)(argument), request)
#define device_read(fd, bytes, count) device_call(fd, CALL_READ, (uintptr_t)(bytes), count)
#define device_write(fd, bytes, count) device_call(fd, CALL_WRITE, (uintptr_t)(bytes), count)

#endif
