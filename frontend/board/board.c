#include "frontend/board/board.h"

#include "frontend/common/output_file.h"
#include "frontend/common/platform.h"
#include "frontend/input/names.h"
#include "frontend/input/number.h"
#include "frontend/input/source.h"
#include "frontend/input/text.h"
#include "panels/json.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { BOARD_FORMAT = 1, MAX_JSON_BYTES = 1 << 16 };

void board_init(board_t *board)
{
    *board = (board_t){.clock_hz = 16000000, .supply_mv = 5000};
}

static const builtin_board_t *find_builtin(const char *name)
{
    for (const builtin_board_t *row = builtin_boards; row->name; row++)
        if (strcasecmp(row->name, name) == 0)
            return row;
    return NULL;
}

void board_list_names(error_text_t *text, const char *mcu_prefix)
{
    const char *separator = "";
    board_t board;
    error_text_t error;
    for (const builtin_board_t *row = builtin_boards; row->name; row++) {
        if (!board_parse(row->name, row->json, &board, &error) ||
            strncmp(board.mcu, mcu_prefix, strlen(mcu_prefix)) != 0)
            continue;
        fail(text, "%s%s %s", text->text, separator, row->name);
        separator = ",";
    }
}

static bool load_builtin(const char *name, board_t *board, error_text_t *error)
{
    const builtin_board_t *builtin = find_builtin(name);
    if (builtin)
        return board_parse(builtin->name, builtin->json, board, error);
    fail(error, "there is no board '%.80s'; the boards are", name);
    board_list_names(error, "");
    return false;
}

/* A key that is absent keeps the value of the base, here and below. */
static void read_text(json_t at, char *text, size_t size)
{
    if (at.item)
        json_text(at, text, size);
}

static void read_voltage(json_t at, int32_t least_mv, int32_t most_mv, int32_t *millivolts)
{
    error_text_t error;
    if (at.item && !parse_voltage(json_string(at), millivolts, &error))
        json_refuse(at, "%s", error.text);
    else if (*millivolts < least_mv || *millivolts > most_mv)
        json_refuse(at, "the range is %g V to %g V", least_mv / 1000.0, most_mv / 1000.0);
}

static void read_clock(json_t at, uint32_t *clock_hz)
{
    error_text_t error;
    if (at.item && !parse_frequency(json_string(at), clock_hz, &error))
        json_refuse(at, "%s", error.text);
    else if (*clock_hz < 1000 || *clock_hz > 1000000000)
        json_refuse(at, "the range is 1kHz to 1GHz");
}

static void read_pins(json_t at, pin_list_t *pins)
{
    if (!at.item)
        return;
    pins->count = (unsigned)json_length(at, 0, MAX_BOARD_PINS);
    for (unsigned i = 0; i < pins->count; i++)
        json_text(json_element(at, i), pins->names[i], sizeof pins->names[i]);
}

static void read_display(json_t at, board_t *board)
{
    if (!JSON_OBJECT(at, "panel", "bus", "pins"))
        return;
    error_text_t error;
    json_t bus = json_optional(at, "bus");
    read_text(json_optional(at, "panel"), board->display.panel, sizeof board->display.panel);
    read_text(json_optional(at, "pins"), board->display.pins, sizeof board->display.pins);
    if (bus.item && !parse_bus(json_string(bus), &board->display.bus, &error))
        json_refuse(bus, "%s", error.text);
}

/* Names and keys go into command lines, where other characters have a meaning. */
static void read_word(json_t at, char word[BOARD_NAME_BYTES])
{
    json_text(at, word, BOARD_NAME_BYTES);
    for (const char *letter = word; *letter; letter++)
        if (!isalnum((unsigned char)*letter) && *letter != '-' && *letter != '_')
            json_refuse(at, "only letters, digits, - and _ can be used here");
}

static void read_button(json_t at, board_t *board, button_t *button)
{
    *button = (button_t){.millivolts = 0};
    if (!JSON_OBJECT(at, "name", "pin", "voltage", "key"))
        return;
    read_word(json_required(at, "name"), button->name);
    read_word(json_optional(at, "key"), button->key);
    json_text(json_required(at, "pin"), button->pin, sizeof button->pin);
    read_voltage(json_optional(at, "voltage"), 0, board->supply_mv, &button->millivolts);
    for (const button_t *earlier = board->buttons; earlier < button; earlier++)
        if (strcasecmp(earlier->name, button->name) == 0)
            json_refuse(at, "there are two buttons named '%s'", button->name);
}

static void read_board(json_t root, board_t *board)
{
    board_init(board);
    if (!JSON_OBJECT(root, "format", "base", "title", "mcu", "clock", "supply", "digital_pins", "analog_pins",
                     "pull_ups", "reserved_pins", "usual_wiring", "display", "buttons"))
        return;
    error_text_t error;
    json_t base = json_optional(root, "base"), buttons = json_optional(root, "buttons");
    json_whole(json_required(root, "format"), BOARD_FORMAT, BOARD_FORMAT, BOARD_FORMAT);
    if (base.item && !load_builtin(json_string(base), board, &error))
        json_refuse(base, "%s", error.text);
    read_text(json_optional(root, "title"), board->title, sizeof board->title);
    read_text(json_optional(root, "mcu"), board->mcu, sizeof board->mcu);
    read_clock(json_optional(root, "clock"), &board->clock_hz);
    read_voltage(json_optional(root, "supply"), 1000, 6000, &board->supply_mv);
    read_pins(json_optional(root, "digital_pins"), &board->digital_pins);
    read_pins(json_optional(root, "analog_pins"), &board->analog_pins);
    read_pins(json_optional(root, "pull_ups"), &board->pull_ups);
    read_pins(json_optional(root, "reserved_pins"), &board->reserved_pins);
    read_text(json_optional(root, "usual_wiring"), board->usual_wiring, sizeof board->usual_wiring);
    read_display(json_optional(root, "display"), board);
    if (buttons.item)
        board->button_count = (unsigned)json_length(buttons, 0, MAX_BUTTONS);
    for (unsigned i = 0; buttons.item && i < board->button_count; i++)
        read_button(json_element(buttons, i), board, &board->buttons[i]);
}

bool board_parse(const char *path, const char *json, board_t *board, error_text_t *error)
{
    json_document_t document;
    panel_error_t refusal;
    json_file_t file = {.file = path, .error = &refusal, .failed = !json_parse(&document, json, strlen(json))};
    if (file.failed)
        json_fail(&refusal, "%s:%u: %s", path, document.line, document.mistake);
    else
        read_board((json_t){.file = &file, .item = document.root}, board);
    json_release(&document);
    return !file.failed || fail(error, "%s", refusal.text);
}

static bool read_lines(source_t *source, char *json)
{
    if (!source->text)
        return source_fail(source, "this is not a text file");
    size_t used = 0;
    for (const char *line; used < MAX_JSON_BYTES && (line = text_line(source));)
        used += (size_t)snprintf(json + used, MAX_JSON_BYTES - used, "%s\n", line);
    return used < MAX_JSON_BYTES ? !source->failed : source_fail(source, "it is larger than the limit of 64 KiB");
}

static bool load_file(const char *path, board_t *board, error_text_t *error)
{
    source_t source = {.path = path, .options = &(input_options_t){0}, .sink = &(input_sink_t){0}, .error = error};
    char *json = source_open(&source) ? source_allocate(&source, MAX_JSON_BYTES) : NULL;
    bool loaded = json && read_lines(&source, json) && board_parse(path, json, board, error);
    free(json);
    source_close(&source);
    return loaded;
}

bool board_find(const char *name, board_t *board, error_text_t *error)
{
    bool is_path = has_extension(name, ".json") || path_name(name) != name;
    return is_path ? load_file(name, board, error) : load_builtin(name, board, error);
}

const char *board_pin(const board_t *board, const char *word)
{
    uint64_t number;
    int letter = toupper((unsigned char)*word);
    const pin_list_t *pins = letter == 'A' ? &board->analog_pins : &board->digital_pins;
    bool is_number = parse_count(word + (letter == 'A' || letter == 'D'), &number);
    return is_number && number < pins->count ? pins->names[number] : word;
}
