/* The private folder through which a program finds the emulator: its socket, its clock, and stand-ins for the parts
 * of /dev, /proc and /sys that programs list and read. */
#ifndef OLEDEMU_LINUX_FOLDER_H
#define OLEDEMU_LINUX_FOLDER_H

#include "frontend/linux/board.h"
#include "frontend/linux/protocol.h"

typedef struct {
    char path[96];     /* short enough for a socket's address; empty until it exists */
    char library[128]; /* a link, because LD_PRELOAD cannot have a path with a space in it */
    int fd, listener;
    shared_clock_t *clock;
} folder_t;

/* folder_remove() follows, whatever the result. */
bool folder_make(folder_t *folder, const linux_board_t *board, error_text_t *error);
void folder_remove(folder_t *folder);

/* Writes a stand-in, and makes the folders above it. */
bool folder_put_text(int folder_fd, const char *path, const char *text);

#endif
