#include "frontend/view/model/source_text.h"

#include "frontend/common/platform.h"
#include "frontend/common/unicode.h"
#include "frontend/input/names.h"
#include "frontend/input/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { TAB_COLUMNS = 4, MOST_LINE_BYTES = 1000, MOST_LINES = 1 << 18 };

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length;
}

/* In Python and in a list of bytes, # begins a comment. */
static bool begins_line_comment(const char *text)
{
    if (*text != '#')
        return text[0] == '/' && text[1] == '/';
    text += 1 + strspn(text + 1, " ");
    return !is_in_list(text, word_length(text), "define elif else endif error if ifdef ifndef include pragma undef");
}

/* A quotation mark that is not closed in its line stands alone. */
static size_t string_length(const char *text)
{
    for (size_t length = 1; text[length]; length += text[length] == '\\' && text[length + 1] ? 2 : 1)
        if (text[length] == *text)
            return length + 1;
    return 1;
}

size_t source_text_piece(const char *text, bool *is_in_comment, syntax_t *syntax)
{
    *syntax = SYNTAX_COMMENT;
    if (*is_in_comment || (text[0] == '/' && text[1] == '*')) {
        const char *end = strstr(*is_in_comment ? text : text + 2, "*/");
        *is_in_comment = !end;
        return end ? (size_t)(end + 2 - text) : strlen(text);
    }
    if (begins_line_comment(text))
        return strlen(text);
    *syntax = *text == '"' || *text == '\''   ? SYNTAX_STRING
              : isdigit((unsigned char)*text) ? SYNTAX_NUMBER
                                              : SYNTAX_PLAIN;
    if (*syntax == SYNTAX_STRING)
        return string_length(text);
    uint32_t code;
    size_t length = word_length(text) ? word_length(text) : unicode_decode(text, &code);
    return length ? length : 1;
}

static char *copy_for_showing(const char *line)
{
    char shown[MOST_LINE_BYTES + TAB_COLUMNS + 1];
    size_t length = 0;
    for (; *line && length < MOST_LINE_BYTES; line++) {
        do
            shown[length++] = (char)(*line == '\t' ? ' ' : *line);
        while (*line == '\t' && length % TAB_COLUMNS);
    }
    shown[length] = '\0';
    unicode_make_printable(shown);
    return strdup(shown);
}

static bool is_any_text(source_t *source)
{
    (void)source;
    return true;
}

static bool make_room(source_text_t *text)
{
    if (text->count & (text->count - 1))
        return true;
    source_line_t *lines = realloc(text->lines, (text->count ? 2 * (size_t)text->count : 1) * sizeof *lines);
    text->lines = lines ? lines : text->lines;
    return lines;
}

static void read_lines(source_t *source)
{
    source_text_t *text = source->sink->context;
    bool is_in_comment = false;
    syntax_t unwanted;
    for (const char *line; text->count < MOST_LINES && (line = text_line(source)) && make_room(text); text->count++) {
        text->lines[text->count] = (source_line_t){copy_for_showing(line), .begins_in_comment = is_in_comment};
        if (!text->lines[text->count].text)
            return;
        while (*line)
            line += source_text_piece(line, &is_in_comment, &unwanted);
    }
}

/* It reads as the readers do, so that the encoding and the numbers of the lines are theirs. */
void source_text_read(source_text_t *text, const char *path, const recording_t *recording)
{
    static const reader_t reader = {true, is_any_text, read_lines};
    error_text_t unwanted;
    input_read_among((const reader_t *const[]){&reader, NULL}, path, &(input_options_t){.resolution_ps = -1},
                     &(input_sink_t){.context = text}, &unwanted);
    for (uint64_t row = 0; row < recording->row_count; row++) {
        uint32_t number = recording_row(recording, row).entry.at.line;
        if (number && number <= text->count && !text->lines[number - 1].row_count++)
            text->lines[number - 1].first_row = row;
    }
}

void source_text_free(source_text_t *text)
{
    for (uint32_t i = 0; i < text->count; i++)
        free(text->lines[i].text);
    free(text->lines);
}
