/* The macros of the C preprocessor. */
#include "frontend/input/code/preprocessor.h"

enum { MOST_PARAMETERS = 32 };

typedef struct macro {
    span_t body;
    symbol_t *parameters[MOST_PARAMETERS];
    size_t parameter_count;
    bool has_parameters, is_variadic, is_expanding;
    bool is_value; /* so its name says what its tokens are */
} macro_t;

token_t *append_token(list_t *list, token_t *token)
{
    *(list->last ? &list->last->next : &list->first) = token;
    return list->last = token;
}

token_t *append_copy(preprocessor_t *state, list_t *list, const token_t *token)
{
    program_work(state->program, token->line, 8);
    return append_token(list, memcpy(NEW(state->program, token_t), token, sizeof *token));
}

token_t *joined(list_t list, token_t *rest)
{
    append_token(&list, rest);
    return list.first;
}

/* Where the name says more than the body, as OLED_RES_Clr() does of a write to some port, the name is kept. */
static bool is_known_by_name(const symbol_t *name, const macro_t *macro)
{
    bool acts = false, calls_writer = false;
    for (const token_t *token = macro->body.first; token != macro->body.end; token = token->next) {
        bool wraps_number =
            token->next->next->words & WORD_HEX && token->next->next->next->next == macro->body.end; /* _u(0xFF) */
        bool calls = token->kind == TOKEN_NAME && token_is(token->next, "(") &&
                     (!wraps_number || names_command_writer(token->words));
        acts |= calls || token_among(token, " = |= &= ");
        calls_writer |= calls && names_command_writer(token->words);
    }
    if (!macro->has_parameters)
        return acts && names_pin_level(name->words);
    bool is_action = name->words & (WORD_RESET | WORD_DC | WORD_DELAY) ||
                     (macro->parameter_count && (names_command_writer(name->words) || names_data_writer(name->words)));
    bool is_pulse = !macro->parameter_count && !names_pin_level(name->words);
    return !strncmp(name->text, "U8X8_", 5) || (acts && is_action && !is_pulse && !calls_writer);
}

void define_macro(preprocessor_t *state, span_t line)
{
    symbol_t *name = line.first->symbol;
    macro_t *macro = NEW(state->program, macro_t);
    token_t *token = line.first->next;
    macro->has_parameters = token != line.end && token_is(token, "(") && !token->follows_space;
    for (bool is_open = macro->has_parameters; is_open && token != line.end; token = token->next) {
        is_open = !token_is(token, ")");
        macro->is_variadic |= token_is(token, "...");
        if (token->kind != TOKEN_NAME && !token_is(token, "..."))
            continue;
        if (macro->parameter_count == MOST_PARAMETERS)
            program_fail(state->program, token->line, "a macro may have at most %d parameters", MOST_PARAMETERS);
        macro->parameters[macro->parameter_count++] =
            macro->is_variadic ? program_symbol(state->program, "__VA_ARGS__", 11) : token->symbol;
    }
    /* The token after the line will be linked elsewhere, so the body is copied. */
    list_t body = {0};
    macro->is_value = !macro->has_parameters;
    for (; token != line.end; token = token->next)
        macro->is_value &= !token_is(append_copy(state, &body, token), ";");
    macro->body = (span_t){joined(body, state->end), state->end};
    macro->is_expanding = is_known_by_name(name, macro); /* for good */
    name->macro = macro;
}

void define_as_nothing(program_t *program, symbol_t *name)
{
    name->macro = NEW(program, macro_t);
}

static bool end_macro(const token_t *token)
{
    if (token->kind == TOKEN_END_OF_MACRO && token->symbol->macro)
        token->symbol->macro->is_expanding = false;
    return token->kind == TOKEN_END_OF_MACRO;
}

token_t *skip_macro_ends(token_t *token)
{
    while (end_macro(token))
        token = token->next;
    return token;
}

/* Gives the token after the closing bracket, or NULL if there is none. */
static token_t *split_arguments(preprocessor_t *state, const macro_t *macro, token_t *open, span_t *arguments)
{
    size_t count = 0, depth = 0;
    arguments[0].first = open->next;
    for (token_t *token = open->next; token->kind != TOKEN_END; token = token->next) {
        program_work(state->program, open->line, 1);
        bool is_last = !depth && token_is(token, ")");
        if (is_last || (!depth && token_is(token, ",") && count + 1 < macro->parameter_count))
            arguments[count++].end = token;
        if (is_last)
            return token->next;
        if (!arguments[count].first)
            arguments[count].first = token->next;
        depth += token_is(token, "(");
        depth -= token_is(token, ")");
    }
    return NULL;
}

static void paste(preprocessor_t *state, token_t *left)
{
    char text[256];
    snprintf(text, sizeof text, "%.120s%.120s", left->symbol->text, left->next->symbol->text);
    token_t *pasted = lex(state->program, text);
    if (pasted->kind == TOKEN_END)
        return;
    pasted->next = left->next->next;
    pasted->line = left->line;
    pasted->starts_line = false;
    *left = *pasted;
}

static void append_argument(preprocessor_t *state, list_t *list, span_t argument, bool is_pasted)
{
    if (!is_pasted && argument.first)
        argument = (span_t){expand_span(state, argument), state->end};
    for (const token_t *token = argument.first; token && token != argument.end; token = token->next)
        if (token->kind != TOKEN_END_OF_MACRO)
            append_copy(state, list, token)->starts_line = false;
}

/* What comes from the macro's body is on the line where it is used. */
static list_t substitute(preprocessor_t *state, const token_t *use, const span_t *arguments)
{
    const macro_t *macro = use->symbol->macro;
    list_t list = {0};
    token_t *left = NULL;
    for (const token_t *token = macro->body.first; token != macro->body.end; token = token->next) {
        if (token_is(token, "##")) {
            left = list.last;
            continue;
        }
        if (token_is(token, "#") && token->next != macro->body.end) { /* what the string says does not matter */
            token = token->next;
            append_copy(state, &list, lex(state->program, "\"\""))->line = use->line;
            list.last->starts_line = false;
            continue;
        }
        size_t index = 0;
        while (index < macro->parameter_count && macro->parameters[index] != token->symbol)
            index++;
        if (index < macro->parameter_count) {
            append_argument(state, &list, arguments[index], left || token_is(token->next, "##"));
        } else {
            append_copy(state, &list, token)->line = use->line;
            list.last->is_included = use->is_included;
            if (macro->is_value && !token_is(token->next, "("))
                list.last->words |= use->words & ~WORD_TYPE;
        }
        if (left && left != list.last && !token_is(left, ",")) {
            token_t *right = left->next;
            paste(state, left);
            list.last = list.last == right && left->next != right ? left : list.last;
        }
        left = NULL;
    }
    return list;
}

token_t *expand_next(preprocessor_t *state, token_t *token, list_t *output)
{
    macro_t *macro = token->kind == TOKEN_NAME ? token->symbol->macro : NULL;
    span_t arguments[MOST_PARAMETERS + 1] = {{0}};
    if (!macro || macro->is_expanding)
        return skip_macro_ends(append_token(output, token)->next);
    token_t *rest = token->next;
    if (macro->has_parameters) {
        token->next = skip_macro_ends(rest);
        rest = token_is(token->next, "(") ? split_arguments(state, macro, token->next, arguments) : NULL;
        if (!rest)
            return append_token(output, token)->next;
    }

    for (const token_t *used = token->next; used != rest; used = used->next)
        end_macro(used);
    list_t list = substitute(state, token, arguments);
    if (list.first)
        list.first->starts_line = token->starts_line;
    else if (!token_is(rest, "#"))
        rest->starts_line |= token->starts_line;
    append_copy(state, &list, token)->kind = TOKEN_END_OF_MACRO;
    macro->is_expanding = true;
    return skip_macro_ends(joined(list, rest));
}

token_t *expand_span(preprocessor_t *state, span_t span)
{
    list_t input = {0}, output = {0};
    program_enter(state->program, span.first->line);
    append_argument(state, &input, span, true);
    for (token_t *token = joined(input, state->end); token != state->end;)
        token = expand_next(state, token, &output);
    program_leave(state->program);
    return joined(output, state->end);
}
