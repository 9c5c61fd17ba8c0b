/* How a chip's RAM is laid out: where a byte that is written goes, and which bits a pixel has.
 *
 * A page is what the address pointer counts downward. It is eight rows on monochrome chips, and one row on gray ones.
 * A cell is one byte of RAM. Cells are numbered page by page, in the order of the segments. */
#ifndef OLEDEMU_LAYOUT_H
#define OLEDEMU_LAYOUT_H

#include "controllers/registers.h"

#include <stddef.h>

enum { MAX_PAGES = 128, MAX_PAGE_BYTES = 240, MAX_RAM_BYTES = 30720 };

typedef struct controller controller_t;

/* What the remap does inside a byte. Each of these undoes itself. */
typedef enum { BYTE_AS_SENT, BYTE_NIBBLES_SWAPPED, BYTE_BITS_REVERSED } byte_order_t;

typedef struct {
    unsigned first_page, last_page, first_column, last_column;
} area_t;

/* Which cell each address reaches under one setting of the remap. */
typedef struct {
    int32_t first_cell, page_stride, byte_stride;
    uint8_t byte_flip; /* 1 if the two bytes of a column change places */
    bool is_mirrored;
    byte_order_t order;
} address_map_t;

/* Where one pixel is stored. */
typedef struct {
    unsigned cell;
    uint8_t mask;
} pixel_bits_t;

typedef struct {
    const char *page_name; /* what the datasheets call a page */
    uint8_t max_level;
    uint8_t column_bytes, column_pixels, page_pixels; /* the size of one address */
    bool columns_run_across_rows;                     /* a column address selects a row, and a page some segments */
    bool scrolls_along_segments;                      /* and not along the column addresses, which the remap turns */
    bool remap_keeps_nibbles;                         /* so a true mirror needs the nibble remap too */
    addressing_t reset_addressing;

    address_map_t (*map_addresses)(const controller_t *controller, const settings_t *settings);
    pixel_bits_t (*locate)(const controller_t *controller, unsigned row, unsigned segment);

    /* Gives the level of every segment in one row. */
    void (*read_row)(const controller_t *controller, const uint8_t *ram, unsigned row, uint8_t *levels);

    /* Moves the pixels in some cells of one page towards the higher segments, and round from the end to the start. */
    void (*rotate)(uint8_t *cells, unsigned count, unsigned pixels);
} ram_layout_t;

/* A byte is eight rows of one segment; eight segments of one row; two segments of one row; or half of four. */
extern const ram_layout_t paged_layout, transposed_layout, nibble_layout, nibble_pair_layout;

/* `byte` counts along the page in the order in which it is sent. */
static inline unsigned address_cell(const address_map_t *map, unsigned page, unsigned byte)
{
    return (unsigned)(map->first_cell + (int32_t)page * map->page_stride +
                      (int32_t)(byte ^ map->byte_flip) * map->byte_stride);
}

typedef struct {
    unsigned page, column;
    unsigned byte; /* along the page, in the order in which it is sent */
} address_t;

address_t address_of_cell(const controller_t *controller, const address_map_t *map, unsigned cell);

uint8_t reorder_byte(byte_order_t order, uint8_t byte);
void rotate_bytes(uint8_t *bytes, unsigned count, unsigned up);

/* Compilers turn this into one instruction. */
static inline uint64_t swap_bytes(uint64_t word)
{
    word = word << 32 | word >> 32;
    word = (word & UINT64_C(0x0000FFFF0000FFFF)) << 16 | (word >> 16 & UINT64_C(0x0000FFFF0000FFFF));
    return (word & UINT64_C(0x00FF00FF00FF00FF)) << 8 | (word >> 8 & UINT64_C(0x00FF00FF00FF00FF));
}

/* Writes the bytes in the opposite order, so that the first of them comes just before `end`. */
void copy_backward(uint8_t *end, const uint8_t *from, size_t count);

#endif
