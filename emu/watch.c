/* The frames as they are scanned, for a caller who watches them or averages their light. */
#include "emu/instance.h"

#include <string.h>

/* How often it is asked whether the host modulates the picture, and a wait that no modulation outlasts. */
#define MODULATION_POLL_PS (2 * PS_MS)
#define LONG_WAIT_PS (100 * PS_MS)

/* The chip's listener has the module as its context. */
static oledemu_t *instance_of(void *module)
{
    return (oledemu_t *)((char *)module - offsetof(oledemu_t, module));
}

static void take_rows(void *context, unsigned first_step, unsigned count)
{
    oledemu_t *oled = instance_of(context);
    frames_add_rows(&oled->frames, &oled->glass, &oled->module.chip, first_step, count);
}

static void take_redrive(void *context, float share)
{
    oledemu_t *oled = instance_of(context);
    frames_redrive(&oled->frames, &oled->glass, &oled->module.chip, share);
}

static void tell_follower(oledemu_t *oled, scanned_t scanned)
{
    hooks_t *hooks = &oled->hooks;
    scanned.frame = &oled->frames.frame;
    scanned.number = oled->module.chip.scan.frames;
    scanned.uncut_ps = oled->frames.last_frame_ps;
    scanned.is_steered = are_registers_modulated(&oled->module.checker);
    hooks->in_callback = true;
    hooks->follower.take(hooks->follower.context, &scanned);
    hooks->in_callback = false;
}

static void take_frames(void *context, int64_t start_ps, int64_t end_ps, uint64_t repeats)
{
    oledemu_t *oled = instance_of(context);
    hooks_t *hooks = &oled->hooks;
    bool differs = !repeats && frames_end(&oled->frames, &oled->glass, &oled->module.chip, end_ps - start_ps);
    if (hooks->exposure)
        frame_add_light(&oled->frames.frame, &oled->glass.panel, repeats ? (float)repeats : 1, hooks->exposure);
    if (hooks->follower.is_following)
        tell_follower(oled, (scanned_t){.count = repeats ? repeats : 1,
                                        .start_ps = start_ps,
                                        .length_ps = end_ps - start_ps,
                                        .differs = differs});
    if (!hooks->on_frame || (!differs && hooks->which_frames == OLEDEMU_CHANGED_FRAMES))
        return;
    hooks->in_callback = hooks->in_frame = true;
    hooks->on_frame(hooks->frame_context, &(oledemu_frame_t){oled->module.chip.scan.frames, (uint64_t)start_ps,
                                                             (uint64_t)end_ps, oled->frames.frame.levels, !differs});
    hooks->in_callback = hooks->in_frame = false;
}

void watch_update(oledemu_t *oled)
{
    const hooks_t *hooks = &oled->hooks;
    chip_listener_t *listener = &oled->module.listener;
    bool is_watched = hooks->on_frame || hooks->exposure || hooks->follower.is_following;
    listener->rows = is_watched ? take_rows : NULL;
    listener->redriven = is_watched ? take_redrive : NULL;
    listener->frames = is_watched ? take_frames : NULL;
    listener->wants_each_repeat = hooks->on_frame && hooks->which_frames == OLEDEMU_EVERY_FRAME;
    if (is_watched && !oled->was_watched) {
        chip_note_change(&oled->module.chip);
        frames_begin(&oled->frames, &oled->glass, &oled->module.chip);
    }
    oled->was_watched = is_watched;
    oled->hooks.follower.next_poll_ps = 0;
}

/* Whether the run stays in one page of the RAM, of which a row of the scan reads either all or nothing. */
static bool is_run_in_one_page(const chip_t *chip)
{
    addressing_t addressing = chip->settings.reg[REG_ADDRESSING];
    return !chip->controller->layout->columns_run_across_rows && chip_pointer_is_in_ram(chip) &&
           (addressing == ADDRESS_HORIZONTAL || addressing == ADDRESS_PAGE);
}

static unsigned page_of_step(const chip_t *chip, unsigned step)
{
    const controller_t *controller = chip->controller;
    unsigned row = scan_ram_row(controller, &chip->settings, step, chip->effects.scrolled_rows);
    return controller->layout->locate(controller, row, 0).cell / page_bytes(controller);
}

/* A row that reads another page looks the same whether it is scanned before the run is stored or after. Without this,
 * a run would be cut after every few bytes while the scan is followed. */
ps_t watch_quiet_until(const oledemu_t *oled, ps_t latest_ps)
{
    const chip_t *chip = &oled->module.chip;
    ps_t quiet_ps = chip_quiet_until(chip);
    bool moves_ram = chip->settings.reg[REG_SCROLLING] || chip->effects.shift_is_due;
    if (quiet_ps < latest_ps && chip->scan.step >= 0 && !moves_ram && is_run_in_one_page(chip)) {
        unsigned page = address_cell(&chip->port.map, chip->settings.reg[REG_PAGE], 0) / page_bytes(chip->controller);
        ps_t frame_end_ps = chip_next_frame_ps(chip);
        for (unsigned step = (unsigned)chip->scan.step + 1;
             quiet_ps < latest_ps && quiet_ps < frame_end_ps && page_of_step(chip, step) != page; step++)
            quiet_ps += chip->scan.row_ps;
    }
    return quiet_ps < latest_ps ? quiet_ps : latest_ps;
}

void watch_poll_modulation(oledemu_t *oled, ps_t wait_ps)
{
    follower_t *follower = &oled->hooks.follower;
    bool is_wanted = wait_ps < LONG_WAIT_PS && check_is_modulated(&oled->module.checker);
    if (is_wanted != follower->is_following) {
        if (is_wanted)
            module_catch_up(&oled->module);
        follower->is_following = is_wanted;
        watch_update(oled);
    }
    follower->next_poll_ps = instance_now(oled) + MODULATION_POLL_PS;
}

void inspect_follow_scan(oledemu_t *oled, bool always, scanned_fn take, void *context)
{
    instance_settle(oled);
    oled->hooks.follower = (follower_t){take, context, .polls = take && !always, .is_following = take && always};
    watch_update(oled);
}

oledemu_status_t oledemu_on_frame(oledemu_t *oled, oledemu_frames_t which, oledemu_frame_fn callback, void *context)
{
    if (!oled || (unsigned)which > OLEDEMU_CHANGED_FRAMES)
        return OLEDEMU_INVALID;
    if (oled->hooks.in_callback)
        return OLEDEMU_BUSY;
    instance_settle(oled);
    oled->hooks.on_frame = callback;
    oled->hooks.frame_context = context;
    oled->hooks.which_frames = which;
    watch_update(oled);
    return OLEDEMU_OK;
}

oledemu_status_t oledemu_frame_light(oledemu_t *oled, float *cd_m2, size_t count)
{
    oledemu_status_t status = check_picture_room(oled, cd_m2, count);
    if (status || !oled->hooks.in_frame)
        return status ? status : OLEDEMU_INVALID;
    memset(cd_m2, 0, glass_pixel_count(&oled->glass) * sizeof *cd_m2);
    if (oled->frames.last_frame_ps)
        frame_add_light(&oled->frames.frame, &oled->glass.panel, 1 / (float)oled->frames.last_frame_ps, cd_m2);
    return OLEDEMU_OK;
}

/* An exposure takes whole frames, so that no row gets one more than the others. */
static ps_t exposure_edge(const oledemu_t *oled)
{
    const scan_t *scan = &oled->module.chip.scan;
    return scan->running && scan->step >= 0 ? scan->frame_start_ps : instance_now(oled);
}

oledemu_status_t oledemu_exposure_begin(oledemu_t *oled, float *cd_m2, size_t count)
{
    oledemu_status_t status = check_picture_room(oled, cd_m2, count);
    if (status || oled->hooks.in_callback || oled->hooks.exposure)
        return status ? status : OLEDEMU_BUSY;
    instance_settle(oled);
    oled->hooks.exposure = memset(cd_m2, 0, glass_pixel_count(&oled->glass) * sizeof *cd_m2);
    oled->hooks.exposure_ps = exposure_edge(oled);
    watch_update(oled);
    return OLEDEMU_OK;
}

oledemu_status_t oledemu_exposure_end(oledemu_t *oled)
{
    if (!oled || !oled->hooks.exposure)
        return OLEDEMU_INVALID;
    if (oled->hooks.in_callback)
        return OLEDEMU_BUSY;
    instance_settle(oled);
    ps_t duration_ps = exposure_edge(oled) - oled->hooks.exposure_ps;
    for (size_t i = 0; i < glass_pixel_count(&oled->glass) && duration_ps > 0; i++)
        oled->hooks.exposure[i] /= (float)duration_ps;
    oled->hooks.exposure = NULL;
    watch_update(oled);
    return OLEDEMU_OK;
}
