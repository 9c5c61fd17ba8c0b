/* Tables whose sender is not at hand. Their shape is found by holding their counts against the chip's commands. */
#include "frontend/input/code/interpreter.h"

enum { CONTROL_SINGLE = 0x80, DELAY_FLAG = 0x80, MOST_COUNTED = 16, FEWEST_RECORDS = 3, END_MARK = 0xFF };

typedef struct {
    bool starts_with_total; /* the number of records or of bytes comes first */
    bool is_count_first;    /* the count comes before the opcode */
    bool counts_opcode;
} shape_t;

typedef struct {
    const value_t *opcode, *delay_ms;
    value_t parameters;
    size_t length; /* 0 if there is no record here */
} record_t;

/* Negative past the end, and for what is no number. */
static int64_t number_at(value_t list, size_t index)
{
    const value_t *item = item_of(list, (int64_t)index);
    if (item && item->kind == VALUE_UNKNOWN && item->is_name &&
        (item->tag == TAG_DELAY_MARK || strcasestr(item->name, "delay")))
        return DELAY_FLAG | item->bits;
    bool is_plain = item && item->kind == VALUE_INTEGER && (!item->tag || item->tag == TAG_DELAY_MARK);
    return is_plain && item->integer >= 0 ? item->integer : -1;
}

/* The top bit of a count says that a delay follows the parameters, as in displayio and in Adafruit's tables. */
static record_t record_at(value_t list, size_t index, shape_t shape)
{
    int64_t count = number_at(list, index + !shape.is_count_first),
            parameters = (count & ~DELAY_FLAG) - shape.counts_opcode;
    size_t length = 2 + (size_t)parameters + (count >= DELAY_FLAG);
    if (count < 0 || parameters < 0 || parameters > MOST_COUNTED || index + length > length_of(list))
        return (record_t){0};
    value_t *first = list.items + list.offset + index;
    return (record_t){first + shape.is_count_first,
                      count >= DELAY_FLAG ? first + length - 1 : NULL,
                      {VALUE_LIST, .items = first + 2, .count = (uint32_t)parameters},
                      length};
}

static bool is_end(value_t list, size_t index)
{
    for (size_t i = index; i < length_of(list); i++)
        if (i >= index + 2 || (number_at(list, i) != 0 && number_at(list, i) != END_MARK))
            return false;
    return true;
}

static bool has_shape(program_t *program, value_t list, shape_t shape)
{
    size_t index = shape.starts_with_total, records = 0, agreeing = 0;
    for (record_t record; !is_end(list, index) && (record = record_at(list, index, shape)).length; records++) {
        agreeing += parameter_count_of(program, *record.opcode) == (int)record.parameters.count;
        index += record.length;
    }
    return is_end(list, index) && records >= FEWEST_RECORDS && 2 * agreeing > records;
}

static void send_records(interpreter_t *interpreter, uint32_t line, value_t list, shape_t shape)
{
    bool has_total = shape.starts_with_total && number_at(list, 0) > 0;
    size_t index = shape.starts_with_total, left = has_total ? (size_t)number_at(list, 0) : SIZE_MAX;
    for (record_t record; left-- && !is_end(list, index) && (record = record_at(list, index, shape)).length;
         index += record.length) {
        send_value(interpreter, STEP_COMMAND, line, *record.opcode);
        send_value(interpreter, interpreter->program->chip->params_are_data ? STEP_DATA : STEP_COMMAND, line,
                   record.parameters);
        if (record.delay_ms) /* 255 stands for half a second */
            send_wait(interpreter, record.delay_ms->line,
                      record.delay_ms->kind == VALUE_INTEGER && record.delay_ms->integer == 255 ? integer(500)
                                                                                                : *record.delay_ms,
                      PS_MS);
    }
}

bool send_counted(interpreter_t *interpreter, uint32_t line, value_t list)
{
    for (unsigned bits = 0; bits < 8; bits++) {
        shape_t shape = {bits & 1, bits & 2, bits & 4};
        if (has_shape(interpreter->program, list, shape)) {
            note_guess(interpreter, line);
            send_records(interpreter, line, list, shape);
            return true;
        }
    }
    return false;
}

/* What tells commands from data or delays in a table of pairs. */
static bool is_flag(const value_t *value)
{
    return (value->kind == VALUE_INTEGER && !(value->integer & ~3)) || is_control_byte(value);
}

/* {0xA8, {0x3F}, 1}, {0xA8, 1, 0x3F} or {0xAE, 0}. The chip's table says how many parameters there are. */
static void send_row(interpreter_t *interpreter, uint32_t line, value_t row)
{
    int count = parameter_count_of(interpreter->program, *item_of(row, 0));
    value_t parameters = row;
    parameters.offset += 1U + (count >= 0 && length_of(row) > (size_t)count + 1 && number_at(row, 1) == count);
    for (size_t i = length_of(row); --i;)
        parameters = item_of(row, (int64_t)i)->kind == VALUE_LIST ? *item_of(row, (int64_t)i) : parameters;
    if (count >= 0 && length_of(parameters) > (size_t)count)
        parameters.count = parameters.offset + (uint32_t)count;
    parameters.type = TYPE_UNSTATED;
    send_commands(interpreter, line, *item_of(row, 0));
    send_commands(interpreter, line, parameters);
}

static void send_rows(interpreter_t *interpreter, uint32_t line, value_t rows)
{
    for (size_t i = 0; i < length_of(rows); i++) {
        value_t row = rows.items[rows.offset + i];
        bool is_fixed = !interpreter->program->is_python || (length_of(row) > 1 && item_of(row, 1)->kind == VALUE_LIST);
        row.type = TYPE_UNSTATED;
        bool ends_table =
            number_at(row, 0) == END_MARK || (number_at(row, 0) == 0 && (length_of(row) != 2 || is_end(row, 0)));
        if (i + 1 == length_of(rows) && ends_table)
            break;
        if (length_of(row) == 2 && item_of(row, 0)->tag == TAG_DELAY_MARK)
            send_wait(interpreter, item_of(row, 0)->line, *item_of(row, 1), PS_MS);
        else if (length_of(row) == 2 && is_flag(item_of(row, 0)) && is_fixed)
            send_commands(interpreter, line, *item_of(row, 1)); /* a flag or a control byte, and one byte */
        else if (length_of(row) && is_fixed)
            send_row(interpreter, line, row);
        else
            send_commands(interpreter, line, row);
    }
}

/* What is no byte, or is FF in place of an opcode, is a mark that only the table's sender understands. */
static void send_plain(interpreter_t *interpreter, uint32_t line, value_t list)
{
    int64_t rest = (int64_t)length_of(list) - 1;
    for (size_t i = rest > FEWEST_RECORDS && number_at(list, 0) == rest && rest < CONTROL_SINGLE / 2;
         i < length_of(list); i++) {
        const value_t *item = &list.items[list.offset + i];
        bool is_at_opcode = !interpreter->wires.owed_parameters, is_last = i + 1 == length_of(list);
        bool is_mark = item->kind == VALUE_INTEGER && !item->tag &&
                       (item->integer & ~0xFF || (is_at_opcode && item->integer == END_MARK));
        if (is_at_opcode && item->tag == TAG_DELAY_MARK && !is_last)
            send_wait(interpreter, item->line, list.items[list.offset + ++i], PS_MS);
        else if (!is_mark)
            send_commands(interpreter, line, *item);
        else if (!is_last)
            send_commands(interpreter, item->line,
                          unknown("a mark in this table", "has a meaning that only its sender knows"));
    }
}

void send_sequence(interpreter_t *interpreter, uint32_t line, value_t list)
{
    oledemu_bus_t bus = interpreter->program->source->options->bus;
    bool may_be_i2c = bus == OLEDEMU_DIRECT || bus == OLEDEMU_I2C, has_rows = false;
    const value_t *first = item_of(list, 0);
    program_work(interpreter->program, line, 10 * length_of(list));
    for (size_t i = 0; i < length_of(list); i++)
        has_rows |= list.items[list.offset + i].kind == VALUE_LIST;
    if (list.kind != VALUE_LIST) {
        send_commands(interpreter, line, list);
    } else if (has_rows) {
        program_step(interpreter->program, (step_t){STEP_WARNING, line, .value = DOUBT_BOLD_GUESS});
        send_rows(interpreter, line, list);
    } else if (may_be_i2c && length_of(list) > 2 && is_display_address(first) && is_control_byte(first + 1)) {
        /* As commands, 3C and 78 are nothing that an init starts with, and neither is 80. But 00 and 40 may be. */
        list.offset++;
        send_controlled(interpreter, line, list);
    } else if (send_counted(interpreter, line, list)) {
        return;
    } else if (may_be_i2c && !interpreter->wires.commands && length_of(list) > 1 &&
               (number_at(list, 0) == CONTROL_SINGLE ||
                (number_at(list, 0) == 0 && (number_at(list, 1) > 0x1F || first[1].is_name)))) {
        send_controlled(interpreter, line, list);
    } else {
        note_guess(interpreter, line);
        send_plain(interpreter, line, list);
    }
}
