/* Writes statements of a trace in the style of a line that is there. */
#include "frontend/fix/text/suggest.h"
#include "frontend/input/number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_REPEAT = 4 };

typedef struct {
    const tokens_t *tokens;
    FILE *out;
    memory_file_t memory;
    const token_t *number; /* a model; may be NULL */
    words_t separator;
    bool is_upper, is_empty;
    const sent_t *last; /* on the open line, or NULL */
} pen_t;

static bool pen_open(pen_t *pen, const wish_t *wish, span_t line)
{
    const tokens_t *tokens = wish->tokens;
    *pen = (pen_t){tokens, .is_upper = isupper((uint8_t)tokens->text[line.first->start]), .is_empty = true};
    for (const token_t *token = tokens->first; token < tokens->end && (!pen->number || token < line.end); token++)
        if (token->base == 16 && is_name_among(tokens, token - 1, " cmd data i2c "))
            pen->number = token;
    pen->separator = pen->number ? separator_near(tokens, pen->number + (pen->number[1].base == 16)) : words_of(" ");
    pen->out = memory_file_open(&pen->memory);
    return pen->out;
}

static void put_keyword(pen_t *pen, const char *keyword)
{
    fputs(pen->is_empty ? "" : "\n", pen->out);
    for (; *keyword; keyword++)
        fputc(pen->is_upper ? toupper(*keyword) : *keyword, pen->out);
    fputc(' ', pen->out);
    pen->is_empty = false;
    pen->last = NULL;
}

static words_t byte_words(const pen_t *pen, unsigned value)
{
    return pen->number ? spell_like(pen->tokens, pen->number, value) : words_of("%02X", value);
}

static void open_statement(pen_t *pen, const sent_t *item)
{
    put_keyword(pen, item->address ? "i2c" : item->kind == SENT_DATA ? "data" : "cmd");
    if (item->address)
        fprintf(pen->out, "%s %s%s", byte_words(pen, item->address).text,
                byte_words(pen, item->kind == SENT_DATA ? I2C_CONTROL_DATA : 0).text, pen->separator.text);
}

static void put_items(pen_t *pen, const sent_t *item, const sent_t *end, bool has_line_per_command)
{
    while (item < end) {
        if (!pen->last || pen->last->kind != item->kind || (has_line_per_command && item->is_opcode))
            open_statement(pen, item);
        else
            fputs(pen->separator.text, pen->out);
        size_t same = 1;
        while (item + same < end && is_same_sent(item, item + same))
            same++;
        fputs(byte_words(pen, item->value).text, pen->out);
        if (same >= LEAST_REPEAT)
            fprintf(pen->out, "*%zu", same);
        pen->last = item;
        item += same >= LEAST_REPEAT ? same : 1;
    }
}

static void put_wait(pen_t *pen, ps_t wait_ps)
{
    static const char *const units[] = {"ps", "ns", "us", "ms", "s"};
    double amount = (double)wait_ps;
    size_t unit = 0;
    for (; amount >= 1000 && unit + 1 < LENGTH(units); unit++)
        amount /= 1000;
    put_keyword(pen, "wait");
    fprintf(pen->out, "%g%s", amount, units[unit]);
}

/* Offers what has been written as new lines beside that one, or in the place of its statement. */
typedef enum { GOES_BEFORE, GOES_AFTER, GOES_INSTEAD } placement_t;

static bool offer_written(const wish_t *wish, pen_t *pen, span_t line, placement_t placement)
{
    char *written = memory_file_close(&pen->memory);
    replacement_t lines = lines_beside(wish, line, placement == GOES_AFTER, written);
    char *text = (char *)lines.text;
    if (text && placement == GOES_INSTEAD) {
        for (size_t length = strlen(text); length && isspace((uint8_t)text[length - 1]);)
            text[--length] = '\0';
        lines.end = line.end[-1].end;
    }
    bool is_done = offer_text(wish, lines.start, lines.end, text);
    free(text);
    free(written);
    return is_done;
}

bool suggest_new_statements(const wish_t *wish)
{
    bool is_after = wish->follows_previous || wish->at == wish->sent_end;
    const sent_t *beside = neighbour(wish, is_after);
    span_t line = tokens_on_line(wish->tokens, beside ? beside->line : 0);
    pen_t pen;
    if (line.first == line.end || !pen_open(&pen, wish, line))
        return false;
    put_items(&pen, wish->added, wish->added + wish->added_count, wish->added_count <= MAX_EDIT_BYTES);
    return offer_written(wish, &pen, line, is_after ? GOES_AFTER : GOES_BEFORE);
}

bool suggest_restatement(const wish_t *wish, ps_t wait_ps)
{
    const sent_t *at = wish->at;
    if (at == wish->sent_end)
        return false;
    const sent_t *first = first_of_line(wish, at);
    span_t line = tokens_on_line(wish->tokens, at->line);
    bool is_only_wait = wait_ps && at == first;
    pen_t pen;
    if (line.first == line.end || (at->kind == SENT_SIGNAL && !is_only_wait) || !pen_open(&pen, wish, line))
        return false;
    put_items(&pen, first, at, false);
    if (wait_ps)
        put_wait(&pen, wait_ps);
    put_items(&pen, wish->added, wish->added + wish->added_count, false);
    if (!is_only_wait)
        put_items(&pen, at + wish->removed, end_of_line(wish, at), false);
    return offer_written(wish, &pen, line, is_only_wait ? GOES_BEFORE : GOES_INSTEAD);
}

bool suggest_clock(const wish_t *wish, uint32_t clock_hz)
{
    enum { MOST_CLOCKS = 64 };
    const tokens_t *tokens = wish->tokens;
    double unit = clock_hz >= 1000000 ? 1e6 : 1e3;
    char rate[32];
    snprintf(rate, sizeof rate, "%g%sHz", clock_hz / unit, unit > 1e3 ? "M" : "k");
    replacement_t all[MOST_CLOCKS];
    size_t count = 0;
    for (const token_t *token = tokens->first; token < tokens->end && count < MOST_CLOCKS; token++) {
        if (tokens->syntax != SYNTAX_TRACE || !is_name_among(tokens, token, " bus clock "))
            continue;
        const token_t *first = token + 1 + is_name_among(tokens, token, " bus ");
        const token_t *end = tokens_on_line(tokens, token->line).end;
        uint32_t old_hz;
        error_text_t error;
        if (first < end &&
            parse_frequency(words_of("%.*s", (int)(end[-1].end - first->start), tokens->text + first->start).text,
                            &old_hz, &error) &&
            old_hz > clock_hz)
            all[count++] = (replacement_t){first->start, end[-1].end, rate};
    }
    return count && wish->offer(wish->context, all, count);
}
