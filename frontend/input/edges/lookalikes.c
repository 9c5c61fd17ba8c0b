#include "frontend/input/edges/lookalikes.h"

/* The rows have only what fit.c looks at: which bits of a parameter count, and which commands set the pointer. */
static const command_t page_lcd_rows[] = {
    {0x00, .last = 0x1F, .name = "column", .fields = {FIELD(0, 0x0F, REG_COLUMN)}},
    {0x20, .last = 0x27, .name = "resistor ratio, or temperature compensation"},
    {0x2C, .name = "booster on"},
    {0x2E, .name = "booster and regulator on"},
    {0x2F, .name = "all supplies on"},
    {0x28, .last = 0x2D, .name = "other supplies on"},
    {0x40, .last = 0x7F, .name = "start line"},
    {0xA0, .last = 0xA1, .name = "segment direction, or frame rate"},
    {0xA2, .last = 0xA3, .name = "bias, or frame rate"},
    {0xA4, .last = 0xA5, .name = "all pixels on"},
    {0xA6, .last = 0xA7, .name = "inverse"},
    {0xAE, .last = 0xAF, .name = "display on", .fields = {FIELD(0, 0x01, REG_DISPLAY_ON)}},
    {0xB0, .last = 0xBF, .name = "page", .fields = {FIELD(0, 0x0F, REG_PAGE)}},
    {0xC0, .name = "COM direction"},
    {0xC8, .name = "COM direction"},
    {0xC1, .last = 0xCF, .name = "COM direction"},
    {0xE2, .name = "reset"},
    {0xE3, .name = "no operation"},
};

/* The UC1701, ST7567 and NT7534 have these too. */
static const command_t st7565_rows[] = {
    {0x81, .params = 1, .name = "contrast", .fields = {FIELD(1, 0x3F, REG_CONTRAST)}},
    {0xAC, .last = 0xAD, .params = 1, .name = "static indicator", .fields = {FIELD(1, 0x03, REG_NONE)}},
    {0xE0, .name = "read, modify and write"},
    {0xEE, .name = "end of read, modify and write"},
    {0xF8, .params = 1, .name = "booster ratio", .fields = {FIELD(1, 0x03, REG_NONE)}},
    {0xFA, .params = 1, .name = "program control of the UC1701", .fields = {FIELD(1, 0x93, REG_NONE)}},
};

/* The UC1604, UC1609 and ST7539 have these too. */
static const command_t uc1601_rows[] = {
    {0x81, .params = 1, .name = "contrast", .fields = {FIELD(1, 0xFF, REG_CONTRAST)}},
    {0x88, .last = 0x89, .name = "RAM address control"},
    {0xE8, .last = 0xE9, .name = "bias"},
    {0xEA, .last = 0xEB, .name = "bias"},
    {0xF1, .params = 1, .name = "last COM", .fields = {FIELD(1, 0x7F, REG_NONE)}},
};

static const command_table_t page_lcd = TABLE(page_lcd_rows);

static const controller_t lookalikes[] = {
    {.name = "a monochrome LCD, such as an ST7565 or UC1701", .commands = TABLE(st7565_rows), .family = &page_lcd},
    {.name = "a monochrome LCD, such as a UC1601 or UC1609", .commands = TABLE(uc1601_rows), .family = &page_lcd},
};

const controller_t *lookalike_at(size_t index)
{
    return index < LENGTH(lookalikes) ? &lookalikes[index] : NULL;
}
