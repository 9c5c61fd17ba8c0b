/* Looking inside: the public calls for RAM and registers, and the rest for our own front ends. */
#include "emu/instance.h"

#include <string.h>

size_t oledemu_ram(oledemu_t *oled, uint8_t *bytes, size_t count)
{
    if (!oled)
        return 0;
    instance_settle(oled);
    const chip_t *chip = &oled->module.chip;
    unsigned size = ram_bytes(chip->controller), width = page_bytes(chip->controller);
    for (unsigned i = 0; bytes && i < count && i < size; i++)
        bytes[i] = reorder_byte(chip->port.map.order, chip->ram[address_cell(&chip->port.map, i / width, i % width)]);
    return size;
}

const char *oledemu_register_name(const oledemu_t *oled, size_t index)
{
    for (register_id_t id = REG_NONE + 1; oled && id < REG_COUNT; id++)
        if (command_for(oled->glass.controller, id) && !index--)
            return register_name(oled->glass.controller, id);
    return NULL;
}

int oledemu_register(oledemu_t *oled, const char *name)
{
    for (register_id_t id = REG_NONE + 1; oled && name && id < REG_COUNT; id++)
        if (strcmp(register_name(oled->glass.controller, id), name) == 0 && command_for(oled->glass.controller, id))
            return (int)register_value(oled->glass.controller, inspect_settings(oled), id);
    return OLEDEMU_INVALID;
}

void inspect_observe(oledemu_t *oled, const observer_t *observer)
{
    instance_settle(oled);
    oled->hooks.observer = observer ? *observer : (observer_t){0};
}

void inspect_tap(oledemu_t *oled, event_fn tap, void *context)
{
    instance_settle(oled);
    oled->hooks.tap = tap;
    oled->hooks.tap_context = context;
}

void inspect_report(oledemu_t *oled, rule_id_t rule, uint32_t detail, const char *message, const char *fix)
{
    instance_settle(oled);
    finding_list_outdate(oled);
    check_host_fault(&oled->module.checker, rule, detail, message, fix);
    announce_findings(oled);
}

bool inspect_logged_byte(const oledemu_t *oled, uint64_t byte_index, logged_byte_t *sent)
{
    const log_part_t *part = log_entry_of(&oled->log.opening, byte_index) ? &oled->log.opening : &oled->log.recent;
    const log_entry_t *own = log_entry_of(part, byte_index);
    if (!own)
        return false;
    *sent = (logged_byte_t){.value = own->bytes[byte_index - own->at.byte_index], .line = own->at.line};
    for (const log_entry_t *entry = part->entries; entry < part->entries + part->count; entry++) {
        for (unsigned i = 0; entry->at.line == sent->line && i < log_kept_bytes(entry); i++) {
            sent->same_on_line += entry->bytes[i] == sent->value;
            sent->same_before += entry->bytes[i] == sent->value && entry->at.byte_index + i < byte_index;
        }
    }
    return true;
}

void inspect_cut_short(oledemu_t *oled)
{
    instance_settle(oled);
    finding_list_outdate(oled);
    check_cut_short(&oled->module.checker);
}

void inspect_signals(oledemu_t *oled, const pin_signal_t *signals, size_t count)
{
    finding_list_outdate(oled);
    check_signals(&oled->module.checker, signals, count);
    announce_findings(oled);
}

uint8_t inspect_second_display(const oledemu_t *oled)
{
    const uint8_t *called = oled->module.checker.run.i2c.called, own = i2c_display_address(oled);
    return own && called[own] & called[own ^ 1] & ADDRESS_WRITTEN ? own ^ 1 : 0;
}

void inspect_is_source_code(oledemu_t *oled)
{
    finding_list_outdate(oled);
    check_is_source_code(&oled->module.checker);
}

bool inspect_has_gap(const oledemu_t *oled)
{
    return oled->module.checker.findings.is_closed;
}

const panel_t *inspect_panel(const oledemu_t *oled)
{
    return &oled->glass.panel;
}

const controller_t *inspect_chip(const oledemu_t *oled)
{
    return oled->glass.controller;
}

const oledemu_config_t *inspect_config(const oledemu_t *oled)
{
    return &oled->config;
}

const settings_t *inspect_settings(oledemu_t *oled)
{
    instance_settle(oled);
    return &oled->module.chip.settings;
}

const settings_t *inspect_recommended(const oledemu_t *oled)
{
    return &oled->glass.recommended;
}

ps_t inspect_byte_ps(const oledemu_t *oled)
{
    return oled->module.time.byte_ps;
}

moment_t inspect_moment(const oledemu_t *oled)
{
    return instance_moment(oled);
}

words_t inspect_source(const oledemu_t *oled, rule_id_t rule)
{
    return check_source(&oled->module.checker, rule);
}

const uint8_t *inspect_ram(oledemu_t *oled)
{
    instance_settle(oled);
    return oled->module.chip.ram;
}

bool inspect_written(oledemu_t *oled, unsigned cell)
{
    instance_settle(oled);
    return check_is_written(&oled->module.checker, cell);
}

unsigned inspect_cell(const oledemu_t *oled, unsigned page, unsigned column)
{
    return address_cell(&oled->module.chip.port.map, page, column * oled->glass.controller->layout->column_bytes);
}

const frame_t *inspect_scanned(oledemu_t *oled)
{
    instance_settle(oled);
    return &oled->frames.frame;
}

/* False if the scan does not reach that pixel. */
static bool trace_pixel(const glass_t *glass, const glass_map_t *map, const settings_t *settings,
                        unsigned scrolled_rows, unsigned x, unsigned y, pixel_source_t *source)
{
    const controller_t *controller = glass->controller;
    const panel_t *panel = &glass->panel;
    unsigned along = panel->segs_run_down ? y : x, across = panel->segs_run_down ? x : y;
    *source = (pixel_source_t){.seg_pad = panel->seg_pad[along], .com_pad = panel->com_pad[across]};
    if (map->step[across] < 0)
        return false;
    source->step = (unsigned)map->step[across];
    unsigned row = scan_ram_row(controller, settings, source->step, scrolled_rows);
    pixel_bits_t bits = controller->layout->locate(controller, row, map->segment[along]);
    address_map_t addresses = controller->layout->map_addresses(controller, settings);
    source->cell = bits.cell;
    source->mask = bits.mask;
    source->address = address_of_cell(controller, &addresses, bits.cell);
    return true;
}

bool inspect_pixel(oledemu_t *oled, unsigned x, unsigned y, pixel_source_t *source)
{
    const settings_t *settings = inspect_settings(oled);
    glass_map_update(&oled->map, &oled->glass, settings);
    return trace_pixel(&oled->glass, &oled->map, settings, oled->module.chip.effects.scrolled_rows, x, y, source);
}

static unsigned sleep_ua(const oledemu_t *oled)
{
    const chip_t *chip = &oled->module.chip;
    if (chip->settings.reg[REG_REGULATOR] && chip->controller->regulator_sleep_ua)
        return chip->controller->regulator_sleep_ua;
    return oled->glass.panel.sleep_ua ? oled->glass.panel.sleep_ua : chip->controller->sleep_ua;
}

state_t inspect_state(oledemu_t *oled)
{
    instance_settle(oled);
    const chip_t *chip = &oled->module.chip;
    const scan_t *scan = &chip->scan;
    settings_t seen = check_seen_settings(&oled->module.checker);
    state_t state = {.in_reset = chip->in_reset,
                     .lit = glass_is_lit(chip, &seen),
                     .scanning = scan->running && scan->step >= 0,
                     .step = scan->step < 0 ? 0 : (unsigned)scan->step,
                     .frame_number = scan->frames,
                     .row_ps = scan->row_ps,
                     .frame_ps = chip_frame_ps(chip),
                     .frame_start_ps = scan->frame_start_ps,
                     .light_ps = scan->light_ps,
                     .full_cd_m2 = light_full_cd_m2(&oled->glass, chip, &seen),
                     .sleep_ua = chip_is_listening(chip) && !scan->running ? sleep_ua(oled) : 0,
                     .animating = chip_is_animating(chip),
                     .command_pending = chip->parser.command,
                     .address = i2c_display_address(oled)};
    memcpy(state.rail_mv, chip->supplies.mv, sizeof state.rail_mv);
    if (!chip->supplies.external_vcc && scan->running)
        state.rail_mv[RAIL_VCC] = glass_vcc_mv(chip, &chip->settings);
    return state;
}

bool inspect_is_modulated(const oledemu_t *oled)
{
    return check_is_modulated(&oled->module.checker);
}

void inspect_encode(oledemu_t *oled, const uint8_t *levels, encoded_t *encoded)
{
    const glass_t *glass = &oled->glass;
    const panel_t *panel = &glass->panel;
    const settings_t *present = inspect_settings(oled);
    settings_t settings = glass->recommended;
    settings.reg[REG_SEGMENT_REMAP] = present->reg[REG_SEGMENT_REMAP];
    settings.reg[REG_NIBBLE_REMAP] = present->reg[REG_NIBBLE_REMAP];
    glass_map_update(&oled->map, glass, &settings);
    memset(encoded, 0, sizeof *encoded);
    encoded->window = oled->map.window;

    /* The driver counts from its own left and top, wherever the remap and the mounting put them. */
    bool remapped = present->reg[REG_SEGMENT_REMAP] != glass->recommended.reg[REG_SEGMENT_REMAP];
    bool flips_x = oled->config.rotated != (remapped && !panel->segs_run_down);
    bool flips_y = oled->config.rotated != (remapped && panel->segs_run_down);
    for (unsigned y = 0; y < panel->height; y++) {
        for (unsigned x = 0; x < panel->width; x++, levels++) {
            pixel_source_t source;
            if (trace_pixel(glass, &oled->map, &settings, 0, flips_x ? panel->width - 1U - x : x,
                            flips_y ? panel->height - 1U - y : y, &source))
                encoded->bytes[source.address.page * page_bytes(glass->controller) + source.address.byte] |=
                    reorder_byte(oled->module.chip.port.map.order, (uint8_t)(*levels * mask_unit(source.mask)));
        }
    }
}
