#include "frontend/input/trace_line.h"

#include "frontend/common/events.h"
#include "frontend/common/unicode.h"
#include "frontend/input/limits.h"
#include "frontend/input/names.h"
#include "frontend/input/number.h"
#include "frontend/input/trace_words.h"

#include <string.h>
#include <strings.h>

/* A line is parsed into this, and takes effect only if all of it is good. */
typedef struct {
    line_words_t words;
    const trace_t *trace;
    oledemu_config_t config;
    bool board_has_other_rails;
    const char *panel;
    ps_t time_ps;
    event_t events[MAX_STATEMENT_EVENTS];
    size_t event_count;
    const char *byte_list; /* of the EVENT_WRITE or EVENT_I2C_SEND among them */
    size_t byte_count, payload;
    again_t again; /* its count is 0 for any other statement */
} statement_t;

static bool add(statement_t *statement, event_t event)
{
    statement->events[statement->event_count++] = event;
    statement->byte_count += event.count;
    return true;
}

static bool add_byte_list(statement_t *statement, event_t event)
{
    line_words_t *words = &statement->words;
    if (!words_are_left(words))
        return fail(words->error, "'%s' needs at least one byte", words->keyword);
    if (!count_byte_list(words, &statement->byte_count))
        return false;
    statement->payload = statement->byte_count;
    statement->byte_list = take_rest(words);
    return add(statement, event);
}

static bool add_counted(statement_t *statement, event_t event)
{
    uint32_t count = 0;
    if (!take_number(&statement->words, "a count", 0, LIMIT_REPEAT, &count))
        return false;
    event.count = count;
    return add(statement, event);
}

static bool parse_panel(statement_t *statement)
{
    const char *name = take_rest(&statement->words), *earlier = statement->trace->panel;
    statement->panel = name;
    if (!*name || strlen(name) >= sizeof statement->trace->panel)
        return fail(statement->words.error, "'panel' needs the name of a panel or of its JSON file");
    return !*earlier || strcasecmp(name, earlier) == 0 ||
           fail(statement->words.error, "the panel is already %.80s, and a trace has only one", earlier);
}

static bool parse_clock(statement_t *statement)
{
    const char *text = take_rest(&statement->words);
    event_t event = {.kind = EVENT_CLOCK};
    return (strcasecmp(text, "off") == 0 || parse_frequency(text, &event.value, statement->words.error)) &&
           add(statement, event);
}

static bool parse_bus_line(statement_t *statement)
{
    line_words_t *words = &statement->words;
    oledemu_bus_t earlier = statement->config.bus;
    if (!parse_bus(take_word(words), &statement->config.bus, words->error))
        return false;
    if (earlier != OLEDEMU_DIRECT && earlier != statement->config.bus)
        return fail(words->error, "the bus is already %s. A later 'bus' line may change only the clock",
                    bus_in_words(earlier));
    if (!words_are_left(words))
        return true;
    return statement->trace->has_events ? parse_clock(statement)
                                        : parse_frequency(take_rest(words), &statement->config.clock_hz, words->error);
}

static bool parse_rail(statement_t *statement)
{
    event_t event = {.kind = EVENT_RAIL};
    if (!take_rail(&statement->words, &event.value))
        return false;
    const char *level = take_rest(&statement->words);
    error_text_t *error = statement->words.error;
    if (strcasecmp(level, "on") == 0)
        event.millivolts = OLEDEMU_RAIL_ON;
    else if (strcasecmp(level, "off") != 0 && !parse_voltage(level, &event.millivolts, error))
        return fail(error, "%s. A rail can also be 'on' or 'off'", error->text);
    statement->config.rails |= statement->board_has_other_rails ? 0 : event.value;
    return add(statement, event);
}

static bool parse_wait(statement_t *statement)
{
    event_t event = {.kind = EVENT_WAIT};
    if (!parse_duration(take_rest(&statement->words), &event.duration_ps, statement->words.error))
        return false;
    statement->time_ps += event.duration_ps;
    if (statement->time_ps > PS_LIMIT)
        return fail(statement->words.error, "the waits add up to more than the limit of 30 days");
    return add(statement, event);
}

static bool parse_at(statement_t *statement)
{
    const char *text = take_rest(&statement->words);
    if (!parse_duration(text, &statement->time_ps, statement->words.error))
        return false;
    if (statement->time_ps < statement->trace->time_ps)
        return fail(statement->words.error, "'at %.40s' would go back in time, because the trace has reached %.12g s",
                    text, (double)statement->trace->time_ps / (double)PS_S);
    return add(statement, (event_t){.kind = EVENT_WAIT, .time_ps = statement->time_ps});
}

static bool parse_cut(statement_t *statement)
{
    return add(statement, (event_t){.kind = EVENT_WAIT, .time_ps = statement->time_ps, .continued = true});
}

static bool parse_pin(statement_t *statement)
{
    uint32_t is_touch, level;
    return take_choice(&statement->words, "res|touch-res", &is_touch) &&
           take_choice(&statement->words, "0|1", &level) &&
           add(statement, (event_t){.kind = is_touch ? EVENT_TOUCH_RESET : EVENT_RESET, .value = level});
}

static bool take_pin_level(line_words_t *words, event_t *event)
{
    char *name = take_word(words), *equals = strchr(name, '=');
    if (!equals)
        return fail(words->error, "'pins' needs NAME=LEVEL, as in sck=1, but found '%.40s'", name);
    *equals = '\0';
    uint32_t pin = pin_named(name), level = 0;
    if (!pin || pin >= PIN_VDD)
        return fail(words->error,
                    "'%.40s' is not a pin. Choose scl, sda, sck, mosi, cs, dc, res, wr, rd, e, rw, touch-res or d",
                    name);
    line_words_t value = {.rest = equals + 1, .keyword = name, .error = words->error};
    uint8_t byte = 0;
    if (pin == OLEDEMU_PIN_DATA ? !take_byte(&value, &byte) : !take_choice(&value, "0|1", &level))
        return false;
    event->mask |= pin;
    event->value = (event->value & ~pin) | (level ? pin : byte);
    return true;
}

static bool parse_pins(statement_t *statement)
{
    event_t event = {.kind = EVENT_PINS};
    do {
        if (!take_pin_level(&statement->words, &event))
            return false;
    } while (words_are_left(&statement->words));
    return add(statement, event);
}

static bool parse_cmd(statement_t *statement)
{
    return add_byte_list(statement, (event_t){.kind = EVENT_WRITE, .value = OLEDEMU_COMMAND});
}

static bool parse_data(statement_t *statement)
{
    return add_byte_list(statement, (event_t){.kind = EVENT_WRITE, .value = OLEDEMU_DATA});
}

static bool parse_read(statement_t *statement)
{
    event_t event = {.kind = EVENT_READ, .count = 1};
    if (!take_choice(&statement->words, "status|data", &event.value))
        return false;
    return words_are_left(&statement->words) ? add_counted(statement, event) : add(statement, event);
}

static bool add_i2c_start(statement_t *statement, bool read)
{
    event_t event = {.kind = EVENT_I2C_START, .read = read};
    return take_address(&statement->words, &event.value) && add(statement, event);
}

static bool parse_i2c_start(statement_t *statement)
{
    uint32_t read = 0;
    if (!add_i2c_start(statement, false) ||
        (words_are_left(&statement->words) && !take_choice(&statement->words, "write|read", &read)))
        return false;
    statement->events[0].read = read;
    return true;
}

static bool parse_i2c_send(statement_t *statement)
{
    return add_byte_list(statement, (event_t){.kind = EVENT_I2C_SEND});
}

static bool parse_i2c_lost(statement_t *statement)
{
    return add_counted(statement, (event_t){.kind = EVENT_I2C_LOST});
}

static bool parse_i2c_receive(statement_t *statement)
{
    return add_counted(statement, (event_t){.kind = EVENT_I2C_RECEIVE});
}

static bool parse_i2c_nack(statement_t *statement)
{
    return add(statement, (event_t){.kind = EVENT_I2C_NACK});
}

static bool parse_i2c_stop(statement_t *statement)
{
    return add(statement, (event_t){.kind = EVENT_I2C_STOP});
}

static bool parse_i2c(statement_t *statement)
{
    return add_i2c_start(statement, false) && (!words_are_left(&statement->words) || parse_i2c_send(statement)) &&
           parse_i2c_stop(statement);
}

static bool parse_i2c_read(statement_t *statement)
{
    return add_i2c_start(statement, true) && parse_i2c_receive(statement) && parse_i2c_stop(statement);
}

static bool parse_touch(statement_t *statement)
{
    line_words_t *words = &statement->words;
    words->rest = take_rest(words);
    if (strcasecmp(words->rest, "up") == 0) {
        take_word(words);
        return add(statement, (event_t){.kind = EVENT_TOUCH_UP});
    }
    uint32_t x, y;
    return take_number(words, "'up' or an x", 0, UINT16_MAX, &x) && take_number(words, "a y", 0, UINT16_MAX, &y) &&
           add(statement, (event_t){.kind = EVENT_TOUCH, .x = (uint16_t)x, .y = (uint16_t)y});
}

static bool parse_again(statement_t *statement)
{
    statement->again.line = statement->trace->line;
    return history_parse_again(statement->trace->history, &statement->words, statement->time_ps, &statement->again);
}

static bool take_rails(line_words_t *words, uint32_t *rails)
{
    do {
        uint32_t rail;
        if (!take_rail(words, &rail))
            return false;
        *rails |= rail;
    } while (words_are_left(words));
    return true;
}

static bool take_flag(line_words_t *words, const char *choices, bool *flag)
{
    uint32_t index;
    bool taken = take_choice(words, choices, &index);
    *flag = index;
    return taken;
}

static bool parse_set(statement_t *statement)
{
    enum {
        FILL,
        SEED,
        ADDRESS,
        OSCILLATOR,
        SUPPLY,
        ASSUME_INIT,
        ROTATE,
        GAPS,
        RESOLUTION,
        OVERCLOCK,
        OTHER_RAILS,
        RAILS
    };
    line_words_t *words = &statement->words;
    oledemu_config_t *config = &statement->config;
    uint32_t setting, index = 0, clock_hz = 0;
    ps_t resolution_ps = 0;
    if (statement->trace->has_events)
        return fail(words->error, "'set' describes the module, so it must come before any traffic");
    if (!take_choice(
            words, "fill|seed|address|oscillator|supply|assume-init|rotate|gaps|resolution|overclock|other-rails|rails",
            &setting))
        return false;

    switch (setting) {
    case FILL:
        config->filled = true;
        return take_byte(words, &config->fill);
    case SEED:
        return take_number(words, "a seed", 0, UINT32_MAX, &config->seed);
    case ADDRESS:
        return take_byte(words, &config->address) &&
               ((config->address | 1) == 0x3D || fail(words->error, "the address of a display must be 3C or 3D"));
    case OSCILLATOR:
        if (!take_choice(words, "typical|slow|fast", &index))
            return false;
        config->oscillator = (oledemu_oscillator_t)index;
        return true;
    case SUPPLY:
        return take_flag(words, "board|external", &config->external_vcc);
    case ASSUME_INIT:
        config->assume_init = true;
        return true;
    case ROTATE:
        return take_flag(words, "0|180", &config->rotated);
    case GAPS:
        return take_flag(words, "known|unknown", &config->unknown_gaps);
    case RESOLUTION:
        if (!parse_duration(take_rest(words), &resolution_ps, words->error))
            return false;
        config->resolution_ps = (uint64_t)resolution_ps;
        return true;
    case OVERCLOCK:
        if (!parse_frequency(take_rest(words), &clock_hz, words->error))
            return false;
        config->overclock_hz = clock_hz;
        return true;
    case OTHER_RAILS:
        return take_flag(words, "host|board", &statement->board_has_other_rails);
    default:
        return take_rails(words, &config->rails);
    }
}

typedef struct {
    const char *keyword;
    bool (*parse)(statement_t *statement);
} syntax_t;

static const syntax_t syntaxes[] = {
    {"cmd", parse_cmd},
    {"data", parse_data},
    {"i2c", parse_i2c},
    {"wait", parse_wait},
    {"at", parse_at},
    {"again", parse_again},
    {"pins", parse_pins},
    {"pin", parse_pin},
    {"rail", parse_rail},
    {"read", parse_read},
    {"touch", parse_touch},
    {"i2c-read", parse_i2c_read},
    {"i2c-start", parse_i2c_start},
    {"i2c-send", parse_i2c_send},
    {"i2c-lost", parse_i2c_lost},
    {"i2c-receive", parse_i2c_receive},
    {"i2c-nack", parse_i2c_nack},
    {"i2c-stop", parse_i2c_stop},
    {"cut-short", parse_cut},
    {"clock", parse_clock},
    {"bus", parse_bus_line},
    {"panel", parse_panel},
    {"set", parse_set},
};

static const syntax_t *find_syntax(const char *word, size_t length, bool partly)
{
    for (const syntax_t *syntax = syntaxes; length && syntax < syntaxes + LENGTH(syntaxes); syntax++)
        if (strncasecmp(word, syntax->keyword, length) == 0 && (partly || !syntax->keyword[length]))
            return syntax;
    return NULL;
}

bool trace_has_keyword(const char *text, bool partly)
{
    text += strspn(text, WORD_SEPARATORS);
    return find_syntax(text, strcspn(text, WORD_SEPARATORS "#"), partly);
}

static void note_event(trace_t *trace, const event_t *event)
{
    const uint32_t clocks = OLEDEMU_PIN_SCK | OLEDEMU_PIN_WR | OLEDEMU_PIN_E;
    trace->has_events = true;
    trace->has_i2c |= event->kind == EVENT_I2C_START;
    trace->has_other_bus |= event->kind == EVENT_WRITE || event->kind == EVENT_READ || event->mask & clocks;
}

static void apply(trace_t *trace, statement_t *statement, event_fn emit, void *context)
{
    if (statement->again.count) {
        trace->byte_count += history_repeat(trace->history, &statement->again, &trace->time_ps, emit, context);
        return;
    }
    if (trace->history && statement->event_count)
        history_add(trace->history, statement->time_ps - trace->time_ps, statement->payload, statement->events,
                    statement->event_count);
    trace->config = statement->config;
    trace->board_has_other_rails = statement->board_has_other_rails;
    trace->time_ps = statement->time_ps;
    trace->byte_count += statement->byte_count;
    if (statement->panel)
        memcpy(trace->panel, statement->panel, strlen(statement->panel) + 1);
    for (event_t *event = statement->events; event < statement->events + statement->event_count; event++) {
        event->line = trace->line;
        note_event(trace, event);
        if (emit && carries_bytes(event))
            emit_byte_list(statement->byte_list, *event, emit, context);
        else if (emit)
            emit(context, event);
    }
}

bool trace_parse_line(trace_t *trace, char *text, event_fn emit, void *context, error_text_t *error)
{
    text[strcspn(text, "#")] = '\0';
    statement_t statement = {.words = {.rest = text, .error = error},
                             .trace = trace,
                             .config = trace->config,
                             .board_has_other_rails = trace->board_has_other_rails,
                             .time_ps = trace->time_ps};
    const char *keyword = take_word(&statement.words);
    if (!*keyword)
        return true;

    const syntax_t *syntax = find_syntax(keyword, strlen(keyword), false);
    if (syntax) {
        statement.words.keyword = syntax->keyword;
        if (syntax->parse(&statement) && take_end(&statement.words)) {
            apply(trace, &statement, emit, context);
            return true;
        }
    } else {
        fail(error,
             "'%.40s' is not a statement. A line starts with a keyword such as cmd, data, i2c, wait, pin or rail. "
             "docs/trace-format.md lists them all",
             keyword);
    }
    unicode_make_printable(error->text);
    return false;
}

oledemu_config_t trace_config(const trace_t *trace)
{
    oledemu_config_t config = trace->config;
    if (*trace->panel)
        config.panel = trace->panel;
    if (config.bus == OLEDEMU_DIRECT && trace->has_i2c && !trace->has_other_bus)
        config.bus = OLEDEMU_I2C;
    return config;
}
