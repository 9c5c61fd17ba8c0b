/* The FT6336U touch controller. Its datasheet has no register map: what lies beyond the REX012864A's section 6.4.3
 * is what public drivers rely on. Reports are worked out from the time, never ticked. */
#ifndef OLEDEMU_FT6336U_H
#define OLEDEMU_FT6336U_H

#include "controllers/limits.h"

#include <stdbool.h>

enum { FT6336U_ADDRESS = 0x38, FT6336U_RESET_US = 5000, FT6336U_STARTUP_US = 300000, FT6336U_MIN_CLOCK_HZ = 10000 };

typedef struct {
    uint8_t reg[256];
    uint8_t pointer;
    bool pointer_next; /* the next byte written is a register address */
    bool in_reset;
    bool period_set; /* by the host; until then, reports come at the datasheet's 60 Hz */
    bool down;
    uint16_t x, y;
    int64_t down_ps, up_ps; /* up_ps is negative until a reported finger has lifted */
    int64_t ready_ps;       /* no report comes before this */
    int64_t active_ps;      /* the idle time counts from here */
} ft6336u_t;

extern const ac_limits_t *const ft6336u_ac;

/* A finger that is on the glass stays there. */
void ft6336u_reset(ft6336u_t *chip, int64_t ready_ps);

void ft6336u_touch(ft6336u_t *chip, int64_t now_ps, unsigned x, unsigned y);
void ft6336u_release(ft6336u_t *chip, int64_t now_ps);
bool ft6336u_hibernating(const ft6336u_t *chip);
bool ft6336u_interrupt(const ft6336u_t *chip, int64_t now_ps); /* true while INT is low */

/* Left alone, INT keeps its level at least until then; INT64_MAX if for good. */
int64_t ft6336u_steady_until(const ft6336u_t *chip, int64_t now_ps);

/* Begins a transfer, which sees one report throughout. */
void ft6336u_start(ft6336u_t *chip, int64_t now_ps);
uint8_t ft6336u_read(ft6336u_t *chip);
bool ft6336u_write(ft6336u_t *chip, int64_t now_ps, uint8_t byte); /* false if the register is read-only */

#endif
