/* How repeats of a finding are folded, and which findings a fault that garbles bytes accounts for. */
#include "emu/instance.h"
#include "tests/bench.h"

static findings_t findings;

/* Reports it at that byte, as the checker does. Gives the finding that it has gone into. */
static const finding_t *add(uint64_t index, about_t about)
{
    if (!findings_repeat(&findings, &about))
        return &findings.items[findings_add(&findings, &about, (moment_t){.byte_index = index}, false)];
    const finding_t *last = NULL;
    for (const finding_t *item = findings.items; item < findings.items + findings.count; item++)
        last = item->rule == about.rule && (!last || last->detail != about.detail) ? item : last;
    return last;
}

#define ADD(index, ...) add(index, (about_t){.rule = __VA_ARGS__})

START_TEST(a_rule_has_three_findings_and_the_last_takes_the_rest)
{
    for (uint32_t detail = 0; detail < 3; detail++)
        ck_assert_ptr_eq(ADD(detail, RULE_RANGE, detail, AS_NOTE), &findings.items[detail]);
    const finding_t *last = ADD(3, RULE_RANGE, 2, AS_NOTE, .count = 5);
    ck_assert(last->count == 6 && !last->is_mixed && last->at.byte_index == 2);
    ck_assert(last->measured_ps == -1 && last->limit_ps == -1 && !last->edit.kind && !last->needs_time);
    ck_assert_ptr_eq(ADD(4, RULE_RANGE, 7, AS_NOTE), last);
    ck_assert(last->count == 7 && last->is_mixed && last->detail == 2);

    /* A worse one takes the slot over. */
    ck_assert_ptr_eq(ADD(5, RULE_RANGE, 8, AS_ERROR), last);
    ck_assert(last->count == 8 && last->detail == 8 && last->at.byte_index == 5 && last->severity == OLEDEMU_ERROR);
    ADD(6, RULE_RANGE, 8, AS_WARNING);
    ck_assert(last->count == 9 && last->severity == OLEDEMU_ERROR && findings.count == 3);
}

START_TEST(an_interval_keeps_its_first_place_and_its_worst_value)
{
    const finding_t *item = ADD(1, RULE_CLOCK_LOW, .is_interval = true, .measured_ps = 10, .limit_ps = 20);
    ADD(2, RULE_CLOCK_LOW, .is_interval = true, .measured_ps = 10, .limit_ps = 21);
    ck_assert(item->measured_ps == 10 && item->limit_ps == 20);
    ADD(3, RULE_CLOCK_LOW, .is_interval = true, .measured_ps = 9, .limit_ps = 22);
    ck_assert(item->measured_ps == 9 && item->limit_ps == 22 && item->at.byte_index == 1 && item->count == 3);
    for (uint32_t detail = 1; detail < 4; detail++)
        item = ADD(4, RULE_CLOCK_LOW, detail, .is_interval = true, .measured_ps = 9 - detail);
    ck_assert(item->detail == 2 && item->measured_ps == 7);
}

START_TEST(every_rule_has_a_slot_when_the_spare_ones_are_used)
{
    for (rule_id_t rule = 0; rule < RULE_COUNT; rule++)
        for (uint32_t detail = 0; detail < 3; detail++)
            ADD(0, rule, detail);
    ck_assert_uint_eq(findings.count, RULE_COUNT + SPARE_SLOTS);
    ck_assert_int_eq(findings_find(&findings, RULE_COUNT - 1)->count, 3);
    ck_assert_ptr_eq(findings_find(&findings, 0), findings.items);
    findings.count = 3;
    ck_assert_ptr_null(findings_find(&findings, 1));
}

START_TEST(a_diagnosis_has_one_finding_for_a_rule_and_adds_nothing_to_an_event)
{
    const finding_t *event = ADD(1, RULE_RANGE, .needs_time = true);
    ck_assert(event->needs_time && findings.has_untimed);
    findings.is_diagnosing = true;
    ADD(2, RULE_RANGE, .as = AS_ERROR);
    ADD(2, RULE_DIM, 1);
    ADD(2, RULE_DIM, 2);
    ck_assert(event->count == 1 && findings.count == 2 && findings.items[1].is_diagnosis && findings.has_untimed);
    ck_assert(findings.has_happened[RULE_RANGE] && !findings.has_happened[RULE_DIM]);
}

START_TEST(a_text_with_no_fix_is_its_own_fix)
{
    finding_text_t text;
    finding_text_format(&text, "%s", "One.");
    ck_assert_uint_eq(text.fix_offset, 0);
}

START_TEST(findings_past_the_last_text_get_their_rule_s_own)
{
    oledemu_t *oled = bench("ssd1306-128x64", "set assume-init");
    inspect_skip_causes(oled);
    for (unsigned rule = 0; rule <= TEXT_SLOTS; rule++)
        inspect_report(oled, RULE_COUNT - 1 - rule, 0, "It is wrong.", "Mend it.");
    rule_id_t first_without = RULE_COUNT - 1 - TEXT_SLOTS;
    ck_assert_str_eq(finding_of(oled, rule_table[first_without + 1].name)->message, "It is wrong.");
    ck_assert_str_eq(finding_of(oled, rule_table[first_without].name)->message, rule_table[first_without].why);
}

/* The root is at byte 100, and the init ends at byte 100 or 99. */
START_TEST(what_a_fault_accounts_for)
{
    static const struct {
        rule_id_t root, rule;
        uint64_t index;
        bool is_diagnosis, follows;
    } cases[] = {
        {RULE_FRAME_LENGTH, RULE_OUT_OF_RANGE, 100, false, true},
        {RULE_FRAME_LENGTH, RULE_OUT_OF_RANGE, 99, false, false},
        {RULE_FRAME_LENGTH, RULE_UNWRITTEN, 200, true, true},
        {RULE_FRAME_LENGTH, RULE_COLUMN_OFFSET, 100, false, true},
        {RULE_FRAME_LENGTH, RULE_ODD_BYTE, 200, false, false},
        {RULE_FRAME_LENGTH, RULE_OLD_PICTURE, 200, true, false},
        {RULE_WINDOW_IN_PIXELS, RULE_RANGE, 100, false, true},
        {RULE_WINDOW_IN_PIXELS, RULE_RANGE, 101, false, false},
        {RULE_WINDOW_IN_PIXELS, RULE_MIRRORED, 100, true, false},
        {RULE_LOCKED, RULE_MIRRORED, 100, true, true},
        {RULE_LOCKED, RULE_MIRRORED, 99, true, false},
        {RULE_LOCKED, RULE_RANGE, 101, false, false},
        {RULE_WRONG_DRIVER, RULE_RANGE, 1, false, true},
        {RULE_WRONG_DRIVER, RULE_SCROLL_AREA, 1, false, true},
        {RULE_WRONG_DRIVER, RULE_PUMP_OFF, 1, true, true},
        {RULE_WRONG_DRIVER, RULE_PUMP_ORDER, 1, false, true},
        {RULE_WRONG_DRIVER, RULE_VOLTAGE_RANGE, 100, false, false},
        {RULE_BIT_ORDER, RULE_DC_STUCK, 1, false, true},
        {RULE_BIT_ORDER, RULE_NO_TRAFFIC, 1, false, true},
        {RULE_SPI_MODE, RULE_RANGE, 99, false, false},
        {RULE_SPI_MODE, RULE_RANGE, 100, false, true},
        {RULE_SPI_MODE, RULE_RANGE, 116, false, true},
        {RULE_SPI_MODE, RULE_RANGE, 117, false, false},
    };
    const checker_t *checker = &bench("ssd1306-128x64", "cmd E3*99 AF")->module.checker;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        finding_t root = {.rule = cases[i].root, .count = 1, .at.byte_index = 100};
        finding_t other = {
            .rule = cases[i].rule, .is_diagnosis = cases[i].is_diagnosis, .at.byte_index = cases[i].index};
        ck_assert_msg(check_accounts_for(checker, &root, &other) == cases[i].follows, "case %zu", i);
    }
    finding_t root = {.rule = RULE_SPI_MODE, .at.byte_index = 100}, other = {.rule = RULE_DIM, .is_diagnosis = true};
    ck_assert(check_accounts_for(checker, &root, &other));
    root.at.byte_index++;
    ck_assert(!check_accounts_for(checker, &root, &other));
}

SUITE(folding, a_rule_has_three_findings_and_the_last_takes_the_rest,
      an_interval_keeps_its_first_place_and_its_worst_value, every_rule_has_a_slot_when_the_spare_ones_are_used,
      a_diagnosis_has_one_finding_for_a_rule_and_adds_nothing_to_an_event, a_text_with_no_fix_is_its_own_fix,
      findings_past_the_last_text_get_their_rule_s_own, what_a_fault_accounts_for)
