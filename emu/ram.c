/* The GDDRAM: what it holds at power-up, its addresses, and reads. */
#include "emu/pointer.h"

#include <string.h>

void ram_power_up(oledemu_t *oled)
{
    uint32_t noise = oled->config.seed * 2654435761U + 0x9E3779B9U;
    noise += !noise;
    for (unsigned cell = 0; cell < ram_bytes(oled->chip); cell++) {
        noise ^= noise << 13;
        noise ^= noise >> 17;
        noise ^= noise << 5;
        oled->ram[cell] = oled->config.filled ? oled->config.fill : (uint8_t)(noise >> 24);
    }
    memset(oled->origins, 0, ram_bytes(oled->chip));
    oled->history.witness = -1;
}

uint8_t ram_remap(const oledemu_t *oled)
{
    return (uint8_t)(1 + mirrors_at_write(oled) + 2 * oled->settings.reg[REG_NIBBLE_REMAP]);
}

static uint8_t rotate_byte(uint8_t byte, unsigned bits)
{
    return (uint8_t)(byte << bits | byte >> (8 - bits));
}

uint8_t ram_as_written(const oledemu_t *oled, uint8_t stored)
{
    if (!reverses_bits(oled))
        return rotate_byte(stored, nibble_rotation(oled));
    return reverse_bits(stored);
}

unsigned inspect_cell(const oledemu_t *oled, unsigned line, unsigned column)
{
    return cell_at(oled, line, column * oled->chip->column_bytes);
}

/* Remapping is its own inverse. */
unsigned ram_column_of(const oledemu_t *oled, unsigned byte)
{
    return cell_at(oled, 0, byte) % line_bytes(oled->chip) / oled->chip->column_bytes;
}

/* A read gives what the latch holds and refills it, which is why the first is a dummy. */
uint8_t ram_read(oledemu_t *oled)
{
    parser_t *parser = &oled->parser;
    const controller_t *chip = oled->chip;
    if (oled->settings.reg[REG_LOCKED] || (chip->params_are_data && parser->ram_mode != ACTION_READ_RAM))
        return 0;
    effects_check_access(oled);
    uint8_t byte = parser->latch;
    run_t run = plan_run(oled);
    parser->latch = run.exists ? ram_as_written(oled, oled->ram[run.cell ^ parser->read_half]) : 0;
    if (chip->layout == RAM_PAGES && oled->settings.reg[REG_LINE] == chip->coms / 8)
        parser->latch &= (uint8_t)((1U << chip->coms % 8) - 1);
    parser->read_half = chip->column_bytes == 2 && !parser->read_half;
    if (!parser->modifying && !parser->read_half)
        advance_pointer(oled, 1);
    oled->history.window_open = false;
    return byte;
}
