/* Each function and array is tried, and is judged by what it sends. */
#include "frontend/input/code/entry.h"

enum { WHOLE_INIT_SETTINGS = 4, LONGEST_ARRAY = 512 };

static const variable_t *array_of(const symbol_t *name)
{
    const variable_t *array = name->state.global ? name->state.global : name->state.attribute;
    return array && array->value.kind == VALUE_LIST && array->value.type != TYPE_STRUCT ? array : NULL;
}

/* A method needs what its constructor sets, but not what it sends. */
static void construct_quietly(interpreter_t *interpreter, const candidate_t *candidate)
{
    if (!candidate->class_name || interpreter->instance)
        return;
    make_instance(interpreter, candidate->class_name);
    function_t *constructor = find_constructor(interpreter, candidate->class_name);
    if (!constructor || candidate->function->name == constructor->name)
        return;
    program_t *program = interpreter->program;
    interpreter_t before = *interpreter;
    size_t step_count = program->step_count;
    interpreter->is_making_defaults = true;
    interpreter->argument = NULL;
    run_function(interpreter, constructor, &(call_t){.line = constructor->line});
    for (symbol_t *symbol = program->symbols; symbol; symbol = symbol->next) {
        symbol->state.is_reached = false;
        for (function_t *function = symbol->function; function; function = function->next_of_name)
            function->is_reached = false;
    }
    program->step_count = step_count;
    *interpreter = before;
}

static void run_candidate(interpreter_t *interpreter, const candidate_t *candidate)
{
    interpreter->has_halted = false;
    interpreter->argument = candidate->argument;
    if (candidate->function) {
        construct_quietly(interpreter, candidate);
        run_function(interpreter, candidate->function, &(call_t){.line = candidate->function->line});
    } else if (candidate->name && array_of(candidate->name)) {
        send_sequence(interpreter, array_of(candidate->name)->line, array_of(candidate->name)->value);
    }
}

static void run(search_t *search, candidate_t *const *entries, size_t count, symbol_t *writer)
{
    program_t *program = search->program;
    interpreter_t *interpreter = &search->interpreter;
    program_release(program, search->mark);
    program->step_count = search->first_step;
    program->depth = 0;
    program->has_taken_panel = search->directives_took_panel;
    for (symbol_t *symbol = program->symbols; symbol; symbol = symbol->next, program->work++) {
        memset(&symbol->state, 0, sizeof symbol->state);
        for (function_t *function = symbol->function; function; function = function->next_of_name)
            function->is_active = function->is_reached = false;
    }
    *interpreter = (interpreter_t){program, .writer = writer};
    for (const node_t *node = search->top->first; node && !interpreter->has_halted; node = node->next)
        execute(interpreter, node);
    /* In C++, what comes before main() may be the constructor of the display. */
    bool precedes_main = entries[0]->rank == RANK_MAIN && !program->is_python && interpreter->wires.commands;
    if (entries[0]->name && !precedes_main) {
        program->step_count = search->first_step;
        interpreter->wires = (wires_t){0};
        interpreter->instance = NULL;
    }
    for (size_t i = 0; i < count; i++)
        run_candidate(interpreter, entries[i]);
    send_i2c_stop(interpreter, 0);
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

bool attempt(search_t *search, candidate_t *const *entries, size_t count)
{
    search->program->work = 0;
    run(search, entries, count, NULL);
    symbol_t *writer = likeliest_writer(search->program);
    if (writer && search->interpreter.wires.bytes < writer->state.bytes)
        run(search, entries, count, writer);
    return search->interpreter.wires.commands > 0;
}

static void judge(search_t *search, candidate_t *candidate)
{
    const wires_t *wires = &search->interpreter.wires;
    sense_t best = best_sense(search->program, search->first_step);
    candidate->sense = sense_for(search->program, search->first_step, search->program->chip);
    candidate->flaws = wires->gaps + (best.strays > 1 && !makes_sense(&best));
    candidate->bytes = wires->bytes;
    candidate->hash = wires->hash;
    bool sets_basics = best.is_set[REG_DISPLAY_ON] || best.is_set[REG_PUMP] || best.is_set[REG_MULTIPLEX];
    candidate->is_whole = best.settings >= WHOLE_INIT_SETTINGS && (sets_basics || candidate->rank > RANK_OTHER);
    if (candidate->function || !candidate->name)
        return;
    /* Any bytes are commands to some degree, but those of a picture or a font are mostly strays. */
    bool has_opcode = wires->gaps > 0;
    for (size_t i = search->first_step; i < search->program->step_count; i++)
        has_opcode |= search->program->steps[i].role == ROLE_COMMAND && search->program->steps[i].value > 0x80;
    bool is_named = has_opcode && (candidate->name->words & (WORD_INIT | WORD_COMMAND) || wires->has_u8x8);
    bool is_sound = 4 * best.strays <= best.settings;
    candidate->is_whole &= is_sound || is_named;
    candidate->sends &= is_named || (is_sound && has_opcode && !(candidate->name->words & WORD_PICTURE));
}

/* One that passes a limit is none, unless it is an init, whose failure the user must hear of. */
void try_candidate(search_t *search, candidate_t *candidate)
{
    program_t *program = search->program;
    jmp_buf escape, *outer = program->escape;
    program->escape = &escape;
    if (setjmp(escape)) {
        candidate->has_failed = true;
        candidate->sends = candidate->rank >= RANK_INIT;
    } else {
        candidate->sends = attempt(search, &candidate, 1);
        judge(search, candidate);
    }
    program->escape = outer;
}

/* A function that is named as an init is no part of a demo or a test that calls it. */
static void note_parts(search_t *search, const candidate_t *outer)
{
    for (candidate_t *array = search->loose.next; array && outer->function; array = array->next)
        array->is_used |= !array->function && array->name->state.is_reached;
    if (!outer->sends)
        return;
    bool is_for_another =
        outer->name && (outer->name->words | (outer->class_name ? outer->class_name->words : 0)) & WORD_MISFITS;
    for (candidate_t *inner = &search->loose; inner; inner = inner->next, search->program->work++) {
        bool is_reached = inner->function ? inner->function->is_reached && inner->function != outer->function
                          : inner->name   ? inner != outer && inner->name->state.is_reached
                                          : inner != outer && outer->rank == RANK_MAIN && !search->program->is_python;
        bool is_better =
            !inner->caller || outer->sense.settings > inner->caller->sense.settings ||
            (outer->sense.settings == inner->caller->sense.settings && outer->flaws < inner->caller->flaws);
        if (is_reached && is_better && !is_for_another &&
            (outer->rank > RANK_OTHER || inner->rank == RANK_OTHER || !inner->function))
            inner->caller = outer;
        inner->is_base |= inherits(outer->class_name, inner->class_name);
    }
}

static rank_t rank_of(const symbol_t *name, const function_t *function)
{
    if (is_among(name->text, " main app_main setup ") && function && !function->owner)
        return RANK_MAIN;
    if ((name->words & WORD_INIT && !strcasestr(name->text, "deinit")) || (function && function->owner == name))
        return RANK_INIT;
    return strcasestr(name->text, "config") ? RANK_CONFIGURATION : RANK_OTHER;
}

static candidate_t **add_candidate(search_t *search, candidate_t **last, symbol_t *name, function_t *function,
                                   symbol_t *class_name)
{
    *last = NEW(search->program, candidate_t);
    **last = (candidate_t){name, function, class_name, .rank = rank_of(name, function)};
    return &(*last)->next;
}

/* All records are made before any attempt, since an attempt's memory does not last. Any name may prove an array. */
static void make_candidates(search_t *search)
{
    interpreter_t *interpreter = &search->interpreter;
    *interpreter = (interpreter_t){.program = search->program};
    program_symbol(search->program, "__init__", strlen("__init__")); /* so that no attempt makes it */
    search->loose.rank = RANK_MAIN;
    candidate_t **last = &search->loose.next;
    for (symbol_t *symbol = search->program->symbols; symbol; symbol = symbol->next) {
        function_t *inherited =
            symbol->is_class && search->program->is_python ? find_constructor(interpreter, symbol) : NULL;
        if (inherited && inherited->owner != symbol)
            last = add_candidate(search, last, inherited->name, inherited, symbol);
        else if (symbol->words && !symbol->function)
            last = add_candidate(search, last, symbol, NULL, NULL);
        for (function_t *function = symbol->function; function; function = function->next_of_name)
            last = add_candidate(search, last, symbol, function, function->owner);
    }
}

static bool is_worth_trying(const candidate_t *candidate)
{
    name_words_t words = candidate->name->words;
    if (!candidate->function)
        return candidate->bytes <= LONGEST_ARRAY || words & WORD_INIT;
    bool is_writer = candidate->function->parameter_count && (names_command_writer(words) || names_data_writer(words));
    return candidate->rank > RANK_OTHER || !(is_writer || words & WORD_DRAWING);
}

void try_candidates(search_t *search)
{
    program_t *program = search->program;
    make_candidates(search);
    search->mark = program->newest;
    attempt(search, &(candidate_t *){&search->loose}, 1); /* the loose statements must be within the limits */
    for (candidate_t **place = &search->loose.next; *place;) {
        const variable_t *array = array_of((*place)->name);
        (*place)->bytes = array ? length_of(array->value) : 0;
        if ((*place)->function || array)
            place = &(*place)->next;
        else
            *place = (*place)->next;
    }
    uint64_t work = 0;
    for (int rank = RANK_MAIN; rank > RANK_OTHER || (rank == RANK_OTHER && !has_sure_init(search)); rank--) {
        for (candidate_t *candidate = &search->loose; candidate && work < LIMIT_CODE_ATTEMPTS_WORK;
             candidate = candidate->next) {
            if (candidate->rank != (rank_t)rank || (candidate->name && !is_worth_trying(candidate)))
                continue;
            try_candidate(search, candidate);
            if (!candidate->has_failed)
                note_parts(search, candidate);
            work += program->work;
        }
    }
}
