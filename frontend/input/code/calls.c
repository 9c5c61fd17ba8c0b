/* Decides what a call is. A function that is named for what it does is taken at its word, since its body only works
 * the hardware. Any other function of the file is read. */
#include "frontend/input/code/arguments.h"
#include "frontend/input/code/sense.h"

/* With more, its data has been taken for commands. */
enum { MOST_STRAYS_IN_DRAWING = 16 };

#define HARDWARE_WORDS (WORD_I2C | WORD_SPI | WORD_GPIO | WORD_RESET | WORD_DC | WORD_OTHER_PIN | WORD_HARMLESS)

const node_t *object_of(const node_t *call)
{
    return call->first->kind == NODE_MEMBER ? call->first->first : NULL;
}

static call_t evaluate_arguments(interpreter_t *interpreter, const node_t *node)
{
    const node_t *object = object_of(node);
    call_t call = {node->token->symbol, node->token->words, .line = node->token->line, .first_node = node->second};
    call.words |= object ? object->token->words & (HARDWARE_WORDS | WORD_DISPLAY) : 0;
    const node_t *first = node->second;
    if (first && object && object->token->symbol->is_class && token_is(first->token, "self") &&
        first->kind == NODE_NAME)
        first = first->next; /* Base.init(self) */
    size_t count = 0;
    for (const node_t *argument = first; argument; argument = argument->next)
        count++;
    call.arguments = count ? program_allocate(interpreter->program, count, sizeof *call.arguments) : NULL;
    bool wanted_value = interpreter->wants_value;
    interpreter->wants_value |= call.words & (WORD_WRITE | WORD_COMMAND | WORD_DELAY) && !(call.words & WORD_HARMLESS);
    for (const node_t *argument = first; argument && call.count < count; argument = argument->next) {
        value_t value = evaluate(interpreter, argument);
        value.line =
            value.line || value.kind == VALUE_LIST || argument->token->is_included ? value.line : argument->token->line;
        call.arguments[call.count++] =
            (argument_t){value, argument, value.is_name && opcode_of(interpreter->program, value).opcode >= 0};
    }
    interpreter->wants_value = wanted_value;
    if (call.count && token_among(call.arguments[call.count - 1].node->token, " ENABLE DISABLE ") &&
        call.words & WORD_COMMAND && !(call.words & WORD_DISPLAY))
        call.words |= WORD_HARMLESS; /* STM32's I2C_Cmd(I2C1, ENABLE) */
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

/* The entry has no caller. It takes its arguments from -D, from a global of the same name, or from the defaults. */
static value_t entry_argument(interpreter_t *interpreter, const token_t *name, const node_t *fallback)
{
    const variable_t *global = name->symbol->state.global;
    if (name->symbol->given)
        return evaluate(interpreter, name->symbol->given);
    if (global && global->value.kind != VALUE_UNKNOWN)
        return global->value;
    if (interpreter->argument && !(name->words & (WORD_HANDLE | WORD_DISPLAY | WORD_I2C | WORD_SPI | WORD_ADDRESS)))
        return *interpreter->argument;
    value_t value = fallback ? default_for_panel(interpreter, name, fallback, evaluate(interpreter, fallback))
                             : unknown(name->symbol->text, "is a parameter with no value");
    /* A pin or a bus that is None by default is most often given. */
    return value.type == TYPE_NONE && name->words & (WORD_HANDLE | WORD_I2C | WORD_SPI | WORD_HEIGHT | WORD_WIDTH)
               ? unknown(name->symbol->text, "is a parameter with no value")
               : value;
}

static value_t parameter_value(interpreter_t *interpreter, const node_t *parameter, const node_t *fallback,
                               const call_t *call, value_t *rest)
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
    bool has_unknown_keywords = false;
    for (size_t i = 0; i < call->count; i++) {
        const node_t *node = call->arguments[i].node;
        if (node->kind == NODE_KEYWORD && node->token->symbol == name)
            return call->arguments[i].value;
        has_unknown_keywords |= node->kind == NODE_UNARY && node->operation == '*';
    }
    if (!call->name || !fallback || has_unknown_keywords)
        return entry_argument(interpreter, parameter->token, fallback);
    return evaluate(interpreter, fallback);
}

/* What a function has written to a C++ reference goes back to its caller. */
static void return_references(interpreter_t *interpreter, const frame_t *frame, const variable_t *variables,
                              const call_t *call)
{
    const node_t *parameter = frame->function->parameters;
    for (size_t i = 0; i < call->count && parameter; i++, parameter = parameter->next) {
        const variable_t *variable = parameter->operation == '&' ? variables : NULL;
        while (variable && variable->symbol != parameter->token->symbol)
            variable = variable->next_in_frame;
        const node_t *target = call->arguments[i].node;
        if (variable && variable->value.kind != VALUE_LIST &&
            (target->kind == NODE_NAME || target->kind == NODE_MEMBER) && locate(interpreter, target))
            assign(interpreter, target, variable->value);
    }
}

value_t run_function(interpreter_t *interpreter, function_t *function, const call_t *call)
{
    frame_t *caller = interpreter->frame, *frame = NEW(interpreter->program, frame_t);
    bool is_python = interpreter->program->is_python, was_active = function->is_active,
         wanted_value = interpreter->wants_value;
    *frame = (frame_t){function, .result = unknown(function->name->text, cause_is_status)};
    value_t rest = positional_values(interpreter, call);
    interpreter->frame = frame;
    function->is_active = function->is_reached = true;
    const node_t *declared = function->name->declared_parameters;
    for (const node_t *parameter = function->parameters; parameter; parameter = parameter->next) {
        const node_t *fallback = parameter->first || !declared ? parameter->first : declared->first;
        value_t value = parameter_value(interpreter, parameter, fallback, call, &rest);
        declare(interpreter, parameter->token, is_python ? value : converted(value, parameter->type));
        declared = declared ? declared->next : NULL;
    }
    interpreter->wants_value = false;
    execute(interpreter, function->body);
    const variable_t *variables = frame->variables;
    drop_variables(frame, NULL);
    function->is_active = was_active;
    interpreter->frame = caller;
    interpreter->wants_value = wanted_value;
    return_references(interpreter, frame, variables, call);
    return is_python ? frame->result : converted(frame->result, function->type);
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
    program_t *program = interpreter->program;
    if (!class_name)
        return NULL;
    return find_method(interpreter, class_name,
                       program->is_python ? program_symbol(program, "__init__", strlen("__init__")) : class_name);
}

/* A class's constants override those of its base. */
static void load_class(interpreter_t *interpreter, const symbol_t *class_name, int depth)
{
    if (!class_name || depth == LIMIT_NESTING)
        return;
    load_class(interpreter, class_name->base_class, depth + 1);
    execute(interpreter, class_name->class_body);
}

void make_instance(interpreter_t *interpreter, symbol_t *class_name)
{
    frame_t *frame = interpreter->frame;
    interpreter->frame = NULL;
    interpreter->instance = class_name;
    load_class(interpreter, class_name, 0);
    interpreter->frame = frame;
}

bool inherits(const symbol_t *class_name, const symbol_t *base)
{
    for (int depth = 0; class_name && depth < LIMIT_NESTING; depth++)
        if ((class_name = class_name->base_class) == base)
            return base != NULL;
    return false;
}

static function_t *find_function(interpreter_t *interpreter, const node_t *node, const call_t *call)
{
    const node_t *object = object_of(node);
    const symbol_t *owner = interpreter->frame ? interpreter->frame->function->owner : NULL;
    bool is_python = interpreter->program->is_python;
    if (call->name->is_class && is_python) {
        make_instance(interpreter, call->name);
        return find_constructor(interpreter, call->name);
    }
    if (object && token_is(object->token, "super"))
        return owner ? find_method(interpreter, owner->base_class, call->name) : NULL;
    if (object && object->kind == NODE_NAME && object->token->symbol->is_class)
        return find_method(interpreter, object->token->symbol, call->name);
    if (object && object->token->words & HARDWARE_WORDS && !(object->token->words & WORD_DISPLAY))
        return NULL; /* Wire.begin() is not this file's begin() */
    const symbol_t *class_name = interpreter->instance ? interpreter->instance : owner;
    function_t *method = object || !is_python ? find_method(interpreter, class_name, call->name) : NULL, *found = NULL;
    bool is_own = object && class_name && token_among(object->token, " self this ");
    for (function_t *other = call->name->function; other; other = other->next_of_name) {
        program_work(interpreter->program, call->line, 1);
        bool is_in_reach = method   ? other->owner == method->owner
                           : is_own ? !other->owner || inherits(other->owner, class_name)
                                    : !(is_python && !object && other->owner);
        if (is_in_reach && (!found || (found->parameter_count != call->count && other->parameter_count == call->count)))
            found = other;
    }
    return found && object && found->is_active ? NULL : found;
}

static void undo_traffic(interpreter_t *interpreter, const wires_t *wires, size_t step_count)
{
    interpreter->wires = *wires;
    interpreter->has_halted = false;
    interpreter->program->step_count = step_count;
}

/* Whether a writer's body has shown what it puts on the bus. One that works the pins or registers itself has not. */
static bool is_explained(const interpreter_t *interpreter, const function_t *function, const wires_t *before)
{
    const wires_t *wires = &interpreter->wires;
    bool knows_dc = wires->dc_writes || function->calls_command_writer || !interpreter->program->chip->params_are_data;
    bool has_sent = wires->bytes != before->bytes || wires->unknowns != before->unknowns || wires->i2c != before->i2c;
    return has_sent && wires->gaps == before->gaps && knows_dc;
}

/* Half a frame would look like a fault, and so would data that has been taken for commands. */
static bool has_drawn_in_part(interpreter_t *interpreter, const wires_t *before, size_t step_count)
{
    const wires_t *wires = &interpreter->wires;
    if (wires->settings == before->settings && (wires->gaps != before->gaps || wires->unknowns != before->unknowns))
        return true;
    return wires->guesses != before->guesses &&
           best_sense(interpreter->program, step_count).strays > MOST_STRAYS_IN_DRAWING;
}

/* Puts what a writer's name and arguments say in place of what its body sent. */
static void write_by_name(interpreter_t *interpreter, const call_t *call, const wires_t *before, size_t step_count)
{
    const wires_t after = interpreter->wires;
    undo_traffic(interpreter, before, step_count);
    if (after.dc_writes != before->dc_writes) { /* it works D/C# itself, so the level before it says nothing */
        interpreter->wires.dc_writes = after.dc_writes == before->dc_writes + 1;
        interpreter->wires.dc_is_high = after.dc_is_high;
    }
    call_writer(interpreter, *call);
    if (call->count > 2 || after.gaps != before->gaps || after.unknowns != before->unknowns)
        note_guess(interpreter, call->line);
}

/* A command writer must send the opcode that it is given. If its body has not, a part of the body was not understood.
 */
static bool has_lost_opcode(const interpreter_t *interpreter, const call_t *call, size_t step_count)
{
    const program_t *program = interpreter->program;
    call_t bare = without_handles(*call);
    const value_t *first = &bare.arguments->value;
    const command_t *command =
        first->kind == VALUE_INTEGER ? command_find(program->chip, (uint8_t)first->integer) : NULL;
    /* A small number may also be a length, a flag or an address. */
    bool has_parameter = command && command->params && bare.count > 1 && bare.arguments[1].value.kind == VALUE_INTEGER;
    if (!command || !names_command_writer(call->words) || is_control_byte(first) ||
        (first->integer <= INT8_MAX && !has_parameter))
        return false;
    /* The writer may add a parameter to the low bits. */
    for (const step_t *step = program->steps + step_count; step < program->steps + program->step_count; step++)
        if (step->role != ROLE_NONE && (step->value & first->integer) == first->integer &&
            step->value - first->integer < 16)
            return false;
    return true;
}

static value_t call_defined(interpreter_t *interpreter, function_t *function, const call_t *call)
{
    const wires_t before = interpreter->wires;
    size_t step_count = interpreter->program->step_count;
    value_t result = run_function(interpreter, function, call);
    bool has_sent = interpreter->wires.bytes != before.bytes;
    if (is_named_for_drawing(call) && !before.owed_parameters && has_drawn_in_part(interpreter, &before, step_count)) {
        undo_traffic(interpreter, &before, step_count);
        program_warn(interpreter->program, call->line, "what %.60s() draws is not all known, so it is left out",
                     call->name->text);
        return result;
    }
    bool is_writer = call->count && (call->words & WORD_WRITE || is_plain_writer(call));
    if (!is_writer && !has_sent && !interpreter->wants_value)
        count_bytes(interpreter, call);
    /* What calls a command writer may add bytes of its own, which its name cannot tell. */
    bool is_composite =
        function->calls_command_writer && (!is_plain_writer(call) || (has_sent && !has_plain_arguments(*call)));
    if (!is_writer || ((is_composite || is_explained(interpreter, function, &before)) &&
                       !(has_sent && has_lost_opcode(interpreter, call, step_count))))
        return result;
    write_by_name(interpreter, call, &before, step_count);
    return unknown(call->name->text, cause_is_status);
}

static bool call_by_name(interpreter_t *interpreter, const call_t *call, bool is_defined)
{
    if (call->name == interpreter->writer) {
        call_t named = *call;
        named.words = WORD_WRITE;
        return call_writer(interpreter, named);
    }
    if (call_i2c_condition(interpreter, call) || call_delay(interpreter, call) || call_pin(interpreter, call))
        return true;
    bool needs_body = is_defined && (interpreter->wires.i2c != I2C_IDLE || !has_plain_arguments(*call));
    return is_plain_writer(call) && !needs_body && call_writer(interpreter, *call);
}

value_t evaluate_call(interpreter_t *interpreter, const node_t *node)
{
    const node_t *object = object_of(node);
    if (object && object->kind == NODE_CALL && object->token->symbol->is_class) /* SSD1306(128, 64).init() */
        evaluate(interpreter, object);
    call_t call = evaluate_arguments(interpreter, node);
    function_t *function = find_function(interpreter, node, &call);
    value_t result;
    if (call.name->given && !function)
        return evaluate(interpreter, call.name->given);
    if (!function && call_builtin(interpreter, node, &call, &result))
        return result;
    bool is_composite = function && (function->calls_command_writer || call.name->is_class);
    if (!is_composite && call_by_name(interpreter, &call, function != NULL))
        return unknown(call.name->text, cause_is_status);
    result = function ? call_defined(interpreter, function, &call) : call_undefined(interpreter, node, &call);
    return call.count ? result : settled(interpreter, call.name, call.line, result);
}
