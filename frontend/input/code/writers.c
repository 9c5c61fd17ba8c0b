/* Decides how the bytes of a writer reach the display: in an I2C transfer, or as commands or data. */
#include "frontend/input/code/arguments.h"

enum { USUAL_ADDRESS = 0x3C };

/* ---- I2C ---- */

/* Arduino's Wire takes 7 bits and STM32's HAL takes 8, so a mistake there stays one. Elsewhere the value tells. */
static unsigned address_of(interpreter_t *interpreter, const call_t *call, value_t value)
{
    if (value.kind != VALUE_INTEGER || !value.integer) { /* 0 is waiting for a scan of the bus */
        value = value.kind == VALUE_UNKNOWN ? value : unknown("a variable", "has no address in it");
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

static void write_into_transfer(interpreter_t *interpreter, call_t call)
{
    if (call.count == 3 &&
        !starts_with_buffer(&call)) /* ESP-IDF's (link, bytes, acknowledge), or with a length as well */
        drop_first(&call);
    else if (call.count == 4)
        call = (call_t){call.name, call.words, call.line, call.arguments + 1, 2, call.first_node};
    value_t first = call.arguments[0].value;
    if (interpreter->wires.i2c == I2C_AWAITS_ADDRESS) {
        bool is_shifted = first.kind == VALUE_INTEGER && first.integer &&
                          (call.arguments->node->kind != NODE_NAME || (first.integer | 1) != 0x3D ||
                           !strcasestr(call.name->text, "sla"));
        send_i2c_start(interpreter, call.line,
                       is_shifted ? (unsigned)first.integer >> 1 & 0x7F : address_of(interpreter, &call, first));
        return;
    }
    /* A command writer puts its own control byte in front. */
    if (interpreter->wires.i2c_awaits_control && names_command_writer(call.words) && !(call.words & WORD_I2C) &&
        !starts_with_buffer(&call)) {
        note_guess(interpreter, call.line);
        send_value(interpreter, STEP_I2C_BYTE, call.line, integer(0x80));
    }
    call.count = starts_with_buffer(&call) ? call.count : 1;
    send_value(interpreter, STEP_I2C_BYTE, call.line, payload_of(interpreter, &call, false));
}

static bool starts_with_address(const call_t *call)
{
    const argument_t *first = call->arguments;
    if (call->count < 2 || starts_with_buffer(call) || first->names_opcode)
        return false;
    if (first->node->words & WORD_ADDRESS && (first->value.kind == VALUE_UNKNOWN || is_display_address(&first->value) ||
                                              (is_integer(&first->value, 0) && call->count > 2)))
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
    send_value(interpreter, STEP_I2C_BYTE, call.line, payload_of(interpreter, &call, false));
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
        bool is_opcode = byte->kind == VALUE_INTEGER && byte->integer > 0x80 &&
                         (i == 0 || parameter_count_of(interpreter->program, *byte) < 1);
        is_opcode |= byte->is_name && !parameter_count_of(interpreter->program, *byte);
        if (is_bit(flag) && (is_opcode || (i == 1 && call->words & WORD_BYTE && !is_control_byte(byte))))
            interpreter->wires.flag = (struct number_flag){call->name, i, flag->integer};
    }
}

static bool write_by_number_flag(interpreter_t *interpreter, const call_t *call)
{
    const struct number_flag *flag = &interpreter->wires.flag;
    if (call->count != 2 || starts_with_buffer(call) || is_buffer(call->arguments + 1, call->arguments + 2))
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
    const wires_t *wires = &interpreter->wires;
    bool is_i2c = call.words & WORD_I2C, may_be_i2c = !(call.words & WORD_SPI) && !wires->dc_writes;
    if (!wires->dc_writes)
        note_guess(interpreter, call.line);
    if (!is_i2c && write_by_number_flag(interpreter, &call))
        return;
    value_t payload = payload_of(interpreter, &call, !is_control_byte(&call.arguments->value));
    value_t bytes = payload.count == 1 && payload.items[0].kind == VALUE_LIST ? payload.items[0] : payload;
    value_t *first = item_of(bytes, 0);
    if (first && first->is_name && length_of(bytes) > 1 && strcasestr(first->name, "control") &&
        opcode_of(interpreter->program, *first).opcode < 0)
        *first = integer(strcasestr(first->name, "dat") ? 0x40 : 0x00);
    if ((is_i2c || may_be_i2c) && length_of(bytes) > 1 && is_control_byte(first) &&
        !(wires->owed_parameters && payload.count == 1 && !is_i2c && length_of(bytes) == wires->owed_parameters))
        send_controlled(interpreter, call.line, bytes);
    else if (wires->dc_writes && payload.count == 1)
        send_value(interpreter, wires->dc_is_high ? STEP_DATA : STEP_COMMAND, call.line, payload);
    else
        send_commands(interpreter, call.line, without_padding(interpreter, &call, payload));
}

static void write_named(interpreter_t *interpreter, const call_t *call, bool is_data)
{
    value_t payload = payload_of(interpreter, call, true);
    if (is_data) {
        send_value(interpreter, STEP_DATA, call->line, payload);
        return;
    }
    if (payload.count > 1)
        note_guess(interpreter, call->line);
    payload = without_padding(interpreter, call, payload);
    if (payload.count == 1 && payload.items->kind == VALUE_LIST && !interpreter->wires.owed_parameters &&
        send_counted(interpreter, call->line, *payload.items))
        return;
    /* Only a call with one byte and nothing else shows that a parameter goes with D/C# low. */
    if (payload.count == 1 && payload.items->kind != VALUE_LIST && (call->count == 1 || find_flag(call)))
        send_value(interpreter, STEP_COMMAND, call->line, payload);
    else if (payload.count == 1 && length_of(*payload.items) > 1 && is_integer(item_of(*payload.items, 0), 0x80) &&
             !interpreter->wires.owed_parameters)
        send_controlled(interpreter, call->line, *payload.items);
    else
        send_commands(interpreter, call->line, payload);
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
    size_t count = call.count;
    call = without_handles(call);
    if (call.count < count && (call.name->calls.count < 2 || call.name->calls.varying & 1))
        note_guess(interpreter, call.line);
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
