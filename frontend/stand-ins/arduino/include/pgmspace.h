/* Constants in flash. This computer has one address space, so they are ordinary constants. */
#ifndef OLEDEMU_PGMSPACE_H
#define OLEDEMU_PGMSPACE_H

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define PROGMEM
#define PGM_P const char *
#define PGM_VOID_P const void *
#define PSTR(text) (text)

typedef uint8_t oledemu_core_flash8_t;
typedef uint16_t oledemu_core_flash16_t __attribute__((may_alias, aligned(1)));
typedef uint32_t oledemu_core_flash32_t __attribute__((may_alias, aligned(1)));
typedef float oledemu_core_flash_float_t __attribute__((may_alias, aligned(1)));

#define pgm_read_byte(address) (*(const oledemu_core_flash8_t *)(address))
#define pgm_read_float(address) (*(const oledemu_core_flash_float_t *)(address))
#define pgm_read_ptr(address) (*(void *const *)(address))

/* Sketches read a table of pointers with pgm_read_word() or pgm_read_dword(), whichever has the size of the chip's
 * pointers. A pointer is longer here, so it is told by its type and is read whole. */
#ifdef __cplusplus
extern "C++" {
template <class Word, class Address> Word oledemu_core_read_flash(Address address)
{
    Word value;
    memcpy(&value, (const void *)address, sizeof value);
    return value;
}

template <class Word, class Target> uintptr_t oledemu_core_read_flash(Target *const *address)
{
    return uintptr_t(*address);
}

template <class Word, class Target> uintptr_t oledemu_core_read_flash(Target **address)
{
    return uintptr_t(*address);
}
}

#define pgm_read_word(address) (oledemu_core_read_flash<uint16_t>(address))
#define pgm_read_dword(address) (oledemu_core_read_flash<uint32_t>(address))
#else
#define pgm_read_word(address) (*(const oledemu_core_flash16_t *)(address))
#define pgm_read_dword(address) (*(const oledemu_core_flash32_t *)(address))
#endif

#include "oledemu_arduino_flash.h"

#endif
