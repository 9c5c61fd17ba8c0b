/* The findings of the text report, and the rules that were not checked. */
#include "frontend/common/output_file.h"
#include "frontend/common/unicode.h"
#include "frontend/output/reports.h"
#include "frontend/output/source_line.h"

#include <inttypes.h>
#include <string.h>

#define BOLD "1"
#define FAINT "2"

const char *const severity_names[3] = {"note", "warning", "error"};
static const char *const severity_styles[] = {"1;36", "1;33", "1;31"};

static void set_style(const page_t *page, const char *style)
{
    if (page->color)
        fprintf(page->file, "\033[%sm", style);
}

static void print_title(const page_t *page, const session_t *session, const oledemu_finding_t *finding, unsigned indent)
{
    char place[600] = "";
    int used = 0;
    if (finding->line)
        used += snprintf(place, sizeof place, "  %.400s:%u", shown_path(session->name).text, finding->line);
    if (oledemu_now(session->oled))
        used += snprintf(place + used, sizeof place - (size_t)used, "  at %s", time_words((ps_t)finding->time_ps).text);
    if (finding->count > 1)
        snprintf(place + used, sizeof place - (size_t)used, "%s%" PRIu64 " times", used ? ", " : "  ", finding->count);
    unicode_make_printable(place);

    fprintf(page->file, "%*s", (int)indent, "");
    set_style(page, severity_styles[finding->severity]);
    fputs(severity_names[finding->severity], page->file);
    set_style(page, "0;" BOLD);
    fprintf(page->file, "  %s", finding->rule);
    set_style(page, "0");
    fprintf(page->file, "%s%s\n", place, finding->allowed ? "  (allowed)" : "");
}

static void print_source_line(const page_t *page, const session_t *session, const oledemu_finding_t *finding)
{
    source_line_t line;
    if (!source_line_find(session, finding, &line))
        return;
    int margin = fprintf(page->file, "  %4u ", finding->line);
    fprintf(page->file, "| %s\n", line.text);
    if (!line.mark_width)
        return;
    fprintf(page->file, "%*s| %*s", margin, "", (int)line.mark_column, "");
    set_style(page, severity_styles[finding->severity]);
    for (unsigned i = 0; i < line.mark_width; i++)
        fputc('^', page->file);
    set_style(page, "0");
    fputc('\n', page->file);
}

/* The fix of a consequence is the fix of its cause, so its own is left out. */
static void print_body(const page_t *page, const session_t *session, const oledemu_finding_t *finding, unsigned indent)
{
    print_wrapped(page, indent, "%s", finding->message);
    if (finding->cause && !session->options->verbose)
        return;
    print_wrapped(page, indent, "Fix: %s", finding->fix);
    set_style(page, FAINT);
    print_wrapped(page, indent, "Source: %s.%s", finding->source,
                  finding->assumed ? " It does not say what the chip does then, so the picture is an assumption." : "");
    set_style(page, "0");
}

void print_finding(const page_t *page, const session_t *session, const oledemu_finding_t *finding, unsigned indent)
{
    print_title(page, session, finding, indent);
    print_body(page, session, finding, indent + 2);
    if (finding->cause)
        print_wrapped(page, indent + 2, "This follows from %s.", finding->cause->rule);
}

/* Nearly every working driver gets some of these notes. */
static bool is_folded(const session_t *session, const oledemu_finding_t *finding, const oledemu_finding_t *next)
{
    static const rule_id_t common[] = {RULE_UNDEFINED,    RULE_UNDOCUMENTED, RULE_UNLISTED_VALUE,
                                       RULE_SPARE_BITS,   RULE_TEARING,      RULE_MODE_MISMATCH,
                                       RULE_INIT_DIFFERS, RULE_NOISE_SHOWN,  RULE_READ_UNDOCUMENTED};
    if (finding->severity != OLEDEMU_NOTE || finding->cause || (next && next->cause) || session->options->verbose ||
        finding_fails(session->options, finding))
        return false;
    for (size_t i = 0; i < LENGTH(common); i++)
        if (rule_find(finding->rule) == common[i])
            return true;
    return false;
}

/* Appends an item to a list, unless the list has it. */
static void add_once(char *list, size_t size, const char *item)
{
    size_t used = strlen(list);
    if (!strstr(list, item))
        snprintf(list + used, size - used, "%s%s", used ? ", " : "", item);
}

void print_findings(const page_t *page, const session_t *session)
{
    const options_t *options = session->options;
    const oledemu_finding_t *finding, *head = NULL;
    char folded[512] = "";
    bool has_consequences = false;
    for (size_t i = 0; (finding = oledemu_finding(session->oled, i)); i++) {
        if (options->quiet && !finding_fails(options, finding))
            continue;
        if (is_folded(session, finding, oledemu_finding(session->oled, i + 1))) {
            add_once(folded, sizeof folded, finding->rule);
        } else if (finding->cause && finding->cause == head) {
            fputs(has_consequences ? "" : "  This leads to:\n", page->file);
            has_consequences = true;
            print_title(page, session, finding, 4);
            print_body(page, session, finding, 6);
        } else {
            head = finding;
            has_consequences = false;
            fputs(options->quiet ? "" : "\n", page->file);
            print_title(page, session, finding, 0);
            print_source_line(page, session, finding);
            print_body(page, session, finding, 2);
        }
    }
    if (!*folded)
        return;
    fputc('\n', page->file);
    print_wrapped(page, 0, "Notes that many working drivers get: %s. --verbose shows them.", folded);
}

static bool has_same_reason_before(oledemu_t *oled, size_t index, const char *reason)
{
    const char *why;
    for (size_t i = 0; i < index; i++)
        if (oledemu_unchecked(oled, i, &why) && strcmp(why, reason) == 0)
            return true;
    return false;
}

static void print_each_unchecked(const page_t *page, oledemu_t *oled)
{
    const char *reason, *why, *rule;
    fputs("Not checked:\n", page->file);
    for (size_t first = 0; oledemu_unchecked(oled, first, &reason); first++) {
        char rules[1536] = "";
        if (has_same_reason_before(oled, first, reason))
            continue;
        for (size_t i = first; (rule = oledemu_unchecked(oled, i, &why)); i++)
            if (strcmp(why, reason) == 0)
                add_once(rules, sizeof rules, rule);
        print_wrapped(page, 2, "%s (%s)", rules, reason);
    }
}

static void print_unchecked_count(const page_t *page, oledemu_t *oled)
{
    char families[256] = "";
    const char *rule;
    size_t count = 0;
    for (; (rule = oledemu_unchecked(oled, count, NULL)); count++)
        add_once(families, sizeof families, words_of("%.*s", (int)strcspn(rule, "."), rule).text);
    print_wrapped(page, 0, "Not checked: %zu rule%s (%s) that this input cannot show. --verbose says why.", count,
                  count == 1 ? "" : "s", families);
}

void print_unchecked(const page_t *page, const session_t *session)
{
    if (!oledemu_unchecked(session->oled, 0, NULL))
        return;
    fputc('\n', page->file);
    set_style(page, FAINT);
    if (session->options->verbose)
        print_each_unchecked(page, session->oled);
    else
        print_unchecked_count(page, session->oled);
    set_style(page, "0");
}
