/* What the chips of a family share. A chip's own file has only what differs. */
#ifndef OLEDEMU_FAMILIES_H
#define OLEDEMU_FAMILIES_H

#include "controllers/controller.h"

extern const command_table_t solomon_mono, solomon_gray, sino_wealth;
extern const uint16_t solomon_curve[16], sino_wealth_curve[16];

/* clang-format off */
#define SOLOMON_I2C(where) AC_I2C(where, 2500, 0, 0, 600, 600, 600, 100, 300, 1300)
#define SINO_WEALTH_I2C(where) AC_I2C(where, 2500, 1300, 600, 600, 600, 600, 100, 0, 1300)
#define SINO_WEALTH_SPI(where, k, dc) \
    AC_SPI(where, 250 * (k), 100 * (k), 100 * (k), (dc) * (k), (dc) * (k), 120 * (k), 60 * (k), 100 * (k), 100 * (k), 0)

#define SOLOMON_MONO_RAM(rows) \
    .family = &solomon_mono, .layout = RAM_PAGES, .columns = 128, .column_bytes = 1, .lines = ((rows) + 7) / 8, \
    .segs = 128, .coms = (rows), .column_span = 128, .line_span = 8, .status = 0x06
#define SINO_WEALTH_132_RAM \
    .family = &sino_wealth, .layout = RAM_PAGES, .columns = 132, .column_bytes = 1, .lines = 8, .segs = 132, \
    .coms = 64, .column_span = 256, .line_span = 16, .remaps_at_scan = true, .pads_named_alternate = true, \
    .needs_cs_edge = true, .busy_in_reset = true

/* The mono scroll commands agree on their second to fourth parameters, and differ in the rest. */
#define SCROLL_PAGES(last) \
    FIELD(2, 0x07, REG_SCROLL_FIRST_LINE, .max = (last)), FIELD(3, 0x07, REG_SCROLL_INTERVAL), \
    FIELD(4, 0x07, REG_SCROLL_LAST_LINE, .max = (last))
#define SCROLL_COLUMNS(index) FIELD(index, 0x7F, REG_SCROLL_FIRST_COLUMN), FIELD((index) + 1, 0x7F, REG_SCROLL_LAST_COLUMN)

#define HORIZONTAL_SCROLL(count, last_page, ...) \
    {0x26, 0x27, .params = (count), .action = ACTION_SCROLL_SETUP, .name = "horizontal scroll", \
     .fields = {FIELD(0, 0x01, REG_SCROLL_LEFT), DUMMY(1, 0), SCROLL_PAGES(last_page), __VA_ARGS__, \
                SETS(REG_SCROLL_COLUMNS, 1), SETS(REG_SCROLL_ROWS, 0)}}
#define VERTICAL_SCROLL(count, last_page, most_rows, ...) \
    {0x29, 0x2A, .params = (count), .action = ACTION_SCROLL_SETUP, .name = "vertical and horizontal scroll", \
     .fields = {FIELD(0, 0x02, REG_SCROLL_LEFT), SCROLL_PAGES(last_page), \
                FIELD(5, 0x3F, REG_SCROLL_ROWS, .max = (most_rows)), __VA_ARGS__}}
#define CONTENT_SCROLL(count, last_page, is_undocumented, ...) \
    {0x2C, 0x2D, .params = (count), .undocumented = (is_undocumented), .action = ACTION_SHIFT, .name = "content scroll", \
     .fields = {FIELD(0, 0x01, REG_SHIFT_LEFT), DUMMY(1, 0), FIELD(2, 0x07, REG_SHIFT_FIRST_LINE, .max = (last_page)), \
                DUMMY(3, 1), FIELD(4, 0x07, REG_SHIFT_LAST_LINE, .max = (last_page)), \
                FIELD((count) - 1, 0x7F, REG_SHIFT_FIRST_COLUMN), FIELD(count, 0x7F, REG_SHIFT_LAST_COLUMN), __VA_ARGS__}}

#define WINDOW(code, what, bits, limit, start, end, pointer, is_eager) \
    {code, .params = 2, .eager = (is_eager), .action = ACTION_WINDOW, .name = what " window", \
     .fields = {FIELD(1, bits, start, .also = (pointer), .max = (limit)), FIELD(2, bits, end, .max = (limit))}}
#define COLUMN_WINDOW(code, bits, limit, is_eager) \
    WINDOW(code, "column", bits, limit, REG_COLUMN_START, REG_COLUMN_END, REG_COLUMN, is_eager)
#define LINE_WINDOW(code, what, bits, limit, is_eager) \
    WINDOW(code, what, bits, limit, REG_LINE_START, REG_LINE_END, REG_LINE, is_eager)

#define COMMAND_LOCK \
    {0xFD, .params = 1, .action = ACTION_LOCK, .name = "command lock", \
     .fields = {FIELD(1, 0x04, REG_LOCKED), FIXED(1, 0xFB, 0x12)}}
#define DISPLAY_MODE(code, what, shows, inverted) \
    {code, .name = (what), .fields = {SETS(REG_OVERRIDE, shows), SETS(REG_INVERT, inverted)}}

/* The rows that Solomon and Sino Wealth mono chips have in common. */
#define MONO_COMMANDS \
    {0x00, 0x0F, .action = ACTION_POINTER, .name = "column, low bits", .fields = {FIELD(0, 0x0F, REG_COLUMN, .into = 0x0F)}}, \
    {0x40, 0x7F, .name = "start line", .fields = {FIELD(0, 0x3F, REG_START_LINE)}}, \
    {0x81, .params = 1, .name = "contrast", .fields = {FIELD(1, 0xFF, REG_CONTRAST)}}, \
    {0xA0, 0xA1, .name = "segment remap", .fields = {FIELD(0, 0x01, REG_SEGMENT_REMAP)}}, \
    {0xA4, 0xA5, .name = "entire display", .fields = {FIELD(0, 0x01, REG_OVERRIDE)}}, \
    {0xA6, 0xA7, .name = "invert", .fields = {FIELD(0, 0x01, REG_INVERT)}}, \
    {0xAE, 0xAF, .name = "display", .fields = {FIELD(0, 0x01, REG_DISPLAY_ON)}}, \
    {0xD3, .params = 1, .name = "display offset", .fields = {FIELD(1, 0x3F, REG_OFFSET)}}, \
    {0xD5, .params = 1, .name = "display clock", .fields = {FIELD(1, 0xF0, REG_OSCILLATOR), FIELD(1, 0x0F, REG_DIVIDER, .add = 1)}}, \
    {0xE3, .name = "no operation"}

/* Seven column bits: 18 to 1F act as 10 to 17. */
#define COLUMN_HIGH_7_BITS \
    {0x10, 0x1F, .action = ACTION_POINTER, .name = "column, high bits", \
     .fields = {FIELD(0, 0x07, REG_COLUMN, .into = 0xF0), FIELD(0, 0x0F, REG_NONE, .max = 7)}}

/* clang-format on */

#endif
