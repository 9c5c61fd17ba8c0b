/* Turns the steps into events and warnings, and decides from where on the reading is in doubt. */
#include <ctype.h>

#include "frontend/input/code/sense.h"

enum { MOST_WARNINGS = 100, MOST_NAMES = 12 };

static bool has_doubt(const step_t *step, doubt_t doubt)
{
    return step->kind == STEP_WARNING && step->value == doubt;
}

static size_t first_with(const program_t *program, doubt_t doubt)
{
    size_t index = 0;
    while (index < program->step_count && !has_doubt(&program->steps[index], doubt))
        index++;
    return index;
}

static bool is_identifier(const char *name)
{
    return name && (isalpha((uint8_t)*name) || *name == '_') && !strchr(name, ' ');
}

void describe_missing(const program_t *program, char *text, size_t size)
{
    char options[MOST_NAMES * 80] = "", option[80];
    size_t count = 0;
    for (size_t i = 0; i < program->step_count && count <= MOST_NAMES; i++) {
        const step_t *step = &program->steps[i];
        if (step->kind != STEP_WARNING || !is_identifier(step->name))
            continue;
        snprintf(option, sizeof option, " -D %.60s=VALUE", step->name);
        if (!strstr(options, option))
            APPEND(options, sizeof options, "%s", count++ < MOST_NAMES ? option : " and more");
    }
    if (count)
        APPEND(text, size, "\nGive what is missing with%s.", options);
    if (*program->missing_headers)
        APPEND(text, size, "\nThese headers were not found:%s. Give their folder with -I DIR.",
               program->missing_headers);
    if (*program->library)
        APPEND(text, size,
               "\nThis file only calls a library, %s, which has the init. Give that library's own file, or run the "
               "program with %s.",
               program->library,
               program->is_python ? "'oledemu exec -- python3 FILE'. docs/micropython.md says how to run MicroPython"
                                  : "'oledemu arduino', 'oledemu firmware' or 'oledemu exec'");
}

/* A loop repeats its warnings, which are given once. */
static void emit_warnings(const program_t *program)
{
    const step_t *given[MOST_WARNINGS];
    size_t count = 0;
    for (size_t i = 0; i < program->step_count; i++) {
        const step_t *step = &program->steps[i];
        bool is_new = step->kind == STEP_WARNING && step->text && step->value != DOUBT_NAME;
        for (size_t j = 0; is_new && j < count; j++)
            is_new = given[j]->line != step->line || strcmp(given[j]->text, step->text) != 0;
        if (!is_new)
            continue;
        if (count == MOST_WARNINGS) {
            source_warn(program->source, step->line, "there are more warnings, but only the first %d are listed",
                        MOST_WARNINGS);
            return;
        }
        given[count++] = step;
        source_warn(program->source, step->line, "%s", step->text);
    }
}

static void emit_assumed_names(const program_t *program)
{
    char names[1700] = "";
    for (size_t i = 0; i < program->step_count; i++)
        if (has_doubt(&program->steps[i], DOUBT_NAME) && !strstr(names, program->steps[i].text))
            APPEND(names, sizeof names, "%s%s", *names ? "," : "", program->steps[i].text);
    if (*names)
        source_warn(program->source, 0,
                    "these names are not defined, so their values are assumed from their words or comments:%s", names);
}

/* Gives the index of the step from which no finding can be trusted, or the count of steps. A guess is the suspect if
 * the commands make no sense for any chip. */
static size_t find_gap(program_t *program)
{
    size_t gap = first_with(program, DOUBT_GAP), count = program->step_count;
    bool is_bold = first_with(program, DOUBT_NAME) < count || first_with(program, DOUBT_BOLD_GUESS) < count;
    if (gap < count || (!is_bold && first_with(program, DOUBT_GUESS) == count))
        return gap;
    sense_t sense = best_sense(program, 0);
    if (is_bold ? !sense.strays && !sense.bad_values : makes_sense(&sense))
        return count;
    source_warn(program->source, sense.first_stray_line,
                "the bytes here make no sense as commands, so the code has probably been misread");
    return 0;
}

/* Gives how many steps went into the event. */
static size_t emit_event(const program_t *program, const step_t *step, size_t left)
{
    static const event_kind_t kinds[] = {EVENT_WRITE,    EVENT_WRITE, EVENT_I2C_SEND, EVENT_I2C_START,
                                         EVENT_I2C_STOP, EVENT_WAIT,  EVENT_RESET};
    uint8_t bytes[256];
    event_t event = {kinds[step->kind], step->line, .value = step->kind == STEP_DATA, .unknown = step->is_unknown};
    if (step->kind == STEP_WAIT) {
        event.duration_ps = step->value;
    } else if (step->kind > STEP_I2C_BYTE) {
        event.value = (uint32_t)step->value;
    } else {
        event.bytes = bytes;
        for (const step_t *same = step; event.count < left && event.count < sizeof bytes && same->kind == step->kind &&
                                        same->line == step->line && same->is_unknown == step->is_unknown;)
            bytes[event.count++] = (uint8_t)same++->value;
    }
    source_emit(program->source, &event);
    return event.count ? event.count : 1;
}

void program_emit(program_t *program, const char *format, const char *choices)
{
    input_info_t info = {format, choices, .is_code = true, .config.unknown_gaps = true};
    /* A call that is taken at its word has no address. It goes to the display that gets the first payload. */
    for (size_t i = 0; i < program->step_count && !info.config.address; i++) {
        const step_t *step = &program->steps[i];
        if (step->kind != STEP_I2C_START || (step->value | 1) != 0x3D)
            continue;
        info.config.bus = OLEDEMU_I2C;
        if (i + 1 < program->step_count && step[1].kind != STEP_I2C_STOP)
            info.config.address = (uint8_t)step->value;
    }
    program->work = 0;
    emit_assumed_names(program);
    emit_warnings(program);
    size_t gap = find_gap(program);
    if (gap < program->step_count) {
        char missing[1700] = "";
        describe_missing(program, missing, sizeof missing);
        source_warn(program->source, 0, "the code could be read only in part, so findings are withheld.%s", missing);
    }
    if (!source_begin(program->source, &info))
        return;
    for (size_t i = 0; i < program->step_count;) {
        const step_t *step = &program->steps[i];
        if (i == gap)
            source_emit(program->source, &(event_t){EVENT_GAP, .line = step->line});
        i += step->kind == STEP_WARNING ? 1 : emit_event(program, step, program->step_count - i);
    }
}
