/* The kernel's side of /dev/i2c-N, /dev/spidevB.C and /dev/gpiochipN. A result is a count, or a negative errno. */
#ifndef OLEDEMU_LINUX_KERNEL_H
#define OLEDEMU_LINUX_KERNEL_H

#include "frontend/linux/protocol.h"
#include "frontend/live/live.h"

#include <errno.h>
#include <linux/gpio.h>

enum { MAX_FILES = 256, MAX_GPIO_LINES = 512, SPIDEV_BUFFER_BYTES = 4096 };

typedef struct {
    file_kind_t kind; /* FILE_NONE for a free slot */
    uint32_t id;
    int socket; /* our end */
    int access; /* O_RDONLY, O_WRONLY or O_RDWR */

    uint16_t address; /* of an I2C client */
    bool ten_bit, pec;

    uint32_t offsets[GPIO_V2_LINES_MAX]; /* of requested lines */
    unsigned line_count;
} file_t;

typedef struct {
    const file_t *owner;
    char consumer[GPIO_MAX_NAME_SIZE];
    uint64_t flags; /* of version 2, whichever version asked */
    uint32_t debounce_us, event_count;
    bool high; /* what an output is set to */
} line_t;

typedef struct {
    uint32_t mode, speed_hz;
    uint8_t bits;
} spidev_t;

typedef struct {
    live_t live;
    pin_map_t pin_map;
    int64_t epoch_ns, lead_ns; /* as in shared_clock_t */
    uint32_t run, last_id;
    file_t files[MAX_FILES];
    spidev_t spidev;
    line_t lines[MAX_GPIO_LINES];
    unsigned line_count;
} kernel_t;

/* The process that makes a call. The copies give false for a bad address. */
typedef struct caller caller_t;
struct caller {
    bool (*copy_in)(caller_t *caller, void *to, uint64_t from, size_t count);
    bool (*copy_out)(caller_t *caller, uint64_t to, const void *from, size_t count);
    int (*install)(caller_t *caller, int fd); /* gives its number there */
};

/* ---- kernel.c ---- */

/* live_finish() or live_abandon() follows, whatever the result. */
bool kernel_start(kernel_t *kernel, const options_t *options, error_text_t *error);

/* Any call but a wait. */
long kernel_call(kernel_t *kernel, caller_t *caller, const call_t *call);

/* Makes a file, and gives the caller a descriptor for it. */
long kernel_open(kernel_t *kernel, caller_t *caller, file_kind_t kind, file_t **file);
void kernel_close(kernel_t *kernel, file_t *file);

/* A write that stdio made past the library, straight into the file's socket. */
void kernel_write_unseen(kernel_t *kernel, file_t *file, const uint8_t *bytes, size_t count);

/* A caller in this process, whose addresses are pointers. */
caller_t kernel_own_caller(void);

/* ---- i2c_dev.c ---- */

long i2c_dev_transfer(kernel_t *kernel, caller_t *caller, file_t *file, const call_t *call);
long i2c_dev_ioctl(kernel_t *kernel, caller_t *caller, file_t *file, const call_t *call);

/* ---- spidev.c ---- */

void spidev_rest(kernel_t *kernel); /* at the start, and when its last file closes */
long spidev_transfer(kernel_t *kernel, caller_t *caller, const call_t *call);
long spidev_ioctl(kernel_t *kernel, caller_t *caller, const call_t *call);

/* ---- gpio_lines.c ---- */

bool gpio_start(kernel_t *kernel, const char *pins, error_text_t *error);
words_t gpio_line_name(const kernel_t *kernel, unsigned offset);

/* Checks flags of version 2, which those of version 1 are turned into. */
bool gpio_flags_are_valid(uint64_t flags);

/* What each line of a request is to be, in the request's order. */
typedef struct {
    uint64_t flags[GPIO_V2_LINES_MAX];
    uint32_t debounce_us[GPIO_V2_LINES_MAX];
    uint64_t values;
} gpio_settings_t;

long gpio_request(kernel_t *kernel, caller_t *caller, const file_t *wanted, const char *consumer,
                  const gpio_settings_t *settings);
void gpio_configure(kernel_t *kernel, const file_t *file, const gpio_settings_t *settings);
void gpio_release(kernel_t *kernel, const file_t *file);

/* A bit for each line of the request: set for active. */
uint64_t gpio_get(kernel_t *kernel, const file_t *file);
long gpio_set(kernel_t *kernel, const file_t *file, uint64_t mask, uint64_t values);

bool gpio_awaits_int(const kernel_t *kernel);
void gpio_int_moved(void *context, ps_t time_ps, bool high);

/* ---- gpio_v1.c and gpio_v2.c: the two versions of the ioctls, on a chip or on its lines ---- */

long gpio_v1_ioctl(kernel_t *kernel, caller_t *caller, const file_t *file, const call_t *call);
long gpio_v2_ioctl(kernel_t *kernel, caller_t *caller, const file_t *file, const call_t *call);

#endif
