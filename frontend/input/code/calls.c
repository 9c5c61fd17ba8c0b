/* Decides what a call is. A function that is named for what it does is taken at its word, since its body only works
 * the hardware. Any other function of the file is read. */
#include "frontend/input/code/interpreter.h"

enum { HARDWARE_WORDS = WORD_I2C | WORD_SPI | WORD_GPIO | WORD_RESET | WORD_DC | WORD_OTHER_PIN | WORD_HARMLESS };

static const node_t *object_of(const node_t *node)
{
    return node->first->kind == NODE_MEMBER ? node->first->first : NULL;
}

static call_t evaluate_arguments(interpreter_t *interpreter, const node_t *node)
{
    const node_t *object = object_of(node);
    call_t call = {node->token->symbol, node->token->words, .line = node->token->line};
    call.words |= object ? object->token->words & (HARDWARE_WORDS | WORD_DISPLAY) : 0;
    size_t count = 0;
    for (const node_t *argument = node->second; argument; argument = argument->next)
        count++;
    call.arguments = count ? program_allocate(interpreter->program, count, sizeof *call.arguments) : NULL;
    for (const node_t *argument = node->second; argument && call.count < count; argument = argument->next) {
        value_t value = evaluate(interpreter, argument);
        value.line = value.line || value.kind == VALUE_LIST ? value.line : argument->token->line;
        call.arguments[call.count++] = (argument_t){value, argument};
    }
    return call;
}

/* The positional arguments, with Python's *list written out. */
static value_t positional_values(interpreter_t *interpreter, const call_t *call)
{
    int64_t count = 0;
    for (size_t i = 0; i < call->count; i++)
        count += call->arguments[i].value.is_spliced ? (int64_t)length_of(call->arguments[i].value) : 1;
    value_t list = new_list(interpreter, call->line, count);
    list.count = 0;
    for (size_t i = 0; i < call->count && call->arguments[i].node->kind != NODE_KEYWORD; i++) {
        value_t value = call->arguments[i].value;
        for (size_t j = 0; j < (value.is_spliced ? length_of(value) : 1); j++)
            list.items[list.count++] = value.is_spliced ? value.items[value.offset + j] : value;
    }
    return list;
}

/* A parameter that is not passed takes a global of its name, which is how a user gives the entry its arguments. */
static value_t parameter_value(interpreter_t *interpreter, const node_t *parameter, const call_t *call, value_t *rest)
{
    const symbol_t *name = parameter->token->symbol;
    if (parameter->operation == '*') {
        value_t all = *rest;
        rest->offset = rest->count;
        return all;
    }
    if (length_of(*rest))
        return rest->items[rest->offset++];
    program_work(interpreter->program, call->line, call->count + 1);
    for (size_t i = 0; i < call->count; i++)
        if (call->arguments[i].node->kind == NODE_KEYWORD && call->arguments[i].node->token->symbol == name)
            return call->arguments[i].value;
    if (name->state.global && (!call->name || !parameter->first))
        return name->state.global->value;
    return parameter->first ? evaluate(interpreter, parameter->first)
                            : unknown(name->text, "is a parameter with no value");
}

value_t run_function(interpreter_t *interpreter, function_t *function, const call_t *call)
{
    frame_t *caller = interpreter->frame, *frame = NEW(interpreter->program, frame_t);
    *frame = (frame_t){function, .result = unknown(function->name->text, cause_is_status)};
    value_t rest = positional_values(interpreter, call);
    bool was_active = function->is_active;
    interpreter->frame = frame;
    function->is_active = true;
    for (const node_t *parameter = function->parameters; parameter; parameter = parameter->next)
        declare(interpreter, parameter->token, parameter_value(interpreter, parameter, call, &rest));
    execute(interpreter, function->body);
    for (variable_t *variable = frame->variables; variable; variable = variable->next_in_frame)
        variable->symbol->state.local = variable->shadowed;
    function->is_active = was_active;
    interpreter->frame = caller;
    return frame->result;
}

static function_t *find_method(interpreter_t *interpreter, const symbol_t *class_name, const symbol_t *name)
{
    for (int depth = 0; class_name && depth < LIMIT_NESTING; class_name = class_name->base_class, depth++) {
        for (function_t *function = name->function; function; function = function->next_of_name) {
            program_work(interpreter->program, function->line, 1);
            if (function->owner == class_name)
                return function;
        }
    }
    return NULL;
}

function_t *find_constructor(interpreter_t *interpreter, const symbol_t *class_name)
{
    return find_method(interpreter, class_name, program_symbol(interpreter->program, "__init__", strlen("__init__")));
}

static function_t *find_function(interpreter_t *interpreter, const node_t *node, const call_t *call)
{
    const node_t *object = object_of(node);
    const symbol_t *owner = interpreter->frame ? interpreter->frame->function->owner : NULL;
    if (call->name->is_class) {
        interpreter->instance = call->name;
        return find_constructor(interpreter, call->name);
    }
    if (object && token_is(object->token, "super"))
        return owner ? find_method(interpreter, owner->base_class, call->name) : NULL;
    if (object && object->token->words & HARDWARE_WORDS && !(object->token->words & WORD_DISPLAY))
        return NULL; /* Wire.begin() is not this file's begin() */
    function_t *found =
        object ? find_method(interpreter, interpreter->instance ? interpreter->instance : owner, call->name) : NULL;
    for (function_t *other = call->name->function; other && !found; other = other->next_of_name) {
        program_work(interpreter->program, call->line, 1);
        found = other->parameter_count == call->count ? other : NULL;
    }
    found = found ? found : call->name->function;
    return found && object && found->is_active ? NULL : found;
}

/* Notes a call that may be of the command writer under a name that says nothing. */
static void count_bytes(interpreter_t *interpreter, const call_t *call)
{
    symbol_t *name = call->name;
    unsigned bytes = 0;
    bool has_opcode = false;
    for (size_t i = 0; i < call->count; i++) {
        value_t value = call->arguments[i].value;
        program_work(interpreter->program, call->line, length_of(value));
        for (size_t j = 0; j < (value.kind == VALUE_LIST ? length_of(value) : 1); j++) {
            value_t byte = value.kind == VALUE_LIST ? value.items[value.offset + j] : value;
            bool is_byte = byte.kind == VALUE_INTEGER && byte.integer >= 0 && byte.integer <= 0xFF;
            bytes += is_byte;
            has_opcode |= is_byte && byte.integer > 0x80 && byte.integer < 0xFF;
        }
    }
    if (!bytes || call->words & (WORD_OTHER_VERB | WORD_SET_UP | WORD_HARMLESS))
        return;
    name->state.byte_calls++;
    name->state.bytes += bytes;
    name->state.has_opcode |= has_opcode;
}

/* Reads the body, and keeps what it did unless it is a writer that works the pins or registers itself. */
static value_t call_defined(interpreter_t *interpreter, function_t *function, const call_t *call)
{
    struct wires wires = interpreter->wires;
    size_t step_count = interpreter->program->step_count;
    function->name->state.is_reached = true;
    value_t result = run_function(interpreter, function, call);
    bool has_sent = interpreter->wires.bytes != wires.bytes || interpreter->wires.after_opcode != wires.after_opcode;
    if (has_sent || function->calls_command_writer || !call->count)
        return result;
    if (!(call->words & WORD_WRITE)) {
        count_bytes(interpreter, call);
        return result;
    }
    interpreter->wires = wires;
    interpreter->has_halted = false;
    interpreter->program->step_count = step_count;
    call_writer(interpreter, *call);
    return unknown(call->name->text, cause_is_status);
}

static bool is_harmless(const interpreter_t *interpreter, const call_t *call)
{
    bool is_bus = call->words & (WORD_I2C | WORD_SPI | WORD_GPIO) && !(call->words & (WORD_DISPLAY | WORD_WRITE));
    bool sets_up =
        call->words & (WORD_SET_UP | WORD_OTHER_VERB | WORD_START | WORD_STOP) || interpreter->program->is_python;
    bool frames_transfer = !call->count && strcasestr(call->name->text, "transfer");
    return call->words & WORD_HARMLESS || (is_bus && sets_up) || frames_transfer ||
           !strcmp(call->name->text, "__init__") ||
           (call->words & (WORD_I2C | WORD_SPI) && call->words & WORD_SET_UP && !(call->words & WORD_DISPLAY));
}

static bool call_by_name(interpreter_t *interpreter, const call_t *call)
{
    if (call->name == interpreter->writer) {
        call_t named = *call;
        named.words = WORD_WRITE;
        return call_writer(interpreter, named);
    }
    return call_i2c_condition(interpreter, call) || call_delay(interpreter, call) || call_pin(interpreter, call) ||
           (is_plain_writer(call) && call_writer(interpreter, *call));
}

value_t evaluate_call(interpreter_t *interpreter, const node_t *node)
{
    const node_t *object = object_of(node);
    if (object && object->kind == NODE_CALL) /* SSD1306(128, 64).init() */
        evaluate(interpreter, object);
    call_t call = evaluate_arguments(interpreter, node);
    function_t *function = find_function(interpreter, node, &call);
    value_t result, status = unknown(call.name->text, cause_is_status);
    if (!function && call_builtin(interpreter, node, &call, &result))
        return result;
    bool is_composite = function && (function->calls_command_writer || call.name->is_class);
    if (!is_composite && call_by_name(interpreter, &call))
        return status;
    if (function)
        return call_defined(interpreter, function, &call);
    if (is_harmless(interpreter, &call) || call.name->is_class ||
        (call.words & WORD_WRITE && call_writer(interpreter, call)))
        return status;
    count_bytes(interpreter, &call);
    program_warn(interpreter->program, call.line, "%.60s() is not defined here, so whatever it sends is left out",
                 call.name->text);
    return status;
}
