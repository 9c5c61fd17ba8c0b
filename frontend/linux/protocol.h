/* What the preloaded library and `oledemu exec` say to each other.
 *
 * An open device is one end of a socket pair, so the real kernel does dup, fork, exec, poll and the last close. Its
 * socket name says what it is, so the library keeps no table. Each system call is a connection of its own, over which
 * the emulator reaches into the caller's memory as a driver would.
 */
#ifndef OLEDEMU_LINUX_PROTOCOL_H
#define OLEDEMU_LINUX_PROTOCOL_H

#include <stdatomic.h>
#include <stdint.h>
#include <sys/socket.h>

/* It names a private folder, which has these, and the stand-ins for /dev and /sys. */
#define FOLDER_VARIABLE "OLEDEMU_DEVICES"
#define SOCKET_FILE "socket"
#define CLOCK_FILE "clock"

enum { I2C_MAJOR = 89, SPIDEV_MAJOR = 153, GPIOCHIP_MAJOR = 254, MAX_COPY_BYTES = 65536 };

typedef enum { FILE_NONE, FILE_I2C, FILE_SPIDEV, FILE_GPIOCHIP, FILE_HANDLE, FILE_EVENTS, FILE_LINES } file_kind_t;

#define FILE_MAGIC "\0oledemu"

/* An abstract socket address. */
typedef struct {
    sa_family_t family;
    char magic[10];
    uint32_t run; /* tells one `oledemu exec` from another */
    uint32_t id;
    uint32_t kind;
} file_name_t;

typedef enum { CALL_OPEN, CALL_READ, CALL_WRITE, CALL_IOCTL, CALL_SLEEP, CALL_TIMEOUT } call_kind_t;

/* CALL_TIMEOUT announces a wait for something else, which time may not skip. It has no answer: the caller hangs up,
 * or follows it with a CALL_SLEEP once it has really waited. */
typedef struct {
    uint32_t kind;
    uint32_t file;    /* its id, or for CALL_OPEN its kind */
    uint64_t address; /* of the buffer, or the argument of the ioctl */
    uint64_t value;   /* the count, the request, the flags of open(), or the deadline in ns */
} call_t;

/* After ANSWER_COPY_IN the caller sends the bytes, or an empty packet if the address is bad. After ANSWER_COPY_OUT it
 * receives them, and with ANSWER_INSTALL a descriptor; it then sends an int32_t: 0 or the descriptor, or -errno. */
typedef enum { ANSWER_RETURN, ANSWER_COPY_IN, ANSWER_COPY_OUT, ANSWER_INSTALL } answer_kind_t;

typedef struct {
    uint64_t kind;
    uint64_t address;
    int64_t value; /* the result or a negative errno, or the count */
} answer_t;

/* Mapped by every process. Time only grows. */
typedef struct {
    _Atomic int64_t now_ns;
    _Atomic int64_t lead_ns; /* of the programs' clocks over the module's */
    int64_t epoch_ns;        /* CLOCK_REALTIME at time 0 */
    uint32_t run;
    atomic_bool is_loaded; /* by any program at all */
} shared_clock_t;

/* CLOCK_MONOTONIC at time 0. Programs take a time of 0 to mean "never". */
#define UPTIME_NS INT64_C(1000000000000)
#define NS_PER_S INT64_C(1000000000)

#endif
