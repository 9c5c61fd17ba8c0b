#include "frontend/session/guess.h"

#include "emu/inspect.h"
#include "emu/wire/wire.h"
#include "frontend/common/events.h"
#include "frontend/session/known_names.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { INIT_BYTES = 256 };
enum { SAMPLE_BYTES = 10000, SAMPLE_EDGES = 70000, SAMPLE_EVENTS = 20000, IMPOSSIBLE = 10000, PUMP_OFF_WEIGHT = 15 };

enum { UNWRITTEN_WEIGHT = 10 };

#define COMMONEST_PANEL "ssd1306-128x64"

/* This chip takes nearly all that an SH1106 driver sends, and it is far rarer. So it has to fit clearly better. */
#define RARE_CHIP "ssd1305"
enum { RARE_CHIP_WEIGHT = 10 };

bool guess_has_enough(const event_queue_t *queue)
{
    return queue->bytes >= SAMPLE_BYTES || queue->edges >= SAMPLE_EDGES || queue->count >= SAMPLE_EVENTS;
}

/* The traffic as bytes, with no time in it, and neighbouring bytes joined so that trying a panel is quick. */
typedef struct {
    event_queue_t queue;
    event_t open;
    uint8_t bytes[256];
    bool uses_touch;
} sample_t;

static void close_run(sample_t *sample)
{
    if (sample->open.count)
        event_queue_add(&sample->queue, &sample->open);
    sample->open.count = 0;
}

static unsigned add_to_sample(void *context, const event_t *event)
{
    sample_t *sample = context;
    bool has_bytes = carries_bytes(event);
    if (event->kind != sample->open.kind || event->value != sample->open.value)
        close_run(sample);
    sample->uses_touch |= event->kind == EVENT_TOUCH ||
                          (event->kind == EVENT_I2C_START && event->value == FT6336U_ADDRESS && event->read);
    if (event->kind == EVENT_I2C_START || event->kind == EVENT_I2C_STOP || event->kind == EVENT_I2C_LOST)
        event_queue_add(
            &sample->queue,
            &(event_t){.kind = event->kind, .value = event->value, .read = event->read, .count = event->count});
    for (size_t i = 0; has_bytes && i < event->count && sample->queue.bytes < 4 * SAMPLE_BYTES; i++) {
        if (sample->open.count == sizeof sample->bytes)
            close_run(sample);
        sample->open.kind = event->kind;
        sample->open.value = event->value;
        sample->open.bytes = sample->bytes;
        sample->bytes[sample->open.count++] = event->bytes[i];
    }
    return DEVICE_NOBODY;
}

static void take_sample(sample_t *sample, const event_queue_t *queue, oledemu_bus_t bus)
{
    wire_t wire;
    wire_sink_t sink = {.context = sample, .event = add_to_sample};
    wire_init(&wire, (bus_t)bus);
    for (const event_t *event = queue->events; event < queue->events + queue->count; event++) {
        if (event->kind == EVENT_EDGES || event->kind == EVENT_PINS)
            wire_feed(&wire, &sink, event);
        else
            add_to_sample(sample, event);
    }
    wire_flush(&wire, &sink, PS_FOREVER);
    close_run(sample);
}

/* Whether that byte is among those that would be the init. */
static bool opens_with(const sample_t *sample, uint8_t byte)
{
    size_t seen = 0;
    for (const event_t *event = sample->queue.events;
         event < sample->queue.events + sample->queue.count && seen < INIT_BYTES; event++) {
        bool is_data = event->kind == EVENT_WRITE && event->value;
        if (event->bytes && !is_data && memchr(event->bytes, byte, event->count))
            return true;
        seen += event->count;
    }
    return false;
}

/* How much a finding speaks against a panel. What a sample that is cut short would give on any panel counts nothing. */
static unsigned weight_of(const oledemu_finding_t *finding, bool sets_multiplex, bool sets_pump)
{
    switch (rule_find(finding->rule)) {
    case RULE_UNDEFINED:
    case RULE_RESERVED:
    case RULE_PARAMETER_AS_COMMAND:
        return finding->severity == OLEDEMU_NOTE ? 4 : 12;
    case RULE_WRONG_DRIVER:
    case RULE_NO_WRITE_COMMAND:
    case RULE_PARAMETER_AS_DATA:
    case RULE_ALL_OFF:
        return 40;
    case RULE_PUMP_OFF: /* A driver that sends the pump's command is written for a chip that has a pump. */
        return sets_pump ? 1 : PUMP_OFF_WEIGHT;
    case RULE_MULTIPLEX: /* A driver that leaves it as reset has it says little about the glass. */
        return sets_multiplex && finding->severity != OLEDEMU_NOTE ? 15 : 5;
    case RULE_COLUMN_OFFSET:
    case RULE_OFF_GLASS:
        return 15;
    case RULE_RANGE:
    case RULE_PAD_LAYOUT:
    case RULE_OFFSET:
    case RULE_OUT_OF_RANGE:
    case RULE_PAGE_OVERRUN:
    case RULE_NO_IREF:
    case RULE_SCROLL_DUMMY_BYTE:
        return 10;
    case RULE_MIRRORED:
    case RULE_PUMP_WITH_EXTERNAL:
        return 3;
    default:
        return 0;
    }
}

static unsigned try_panel(const panel_t *panel, const sample_t *sample, const oledemu_config_t *config, void *memory,
                          bool *lacks_pump_command)
{
    oledemu_status_t status;
    oledemu_config_t trial = {.bus = config->bus,
                              .address = config->address,
                              .filled = true,
                              .external_vcc = config->external_vcc || config->rails & OLEDEMU_VCC,
                              .assume_init = config->assume_init};
    oledemu_t *oled = instance_init(memory, oledemu_size(), panel, &trial, &status);
    if (!oled || (config->rails & OLEDEMU_VBAT && !panel->supplies[RAIL_VBAT].typical_mv))
        return IMPOSSIBLE;
    inspect_skip_causes(oled);
    for (size_t i = 0; i < sample->queue.count; i++)
        if (instance_apply(oled, &sample->queue.events[i], NULL) < 0)
            return IMPOSSIBLE;
    /* The glass is judged only once it is on, and the sample may end before that. */
    bool was_on = inspect_settings(oled)->reg[REG_DISPLAY_ON];
    if (!was_on && !inspect_state(oled).command_pending)
        oledemu_write_byte(oled, OLEDEMU_COMMAND, 0xAF);
    unsigned score = sample->uses_touch && !panel->has_touch ? 20 : 0;
    score += strcmp(panel->controller, RARE_CHIP) == 0 ? RARE_CHIP_WEIGHT : 0;
    bool sets_multiplex = opens_with(sample, command_for(inspect_chip(oled), REG_MULTIPLEX)->opcode);
    const command_t *pump = command_for(inspect_chip(oled), REG_PUMP);
    bool sets_pump = pump && opens_with(sample, pump->opcode);
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(oled, i)); i++)
        score +=
            was_on || rule_find(finding->rule) != RULE_PUMP_OFF ? weight_of(finding, sets_multiplex, sets_pump) : 0;
    /* Firmware need not draw everywhere, so this counts only against a panel on which the picture is also out of place.
     */
    if (oledemu_found(oled, rule_table[RULE_UNWRITTEN].name) && oledemu_found(oled, rule_table[RULE_OFFSET].name))
        score += UNWRITTEN_WEIGHT;
    *lacks_pump_command = was_on && oledemu_found(oled, rule_table[RULE_PUMP_OFF].name);
    return score;
}

/* Of panels that fit equally, the commoner chip wins, then a common board over a named module, then the larger. */
static unsigned preference(const panel_t *panel)
{
    unsigned rank = 0;
    while (strcmp(controller_at(rank)->id, panel->controller) != 0)
        rank++;
    return (rank + 1) * MOST_COMMONNESS - panel_commonness(panel);
}

const char *guess_panel(const event_queue_t *queue, const oledemu_config_t *config, char *why, size_t size)
{
    sample_t sample = {0};
    take_sample(&sample, queue, config->bus);
    void *memory = malloc(oledemu_size());
    bool lacks_pump_command = false, unused;
    const panel_t *best = builtin_panel(COMMONEST_PANEL);
    unsigned least = try_panel(best, &sample, config, memory, &lacks_pump_command);
    lacks_pump_command &= least == PUMP_OFF_WEIGHT;
    for (const panel_t *panel = builtin_panels; panel < builtin_panels + builtin_panel_count; panel++) {
        if (!least && preference(panel) >= preference(best))
            continue;
        unsigned score = try_panel(panel, &sample, config, memory, &unused);
        if (score < least || (score == least && preference(panel) < preference(best))) {
            least = score;
            best = panel;
        }
    }
    snprintf(why, size, "guessed from the commands; --panel chooses another%s",
             lacks_pump_command && strcmp(best->controller, "ssd1306") != 0
                 ? ".\nThe init has no 8D 14: if the chip is an SSD1306, that leaves the real glass dark"
                 : "");
    free(memory);
    event_queue_clear(&sample.queue);
    return best->name;
}
