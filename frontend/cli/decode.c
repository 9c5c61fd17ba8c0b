/* `oledemu decode`. A diagnosis is known only at the end and may point at the start, so the list waits in a
 * temporary file until the findings can be merged into it. */
#include "frontend/cli/verbs.h"
#include "frontend/common/platform.h"
#include "frontend/output/listing.h"
#include "frontend/output/reports.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

enum { FINDING_INDENT = 4 };

typedef struct {
    listing_t listing;
    FILE *spool;
} decoder_t;

static void spool_entry(void *context, const entry_t *entry)
{
    fwrite(entry, sizeof *entry, 1, context);
}

static void start_listing(session_t *session)
{
    decoder_t *decoder = session->context;
    listing_init(&decoder->listing, session->oled, spool_entry, decoder->spool);
    inspect_observe(session->oled, &(observer_t){&decoder->listing, listing_seen, listing_traffic});
}

static void print_entry(const page_t *page, const session_t *session, const entry_t *entry)
{
    char line[400];
    int used = 0;
    if (oledemu_now(session->oled))
        used += snprintf(line, sizeof line, "%7" PRId64 ".%03" PRId64 " ms  ", entry->at.time_ps / PS_MS,
                         entry->at.time_ps / PS_US % 1000);
    if (entry->at.line || session->is_code)
        used += snprintf(line + used, sizeof line - (size_t)used, "%-9s  ",
                         entry->at.line ? words_of("line %u", entry->at.line).text : "test card");
    const char *style = entry->kind == ENTRY_COMMAND ? "" : entry->kind <= ENTRY_IGNORED ? "\033[33m" : "\033[2m";
    used +=
        snprintf(line + used, sizeof line - (size_t)used, "%-23s  %-20s  %s", entry->bytes, entry->name, entry->detail);
    while (used && line[used - 1] == ' ')
        used--;
    fprintf(page->file, "%s%.*s%s\n", page->color ? style : "", used, line, page->color && *style ? "\033[0m" : "");
}

/* A finding goes after the entry that holds its byte, or after the last that is not later than it. */
static bool belongs_before(const oledemu_finding_t *finding, const entry_t *next)
{
    if (next->kind != ENTRY_OTHER && next->kind != ENTRY_READ)
        return finding->byte_index < next->at.byte_index;
    if (finding->byte_index != next->at.byte_index)
        return finding->byte_index < next->at.byte_index;
    return (ps_t)finding->time_ps < next->at.time_ps || finding->line < next->at.line;
}

static void print_findings_before(const page_t *page, const session_t *session, const entry_t *next, bool *printed)
{
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(session->oled, i)); i++) {
        if (!printed[i] && (!next || belongs_before(finding, next))) {
            print_finding(page, session, finding, FINDING_INDENT);
            printed[i] = true;
        }
    }
}

static void print_listing(const session_t *session, FILE *spool)
{
    page_t page = report_page(session->options);
    bool printed[2 * RULE_COUNT] = {false};
    print_heading(&page, session);
    fputc('\n', page.file);
    rewind(spool);
    for (entry_t entry; fread(&entry, sizeof entry, 1, spool);) {
        print_findings_before(&page, session, &entry, printed);
        print_entry(&page, session, &entry);
    }
    print_findings_before(&page, session, NULL, printed);
    print_tally(&page, session);
}

static bool decode(session_t *session, decoder_t *decoder, error_text_t *error)
{
    if (!decoder->spool)
        return fail(error, "no temporary file can be made: %s", strerror(errno));
    if (!session_replay(session, error))
        return false;
    inspect_observe(session->oled, NULL);
    listing_flush(&decoder->listing);
    if (fflush(decoder->spool) != 0 || ferror(decoder->spool))
        return fail(error, "the temporary file cannot be written: %s", strerror(errno));
    if (!session->options->quiet)
        print_listing(session, decoder->spool);
    return true;
}

exit_status_t verb_decode(const options_t *options)
{
    decoder_t decoder = {.spool = platform_temporary_file()};
    session_t session;
    error_text_t error;
    session_init(&session, options);
    session.context = &decoder;
    session.on_start = start_listing;
    exit_status_t status =
        decode(&session, &decoder, &error) ? session_finish(&session, options->quiet) : complain(&error);
    session_close(&session);
    if (decoder.spool)
        fclose(decoder.spool);
    return status;
}
