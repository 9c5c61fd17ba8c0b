#include "frontend/fix/text/sent.h"

#include "frontend/fix/framing.h"

#include <stdlib.h>

static bool append(sent_list_t *list, sent_t item)
{
    if (list->count == list->room) {
        size_t room = list->room ? 2 * list->room : 1024;
        sent_t *items = room <= MAX_SENT ? realloc(list->items, room * sizeof *items) : NULL;
        if (!items)
            return false;
        list->items = items;
        list->room = room;
    }
    list->items[list->count++] = item;
    return true;
}

typedef struct {
    sent_list_t *list;
    const change_t *change; /* if there is one, items get the steps that they had before it */
    lineage_t lineage;
    framing_t framing;
    uint64_t step;
    sent_t next;
} lister_t;

static bool list_step(void *context, const event_t *event)
{
    lister_t *lister = context;
    sent_t item = lister->next;
    bool is_data;
    uint64_t step = lister->change ? lineage_next(&lister->lineage, lister->change) : lister->step;
    if (event->kind == EVENT_WAIT && event->duration_ps)
        lister->next = (sent_t){.wait_line = event->line, .wait_ps = event->duration_ps};
    if (framing_take(&lister->framing, event, lister->step++, &is_data)) {
        item.kind = is_data ? SENT_DATA : SENT_COMMAND;
        item.value = *event->bytes;
        item.address = lister->framing.is_transfer ? lister->framing.address : 0;
    } else if (event->kind == EVENT_RESET || event->kind == EVENT_TOUCH_RESET || event->kind == EVENT_RAIL) {
        item.kind = SENT_SIGNAL;
        item.value = (uint8_t)((unsigned)event->kind << 4 | event->value << 1 | (event->millivolts != 0));
    } else {
        return true;
    }
    item.plan = step == INSERTED_STEP ? PLAN_ADD : PLAN_KEEP;
    item.line = event->line;
    item.step = (uint32_t)step;
    lister->next = (sent_t){0};
    return append(lister->list, item);
}

/* Even an empty list gets its memory, because C allows no arithmetic on a null pointer. */
static bool make_empty(sent_list_t *list)
{
    list->count = 0;
    bool has_room = append(list, (sent_t){0});
    list->count = 0;
    return has_room;
}

bool sent_list_fill(sent_list_t *list, version_t version)
{
    return make_empty(list) && version_play_steps(version, list_step, &(lister_t){.list = list});
}

static bool merge(sent_list_t *plan, const sent_list_t *before, const sent_list_t *after)
{
    const sent_t *next = after->items, *end = next + after->count;
    bool fits = true;
    for (size_t i = 0; fits && i <= before->count; i++) {
        while (fits && next < end && next->plan == PLAN_ADD)
            fits = append(plan, *next++);
        if (i == before->count)
            break;
        sent_t old = before->items[i];
        old.plan = PLAN_REMOVE;
        fits = fits && append(plan, next < end && next->step == old.step ? *next++ : old);
    }
    return fits && next == end;
}

static void mark_opcodes(sent_list_t *plan, const controller_t *chip)
{
    unsigned awaited = 0;
    for (sent_t *item = plan->items; item < plan->items + plan->count; item++) {
        if (item->plan == PLAN_REMOVE)
            continue;
        item->is_opcode = item->kind == SENT_COMMAND && (!awaited || chip->params_are_data);
        const command_t *command = item->is_opcode ? command_find(chip, item->value) : NULL;
        awaited = command ? command->params : awaited && !item->is_opcode ? awaited - 1 : 0;
    }
}

bool sent_list_plan(sent_list_t *plan, version_t version, const controller_t *chip)
{
    sent_list_t before = {0}, after = {0};
    lister_t lister = {.list = &after, .change = &version.changes[version.count - 1]};
    bool fits = make_empty(plan) && make_empty(&after) && version_play_steps(version, list_step, &lister) &&
                sent_list_fill(&before, (version_t){version.traffic, version.changes, version.count - 1}) &&
                merge(plan, &before, &after);
    mark_opcodes(plan, chip);
    sent_list_free(&before);
    sent_list_free(&after);
    return fits;
}

void sent_list_free(sent_list_t *list)
{
    free(list->items);
    *list = (sent_list_t){0};
}
