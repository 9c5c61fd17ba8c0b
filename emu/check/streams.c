/* What can be wrong with how pixels are sent: each byte, and each stream of them. */
#include "emu/check/shared.h"

/* Data that follows a longer pause than this is another burst. */
#define PAUSE_PS (2 * PS_MS)

static const char *page_name(const checker_t *checker)
{
    return controller_of(checker)->layout->page_name;
}

bool is_mode_assumed(const checker_t *checker)
{
    return checker->subject.config->assume_init && !checker->since_power_up.was_reset &&
           !checker->since_reset.set_by[REG_ADDRESSING].length;
}

/* A driver draws for the whole glass, even while it has the scan cut down to a few rows. */
void update_drawing_map(checker_t *checker)
{
    const settings_t *settings = &chip_of(checker)->settings;
    settings_t whole;
    if (settings->reg[REG_MULTIPLEX] < recommended_of(checker)->reg[REG_MULTIPLEX]) {
        whole = *settings;
        whole.reg[REG_MULTIPLEX] = recommended_of(checker)->reg[REG_MULTIPLEX];
        settings = &whole;
    }
    glass_map_update(&checker->drawing, checker->subject.glass, settings);
}

void note_pointer_command(checker_t *checker, const command_t *command)
{
    since_reset_t *memory = &checker->since_reset;
    stream_t *stream = &memory->stream;
    bool is_window = command->action == ACTION_WINDOW, sets_page = command_sets(command, REG_PAGE);
    stream->page_is_chosen |= sets_page;
    stream->column_is_chosen |= !sets_page;
    /* The low bits alone do not undo what a stray byte has done to the high bits. */
    if (!sets_page && (memory->undefined_before || command->fields[0].into != 0x0F))
        stream->stray_of = is_window ? 0 : memory->undefined_before;
    /* An init may set the window before the mode, so only data shows that the two are mixed. */
    stream->mixes_modes = is_window == (registers_of(checker)[REG_ADDRESSING] >= ADDRESS_PAGE);
    stream->opcode = memory->opcode;
    memory->pointer_at = memory->command_at;
    memory->window_is_open = is_window;
    memory->window_length = memory->odd_burst.length = 0;
    if (is_window)
        check_window_command(checker, command);
}

void check_data_refused(checker_t *checker, ram_access_t access)
{
    static const rule_id_t rules[] = {
        [RAM_LOCKED] = RULE_LOCKED, [RAM_NOT_OPENED] = RULE_NO_WRITE_COMMAND, [RAM_UNPOWERED] = RULE_REGULATOR_OFF};
    checker->run.data++;
    checker->since_reset.has_lost_bytes = true;
    if (is_repeat(checker, ABOUT(rules[access])))
        return;
    moment_t at = next_byte(checker);
    bool needs_command = controller_of(checker)->ram_needs_command;
    advice_t advice = access == RAM_NOT_OPENED ? advise_action_before(checker, at, ACTION_WRITE_RAM)
                      : access == RAM_LOCKED   ? advise_value_before(checker, at, REG_LOCKED, 0)
                                               : advise_recommended(checker, REG_REGULATOR);
    const about_t *about =
        ABOUT(rules[access], .at = &at, .edit = access == RAM_LOCKED && needs_command ? NULL : &advice.edit);
    if (access == RAM_LOCKED)
        report_anew(checker, about, "The chip is locked, so it ignores pixel data.\nUnlock the chip first: %s.",
                    advice.bytes.text);
    else if (access == RAM_NOT_OPENED)
        report_anew(checker, about,
                    "Data is sent with no write RAM command before it, so the chip ignores it.\nSend the write RAM "
                    "command after the window, just before the pixels: %s.",
                    advice.bytes.text);
    else
        report_anew(checker, about,
                    "Pixels are sent while the VDD regulator is off, so they are lost.\n"
                    "Switch the regulator on first: %s.",
                    advice.bytes.text);
}

static void check_how_pointer_was_set(checker_t *checker)
{
    const chip_t *chip = chip_of(checker);
    const since_reset_t *memory = &checker->since_reset;
    const stream_t *stream = &memory->stream;
    if (stream->stray_of && stream->column)
        report(checker, ABOUT(RULE_COLUMN_OFFSET, .at = &memory->pointer_at),
               "The picture is drawn from column %u. The %s does not have command %02X, and took the byte after it for "
               "a column address.\nLeave out %02X and its parameter, or set the column afterwards.",
               stream->column, chip->controller->name, stream->stray_of, stream->stray_of);
    else if (stream->mixes_modes && !is_mode_assumed(checker))
        report(checker, ABOUT(RULE_MODE_MISMATCH, .at = &memory->pointer_at),
               "The pointer is set with %02X, which is not specified for %s addressing.\n"
               "Use the page and column commands in page addressing (%s), and the window commands in horizontal "
               "addressing (%s).",
               stream->opcode, register_words(chip->controller, &chip->settings, REG_ADDRESSING).text,
               value_bytes(checker, REG_ADDRESSING, ADDRESS_PAGE).text,
               value_bytes(checker, REG_ADDRESSING, ADDRESS_HORIZONTAL).text);
}

static void begin_stream(checker_t *checker)
{
    const chip_t *chip = chip_of(checker);
    since_reset_t *memory = &checker->since_reset;
    stream_t *stream = &memory->stream;
    stream->page = chip->settings.reg[REG_PAGE];
    stream->column = chip->settings.reg[REG_COLUMN];
    stream->at = next_byte(checker);
    if (!memory->end_of_init.has_come)
        memory->end_of_init =
            (occasion_t){true, memory->drawing_began.has_come ? memory->drawing_began.at : stream->at};
    memory->has_data = true;
    if (chip->parser.command)
        report(
            checker, ABOUT(RULE_PARAMETER_AS_DATA, .detail = chip->parser.bytes[0], .at = &memory->command_at),
            "%02X (%s) needs a parameter, but the next byte was sent as data. That byte goes to the RAM, and the next "
            "command is taken as the parameter.\nSend parameters as commands: with D/C# low, or with control byte 00.",
            chip->parser.bytes[0], chip->parser.command->name);
    check_how_pointer_was_set(checker);
    update_drawing_map(checker);
}

static void begin_burst(checker_t *checker)
{
    const uint8_t *reg = registers_of(checker);
    burst_t *burst = &checker->since_reset.burst;
    burst->at = next_byte(checker);
    burst->is_aligned = reg[REG_COLUMN] == reg[REG_COLUMN_START] && reg[REG_PAGE] == reg[REG_PAGE_START];
}

void check_data_begins(checker_t *checker, bool is_first)
{
    since_reset_t *memory = &checker->since_reset;
    since_power_up_t *ram = &checker->since_power_up;
    ps_t now_ps = time_now(checker);
    if (!memory->stream.length)
        begin_stream(checker);
    else if (is_first && now_ps - memory->data_ended_ps > PAUSE_PS + 3 * checker->subject.time->byte_ps)
        check_burst_end(checker);
    if (!memory->burst.length)
        begin_burst(checker);
    if (registers_of(checker)[REG_SCROLLING] || memory->shift.has_come)
        check_scroll_access(checker);
    memory->has_scrolled_since_write = false;
    if (is_first)
        ram->writing_began_ps = now_ps;
    if (!ram->update_bytes)
        ram->update_began_ps = now_ps;
}

void check_data_is_lost(checker_t *checker)
{
    const controller_t *controller = controller_of(checker);
    const uint8_t *reg = registers_of(checker);
    bool by_page = reg[REG_PAGE] >= controller->pages;
    const char *what = by_page ? page_name(checker) : "column";
    checker->since_reset.has_lost_bytes = true;
    report(checker, ABOUT(RULE_OUT_OF_RANGE, .detail = by_page),
           "Pixels are written at %s %u, but the last one of the %s is %u.\nKeep the %s inside the RAM.", what,
           reg[by_page ? REG_PAGE : REG_COLUMN], controller->name,
           (by_page ? controller->pages : controller->columns) - 1U, what);
}

void check_data_is_missing(checker_t *checker)
{
    checker->run.lacks_pixels = true;
}

void check_ram_read(checker_t *checker)
{
    check_scroll_access(checker);
    checker->since_reset.window_is_open = false;
}

/* A driver for another board, or for a chip with other columns, starts where that one's glass does. */
static words_t hint_at_driver(const checker_t *checker, unsigned column)
{
    const controller_t *controller = controller_of(checker), *other;
    const area_t *shown = &checker->drawing.window;
    unsigned width = shown->last_column + 1 - shown->first_column;
    const panel_t *fitting = panel_from_column(checker, column);
    if (fitting)
        return words_of(" If your board's glass starts at column %u, use --panel %s.", column, fitting->name);
    for (size_t i = 0; (other = controller_at(i)); i++)
        if (other->layout == controller->layout && other->columns != controller->columns && other->columns >= width &&
            other->columns - width <= 4 && column == (other->columns - width) / 2)
            return words_of(" This looks like an %s driver, and the %s has %u columns.", other->name, controller->name,
                            controller->columns);
    return (words_t){""};
}

void report_column_offset(checker_t *checker, const moment_t *at, unsigned column)
{
    if (is_repeat(checker, ABOUT(RULE_COLUMN_OFFSET)))
        return;
    const controller_t *controller = controller_of(checker);
    const area_t *shown = &checker->drawing.window;
    bool has_window = registers_of(checker)[REG_ADDRESSING] < ADDRESS_PAGE && !checker->since_reset.stream.mixes_modes;
    settings_t wanted = chip_of(checker)->settings;
    wanted.reg[REG_COLUMN] = wanted.reg[REG_COLUMN_START] = (uint8_t)shown->first_column;
    wanted.reg[REG_COLUMN_END] = (uint8_t)shown->last_column;
    edit_t how = {.at = checker->since_reset.stream.at};
    const command_t *command;
    for (size_t i = 0; (command = command_at(controller, i)); i++)
        if (command->action == (has_window ? ACTION_WINDOW : ACTION_POINTER) && command_sets(command, REG_COLUMN) &&
            command_is_in_force(controller, command))
            edit_add_command(&how, controller, settings_encode_command(&wanted, command));
    const panel_t *fitting = panel_from_column(checker, column);
    words_t option = fitting ? words_of("--panel %s", fitting->name) : (words_t){""};
    report_anew(checker,
                ABOUT(RULE_COLUMN_OFFSET, .at = at, .edit = how.at.byte_index ? &how : NULL, .option = option.text),
                "The picture is drawn from column %u, but this glass shows columns %u to %u.%s\n"
                "Start each %s at column %u: %s.",
                column, shown->first_column, shown->last_column, hint_at_driver(checker, column).text,
                page_name(checker), shown->first_column, hex_words(how.bytes, how.count).text);
}

/* A strip as wide as the glass, that does not start where the glass does. One alone may be a scrolling text. */
static void check_offset(checker_t *checker, bool has_window)
{
    since_reset_t *memory = &checker->since_reset;
    const stream_t *stream = &memory->stream;
    const glass_map_t *map = &checker->drawing;
    const uint8_t *reg = registers_of(checker);
    uint64_t width = has_window ? window_span(checker, REG_COLUMN_START) : stream->length;
    bool is_contiguous = map->last_byte - map->first_byte + 1 == map->shown_bytes;
    if (width * controller_of(checker)->layout->column_bytes != map->shown_bytes || stream->length < width ||
        !is_contiguous || reg[REG_ADDRESSING] == ADDRESS_COLUMN)
        return;
    unsigned column = has_window ? reg[REG_COLUMN_START] : stream->column;
    bool is_off = column != map->window.first_column;
    if (is_off && (memory->offset_streams || stream->length > width))
        report_column_offset(checker, &stream->at, column);
    if (!checker->findings.is_diagnosing)
        memory->offset_streams = is_off;
}

static void report_overrun(checker_t *checker)
{
    const controller_t *controller = controller_of(checker);
    const stream_t *stream = &checker->since_reset.stream;
    if (is_repeat(checker, ABOUT(RULE_PAGE_OVERRUN)))
        return;
    unsigned span = window_span(checker, REG_COLUMN_START);
    bool is_a_little_wide = stream->length <= controller->columns + 4U;
    advice_t advice = {0};
    if (!is_a_little_wide && command_for(controller, REG_COLUMN_START))
        advice = advise_value(checker, REG_ADDRESSING, ADDRESS_HORIZONTAL);
    words_t fix =
        is_a_little_wide   ? words_of("Send at most %u bytes to a page. This driver may be for a wider chip", span)
        : advice.edit.kind ? words_of("Select horizontal addressing: %s. Or set the page before each page of pixels",
                                      advice.bytes.text)
                           : words_of("Set the page, with %s to %s, and the column before each page of pixels",
                                      value_bytes(checker, REG_PAGE, 0).text,
                                      value_bytes(checker, REG_PAGE, controller->pages - 1U).text);
    report_anew(checker, ABOUT(RULE_PAGE_OVERRUN, .at = &stream->at, .edit = &advice.edit),
                "%u bytes are sent to page %u in page addressing. The page has %u columns, so the bytes overwrite each "
                "other.\n%s.",
                (unsigned)stream->length, stream->page, span, fix.text);
}

static void check_alignment(checker_t *checker)
{
    const stream_t *stream = &checker->since_reset.stream;
    const uint8_t *reg = registers_of(checker);
    uint64_t frame = checker->drawing.shown_cells / controller_of(checker)->layout->column_bytes;
    bool strays = (!stream->page_is_chosen && stream->page != reg[REG_PAGE_START]) ||
                  (!stream->column_is_chosen && stream->column != reg[REG_COLUMN_START]);
    if (!strays || !frame || stream->length % frame || is_scan_parked(checker) ||
        is_repeat(checker, ABOUT(RULE_FRAME_MISALIGNED)))
        return;
    advice_t advice = advise_window(checker, stream->at);
    report_anew(checker, ABOUT(RULE_FRAME_MISALIGNED, .at = &stream->at, .edit = &advice.edit),
                "A whole frame starts at %s %u, column %u, where earlier bytes left the pointer. So the picture is "
                "shifted.\nSet the window before each frame: %s.",
                page_name(checker), stream->page, stream->column, advice.bytes.text);
}

void check_stream_end(checker_t *checker)
{
    const since_reset_t *memory = &checker->since_reset;
    const stream_t *stream = &memory->stream;
    unsigned mode = registers_of(checker)[REG_ADDRESSING];
    if (!stream->length)
        return;
    /* Before the multiplex ratio is set, what is shown is not yet the glass. */
    bool is_set_up = checker->drawing.shown_cells && (memory->is_configured || memory->was_asked_on);
    if (is_set_up && !memory->set_by[REG_COLUMN_START].is_unknown)
        check_offset(checker, mode < ADDRESS_PAGE && !stream->mixes_modes);
    if (mode == ADDRESS_PAGE && stream->length > window_span(checker, REG_COLUMN_START) && checker->run.commands &&
        !memory->set_by[REG_ADDRESSING].is_unknown)
        report_overrun(checker);
    if (mode < ADDRESS_PAGE && is_set_up && !checker->run.lacks_pixels)
        check_alignment(checker);
}
