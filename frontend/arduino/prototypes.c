/* A prototype is made only for a function that is used before its definition. It goes just before the declaration that
 * first uses it, so the types that it names may be declared anywhere above that. */
#include "frontend/arduino/prototypes.h"

#include "frontend/arduino/scanner.h"
#include "frontend/arduino/texts.h"

#include <stdlib.h>
#include <string.h>

#define NONE SIZE_MAX

/* At the top level of the sketch. The members are indexes of tokens. */
typedef struct {
    size_t first, end;
    size_t name;      /* of the function that it declares, or NONE */
    size_t body;      /* of the function that it defines, or NONE */
    char *prototypes; /* that go before it, or NULL */
} declaration_t;

typedef struct {
    lexeme_t *tokens;
    size_t count;
    declaration_t *declarations;
    size_t declaration_count;
} code_t;

static bool is(const code_t *code, size_t at, const char *text)
{
    return at < code->count && span_is(code->tokens[at].text, text);
}

/* `words` has a space before and after each. */
static bool is_one_of(const code_t *code, size_t at, const char *words)
{
    if (at >= code->count)
        return false;
    span_t text = code->tokens[at].text;
    for (const char *word = words + 1; *word; word += strcspn(word, " ") + 1)
        if (spans_match(text, (span_t){word, strcspn(word, " ")}))
            return true;
    return false;
}

/* Grows an array whenever its count reaches a power of two. */
static void *with_room(void *items, size_t count, size_t item_bytes)
{
    return count & (count - 1) ? items : resized(items, count ? 2 * count : 1, item_bytes);
}

/* Keeps the tokens of the files that `source` has code from, which leaves out every header. */
static void read_tokens(code_t *code, const char *source, const char *preprocessed)
{
    span_t *files = NULL, file = {0};
    size_t file_count = 0;
    lexeme_t token;
    for (scanner_t scanner = {.at = source}; (token = scan(&scanner)).text.length; file = token.file) {
        if (token.file.start == file.start)
            continue;
        files = with_room(files, file_count, sizeof *files);
        files[file_count++] = token.file;
    }
    bool is_own = false;
    file.start = NULL;
    for (scanner_t scanner = {.at = preprocessed}; (token = scan(&scanner)).text.length; file = token.file) {
        for (size_t i = 0; token.file.start != file.start && i < file_count; i++)
            if ((is_own = spans_match(files[i], token.file)))
                break;
        if (!is_own)
            continue;
        code->tokens = with_room(code->tokens, code->count, sizeof token);
        code->tokens[code->count++] = token;
    }
    free(files);
}

/* Gives the index after the bracket that closes the one at `at`, or after `at` if that opens nothing. */
static size_t after_group(const code_t *code, size_t at)
{
    size_t depth = 0;
    do {
        depth += is_one_of(code, at, " ( [ { ");
        depth -= depth && is_one_of(code, at, " ) ] } ");
    } while (++at < code->count && depth);
    return at;
}

static size_t after_template_head(const code_t *code, size_t at)
{
    if (!is(code, at, "template") || !is(code, at + 1, "<"))
        return at;
    at += 2;
    for (size_t depth = 1; at < code->count && depth; at = after_group(code, at))
        depth = depth + is(code, at, "<") - is(code, at, ">");
    return at;
}

static bool starts_parameters(const code_t *code, size_t at)
{
    return is(code, at, "(") && at && code->tokens[at - 1].is_name && !is(code, at + 1, "*") &&
           !is_one_of(code, at - 1, " __attribute__ alignas decltype __typeof__ typeof ");
}

/* A body or a namespace ends with its brace. Everything else ends with a semicolon. */
static declaration_t read_declaration(const code_t *code, size_t first)
{
    declaration_t found = {.first = first, .name = NONE, .body = NONE};
    bool is_initialized = false, is_operator = false, has_member_list = false, is_block = false;
    size_t at = after_template_head(code, first);
    for (; at < code->count && !is(code, at, ";"); at = after_group(code, at)) {
        bool is_function = found.name != NONE || is_operator;
        bool initializes_member = has_member_list && !is_one_of(code, at - 1, " ) } ");
        if (is(code, at, "{") && !initializes_member && (is_block || (is_function && !is_initialized))) {
            found.body = found.name == NONE ? NONE : at;
            break;
        }
        is_operator |= is(code, at, "operator");
        is_initialized |= is(code, at, "=") && !is_operator;
        has_member_list |= is(code, at, ":") && is_function;
        is_block |= is(code, at, "namespace") || (is(code, at, "extern") && is(code, at + 2, "{"));
        if (!is_function && !is_initialized && at > first && starts_parameters(code, at))
            found.name = at - 1;
    }
    found.end = at < code->count ? after_group(code, at) : at;
    return found;
}

static bool is_name_at(const code_t *code, size_t at, span_t name)
{
    return code->tokens[at].is_name && spans_match(code->tokens[at].text, name);
}

static bool uses(const code_t *code, const declaration_t *declaration, span_t name)
{
    for (size_t at = declaration->first; at < declaration->end; at++)
        if (at != declaration->name && is_name_at(code, at, name) && !is_one_of(code, at - 1, " . -> "))
            return true;
    return false;
}

/* A struct may have a member with the name of a function that takes the struct. */
static bool declares_type_of(const code_t *code, const declaration_t *declaration, const declaration_t *function)
{
    size_t first = after_template_head(code, declaration->first);
    if (declaration->body != NONE || !is_one_of(code, first, " struct class union enum typedef using "))
        return false;
    for (size_t at = first + 1; at < declaration->end; at = after_group(code, at)) {
        if (is(code, first, "struct") && at == first + 1 && !is_one_of(code, at + 1, " { : final "))
            return false;
        if (!is(code, first, "typedef") && is_one_of(code, at, " : = { "))
            return false;
        bool is_type_name = code->tokens[at].is_name && (!is(code, first, "typedef") || is(code, at + 1, ";"));
        for (size_t i = function->first; is_type_name && i < function->body; i++)
            if (is_name_at(code, i, code->tokens[at].text))
                return true;
    }
    return false;
}

/* Only the definition may give default values. A prototype keeps the place of its definition. */
static void append_prototype(char **text, const code_t *code, const declaration_t *function)
{
    const lexeme_t *first = &code->tokens[function->first];
    size_t parameters_end = after_group(code, function->name + 1) - 1;
    append_text(text, "\n#line %u %.*s\n", first->line, (int)first->file.length, first->file.start);
    for (size_t at = function->first; at < function->body; at++) {
        if (at > function->name && is(code, at, "="))
            while (at < parameters_end && !is(code, at, ","))
                at = after_group(code, at);
        span_t word = code->tokens[at].text;
        bool follows_space =
            at > function->first && word.start != code->tokens[at - 1].text.start + code->tokens[at - 1].text.length;
        append_text(text, "%s%.*s", follows_space ? " " : "", (int)word.length, word.start);
    }
    append_text(text, ";");
}

static void place_prototype(code_t *code, const declaration_t *function)
{
    if (function->body == NONE || function->name == function->first || is(code, function->name - 1, "::") ||
        is(code, function->name - 1, "~"))
        return;
    declaration_t *place = NULL;
    for (declaration_t *earlier = code->declarations; earlier < function; earlier++)
        if (!place && uses(code, earlier, code->tokens[function->name].text))
            place = earlier;
    for (declaration_t *earlier = place; place && earlier < function; earlier++)
        if (declares_type_of(code, earlier, function))
            place = earlier + 1;
    if (place && place < function)
        append_prototype(&place->prototypes, code, function);
}

static bool is_on_line_of(const lexeme_t *token, const lexeme_t *other)
{
    return token->line == other->line && spans_match(token->file, other->file);
}

/* Finds in the source the first token of a declaration. Others may end before it on its line. Where a macro has made
 * those, the first token of the line has to do. */
static lexeme_t find_in_source(const char *source, const code_t *code, size_t first)
{
    const lexeme_t *wanted = &code->tokens[first];
    size_t ends_before = 0;
    for (size_t at = first; at && is_on_line_of(&code->tokens[at - 1], wanted); at--)
        ends_before += is_one_of(code, at - 1, " ; } ");
    scanner_t ahead = {.at = source};
    lexeme_t token;
    while ((token = scan(&ahead)).text.length && !is_on_line_of(&token, wanted))
        continue;
    lexeme_t first_of_line = token;
    for (; ends_before && token.text.length && is_on_line_of(&token, wanted); token = scan(&ahead))
        ends_before -= span_is(token.text, ";") || span_is(token.text, "}");
    return token.text.length && is_on_line_of(&token, wanted) ? token : first_of_line;
}

static char *insert_prototypes(const char *source, const code_t *code)
{
    char *text = NULL;
    const char *copied = source;
    for (size_t i = 0; i < code->declaration_count; i++) {
        const declaration_t *declaration = &code->declarations[i];
        if (!declaration->prototypes)
            continue;
        lexeme_t token = find_in_source(source, code, declaration->first);
        if (!token.text.length || token.text.start < copied)
            continue;
        append_text(&text, "%.*s%s\n#line %u %.*s\n", (int)(token.text.start - copied), copied, declaration->prototypes,
                    token.line, (int)token.file.length, token.file.start);
        const char *line = copied = token.text.start;
        while (line > source && line[-1] != '\n' && line[-1] != '\r')
            line--;
        append_text(&text, "%*s", (int)(copied - line), "");
    }
    append_text(&text, "%s", copied);
    return text;
}

char *add_prototypes(const char *source, const char *preprocessed)
{
    code_t code = {0};
    read_tokens(&code, source, preprocessed);
    for (size_t at = 0; at < code.count; at = code.declarations[code.declaration_count++].end) {
        code.declarations = with_room(code.declarations, code.declaration_count, sizeof *code.declarations);
        code.declarations[code.declaration_count] = read_declaration(&code, at);
    }
    for (size_t i = 0; i < code.declaration_count; i++)
        place_prototype(&code, &code.declarations[i]);
    char *text = insert_prototypes(source, &code);
    for (size_t i = 0; i < code.declaration_count; i++)
        free(code.declarations[i].prototypes);
    free(code.declarations);
    free(code.tokens);
    return text;
}
