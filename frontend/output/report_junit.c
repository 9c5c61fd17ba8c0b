/* A test case for each finding, a skipped one for each rule that was not checked, and one each for the run
 * itself and for the golden. */
#include "frontend/common/output_file.h"
#include "frontend/common/unicode.h"
#include "frontend/output/reports.h"

#include <inttypes.h>
#include <string.h>

/* XML 1.0 has no way to write most control characters, or bytes that are not UTF-8. */
static void put_escaped(FILE *file, const char *text)
{
    uint32_t code;
    for (size_t length; *text; text += length ? length : 1) {
        length = unicode_decode(text, &code);
        if (!length || (code < ' ' && code != '\n' && code != '\t') || code == 0xFFFE || code == 0xFFFF)
            fputc('?', file);
        else if (code < ' ' || code == '<' || code == '>' || code == '&' || code == '"')
            fprintf(file, "&#%" PRIu32 ";", code);
        else
            fwrite(text, 1, length, file);
    }
}

static void put_attribute(FILE *file, const char *name, const char *value)
{
    fprintf(file, " %s=\"", name);
    put_escaped(file, value);
    fputc('"', file);
}

static void open_case(FILE *file, const session_t *session, const char *name)
{
    fputs("    <testcase", file);
    put_attribute(file, "classname", session->name);
    put_attribute(file, "name", name);
}

/* Some CI systems keep only the first of two cases with one name, so the later findings of a rule are numbered. */
static words_t case_name(oledemu_t *oled, const char *rule, size_t before)
{
    unsigned number = 1;
    const oledemu_finding_t *finding;
    for (size_t i = 0; i < before && (finding = oledemu_finding(oled, i)); i++)
        number += strcmp(finding->rule, rule) == 0;
    return number > 1 ? words_of("%s (%u)", rule, number) : words_of("%s", rule);
}

static void put_finding(FILE *file, const session_t *session, size_t index)
{
    const oledemu_finding_t *finding = oledemu_finding(session->oled, index);
    bool fails = finding_fails(session->options, finding);
    open_case(file, session, case_name(session->oled, finding->rule, index).text);
    if (finding->line) {
        put_attribute(file, "file", session->name);
        fprintf(file, " line=\"%u\"", finding->line);
    }
    fputs(fails ? ">\n      <failure" : ">\n      <system-out", file);
    if (fails) {
        put_attribute(file, "type", severity_names[finding->severity]);
        put_attribute(file, "message", finding->message);
    }
    fprintf(file, ">%s at %s, %" PRIu64 " in all: ", severity_names[finding->severity],
            time_words((ps_t)finding->time_ps).text, finding->count);
    put_escaped(file, finding->message);
    if (finding->cause)
        fprintf(file, "\nThis follows from %s.", finding->cause->rule);
    fputs("\nFix: ", file);
    put_escaped(file, finding->fix);
    fputs("\nSource: ", file);
    put_escaped(file, finding->source);
    fprintf(file, "</%s>\n    </testcase>\n", fails ? "failure" : "system-out");
}

/* `outcome` is the element that says how it ended, or NULL if it passed. */
static void put_case(FILE *file, const session_t *session, const char *name, const char *outcome, const char *message)
{
    open_case(file, session, name);
    if (outcome) {
        fprintf(file, ">\n      <%s", outcome);
        put_attribute(file, "message", message);
    }
    fputs(outcome ? "/>\n    </testcase>\n" : "/>\n", file);
}

bool write_junit(const char *path, const session_t *session, error_text_t *error)
{
    output_t output;
    if (!output_open(&output, path, error))
        return false;
    oledemu_t *oled = session->oled;
    const oledemu_finding_t *finding;
    bool has_golden = session->options->expect, differs = verdict_fails(session->verdict);
    size_t findings = 0, skipped = 0, failures = (size_t)differs + (*session->failure != '\0');
    for (; (finding = oledemu_finding(oled, findings)); findings++)
        failures += finding_fails(session->options, finding);
    while (oledemu_unchecked(oled, skipped, NULL))
        skipped++;

    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite", output.file);
    put_attribute(output.file, "name", words_of("oledemu %s", inspect_panel(oled)->name).text);
    fprintf(output.file, " tests=\"%zu\" failures=\"%zu\" errors=\"0\" skipped=\"%zu\">\n",
            1 + findings + skipped + has_golden, failures, skipped);
    put_case(output.file, session, "run", *session->failure ? "failure" : NULL, session->failure);
    if (has_golden)
        put_case(output.file, session, "golden", differs ? "failure" : NULL, session->difference.message);
    for (size_t i = 0; i < findings; i++)
        put_finding(output.file, session, i);
    const char *rule, *why;
    for (size_t i = 0; (rule = oledemu_unchecked(oled, i, &why)); i++)
        put_case(output.file, session, case_name(oled, rule, findings).text, "skipped", why);
    fputs("  </testsuite>\n</testsuites>\n", output.file);
    return output_commit(&output, error);
}
