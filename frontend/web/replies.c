#include "frontend/web/replies.h"

#include "frontend/input/names.h"
#include "frontend/output/pictures.h"
#include "frontend/output/reports.h"
#include "frontend/web/advice.h"
#include "frontend/web/script.h"

static void reply_seconds(const char *key, ps_t time_ps)
{
    reply_number(key, (double)time_ps / (double)PS_S);
}

void reply_failure(const error_text_t *error)
{
    reply_text("failure", error->text);
}

static void reply_panel(const char *key, const panel_t *panel)
{
    reply_begin_object(key);
    reply_text("name", panel->name);
    reply_text("description", panel->description);
    reply_text("controller", controller_find(panel->controller)->name);
    reply_number("width", panel->width);
    reply_number("height", panel->height);
    reply_end();
}

void reply_panels(void)
{
    reply_text("version", oledemu_version());
    reply_begin_list("panels");
    for (size_t i = 0; i < builtin_panel_count; i++)
        reply_panel(NULL, &builtin_panels[i]);
    reply_end();
}

void reply_warnings(const session_t *session)
{
    reply_begin_list("warnings");
    for (unsigned i = 0; i < session->warning_count && i < MAX_WARNINGS; i++) {
        reply_begin_object(NULL);
        reply_text("text", session->warnings[i]);
        reply_advice(i);
        reply_end();
    }
    reply_end();
    reply_advice(session->warning_count);
}

static void reply_finding(oledemu_t *oled, size_t index)
{
    const oledemu_finding_t *finding = oledemu_finding(oled, index);
    const char *option = inspect_advised_option(oled, index);
    reply_begin_object(NULL);
    reply_text("rule", finding->rule);
    reply_text("severity", severity_names[finding->severity]);
    reply_text("message", finding->message);
    reply_text("fix", finding->fix);
    reply_text("source", finding->source);
    reply_text("time", finding->time_ps ? time_words((ps_t)finding->time_ps).text : "");
    reply_text("option", option ? option : "");
    reply_number("line", finding->line);
    reply_number("count", (double)finding->count);
    reply_flag("isAllowed", finding->allowed);
    reply_flag("isAssumed", finding->assumed);
    reply_flag("isConsequence", finding->cause);
    reply_flag("explainsDark", finding == inspect_why_dark(oled));
    reply_end();
}

void reply_report(const session_t *session)
{
    oledemu_t *oled = session->oled;
    oledemu_bus_t bus = inspect_config(oled)->bus;
    reply_panel("panel", inspect_panel(oled));
    reply_text("guess", session->guess);
    reply_text("format", session->format);
    reply_text("choices", session->choices);
    reply_text("bus", bus ? bus_in_words(bus) : "");
    reply_flag("hasTestCard", session->has_test_card);
    reply_flag("isCode", session->is_code);
    reply_begin_list("findings");
    for (size_t i = 0; oledemu_finding(oled, i); i++)
        reply_finding(oled, i);
    reply_end();
    reply_begin_list("unchecked");
    const char *rule, *why;
    for (size_t i = 0; (rule = oledemu_unchecked(oled, i, &why)); i++) {
        reply_begin_object(NULL);
        reply_text("rule", rule);
        reply_text("why", why);
        reply_end();
    }
    reply_end();
}

void reply_timeline(const timeline_t *timeline, oledemu_t *checked)
{
    reply_number("rowCount", (double)timeline->rows.count);
    reply_number("byteCount", (double)timeline->end.byte_index);
    reply_seconds("seconds", timeline->end.time_ps);
    reply_flag("bytesTakeTime", timeline->bytes_take_time);
    reply_begin_list("activity");
    for (size_t i = 0; i < TIMELINE_BINS; i++)
        reply_number(NULL, timeline->activity[i]);
    reply_end();
    reply_begin_list("findings");
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(checked, i)); i++) {
        moment_t at = {(ps_t)finding->time_ps, finding->byte_index, finding->line};
        reply_begin_object(NULL);
        reply_number("rows", (double)rows_begun(&timeline->rows, at));
        reply_seconds("seconds", at.time_ps);
        reply_end();
    }
    reply_end();
}

void reply_row(const command_row_t *row)
{
    reply_begin_object(NULL);
    reply_text("time", time_words(row->at.time_ps).text);
    reply_number("line", row->at.line);
    reply_text("words", row->words);
    reply_flag("isOdd", row->kind == ENTRY_UNDEFINED || row->kind == ENTRY_IGNORED);
    reply_end();
}

static unsigned fitting_scale(const panel_t *panel, unsigned width, unsigned height)
{
    unsigned scale = MAX_SCALE, pitches = glass_row_position(panel, panel->height);
    while (scale > 1 && (scale * panel->width > width || glass_row_pixels(panel, scale) * pitches > height))
        scale--;
    return scale;
}

void reply_glass(const appearance_t *appearance, unsigned width, unsigned height)
{
    error_text_t error;
    reply_flag("isLit", appearance->lit);
    reply_number("luminance", appearance->glow.full_cd_m2);
    reply_number("frameRate", appearance->frame_hz);
    reply_text("mean", appearance_words(appearance).text);
    if (!write_glass_png("image", &appearance->glow, fitting_scale(appearance->glow.panel, width, height), &error))
        reply_failure(&error);
}

static void reply_change(const repair_t *repair, const change_t *change)
{
    char text[600];
    describe_change(repair, change, text, sizeof text);
    reply_begin_object(NULL);
    reply_text("text", text);
    reply_flag("isInText", change->is_in_text);
    reply_begin_list("clears");
    for (rule_id_t rule = 0; rule < RULE_COUNT; rule++)
        if (change->clears[rule] || rule == change->fault.rule)
            reply_text(NULL, rule_table[rule].name);
    reply_end();
    reply_end();
}

void reply_fix(repair_t *repair, const draft_t *rewritten)
{
    const change_t *sorted[MAX_CHANGES];
    sort_changes(&repair->changes, sorted);
    reply_begin_list("changes");
    for (unsigned i = 0; i < repair->changes.count; i++)
        reply_change(repair, sorted[i]);
    reply_end();
    if (rewritten->text)
        reply_text("text", rewritten->text);

    const oledemu_finding_t *left[MAX_LEFT];
    reply_begin_list("left");
    for (size_t i = 0, count = repair_list_left(repair, left); i < count; i++)
        if (left[i]->severity > OLEDEMU_NOTE && !repair->session.options->allowed[rule_find(left[i]->rule)])
            reply_text(NULL, left[i]->rule);
    reply_end();
}
