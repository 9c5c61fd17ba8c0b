/* RAM that does not fit the settings: never written, written where the glass does not show it, or left from before. */
#include "emu/check/shared.h"

#include <string.h>

/* Counts of the cells that have been written and are not blank. */
typedef struct {
    unsigned shown;
    unsigned other_remap, before_reset;  /* among those shown */
    unsigned before, after, other_pages; /* hidden: on either side of the glass, and above or below it */
    unsigned first_byte, last_byte;
} contents_t;

static void survey_page(const checker_t *checker, const glass_map_t *map, unsigned page, contents_t *contents)
{
    static const uint8_t blank[MAX_PAGE_BYTES];
    unsigned width = page_bytes(controller_of(checker)), remap = remap_tag(checker);
    const uint8_t *cells = chip_of(checker)->ram + page * width, *tags = checker->since_power_up.tags + page * width;
    if (memcmp(tags, blank, width) == 0 || memcmp(cells, blank, width) == 0)
        return;
    for (unsigned byte = 0; byte < width; byte++) {
        if (!(tags[byte] & TAG_REMAP) || !cells[byte])
            continue;
        if (!map->page_is_shown[page]) {
            contents->other_pages++;
            continue;
        }
        contents->first_byte = byte < contents->first_byte ? byte : contents->first_byte;
        contents->last_byte = byte > contents->last_byte ? byte : contents->last_byte;
        contents->before += byte < map->first_byte;
        contents->after += byte > map->last_byte;
        if (!map->byte_is_shown[byte])
            continue;
        contents->shown++;
        if (tags[byte] & TAG_BEFORE_RESET)
            contents->before_reset++;
        else
            contents->other_remap += (tags[byte] & TAG_REMAP) != remap;
    }
}

static void check_placement(checker_t *checker, const settings_t *seen, const glass_map_t *map,
                            const contents_t *contents, unsigned unwritten)
{
    const chip_t *chip = chip_of(checker);
    const ram_layout_t *layout = chip->controller->layout;
    if (!(contents->before + contents->after + contents->other_pages) || checker->since_power_up.has_scrolled ||
        !map->shown_cells)
        return;
    bool is_one_sided =
        !contents->before != !contents->after && contents->last_byte - contents->first_byte < map->shown_bytes;
    if (is_one_sided && !layout->columns_run_across_rows) {
        unsigned first = chip->port.map.is_mirrored ? contents->last_byte : contents->first_byte;
        report_column_offset(checker, &checker->since_reset.stream.at,
                             address_of_cell(chip->controller, &chip->port.map, first).column);
    }
    bool is_dark = !contents->shown && !seen->reg[REG_INVERT] && !unwritten;
    if (is_dark || (!is_one_sided && !has_finding(checker, RULE_MULTIPLEX)))
        report(checker, ABOUT(RULE_OFF_GLASS, .as = is_dark ? AS_ERROR : AS_NOTE),
               "%s drawn lies in RAM that this glass does not show.\nDraw in columns %u to %u of %ss %u to %u.",
               is_dark ? "All that was" : "Some of what was", map->window.first_column, map->window.last_column,
               layout->page_name, map->window.first_page, map->window.last_page);
}

static void check_blank(checker_t *checker, const settings_t *seen)
{
    static const rule_id_t losses[] = {RULE_NO_WRITE_COMMAND, RULE_LOCKED,        RULE_REGULATOR_OFF,
                                       RULE_OUT_OF_RANGE,     RULE_CONTROL_ALONE, RULE_CONTROL_BYTE};
    /* If a lit cell is known, then something has been shown, and has been cleared since. */
    if (seen->reg[REG_INVERT] || seen->reg[REG_OVERRIDE] || checker->since_power_up.has_lit_cell ||
        !checker->run.updates || !checker->since_reset.has_lost_bytes)
        return;
    for (size_t i = 0; i < LENGTH(losses); i++) {
        if (has_finding(checker, losses[i])) {
            report(checker, ABOUT(RULE_BLANK),
                   "The display is on, but its RAM is blank: the pixels never reached it.\nFix the finding %s first.",
                   rule_table[losses[i]].name);
            return;
        }
    }
}

static void check_leftovers(checker_t *checker, const glass_map_t *map, const contents_t *contents, unsigned unwritten)
{
    edit_t clear = clearing_edit(checker);
    if (contents->other_remap)
        report(
            checker, ABOUT(RULE_REMAP_STALE, .at = set_at(checker, REG_SEGMENT_REMAP)),
            "The column remap was changed after %u of the bytes shown were written. It does not move them, so they are "
            "the wrong way round.\nRedraw the whole picture after changing the remap.",
            contents->other_remap);
    if (is_cut_short(checker))
        return;
    if (unwritten)
        report(checker, ABOUT(RULE_UNWRITTEN, .at = set_at(checker, REG_DISPLAY_ON), .edit = &clear),
               "%u of the %u bytes that the glass shows were never written, so they hold noise from power-up.\n"
               "Write all of the RAM that the glass shows. It is best to do that before %s (display on).",
               unwritten, map->shown_cells, value_bytes(checker, REG_DISPLAY_ON, 1).text);
    if (contents->before_reset)
        report(checker, ABOUT(RULE_OLD_PICTURE, .at = &checker->run.last_reset.at, .edit = &clear),
               "A reset does not clear the RAM, so %u bytes of the old picture are still on the glass.\n"
               "Clear the RAM, or draw a whole picture, after each reset.",
               contents->before_reset);
    if (checker->since_reset.has_scrolled_since_write && !registers_of(checker)[REG_SCROLLING])
        report(checker, ABOUT(RULE_SCROLL_NOT_REWRITTEN, .at = set_at(checker, REG_SCROLLING)),
               "The scroll was stopped, but the picture stays where the scroll had moved it.\nDraw the picture again "
               "after %s (stop scroll).",
               action_opcode(checker, ACTION_SCROLL_STOP).text);
}

void diagnose_contents(checker_t *checker, const settings_t *seen, const glass_map_t *map)
{
    contents_t contents = {.first_byte = page_bytes(controller_of(checker))};
    for (unsigned page = 0; page < controller_of(checker)->pages; page++)
        survey_page(checker, map, page, &contents);
    unsigned unwritten = count_unwritten(checker, map);
    check_placement(checker, seen, map, &contents, unwritten);
    if (!contents.shown && !unwritten)
        check_blank(checker, seen);
    check_leftovers(checker, map, &contents, unwritten);
}
