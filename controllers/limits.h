/* The buses and the rails, and the limits that a chip's datasheet gives for them. */
#ifndef OLEDEMU_LIMITS_H
#define OLEDEMU_LIMITS_H

#include <stdint.h>

typedef enum { BUS_DIRECT, BUS_I2C, BUS_SPI4, BUS_SPI3, BUS_8080, BUS_6800, BUS_COUNT } bus_t;
typedef enum { RAIL_VDD, RAIL_VBAT, RAIL_VCC, RAIL_COUNT } rail_t;

/* The display answers at this I2C address or at the next, as its SA0 pin selects. A control byte comes first. */
enum { I2C_DISPLAY_ADDRESS = 0x3C, I2C_CONTROL_ONE_BYTE = 0x80, I2C_CONTROL_DATA = 0x40, I2C_CONTROL_ZEROS = 0x3F };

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

/* An interval that the datasheet does not limit is 0. */
typedef struct {
    const char *source;
    uint16_t ns[AC_COUNT];
} ac_limits_t;

/* clang-format off */
#define AC_LIMITS(where, ...) &(const ac_limits_t){where, {__VA_ARGS__}}
/* clang-format on */

/* The waits of the power-on and power-off sequences. */
typedef enum {
    WAIT_VDD_TO_RESET,
    WAIT_RESET_LOW,
    WAIT_RESET_TO_COMMAND,
    WAIT_RESET_TO_VCC, /* from RES# falling */
    WAIT_VDD_TO_VCC,
    WAIT_VDD_TO_COMMAND,
    WAIT_VCC_TO_DISPLAY,
    WAIT_VCC_OFF_TO_VDD_OFF,
    WAIT_PUMP_OFF_TO_VBAT_OFF,
    WAIT_VBAT_OFF_TO_VDD_OFF,
    WAIT_COUNT
} wait_id_t;

typedef struct {
    uint32_t min_us;
    uint32_t typical_us;
} wait_t;

/* All of these are 0 for a rail that the chip does not have. */
typedef struct {
    uint16_t min_mv, typical_mv, max_mv, absolute_mv;
} supply_t;

#endif
