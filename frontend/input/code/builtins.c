/* The functions of C's and Python's libraries that only work on values. */
#include <ctype.h>
#include <stdlib.h>

#include "frontend/input/code/interpreter.h"

static bool are_integers(const call_t *call, size_t first)
{
    for (size_t i = first; i < call->count; i++)
        if (call->arguments[i].value.kind != VALUE_INTEGER || llabs(call->arguments[i].value.integer / 2) > INT32_MAX)
            return false;
    return true;
}

static value_t first_unknown(const call_t *call)
{
    for (size_t i = 0; i < call->count; i++)
        if (call->arguments[i].value.kind == VALUE_UNKNOWN)
            return call->arguments[i].value;
    return unknown(call->name->text, "cannot take these arguments");
}

static value_t range(interpreter_t *interpreter, const call_t *call)
{
    if (!are_integers(call, 0) || (call->count > 2 && !call->arguments[2].value.integer))
        return first_unknown(call);
    int64_t start = call->count > 1 ? call->arguments[0].value.integer : 0;
    int64_t end = call->arguments[call->count > 1].value.integer,
            step = call->count > 2 ? call->arguments[2].value.integer : 1;
    value_t list = new_list(interpreter, call->line, (end - start + step - (step > 0 ? 1 : -1)) / step);
    for (uint32_t i = 0; i < list.count; i++)
        list.items[i].integer = start + i * step;
    return list;
}

static value_t copy_of(interpreter_t *interpreter, uint32_t line, value_t list, size_t count)
{
    value_t copy = new_list(interpreter, line, (int64_t)count);
    for (size_t i = 0; i < count && i < length_of(list); i++)
        copy.items[i] = list.items[list.offset + i];
    return copy;
}

static value_t enumerate(interpreter_t *interpreter, uint32_t line, value_t list)
{
    value_t pairs = new_list(interpreter, line, (int64_t)length_of(list));
    for (uint32_t i = 0; i < pairs.count; i++) {
        pairs.items[i] = new_list(interpreter, line, 2);
        pairs.items[i].items[0] = integer(i);
        pairs.items[i].items[1] = list.items[list.offset + i];
    }
    return pairs;
}

static value_t from_hex(interpreter_t *interpreter, const call_t *call)
{
    value_t text = call->arguments[0].value, list = new_list(interpreter, call->line, (int64_t)length_of(text));
    size_t digits = 0;
    for (uint32_t i = 0; i < length_of(text); i++) {
        value_t item = text.items[text.offset + i];
        char digit[2] = {(char)(item.kind == VALUE_INTEGER ? item.integer : '?')};
        if (isspace((uint8_t)*digit))
            continue;
        if (!isxdigit((uint8_t)*digit))
            return first_unknown(call);
        value_t *byte = &list.items[digits++ / 2];
        byte->integer = byte->integer * 16 + strtol(digit, NULL, 16);
        byte->line = item.line;
    }
    list.count = (uint32_t)(digits / 2);
    return digits % 2 || text.kind != VALUE_LIST ? first_unknown(call) : list;
}

/* memset() and memcpy(). What they cannot work out, they leave unknown. */
static void fill(interpreter_t *interpreter, const call_t *call)
{
    value_t to = call->arguments[0].value, from = call->arguments[1].value, count = call->arguments[2].value;
    program_work(interpreter->program, call->line, length_of(to));
    for (uint32_t i = 0; i < length_of(to) && (count.kind != VALUE_INTEGER || i < count.integer); i++) {
        value_t *row = &to.items[to.offset + i], *item = item_of(from, i);
        value_t byte = count.kind != VALUE_INTEGER || (from.kind == VALUE_LIST && !item) ? first_unknown(call)
                       : item                                                            ? *item
                                                                                         : from;
        program_work(interpreter->program, call->line, length_of(*row));
        for (uint32_t j = 0; j < length_of(*row) && !item; j++)
            row->items[row->offset + j] = byte;
        if (row->kind != VALUE_LIST || item)
            *row = byte;
    }
}

/* U8X8_CAA(c, a, a) is a command and two parameters; D is data, and DLY a delay in ms. */
static value_t u8x8_sequence(interpreter_t *interpreter, const call_t *call)
{
    const char *shape = call->name->text + strlen("U8X8_");
    value_t list = new_list(interpreter, call->line, (int64_t)call->count);
    for (uint32_t i = 0; i < list.count; i++) {
        bool is_parameter = *shape == 'A' || i > 0;
        bool is_data = *shape == 'D' || (is_parameter && interpreter->program->has_data_parameters);
        list.items[i] = call->arguments[i].value;
        list.items[i].tag = !strcmp(shape, "DLY") ? TAG_DELAY_MS : is_data ? TAG_DATA : TAG_COMMAND;
    }
    list.is_spliced = true;
    return list;
}

static bool grow(interpreter_t *interpreter, const node_t *callee, const call_t *call)
{
    if (callee->kind != NODE_MEMBER || !callee->first || !is_among(call->name->text, " append extend "))
        return false;
    value_t tail = call->arguments[0].value;
    if (!strcmp(call->name->text, "append"))
        tail = (value_t){VALUE_LIST, .items = &call->arguments[0].value, .count = 1};
    node_t sum = {.operation = '+', .token = callee->token};
    assign(interpreter, callee->first, apply_binary(interpreter, &sum, evaluate(interpreter, callee->first), tail));
    return true;
}

static bool call_unary(interpreter_t *interpreter, const call_t *call, value_t *result)
{
    const char *name = call->name->text;
    value_t value = call->arguments[0].value;
    if (is_among(name, " const memoryview pdMS_TO_TICKS F PSTR ESP_ERROR_CHECK ")) {
        *result = value;
    } else if (is_among(name, " bytes bytearray list tuple ")) {
        bool is_count = value.kind == VALUE_INTEGER;
        *result = is_count                   ? new_list(interpreter, call->line, value.integer)
                  : value.kind == VALUE_LIST ? copy_of(interpreter, call->line, value, length_of(value))
                                             : first_unknown(call);
    } else if (is_among(name, " len ARRAY_SIZE countof _countof count_of ")) {
        *result = value.kind == VALUE_LIST ? integer((int64_t)length_of(value)) : first_unknown(call);
    } else if (!strncmp(name, "pgm_read_byte", strlen("pgm_read_byte"))) {
        *result = length_of(value) ? value.items[value.offset] : first_unknown(call);
    } else if (is_among(name, " _BV BIT bit ")) {
        *result =
            apply_binary(interpreter, &(node_t){.operation = PAIR('<', '<'), .token = call->arguments[0].node->token},
                         integer(1), value);
    } else if (!strcmp(name, "enumerate")) {
        *result = value.kind == VALUE_LIST ? enumerate(interpreter, call->line, value) : first_unknown(call);
    } else if (is_among(name, " fromhex unhexlify ")) {
        *result = from_hex(interpreter, call);
    } else if (call->name->words & WORD_TYPE) {
        bool is_byte = call->name->words & WORD_BYTE_TYPE;
        *result = is_byte               ? apply_unary(OPERATION_BYTE_CAST, value)
                  : strcmp(name, "int") ? value
                                        : apply_unary('~', apply_unary('~', value));
    } else {
        return false;
    }
    return true;
}

bool call_builtin(interpreter_t *interpreter, const node_t *node, const call_t *call, value_t *result)
{
    const char *name = call->name->text;
    *result = integer(0);
    if (!strncmp(name, "U8X8_", 5)) {
        *result = u8x8_sequence(interpreter, call);
    } else if (call->count && !strcmp(name, "range")) {
        *result = range(interpreter, call);
    } else if (call->count == 2 && is_among(name, " min max MIN MAX ")) {
        value_t left = call->arguments[0].value, right = call->arguments[1].value;
        bool is_least = tolower((uint8_t)name[1]) == 'i';
        *result = !are_integers(call, 0)                       ? first_unknown(call)
                  : (left.integer < right.integer) == is_least ? left
                                                               : right;
    } else if (call->count == 3 && is_among(name, " memset memcpy memcpy_P memmove ")) {
        fill(interpreter, call);
    } else if (!call->count && is_among(name, " bytes bytearray list ")) {
        *result = new_list(interpreter, call->line, 0);
    } else if (is_among(name, " super malloc calloc ")) {
        *result = unknown(name, cause_is_status);
    } else {
        return call->count == 1 && (grow(interpreter, node->first, call) || call_unary(interpreter, call, result));
    }
    return true;
}
