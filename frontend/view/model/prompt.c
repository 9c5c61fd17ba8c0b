/* What the user does to the module: lines at the prompt, and the finger. */
#include "frontend/view/model/debugger.h"

#include <string.h>

static void add_meaning(void *context, const entry_t *entry)
{
    typed_line_t *line = context;
    size_t used = strlen(line->meaning);
    text_format(line->meaning + used, sizeof line->meaning - used, "%s%s%s%s", used ? "; " : "", entry->name,
                *entry->detail ? ": " : "", entry->detail);
}

/* It uses the scout's module, so that a line which is refused halfway leaves no trace on the one that is shown. */
static bool try_line(debugger_t *debugger, typed_line_t *line, error_text_t *error)
{
    player_t *spare = &debugger->scout.player;
    listing_t listing;
    stepper_save(&debugger->player.stepper, &spare->snapshot);
    stepper_restore(&spare->stepper, &spare->snapshot);
    listing_init(&listing, spare->stepper.oled, add_meaning, line);
    spare->stepper.listing = &listing;
    bool is_taken = typed_apply(&spare->stepper, line->text, stamp_of(line->step, true), error);
    listing_flush(&listing);
    spare->stepper.listing = NULL;
    return is_taken;
}

static void insert_line(debugger_t *debugger, const typed_line_t *line)
{
    player_t *player = &debugger->player;
    typed_t *typed = &debugger->typed;
    typed_line_t *slot = &typed->lines[player->typed_done];
    memmove(slot + 1, slot, (typed->count++ - player->typed_done) * sizeof *slot);
    *slot = *line;
    debugger->before = *inspect_settings(player->stepper.oled);
    eye_watch(&debugger->eye, player->stepper.oled, SEES_STATE);
    player_advance(player, player->place);
    debugger->playing |=
        debugger_is_at_end(debugger) && !debugger->following && inspect_state(player->stepper.oled).animating;
    debugger_adjust_eye(debugger);
}

bool debugger_type(debugger_t *debugger, const char *text, error_text_t *error)
{
    const player_t *player = &debugger->player;
    typed_line_t line = {player->place.step, player->place.time_ps - player->tape.last.after.time_ps, "", ""};
    if (debugger->typed.count == MAX_TYPED_LINES)
        return fail(error, "At most %d typed lines are kept. Remove one first.", MAX_TYPED_LINES);
    if (snprintf(line.text, sizeof line.text, "%s", text) >= TYPED_LINE_BYTES)
        return fail(error, "The line is too long.");
    bool is_taken = try_line(debugger, &line, error);
    if (is_taken)
        insert_line(debugger, &line);
    debugger_typed_changed(debugger);
    return is_taken;
}

void debugger_remove_typed(debugger_t *debugger, unsigned index)
{
    typed_t *typed = &debugger->typed;
    memmove(&typed->lines[index], &typed->lines[index + 1], (--typed->count - index) * sizeof *typed->lines);
    debugger_typed_changed(debugger);
    debugger->before = *inspect_settings(debugger_module(debugger));
    debugger_seek(debugger, debugger->player.place);
    debugger_adjust_eye(debugger);
}

void debugger_turn_touch(const debugger_t *debugger, unsigned *x, unsigned *y)
{
    if (!debugger->summary.turns_touches)
        return;
    *x = oledemu_width(debugger_module(debugger)) - 1 - *x;
    *y = oledemu_height(debugger_module(debugger)) - 1 - *y;
}

void debugger_touch(debugger_t *debugger, bool is_down, unsigned x, unsigned y)
{
    player_t *player = &debugger->player;
    error_text_t unwanted;
    debugger_turn_touch(debugger, &x, &y);
    words_t line = is_down ? words_of("touch %u %u", x, y) : words_of("touch up");
    if (debugger->options.reply_fd && debugger_is_live(debugger))
        debugger_reply(debugger, line.text);
    else
        typed_apply(&player->stepper, line.text, stamp_of(player->place.step, true), &unwanted);
}
