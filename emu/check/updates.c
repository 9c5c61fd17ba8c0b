/* What has been written to the RAM: whole pictures from the host, how often they come, and whether they tear or
 * flicker. */
#include "emu/check/shared.h"

#include <string.h>

enum { TEARS_TO_REPORT = 3, BLINKS_TO_REPORT = 2 };

/* A blank that lasts longer than this before the redraw starts is meant to be seen. */
#define DELIBERATE_BLANK_PS (40 * PS_MS)

/* A cell that is written this often, and this many times in a row, is changing every frame or so. The time is enough
 * for a whole picture on I2C at 400 kHz. */
#define QUICK_REWRITE_PS (28 * PS_MS)
enum { QUICK_REWRITES = 4 };

static bool is_shining(const checker_t *checker)
{
    return time_now(checker) > chip_of(checker)->scan.light_ps && glass_is_lit_now(checker);
}

/* This reads all of the RAM, so it is given up once tearing has been reported. */
static uint64_t hash_ram(const chip_t *chip)
{
    uint64_t hash = 0, word;
    for (unsigned cell = 0, size = ram_bytes(chip->controller); cell < size; cell += sizeof word) {
        memcpy(&word, chip->ram + cell, sizeof word);
        hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15) + (hash >> 32);
    }
    return hash;
}

/* The write sweeps down the glass once, and so does each frame. They cross unless one stays ahead throughout. */
static bool crosses_scan(const checker_t *checker)
{
    const chip_t *chip = chip_of(checker);
    ps_t frame_ps = chip_frame_ps(chip), slack_ps = frame_ps / 8, began_ps = checker->since_power_up.update_began_ps;
    ps_t into_frame_ps = ((began_ps - chip_next_frame_ps(chip)) % frame_ps + frame_ps) % frame_ps;
    ps_t lead_at_end_ps = into_frame_ps + time_now(checker) - began_ps - frame_ps;
    if (lead_at_end_ps < -slack_ps)
        return into_frame_ps > slack_ps;
    return lead_at_end_ps > (into_frame_ps > frame_ps - slack_ps ? 2 : 1) * frame_ps + slack_ps;
}

static void watch_tearing(checker_t *checker)
{
    since_power_up_t *ram = &checker->since_power_up;
    if (checker->run.tears >= TEARS_TO_REPORT || time_now(checker) == ram->update_began_ps)
        return;
    uint64_t hash = hash_ram(chip_of(checker));
    bool differs = hash != ram->picture_hash;
    bool steers_scan = registers_of(checker)[REG_MULTIPLEX] < recommended_of(checker)->reg[REG_MULTIPLEX] ||
                       is_register_modulated(checker, REG_MULTIPLEX);
    ram->picture_hash = hash;
    if (differs && !steers_scan && is_shining(checker) && crosses_scan(checker) &&
        ++checker->run.tears == TEARS_TO_REPORT)
        report(checker, ABOUT(RULE_TEARING),
               "An update takes %s and a frame takes %s. The scan crosses the update, so moving pictures tear.\n"
               "Start each update when a frame ends, and finish it within two frames. The FR pin marks the end of a "
               "frame.",
               time_words(time_now(checker) - ram->update_began_ps).text,
               time_words(chip_frame_ps(chip_of(checker))).text);
}

static bool find_lit_cell(const checker_t *checker, unsigned *cell)
{
    static const uint8_t blank_page[MAX_PAGE_BYTES];
    const glass_map_t *map = &checker->drawing;
    const uint8_t *ram = chip_of(checker)->ram;
    for (unsigned page = map->first_page; map->shown_cells && page <= map->last_page; page++) {
        *cell = page * page_bytes(controller_of(checker)) + map->first_byte;
        if (!map->page_is_shown[page] || memcmp(ram + *cell, blank_page, map->last_byte + 1 - map->first_byte) == 0)
            continue;
        while (!ram[*cell])
            ++*cell;
        return true;
    }
    return false;
}

static void count_blink(checker_t *checker)
{
    const since_power_up_t *ram = &checker->since_power_up;
    if (!is_shining(checker) || time_now(checker) - ram->blank_ps < chip_of(checker)->scan.row_ps ||
        ram->longest_pause_ps > DELIBERATE_BLANK_PS || is_register_modulated(checker, REG_MULTIPLEX) ||
        ++checker->run.blinks < BLINKS_TO_REPORT)
        return;
    report(checker, ABOUT(RULE_FLICKER),
           "The whole picture is erased and then drawn again, over and over. The scan shows the blank in between.\n"
           "Overwrite the picture in place, or draw into a buffer in the host. Do not clear the display first.");
}

/* Flicker is when all goes blank, and the writing then comes round again to where it has erased. A sprite that moves
 * down the glass does not do that. */
static void watch_blanking_closely(checker_t *checker)
{
    since_power_up_t *ram = &checker->since_power_up;
    if (ram->is_blank) {
        ram->longest_pause_ps = longer(ram->longest_pause_ps, ram->writing_began_ps - ram->blank_written_ps);
        ram->blank_written_ps = time_now(checker);
    }
    unsigned cell = ram->lit_cell, width = page_bytes(controller_of(checker));
    bool is_lit = (ram->has_lit_cell && chip_of(checker)->ram[cell]) || find_lit_cell(checker, &cell);
    if (!is_lit && ram->has_lit_cell && !ram->is_blank) {
        ram->blank_ps = ram->writing_began_ps;
        ram->blank_written_ps = time_now(checker);
        ram->longest_pause_ps = 0;
    }
    if (ram->is_blank && is_lit && cell / width <= ram->lit_cell / width)
        count_blink(checker);
    ram->is_blank = !is_lit && ram->has_lit_cell;
    if (is_lit) {
        ram->has_lit_cell = check_is_written(checker, cell);
        ram->lit_cell = cell;
    }
}

static inline void watch_blanking(checker_t *checker)
{
    const since_power_up_t *ram = &checker->since_power_up;
    if (ram->is_blank || !ram->has_lit_cell || !chip_of(checker)->ram[ram->lit_cell])
        watch_blanking_closely(checker);
}

static inline bool is_in_this_update(const checker_t *checker, unsigned cell)
{
    uint8_t tag = checker->since_power_up.tags[cell];
    return tag & TAG_REMAP && (tag & TAG_UPDATE) == checker->since_power_up.update_tag;
}

/* An update is complete once it has as many bytes as the glass shows, and has reached all four corners. */
static void count_update(checker_t *checker)
{
    since_power_up_t *ram = &checker->since_power_up;
    whole_run_t *run = &checker->run;
    const glass_map_t *map = &checker->drawing;
    unsigned width = page_bytes(controller_of(checker)), top = map->first_page * width, bottom = map->last_page * width;
    if (!is_in_this_update(checker, bottom + map->last_byte) || !is_in_this_update(checker, bottom + map->first_byte) ||
        !is_in_this_update(checker, top + map->last_byte) || !is_in_this_update(checker, top + map->first_byte))
        return;
    watch_tearing(checker);
    watch_blanking(checker);
    ram->update_tag = (ram->update_tag + TAG_NEXT_UPDATE) & TAG_UPDATE;
    ram->update_bytes = 0;
    ram->update_began_ps = run->last_update_ps = time_now(checker);
    /* The clear of an init, and the wait after it, are not part of the rate. */
    if (!run->updates++ || !chip_of(checker)->scan.running) {
        run->updates = 1;
        run->first_update_ps = time_now(checker);
    }
}

uint8_t remap_tag(const checker_t *checker)
{
    return (uint8_t)(1 + chip_of(checker)->port.map.is_mirrored + 2 * registers_of(checker)[REG_NIBBLE_REMAP]);
}

static inline void tag_block(checker_t *checker, const ram_block_t *block)
{
    since_power_up_t *ram = &checker->since_power_up;
    uint8_t tag = remap_tag(checker) | ram->update_tag, *tags = ram->tags + block->cell;
    if (block->stride != 1 && block->stride != -1) {
        for (unsigned i = 0; i < block->length; i++)
            tags[(int32_t)i * block->stride] = tag;
        return;
    }
    tags -= block->stride < 0 ? block->length - 1 : 0;
    if (block->page_stride == (int32_t)block->length)
        memset(tags, tag, block->bytes);
    else
        for (unsigned page = 0; page < block->pages; page++)
            memset(tags + (int32_t)page * block->page_stride, tag, block->length);
}

void check_data_block(checker_t *checker, const ram_block_t *block)
{
    since_reset_t *memory = &checker->since_reset;
    since_power_up_t *ram = &checker->since_power_up;
    if (block->length) {
        tag_block(checker, block);
        ram->last_cell = (unsigned)block->cell;
    }
    checker->run.data += block->bytes;
    memory->stream.length += block->columns;
    memory->burst.length += block->columns;
    memory->window_length += block->columns;
    ram->update_bytes += block->bytes;
    if (ram->update_bytes >= checker->drawing.shown_cells && block->columns)
        count_update(checker);
}

static inline void watch_rewrites(checker_t *checker)
{
    since_power_up_t *ram = &checker->since_power_up;
    bool is_soon = time_now(checker) - ram->probe_ps <= QUICK_REWRITE_PS;
    if (is_soon && ram->tags[ram->probe_cell] & TAG_PROBE)
        return;
    if (!is_soon) {
        ram->tags[ram->probe_cell] &= (uint8_t)~TAG_PROBE;
        ram->probe_cell = ram->last_cell;
        ram->quick_rewrites = 0;
    }
    ram->quick_rewrites += is_soon && time_now(checker) > ram->probe_ps && ram->quick_rewrites < QUICK_REWRITES;
    ram->tags[ram->probe_cell] |= TAG_PROBE;
    ram->probe_ps = time_now(checker);
}

void check_data_ends(checker_t *checker)
{
    checker->since_reset.data_ended_ps = checker->since_power_up.picture_changed_ps = time_now(checker);
    watch_blanking(checker);
    watch_rewrites(checker);
}

bool check_is_modulated(const checker_t *checker)
{
    const since_power_up_t *ram = &checker->since_power_up;
    const scan_t *scan = &chip_of(checker)->scan;
    bool is_rewritten = ram->quick_rewrites >= QUICK_REWRITES && time_now(checker) - ram->probe_ps <= QUICK_REWRITE_PS;
    return scan->running && scan->step >= 0 && (is_rewritten || are_registers_modulated(checker));
}

double check_update_hz(const checker_t *checker)
{
    const whole_run_t *run = &checker->run;
    ps_t span_ps = run->last_update_ps - run->first_update_ps;
    return span_ps ? (double)(run->updates - 1) * (double)PS_S / (double)span_ps : 0;
}

unsigned count_unwritten(const checker_t *checker, const glass_map_t *map)
{
    unsigned count = 0, width = page_bytes(controller_of(checker));
    if (checker->subject.config->assume_init || checker->run.lacks_pixels ||
        registers_of(checker)[REG_OVERRIDE] != SHOW_RAM)
        return 0;
    for (unsigned page = map->first_page; page <= map->last_page; page++) {
        const uint8_t *tags = checker->since_power_up.tags + page * width;
        for (unsigned byte = map->first_byte; map->page_is_shown[page] && byte <= map->last_byte; byte++)
            count += !(tags[byte] & TAG_REMAP) && map->byte_is_shown[byte];
    }
    return count;
}

edit_t clearing_edit(const checker_t *checker)
{
    const moment_t *end_of_init = check_end_of_init(checker);
    return (edit_t){.kind = EDIT_CLEAR, .at = end_of_init ? *end_of_init : next_byte(checker)};
}

void check_outputs_come_on(checker_t *checker)
{
    update_drawing_map(checker);
    unsigned count = glass_is_lit_now(checker) ? count_unwritten(checker, &checker->drawing) : 0;
    edit_t edit = clearing_edit(checker);
    if (count)
        report(
            checker, ABOUT(RULE_NOISE_SHOWN, .at = set_at(checker, REG_DISPLAY_ON), .edit = &edit),
            "The outputs come on %s after the display is switched on. By then, %u of the %u bytes that the glass "
            "shows still hold noise from power-up.\nClear the RAM, or draw the first picture, before %s (display on).",
            time_words(controller_of(checker)->clocking.light_delay_us * PS_US).text, count,
            checker->drawing.shown_cells, value_bytes(checker, REG_DISPLAY_ON, 1).text);
}
