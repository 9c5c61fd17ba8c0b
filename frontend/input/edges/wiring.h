/* Which channel of a capture is which pin. */
#ifndef OLEDEMU_EDGES_WIRING_H
#define OLEDEMU_EDGES_WIRING_H

#include "frontend/common/error.h"
#include "frontend/input/edges/window.h"

enum {
    PIN_COUNT = 32,
    SPI_PINS = OLEDEMU_PIN_SCK | OLEDEMU_PIN_MOSI,
    PARALLEL_PINS = OLEDEMU_PIN_DATA | OLEDEMU_PIN_WR | OLEDEMU_PIN_RD | OLEDEMU_PIN_E | OLEDEMU_PIN_RW,
};

typedef enum { BY_OPTION, BY_ANALYZER, BY_NAME, BY_MOVEMENT, REASON_COUNT } reason_t;

typedef struct {
    oledemu_bus_t bus;
    uint32_t pins;     /* that have a channel */
    uint32_t settled;  /* those, and the ones that --pins says are absent */
    uint32_t inverted; /* their channels are low when they are high */
    channels_t used;
    int channel_of[PIN_COUNT];
    reason_t reason_for[PIN_COUNT];

    uint32_t doubtful_pin; /* any of the rivals could be it */
    channels_t rivals;
    bool is_undersampled, has_stuck_dc;
    bool has_sound_i2c; /* nearly all the clocks of SCL are in whole transfers */
} wiring_t;

typedef struct {
    channel_t list[LIMIT_CHANNELS];
    channels_t present;
} channel_table_t;

/* Does nothing for NO_CHANNEL. */
void wiring_connect(wiring_t *wiring, uint32_t pin, int channel, reason_t reason);
int wiring_channel(const wiring_t *wiring, uint32_t pin);
channels_t wiring_channels(const wiring_t *wiring, uint32_t pins);
reason_t wiring_reason(const wiring_t *wiring, uint32_t pin);

/* The pin has a channel, by an option or a name and not by a guess. */
bool wiring_is_told(const wiring_t *wiring, uint32_t pin);

/* SCL, SCLK or the strobe. */
uint32_t wiring_clock_pin(const wiring_t *wiring);

/* Connects those of the pins that are not settled yet as another wiring has them. */
void wiring_copy_pins(wiring_t *wiring, const wiring_t *from, uint32_t pins);

/* Reads --pins. The error has the cause but no place. */
bool wiring_from_option(wiring_t *wiring, const char *option, const channel_table_t *channels, error_text_t *error);

/* --pins asks for this channel, or for a bit of it. For a format with more signals than can be followed. */
bool option_mentions(const char *option, const channel_t *channel);

/* Adds to a text: "I2C, scl=D0 sda=D1, by how they move"; the option that says the same; each channel on a line.
 * `activity` may be NULL. */
void describe_wiring(const wiring_t *wiring, const channel_table_t *channels, error_text_t *text);
void describe_as_option(const wiring_t *wiring, const channel_table_t *channels, error_text_t *text);
void describe_channels(const channel_table_t *channels, const activity_t *activity, error_text_t *text);

#endif
