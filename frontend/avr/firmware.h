/* An AVR's ELF file. simavr has a loader too, but it trusts the file. */
#ifndef OLEDEMU_AVR_FIRMWARE_H
#define OLEDEMU_AVR_FIRMWARE_H

#include "frontend/common/error.h"

#include <stdint.h>

enum { MAX_FLASH_BYTES = 256 * 1024, MAX_EEPROM_BYTES = 4096 };

typedef struct {
    char mcu[32]; /* that it was built for; empty if it does not say */
    uint32_t flash_bytes, eeprom_bytes;
    uint8_t flash[MAX_FLASH_BYTES], eeprom[MAX_EEPROM_BYTES];
} firmware_t;

bool firmware_read(firmware_t *firmware, const char *path, error_text_t *error);

#endif
