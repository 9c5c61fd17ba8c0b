/* Which RAM reaches which place on the glass. */
#include "emu/glass/glass.h"

#include <string.h>

static void map_segments(glass_map_t *map, const glass_t *glass)
{
    uint16_t segment_of_pad[MAX_SEGS];
    for (unsigned segment = 0; segment < glass->controller->segs; segment++)
        segment_of_pad[scan_seg_pad(glass->controller, &map->settings, segment)] = (uint16_t)segment;
    for (unsigned place = 0; place < panel_segs(&glass->panel); place++)
        map->segment[place] = segment_of_pad[glass->panel.seg_pad[place]];
}

/* A RAM row selects a page and a segment selects a byte in it, or the other way round. */
static void mark_shown(glass_map_t *map, const controller_t *controller, bool is_page, unsigned row, unsigned segment)
{
    unsigned cell = controller->layout->locate(controller, row, segment).cell, width = page_bytes(controller);
    *(is_page ? &map->page_is_shown[cell / width] : &map->byte_is_shown[cell % width]) = true;
}

static unsigned bounds_of(const bool *is_shown, unsigned size, unsigned *first, unsigned *last)
{
    unsigned count = *first = *last = 0;
    for (unsigned i = 0; i < size; i++) {
        if (is_shown[i]) {
            *first = count++ ? *first : i;
            *last = i;
        }
    }
    return count;
}

static area_t window_of(const glass_map_t *map, const controller_t *controller)
{
    address_map_t addresses = controller->layout->map_addresses(controller, &map->settings);
    unsigned width = page_bytes(controller);
    address_t one = address_of_cell(controller, &addresses, map->first_page * width + map->first_byte);
    address_t other = address_of_cell(controller, &addresses, map->last_page * width + map->last_byte);
    bool pages_rise = one.page <= other.page, columns_rise = one.column <= other.column;
    return (area_t){pages_rise ? one.page : other.page, pages_rise ? other.page : one.page,
                    columns_rise ? one.column : other.column, columns_rise ? other.column : one.column};
}

static void build_map(glass_map_t *map, const glass_t *glass)
{
    const controller_t *controller = glass->controller;
    bool rows_select_pages = !controller->layout->columns_run_across_rows;
    map_segments(map, glass);
    memset(map->step, -1, sizeof map->step);
    memset(map->page_is_shown, 0, sizeof map->page_is_shown);
    memset(map->byte_is_shown, 0, sizeof map->byte_is_shown);
    for (unsigned step = 0, places[2]; step < scan_steps(controller, &map->settings); step++) {
        for (unsigned i = glass_rows_of_step(glass, &map->settings, step, places); i--;) {
            map->step[places[i]] = (int16_t)step;
            mark_shown(map, controller, rows_select_pages, scan_ram_row(controller, &map->settings, step, 0), 0);
        }
    }
    for (unsigned place = 0; place < panel_segs(&glass->panel); place++)
        mark_shown(map, controller, !rows_select_pages, 0, map->segment[place]);
    map->shown_bytes = bounds_of(map->byte_is_shown, page_bytes(controller), &map->first_byte, &map->last_byte);
    map->shown_cells =
        map->shown_bytes * bounds_of(map->page_is_shown, controller->pages, &map->first_page, &map->last_page);
    map->window = window_of(map, controller);
}

void glass_map_update(glass_map_t *map, const glass_t *glass, const settings_t *settings)
{
    if (map->is_built && memcmp(map->settings.reg + FIRST_MAPPING_REGISTER, settings->reg + FIRST_MAPPING_REGISTER,
                                LAST_MAPPING_REGISTER + 1 - FIRST_MAPPING_REGISTER) == 0)
        return;
    map->is_built = true;
    map->settings = *settings;
    map->settings.reg[REG_SCROLLING] = 0;
    build_map(map, glass);
}
