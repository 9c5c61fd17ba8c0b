/* One module as the board sees it. Bytes are gathered in a write buffer, and reach the instance in runs.
 * SPI goes as bytes while the chip takes them as they are meant, and otherwise as the edges on the wires. */
#ifndef OLEDEMU_STAND_INS_MODULE_H
#define OLEDEMU_STAND_INS_MODULE_H

#include "frontend/stand-ins/board/board.h"

enum { WRITE_BUFFER_BYTES = 2048, ASSUMED_I2C_HZ = 400000 };

/* The instance is a test's oledemu_t, or the runner's live run. */
typedef struct {
    /* A test may look at its instance, or move its time, between any two calls. Nobody looks at the runner's, so
     * these two are NULL there, and the module is told only what matters. */
    uint64_t (*now)(void *instance);
    uint32_t (*i2c_clock_hz)(void *instance);

    void (*wait_until)(void *instance, uint64_t time_ps); /* an earlier time changes nothing */
    void (*set_pins)(void *instance, uint32_t mask, uint32_t levels);
    uint32_t (*pins)(void *instance);
    void (*set_rail)(void *instance, oledemu_rail_t rail, bool on);

    oledemu_bus_t (*spi_bus)(void *instance, unsigned word_bits); /* the module's bus, as such words come */
    void (*spi_write)(void *instance, uint32_t clock_hz, bool data, const uint8_t *bytes, size_t count);

    bool (*i2c_start)(void *instance, uint32_t clock_hz, uint8_t address, bool read, bool has_payload);
    void (*i2c_send)(void *instance, uint32_t clock_hz, const uint8_t *bytes, size_t count);
    uint8_t (*i2c_receive)(void *instance, uint32_t clock_hz);
    void (*i2c_stop)(void *instance);
} module_calls_t;

extern const module_calls_t module_calls_of_library;

typedef enum { BYTES_COMMAND, BYTES_DATA, BYTES_I2C } bytes_kind_t;

typedef struct {
    bytes_kind_t kind;
    uint32_t clock_hz;
    uint64_t start_ps, byte_ps;
} bytes_head_t;

/* A bit on the wire. */
typedef struct {
    uint64_t start_ps;
    uint32_t clock_hz;
    bool idles_high, samples_second_edge;
} spi_clock_t;

typedef struct {
    const module_calls_t *calls;
    void *instance;
    oledemu_wiring_t wiring;
    uint32_t pins_on[BOARD_GPIOS]; /* its pins that each GPIO leads to */
    bool is_off_spi;
    bool is_on_every_i2c_port;

    uint64_t synced_ps;
    unsigned transfers; /* that are reaching it now, and bring their own time */

    uint32_t levels, driven, untold; /* of its pins; the instance has yet to hear of the last */
    bool defers_pins;                /* CS# and D/C#, for as long as bytes say it all */
    bool int_was_low;
    bool is_addressed; /* by the I2C transfer under way */

    bytes_head_t head;
    size_t count;
    uint8_t buffer[WRITE_BUFFER_BYTES];

    /* The chip's word under way: either gathered here, or already sent as edges. */
    unsigned chip_bits, shifter, gathered_bits, edge_bits;
    spi_clock_t first_clock;
    bool sck_idles_high;
    unsigned unselected_clocks;
} module_t;

/* module.c */
void module_add_bytes(module_t *module, const bytes_head_t *head, const uint8_t *bytes, size_t count);
void module_wait_until(module_t *module, uint64_t time_ps); /* after the bytes in the buffer */
void module_sync(module_t *module, uint64_t now_ps);
void module_set_pins(module_t *module, uint64_t time_ps, uint32_t mask, uint32_t levels);
void module_stop_deferring(module_t *module);

/* spi.c */
void module_begin_spi(module_t *module, const transfer_t *transfer, uint64_t time_ps);
void module_end_spi(module_t *module, const transfer_t *transfer, uint64_t time_ps);

/* Bits `first` up to `end` of a transfer that began at `start_ps`. */
void module_shift(module_t *module, const transfer_t *transfer, uint64_t start_ps, uint64_t first, uint64_t end);

/* Before CS# or D/C# moves in the middle of a word. */
void module_send_gathered_bits(module_t *module);

static inline uint64_t clocks_ps(unsigned clocks, uint32_t clock_hz)
{
    return (clocks * OLEDEMU_S + clock_hz / 2) / clock_hz;
}

static inline uint32_t transfer_word(const transfer_t *transfer, size_t index)
{
    return !transfer->sent             ? transfer->filler
           : transfer->word_bytes == 4 ? ((const uint32_t *)transfer->sent)[index]
           : transfer->word_bytes == 2 ? ((const uint16_t *)transfer->sent)[index]
                                       : ((const uint8_t *)transfer->sent)[index];
}

#endif
