#include "frontend/output/source_line.h"

#include "frontend/common/output_file.h"
#include "frontend/common/unicode.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Reading a huge export again for each finding would take longer than the run. */
enum { LARGEST_FILE = 16 << 20, LONGEST_LINE = 4096, SHOWN_BEFORE_MARK = 40 };

static bool read_line(const char *path, uint32_t number, char *text)
{
    file_info_t info =
        path && !is_standard_stream(path) ? platform_file_info(path) : (file_info_t){.kind = FILE_MISSING};
    if (info.kind != FILE_REGULAR || info.size > LARGEST_FILE)
        return false;
    FILE *file = fopen(path, "rb");
    size_t length = 0;
    bool is_text = file;
    for (int byte; is_text && number && (byte = getc_unlocked(file)) != EOF;) {
        is_text = byte != '\0';
        if (byte == '\n')
            number--;
        else if (number == 1 && byte != '\r' && length < LONGEST_LINE - 1 && (length || !isspace(byte)))
            text[length++] = (char)(byte == '\t' ? ' ' : byte);
    }
    text[length] = '\0';
    if (file)
        fclose(file);
    return is_text && length;
}

/* A trace writes bytes in hexadecimal. Code writes them as C does. */
static bool is_number(const char *word, size_t length, bool is_code, uint8_t value)
{
    char *end;
    unsigned long number = strtoul(word, &end, is_code ? 0 : 16);
    return end == word + length && number == value && (is_code || length == 2 || length == 4);
}

/* The mark is left out unless the text has the value exactly as often as the line has sent it. */
static void place_mark(const char *text, bool is_code, const logged_byte_t *sent, size_t *start, size_t *width)
{
    unsigned count = 0;
    size_t found_at = 0, found_width = 0;
    for (size_t at = 0, length; text[at] && text[at] != (is_code ? '/' : '#'); at += length ? length : 1) {
        for (length = 0; isalnum((unsigned char)text[at + length]) || text[at + length] == '_';)
            length++;
        if (length && is_number(text + at, length, is_code, sent->value) && count++ == sent->same_before) {
            found_at = at;
            found_width = length;
        }
    }
    if (count == sent->same_on_line) {
        *start = found_at;
        *width = found_width;
    }
}

static bool is_continuation(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

bool source_line_find(const session_t *session, const oledemu_finding_t *finding, source_line_t *line)
{
    char text[LONGEST_LINE] = "";
    if (!finding->line || session->options->program || !read_line(session->options->input, finding->line, text))
        return false;
    logged_byte_t sent;
    size_t mark = 0, width = 0, room = sizeof line->text - sizeof "......";
    if (inspect_logged_byte(session->oled, finding->byte_index, &sent) && sent.line == finding->line)
        place_mark(text, session->is_code, &sent, &mark, &width);
    size_t first = mark + width > room && mark > SHOWN_BEFORE_MARK ? mark - SHOWN_BEFORE_MARK : 0;
    while (is_continuation(text[first]) && first < mark)
        first++;
    size_t length = strnlen(text + first, room);
    while (length && is_continuation(text[first + length]))
        length--;
    snprintf(line->text, sizeof line->text, "%s%.*s%s", first ? "..." : "", (int)length, text + first,
             text[first + length] ? "..." : "");
    unicode_make_printable(line->text);
    line->mark_column = first ? 3 : 0;
    line->mark_width = width < room - SHOWN_BEFORE_MARK ? (unsigned)width : 0;
    for (size_t at = first; at < mark; at++)
        line->mark_column += !is_continuation(text[at]);
    return true;
}
