/* Builds waveforms, as the datasheets draw them, for the tests of captures. Times are nanoseconds. */
#ifndef OLEDEMU_TESTS_WAVE_H
#define OLEDEMU_TESTS_WAVE_H

#include "tests/frontend/input/recording.h"

enum {
    SCL = OLEDEMU_PIN_SCL,
    SDA = OLEDEMU_PIN_SDA,
    SCK = OLEDEMU_PIN_SCK,
    MOSI = OLEDEMU_PIN_MOSI,
    CS = OLEDEMU_PIN_CS,
    DC = OLEDEMU_PIN_DC,
    RES = OLEDEMU_PIN_RES,
    WR = OLEDEMU_PIN_WR,
    E = OLEDEMU_PIN_E,
    /* Lines that are no pin of a display. */
    STAYS_LOW = 1 << 27,
    STAYS_HIGH = 1 << 28,
    OTHER = 1 << 29,
    ANOTHER = 1 << 30,
};

/* A channel of a file: the line that it probes, and its name. A list of them ends with a line of 0. */
typedef struct {
    uint32_t line;
    const char *name;
} probe_t;

#define PROBES(...) ((const probe_t[]){__VA_ARGS__, {0}})
#define P(line)    \
    {              \
        line, NULL \
    }

typedef struct {
    ps_t now_ns;
    size_t count;
    edge_t edges[1 << 20]; /* the first is the initial state */
} wave_t;

/* There is one wave, which this starts again. */
wave_t *wave_new(uint32_t levels);

/* Waits, and then sets the lines in `mask`. */
void wave_step(wave_t *wave, ps_t wait_ns, uint32_t mask, uint32_t levels);

/* Toggles a line all through the wave so far. */
void wave_overlay(wave_t *wave, uint32_t line, ps_t half_period_ns);

void wave_i2c_bytes(wave_t *wave, uint8_t address, const uint8_t *bytes, size_t count);
void wave_bytes(wave_t *wave, oledemu_bus_t bus, uint32_t select, bool is_data, const uint8_t *bytes, size_t count);

/* The bytes are arbitrary, but the same each time. */
void wave_i2c(wave_t *wave, uint8_t address, size_t count);
void wave_burst(wave_t *wave, oledemu_bus_t bus, bool is_data, size_t count);

/* A reset, then commands and data. All its times are multiples of 250 ns. */
wave_t *wave_session(oledemu_bus_t bus);

/* The levels of the probes at a time, a bit each. */
uint32_t wave_sample(const wave_t *wave, const probe_t *probes, ps_t time_ns);

const char *wave_as_vcd(const wave_t *wave, const probe_t *probes);

/* The file must have been read as exactly these pins of the wave. */
void assert_wave(const recording_t *recording, const wave_t *wave, uint32_t pins);

#endif
