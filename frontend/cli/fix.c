/* `oledemu fix`: the changes in words, the diff, and what is left. */
#include "frontend/cli/verbs.h"
#include "frontend/common/output_file.h"
#include "frontend/fix/text/rewrite.h"
#include "frontend/input/source.h"
#include "frontend/output/reports.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Keeps the input's text for the diff, if it is text of a fair size. Standard input can be read only once, so a copy
 * of it takes its place. */
static bool keep_text(const char *path, draft_t *text, error_text_t *error)
{
    if (!is_standard_stream(path) && platform_file_info(path).kind != FILE_REGULAR)
        return true;
    source_t source = {.path = path, .error = error};
    if (source_open(&source) && is_standard_stream(path) &&
        (dup2(source.descriptor, STDIN_FILENO) < 0 || lseek(STDIN_FILENO, 0, SEEK_SET) < 0))
        source_fail(&source, "cannot keep a copy: %s", strerror(errno));
    char *bytes = !source.failed && source.text && source.size <= MAX_REWRITTEN_BYTES ? malloc(source.size) : NULL;
    size_t size = bytes ? source_bytes(&source, 0, bytes, source.size) : 0;
    if (size && !memchr(bytes, '\0', size))
        draft_start(text, bytes, size);
    free(bytes);
    source_close(&source);
    return !source.failed;
}

/* `patch` refuses an absolute path, so a file under the working folder is named from there. */
static const char *path_for_patch(const char *path)
{
    char folder[PATH_MAX];
    size_t length = getcwd(folder, sizeof folder) ? strlen(folder) : 0;
    return length > 1 && strncmp(path, folder, length) == 0 && path[length] && strchr(PATH_SEPARATORS, path[length])
               ? path + length + 1
               : path;
}

static void print_change(const page_t *page, const repair_t *repair, const change_t *change, bool has_diff)
{
    char text[600], others[600] = "";
    describe_change(repair, change, text, sizeof text);
    print_wrapped(page, 0, "%s%s", text, has_diff && !change->is_in_text ? " The diff does not have this change." : "");
    if (repair->session.options->quiet)
        return;
    print_wrapped(page, 2, "It clears %s: %s", rule_table[change->fault.rule].name, change->fault.message);
    for (rule_id_t rule = 0; rule < RULE_COUNT; rule++)
        if (change->clears[rule] && rule != change->fault.rule)
            snprintf(others + strlen(others), sizeof others - strlen(others), "%s%s", *others ? ", " : "",
                     rule_table[rule].name);
    if (*others)
        print_wrapped(page, 2, "It also clears %s.", others);
    fputc('\n', page->file);
}

static void print_changes(const page_t *page, const repair_t *repair, const draft_t *text, const draft_t *rewritten)
{
    const changes_t *changes = &repair->changes;
    const change_t *sorted[MAX_CHANGES];
    bool has_diff = false;
    sort_changes(changes, sorted);
    for (unsigned i = 0; i < changes->count; i++)
        has_diff |= sorted[i]->is_in_text;
    for (unsigned i = 0; i < changes->count; i++)
        if (!sorted[i]->is_in_text || !repair->session.options->quiet)
            print_change(page, repair, sorted[i], has_diff);
    if (!has_diff)
        return;
    draft_write_diff(page->file, path_for_patch(repair->session.name), text, rewritten,
                     platform_is_terminal(page->file), page->color);
    fputs(repair->session.options->quiet ? "" : "\n", page->file);
}

static void print_summary(const page_t *page, const repair_t *repair, size_t fault_count)
{
    unsigned count = repair->changes.count;
    if (count)
        print_wrapped(page, 0, "A replay of the whole input has proven %s. %s",
                      count == 1 ? "this change" : words_of("these %u changes", count).text,
                      fault_count ? "No fix was found for what is left:" : "No error or warning is left.");
    else
        print_wrapped(page, 0,
                      fault_count ? "No fix was found for what follows:"
                                  : "There is nothing to fix: the input has no error and no warning.");
}

/* Gives the exit status. */
static exit_status_t print_left(const page_t *page, repair_t *repair)
{
    const options_t *options = repair->session.options;
    const oledemu_finding_t *all[MAX_LEFT], *faults[MAX_LEFT];
    size_t count = 0, note_count = 0;
    bool fails = *repair->session.failure, has_edge_fault = false;
    for (size_t i = 0, all_count = repair_list_left(repair, all); i < all_count; i++) {
        bool is_fault = all[i]->severity > OLEDEMU_NOTE && !options->allowed[rule_find(all[i]->rule)];
        note_count += all[i]->severity == OLEDEMU_NOTE;
        fails |= finding_fails(options, all[i]);
        has_edge_fault |= is_fault && repair->needs_edges[rule_find(all[i]->rule)];
        if (finding_fails(options, all[i]) || (is_fault && !options->quiet))
            faults[count++] = all[i];
    }
    if (!options->quiet)
        print_summary(page, repair, count);
    if (note_count && !count && !options->quiet)
        print_wrapped(page, 0, "%s left alone; 'oledemu run' lists %s.",
                      note_count == 1 ? "One note is" : words_of("%zu notes are", note_count).text,
                      note_count == 1 ? "it" : "them");
    for (size_t i = 0; i < count; i++) {
        fputs(options->quiet ? "" : "\n", page->file);
        print_finding(page, &repair->session, faults[i], 0);
    }
    if (has_edge_fault && !options->quiet)
        print_wrapped(page, 0, "\nThe faults of the edges are in the wiring or the timing, so no bytes can mend them.");
    if (count && repair->has_hit_limit && !options->quiet)
        print_wrapped(page, 0, "\nThe search stopped at its limit. Make these changes, and run it again for more.");
    return fails ? EXIT_FINDINGS : EXIT_FINE;
}

static exit_status_t report(repair_t *repair, const draft_t *text)
{
    const options_t *options = repair->session.options;
    page_t page = report_page(options);
    draft_t rewritten = {0};
    error_text_t error;
    if (text->text && repair->changes.count)
        rewrite_text(repair, text, &rewritten);
    if (!options->quiet) {
        print_heading(&page, &repair->session);
        fputc('\n', page.file);
    }
    print_changes(&page, repair, text, &rewritten);
    draft_free(&rewritten);
    exit_status_t status = print_left(&page, repair);
    return fflush(page.file) == 0 || fail(&error, "the report cannot be written") ? status : complain(&error);
}

exit_status_t verb_fix(const options_t *options)
{
    error_text_t error;
    draft_t text = {0};
    repair_t *repair = repair_new(options);
    if (!repair) {
        fail(&error, "not enough memory");
        return complain(&error);
    }
    bool is_usable = (!options->output || !has_extension(options->output, ".vcd") ||
                      fail(&error, "-o writes a .oled trace; 'oledemu convert' can then make a VCD of it")) &&
                     keep_text(options->input, &text, &error) && repair_run(repair, &error) &&
                     (!options->output || repair_write(repair, options->output, &error));
    exit_status_t status = is_usable ? report(repair, &text) : complain(&error);
    draft_free(&text);
    repair_free(repair);
    return status;
}
