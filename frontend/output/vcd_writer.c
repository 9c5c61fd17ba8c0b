/* A VCD's header names its signals and its timescale, which depend on every event. So the events wait in a temporary
 * file, and are played twice: once to measure the waveform, and once to write it. */
#include "frontend/output/vcd_writer.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "emu/inspect.h"
#include "frontend/common/platform.h"
#include "frontend/output/waveform.h"

enum { PIN_COUNT = 27, PIECE_ITEMS = 1024 };

/* By bit number. D0 to D7 are single wires, because PulseView skips vectors. */
static const char *const pin_names[PIN_COUNT] = {
    "D0",
    "D1",
    "D2",
    "D3",
    "D4",
    "D5",
    "D6",
    "D7",
    "SCL",
    "SDA",
    "SCK",
    "MOSI",
    "CS",
    "DC",
    "RES",
    "WR",
    "RD",
    "E",
    "RW",
    "TOUCH_RES",
    "TOUCH_INT",
    "FR",
    [PIN_RAIL_SHIFT] = "VDD",
    "VBAT",
    "VCC",
};

struct vcd_writer {
    FILE *file;
    FILE *spool;
    int spool_error;
    oledemu_config_t config;
    char panel[256];
    uint32_t kinds; /* a bit for each kind of event seen */
    bool has_display_address;

    ps_t tick_ps;
    bool is_rounded;
    uint32_t pins;
    edge_t pending; /* in ticks; a later edge in the same tick replaces it */
    edge_t written; /* in ticks; its time is negative before the first */
};

vcd_writer_t *vcd_writer_new(FILE *file, const oledemu_config_t *config)
{
    vcd_writer_t *writer = calloc(1, sizeof *writer);
    if (!writer)
        return NULL;
    writer->file = file;
    writer->config = *config;
    snprintf(writer->panel, sizeof writer->panel, "%s", config->panel ? config->panel : "");
    writer->spool = platform_temporary_file();
    writer->spool_error = writer->spool ? 0 : errno;
    return writer;
}

static size_t item_size(const event_t *event)
{
    return event->edges ? sizeof(edge_t) : event->bytes ? 1 : 0;
}

void vcd_writer_event(vcd_writer_t *writer, const event_t *event)
{
    if (!writer || writer->spool_error)
        return;
    writer->kinds |= 1u << event->kind;
    writer->has_display_address |= event->kind == EVENT_I2C_START && (event->value | 1) == 0x3D;
    const void *items = event->edges ? (const void *)event->edges : event->bytes;
    if (fwrite(event, sizeof *event, 1, writer->spool) != 1 ||
        (items && fwrite(items, item_size(event), event->count, writer->spool) != event->count))
        writer->spool_error = errno;
}

static bool has_seen(const vcd_writer_t *writer, event_kind_t kind)
{
    return writer->kinds >> kind & 1;
}

/* Bytes that go straight to the controller need some bus, and every module has 4-wire SPI. */
static oledemu_bus_t choose_bus(const vcd_writer_t *writer)
{
    if (writer->config.bus != OLEDEMU_DIRECT)
        return writer->config.bus;
    if (writer->has_display_address)
        return OLEDEMU_I2C;
    if (has_seen(writer, EVENT_READ))
        return OLEDEMU_8080;
    return has_seen(writer, EVENT_WRITE) ? OLEDEMU_SPI4 : OLEDEMU_DIRECT;
}

/* The pointers of a spooled event only tell what follows it. */
static bool play_in_pieces(FILE *spool, event_t event, waveform_t *wave)
{
    edge_t items[PIECE_ITEMS];
    size_t size = item_size(&event), left = event.count;
    event.edges = event.edges ? items : NULL;
    event.bytes = event.bytes ? (const uint8_t *)items : NULL;
    do {
        event.count = size && left > PIECE_ITEMS ? PIECE_ITEMS : left;
        if (size && fread(items, size, event.count, spool) != event.count)
            return false;
        waveform_event(wave, &event);
        event.continued = true;
        left -= event.count;
    } while (left);
    return true;
}

static waveform_t play(vcd_writer_t *writer, waveform_edge_fn on_edge)
{
    waveform_t wave = {
        .on_edge = on_edge, .context = writer, .config = writer->config, .cs_rests_low = has_seen(writer, EVENT_PINS)};
    event_t event;
    bool is_good = fseek(writer->spool, 0, SEEK_SET) == 0;
    while (is_good && fread(&event, sizeof event, 1, writer->spool) == 1)
        is_good = play_in_pieces(writer->spool, event, &wave);
    if (!is_good || ferror(writer->spool))
        writer->spool_error = errno ? errno : EIO;
    waveform_end(&wave);
    return wave;
}

/* PulseView makes a sample of every tick, so the tick is the longest that hits each edge. The edges of a capture at a
 * rate such as 24 MHz lie on no decimal grid; they are rounded to a tenth of a sample or better. */
static void fit_tick(void *context, edge_t edge)
{
    vcd_writer_t *writer = context;
    while (edge.time_ps % writer->tick_ps && (uint64_t)writer->tick_ps * 10 > writer->config.resolution_ps)
        writer->tick_ps /= 10;
    writer->is_rounded |= edge.time_ps % writer->tick_ps != 0;
}

static void write_pending(vcd_writer_t *writer)
{
    bool is_first = writer->written.time_ps < 0;
    uint32_t changed = writer->pins & (is_first ? UINT32_MAX : writer->pending.levels ^ writer->written.levels);
    if (!changed)
        return;
    fprintf(writer->file, "#%" PRId64, writer->pending.time_ps);
    for (unsigned pin = 0; changed >> pin; pin++) {
        if (changed >> pin & 1) {
            putc_unlocked(' ', writer->file);
            putc_unlocked(writer->pending.levels >> pin & 1 ? '1' : '0', writer->file);
            putc_unlocked('@' + (int)pin, writer->file);
        }
    }
    putc_unlocked('\n', writer->file);
    writer->written = writer->pending;
}

static void write_edge(void *context, edge_t edge)
{
    vcd_writer_t *writer = context;
    edge.time_ps = (edge.time_ps + writer->tick_ps / 2) / writer->tick_ps;
    if (edge.time_ps != writer->pending.time_ps)
        write_pending(writer);
    writer->pending = edge;
}

/* In sigrok's words, how well the edges are known. A reader would otherwise take the coarse timescale for that, and
 * forgive a clock that is too fast. */
static void write_rate(const vcd_writer_t *writer)
{
    uint64_t resolution_ps = writer->config.resolution_ps + (writer->is_rounded ? (uint64_t)writer->tick_ps : 0);
    uint64_t rate_hz = (uint64_t)PS_S / (resolution_ps ? resolution_ps : 1);
    fprintf(writer->file, "$comment %d channels at %" PRIu64 " Hz $end\n", __builtin_popcount(writer->pins),
            rate_hz ? rate_hz : 1);
}

static void write_comments(const vcd_writer_t *writer)
{
    FILE *file = writer->file;
    if (*writer->panel && !strpbrk(writer->panel, "$\n"))
        fprintf(file, "$comment panel %s $end\n", writer->panel);
    if (writer->config.bus != OLEDEMU_DIRECT)
        fprintf(file, "$comment bus %s $end\n", bus_names[writer->config.bus]);
    write_rate(writer);
    if (has_seen(writer, EVENT_I2C_LOST))
        fputs("$comment the input lacked some bytes, which are written as 00 $end\n", file);
    if (has_seen(writer, EVENT_TOUCH))
        fputs("$comment the input had touches, which no pin shows $end\n", file);
}

static void write_header(const vcd_writer_t *writer)
{
    static const char *const units[] = {"ps", "ns", "us"};
    ps_t count = writer->tick_ps;
    size_t unit = 0;
    for (; count >= 1000 && unit < 2; count /= 1000)
        unit++;
    fputs("$version oledemu " OLEDEMU_VERSION " $end\n", writer->file);
    write_comments(writer);
    fprintf(writer->file, "$timescale %" PRId64 " %s $end\n$scope module host $end\n", count, units[unit]);
    for (unsigned pin = 0; pin < PIN_COUNT; pin++)
        if (writer->pins >> pin & 1)
            fprintf(writer->file, "$var wire 1 %c %s $end\n", '@' + (int)pin, pin_names[pin]);
    fputs("$upscope $end\n$enddefinitions $end\n", writer->file);
}

static bool write_file(vcd_writer_t *writer, error_text_t *error)
{
    writer->config.bus = choose_bus(writer);
    writer->tick_ps = PS_US;
    waveform_t measured = writer->spool_error ? (waveform_t){0} : play(writer, fit_tick);
    if (writer->spool_error)
        return fail(error, "cannot use a temporary file for the waveform: %s", strerror(writer->spool_error));
    if (measured.now_ps >= PS_LIMIT)
        return fail(error, "the waveform would pass the limit of 30 days");
    for (unsigned pin = 0; pin < PIN_COUNT; pin++)
        writer->pins |= pin_names[pin] ? measured.pins & 1u << pin : 0;
    if (!writer->pins)
        return fail(error, "the input moves no pin, so there is no waveform to write");

    write_header(writer);
    writer->written.time_ps = -1;
    play(writer, write_edge);
    write_pending(writer);
    /* sigrok drops the changes of a file's last instant. */
    ps_t end_ticks = measured.now_ps / writer->tick_ps;
    fprintf(writer->file, "#%" PRId64 "\n",
            end_ticks > writer->written.time_ps ? end_ticks : writer->written.time_ps + 1);
    if (writer->spool_error || fflush(writer->file) || ferror(writer->file))
        return fail(error, "cannot write the waveform: %s", strerror(errno));
    return true;
}

bool vcd_writer_finish(vcd_writer_t *writer, error_text_t *error)
{
    if (!writer)
        return fail(error, "out of memory");
    bool is_written = write_file(writer, error);
    if (writer->spool)
        fclose(writer->spool);
    free(writer);
    return is_written;
}
