/* From the pads to the places on the glass, and from the RAM to those places. */
#include "emu/glass/glass.h"
#include "tests/bench.h"

static glass_t glass;

static const glass_t *glass_of(const char *panel, bool rotated)
{
    glass_init(&glass, builtin_panel(panel), rotated);
    return &glass;
}

START_TEST(a_row_is_copied_whole_if_its_pads_are_neighbours)
{
    ck_assert_int_eq(glass_of("ssd1306-128x64", false)->seg_direction, -1);
    ck_assert_int_eq(glass_of("ssd1306-128x64", true)->seg_direction, 1);
    for (unsigned place = 0; place < 128; place += 127) {
        panel_t panel = *builtin_panel("sh1106-128x64");
        panel.seg_pad[place] = place ? 0 : 131;
        glass_init(&glass, &panel, false);
        ck_assert_int_eq(glass.seg_direction, 0);
    }
}

START_TEST(a_turned_panel_has_its_zones_and_their_gaps_in_reverse)
{
    panel_t panel = *builtin_panel("ssd1306-128x64");
    panel.zone_count = 3;
    memcpy(panel.zones, (const zone_t[]){{10, 1, 0, 0}, {20, 2, 0, 0}, {34, 0, 0, 0}}, 3 * sizeof(zone_t));
    glass_init(&glass, &panel, true);
    ck_assert_mem_eq(glass.panel.zones, ((const zone_t[]){{34, 2, 0, 0}, {20, 1, 0, 0}, {10, 0, 0, 0}}),
                     3 * sizeof(zone_t));
    for (unsigned place = 0; place < 128; place++)
        ck_assert(glass.panel.seg_pad[place] == panel.seg_pad[127 - place] &&
                  glass.panel.com_pad[place / 2] == panel.com_pad[63 - place / 2]);
}

START_TEST(putting_a_row_says_whether_it_has_changed_the_picture)
{
    static const char *const panels[] = {"ssd1306-128x64", "sh1107-64x128"};
    for (size_t i = 0; i < 2 * LENGTH(panels); i++) {
        uint8_t picture[128 * 64 + 64] = {0}, row[MAX_SEGS] = {[128] = 1};
        unsigned along = i % 2 ? 127 : 0;
        glass_of(panels[i / 2], false);
        ck_assert(!glass_put_row(&glass, picture, 5, row));
        row[along] = 1;
        ck_assert(glass_put_row(&glass, picture, 5, row) && !glass_put_row(&glass, picture, 5, row));
        ck_assert_ptr_eq(memchr(picture, 1, sizeof picture), picture + (i / 2 ? along * 64 + 5 : 5 * 128 + along));
    }
}

START_TEST(the_glass_lights_from_5500_mv)
{
    ck_assert(inspect_state(bench("ssd1309-128x64", "rail vcc 5.5V; cmd AF")).lit);
    ck_assert(!inspect_state(bench("ssd1309-128x64", "rail vcc 5.499V; cmd AF")).lit);
    ck_assert_float_eq(inspect_state(bench("ssd1309-128x64", "rail vcc 5.499V; cmd AF")).full_cd_m2, 0);
}

/* The SSD1309 has IREF = (VCC - 3 V) / R. */
START_TEST(the_light_follows_the_voltage_across_the_iref_resistor)
{
    float full = inspect_state(bench("rex012864a", "rail vcc 13V; cmd AF")).full_cd_m2;
    ck_assert_float_eq_tol(inspect_state(bench("rex012864a", "rail vcc 8V; cmd AF")).full_cd_m2 / full, 0.5F, 1e-5);
    ck_assert_double_eq(panel_power_mw(builtin_panel("ssd1306-128x64"), 1), -1);
    ck_assert_double_eq(oledemu_power_mw(bench("ssd1306-128x64", "")), -1);
}

static const char *map_words(glass_map_t *map, bytes_t commands)
{
    static words_t words;
    settings_t settings = glass.recommended;
    settings_run(&settings, glass.controller, commands);
    glass_map_update(map, &glass, &settings);
    words = words_of("%u cells, pages %u-%u, columns %u-%u, steps %d %d", map->shown_cells, map->window.first_page,
                     map->window.last_page, map->window.first_column, map->window.last_column, map->step[0],
                     map->step[panel_coms(&glass.panel) - 1]);
    return words.text;
}

/* One map is used throughout, so it has to follow each change. */
START_TEST(the_ram_that_the_glass_shows)
{
    glass_map_t map = {0};
    glass_of("ssd1305-128x32", false);
    ck_assert_str_eq(map_words(&map, (bytes_t)BYTES(0xE3)), "512 cells, pages 0-3, columns 4-131, steps 0 31");
    ck_assert_str_eq(map_words(&map, (bytes_t)BYTES(0xA0)), "512 cells, pages 0-3, columns 0-127, steps 0 31");
    ck_assert_str_eq(map_words(&map, (bytes_t)BYTES(0x49)), "640 cells, pages 1-5, columns 4-131, steps 0 31");
    ck_assert_str_eq(map_words(&map, (bytes_t)BYTES(0xA8, 0x0F)), "256 cells, pages 0-1, columns 4-131, steps -1 15");
    ck_assert_str_eq(map_words(&map, (bytes_t)BYTES(0xC0, 0xD3, 0x20)),
                     "0 cells, pages 0-0, columns 4-131, steps -1 -1");

    /* A vertical scroll would wrap the start line inside its area. The map is of the picture at rest. */
    ck_assert_str_eq(map_words(&map, (bytes_t)BYTES(0x48, 0xA3, 0x00, 0x20, 0x29, 0x00, 0x00, 0x00, 0x07, 0x01, 0x2F)),
                     "512 cells, pages 1-4, columns 4-131, steps 0 31");
    map = (glass_map_t){0};
    glass_of("sh1107-64x128", false);
    ck_assert_str_eq(map_words(&map, (bytes_t)BYTES(0xA1)), "1024 cells, pages 0-15, columns 0-63, steps 0 63");
    map = (glass_map_t){0};
    glass_of("ssd1316-128x32", false);
    map_words(&map, (bytes_t)BYTES(0xE3));
    unsigned segment = map.segment[0];
    map_words(&map, (bytes_t)BYTES(0xDA, 0x32));
    ck_assert_uint_eq(map.segment[0], segment ^ 1);
}

SUITE(glass_wiring, a_row_is_copied_whole_if_its_pads_are_neighbours,
      a_turned_panel_has_its_zones_and_their_gaps_in_reverse, putting_a_row_says_whether_it_has_changed_the_picture,
      the_glass_lights_from_5500_mv, the_light_follows_the_voltage_across_the_iref_resistor,
      the_ram_that_the_glass_shows)
