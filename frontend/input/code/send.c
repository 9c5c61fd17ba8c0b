/* Turns values into steps. It follows the chip's commands, since an unknown parameter costs far less than an unknown
 * opcode. */
#include "frontend/input/code/interpreter.h"
#include "frontend/input/code/sense.h"

enum { CONTROL_SINGLE = 0x80, CONTROL_DATA = 0x40, FIRST_HIGH_OPCODE = 0x80 };

bool is_control_byte(const value_t *value)
{
    return value && value->kind == VALUE_INTEGER && !value->tag && !(value->integer & ~(CONTROL_SINGLE | CONTROL_DATA));
}

bool is_display_address(const value_t *value)
{
    return value && value->kind == VALUE_INTEGER && ((value->integer | 1) == 0x3D || (value->integer | 2) == 0x7A);
}

void send_gap(interpreter_t *interpreter, uint32_t line, value_t cause, const char *result)
{
    interpreter->wires.gaps++;
    program_doubt(interpreter->program, line, DOUBT_GAP, cause.cause == cause_is_status ? NULL : cause.name,
                  "%s %s, so %s", quoted(cause.name).text, cause.cause, result);
}

void note_guess(interpreter_t *interpreter, uint32_t line)
{
    interpreter->wires.guesses++;
    program_step(interpreter->program, (step_t){STEP_WARNING, line, .value = DOUBT_GUESS});
}

static void note_assumed(interpreter_t *interpreter, uint32_t line, value_t name, int byte)
{
    program_doubt(interpreter->program, line, DOUBT_NAME, NULL, " %.60s=%02X", name.name, (unsigned)byte);
}

static role_t role_of(const wires_t *wires, step_kind_t kind)
{
    if (kind != STEP_I2C_BYTE)
        return kind == STEP_DATA ? ROLE_DATA : ROLE_COMMAND;
    if (!wires->i2c_is_for_display || wires->i2c_awaits_control)
        return ROLE_NONE;
    return wires->control & CONTROL_DATA ? ROLE_DATA : ROLE_COMMAND;
}

static bool is_parameter(const interpreter_t *interpreter, role_t role)
{
    return interpreter->wires.owed_parameters &&
           role == (interpreter->program->chip->params_are_data ? ROLE_DATA : ROLE_COMMAND);
}

static void send_step(interpreter_t *interpreter, step_t step)
{
    wires_t *wires = &interpreter->wires;
    role_t role = role_of(wires, step.kind);
    step.role = (uint8_t)role;
    program_step(interpreter->program, step);
    wires->bytes++;
    wires->unknowns += step.is_unknown;
    wires->commands += step.kind == STEP_COMMAND || (step.kind == STEP_I2C_BYTE && wires->i2c_is_for_display);
    if (step.kind == STEP_I2C_BYTE) {
        wires->control = wires->i2c_awaits_control ? (uint8_t)step.value : wires->control;
        wires->i2c_awaits_control = !wires->i2c_awaits_control && wires->control & CONTROL_SINGLE;
    }
    if (role == ROLE_NONE)
        return;
    wires->hash = (wires->hash ^ (uint32_t)(step.value << 2 | role)) * 16777619U;
    if (is_parameter(interpreter, role)) {
        wires->owed_parameters--;
        wires->parameters++;
        wires->settings += !wires->is_drawing;
    } else if (role == ROLE_COMMAND) {
        const command_t *command = command_find(interpreter->program->chip, (uint8_t)step.value);
        command = command ? command : command_find(controller_at(0), (uint8_t)step.value); /* a borrowed init */
        wires->opcode = (uint8_t)step.value;
        wires->opcode_line = step.line;
        wires->owed_parameters = command ? command->params : 0;
        wires->is_drawing = is_for_drawing(command);
        wires->opcodes++;
        wires->settings += !wires->is_drawing;
    }
}

static void send_number(interpreter_t *interpreter, step_kind_t kind, uint32_t line, value_t value)
{
    uint8_t byte = (uint8_t)value.integer;
    bool may_be_parameter = interpreter->wires.follows_unknown && role_of(&interpreter->wires, kind) == ROLE_COMMAND &&
                            (byte < FIRST_HIGH_OPCODE || !command_find(interpreter->program->chip, byte));
    interpreter->wires.follows_unknown &= role_of(&interpreter->wires, kind) == ROLE_NONE;
    if (may_be_parameter) {
        interpreter->wires.follows_unknown = true;
        return;
    }
    if (value.integer < INT8_MIN || value.integer > UINT8_MAX)
        program_doubt(interpreter->program, line, DOUBT_GUESS, NULL, "%lld does not fit in a byte, so %02X is sent",
                      (long long)value.integer, byte);
    send_step(interpreter, (step_t){kind, line, .value = byte});
}

static void send_unknown_parameter(interpreter_t *interpreter, step_kind_t kind, uint32_t line, value_t value)
{
    program_t *program = interpreter->program;
    wires_t *wires = &interpreter->wires;
    int named = value.is_name ? opcode_named(program, value.name, value.has_bits).opcode : -1;
    int commented =
        value.is_name && !value.has_bits && line != wires->opcode_line ? byte_in_comment(program, line) : -1;
    if (commented >= 0 && commented != wires->opcode) {
        note_assumed(interpreter, line, value, commented);
        send_step(interpreter, (step_t){kind, line, .value = commented});
        return;
    }
    if (kind != STEP_DATA && (value.tag == TAG_BUFFER || (named >= 0 && named != wires->opcode)))
        send_gap(interpreter, line, value, "it is not clear where this command ends");
    else if (!wires->is_drawing)
        program_doubt(program, line, DOUBT_NONE, value.cause == cause_is_status ? NULL : value.name,
                      "%s %s, so the parameter of %02X is unknown, and is not checked", quoted(value.name).text,
                      value.cause, wires->opcode);
    do
        send_step(interpreter, (step_t){kind, line, likely_parameter(program, wires->opcode, wires->owed_parameters),
                                        .is_unknown = true});
    while (value.tag == TAG_BUFFER && is_parameter(interpreter, role_of(wires, kind)));
}

static void send_unknown_opcode(interpreter_t *interpreter, step_kind_t kind, uint32_t line, value_t value)
{
    value.line = line;
    named_opcode_t named = opcode_of(interpreter->program, value);
    interpreter->wires.follows_unknown = named.opcode < 0;
    if (named.opcode < 0) {
        send_gap(interpreter, line, value,
                 value.tag == TAG_BUFFER ? "these commands are unknown" : "this command is unknown");
        return;
    }
    if (named.is_doubtful)
        send_gap(interpreter, line, value, "its value is a guess");
    if (named.open_direction)
        program_doubt(interpreter->program, line, DOUBT_GUESS, value.name,
                      "'%.60s' is not defined and names no direction, so one that does not mirror the picture is taken",
                      value.name);
    else
        note_assumed(interpreter, line, value, named.opcode & ~value.bits);
    send_step(interpreter, (step_t){kind, line, named.opcode, .open_direction = (uint8_t)named.open_direction});
}

/* Such as OLED_CONTROL_BYTE_CMD_SINGLE, from a header that was not pasted. */
static void send_unknown_control(interpreter_t *interpreter, uint32_t line, value_t value)
{
    name_words_t words = name_words(value.name);
    bool is_data = strcasestr(value.name, "dat") && !strcasestr(value.name, "cmd");
    int control = (is_data ? CONTROL_DATA : 0) | (strcasestr(value.name, "single") ? CONTROL_SINGLE : 0);
    if (value.tag == TAG_BUFFER && words & WORD_BUFFER && !(words & (WORD_INIT | WORD_COMMAND)) &&
        interpreter->wires.settings)
        interpreter->wires.unknowns++; /* a frame, with its control byte in front */
    else if (!value.is_name || opcode_named(interpreter->program, value.name, false).opcode >= 0)
        send_gap(interpreter, line, value, "this transfer is unknown");
    else
        note_assumed(interpreter, line, value, control);
    if (value.tag != TAG_BUFFER)
        send_step(interpreter, (step_t){STEP_I2C_BYTE, line, .value = control});
}

static void send_unknown(interpreter_t *interpreter, step_kind_t kind, uint32_t line, value_t value)
{
    role_t role = role_of(&interpreter->wires, kind);
    if (is_parameter(interpreter, role)) {
        send_unknown_parameter(interpreter, kind, line, value);
    } else if (role == ROLE_COMMAND) {
        send_unknown_opcode(interpreter, kind, line, value);
    } else if (role == ROLE_DATA) {
        interpreter->wires.unknowns++;
        program_warn(interpreter->program, line, "%s %s, so this data is left out", quoted(value.name).text,
                     value.cause);
    } else if (interpreter->wires.i2c_is_for_display) {
        send_unknown_control(interpreter, line, value);
    }
}

void send_value(interpreter_t *interpreter, step_kind_t kind, uint32_t line, value_t value)
{
    line = value.line ? value.line : line;
    kind = value.tag == TAG_DATA ? STEP_DATA : value.tag == TAG_COMMAND ? STEP_COMMAND : kind;
    interpreter->wires.has_u8x8 |= value.tag == TAG_COMMAND;
    if (value.kind == VALUE_REAL)
        value = unknown("a fraction", "is no byte");
    if (value.type == TYPE_STRUCT)
        value = (value_t){VALUE_UNKNOWN, TAG_BUFFER, .name = "a struct",
                          .cause = "has a layout that only the compiler knows"};
    program_enter(interpreter->program, line);
    if (value.tag == TAG_DELAY_MS)
        send_wait(interpreter, line, value, PS_MS);
    else if (value.kind == VALUE_INTEGER)
        send_number(interpreter, kind, line, value);
    else if (value.kind == VALUE_UNKNOWN)
        send_unknown(interpreter, kind, line, value);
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
        send_gap(interpreter, line, unknown("a control byte", "is missing"), "the rest of this transfer is left out");
}

void send_commands(interpreter_t *interpreter, uint32_t line, value_t list)
{
    line = list.line ? list.line : line;
    if (list.kind != VALUE_LIST || list.type == TYPE_STRUCT) {
        bool is_data = interpreter->program->chip->params_are_data && interpreter->wires.owed_parameters;
        send_value(interpreter, is_data ? STEP_DATA : STEP_COMMAND, line, list);
        return;
    }
    program_enter(interpreter->program, line);
    for (size_t i = 0; i < length_of(list); i++)
        send_commands(interpreter, line, list.items[list.offset + i]);
    program_leave(interpreter->program);
}
