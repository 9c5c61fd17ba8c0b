/* The address pointer: which cell it reaches under the remap, and how it moves. Inline, as every run of bytes asks. */
#ifndef OLEDEMU_POINTER_H
#define OLEDEMU_POINTER_H

#include "emu/machine.h"

/* As many addresses as the pointer takes in a straight line. */
typedef struct {
    unsigned length; /* in column addresses */
    bool exists;     /* the RAM has those addresses */
    int32_t cell, stride;
} run_t;

static inline bool mirrors_at_write(const oledemu_t *oled)
{
    return oled->settings.reg[REG_SEGMENT_REMAP] && !oled->chip->remaps_at_scan;
}

/* The SSD1327's column remap moves whole bytes. The SSD1322's is a true mirror, so it turns each byte as well. */
static inline unsigned nibble_rotation(const oledemu_t *oled)
{
    const uint8_t *reg = oled->settings.reg;
    return 4U * (reg[REG_NIBBLE_REMAP] ^ (oled->chip->column_bytes == 2 && reg[REG_SEGMENT_REMAP]));
}

static inline bool reverses_bits(const oledemu_t *oled)
{
    return oled->chip->layout == RAM_TRANSPOSED && mirrors_at_write(oled);
}

/* `byte` counts along the line in the order sent. */
static inline unsigned cell_at(const oledemu_t *oled, unsigned line, unsigned byte)
{
    const controller_t *chip = oled->chip;
    unsigned width = line_bytes(chip);
    if (chip->column_bytes == 2 && !oled->settings.reg[REG_NIBBLE_REMAP])
        byte ^= 1;
    if (!mirrors_at_write(oled))
        return line * width + byte;
    return chip->layout == RAM_TRANSPOSED ? (chip->lines - 1U - line) * width + byte : line * width + width - 1 - byte;
}

static inline bool counts_columns(const uint8_t *reg)
{
    return reg[REG_ADDRESSING] == ADDRESS_HORIZONTAL || reg[REG_ADDRESSING] == ADDRESS_PAGE;
}

static inline run_t plan_run(const oledemu_t *oled)
{
    const controller_t *chip = oled->chip;
    const uint8_t *reg = oled->settings.reg;
    unsigned line = reg[REG_LINE], column = reg[REG_COLUMN];
    if (line >= chip->lines || column >= chip->columns)
        return (run_t){.length = 1};
    run_t run = {.exists = true, .cell = (int32_t)cell_at(oled, line, column * chip->column_bytes)};
    bool across = counts_columns(reg), backward = mirrors_at_write(oled) && across != (chip->layout == RAM_TRANSPOSED);
    unsigned at = across ? column : line, end = reg[across ? REG_COLUMN_END : REG_LINE_END];
    unsigned size = across ? chip->columns : chip->lines;
    run.length = (at <= end && end < size ? end + 1 : size) - at;
    run.stride = (across ? 1 : (int32_t)line_bytes(chip)) * (backward ? -1 : 1);
    return run;
}

/* A counter wraps when it equals the end of its window; one that is past it runs on and rolls over. */
static inline bool count_on(uint8_t *reg, register_id_t counter, register_id_t start, unsigned steps, unsigned span)
{
    unsigned last = reg[counter] + steps - 1;
    bool wraps = last == reg[start + 1];
    reg[counter] = wraps ? reg[start] : (uint8_t)((last + 1) & (span - 1));
    return wraps;
}

static inline void advance_pointer(oledemu_t *oled, unsigned steps)
{
    const controller_t *chip = oled->chip;
    uint8_t *reg = oled->settings.reg;
    if (counts_columns(reg)) {
        if (count_on(reg, REG_COLUMN, REG_COLUMN_START, steps, chip->column_span) && !reg[REG_ADDRESSING])
            count_on(reg, REG_LINE, REG_LINE_START, 1, chip->line_span);
    } else if (count_on(reg, REG_LINE, REG_LINE_START, steps, chip->line_span) &&
               reg[REG_ADDRESSING] == ADDRESS_VERTICAL) {
        count_on(reg, REG_COLUMN, REG_COLUMN_START, 1, chip->column_span);
    }
}

#endif
