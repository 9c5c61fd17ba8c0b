/* The bytes that a display would receive if the start of a capture were read with a given wiring. */
#ifndef OLEDEMU_EDGES_TRAFFIC_H
#define OLEDEMU_EDGES_TRAFFIC_H

#include "frontend/input/edges/wiring.h"

/* There is room for one whole frame of a gray chip and the commands after it. */
enum { TRAFFIC_BYTES = 10000, TRAFFIC_COMMAND_BYTES = 512 };

typedef struct {
    ps_t time_ps; /* of its last bit */
    uint8_t value;
    bool is_data;
    bool opens_transfer; /* it is the first since CS# fell, or since the I2C address */
    uint16_t data_left;  /* in its run of data, this byte included */
} bus_byte_t;

typedef struct {
    size_t count, data_count;
    uint32_t transfers;
    uint32_t flaws;             /* broken bytes, moves of D/C# inside a byte, and impossible control bytes */
    uint64_t unselected_clocks; /* while CS# was high */
    bool is_acknowledged;       /* on I2C, a real device answered to the display's address */
    size_t changes_read;
    bus_byte_t bytes[TRAFFIC_BYTES];
} traffic_t;

/* Stops at the end of the window, or soon after `most_bytes` bytes or TRAFFIC_COMMAND_BYTES commands. */
void decode_traffic(const window_t *window, const wiring_t *wiring, size_t most_bytes, traffic_t *traffic);

/* The bus needs D/C# and has none, and there are too many bytes for all of them to be commands. */
bool lacks_dc(const wiring_t *wiring, const traffic_t *traffic);

#endif
