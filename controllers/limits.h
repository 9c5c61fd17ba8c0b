/* The buses, and the minimum times that a chip's datasheet gives for them. */
#ifndef OLEDEMU_LIMITS_H
#define OLEDEMU_LIMITS_H

#include <stdint.h>

typedef enum { BUS_DIRECT, BUS_I2C, BUS_SPI4, BUS_SPI3, BUS_8080, BUS_6800, BUS_COUNT } bus_t;

/* The intervals on a bus that have a minimum. */
typedef enum {
    AC_CYCLE,
    AC_LOW,
    AC_HIGH,
    AC_DATA_SETUP,
    AC_DATA_HOLD,
    AC_DATA_VALID,
    AC_DC_SETUP,
    AC_DC_HOLD,
    AC_CS_SETUP,
    AC_CS_HOLD,
    AC_WRITE_PULSE,
    AC_READ_PULSE,
    AC_STROBE_IDLE,
    AC_START_HOLD,
    AC_RESTART_SETUP,
    AC_STOP_SETUP,
    AC_BUS_IDLE,
    AC_COUNT
} interval_t;

typedef struct {
    const char *source;
    uint16_t ns[AC_COUNT];
} ac_limits_t;

#endif
