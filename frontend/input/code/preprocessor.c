/* The directives of the C preprocessor. A build may define names that the file does not, so the panel settles those
 * that stand for a size or a chip, and a group that hangs on any other is reported. */
#include "frontend/input/code/preprocessor.h"

#include "frontend/input/code/interpreter.h"

/* What only tells a compiler where to put things. */
static const char prelude[] = "#define PROGMEM\n#define __flash\n#define DRAM_ATTR\n#define IRAM_ATTR\n"
                              "#define ICACHE_FLASH_ATTR\n#define __attribute__(attributes)\n";

/* A group of this many tokens is more than an option. */
enum { LONG_GROUP = 40 };

static conditional_t *innermost(preprocessor_t *state)
{
    return state->depth ? &state->conditionals[state->depth - 1] : NULL;
}

static bool is_on(preprocessor_t *state)
{
    return !state->depth || innermost(state)->is_on;
}

static bool is_defined(const symbol_t *name)
{
    return name->macro || name->given;
}

static void note_undefined(preprocessor_t *state, const char *name)
{
    conditional_t *conditional = innermost(state);
    conditional->tests++;
    conditional->name = conditional->name ? conditional->name : name;
}

static bool counts_as_defined(preprocessor_t *state, const symbol_t *name)
{
    if (is_defined(name))
        return true;
    bool is_chosen = name->words & WORD_VARIANT && !state->has_variant && agreement_of(name->words) > 0;
    state->program->has_taken_panel |= is_chosen;
    if (!is_chosen)
        note_undefined(state, name->text);
    return is_chosen;
}

static bool condition_holds(preprocessor_t *state, span_t line, uint32_t number)
{
    list_t list = {0};
    for (token_t *token = line.first; token != line.end; token = token->next) {
        token_t *copy = append_copy(state, &list, token);
        const token_t *name = token_is(token->next, "(") ? token->next->next : token->next;
        if (!token_is(token, "defined") || token->next->starts_line || name->starts_line)
            continue;
        copy->kind = TOKEN_INTEGER;
        copy->integer = counts_as_defined(state, name->symbol);
        token = name == token->next || name->next->starts_line ? (token_t *)name : name->next;
    }
    parser_t parser = {.program = state->program,
                       .token = expand_span(state, (span_t){joined(list, state->end), state->end})};
    const node_t *condition = parse_expression(&parser);
    const char *undefined = "a condition that cannot be read";
    bool holds =
        !parser.stumbled && parser.token == state->end && directive_holds(state->program, condition, &undefined);
    if (undefined) {
        note_undefined(state, undefined);
        innermost(state)->has_unknown_value = true;
        innermost(state)->line = number;
    }
    return holds;
}

/* The number of tokens up to the #elif, #else or #endif of the group that starts here. */
static size_t group_length(preprocessor_t *state, const token_t *token)
{
    size_t length = 0;
    for (size_t depth = 0; token->kind != TOKEN_END && length < LONG_GROUP; token = token->next, length++) {
        if (!token->starts_line || !token_is(token, "#"))
            continue;
        if (!depth && token_among(token->next, " elif else endif "))
            break;
        depth += token_among(token->next, " if ifdef ifndef ");
        depth -= token_is(token->next, "endif");
    }
    program_work(state->program, token->line, length);
    return length;
}

/* A driver may lie wholly inside an #ifdef of its SDK. It is read only if no init is found without it. */
static bool opens_guard(preprocessor_t *state, span_t line)
{
    name_words_t words = 0;
    for (const token_t *token = line.first; token != line.end; token = token->next)
        words |= token->words;
    if (line.first->is_included || words & (WORD_MISFITS | WORD_OPTION) || group_length(state, line.end) < LONG_GROUP)
        return false;
    state->program->has_closed_guard = !state->program->opens_guards;
    if (!state->program->opens_guards)
        return false;
    conditional_t *conditional = innermost(state);
    program_doubt(state->program, line.first->line, words & WORD_VARIANT ? DOUBT_GAP : DOUBT_GUESS, NULL,
                  "%s is not defined, but no init is found without this code, so it is read",
                  quoted(conditional->name).text);
    conditional->has_unknown_value = false;
    return true;
}

static void end_conditional(preprocessor_t *state, const token_t *keyword)
{
    const conditional_t *conditional = &state->conditionals[--state->depth];
    bool lacks_variant = !conditional->is_settled && conditional->tests > 1;
    if (conditional->may_send && !keyword->is_included && (conditional->has_unknown_value || lacks_variant))
        program_doubt(state->program, conditional->line, DOUBT_GAP, conditional->name,
                      "this #if depends on %s, which is not defined, so it is taken as 0",
                      quoted(conditional->name).text);
}

static bool test_holds(preprocessor_t *state, const token_t *keyword, span_t line)
{
    conditional_t *conditional = innermost(state);
    unsigned tests = conditional->tests;
    if (token_is(keyword, "else") || line.first == line.end)
        return token_is(keyword, "else");
    if (token_is(keyword, "ifndef")) {
        conditional->fallback = line.first->symbol;
        return !is_defined(line.first->symbol);
    }
    bool holds = token_is(keyword, "ifdef") ? counts_as_defined(state, line.first->symbol)
                                            : condition_holds(state, line, keyword->line);
    bool is_open = conditional->tests > tests;
    conditional->tests = tests + is_open;
    return holds || (is_open && opens_guard(state, line));
}

static void branch(preprocessor_t *state, const token_t *keyword, span_t line)
{
    if (token_among(keyword, " if ifdef ifndef ")) {
        if (state->depth == LIMIT_NESTING)
            program_fail(state->program, keyword->line, "#if nests deeper than the limit of %d", LIMIT_NESTING);
        conditional_t opened = {keyword->line, .is_settled = !is_on(state)};
        state->conditionals[state->depth++] = opened;
    } else if (!state->depth) {
        program_warn(state->program, keyword->line, "this #%s has no #if", keyword->symbol->text);
        return;
    } else if (token_is(keyword, "endif")) {
        end_conditional(state, keyword);
        return;
    }
    conditional_t *conditional = innermost(state);
    conditional->is_on = !conditional->is_settled && test_holds(state, keyword, line);
    conditional->is_settled |= conditional->is_on;
}

/* -D overrides the file. So does the panel, for a size that the file only falls back on. */
static void take_definition(preprocessor_t *state, span_t line)
{
    const symbol_t *name = line.first->symbol;
    const token_t *value = line.first->next;
    bool has_value = value != line.end, is_number = has_value && value->kind == TOKEN_INTEGER;
    bool is_fallback = state->depth && innermost(state)->fallback == name;
    if (name->given || (is_fallback && is_number && yields_to_panel(state->program, line.first, value->integer)))
        return;
    state->has_variant |=
        name->words & WORD_VARIANT && !is_fallback && (!has_value || (is_number && value->integer == 1));
    define_macro(state, line);
}

static token_t *directive(preprocessor_t *state, token_t *keyword)
{
    if (keyword->starts_line)
        return keyword;
    span_t line = {keyword->next, keyword->next};
    while (!line.end->starts_line)
        line.end = line.end->next;
    if (token_among(keyword, " if ifdef ifndef elif else endif "))
        branch(state, keyword, line);
    else if (!is_on(state) || line.first == line.end)
        return line.end;
    else if (token_is(keyword, "define"))
        take_definition(state, line);
    else if (token_is(keyword, "undef"))
        line.first->symbol->macro = NULL;
    else if (token_is(keyword, "error") && !keyword->is_included)
        program_warn(state->program, keyword->line, "this #error is reached: %.80s", line.first->symbol->text);
    else if (token_is(keyword, "include"))
        return include_header(state, line);
    return line.end;
}

static token_t *process(preprocessor_t *state, token_t *token)
{
    list_t output = {0};
    while ((token = skip_macro_ends(token))->kind != TOKEN_END) {
        for (size_t i = 0; token->words & (WORD_HEX | WORD_COMMAND) && i < state->depth; i++)
            state->conditionals[i].may_send = true;
        if (token->starts_line && token_is(token, "#"))
            token = directive(state, token->next);
        else
            token = is_on(state) ? expand_next(state, token, &output) : token->next;
    }
    if (!is_on(state))
        program_doubt(state->program, innermost(state)->line, DOUBT_GAP, NULL,
                      "this #if has no #endif, so it hides the rest of the file");
    return joined(output, token);
}

token_t *preprocess(program_t *program, token_t *tokens)
{
    preprocessor_t state = {program, .end = lex(program, "")};
    for (const symbol_t *symbol = program->symbols; symbol; symbol = symbol->next)
        state.has_variant |= is_defined(symbol) && symbol->words & WORD_VARIANT;
    process(&state, lex(program, prelude));
    return process(&state, tokens);
}
