/* A module wired to a program that is running, for exec and avr: a session, with its recording, window and finger.
 *
 * An instance's bus and panel are fixed when it is made, but a program shows them only by its traffic. Until both are
 * known a trial instance answers, and the events are queued for the real one.
 */
#ifndef OLEDEMU_LIVE_H
#define OLEDEMU_LIVE_H

#include "emu/host/trace_writer.h"
#include "emu/inspect.h"
#include "frontend/common/output_file.h"
#include "frontend/live/pin_map.h"
#include "frontend/live/timed_goldens.h"
#include "frontend/live/viewer.h"
#include "frontend/session/event_queue.h"
#include "frontend/session/session.h"

/* A finding about the program, made while the trial instance was answering. */
typedef struct {
    size_t events_before;
    rule_id_t rule;
    uint32_t detail;
    char message[200];
    const char *fix;
} queued_finding_t;

enum { MAX_QUEUED_FINDINGS = 16 };

/* It answers until the panel has been guessed. */
#define TRIAL_PANEL "ssd1306-128x64"

typedef struct {
    const options_t *options;
    const pin_map_t *pin_map;
    session_t session;
    ps_t now_ps;
    FILE *console;    /* for what the program prints: standard output, unless a report goes there */
    bool is_mid_line; /* there, as far as the owner has said */

    /* The owner may set these after live_open(). */
    bool is_wired_by_movement; /* for the report */
    void *context;
    void (*on_int)(void *context, ps_t time_ps, bool high);
    void (*on_key)(void *context, const char *key, bool is_down); /* for those in options->keys */

    oledemu_config_t config; /* its bus is OLEDEMU_DIRECT, and its panel NULL, until each is known */
    options_t trial_options;
    session_t trial;
    event_queue_t queue;
    queued_finding_t findings[MAX_QUEUED_FINDINGS];
    unsigned finding_count;
    ps_t first_byte_ps; /* that the trial instance took */
    ps_t traffic_ps;    /* when the program last did anything to the module */
    bool has_run_out;   /* of the time that --for gives, with the bus at rest */
    timed_goldens_t goldens;

    uint32_t levels, driven; /* of the pins, by the host */
    uint32_t clock_hz;
    unsigned spi_clocks; /* before the bus is known, while CS# is low */
    bool mosi_has_moved, has_used_spi, has_used_i2c, has_found_3c, has_warned_of_bit_order;

    unsigned tap_edges; /* done so far; each tap has two */
    ps_t int_seen_ps;
    bool int_is_low;

    output_t recording;
    viewer_t viewer;
    trace_writer_t *to_recording, *to_viewer;
    bool is_only_looking; /* the event changes nothing, and stays out of the traces */
    ps_t real_start_ps, shown_ps;

    bool failed;
    error_text_t error;
} live_t;

/* ---- live.c ---- */

/* live_finish() or live_abandon() follows, whatever the result. */
bool live_open(live_t *live, const options_t *options, const pin_map_t *pin_map, bool unknown_gaps,
               error_text_t *error);

/* The instance that answers for now. */
oledemu_t *live_module(const live_t *live);

/* Settles the bus, unless it is settled already, and gives the one that the display is on. */
oledemu_bus_t live_choose_bus(live_t *live, oledemu_bus_t bus);

/* Guesses the panel now, if that has yet to be done and the display has had any bytes. */
void live_choose_panel(live_t *live);

/* Ends the line on the console, if the program has left one open. */
void live_end_line(live_t *live);

/* Applies the event now, and moves time to its end. */
oledemu_status_t live_apply(live_t *live, event_t event, uint8_t *reply);

/* inspect_report(), at the present time. `fix` has to outlive the run. */
void live_report(live_t *live, rule_id_t rule, uint32_t detail, const char *message, const char *fix);

/* By --for, by closing the window, or by an error. */
bool live_is_over(const live_t *live);

/* Settles the bus and the panel, and completes the recording. If it gives false, `error` says why. It is the first step
 * of live_finish(). An owner that wants no report calls it, and then live_discard(). */
bool live_stop(live_t *live);

/* Reports as `run` does, and frees everything. */
exit_status_t live_finish(live_t *live);
exit_status_t live_abandon(live_t *live, const error_text_t *error);

/* Frees everything, and reports nothing. It is for a run with no window. */
void live_discard(live_t *live);

/* ---- time.c ---- */

/* Moves time on, through the taps, the goldens and the edges of INT on the way. An earlier time changes nothing. */
void live_advance(live_t *live, ps_t time_ps);

/* The next time at which INT may move by itself or by a tap, or PS_FOREVER. */
ps_t live_next_int_ps(const live_t *live);

/* Real time since live_open(). */
ps_t live_real_ps(const live_t *live);

/* With --view: waits for real time to catch up, shows the window the present, and takes its touches and keys. */
void live_keep_pace(live_t *live);

/* ---- buses.c ---- */

void live_set_pins(live_t *live, uint32_t mask, uint32_t levels);

/* With what the module drives. */
uint32_t live_pins(live_t *live);

/* Each takes its time at that clock, and gives whether it was acknowledged. `has_payload` is for a host that knows
 * that bytes follow. */
bool live_i2c_start(live_t *live, uint32_t clock_hz, uint8_t address, bool read, bool has_payload);
bool live_i2c_send(live_t *live, uint32_t clock_hz, const uint8_t *bytes, size_t count);
void live_i2c_receive(live_t *live, uint32_t clock_hz, uint8_t *bytes, size_t count);
void live_i2c_stop(live_t *live);

void live_set_clock(live_t *live, uint32_t clock_hz);

#endif
