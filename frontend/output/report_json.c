/* docs/reports.md describes the keys. Format 1 only ever gains them. */
#include "frontend/common/output_file.h"
#include "frontend/common/unicode.h"
#include "frontend/output/reports.h"

#include <cJSON.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { REPORT_FORMAT = 1 };

/* JSON can hold control characters, but not bytes that are not UTF-8. */
static cJSON *text_item(const char *text)
{
    char *copy = strdup(text);
    uint32_t code;
    for (size_t at = 0, length; copy && copy[at]; at += length ? length : 1)
        if (!(length = unicode_decode(copy + at, &code)))
            copy[at] = '?';
    cJSON *item = cJSON_CreateString(copy);
    free(copy);
    return item;
}

static void add_text(cJSON *object, const char *key, const char *text)
{
    cJSON_AddItemToObject(object, key, text_item(text));
}

static void add_nanoseconds(cJSON *object, const char *key, ps_t time_ps)
{
    ps_t whole_ns = time_ps / PS_NS;
    cJSON_AddNumberToObject(object, key, (double)whole_ns + (double)(time_ps % PS_NS) / (double)PS_NS);
}

static void add_figure(cJSON *object, const char *key, double value, bool is_known)
{
    cJSON_AddItemToObject(object, key, is_known ? cJSON_CreateNumber(round(100 * value) / 100) : cJSON_CreateNull());
}

static cJSON *finding_item(const session_t *session, const oledemu_finding_t *finding)
{
    cJSON *item = cJSON_CreateObject();
    add_text(item, "rule", finding->rule);
    add_text(item, "severity", severity_names[finding->severity]);
    add_nanoseconds(item, "time_ns", (ps_t)finding->time_ps);
    cJSON_AddNumberToObject(item, "count", (double)finding->count);
    if (finding->line) {
        add_text(item, "file", session->name);
        cJSON_AddNumberToObject(item, "line", finding->line);
    }
    if (finding->limit_ps >= 0) {
        add_nanoseconds(item, "measured_ns", finding->measured_ps);
        add_nanoseconds(item, "limit_ns", finding->limit_ps);
    }
    add_text(item, "message", finding->message);
    add_text(item, "fix", finding->fix);
    add_text(item, "source", finding->source);
    cJSON_AddBoolToObject(item, "assumed", finding->assumed);
    cJSON_AddBoolToObject(item, "allowed", finding->allowed);
    for (size_t i = 0; finding->cause && oledemu_finding(session->oled, i) != finding; i++)
        if (oledemu_finding(session->oled, i) == finding->cause)
            cJSON_AddNumberToObject(item, "follows_from", (double)i);
    return item;
}

static void add_mean(cJSON *report, const appearance_t *appearance)
{
    if (!appearance->mean_ps)
        return;
    cJSON *mean = cJSON_AddObjectToObject(report, "mean_light");
    add_nanoseconds(mean, "time_ns", appearance->mean_ps);
    add_figure(mean, "cycle_frames", appearance->period, appearance->period > 0);
}

static void add_state(cJSON *report, oledemu_t *oled, const appearance_t *appearance)
{
    add_nanoseconds(report, "time_ns", (ps_t)oledemu_now(oled));
    cJSON_AddBoolToObject(report, "lit", appearance->lit);
    add_figure(report, "frame_hz", appearance->frame_hz, true);
    add_figure(report, "update_hz", oledemu_update_hz(oled), oledemu_update_hz(oled) > 0);
    add_figure(report, "cd_m2", appearance->lit ? appearance->glow.full_cd_m2 : 0, true);
    add_figure(report, "power_mw", appearance->power_mw, appearance->power_mw >= 0);
    add_mean(report, appearance);
    cJSON *registers = cJSON_AddObjectToObject(report, "registers");
    const char *name;
    for (size_t i = 0; (name = oledemu_register_name(oled, i)); i++)
        cJSON_AddNumberToObject(registers, name, oledemu_register(oled, name));
    cJSON *gray = is_gray(inspect_chip(oled)) ? cJSON_AddArrayToObject(report, "gray_table") : NULL;
    for (size_t level = 0; gray && level < GRAY_LEVELS; level++)
        cJSON_AddItemToArray(gray, cJSON_CreateNumber(inspect_settings(oled)->gray[level]));
}

static void add_lists(cJSON *report, const session_t *session)
{
    cJSON *findings = cJSON_AddArrayToObject(report, "findings"),
          *unchecked = cJSON_AddArrayToObject(report, "unchecked");
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(session->oled, i)); i++)
        cJSON_AddItemToArray(findings, finding_item(session, finding));
    const char *rule, *why;
    for (size_t i = 0; (rule = oledemu_unchecked(session->oled, i, &why)); i++) {
        cJSON *item = cJSON_CreateObject();
        add_text(item, "rule", rule);
        add_text(item, "why", why);
        cJSON_AddItemToArray(unchecked, item);
    }
    cJSON *warnings = cJSON_AddArrayToObject(report, "input_warnings");
    for (unsigned i = 0; i < session->warning_count && i < MAX_WARNINGS; i++)
        cJSON_AddItemToArray(warnings, text_item(session->warnings[i]));
}

static void add_golden(cJSON *report, const session_t *session)
{
    static const char *const results[] = {[GOLDEN_SAME] = "same",
                                          [GOLDEN_UPDATED] = "updated",
                                          [GOLDEN_DIFFERS] = "differs",
                                          [GOLDEN_MISSING] = "missing"};
    const oledemu_difference_t *difference = &session->difference;
    cJSON *golden = cJSON_AddObjectToObject(report, "golden");
    add_text(golden, "file", session->options->expect);
    add_text(golden, "result", results[session->verdict]);
    add_text(golden, "message", difference->message);
    cJSON_AddNumberToObject(golden, "count", (double)difference->count);
    if (!difference->count)
        return;
    cJSON *bounds = cJSON_AddObjectToObject(golden, "bounds");
    cJSON_AddNumberToObject(bounds, "x", difference->bounds.x);
    cJSON_AddNumberToObject(bounds, "y", difference->bounds.y);
    cJSON_AddNumberToObject(bounds, "width", difference->bounds.width);
    cJSON_AddNumberToObject(bounds, "height", difference->bounds.height);
}

bool write_json(const char *path, const session_t *session, const appearance_t *appearance, bool passed,
                error_text_t *error)
{
    const panel_t *panel = inspect_panel(session->oled);
    oledemu_bus_t bus = inspect_config(session->oled)->bus;
    cJSON *report = cJSON_CreateObject();
    cJSON_AddNumberToObject(report, "format", REPORT_FORMAT);
    add_text(report, "input", session->name);
    cJSON_AddBoolToObject(report, "passed", passed);
    if (*session->failure)
        add_text(report, "failure", session->failure);
    add_text(report, "panel", panel->name);
    cJSON_AddBoolToObject(report, "panel_guessed", *session->guess != '\0');
    add_text(report, "controller", panel->controller);
    cJSON_AddNumberToObject(report, "width", panel->width);
    cJSON_AddNumberToObject(report, "height", panel->height);
    cJSON_AddItemToObject(report, "bus", bus ? text_item(bus_names[bus]) : cJSON_CreateNull());
    add_state(report, session->oled, appearance);
    add_lists(report, session);
    if (session->options->expect)
        add_golden(report, session);

    char *text = cJSON_Print(report);
    cJSON_Delete(report);
    output_t output = {0};
    bool opened = text ? output_open(&output, path, error) : fail(error, "%s: not enough memory", path);
    if (opened)
        fprintf(output.file, "%s\n", text);
    cJSON_free(text);
    return opened && output_commit(&output, error);
}
