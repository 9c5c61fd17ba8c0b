/* The points of the search are open to tuning. These tests only say which of two things has to be the less likely. */
#include "tests/emu/cause/replay.h"

static suspects_t suspects;

static void ignore(void *context, const slip_t *slip)
{
    (void)context, (void)slip;
}

static int points_after(const char *lines, slip_t slip)
{
    replay_lines(lines);
    slips_suggest(&suspects, &trial, ignore, NULL);
    return slip_points(&slip, &suspects);
}

#define AT(index, on_line) .at = {.byte_index = (index), .line = (on_line)}
#define REPLACING(index, ...)                                                                     \
    (slip_t)                                                                                      \
    {                                                                                             \
        SLIP_AS_FOUND, .edit = { AT(index, 1), .removed = 2, .count = 2, .bytes = {__VA_ARGS__} } \
    }
#define ADDING(...)                                                  \
    (slip_t)                                                         \
    {                                                                \
        SLIP_AS_FOUND, .edit = {.count = 2, .bytes = {__VA_ARGS__} } \
    }

/* A slip that explains its own bytes exactly is likelier than one that any byte could be put down to. */
START_TEST(the_kinds_of_slip_from_the_likeliest_on)
{
    const slip_t ranks[][2] = {
        {{.kind = SLIP_UNDONE_BY_RESET}, {.kind = SLIP_UNDONE_BY_POWER}},
        {{.kind = SLIP_PARAMETER_AS_DATA}, {.kind = SLIP_PARAMETER_AS_COMMAND}},
        {{.kind = SLIP_DECIMAL_FOR_HEX, .position = 1}, {.kind = SLIP_HEX_FOR_DECIMAL, .position = 1}},
        {{.kind = SLIP_SENT_AS_DATA}, REPLACING(1, 0x81, 0x11)},
        {{.kind = SLIP_PARAMETER_EXTRA}, {.kind = SLIP_PARAMETER_EXTRA}},
        {ADDING(0x8D, 0x14), ADDING(0xA8, 0x3F)},
        {{.kind = SLIP_PARAMETER_MISSING}, {.kind = SLIP_PARAMETER_MISSING}},
        {{.kind = SLIP_MISTYPED_PARAMETER}, {.kind = SLIP_MISTYPED_OPCODE, .sent = {1, {0x81}}}},
    };
    int last = 0;
    for (size_t i = 0; i < LENGTH(ranks); i++) {
        int points = points_after("cmd 81 10", ranks[i][0]);
        ck_assert_int_eq(points, points_after("cmd 81 10", ranks[i][1]));
        ck_assert_int_gt(points, last);
        /* Only a typo is less likely than that a finding is simply what it says. */
        ck_assert_int_eq(points > POINTS_OF_OWN_CAUSE, i == LENGTH(ranks) - 1);
        last = points;
    }
    /* These need a coincidence, which makes them no likelier than a typo. */
    ck_assert_int_eq(points_after("cmd 81 10", (slip_t){.kind = SLIP_DECIMAL_FOR_HEX, .position = 0}), last);
    ck_assert_int_eq(points_after("cmd 81 10", REPLACING(1, 0x81, 0xEF)), last);
}

#define TYPO(index, opcode, meant_count)                                                        \
    (slip_t)                                                                                    \
    {                                                                                           \
        SLIP_MISTYPED_OPCODE, AT(index, 1), .sent = {1, {opcode}}, .meant.count = (meant_count) \
    }
#define SHORT(sent_count)                                                              \
    (slip_t)                                                                           \
    {                                                                                  \
        SLIP_PARAMETER_MISSING, AT(1, 1), .sent.count = (sent_count), .meant.count = 2 \
    }

START_TEST(the_traffic_around_a_slip_can_speak_against_it)
{
    const struct {
        const char *lines;
        slip_t slip;
        bool is_doubtful;
    } cases[] = {
        /* A value that is three or more bits from the right one was hardly chosen. */
        {"cmd A6 DA 11", REPLACING(2, 0xDA, 0x12), false},
        {"cmd A6 DA 15", REPLACING(2, 0xDA, 0x12), true},
        {"cmd A6 DA; cmd 12", REPLACING(2, 0xDA, 0x12), false},
        {"cmd A6 DA; cmd A3", REPLACING(2, 0xDA, 0x02), true},
        {"cmd DA 15", {.kind = SLIP_AS_FOUND, .edit = {AT(1, 1), .removed = 2, .count = 1, .bytes = {0xA6}}}, false},
        {"cmd DA 15", {.kind = SLIP_AS_FOUND, .edit = {AT(1, 1), .removed = 1, .count = 2, .bytes = {0xA6}}}, false},
        /* A command was hardly left out if its opcode is there as the last parameter of another. */
        {"cmd 81 8D 14", ADDING(0x8D, 0x14), true},
        {"cmd A6 21 00 8D", ADDING(0x8D, 0x14), true},
        {"cmd 21 8D 14", ADDING(0x8D, 0x14), false},
        {"cmd A1", ADDING(0xA1), false},
        /* A command that ends its line looked whole to its author. */
        {"cmd 81 AF; cmd A6", SHORT(2), true},
        {"cmd 81 AF A6", SHORT(2), false},
        {"cmd 81; cmd AF; cmd A6", SHORT(2), false},
        {"cmd 81 AF", SHORT(2), false},
        {"cmd 81; data 01", SHORT(1), false},
        /* Working drivers send 8D to an SSD1309. */
        {"panel ssd1309-128x64; cmd 8D", TYPO(1, 0x8D, 1), true},
        {"panel ssd1309-128x64; cmd 8C", TYPO(1, 0x8C, 1), false},
        /* The command that was meant would take these for its parameters. */
        {"cmd A6 E3 C8 00", TYPO(2, 0xE3, 3), true},
        {"cmd A6 E3 00 C8", TYPO(2, 0xE3, 3), true},
        {"cmd C8 E3 00 40 C8", TYPO(2, 0xE3, 3), false},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        slip_t plain = {.kind = cases[i].slip.kind, .edit.removed = cases[i].slip.edit.removed};
        int usual = points_after("cmd A6", plain), points = points_after(cases[i].lines, cases[i].slip);
        ck_assert_msg(cases[i].is_doubtful ? points > POINTS_OF_OWN_CAUSE && points > usual && points <= 2 * usual
                                           : points == usual,
                      "case %zu: %d against %d", i, points, usual);
    }
}

static int points_of(rule_id_t rule, oledemu_severity_t severity)
{
    return finding_points(&(finding_t){.rule = rule, .severity = severity});
}

START_TEST(the_findings_from_the_least_to_the_worst)
{
    static const rule_id_t unjudged[] = {RULE_FLICKER, RULE_TEARING,    RULE_NOISE_SHOWN,
                                         RULE_BURN_IN, RULE_OVER_POWER, RULE_INIT_DIFFERS};
    for (size_t i = 0; i < LENGTH(unjudged); i++)
        ck_assert_int_eq(points_of(unjudged[i], OLEDEMU_WARNING), 0);
    ck_assert_int_eq(
        finding_points(&(finding_t){.rule = RULE_RESET_WIDTH, .severity = OLEDEMU_ERROR, .needs_time = true}), 0);
    int unusual = points_of(RULE_UNLISTED_VALUE, OLEDEMU_NOTE), note = points_of(RULE_SLEEP_CURRENT, OLEDEMU_NOTE);
    int picture = points_of(RULE_START_LINE, OLEDEMU_NOTE), warning = points_of(RULE_MIRRORED, OLEDEMU_WARNING);
    ck_assert(unusual > 0 && unusual == points_of(RULE_UNDOCUMENTED, OLEDEMU_NOTE) && unusual < note);
    ck_assert(note == points_of(RULE_UPSIDE_DOWN, OLEDEMU_NOTE) && note == points_of(RULE_UNDEFINED, OLEDEMU_NOTE) &&
              note == points_of(RULE_MODE_MISMATCH, OLEDEMU_NOTE));
    ck_assert(note < POINTS_OF_OWN_CAUSE && picture > POINTS_OF_OWN_CAUSE && 2 * picture < warning);
    ck_assert_int_gt(points_of(RULE_PUMP_OFF, OLEDEMU_ERROR), MAX_CAUSES * warning);
}

START_TEST(what_is_worth_a_search)
{
    static const struct {
        finding_t finding;
        bool is_worthwhile;
    } cases[] = {
        {{.rule = RULE_DISPLAY_OFF, .severity = OLEDEMU_ERROR}, true},
        {{.rule = RULE_DISPLAY_OFF, .severity = OLEDEMU_ERROR, .detail = DISPLAY_OFF_WITHOUT_INIT}, false},
        {{.rule = RULE_NO_INIT, .severity = OLEDEMU_ERROR}, false},
        {{.rule = RULE_RESET_WIDTH, .severity = OLEDEMU_ERROR}, false},
        {{.rule = RULE_CONTROL_BYTE, .severity = OLEDEMU_ERROR}, false},
        {{.rule = RULE_DC_STUCK, .severity = OLEDEMU_ERROR}, true},
        {{.rule = RULE_MIRRORED, .severity = OLEDEMU_WARNING}, true},
        {{.rule = RULE_START_LINE, .severity = OLEDEMU_NOTE}, true},
        {{.rule = RULE_UPSIDE_DOWN, .severity = OLEDEMU_NOTE}, true},
        {{.rule = RULE_UNDEFINED, .severity = OLEDEMU_NOTE}, false},
        {{.rule = RULE_VOLTAGE_RANGE, .severity = OLEDEMU_ERROR}, false},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_msg(is_worth_explaining(&cases[i].finding) == cases[i].is_worthwhile, "case %zu", i);
}

START_TEST(an_upside_down_picture_needs_a_sign_of_the_other_way_up)
{
    static const struct {
        const char *lines;
        bool has_sign;
    } cases[] = {{"cmd AF", false},
                 {"data A1", true},
                 {"cmd AF; cmd 81 C8", true},
                 {"data 00*15 C8", true},
                 {"data A1*17", false}};
    finding_t finding = {
        .rule = RULE_UPSIDE_DOWN, .severity = OLEDEMU_NOTE, .edit = {.count = 2, .bytes = {0xA1, 0xC8, 0xAF}}};
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_int_eq(is_reason_to_search(&finding, &replay_lines(cases[i].lines)->log.opening), cases[i].has_sign);
    finding.rule = RULE_START_LINE;
    ck_assert(is_reason_to_search(&finding, trial.log));
}

START_TEST(a_wrong_driver_is_not_cleared_while_its_opcodes_stay)
{
    const finding_t driver = {.rule = RULE_WRONG_DRIVER, .severity = OLEDEMU_WARNING},
                    opcode = {.rule = RULE_UNDEFINED, .severity = OLEDEMU_WARNING};
    ck_assert(finding_keeps_alive(&opcode, &driver));
    ck_assert(!finding_keeps_alive(&(finding_t){.rule = RULE_UNDEFINED, .severity = OLEDEMU_NOTE}, &driver));
    ck_assert(!finding_keeps_alive(&(finding_t){.rule = RULE_RANGE, .severity = OLEDEMU_WARNING}, &driver));
    ck_assert(!finding_keeps_alive(&opcode, &opcode));
}

START_TEST(a_typo_gives_way_only_to_a_finding_that_changes_the_same_command)
{
    const slip_t typo = TYPO(4, 0xA0, 1), change = REPLACING(4, 0xA1);
    slip_t rivals[] = {change, change, change, change};
    rivals[0].kind = SLIP_SENT_AS_DATA;
    rivals[1].edit.count = 0;
    rivals[2].edit.removed = 0;
    rivals[3].edit.at.byte_index++;
    ck_assert(slip_is_needless_beside(&typo, &change));
    ck_assert(!slip_is_needless_beside(&(slip_t){.kind = SLIP_MISTYPED_PARAMETER, AT(4, 1)}, &change));
    for (size_t i = 0; i < LENGTH(rivals); i++)
        ck_assert(!slip_is_needless_beside(&typo, &rivals[i]));
}

START_TEST(a_correction_that_has_to_be_corrected_again_is_no_cause)
{
    const finding_t again = {.rule = RULE_MULTIPLEX, .severity = OLEDEMU_WARNING, .edit = {AT(4, 1), .removed = 2}};
    finding_t others[] = {again, again, again};
    others[0].severity = OLEDEMU_NOTE;
    others[1].edit.removed = 0;
    others[2].edit.at.byte_index++;
    for (slip_kind_t kind = SLIP_AS_FOUND; kind <= SLIP_UNDONE_BY_POWER; kind++) {
        slip_t slip = {.kind = kind, AT(4, 1), .finding = {RULE_MULTIPLEX, 1}};
        bool is_value = kind >= SLIP_MISTYPED_PARAMETER && kind <= SLIP_HEX_FOR_DECIMAL;
        ck_assert_int_eq(slip_is_refuted_by(&slip, &again), is_value);
        for (size_t i = 0; i < LENGTH(others); i++)
            ck_assert(!slip_is_refuted_by(&slip, &others[i]));
    }
    ck_assert(slip_is_refuted_by(&(slip_t){.kind = SLIP_AS_FOUND, .finding = {RULE_MULTIPLEX, 0}}, &again));
}

/* One command that breaks a habit outweighs two that keep it, or three for a line of its own. */
START_TEST(the_habits_of_the_input)
{
    static const struct {
        const char *lines;
        line_habits_t habits;
    } cases[] = {
        {"cmd AF", {false, true}},
        {"cmd 81 01", {true, true}},
        {"cmd 81 01; cmd 81 02; cmd 81; cmd 03", {false, true}},
        {"cmd 81 01; cmd 81 02; cmd 81 03; cmd 81; cmd 04", {true, true}},
        {"cmd A4; cmd A4; cmd A4 A6", {false, false}},
        {"cmd A4; cmd A4; cmd A4; cmd A4 A6", {false, true}},
        {"cmd B0; data 01; cmd B1 00 10", {false, true}},
        {"cmd A4; cmd A4; cmd A4 B0; data 01; cmd B1", {false, false}},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        replay_lines(cases[i].lines);
        line_habits_t habits = line_habits(&trial);
        ck_assert_msg(memcmp(&habits, &cases[i].habits, sizeof habits) == 0, "%s", cases[i].lines);
    }
}

static int oddity_of(const char *lines)
{
    replay_lines(lines);
    return oddity_points(&trial, (line_habits_t){true, true});
}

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
        {"cmd 81 20; cmd FE", "cmd 81 10; cmd FE; cmd 81 20", true},
        {"cmd A6", "cmd 40; cmd A4; cmd A6", false},
        {"cmd A6", "cmd A7", true},
        {"cmd A4", "cmd A5", true},
        {"cmd 20 00", "cmd 20 01", false},
        {"cmd 22 00 07", "cmd 22 01 06", false},
        {"cmd A1", "cmd A0", true},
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

START_TEST(the_oddities_from_the_least_on)
{
    static const char *const cases[][2] = {
        {"cmd 81 CF", "cmd 81 20"},                    /* an unusual value */
        {"cmd 81 20", "cmd 81 20; cmd 81 20"},         /* a repeat */
        {"cmd A6", "cmd A6; cmd E3"},                  /* a command that does nothing */
        {"cmd A4; cmd A6", "cmd A4 A6"},               /* a shared line */
        {"cmd 81 20", "cmd 81; cmd 20"},               /* a parameter on the next line */
        {"cmd A6; cmd A4", "cmd A6; data 01; cmd A4"}, /* stray data */
    };
    int last = 0;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        int points = oddity_of(cases[i][1]) - oddity_of(cases[i][0]);
        ck_assert_msg(points > last && points < points_of(RULE_MIRRORED, OLEDEMU_WARNING) / 2, "%s", cases[i][1]);
        last = points;
    }
    ck_assert_int_eq(oddity_of("cmd A6; cmd D6 00") - oddity_of("cmd A6"),
                     oddity_of(cases[1][1]) - oddity_of(cases[1][0]));
}

START_TEST(the_panel_s_own_init_is_not_odd)
{
    oledemu_t *oled = bench("ssd1306-128x64", "");
    const panel_t *panel = inspect_panel(oled);
    play(oled, "cmd %s 21 01 02 22 03 04", hex_words(panel->init, panel->init_count).text);
    replay(oled, &oled->log.opening);
    ck_assert_int_eq(oddity_points(&trial, (line_habits_t){true, false}), 0);
}

START_TEST(a_command_that_an_edit_adds_is_not_odd)
{
    static const char *const cases[] = {"cmd 81 CF", "cmd B0", "cmd A4"};
    edit_t added = {.kind = EDIT_BYTES, .count = 4, .bytes = {0xD6, 0x00, 0x81, 0xCF}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        replay_lines(cases[i]);
        added.at.byte_index = trial.module.time.now.byte_index + 1;
        trial_run(&trial, (const edit_t *[]){&added}, 1);
        int points = oddity_points(&trial, (line_habits_t){true, true});
        ck_assert_int_eq(points, oddity_of("cmd 81 CF"));
    }
}

SUITE(cause_odds, the_kinds_of_slip_from_the_likeliest_on, the_traffic_around_a_slip_can_speak_against_it,
      the_findings_from_the_least_to_the_worst, what_is_worth_a_search,
      an_upside_down_picture_needs_a_sign_of_the_other_way_up, a_wrong_driver_is_not_cleared_while_its_opcodes_stay,
      a_typo_gives_way_only_to_a_finding_that_changes_the_same_command,
      a_correction_that_has_to_be_corrected_again_is_no_cause, the_habits_of_the_input,
      what_no_driver_would_write_is_odd, the_oddities_from_the_least_on, the_panel_s_own_init_is_not_odd,
      a_command_that_an_edit_adds_is_not_odd)
