/* What can be wrong with an address window, and with the number of bytes that are sent into it. */
#include "emu/check/shared.h"

/* A block that misses the size of its window by no more than this many addresses is taken to be a slip in the count. */
enum { SMALL_MISS = 4, LEAST_WINDOW = 32 };

unsigned window_span(const checker_t *checker, register_id_t start)
{
    const uint8_t *reg = registers_of(checker);
    unsigned span = start == REG_COLUMN_START ? controller_of(checker)->column_span : controller_of(checker)->page_span;
    return (span + reg[start + 1] - reg[start]) % span + 1;
}

static unsigned window_size(const checker_t *checker)
{
    return window_span(checker, REG_COLUMN_START) * window_span(checker, REG_PAGE_START);
}

static command_bytes_t window_command(const controller_t *controller, register_id_t start, unsigned first,
                                      unsigned last)
{
    return (command_bytes_t){3, {command_for(controller, start)->opcode, (uint8_t)first, (uint8_t)last}};
}

advice_t advise_window(const checker_t *checker, moment_t at)
{
    const controller_t *controller = controller_of(checker);
    const area_t *shown = &checker->drawing.window;
    edit_t edit = {.at = at};
    edit_add_command(&edit, controller,
                     window_command(controller, REG_COLUMN_START, shown->first_column, shown->last_column));
    edit_add_command(&edit, controller,
                     window_command(controller, REG_PAGE_START, shown->first_page, shown->last_page));
    if (controller->ram_needs_command)
        edit_add_command(&edit, controller,
                         (command_bytes_t){1, {command_doing(controller, ACTION_WRITE_RAM)->opcode}});
    return (advice_t){edit, hex_words(edit.bytes, edit.count)};
}

void check_window_command(checker_t *checker, const command_t *command)
{
    const controller_t *controller = controller_of(checker);
    const uint8_t *bytes = chip_of(checker)->parser.bytes, *reg = registers_of(checker);
    since_reset_t *memory = &checker->since_reset;
    bool is_pages = command_sets(command, REG_PAGE_START);
    register_id_t start = is_pages ? REG_PAGE_START : REG_COLUMN_START;
    unsigned size = is_pages ? controller->pages : controller->columns, first = reg[start], last = reg[start + 1];
    *(is_pages ? &memory->page_window : &memory->column_window) =
        (window_command_t){memory->command_at, bytes[1], bytes[2]};
    if (bytes[2] >= size && last < size - 1) {
        advice_t advice = advise_instead(checker, (const uint8_t[]){bytes[0], bytes[1], (uint8_t)(size - 1)}, 3);
        report(checker, ABOUT(RULE_RANGE, .detail = bytes[0], .at = &memory->command_at, .edit = &advice.edit),
               "%s ends the %s at %u. The %s ignores the high bits, and takes that as %u.\nSend the last address, and "
               "not the size. To end the window at the edge of the RAM, send %s.",
               hex_words(bytes, 3).text, command->name, bytes[2], controller->name, last, advice.bytes.text);
    } else if (first > last) {
        unsigned end = last && first + last <= size ? first + last - 1 : size - 1;
        advice_t advice = advise_instead(checker, (const uint8_t[]){bytes[0], bytes[1], (uint8_t)end}, 3);
        report(checker,
               ABOUT(RULE_WINDOW_REVERSED, .detail = bytes[0], .at = &memory->command_at,
                     .edit = first < size ? &advice.edit : NULL),
               "%s sets a %s from %u to %u, which ends before it starts.\n"
               "Send the first and the last address, and not a start and a size.",
               hex_words(bytes, 3).text, command->name, first, last);
    }
}

/* Whether the bytes would fill the window exactly if one of its commands had been given in pixels. */
static bool check_pixel_units(checker_t *checker, register_id_t start)
{
    const controller_t *controller = controller_of(checker);
    const since_reset_t *memory = &checker->since_reset;
    bool is_pages = start == REG_PAGE_START;
    const window_command_t *sent = is_pages ? &memory->page_window : &memory->column_window;
    unsigned unit = is_pages ? controller->layout->page_pixels : controller->layout->column_pixels;
    unsigned offset = is_pages ? checker->drawing.window.first_page : checker->drawing.window.first_column;
    unsigned first = offset + sent->first / unit, last = offset + sent->last / unit;
    if (unit == 1 || !sent->at.byte_index || sent->first >= sent->last ||
        last >= (is_pages ? controller->pages : controller->columns) ||
        memory->window_length !=
            (last + 1 - first) * window_span(checker, is_pages ? REG_COLUMN_START : REG_PAGE_START))
        return false;
    /* A driver that fills half of a correct window is far commoner, so there has to be a sign of the wrong unit. */
    if (sent->last < (is_pages ? controller->pages : controller->columns) &&
        !has_finding(checker, RULE_WINDOW_IN_PIXELS) && (is_pages || sent->first % unit || (sent->last + 1) % unit))
        return false;
    command_bytes_t command = window_command(controller, start, first, last);
    edit_t edit = {.at = sent->at, .removed = command.count};
    edit_add_command(&edit, controller, command);
    report(checker, ABOUT(RULE_WINDOW_IN_PIXELS, .at = &sent->at, .edit = &edit),
           "%02X %02X %02X gives the window in pixels, but each of its addresses is %s.\n%s both numbers%s: %s.",
           command.bytes[0], sent->first, sent->last, unit == 2 ? "two pixels" : words_of("%u pixels", unit).text,
           unit == 2 ? "Halve" : "Divide",
           words_of("%s%s", unit == 2 ? "" : words_of(" by %u", unit).text,
                    offset ? words_of(", and add %u", offset).text : "")
               .text,
           hex_words(command.bytes, command.count).text);
    return true;
}

/* How many addresses the length is over a whole number of windows, or under it; 0 unless that is a small miss. */
static int small_miss(uint64_t length, unsigned size)
{
    unsigned over = (unsigned)(length % size);
    if (size < LEAST_WINDOW || length + SMALL_MISS < size)
        return 0;
    return over <= SMALL_MISS ? (int)over : size - over <= SMALL_MISS ? -(int)(size - over) : 0;
}

static void report_length(checker_t *checker, moment_t at, uint64_t length, const char *result)
{
    unsigned size = window_size(checker), bytes = controller_of(checker)->layout->column_bytes;
    int miss = small_miss(length, size);
    unsigned count = (unsigned)(miss < 0 ? -miss : miss) * bytes;
    edit_t edit = {.kind = EDIT_BYTES, .at = at, .removed = count};
    if (miss < 0) {
        edit = (edit_t){.kind = EDIT_BYTES, .at = at, .count = (uint8_t)count, .data_mask = UINT64_MAX};
        edit.at.byte_index += length * bytes;
    }
    bool knows_block = at.byte_index != checker->since_reset.pointer_at.byte_index;
    report(checker, ABOUT(RULE_FRAME_LENGTH, .at = &at, .edit = knows_block ? &edit : NULL),
           "This block of pixels is %u byte%s too %s for its window of %u bytes, so %s.\n%s", count,
           count == 1 ? "" : "s", miss > 0 ? "long" : "short", size * bytes, result,
           miss > 0
               ? "Send exactly as many bytes as the window holds. Look for an extra control byte, or for a loop that "
                 "runs once too often."
               : "Send exactly as many bytes as the window holds. Look for a length that leaves out the control "
                 "byte, or for a loop that ends early.");
}

/* Firmware that sets the window only once relies on every frame having exactly its size. */
void check_burst_end(checker_t *checker)
{
    since_reset_t *memory = &checker->since_reset;
    const burst_t *burst = &memory->burst, *odd = &memory->odd_burst;
    if (burst->length && registers_of(checker)[REG_ADDRESSING] < ADDRESS_PAGE && !checker->run.lacks_pixels) {
        unsigned size = window_size(checker);
        if (odd->length && !burst->is_aligned && (burst->length % size == 0 || burst->length == odd->length))
            report_length(checker, odd->at, odd->length, "every later frame is shifted");
        else if (burst->is_aligned && !checker->findings.is_diagnosing)
            memory->odd_burst = small_miss(burst->length, size) ? *burst : (burst_t){0};
    }
    if (!checker->findings.is_diagnosing)
        memory->burst.length = 0;
}

/* Drivers also use the window as a cursor, with its far corner left at the edge. Those windows are never filled. */
static bool is_cursor(const checker_t *checker)
{
    const uint8_t *reg = registers_of(checker);
    const area_t *shown = &checker->drawing.window;
    bool reaches_right = reg[REG_COLUMN_END] >= shown->last_column,
         reaches_bottom = reg[REG_PAGE_END] >= shown->last_page;
    bool is_open_ended = reaches_right ? reaches_bottom || reg[REG_PAGE_START] == reg[REG_PAGE_END]
                                       : reaches_bottom && reg[REG_COLUMN] == reg[REG_COLUMN_START];
    bool is_whole_glass = reg[REG_COLUMN_START] <= shown->first_column && reg[REG_PAGE_START] <= shown->first_page;
    return is_open_ended && (!is_whole_glass || checker->since_reset.window_length < window_size(checker) / 4);
}

void check_window_end(checker_t *checker)
{
    const since_reset_t *memory = &checker->since_reset;
    const uint8_t *reg = registers_of(checker);
    if (!memory->window_is_open || !memory->window_length || reg[REG_ADDRESSING] >= ADDRESS_PAGE ||
        memory->set_by[REG_COLUMN_END].is_unknown || memory->set_by[REG_PAGE_END].is_unknown)
        return;
    unsigned size = window_size(checker), bytes = controller_of(checker)->layout->column_bytes;
    unsigned filled = (unsigned)(memory->window_length % size);
    /* A window that is larger than the glass may stop where the glass does. Firmware that keeps step with the scan
     * sends each picture in parts. */
    if (!filled || (reg[REG_PAGE] > checker->drawing.window.last_page && reg[REG_COLUMN] == reg[REG_COLUMN_START]) ||
        is_cursor(checker) || reg[REG_MULTIPLEX] < recommended_of(checker)->reg[REG_MULTIPLEX] / 4)
        return;
    if (!check_pixel_units(checker, REG_COLUMN_START) && !check_pixel_units(checker, REG_PAGE_START) &&
        small_miss(memory->window_length, size))
        report_length(checker, memory->odd_burst.length ? memory->odd_burst.at : memory->pointer_at,
                      memory->window_length,
                      memory->window_length > size ? "its end overwrites its start" : "its end is not drawn");
    const char *fix = "Send as many bytes as the window holds, or make the window the size of the picture.";
    if (checker->run.i2c.longest_transfer == 32 || checker->run.i2c.longest_transfer == 31)
        fix = "Send at most 31 pixel bytes in each I2C transfer. No transfer here is over 32 bytes, and Arduino's Wire "
              "drops what does not fit in 32.";
    report(checker, ABOUT(RULE_WINDOW_UNFINISHED, .at = &memory->pointer_at),
           "A window holds %u bytes, but only %u were written%s.\n%s", size * bytes, filled * bytes,
           memory->window_length > size ? " in its last pass" : "", fix);
}
