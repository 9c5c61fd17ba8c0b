#include "tests/emu/check/cases.h"

#include <fnmatch.h>

enum { TEXT_BYTES = 1024 };

typedef enum { START_NEW, START_RESET, START_POWER_CYCLE } start_t;
static const char *const start_names[] = {"on a new module", "after a reset", "after a power cycle"};

static words_t edit_words(const edit_t *edit, moment_t zero)
{
    unsigned at = edit ? edit->at.byte_index - zero.byte_index : 0;
    switch (edit ? edit->kind : EDIT_NONE) {
    case EDIT_NONE:
        return words_of("none");
    case EDIT_WAIT:
        return words_of("B%u wait %s", at, time_words(edit->amount).text);
    case EDIT_CLOCK:
        return words_of("clock %u", (unsigned)edit->amount);
    case EDIT_ADDRESS:
        return words_of("address %s", hex_words(edit->bytes, 2).text);
    case EDIT_CLEAR:
        return words_of("B%u clear", at);
    default:
        break;
    }
    words_t words = words_of("B%u-%u", at, edit->removed);
    for (unsigned i = 0; i < edit->count; i++)
        APPEND(words.text, " %s%02X", edit->data_mask >> i & 1 ? "d" : "", edit->bytes[i]);
    return words;
}

/* A finding takes the severity of its consequences, which come straight after it. That is not its rule's doing. */
static oledemu_severity_t own_severity(oledemu_t *oled, size_t index)
{
    const oledemu_finding_t *finding = oledemu_finding(oled, index), *next = oledemu_finding(oled, index + 1);
    oledemu_severity_t usual = rule_table[rule_find(finding->rule)].severity;
    return next && next->cause == finding && usual < finding->severity ? usual : finding->severity;
}

/* Places are counted from `zero`. */
static void check_from(oledemu_t *oled, moment_t zero, const rule_case_t *test, const char *when)
{
    static const char *const severities[] = {"note", "warning", "error"};
    char text[TEXT_BYTES] = "", pattern[TEXT_BYTES] = "";
    const oledemu_finding_t *finding;
    for (const char *at = test->pattern; at && *at; at++)
        APPEND(pattern, *at == '[' ? "\\%c" : "%c", *at);
    APPEND(pattern, "*");
    for (size_t i = 0; (finding = oledemu_finding(oled, i)); i++) {
        if (strcmp(finding->rule, test->rule) != 0)
            continue;
        snprintf(text, sizeof text, "%s L%u B%u x%u: %s %s [%s] {%s}", severities[own_severity(oled, i)],
                 finding->line ? finding->line - zero.line : 0,
                 (unsigned)(finding->byte_index ? finding->byte_index - zero.byte_index : 0), (unsigned)finding->count,
                 finding->message, finding->fix, finding->source, edit_words(inspect_fix(oled, i), zero).text);
        if (test->pattern && fnmatch(pattern, text, 0) == 0)
            return;
    }
    if (test->pattern || *text)
        ck_abort_msg("'%s', %s: %s gives '%s', not '%s'", test->lines, when, test->rule, text,
                     test->pattern ? test->pattern : "");
}

void check_finding(oledemu_t *oled, const char *rule, const char *pattern)
{
    inspect_skip_causes(oled);
    check_from(oled, (moment_t){0}, &(rule_case_t){"", rule, pattern}, start_names[START_NEW]);
}

static size_t length_of_settings(const char *lines)
{
    const char *at = lines;
    while (!strncmp(at, "panel ", 6) || !strncmp(at, "set ", 4) || !strncmp(at, "bus ", 4)) {
        at += strcspn(at, ";");
        at += strspn(at, "; ");
    }
    return at - lines;
}

static unsigned count_statements(const char *lines)
{
    unsigned count = 0;
    for (; (lines = strchr(lines, ';')); lines++)
        count++;
    return count;
}

static const panel_t *panel_of_case(const char *lines)
{
    char name[PANEL_TEXT] = "ssd1306-128x64";
    sscanf(lines, "panel %79[^;]", name);
    return builtin_panel(name);
}

/* The panel's init, with the whole RAM cleared before its last command, which switches the display on. */
static void append_init(char (*lines)[4096], const panel_t *panel)
{
    const controller_t *chip = controller_find(panel->controller);
    for (const uint8_t *at = panel->init, *end = at + panel->init_count - 1; at < end;) {
        unsigned params = command_find(chip, *at)->params;
        APPEND(*lines, "cmd %02X%s %s; ", *at, params && chip->params_are_data ? "; data" : "",
               hex_words(at + 1, params).text);
        at += 1 + params;
    }
    if (is_gray(chip))
        APPEND(*lines, "%sdata 00*%u; ", chip->ram_needs_command ? "cmd 5C; " : "", ram_bytes(chip));
    for (unsigned page = 0; page < chip->pages && !is_gray(chip); page++)
        APPEND(*lines, "cmd %s%02X 00 10; data 00*%u; ", command_for(chip, REG_PAGE_START) ? "20 02 " : "", 0xB0 + page,
               chip->columns);
    APPEND(*lines, "cmd AF; wait 1s; ");
}

static const char *restart_lines(start_t start)
{
    return start == START_RESET
               ? "pin res 0; wait 1ms; pin res 1; wait 1s; "
               : "rail vdd off; wait 1s; rail vdd on; wait 1s; pin res 0; wait 1ms; pin res 1; wait 1s; ";
}

static oledemu_t *start_case(const char *lines)
{
    oledemu_t *oled = bench("ssd1306-128x64", lines);
    inspect_skip_causes(oled);
    return oled;
}

static void check_after_use(const rule_case_t *test, start_t start)
{
    char lines[4096];
    int settings = (int)length_of_settings(test->lines);
    snprintf(lines, sizeof lines, "%.*s%s", settings, test->lines,
             start == START_RESET ? "" : "rail vdd on; wait 1s; ");
    unsigned settings_lines = count_statements(test->lines) - count_statements(test->lines + settings);
    append_init(&lines, panel_of_case(test->lines));
    APPEND(lines, "cmd AE; wait 1s; %s", restart_lines(start));
    oledemu_t *oled = start_case(lines);
    moment_t zero = {.byte_index = inspect_moment(oled).byte_index};
    zero.line = -settings_lines; /* play() counts from 1 again, and gets the case without its settings. */
    play(oled, "%s", test->lines + settings);
    check_from(oled, zero, test, start_names[start]);
}

static bool is_about_power(const char *rule)
{
    return !strncmp(rule, "power.", 6) || !strncmp(rule, "bus.", 4) || !strncmp(rule, "touch.", 6);
}

static void check_recovery(const rule_case_t *test, start_t start)
{
    char lines[4096] = "";
    bool was_found[RULE_COUNT] = {false};
    const oledemu_finding_t *finding;
    oledemu_t *oled = start_case(test->lines);
    play(oled, "wait 1us");
    for (size_t i = 0; (finding = oledemu_finding(oled, i)); i++)
        was_found[rule_find(finding->rule)] = true;
    APPEND(lines, "%s", restart_lines(start));
    append_init(&lines, inspect_panel(oled));
    /* A rail that moves for the first time after some traffic has been on until then. */
    oledemu_set_rail(oled, OLEDEMU_VDD, OLEDEMU_RAIL_ON);
    play(oled, "%s", lines);
    for (size_t i = 0; (finding = oledemu_finding(oled, i)); i++)
        if (!was_found[rule_find(finding->rule)] && finding->severity > OLEDEMU_NOTE && !is_about_power(finding->rule))
            ck_abort_msg("'%s', and a correct init %s: %s", test->lines, start_names[start], finding->message);
}

void check_cases(const rule_case_t *cases, size_t count)
{
    for (const rule_case_t *test = cases; test < cases + count; test++) {
        check_from(start_case(test->lines), (moment_t){0}, test, start_names[START_NEW]);
        if (test->pattern && !is_about_power(test->rule))
            check_recovery(test, (test - cases) % 2 ? START_RESET : START_POWER_CYCLE);
    }
}

void check_cases_from_every_start(const rule_case_t *cases, size_t count)
{
    check_cases(cases, count);
    for (const rule_case_t *test = cases; test < cases + count; test++) {
        check_after_use(test, START_RESET);
        check_after_use(test, START_POWER_CYCLE);
    }
}
