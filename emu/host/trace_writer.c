#include "emu/host/trace_writer.h"
#include "controllers/controller.h"

#include <inttypes.h>

enum { WORDS_ON_A_LINE = 32, LEAST_REPEAT = 4 };

static const char *trace_rail(uint32_t rail)
{
    return rail == OLEDEMU_VDD ? "vdd" : rail == OLEDEMU_VBAT ? "vbat" : "vcc";
}

/* Exactly, in the largest unit that it is at least one of. */
static void put_time(FILE *file, const char *keyword, ps_t time_ps)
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
    fprintf(file, "%s %" PRId64, keyword, time_ps / unit);
    if (fraction)
        fprintf(file, ".%0*" PRId64, digits, fraction);
    fprintf(file, "%s\n", units[index]);
}

static void put_clock(FILE *file, uint32_t hz)
{
    uint32_t unit = hz % 1000000 == 0 ? 1000000 : hz % 1000 == 0 ? 1000 : 1;
    fprintf(file, " %" PRIu32 "%sHz", hz / unit, unit == 1 ? "" : unit == 1000 ? "k" : "M");
}

static void put_settings(FILE *file, const oledemu_config_t *config)
{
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
        put_time(file, "set resolution", (ps_t)config->resolution_ps);
    if (config->rails)
        fprintf(file, "set rails%s%s%s\n", config->rails & OLEDEMU_VDD ? " vdd" : "",
                config->rails & OLEDEMU_VBAT ? " vbat" : "", config->rails & OLEDEMU_VCC ? " vcc" : "");
}

void trace_writer_begin(trace_writer_t *writer, FILE *file, const char *panel, const oledemu_config_t *config,
                        ps_t pause_ps)
{
    writer->file = file;
    writer->time_ps = writer->end_ps = 0;
    writer->pause_ps = pause_ps;
    writer->on_i2c = config->bus == OLEDEMU_I2C;
    writer->is_open = writer->in_pieces = false;
    if (panel)
        fprintf(file, "panel %s\n", panel);
    if (config->bus)
        fprintf(file, "bus %s", bus_names[config->bus]);
    else if (config->clock_hz)
        fputs("clock", file);
    if (config->clock_hz)
        put_clock(file, config->clock_hz);
    fputs(config->bus || config->clock_hz ? "\n" : "", file);
    put_settings(file, config);
}

/* Goes on to a new line after so many words, if `again` gives the keyword for one. */
static void put_bytes(FILE *file, const char *again, const uint8_t *bytes, size_t count)
{
    for (size_t at = 0, words = 0; at < count; words++) {
        size_t same = 1;
        while (at + same < count && bytes[at + same] == bytes[at])
            same++;
        if (again && words && words % WORDS_ON_A_LINE == 0)
            fprintf(file, "\n%s", again);
        if (same >= LEAST_REPEAT)
            fprintf(file, " %02X*%zu", bytes[at], same);
        else
            fprintf(file, " %02X", bytes[at]);
        at += same >= LEAST_REPEAT ? same : 1;
    }
}

static void put_whole_transfer(const trace_writer_t *writer)
{
    fprintf(writer->file, "%s %02" PRIX32, writer->read ? "i2c-read" : "i2c", writer->value);
    if (writer->read)
        fprintf(writer->file, " %zu", writer->count);
    else
        put_bytes(writer->file, NULL, writer->bytes, writer->count);
    if (writer->read && writer->has_answer) {
        fputs("  # answered", writer->file);
        put_bytes(writer->file, NULL, writer->bytes, writer->count);
    }
    fputs(writer->nacked ? "  # not acknowledged\n" : "\n", writer->file);
}

static void put_piece_of_transfer(trace_writer_t *writer)
{
    if (!writer->in_pieces)
        fprintf(writer->file, "i2c-start %02" PRIX32 "%s\n", writer->value, writer->read ? " read" : "");
    if (writer->count && writer->read) {
        fprintf(writer->file, "i2c-receive %zu\n", writer->count);
    } else if (writer->count) {
        fputs("i2c-send", writer->file);
        put_bytes(writer->file, "i2c-send", writer->bytes, writer->count);
        fputc('\n', writer->file);
    }
    writer->in_pieces = true;
    writer->count = 0;
}

static void end_line(trace_writer_t *writer)
{
    if (!writer->is_open)
        return;
    writer->is_open = false;
    if (writer->kind == EVENT_WRITE) {
        const char *keyword = writer->value ? "data" : "cmd";
        fputs(keyword, writer->file);
        put_bytes(writer->file, writer->on_i2c ? NULL : keyword, writer->bytes, writer->count);
        fputc('\n', writer->file);
    } else if (writer->in_pieces) {
        put_piece_of_transfer(writer);
        fputs("i2c-stop\n", writer->file);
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

static void move_to(trace_writer_t *writer, ps_t time_ps)
{
    if (time_ps <= writer->time_ps)
        return;
    put_time(writer->file, "at", time_ps);
    writer->time_ps = time_ps;
}

static void open_line(trace_writer_t *writer, const event_t *event)
{
    end_line(writer);
    move_to(writer, event->time_ps);
    writer->is_open = true;
    writer->in_pieces = writer->nacked = writer->has_answer = false;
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
    bool goes_on = writer->is_open && writer->kind == EVENT_WRITE && writer->value == event->value &&
                   event->time_ps - writer->last_ps <= writer->pause_ps && (!writer->on_i2c || event->continued);
    if (!event->count)
        return;
    if (!goes_on)
        open_line(writer, event);
    gather(writer, event);
}

static void put_pins(FILE *file, const event_t *event)
{
    static const char *const names[] = {"scl", "sda", "sck", "mosi", "cs", "dc",
                                        "res", "wr",  "rd",  "e",    "rw", "touch-res"};
    fputs(event->mask ? "pins" : "", file);
    for (unsigned i = 0; i < LENGTH(names); i++)
        if (event->mask & (uint32_t)OLEDEMU_PIN_SCL << i)
            fprintf(file, " %s=%d", names[i], (event->value & (uint32_t)OLEDEMU_PIN_SCL << i) != 0);
    if (event->mask & OLEDEMU_PIN_DATA)
        fprintf(file, " d=%02" PRIX32, event->value & OLEDEMU_PIN_DATA);
    fputc('\n', file);
}

static void put_statement(trace_writer_t *writer, const event_t *event)
{
    FILE *file = writer->file;
    switch (event->kind) {
    case EVENT_WAIT:
        if (event->duration_ps)
            put_time(file, "wait", event->duration_ps);
        writer->time_ps += event->duration_ps;
        break;
    case EVENT_CLOCK:
        fputs(event->value ? "clock" : "clock off", file);
        if (event->value)
            put_clock(file, event->value);
        fputc('\n', file);
        break;
    case EVENT_READ:
        if (event->count)
            fprintf(file, event->value || event->count > 1 ? "read %s %zu\n" : "read %s\n",
                    event->value ? "data" : "status", event->count);
        break;
    case EVENT_I2C_LOST:
        fprintf(file, "i2c-lost %zu\n", event->count);
        break;
    case EVENT_RESET:
    case EVENT_TOUCH_RESET:
        fprintf(file, "pin %s %" PRIu32 "\n", event->kind == EVENT_RESET ? "res" : "touch-res", event->value);
        break;
    case EVENT_RAIL:
        if (event->millivolts == OLEDEMU_RAIL_ON || !event->millivolts)
            fprintf(file, "rail %s %s\n", trace_rail(event->value), event->millivolts ? "on" : "off");
        else
            fprintf(file, "rail %s %d.%03dV\n", trace_rail(event->value), (int)(event->millivolts / 1000),
                    (int)(event->millivolts % 1000));
        break;
    case EVENT_TOUCH:
        fprintf(file, "touch %u %u\n", event->x, event->y);
        break;
    case EVENT_TOUCH_UP:
        fputs("touch up\n", file);
        break;
    default:
        put_pins(file, event);
    }
}

void trace_writer_event(void *context, const event_t *event)
{
    trace_writer_t *writer = context;
    bool in_transfer = writer->is_open && writer->kind == EVENT_I2C_START;
    switch (event->kind) {
    case EVENT_WRITE:
        take_write(writer, event);
        break;
    case EVENT_I2C_START:
        open_line(writer, event);
        break;
    case EVENT_I2C_SEND:
    case EVENT_I2C_RECEIVE:
        if (in_transfer)
            gather(writer, event);
        break;
    case EVENT_I2C_NACK:
        writer->nacked = true;
        break;
    case EVENT_I2C_STOP:
        end_line(writer);
        break;
    default:
        /* A capture may end inside a transfer, which is still one line. */
        if (in_transfer && writer->pause_ps && event->kind == EVENT_WAIT && !event->duration_ps) {
            writer->end_ps = event->time_ps;
            break;
        }
        interrupt_line(writer);
        move_to(writer, event->time_ps);
        put_statement(writer, event);
    }
}

void trace_writer_flush(trace_writer_t *writer)
{
    interrupt_line(writer);
    fflush(writer->file);
}

bool trace_writer_end(trace_writer_t *writer)
{
    end_line(writer);
    move_to(writer, writer->end_ps);
    return fflush(writer->file) == 0 && !ferror(writer->file);
}
