/* Each candidate is tried, and counts if it sends a command. Of those with the best name, one that another calls is
 * only a part of that other. */
#include "frontend/input/code/entry.h"

#include <stdio.h>

#include "frontend/input/code/interpreter.h"

enum { MOST_ENTRIES = 16, MOST_LISTED = 24, LONGEST_UNNAMED_ARRAY = 256 };
typedef enum { RANK_OTHER, RANK_CONFIGURATION, RANK_INIT, RANK_MAIN } rank_t;

typedef struct candidate {
    symbol_t *name;
    function_t *function; /* NULL for an array */
    rank_t rank;
    bool is_tried, sends, is_part;
    struct candidate *next;
} candidate_t;

typedef struct {
    program_t *program;
    const node_t *top;
    const struct allocation *mark; /* what an attempt allocates comes after it */
    size_t first_step;
    bool directives_took_size;
    uint64_t work;
    candidate_t *candidates;
    interpreter_t interpreter;
} search_t;

#define APPEND(text, size, ...) snprintf((text) + strlen(text), (size)-strlen(text), __VA_ARGS__)

/* A method needs what its constructor sets, but not what it sends. */
static void construct_quietly(interpreter_t *interpreter, const function_t *method)
{
    function_t *constructor = find_constructor(interpreter, method->owner);
    if (!constructor || constructor == method || interpreter->instance)
        return;
    interpreter_t before = *interpreter;
    size_t step_count = interpreter->program->step_count;
    run_function(interpreter, constructor, &(call_t){.line = constructor->line});
    constructor->name->state.is_reached = method->name->state.is_reached = false;
    interpreter->program->step_count = step_count;
    *interpreter = before;
}

static void run_candidate(interpreter_t *interpreter, const candidate_t *candidate)
{
    const variable_t *array = candidate->name->state.global;
    interpreter->has_halted = false;
    if (candidate->function) {
        construct_quietly(interpreter, candidate->function);
        run_function(interpreter, candidate->function, &(call_t){.line = candidate->function->line});
    } else if (array) {
        send_sequence(interpreter, array->line, array->value);
    }
}

static void run(search_t *search, candidate_t *const *entries, size_t count, symbol_t *writer)
{
    program_t *program = search->program;
    program_release(program, search->mark);
    program->step_count = search->first_step;
    program->depth = 0;
    program->has_taken_size = search->directives_took_size;
    for (symbol_t *symbol = program->symbols; symbol; symbol = symbol->next, program->work++) {
        memset(&symbol->state, 0, sizeof symbol->state);
        for (function_t *function = symbol->function; function; function = function->next_of_name)
            function->is_active = false;
    }
    search->interpreter = (interpreter_t){program, .writer = writer};
    for (const node_t *node = search->top->first; node && !search->interpreter.has_halted; node = node->next)
        execute(&search->interpreter, node);
    if (count && search->interpreter.wires.commands) { /* the loose statements are not what was asked for */
        program->step_count = search->first_step;
        search->interpreter.wires = (struct wires){0};
    }
    for (size_t i = 0; i < count; i++)
        run_candidate(&search->interpreter, entries[i]);
    send_i2c_stop(&search->interpreter, 0);
}

static symbol_t *likeliest_writer(const program_t *program)
{
    symbol_t *best = NULL;
    for (symbol_t *symbol = program->symbols; symbol; symbol = symbol->next)
        if (symbol->state.has_opcode && (symbol->state.byte_calls > 1 || symbol->state.bytes > 2) &&
            (!best || symbol->state.byte_calls > best->state.byte_calls))
            best = symbol;
    return best;
}

static bool attempt(search_t *search, candidate_t *const *entries, size_t count)
{
    search->program->work = 0;
    run(search, entries, count, NULL);
    symbol_t *writer = search->interpreter.wires.commands ? NULL : likeliest_writer(search->program);
    if (writer)
        run(search, entries, count, writer);
    return search->interpreter.wires.commands > 0;
}

/* A candidate that passes a limit is none, unless it is an init, whose failure the user must hear of. */
static void try_candidate(search_t *search, candidate_t *candidate)
{
    program_t *program = search->program;
    jmp_buf escape, *outer = program->escape;
    program->escape = &escape;
    candidate->is_tried = true;
    if (setjmp(escape))
        candidate->sends =
            candidate->rank == RANK_INIT || (candidate->rank != RANK_MAIN && search->interpreter.wires.commands);
    else
        candidate->sends = attempt(search, &candidate, 1);
    program->escape = outer;
    for (candidate_t *other = search->candidates; other; other = other->next, program->work++)
        other->is_part |= candidate->sends && other->name != candidate->name && other->rank == candidate->rank &&
                          other->name->state.is_reached;
    search->work += program->work;
    if (search->work > LIMIT_CODE_ATTEMPTS_WORK)
        program_fail(program, 0, "looking for the init passes the limit of %d operations.\nName it with --entry.",
                     LIMIT_CODE_ATTEMPTS_WORK);
}

static rank_t rank_of(const symbol_t *name)
{
    if (is_among(name->text, " main app_main setup "))
        return RANK_MAIN;
    if (name->words & WORD_INIT && !strcasestr(name->text, "deinit") && strcmp(name->text, "__init__") != 0)
        return RANK_INIT;
    return !strcmp(name->text, "__init__") || strcasestr(name->text, "config") ? RANK_CONFIGURATION : RANK_OTHER;
}

/* Not a font, a picture or a frame buffer. */
static bool may_be_init(const variable_t *array)
{
    name_words_t words = array->symbol->words;
    size_t length = length_of(array->value);
    bool has_opcode = false;
    for (size_t i = 0; i < length && i < LONGEST_UNNAMED_ARRAY; i++) {
        value_t item = array->value.items[array->value.offset + i];
        item = length_of(item) ? item.items[item.offset] : item;
        has_opcode |=
            item.kind == VALUE_UNKNOWN || (item.kind == VALUE_INTEGER && item.integer > 0x80 && item.integer < 0xFF);
    }
    if (words & (WORD_INIT | WORD_COMMAND))
        return has_opcode || (length && array->value.items[array->value.offset].line);
    return has_opcode && length <= LONGEST_UNNAMED_ARRAY && !(words & WORD_PICTURE);
}

/* Every function and array gets a record, before any attempt, since an attempt's memory does not last. */
static void make_candidates(search_t *search)
{
    candidate_t **last = &search->candidates;
    for (symbol_t *symbol = search->program->symbols; symbol; symbol = symbol->next) {
        if (!symbol->words)
            continue;
        function_t *function = symbol->function;
        do {
            *last = NEW(search->program, candidate_t);
            **last = (candidate_t){symbol, function, .rank = rank_of(symbol)};
            last = &(*last)->next;
        } while (function && (function = function->next_of_name));
    }
}

static void keep_arrays_and_functions(search_t *search)
{
    for (candidate_t **place = &search->candidates; *place;) {
        candidate_t *candidate = *place;
        const variable_t *array = candidate->name->state.global;
        if (!candidate->function && array && array->value.kind == VALUE_LIST)
            candidate->is_tried = !may_be_init(array);
        if (candidate->function && candidate->rank == RANK_OTHER) /* a setter or a writer, if it takes anything */
            candidate->is_tried =
                candidate->function->parameter_count > 1 ||
                (candidate->function->parameter_count && !(candidate->function->parameters->words & WORD_HANDLE));
        if (candidate->function || (array && array->value.kind == VALUE_LIST))
            place = &candidate->next;
        else
            *place = candidate->next;
    }
}

static size_t try_rank(search_t *search, rank_t rank, candidate_t **found)
{
    size_t count = 0;
    for (candidate_t *candidate = search->candidates; candidate; candidate = candidate->next)
        if (candidate->rank == rank && !candidate->is_tried)
            try_candidate(search, candidate);
    for (candidate_t *candidate = search->candidates; candidate; candidate = candidate->next) {
        if (candidate->rank == rank && candidate->sends && !candidate->is_part) {
            *found = candidate;
            count++;
        }
    }
    return count;
}

static void describe(const candidate_t *candidate, char *text, size_t size)
{
    const symbol_t *owner = candidate->function ? candidate->function->owner : NULL;
    bool needs_owner = owner && candidate->name->function->next_of_name;
    APPEND(text, size, "%.60s%s%.80s%s", needs_owner ? owner->text : "", needs_owner ? "." : "", candidate->name->text,
           candidate->function ? "()" : "[]");
}

static _Noreturn void fail_with_candidates(search_t *search, const char *cause)
{
    char list[1500] = "";
    size_t count = 0;
    for (int rank = RANK_MAIN; rank >= RANK_OTHER; rank--) {
        candidate_t *candidate;
        try_rank(search, (rank_t)rank, &candidate);
        for (candidate = search->candidates; candidate; candidate = candidate->next) {
            if (candidate->rank != (rank_t)rank || !candidate->sends || count++ >= MOST_LISTED)
                continue;
            APPEND(list, sizeof list, "\n  ");
            describe(candidate, list, sizeof list);
        }
    }
    program_fail(search->program, 0, "%s.%s%s%s", cause, count ? "\nChoose among these with --entry NAME:" : "", list,
                 count > MOST_LISTED ? "\n  and more" : "");
}

/* "name", "name()" or "Class.name" */
static candidate_t *find_named(search_t *search, const char *name, size_t length)
{
    char wanted[200], cause[300];
    snprintf(wanted, sizeof wanted, "%.*s", (int)length, name);
    wanted[strcspn(wanted, "([")] = '\0';
    char *dot = strrchr(wanted, '.'), *bare = dot ? dot + 1 : strrchr(wanted, ':') ? strrchr(wanted, ':') + 1 : wanted;
    for (candidate_t *candidate = search->candidates; candidate; candidate = candidate->next) {
        const symbol_t *owner = candidate->function ? candidate->function->owner : NULL;
        if (!strcmp(candidate->name->text, bare) &&
            (!dot || !owner || (!strncmp(owner->text, wanted, (size_t)(dot - wanted)) && !owner->text[dot - wanted])))
            return candidate;
    }
    snprintf(cause, sizeof cause, "there is no function or array named '%s'", wanted);
    fail_with_candidates(search, cause);
}

static size_t named_entries(search_t *search, const char *names, candidate_t **entries)
{
    size_t count = 0;
    for (names += strspn(names, ", "); *names; names += strspn(names, ", ")) {
        if (count == MOST_ENTRIES)
            program_fail(search->program, 0, "--entry takes at most %d names", MOST_ENTRIES);
        entries[count++] = find_named(search, names, strcspn(names, ", "));
        names += strcspn(names, ", ");
    }
    return count;
}

/* The function whose warnings best say why nothing is sent. */
static candidate_t *likeliest_function(const search_t *search)
{
    candidate_t *best = NULL;
    unsigned best_score = 0;
    for (candidate_t *candidate = search->candidates; candidate; candidate = candidate->next) {
        bool is_writer = candidate->function && candidate->function->calls_command_writer;
        unsigned score = (is_writer ? RANK_MAIN + 1 : 0) + candidate->rank + (candidate->function != NULL);
        if (score > best_score) {
            best = candidate;
            best_score = score;
        }
    }
    return best;
}

static size_t best_entry(search_t *search, candidate_t **entry)
{
    candidate_t *likeliest = likeliest_function(search);
    /* If what is plainly the init sends nothing, no lesser function may stand in for it. */
    bool is_plain = likeliest && likeliest->rank >= RANK_CONFIGURATION && likeliest->function &&
                    likeliest->function->calls_command_writer;
    for (int rank = RANK_MAIN; rank >= (is_plain ? RANK_CONFIGURATION : RANK_OTHER); rank--) {
        size_t count = try_rank(search, (rank_t)rank, entry);
        if (count > 1)
            fail_with_candidates(search, "more than one function or array could be the init");
        if (count)
            return 1;
    }
    *entry = likeliest;
    return likeliest != NULL;
}

static _Noreturn void fail_for_silence(search_t *search)
{
    const program_t *program = search->program;
    char cause[1000] = "not in a known format of capture or trace; read as code, it sends no command";
    if (program->source->options->entry)
        snprintf(cause, sizeof cause, "%.200s sends no command", program->source->options->entry);
    for (size_t i = search->first_step, shown = 0; i < program->step_count && shown < 3; i++) {
        if (program->steps[i].kind == STEP_WARNING && !strstr(cause, program->steps[i].text)) {
            APPEND(cause, sizeof cause, ".\nLine %u: %s", (unsigned)program->steps[i].line, program->steps[i].text);
            shown++;
        }
    }
    fail_with_candidates(search, cause);
}

static void warn_of_uncalled_init(search_t *search)
{
    for (const candidate_t *candidate = search->candidates; candidate; candidate = candidate->next)
        if (candidate->function && candidate->rank >= RANK_INIT && !candidate->name->state.is_reached)
            program_warn(search->program, candidate->function->line,
                         "nothing calls %.60s(), so it is left out; --entry picks it", candidate->name->text);
}

static void describe_choices(const search_t *search, candidate_t *const *entries, size_t count, char *text, size_t size)
{
    const input_options_t *options = search->program->source->options;
    *text = '\0';
    for (size_t i = 0; i < count; i++) {
        APPEND(text, size, "%s", i ? ", " : "");
        describe(entries[i], text, size);
    }
    if (search->interpreter.writer)
        APPEND(text, size, "%s%.60s() taken to send commands", *text ? ", with " : "with ",
               search->interpreter.writer->text);
    if (search->program->has_taken_size)
        APPEND(text, size, "%sfor the panel's %ux%u", *text ? ", " : "", options->width, options->height);
}

void read_entry(program_t *program, const node_t *top, char *choices, size_t choices_size)
{
    search_t search = {program, top, .first_step = program->step_count,
                       .directives_took_size = program->has_taken_size};
    program_symbol(program, "__init__", strlen("__init__")); /* so that no attempt makes it */
    make_candidates(&search);
    search.mark = program->newest;
    bool top_sends = attempt(&search, NULL, 0);
    keep_arrays_and_functions(&search);

    candidate_t *entries[MOST_ENTRIES] = {0};
    const char *names = program->source->options->entry;
    size_t count = names ? named_entries(&search, names, entries) : top_sends ? 0 : best_entry(&search, entries);
    if (!attempt(&search, entries, count) && !(names && search.interpreter.wires.bytes))
        fail_for_silence(&search);
    if (!count)
        warn_of_uncalled_init(&search);

    describe_choices(&search, entries, count, choices, choices_size);
}
