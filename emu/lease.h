/* The fast path of a data byte. ram_write() grants a lease for as many bytes as need no check. */
#ifndef OLEDEMU_LEASE_H
#define OLEDEMU_LEASE_H

#include "emu/machine.h"

#ifdef __GNUC__
#define RARELY __attribute__((noinline, cold))
#else
#define RARELY
#endif

static inline uint8_t rotate_byte(uint8_t byte, unsigned bits)
{
    return (uint8_t)(byte << (bits & 7) | byte >> ((0U - bits) & 7));
}

/* Stores a byte that ends at that time, if the lease covers it. */
static inline bool lease_store(oledemu_t *oled, door_t door, ps_t time_ps, uint8_t byte)
{
    lease_t *lease = &oled->lease;
    if (lease->door != door || time_ps >= lease->deadline_ps || !lease->left)
        return false;
    ptrdiff_t cell = lease->cell;
    oled->now_ps = time_ps;
    lease->left--;
    lease->cell += lease->stride;
    oled->origins[cell] = lease->origin;
    oled->ram[cell] = rotate_byte(byte, lease->rotation);
    return true;
}

#endif
