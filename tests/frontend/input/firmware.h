/* The waveform of firmware that is right, and what a bench does to it. */
#ifndef OLEDEMU_TESTS_FIRMWARE_H
#define OLEDEMU_TESTS_FIRMWARE_H

#include "tests/frontend/input/wave.h"
#include "tests/frontend/session/command.h"

typedef struct {
    oledemu_bus_t bus;
    uint8_t address;        /* on I2C; 0 for 3C */
    bool uses_pages;        /* and not a window */
    bool sends_bytes_apart; /* each command byte has a transfer of its own */
    bool shares_bus;        /* a card, which OTHER selects, or a sensor is served between the display's transfers */
} firmware_t;

/* An idle bus, and then a pulse on RES#. */
wave_t *firmware_boot(void);
void firmware_init(wave_t *wave, const firmware_t *firmware);
void firmware_frame(wave_t *wave, const firmware_t *firmware);
void firmware_send(wave_t *wave, const firmware_t *firmware, bool is_data, const uint8_t *bytes, size_t count);
void firmware_serve_other(wave_t *wave, const firmware_t *firmware, size_t count);

/* The boot, the init, one frame and a rest. */
wave_t *firmware_run(const firmware_t *firmware);

void wave_crop(wave_t *wave, ps_t from_ns, ps_t to_ns);

/* Turns a line over for that long. */
void wave_glitch(wave_t *wave, uint32_t line, ps_t at_ns, ps_t width_ns);
void wave_invert(wave_t *wave, uint32_t lines);

/* Runs the command on the wave. What it prints has the findings, and no picture. */
outcome_t replay_wave(const wave_t *wave, const probe_t *probes, const char *options);

/* Whether the last replay left the picture that firmware_frame() draws. */
bool shows_the_frame(void);

/* The first warning or error in a report, other than for a glitch; or NULL. */
const char *blame_in(const char *report);

#endif
