#include "frontend/input/trace_words.h"

#include "frontend/input/limits.h"
#include "frontend/input/names.h"
#include "frontend/input/number.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum { PIECE_BYTES = 8192 };

typedef struct {
    uint8_t byte;
    uint64_t count;
} run_t;

static bool is_separator(char character)
{
    return character == ' ' || character == ',' || character == '\t' || character == '\r' || character == '\n';
}

static const char *skip_separators(const char *text)
{
    while (is_separator(*text))
        text++;
    return text;
}

char *take_word(line_words_t *words)
{
    char *word = words->rest + strspn(words->rest, WORD_SEPARATORS), *end = word + strcspn(word, WORD_SEPARATORS);
    words->rest = *end ? end + 1 : end;
    *end = '\0';
    return word;
}

char *take_rest(line_words_t *words)
{
    char *rest = words->rest + strspn(words->rest, WORD_SEPARATORS), *end = rest + strlen(rest);
    words->rest = end;
    while (end > rest && is_separator(end[-1]))
        *--end = '\0';
    return rest;
}

bool words_are_left(const line_words_t *words)
{
    return *skip_separators(words->rest);
}

bool take_end(line_words_t *words)
{
    return !words_are_left(words) ||
           fail(words->error, "'%s' has too many words. Remove '%.40s'", words->keyword, take_rest(words));
}

static bool expected(const line_words_t *words, const char *what, const char *found)
{
    if (!*found)
        return fail(words->error, "'%s' needs %s", words->keyword, what);
    return fail(words->error, "'%s' needs %s, but found '%.40s'", words->keyword, what, found);
}

bool take_choice(line_words_t *words, const char *choices, uint32_t *index)
{
    const char *word = take_word(words);
    *index = 0;
    for (const char *choice = choices; *choice; ++*index) {
        size_t length = strcspn(choice, "|");
        if (length == strlen(word) && strncasecmp(choice, word, length) == 0)
            return true;
        choice += length + (choice[length] == '|');
    }
    return expected(words, choices, word);
}

bool take_number(line_words_t *words, const char *what, uint32_t lowest, uint32_t highest, uint32_t *number)
{
    const char *word = take_word(words);
    uint64_t value;
    if (!parse_count(word, &value))
        return expected(words, what, word);
    *number = (uint32_t)value;
    return (value >= lowest && value <= highest) ||
           fail(words->error, "'%s' needs %s of at least %" PRIu32 " and at most %" PRIu32 ", but found %.40s",
                words->keyword, what, lowest, highest, word);
}

static int hex_digit(char character)
{
    if (character >= '0' && character <= '9')
        return character - '0';
    int letter = character | 0x20;
    return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

/* Each scan gives the end of what it read, or NULL. */
static const char *scan_byte(const char *text, uint8_t *byte)
{
    if (text[0] == '0' && (text[1] | 0x20) == 'x')
        text += 2;
    int first = hex_digit(text[0]);
    if (first < 0)
        return NULL;
    int second = hex_digit(text[1]);
    *byte = (uint8_t)(second < 0 ? first : first << 4 | second);
    return text + (second < 0 ? 1 : 2);
}

static const char *scan_run(const char *text, run_t *run)
{
    text = scan_byte(text, &run->byte);
    run->count = 1;
    if (text && *text == '*') {
        const char *digits = ++text;
        for (run->count = 0; *text >= '0' && *text <= '9'; text++)
            run->count = run->count <= LIMIT_REPEAT ? run->count * 10 + (uint64_t)(*text - '0') : run->count;
        if (text == digits)
            return NULL;
    }
    return text && (!*text || is_separator(*text)) ? text : NULL;
}

bool take_byte(line_words_t *words, uint8_t *byte)
{
    const char *word = take_word(words), *end = scan_byte(word, byte);
    return (end && !*end) || expected(words, "a hex number of two digits", word);
}

bool take_address(line_words_t *words, uint32_t *address)
{
    uint8_t byte = 0;
    if (!take_byte(words, &byte))
        return false;
    *address = byte;
    return byte < 0x80 ||
           fail(words->error, "%02X is not a 7-bit address. Without its read/write bit, it is %02X", byte, byte >> 1);
}

bool take_rail(line_words_t *words, uint32_t *rail)
{
    const char *word = take_word(words);
    *rail = pin_named(word) >> PIN_RAIL_SHIFT;
    return *rail || expected(words, "vdd, vbat or vcc", word);
}

bool count_byte_list(const line_words_t *words, size_t *count)
{
    *count = 0;
    for (const char *word = skip_separators(words->rest); *word;) {
        run_t run;
        const char *end = scan_run(word, &run);
        if (!end) {
            size_t length = strcspn(word, WORD_SEPARATORS);
            return fail(words->error, "'%.*s' is not a hex byte. Write a byte such as AE, or a repeat such as 00*128",
                        length < 40 ? (int)length : 40, word);
        }
        *count += (size_t)run.count;
        if (*count > LIMIT_REPEAT)
            return fail(words->error, "a line may carry at most %d bytes", LIMIT_REPEAT);
        word = skip_separators(end);
    }
    return true;
}

void emit_byte_list(const char *list, event_t event, event_fn emit, void *context)
{
    uint8_t piece[PIECE_BYTES];
    event.bytes = piece;
    for (run_t run; (list = scan_run(skip_separators(list), &run));) {
        while (run.count) {
            if (event.count == PIECE_BYTES) {
                emit(context, &event);
                event.count = 0;
                event.continued = event.kind == EVENT_WRITE;
            }
            size_t room = PIECE_BYTES - event.count, count = run.count < room ? (size_t)run.count : room;
            memset(piece + event.count, run.byte, count);
            event.count += count;
            run.count -= count;
        }
    }
    if (event.count)
        emit(context, &event);
}
