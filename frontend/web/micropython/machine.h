/* The microcontroller under MicroPython's `machine` module, with a display wired to it. It is compiled to WebAssembly.
 *
 * A script runs twice. In the search, a probe records every pin until that shows the wiring. The second run is wired
 * that way, and is recorded. One instance of the WebAssembly module serves the two runs of one script.
 *
 * machine.ts calls the functions that are marked EXPORTED. Their times are microseconds, and their text and bytes are
 * in machine_buffer(). After the end of a run they do nothing. */
#ifndef OLEDEMU_MICROPYTHON_MACHINE_H
#define OLEDEMU_MICROPYTHON_MACHINE_H

#include "frontend/board/outside.h"
#include "frontend/board/probe.h"

#ifdef __EMSCRIPTEN__
#include <emscripten.h>
#define EXPORTED EMSCRIPTEN_KEEPALIVE
#else
#define EXPORTED
#endif

/* Interrupts are numbered with the GPIOs first, and then the timers. */
enum { GPIO_COUNT = 64, TIMER_COUNT = 64, NO_INTERRUPT = -1, SUPPLY_MV = 3300 };

/* These have the values of the constants of machine.Pin. */
typedef enum { MODE_IN, MODE_OUT, MODE_OPEN_DRAIN } gpio_mode_t;
enum { PULL_UP = 1 };
enum { IRQ_FALLING = 4, IRQ_RISING = 8 };

typedef struct {
    gpio_mode_t mode;
    bool latch, is_pulled_up;
    bool is_used, is_of_i2c_port;
    bool was_high;            /* when its edges were last looked for */
    unsigned trigger, caught; /* the edges that interrupt, and those that have come since the handler last ran */
} gpio_t;

typedef struct {
    bool is_running, is_pending;
    ps_t due_ps, period_ps; /* the period of a one-shot timer is 0 */
} soft_timer_t;

/* What starts afresh with each run. */
typedef struct {
    options_t options;
    pin_map_t pin_map;
    live_t live;
    bool has_used_spi, int_is_low;
    bool keeps_i2c; /* the last transfer that the probe saw had no STOP */
    gpio_t gpios[GPIO_COUNT];
    soft_timer_t timers[TIMER_COUNT];
    size_t unselected_words;
    unsigned last_interrupt;
    ps_t inputs_seen_ps;
    ps_t last_transfer_ps;   /* when the last one that reached the module ended */
    bool is_unanswered[128]; /* bytes were meant for that I2C address */
} run_t;

typedef struct {
    options_t options;
    pin_map_t given; /* by --pins */
    outside_t outside;
    probe_t *probe; /* only during the search */
    bool probe_has_enough;
    found_wiring_t found;
    char gpio_names[GPIO_COUNT][PLACE_NAME_BYTES];
    int gpio_count;
    uint8_t *buffer;
    error_text_t error;
    run_t run;
} machine_t;

extern machine_t machine;

/* ---- run.c ---- */

/* Makes room for so many bytes, and keeps those that are there. */
EXPORTED uint8_t *machine_buffer(size_t size);

/* Why one of the next three has given false. */
EXPORTED const char *machine_error(void);

/* The buffer has so many words of a command line, each with a zero after it. */
EXPORTED bool machine_begin_search(int word_count);
EXPORTED bool machine_begin_recording(void);
EXPORTED bool machine_end_recording(void);

/* After the recording has ended. The warnings are counted from 0, and NULL follows the last. */
EXPORTED const char *machine_wiring(void);
EXPORTED const char *machine_warning(unsigned index);

EXPORTED bool machine_is_over(void);

/* ---- recording.c ---- */

/* A script that has been silent for this long is between two frames. */
#define PAUSE_PS (10 * PS_MS)

/* For the session's on_start. */
void recording_begin(session_t *session);

/* It is cut short if the time ran out while the script was sending to the module. */
bool recording_end(bool is_cut_short, error_text_t *error);

EXPORTED const char *machine_recording(void);

/* ---- clock.c ---- */

EXPORTED double machine_now_us(void);
EXPORTED double machine_length_us(void);

/* The CPU is busy for that long. */
EXPORTED void machine_spend(double duration_us);

/* Waits until that time, or until an interrupt is pending. */
EXPORTED void machine_idle(double until_us);

/* A negative period stops the timer. */
EXPORTED void machine_set_timer(unsigned timer, double period_us, bool repeats);

EXPORTED int machine_pending_interrupt(void);

/* Gives the edges that a GPIO has caught. */
EXPORTED unsigned machine_clear_interrupt(unsigned interrupt);

/* ---- gpio.c ---- */

/* A find_place_fn. Any word names a GPIO, and "5", "GP5" and "GPIO5" are the same one. */
int gpio_find(void *context, const char *word, error_text_t *error);

/* Looks for edges on the GPIOs that interrupt, with the inputs as they are at that time. */
void gpio_catch_edges(ps_t time_ps);

/* The GPIO with the name in the buffer, or NOWHERE. */
EXPORTED int machine_gpio(void);
EXPORTED void machine_configure_gpio(int gpio, gpio_mode_t mode, unsigned pull);

/* Says whether the module is wired to that GPIO. */
EXPORTED bool machine_write_gpio(int gpio, bool high);
EXPORTED bool machine_read_gpio(int gpio);
EXPORTED int32_t machine_read_millivolts(int gpio);
EXPORTED void machine_watch_gpio(int gpio, unsigned trigger);

/* ---- ports.c ---- */

/* Sends or receives the bytes of the buffer, and says whether the address was acknowledged. With a negative address
 * there is no START, and the transfer that is under way goes on. */
EXPORTED bool machine_transfer_i2c(int scl, int sda, uint32_t clock_hz, int address, bool read, size_t count,
                                   bool stop);

/* `mode` is 2 * CPOL + CPHA. With no bytes, it only puts the clock at its idle level. */
EXPORTED void machine_write_spi(int sck, int mosi, uint32_t clock_hz, unsigned mode, unsigned bits, bool lsb_first,
                                size_t count);

/* ---- wiring.c ---- */

bool wiring_begin_search(error_text_t *error);

/* Adds to --pins what the search has shown, and chooses the bus unless that is given. */
bool wiring_end_search(pin_map_t *pin_map, oledemu_bus_t *bus, error_text_t *error);

#endif
