/* Picks the bytes out of a writer's arguments, among handles, addresses, flags, lengths and timeouts. */
#include "frontend/input/code/interpreter.h"

enum { USUAL_ADDRESS = 0x3C };

static void drop_first(call_t *call)
{
    call->arguments++;
    call->count--;
}

static bool is_integer(const value_t *value, int64_t number)
{
    return value->kind == VALUE_INTEGER && value->integer == number;
}

/* &hi2c1, dev, I2C_NUM_0 */
static bool is_handle(const argument_t *argument)
{
    name_words_t words = argument->node->words;
    const value_t *first = item_of(argument->value, 0);
    bool has_bytes = argument->value.kind == VALUE_INTEGER || (first && first->kind == VALUE_INTEGER);
    if (words & (WORD_ADDRESS | WORD_BUFFER) || argument->node->kind == NODE_BINARY)
        return false;
    if (words & WORD_HANDLE)
        return !has_bytes || (argument->node->kind != NODE_MEMBER &&
                              !(words & (WORD_INIT | WORD_COMMAND | WORD_DATA)) && !(first && first->tag));
    return !has_bytes && (words & (WORD_I2C | WORD_SPI) || (words & WORD_DISPLAY && words & WORD_LOWER_CASE));
}

/* The OLED_CMD of WR_Byte(0xAE, OLED_CMD). */
static bool is_flag(const argument_t *argument)
{
    name_words_t words = argument->node->token->words;
    const value_t *value = &argument->value;
    return words & (WORD_COMMAND | WORD_DATA) && !(words & WORD_LOWER_CASE) && argument->node->kind <= NODE_MEMBER &&
           (value->kind == VALUE_UNKNOWN || is_integer(value, 1) || is_control_byte(value));
}

static const argument_t *find_flag(const call_t *call)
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

/* ---- I2C ---- */

/* Arduino's Wire takes 7 bits and STM32's HAL takes 8, so a mistake there stays one. Elsewhere the value tells. */
static unsigned address_of(interpreter_t *interpreter, const call_t *call, value_t value)
{
    if (value.kind != VALUE_INTEGER) {
        value = value.kind == VALUE_UNKNOWN ? value : unknown("a list or a fraction", "is no address");
        if (!interpreter->wires.commands) /* once is enough */
            program_warn(interpreter->program, call->line, "%s %s, so the address is taken as 3C",
                         quoted(value.name).text, value.cause);
        return USUAL_ADDRESS;
    }
    unsigned address = (unsigned)value.integer & 0xFF;
    if (strcasestr(call->name->text, "beginTransmission"))
        return address & 0x7F;
    return !strncmp(call->name->text, "HAL_", 4) || address >= 0x78 ? address >> 1 : address;
}

bool call_i2c_condition(interpreter_t *interpreter, const call_t *call)
{
    if (!(call->words & WORD_I2C) || !(call->words & (WORD_START | WORD_STOP)))
        return false;
    send_i2c_stop(interpreter, call->line);
    if (call->words & WORD_STOP)
        return true;
    interpreter->wires.i2c = I2C_AWAITS_ADDRESS;
    for (size_t i = 0; i < call->count && interpreter->wires.i2c == I2C_AWAITS_ADDRESS; i++) {
        const argument_t *argument = &call->arguments[i];
        bool is_address = argument->node->words & WORD_ADDRESS || strcasestr(call->name->text, "beginTransmission") ||
                          (argument->value.kind == VALUE_INTEGER && argument->value.integer > 1);
        if (is_address)
            send_i2c_start(interpreter, call->line, address_of(interpreter, call, argument->value));
    }
    return true;
}

/* ---- Bytes ---- */

/* Such as OLED_CONTROL_BYTE_CMD_SINGLE, from a header that was not pasted. */
static value_t control_byte_named(const token_t *name)
{
    return integer((name->words & WORD_COMMAND ? 0x00 : 0x40) | (strstr(name->symbol->text, "SINGLE") ? 0x80 : 0));
}

static value_t first_items(interpreter_t *interpreter, const call_t *call, value_t list, value_t count)
{
    if (count.kind == VALUE_UNKNOWN)
        program_warn(interpreter->program, call->line, "%s %s, so the whole array is sent", quoted(count.name).text,
                     count.cause);
    if (count.kind != VALUE_INTEGER)
        return list;
    if (count.integer < 0 || count.integer > (int64_t)length_of(list))
        program_warn(interpreter->program, call->line,
                     "this sends %lld bytes from an array of %zu; the rest is left out", (long long)count.integer,
                     length_of(list));
    else
        list.count = list.offset + (uint32_t)count.integer;
    return list;
}

static bool is_buffer(const argument_t *argument)
{
    return argument->value.kind == VALUE_LIST ||
           (argument->value.kind == VALUE_UNKNOWN && argument->node->words & WORD_BUFFER);
}

/* Numbers up to the first array, and that array as far as its length says. What comes after is a timeout or the like.
 */
static value_t payload_of(interpreter_t *interpreter, const call_t *call)
{
    const argument_t *flag = find_flag(call);
    value_t list = new_list(interpreter, call->line, (int64_t)call->count);
    list.count = 0;
    for (size_t i = 0; i < call->count; i++) {
        const argument_t *argument = &call->arguments[i];
        bool is_in_transfer = interpreter->wires.i2c == I2C_OPEN;
        if (flag && argument == flag && !is_in_transfer)
            continue;
        value_t value = argument->value;
        if (is_in_transfer && value.kind == VALUE_UNKNOWN && is_flag(argument))
            value = control_byte_named(argument->node->token);
        list.items[list.count++] = value;
        if (!is_buffer(argument) || value.is_spliced)
            continue;
        const argument_t *after = argument + 1 + (argument + 1 == flag);
        bool has_lengths =
            !interpreter->program->is_python && value.kind == VALUE_LIST && argument->node->kind != NODE_LIST;
        bool is_flat = length_of(value) && value.items[value.offset].kind != VALUE_LIST;
        if (has_lengths && is_flat && after < call->arguments + call->count) {
            list.items[list.count - 1] = first_items(interpreter, call, value, after->value);
        } else if (has_lengths && list.count == 2 &&
                   (is_integer(list.items, (int64_t)length_of(value)) || !strncmp(call->name->text, "u8x8", 4))) {
            list.items[0] = first_items(interpreter, call, value, list.items[0]);
            list.count = 1;
        }
        break;
    }
    return list;
}

static void write_into_transfer(interpreter_t *interpreter, call_t call)
{
    if (call.count == 3) /* ESP-IDF's (link, bytes, acknowledge), or with a length as well */
        drop_first(&call);
    else if (call.count == 4)
        call = (call_t){call.name, call.words, call.line, call.arguments + 1, 2};
    if (interpreter->wires.i2c == I2C_AWAITS_ADDRESS) {
        value_t byte = call.arguments[0].value;
        bool is_known = byte.kind == VALUE_INTEGER;
        send_i2c_start(interpreter, call.line,
                       is_known ? (unsigned)byte.integer >> 1 & 0x7F : address_of(interpreter, &call, byte));
        return;
    }
    call.count = is_buffer(call.arguments) ? call.count : 1;
    send_value(interpreter, STEP_I2C_BYTE, call.line, payload_of(interpreter, &call));
}

static bool starts_with_address(const call_t *call)
{
    const argument_t *first = call->arguments;
    if (call->count < 2 || is_buffer(first))
        return false;
    if (first->node->words & WORD_ADDRESS && (first->value.kind == VALUE_UNKNOWN || is_display_address(&first->value)))
        return first->node->words & (WORD_I2C | WORD_LOWER_CASE) || call->words & WORD_I2C ||
               !(call->words & WORD_COMMAND);
    if (is_display_address(&first->value) && call->count > 2 && is_control_byte(&call->arguments[1].value))
        return !names_command_writer(call->words) || call->words & WORD_I2C;
    bool is_named = names_command_writer(call->words) || names_data_writer(call->words);
    return call->words & WORD_I2C && !is_control_byte(&first->value) && !is_flag(first) &&
           (is_display_address(&first->value) || (!is_named && !find_flag(call)) || call->count > 2);
}

static void write_transfer(interpreter_t *interpreter, call_t call)
{
    send_i2c_start(interpreter, call.line, address_of(interpreter, &call, call.arguments[0].value));
    drop_first(&call);

    if (strcasestr(call.name->text, "Mem_Write") && call.count > 3) { /* (register, its size, bytes, count, timeout) */
        call.arguments[1] = call.arguments[0];
        drop_first(&call);
    }
    send_value(interpreter, STEP_I2C_BYTE, call.line, payload_of(interpreter, &call));
    send_i2c_stop(interpreter, call.line);
}

static bool is_bit(const value_t *value)
{
    return is_integer(value, 0) || is_integer(value, 1);
}

/* WR_Byte(0xAE, 0), spi_write(1, 0xAE). Drivers differ on where the flag is and on which value marks a command, but all
 * start with a command. An opcode followed by its parameter is no such call. */
static void learn_number_flag(interpreter_t *interpreter, const call_t *call)
{
    for (size_t i = 0; i < 2 && !interpreter->wires.flag.writer; i++) {
        const value_t *flag = &call->arguments[i].value, *byte = &call->arguments[1 - i].value;
        bool is_opcode =
            byte->kind == VALUE_INTEGER && byte->integer > 0x80 && (i == 0 || !takes_one_parameter(byte->integer));
        if (is_bit(flag) && (is_opcode || (i == 1 && call->words & WORD_BYTE && !is_control_byte(byte))))
            interpreter->wires.flag = (struct number_flag){call->name, i, flag->integer};
    }
}

static bool write_by_number_flag(interpreter_t *interpreter, const call_t *call)
{
    const struct number_flag *flag = &interpreter->wires.flag;
    if (call->count != 2 || is_buffer(call->arguments) || is_buffer(call->arguments + 1))
        return false;
    learn_number_flag(interpreter, call);
    if (flag->writer != call->name || !is_bit(&call->arguments[flag->index].value))
        return false;
    bool is_command = call->arguments[flag->index].value.integer == flag->for_command;
    send_value(interpreter, is_command ? STEP_COMMAND : STEP_DATA, call->line, call->arguments[1 - flag->index].value);
    return true;
}

/* The name only says that it writes. */
static void write_unnamed(interpreter_t *interpreter, call_t call)
{
    bool is_i2c = call.words & WORD_I2C, may_be_i2c = !(call.words & WORD_SPI) && !interpreter->wires.dc_is_driven;
    if (!is_i2c && write_by_number_flag(interpreter, &call))
        return;
    value_t payload = payload_of(interpreter, &call);
    value_t bytes = payload.count == 1 && payload.items[0].kind == VALUE_LIST ? payload.items[0] : payload;
    if ((is_i2c || may_be_i2c) && length_of(bytes) > 1 && is_control_byte(item_of(bytes, 0)))
        send_controlled(interpreter, call.line, bytes);
    else
        send_value(interpreter, interpreter->wires.dc_is_high ? STEP_DATA : STEP_COMMAND, call.line, payload);
}

static void write_named(interpreter_t *interpreter, const call_t *call, bool is_data)
{
    value_t payload = payload_of(interpreter, call);
    if (!is_data && payload.count > 1 && interpreter->program->has_data_parameters) {
        send_value(interpreter, STEP_COMMAND, call->line, payload.items[payload.offset++]);
        is_data = true;
    }
    send_value(interpreter, is_data ? STEP_DATA : STEP_COMMAND, call->line, payload);
}

/* As in display.write("Hello"). */
static bool has_text(const call_t *call)
{
    for (size_t i = 0; i < call->count; i++) {
        const token_t *token = call->arguments[i].node->token;
        if (token->kind == TOKEN_STRING && *token->symbol->text != 'b' && !strstr(token->symbol->text, "\\x") &&
            !strstr(token->symbol->text, "\\0"))
            return true;
    }
    return false;
}

/* Over I2C, a "register" is the control byte, and smbus calls everything data. */
static bool is_named_for_payload(const call_t *call)
{
    bool has_control = call->count > 1 && (is_control_byte(&call->arguments[0].value) ||
                                           (call->count > 2 && is_control_byte(&call->arguments[1].value)));
    bool says_command = strcasestr(call->name->text, "cmd") || strcasestr(call->name->text, "command");
    return (names_command_writer(call->words) || names_data_writer(call->words)) &&
           (says_command || !has_control || !(call->words & WORD_I2C));
}

bool call_writer(interpreter_t *interpreter, call_t call)
{
    if (!call.count || has_text(&call))
        return false;
    bool is_shift_out = !strcmp(call.name->text, "shiftOut"); /* (data pin, clock pin, order, byte) */
    while (call.count > 1 && (is_shift_out || (is_handle(call.arguments) && !is_flag(call.arguments))))
        drop_first(&call);
    const argument_t *flag = find_flag(&call);
    bool is_named = is_named_for_payload(&call), has_address = starts_with_address(&call);
    if (interpreter->wires.i2c != I2C_IDLE) {
        write_into_transfer(interpreter, call);
    } else if (has_address && (!is_named || (call.count > 2 && is_control_byte(&call.arguments[1].value)))) {
        write_transfer(interpreter, call);
    } else if (flag || is_named) {
        if (has_address)
            drop_first(&call);
        write_named(interpreter, &call, !((flag ? flag->node->token->words : call.words) & WORD_COMMAND));
    } else {
        write_unnamed(interpreter, call);
    }
    return true;
}
