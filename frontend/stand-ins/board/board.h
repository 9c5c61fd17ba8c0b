/* What every stand-in is built on: pins, buses, virtual time, interrupts, tasks and the end of a run.
 * It knows no vendor, and is not installed. A stand-in defines `board_chip`, and turns its vendor's calls into these.
 *
 * The firmware's own instructions take no time. Time passes only in board_wait_for(), and that is also the only place
 * where transfers go on, interrupts are taken and tasks are switched.
 */
#ifndef OLEDEMU_STAND_INS_BOARD_H
#define OLEDEMU_STAND_INS_BOARD_H

#include "controllers/length.h"
#include "emu/text.h"
#include "frontend/stand-ins/oledemu_board.h"

#include <stdio.h>

enum { BOARD_GPIOS = 256, BOARD_ANALOG_INPUTS = 32, BOARD_CORES = 2, BOARD_SUPPLY_MV = 3300 };

#define BOARD_NEVER UINT64_MAX

typedef struct {
    char text[16];
} board_name_t;

/* The stand-in's own part. */
typedef struct {
    const char *name;                                /* "STM32" */
    void (*reset)(void);                             /* as a module is connected */
    board_name_t (*name_gpio)(oledemu_gpio_t gpio);  /* "PB12"; empty if the chip has no such pin */
    void (*on_edge)(oledemu_gpio_t gpio, bool rose); /* the interrupt of a pin */
    const char *output_advice;                       /* how to make a pin an output */
    const char *port_advice;                         /* how to give pins to a port */
    oledemu_gpio_t first_analog_gpio;                /* where the ADC's inputs lie on pins in a row */
    unsigned analog_gpio_count;
    bool has_growing_polls; /* see board_poll(). They always grow where there are tasks */
} board_chip_t;

extern const board_chip_t board_chip;

/* ---- time.c ---- */

uint64_t board_now(void);
uint64_t board_deadline(uint64_t count, uint64_t unit_ps); /* that long from now, or BOARD_NEVER */

typedef struct {
    uint64_t until_ps;
    bool (*is_done)(const void *context); /* ends the wait sooner; may be NULL */
    const void *context;
    bool frees_cpu; /* tasks of a lower priority may run meanwhile */
    bool is_brief;  /* it is a part of a call, where a run had better not end */
} board_wait_t;

/* Says whether `is_done` came true. */
bool board_wait_for(board_wait_t wait);

void board_delay(uint64_t count, uint64_t unit_ps);
void board_poll(void);              /* for every call that a busy-wait may be spinning on */
void board_idle(uint64_t until_ps); /* or until an interrupt, the end of a transfer or another task has come between */

/* For a stand-in that runs the firmware's main loop itself, to tell a pass that has done nothing. */
unsigned board_count_waits(void);
uint64_t board_hash_variables(void); /* in spin.c */

/* Its owner keeps it in one place from board_schedule() until it has fired or is cancelled. */
typedef struct board_timer board_timer_t;
struct board_timer {
    void (*fire)(void *context);
    void *context;
    bool is_hardware; /* it runs no firmware, so it need not wait for interrupts to be allowed */
    uint64_t due_ps;
    board_timer_t *next;
};

void board_schedule(board_timer_t *timer, uint64_t due_ps);
bool board_cancel(board_timer_t *timer); /* says whether it was scheduled */

bool board_mask_interrupts(bool masked); /* gives what it was before */
bool board_are_interrupts_masked(void);
bool board_is_in_interrupt(void);

/* ---- tasks.c ---- */

/* main() is a task too, on core 0 and above every priority. Tasks of one priority take turns of 1 ms. */
typedef struct board_task board_task_t;
struct board_task {
    void (*entry)(void *argument);
    void *argument;
    int priority;
    unsigned core;
    bool is_unpinned; /* it belongs to core 0, and runs on another core while core 0 is taken */
    bool is_suspended;
    unsigned keeps_cpu; /* while it is not 0, no other task takes the core */
    void *user;         /* from malloc(), and freed with the task */

    /* The rest is the board's. */
    bool is_masked, has_ended;
    uint64_t turn;
    const board_wait_t *wait;
    void *context; /* with the stack */
    board_task_t *next;
};

/* The new task first runs when this one waits. It stays valid until the run ends. */
board_task_t *board_create_task(board_task_t settings);
board_task_t *board_current_task(void);
board_task_t *board_first_task(void); /* that of main(). The others follow it by `next` */
void board_end_task(board_task_t *task);
void board_reschedule(void); /* after anything that may have ended a task's wait */
void board_yield(void);      /* to the other tasks of this priority */

/* ---- queue.c ---- */

/* With items of no size it is a semaphore. free() ends it. */
typedef struct {
    size_t item_bytes, capacity, count, first;
    board_task_t *owner; /* of a mutex, which has taken it `depth` times */
    unsigned depth;
    uint8_t items[];
} board_queue_t;

board_queue_t *board_new_queue(size_t capacity, size_t item_bytes, size_t count);

/* Each frees the CPU while it waits, and says whether it succeeded by that time. An interrupt cannot wait. */
bool board_send(board_queue_t *queue, const void *item, bool to_front, uint64_t until_ps);
bool board_receive(board_queue_t *queue, void *item, bool only_look, uint64_t until_ps);
bool board_lock(board_queue_t *mutex, uint64_t until_ps); /* its owner may lock it again */
bool board_unlock(board_queue_t *mutex);

/* ---- gpio.c ---- */

/* A test often leaves out the set-up that main() does, so an UNSET pin acts as an output unless the board is strict. */
typedef enum { BOARD_UNSET, BOARD_OUTPUT, BOARD_INPUT, BOARD_PERIPHERAL } board_mode_t;

enum { BOARD_FALLING = 1, BOARD_RISING = 2 };

typedef struct {
    board_mode_t mode;
    bool latch, pulled_up, pulled_down;
    const void *port; /* that a PERIPHERAL pin was given to, or NULL if that is not known */
    unsigned edges;   /* that interrupt */

    /* The rest is the board's. */
    bool is_driven_outside, is_high_outside;
    uint32_t outside_mv;
    bool is_written_in_vain;
    unsigned pending_edges;
} board_gpio_t;

board_gpio_t *board_gpio(oledemu_gpio_t gpio); /* one that leads nowhere, if it is out of range */
void board_drive(oledemu_gpio_t gpio);         /* after its settings have changed */
void board_write(oledemu_gpio_t gpio, bool high);
bool board_read(oledemu_gpio_t gpio);
bool board_level(oledemu_gpio_t gpio); /* the same, and it takes no time */
uint32_t board_read_analog(unsigned input, unsigned bits);

/* ---- transfers.c ---- */

typedef enum { TRANSFER_DONE, TRANSFER_NACK, TRANSFER_TIMEOUT } transfer_result_t;

typedef struct {
    uint8_t address;
    bool read;
    bool continued, keeps_bus; /* no START before it, no STOP after it */
    uint8_t prefix[2];         /* written first. A read follows it with a repeated START */
    unsigned prefix_count;
} i2c_format_t;

typedef struct {
    unsigned word_bits;
    bool idles_high, samples_second_edge, lsb_first;
    bool drives_cs;          /* every CS#, and not only those whose pin is given to the port */
    unsigned buffered_words; /* that the port takes ahead of the wire, and sends even after the deadline */
} spi_settings_t;

typedef struct transfer transfer_t;
struct transfer {
    void *port;
    void *handle;          /* what the firmware knows the port by, if that is something else */
    const char *port_name; /* "SPI2" */
    bool is_i2c;
    i2c_format_t i2c;
    spi_settings_t spi;
    uint32_t clock_hz; /* on I2C it may be 0, for the module's own */
    uint64_t deadline_ps;
    oledemu_gpio_t clock_gpio, data_gpio; /* only the search for the wiring reads these */

    const void *sent; /* or NULL, to send `filler` */
    uint16_t filler;
    void *received; /* may be NULL */
    size_t count;
    unsigned word_bytes; /* in memory: 1, 2 or 4 */

    /* For a transfer in the background. The first is called as it ends, and must not run firmware or wait. */
    void (*on_end)(const transfer_t *transfer);
    void (*on_interrupt)(const transfer_t *transfer);
    bool may_change; /* the firmware is meant to draw in the buffer meanwhile, as with circular DMA */
    unsigned kind;   /* the caller's own */

    transfer_result_t result;
};

transfer_result_t board_transfer(const transfer_t *transfer);

/* The words are read from memory as the wire reaches them. The call that the firmware made ends with
 * board_leave_transfers(), which finishes them there if the firmware could not otherwise wait for them. */
void board_start_transfer(const transfer_t *transfer);
void board_leave_transfers(void);
void board_abort_transfers(const void *port);
bool board_is_port_busy(const void *port);

/* ---- run.c ---- */

bool board_is_strict(void);
const oledemu_wiring_t *board_wiring(void); /* of the first module */

/* For what the firmware prints on a serial port. */
void board_print(const uint8_t *bytes, size_t count);

/* A mistake that the module cannot see, or cannot name. Each format is reported once. */
void board_warn(const char *format, ...) PRINTF_LIKE(1);

/* The firmware cannot go on. */
_Noreturn void board_fail(const char *format, ...) PRINTF_LIKE(1);

/* The firmware needs something that the stand-in does not have, so there is no verdict. */
_Noreturn void board_give_up(const char *reason);

#endif
