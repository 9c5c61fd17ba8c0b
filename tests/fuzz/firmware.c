/* An AVR's ELF or HEX file. */
#include "frontend/avr/firmware.h"
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static firmware_t firmware;
    error_text_t error = {""};
    int file = memfd_create("firmware", 0);
    REQUIRE(file >= 0 && write(file, data, size) == (ssize_t)size);
    if (firmware_read(&firmware, words_of("/proc/self/fd/%u", (unsigned)file).text, &error))
        REQUIRE(firmware.flash_bytes <= MAX_FLASH_BYTES && firmware.eeprom_bytes <= MAX_EEPROM_BYTES);
    else
        REQUIRE(*error.text == '/');
    close(file);
    return 0;
}
