/* Settings that make the picture too dim, too slow, or other than the RAM holds. */
#include "emu/check/shared.h"

#include <string.h>

enum { LEAST_FRAME_HZ = 50, VCOMH_FAR_PPT = 2500 };
#define LEAST_LIGHT_SHARE 0.1

/* Where a module's datasheet warns of afterimages and gives no time, this is taken. */
enum { USUAL_STILL_S = 3600 };

typedef double (*measure_fn)(const checker_t *checker, const settings_t *settings);

static double light_share(const checker_t *checker, const settings_t *settings)
{
    return light_full_cd_m2(checker->subject.glass, chip_of(checker), settings) / panel_of(checker)->cd_m2;
}

static double frame_hz(const checker_t *checker, const settings_t *settings)
{
    const controller_t *controller = controller_of(checker);
    double clocks = row_pulses(controller, settings).row_clocks * scan_steps(controller, settings);
    return (double)PS_S / (clocks * (double)display_clock_ps(controller, settings, chip_of(checker)->tolerance));
}

/* Gives registers their recommended values, each time the one that helps most, until the measure reaches its goal.
 * Gives the first of them, or REG_NONE if none helps. */
static register_id_t restore_until(const checker_t *checker, settings_t *settings, measure_fn measure, double goal)
{
    register_id_t first = REG_NONE;
    for (double value = measure(checker, settings); value < goal;) {
        register_id_t best = REG_NONE;
        for (register_id_t id = REG_DISPLAY_ON; id < REG_COUNT; id++) {
            if (settings->reg[id] == recommended_of(checker)->reg[id])
                continue;
            settings_t trial = *settings;
            trial.reg[id] = recommended_of(checker)->reg[id];
            double reached = measure(checker, &trial);
            best = reached > value ? id : best;
            value = reached > value ? reached : value;
        }
        if (!best)
            break;
        settings->reg[best] = recommended_of(checker)->reg[best];
        first = first ? first : best;
    }
    return first;
}

static void check_light(checker_t *checker, const settings_t *seen)
{
    const controller_t *controller = controller_of(checker);
    if (panel_of(checker)->lacks_iref_resistor && !seen->reg[REG_INTERNAL_IREF]) {
        settings_t wanted = *seen;
        wanted.reg[REG_INTERNAL_IREF] = 1;
        wanted.reg[REG_HIGH_IREF] = recommended_of(checker)->reg[REG_HIGH_IREF];
        advice_t advice = advise_settings(checker, seen, &wanted);
        report(checker, ABOUT(RULE_NO_IREF, .at = set_at(checker, REG_INTERNAL_IREF), .edit = &advice.edit),
               "This board has no IREF resistor, but the chip uses the external reference, so the glass is very dim.\n"
               "Select the internal reference in the init: %s.",
               advice.bytes.text);
        return;
    }
    double share = light_share(checker, seen);
    if (!glass_is_lit(chip_of(checker), seen) || share >= LEAST_LIGHT_SHARE)
        return;
    settings_t wanted = *seen;
    register_id_t id = restore_until(checker, &wanted, light_share, LEAST_LIGHT_SHARE);
    advice_t advice = advise_settings(checker, seen, &wanted);
    words_t cause =
        id ? words_of("the %s at %s", register_label(controller, id).text, register_words(controller, seen, id).text)
           : words_of("this gray table and supply");
    words_t fix = id ? words_of("change the %s: %s", register_label(controller, id).text, advice.bytes.text)
                     : words_of("use wider pulses, or a higher supply");
    report(checker,
           ABOUT(RULE_DIM, .as = share > 0 ? AS_NOTE : AS_WARNING, .at = set_at(checker, id), .edit = &advice.edit),
           "With %s, the glass %s.\nUnless it is meant to be dim, %s.", cause.text,
           share > 0 ? words_of("gives %u%% of its stated luminance", (unsigned)(100 * share)).text
                     : "gets no current, so it is dark or very dim",
           fix.text);
}

static void check_frame_rate(checker_t *checker, const settings_t *seen)
{
    double hz = frame_hz(checker, seen);
    if (hz >= LEAST_FRAME_HZ)
        return;
    settings_t wanted = *seen;
    register_id_t id = restore_until(checker, &wanted, frame_hz, LEAST_FRAME_HZ);
    advice_t advice = advise_settings(checker, seen, &wanted);
    bool is_enough = frame_hz(checker, &wanted) >= LEAST_FRAME_HZ;
    report(checker, ABOUT(RULE_SLOW_FRAME, .at = set_at(checker, id), .edit = is_enough ? &advice.edit : NULL),
           "The clock settings give %u frames a second, which is seen as flicker.\n%s%s.", (unsigned)hz,
           is_enough ? "Set a faster display clock, or shorter rows: "
                     : "Raise the oscillator frequency, or shorten the rows",
           is_enough ? advice.bytes.text : "");
}

static unsigned vcomh_ppt(const drive_t *drive, const settings_t *settings)
{
    unsigned ppt = drive->vcomh_base_ppt + drive->vcomh_step_ppt * (unsigned)settings->reg[REG_VCOMH];
    return ppt < 10000 ? ppt : 10000;
}

/* Working drivers set it far higher than the modules' own inits do, so only a low level is reported. */
static void check_vcomh(checker_t *checker, const settings_t *seen)
{
    const drive_t *drive = &controller_of(checker)->drive;
    unsigned level = vcomh_ppt(drive, seen), usual = vcomh_ppt(drive, recommended_of(checker));
    if (level + VCOMH_FAR_PPT > usual || checker->since_reset.set_by[REG_VCOMH].has_spare_bits)
        return;
    advice_t advice = advise_recommended(checker, REG_VCOMH);
    report(checker, ABOUT(RULE_VCOMH, .at = set_at(checker, REG_VCOMH), .edit = &advice.edit),
           "The VCOMH level is %u%% of the supply, and this panel's init has %u%%. Rows that should be off can glow, "
           "so the picture is smeared.\nSet the usual VCOMH level: %s.",
           (level + 50) / 100, (usual + 50) / 100, advice.bytes.text);
}

static void check_gray_settings(checker_t *checker, const settings_t *seen)
{
    unsigned widest = seen->gray[GRAY_LEVELS - 1], phases = seen->reg[REG_DISCHARGE] + seen->reg[REG_PRECHARGE];
    if (memcmp(seen->gray, seen->next_gray, GRAY_LEVELS) != 0) {
        advice_t advice = advise_action_before(checker, next_byte(checker), ACTION_GRAY_ENABLE);
        report(checker, ABOUT(RULE_GRAY_TABLE_UNUSED, .edit = &advice.edit),
               "A gray table was sent with %s, but it is not in use.\nEnable the table after sending it: %s.",
               action_opcode(checker, ACTION_GRAY_TABLE).text, advice.bytes.text);
    }
    if (controller_of(checker)->gray.outlasts_phases && widest <= phases)
        report(
            checker, ABOUT(RULE_GRAY_TABLE, .at = set_at(checker, REG_PRECHARGE)),
            "The widest gray pulse is %u clocks. It has to be longer than discharge and precharge together, which are "
            "%u.\nSend a gray table with wider pulses (%s), or shorten the row phases (%02X).",
            widest, phases, action_opcode(checker, ACTION_GRAY_TABLE).text,
            command_for(controller_of(checker), REG_PRECHARGE)->opcode);
}

static void check_effects(checker_t *checker, const settings_t *seen)
{
    const uint8_t *reg = seen->reg;
    register_id_t id = reg[REG_FADE] == FADE_OUT ? REG_FADE : reg[REG_ZOOM] ? REG_ZOOM : REG_INVERT;
    if (reg[id]) {
        advice_t advice = advise_value(checker, id, 0);
        report(checker, ABOUT(RULE_EFFECT_ON, .at = set_at(checker, id), .edit = &advice.edit),
               "%s.\nUnless that is meant, switch it off: %s.",
               id == REG_FADE   ? "Fade-out is on, which ends with the glass dark"
               : id == REG_ZOOM ? "Zoom is on, so each row is shown twice"
                                : "The picture is inverted",
               advice.bytes.text);
    }
    if (reg[REG_OVERRIDE] == SHOW_ALL_ON) {
        advice_t advice = advise_value(checker, REG_OVERRIDE, SHOW_RAM);
        report(checker, ABOUT(RULE_ALL_ON, .at = set_at(checker, REG_OVERRIDE), .edit = &advice.edit),
               "The last display mode was %s (all pixels on), so the glass does not show the RAM.\nMake the display "
               "follow the RAM again: %s.",
               value_bytes(checker, REG_OVERRIDE, SHOW_ALL_ON).text, advice.bytes.text);
    }
}

/* The mounting and the way of drawing are the driver's own choice. A lower contrast does no harm. */
static void check_required_init(checker_t *checker, const settings_t *seen)
{
    const settings_t *required = recommended_of(checker);
    settings_t wanted = *seen;
    if (!*panel_of(checker)->init_source)
        return;
    memcpy(wanted.reg + REG_OSCILLATOR, required->reg + REG_OSCILLATOR, REG_GPIO - REG_OSCILLATOR);
    wanted.reg[REG_INTERNAL_IREF] = required->reg[REG_INTERNAL_IREF];
    if (seen->reg[REG_CONTRAST] > required->reg[REG_CONTRAST])
        wanted.reg[REG_CONTRAST] = required->reg[REG_CONTRAST];
    if (memcmp(&wanted, seen, sizeof wanted) == 0)
        return;
    advice_t advice = advise_settings(checker, seen, &wanted), present = advise_settings(checker, &wanted, seen);
    report(
        checker,
        ABOUT(RULE_INIT_DIFFERS, .at = &advice.edit.at, .source = panel_of(checker)->init_source, .edit = &advice.edit),
        "The module's datasheet requires its own init. These settings differ from it: %s.\nSend the module's values: "
        "%s.",
        present.bytes.text, advice.bytes.text);
}

static void check_still_picture(checker_t *checker, const settings_t *seen)
{
    const panel_t *panel = panel_of(checker);
    const chip_t *chip = chip_of(checker);
    ps_t limit_ps = (panel->still_s ? panel->still_s : USUAL_STILL_S) * PS_S;
    ps_t still_ps = time_now(checker) - checker->since_power_up.picture_changed_ps;
    if (still_ps <= limit_ps || chip_is_scrolling(chip) || !glass_is_lit(chip, seen) ||
        light_of_picture(checker->subject.glass, chip, NULL) <= 0)
        return;
    report(checker, ABOUT(RULE_BURN_IN, .source = panel->still_s ? panel->still_source : NULL),
           "The same picture has been shown for %u s. %s, because it leaves an afterimage (burn-in).\n"
           "Move or invert the picture from time to time, or switch the display off with %s when nobody is looking.",
           (unsigned)(still_ps / PS_S),
           panel->still_s ? words_of("The module allows %u s", (unsigned)panel->still_s).text
                          : "Module makers advise against that",
           value_bytes(checker, REG_DISPLAY_ON, 0).text);
}

void diagnose_drive(checker_t *checker, const settings_t *seen)
{
    check_gray_settings(checker, seen);
    check_effects(checker, seen);
    check_light(checker, seen);
    check_frame_rate(checker, seen);
    check_vcomh(checker, seen);
    check_required_init(checker, seen);
    check_still_picture(checker, seen);
}
