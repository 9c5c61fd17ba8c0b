/* The Solomon Systech monochrome family, as the SSD1306 datasheet, rev 1.5, table 9-1 has it. */
#include "controllers/families.h"

/* clang-format off */
static const command_t solomon_mono_commands[] = {
    MONO_COMMANDS,
    COLUMN_HIGH_7_BITS,
    {0xB0, 0xB7, .action = ACTION_POINTER, .name = "page", .fields = {FIELD(0, 0x07, REG_PAGE)}},
    {0x20, .params = 1, .name = "addressing mode",
     .fields = {FIELD(1, 0x03, REG_ADDRESSING, .max = 2, .kind = FIELD_GUARDED)}},
    COLUMN_WINDOW(0x21, 0x7F, 0, true),
    PAGE_WINDOW(0x22, "page", 0x07, 0, true),
    {0x23, .params = 1, .action = ACTION_FADE, .name = "fade and blink",
     .fields = {FIELD(1, 0x30, REG_FADE, .listed = 0x0D), FIELD(1, 0x0F, REG_FADE_INTERVAL)}},
    {0x2E, .action = ACTION_SCROLL_STOP, .name = "stop scrolling", .fields = {SETS(REG_SCROLLING, 0)}},
    {0x2F, .action = ACTION_SCROLL_START, .name = "start scrolling", .fields = {SETS(REG_SCROLLING, 1)}},
    {0xA3, .params = 2, .name = "vertical scroll area",
     .fields = {FIELD(1, 0x3F, REG_FIXED_ROWS), FIELD(2, 0x7F, REG_MOVING_ROWS)}},
    /* Firmware that makes gray by planes parks the scan with a ratio of 1. */
    {0xA8, .params = 1, .name = "multiplex ratio",
     .fields = {FIELD(1, 0x3F, REG_MULTIPLEX, .add = 1, .min = 15, .is_lenient = true)}},
    {0xC0, .name = "COM scan direction", .fields = {FIELD(0, 0x08, REG_COM_REVERSE)}},
    {0xC8, .name = "COM scan direction", .fields = {FIELD(0, 0x08, REG_COM_REVERSE)}},
    {0xD6, .params = 1, .name = "zoom", .fields = {FIELD(1, 0x01, REG_ZOOM)}},
    {0xD9, .params = 1, .name = "row phases",
     .fields = {FIELD(1, 0x0F, REG_DISCHARGE, .min = 1), FIELD(1, 0xF0, REG_PRECHARGE, .min = 1)}},
    {0xDA, .params = 1, .name = "COM pad layout",
     .fields = {FIELD(1, 0x10, REG_COM_ALTERNATE), FIELD(1, 0x20, REG_COM_SWAP), FIXED(1, 0xCF, 0x02)}},
    {0xDB, .params = 1, .name = "VCOMH level", .fields = {FIELD(1, 0x70, REG_VCOMH, .listed = 0x0D)}},
};
/* clang-format on */

const command_table_t solomon_mono = TABLE(solomon_mono_commands);

/* The SSD1306's oscillator in kHz, read off figure 10-7. Its sisters state one point each, and borrow this shape. */
const uint16_t solomon_curve[16] = {270, 279, 288, 298, 314, 326, 337, 351, 370, 391, 409, 430, 451, 477, 505, 535};
