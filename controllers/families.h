/* What the chips of a family share. A chip's own file has only what differs. */
#ifndef OLEDEMU_FAMILIES_H
#define OLEDEMU_FAMILIES_H

#include "controllers/controller.h"

extern const command_table_t solomon_mono, solomon_gray, sino_wealth;
extern const uint16_t solomon_curve[16], sino_wealth_curve[16];

/* The pads of Solomon chips are numbered along one side and then along the other. Most Sino Wealth chips number them
 * from side to side, so pad n carries COM line n in the alternating layout. */
unsigned com_pads_numbered_by_side(const controller_t *controller, const settings_t *settings, unsigned com_line);
unsigned com_pads_numbered_alternately(const controller_t *controller, const settings_t *settings, unsigned com_line);

/* Discharge and precharge together. A phase that is set to 0 still takes one clock. */
unsigned phase_clocks(const settings_t *settings);
pulses_t fixed_pulses(const controller_t *controller, const settings_t *settings);
pulses_t gray_table_pulses(const controller_t *controller, const settings_t *settings);

/* clang-format off */
#define SOLOMON_I2C(where) \
    AC_LIMITS(where, [AC_CYCLE] = 2500, [AC_START_HOLD] = 600, [AC_RESTART_SETUP] = 600, [AC_STOP_SETUP] = 600, \
              [AC_DATA_SETUP] = 100, [AC_DATA_HOLD] = 300, [AC_BUS_IDLE] = 1300)
#define SINO_WEALTH_I2C(where) \
    AC_LIMITS(where, [AC_CYCLE] = 2500, [AC_LOW] = 1300, [AC_HIGH] = 600, [AC_START_HOLD] = 600, \
              [AC_RESTART_SETUP] = 600, [AC_STOP_SETUP] = 600, [AC_DATA_SETUP] = 100, [AC_BUS_IDLE] = 1300)
#define SINO_WEALTH_SERIAL \
    [AC_CYCLE] = 250, [AC_LOW] = 100, [AC_HIGH] = 100, [AC_CS_SETUP] = 120, [AC_CS_HOLD] = 60, \
    [AC_DATA_SETUP] = 100, [AC_DATA_HOLD] = 100
#define SINO_WEALTH_SLOW_SERIAL \
    [AC_CYCLE] = 500, [AC_LOW] = 200, [AC_HIGH] = 200, [AC_CS_SETUP] = 240, [AC_CS_HOLD] = 120, \
    [AC_DATA_SETUP] = 200, [AC_DATA_HOLD] = 200
#define SINO_WEALTH_PARALLEL(where) \
    AC_LIMITS(where, [AC_CYCLE] = 300, [AC_DATA_SETUP] = 40, [AC_DATA_HOLD] = 15, [AC_READ_PULSE] = 120, \
              [AC_WRITE_PULSE] = 100, [AC_STROBE_IDLE] = 100)

#define SOLOMON_MONO_RAM(rows) \
    .family = &solomon_mono, .layout = &paged_layout, .columns = 128, .pages = ((rows) + 7) / 8, .segs = 128, \
    .coms = (rows), .column_span = 128, .page_span = 8, .com_pad = com_pads_numbered_by_side, .status = 0x06
#define SINO_WEALTH_132_RAM \
    .family = &sino_wealth, .layout = &paged_layout, .columns = 132, .pages = 8, .segs = 132, .coms = 64, \
    .column_span = 256, .page_span = 16, .remaps_at_scan = true, .com_pad = com_pads_numbered_alternately, \
    .needs_cs_edge = true, .busy_in_reset = true

/* The mono scroll commands agree on their second to fourth parameters, and differ in the rest. */
#define SCROLL_PAGES(last) \
    FIELD(2, 0x07, REG_SCROLL_FIRST_PAGE, .max = (last)), FIELD(3, 0x07, REG_SCROLL_INTERVAL), \
    FIELD(4, 0x07, REG_SCROLL_LAST_PAGE, .max = (last))
#define SCROLL_COLUMNS(index) FIELD(index, 0x7F, REG_SCROLL_FIRST_COLUMN), FIELD((index) + 1, 0x7F, REG_SCROLL_LAST_COLUMN)

/* 29 goes right and 2A goes left, so two bits of the opcode change. */
#define DIAGONAL_DIRECTION FIELD(0, 0x02, REG_SCROLL_LEFT), FIELD(0, 0x01, REG_SCROLL_LEFT, .flip = 1)

#define HORIZONTAL_SCROLL(count, last_page, ...) \
    {0x26, 0x27, .params = (count), .action = ACTION_SCROLL_SETUP, .name = "horizontal scroll", \
     .fields = {FIELD(0, 0x01, REG_SCROLL_LEFT), DUMMY(1, 0), SCROLL_PAGES(last_page), __VA_ARGS__, \
                SETS(REG_SCROLL_COLUMNS, 1), SETS(REG_SCROLL_ROWS, 0)}}
#define VERTICAL_SCROLL(count, last_page, most_rows, ...) \
    {0x29, 0x2A, .params = (count), .action = ACTION_SCROLL_SETUP, .name = "vertical and horizontal scroll", \
     .fields = {DIAGONAL_DIRECTION, SCROLL_PAGES(last_page), \
                FIELD(5, 0x3F, REG_SCROLL_ROWS, .max = (most_rows)), __VA_ARGS__}}
#define CONTENT_SCROLL(count, last_page, is_undocumented, ...) \
    {0x2C, 0x2D, .params = (count), .undocumented = (is_undocumented), .action = ACTION_SHIFT, .name = "content scroll", \
     .fields = {FIELD(0, 0x01, REG_SHIFT_LEFT), DUMMY(1, 0), FIELD(2, 0x07, REG_SHIFT_FIRST_PAGE, .max = (last_page)), \
                DUMMY(3, 1), FIELD(4, 0x07, REG_SHIFT_LAST_PAGE, .max = (last_page)), \
                FIELD((count) - 1, 0x7F, REG_SHIFT_FIRST_COLUMN), FIELD(count, 0x7F, REG_SHIFT_LAST_COLUMN), __VA_ARGS__}}

#define WINDOW(code, what, bits, limit, start, end, pointer, is_eager) \
    {code, .params = 2, .eager = (is_eager), .action = ACTION_WINDOW, .name = what " window", \
     .fields = {FIELD(1, bits, start, .also = (pointer), .max = (limit)), FIELD(2, bits, end, .max = (limit))}}
#define COLUMN_WINDOW(code, bits, limit, is_eager) \
    WINDOW(code, "column", bits, limit, REG_COLUMN_START, REG_COLUMN_END, REG_COLUMN, is_eager)
#define PAGE_WINDOW(code, what, bits, limit, is_eager) \
    WINDOW(code, what, bits, limit, REG_PAGE_START, REG_PAGE_END, REG_PAGE, is_eager)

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

#define READ_MODIFY_WRITE \
    {0xE0, .action = ACTION_MODIFY_BEGIN, .name = "read-modify-write"}, \
    {0xEE, .action = ACTION_MODIFY_END, .name = "end read-modify-write"}

#define COLUMN_HIGH_8_BITS \
    {0x10, 0x1F, .action = ACTION_POINTER, .name = "column, high bits", .fields = {FIELD(0, 0x0F, REG_COLUMN, .into = 0xF0)}}

/* Seven column bits: 18 to 1F act as 10 to 17. */
#define COLUMN_HIGH_7_BITS \
    {0x10, 0x1F, .action = ACTION_POINTER, .name = "column, high bits", \
     .fields = {FIELD(0, 0x07, REG_COLUMN, .into = 0xF0), FIELD(0, 0x0F, REG_NONE, .max = 7)}}

/* clang-format on */

#endif
