/* Following a finding's advice clears it, and brings no new error. Each panel's own init is spoiled at random, from a
 * fixed seed, and the fix of every finding that has no other cause is then applied. */
#include "frontend/session/test_card.h"
#include "tests/bench.h"

#include <stdio.h>
#include <string.h>

enum { ROUNDS = 12, MAX_TRAFFIC = 256 };

typedef struct {
    size_t count;
    uint8_t bytes[MAX_TRAFFIC];
    bool is_data[MAX_TRAFFIC];
} traffic_t;

static uint32_t random_below(uint32_t *state, uint32_t limit)
{
    *state = *state * 1664525U + 1013904223U;
    return (*state >> 8) % limit;
}

static void add_byte(traffic_t *traffic, bool is_data, uint8_t byte)
{
    traffic->is_data[traffic->count] = is_data;
    traffic->bytes[traffic->count++] = byte;
}

static void add_command(traffic_t *traffic, const controller_t *chip, const uint8_t *bytes, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        add_byte(traffic, i && chip->params_are_data, bytes[i]);
}

static void add_random_command(traffic_t *traffic, const controller_t *chip, uint32_t *state)
{
    uint8_t bytes[1 + MAX_PARAMS];
    const command_t *command;
    do
        command = command_find(chip, bytes[0] = (uint8_t)(0x20 + random_below(state, 0xE0)));
    while (!command || (command->last > command->opcode + 8 && random_below(state, 16)));
    for (unsigned i = 1; i <= command->params; i++)
        bytes[i] = (uint8_t)random_below(state, random_below(state, 2) ? 256 : 8);
    add_command(traffic, chip, bytes, 1U + command->params);
}

/* A command of the init may be left out or changed, and others are added after it. */
static void spoil_init(traffic_t *traffic, const panel_t *panel, const controller_t *chip, uint32_t *state)
{
    traffic->count = 0;
    for (unsigned at = 0, length; at < panel->init_count; at += length) {
        uint8_t bytes[1 + MAX_PARAMS];
        length = 1U + command_find(chip, panel->init[at])->params;
        memcpy(bytes, panel->init + at, length);
        if (!random_below(state, 16))
            bytes[random_below(state, length)] ^= (uint8_t)(1U << random_below(state, 8));
        if (random_below(state, 16))
            add_command(traffic, chip, bytes, length);
    }
    for (unsigned count = random_below(state, 3); count--;)
        add_random_command(traffic, chip, state);
}

static void apply_event(void *oled, const event_t *event)
{
    instance_apply(oled, event, NULL);
}

static oledemu_t *replay(const panel_t *panel, const traffic_t *traffic, const edit_t *edit)
{
    oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = panel->name, .filled = true, .fill = 0x5A});
    for (size_t index = 1; index <= traffic->count + 1; index++) {
        if (edit && edit->at.byte_index == index && edit->kind == EDIT_CLEAR)
            picture_send(oled, (const uint8_t[MAX_PIXELS]){0}, apply_event, oled);
        for (unsigned i = 0; edit && edit->at.byte_index == index && i < edit->count; i++)
            oledemu_write(oled, edit->data_mask >> i & 1, &edit->bytes[i], 1);
        if (index <= traffic->count && !(edit && index - edit->at.byte_index < edit->removed))
            oledemu_write(oled, traffic->is_data[index - 1], &traffic->bytes[index - 1], 1);
    }
    return oled;
}

static uint64_t times_found(oledemu_t *oled, const char *rule)
{
    uint64_t count = 0;
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(oled, i)); i++)
        count += strcmp(finding->rule, rule) == 0 ? finding->count : 0;
    return count;
}

/* A dark glass hides what else is wrong with the picture, and a fix may bring that to light. */
static void check_fix(const panel_t *panel, const traffic_t *traffic, oledemu_t *before, size_t index)
{
    const oledemu_finding_t *fixed = oledemu_finding(before, index), *finding;
    const oledemu_finding_t *next = oledemu_finding(before, index + 1);
    oledemu_t *after = replay(panel, traffic, inspect_fix(before, index));
    bool was_dark = inspect_why_dark(before), is_slip = next && next->cause == fixed;
    char sent[300] = "";
    for (size_t i = 0; i < traffic->count && i < 90; i++)
        sprintf(sent + strlen(sent), "%02X ", traffic->bytes[i]);
    bool is_cleared = times_found(after, fixed->rule) < times_found(before, fixed->rule) ||
                      (is_slip && times_found(after, next->rule) < times_found(before, next->rule));
    ck_assert_msg(is_cleared, "%s: '%s' does not clear %s after %s", panel->name, fixed->fix, fixed->rule, sent);
    for (size_t i = 0; (finding = oledemu_finding(after, i)) && !was_dark; i++)
        ck_assert_msg(finding->severity != OLEDEMU_ERROR || oledemu_found(before, finding->rule),
                      "%s: '%s' brings %s after %s", panel->name, fixed->fix, finding->rule, sent);
    oledemu_free(after);
}

/* A driver clears the RAM that the right settings show, so that advice is followed once they are right. */
static bool can_follow(oledemu_t *oled, size_t index)
{
    const edit_t *edit = inspect_fix(oled, index);
    return edit && (edit->kind == EDIT_BYTES || (edit->kind == EDIT_CLEAR && oledemu_count(oled, OLEDEMU_NOTE) == 1));
}

START_TEST(following_any_advice_clears_its_finding_and_brings_no_error)
{
    static traffic_t traffic;
    unsigned fixes = 0;
    for (size_t number = 0; oledemu_panel_name(number); number++) {
        const panel_t *panel = builtin_panel(oledemu_panel_name(number));
        uint32_t state = (uint32_t)number + 1;
        for (unsigned round = 0; round < ROUNDS; round++) {
            spoil_init(&traffic, panel, controller_find(panel->controller), &state);
            oledemu_t *oled = replay(panel, &traffic, NULL);
            const oledemu_finding_t *finding;
            for (size_t i = 0; (finding = oledemu_finding(oled, i)); i++) {
                if (finding->cause || !can_follow(oled, i))
                    continue;
                check_fix(panel, &traffic, oled, i);
                fixes++;
            }
            oledemu_free(oled);
        }
    }
    ck_assert_uint_gt(fixes, 200);
}

SUITE(advice, following_any_advice_clears_its_finding_and_brings_no_error)
