#include "emu/host/trace_writer.h"
#include "controllers/controller.h"
#include "emu/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

enum { WORDS_ON_A_LINE = 32 };

static const char *trace_rail(uint32_t rail)
{
    return rail == OLEDEMU_VDD ? "vdd" : rail == OLEDEMU_VBAT ? "vbat" : "vcc";
}

static void add_text(trace_statement_t *statement, const char *format, ...)
{
    size_t used = strlen(statement->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(statement->text + used, sizeof statement->text - used, format, arguments);
    va_end(arguments);
}

/* Exactly, in the largest unit that it is at least one of. */
static void add_time(trace_statement_t *statement, const char *keyword, ps_t time_ps)
{
    static const char *const units[] = {"ps", "ns", "us", "ms", "s"};
    ps_t unit = 1;
    int index = 0;
    for (; index < 4 && time_ps / unit >= 1000; index++)
        unit *= 1000;
    ps_t fraction = time_ps % unit;
    int digits = 3 * index;
    for (; fraction && fraction % 10 == 0; digits--)
        fraction /= 10;
    add_text(statement, "%s %" PRId64, keyword, time_ps / unit);
    if (fraction)
        add_text(statement, ".%0*" PRId64, digits, fraction);
    add_text(statement, "%s", units[index]);
}

static void add_clock(trace_statement_t *statement, uint64_t hz)
{
    uint32_t unit = hz % 1000000 == 0 ? 1000000 : hz % 1000 == 0 ? 1000 : 1;
    add_text(statement, " %" PRIu64 "%sHz", hz / unit, unit == 1 ? "" : unit == 1000 ? "k" : "M");
}

static void put_heading(FILE *file, const trace_statement_t *statement)
{
    if (*statement->text)
        fprintf(file, "%s\n", statement->text);
}

static void put_settings(FILE *file, const oledemu_config_t *config)
{
    trace_statement_t resolution = {0}, overclock = {0};
    if (config->filled)
        fprintf(file, "set fill %02X\n", config->fill);
    if (config->seed)
        fprintf(file, "set seed %" PRIu32 "\n", config->seed);
    if (config->address)
        fprintf(file, "set address %02X\n", config->address);
    if (config->oscillator)
        fprintf(file, "set oscillator %s\n", config->oscillator == OLEDEMU_SLOW ? "slow" : "fast");
    fputs(config->external_vcc ? "set supply external\n" : "", file);
    fputs(config->assume_init ? "set assume-init\n" : "", file);
    fputs(config->rotated ? "set rotate 180\n" : "", file);
    fputs(config->unknown_gaps ? "set gaps unknown\n" : "", file);
    if (config->resolution_ps)
        add_time(&resolution, "set resolution", (ps_t)config->resolution_ps);
    put_heading(file, &resolution);
    if (config->overclock_hz) {
        add_text(&overclock, "set overclock");
        add_clock(&overclock, config->overclock_hz);
    }
    put_heading(file, &overclock);
    if (config->rails)
        fprintf(file, "set rails%s%s%s\n", config->rails & OLEDEMU_VDD ? " vdd" : "",
                config->rails & OLEDEMU_VBAT ? " vbat" : "", config->rails & OLEDEMU_VCC ? " vcc" : "");
}

void trace_writer_begin(trace_writer_t *writer, FILE *file, const char *panel, const oledemu_config_t *config,
                        ps_t pause_ps)
{
    writer->file = file;
    writer->time_ps = writer->waited_ps = 0;
    writer->pause_ps = pause_ps;
    writer->on_i2c = config->bus == OLEDEMU_I2C;
    writer->is_open = writer->in_pieces = false;
    writer->has_news = true;
    trace_packer_begin(&writer->packer, file, !pause_ps);
    trace_statement_t bus = {0};
    if (panel)
        fprintf(file, "panel %s\n", panel);
    if (config->bus)
        add_text(&bus, "bus %s", bus_names[config->bus]);
    else if (config->clock_hz)
        add_text(&bus, "clock");
    if (config->clock_hz)
        add_clock(&bus, config->clock_hz);
    put_heading(file, &bus);
    put_settings(file, config);
}

static void put_text(trace_writer_t *writer, const char *text, const uint8_t *bytes, size_t count)
{
    trace_statement_t statement = {.bytes = bytes, .count = count};
    add_text(&statement, "%s", text);
    trace_packer_put(&writer->packer, &statement);
}

/* Writes the gathered bytes, and goes on to a new statement after so many words. */
static void put_in_lines(trace_writer_t *writer, const char *keyword)
{
    for (size_t start = 0, end = 0; start < writer->count; start = end) {
        for (size_t words = 0; end < writer->count && words < WORDS_ON_A_LINE; words++)
            end += trace_word_bytes(writer->bytes + end, writer->count - end);
        put_text(writer, keyword, writer->bytes + start, end - start);
    }
}

static void put_whole_transfer(trace_writer_t *writer)
{
    trace_statement_t statement = {.bytes = writer->bytes};
    statement.count = !writer->read || writer->has_answer ? writer->count : 0;
    add_text(&statement, "%s %02" PRIX32, writer->read ? "i2c-read" : "i2c", writer->value);
    if (writer->read)
        add_text(&statement, " %zu%s", writer->count, writer->has_answer ? "  # answered" : "");
    trace_packer_put(&writer->packer, &statement);
}

static void put_piece_of_transfer(trace_writer_t *writer)
{
    if (!writer->in_pieces)
        put_text(writer, words_of("i2c-start %02X%s", (unsigned)writer->value, writer->read ? " read" : "").text, NULL,
                 0);
    if (writer->count && writer->read)
        put_text(writer, words_of("i2c-receive %u", (unsigned)writer->count).text, NULL, 0);
    else
        put_in_lines(writer, "i2c-send");
    writer->in_pieces = true;
    writer->count = 0;
}

static void end_line(trace_writer_t *writer)
{
    const char *keyword = writer->value ? "data" : "cmd";
    if (!writer->is_open)
        return;
    writer->is_open = false;
    if (writer->kind == EVENT_WRITE && writer->on_i2c) {
        put_text(writer, keyword, writer->bytes, writer->count);
    } else if (writer->kind == EVENT_WRITE) {
        put_in_lines(writer, keyword);
    } else if (writer->in_pieces) {
        put_piece_of_transfer(writer);
        put_text(writer, "i2c-stop", NULL, 0);
    } else {
        put_whole_transfer(writer);
    }
}

/* Makes way for another statement. A transfer that this interrupts goes on in pieces. */
static void interrupt_line(trace_writer_t *writer)
{
    if (writer->is_open && writer->kind != EVENT_WRITE)
        put_piece_of_transfer(writer);
    else
        end_line(writer);
}

static trace_statement_t at_statement(const trace_writer_t *writer, ps_t time_ps)
{
    trace_statement_t statement = {.step_ps = time_ps - writer->time_ps};
    add_time(&statement, "at", time_ps);
    return statement;
}

static void move_to(trace_writer_t *writer, ps_t time_ps)
{
    time_ps = longer(time_ps, writer->waited_ps);
    if (time_ps <= writer->time_ps)
        return;
    trace_statement_t statement = at_statement(writer, time_ps);
    trace_packer_put(&writer->packer, &statement);
    writer->time_ps = time_ps;
}

/* In an exact trace, a wait between the bytes of a line or a transfer splits it. */
static void put_wait_inside_line(trace_writer_t *writer)
{
    if (writer->pause_ps || writer->waited_ps <= writer->time_ps)
        return;
    interrupt_line(writer);
    move_to(writer, 0);
}

static void open_line(trace_writer_t *writer, const event_t *event)
{
    end_line(writer);
    move_to(writer, event->time_ps);
    writer->is_open = true;
    writer->in_pieces = writer->has_answer = false;
    writer->kind = event->kind;
    writer->value = event->value;
    writer->read = event->read;
    writer->last_ps = event->time_ps;
    writer->count = 0;
}

static void gather(trace_writer_t *writer, const event_t *event)
{
    writer->has_answer = event->bytes;
    for (size_t i = 0; i < event->count; i++) {
        if (writer->count == TRACE_TRANSFER_BYTES && event->kind == EVENT_WRITE)
            open_line(writer, event);
        else if (writer->count == TRACE_TRANSFER_BYTES)
            put_piece_of_transfer(writer);
        writer->bytes[writer->count++] = event->bytes ? event->bytes[i] : 0;
    }
    writer->last_ps = event->time_ps;
}

static void take_write(trace_writer_t *writer, const event_t *event)
{
    bool goes_on = writer->is_open && writer->waited_ps <= writer->time_ps && writer->kind == EVENT_WRITE &&
                   writer->value == event->value && event->time_ps - writer->last_ps <= writer->pause_ps &&
                   (!writer->on_i2c || event->continued);
    if (!event->count)
        return;
    if (!goes_on)
        open_line(writer, event);
    gather(writer, event);
}

static void add_pins(trace_statement_t *statement, const event_t *event)
{
    static const char *const names[] = {"scl", "sda", "sck", "mosi", "cs", "dc",
                                        "res", "wr",  "rd",  "e",    "rw", "touch-res"};
    add_text(statement, event->mask ? "pins" : "");
    for (unsigned i = 0; i < LENGTH(names); i++)
        if (event->mask & (uint32_t)OLEDEMU_PIN_SCL << i)
            add_text(statement, " %s=%d", names[i], (event->value & (uint32_t)OLEDEMU_PIN_SCL << i) != 0);
    if (event->mask & OLEDEMU_PIN_DATA)
        add_text(statement, " d=%02" PRIX32, event->value & OLEDEMU_PIN_DATA);
}

/* Leaves the text empty for an event that does nothing. */
static void spell_event(trace_statement_t *statement, const event_t *event)
{
    switch (event->kind) {
    case EVENT_WAIT:
        add_time(statement, "wait", event->duration_ps);
        break;
    case EVENT_CLOCK:
        add_text(statement, event->value ? "clock" : "clock off");
        if (event->value)
            add_clock(statement, event->value);
        break;
    case EVENT_READ:
        if (event->count)
            add_text(statement, event->value || event->count > 1 ? "read %s %zu" : "read %s",
                     event->value ? "data" : "status", event->count);
        break;
    case EVENT_I2C_LOST:
        add_text(statement, "i2c-lost %zu", event->count);
        break;
    case EVENT_RESET:
    case EVENT_TOUCH_RESET:
        add_text(statement, "pin %s %" PRIu32, event->kind == EVENT_RESET ? "res" : "touch-res", event->value);
        break;
    case EVENT_RAIL:
        if (event->millivolts == OLEDEMU_RAIL_ON || !event->millivolts)
            add_text(statement, "rail %s %s", trace_rail(event->value), event->millivolts ? "on" : "off");
        else
            add_text(statement, "rail %s %d.%03dV", trace_rail(event->value), (int)(event->millivolts / 1000),
                     (int)(event->millivolts % 1000));
        break;
    case EVENT_TOUCH:
        add_text(statement, "touch %u %u", event->x, event->y);
        break;
    case EVENT_TOUCH_UP:
        add_text(statement, "touch up");
        break;
    default:
        add_pins(statement, event);
    }
}

static void put_statement(trace_writer_t *writer, const event_t *event)
{
    trace_statement_t statement = {0};
    interrupt_line(writer);
    move_to(writer, event->time_ps);
    spell_event(&statement, event);
    if (*statement.text)
        trace_packer_put(&writer->packer, &statement);
    if (event->kind == EVENT_WAIT)
        writer->time_ps += event->duration_ps;
}

static void take_part_of_transfer(trace_writer_t *writer, const event_t *event)
{
    put_wait_inside_line(writer);
    if (event->kind == EVENT_I2C_NACK) {
        put_piece_of_transfer(writer);
        put_text(writer, "i2c-nack", NULL, 0);
    } else if (event->kind == EVENT_I2C_STOP) {
        end_line(writer);
    } else {
        gather(writer, event);
    }
}

void trace_writer_event(void *context, const event_t *event)
{
    trace_writer_t *writer = context;
    writer->has_news = true;
    switch (event->kind) {
    case EVENT_WRITE:
        take_write(writer, event);
        break;
    case EVENT_I2C_START:
        if (writer->is_open && writer->kind == EVENT_I2C_START)
            put_wait_inside_line(writer);
        open_line(writer, event);
        break;
    case EVENT_I2C_SEND:
    case EVENT_I2C_RECEIVE:
    case EVENT_I2C_NACK:
    case EVENT_I2C_STOP:
        if (writer->is_open && writer->kind == EVENT_I2C_START)
            take_part_of_transfer(writer, event);
        else if (event->kind == EVENT_I2C_STOP)
            end_line(writer);
        break;
    default:
        if (event->kind == EVENT_WAIT && !event->duration_ps)
            writer->waited_ps = longer(writer->waited_ps, event->time_ps);
        else
            put_statement(writer, event);
    }
}

void trace_writer_flush(trace_writer_t *writer)
{
    if (!writer->has_news)
        return;
    writer->has_news = false;
    interrupt_line(writer);
    bool has_waited = writer->waited_ps > writer->time_ps;
    trace_statement_t last = at_statement(writer, writer->waited_ps);
    if (trace_packer_preview(&writer->packer, has_waited ? &last : NULL) && has_waited)
        writer->time_ps = writer->waited_ps;
}

bool trace_writer_end(trace_writer_t *writer)
{
    end_line(writer);
    move_to(writer, 0);
    trace_packer_end(&writer->packer);
    return fflush(writer->file) == 0 && !ferror(writer->file);
}
