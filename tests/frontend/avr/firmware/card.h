/* What the test firmware sends to an SSD1306. */
#include <stdint.h>

enum { CARD_BYTES = 1024 };

static const uint8_t commands[] = {0xAE, 0x20, 0x00, 0xA1, 0xC8, 0x8D, 0x14, 0xAF};

static inline uint8_t card_byte(uint16_t index)
{
    uint8_t byte = 0;
    for (uint16_t bit = 0, x = index % 128; bit < 8; bit++)
        byte |= (uint8_t)(((x * x + 3 * (index / 128 * 8 + bit)) % 7 < 3) << bit);
    return byte;
}
