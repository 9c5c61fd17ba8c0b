/* Settings that do not fit the way this glass is wired. */
#include "emu/check/shared.h"

/* Nobody sees flicker at this rate, so a scan that is longer than it has to be only costs light. */
enum { STEADY_FRAME_HZ = 75 };

static bool differs(const checker_t *checker, const settings_t *seen, register_id_t id)
{
    return seen->reg[id] != recommended_of(checker)->reg[id];
}

static bool check_pad_layout(checker_t *checker, const settings_t *seen)
{
    static const register_id_t layout[] = {REG_COM_ALTERNATE, REG_COM_SWAP, REG_SEG_ALTERNATE, REG_SEG_SWAP};
    settings_t wanted = *seen;
    register_id_t id = REG_NONE;
    for (size_t i = LENGTH(layout); i--;) {
        id = differs(checker, seen, layout[i]) ? layout[i] : id;
        wanted.reg[layout[i]] = recommended_of(checker)->reg[layout[i]];
    }
    if (!id)
        return true;
    bool of_segs = id == REG_SEG_ALTERNATE || id == REG_SEG_SWAP;
    advice_t advice = advise_settings(checker, seen, &wanted);
    report(checker, ABOUT(RULE_PAD_LAYOUT, .at = set_at(checker, id), .edit = &advice.edit),
           "The %s pad layout does not match the wiring of this glass, so its %s are %s.\nSet the pad layout that this "
           "glass needs: %s.",
           of_segs ? "SEG" : "COM", of_segs ? "columns" : "rows",
           id == REG_COM_SWAP || id == REG_SEG_SWAP ? "swapped" : "interleaved", advice.bytes.text);
    return false;
}

/* Reversing the scan on glass that is not wired from COM0 needs the opposite offset. */
static unsigned offset_for(const checker_t *checker, const settings_t *seen)
{
    unsigned coms = controller_of(checker)->coms, offset = recommended_of(checker)->reg[REG_OFFSET];
    return differs(checker, seen, REG_COM_REVERSE) ? (coms - offset) % coms : offset;
}

/* Some drivers scan more lines than the glass has, and draw in exactly the rows that it then shows. */
static bool is_drawn_to_fit(const checker_t *checker, const settings_t *seen, const glass_map_t *map)
{
    const controller_t *controller = controller_of(checker);
    unsigned segment = map->segment[panel_segs(panel_of(checker)) / 2];
    bool is_shown[MAX_COMS] = {false};
    for (unsigned place = 0; place < panel_coms(panel_of(checker)); place++) {
        if (map->step[place] < 0)
            return false;
        is_shown[scan_ram_row(controller, seen, (unsigned)map->step[place], 0)] = true;
    }
    for (unsigned row = 0; row < controller->coms; row++)
        if (check_is_written(checker, controller->layout->locate(controller, row, segment).cell) != is_shown[row])
            return false;
    return true;
}

/* Whether the scan starts at one edge of the glass, and moves in from there. */
static bool starts_at_edge(const glass_map_t *map, unsigned rows)
{
    unsigned inward = rows > 1;
    return (!map->step[0] && map->step[inward] <= 1) || (!map->step[rows - 1] && map->step[rows - 1 - inward] <= 1);
}

static void check_scan(checker_t *checker, const settings_t *seen, const glass_map_t *map)
{
    const controller_t *controller = controller_of(checker);
    unsigned rows = panel_coms(panel_of(checker)), steps = scan_steps(controller, seen), dark = 0;
    unsigned right_steps = scan_steps(controller, recommended_of(checker));
    for (unsigned place = 0; place < rows && !seen->reg[REG_PARTIAL]; place++)
        dark += map->step[place] < 0;
    severity_choice_t as = dark == rows ? AS_ERROR : AS_WARNING;
    bool fits = steps > rows && is_drawn_to_fit(checker, seen, map);
    bool is_in_place = fits || starts_at_edge(map, rows);
    if (fits && chip_frame_ps(chip_of(checker)) <= PS_S / STEADY_FRAME_HZ)
        as = AS_NOTE;
    if (steps != right_steps) {
        advice_t advice = advise_recommended(checker, REG_MULTIPLEX);
        report(checker, ABOUT(RULE_MULTIPLEX, .as = as, .at = set_at(checker, REG_MULTIPLEX), .edit = &advice.edit),
               "The multiplex ratio is %u, but this glass has %u lines, so %s.\nSet the multiplex ratio to %u: %s.",
               steps, rows,
               steps < rows  ? "some stay dark"
               : is_in_place ? "it is dimmer and its frame is slower than they could be"
                             : "the picture is shifted, and dimmer than it could be",
               right_steps, advice.bytes.text);
    }
    bool is_wired_right = check_pad_layout(checker, seen), is_misplaced = dark || !is_in_place;
    unsigned offset = offset_for(checker, seen);
    if (is_wired_right && is_misplaced && !seen->reg[REG_PARTIAL] &&
        (steps == right_steps || differs(checker, seen, REG_OFFSET)) && seen->reg[REG_OFFSET] != offset) {
        advice_t advice = advise_value(checker, REG_OFFSET, offset);
        report(
            checker, ABOUT(RULE_OFFSET, .as = as, .at = set_at(checker, REG_OFFSET), .edit = &advice.edit),
            "With a display offset of %u, the picture is shifted on this glass%s.\nSet the display offset to %u: %s.",
            seen->reg[REG_OFFSET], dark ? words_of(", and %u of its lines are dark", dark).text : "", offset,
            advice.bytes.text);
    }
    if (differs(checker, seen, REG_START_LINE)) {
        advice_t advice = advise_recommended(checker, REG_START_LINE);
        report(checker, ABOUT(RULE_START_LINE, .at = set_at(checker, REG_START_LINE), .edit = &advice.edit),
               "The start line is %u, so the picture is moved by that many lines, and wraps around.\n"
               "Unless that is meant, set the start line to %u: %s.",
               seen->reg[REG_START_LINE], recommended_of(checker)->reg[REG_START_LINE], advice.bytes.text);
    }
}

/* The settings with each axis as the panel's init has it, or turned. */
static settings_t oriented(const checker_t *checker, const settings_t *seen, bool is_turned)
{
    const uint8_t *upright = recommended_of(checker)->reg;
    settings_t wanted = *seen;
    wanted.reg[REG_SEGMENT_REMAP] = upright[REG_SEGMENT_REMAP] ^ is_turned;
    wanted.reg[REG_COM_REVERSE] = upright[REG_COM_REVERSE] ^ is_turned;
    if (wanted.reg[REG_SEGMENT_REMAP] != seen->reg[REG_SEGMENT_REMAP] &&
        controller_of(checker)->layout->remap_keeps_nibbles)
        wanted.reg[REG_NIBBLE_REMAP] = upright[REG_NIBBLE_REMAP] ^ is_turned;
    return wanted;
}

static void check_orientation(checker_t *checker, const settings_t *seen)
{
    bool is_rotated = checker->subject.config->rotated;
    bool segs = differs(checker, seen, REG_SEGMENT_REMAP) != is_rotated;
    bool coms = differs(checker, seen, REG_COM_REVERSE) != is_rotated;
    if (!segs && !coms)
        return;
    settings_t upright = oriented(checker, seen, is_rotated), turned = oriented(checker, seen, !is_rotated);
    advice_t advice = advise_settings(checker, seen, &upright);
    const moment_t *at = set_at(checker, segs ? REG_SEGMENT_REMAP : REG_COM_REVERSE);
    /* Drivers use this mode to send their rows where the chip has its columns. That is a second mirroring. */
    bool may_be_transposed = seen->reg[REG_ADDRESSING] == ADDRESS_COLUMN;
    if (segs != coms)
        report(
            checker,
            ABOUT(RULE_MIRRORED, .as = may_be_transposed ? AS_NOTE : AS_WARNING, .at = at, .edit = &advice.edit),
            "The picture is mirrored %s.%s\nReverse the %s before drawing: %s. If the module is mounted the other way "
            "up, send %s instead.",
            segs != panel_of(checker)->segs_run_down ? "left to right" : "top to bottom",
            may_be_transposed ? " That is right if the driver swaps x and y, to turn the picture by 90 degrees." : "",
            segs ? "segment remap" : "COM scan direction", advice.bytes.text,
            advise_settings(checker, seen, &turned).bytes.text);
    else
        report(checker,
               ABOUT(RULE_UPSIDE_DOWN, .at = at, .edit = &advice.edit,
                     .option = is_rotated ? "--rotate 0" : "--rotate 180"),
               "The picture is turned by 180 degrees.\nReverse the segment remap and the COM scan direction before "
               "drawing: %s. If the module is mounted "
               "this way up, %s --rotate 180 instead.",
               advice.bytes.text, is_rotated ? "leave out" : "add");
}

static void check_conflicts(checker_t *checker, const settings_t *seen)
{
    const uint8_t *reg = seen->reg;
    if (reg[REG_ZOOM] && !reg[REG_COM_ALTERNATE] && !reg[REG_SEG_ALTERNATE]) {
        advice_t advice = advise_value(checker, REG_ZOOM, 0);
        report(checker, ABOUT(RULE_CONFLICT, .at = set_at(checker, REG_ZOOM), .edit = &advice.edit),
               "Zoom is on with the sequential pad layout, but it needs the alternating one.\nSwitch zoom off: %s.",
               advice.bytes.text);
    }
    if (reg[REG_DUAL_COM] && (reg[REG_COM_ALTERNATE] || reg[REG_MULTIPLEX] > controller_of(checker)->coms / 2)) {
        settings_t wanted = *seen;
        wanted.reg[REG_DUAL_COM] = recommended_of(checker)->reg[REG_DUAL_COM];
        wanted.reg[REG_COM_ALTERNATE] = recommended_of(checker)->reg[REG_COM_ALTERNATE];
        wanted.reg[REG_MULTIPLEX] = recommended_of(checker)->reg[REG_MULTIPLEX];
        advice_t advice = advise_settings(checker, seen, &wanted);
        report(checker, ABOUT(RULE_CONFLICT, .at = set_at(checker, REG_DUAL_COM), .edit = &advice.edit),
               "Dual COM is on with the odd and even split, or with a multiplex ratio over %u.\n"
               "Set the remap and the multiplex ratio that this glass needs: %s.",
               controller_of(checker)->coms / 2, advice.bytes.text);
    }
    if (reg[REG_PARTIAL] && reg[REG_PARTIAL_FIRST] > reg[REG_PARTIAL_LAST]) {
        advice_t advice = advise_value(checker, REG_PARTIAL, 0);
        report(checker, ABOUT(RULE_CONFLICT, .as = AS_ERROR, .at = set_at(checker, REG_PARTIAL), .edit = &advice.edit),
               "The partial display ends before it starts, so no row is lit.\n"
               "Give the first row and then the last, or end the partial display: %s.",
               advice.bytes.text);
    }
}

void diagnose_wiring(checker_t *checker, const settings_t *seen, const glass_map_t *map)
{
    check_scan(checker, seen, map);
    check_orientation(checker, seen);
    check_conflicts(checker, seen);
}
