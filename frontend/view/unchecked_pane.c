/* The rules that the input cannot show, under the reason for each. */
#include "frontend/view/screen.h"

#include <ctype.h>
#include <string.h>

enum { SPACING_POINTS = 8, INDENT_POINTS = 12 };

#define INTRODUCTION "These rules have not passed and have not failed, because the input cannot show them."

typedef struct {
    sentence_t reason;
    error_text_t rules;
} group_t;

/* Gives the index of the first rule that has another reason. */
static unsigned take_group(const unchecked_t *unchecked, unsigned index, group_t *group)
{
    const char *reason = unchecked->items[index].reason;
    snprintf(group->reason.text, sizeof group->reason.text, "%c%s.", toupper((unsigned char)*reason), reason + 1);
    *group->rules.text = '\0';
    for (; index < unchecked->count && strcmp(unchecked->items[index].reason, reason) == 0; index++)
        fail(&group->rules, "%s%s%s", group->rules.text, *group->rules.text ? ", " : "", unchecked->items[index].rule);
    return index;
}

void draw_unchecked(screen_t *screen, SDL_Rect box)
{
    canvas_t *canvas = &screen->canvas;
    const unchecked_t *unchecked = &screen->debugger->summary.unchecked;
    int spacing = points(canvas, SPACING_POINTS), indent = points(canvas, INDENT_POINTS);
    int height = paragraph_height(canvas, FONT_SMALL, box.w, INTRODUCTION);
    group_t group;
    if (!unchecked->count) {
        draw_centered(canvas, STYLE(TEXT, COLOR_FAINT), box,
                      debugger_is_loading(screen->debugger) ? "Reading…" : "Every rule was checked.");
        return;
    }
    for (unsigned i = 0; i < unchecked->count;) {
        i = take_group(unchecked, i, &group);
        height += spacing + paragraph_height(canvas, FONT_TEXT, box.w, group.reason.text) +
                  paragraph_height(canvas, FONT_SMALL, box.w - indent, group.rules.text);
    }
    SDL_Rect content = begin_scrolling(screen, box, height, &screen->findings_scroll);
    put_paragraph(canvas, STYLE(SMALL, COLOR_DIM), &content, INTRODUCTION);
    for (unsigned i = 0; i < unchecked->count;) {
        i = take_group(unchecked, i, &group);
        cut_top(&content, spacing);
        put_paragraph(canvas, STYLE(TEXT, COLOR_TEXT), &content, group.reason.text);
        SDL_Rect rules = cut_top(&content, paragraph_height(canvas, FONT_SMALL, box.w - indent, group.rules.text));
        cut_left(&rules, indent);
        put_paragraph(canvas, STYLE(SMALL, COLOR_DIM), &rules, group.rules.text);
    }
    clip(canvas, NULL);
}
