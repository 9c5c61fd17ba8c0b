/* What can be wrong with how pixels are sent: each byte, each stream of them, and each window. */
#include "emu/machine.h"

static const char *line_word(const oledemu_t *oled)
{
    return register_name(oled->chip, REG_LINE);
}

static void begin_stream(oledemu_t *oled)
{
    stream_t *stream = &oled->history.stream;
    const uint8_t *reg = oled->settings.reg;
    stream->line = reg[REG_LINE];
    stream->column = reg[REG_COLUMN];
    stream->at = moment_now(oled);
    stream->at.byte_index++;
    if (stream->stray_of && stream->column)
        report(oled, ABOUT(RULE_COLUMN_OFFSET, .at = &oled->history.window_at),
               "The picture is drawn from column %u, because the %s does not have command %02X, and took the byte "
               "after it for a column address.\nLeave out %02X and its parameter, or set the column afterwards.",
               stream->column, oled->chip->name, stream->stray_of, stream->stray_of);
    else if (stream->mixes_modes && !is_mode_assumed(oled))
        report(oled, ABOUT(RULE_MODE_MISMATCH, .at = &oled->history.window_at),
               "The pointer is set with %02X, which is not specified for %s addressing.\n"
               "Use 00, 10 and B0 after 20 02, and 21 and 22 after 20 00 or 20 01.",
               stream->opcode, register_words(oled->chip, &oled->settings, REG_ADDRESSING).text);
}

bool check_data(oledemu_t *oled)
{
    const parser_t *parser = &oled->parser;
    const uint8_t *reg = oled->settings.reg;
    if (reg[REG_LOCKED]) {
        report(oled, ABOUT(RULE_LOCKED), "The chip is locked, and ignores pixel data.\nSend FD 12 first.");
        return false;
    }
    if (oled->chip->params_are_data && parser->ram_mode != ACTION_WRITE_RAM) {
        report(oled, ABOUT(RULE_NO_WRITE_COMMAND),
               "Data comes that is no command's parameter, and the RAM has not been opened, so it is dropped.\n"
               "Send command 5C just before the pixels, after setting the window.");
        return false;
    }
    if (!reg[REG_REGULATOR]) {
        report(oled, ABOUT(RULE_REGULATOR_OFF),
               "Pixels are sent while the VDD regulator is off, and are lost.\nSend AB 01 first.");
        return false;
    }
    if (parser->command && !oled->history.stream.length)
        report(oled, ABOUT(RULE_PARAMETER_AS_DATA, .detail = parser->bytes[0], .at = &parser->at),
               "%02X (%s) is still owed a parameter when data comes. The data goes to RAM, and the next command is "
               "taken as the parameter.\nSend parameters as commands: D/C# low, or control byte 00.",
               parser->bytes[0], parser->command->name);
    if (!oled->history.stream.length)
        begin_stream(oled);
    effects_check_access(oled);
    oled->effects.moved_since_write = false;
    return true;
}

void report_out_of_range(oledemu_t *oled)
{
    const controller_t *chip = oled->chip;
    const uint8_t *reg = oled->settings.reg;
    bool by_line = reg[REG_LINE] >= chip->lines;
    const char *what = by_line ? line_word(oled) : "column";
    report(oled, ABOUT(RULE_OUT_OF_RANGE, .detail = by_line),
           "Pixels are written at %s %u, and the %s's last is %u.\nKeep the %s inside the RAM.", what,
           reg[by_line ? REG_LINE : REG_COLUMN], chip->name, (by_line ? chip->lines : chip->columns) - 1U, what);
}

static unsigned window_span(const oledemu_t *oled, bool across)
{
    const uint8_t *reg = oled->settings.reg;
    register_id_t start = across ? REG_COLUMN_START : REG_LINE_START;
    unsigned span = across ? oled->chip->column_span : oled->chip->line_span;
    return (span + reg[start + 1] - reg[start]) % span + 1;
}

unsigned first_shown_column(const oledemu_t *oled)
{
    unsigned one_end = ram_column_of(oled, oled->view.first_byte), other = ram_column_of(oled, oled->view.last_byte);
    return one_end < other ? one_end : other;
}

unsigned shown_columns(const oledemu_t *oled)
{
    return oled->view.shown_bytes / oled->chip->column_bytes;
}

void report_column_offset(oledemu_t *oled, const moment_t *at, unsigned column)
{
    const controller_t *chip = oled->chip;
    unsigned first = first_shown_column(oled), last = first + shown_columns(oled) - 1;
    words_t how = words_of("%02X %02X", first & 0x0F, 0x10 | first >> 4), hint = {""};
    if (oled->settings.reg[REG_ADDRESSING] < ADDRESS_PAGE && !oled->history.stream.mixes_modes)
        how = words_of("%02X %02X %02X", command_for(chip, REG_COLUMN_START)->opcode, first, last);
    if (chip->columns == 132 && column == 0)
        hint = words_of(" This is an SSD1306 driver, and the %s has 132 columns.", chip->name);
    if (chip->columns == 128 && column == 2 && first == 0)
        hint = words_of(" This is an SH1106 driver, and the %s has only 128 columns.", chip->name);
    report(oled, ABOUT(RULE_COLUMN_OFFSET, .at = at),
           "The picture is drawn from column %u, and this glass shows columns %u to %u.%s\n"
           "Start each %s at column %u, with %s.",
           column, first, last, hint.text, line_word(oled), first, how.text);
}

/* A strip as wide as the glass, that does not start where the glass does. One alone may be a scrolling text. */
static void check_offset(oledemu_t *oled, bool windowed)
{
    history_t *history = &oled->history;
    const stream_t *stream = &history->stream;
    uint64_t width = windowed ? window_span(oled, true) : stream->length;
    bool is_contiguous = oled->view.last_byte - oled->view.first_byte + 1 == oled->view.shown_bytes;
    if (width != shown_columns(oled) || stream->length < width || !is_contiguous ||
        oled->settings.reg[REG_ADDRESSING] == ADDRESS_COLUMN)
        return;
    unsigned column = windowed ? oled->settings.reg[REG_COLUMN_START] : stream->column;
    bool is_off = column != first_shown_column(oled);
    if (is_off && (history->offset_streams || stream->length > width))
        report_column_offset(oled, &stream->at, column);
    if (!oled->findings.diagnosing)
        history->offset_streams = is_off;
}

static void report_overrun(oledemu_t *oled)
{
    const controller_t *chip = oled->chip;
    const stream_t *stream = &oled->history.stream;
    const char *fix = "Set the page with B0 to B7, and the column, before each page of pixels.";
    if (stream->length <= 132)
        fix = "Send no more than one page's width; 130 or 132 is an SH1106 driver's.";
    else if (command_for(chip, REG_COLUMN_START))
        fix = "Select horizontal addressing with 20 00, or set the page with B0 to B7 before each page of pixels.";
    report(oled, ABOUT(RULE_PAGE_OVERRUN, .at = &stream->at),
           "%u bytes are sent to page %u in page addressing, and it has %u columns, so they overwrite each other.\n%s",
           (unsigned)stream->length, stream->line, window_span(oled, true), fix);
}

static void check_alignment(oledemu_t *oled)
{
    const stream_t *stream = &oled->history.stream;
    const uint8_t *reg = oled->settings.reg;
    uint64_t frame = oled->view.shown_cells / oled->chip->column_bytes;
    bool strays = (!stream->line_chosen && stream->line != reg[REG_LINE_START]) ||
                  (!stream->column_chosen && stream->column != reg[REG_COLUMN_START]);
    if (!strays || !frame || stream->length % frame || oled->history.has_gaps)
        return;
    unsigned first = first_shown_column(oled);
    report(oled, ABOUT(RULE_FRAME_MISALIGNED, .at = &stream->at),
           "A whole frame starts at %s %u, column %u, where earlier bytes left the pointer, and not at the start of "
           "the window.\nSet the window before each frame, with %02X %02X %02X %02X %02X %02X.",
           line_word(oled), stream->line, stream->column, command_for(oled->chip, REG_COLUMN_START)->opcode, first,
           first + shown_columns(oled) - 1, command_for(oled->chip, REG_LINE_START)->opcode, oled->view.first_line,
           oled->view.last_line);
}

void check_stream(oledemu_t *oled)
{
    const stream_t *stream = &oled->history.stream;
    unsigned mode = oled->settings.reg[REG_ADDRESSING];
    if (!stream->length)
        return;
    /* Before the multiplex ratio is set, what is shown is not yet the glass. */
    bool is_set_up = view_of(oled)->shown_cells && (oled->history.configured || oled->history.asked_on);
    if (is_set_up)
        check_offset(oled, mode < ADDRESS_PAGE && !stream->mixes_modes);
    if (mode == ADDRESS_PAGE && stream->length > window_span(oled, true) && oled->history.commands)
        report_overrun(oled);
    if (mode < ADDRESS_PAGE && is_set_up)
        check_alignment(oled);
}

/* Drivers also use the window as a cursor, with its far corner left at the edge. Those are never filled. */
static bool is_cursor(const oledemu_t *oled)
{
    const uint8_t *reg = oled->settings.reg;
    unsigned first = first_shown_column(oled);
    bool reaches_right = reg[REG_COLUMN_END] + 1U >= first + shown_columns(oled);
    bool reaches_bottom = reg[REG_LINE_END] >= oled->view.last_line;
    bool is_open_ended = reaches_right ? reaches_bottom || reg[REG_LINE_START] == reg[REG_LINE_END]
                                       : reaches_bottom && reg[REG_COLUMN] == reg[REG_COLUMN_START];
    bool is_whole_glass = reg[REG_COLUMN_START] <= first && reg[REG_LINE_START] <= oled->view.first_line;
    uint64_t size = window_span(oled, true) * window_span(oled, false);
    return is_open_ended && (!is_whole_glass || oled->history.window_length < size / 4);
}

void check_window(oledemu_t *oled)
{
    const history_t *history = &oled->history;
    const uint8_t *reg = oled->settings.reg;
    if (!history->window_open || !history->window_length || reg[REG_ADDRESSING] >= ADDRESS_PAGE)
        return;
    unsigned size = window_span(oled, true) * window_span(oled, false), bytes = oled->chip->column_bytes;
    unsigned filled = (unsigned)(history->window_length % size);
    /* A window that is larger than the glass may stop where the glass does. */
    if (!filled || (reg[REG_LINE] > view_of(oled)->last_line && reg[REG_COLUMN] == reg[REG_COLUMN_START]) ||
        is_cursor(oled))
        return;
    const char *fix = "Send as many bytes as the window holds, or make the window the size of the picture.";
    if (oled->i2c.longest == 32 || oled->i2c.longest == 31)
        fix = "No I2C transfer is over 32 bytes, which is where Arduino's Wire drops the rest. Send at most 31 pixel "
              "bytes in each.";
    report(oled, ABOUT(RULE_WINDOW_UNFINISHED, .at = &history->window_at),
           "A window of %u bytes is left with %u of them written%s.\n%s", size * bytes, filled * bytes,
           history->window_length > size ? " in its last pass" : "", fix);
}
