#include <stdio.h>
#include <sys/stat.h>

#include "frontend/input/code/interpreter.h"
#include "frontend/input/source.h"

enum { MOST_PARAMETERS = 32, MOST_INCLUDES = 64 };

/* What only tells a compiler where to put things. */
static const char prelude[] = "#define PROGMEM\n#define __flash\n#define DRAM_ATTR\n#define IRAM_ATTR\n"
                              "#define __attribute__(attributes)\n";

/* From `first` up to `end`, which is left out. */
typedef struct {
    token_t *first, *end;
} span_t;

typedef struct macro {
    span_t body;
    symbol_t *parameters[MOST_PARAMETERS];
    size_t parameter_count;
    bool has_parameters, is_variadic, is_expanding;
    bool is_value; /* so its name says what its tokens are */
} macro_t;

typedef struct {
    token_t *first, *last;
} list_t;

typedef struct {
    program_t *program;
    token_t *end;
    struct {
        uint32_t line;
        bool is_on, is_settled;
    } conditions[LIMIT_NESTING];
    size_t depth, includes;
} preprocessor_t;

static token_t *expand_span(preprocessor_t *state, span_t span);

static token_t *append(list_t *list, token_t *token)
{
    *(list->last ? &list->last->next : &list->first) = token;
    return list->last = token;
}

static token_t *append_copy(preprocessor_t *state, list_t *list, const token_t *token)
{
    program_work(state->program, token->line, 8);
    return append(list, memcpy(NEW(state->program, token_t), token, sizeof *token));
}

static token_t *joined(list_t list, token_t *rest)
{
    append(&list, rest);
    return list.first;
}

/* ---- Macros ---- */

/* Where the name says more than the body, as OLED_RES_Clr() does of a write to some port, the name is kept. */
static bool is_known_by_name(const symbol_t *name, const macro_t *macro)
{
    bool acts = false, calls_writer = false;
    for (const token_t *token = macro->body.first; token != macro->body.end; token = token->next) {
        bool calls = token->kind == TOKEN_NAME && token_is(token->next, "(");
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

static void define(preprocessor_t *state, span_t line)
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

static bool end_macro(const token_t *token)
{
    if (token->kind == TOKEN_END_OF_MACRO && token->symbol->macro)
        token->symbol->macro->is_expanding = false;
    return token->kind == TOKEN_END_OF_MACRO;
}

static token_t *skip_macro_ends(token_t *token)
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
    for (const token_t *token = argument.first; token != argument.end; token = token->next)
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
        size_t index = 0;
        while (index < macro->parameter_count && macro->parameters[index] != token->symbol)
            index++;
        if (index < macro->parameter_count) {
            append_argument(state, &list, arguments[index], left || token_is(token->next, "##"));
        } else {
            append_copy(state, &list, token)->line = use->line;
            list.last->is_included = use->is_included;
            if (macro->is_value && !token_is(token->next, "("))
                list.last->words |= use->words & ~(name_words_t)(WORD_TYPE | WORD_BYTE_TYPE);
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

/* Moves one token to the output, or puts a macro's expansion in its place. Gives what is left to read. */
static token_t *expand_next(preprocessor_t *state, token_t *token, list_t *output)
{
    macro_t *macro = token->kind == TOKEN_NAME ? token->symbol->macro : NULL;
    span_t arguments[MOST_PARAMETERS + 1] = {{0}};
    if (!macro || macro->is_expanding)
        return skip_macro_ends(append(output, token)->next);
    token_t *rest = token->next;
    if (macro->has_parameters) {
        token->next = skip_macro_ends(rest);
        rest = token_is(token->next, "(") ? split_arguments(state, macro, token->next, arguments) : NULL;
        if (!rest)
            return append(output, token)->next;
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

static token_t *expand_span(preprocessor_t *state, span_t span)
{
    list_t input = {0}, output = {0};
    program_enter(state->program, span.first->line);
    append_argument(state, &input, span, true);
    for (token_t *token = joined(input, state->end); token != state->end;)
        token = expand_next(state, token, &output);
    program_leave(state->program);
    return joined(output, state->end);
}

/* ---- Directives ---- */

static bool condition_holds(preprocessor_t *state, span_t line, uint32_t number)
{
    list_t list = {0};
    for (token_t *token = line.first; token != line.end; token = token->next) {
        token_t *copy = append_copy(state, &list, token);
        const token_t *name = token_is(token->next, "(") ? token->next->next : token->next;
        if (!token_is(token, "defined") || token->next->starts_line || name->starts_line)
            continue;
        copy->kind = TOKEN_INTEGER;
        copy->integer = name->symbol->macro != NULL;
        token = name == token->next || name->next->starts_line ? (token_t *)name : name->next;
    }
    parser_t parser = {.program = state->program,
                       .token = expand_span(state, (span_t){joined(list, state->end), state->end})};
    const node_t *condition = parse_expression(&parser);
    if (!parser.stumbled && parser.token == state->end)
        return directive_holds(state->program, condition);
    program_warn(state->program, number, "cannot read this condition, so it is taken as false");
    return false;
}

static bool is_on(const preprocessor_t *state)
{
    return !state->depth || state->conditions[state->depth - 1].is_on;
}

static void branch(preprocessor_t *state, const token_t *name, span_t line)
{
    if (token_among(name, " if ifdef ifndef ")) {
        if (state->depth == LIMIT_NESTING)
            program_fail(state->program, name->line, "#if nests deeper than the limit of %d", LIMIT_NESTING);
        state->conditions[state->depth].is_settled = !is_on(state);
        state->conditions[state->depth++].line = name->line;
    } else if (!state->depth) {
        program_warn(state->program, name->line, "this #%s has no #if", name->symbol->text);
        return;
    } else if (token_is(name, "endif")) {
        state->depth--;
        return;
    }
    bool holds = !state->conditions[state->depth - 1].is_settled;
    if (token_among(name, " if elif "))
        holds = holds && condition_holds(state, line, name->line);
    else if (!token_is(name, "else"))
        holds = holds && (line.first != line.end && line.first->symbol->macro) == token_is(name, "ifdef");
    state->conditions[state->depth - 1].is_on = holds;
    state->conditions[state->depth - 1].is_settled |= holds;
}

/* NULL unless it is a text file. The source is closed on every way out. */
static const char *load_header(program_t *program, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size > LIMIT_CODE_BYTES ||
        program->memory_bytes > LIMIT_CODE_MEMORY - 4 * LIMIT_CODE_BYTES)
        return NULL;
    error_text_t ignored;
    source_t header = {
        .path = path, .options = program->source->options, .sink = &(input_sink_t){0}, .error = &ignored};
    bool is_text = source_open(&header) && header.text && header.size <= LIMIT_CODE_BYTES;
    const char *text = is_text ? load_text(program, &header) : NULL;
    source_close(&header);
    return text;
}

/* Reads a header that lies beside the file or below it. All of its tokens are on the line of the #include. */
static token_t *include(preprocessor_t *state, span_t line)
{
    const char *name = line.first->symbol->text, *file = state->program->source->path, *slash = strrchr(file, '/');
    if (line.first->kind != TOKEN_STRING || *name != '"' || strstr(name, "..") || !strcmp(file, "-"))
        return line.end;
    char path[4096];
    snprintf(path, sizeof path, "%.*s/%.*s", slash ? (int)(slash - file) : 1, slash ? file : ".", (int)strlen(name) - 2,
             name + 1);
    const char *text = load_header(state->program, path);
    if (!text)
        return line.end;
    if (++state->includes > MOST_INCLUDES)
        program_fail(state->program, line.first->line, "at most %d headers may be included", MOST_INCLUDES);
    list_t list = {0};
    for (token_t *token = lex(state->program, text); token->kind != TOKEN_END; token = token->next) {
        append(&list, token)->line = line.first->line;
        token->is_included = true;
    }
    return joined(list, line.end);
}

static token_t *directive(preprocessor_t *state, token_t *name)
{
    if (name->starts_line)
        return name;
    span_t line = {name->next, name->next};
    while (!line.end->starts_line)
        line.end = line.end->next;
    if (token_among(name, " if ifdef ifndef elif else endif "))
        branch(state, name, line);
    else if (!is_on(state) || line.first == line.end)
        return line.end;
    else if (token_is(name, "define"))
        define(state, line);
    else if (token_is(name, "undef"))
        line.first->symbol->macro = NULL;
    else if (token_is(name, "error") && !name->is_included)
        program_warn(state->program, name->line, "this #error is reached: %.80s", line.first->symbol->text);
    else if (token_is(name, "include"))
        return include(state, line);
    return line.end;
}

static token_t *process(preprocessor_t *state, token_t *token)
{
    list_t output = {0};
    while ((token = skip_macro_ends(token))->kind != TOKEN_END) {
        if (token->starts_line && token_is(token, "#"))
            token = directive(state, token->next);
        else
            token = is_on(state) ? expand_next(state, token, &output) : token->next;
    }
    if (!is_on(state))
        program_warn(state->program, state->conditions[state->depth - 1].line,
                     "this #if has no #endif, so it hides the rest of the file");
    return joined(output, token);
}

token_t *preprocess(program_t *program, token_t *tokens)
{
    preprocessor_t state = {program, .end = lex(program, "")};
    process(&state, lex(program, prelude));
    return process(&state, tokens);
}
