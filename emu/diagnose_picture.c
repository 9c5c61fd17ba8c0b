/* Why the picture is wrong: settings that do not fit this glass, and RAM that does not fit the settings. */
#include "emu/machine.h"

enum { FOREIGN_OPCODES_FOR_A_DRIVER = 3, LEAST_FRAME_HZ = 50 };

static const moment_t *set_at(const oledemu_t *oled, register_id_t id)
{
    const moment_t *at = &oled->history.set_at[id];
    return at->byte_index ? at : &oled->history.set_at[REG_DISPLAY_ON];
}

static bool differs(const oledemu_t *oled, register_id_t id)
{
    return oled->settings.reg[id] != oled->recommended.reg[id];
}

/* Working drivers send a stray opcode or two. A driver for another chip sends more, or relies on one. */
static void check_driver(oledemu_t *oled)
{
    const controller_t *chip = oled->chip;
    unsigned votes, untolerated = 0;
    const controller_t *meant = likely_chip(oled, -1, &votes);
    if (!meant || findings_have(oled, RULE_CONTROL_BYTE) || findings_have(oled, RULE_PARTIAL_BYTE) ||
        oled->history.pixel_like_commands > 100 + oled->history.data)
        return;
    words_t list = {""};
    for (unsigned opcode = 0, listed = 0; opcode < 256; opcode++) {
        if (!has_seen_foreign(oled, (uint8_t)opcode) || !command_find(meant, (uint8_t)opcode))
            continue;
        untolerated += !is_tolerated(chip, (uint8_t)opcode);
        if (listed++ < 8)
            list = words_of("%s%s%02X", list.text, *list.text ? " " : "", opcode);
    }
    bool lacks_windows = !command_for(chip, REG_COLUMN_START) && has_seen_foreign(oled, 0x22);
    if (untolerated < FOREIGN_OPCODES_FOR_A_DRIVER && !lacks_windows)
        return;
    report(oled, ABOUT(RULE_WRONG_DRIVER, .at = &oled->history.foreign_at),
           "This is an %s driver: it sends %s, which the %s does not have.%s\nUse a driver for the %s%s.", meant->name,
           list.text, chip->name,
           lacks_windows ? " This chip has no address window, and never moves to the next page." : "", chip->name,
           lacks_windows ? ", which sets the page and the column with Bx, 0x and 1x before each page" : "");
}

static bool check_layout(oledemu_t *oled)
{
    static const register_id_t layout[] = {REG_COM_ALTERNATE, REG_COM_SWAP, REG_SEG_ALTERNATE, REG_SEG_SWAP};
    for (size_t i = 0; i < LENGTH(layout); i++) {
        if (!differs(oled, layout[i]))
            continue;
        bool of_segs = layout[i] >= REG_SEG_ALTERNATE, swaps = i % 2;
        report(oled, ABOUT(RULE_PAD_LAYOUT, .at = set_at(oled, layout[i])),
               "The %s pad layout is not how this glass is wired, so its %s come out %s.\nSend %s.",
               of_segs ? "SEG" : "COM", of_segs ? "columns" : "rows", swaps ? "swapped" : "interleaved",
               recommended_command(oled, layout[i]).text);
        return false;
    }
    return true;
}

static unsigned count_dark_lines(oledemu_t *oled)
{
    unsigned count = 0;
    for (unsigned place = 0; place < panel_coms(&oled->panel); place++)
        count += view_of(oled)->step[place] < 0;
    return count;
}

static void check_scan(oledemu_t *oled)
{
    const uint8_t *reg = oled->settings.reg;
    unsigned lines = panel_coms(&oled->panel), steps = scan_steps(oled->chip, &oled->settings);
    unsigned dark = reg[REG_PARTIAL] ? 0 : count_dark_lines(oled);
    severity_choice_t as = dark == lines ? AS_ERROR : AS_WARNING;
    const int16_t *step = oled->view.step;
    bool fits = steps == scan_steps(oled->chip, &oled->recommended), starts_at_edge = !step[0] || !step[lines - 1];
    if (!fits)
        report(oled, ABOUT(RULE_MULTIPLEX, .as = as, .at = set_at(oled, REG_MULTIPLEX)),
               "The multiplex ratio is %u, and this glass has %u lines, so %s.\nSend %s.", steps, lines,
               steps < lines    ? "some stay dark"
               : starts_at_edge ? "it is dimmer and its frame slower than they could be"
                                : "the picture is shifted, and dimmer than it could be",
               recommended_command(oled, REG_MULTIPLEX).text);
    bool is_wired_right = check_layout(oled);
    bool is_misplaced = dark || !starts_at_edge;
    if (is_wired_right && is_misplaced && !reg[REG_PARTIAL] && (fits || differs(oled, REG_OFFSET))) {
        words_t fix = recommended_command(oled, REG_OFFSET);
        /* Reversing the scan on glass that is wired off COM0 needs the opposite offset. */
        if (differs(oled, REG_COM_REVERSE) && oled->recommended.reg[REG_OFFSET])
            fix = words_of("%02X %02X", command_for(oled->chip, REG_OFFSET)->opcode,
                           (unsigned)(oled->chip->coms - oled->recommended.reg[REG_OFFSET]));
        report(oled, ABOUT(RULE_OFFSET, .as = as, .at = set_at(oled, REG_OFFSET)),
               "With a display offset of %u, the picture is shifted on this glass, and %u of its lines are dark.\nSend "
               "%s.",
               reg[REG_OFFSET], dark, fix.text);
    }
    if (reg[REG_START_LINE])
        report(oled, ABOUT(RULE_START_LINE, .at = set_at(oled, REG_START_LINE)),
               "The start line is %u, which rolls the picture by that many lines.\nSend %s, unless that is meant.",
               reg[REG_START_LINE], recommended_command(oled, REG_START_LINE).text);
}

static void check_orientation(oledemu_t *oled)
{
    bool segs = differs(oled, REG_SEGMENT_REMAP) != oled->config.rotated;
    bool coms = differs(oled, REG_COM_REVERSE) != oled->config.rotated;
    register_id_t id = segs ? REG_SEGMENT_REMAP : REG_COM_REVERSE;
    words_t upright = recommended_command(oled, REG_SEGMENT_REMAP);
    if (command_for(oled->chip, REG_SEGMENT_REMAP) != command_for(oled->chip, REG_COM_REVERSE))
        upright = words_of("%s %s", upright.text, recommended_command(oled, REG_COM_REVERSE).text);
    const char *fix = oled->config.rotated ? "Reverse both axes of" : "Send";
    if (segs != coms)
        report(oled, ABOUT(RULE_MIRRORED, .at = set_at(oled, id)), "The picture is mirrored %s.\n%s %s, and redraw.",
               segs != oled->panel.segs_run_down ? "left to right" : "top to bottom", fix, upright.text);
    else if (segs)
        report(oled, ABOUT(RULE_UPSIDE_DOWN, .at = set_at(oled, id)),
               "The picture is turned by 180 degrees.\n%s %s, or %s --rotate 180 if the module is mounted this way up.",
               fix, upright.text, oled->config.rotated ? "leave out" : "add");
}

static void check_conflicts(oledemu_t *oled)
{
    const controller_t *chip = oled->chip;
    const uint8_t *reg = oled->settings.reg;
    if (reg[REG_ZOOM] && !reg[REG_COM_ALTERNATE] && !reg[REG_SEG_ALTERNATE])
        report(oled, ABOUT(RULE_CONFLICT, .at = set_at(oled, REG_ZOOM)),
               "Zoom is on with the sequential pad layout.\nSend DA 12, or D6 00.");
    if (reg[REG_DUAL_COM] && (reg[REG_COM_ALTERNATE] || reg[REG_MULTIPLEX] > chip->coms / 2))
        report(oled, ABOUT(RULE_CONFLICT, .at = set_at(oled, REG_DUAL_COM)),
               "Dual COM is on with the odd and even split, or with a multiplex ratio over 64.\nSend %s %s.",
               recommended_command(oled, REG_DUAL_COM).text, recommended_command(oled, REG_MULTIPLEX).text);
    if (reg[REG_PARTIAL] && reg[REG_PARTIAL_FIRST] > reg[REG_PARTIAL_LAST])
        report(oled, ABOUT(RULE_CONFLICT, .as = AS_ERROR, .at = set_at(oled, REG_PARTIAL)),
               "The partial display ends before it starts, so no row is lit.\nGive A8 the first row and then the last, "
               "or send A9.");
    for (unsigned level = 0; level < GRAY_LEVELS; level++)
        if (oled->settings.gray[level] != oled->settings.next_gray[level]) {
            report(oled, ABOUT(RULE_GRAY_TABLE_UNUSED),
                   "A gray table was sent with B8, and is not in use.\nSend command 00 after it.");
            break;
        }
}

static void check_effects(oledemu_t *oled)
{
    const uint8_t *reg = oled->settings.reg;
    register_id_t id = reg[REG_FADE] == FADE_OUT ? REG_FADE : reg[REG_ZOOM] ? REG_ZOOM : REG_INVERT;
    if (reg[id])
        report(oled, ABOUT(RULE_EFFECT_ON, .at = set_at(oled, id)), "%s.\nSend %s, unless that is meant.",
               id == REG_FADE   ? "Fade-out is on, which ends with the glass dark"
               : id == REG_ZOOM ? "Zoom is on, so each row is shown twice"
                                : "The picture is inverted",
               recommended_command(oled, id).text);
}

static void check_light(oledemu_t *oled)
{
    const uint8_t *reg = oled->settings.reg;
    float share = light_full_cd_m2(oled) / oled->panel.cd_m2;
    if (reg[REG_OVERRIDE] == SHOW_ALL_ON)
        report(oled, ABOUT(RULE_ALL_ON, .at = set_at(oled, REG_OVERRIDE)),
               "A5 is in force, so every pixel is lit whatever the RAM holds.\nSend %s.",
               recommended_command(oled, REG_OVERRIDE).text);
    if (oled->panel.lacks_iref_resistor && !reg[REG_INTERNAL_IREF])
        report(
            oled, ABOUT(RULE_NO_IREF, .at = set_at(oled, REG_INTERNAL_IREF)),
            "This board has no IREF resistor, and the chip is using the external reference, so the glass is very dim.\n"
            "Send %s in the init.",
            recommended_command(oled, REG_INTERNAL_IREF).text);
    else if (is_lit(oled) && share < 0.1F)
        report(
            oled, ABOUT(RULE_DIM, .as = share > 0 ? AS_NOTE : AS_ERROR, .at = set_at(oled, REG_CONTRAST)),
            "With contrast %02X, the glass gives %u%% of its stated luminance.\nSend %s, unless it is meant to be dim.",
            reg[REG_CONTRAST], (unsigned)(100 * share), recommended_command(oled, REG_CONTRAST).text);
    if (oledemu_frame_hz(oled) < LEAST_FRAME_HZ)
        report(oled, ABOUT(RULE_SLOW_FRAME, .at = set_at(oled, REG_DIVIDER)),
               "The clock settings give %u frames a second, which is seen as flicker.\nSend %s.",
               (unsigned)oledemu_frame_hz(oled), recommended_command(oled, REG_DIVIDER).text);
}

/* Counts of written cells that are not blank. */
typedef struct {
    unsigned shown, stale;
    unsigned before, after, other_lines; /* hidden: on either side of the glass, and above or below it */
    unsigned first_byte, last_byte;
} ink_t;

static ink_t survey_ink(oledemu_t *oled)
{
    const view_t *view = view_of(oled);
    unsigned width = line_bytes(oled->chip), remap = ram_remap(oled);
    ink_t ink = {.first_byte = width};
    for (unsigned cell = 0; cell < ram_bytes(oled->chip); cell++) {
        unsigned byte = cell % width;
        if (!oled->origins[cell] || !oled->ram[cell])
            continue;
        if (!view->line_shown[cell / width]) {
            ink.other_lines++;
            continue;
        }
        ink.first_byte = byte < ink.first_byte ? byte : ink.first_byte;
        ink.last_byte = byte > ink.last_byte ? byte : ink.last_byte;
        ink.before += byte < view->first_byte;
        ink.after += byte > view->last_byte;
        ink.shown += view->byte_shown[byte];
        ink.stale += view->byte_shown[byte] && (oled->origins[cell] & ORIGIN_REMAP) != remap;
    }
    return ink;
}

static void check_placement(oledemu_t *oled, const ink_t *ink)
{
    const view_t *view = &oled->view;
    unsigned hidden = ink->before + ink->after + ink->other_lines;
    if (!hidden || oled->effects.moved || !view->shown_cells)
        return;
    bool is_one_sided = !ink->before != !ink->after && ink->last_byte - ink->first_byte < view->shown_bytes;
    if (is_one_sided && oled->chip->layout != RAM_TRANSPOSED) {
        unsigned one_end = ram_column_of(oled, ink->first_byte), other_end = ram_column_of(oled, ink->last_byte);
        report_column_offset(oled, &oled->history.stream.at, one_end < other_end ? one_end : other_end);
    }
    bool is_dark = !ink->shown && !oled->settings.reg[REG_INVERT] && !view_count_unwritten(oled);
    if (is_dark || (!is_one_sided && !findings_have(oled, RULE_MULTIPLEX)))
        report(oled, ABOUT(RULE_OFF_GLASS, .as = is_dark ? AS_ERROR : AS_NOTE),
               "%s drawn lies in RAM that this glass does not show.\nDraw in columns %u to %u of %ss %u to %u.",
               is_dark ? "All that was" : "Some of what was", first_shown_column(oled),
               first_shown_column(oled) + shown_columns(oled) - 1, register_name(oled->chip, REG_LINE),
               view->first_line, view->last_line);
}

static void check_blank(oledemu_t *oled, const ink_t *ink)
{
    static const rule_id_t losses[] = {RULE_NO_WRITE_COMMAND, RULE_LOCKED,        RULE_REGULATOR_OFF,
                                       RULE_OUT_OF_RANGE,     RULE_CONTROL_ALONE, RULE_CONTROL_BYTE};
    const uint8_t *reg = oled->settings.reg;
    /* With a witness, something has been shown, and has been cleared since. */
    if (ink->shown || reg[REG_INVERT] || reg[REG_OVERRIDE] || oled->history.witness >= 0 || !oled->history.updates ||
        view_count_unwritten(oled))
        return;
    for (size_t i = 0; i < LENGTH(losses); i++)
        if (findings_have(oled, losses[i])) {
            report(oled, ABOUT(RULE_BLANK),
                   "The display is on, but its RAM is blank: the picture was lost on the way.\nMend what %s reports.",
                   rule_table[losses[i]].name);
            return;
        }
}

static void check_contents(oledemu_t *oled)
{
    ink_t ink = survey_ink(oled);
    check_placement(oled, &ink);
    check_blank(oled, &ink);
    if (ink.stale)
        report(oled, ABOUT(RULE_REMAP_STALE, .at = set_at(oled, REG_SEGMENT_REMAP)),
               "The column remap was changed after %u of the bytes shown were written, and it does not move them, so "
               "they are the wrong way round.\nRedraw the whole picture after changing the remap.",
               ink.stale);
    unsigned unwritten = view_count_unwritten(oled);
    if (unwritten)
        report(oled, ABOUT(RULE_UNWRITTEN, .at = set_at(oled, REG_DISPLAY_ON)),
               "%u of the %u bytes that the glass shows were never written, and hold noise from power-up.\n"
               "Write all of the RAM that the glass shows, best before AF.",
               unwritten, oled->view.shown_cells);
    if (oled->effects.moved_since_write && !oled->settings.reg[REG_SCROLLING])
        report(oled, ABOUT(RULE_SCROLL_NOT_REWRITTEN, .at = set_at(oled, REG_SCROLLING)),
               "The scroll was stopped, and the RAM is left where it had moved to.\nRedraw the picture after 2E.");
}

void diagnose_picture(oledemu_t *oled)
{
    const parser_t *parser = &oled->parser;

    if (parser->command)
        report(oled, ABOUT(RULE_INCOMPLETE, .at = &parser->at),
               "%02X (%s) has had %u of its %u parameters, and will take the next bytes for the rest.\n"
               "Send all of them; on the %s it has %u.",
               parser->bytes[0], parser->command->name, parser->count - 1, parser->command->params, oled->chip->name,
               parser->command->params);
    check_driver(oled);
    check_stream(oled);
    check_window(oled);
    if (!oled->scan.running)
        return;
    check_scan(oled);
    check_orientation(oled);
    check_conflicts(oled);
    check_effects(oled);
    check_light(oled);
    if (is_lit(oled))
        check_contents(oled);
}
