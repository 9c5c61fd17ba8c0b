/* The kernel's side of the devices in /dev and of /sys/class/gpio. A result is a count, or a negative errno. */
#ifndef OLEDEMU_LINUX_KERNEL_H
#define OLEDEMU_LINUX_KERNEL_H

#include "frontend/linux/board.h"
#include "frontend/linux/protocol.h"
#include "frontend/live/live.h"

#include <errno.h>
#include <linux/gpio.h>

enum { MAX_FILES = 256, MAX_CHIP_GPIOS = 512, MAX_USED_GPIOS = 2048, SPIDEV_BUFFER_BYTES = 4096 };

/* Every GPIO has flags of version 2 of the character device, whichever way the program reaches it. */
#define GPIO_FLAG(name) ((uint64_t)GPIO_V2_LINE_FLAG_##name)
#define GPIO_DIRECTION_FLAGS (GPIO_FLAG(INPUT) | GPIO_FLAG(OUTPUT))
#define GPIO_EDGE_FLAGS (GPIO_FLAG(EDGE_RISING) | GPIO_FLAG(EDGE_FALLING))
#define GPIO_BIAS_FLAGS (GPIO_FLAG(BIAS_PULL_UP) | GPIO_FLAG(BIAS_PULL_DOWN) | GPIO_FLAG(BIAS_DISABLED))

typedef struct file file_t;

typedef struct {
    uint32_t chip, offset;
    uint32_t pin; /* of the module, or 0 */
    uint64_t flags;
    bool high;            /* what it drives as an output */
    uint8_t alt_function; /* its field of GPFSEL, if that is neither input nor output */

    char consumer[GPIO_MAX_NAME_SIZE]; /* empty while it is free */
    const file_t *request;             /* that has it; NULL if it is free or exported */
    uint32_t debounce_us, event_count;
} gpio_t;

/* GPIOs that one call moves together. */
typedef struct {
    gpio_t *at[GPIO_V2_LINES_MAX];
    unsigned count;
} gpio_group_t;

typedef struct {
    uint32_t number, mode, speed_hz;
    uint8_t bits;
} spidev_t;

/* The Raspberry Pi's controllers, as their registers show them. */
typedef struct {
    uint32_t control, divider;
    unsigned received; /* bytes that wait to be read */
    bool is_for_display;
} spi_controller_t;

typedef struct {
    uint32_t control, status, divider;
    uint16_t length;
    uint8_t address, fifo[16];
    size_t fifo_count, left;
    bool has_divider;
} i2c_controller_t;

struct file {
    file_kind_t kind; /* FILE_NONE for a free slot */
    uint32_t id, number;
    int socket; /* our end */
    int access; /* O_RDONLY, O_WRONLY or O_RDWR */

    uint16_t address; /* of an I2C client */
    bool ten_bit, pec;

    spidev_t *spidev;
    gpio_group_t gpios; /* of a request */
    uint64_t position;  /* in an attribute */
};

typedef struct {
    live_t live;
    const linux_board_t *board;
    pin_map_t pin_map;
    int folder_fd;             /* of the private folder, or -1 */
    int64_t epoch_ns, lead_ns; /* as in shared_clock_t */
    uint32_t run, last_id;
    file_t files[MAX_FILES];

    spidev_t spidevs[MAX_FILES]; /* those that have been opened */
    unsigned spidev_count;
    int display_spidev; /* its number, or NOWHERE until that is known */
    int other_spidev;   /* one that has sent to something else, or NOWHERE */
    bool is_spidev_given;

    gpio_t gpios[MAX_USED_GPIOS]; /* those that have been used, of all chips */
    unsigned used_gpio_count, chip_gpio_count;

    spi_controller_t spi0;
    i2c_controller_t bsc[2];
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
long kernel_open(kernel_t *kernel, caller_t *caller, file_kind_t kind, uint32_t number, file_t **file);
void kernel_close(file_t *file);

/* A write that stdio made past the library, straight into the file's socket. */
void kernel_write_unseen(kernel_t *kernel, file_t *file, const uint8_t *bytes, size_t count);

/* A caller in this process, whose addresses are pointers. */
caller_t kernel_own_caller(void);

/* ---- wiring.c ---- */

/* Reads --pins. */
bool wiring_choose(kernel_t *kernel, const char *pins, error_text_t *error);

/* The module's pin that a GPIO gets at its first use, or 0. Another GPIO may have it until then. */
uint32_t wiring_pin_for(const kernel_t *kernel, uint32_t chip, uint32_t offset);

words_t wiring_gpio_name(const kernel_t *kernel, const gpio_t *gpio);

/* Whether what this spidev is about to send can reach the module. */
bool wiring_leads_to_display(kernel_t *kernel, const spidev_t *spidev, bool receives);

void wiring_warn_of_guess(kernel_t *kernel);

/* ---- i2c_dev.c ---- */

uint32_t i2c_dev_clock_hz(const kernel_t *kernel);
void i2c_dev_stop(kernel_t *kernel, uint32_t clock_hz);
long i2c_dev_transfer(kernel_t *kernel, caller_t *caller, file_t *file, const call_t *call);
long i2c_dev_ioctl(kernel_t *kernel, caller_t *caller, file_t *file, const call_t *call);

/* ---- spidev.c ---- */

bool spidev_is_open(const kernel_t *kernel, const spidev_t *spidev);
void spidev_attach(kernel_t *kernel, file_t *file); /* as it is opened */
long spidev_transfer(kernel_t *kernel, caller_t *caller, const spidev_t *spidev, const call_t *call);
long spidev_ioctl(kernel_t *kernel, caller_t *caller, spidev_t *spidev, const call_t *call);

/* For a program that works the controller itself. The first is only for a spidev that leads to the display. */
void spidev_select(kernel_t *kernel, const spidev_t *spidev, bool selected);
void spidev_send_byte(kernel_t *kernel, const spidev_t *spidev, uint8_t byte, bool is_for_display);

/* ---- gpio.c ---- */

/* NULL if the chip has no such GPIO, or if too many have been used. */
gpio_t *gpio_use(kernel_t *kernel, uint32_t chip, uint32_t offset);

/* The same without using it. False if the chip has no such GPIO. */
bool gpio_look(const kernel_t *kernel, uint32_t chip, uint32_t offset, gpio_t *gpio);

bool gpio_flags_are_valid(uint64_t flags);

/* Puts the present directions and levels of the GPIOs on the module's pins. */
void gpio_drive(kernel_t *kernel, const gpio_group_t *group);

/* A bit for each of the group: set for a high level, and in the other two for an active one. */
uint64_t gpio_levels(kernel_t *kernel, const gpio_group_t *group);
uint64_t gpio_get(kernel_t *kernel, const gpio_group_t *group);
long gpio_set(kernel_t *kernel, const gpio_group_t *group, uint64_t mask, uint64_t values);

/* What each GPIO of a request is to be, in the request's order. */
typedef struct {
    uint64_t flags[GPIO_V2_LINES_MAX];
    uint32_t debounce_us[GPIO_V2_LINES_MAX];
    uint64_t values;
} gpio_settings_t;

typedef struct {
    file_kind_t kind;
    uint32_t chip;
    const uint32_t *offsets;
    unsigned count;
    const char *consumer;
} gpio_request_t;

long gpio_request(kernel_t *kernel, caller_t *caller, const gpio_request_t *request, const gpio_settings_t *settings);
void gpio_reconfigure(kernel_t *kernel, const gpio_group_t *group, const gpio_settings_t *settings);
void gpio_release(gpio_t *gpio);

bool gpio_awaits_int(const kernel_t *kernel);
void gpio_int_moved(void *context, ps_t time_ps, bool high);

/* ---- gpio_v1.c and gpio_v2.c: the two versions of the ioctls, on a chip or on a request ---- */

long gpio_v1_ioctl(kernel_t *kernel, caller_t *caller, const file_t *file, const call_t *call);
long gpio_v2_ioctl(kernel_t *kernel, caller_t *caller, const file_t *file, const call_t *call);

/* ---- gpio_sysfs.c ---- */

bool gpio_sysfs_start(const kernel_t *kernel);
bool gpio_sysfs_has(const kernel_t *kernel, file_kind_t kind, uint32_t number);
long gpio_sysfs_transfer(kernel_t *kernel, caller_t *caller, file_t *file, const call_t *call);

/* Makes an open `value` poll as changed. */
void gpio_sysfs_signal(const file_t *file);
void gpio_sysfs_signal_all(const kernel_t *kernel, const gpio_t *gpio);

/* ---- gpio_registers.c ---- */

void gpio_registers_load(kernel_t *kernel, uint32_t wanted_offset, uint32_t *words);
void gpio_registers_store(kernel_t *kernel, uint32_t offset, uint32_t word);

/* ---- peripherals.c ---- */

long peripherals_load(kernel_t *kernel, caller_t *caller, const call_t *call);
void peripherals_store(kernel_t *kernel, uint64_t address, uint32_t word);

#endif
