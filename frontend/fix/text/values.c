/* Rewrites that change a number or a name where it stands. */
#include "frontend/fix/text/suggest.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How many numbers of the right value are tried, away from the line itself. */
enum { MOST_FAR_NUMBERS = 8 };

static bool has_value(const token_t *token, unsigned value)
{
    return token && token->kind == TOKEN_NUMBER && token->value == value;
}

static bool offer_token(const wish_t *wish, const token_t *token, const token_t *other)
{
    words_t text = words_of("%.*s", (int)(other->end - other->start), wish->tokens->text + other->start);
    return offer_text(wish, token->start, token->end, text.text);
}

/* If the digits were right and only their base was wrong, the digits stay. */
static bool offer_number(const wish_t *wish, const token_t *number, unsigned value)
{
    const tokens_t *tokens = wish->tokens;
    words_t text = spell_like(tokens, number, value);
    bool is_code = tokens->syntax == SYNTAX_C || tokens->syntax == SYNTAX_PYTHON;
    if (is_code && number->base == 10 && strtoul(words_of("%u", number->value).text, NULL, 16) == value)
        text = spell_like(tokens, NULL, value);
    return offer_text(wish, number->start, number->end, text.text);
}

static bool offer_on_line(const wish_t *wish, span_t line, unsigned from, unsigned to)
{
    for (const token_t *token = line.first; token < line.end; token++)
        if (has_value(token, from) && offer_number(wish, token, to))
            return true;
    return false;
}

/* As in `SEGMENT_REMAP | 0x01`. */
static bool offer_operands(const wish_t *wish, span_t line, unsigned from, unsigned to)
{
    for (const token_t *token = line.first; token < line.end; token++) {
        unsigned value = token->value + to - from;
        if (token->kind == TOKEN_NUMBER && is_mark(wish->tokens, token - 1, "|+") && value <= UINT8_MAX &&
            offer_number(wish, token, value))
            return true;
    }
    return false;
}

static bool offer_definitions(const wish_t *wish, span_t line, unsigned from, unsigned to)
{
    for (const token_t *token = line.first; token < line.end; token++) {
        const token_t *number = definition_of(wish->tokens, token);
        if (has_value(number, from) && offer_number(wish, number, to))
            return true;
    }
    return false;
}

/* The value may be an argument of a caller, or a member of a table. */
static bool offer_far_numbers(const wish_t *wish, span_t line, unsigned from, unsigned to)
{
    const tokens_t *tokens = wish->tokens;
    const token_t *back = line.first, *on = line.end;
    for (unsigned tries = 0, turn = 0; tries < MOST_FAR_NUMBERS && (back > tokens->first || on < tokens->end); turn++) {
        const token_t *token = turn % 2 ? (on < tokens->end ? on++ : NULL) : (back > tokens->first ? --back : NULL);
        tries += has_value(token, from);
        if (has_value(token, from) && offer_number(wish, token, to))
            return true;
    }
    return false;
}

/* An expression or a name gives way to a name that has the new value, or else to the number. */
static bool offer_elements(const wish_t *wish, span_t line, bool wants_name)
{
    const tokens_t *tokens = wish->tokens;
    for (const token_t *token = line.first; token < line.end; token++) {
        span_t element = element_at(tokens, token);
        if (element.end == element.first || (element.end == token + 1 && token->kind == TOKEN_NUMBER))
            continue;
        const token_t *last = element.end - 1, *name = name_for(tokens, wish->added->value, last);
        if (wants_name ? name && offer_token(wish, last, name)
                       : offer_text(wish, token->start, last->end, spell_like(tokens, NULL, wish->added->value).text))
            return true;
    }
    return false;
}

/* The name of AE must not be given the value AF. But the name of an opcode that was mistyped must be mended. */
static bool is_other_form_of_command(const wish_t *wish)
{
    const command_t *old = command_find(wish->chip, wish->at->value),
                    *new = command_find(wish->chip, wish->added->value);
    return wish->added->is_opcode && old && new && old->fields[0].target == new->fields[0].target;
}

bool suggest_value(const wish_t *wish)
{
    span_t line = tokens_on_line(wish->tokens, wish->at->line);
    unsigned from = wish->at->value, to = wish->added->value;
    if (offer_on_line(wish, line, from, to))
        return true;
    if (wish->tokens->syntax == SYNTAX_TRACE)
        return suggest_restatement(wish, 0);
    return offer_operands(wish, line, from, to) || (wish->added->is_opcode && offer_elements(wish, line, true)) ||
           (is_other_form_of_command(wish) && offer_elements(wish, line, false)) ||
           offer_definitions(wish, line, from, to) || offer_far_numbers(wish, line, from, to) ||
           offer_elements(wish, line, false);
}

/* ---- Commands that were sent as data ---- */

static bool is_in(const tokens_t *tokens, span_t span, const token_t *token)
{
    for (const token_t *other = span.first; other < span.end; other++)
        if (is_same_token(tokens, other, token))
            return true;
    return false;
}

/* Whatever tells the two kinds apart, a function, a keyword or a flag, is in the same place on both lines. */
static bool offer_like_line(const wish_t *wish, span_t line, span_t model)
{
    enum { MOST_TOKENS = 24 };
    const tokens_t *tokens = wish->tokens;
    for (ptrdiff_t i = 0; i < MOST_TOKENS && i < line.end - line.first && i < model.end - model.first; i++) {
        const token_t *token = line.first + i, *other = model.first + i;
        if (token->kind == TOKEN_MARK || token->kind != other->kind || is_in(tokens, model, token) ||
            has_value(token, wish->at->value))
            continue;
        replacement_t all[MOST_TOKENS];
        size_t count = 0;
        words_t text = words_of("%.*s", (int)(other->end - other->start), tokens->text + other->start);
        for (const token_t *same = token; same < line.end && count < MOST_TOKENS; same++)
            if (same == token || (token->kind == TOKEN_NAME && is_same_token(tokens, same, token)))
                all[count++] = (replacement_t){same->start, same->end, text.text};
        if (wish->offer(wish->context, all, count))
            return true;
    }
    return false;
}

bool suggest_other_kind(const wish_t *wish)
{
    const sent_t *models[NEAREST_LINES];
    span_t line = tokens_on_line(wish->tokens, wish->at->line);
    size_t count = find_nearest_lines(wish, wish->added->kind, models);
    for (size_t i = 0; i < count; i++)
        if (offer_like_line(wish, line, tokens_on_line(wish->tokens, models[i]->line)))
            return true;
    if (wish->tokens->syntax == SYNTAX_TRACE)
        return suggest_restatement(wish, 0);
    unsigned from = wish->at->kind == SENT_DATA ? I2C_CONTROL_DATA : 0, to = from ^ I2C_CONTROL_DATA;
    return offer_on_line(wish, line, from, to) || offer_definitions(wish, line, from, to) ||
           offer_far_numbers(wish, line, from, to);
}

/* ---- Waits ---- */

/* The number of a delay, scaled to another duration. A whole number stays whole. */
static replacement_t scaled_delay(const wish_t *wish, const token_t *number, double factor, words_t *text)
{
    const char *start = wish->tokens->text + number->start;
    char *end;
    double value = strtod(start, &end) * factor;
    bool is_whole = !memchr(start, '.', (size_t)(end - start));
    snprintf(text->text, sizeof text->text, is_whole ? "%.0f" : "%.6g", is_whole ? ceil(value * (1 - 1e-12)) : value);
    return (replacement_t){number->start, number->start + (uint32_t)(end - start), text->text};
}

static bool offer_longer_delay(const wish_t *wish, ps_t more_ps)
{
    const sent_t *at = wish->at;
    span_t line = tokens_on_line(wish->tokens, at->wait_line);
    for (const token_t *token = line.first; token < line.end; token++) {
        const token_t *number = token->kind == TOKEN_NUMBER ? token : definition_of(wish->tokens, token);
        words_t text;
        if (!number)
            continue;
        replacement_t longer_delay = scaled_delay(wish, number, 1 + (double)more_ps / (double)at->wait_ps, &text);
        if (wish->offer(wish->context, &longer_delay, 1))
            return true;
    }
    return false;
}

/* Copies a delay from elsewhere in the text. */
static bool offer_new_delay(const wish_t *wish, const sent_t *delayed, ps_t more_ps)
{
    const char *text = wish->tokens->text;
    span_t model = tokens_on_line(wish->tokens, delayed->wait_line),
           line = tokens_on_line(wish->tokens, wish->at->line);
    const token_t *number = model.first;
    while (number < model.end && number->kind != TOKEN_NUMBER)
        number++;
    if (number == model.end || line.first == line.end || list_around(line.first) ||
        (wish->tokens->syntax == SYNTAX_C && !is_mark(wish->tokens, line.first - 1, ";{}")))
        return false;
    words_t digits;
    replacement_t scaled = scaled_delay(wish, number, (double)more_ps / (double)delayed->wait_ps, &digits);
    char statement[200];
    snprintf(statement, sizeof statement, "%.*s%s%.*s", (int)(scaled.start - model.first->start),
             text + model.first->start, digits.text,
             model.end[-1].end > scaled.end ? (int)(model.end[-1].end - scaled.end) : 0, text + scaled.end);
    replacement_t lines = lines_beside(wish, line, false, statement);
    bool is_done = offer_text(wish, lines.start, lines.end, lines.text);
    free((char *)lines.text);
    return is_done;
}

bool suggest_wait(const wish_t *wish, ps_t more_ps)
{
    if (wish->at == wish->sent_end)
        return false;
    if (offer_longer_delay(wish, more_ps))
        return true;
    if (wish->tokens->syntax == SYNTAX_TRACE)
        return suggest_restatement(wish, more_ps);
    unsigned tries = 0;
    for (const sent_t *item = wish->sent; item < wish->sent_end && tries < NEAREST_LINES; item++) {
        tries += item->wait_line != 0;
        if (item->wait_line && offer_new_delay(wish, item, more_ps))
            return true;
    }
    return false;
}

/* ---- Addresses ---- */

/* In a trace, an address follows its keyword. In code, it is the first argument, or the second after a bus. */
static bool may_be_address(const tokens_t *tokens, const token_t *token)
{
    if (tokens->syntax == SYNTAX_TRACE)
        return token[-1].kind == TOKEN_NAME && token[-1].line == token->line;
    return token[-1].kind != TOKEN_NUMBER && !(is_mark(tokens, token - 1, ",") && token[-2].kind == TOKEN_NUMBER);
}

static bool offer_every_address(const wish_t *wish, unsigned from, unsigned to)
{
    const tokens_t *tokens = wish->tokens;
    size_t count = 0;
    for (const token_t *token = tokens->first; token < tokens->end; token++)
        count += has_value(token, from);
    replacement_t *all = calloc(count + 1, sizeof *all);
    words_t *texts = calloc(count + 1, sizeof *texts);
    count = 0;
    for (const token_t *token = tokens->first; all && texts && token < tokens->end; token++) {
        if (!has_value(token, from) || !may_be_address(tokens, token))
            continue;
        texts[count] = spell_like(tokens, token, to);
        all[count] = (replacement_t){token->start, token->end, texts[count].text};
        count++;
    }
    bool is_done = count && wish->offer(wish->context, all, count);
    free(all);
    free(texts);
    return is_done;
}

/* Some libraries take the address with the direction bit appended. */
bool suggest_address(const wish_t *wish, unsigned from, unsigned to)
{
    span_t top = {wish->tokens->first, wish->tokens->first};
    for (unsigned shift = 0; shift <= 1; shift++)
        if ((wish->tokens->syntax != SYNTAX_TRACE && offer_far_numbers(wish, top, from << shift, to << shift)) ||
            offer_every_address(wish, from << shift, to << shift))
            return true;
    return false;
}
