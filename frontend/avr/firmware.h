/* An AVR's ELF or Intel HEX file. simavr has loaders too, but they trust the file. */
#ifndef OLEDEMU_AVR_FIRMWARE_H
#define OLEDEMU_AVR_FIRMWARE_H

#include "frontend/input/reader.h"

enum { MAX_FLASH_BYTES = 256 * 1024, MAX_EEPROM_BYTES = 4096 };

typedef struct {
    char mcu[32]; /* that it was built for; empty if it does not say */
    uint32_t flash_bytes, eeprom_bytes;
    uint8_t flash[MAX_FLASH_BYTES], eeprom[MAX_EEPROM_BYTES];
} firmware_t;

bool firmware_read(firmware_t *firmware, const char *path, error_text_t *error);

/* Between the two readers. Gives where bytes at the linker's address belong, or NULL for fuses and the like. False if
 * no AVR has room for them. */
bool firmware_find_room(firmware_t *firmware, uint32_t address, uint32_t count, uint8_t **room);

bool firmware_is_hex(source_t *source);
bool firmware_read_hex(firmware_t *firmware, source_t *source);

#endif
