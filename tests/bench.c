#include "tests/bench.h"

#include "frontend/input/trace_line.h"
#include "panels/load.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void apply_event(void *context, const event_t *event)
{
    ck_assert_int_ge(instance_apply(context, event, NULL), 0);
}

static void parse_lines(trace_t *trace, const char *lines, oledemu_t *oled)
{
    for (size_t length; *lines; lines += length + strspn(lines + length, "; ")) {
        char line[1024];
        error_text_t error;
        length = strcspn(lines, ";");
        snprintf(line, sizeof line, "%.*s", (int)length, lines);
        trace->line++;
        bool parsed = trace_parse_line(trace, line, oled ? apply_event : NULL, oled, &error);
        ck_assert_msg(parsed, "%.*s: %s", (int)length, lines, error.text);
    }
}

static oledemu_t *set_up(const panel_t *panel, const char *lines)
{
    static uint8_t memory[OLEDEMU_MEMORY_BYTES];
    trace_t trace = {.config.filled = true};
    parse_lines(&trace, lines, NULL);
    oledemu_config_t config = trace_config(&trace);
    oledemu_status_t status;
    panel = config.panel ? builtin_panel(config.panel) : panel;
    ck_assert_ptr_nonnull(panel);
    oledemu_t *oled = instance_init(memory, sizeof memory, panel, &config, &status);
    ck_assert_int_eq(status, OLEDEMU_OK);
    parse_lines(&(trace_t){0}, lines, oled);
    return oled;
}

oledemu_t *bench(const char *panel, const char *lines)
{
    return set_up(builtin_panel(panel), lines);
}

oledemu_t *bare_chip(const char *controller, const char *lines)
{
    const controller_t *chip = controller_find(controller);
    char json[512], segs[64];
    snprintf(segs, sizeof segs, chip->segs > 256 ? "[0, 127], [352, %u]" : "[0, %u]", chip->segs - 1);
    snprintf(json, sizeof json,
             "{\"name\": \"bare\", \"controller\": \"%s\", \"supply\": \"external\", \"init\": \"AF\","
             " \"x\": {\"pads\": \"seg\", \"runs\": [%s]}, \"y\": {\"pads\": \"com\", \"runs\": [[0, %u]]}}",
             controller, segs, chip->coms - 1);
    panel_t panel;
    panel_error_t error;
    ck_assert_msg(panel_parse("bare", json, strlen(json), &panel, &error), "%s", error.text);
    return set_up(&panel, lines);
}

void play(oledemu_t *oled, const char *format, ...)
{
    char lines[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(lines, sizeof lines, format, arguments);
    va_end(arguments);
    parse_lines(&(trace_t){.config = *inspect_config(oled)}, lines, oled);
}

const oledemu_finding_t *finding_of(oledemu_t *oled, const char *rule)
{
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(oled, i)); i++)
        if (strcmp(finding->rule, rule) == 0)
            break;
    return finding;
}

const char *lit_pixels(oledemu_t *oled)
{
    static char text[1024];
    static uint8_t levels[MAX_PIXELS];
    ck_assert_int_eq(oledemu_pixels(oled, levels, sizeof levels), OLEDEMU_OK);
    size_t used = 0;
    *text = '\0';
    for (unsigned i = 0, width = oledemu_width(oled); i < width * oledemu_height(oled) && used < sizeof text; i++)
        if (levels[i])
            used += snprintf(text + used, sizeof text - used, oledemu_max_level(oled) > 1 ? "%s%u,%u=%u" : "%s%u,%u",
                             used ? " " : "", i % width, i / width, levels[i]);
    return text;
}
