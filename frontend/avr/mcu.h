/* An AVR on its board, with the module on its pins.
 *
 * simavr runs the instructions, the UARTs, the EEPROM and the watchdog, and says where each chip has its registers.
 * The other peripherals are our own, because simavr lacks them or does not keep their timing. */
#ifndef OLEDEMU_AVR_MCU_H
#define OLEDEMU_AVR_MCU_H

#include "frontend/avr/chips.h"
#include "frontend/avr/counter.h"
#include "frontend/avr/firmware.h"
#include "frontend/board/outside.h"
#include "frontend/board/probe.h"

#include <avr_adc.h>
#include <avr_extint.h>
#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_timer.h>
#include <avr_twi.h>
#include <sim_avr.h>

/* A pin's place is 8 times its port, from A, plus its bit. ADC channels that have a pin of their own follow. */
enum { MAX_PORTS = 12, PORT_BITS = 8, PORT_PLACES = MAX_PORTS * PORT_BITS };

typedef struct mcu mcu_t;

/* What the chip does to the pins of a port, a bit each. An input whose level is set has its pull-up on. */
typedef struct {
    uint8_t outputs, levels;
} port_drive_t;

typedef struct {
    mcu_t *mcu;
    avr_ioport_t *io; /* NULL if the chip lacks it */
    port_drive_t drive;
    uint8_t inputs, input_levels; /* the pins that something outside drives, and how */
    uint8_t pulled_up;            /* by the module */
    uint8_t interrupt_pins;       /* those that are an INTn */
    uint8_t levels;
    uint32_t module_pins[PORT_BITS], all_module_pins;
} port_t;

typedef struct {
    avr_spi_t *io;
    int clock_place, data_place;
    bool reaches_module, is_busy, has_warned;
    spi_shift_t shift;
    bool is_heard; /* the byte under way gets out of the chip */
} spi_port_t;

typedef struct {
    avr_twi_t *io;
    int clock_place, data_place;
    bool reaches_module;
    enum { TWI_IDLE, TWI_STARTED, TWI_SENDING, TWI_RECEIVING } phase;
    bool is_busy;
    uint8_t next_status, next_data;
} twi_port_t;

typedef struct {
    int clock_place, in_place, out_place; /* NOWHERE if the chip has no USI */
    bool clock, data;                     /* as last seen on the pins */
    bool latch;                           /* the bit on the output */
    avr_int_vector_t start, overflow;
} usi_t;

typedef struct timer_unit timer_unit_t;

struct timer_unit {
    mcu_t *mcu;
    avr_timer_t *io; /* NULL for timer 4 of the ATmega32U4 */
    void (*read_settings)(timer_unit_t *timer);
    counter_t counter;
    uint32_t source_hz; /* 0 while it is stopped */
    unsigned prescaler_log2;
    uint64_t clocks; /* of the prescaler since power-on, when the counter last caught up */
    uint8_t high_byte;
    avr_io_addr_t low_registers[COUNTER_VALUES + 1]; /* of each value, and then of the count; 0 if absent */
    avr_int_vector_t *vectors[COUNTER_FLAGS];
};

enum { MAX_TIMERS = 8 };

typedef struct {
    timer_unit_t units[MAX_TIMERS];
    unsigned count;
    avr_int_vector_t timer4_vectors[COUNTER_FLAGS];
} timers_t;

typedef struct {
    avr_adc_t *io;
    bool has_converted; /* since it was enabled */
    uint16_t sample, result;
} adc_t;

enum { USB_ENDPOINTS = 8, USB_BANK_BYTES = 256 };

typedef struct {
    uint8_t flags, enables, control, type, size; /* UEINTX, UEIENX, UECONX, UECFG0X and UECFG1X */
    uint8_t bank[USB_BANK_BYTES];
    unsigned filled, taken;
} endpoint_t;

typedef struct {
    endpoint_t endpoints[USB_ENDPOINTS];
    bool is_attached;
    unsigned requests_done;
    enum { USB_IDLE, USB_SETUP, USB_DATA, USB_STATUS } stage;
    avr_int_vector_t general, endpoint;
} usb_t;

/* A register whose writes are checked for bits that are not emulated. */
typedef struct {
    mcu_t *mcu;
    gap_t gap;
    avr_io_write_t write;
    void *context;
} gap_watch_t;

enum { MAX_GAP_WATCHES = MAX_IOs + 32, MAX_NAMED_GAPS = 8 };

typedef struct {
    gap_watch_t watches[MAX_GAP_WATCHES];
    unsigned watch_count;
    words_t named[MAX_NAMED_GAPS];
    unsigned named_count, comparator_reads;
    bool has_read_past_ram, has_written_past_ram;
} gaps_t;

struct mcu {
    avr_io_t peripheral; /* so that simavr tells us of a reset */
    avr_t *avr;
    const char *name;
    const chip_t *chip;
    outside_t outside;
    live_t live;
    bool has_named_board;
    pin_map_t pin_map;
    found_wiring_t found;
    uint64_t bytes_before_start; /* that the module had taken when the CPU was last reset */
    probe_t *probe;              /* only on the chip that does that search */

    port_t ports[MAX_PORTS];
    avr_extint_t *external_interrupts;
    spi_port_t spi;
    twi_port_t twi;
    usi_t usi;
    timers_t timers;
    adc_t adc;
    usb_t usb;
    gaps_t gaps;

    bool has_ended;
    bool has_gone_past_ram; /* in this step, for which simavr has stopped the CPU */
    bool is_deeply_asleep;  /* the clock of the peripherals has stopped too */
    const char *crash;      /* its cause, or NULL */
    avr_flashaddr_t crash_pc;
};

/* ---- cpu.c: making the chip ---- */

/* Makes the chip and its board, but connects nothing. cpu_free() follows, whatever the result. */
bool cpu_make(mcu_t *mcu, const firmware_t *firmware, const options_t *options, error_text_t *error);
void cpu_free(mcu_t *mcu);

ps_t cpu_now_ps(const mcu_t *mcu);

/* The next of simavr's peripherals of that kind after `previous`, which is NULL at first. NULL at the end. */
void *cpu_peripheral(const mcu_t *mcu, const char *kind, const void *previous);

/* Takes a register over from simavr, unless its address is 0. Null functions make it plain memory. */
void cpu_take_register(mcu_t *mcu, avr_io_addr_t address, avr_io_read_t read, avr_io_write_t write, void *context);

/* The ones that the present instruction writes. SBI and CBI touch only one bit, though simavr writes back all. */
uint8_t cpu_ones_written(const mcu_t *mcu, uint8_t value);

/* ---- run.c ---- */

/* Connects everything, and runs until the run is over, or the CPU has ended or crashed. */
void cpu_run(mcu_t *mcu);

/* ---- interrupts.c ---- */

void interrupts_add(mcu_t *mcu, avr_int_vector_t *vector);

/* For an interrupt that follows a condition. `on_return` is called after its handler, to ask for it again. */
void interrupt_request(mcu_t *mcu, avr_int_vector_t *vector, bool is_requested);
void interrupt_on_return(mcu_t *mcu, avr_int_vector_t *vector, avr_irq_notify_t on_return);

/* Register handlers, with the chip as their context. A flag that is already set interrupts as soon as it is enabled,
 * and a flag is cleared by writing a one to it. */
void interrupts_write_enables(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context);
void interrupts_write_flags(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context);

/* ---- pin_interrupts.c ---- */

void pin_interrupts_connect(mcu_t *mcu);
void pin_interrupts_see(mcu_t *mcu, const port_t *port, uint8_t moved);

/* ---- pinout.c ---- */

/* Of a name like "PB1". NULL gives NOWHERE. */
int pinout_place(const char *name);
int pinout_adc_place(const mcu_t *mcu, unsigned channel);

/* Each is a find_place_fn with the chip as its context. The second refuses a pin that only the ADC has. */
int pinout_find(void *context, const char *word, error_text_t *error);
int pinout_find_port_pin(void *context, const char *word, error_text_t *error);

/* The board's name for it if --board was given, and else the chip's. */
words_t pinout_name(const mcu_t *mcu, int place);

/* ---- wiring.c ---- */

/* Sets `pin_map` and `found`. */
bool wiring_find(mcu_t *mcu, const firmware_t *firmware, const options_t *options, error_text_t *error);

/* To the probe. */
void wiring_show_port(mcu_t *mcu, const port_t *port);

/* ---- ports.c ---- */

void ports_find(mcu_t *mcu);
void ports_connect(mcu_t *mcu);
void ports_update(mcu_t *mcu);      /* after anything that may have moved a pin */
void ports_take_inputs(mcu_t *mcu); /* as they are now, and again whenever they change */
bool ports_is_output(const mcu_t *mcu, int place);
bool ports_level(mcu_t *mcu, int place);

static inline port_t *port_at(mcu_t *mcu, int place)
{
    return &mcu->ports[place / PORT_BITS];
}

/* The place's bit in the registers of that port; 0 if it belongs to another. */
static inline uint8_t port_bit(const port_t *port, int place)
{
    return (uint8_t)(place >= 0 && place / PORT_BITS == port->io->name - 'A' ? 1U << place % PORT_BITS : 0);
}

/* ---- spi_port.c, twi_port.c and usi.c ---- */

void spi_port_connect(mcu_t *mcu);
void spi_port_finish(mcu_t *mcu); /* the byte under way, if there is one */
bool spi_port_is_master(const mcu_t *mcu);
bool spi_port_idles_high(const mcu_t *mcu);

/* Brings the module up to the CPU's time. Unless `exactly`, it stops short of a byte that is under way. */
void spi_port_catch_up(mcu_t *mcu, bool exactly);

void twi_port_connect(mcu_t *mcu);
void twi_port_reset(mcu_t *mcu);
bool twi_port_is_on(const mcu_t *mcu);

void usi_connect(mcu_t *mcu);
void usi_override(const mcu_t *mcu, const port_t *port, port_drive_t *drive);
bool usi_see_pins(mcu_t *mcu); /* true if that may have changed what it drives */

/* ---- timers.c and timer_settings.c ---- */

void timers_connect(mcu_t *mcu);
void timers_reset(mcu_t *mcu);
void timers_update(mcu_t *mcu); /* after anything that may have changed their clocks */
void timers_see_pins(mcu_t *mcu, const port_t *port, uint8_t moved);

/* The registers of the fast timers and their PLLs. */
enum { TCCR4A = 0xC0, TCCR4B, TCCR4C, TCCR4D, TCCR4E, MEGA_PLLCSR = 0x49, PLLFRQ = 0x52 };
enum { TINY_PLLCSR = 0x47, TINY_GTCCR = 0x4C, TINY_TCCR1 = 0x50 };

/* Each sets a timer's mode and clock from its registers. */
void timer_read_usual_settings(timer_unit_t *timer);
void timer_read_fast_timer1_settings(timer_unit_t *timer);
void timer_read_timer4_settings(timer_unit_t *timer);

/* ---- adc.c ---- */

void adc_connect(mcu_t *mcu);
void adc_notice_sleep(mcu_t *mcu);

/* ---- serial.c and usb.c ---- */

void serial_connect(mcu_t *mcu);
void serial_feed(mcu_t *mcu); /* sends as much of --serial as is due and fits */
void serial_print(mcu_t *mcu, uint8_t byte);

void usb_connect(mcu_t *mcu);
void usb_reset(mcu_t *mcu);
void usb_feed(mcu_t *mcu);

/* ---- gaps.c: what is named in the report ---- */

/* After every peripheral has taken its registers. */
void gaps_connect(mcu_t *mcu);

/* `what` is like "the TWI port as a slave". Each is named once. */
void gaps_name(mcu_t *mcu, const char *what);
void gaps_report_access(mcu_t *mcu, bool is_write, unsigned address);

#endif
