/* Turns values into steps. */
#include "frontend/input/code/interpreter.h"

enum { CONTROL_SINGLE = 0x80, CONTROL_DATA = 0x40, DISPLAYIO_DELAY = 0x80, DISPLAYIO_MOST_PARAMETERS = 16 };

bool is_control_byte(const value_t *value)
{
    return value && value->kind == VALUE_INTEGER && !value->tag && !(value->integer & ~(CONTROL_SINGLE | CONTROL_DATA));
}

bool is_display_address(const value_t *value)
{
    return value && value->kind == VALUE_INTEGER && ((value->integer | 1) == 0x3D || (value->integer | 2) == 0x7A);
}

bool takes_one_parameter(int64_t opcode)
{
    return opcode > 0 && opcode <= 0xFF && strchr("\x81\x8D\xA8\xAD\xD3\xD5\xD9\xDA\xDB", (int)opcode);
}

/* Without its parameter, an opcode would swallow the next command, and the picture would be wrong for no fault of the
 * code. So the opcode goes too. */
static void leave_out(interpreter_t *interpreter, step_kind_t kind, uint32_t line, value_t value)
{
    program_t *program = interpreter->program;
    size_t after_opcode = interpreter->wires.after_opcode;
    interpreter->wires.after_opcode = 0;
    if (!after_opcode || kind == STEP_DATA) {
        program_warn(program, line, "%s %s, so it is left out", quoted(value.name).text, value.cause);
        return;
    }
    step_t *opcode = &program->steps[after_opcode - 1];
    unsigned byte = (unsigned)opcode->value;
    program_work(program, line, program->step_count - after_opcode);
    memmove(opcode, opcode + 1, (program->step_count-- - after_opcode) * sizeof *opcode);
    program_warn(program, line, "%s %s, so it is left out, with its command %02X", quoted(value.name).text, value.cause,
                 byte);
}

static void send_byte(interpreter_t *interpreter, step_kind_t kind, uint32_t line, int64_t number)
{
    struct wires *wires = &interpreter->wires;
    uint8_t byte = (uint8_t)number;
    if (number < INT8_MIN || number > UINT8_MAX)
        program_warn(interpreter->program, line, "%lld does not fit in a byte, so %02X is sent", (long long)number,
                     byte);
    program_step(interpreter->program, (step_t){kind, line, .value = byte});
    wires->bytes++;
    wires->commands += kind == STEP_COMMAND || (kind == STEP_I2C_BYTE && wires->i2c_is_for_display);
    if (kind == STEP_I2C_BYTE && wires->i2c_awaits_control) {
        wires->i2c_awaits_control = false;
        return;
    }
    bool is_opcode = kind != STEP_DATA && !wires->after_opcode && takes_one_parameter(byte);
    wires->after_opcode = is_opcode ? interpreter->program->step_count : 0;
}

void send_value(interpreter_t *interpreter, step_kind_t kind, uint32_t line, value_t value)
{
    line = value.line ? value.line : line;
    kind = value.tag == TAG_DATA ? STEP_DATA : value.tag == TAG_COMMAND ? STEP_COMMAND : kind;
    program_enter(interpreter->program, line);
    if (value.tag == TAG_DELAY_MS)
        send_wait(interpreter, line, value, PS_MS);
    else if (value.kind == VALUE_INTEGER)
        send_byte(interpreter, kind, line, value.integer);
    else if (value.kind != VALUE_LIST)
        leave_out(interpreter, kind, line, value.kind == VALUE_REAL ? unknown("a fraction", "is no byte") : value);
    for (size_t i = 0; i < length_of(value); i++)
        send_value(interpreter, kind, line, value.items[value.offset + i]);
    program_leave(interpreter->program);
}

void send_wait(interpreter_t *interpreter, uint32_t line, value_t count, ps_t unit_ps)
{
    if (!is_number(count)) {
        count = count.kind == VALUE_UNKNOWN ? count : unknown("a list", "is no time");
        program_warn(interpreter->program, line, "%s %s, so this delay is left out", quoted(count.name).text,
                     count.cause);
        return;
    }
    double duration_ps = real_of(count) * (double)unit_ps;
    if (!(duration_ps >= 0 && duration_ps <= (double)PS_LIMIT))
        program_fail(interpreter->program, line, "a delay may be from 0 to the limit of 30 days");
    ps_t exact_ps = count.kind == VALUE_INTEGER ? count.integer * unit_ps : (ps_t)(duration_ps / PS_NS + 0.5) * PS_NS;
    program_step(interpreter->program, (step_t){STEP_WAIT, line, .value = exact_ps});
}

void send_i2c_start(interpreter_t *interpreter, uint32_t line, unsigned address)
{
    program_step(interpreter->program, (step_t){STEP_I2C_START, line, .value = address});
    interpreter->wires.i2c = I2C_OPEN;
    /* 3C shifted the wrong way was meant for the display too, and the findings will say so. */
    interpreter->wires.i2c_is_for_display =
        is_display_address(&(value_t){VALUE_INTEGER, .integer = address}) || address == 0x1E;
    interpreter->wires.i2c_awaits_control = true;
}

void send_i2c_stop(interpreter_t *interpreter, uint32_t line)
{
    if (interpreter->wires.i2c == I2C_OPEN)
        program_step(interpreter->program, (step_t){STEP_I2C_STOP, line, .value = 0});
    interpreter->wires.i2c = I2C_IDLE;
}

void send_controlled(interpreter_t *interpreter, uint32_t line, value_t list)
{
    while (length_of(list) > 1 && is_control_byte(item_of(list, 0))) {
        int64_t control = list.items[list.offset++].integer;
        step_kind_t kind = control & CONTROL_DATA ? STEP_DATA : STEP_COMMAND;
        if (!(control & CONTROL_SINGLE)) {
            send_value(interpreter, kind, line, list);
            return;
        }
        send_value(interpreter, kind, line, list.items[list.offset++]);
    }
    if (length_of(list))
        program_warn(interpreter->program, line, "%zu bytes have no control byte, so they are left out",
                     length_of(list));
}

/* Negative past the end, and for what is no number. */
static int64_t byte_at(value_t list, size_t index)
{
    const value_t *item = item_of(list, (int64_t)index);
    return item && item->kind == VALUE_INTEGER && !item->tag && item->integer >= 0 ? item->integer : -1;
}

/* CircuitPython's displayio has a count after each opcode, whose top bit says that a delay follows the parameters. */
static size_t displayio_record_length(value_t list, size_t index)
{
    int64_t count = byte_at(list, index + 1);
    if (count < 0 || (count & ~DISPLAYIO_DELAY) > DISPLAYIO_MOST_PARAMETERS)
        return 0;
    return 2 + (size_t)(count & ~DISPLAYIO_DELAY) + (count >= DISPLAYIO_DELAY);
}

static bool is_displayio_table(value_t list)
{
    size_t index = 0, records = 0;
    for (size_t length; (length = displayio_record_length(list, index)); records++)
        index += length;
    return index == length_of(list) && records >= 4;
}

static void send_displayio_table(interpreter_t *interpreter, uint32_t line, value_t list)
{
    for (size_t length; (length = displayio_record_length(list, 0)); list.offset += (uint32_t)length) {
        bool has_delay = byte_at(list, 1) >= DISPLAYIO_DELAY;
        const value_t *record = list.items + list.offset;
        send_value(interpreter, STEP_COMMAND, line, record[0]);
        for (size_t i = 2; i < length - has_delay; i++)
            send_value(interpreter, interpreter->program->has_data_parameters ? STEP_DATA : STEP_COMMAND, line,
                       record[i]);
        if (has_delay)
            send_wait(interpreter, record->line, byte_at(list, length - 1) == 255 ? integer(500) : record[length - 1],
                      PS_MS);
    }
}

void send_commands(interpreter_t *interpreter, uint32_t line, value_t list)
{
    const controller_t *chip = interpreter->program->source->options->chip;
    unsigned *owed = &interpreter->wires.owed_parameters;
    if (!chip || !chip->params_are_data) {
        send_value(interpreter, STEP_COMMAND, line, list);
        return;
    }
    for (size_t i = 0; i < length_of(list); i++) {
        const command_t *command = byte_at(list, i) < 0 ? NULL : command_find(chip, (uint8_t)byte_at(list, i));
        send_value(interpreter, *owed ? STEP_DATA : STEP_COMMAND, line, list.items[list.offset + i]);
        *owed = *owed ? *owed - 1 : command ? command->params : 0;
    }
}

void send_sequence(interpreter_t *interpreter, uint32_t line, value_t list)
{
    oledemu_bus_t bus = interpreter->program->source->options->bus;
    bool may_be_i2c = bus == OLEDEMU_DIRECT || bus == OLEDEMU_I2C;
    program_work(interpreter->program, line, length_of(list));
    /* As commands, 3C and 78 are nothing that an init starts with, and neither is 80. But 00 and 40 may be. */
    if (may_be_i2c && length_of(list) > 2 && is_display_address(item_of(list, 0)) &&
        is_control_byte(item_of(list, 1))) {
        list.offset++;
        send_controlled(interpreter, line, list);
    } else if (may_be_i2c && !interpreter->wires.commands && length_of(list) > 1 &&
               (byte_at(list, 0) == CONTROL_SINGLE || (byte_at(list, 0) == 0 && byte_at(list, 1) > 0x1F))) {
        send_controlled(interpreter, line, list);
    } else if (is_displayio_table(list)) {
        send_displayio_table(interpreter, line, list);
    } else {
        send_commands(interpreter, line, list);
    }
}
