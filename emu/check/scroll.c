/* The rules of scrolling. */
#include "emu/check/shared.h"

enum { SHIFT_FRAMES = 2 };

static void check_shift_is_over(checker_t *checker, const char *what, moment_t at)
{
    ps_t elapsed_ps = time_since(checker, checker->since_reset.shift);
    ps_t limit_ps = SHIFT_FRAMES * chip_frame_ps(chip_of(checker));
    if (elapsed_ps >= limit_ps)
        return;
    edit_t edit = {.kind = EDIT_WAIT, .at = at, .amount = limit_ps - elapsed_ps};
    report(checker,
           ABOUT(RULE_SCROLL_TOO_SOON, .is_interval = true, .needs_time = true, .measured_ps = elapsed_ps,
                 .limit_ps = limit_ps, .edit = &edit),
           "%s %s after a content scroll. The scroll can take two frames, which is %s.\n"
           "Wait for two frames after each content scroll.",
           what, time_words(elapsed_ps).text, time_words(limit_ps).text);
}

void check_scroll_access(checker_t *checker)
{
    if (chip_is_scrolling(chip_of(checker)) && !is_repeat(checker, ABOUT(RULE_SCROLL_RAM_ACCESS))) {
        advice_t advice = advise_action_before(checker, next_byte(checker), ACTION_SCROLL_STOP);
        report_anew(checker, ABOUT(RULE_SCROLL_RAM_ACCESS, .edit = &advice.edit),
                    "The RAM is accessed while the scroll is moving it.\n"
                    "Stop the scroll (%s) before drawing, and start it again (%s) afterwards.",
                    advice.bytes.text, action_opcode(checker, ACTION_SCROLL_START).text);
    }
    if (checker->since_reset.shift.has_come)
        check_shift_is_over(checker, "The RAM is accessed", next_byte(checker));
}

static void put_in_order(uint8_t pair[2])
{
    uint8_t lower = pair[0] < pair[1] ? pair[0] : pair[1];
    pair[1] = pair[0] < pair[1] ? pair[1] : pair[0];
    pair[0] = lower;
}

static void check_area(checker_t *checker, const command_t *command, register_id_t first)
{
    const chip_t *chip = chip_of(checker);
    area_t area = chip_area(chip, first);
    bool by_page = area.first_page > area.last_page;
    if (!by_page && area.first_column <= area.last_column)
        return;
    settings_t wanted = chip->settings;
    put_in_order(&wanted.reg[first]);
    put_in_order(&wanted.reg[first + 2]);
    command_bytes_t ordered = settings_encode_command(&wanted, command);
    advice_t advice = advise_instead(checker, ordered.bytes, ordered.count);
    report(checker, ABOUT(RULE_SCROLL_AREA, .at = &checker->since_reset.command_at, .edit = &advice.edit),
           "The scroll's first %s, %u, is after its last, %u, so nothing moves sideways.\n"
           "Give the lower one first: %s. On the %s this command has %u parameters.",
           by_page ? chip->controller->layout->page_name : "column", by_page ? area.first_page : area.first_column,
           by_page ? area.last_page : area.last_column, advice.bytes.text, chip->controller->name,
           chip->parser.count - 1);
}

static void check_vertical_area(checker_t *checker)
{
    const chip_t *chip = chip_of(checker);
    const uint8_t *reg = chip->settings.reg;
    unsigned fixed = reg[REG_FIXED_ROWS], moving = reg[REG_MOVING_ROWS];
    unsigned steps = scan_steps(chip->controller, &chip->settings);
    if (reg[REG_SCROLL_ROWS] &&
        (fixed + moving > steps || reg[REG_SCROLL_ROWS] >= moving || reg[REG_START_LINE] >= moving))
        report(
            checker, ABOUT(RULE_SCROLL_AREA, .detail = 1),
            "The vertical scroll has %u fixed and %u moving rows. %u rows are scanned, the step is %u, and the start "
            "line is %u.\nSet the vertical scroll area (%02X). It must fit in the rows that are scanned, and it must "
            "be larger than the step and the start line.",
            fixed, moving, steps, reg[REG_SCROLL_ROWS], reg[REG_START_LINE],
            command_for(chip->controller, REG_MOVING_ROWS)->opcode);
}

static void check_has_setup(checker_t *checker, const command_t *command)
{
    const controller_t *controller = controller_of(checker);
    if (chip_of(checker)->effects.has_setup)
        return;
    settings_t whole = chip_of(checker)->settings;
    whole.reg[REG_SCROLL_FIRST_PAGE] = whole.reg[REG_SCROLL_FIRST_COLUMN] = whole.reg[REG_SCROLL_ROWS] = 0;
    whole.reg[REG_SCROLL_LAST_PAGE] = (uint8_t)(controller->pages - 1);
    whole.reg[REG_SCROLL_LAST_COLUMN] = (uint8_t)(controller->columns - 1);
    edit_t edit = {.at = checker->since_reset.command_at};
    edit_add_command(&edit, controller,
                     settings_encode_command(&whole, command_doing(controller, ACTION_SCROLL_SETUP)));
    report(checker, ABOUT(RULE_SCROLL_NO_SETUP, .edit = &edit),
           "%02X starts a scroll, but none has been set up.\nSet up a scroll first, for example a horizontal one: %s.",
           command->opcode, hex_words(edit.bytes, edit.count).text);
}

void check_scroll_command(checker_t *checker, const command_t *command, const settings_t *before)
{
    since_reset_t *memory = &checker->since_reset;
    if (command->action == ACTION_SCROLL_SETUP) {
        advice_t advice = advise_action_before(checker, memory->command_at, ACTION_SCROLL_STOP);
        if (before->reg[REG_SCROLLING])
            report(checker, ABOUT(RULE_SCROLL_SETUP_WHILE_ACTIVE, .at = &memory->command_at, .edit = &advice.edit),
                   "A scroll is set up while another is running.\nStop the scroll first: %s.", advice.bytes.text);
        check_area(checker, command, REG_SCROLL_FIRST_PAGE);
    } else if (command->action == ACTION_SCROLL_START) {
        check_has_setup(checker, command);
        check_vertical_area(checker);
    } else if (command->action == ACTION_SHIFT) {
        check_area(checker, command, REG_SHIFT_FIRST_PAGE);
        check_shift_is_over(checker, "Another content scroll comes", memory->command_at);
        memory->shift = occasion_now(checker);
    }
}

void check_scrolled(checker_t *checker, unsigned first_cell, unsigned count, unsigned up)
{
    rotate_bytes(checker->since_power_up.tags + first_cell, count, up);
    checker->since_power_up.has_scrolled = true;
    checker->since_power_up.picture_changed_ps = time_now(checker);
    checker->since_reset.has_scrolled_since_write |= chip_is_scrolling(chip_of(checker));
}
