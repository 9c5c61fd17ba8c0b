/* The commands that fixes ask for. They are built from the chip's table, so that they are right for every chip. */
#include "emu/check/shared.h"

#include <string.h>

void edit_add_command(edit_t *edit, const controller_t *controller, command_bytes_t command)
{
    edit->kind = EDIT_BYTES;
    if (edit->count + command.count > MAX_EDIT_BYTES)
        return;
    for (unsigned i = 0; i < command.count; i++) {
        edit->data_mask |= (uint64_t)(i && controller->params_are_data) << edit->count;
        edit->bytes[edit->count++] = command.bytes[i];
    }
}

static void add_register(edit_t *edit, const controller_t *controller, settings_t *state, const settings_t *to,
                         register_id_t id)
{
    if (state->reg[id] == to->reg[id])
        return;
    command_bytes_t command = settings_encode(to, controller, id);
    edit_add_command(edit, controller, command);
    settings_run(state, controller, (bytes_t){command.bytes, command.count});
}

void edit_add_settings(edit_t *edit, const controller_t *controller, const settings_t *from, const settings_t *to)
{
    settings_t state = *from;
    for (register_id_t id = REG_DISPLAY_ON + 1; id < REG_SCROLLING; id++)
        if (id != REG_COLUMN && id != REG_PAGE)
            add_register(edit, controller, &state, to, id);
    add_register(edit, controller, &state, to, REG_FADE);
    add_register(edit, controller, &state, to, REG_DISPLAY_ON);
}

static advice_t advice_of(edit_t edit)
{
    return (advice_t){edit, hex_words(edit.bytes, edit.count)};
}

advice_t advise_settings(const checker_t *checker, const settings_t *present, const settings_t *wanted)
{
    const since_reset_t *memory = &checker->since_reset;
    const controller_t *controller = controller_of(checker);
    edit_t edit = {.at = memory->end_of_init.has_come ? memory->end_of_init.at : next_byte(checker)};
    edit_add_settings(&edit, controller, present, wanted);
    const setter_t *last = NULL;
    for (register_id_t id = REG_DISPLAY_ON; id < REG_COUNT; id++)
        if (present->reg[id] != wanted->reg[id] && memory->set_by[id].length &&
            (!last || memory->set_by[id].at.byte_index > last->at.byte_index))
            last = &memory->set_by[id];
    if (!last || !edit.count)
        return advice_of(edit);
    if (edit.count == 1 + command_find(controller, edit.bytes[0])->params) {
        edit.at = last->at;
        edit.removed = last->length;
    } else if (last->at.byte_index >= edit.at.byte_index) {
        edit.at = last->at;
        edit.at.byte_index += last->length;
    }
    return advice_of(edit);
}

advice_t advise_value(const checker_t *checker, register_id_t id, unsigned value)
{
    settings_t present = chip_of(checker)->settings, wanted = present;
    wanted.reg[id] = (uint8_t)value;
    present.reg[id] = (uint8_t)~value; /* so that the command is given even if the register has that value just now */
    return advise_settings(checker, &present, &wanted);
}

advice_t advise_recommended(const checker_t *checker, register_id_t id)
{
    return advise_value(checker, id, recommended_of(checker)->reg[id]);
}

advice_t advise_value_before(const checker_t *checker, moment_t at, register_id_t id, unsigned value)
{
    settings_t wanted = chip_of(checker)->settings;
    edit_t edit = {.at = at};
    wanted.reg[id] = (uint8_t)value;
    edit_add_command(&edit, controller_of(checker), settings_encode(&wanted, controller_of(checker), id));
    return advice_of(edit);
}

advice_t advise_action_before(const checker_t *checker, moment_t at, action_t action)
{
    const controller_t *controller = controller_of(checker);
    edit_t edit = {.at = at};
    edit_add_command(&edit, controller,
                     settings_encode_command(&chip_of(checker)->settings, command_doing(controller, action)));
    return advice_of(edit);
}

advice_t advise_instead(const checker_t *checker, const uint8_t *bytes, unsigned count)
{
    command_bytes_t command = {.count = (uint8_t)count};
    edit_t edit = {.at = checker->since_reset.command_at, .removed = chip_of(checker)->parser.count};
    if (count)
        memcpy(command.bytes, bytes, count);
    edit_add_command(&edit, controller_of(checker), command);
    return advice_of(edit);
}

advice_t advise_while_off(const checker_t *checker)
{
    const chip_t *chip = chip_of(checker);
    command_bytes_t command = {.count = (uint8_t)chip->parser.count};
    edit_t edit = advise_value_before(checker, checker->since_reset.command_at, REG_DISPLAY_ON, 0).edit;
    edit.removed = command.count;
    memcpy(command.bytes, chip->parser.bytes, command.count);
    edit_add_command(&edit, chip->controller, command);
    edit_add_command(&edit, chip->controller, settings_encode(&chip->settings, chip->controller, REG_DISPLAY_ON));
    return advice_of(edit);
}

words_t value_bytes(const checker_t *checker, register_id_t id, unsigned value)
{
    return advise_value_before(checker, moment_now(checker), id, value).bytes;
}

words_t action_opcode(const checker_t *checker, action_t action)
{
    return words_of("%02X", command_doing(controller_of(checker), action)->opcode);
}

const moment_t *set_at(const checker_t *checker, register_id_t id)
{
    const setter_t *set_by = checker->since_reset.set_by;
    return &set_by[set_by[id].length ? id : REG_DISPLAY_ON].at;
}
