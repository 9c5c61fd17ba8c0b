#include "frontend/board/inputs.h"

#include "frontend/input/number.h"

#include <string.h>

#define DEFAULT_PRESS_PS (100 * PS_MS)

/* A game looks at its buttons once a frame, and would miss a shorter tap of a key. */
#define SHORTEST_KEY_PRESS_PS (50 * PS_MS)

typedef struct {
    inputs_t *inputs;
    find_place_fn find;
    void *context;
} parser_t;

/* Ends the text at the mark, and gives what follows it, or NULL. */
static char *split(char *text, char mark)
{
    char *rest = text ? strchr(text, mark) : NULL;
    if (rest)
        *rest++ = '\0';
    return rest;
}

static const button_t *find_button(const board_t *board, const char *name)
{
    for (const button_t *button = board->buttons; button < board->buttons + board->button_count; button++)
        if (strcasecmp(button->name, name) == 0)
            return button;
    return NULL;
}

static bool add_button_names(const board_t *board, error_text_t *error)
{
    for (unsigned i = 0; i < board->button_count; i++)
        fail(error, "%s%s %s", error->text, i ? "," : ".\nThe board's buttons are", board->buttons[i].name);
    return false;
}

static bool parse_level(const board_t *board, const char *value, int32_t *millivolts, error_text_t *error)
{
    bool is_high = strcmp(value, "1") == 0 || strcasecmp(value, "high") == 0;
    *millivolts = is_high ? board->supply_mv : 0;
    if (is_high || strcmp(value, "0") == 0 || strcasecmp(value, "low") == 0)
        return true;
    if (!strpbrk(value, "vV") || !parse_voltage(value, millivolts, error))
        return fail(error, "'%.40s' is not 0, 1 or a voltage such as 2.5V", value);
    return (*millivolts >= 0 && *millivolts <= board->supply_mv) ||
           fail(error, "%.40s is outside the board's supply, which is 0 V to %g V", value, board->supply_mv / 1000.0);
}

static bool parse_times(char *when, ps_t default_length_ps, input_t *input, error_text_t *error)
{
    char *length = split(when, '+');
    ps_t length_ps = default_length_ps;
    if (!parse_duration(when, &input->from_ps, error) || (length && !parse_duration(length, &length_ps, error)))
        return false;
    input->until_ps = length_ps == PS_FOREVER ? PS_FOREVER : input->from_ps + length_ps;
    return length_ps > 0 || fail(error, "the time after + must be longer than 0");
}

static bool parse_input(const parser_t *parser, const char *text, input_t *input, error_text_t *error)
{
    const board_t *board = parser->inputs->board;
    char name[128];
    if (snprintf(name, sizeof name, "%s", text) >= (int)sizeof name)
        return fail(error, "it is too long");
    char *when = split(name, '@'), *value = split(name, '=');
    const button_t *button = find_button(board, name);
    if (button) {
        if (value && strcasecmp(value, "pressed") != 0)
            return fail(error, "%s is a button; press it like this: %s=pressed@1s+100ms", button->name, button->name);
        *input = parser->inputs->keys[button - board->buttons];
    } else if (!value) {
        fail(error, "it is not like PD5=1, 5=0@100ms+1s or A0=2.5V");
        return add_button_names(board, error);
    } else if ((input->place = parser->find(parser->context, name, error)) == NOWHERE) {
        return add_button_names(board, error);
    } else if (!parse_level(board, value, &input->millivolts, error)) {
        return false;
    }
    input->from_ps = 0;
    input->until_ps = PS_FOREVER;
    return !when || parse_times(when, button ? DEFAULT_PRESS_PS : PS_FOREVER, input, error);
}

static bool add_board_pin(const parser_t *parser, const char *pin, int32_t millivolts, ps_t until_ps,
                          error_text_t *error)
{
    int place = parser->find(parser->context, pin, error);
    parser->inputs->list[parser->inputs->count++] = (input_t){place, millivolts, 0, until_ps};
    return place != NOWHERE || fail(error, "--board: %s", error->text);
}

bool inputs_parse(inputs_t *inputs, const board_t *board, const repeated_t *values, find_place_fn find, void *context,
                  error_text_t *error)
{
    parser_t parser = {inputs, find, context};
    *inputs = (inputs_t){.board = board, .keys = inputs->list + board->pull_ups.count};
    for (unsigned i = 0; i < board->pull_ups.count; i++)
        if (!add_board_pin(&parser, board->pull_ups.names[i], board->supply_mv, PS_FOREVER, error))
            return false;
    for (unsigned i = 0; i < board->button_count; i++)
        if (!add_board_pin(&parser, board->buttons[i].pin, board->buttons[i].millivolts, 0, error))
            return false;
    for (unsigned i = 0; i < values->count; i++)
        if (!parse_input(&parser, values->values[i], &inputs->list[inputs->count++], error))
            return fail(error, "--input %.60s: %s", values->values[i], error->text);
    return true;
}

int32_t inputs_millivolts(const inputs_t *inputs, int place, ps_t time_ps)
{
    const input_t *latest = NULL;
    for (const input_t *input = inputs->list; input < inputs->list + inputs->count; input++)
        if (input->place == place && input->from_ps <= time_ps && time_ps < input->until_ps &&
            (!latest || input->from_ps >= latest->from_ps))
            latest = input;
    return latest ? latest->millivolts : UNDRIVEN;
}

ps_t inputs_next_change_ps(const inputs_t *inputs, ps_t time_ps)
{
    ps_t next_ps = PS_FOREVER;
    for (const input_t *input = inputs->list; input < inputs->list + inputs->count; input++) {
        ps_t change_ps = input->from_ps > time_ps ? input->from_ps : input->until_ps;
        if (change_ps > time_ps && change_ps < next_ps)
            next_ps = change_ps;
    }
    return next_ps;
}

ps_t inputs_last_start_ps(const inputs_t *inputs)
{
    ps_t last_ps = 0;
    for (const input_t *input = inputs->list; input < inputs->list + inputs->count; input++)
        last_ps = longer(last_ps, input->from_ps);
    return last_ps;
}

void inputs_list_keys(const board_t *board, char list[KEY_LIST_BYTES])
{
    size_t used = 0;
    *list = '\0';
    for (const button_t *button = board->buttons; button < board->buttons + board->button_count; button++)
        if (*button->key)
            used += (size_t)snprintf(list + used, KEY_LIST_BYTES - used, "%s%s=%s", used ? "," : "", button->key,
                                     button->name);
}

void inputs_take_key(inputs_t *inputs, const char *key, bool is_down, ps_t time_ps)
{
    for (unsigned i = 0; i < inputs->board->button_count; i++) {
        input_t *press = &inputs->keys[i];
        if (strcasecmp(inputs->board->buttons[i].key, key) != 0)
            continue;
        if (is_down)
            *press = (input_t){press->place, press->millivolts, time_ps, PS_FOREVER};
        else if (press->until_ps == PS_FOREVER)
            press->until_ps = longer(time_ps, press->from_ps + SHORTEST_KEY_PRESS_PS);
    }
}
