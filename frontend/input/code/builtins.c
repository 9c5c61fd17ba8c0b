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
            return unknown(call->arguments[i].value.name, call->arguments[i].value.cause);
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

/* memset() and memcpy(). What they cannot work out, they leave unknown. Gives the bytes that are left to write. */
static int64_t fill(interpreter_t *interpreter, const call_t *call, value_t to, value_t from, int64_t bytes)
{
    bool is_count_known = call->arguments[2].value.kind == VALUE_INTEGER;
    program_enter(interpreter->program, call->line);
    for (uint32_t i = 0; i < length_of(to) && bytes > 0; i++) {
        value_t *place = &to.items[to.offset + i], *item = item_of(from, i);
        value_t source = from.kind != VALUE_LIST ? from : item ? *item : first_unknown(call);
        program_work(interpreter->program, call->line, 1);
        if (place->kind == VALUE_LIST) {
            bytes = fill(interpreter, call, *place, source, bytes);
            continue;
        }
        source = is_count_known ? source : first_unknown(call);
        source.is_name &= from.kind == VALUE_LIST;
        store(interpreter, place, source);
        bytes -= size_of_type(place->type) ? size_of_type(place->type) : 1;
    }
    program_leave(interpreter->program);
    return bytes;
}

static value_t allocate(interpreter_t *interpreter, const call_t *call)
{
    int64_t size = 1;
    for (size_t i = 0; i < call->count && are_integers(call, 0); i++)
        size *= call->arguments[i].value.integer & 0xFFFFF;
    return are_integers(call, 0) && size <= UINT16_MAX ? new_list(interpreter, call->line, size)
                                                       : unknown(call->name->text, cause_is_status);
}

static bool is_text(value_t value, const char *text)
{
    size_t i = 0;
    while (i < length_of(value) && item_of(value, (int64_t)i)->integer == text[i] && text[i])
        i++;
    return i == length_of(value) && !text[i];
}

static value_t to_bytes(interpreter_t *interpreter, const call_t *call, value_t number)
{
    value_t count = call->count ? call->arguments[0].value : integer(1);
    if (count.kind != VALUE_INTEGER || count.integer < 1 || count.integer > 8 || number.kind == VALUE_LIST)
        return first_unknown(call);
    bool is_little = call->count > 1 && is_text(call->arguments[1].value, "little");
    value_t list = new_list(interpreter, call->line, count.integer);
    number.is_name &= list.count == 1;
    for (uint32_t i = 0; i < list.count; i++) {
        value_t *byte = &list.items[is_little ? i : list.count - 1 - i];
        *byte = number.kind == VALUE_INTEGER ? integer(number.integer >> 8 * i & 0xFF) : number;
        byte->line = number.line ? number.line : call->line;
    }
    return list;
}

/* U8X8_CAA(c, a, a) is a command and two parameters; D is data, and DLY a delay in ms. */
static value_t u8x8_sequence(interpreter_t *interpreter, const call_t *call)
{
    const char *shape = call->name->text + strlen("U8X8_");
    value_t list = new_list(interpreter, call->line, (int64_t)call->count);
    for (uint32_t i = 0; i < list.count; i++) {
        bool is_parameter = *shape == 'A' || i > 0;
        bool is_data = *shape == 'D' || (is_parameter && interpreter->program->chip->params_are_data);
        list.items[i] = call->arguments[i].value;
        list.items[i].tag = !strcmp(shape, "DLY") ? TAG_DELAY_MS : is_data ? TAG_DATA : TAG_COMMAND;
    }
    list.is_spliced = true;
    return list;
}

/* The longer list is a new one, so another name for the old one must not be trusted. */
static void grow(interpreter_t *interpreter, const node_t *object, const call_t *call)
{
    value_t head = evaluate(interpreter, object), tail = call->arguments[0].value;
    if (!strcmp(call->name->text, "append"))
        tail = (value_t){VALUE_LIST, .items = &call->arguments[0].value, .count = 1};
    assign(interpreter, object,
           apply_binary(interpreter, &(node_t){.operation = '+', .token = object->token}, head, tail));
    if (length_of(head))
        store(interpreter, item_of(head, 0), unknown("a list", "has grown under another name"));
}

/* dict(rows=64) */
static value_t dictionary_of(interpreter_t *interpreter, const call_t *call)
{
    value_t pairs = new_list(interpreter, call->line, (int64_t)call->count);
    for (size_t i = 0; i < call->count; i++) {
        const char *name = call->arguments[i].node->token->symbol->text;
        if (call->arguments[i].node->kind != NODE_KEYWORD)
            return first_unknown(call);
        value_t key = new_list(interpreter, call->line, (int64_t)strlen(name));
        for (size_t j = 0; j < key.count; j++)
            key.items[j].integer = (uint8_t)name[j];
        pairs.items[i] = new_list(interpreter, call->line, 2);
        pairs.items[i].items[0] = key;
        pairs.items[i].items[1] = call->arguments[i].value;
    }
    pairs.type = TYPE_DICTIONARY;
    return pairs;
}

static value_t call_on_dictionary(interpreter_t *interpreter, const call_t *call, value_t dictionary)
{
    const char *name = call->name->text;
    if (!strcmp(name, "get")) {
        const value_t *doubt = call->count ? unknown_within(interpreter, call->line, call->arguments[0].value) : NULL;
        if (!call->count || doubt || call->arguments[0].value.kind == VALUE_UNKNOWN)
            return doubt ? unknown(doubt->name, doubt->cause) : first_unknown(call);
        const value_t *found = look_up(interpreter, call->line, dictionary, call->arguments[0].value);
        return found ? *found : call->count > 1 ? call->arguments[1].value : none();
    }
    value_t list = copy_of(interpreter, call->line, dictionary);
    for (value_t *pair = list.items; pair < list.items + list.count && strcmp(name, "items") != 0; pair++)
        *pair = length_of(*pair) == 2 ? *item_of(*pair, !strcmp(name, "values")) : *pair;
    return list;
}

static bool call_method(interpreter_t *interpreter, const node_t *object, const call_t *call, value_t *result)
{
    const char *name = call->name->text;
    if (call->count == 1 && is_among(name, " append extend ")) {
        grow(interpreter, object, call);
        return true;
    }
    if (!is_among(name, " to_bytes get items keys values copy data size "))
        return false;
    value_t value = evaluate(interpreter, object);
    if (!strcmp(name, "to_bytes"))
        *result = to_bytes(interpreter, call, value);
    else if (value.kind != VALUE_LIST || (call->count && value.type != TYPE_DICTIONARY) || value.type == TYPE_STRUCT)
        return false;
    else if (is_among(name, " data size copy "))
        *result = *name == 'd'   ? value
                  : *name == 's' ? integer((int64_t)length_of(value))
                                 : copy_of(interpreter, call->line, value);
    else
        *result = call_on_dictionary(interpreter, call, value);
    return true;
}

/* isinstance(value, int), or with the type of any sequence. */
static value_t is_instance(const call_t *call)
{
    value_t value = call->arguments[0].value;
    const node_t *types = call->arguments[1].node;
    bool asks_number = false;
    for (const node_t *type = types->kind == NODE_LIST ? types->first : types; type; type = type->next) {
        if (value.kind == VALUE_UNKNOWN || !token_among(type->token, " int list tuple bytes bytearray memoryview "))
            return value.is_name ? boolean(token_is(type->token, "int")) : first_unknown(call);
        asks_number |= token_is(type->token, "int");
    }
    return boolean(asks_number == (value.kind == VALUE_INTEGER));
}

/* Linux's GENMASK(high, low) and FIELD_PREP(mask, value). */
static value_t bit_field(const call_t *call)
{
    uint64_t first = (uint64_t)call->arguments[0].value.integer, second = (uint64_t)call->arguments[1].value.integer;
    if (!are_integers(call, 0) || (*call->name->text == 'G' && (first > 62 || second > first)))
        return first_unknown(call);
    return integer((int64_t)(*call->name->text == 'G' ? (UINT64_C(2) << first) - (UINT64_C(1) << second)
                                                      : second * (first & (0 - first)) & first));
}

static bool call_unary(interpreter_t *interpreter, const call_t *call, value_t *result)
{
    const char *name = call->name->text;
    value_t value = call->arguments[0].value;
    if (is_among(name, " const memoryview pdMS_TO_TICKS F PSTR ESP_ERROR_CHECK _u _U U UL UINT8_C UINT16_C UINT32_C "
                       "likely unlikely to_underlying ")) {
        *result = value;
        result->line = 0; /* a constant belongs to the line where it is used */
    } else if (!strcmp(name, "abs")) {
        *result = is_number(value) && real_of(value) < 0 ? apply_unary('-', value) : value;
    } else if (!strcmp(name, "ord")) {
        *result = length_of(value) == 1 ? *item_of(value, 0) : first_unknown(call);
    } else if (is_among(name, " bytes bytearray list tuple ")) {
        bool is_count = value.kind == VALUE_INTEGER;
        *result = is_count ? new_list(interpreter, call->line, value.integer)
                  : value.kind == VALUE_LIST
                      ? copy_of(interpreter, call->line, elements_of(interpreter, call->line, value))
                      : first_unknown(call);
        result->tag = result->kind == VALUE_UNKNOWN ? TAG_BUFFER : TAG_NONE;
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
    } else if (!strcmp(name, "bool")) {
        *result = value.kind == VALUE_UNKNOWN ? first_unknown(call) : boolean(truth_of(value));
    } else if (call->name->type && call->name->type != TYPE_STRUCT) {
        bool is_python = interpreter->program->is_python;
        *result = converted(value, is_python && call->name->type == TYPE_INT32 ? TYPE_INT64 : call->name->type);
        result->type = is_python ? TYPE_UNSTATED : result->type;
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
        value_t count = call->arguments[2].value;
        fill(interpreter, call, call->arguments[0].value, call->arguments[1].value,
             count.kind == VALUE_INTEGER ? count.integer : INT64_MAX);
    } else if (call->count == 2 && is_among(name, " GENMASK FIELD_PREP ")) {
        *result = bit_field(call);
    } else if (!strcmp(name, "dict")) {
        *result = dictionary_of(interpreter, call);
    } else if (call->count == 2 && !strcmp(name, "isinstance")) {
        *result = is_instance(call);
    } else if (call->count && call->count <= 2 && is_among(name, " malloc calloc ") &&
               !(call->arguments[0].node->words & WORD_TYPE)) {
        *result = allocate(interpreter, call);
    } else if (!call->count && is_among(name, " bytes bytearray list ")) {
        *result = new_list(interpreter, call->line, 0);
    } else if (is_among(name, " super malloc calloc ")) {
        *result = unknown(name, cause_is_status);
    } else {
        return (object_of(node) && call_method(interpreter, object_of(node), call, result)) ||
               (call->count == 1 && call_unary(interpreter, call, result));
    }
    return true;
}
