/* Init code as people paste it; docs/init-code.md says what is understood. The stages are lexer.c, preprocessor.c,
 * parse_c.c or parse_python.c, and candidates.c, which tries each function and array on the interpreter. entry.c
 * chooses one, and emit.c hands over its steps.
 */
#include "frontend/input/readers.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "frontend/input/code/entry.h"
#include "frontend/input/text.h"

/* A call, an initialiser or a directive. Prose has a space before its brackets. */
static bool looks_like_code(char *line)
{
    line += strspn(line, " \t");
    if (!strncmp(line, "#define", strlen("#define")))
        return true;
    line[strcspn(line, "#")] = '\0';
    for (const char *at = line; *at; at++) {
        char next = at[1 + strspn(at + 1, " \t") * (*at == '=' || *at == ',')];
        if ((isalnum((uint8_t)*at) && next == '(') || (*at == '=' && (!next || strchr("{[(b", next))))
            return true;
        if (*at == '(' && (!strncasecmp(at + 1, "0x", 2) || !strncmp(at, "();", 3)))
            return true;
    }
    line += strspn(line, "{[( ");
    return !strncmp(line, "b\"\\x", 4) || !strncmp(line, "b'\\x", 4);
}

static bool is_row_of_array(const char *line)
{
    line += strspn(line, "{[( \t");
    char *end;
    long first = strtol(line, &end, 0);
    return end != line && *end == ',' && (first > 0x80 || !strncasecmp(line, "0x", 2)) && first <= 0xFF;
}

/* A word and then a number, as in a trace whose keyword is mistyped. */
static bool is_like_trace(const char *line)
{
    char word[2];
    return sscanf(line, " %*[A-Za-z]%*[ \t]%1[0-9]", word) == 1;
}

static bool sniff(source_t *source)
{
    uint64_t bytes = 0;
    bool has_row = false, has_statement = false;
    for (char *line; bytes < LIMIT_CODE_BYTES && (line = text_line(source));) {
        bytes += strlen(line) + 1;
        if (looks_like_code(line))
            return true;
        has_row |= is_row_of_array(line);
        has_statement |= is_like_trace(line);
    }
    return (has_row && !has_statement) || language_of_extension(source->path);
}

/* A name with no value is 1, as for a compiler. One with an empty value is an empty macro. */
static void take_definitions(program_t *program)
{
    const input_options_t *options = program->source->options;
    for (size_t i = 0; i < options->definition_count; i++) {
        const char *text = options->definitions[i], *equals = strchr(text, '=');
        symbol_t *name = program_symbol(program, text, strcspn(text, "="));
        token_t *tokens = lex(program, equals ? equals + 1 : "1");
        for (token_t *token = tokens; token->kind != TOKEN_END; token = token->next)
            token->line = 0;
        if (tokens->kind == TOKEN_END) {
            define_as_nothing(program, name);
            continue;
        }
        parser_t parser = {program, tokens, .statement_start = tokens};
        name->given = parse_expression(&parser);
        if (parser.stumbled || parser.token->kind != TOKEN_END)
            program_fail(program, 0, "-D %.100s: the value is not an expression", text);
    }
}

/* Gives false if the file has no whole init, but code that is shut off by a name that its build defines. */
static bool read_text(program_t *program, char *choices, size_t choices_size)
{
    const char *text = load_text(program, program->source);
    identify_code(program, text);
    take_definitions(program);
    token_t *tokens = lex_with_comments(program, text);
    program->work = 0;
    tokens = program->is_python ? tokens : preprocess(program, tokens);
    program->work = 0;
    const node_t *top = program->is_python ? parse_python(program, tokens) : parse_c(program, tokens);
    return read_entry(program, top, choices, choices_size);
}

static void read_program(program_t *program)
{
    char choices[512], format[64];
    if (!read_text(program, choices, sizeof choices)) {
        program_restart(program);
        text_rewind(program->source);
        program->opens_guards = true;
        read_text(program, choices, sizeof choices);
    }
    snprintf(format, sizeof format, "%s code",
             program->language    ? program->language
             : program->is_python ? "Python"
                                  : "C");
    program_emit(program, format, *choices ? choices : NULL);
}

static void read_code(source_t *source)
{
    program_run(source, read_program);
}

const reader_t code_reader = {.is_text = true, .sniff = sniff, .read = read_code};
