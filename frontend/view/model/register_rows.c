/* The rails and the registers, as rows of a table. */
#include "frontend/view/model/describe.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *heading;
    register_id_t first, last;
    bool is_drivers_choice; /* so it is not compared with the recommended init */
} group_t;

static const group_t groups[] = {
    {"Display", REG_DISPLAY_ON, REG_LOCKED, false},
    {"Mapping", REG_SEGMENT_REMAP, REG_SEG_SWAP, false},
    {"Addressing", REG_ADDRESSING, REG_PAGE_END, true},
    {"Drive", REG_OSCILLATOR, REG_GPIO, false},
    {"Scroll and fade", REG_SCROLLING, REG_FADE_INTERVAL, true},
};

static unsigned list_supplies(oledemu_t *oled, register_row_t *rows)
{
    state_t state = inspect_state(oled);
    unsigned count = 0, tenths_hz = (unsigned)lround(10 * oledemu_frame_hz(oled));
    for (rail_t rail = 0; rail < RAIL_COUNT; rail++)
        if (rail != RAIL_VBAT || inspect_panel(oled)->supplies[rail].typical_mv)
            rows[count++] =
                (register_row_t){.name = words_of("%s", rail_name(inspect_chip(oled), rail)),
                                 .value = state.rail_mv[rail] ? voltage_words(state.rail_mv[rail]) : words_of("off")};
    rows[count++] = (register_row_t){.name = {"RES#"}, .value = words_of("%s", state.in_reset ? "low" : "high")};
    rows[count++] =
        (register_row_t){.name = {"frame rate"}, .value = words_of("%u.%u Hz", tenths_hz / 10, tenths_hz % 10)};
    rows->heading = "Module";
    return count;
}

static register_row_t row_of(const debugger_t *debugger, const group_t *group, register_id_t id)
{
    oledemu_t *oled = debugger_module(debugger);
    const controller_t *chip = inspect_chip(oled);
    const settings_t *settings = inspect_settings(oled), *recommended = inspect_recommended(oled);
    register_row_t row = {.name = register_label(chip, id),
                          .value = register_words(chip, settings, id),
                          .has_changed = settings->reg[id] != debugger->before.reg[id]};
    if (!group->is_drivers_choice && settings->reg[id] != recommended->reg[id])
        row.recommended = register_words(chip, recommended, id);
    return row;
}

static words_t gray_table_words(const settings_t *settings, const settings_t *recommended)
{
    bool is_usual = memcmp(settings->gray, recommended->gray, GRAY_LEVELS) == 0;
    return words_of("%s%u to %u", is_usual ? "" : "own, ", settings->gray[1], settings->gray[GRAY_LEVELS - 1]);
}

static register_row_t gray_table_row(const debugger_t *debugger)
{
    oledemu_t *oled = debugger_module(debugger);
    const settings_t *settings = inspect_settings(oled);
    return (register_row_t){.name = {"gray table"},
                            .value = gray_table_words(settings, inspect_recommended(oled)),
                            .has_changed = memcmp(settings->gray, debugger->before.gray, GRAY_LEVELS) != 0};
}

unsigned describe_registers(const debugger_t *debugger, register_row_t rows[MAX_REGISTER_ROWS])
{
    const controller_t *chip = inspect_chip(debugger_module(debugger));
    unsigned count = list_supplies(debugger_module(debugger), rows);
    for (const group_t *group = groups; group < groups + LENGTH(groups); group++) {
        unsigned first = count;
        for (register_id_t id = group->first; id <= group->last; id++)
            if (command_for(chip, id))
                rows[count++] = row_of(debugger, group, id);
        if (group->first == REG_OSCILLATOR && is_gray(chip))
            rows[count++] = gray_table_row(debugger);
        if (count > first)
            rows[first].heading = group->heading;
    }
    return count;
}
