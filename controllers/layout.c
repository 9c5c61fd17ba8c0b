#include "controllers/controller.h"

#include <string.h>

uint8_t reorder_byte(byte_order_t order, uint8_t byte)
{
    if (order == BYTE_AS_SENT)
        return byte;
    unsigned bits = (byte & 0x0FU) << 4 | byte >> 4;
    if (order == BYTE_NIBBLES_SWAPPED)
        return (uint8_t)bits;
    bits = (bits & 0x33) << 2 | (bits >> 2 & 0x33);
    return (uint8_t)((bits & 0x55) << 1 | (bits >> 1 & 0x55));
}

void rotate_bytes(uint8_t *bytes, unsigned count, unsigned up)
{
    uint8_t copy[MAX_PAGE_BYTES];
    memcpy(copy, bytes, count);
    memcpy(bytes + up, copy, count - up);
    memcpy(bytes, copy + count - up, up);
}

static inline void copy_word_backward(uint8_t *end, const uint8_t *from)
{
    uint64_t word;
    memcpy(&word, from, sizeof word);
    word = swap_bytes(word);
    memcpy(end - sizeof word, &word, sizeof word);
}

void copy_backward(uint8_t *end, const uint8_t *from, size_t count)
{
    for (; count >= 32; count -= 32, from += 32, end -= 32) {
        copy_word_backward(end, from);
        copy_word_backward(end - 8, from + 8);
        copy_word_backward(end - 16, from + 16);
        copy_word_backward(end - 24, from + 24);
    }
    while (count--)
        *--end = *from++;
}

/* Every remap undoes itself, so the address of a cell is found as the cell of an address is. */
address_t address_of_cell(const controller_t *controller, const address_map_t *map, unsigned cell)
{
    unsigned width = page_bytes(controller), place = address_cell(map, cell / width, cell % width);
    return (address_t){place / width, place % width / controller->layout->column_bytes, place % width};
}

/* ---- A byte is eight rows of one segment ---- */

static address_map_t map_columns(const controller_t *controller, const settings_t *settings)
{
    int32_t width = (int32_t)page_bytes(controller);
    if (settings->reg[REG_SEGMENT_REMAP] && !controller->remaps_at_scan)
        return (address_map_t){.first_cell = width - 1, .page_stride = width, .byte_stride = -1, .is_mirrored = true};
    return (address_map_t){.page_stride = width, .byte_stride = 1};
}

static pixel_bits_t locate_in_page(const controller_t *controller, unsigned row, unsigned segment)
{
    return (pixel_bits_t){row / 8 * controller->columns + segment, (uint8_t)(1U << row % 8)};
}

/* Compilers turn the inner loop, which has a fixed length, into a few vector instructions. */
static void read_row_of_page(const controller_t *controller, const uint8_t *restrict ram, unsigned row,
                             uint8_t *restrict levels)
{
    enum { BLOCK = 16 };
    const uint8_t *page = ram + row / 8 * controller->columns;
    uint8_t bit = (uint8_t)(1U << row % 8);
    size_t segment = 0, count = controller->segs;
    for (; segment + BLOCK <= count; segment += BLOCK)
        for (size_t i = 0; i < BLOCK; i++)
            levels[segment + i] = (page[segment + i] & bit) == bit;
    for (; segment < count; segment++)
        levels[segment] = (page[segment] & bit) == bit;
}

const ram_layout_t paged_layout = {.page_name = "page",
                                   .max_level = 1,
                                   .column_bytes = 1,
                                   .column_pixels = 1,
                                   .page_pixels = 8,
                                   .reset_addressing = ADDRESS_PAGE,
                                   .map_addresses = map_columns,
                                   .locate = locate_in_page,
                                   .read_row = read_row_of_page,
                                   .rotate = rotate_bytes};

/* ---- A byte is eight segments of one row ---- */

static address_map_t map_transposed(const controller_t *controller, const settings_t *settings)
{
    int32_t width = controller->columns;
    if (!settings->reg[REG_SEGMENT_REMAP])
        return (address_map_t){.page_stride = width, .byte_stride = 1};
    return (address_map_t){.first_cell = (controller->pages - 1) * width,
                           .page_stride = -width,
                           .byte_stride = 1,
                           .is_mirrored = true,
                           .order = BYTE_BITS_REVERSED};
}

static pixel_bits_t locate_transposed(const controller_t *controller, unsigned row, unsigned segment)
{
    return locate_in_page(controller, segment, row);
}

static void read_row_transposed(const controller_t *controller, const uint8_t *ram, unsigned row, uint8_t *levels)
{
    for (unsigned segment = 0; segment < controller->segs; segment++)
        levels[segment] = ram[segment / 8 * controller->columns + row] >> segment % 8 & 1;
}

const ram_layout_t transposed_layout = {.page_name = "page",
                                        .max_level = 1,
                                        .column_bytes = 1,
                                        .column_pixels = 1,
                                        .page_pixels = 8,
                                        .columns_run_across_rows = true,
                                        .reset_addressing = ADDRESS_PAGE,
                                        .map_addresses = map_transposed,
                                        .locate = locate_transposed,
                                        .read_row = read_row_transposed,
                                        .rotate = rotate_bytes};

/* ---- A byte is two segments of one row, and the lower segment is in its low nibble ---- */

/* The column remap moves whole bytes, and leaves the nibbles in each as they are. */
static address_map_t map_nibbles(const controller_t *controller, const settings_t *settings)
{
    address_map_t map = map_columns(controller, settings);
    map.order = settings->reg[REG_NIBBLE_REMAP] ? BYTE_NIBBLES_SWAPPED : BYTE_AS_SENT;
    return map;
}

/* The column remap is a true mirror. The nibble remap reverses the four pixels of an address. */
static address_map_t map_nibble_pairs(const controller_t *controller, const settings_t *settings)
{
    address_map_t map = map_columns(controller, settings);
    map.byte_flip = !settings->reg[REG_NIBBLE_REMAP];
    map.order = settings->reg[REG_NIBBLE_REMAP] != map.is_mirrored ? BYTE_NIBBLES_SWAPPED : BYTE_AS_SENT;
    return map;
}

static pixel_bits_t locate_nibble(const controller_t *controller, unsigned row, unsigned segment)
{
    return (pixel_bits_t){row * page_bytes(controller) + segment / 2, segment % 2 ? 0xF0 : 0x0F};
}

static void read_row_of_nibbles(const controller_t *controller, const uint8_t *ram, unsigned row, uint8_t *levels)
{
    size_t count = page_bytes(controller);
    for (const uint8_t *cell = ram + row * count; count--; cell++) {
        *levels++ = *cell & 0x0F;
        *levels++ = *cell >> 4;
    }
}

static void rotate_nibbles(uint8_t *cells, unsigned count, unsigned pixels)
{
    rotate_bytes(cells, count, pixels / 2);
    for (unsigned i = 0, carry = cells[count - 1] >> 4U; pixels % 2 && i < count; i++) {
        unsigned byte = cells[i];
        cells[i] = (uint8_t)(byte << 4 | carry);
        carry = byte >> 4;
    }
}

#define NIBBLE_ROWS                                                                                     \
    .page_name = "row", .max_level = GRAY_LEVELS - 1, .page_pixels = 1, .scrolls_along_segments = true, \
    .reset_addressing = ADDRESS_HORIZONTAL, .locate = locate_nibble, .read_row = read_row_of_nibbles,   \
    .rotate = rotate_nibbles

const ram_layout_t nibble_layout = {NIBBLE_ROWS, .column_bytes = 1, .column_pixels = 2, .remap_keeps_nibbles = true,
                                    .map_addresses = map_nibbles};
const ram_layout_t nibble_pair_layout = {NIBBLE_ROWS, .column_bytes = 2, .column_pixels = 4,
                                         .map_addresses = map_nibble_pairs};
