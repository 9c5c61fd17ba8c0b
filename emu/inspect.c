/* Looking inside: the public calls for RAM and registers, and the rest for our own front ends. */
#include "emu/machine.h"

#include <string.h>

size_t oledemu_ram(oledemu_t *oled, uint8_t *bytes, size_t count)
{
    if (!oled)
        return 0;
    instance_settle(oled);
    size_t size = ram_bytes(oled->chip), width = line_bytes(oled->chip), column_bytes = oled->chip->column_bytes;
    for (size_t i = 0; bytes && i < count && i < size; i++) {
        size_t cell = inspect_cell(oled, (unsigned)(i / width), (unsigned)(i % width / column_bytes));
        bytes[i] = ram_as_written(oled, oled->ram[cell ^ i % column_bytes]);
    }
    return size;
}

const char *oledemu_register_name(const oledemu_t *oled, size_t index)
{
    for (register_id_t id = REG_NONE + 1; oled && id < REG_COUNT; id++)
        if (command_for(oled->chip, id) && !index--)
            return register_name(oled->chip, id);
    return NULL;
}

int oledemu_register(oledemu_t *oled, const char *name)
{
    for (register_id_t id = REG_NONE + 1; oled && name && id < REG_COUNT; id++)
        if (strcmp(register_name(oled->chip, id), name) == 0 && command_for(oled->chip, id))
            return (int)register_value(oled->chip, inspect_settings(oled), id);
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

const panel_t *inspect_panel(const oledemu_t *oled)
{
    return &oled->panel;
}

const controller_t *inspect_chip(const oledemu_t *oled)
{
    return oled->chip;
}

const oledemu_config_t *inspect_config(const oledemu_t *oled)
{
    return &oled->config;
}

const settings_t *inspect_settings(oledemu_t *oled)
{
    instance_settle(oled);
    return &oled->settings;
}

const settings_t *inspect_recommended(const oledemu_t *oled)
{
    return &oled->recommended;
}

ps_t inspect_byte_ps(const oledemu_t *oled)
{
    return oled->byte_ps;
}

moment_t inspect_moment(const oledemu_t *oled)
{
    return moment_now(oled);
}

const uint8_t *inspect_ram(oledemu_t *oled)
{
    instance_settle(oled);
    return oled->ram;
}

const uint8_t *inspect_origins(oledemu_t *oled)
{
    instance_settle(oled);
    return oled->origins;
}

const uint8_t *inspect_scanned(oledemu_t *oled)
{
    instance_settle(oled);
    return oled->frame;
}

bool inspect_pixel(oledemu_t *oled, unsigned x, unsigned y, pixel_source_t *source)
{
    instance_settle(oled);
    const panel_t *panel = &oled->panel;
    const view_t *view = view_of(oled);
    unsigned along = panel->segs_run_down ? y : x, across = panel->segs_run_down ? x : y,
             width = line_bytes(oled->chip);
    *source = (pixel_source_t){.seg_pad = panel->seg_pad[along], .com_pad = panel->com_pad[across]};
    if (view->step[across] < 0)
        return false;
    source->step = (unsigned)view->step[across];
    unsigned row = scan_ram_row(oled->chip, &oled->settings, source->step, oled->effects.scrolled_rows);
    source->cell = view_cell(oled, row, view->segment[along], &source->mask);
    source->line = inspect_cell(oled, source->cell / width, 0) / width;
    source->column = ram_column_of(oled, source->cell % width);
    return true;
}

state_t inspect_state(oledemu_t *oled)
{
    instance_settle(oled);
    const scan_t *scan = &oled->scan;
    state_t state = {.in_reset = oled->power.in_reset,
                     .lit = is_lit(oled),
                     .scanning = scan->running && scan->step >= 0,
                     .step = scan->step < 0 ? 0 : (unsigned)scan->step,
                     .row_ps = scan->row_ps,
                     .frame_ps = scan_frame_ps(oled),
                     .frame_start_ps = scan->frame_start_ps,
                     .light_ps = scan->light_ps,
                     .full_cd_m2 = light_full_cd_m2(oled),
                     .animating =
                         scan->running && (oled->effects.shift_owed || effects_still_frames(oled) != UINT64_MAX),
                     .command_pending = oled->parser.command,
                     .address = oled->i2c.address};
    for (rail_t rail = 0; rail < RAIL_COUNT; rail++)
        state.rail_mv[rail] = oled->power.rails[rail].mv;
    if (!oled->power.external && scan->running)
        state.rail_mv[RAIL_VCC] = power_panel_mv(oled);
    return state;
}

static void encode_pixel(oledemu_t *oled, unsigned x, unsigned y, uint8_t level, encoded_t *encoded)
{
    pixel_source_t source;
    if (!inspect_pixel(oled, x, y, &source))
        return;
    unsigned byte =
        source.column * oled->chip->column_bytes + (source.cell ^ inspect_cell(oled, source.line, source.column));
    encoded->bytes[source.line * line_bytes(oled->chip) + byte] |=
        ram_as_written(oled, (uint8_t)(level * mask_unit(source.mask)));
    encoded->first_line = source.line < encoded->first_line ? source.line : encoded->first_line;
    encoded->last_line = source.line > encoded->last_line ? source.line : encoded->last_line;
    encoded->first_column = source.column < encoded->first_column ? source.column : encoded->first_column;
    encoded->last_column = source.column > encoded->last_column ? source.column : encoded->last_column;
}

void inspect_encode(oledemu_t *oled, const uint8_t *levels, encoded_t *encoded)
{
    const panel_t *panel = &oled->panel;
    settings_t present = *inspect_settings(oled);
    oled->settings = oled->recommended;
    oled->settings.reg[REG_SEGMENT_REMAP] = present.reg[REG_SEGMENT_REMAP];
    oled->settings.reg[REG_NIBBLE_REMAP] = present.reg[REG_NIBBLE_REMAP];
    oled->view.stale = true;

    /* The driver counts from its own left and top, wherever the remap and the mounting put them. */
    bool remapped = present.reg[REG_SEGMENT_REMAP] != oled->recommended.reg[REG_SEGMENT_REMAP];
    bool flips_x = oled->config.rotated != (remapped && !panel->segs_run_down);
    bool flips_y = oled->config.rotated != (remapped && panel->segs_run_down);
    memset(encoded, 0, sizeof *encoded);
    encoded->first_line = encoded->first_column = UINT8_MAX;
    for (unsigned y = 0; y < panel->height; y++)
        for (unsigned x = 0; x < panel->width; x++)
            encode_pixel(oled, flips_x ? panel->width - 1U - x : x, flips_y ? panel->height - 1U - y : y, *levels++,
                         encoded);
    oled->settings = present;
    oled->view.stale = true;
}
