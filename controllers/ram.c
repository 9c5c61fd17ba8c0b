/* The address pointer, and the writes and reads that go through it. */
#include "controllers/parts.h"

#include <string.h>

static inline bool counts_columns(const uint8_t *reg)
{
    return reg[REG_ADDRESSING] == ADDRESS_HORIZONTAL || reg[REG_ADDRESSING] == ADDRESS_PAGE;
}

/* `half` is 1 for the second byte of a two-byte column. */
static inline unsigned pointer_cell(const chip_t *chip, unsigned half)
{
    const uint8_t *reg = chip->settings.reg;
    return address_cell(&chip->port.map, reg[REG_PAGE],
                        reg[REG_COLUMN] * chip->controller->layout->column_bytes + half);
}

/* How many addresses the pointer takes before it wraps or leaves the RAM. It has to be inside the RAM now. */
static inline unsigned straight_addresses(const chip_t *chip)
{
    const uint8_t *reg = chip->settings.reg;
    bool across = counts_columns(reg);
    unsigned at = reg[across ? REG_COLUMN : REG_PAGE], end = reg[across ? REG_COLUMN_END : REG_PAGE_END];
    unsigned size = across ? chip->controller->columns : chip->controller->pages;
    return (at <= end && end < size ? end + 1 : size) - at;
}

unsigned chip_straight_bytes(const chip_t *chip)
{
    unsigned addresses = chip_pointer_is_in_ram(chip) ? straight_addresses(chip) : 1;
    return addresses * chip->controller->layout->column_bytes - chip->port.has_half;
}

/* A counter wraps when it equals the end of its window. One that is past the end runs on, and rolls over. */
static inline bool count_on(uint8_t *reg, register_id_t counter, register_id_t start, unsigned steps, unsigned span)
{
    unsigned last = reg[counter] + steps - 1;
    bool wraps = last == reg[start + 1];
    reg[counter] = wraps ? reg[start] : (uint8_t)((last + 1) & (span - 1));
    return wraps;
}

static inline void advance_pointer(chip_t *chip, unsigned steps)
{
    const controller_t *controller = chip->controller;
    uint8_t *reg = chip->settings.reg;
    if (counts_columns(reg)) {
        if (count_on(reg, REG_COLUMN, REG_COLUMN_START, steps, controller->column_span) &&
            reg[REG_ADDRESSING] == ADDRESS_HORIZONTAL)
            count_on(reg, REG_PAGE, REG_PAGE_START, 1, controller->page_span);
    } else if (count_on(reg, REG_PAGE, REG_PAGE_START, steps, controller->page_span) &&
               reg[REG_ADDRESSING] == ADDRESS_VERTICAL) {
        count_on(reg, REG_COLUMN, REG_COLUMN_START, 1, controller->column_span);
    }
}

void chip_skip_address(chip_t *chip)
{
    advance_pointer(chip, 1);
}

static void swap_nibbles(uint8_t *bytes, size_t count)
{
    const uint64_t low = UINT64_C(0x0F0F0F0F0F0F0F0F);
    uint64_t word;
    for (; count >= sizeof word; count -= sizeof word, bytes += sizeof word) {
        memcpy(&word, bytes, sizeof word);
        word = (word & low) << 4 | (word >> 4 & low);
        memcpy(bytes, &word, sizeof word);
    }
    for (; count--; bytes++)
        *bytes = reorder_byte(BYTE_NIBBLES_SWAPPED, *bytes);
}

static void store_scattered(chip_t *chip, const ram_block_t *block, const uint8_t *bytes)
{
    int32_t cell = block->cell;
    for (unsigned i = 0; i < block->length; i++, cell += block->stride)
        chip->ram[cell] = reorder_byte(chip->port.map.order, bytes[i]);
}

static inline void store_neighbours(chip_t *chip, const ram_block_t *block, const uint8_t *bytes)
{
    size_t length = block->length;
    bool is_backward = block->stride < 0, swaps = chip->port.map.order == BYTE_NIBBLES_SWAPPED;
    uint8_t *cells = chip->ram + block->cell - (is_backward ? length - 1 : 0);
    for (const uint8_t *end = bytes + block->bytes; bytes < end; bytes += length, cells += block->page_stride) {
        if (is_backward)
            copy_backward(cells + length, bytes, length);
        else
            memcpy(cells, bytes, length);
        if (swaps)
            swap_nibbles(cells, length);
    }
}

/* The general way, for any address. A two-byte column is stored when its second byte comes. */
static void write_one_byte(chip_t *chip, uint8_t byte, ram_block_t *block)
{
    ram_port_t *port = &chip->port;
    unsigned size = chip->controller->layout->column_bytes;
    *block = (ram_block_t){.bytes = 1};
    port->has_half = size == 2 && !port->has_half;
    if (port->has_half) {
        port->half = byte;
        return;
    }
    block->columns = 1;
    if (chip_pointer_is_in_ram(chip)) {
        block->length = size;
        block->pages = 1;
        block->cell = (int32_t)pointer_cell(chip, 0);
        block->stride = (int32_t)pointer_cell(chip, 1) - block->cell;
        store_scattered(chip, block, size == 2 ? (const uint8_t[]){port->half, byte} : &byte);
    }
    advance_pointer(chip, 1);
}

/* How many pages of the window the addresses fill, if `run` of them are a whole one; otherwise 1. */
static inline unsigned whole_pages(const chip_t *chip, unsigned run, size_t addresses)
{
    const uint8_t *reg = chip->settings.reg;
    unsigned page = reg[REG_PAGE], last = reg[REG_PAGE_END];
    if (reg[REG_ADDRESSING] != ADDRESS_HORIZONTAL || reg[REG_COLUMN] != reg[REG_COLUMN_START] ||
        reg[REG_COLUMN] + run != reg[REG_COLUMN_END] + 1U || page > last || last >= chip->controller->pages)
        return 1;
    return addresses / run < last + 1 - page ? (unsigned)(addresses / run) : last + 1 - page;
}

void chip_write_ram(chip_t *chip, const uint8_t *bytes, size_t count, ram_block_t *block)
{
    const address_map_t *map = &chip->port.map;
    uint8_t *reg = chip->settings.reg;
    unsigned size = chip->controller->layout->column_bytes;
    bool across = counts_columns(reg);
    chip_note_change(chip);
    if (!chip_pointer_is_in_ram(chip) ||
        (size > 1 && (chip->port.has_half || count < size || !across || map->byte_flip))) {
        write_one_byte(chip, *bytes, block);
        return;
    }
    size_t addresses = count / size;
    unsigned run = straight_addresses(chip);
    run = addresses < run ? (unsigned)addresses : run;
    bool are_neighbours = across && map->order != BYTE_BITS_REVERSED;
    unsigned pages = are_neighbours ? whole_pages(chip, run, addresses) : 1;
    *block = (ram_block_t){.bytes = pages * run * size,
                           .columns = pages * run,
                           .length = run * size,
                           .pages = pages,
                           .cell = (int32_t)pointer_cell(chip, 0),
                           .stride = across ? map->byte_stride : map->page_stride,
                           .page_stride = map->page_stride};
    if (are_neighbours)
        store_neighbours(chip, block, bytes);
    else
        store_scattered(chip, block, bytes);
    reg[REG_PAGE] = (uint8_t)(reg[REG_PAGE] + pages - 1);
    advance_pointer(chip, run);
}

uint8_t chip_read_ram(chip_t *chip)
{
    const controller_t *controller = chip->controller;
    ram_port_t *port = &chip->port;
    uint8_t byte = port->latch;
    port->latch = chip_pointer_is_in_ram(chip)
                      ? reorder_byte(port->map.order, chip->ram[pointer_cell(chip, port->has_read_half)])
                      : 0;
    /* The last page has no cells for rows that the chip lacks. */
    unsigned rows = controller->layout->page_pixels;
    if (chip->settings.reg[REG_PAGE] == controller->coms / rows)
        port->latch &= (uint8_t)((1U << controller->coms % rows) - 1);
    port->has_read_half = controller->layout->column_bytes == 2 && !port->has_read_half;
    if (!port->is_modifying && !port->has_read_half)
        advance_pointer(chip, 1);
    return byte;
}

/* Between the two commands of a read-modify-write, only writes move the pointer. The second command takes it back. */
void ram_modify(chip_t *chip, bool begins)
{
    ram_port_t *port = &chip->port;
    uint8_t *reg = chip->settings.reg;
    if (begins) {
        port->modify_column = reg[REG_COLUMN];
        port->modify_page = reg[REG_PAGE];
    } else if (port->is_modifying) {
        if (reg[REG_ADDRESSING] != ADDRESS_COLUMN)
            reg[REG_COLUMN] = port->modify_column;
        if (reg[REG_ADDRESSING] != ADDRESS_PAGE)
            reg[REG_PAGE] = port->modify_page;
    }
    port->is_modifying = begins;
}
