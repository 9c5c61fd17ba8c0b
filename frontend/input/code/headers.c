/* Finds and loads the headers of a project. Each is read once, whether or not it has a guard. */
#include <limits.h>

#include "frontend/input/code/preprocessor.h"
#include "frontend/input/source.h"

/* Where projects keep their headers, as seen from the folder of a source file. */
static const char *const usual_folders[] = {"include/", "inc/", "Inc/", "../include/",   "../inc/",
                                            "../Inc/",  "src/", "../",  "../../include/"};

typedef struct {
    const char *name;
    char path[PATH_MAX];
    file_info_t file;
} search_t;

static bool is_at(search_t *search, const char *folder, size_t length, const char *below)
{
    int needed = snprintf(search->path, sizeof search->path, "%.*s/%s%s", (int)length, folder, below, search->name);
    search->file =
        needed < (int)sizeof search->path ? platform_file_info(search->path) : (file_info_t){.kind = FILE_MISSING};
    return search->file.kind == FILE_REGULAR && search->file.size <= LIMIT_CODE_BYTES;
}

static bool is_near(search_t *search, const char *file, const char *below)
{
    const char *slash = path_name(file) == file ? NULL : path_name(file) - 1;
    return strcmp(file, "-") != 0 && is_at(search, slash ? file : ".", slash ? (size_t)(slash - file) : 1, below);
}

/* src/a/b/x.c often has its header in include/a/b/. */
static bool is_in_twin_folder(search_t *search, const char *file)
{
    char twin[PATH_MAX];
    const char *src = NULL;
    for (const char *at = file; (at = strstr(at, "src")); at++)
        src = strspn(at + strlen("src"), PATH_SEPARATORS) && (at == file || strchr(PATH_SEPARATORS, at[-1])) ? at : src;
    return src &&
           snprintf(twin, sizeof twin, "%.*sinclude%s", (int)(src - file), file, src + strlen("src")) <
               (int)sizeof twin &&
           is_near(search, twin, "");
}

static bool find_header(const preprocessor_t *state, search_t *search)
{
    const source_t *source = state->program->source;
    bool is_found = is_near(search, source->path, "");
    for (size_t i = 0; !is_found && i < source->options->include_folder_count; i++)
        is_found = is_at(search, source->options->include_folders[i], strlen(source->options->include_folders[i]), "");
    for (size_t i = state->header_count; !is_found && i--;)
        is_found = is_near(search, state->headers[i].path, "");
    for (size_t i = 0; !is_found && i < LENGTH(usual_folders); i++)
        is_found = is_near(search, source->path, usual_folders[i]);
    return is_found || is_in_twin_folder(search, source->path);
}

/* Gives false if it has been read before. */
static bool remember(preprocessor_t *state, const search_t *search, uint32_t line)
{
    for (size_t i = 0; i < state->header_count; i++)
        if (is_same_file(&state->headers[i].file, &search->file))
            return false;
    if (state->header_count == MOST_HEADERS)
        program_fail(state->program, line, "at most %d headers may be included", MOST_HEADERS);
    size_t size = strlen(search->path) + 1;
    state->headers[state->header_count].path = memcpy(program_allocate(state->program, size, 1), search->path, size);
    state->headers[state->header_count++].file = search->file;
    return true;
}

/* NULL unless it is a text file. The source is closed on every way out. */
static const char *load_header(program_t *program, const char *path)
{
    if (program->memory_bytes > LIMIT_CODE_MEMORY - 4 * LIMIT_CODE_BYTES)
        return NULL;
    error_text_t ignored;
    source_t header = {
        .path = path, .options = program->source->options, .sink = &(input_sink_t){0}, .error = &ignored};
    bool is_text = source_open(&header) && header.text && header.size <= LIMIT_CODE_BYTES;
    const char *text = is_text ? load_text(program, &header) : NULL;
    source_close(&header);
    return text;
}

/* A header of the system or of an SDK is not missed. */
static void note_missing(program_t *program, const char *name, bool is_quoted)
{
    bool is_missed = name_words(name) & WORD_DISPLAY || (is_quoted && !strchr(name, '/'));
    if (is_missed && !strstr(program->missing_headers, name) &&
        strlen(program->missing_headers) + strlen(name) + 2 < sizeof program->missing_headers)
        APPEND(program->missing_headers, sizeof program->missing_headers, "%s %s", *program->missing_headers ? "," : "",
               name);
}

token_t *include_header(preprocessor_t *state, span_t line)
{
    program_t *program = state->program;
    char name[256] = "";
    for (const token_t *token = line.first; token != line.end; token = token->next)
        APPEND(name, sizeof name, "%s", token->symbol->text);
    if (*name != '"' && *name != '<')
        return line.end;
    name[1 + strcspn(name + 1, "\">")] = '\0';
    search_t search = {.name = name + 1};
    program_work(program, line.first->line, 1000);
    if (!find_header(state, &search)) {
        note_missing(program, search.name, *name == '"');
        return line.end;
    }
    const char *text = remember(state, &search, line.first->line) ? load_header(program, search.path) : NULL;
    list_t list = {0};
    for (token_t *token = lex(program, text ? text : ""); token->kind != TOKEN_END; token = token->next) {
        append_token(&list, token)->line = line.first->line;
        token->is_included = true;
    }
    return joined(list, line.end);
}
