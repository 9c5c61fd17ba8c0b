/* Everything that can happen to a module, as data. Readers make events, the API turns its calls into them, and the
 * emulator, the trace writer and the debugger take them. */
#ifndef OLEDEMU_EVENT_H
#define OLEDEMU_EVENT_H

#include "controllers/length.h"
#include "emu/oledemu.h"

/* Signed, so that the time since something that never happened is simply very long. */
typedef int64_t ps_t;
#define PS_NS ((ps_t)OLEDEMU_NS)
#define PS_US ((ps_t)OLEDEMU_US)
#define PS_MS ((ps_t)OLEDEMU_MS)
#define PS_S ((ps_t)OLEDEMU_S)
#define PS_LIMIT ((ps_t)OLEDEMU_TIME_LIMIT)
#define PS_NEVER (-((ps_t)1 << 62))
#define PS_FOREVER INT64_MAX

static inline ps_t longer(ps_t one_ps, ps_t other_ps)
{
    return one_ps > other_ps ? one_ps : other_ps;
}

/* Where in the input something happened. An untimed trace has only the last two to go by. */
typedef struct {
    ps_t time_ps;
    uint64_t byte_index; /* the bytes sent to the controller so far, this one included */
    uint32_t line;
} moment_t;

/* A capture may have channels on the rails too. They sit above the public pins, in the order of oledemu_rail_t. */
enum {
    PIN_RAIL_SHIFT = 24,
    RAIL_PIN_COUNT = 3,
    PIN_VDD = OLEDEMU_VDD << PIN_RAIL_SHIFT,
    PIN_VBAT = OLEDEMU_VBAT << PIN_RAIL_SHIFT,
    PIN_VCC = OLEDEMU_VCC << PIN_RAIL_SHIFT,
};

enum {
    I2C_PINS = OLEDEMU_PIN_SCL | OLEDEMU_PIN_SDA,
    RESET_PINS = OLEDEMU_PIN_RES | OLEDEMU_PIN_TOUCH_RES,
    RAIL_PINS = PIN_VDD | PIN_VBAT | PIN_VCC,
    PULLED_UP_PINS = I2C_PINS | RESET_PINS, /* by the module */
    RESTING_HIGH = PULLED_UP_PINS | OLEDEMU_PIN_WR | OLEDEMU_PIN_RD,
};

/* The levels of all pins from this time on. */
typedef struct {
    ps_t time_ps;
    uint32_t levels;
} edge_t;

/* What an oscilloscope shows of one pin. Both levels are the same if it does not move. */
typedef struct {
    uint32_t pin;
    int32_t low_mv, high_mv;
    ps_t rise_ps, fall_ps; /* of a typical edge, between 30% and 70%; 0 if there is none */
} pin_signal_t;

typedef enum {
    EVENT_WAIT,        /* for duration_ps. With 0, it only moves time to time_ps */
    EVENT_CLOCK,       /* value: the bus clock in Hz from here on */
    EVENT_WRITE,       /* value: D/C#; bytes, count. `continued`: part of the same line or transfer as the last */
    EVENT_READ,        /* value: D/C#; count */
    EVENT_I2C_START,   /* value: 7-bit address; read */
    EVENT_I2C_SEND,    /* bytes, count */
    EVENT_I2C_LOST,    /* count bytes were sent, but the file does not have them */
    EVENT_I2C_RECEIVE, /* count; bytes holds what the real device answered, or is NULL */
    EVENT_I2C_NACK,    /* on the real bus, nothing acknowledged the address or the byte just sent */
    EVENT_I2C_STOP,
    EVENT_RESET,       /* value: the level of RES# */
    EVENT_TOUCH_RESET, /* value: the level of the touch controller's RSTN */
    EVENT_RAIL,        /* value: oledemu_rail_t; millivolts, or OLEDEMU_RAIL_ON */
    EVENT_TOUCH,       /* x, y */
    EVENT_TOUCH_UP,
    EVENT_GAP,   /* something that the input does not have may have been sent here, so the rest is in doubt */
    EVENT_PINS,  /* the host drives the pins in mask to the levels in value */
    EVENT_EDGES, /* edges, count: a probe's view of the pins in mask, in rising time. The first edge ever is the
                    initial state. Bits outside mask are 0. Ends with an EVENT_WAIT at the capture's last moment,
                    which is `continued` if the host was still sending. If value is a pin, the reader has removed a
                    glitch of duration_ps from it at the first edge */
} event_kind_t;

typedef struct {
    event_kind_t kind;
    uint32_t line; /* in the file, or 0 */
    ps_t time_ps;  /* time first moves here, unless it is there or later already; so 0 means "now" */
    ps_t duration_ps;
    uint32_t value;
    uint32_t mask;
    int32_t millivolts;
    uint16_t x, y;
    bool read;
    bool continued;
    bool unknown; /* the bytes were sent, but the input does not say what they were */
    size_t count;
    const uint8_t *bytes;
    const edge_t *edges;
} event_t;

/* Pointers in the event are good only during the call. */
typedef void (*event_fn)(void *context, const event_t *event);

#endif
