#include "emu/module.h"

static const panel_t *module_panel(const module_t *module)
{
    return &module->checker.subject.glass->panel;
}

/* The board supplies the rails that the host does not switch, and only those that the module uses. */
static supplies_t supplied_by_board(const module_t *module, const panel_t *panel, supplies_t supplies)
{
    for (rail_t rail = 0; rail < RAIL_COUNT; rail++) {
        bool is_used = rail == RAIL_VDD || (rail == RAIL_VCC) == supplies.external_vcc;
        if (!module->rail_is_switched[rail])
            supplies.mv[rail] = is_used ? panel->supplies[rail].typical_mv : 0;
    }
    return supplies;
}

static void tell_checker_of_scroll(void *context, unsigned first_cell, unsigned count, unsigned up)
{
    check_scrolled(&((module_t *)context)->checker, first_cell, count, up);
}

void module_link(module_t *module, check_subject_t subject)
{
    subject.time = &module->time;
    subject.chip = &module->chip;
    module->checker.subject = subject;
    module->listener = (chip_listener_t){.context = module, .scrolled = tell_checker_of_scroll};
    module->chip.listener = &module->listener;
}

static void fill_ram(module_t *module)
{
    const oledemu_config_t *config = module->checker.subject.config;
    if (config->filled)
        chip_fill_ram(&module->chip, config->fill);
    else
        chip_fill_ram_with_noise(&module->chip, config->seed);
}

static void start_chip(module_t *module)
{
    const check_subject_t *subject = &module->checker.subject;
    settings_t settings = subject->glass->recommended;
    fill_ram(module);
    module->is_mode_assumed = subject->config->assume_init;
    if (!subject->config->assume_init)
        return;
    settings.reg[REG_PUMP] &= !module->chip.supplies.external_vcc;
    chip_preset(&module->chip, module->time.now.time_ps, &settings);
    check_assumed_init(&module->checker);
}

void module_init(module_t *module, check_subject_t subject)
{
    const oledemu_config_t *config = subject.config;
    const panel_t *panel = &subject.glass->panel;
    supplies_t supplies = {.external_vcc = !panel->pumped || config->external_vcc || config->rails & OLEDEMU_VCC};
    module->time = (timeline_t){0};
    module->is_awake = module->is_writing = false;
    for (rail_t rail = 0; rail < RAIL_COUNT; rail++)
        module->rail_is_switched[rail] = config->rails >> rail & 1;
    chip_init(&module->chip, subject.glass->controller, (tolerance_t)config->oscillator,
              supplied_by_board(module, panel, supplies));
    module_link(module, subject);
    checker_init(&module->checker);
    start_chip(module);
}

void module_take_state(module_t *module, ps_t time_ps, supplies_t supplies, const settings_t *settings)
{
    for (rail_t rail = 0; rail < RAIL_COUNT; rail++)
        module->rail_is_switched[rail] = true;
    module->time.now.time_ps = time_ps;
    module->is_mode_assumed = false;
    module_catch_up(module);
    chip_supply(&module->chip, time_ps, supplies);
    chip_preset(&module->chip, time_ps, settings);
}

void module_forget_traffic(module_t *module)
{
    module_catch_up(module);
    chip_set_reset(&module->chip, module->time.now.time_ps, true);
    chip_set_reset(&module->chip, module->time.now.time_ps, false);
    check_forgets_traffic(&module->checker);
    start_chip(module);
}

/* A rail that first moves before any traffic has been off until then. */
static void take_over_rail(module_t *module, rail_t rail)
{
    supplies_t supplies = module->chip.supplies;
    module->rail_is_switched[rail] = true;
    if (!module->time.now.byte_index && !module->checker.subject.config->assume_init)
        supplies.mv[rail] = 0;
    supplies.external_vcc |= rail == RAIL_VCC;
    chip_supply(&module->chip, module->time.now.time_ps, supplied_by_board(module, module_panel(module), supplies));
    check_rail_appears(&module->checker, rail);
}

void module_set_rail(module_t *module, rail_t rail, int32_t mv, bool already)
{
    module_catch_up(module);
    if (!module->rail_is_switched[rail])
        take_over_rail(module, rail);
    supplies_t supplies = module->chip.supplies;
    bool powers_up = rail == RAIL_VDD && mv && !supplies.mv[rail] && !already;
    check_rail_moves(&module->checker, rail, mv, already);
    supplies.mv[rail] = mv;
    chip_supply(&module->chip, module->time.now.time_ps, supplies);
    if (powers_up)
        fill_ram(module);
    module->is_mode_assumed &= !powers_up;
    module->is_awake = false;
    check_rail_has_moved(&module->checker);
}

void module_set_reset(module_t *module, bool is_low, bool already)
{
    module_catch_up(module);
    check_reset_moves(&module->checker, is_low, already);
    if (module->chip.in_reset == is_low)
        return;
    chip_set_reset(&module->chip, module->time.now.time_ps, is_low);
    module->is_awake = module->is_mode_assumed = false;
}

void module_scan(module_t *module)
{
    if (module->chip.scan.step < 0)
        check_outputs_come_on(&module->checker);
    chip_scan(&module->chip, module->time.now.time_ps);
}

bool module_wake(module_t *module, size_t count)
{
    check_wakes(&module->checker, count);
    module->is_awake = chip_is_listening(&module->chip);
    return module->is_awake;
}

/* The capture has missed the init, and a driver that sets windows will have selected a mode that has them. */
static void follow_assumed_mode(module_t *module, const command_t *command)
{
    settings_t settings = module->chip.settings;
    module->is_mode_assumed = !command_sets(command, REG_ADDRESSING);
    if (command->action != ACTION_WINDOW || settings.reg[REG_ADDRESSING] != ADDRESS_PAGE)
        return;
    settings.reg[REG_ADDRESSING] = ADDRESS_HORIZONTAL;
    chip_preset(&module->chip, module->time.now.time_ps, &settings);
}

parsed_t module_write_command(module_t *module, bool dc, uint8_t byte)
{
    chip_t *chip = &module->chip;
    module_end_pixels(module);
    if (check_wants_opening(&module->checker))
        check_opening(&module->checker, dc, &byte, 1);
    module->time.now.byte_index++;
    if (!chip_takes_as_parameter(chip, dc)) {
        check_opcode_comes(&module->checker, byte);
        module->before_command = chip->settings;
    }
    parsed_t parsed = chip_write_command(chip, module->time.now.time_ps, dc, byte);
    if (parsed.command && module->is_mode_assumed)
        follow_assumed_mode(module, parsed.command);
    /* With no frames to wait for, a content scroll acts at once. */
    if (!is_timed(&module->time))
        chip_finish_shift(chip);
    check_command_byte(&module->checker, byte, parsed, &module->before_command);
    return parsed;
}

uint8_t module_guess_parameter(module_t *module)
{
    const glass_t *glass = module->checker.subject.glass;
    const parser_t *parser = &module->chip.parser;
    settings_t usual = glass->recommended;
    usual.reg[REG_PUMP] &= !module->chip.supplies.external_vcc;
    check_unknown_parameter(&module->checker);
    return settings_encode_command(&usual, parser->command).bytes[parser->count];
}

bool module_begin_pixels(module_t *module, const uint8_t *bytes, size_t count)
{
    ram_access_t access = chip_ram_access(&module->chip, ACTION_WRITE_RAM);
    if (check_wants_opening(&module->checker))
        check_opening(&module->checker, true, bytes, count);
    if (access != RAM_OPEN) {
        check_data_refused(&module->checker, access);
        module->time.now.byte_index++;
        return false;
    }
    check_data_begins(&module->checker, !module->is_writing);
    module->is_writing = true;
    return true;
}

void module_skip_pixels(module_t *module, size_t count)
{
    unsigned size = module->chip.controller->layout->column_bytes;
    check_data_is_missing(&module->checker);
    for (size_t i = 0; i < count / size && module_begin_pixels(module, &(uint8_t){0}, 1); i++) {
        chip_skip_address(&module->chip);
        module->time.now.byte_index += size;
        check_data_block(&module->checker, &(ram_block_t){.bytes = size, .columns = 1});
    }
}

uint8_t module_read(module_t *module, bool dc)
{
    chip_t *chip = &module->chip;
    module_catch_up(module);
    if (!chip->supplies.mv[RAIL_VDD]) {
        module_wake(module, 1);
        return 0;
    }
    if (!dc)
        return chip_read_status(chip);
    ram_access_t access = chip_ram_access(chip, ACTION_READ_RAM);
    if (chip->in_reset || access == RAM_LOCKED || access == RAM_NOT_OPENED)
        return 0;
    check_ram_read(&module->checker);
    return chip_read_ram(chip);
}
