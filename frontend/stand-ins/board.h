/* What the stand-ins share: one clock, pins and buses, in front of the modules. Not installed. */
#ifndef OLEDEMU_STAND_INS_BOARD_H
#define OLEDEMU_STAND_INS_BOARD_H

#include "frontend/stand-ins/oledemu_board.h"

#include <setjmp.h>

enum { BOARD_MODULES = 4, BOARD_LINES = 256, BOARD_JOBS = 16 };

#define BOARD_NEVER UINT64_MAX

/* A test often leaves out the set-up that main() does, so a line that is UNSET acts as an output once written. */
typedef enum { LINE_UNSET, LINE_OUTPUT, LINE_INPUT, LINE_PERIPHERAL } line_mode_t;

enum { EDGE_FALLING = 1, EDGE_RISING = 2 };

typedef struct {
    line_mode_t mode;
    bool latch, pulled_up, pulled_down;
    unsigned edges; /* that interrupt */
} line_t;

typedef struct {
    oledemu_t *oled;
    oledemu_wiring_t wiring;
    uint32_t i2c_hz; /* what it was last told */
    bool int_was_low, sck_idles_high;
    bool addressed; /* by the I2C transfer under way */
} module_t;

/* An IT or DMA transfer. */
typedef struct job job_t;
struct job {
    void (*run)(const job_t *job);
    void *port;
    unsigned kind;
    uint16_t address, memory_address, memory_bytes;
    const uint8_t *sent;
    uint8_t *received;
    size_t count;
};

typedef struct {
    module_t modules[BOARD_MODULES];
    size_t module_count;
    line_t lines[BOARD_LINES];
    uint64_t now_ps;
    jmp_buf *escape; /* while oledemu_run() runs */
    uint64_t escape_ps;
    void (*on_edge)(oledemu_line_t line, unsigned edge);
    bool in_interrupt;
    job_t jobs[BOARD_JOBS];
    size_t job_count;
} board_t;

extern board_t board;

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares its argument. */
#define EACH_MODULE(module) \
    for (module_t *module = board.modules; module < board.modules + board.module_count; module++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The stand-in's own part of oledemu_connect(). */
void board_reset_chip(void);

/* board.c: time */
uint64_t board_now(void);
void board_spend(uint64_t duration_ps);            /* inside a call, where nothing else can happen */
void board_wait(uint64_t count, uint64_t unit_ps); /* with interrupts */
void board_poll(void);                             /* a call that a busy-wait may be spinning on */
void board_begin_call(void);
uint64_t board_deadline(uint64_t count, uint64_t unit_ps); /* that long from now, or BOARD_NEVER */
bool board_has_room_for_job(void);
void board_start_job(const job_t *job);

/* board_lines.c */
line_t *board_line(oledemu_line_t line); /* one that leads nowhere, if it is out of range */
void board_drive(oledemu_line_t line);   /* after its line_t has changed */
void board_write(oledemu_line_t line, bool high);
bool board_read(oledemu_line_t line);

/* board_buses.c */
typedef enum { TRANSFER_DONE, TRANSFER_NACK, TRANSFER_TIMEOUT } transfer_result_t;

typedef struct {
    const void *port;
    uint32_t clock_hz; /* with 0, the instance's own */
    uint64_t deadline_ps;
    uint8_t address;
    bool continued, keeps_bus; /* no START before it, no STOP after it */
    bool read;
    const uint8_t *sent;
    uint8_t *received;
    size_t count;
} i2c_transfer_t;

transfer_result_t board_i2c(const i2c_transfer_t *transfer);

typedef struct {
    const void *port;
    uint32_t clock_hz;
    uint64_t deadline_ps;
    unsigned word_bits;
    bool idles_high, samples_second_edge, lsb_first;
    bool drives_cs;   /* every CS#, and not only those whose line is given to the port */
    bool wide;        /* the words are uint16_t */
    const void *sent; /* or NULL, to send `filler` */
    uint16_t filler;
    void *received; /* may be NULL */
    size_t count;
} spi_transfer_t;

transfer_result_t board_spi(const spi_transfer_t *transfer);

#endif
