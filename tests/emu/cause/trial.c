/* The search for causes replays the log on a spare module. With no edit, that has to end as the real module did. */
#include "tests/emu/cause/replay.h"

#define INIT "cmd 8D 14 A1 C8 20 00; "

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
        "rail vdd on; wait 1ms; " INIT "data 01*40; pin res 0; wait 1ms; pin res 1; data 03*40; cmd AF",
        "bus spi4 1MHz; " INIT "cmd AF 26 00 00 00 07 00 FF 2F; wait 1s; data 01*40; cmd 2E; wait 1s",
        "panel ssd1309-128x64; cmd AF FD 16; data 01*40; cmd FD 12 B0; data 01*129",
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
    send_unknown(oled, OLEDEMU_COMMAND);
    replay(oled, &oled->log.opening);
    ck_assert(trial.command_count == 2 && !trial.commands[0].has_guess && trial.commands[1].has_guess);
    ck_assert(trial.module.checker.since_reset.set_by[REG_MULTIPLEX].is_unknown);
}

/* A command is like "L2 B3 81 7F", with its line and its first byte. "after 1" counts the pictures before it. */
static const char *commands_in_words(void)
{
    static char text[1024];
    *text = '\0';
    for (const taken_command_t *taken = trial.commands; taken < trial.commands + trial.command_count; taken++)
        APPEND(text, "%s%s B%u %s%s%s", *text ? ", " : "",
               taken->at.line == NEW_LINE ? "new" : words_of("L%u", taken->at.line).text,
               (unsigned)taken->at.byte_index, hex_words(taken->sent.bytes, taken->sent.count).text,
               taken->crosses_lines ? " crossing" : "",
               taken->pictures ? words_of(" after %u", taken->pictures).text : "");
    APPEND(text, "%s", trial.stray_runs ? words_of(", %u stray", trial.stray_runs).text : "");
    return text;
}

START_TEST(the_commands_are_listed_as_the_chip_took_them)
{
    static const char *const cases[][2] = {
        {"cmd AE 81; cmd 7F FE", "L1 B1 AE, L1 B2 81 7F crossing, L2 B4 FE"},
        {"data 01*16; cmd A6; data 01*17; cmd A7", "L2 B17 A6, L4 B35 A7 after 1, 1 stray"},
        {"cmd B0; data 01; cmd A6; data 01; cmd A7", "L1 B1 B0, L3 B3 A6 after 1, L5 B5 A7 after 1, 1 stray"},
        {"cmd 81; data 01; cmd 7F B0", "L1 B1 81 7F crossing, L3 B4 B0, 1 stray"},
        {"pin res 0; cmd AE; pin res 1; cmd AF; data 01", "L4 B2 AF"},
        {"panel ssd1322-256x64; cmd 15; data 1C; cmd CA; data 3F", "L2 B1 15 1C crossing, L4 B3 CA 3F crossing"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        replay_lines(cases[i][0]);
        ck_assert_str_eq(commands_in_words(), cases[i][1]);
    }
    oledemu_t *oled = replay_lines("cmd E3*210 81 20");
    ck_assert_uint_eq(trial.command_count, MAX_TAKEN_COMMANDS);
    ck_assert_uint_eq(trial.commands[MAX_TAKEN_COMMANDS - 1].sent.count, 1);
    ck_assert_int_eq(oledemu_register(oled, "contrast"), 0x20);
}

#define EDIT(index, on_line, taken_out, mask, ...)                                                    \
    {                                                                                                 \
        .kind = EDIT_BYTES, .at = {.byte_index = (index), .line = (on_line)}, .removed = (taken_out), \
        .data_mask = (mask), .count = sizeof((uint8_t[]){__VA_ARGS__}), .bytes = {                    \
            __VA_ARGS__                                                                               \
        }                                                                                             \
    }
#define REMOVAL(index, taken_out)                                            \
    {                                                                        \
        .kind = EDIT_BYTES, .at.byte_index = (index), .removed = (taken_out) \
    }

START_TEST(edits_change_what_the_chip_takes)
{
    static const struct {
        const char *lines;
        edit_t edits[2];
        const char *commands;
    } cases[] = {
        {"cmd AE; cmd A6", {EDIT(2, 2, 1, 0, 0xA7)}, "L1 B1 AE, L2 B2 A7"},
        {"cmd AE; cmd A6", {EDIT(2, 2, 0, 0, 0x81, 0x10)}, "L1 B1 AE, new B2 81 10, L2 B2 A6"},
        {"cmd AE; cmd A6", {EDIT(3, 2, 0, 0, 0xAF)}, "L1 B1 AE, L2 B2 A6, new B3 AF"},
        {"cmd AE A4 A6 AF", {REMOVAL(2, 2)}, "L1 B1 AE, L1 B4 AF"},
        {"cmd AE A4 A6", {EDIT(1, 1, 2, 0, 0xA0, 0xC0, 0xAF)}, "L1 B1 A0, L1 B2 C0, L1 B1 AF, L1 B3 A6"},
        {"cmd AE A4 A6", {EDIT(3, 1, 1, 0, 0xA7), EDIT(1, 1, 1, 0, 0xAF)}, "L1 B1 AF, L1 B2 A4, L1 B3 A7"},
        /* A parameter stays on its line, unless it changes its level. It then joins its opcode. */
        {"cmd 81; cmd AF", {EDIT(2, 1, 0, 0, 0x7F)}, "L1 B1 81 7F, L2 B2 AF"},
        {"cmd AE; cmd 81; cmd 10", {EDIT(3, 3, 1, 0, 0x11)}, "L1 B1 AE, L2 B2 81 11 crossing"},
        {"cmd AE; cmd 81; data 10", {EDIT(3, 3, 1, 0, 0x10)}, "L1 B1 AE, L2 B2 81 10"},
        {"panel ssd1322-256x64; cmd CA; cmd 3F", {EDIT(2, 3, 1, 1, 0x3F)}, "L2 B1 CA 3F"},
        {"panel ssd1322-256x64; cmd CA; data 3E", {EDIT(2, 3, 1, 1, 0x3F)}, "L2 B1 CA 3F crossing"},
        {"panel ssd1322-256x64; cmd AF", {EDIT(1, 2, 0, 2, 0xCA, 0x3F)}, "new B1 CA 3F, L2 B1 AF"},
        /* Edits reach into the bytes of a run that the log has. */
        {"data A1 C8; cmd AF", {EDIT(1, 1, 2, 0, 0xA1, 0xC8)}, "L1 B1 A1, L1 B2 C8, L2 B3 AF"},
        {"data 01*15 A1; cmd AF", {EDIT(16, 1, 1, 0, 0xA1)}, "L1 B16 A1, L2 B17 AF, 1 stray"},
        {"data A1; data C8; cmd AF", {EDIT(1, 1, 2, 0, 0xA1, 0xC8)}, "L1 B1 A1, L1 B2 C8, L3 B3 AF"},
        {"cmd AE; data 01*20; cmd AF", {EDIT(2, 2, 0, 0, 0xA1)}, "L1 B1 AE, new B2 A1, L3 B22 AF after 1"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const edit_t *edits = cases[i].edits;
        replay_lines(cases[i].lines);
        trial_run(&trial, (const edit_t *[]){edits, edits + 1}, edits[1].kind ? 2 : 1);
        ck_assert_str_eq(commands_in_words(), cases[i].commands);
    }
}

/* A restart is like "reset L2 81 10, next B3 L4": its line, the contrast that it undid, and the next byte heard. */
START_TEST(each_restart_is_listed_with_what_it_undid)
{
#define PULSE "pin res 0; pin res 1; "
    static const char *const cases[][2] = {
        {"cmd 81 10; " PULSE "cmd AF A6", "reset L2 81 10, next B3 L4; "},
        {"cmd 81 10; " PULSE PULSE, "reset L2 81 10, next B0 L0; "},
        {"rail vdd on; cmd 81 10; pin res 1; rail vbat off; rail vdd 3V", ""},
        {"rail vdd on; cmd 81 10; rail vdd off; pin res 0; cmd AE; rail vdd on; pin res 1; data 01",
         "power L3 81 10, next B4 L8; "},
        {"cmd 81 01; " PULSE "cmd 81 02; " PULSE "cmd 81 03; " PULSE "cmd 81 04; " PULSE "cmd 81 05; " PULSE,
         "reset L5 81 02, next B5 L7; reset L8 81 03, next B7 L10; reset L11 81 04, next B9 L13; "
         "reset L14 81 05, next B0 L0; "},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        char text[300] = "";
        replay_lines(cases[i][0]);
        for (const restart_t *restart = trial.restarts; restart < trial.restarts + trial.restart_count; restart++)
            APPEND(text, "%s L%u 81 %02X, next B%u L%u; ", restart->is_power ? "power" : "reset", restart->at.line,
                   restart->settings.reg[REG_CONTRAST], (unsigned)restart->next_byte.byte_index,
                   restart->next_byte.line);
        ck_assert_str_eq(text, cases[i][1]);
    }
}

START_TEST(the_rest_of_a_long_run_is_as_blank_as_the_real_one)
{
    replay_lines("set fill FF; cmd 20 00; data 00*100; cmd E3; data 01*16 02*84");
    const uint8_t *ram = trial.module.chip.ram;
    ck_assert(!ram[0] && !ram[16] && !ram[99] && ram[100] == 1 && ram[115] == 1 && ram[116] && ram[199]);
    ck_assert(ram[199] != 0xFF && ram[200] == 0xFF);
    ck_assert_uint_eq(trial.module.time.now.byte_index, 203);
}

static bool lacks_pixels(void)
{
    return check_why_unchecked(&trial.module.checker, RULE_UNWRITTEN);
}

/* Six pictures are replayed, beside the 16 bytes that the log has of each run. */
START_TEST(a_replay_that_lacks_pixels_does_not_judge_the_ram)
{
    static const struct {
        const char *lines;
        bool is_lacking;
    } cases[] = {
        {"data 01*3088; cmd A6; data 01*3088", false},
        {"data 01*3088; cmd A6; data 01*3089", true},
        {"cmd B0; data 01*3072; cmd B1", false},
        {"cmd B0; data 01*3072; cmd B1; data 01; cmd B2", true},
        {"bus i2c; i2c-start 3C; i2c-send 40; i2c-lost 128; i2c-stop", true},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const oledemu_t *oled = bench("ssd1306-128x64", cases[i].lines);
        trial = (trial_t){.real = &oled->module, .log = &oled->log.opening, .reaches_present = true};
        for (int run = 0; run < 2; run++) {
            trial_run(&trial, NULL, 0);
            ck_assert_msg(lacks_pixels() == cases[i].is_lacking, "%s", cases[i].lines);
        }
        ck_assert_uint_le(trial.module.checker.run.data, 6 * 1024 + 2 * 16);
    }
}

START_TEST(only_a_log_that_reaches_the_present_is_judged_at_its_end)
{
    replay_lines("cmd 81; wait 5s");
    ck_assert(findings_find(&trial.module.checker.findings, RULE_INCOMPLETE));
    ck_assert_int_eq(trial.module.time.now.time_ps, 5 * PS_S);
    trial.reaches_present = false;
    trial_run(&trial, NULL, 0);
    ck_assert(!findings_find(&trial.module.checker.findings, RULE_INCOMPLETE));
    ck_assert_int_eq(trial.module.time.now.time_ps, 0);
}

START_TEST(a_replay_knows_what_kind_of_input_it_has)
{
    char real[512], replayed[512];
    void (*const traits[])(oledemu_t *) = {inspect_is_source_code, inspect_cut_short};
    for (size_t i = 0; i < LENGTH(traits); i++) {
        oledemu_t *oled = bench("ssd1306-128x64", "data 01; cmd 81");
        traits[i](oled);
        replay(oled, &oled->log.opening);
        ck_assert_str_eq(findings_words(&trial.module, &replayed), findings_words(&oled->module, &real));
    }
}

START_TEST(a_replay_leaves_the_real_texts_alone)
{
    oledemu_t *oled = replay_lines("cmd FE");
    const char *message = finding_of(oled, "command.undefined")->message;
    trial_run(&trial, (const edit_t *[]){&(edit_t)EDIT(1, 1, 1, 0, 0xFF)}, 1);
    assert_contains(message, "FE");
}

SUITE(cause_trial, a_replay_has_the_findings_of_the_real_module,
      a_replay_of_recent_traffic_starts_from_the_state_before_it, a_value_that_was_guessed_is_marked_in_the_replay,
      the_commands_are_listed_as_the_chip_took_them, edits_change_what_the_chip_takes,
      each_restart_is_listed_with_what_it_undid, the_rest_of_a_long_run_is_as_blank_as_the_real_one,
      a_replay_that_lacks_pixels_does_not_judge_the_ram, only_a_log_that_reaches_the_present_is_judged_at_its_end,
      a_replay_knows_what_kind_of_input_it_has, a_replay_leaves_the_real_texts_alone)
