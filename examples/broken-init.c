/* An init for a 128x64 SSD1306 board, with two mistakes. docs/debugger.md finds them:
 *
 *     oledemu view examples/broken-init.c --panel ssd1306-128x64
 */
#include <stdint.h>

void oled_command(uint8_t byte);

static const uint8_t init_sequence[] = {
    0xAE,       /* display off */
    0xD5, 0x80, /* clock */
    0xA8, 0x3F, /* 64 rows */
    0xD3, 0x00, /* no offset */
    0x40,       /* start at line 0 */
    0x8D, 0x10, /* charge pump */
    0x20, 0x00, /* horizontal addressing */
    0xA1,       /* column 127 is SEG0 */
    0xC8,       /* scan towards COM0 */
    0xDA, 0x02, /* COM pads */
    0x81, 0xCF, /* contrast */
    0xD9, 0xF1, /* precharge */
    0xDB, 0x30, /* VCOMH */
    0xA4,       /* show the RAM */
    0xA6,       /* not inverted */
    0xAF,       /* display on */
};

void oled_init(void)
{
    for (unsigned i = 0; i < sizeof init_sequence; i++)
        oled_command(init_sequence[i]);
}
