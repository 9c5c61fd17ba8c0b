#include "controllers/ft6336u.h"

#include "controllers/length.h"

#include <string.h>

enum {
    TD_STATUS = 0x02,
    P1_XH = 0x03,
    P1_XL = 0x04,
    P1_YH = 0x05,
    P1_YL = 0x06,
    P1_WEIGHT = 0x07,
    P1_MISC = 0x08,
    P2_MISC = 0x0E,
    CTRL = 0x86,
    TIME_ENTER_MONITOR = 0x87,
    PERIOD_ACTIVE = 0x88,
    G_MODE = 0xA4,
    PWR_MODE = 0xA5,
};
enum { PRESS_DOWN, LIFT_UP, CONTACT };
enum { POWER_ACTIVE, POWER_MONITOR, POWER_HIBERNATE = 3 };

#define MILLISECOND_PS INT64_C(1000000000)
#define INT_PULSE_PS MILLISECOND_PS

const ac_limits_t *const ft6336u_ac =
    AC_LIMITS("REX012864A, 6.4.2", [AC_CYCLE] = 2500, [AC_START_HOLD] = 4000, [AC_RESTART_SETUP] = 4700,
              [AC_STOP_SETUP] = 4000, [AC_DATA_SETUP] = 250, [AC_BUS_IDLE] = 4700);

static const struct {
    uint8_t address, value;
    bool read_only;
} ft6336u_registers[] = {
    {0x01, 0x00, true},  /* gesture, which ordinary firmware leaves at none */
    {0x80, 0x16, false}, /* threshold; set for each panel */
    {0x85, 0xA0, false},          {TIME_ENTER_MONITOR, 0x1E, false},
    {PERIOD_ACTIVE, 0x13, false}, {0x89, 0x28, false},
    {0x9F, 0x26, true},           {0xA0, 0x02, true},
    {0xA3, 0x64, true}, /* chip code */
    {0xA1, 0x00, true},           {0xA2, 0x00, true},
    {0xA6, 0x00, true},           {0xAF, 0x00, true}, /* versions; set for each panel */
    {G_MODE, 0x01, false},        {0xA8, 0x11, true}, /* vendor */
    {0xBC, 0x01, false},
};

void ft6336u_reset(ft6336u_t *chip, int64_t ready_ps)
{
    memset(chip->reg, 0, sizeof chip->reg);
    memset(chip->reg + P1_XH, 0xFF, P2_MISC - P1_XH + 1);
    for (size_t i = 0; i < LENGTH(ft6336u_registers); i++)
        chip->reg[ft6336u_registers[i].address] = ft6336u_registers[i].value;
    chip->pointer = 0;
    chip->period_set = false;
    chip->up_ps = -1;
    chip->ready_ps = chip->active_ps = ready_ps;
}

bool ft6336u_hibernating(const ft6336u_t *chip)
{
    return chip->reg[PWR_MODE] == POWER_HIBERNATE;
}

static bool is_scanning(const ft6336u_t *chip, int64_t now_ps)
{
    return !chip->in_reset && !ft6336u_hibernating(chip) && now_ps >= chip->ready_ps;
}

static int64_t report_period_ps(const ft6336u_t *chip)
{
    unsigned milliseconds = chip->reg[PERIOD_ACTIVE] < 10 ? 10 : chip->reg[PERIOD_ACTIVE]; /* 100 Hz at most */
    return chip->period_set ? milliseconds * MILLISECOND_PS : 1000 * MILLISECOND_PS / 60;
}

/* How long the finger has been reported for. */
static int64_t reported_ps(const ft6336u_t *chip, int64_t now_ps)
{
    return now_ps - (chip->down_ps > chip->ready_ps ? chip->down_ps : chip->ready_ps);
}

void ft6336u_touch(ft6336u_t *chip, int64_t now_ps, unsigned x, unsigned y)
{
    if (!chip->down)
        chip->down_ps = now_ps;
    chip->down = true;
    chip->x = (uint16_t)x;
    chip->y = (uint16_t)y;
    if (chip->reg[PWR_MODE] == POWER_MONITOR)
        chip->reg[PWR_MODE] = POWER_ACTIVE;
}

void ft6336u_release(ft6336u_t *chip, int64_t now_ps)
{
    if (chip->down && is_scanning(chip, now_ps))
        chip->up_ps = chip->active_ps = now_ps;
    chip->down = false;
}

bool ft6336u_interrupt(const ft6336u_t *chip, int64_t now_ps)
{
    if (!is_scanning(chip, now_ps))
        return false;
    if (!chip->reg[G_MODE])
        return chip->down;
    if (chip->down)
        return reported_ps(chip, now_ps) % report_period_ps(chip) < INT_PULSE_PS;
    /* One pulse says that start-up is over, and one that the finger has lifted. */
    int64_t last_ps = chip->up_ps >= 0 ? chip->up_ps : chip->ready_ps;
    return now_ps - last_ps < INT_PULSE_PS;
}

int64_t ft6336u_steady_until(const ft6336u_t *chip, int64_t now_ps)
{
    if (now_ps < chip->ready_ps)
        return chip->ready_ps;
    if (!is_scanning(chip, now_ps) || !chip->reg[G_MODE])
        return INT64_MAX;
    if (chip->down) {
        int64_t phase_ps = reported_ps(chip, now_ps) % report_period_ps(chip);
        return now_ps - phase_ps + (phase_ps < INT_PULSE_PS ? INT_PULSE_PS : report_period_ps(chip));
    }
    int64_t end_ps = (chip->up_ps >= 0 ? chip->up_ps : chip->ready_ps) + INT_PULSE_PS;
    return now_ps < end_ps ? end_ps : INT64_MAX;
}

static void report_point(ft6336u_t *chip, unsigned event)
{
    chip->reg[TD_STATUS] = event != LIFT_UP;
    chip->reg[P1_XH] = (uint8_t)(event << 6 | chip->x >> 8);
    chip->reg[P1_XL] = (uint8_t)chip->x;
    chip->reg[P1_YH] = (uint8_t)(chip->y >> 8);
    chip->reg[P1_YL] = (uint8_t)chip->y;
    chip->reg[P1_WEIGHT] = chip->reg[P1_MISC] = 0;
}

void ft6336u_start(ft6336u_t *chip, int64_t now_ps)
{
    chip->pointer_next = true;
    if (!is_scanning(chip, now_ps))
        return;
    if (chip->down) {
        report_point(chip, reported_ps(chip, now_ps) < report_period_ps(chip) ? PRESS_DOWN : CONTACT);
        return;
    }
    if (chip->up_ps >= 0)
        report_point(chip, LIFT_UP);
    if (chip->reg[CTRL] && chip->reg[PWR_MODE] == POWER_ACTIVE &&
        now_ps - chip->active_ps >= 1000 * MILLISECOND_PS * chip->reg[TIME_ENTER_MONITOR])
        chip->reg[PWR_MODE] = POWER_MONITOR;
}

uint8_t ft6336u_read(ft6336u_t *chip)
{
    return chip->reg[chip->pointer++];
}

bool ft6336u_write(ft6336u_t *chip, int64_t now_ps, uint8_t byte)
{
    if (chip->pointer_next) {
        chip->pointer_next = false;
        chip->pointer = byte;
        return true;
    }
    uint8_t address = chip->pointer++;
    if (address >= TD_STATUS && address <= P2_MISC)
        return false;
    for (size_t i = 0; i < LENGTH(ft6336u_registers); i++)
        if (ft6336u_registers[i].address == address && ft6336u_registers[i].read_only)
            return false;
    chip->reg[address] = byte;
    chip->period_set |= address == PERIOD_ACTIVE;
    if (address == PWR_MODE)
        chip->active_ps = now_ps;
    return true;
}
