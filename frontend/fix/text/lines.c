#include "frontend/fix/text/suggest.h"

#include <stdlib.h>
#include <string.h>

bool offer_text(const wish_t *wish, uint32_t start, uint32_t end, const char *text)
{
    return text && wish->offer(wish->context, &(replacement_t){start, end, text}, 1);
}

const sent_t *first_of_line(const wish_t *wish, const sent_t *item)
{
    while (item > wish->sent && item[-1].line == item->line)
        item--;
    return item;
}

const sent_t *end_of_line(const wish_t *wish, const sent_t *item)
{
    while (item + 1 < wish->sent_end && item[1].line == item->line)
        item++;
    return item + 1;
}

size_t find_nearest_lines(const wish_t *wish, sent_kind_t kind, const sent_t *found[NEAREST_LINES])
{
    size_t count = 0;
    const sent_t *back = wish->at, *on = wish->at;
    for (bool goes_back = wish->follows_previous; count < NEAREST_LINES && (back > wish->sent || on < wish->sent_end);
         goes_back = !goes_back) {
        const sent_t *first = NULL;
        if (goes_back && back > wish->sent) {
            first = back = first_of_line(wish, back - 1);
        } else if (!goes_back && on < wish->sent_end) {
            first = first_of_line(wish, on);
            on = end_of_line(wish, on);
        }
        bool is_new = first && first->kind == kind;
        for (size_t i = 0; is_new && i < count; i++)
            is_new = found[i]->line != first->line;
        if (is_new)
            found[count++] = first;
    }
    return count;
}

const sent_t *neighbour(const wish_t *wish, bool is_after)
{
    bool has_previous = wish->at > wish->sent, has_next = wish->at < wish->sent_end;
    if (has_previous && has_next && wish->at[-1].line == wish->at->line)
        return NULL;
    return is_after ? (has_previous ? wish->at - 1 : NULL) : (has_next ? wish->at : NULL);
}

replacement_t lines_beside(const wish_t *wish, span_t line, bool is_after, const char *text)
{
    const tokens_t *tokens = wish->tokens;
    uint32_t start = start_of_line(tokens, line.first->start);
    uint32_t place = is_after ? start_of_next_line(tokens, line.first->start) : start;
    const char *indent = tokens->text + start, *line_end = strstr(tokens->text, "\r\n") ? "\r\n" : "\n";
    bool lacks_end = is_after && tokens->text[place - 1] != '\n';
    memory_file_t lines;
    FILE *out = memory_file_open(&lines);
    for (size_t length; out && *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, "\n");
        fprintf(out, "%s%.*s%.*s%s", lacks_end ? line_end : "", (int)strspn(indent, " \t"), indent, (int)length, text,
                lacks_end ? "" : line_end);
    }
    return (replacement_t){place, place, memory_file_close(&lines)};
}

static bool has_separator_after(const tokens_t *tokens, const token_t *token, words_t *separator)
{
    span_t element = element_at(tokens, token);
    span_t next = element.end > element.first ? next_element(tokens, element) : element;
    if (next.end == next.first || next.first->line != token->line)
        return false;
    size_t length = next.first->start - element.end[-1].end;
    *separator = words_of("%.*s", length < 8 ? (int)length : 8, tokens->text + element.end[-1].end);
    return length < 8 && strspn(separator->text, ", \t$") == length;
}

words_t separator_near(const tokens_t *tokens, const token_t *token)
{
    enum { FARTHEST_TOKENS = 400 };
    words_t separator;
    bool is_bare = tokens->syntax != SYNTAX_C && tokens->syntax != SYNTAX_PYTHON;
    if (tokens->text[token->start] == '\\')
        return words_of("%s", "");
    for (ptrdiff_t distance = 0; distance < FARTHEST_TOKENS; distance++) {
        bool is_found =
            (distance <= token - tokens->first && has_separator_after(tokens, token - distance, &separator)) ||
            (distance < tokens->end - token && has_separator_after(tokens, token + distance, &separator));
        if (is_found && (is_bare || strchr(separator.text, ',')))
            return separator;
    }
    return words_of(is_bare ? " " : ", ");
}
