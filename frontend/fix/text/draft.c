#include "frontend/fix/text/draft.h"

#include "frontend/common/unicode.h"

#include <stdlib.h>
#include <string.h>

static bool allocate(draft_t *draft, size_t size)
{
    *draft = (draft_t){calloc(size + 1, 1), calloc(size + 1, sizeof *draft->lines), size};
    if (draft->text && draft->lines)
        return true;
    draft_free(draft);
    return false;
}

void draft_free(draft_t *draft)
{
    free(draft->text);
    free(draft->lines);
    *draft = (draft_t){0};
}

bool draft_start(draft_t *draft, const char *text, size_t size)
{
    if (!allocate(draft, size))
        return false;
    memcpy(draft->text, text, size);
    for (uint32_t i = 0, line = 1; i < size; line += text[i++] == '\n')
        draft->lines[i] = line;
    return true;
}

static int by_start(const void *one, const void *other)
{
    const replacement_t *a = one, *b = other;
    return (a->start > b->start) - (a->start < b->start);
}

bool draft_replace(draft_t *draft, const draft_t *from, replacement_t *replacements, size_t count)
{
    size_t size = from->size, taken = 0, made = 0;
    if (count)
        qsort(replacements, count, sizeof *replacements, by_start);
    for (size_t i = 0; i < count; i++) {
        if (replacements[i].end < replacements[i].start || (i && replacements[i].start < replacements[i - 1].end))
            return false;
        size += strlen(replacements[i].text) - (replacements[i].end - replacements[i].start);
    }
    if (!allocate(draft, size))
        return false;
    for (size_t i = 0; i <= count; i++) {
        size_t kept = (i < count ? replacements[i].start : from->size) - taken;
        memcpy(draft->text + made, from->text + taken, kept);
        memcpy(draft->lines + made, from->lines + taken, kept * sizeof *from->lines);
        if (i < count) {
            size_t added = strlen(replacements[i].text);
            memcpy(draft->text + made + kept, replacements[i].text, added + 1);
            made += kept + added;
            taken = replacements[i].end;
        }
    }
    return true;
}

/* ---- The diff ---- */

enum { CONTEXT_LINES = 3 };

typedef struct {
    char sign; /* ' ', '-' or '+' */
    const char *text;
    size_t length; /* with its line end */
} row_t;

static row_t row_at(const draft_t *draft, size_t offset, char sign)
{
    size_t length = strcspn(draft->text + offset, "\n");
    return (row_t){sign, draft->text + offset, length + (offset + length < draft->size)};
}

/* Gives where this line of the last draft is in the first, unchanged and not before `from`; or the first's size. */
static size_t find_unchanged(const draft_t *first, size_t from, const draft_t *last, size_t offset)
{
    row_t row = row_at(last, offset, ' ');
    uint32_t line = last->lines[offset];
    while (from < first->size && first->lines[from] < line)
        from += row_at(first, from, ' ').length;
    bool is_same = from < first->size && first->lines[from] == line && row_at(first, from, ' ').length == row.length &&
                   memcmp(first->text + from, row.text, row.length) == 0;
    return is_same ? from : first->size;
}

static size_t add_rows(row_t *rows, size_t count, const draft_t *draft, size_t start, size_t end, char sign)
{
    for (; start < end; start += rows[count++].length)
        rows[count] = row_at(draft, start, sign);
    return count;
}

static size_t align(row_t *rows, const draft_t *first, const draft_t *last)
{
    size_t count = 0, old = 0, new = 0;
    for (size_t offset = 0, length; offset < last->size; offset += length) {
        size_t found = find_unchanged(first, old, last, offset);
        length = row_at(last, offset, ' ').length;
        if (found == first->size)
            continue;
        count = add_rows(rows, add_rows(rows, count, first, old, found, '-'), last, new, offset, '+');
        rows[count++] = row_at(last, offset, ' ');
        old = found + length;
        new = offset + length;
    }
    return add_rows(rows, add_rows(rows, count, first, old, first->size, '-'), last, new, last->size, '+');
}

typedef struct {
    FILE *file;
    bool is_terminal, has_color;
} printer_t;

static void print_row(const printer_t *printer, row_t row)
{
    bool has_end = row.text[row.length - 1] == '\n', is_colored = printer->has_color && row.sign != ' ';
    size_t length = row.length - has_end;
    fprintf(printer->file, "%s%c", !is_colored ? "" : row.sign == '+' ? "\033[32m" : "\033[31m", row.sign);
    if (printer->is_terminal) {
        char safe[1024];
        snprintf(safe, sizeof safe, "%.*s", (int)(length - (length && row.text[length - 1] == '\r')), row.text);
        for (char *tab = safe; (tab = strchr(tab, '\t'));)
            *tab = ' ';
        unicode_make_printable(safe);
        fputs(safe, printer->file);
    } else {
        fwrite(row.text, 1, length, printer->file);
    }
    fprintf(printer->file, "%s\n%s", is_colored ? "\033[0m" : "", has_end ? "" : "\\ No newline at end of file\n");
}

static size_t count_without(const row_t *rows, size_t count, char sign)
{
    size_t others = 0;
    for (size_t i = 0; i < count; i++)
        others += rows[i].sign != sign;
    return others;
}

/* A name with a space or a control character is quoted as in C, which is how `patch` reads it. */
static void print_name(FILE *file, const char *signs, const char *path)
{
    bool is_plain = true;
    for (const char *at = path; *at; at++)
        is_plain &= (uint8_t)*at > ' ' && (uint8_t)*at < 0x7F && !strchr("\"\\", *at);
    fprintf(file, "%s %s", signs, is_plain ? "" : "\"");
    for (const char *at = path; *at; at++) {
        if ((uint8_t)*at < ' ' || (uint8_t)*at >= 0x7F || strchr("\"\\", *at))
            fprintf(file, "\\%03o", (uint8_t)*at);
        else
            fputc(*at, file);
    }
    fputs(is_plain ? "\n" : "\"\n", file);
}

static void print_hunks(const printer_t *printer, const char *path, const row_t *rows, size_t count)
{
    size_t done = 0, old_lines = 0, new_lines = 0;
    for (size_t i = 0; i < count; i++) {
        if (rows[i].sign == ' ' || i < done)
            continue;
        size_t start = i > CONTEXT_LINES ? i - CONTEXT_LINES : 0, end = i + 1;
        for (size_t next = end; next < count && next <= end + 2 * CONTEXT_LINES; next++)
            end = rows[next].sign != ' ' ? next + 1 : end;
        end = end + CONTEXT_LINES < count ? end + CONTEXT_LINES : count;
        if (!done) {
            print_name(printer->file, "---", path);
            print_name(printer->file, "+++", path);
        }
        size_t old_count = count_without(rows + start, end - start, '+');
        size_t new_count = count_without(rows + start, end - start, '-');
        old_lines += start - done;
        new_lines += start - done;
        fprintf(printer->file, "@@ -%zu,%zu +%zu,%zu @@\n", old_lines + (old_count > 0), old_count,
                new_lines + (new_count > 0), new_count);
        for (done = start; done < end; done++)
            print_row(printer, rows[done]);
        old_lines += old_count;
        new_lines += new_count;
    }
}

static size_t count_lines(const draft_t *draft)
{
    size_t count = 1;
    for (size_t i = 0; i < draft->size; i++)
        count += draft->text[i] == '\n';
    return count;
}

bool draft_write_diff(FILE *file, const char *path, const draft_t *first, const draft_t *last, bool is_terminal,
                      bool has_color)
{
    row_t *rows = calloc(count_lines(first) + count_lines(last), sizeof *rows);
    if (!rows)
        return false;
    print_hunks(&(printer_t){file, is_terminal, has_color}, path, rows, align(rows, first, last));
    free(rows);
    return true;
}
