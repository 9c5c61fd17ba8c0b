/* The first touch of each 4 KiB of fresh memory is a page fault, which takes longer than filling it. A large page takes
 * one fault for 2 MiB. */
#ifndef OLEDEMU_LARGE_PAGES_H
#define OLEDEMU_LARGE_PAGES_H

#include "frontend/common/platform.h"

enum { LARGE_PAGE_BYTES = 2 << 20 };

/* Gives the start of one large page inside a block of twice that size. It is ordinary memory where there are none. */
static inline uint8_t *large_page_in(void *block)
{
    uint8_t *start = (uint8_t *)block + (0 - (uintptr_t)block) % LARGE_PAGE_BYTES;
    platform_prefer_large_pages(start, LARGE_PAGE_BYTES);
    return start;
}

#endif
