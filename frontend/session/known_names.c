#include "frontend/session/known_names.h"

#include "frontend/common/output_file.h"
#include "frontend/session/spelling.h"
#include "panels/load.h"

#include <string.h>
#include <strings.h>

/* A common board is named after its chip. */
unsigned panel_commonness(const panel_t *panel)
{
    bool is_board = strncmp(panel->name, panel->controller, strlen(panel->controller)) == 0;
    return is_board * (unsigned)MAX_PIXELS + (unsigned)panel->width * panel->height;
}

const panel_t *panel_named(const char *name)
{
    const panel_t *commonest = NULL;
    for (const panel_t *panel = builtin_panels; panel < builtin_panels + builtin_panel_count; panel++) {
        if (strcasecmp(panel->name, name) == 0)
            return panel;
        if (strcasecmp(panel->controller, name) == 0 &&
            (!commonest || panel_commonness(panel) > panel_commonness(commonest)))
            commonest = panel;
    }
    return commonest;
}

bool find_panel(const char *name, panel_t *panel, error_text_t *error)
{
    const panel_t *named = panel_named(name);
    if (named) {
        *panel = *named;
        return true;
    }
    if (has_extension(name, ".json") || path_name(name) != name) {
        panel_error_t refusal;
        return panel_load(name, panel, &refusal) || fail(error, "%s", refusal.text);
    }
    spelling_t spelling = {.typed = name, .length = strlen(name)};
    const controller_t *chip;
    for (size_t i = 0; (chip = controller_at(i)); i++)
        spelling_compare(&spelling, chip->id);
    for (size_t i = 0; i < builtin_panel_count; i++)
        spelling_compare(&spelling, builtin_panels[i].name);
    return fail(error, "there is no panel '%.80s'.%s 'oledemu panels' lists them all.", name,
                spelling_suggestion(&spelling, ""));
}

bool refuse_rule(const char *name, size_t length, error_text_t *error)
{
    enum { SHOWN = 80 };
    spelling_t spelling = {.typed = name, .length = length};
    for (const rule_t *rule = rule_table; rule < rule_table + RULE_COUNT; rule++)
        spelling_compare(&spelling, rule->name);
    return fail(error, "there is no rule '%.*s'.%s 'oledemu rules' lists them all.",
                length < SHOWN ? (int)length : SHOWN, name, spelling_suggestion(&spelling, ""));
}
