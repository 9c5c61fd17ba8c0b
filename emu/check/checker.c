/* Starting and clearing the checker's memory, recording a finding, and the order of the diagnosis. */
#include "emu/check/shared.h"

#include <string.h>

void forget_registers(checker_t *checker)
{
    memset(&checker->since_reset, 0, sizeof checker->since_reset);
}

void forget_power_up(checker_t *checker)
{
    forget_registers(checker);
    memset(&checker->since_power_up, 0, offsetof(since_power_up_t, tags) + ram_bytes(controller_of(checker)));
}

void checker_init(checker_t *checker)
{
    const check_subject_t *subject = &checker->subject;
    checker->drawing.is_built = false;
    memset(&checker->run, 0, sizeof checker->run);
    memset(&checker->findings, 0, offsetof(findings_t, items));
    forget_power_up(checker);
    for (rail_t rail = 0; rail < RAIL_COUNT; rail++)
        checker->run.rail_is_seen[rail] = subject->config->rails >> rail & 1;
    checker->run.was_powered = subject->chip->supplies.mv[RAIL_VDD];
    checker->run.i2c.address = subject->config->address;
}

void check_assumed_init(checker_t *checker)
{
    since_reset_t *memory = &checker->since_reset;
    memory->is_configured = memory->was_asked_on = memory->was_lit = checker->run.was_lit = true;
    memory->pump_has_run = registers_of(checker)[REG_PUMP];
}

void check_forgets_traffic(checker_t *checker)
{
    bool was_reset = checker->since_power_up.was_reset;
    forget_power_up(checker);
    checker->since_power_up.was_reset = was_reset;
    checker->run.was_lit = checker->run.is_off_on_purpose = false;
}

void check_is_source_code(checker_t *checker)
{
    checker->run.is_source_code = true;
}

void check_copy_input_traits(checker_t *checker, const checker_t *other)
{
    checker->run.is_source_code = other->run.is_source_code;
    checker->run.cut_after = other->run.cut_after;
}

void check_gap(checker_t *checker)
{
    checker->findings.is_closed = true;
}

void check_host_fault(checker_t *checker, rule_id_t rule, uint32_t detail, const char *message, const char *fix)
{
    report(checker, ABOUT(rule, detail), "%s\n%s", message, fix);
}

void check_cut_short(checker_t *checker)
{
    checker->run.cut_after = moment_now(checker).byte_index + 1;
}

const moment_t *check_end_of_init(const checker_t *checker)
{
    return checker->since_reset.end_of_init.has_come ? &checker->since_reset.end_of_init.at : NULL;
}

words_t check_source(const checker_t *checker, rule_id_t rule)
{
    const controller_t *controller = controller_of(checker);
    const panel_t *panel = panel_of(checker);
    bool has_own_pump_sequence = panel->own_waits >> WAIT_PUMP_OFF_TO_VBAT_OFF & 1;
    switch (rule_table[rule].cite) {
    case CITE_TIMING:
        return words_of("%s", check_limits(checker, DEVICE_DISPLAY).source);
    case CITE_POWER:
        return words_of("%s", *panel->wait_source ? panel->wait_source : controller->power_source);
    case CITE_PUMP:
        return words_of("%s", has_own_pump_sequence ? panel->wait_source : controller->power_source);
    case CITE_SUPPLY:
        return words_of("%s", *panel->supply_source ? panel->supply_source : controller->supply_source);
    case CITE_BUS:
        return words_of("%s", controller->bus_source);
    case CITE_SCROLL:
        return words_of("%s", controller->scroll_source ? controller->scroll_source : controller->command_source);
    case CITE_PANEL:
        return words_of("the wiring and init of %s", panel->name);
    case CITE_TOUCH:
        return words_of("FT6336U datasheet, 2.3 and 3.5; REX012864A, 6.4");
    case CITE_HOST:
        return words_of("the datasheet of the microcontroller");
    default:
        return words_of("%s", controller->command_source);
    }
}

void report_anew(checker_t *checker, const about_t *about, const char *format, ...)
{
    unsigned index = findings_add(&checker->findings, about, moment_now(checker), is_timed(checker->subject.time));
    if (!checker->subject.texts || index >= TEXT_SLOTS)
        return;
    finding_text_t *text = &checker->subject.texts[index];
    text->source = about->source ? words_of("%s", about->source) : check_source(checker, about->rule);
    text_format(text->option, sizeof text->option, "%s", about->option ? about->option : "");
    va_list arguments;
    va_start(arguments, format);
    finding_text_set(text, format, arguments);
    va_end(arguments);
}

bool check_is_listed(const checker_t *checker, const finding_t *finding)
{
    return !finding->needs_time && !follows_from_fast_clock(checker, finding);
}

static void diagnose_unfinished(checker_t *checker)
{
    const parser_t *parser = &chip_of(checker)->parser;
    if (is_cut_short(checker))
        return;
    if (parser->command)
        report(checker, ABOUT(RULE_INCOMPLETE, .at = &checker->since_reset.command_at),
               "%02X (%s) has only %u of its %u parameters, so the chip will take the next bytes as the missing "
               "ones.\nSend all %u parameters.",
               parser->bytes[0], parser->command->name, parser->count - 1, parser->command->params,
               parser->command->params);
    check_burst_end(checker);
    check_stream_end(checker);
    check_window_end(checker);
}

static void diagnose_picture(checker_t *checker, const settings_t *seen)
{
    const chip_t *chip = chip_of(checker);
    /* A display that is put to sleep at the end has still shown its picture with these settings. */
    if (!chip->scan.running && !(checker->run.is_off_on_purpose && checker->since_reset.was_lit))
        return;
    glass_map_t map = checker->drawing;
    glass_map_update(&map, checker->subject.glass, seen);
    diagnose_wiring(checker, seen, &map);
    if (chip->scan.running)
        diagnose_drive(checker, seen);
    if (glass_is_lit(chip, seen))
        diagnose_contents(checker, seen, &map);
}

void check_diagnose(checker_t *checker)
{
    settings_t seen = check_seen_settings(checker);
    checker->findings.is_diagnosing = true;
    check_rail_order(checker);
    diagnose_reset(checker);
    diagnose_i2c(checker);
    if (!diagnose_bus(checker)) {
        diagnose_dark(checker, &seen);
        diagnose_driver(checker);
        diagnose_unfinished(checker);
        diagnose_picture(checker, &seen);
        diagnose_supplies(checker, &seen);
    }
    checker->findings.is_diagnosing = false;
}
