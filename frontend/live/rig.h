/* A module wired to a program that is running, for exec and avr: a session, with its recording, window and finger.
 *
 * An instance's bus is fixed when it is made, but a program shows its bus only by using it. Until then a trial
 * instance answers, and the events are held for the real one.
 */
#ifndef OLEDEMU_RIG_H
#define OLEDEMU_RIG_H

#include "emu/host/trace_writer.h"
#include "emu/inspect.h"
#include "frontend/common/output.h"
#include "frontend/live/hookup.h"
#include "frontend/live/viewer.h"
#include "frontend/session/event_queue.h"
#include "frontend/session/session.h"

typedef struct {
    const options_t *options;
    const hookup_t *hookup;
    session_t session;
    ps_t now_ps;
    FILE *console; /* for what the program prints: standard output, unless a report goes there */

    /* The owner may set these after rig_open(). */
    void *context;
    void (*on_int)(void *context, ps_t time_ps, bool high);

    oledemu_config_t config; /* its bus is OLEDEMU_DIRECT until that is known */
    options_t trial_options;
    session_t trial;
    event_queue_t held;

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
    problem_t problem;
} rig_t;

/* ---- rig.c ---- */

/* rig_finish() or rig_abandon() follows, whatever the result. */
bool rig_open(rig_t *rig, const options_t *options, const hookup_t *hookup, bool unknown_gaps, problem_t *problem);

/* The instance that answers for now. */
oledemu_t *rig_module(const rig_t *rig);

/* Settles the bus, unless it is settled already, and gives the one that the display is on. */
oledemu_bus_t rig_choose_bus(rig_t *rig, oledemu_bus_t bus);

/* Applies the event now, and moves time to its end. */
oledemu_status_t rig_apply(rig_t *rig, event_t event, uint8_t *reply);

/* By --for, by closing the window, or by a problem. */
bool rig_is_over(const rig_t *rig);

/* Reports as `run` does, and frees everything. */
exit_status_t rig_finish(rig_t *rig);
exit_status_t rig_abandon(rig_t *rig, const problem_t *problem);

/* ---- time.c ---- */

/* Moves time on, through the taps and the edges of INT on the way. An earlier time changes nothing. */
void rig_advance(rig_t *rig, ps_t time_ps);

/* The next time at which INT may move by itself or by a tap, or PS_FOREVER. */
ps_t rig_next_int_ps(const rig_t *rig);

/* Real time since rig_open(). */
ps_t rig_real_ps(const rig_t *rig);

/* With --view: waits for real time to catch up, shows the window the present, and takes its touches. */
void rig_keep_pace(rig_t *rig);

/* ---- buses.c ---- */

void rig_set_pins(rig_t *rig, uint32_t mask, uint32_t levels);

/* With what the module drives. */
uint32_t rig_pins(rig_t *rig);

/* Each takes its time at that clock, and gives whether it was acknowledged. `has_payload` is for a host that knows
 * that bytes follow. */
bool rig_i2c_start(rig_t *rig, uint32_t clock_hz, uint8_t address, bool read, bool has_payload);
bool rig_i2c_send(rig_t *rig, uint32_t clock_hz, const uint8_t *bytes, size_t count);
void rig_i2c_receive(rig_t *rig, uint32_t clock_hz, uint8_t *bytes, size_t count);
void rig_i2c_stop(rig_t *rig);

void rig_set_clock(rig_t *rig, uint32_t clock_hz);

#endif
