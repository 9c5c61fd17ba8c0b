#include "frontend/common/output_file.h"
#include "frontend/common/unicode.h"
#include "frontend/output/reports.h"
#include "frontend/output/terminal.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>

enum { WIDEST_TEXT = 110 };

const char *const severity_names[3] = {"note", "warning", "error"};

#define BOLD "1"
#define FAINT "2"

page_t report_page(const options_t *options)
{
    const char *outputs[] = {options->pixels, options->png,   options->gif,
                             options->json,   options->junit, options->output};
    page_t page = {.file = stdout};
    for (size_t i = 0; i < LENGTH(outputs); i++)
        page.file = is_standard_stream(outputs[i]) ? stderr : page.file;
    page.color = options->color == COLOR_AUTO ? wants_color(page.file) : options->color == COLOR_ALWAYS;
    struct winsize window;
    if (ioctl(fileno(page.file), TIOCGWINSZ, &window) == 0)
        page.columns = window.ws_col;
    return page;
}

static void set_style(const page_t *page, const char *style)
{
    if (page->color)
        fprintf(page->file, "\033[%sm", style);
}

/* Piped text is not wrapped, so that it can be searched. */
void print_wrapped(const page_t *page, unsigned indent, const char *format, ...)
{
    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    unicode_make_printable(text);
    size_t width = page->columns < WIDEST_TEXT ? page->columns : WIDEST_TEXT;
    size_t room = width > indent + 20 ? width - indent - 1 : sizeof text;
    for (const char *line = text; *line;) {
        size_t length = strcspn(line, "\n");
        const char *space = length > room ? memrchr(line, ' ', room + 1) : NULL;
        length = space ? (size_t)(space - line) : length;
        fprintf(page->file, "%*s%.*s\n", (int)indent, "", (int)length, line);
        line += length + (line[length] != '\0');
    }
}

void print_heading(const page_t *page, const session_t *session)
{
    const panel_t *panel = inspect_panel(session->oled);
    ps_t length_ps = (ps_t)oledemu_now(session->oled);
    print_wrapped(page, 0, "%s: %s%s%s%s%s", shown_path(session->name).text, session->format,
                  *session->format ? ", " : "", length_ps ? time_words(length_ps).text : "untimed",
                  *session->choices ? "; " : "", session->choices);
    print_wrapped(page, 0, "Panel %s (%s, %u x %u)%s%s%s%s.", panel->name, inspect_chip(session->oled)->name,
                  panel->width, panel->height,
                  inspect_config(session->oled)->assume_init ? ", with its init assumed" : "",
                  session->has_test_card ? ", with a test card drawn after the init" : "", *session->guess ? ", " : "",
                  session->guess);
}

void print_finding(const page_t *page, const session_t *session, const oledemu_finding_t *finding, unsigned indent)
{
    static const char *const styles[] = {"1;36", "1;33", "1;31"};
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
    set_style(page, styles[finding->severity]);
    fputs(severity_names[finding->severity], page->file);
    set_style(page, "0;" BOLD);
    fprintf(page->file, "  %s", finding->rule);
    set_style(page, "0");
    fprintf(page->file, "%s%s\n", place, session->options->allowed[rule_find(finding->rule)] ? "  (allowed)" : "");
    print_wrapped(page, indent + 2, "%s\nFix: %s", finding->message, finding->fix);
    set_style(page, FAINT);
    print_wrapped(page, indent + 2, "%s%s", finding->source,
                  finding->assumed ? ". What the chip does then is not documented; the picture rests on an assumption."
                                   : "");
    set_style(page, "0");
}

static void print_picture(const page_t *page, oledemu_t *oled, const appearance_t *appearance)
{
    uint8_t shares[MAX_PIXELS];
    oledemu_pixels(oled, shares, sizeof shares);
    for (size_t i = 0; i < (size_t)oledemu_width(oled) * oledemu_height(oled); i++)
        shares[i] = scale_level(shares[i], oledemu_max_level(oled), UINT8_MAX);
    if (appearance->mean_ps)
        appearance_shares(appearance, shares);
    terminal_picture(page->file, &appearance->glow, shares, page->color, page->columns);
}

static void print_figures(const page_t *page, oledemu_t *oled, const appearance_t *appearance)
{
    if (appearance->mean_ps)
        print_wrapped(page, 0, "%s", appearance_words(appearance).text);
    if (!appearance->lit) {
        fputs(inspect_why_dark(oled) ? "The glass is dark.\n" : "The display is off.\n", page->file);
        return;
    }
    fprintf(page->file, "%.1f frames a second, %.0f cd/m2", appearance->frame_hz, (double)appearance->glow.full_cd_m2);
    if (appearance->power_mw >= 0)
        fprintf(page->file, ", about %.0f mW", appearance->power_mw);
    if (oledemu_update_hz(oled) > 0)
        fprintf(page->file, "; the host sends %.1f pictures a second", oledemu_update_hz(oled));
    fputs(".\n", page->file);
}

static bool has_same_reason_before(oledemu_t *oled, size_t index, const char *reason)
{
    const char *why;
    for (size_t i = 0; i < index; i++)
        if (oledemu_unchecked(oled, i, &why) && strcmp(why, reason) == 0)
            return true;
    return false;
}

static void print_unchecked(const page_t *page, oledemu_t *oled)
{
    const char *reason, *why, *rule;
    set_style(page, FAINT);
    fputs("\nNot checked:\n", page->file);
    for (size_t first = 0; oledemu_unchecked(oled, first, &reason); first++) {
        char rules[1024];
        size_t used = 0;
        if (has_same_reason_before(oled, first, reason))
            continue;
        for (size_t i = first; (rule = oledemu_unchecked(oled, i, &why)) && used < sizeof rules; i++)
            if (strcmp(why, reason) == 0)
                used += (size_t)snprintf(rules + used, sizeof rules - used, "%s%s", used ? ", " : "", rule);
        print_wrapped(page, 2, "%s (%s)", rules, reason);
    }
    set_style(page, "0");
}

void print_tally(const page_t *page, const session_t *session)
{
    oledemu_t *oled = session->oled;
    fputc('\n', page->file);
    for (int severity = OLEDEMU_ERROR; severity >= OLEDEMU_NOTE; severity--) {
        size_t count =
            oledemu_count(oled, (oledemu_severity_t)severity) - oledemu_count(oled, (oledemu_severity_t)(severity + 1));
        fprintf(page->file, "%zu %s%s%s", count, severity_names[severity], count == 1 ? "" : "s", severity ? ", " : "");
    }
    if (session->warning_count)
        fprintf(page->file, "; %u warning%s about the input", session->warning_count,
                session->warning_count == 1 ? "" : "s");
    fputs(inspect_has_gap(oled) ? ". The input could be read only in part, so findings are withheld.\n" : ".\n",
          page->file);
}

void print_report(const page_t *page, const session_t *session, const appearance_t *appearance)
{
    const options_t *options = session->options;
    if (!options->quiet) {
        print_heading(page, session);
        if (!options->no_picture)
            print_picture(page, session->oled, appearance);
        print_figures(page, session->oled, appearance);
    }
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(session->oled, i)); i++) {
        if (options->quiet && !finding_fails(options, finding))
            continue;
        fputs(options->quiet ? "" : "\n", page->file);
        print_finding(page, session, finding, 0);
    }
    if (!options->quiet) {
        print_unchecked(page, session->oled);
        print_tally(page, session);
    }
}
