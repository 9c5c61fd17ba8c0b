#include "frontend/input/code/arguments.h"

enum { FEWEST_CALLS_TO_COMPARE = 4 };

void drop_first(call_t *call)
{
    call->arguments++;
    call->count--;
}

bool is_integer(const value_t *value, int64_t number)
{
    return value->kind == VALUE_INTEGER && value->integer == number;
}

bool is_flag(const argument_t *argument)
{
    name_words_t words = argument->node->token->words;
    const value_t *value = &argument->value;
    if (!(words & (WORD_COMMAND | WORD_DATA)) || words & WORD_LOWER_CASE || argument->node->kind > NODE_MEMBER)
        return false;
    if (value->kind == VALUE_UNKNOWN)
        return !argument->names_opcode;
    return value->kind == VALUE_INTEGER && (!(value->integer & ~3) || is_control_byte(value));
}

/* &frame[width * page] */
static bool points_into_array(const node_t *node)
{
    return node->kind == NODE_UNARY && node->operation == '&' && node->first->kind == NODE_INDEX;
}

/* &hi2c1, dev, I2C_NUM_0 */
static bool is_handle(const argument_t *argument)
{
    name_words_t words = argument->node->words;
    const value_t *value = &argument->value, *first = item_of(*value, 0);
    bool has_bytes = value->kind == VALUE_INTEGER || (first && (first->kind == VALUE_INTEGER || first->is_name));
    bool is_null = value->kind == VALUE_INTEGER && (value->type == TYPE_POINTER || value->type == TYPE_NONE);
    if (is_null || value->type == TYPE_STRUCT || argument->names_opcode)
        return !argument->names_opcode;
    if (words & (WORD_ADDRESS | WORD_BUFFER) || argument->node->kind == NODE_BINARY ||
        (points_into_array(argument->node) && !(words & (WORD_I2C | WORD_SPI | WORD_DISPLAY))))
        return false;
    if (words & WORD_HANDLE)
        return !has_bytes || (argument->node->kind != NODE_MEMBER &&
                              !(words & (WORD_INIT | WORD_COMMAND | WORD_DATA)) && !(first && first->tag));
    if (has_bytes || value->tag || argument->node->token->words & (WORD_INIT | WORD_COMMAND | WORD_DATA))
        return false;
    /* What is unknown and has no capitals is a variable, and not an opcode's name. */
    bool is_variable = !value->is_name && argument->node->kind != NODE_INDEX && argument->node->kind != NODE_CALL &&
                       !(words & (WORD_BYTE | WORD_LEVEL));
    return words & (WORD_I2C | WORD_SPI) || (words & WORD_LOWER_CASE && (words & WORD_DISPLAY || is_variable));
}

call_t without_handles(call_t call)
{
    bool is_shift_out = !strcmp(call.name->text, "shiftOut"); /* (data pin, clock pin, order, byte) */
    if (call.count == 3 && !strcmp(call.name->text, "write") && call.arguments[1].value.kind == VALUE_LIST &&
        call.arguments->node->kind != NODE_LITERAL && !is_display_address(&call.arguments->value))
        drop_first(&call); /* POSIX's */
    while (call.count > 1 && (is_shift_out || (is_handle(call.arguments) && !is_flag(call.arguments))))
        drop_first(&call);
    return call;
}

const argument_t *find_flag(const call_t *call)
{
    for (size_t i = 0; call->count > 1 && i < call->count; i++)
        if (is_flag(&call->arguments[i]))
            return &call->arguments[i];
    return NULL;
}

bool is_plain_writer(const call_t *call)
{
    if (!call->count || call->words & WORD_HARMLESS)
        return false;
    return names_command_writer(call->words) || names_data_writer(call->words) || find_flag(call);
}

static value_t first_items(interpreter_t *interpreter, const call_t *call, value_t list, value_t count)
{
    if (count.kind == VALUE_UNKNOWN && length_of(list) > 1 && count.cause != cause_is_status)
        program_doubt(interpreter->program, call->line, DOUBT_GUESS, count.name, "%s %s, so the whole array is sent",
                      quoted(count.name).text, count.cause);
    if (count.kind != VALUE_INTEGER)
        return list;
    if (count.integer < 0 || count.integer > (int64_t)length_of(list))
        program_doubt(interpreter->program, call->line, DOUBT_GUESS, NULL,
                      "this sends %lld bytes from an array of %zu; the rest is left out", (long long)count.integer,
                      length_of(list));
    else
        list.count = list.offset + (uint32_t)count.integer;
    return list;
}

static bool is_length(const argument_t *argument)
{
    return argument->node->words & WORD_LENGTH;
}

bool is_buffer(const argument_t *argument, const argument_t *end)
{
    const value_t *value = &argument->value;
    if (value->kind != VALUE_UNKNOWN)
        return value->kind == VALUE_LIST;
    bool is_named = argument->node->kind != NODE_INDEX && !argument->names_opcode &&
                    (argument->node->words & (WORD_BUFFER | WORD_INIT) || strcasestr(value->name, "cmds") ||
                     strcasestr(value->name, "commands"));
    return is_named || points_into_array(argument->node) || value->tag == TAG_BUFFER || value->type == TYPE_POINTER ||
           value->type == TYPE_STRUCT || (argument + 1 < end && is_length(argument + 1));
}

bool starts_with_buffer(const call_t *call)
{
    return is_buffer(call->arguments, call->arguments + call->count);
}

bool has_plain_arguments(call_t call)
{
    call = without_handles(call);
    if (call.count && is_control_byte(item_of(call.arguments->value, 0)) && names_command_writer(call.words))
        return false;
    return call.count < 2 || starts_with_buffer(&call) || (call.count == 2 && find_flag(&call));
}

/* Whether all the calls in the text give this argument the same, or only 0 and 1, while another gives the bytes. */
static bool is_never_a_byte(const call_t *call, const argument_t *argument)
{
    const symbol_t *name = call->name;
    unsigned bit = 1, bytes = name->calls.varying & name->calls.not_bits;
    for (const node_t *node = call->first_node; node && node != argument->node; node = node->next)
        bit <<= 1;
    return name->calls.count >= FEWEST_CALLS_TO_COMPARE && !name->calls.differ_in_length && bytes && !(bytes & bit);
}

value_t payload_of(interpreter_t *interpreter, const call_t *call, bool drops_constants)
{
    const argument_t *flag = interpreter->wires.i2c == I2C_OPEN ? NULL : find_flag(call),
                     *end = call->arguments + call->count;
    value_t list = new_list(interpreter, call->line, (int64_t)call->count);
    list.count = 0;
    for (const argument_t *argument = call->arguments; argument < end; argument++) {
        value_t value = argument->value;
        bool is_array = is_buffer(argument, end),
             is_null = value.kind == VALUE_INTEGER && (value.type == TYPE_NONE || value.type == TYPE_POINTER);
        if (is_null && list.count)
            break;
        bool counts_the_rest = !list.count && argument + 1 < end && is_length(argument) &&
                               is_integer(&value, end - argument - 1) && !is_buffer(argument + 1, end);
        if (argument == flag || counts_the_rest || (argument->node->kind == NODE_KEYWORD && value.type == TYPE_BOOL))
            continue;
        if (drops_constants && !is_array && call->count > 1 && is_never_a_byte(call, argument)) {
            note_guess(interpreter, call->line);
            continue;
        }
        value.tag = is_array && value.kind == VALUE_UNKNOWN ? TAG_BUFFER : value.tag;
        list.items[list.count++] = value;
        if (!is_array || value.is_spliced)
            continue;
        const argument_t *after = argument + 1 + (argument + 1 == flag);
        bool has_lengths = !interpreter->program->is_python && value.kind == VALUE_LIST && value.type != TYPE_STRUCT;
        bool is_flat = length_of(value) && value.items[value.offset].kind != VALUE_LIST;
        const value_t *before = list.count > 1 ? &list.items[list.count - 2] : NULL;
        if (has_lengths && is_flat && after < end) {
            list.items[list.count - 1] = first_items(interpreter, call, value, after->value);
        } else if (has_lengths && before &&
                   (is_integer(before, (int64_t)length_of(value)) || is_length(argument - 1) ||
                    !strncmp(call->name->text, "u8x8", 4))) {
            list.items[list.count - 2] = first_items(interpreter, call, value, *before);
            list.count--;
        }
        break;
    }
    return list;
}

value_t without_padding(interpreter_t *interpreter, const call_t *call, value_t payload)
{
    program_t *program = interpreter->program;
    value_t *items = payload.items;
    int count = payload.count > 1 && !interpreter->wires.owed_parameters && !program->is_python
                    ? parameter_count_of(program, *items)
                    : -1;
    if (count < 0 || payload.count <= (size_t)count + 1 || items[payload.count - 1].kind == VALUE_LIST)
        return payload;
    bool is_counted = count && is_integer(items + 1, count);
    for (size_t i = (size_t)count + 1 + is_counted; i < payload.count; i++)
        if (items[i].kind != VALUE_INTEGER || items[i].integer > count || items[i].integer < 0)
            return payload;
    if (is_counted)
        items[++payload.offset] = items[0];
    payload.count = payload.offset + 1 + (uint32_t)count;
    if (items->is_name && count)
        send_gap(interpreter, call->line, *items, "it is not clear which arguments are bytes");
    note_guess(interpreter, call->line);
    return payload;
}
