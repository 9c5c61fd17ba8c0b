#include "frontend/common/output_file.h"
#include "frontend/common/unicode.h"
#include "frontend/output/reports.h"
#include "frontend/output/terminal.h"

#include <stdarg.h>
#include <string.h>

enum { WIDEST_TEXT = 110 };

page_t report_page(const options_t *options)
{
    const char *outputs[] = {options->pixels, options->png,   options->gif,
                             options->json,   options->junit, options->output};
    page_t page = {.file = stdout};
    for (size_t i = 0; i < LENGTH(outputs); i++)
        page.file = is_standard_stream(outputs[i]) ? stderr : page.file;
    page.color = options->color == COLOR_AUTO ? wants_color(page.file) : options->color == COLOR_ALWAYS;
    page.columns = platform_terminal_columns(page.file);
    return page;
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
        const char *space = length > room ? find_last(line, ' ', room + 1) : NULL;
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

void print_tally(const page_t *page, const session_t *session)
{
    oledemu_t *oled = session->oled;
    const oledemu_finding_t *finding;
    size_t counts[OLEDEMU_ERROR + 1] = {0};
    for (size_t i = 0; (finding = oledemu_finding(oled, i)); i++)
        counts[finding->severity]++;
    fputc('\n', page->file);
    for (int severity = OLEDEMU_ERROR; severity >= OLEDEMU_NOTE; severity--)
        fprintf(page->file, "%zu %s%s%s", counts[severity], severity_names[severity], counts[severity] == 1 ? "" : "s",
                severity ? ", " : "");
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
    print_findings(page, session);
    if (!options->quiet) {
        print_unchecked(page, session);
        print_tally(page, session);
    }
}
