/* The search for causes replays the log on a spare module. With no edit, that has to end as the real module did. */
#include "emu/instance.h"
#include "tests/bench.h"

#define INIT "cmd 8D 14 A1 C8 20 00; "

static trial_t trial;

static void replay(oledemu_t *oled, const log_part_t *part)
{
    inspect_skip_causes(oled);
    oledemu_finding(oled, 0);
    trial.real = &oled->module;
    trial.log = part;
    trial.reaches_present = true;
    trial_run(&trial, NULL, 0);
    ck_assert_mem_eq(&trial.module.chip.settings, &oled->module.chip.settings, sizeof(settings_t));
    ck_assert_mem_eq(trial.module.chip.supplies.mv, oled->module.chip.supplies.mv,
                     sizeof trial.module.chip.supplies.mv);
}

static const char *findings_words(const module_t *module, char (*text)[512])
{
    const findings_t *findings = &module->checker.findings;
    **text = '\0';
    for (const finding_t *item = findings->items; item < findings->items + findings->count; item++)
        APPEND(*text, "%s B%u L%u, ", rule_table[item->rule].name, (unsigned)item->at.byte_index, item->at.line);
    return *text;
}

START_TEST(a_replay_has_the_findings_of_the_real_module)
{
    static const char *const cases[] = {
        INIT "data 5A*1000; cmd AF FE; data 01*40; cmd 81",
        "rail vdd on; rail vbat 4.3V; pin res 0; wait 1us; pin res 1; wait 1ms; " INIT "cmd AF; rail vbat off",
        "rail vcc on; " INIT "data FF*1024; cmd AF; pin res 0; wait 1ms; pin res 1; cmd AF",
        "panel ssd1322-256x64; cmd CA 3F; data 01 02; cmd 5C; data 5A*33; cmd AF",
        "panel ssd1316-128x32; cmd 8D 14 20 00 AF 22 04 05; data 5A*200; cmd AE",
        "panel ssd1306-128x32; " INIT "cmd A8 1F DA 02 AF; data 00*512; data 00*20 01*492",
        "set assume-init; cmd 21 00 7F 22 00 07; data 5A*1023; cmd 21 00 7F",
        "bus i2c; " INIT "cmd AF; i2c-start 3C; i2c-send 40; i2c-lost 1024; i2c-stop; cmd FE",
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        char real[512], replayed[512];
        oledemu_t *oled = bench("ssd1306-128x64", cases[i]);
        replay(oled, &oled->log.opening);
        ck_assert_str_eq(findings_words(&trial.module, &replayed), findings_words(&oled->module, &real));
    }
}

START_TEST(a_replay_of_recent_traffic_starts_from_the_state_before_it)
{
    char real[512], replayed[512];
    oledemu_t *oled = bench("ssd1306-128x64", "rail vbat 4V; " INIT "data 00*1024; cmd AF");
    for (unsigned i = 0; i < 400; i++)
        play(oled, "wait 1s; cmd 81 %02X", 0x80 + i % 2);
    play(oled, "cmd A5");
    replay(oled, &oled->log.recent);
    ck_assert_str_eq(findings_words(&trial.module, &replayed), findings_words(&oled->module, &real));
}

START_TEST(a_value_that_was_guessed_is_marked_in_the_replay)
{
    oledemu_t *oled = bench("ssd1306-128x64", "cmd 81 7F A8");
    instance_apply(oled, &(event_t){.kind = EVENT_WRITE, .bytes = &(uint8_t){0}, .count = 1, .unknown = true}, NULL);
    replay(oled, &oled->log.opening);
    ck_assert(trial.command_count == 2 && !trial.commands[0].has_guess && trial.commands[1].has_guess);
    ck_assert(trial.module.checker.since_reset.set_by[REG_MULTIPLEX].is_unknown);
}

static int oddity_of(const char *lines)
{
    oledemu_t *oled = bench("ssd1306-128x64", lines);
    replay(oled, &oled->log.opening);
    return oddity_points(&trial, (line_habits_t){true, true});
}

/* The points themselves are open to tuning. This only says which of two inputs has to be the odder, if either. */
START_TEST(what_no_driver_would_write_is_odd)
{
    static const struct {
        const char *plain, *other;
        bool is_odder;
    } cases[] = {
        {"cmd 81 20", "cmd 81 10; cmd 81 20", true},
        {"cmd 81 20", "cmd 81 20; cmd 81 20", true},
        {"cmd 81 20; cmd 81 20", "cmd 81 10; cmd 81 20", true},
        {"cmd 81 20", "wait 1s; cmd 81 10; wait 200ms; cmd 81 20", true},
        {"cmd 81 20", "cmd 81 10; wait 201ms; cmd 81 20", false},
        {"cmd C8", "cmd C0; cmd C8", true},
        {"cmd AF", "cmd AE; cmd AF", false},
        {"cmd 81 20", "cmd 81 10; cmd B0; data 01*20; cmd 81 20", false},
        {"cmd A6", "cmd A6; cmd E3", true},
        {"cmd A6", "cmd A6; cmd FE", true},
        {"cmd A6", "cmd A6; cmd D6 00", true},
        {"cmd A6", "cmd B0; cmd A6", true},
        {"cmd A6", "cmd A6; cmd B0; cmd 00; cmd 10", false},
        {"cmd A6; data 01*17", "cmd A6; data 01*16; cmd A4", true},
        {"cmd A6", "cmd A6; cmd B0; data 01; cmd A4", false},
        {"cmd 81 20", "cmd 81; cmd 20", true},
        {"cmd A4; cmd A6", "cmd A4 A6", true},
        {"cmd 81 CF", "cmd 81 20", true},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        int difference = oddity_of(cases[i].other) - oddity_of(cases[i].plain);
        ck_assert_msg(cases[i].is_odder ? difference > 0 : !difference, "%s: %d", cases[i].other, difference);
    }
}

SUITE(replay, a_replay_has_the_findings_of_the_real_module, a_replay_of_recent_traffic_starts_from_the_state_before_it,
      a_value_that_was_guessed_is_marked_in_the_replay, what_no_driver_would_write_is_odd)
