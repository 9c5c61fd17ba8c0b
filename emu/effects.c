/* What the chip does to the picture by itself, at the ends of frames: scrolling, content scroll, fade and blink. */
#include "emu/machine.h"

#include <string.h>

enum { FADE_STEPS = 16, SHIFT_FRAMES = 2 };

typedef struct {
    unsigned first_line, last_line, first_column, last_column;
} area_t;

static area_t area_at(const oledemu_t *oled, register_id_t first)
{
    const uint8_t *reg = oled->settings.reg + first;
    return (area_t){reg[0], reg[1], reg[2], reg[3]};
}

static void rotate_bytes(uint8_t *bytes, unsigned count, unsigned up)
{
    uint8_t copy[MAX_LINE_BYTES];
    memcpy(copy, bytes, count);
    memcpy(bytes + up, copy, count - up);
    memcpy(bytes, copy + count - up, up);
}

static void rotate_up_one_nibble(uint8_t *bytes, unsigned count)
{
    for (unsigned i = 0, carry = bytes[count - 1] >> 4U; i < count; i++) {
        unsigned byte = bytes[i];
        bytes[i] = (uint8_t)(byte << 4 | carry);
        carry = byte >> 4;
    }
}

/* Mono chips scroll along the column addresses, and the SSD1327 along its segments, one pixel a step. */
static void rotate_area(oledemu_t *oled, area_t area, bool left, uint64_t steps)
{
    const controller_t *chip = oled->chip;
    if (area.first_column > area.last_column)
        return;
    bool mirrored = oled->settings.reg[REG_SEGMENT_REMAP], gray = is_gray(chip);
    unsigned count = area.last_column - area.first_column + 1, pixels = count << gray;
    unsigned first = mirrored ? chip->columns - 1U - area.last_column : area.first_column,
             up = (unsigned)(steps % pixels);
    if (left != (mirrored && !gray))
        up = (pixels - up) % pixels;
    for (unsigned line = area.first_line; line <= area.last_line && line < chip->lines; line++) {
        unsigned cell = line * line_bytes(chip) + first;
        rotate_bytes(oled->ram + cell, count, up >> gray);
        rotate_bytes(oled->origins + cell, count, up >> gray);
        if (gray && up % 2)
            rotate_up_one_nibble(oled->ram + cell, count);
    }
    oled->effects.moved = true;
}

static unsigned scroll_interval(const oledemu_t *oled)
{
    return oled->chip->clocking.scroll_frames[oled->settings.reg[REG_SCROLL_INTERVAL]];
}

static unsigned fade_interval(const oledemu_t *oled)
{
    return 8U * (oled->settings.reg[REG_FADE_INTERVAL] + 1U);
}

static bool is_fading(const oledemu_t *oled)
{
    unsigned mode = oled->settings.reg[REG_FADE];
    return mode == FADE_BLINK || (mode && oled->effects.fade_frames / fade_interval(oled) < FADE_STEPS);
}

static void scroll(oledemu_t *oled, uint64_t frames)
{
    effects_t *effects = &oled->effects;
    const uint8_t *reg = oled->settings.reg;
    uint64_t steps = (effects->scroll_frames + frames) / scroll_interval(oled);
    effects->scroll_frames = (unsigned)((effects->scroll_frames + frames) % scroll_interval(oled));
    if (!steps)
        return;
    oled->scan.still_frames = 1;
    if (reg[REG_SCROLL_COLUMNS]) {
        rotate_area(oled, area_at(oled, REG_SCROLL_FIRST_LINE), reg[REG_SCROLL_LEFT], steps);
        effects->moved_since_write = true;
    }
    if (reg[REG_MOVING_ROWS])
        effects->scrolled_rows =
            (unsigned)((effects->scrolled_rows + steps * reg[REG_SCROLL_ROWS]) % reg[REG_MOVING_ROWS]);
}

static void shift_content(oledemu_t *oled)
{
    effects_t *effects = &oled->effects;
    const uint8_t *area = effects->shift_area;
    rotate_area(oled, (area_t){area[0], area[1], area[2], area[3]}, effects->shift_left, 1);
    effects->shift_owed = false;
}

/* These act between frames, so the frame that follows is wholly of the new state: it counts as the first still one. */
void effects_run_frames(oledemu_t *oled, uint64_t frames)
{
    effects_t *effects = &oled->effects;
    if (effects->shift_owed) {
        shift_content(oled);
        oled->scan.still_frames = 1;
    }
    if (oled->settings.reg[REG_SCROLLING] && effects->has_setup)
        scroll(oled, frames);
    if (is_fading(oled) && effects->fade_frames % fade_interval(oled) + frames >= fade_interval(oled))
        oled->scan.still_frames = 1;
    effects->fade_frames += frames;
}

/* How many frames are the same as the last, counting the one at whose end something changes. */
uint64_t effects_still_frames(const oledemu_t *oled)
{
    uint64_t frames = UINT64_MAX;
    if (oled->settings.reg[REG_SCROLLING] && oled->effects.has_setup)
        frames = scroll_interval(oled) - oled->effects.scroll_frames % scroll_interval(oled);
    uint64_t to_fade_step = fade_interval(oled) - oled->effects.fade_frames % fade_interval(oled);
    return is_fading(oled) && to_fade_step < frames ? to_fade_step : frames;
}

/* The datasheets give neither the size nor the number of the steps. These are 16 equal ones. */
float effects_fade(const oledemu_t *oled)
{
    unsigned mode = oled->settings.reg[REG_FADE];
    if (mode == FADE_OFF)
        return 1;
    uint64_t step = oled->effects.fade_frames / fade_interval(oled);
    if (mode == FADE_BLINK)
        step = step / FADE_STEPS % 2 ? FADE_STEPS - step % FADE_STEPS : step % FADE_STEPS;
    float gone = step < FADE_STEPS ? (float)step / FADE_STEPS : 1;
    return mode == FADE_IN ? gone : 1 - gone;
}

static void check_shift_is_over(oledemu_t *oled, const char *what)
{
    ps_t elapsed_ps = oled->now_ps - oled->effects.shift_ps;
    ps_t limit_ps = SHIFT_FRAMES * scan_frame_ps(oled);
    if (elapsed_ps < limit_ps)
        report(oled,
               ABOUT(RULE_SCROLL_TOO_SOON, .is_interval = true, .needs_time = true, .measured_ps = elapsed_ps,
                     .limit_ps = limit_ps),
               "%s %s after a content scroll, which can take two frames, or %s.\nWait two frames after 2C or 2D.", what,
               time_words(elapsed_ps).text, time_words(limit_ps).text);
}

void effects_check_access(oledemu_t *oled)
{
    if (oled->settings.reg[REG_SCROLLING] && oled->effects.has_setup)
        report(oled, ABOUT(RULE_SCROLL_RAM_ACCESS),
               "The RAM is accessed while the scroll is moving it.\n"
               "Stop the scroll with 2E before drawing, and start it again with 2F afterwards.");
    if (oled->effects.shift_ps != PS_NEVER)
        check_shift_is_over(oled, "The RAM is accessed");
}

static void check_area(oledemu_t *oled, area_t area)
{
    bool by_line = area.first_line > area.last_line;
    if (by_line || area.first_column > area.last_column)
        report(oled, ABOUT(RULE_SCROLL_AREA, .at = &oled->parser.at),
               "The scroll's first %s, %u, is after its last, %u, so nothing moves sideways.\n"
               "Give the lower one first. On the %s this command has %u parameters.",
               by_line ? register_name(oled->chip, REG_LINE) : "column", by_line ? area.first_line : area.first_column,
               by_line ? area.last_line : area.last_column, oled->chip->name, oled->parser.count - 1);
}

static void check_vertical_area(oledemu_t *oled)
{
    const uint8_t *reg = oled->settings.reg;
    unsigned fixed = reg[REG_FIXED_ROWS], moving = reg[REG_MOVING_ROWS],
             steps = scan_steps(oled->chip, &oled->settings);
    if (reg[REG_SCROLL_ROWS] &&
        (fixed + moving > steps || reg[REG_SCROLL_ROWS] >= moving || reg[REG_START_LINE] >= moving))
        report(oled, ABOUT(RULE_SCROLL_AREA, .detail = 1),
               "The vertical scroll has %u fixed and %u moving rows, with %u rows scanned, a step of %u and start "
               "line %u.\nSet the area with A3 so that it fits the rows scanned, and is more than the step and the "
               "start line.",
               fixed, moving, steps, reg[REG_SCROLL_ROWS], reg[REG_START_LINE]);
}

static void start_shift(oledemu_t *oled)
{
    effects_t *effects = &oled->effects;
    check_area(oled, area_at(oled, REG_SHIFT_FIRST_LINE));
    check_shift_is_over(oled, "Another comes");
    if (effects->shift_owed)
        shift_content(oled);
    memcpy(effects->shift_area, oled->settings.reg + REG_SHIFT_FIRST_LINE, sizeof effects->shift_area);
    effects->shift_left = oled->settings.reg[REG_SHIFT_LEFT];
    effects->shift_ps = oled->now_ps;
    effects->shift_owed = true;
    /* With no frames to wait for, as in an untimed trace, it acts at once. */
    if (!oled->scan.running || oled->scan.step < 0 || !is_timed(oled))
        shift_content(oled);
    oled->scan.still_frames = 0;
}

void effects_command(oledemu_t *oled, const command_t *command, const settings_t *before)
{
    effects_t *effects = &oled->effects;
    switch (command->action) {
    case ACTION_SCROLL_SETUP:
        if (before->reg[REG_SCROLLING])
            report(oled, ABOUT(RULE_SCROLL_SETUP_WHILE_ACTIVE, .at = &oled->parser.at),
                   "A scroll is set up while another is running.\nSend 2E first.");
        check_area(oled, area_at(oled, REG_SCROLL_FIRST_LINE));
        effects->has_setup = true;
        effects->scroll_frames = 0;
        break;
    case ACTION_SCROLL_START:
        if (!effects->has_setup)
            report(oled, ABOUT(RULE_SCROLL_NO_SETUP),
                   "2F starts a scroll, and none has been set up.\nSend 26 or 27 with its parameters first.");
        check_vertical_area(oled);
        break;
    case ACTION_SCROLL_STOP:
        effects->scroll_frames = effects->scrolled_rows = 0;
        break;
    case ACTION_SHIFT:
        start_shift(oled);
        break;
    case ACTION_FADE:
        effects->fade_frames = 0;
        oled->scan.still_frames = 0;
        break;
    default:
        break;
    }
}
