/* Rewrites that add or remove bytes: as elements of a list, or as whole lines. */
#include "frontend/fix/text/suggest.h"

#include <stdlib.h>
#include <string.h>

/* A longer run is not spelt out in someone's code. */
enum { MOST_NEW_ELEMENTS = 32 };

static bool is_empty(span_t span)
{
    return span.first == span.end;
}

static bool is_call(const tokens_t *tokens, const token_t *bracket)
{
    return bracket && is_mark(tokens, bracket, "(") && bracket[-1].kind == TOKEN_NAME &&
           !is_name_among(tokens, bracket - 1, " in return ");
}

/* A call may get another number of arguments only if the text has such a call already. */
static bool may_grow(const tokens_t *tokens, const token_t *bracket, int growth)
{
    if (!growth || !is_call(tokens, bracket))
        return true;
    unsigned wanted = count_elements(tokens, bracket) + (unsigned)growth;
    for (const token_t *other = tokens->first; other < tokens->end; other++)
        if (is_call(tokens, other) && is_same_token(tokens, other - 1, bracket - 1) &&
            count_elements(tokens, other) == wanted && !is_name_among(tokens, other - 2, " def "))
            return true;
    return false;
}

/* The name before `= {` or `[25] = {`; or the bracket itself, so that its own line is searched. */
static const token_t *name_of_array(const tokens_t *tokens, const token_t *bracket)
{
    if (!is_mark(tokens, bracket - 1, "="))
        return bracket;
    const token_t *token = bracket - 2;
    while (token->line && !is_mark(tokens, token, "];{}"))
        token--;
    return is_mark(tokens, token, "]") && token->bracket ? token->bracket - 1 : bracket - 2;
}

/* The length of an array may be written in its declaration, and where it is sent. Then those change with it. */
static bool offer_resized(const wish_t *wish, const token_t *bracket, int growth, replacement_t replacement)
{
    enum { MOST_LENGTHS = 8 };
    const tokens_t *tokens = wish->tokens;
    if (!replacement.text || !may_grow(tokens, bracket, growth))
        return false;
    if (!bracket || is_call(tokens, bracket))
        return wish->offer(wish->context, &replacement, 1);
    replacement_t all[1 + MOST_LENGTHS] = {replacement};
    words_t texts[1 + MOST_LENGTHS];
    size_t count = 1;
    unsigned length = count_elements(tokens, bracket);
    const token_t *name = name_of_array(tokens, bracket);
    for (const token_t *use = tokens->first; use < tokens->end; use++) {
        if (use != name && (name->kind != TOKEN_NAME || !is_same_token(tokens, use, name)))
            continue;
        span_t line = tokens_on_line(tokens, use->line);
        for (const token_t *token = line.first; token < line.end && count <= MOST_LENGTHS; token++) {
            const token_t *number = token->kind == TOKEN_NUMBER ? token : definition_of(tokens, token);
            bool is_length = number && number->value == length && token->bracket != bracket;
            for (size_t i = 1; is_length && i < count; i++)
                is_length = all[i].start != number->start;
            if (!is_length)
                continue;
            texts[count] = spell_like(tokens, number, length + (unsigned)growth);
            all[count] = (replacement_t){number->start, number->end, texts[count].text};
            count++;
        }
    }
    return (count > 1 && wish->offer(wish->context, all, count)) || wish->offer(wish->context, &replacement, 1);
}

/* The elements from this token on that could be these items: numbers of the same values, or names. It may be empty. */
static span_t match_elements(const tokens_t *tokens, const token_t *first, const sent_t *items, size_t count)
{
    span_t element = element_at(tokens, first), none = {first, first};
    for (size_t i = 0; i < count; i++) {
        element = i ? next_element(tokens, element) : element;
        bool is_number = element.end == element.first + 1 && element.first->kind == TOKEN_NUMBER;
        if (is_empty(element) || element.first->line != first->line ||
            (is_number && element.first->value != items[i].value))
            return none;
    }
    return (span_t){first, element.end};
}

/* ---- Removing ---- */

static bool is_balanced(span_t span)
{
    return span.first->bracket == span.end->bracket || !span.end->line;
}

/* A statement or a row may start after these. The body of an `if` without braces must be left as it is. */
static bool starts_freely(const tokens_t *tokens, const token_t *first)
{
    if (list_around(first))
        return first - 1 == first->bracket || is_mark(tokens, first - 1, ",") || first[-1].kind == TOKEN_STRING;
    if (tokens->syntax != SYNTAX_C || !first[-1].line || is_mark(tokens, first - 1, ";{},:"))
        return true;
    return is_mark(tokens, tokens_on_line(tokens, first[-1].line).first, "#");
}

static bool is_plain_line(const tokens_t *tokens, span_t line)
{
    return !is_empty(line) && is_balanced(line) && !is_mark(tokens, line.first, "#") &&
           !is_name_among(tokens, line.first, " if else elif for while do case return def static const ");
}

static bool offer_without_line(const wish_t *wish, span_t line)
{
    const tokens_t *tokens = wish->tokens;
    const token_t *list = list_around(line.first);
    if (!is_plain_line(tokens, line) || !starts_freely(tokens, line.first) ||
        first_of_line(wish, wish->at) != wish->at || end_of_line(wish, wish->at) != wish->at + wish->removed)
        return false;
    return offer_resized(
        wish, list, -(int)wish->removed,
        (replacement_t){start_of_line(tokens, line.first->start), start_of_next_line(tokens, line.first->start), ""});
}

/* A comma goes with the elements: the one after them, or else the one before. */
static bool offer_without_elements(const wish_t *wish, span_t gone)
{
    const tokens_t *tokens = wish->tokens;
    const token_t *last = gone.end - 1, *next = gone.end + is_mark(tokens, gone.end, ",");
    replacement_t removal = {gone.first->start, last->end, ""};
    const token_t *previous = gone.first - 1 - is_mark(tokens, gone.first - 1, ",");
    if (next->line == last->line && !is_mark(tokens, next, ")]}"))
        removal.end = next->start;
    else if (previous->line == last->line && previous != gone.first->bracket)
        removal.start = previous->end;
    else
        removal.end = next[-1].end;
    return offer_resized(wish, list_around(gone.first), -(int)wish->removed, removal);
}

/* One of several statements on a line. */
static bool offer_without_statement(const wish_t *wish, span_t line, const token_t *element)
{
    const token_t *first = element, *end = element;
    while (first > line.first && !is_mark(wish->tokens, first - 1, ";{}"))
        first--;
    while (end < line.end && !is_mark(wish->tokens, end - 1, ";"))
        end++;
    if (!is_plain_line(wish->tokens, (span_t){first, end}) || (first == line.first && end == line.end))
        return false;
    return end < line.end ? offer_text(wish, first->start, end->start, "")
                          : offer_text(wish, first[-1].end, end[-1].end, "");
}

bool suggest_removal(const wish_t *wish)
{
    span_t line = tokens_on_line(wish->tokens, wish->at->line);
    if (offer_without_line(wish, line))
        return true;
    for (const token_t *token = line.first; token < line.end; token++) {
        span_t gone = match_elements(wish->tokens, token, wish->at, wish->removed);
        if (!is_empty(gone) && (offer_without_elements(wish, gone) || offer_without_statement(wish, line, token)))
            return true;
    }
    return wish->tokens->syntax == SYNTAX_TRACE && suggest_restatement(wish, 0);
}

/* ---- Adding ---- */

/* An opcode gets a name if its neighbour has one. Hex stays hex, even beside a decimal number. */
static void print_elements(FILE *out, const wish_t *wish, span_t model, const sent_t *items, size_t count)
{
    const tokens_t *tokens = wish->tokens;
    const token_t *last = model.end - 1;
    for (size_t i = 0; i < count; i++) {
        const token_t *name = items[i].is_opcode && model.first == last ? name_for(tokens, items[i].value, last) : NULL;
        fputs(i ? separator_near(tokens, model.first).text : "", out);
        if (name)
            fwrite(tokens->text + name->start, 1, name->end - name->start, out);
        else
            fputs(spell_like(tokens, model.first->base == 16 ? model.first : NULL, items[i].value).text, out);
    }
}

static bool offer_beside_element(const wish_t *wish, span_t element, bool is_after)
{
    memory_file_t memory;
    FILE *out = memory_file_open(&memory);
    if (!out)
        return false;
    words_t separator = separator_near(wish->tokens, element.first);
    fputs(is_after ? separator.text : "", out);
    print_elements(out, wish, element, wish->added, wish->added_count);
    fputs(is_after ? "" : separator.text, out);
    char *text = memory_file_close(&memory);
    uint32_t place = is_after ? element.end[-1].end : element.first->start;
    bool is_done =
        offer_resized(wish, list_around(element.first), (int)wish->added_count, (replacement_t){place, place, text});
    free(text);
    return is_done;
}

static bool offer_in_list(const wish_t *wish, bool is_after)
{
    if (wish->at == (is_after ? wish->sent : wish->sent_end))
        return false;
    const sent_t *beside = wish->at - is_after;
    span_t line = tokens_on_line(wish->tokens, beside->line);
    for (ptrdiff_t i = 0; beside->kind == wish->added->kind && i < line.end - line.first; i++) {
        span_t element = match_elements(wish->tokens, is_after ? line.end - 1 - i : line.first + i, beside, 1);
        if (!is_empty(element) && offer_beside_element(wish, element, is_after))
            return true;
    }
    return false;
}

/* A statement or a row that is copied, with other bytes in the place of its own. */
typedef struct {
    span_t statement, bytes;
    size_t bytes_each; /* how many of the new ones go into one copy */
    bool shares_line;  /* the line has more statements, so the copies share a line too */
    int growth;        /* of the list that its bytes are in */
} template_t;

static char *fill_template(const wish_t *wish, const template_t *template)
{
    const tokens_t *tokens = wish->tokens;
    uint32_t start = template->statement.first->start, gap = template->bytes.first->start;
    uint32_t rest = template->bytes.end[-1].end, end = template->statement.end[-1].end;
    bool lacks_comma = list_around(template->statement.first) && !is_mark(tokens, template->statement.end - 1, ",") &&
                       template->statement.end[-1].kind != TOKEN_STRING;
    memory_file_t memory;
    FILE *out = memory_file_open(&memory);
    for (size_t i = 0; out && i < wish->added_count; i += template->bytes_each) {
        fprintf(out, "%s%.*s", !i ? "" : template->shares_line ? " " : "\n", (int)(gap - start), tokens->text + start);
        print_elements(out, wish, element_at(tokens, template->bytes.first), wish->added + i, template->bytes_each);
        fprintf(out, "%.*s%s", (int)(end - rest), tokens->text + rest, lacks_comma ? "," : "");
    }
    return memory_file_close(&memory);
}

static bool offer_template(const wish_t *wish, const template_t *template, span_t beside, bool is_after)
{
    const token_t *list = list_around(template->statement.first), *own_list = list_around(template->bytes.first);
    if (own_list != list && !may_grow(wish->tokens, own_list, template->growth))
        return false;
    char *text = fill_template(wish, template);
    replacement_t lines = text ? lines_beside(wish, beside, is_after, text) : (replacement_t){0};
    size_t growth = own_list == list ? wish->added_count : wish->added_count / template->bytes_each;
    bool is_done = offer_resized(wish, list, (int)growth, lines);
    free((char *)lines.text);
    free(text);
    return is_done;
}

static bool offer_copies_of(const wish_t *wish, const sent_t *model, span_t beside, bool is_after)
{
    const tokens_t *tokens = wish->tokens;
    span_t line = tokens_on_line(tokens, model->line), statement = {line.first, line.first};
    while (statement.end < line.end && !is_mark(tokens, statement.end++, ";"))
        continue;
    const token_t *list = list_around(is_after ? beside.end : beside.first);
    if (!is_plain_line(tokens, statement) || list_around(line.first) != list)
        return false;
    size_t count = (size_t)(end_of_line(wish, model) - model);
    for (const token_t *token = statement.first; token < statement.end; token++) {
        template_t whole = {statement, match_elements(tokens, token, model, count), wish->added_count,
                            .growth = (int)wish->added_count - (int)count};
        template_t single = {statement, match_elements(tokens, token, model, 1), 1, statement.end < line.end, 0};
        bool is_row = list_around(token) == list && wish->added->is_opcode;
        if (!is_empty(whole.bytes) && whole.bytes.end <= statement.end && (count > 1 || is_row) &&
            offer_template(wish, &whole, beside, is_after))
            return true;
        if (!is_empty(single.bytes) && single.bytes.end <= statement.end && (count == 1 || single.shares_line) &&
            offer_template(wish, &single, beside, is_after))
            return true;
    }
    return false;
}

static bool offer_new_lines(const wish_t *wish, bool is_after)
{
    const tokens_t *tokens = wish->tokens;
    const sent_t *beside = neighbour(wish, is_after), *models[NEAREST_LINES];
    span_t line = tokens_on_line(tokens, beside ? beside->line : 0);
    if (is_empty(line) || !starts_freely(tokens, line.first) || (is_after && !starts_freely(tokens, line.end)))
        return false;
    size_t count = find_nearest_lines(wish, wish->added->kind, models);
    /* The lines that send just as many bytes get the first turn. */
    for (unsigned turn = 0; turn < 2; turn++) {
        for (size_t i = 0; i < count; i++) {
            bool is_as_long = (size_t)(end_of_line(wish, models[i]) - models[i]) == wish->added_count;
            if (is_as_long == !turn && offer_copies_of(wish, models[i], line, is_after))
                return true;
        }
    }
    return false;
}

/* A parameter stays on the line of its command, if that line is a list. A command gets a line of its own. */
bool suggest_insertion(const wish_t *wish)
{
    bool is_after = wish->follows_previous, is_short = wish->added_count <= MOST_NEW_ELEMENTS;
    if (is_short && !wish->added->is_opcode && offer_in_list(wish, true))
        return true;
    if (wish->tokens->syntax == SYNTAX_TRACE)
        return suggest_new_statements(wish) || (is_short && offer_in_list(wish, is_after)) ||
               suggest_restatement(wish, 0);
    return is_short && (offer_new_lines(wish, is_after) || offer_new_lines(wish, !is_after) ||
                        offer_in_list(wish, is_after) || offer_in_list(wish, !is_after));
}
