/* What the preloaded library and `oledemu exec` say to each other.
 *
 * An open device is one end of a socket pair, so the real kernel does dup, fork, exec, poll and the last close. Its
 * socket name says what it is, so the library keeps no table. Each system call is a connection of its own, over which
 * the emulator reaches into the caller's memory as a driver would.
 */
#ifndef OLEDEMU_LINUX_PROTOCOL_H
#define OLEDEMU_LINUX_PROTOCOL_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/socket.h>

/* It names a private folder, which has these, and the stand-ins for /dev, /proc and /sys. */
#define FOLDER_VARIABLE "OLEDEMU_DEVICES"
#define SOCKET_FILE "socket"
#define CLOCK_FILE "clock"
#define NOTES_FILE "notes"

enum {
    MEM_MAJOR = 1,
    I2C_MAJOR = 89,
    SPIDEV_MAJOR = 153,
    GPIOMEM_MAJOR = 245,
    GPIOCHIP_MAJOR = 254,
    MAX_COPY_BYTES = 65536
};

typedef enum {
    FILE_NONE,

    /* Nodes in /dev. */
    FILE_I2C,
    FILE_SPIDEV,
    FILE_GPIOCHIP,
    FILE_GPIOMEM,
    FILE_MEM,

    /* Attributes in /sys/class/gpio. The last four are those of one GPIO. */
    FILE_EXPORT,
    FILE_UNEXPORT,
    FILE_DIRECTION,
    FILE_VALUE,
    FILE_EDGE,
    FILE_ACTIVE_LOW,

    /* What a GPIO chip gives for a request. */
    FILE_HANDLE,
    FILE_EVENTS,
    FILE_LINES,
} file_kind_t;

#define ATTRIBUTE_NAMES "export", "unexport", "direction", "value", "edge", "active_low"

static inline bool is_attribute(file_kind_t kind)
{
    return kind >= FILE_EXPORT && kind <= FILE_ACTIVE_LOW;
}

/* The number of spidevB.C. */
#define SPIDEV_NUMBER(bus, select) ((bus) << 8 | (select))

#define FILE_MAGIC "\0oledemu"

/* An abstract socket address. */
typedef struct {
    sa_family_t family;
    char magic[10];
    uint32_t run; /* tells one `oledemu exec` from another */
    uint32_t id;
    uint32_t kind;
    uint32_t number; /* of the bus, the spidev, the chip or the GPIO */
} file_name_t;

/* CALL_TIMEOUT announces a wait for something else, which time may not skip. It has no answer: the caller hangs up,
 * or follows it with a CALL_SLEEP once it has really waited. */
typedef enum {
    CALL_OPEN,    /* file: its kind; address: its number; value: the flags of open() */
    CALL_READ,    /* address: the buffer; value: the count */
    CALL_WRITE,   /* the same */
    CALL_IOCTL,   /* address: the argument; value: the request */
    CALL_SEEK,    /* address: the offset; value: SEEK_SET or SEEK_CUR */
    CALL_LOAD,    /* address: room for REGISTER_BYTES of a page; value: the address of the register that is read */
    CALL_PEEK,    /* the same before a write, so nothing is taken from a FIFO */
    CALL_STORE,   /* address: that of a register; value: the word */
    CALL_SYNC,    /* it returns once everything that was written past the library has been done */
    CALL_SLEEP,   /* value: the deadline in ns */
    CALL_TIMEOUT, /* the same */
} call_kind_t;

typedef struct {
    uint32_t kind;
    uint32_t file; /* its id */
    uint64_t address;
    uint64_t value;
} call_t;

/* After ANSWER_COPY_IN the caller sends the bytes, or an empty packet if the address is bad. After ANSWER_COPY_OUT it
 * receives them, and with ANSWER_INSTALL a descriptor; it then sends an int32_t: 0 or the descriptor, or -errno. */
typedef enum { ANSWER_RETURN, ANSWER_COPY_IN, ANSWER_COPY_OUT, ANSWER_INSTALL } answer_kind_t;

typedef struct {
    uint64_t kind;
    uint64_t address;
    int64_t value; /* the result or a negative errno, or the count */
} answer_t;

/* A register's address counts from the start of the peripherals, which have a page each. No register that is emulated
 * lies beyond REGISTER_BYTES of its page. */
enum { PERIPHERAL_BYTES = 1 << 24, REGISTER_PAGE_BYTES = 4096, REGISTER_BYTES = 0xF4, GPIO_PAGE = 0x200000 };

/* BCM2711 ARM Peripherals, 5.2 "Register View". */
enum {
    GPFSEL0 = 0x00,
    GPSET0 = 0x1C,
    GPCLR0 = 0x28,
    GPLEV0 = 0x34,
    GPIO_PUP_PDN_CNTRL_REG0 = 0xE4,
};

/* Processes append these to NOTES_FILE. They explain a run that has failed. */
typedef enum {
    NOTE_EXEC,         /* the process is about to become the program in `text` */
    NOTE_SPAWNED,      /* it has been started as that program, and may have run already */
    NOTE_LOADED,       /* it has the library: the program has loaded it, or could not be started */
    NOTE_WANTS_PI,     /* it looked for the path in `text`, which --board raspberry-pi would serve */
    NOTE_NO_REGISTERS, /* it was refused the path in `text` */
} note_kind_t;

typedef struct {
    uint32_t kind;
    int32_t pid;
    char text[120];
} note_t;

/* Mapped by every process. Time only grows. */
typedef struct {
    _Atomic int64_t now_ns;
    _Atomic int64_t lead_ns; /* of the programs' clocks over the module's */
    int64_t epoch_ns;        /* CLOCK_REALTIME at time 0 */
    uint32_t run;
    bool is_raspberry_pi;
    atomic_bool has_new_thread;    /* which may not have reached its first wait */
    atomic_bool may_have_exported; /* `export` or `unexport` has been opened, and no path looked at since */
} shared_clock_t;

/* CLOCK_MONOTONIC at time 0. Programs take a time of 0 to mean "never". */
#define UPTIME_NS INT64_C(1000000000000)
#define NS_PER_S INT64_C(1000000000)

#endif
