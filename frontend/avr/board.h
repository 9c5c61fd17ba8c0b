/* An AVR in simavr, with the module on its pins. The SPI and TWI ports are our own, because simavr's take no notice
 * of their clock registers. */
#ifndef OLEDEMU_AVR_BOARD_H
#define OLEDEMU_AVR_BOARD_H

#include "frontend/avr/firmware.h"
#include "frontend/live/spi.h"

#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_twi.h>
#include <sim_avr.h>

/* A pin's place is 8 times its port, from A, plus its bit. */
enum { MAX_PORTS = 12, PORT_BITS = 8 };

typedef struct board board_t;

typedef struct {
    board_t *board;
    avr_ioport_t *io; /* NULL if the chip lacks it */
    avr_io_write_t write_port, write_direction, write_toggle;
    avr_io_read_t read_pins;
    uint32_t pins[PORT_BITS]; /* the module's, or 0 */
} port_t;

typedef struct {
    avr_spi_t *io;
    bool reaches_module, is_busy, has_warned;
    spi_shift_t shift;
    bool is_heard; /* the byte under way gets out of the chip */
} spi_port_t;

typedef struct {
    avr_twi_t *io;
    bool reaches_module;
    enum { TWI_IDLE, TWI_STARTED, TWI_SENDING, TWI_RECEIVING } phase;
    bool is_busy;
    uint8_t next_status, next_data;
} twi_port_t;

struct board {
    avr_io_t peripheral; /* so that simavr tells us of a reset */
    avr_t *avr;
    const char *mcu;
    live_t live;
    pin_map_t pin_map;
    pin_map_t usual; /* where the chip has its SPI and TWI pins, if we know */
    port_t ports[MAX_PORTS];
    spi_port_t spi;
    twi_port_t twi;
    bool has_ended, is_mid_line;
    const char *crash; /* its cause, or NULL */
    avr_flashaddr_t crash_pc;
};

/* ---- cpu.c ---- */

/* cpu_free() follows, whatever the result. */
bool cpu_make(board_t *board, const firmware_t *firmware, const options_t *options, error_text_t *error);
void cpu_free(board_t *board);

/* Until the run is over, or the CPU has ended or crashed. */
void cpu_run(board_t *board);

ps_t cpu_now_ps(const board_t *board);
avr_io_t *cpu_peripheral(const board_t *board, const char *kind); /* the first of that kind, or NULL */

/* Takes a register over from simavr. Null functions make it plain memory. */
void cpu_take_register(board_t *board, avr_io_addr_t address, avr_io_read_t read, avr_io_write_t write);

/* ---- pinout.c ---- */

bool pinout_choose(board_t *board, const char *pins, error_text_t *error);

/* The chip's own pins for these roles are the ones that the module is on. */
bool pinout_is_usual(const board_t *board, uint32_t pins);

/* ---- ports.c ---- */

void ports_find(board_t *board);
void ports_connect(board_t *board);
void ports_update(board_t *board); /* after anything that may have moved a pin */
bool ports_is_output(const board_t *board, int place);

/* ---- spi_port.c and twi_port.c ---- */

void spi_port_connect(board_t *board);
void spi_port_finish(board_t *board);         /* the byte under way, if there is one */
uint32_t spi_port_pins(const board_t *board); /* those that it has taken from their port */

/* Brings the module up to the CPU's time. Unless `exactly`, it stops short of a byte that is under way. */
void spi_port_catch_up(board_t *board, bool exactly);

void twi_port_connect(board_t *board);
void twi_port_reset(board_t *board);
uint32_t twi_port_pins(const board_t *board);

#endif
