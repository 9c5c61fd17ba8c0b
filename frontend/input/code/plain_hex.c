/* Command bytes as a datasheet or a forum lists them: "AE A8 3F", "AEh, A8h", "0AEH", "$AE". */
#include <ctype.h>
#include <stdlib.h>

#include "frontend/input/code/interpreter.h"
#include "frontend/input/readers.h"
#include "frontend/input/text.h"

#define SEPARATORS " \t,;:|"

typedef struct {
    size_t bare, marked; /* bytes without and with a sign of being hex */
    size_t byte_lines, other_lines;
    bool has_opcode, has_letter, has_c_prefix, has_stray_byte;
} census_t;

/* Takes one byte, or gives -1 and leaves the cursor at what is none. */
static int take_byte(const char **cursor, census_t *census)
{
    const char *word = *cursor += strspn(*cursor, SEPARATORS), *digits = word;
    size_t length = strcspn(word, SEPARATORS);
    bool is_c = !strncasecmp(word, "0x", 2);
    digits += is_c ? 2 : *word == '$';
    size_t count = strspn(digits, "0123456789abcdefABCDEF");
    bool has_suffix = tolower((uint8_t)digits[count]) == 'h', is_marked = has_suffix || digits != word;
    bool fits = count == 2 || (is_marked && (count == 1 || (count == 3 && *digits == '0')));
    if (!fits || digits + count + has_suffix != word + length)
        return -1;
    int byte = (int)strtol(digits, NULL, 16);
    ++*(is_marked ? &census->marked : &census->bare);
    census->has_c_prefix |= is_c;
    census->has_letter |= !is_marked && strspn(digits, "0123456789") < 2;
    census->has_opcode |= byte > 0x99 && byte < 0xFF;
    *cursor += length;
    return byte;
}

/* A semicolon and a word are an assembler's comment; a semicolon and a byte are a spreadsheet's row. */
static const char *without_comments(char *line, bool *is_in_comment)
{
    for (char *at = line; *at; at++) {
        const char *after = at + 1;
        if (*is_in_comment || !strncmp(at, "/*", 2)) {
            bool ends = *is_in_comment && !strncmp(at, "*/", 2);
            if (ends || !*is_in_comment)
                *at++ = ' ';
            *at = ' ';
            *is_in_comment = !ends;
        } else if (*at == '#' || !strncmp(at, "//", 2) ||
                   (*at == ';' && *after != ';' && take_byte(&after, &(census_t){0}) < 0)) {
            *at = '\0';
            break;
        } else {
            at += after - at - 1; /* past the byte that followed a semicolon */
        }
    }
    return line;
}

/* Gives what is left of the line after its bytes. */
static const char *count_line(const char *line, census_t *census)
{
    size_t count = 0;
    while (take_byte(&line, census) >= 0)
        count++;
    census->byte_lines += count > 0;
    census->other_lines += !count && *line;
    /* A word before bytes is a mistyped trace, and brackets are code. */
    census->has_stray_byte |= !count && strpbrk(line, "={") != NULL;
    const char *after_word = line + strcspn(line, SEPARATORS);
    census->has_stray_byte |= !count && (take_byte(&after_word, &(census_t){0}) >= 0 || !strncmp(after_word, "(0", 2));
    return line;
}

static bool sniff(source_t *source)
{
    census_t census = {0};
    bool is_in_comment = false;
    if (source->size > LIMIT_CODE_BYTES)
        return false;
    for (char *line; (line = text_line(source));) {
        if (strstr(line, "#define") || (strstr(line, "0x") && strpbrk(line, "()[]|+") && !strstr(line, "//")))
            return false;
        const char *rest = count_line(without_comments(line, &is_in_comment), &census);
        if (census.has_c_prefix && isdigit((uint8_t)*rest)) /* 0xA8, 127 */
            return false;
    }
    /* Beside 0xA8, a bare 63 is decimal. */
    bool is_c = census.has_c_prefix && census.bare && !census.has_letter;
    bool is_hex = census.has_opcode || (census.marked && !census.bare) || (census.has_letter && census.bare > 2);
    return is_hex && !is_c && !census.has_stray_byte && census.other_lines <= 1 + census.byte_lines / 4;
}

static void read_lines(program_t *program)
{
    interpreter_t interpreter = {.program = program};
    bool is_in_comment = false;
    for (char *text; (text = text_line(program->source));) {
        const char *cursor = without_comments(text, &is_in_comment);
        uint32_t line = text_line_number(program->source);
        value_t list = new_list(&interpreter, line, (int64_t)strlen(cursor) / 2);
        list.count = 0;
        for (int byte; (byte = take_byte(&cursor, &(census_t){0})) >= 0;)
            list.items[list.count++].integer = byte;
        if (list.count > 2 && is_display_address(list.items) && is_control_byte(list.items + 1))
            send_sequence(&interpreter, line, list);
        else
            send_commands(&interpreter, line, list);
        if (*cursor)
            program_warn(program, line, "'%.40s' is not a byte in hex, so the rest of the line is left out", cursor);
    }
    program_emit(program, "plain hex", NULL);
}

static void read_hex(source_t *source)
{
    program_run(source, read_lines);
}

const reader_t plain_hex_reader = {.is_text = true, .sniff = sniff, .read = read_hex};
