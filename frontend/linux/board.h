/* The computer that a program finds around it: --board. */
#ifndef OLEDEMU_LINUX_BOARD_H
#define OLEDEMU_LINUX_BOARD_H

#include "frontend/common/error.h"

#include <stddef.h>

/* A file in /proc or /sys, with a path that has no slash at its start. */
typedef struct {
    const char *path, *bytes;
    size_t count;
} board_file_t;

typedef struct {
    bool is_raspberry_pi;
    const char *gpio_label;
    unsigned gpio_count;
    int address_nack_errno, data_nack_errno;
    const char *const *nodes;  /* that a listing of /dev shows, up to a NULL */
    const board_file_t *files; /* up to one with no path */
} linux_board_t;

/* A null name gives a board of no particular make. An unknown one gives NULL. */
const linux_board_t *linux_board_named(const char *name, error_text_t *error);

#endif
