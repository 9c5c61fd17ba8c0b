/* Calls of functions that the file does not have. Most have nothing to do with the display, or only draw on it. The
 * rest may send any command, which puts all that follows in doubt. */
#include "frontend/input/code/interpreter.h"
#include "frontend/input/code/sense.h"

enum { FEWEST_SETTINGS_OF_TABLE = 4, LONGEST_TABLE = 512 };

static bool is_opcode_like(program_t *program, value_t value)
{
    if (value.kind == VALUE_INTEGER)
        return value.integer > 0x80 && value.integer < 0xFF;
    return value.is_name && opcode_of(program, value).opcode >= 0;
}

static bool is_given_opcode(program_t *program, const call_t *call)
{
    for (size_t i = 0; i < call->count; i++)
        if (call->arguments[i].node->words & WORD_HEX && is_opcode_like(program, call->arguments[i].value))
            return true;
    return false;
}

void count_bytes(interpreter_t *interpreter, const call_t *call)
{
    symbol_t *name = call->name;
    unsigned bytes = 0;
    bool has_opcode = false;
    if (call->words & (WORD_OTHER_VERB | WORD_SET_UP | WORD_HARMLESS | WORD_DRAWING))
        return;
    for (size_t i = 0; i < call->count; i++) {
        value_t value = call->arguments[i].value;
        program_work(interpreter->program, call->line, length_of(value));
        for (size_t j = 0; j < (value.kind == VALUE_LIST ? length_of(value) : 1); j++) {
            value_t byte = value.kind == VALUE_LIST ? value.items[value.offset + j] : value;
            bytes += byte.is_name || (byte.kind == VALUE_INTEGER && byte.integer >= 0 && byte.integer <= 0xFF);
            has_opcode |= is_opcode_like(interpreter->program, byte);
        }
    }
    name->state.byte_calls += bytes > 0;
    name->state.bytes += bytes;
    name->state.has_opcode |= has_opcode;
}

/* Such as displayio's constructor or u8x8_cad_SendSequence(), which are given a whole init. */
static bool sends_table(interpreter_t *interpreter, const call_t *call)
{
    program_t *program = interpreter->program;
    const wires_t before = interpreter->wires;
    size_t step_count = program->step_count;
    for (size_t i = 0; i < call->count; i++) {
        value_t value = call->arguments[i].value;
        bool is_tagged = length_of(value) && item_of(value, 0)->tag == TAG_COMMAND;
        if (length_of(value) > LONGEST_TABLE || (length_of(value) < FEWEST_SETTINGS_OF_TABLE && !is_tagged) ||
            call->arguments[i].node->token->kind == TOKEN_STRING || value.type == TYPE_STRUCT)
            continue;
        send_sequence(interpreter, call->line, value);
        sense_t sense = best_sense(program, step_count);
        if (is_tagged ||
            (sense.settings >= FEWEST_SETTINGS_OF_TABLE && makes_sense(&sense) && sense.is_set[REG_DISPLAY_ON]))
            return true;
        interpreter->wires = before;
        program->step_count = step_count;
    }
    return false;
}

static bool is_harmless(const interpreter_t *interpreter, const call_t *call)
{
    name_words_t words = call->words;
    bool is_python = interpreter->program->is_python;
    bool is_bus = words & (WORD_I2C | WORD_SPI | WORD_GPIO | WORD_OTHER_PIN) && !(words & WORD_WRITE) &&
                  !is_given_opcode(interpreter->program, call);
    bool sets_up = words & (WORD_SET_UP | WORD_OTHER_VERB | WORD_START | WORD_STOP);
    bool frames_transfer =
        !call->count && (strcasestr(call->name->text, "transfer") || strcasestr(call->name->text, "transaction"));
    bool resets = words & WORD_RESET && !interpreter->wires.settings;
    return words & WORD_HARMLESS || (is_bus && (sets_up || is_python || !(words & WORD_DISPLAY))) || frames_transfer ||
           resets || call->name->is_class || !strcmp(call->name->text, "__init__") ||
           !strcmp(call->name->text, "open") || strcasestr(call->name->text, "ready") ||
           strcasestr(call->name->text, "busy") || !strncmp(call->name->text, "MX_", 3);
}

/* set_contrast(0x7F) sends that command, though it is not known with what parameter. display_on() sends AF. */
static bool sends_named_command(interpreter_t *interpreter, const call_t *call)
{
    program_t *program = interpreter->program;
    named_opcode_t named = opcode_named(program, call->name->text, false);
    const command_t *command = named.opcode < 0 ? NULL : command_find(program->chip, (uint8_t)named.opcode);
    bool is_among_writes =
        interpreter->wires.commands || (interpreter->frame && interpreter->frame->function->calls_command_writer);
    if (!command || interpreter->wants_value || named.is_doubtful || named.open_direction ||
        interpreter->wires.owed_parameters || interpreter->wires.i2c != I2C_IDLE || !is_among_writes ||
        !(call->words & (WORD_DISPLAY | WORD_OTHER_VERB)))
        return false;
    const value_t *last = call->count ? &call->arguments[call->count - 1].value : NULL;
    bool switches_on = command == command_for(program->chip, REG_DISPLAY_ON) && named.opcode & 1 &&
                       !strcasestr(call->name->text, "power");
    if (!switches_on && !(command->params && last))
        return false;
    bool is_off = switches_on && last && last->kind == VALUE_INTEGER && !last->integer;
    program_doubt(program, call->line, DOUBT_NAME, NULL, " %.60s()=%02X", call->name->text,
                  (unsigned)(named.opcode - is_off));
    send_value(interpreter, STEP_COMMAND, call->line, integer(named.opcode - is_off));
    for (unsigned i = 0; i < command->params; i++)
        send_commands(interpreter, call->line, unknown(call->name->text, "is not defined here"));
    return true;
}

/* Among the writes of an init, any function may send. Elsewhere, only one that is named for the display. */
static bool may_send(interpreter_t *interpreter, const call_t *call)
{
    const function_t *caller = interpreter->frame ? interpreter->frame->function : NULL;
    bool is_in_main =
        caller && !caller->calls_command_writer && is_among(caller->name->text, " main app_main setup loop ");
    bool only_reads = strcasestr(call->name->text, "get") || strcasestr(call->name->text, "read");
    bool is_class = interpreter->program->is_python && *call->name->text >= 'A' && *call->name->text <= 'Z';
    if (interpreter->wants_value || only_reads)
        return false;
    return call->words & WORD_DISPLAY || is_given_opcode(interpreter->program, call) || (!is_in_main && !is_class);
}

bool is_named_for_drawing(const call_t *call)
{
    name_words_t words = call->words;
    const char *display = strcasestr(call->name->text, "display");
    bool sends_frame = (words & WORD_WRITE && words & WORD_BUFFER && !(words & WORD_COMMAND)) ||
                       (display && !display[strlen("display")]);
    return !(words & WORD_INIT) && (words & (WORD_DRAWING | WORD_PICTURE) ||
                                    (sends_frame && !call->count && !(words & (WORD_RESET | WORD_OPTION))));
}

/* It may write through a pointer, or change the list that it is a method of. */
static void forget_outputs(interpreter_t *interpreter, const node_t *node, const call_t *call)
{
    value_t cause = unknown(call->name->text, cause_is_status);
    const node_t *object = object_of(node);
    for (size_t i = 0; i < call->count; i++) {
        const argument_t *argument = &call->arguments[i];
        if (argument->node->kind == NODE_UNARY && argument->node->operation == '&' && length_of(argument->value) == 1)
            store(interpreter, item_of(argument->value, 0), cause);
    }
    if (object && object->kind <= NODE_MEMBER &&
        is_among(call->name->text, " insert pop remove reverse sort push_back update ") &&
        evaluate(interpreter, object).kind == VALUE_LIST)
        assign(interpreter, object, unknown(object->token->symbol->text, "is changed in a way that is not followed"));
}

value_t call_undefined(interpreter_t *interpreter, const node_t *node, const call_t *call)
{
    program_t *program = interpreter->program;
    const char *name = call->name->text;
    value_t status = unknown(name, cause_is_status);
    bool is_plain_write = call->words & (WORD_I2C | WORD_SPI) || (call->words & WORD_WRITE && !strcasestr(name, "seq"));
    if (!is_plain_write && !(call->words & (WORD_HARMLESS | WORD_DRAWING)) && sends_table(interpreter, call))
        return status;
    bool draws = is_named_for_drawing(call);
    bool is_left_alone = is_harmless(interpreter, call);
    if (!is_left_alone && !draws &&
        ((call->words & WORD_WRITE && call_writer(interpreter, *call)) || sends_named_command(interpreter, call)))
        return status;
    forget_outputs(interpreter, node, call);
    if (is_left_alone)
        return interpreter->wants_value ? unknown(name, "is not defined") : status;
    count_bytes(interpreter, call);
    if (draws) {
        program_warn(program, call->line, "%.60s() is not defined here, so what it draws is left out", name);
    } else if (may_send(interpreter, call)) {
        interpreter->wires.gaps++;
        program_doubt(program, call->line, interpreter->wires.commands ? DOUBT_GAP : DOUBT_PRELUDE, NULL,
                      "%.60s() is not defined here, and it may send commands. If it sends none, say so with -D %.60s",
                      name, name);
        if (call->words & WORD_DISPLAY && call->words & WORD_INIT && !interpreter->wires.commands && !*program->library)
            snprintf(program->library, sizeof program->library, "the one with %.40s()", name);
    } else {
        return unknown(name, "is not defined");
    }
    return status;
}
