/* Chooses the init among the candidates, by what each sends and by how well that suits the panel. */
#include "frontend/input/code/entry.h"

enum { MOST_ENTRIES = 16, MOST_LISTED = 24 };

/* The registers that differ from one module to the next. */
static const register_id_t panel_registers[] = {REG_MULTIPLEX, REG_PUMP, REG_COM_ALTERNATE};

static const settings_t *recommended(const search_t *search)
{
    const input_options_t *options = search->program->source->options;
    return options->chip ? &options->recommended : NULL;
}

static bool suits(const search_t *search, const candidate_t *candidate, register_id_t id)
{
    return !recommended(search) || candidate->sense.result.reg[id] == recommended(search)->reg[id];
}

/* A bit for each of those registers that is as the panel wants it, the first highest. */
static int suitability(const search_t *search, const candidate_t *candidate)
{
    int bits = 0;
    for (size_t i = 0; i < LENGTH(panel_registers); i++)
        bits = 2 * bits + suits(search, candidate, panel_registers[i]);
    return bits;
}

static int name_agreement(const candidate_t *candidate)
{
    name_words_t words =
        (candidate->name ? candidate->name->words : 0) | (candidate->class_name ? candidate->class_name->words : 0);
    return words & (WORD_MISFITS | WORD_OTHER_CHIP) ? -1 : (words & WORD_PANEL_SIZE) != 0;
}

static bool needs_nothing_else(const search_t *search, const candidate_t *candidate)
{
    return !candidate->flaws && suitability(search, candidate) == (1 << LENGTH(panel_registers)) - 1;
}

bool has_sure_init(const search_t *search)
{
    for (const candidate_t *candidate = &search->loose; candidate; candidate = candidate->next)
        if (candidate->function && candidate->is_whole && needs_nothing_else(search, candidate) &&
            name_agreement(candidate) >= 0 && candidate->sense.result.reg[REG_DISPLAY_ON])
            return !search->program->source->options->entry;
    return false;
}

/* A part that was read whole is better than a caller that was not. */
static bool is_part(const search_t *search, const candidate_t *candidate)
{
    const candidate_t *caller = candidate->caller;
    return caller && caller->is_whole >= candidate->is_whole &&
           (caller->sense.settings >= candidate->sense.settings || candidate->flaws) &&
           !(caller->flaws && needs_nothing_else(search, candidate) && candidate->sense.result.reg[REG_DISPLAY_ON]);
}

static bool is_better(const search_t *search, const candidate_t *one, const candidate_t *other)
{
    const candidate_t *both[] = {one, other};
    int64_t keys[2][10];
    for (size_t i = 0; i < 2; i++) {
        const candidate_t *candidate = both[i];
        const int64_t key[] = {candidate->is_whole,
                               !is_part(search, candidate),
                               candidate->rank == RANK_MAIN,
                               name_agreement(candidate),
                               candidate->is_whole ? suitability(search, candidate) : 0,
                               !candidate->is_base,
                               candidate->rank,
                               -(int64_t)candidate->flaws,
                               candidate->function != NULL,
                               candidate->sense.settings};
        memcpy(keys[i], key, sizeof key);
    }
    size_t index = 0;
    while (index < LENGTH(keys[0]) - 1 && keys[0][index] == keys[1][index])
        index++;
    return keys[0][index] > keys[1][index];
}

static void describe(const candidate_t *candidate, char *text, size_t size)
{
    bool needs_class = candidate->class_name && candidate->class_name != candidate->name &&
                       (candidate->name->function->next_of_name || candidate->class_name != candidate->function->owner);
    if (candidate->name)
        APPEND(text, size, "%.60s%s%.80s%s", needs_class ? candidate->class_name->text : "", needs_class ? "." : "",
               candidate->name->text, candidate->function ? "()" : "[]");
}

static _Noreturn void fail_with_candidates(search_t *search, const char *cause)
{
    char list[1000] = "";
    size_t count = 0;
    for (int rank = RANK_MAIN; rank >= RANK_OTHER; rank--) {
        for (const candidate_t *candidate = search->loose.next; candidate; candidate = candidate->next) {
            if (candidate->rank != (rank_t)rank || !candidate->sends || count++ >= MOST_LISTED)
                continue;
            APPEND(list, sizeof list, "\n  ");
            describe(candidate, list, sizeof list);
        }
    }
    program_fail(search->program, 0, "%s%s%s%s", cause, count ? "\nChoose among these with --entry NAME:" : "", list,
                 count > MOST_LISTED ? "\n  and more" : "");
}

/* "name", "name()" or "Class.name" */
static candidate_t *find_named(search_t *search, const char *name, size_t length)
{
    char wanted[200], cause[300];
    snprintf(wanted, sizeof wanted, "%.*s", (int)length, name);
    wanted[strcspn(wanted, "([")] = '\0';
    char *dot = strrchr(wanted, '.'), *bare = dot ? dot + 1 : strrchr(wanted, ':') ? strrchr(wanted, ':') + 1 : wanted;
    for (candidate_t *candidate = &search->loose; candidate; candidate = candidate->next) {
        const symbol_t *owner = candidate->class_name;
        if (candidate->name && !strcmp(candidate->name->text, bare) &&
            (!dot || !owner || (!strncmp(owner->text, wanted, (size_t)(dot - wanted)) && !owner->text[dot - wanted])))
            return candidate;
    }
    snprintf(cause, sizeof cause, "there is no function or array named '%s'.", wanted);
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

/* The one whose warnings best say why nothing is sent. */
static candidate_t *likeliest_function(search_t *search)
{
    candidate_t *best = &search->loose;
    unsigned best_score = 0;
    for (candidate_t *candidate = search->loose.next; candidate; candidate = candidate->next) {
        bool is_writer = candidate->function && candidate->function->calls_command_writer;
        unsigned score = (is_writer ? RANK_MAIN + 1 : 0) + candidate->rank + (candidate->function != NULL);
        if (score > best_score) {
            best = candidate;
            best_score = score;
        }
    }
    return best;
}

static _Noreturn void fail_for_language(program_t *program)
{
    program_fail(program, 0,
                 "this is %s, and only C, C++ and Python can be read.\nPaste the command bytes alone, as in "
                 "'AE A8 3F', or record the program's traffic.",
                 program->language);
}

static _Noreturn void fail_for_silence(search_t *search)
{
    program_t *program = search->program;
    char cause[1400] =
        "this is not in a known format of capture or trace. It was read as code, but it sends no command.";
    if (program->language)
        fail_for_language(program);
    if (program->source->options->entry)
        snprintf(cause, sizeof cause, "%.200s sends no command.", program->source->options->entry);
    else if (*program->library || search->interpreter.wires.gaps)
        snprintf(cause, sizeof cause, "no command of the init could be read from this code.");
    for (size_t i = 0, shown = 0; i < program->step_count && shown < 3; i++) {
        const step_t *step = &program->steps[i];
        if (step->kind == STEP_WARNING && step->text &&
            (step->value >= DOUBT_PRELUDE || !search->interpreter.wires.gaps) && !strstr(cause, step->text)) {
            APPEND(cause, sizeof cause, "\nLine %u: %s.", (unsigned)step->line, step->text);
            shown++;
        }
    }
    describe_missing(program, cause, sizeof cause);
    fail_with_candidates(search, cause);
}

/* Another that could as well be the init, or be its other half. */
static const candidate_t *find_rival(const search_t *search, const candidate_t *best)
{
    for (const candidate_t *other = &search->loose; other; other = other->next) {
        bool is_for_other_rows = other->sense.is_set[REG_MULTIPLEX] && !suits(search, other, REG_MULTIPLEX) &&
                                 suits(search, best, REG_MULTIPLEX);
        bool is_peer = (best->is_whole ? other->is_whole : other->rank == best->rank) && !is_for_other_rows;
        if (other->sends && is_peer && other->hash != best->hash && !is_part(search, other) && other->caller != best &&
            best->caller != other && name_agreement(other) >= name_agreement(best) && !other->is_base)
            return other;
    }
    return NULL;
}

static candidate_t *best_entry(search_t *search)
{
    candidate_t *best = NULL, *likeliest = likeliest_function(search);
    for (candidate_t *candidate = &search->loose; candidate; candidate = candidate->next)
        if (candidate->sends && (!best || is_better(search, candidate, best)))
            best = candidate;
    /* If what is plainly the init sends nothing, no lesser function may stand in for it. */
    bool is_plain = likeliest->name && likeliest->rank > RANK_OTHER && likeliest->function &&
                    (likeliest->function->calls_command_writer || likeliest->flaws);
    if (!best || (is_plain && !best->is_whole && best->rank == RANK_OTHER))
        return search->loose.flaws && !is_plain ? &search->loose : likeliest;
    const candidate_t *rival = best->rank == RANK_MAIN ? NULL : find_rival(search, best);
    if (rival && (!best->is_whole || (!recommended(search) && rival->rank == best->rank &&
                                      rival->sense.result.reg[REG_MULTIPLEX] != best->sense.result.reg[REG_MULTIPLEX])))
        fail_with_candidates(search, "more than one function or array could be the init.");
    return best;
}

static bool only_switches_on(const candidate_t *candidate)
{
    return candidate->sends && !candidate->has_failed && !candidate->is_whole && !candidate->flaws &&
           candidate->sense.result.reg[REG_DISPLAY_ON];
}

/* The function or table that switches the display on and does least else. It may need an argument of 1 or 0. */
static candidate_t *find_switch(search_t *search, const candidate_t *init)
{
    static const value_t arguments[] = {{VALUE_INTEGER, .integer = 1}, {VALUE_INTEGER, .integer = 0}};
    candidate_t *best = NULL;
    size_t tries = 0;
    for (candidate_t *candidate = search->loose.next; candidate; candidate = candidate->next) {
        name_words_t words = candidate->name->words;
        const char *name = candidate->name->text;
        bool may_switch = candidate->function && candidate->function->parameter_count &&
                          candidate->rank == RANK_OTHER &&
                          (words & (WORD_HIGH | WORD_DELAY) || strcasestr(name, "power") || strcasestr(name, "enable"));
        for (size_t i = 0; may_switch && i < LENGTH(arguments) && !only_switches_on(candidate) && tries++ < MOST_LISTED;
             i++) {
            candidate->argument = &arguments[i];
            try_candidate(search, candidate);
        }
        if (candidate != init && only_switches_on(candidate) && (!best || candidate->bytes < best->bytes))
            best = candidate;
    }
    return best;
}

/* The choice is a guess if the init does not suit the panel while the file has more that might. */
static void doubt_choice(search_t *search, const candidate_t *init)
{
    const candidate_t *other = needs_nothing_else(search, init) ? NULL : find_rival(search, init);
    for (const candidate_t *candidate = search->loose.next; candidate && !other; candidate = candidate->next) {
        for (size_t i = 0; i < LENGTH(panel_registers) && candidate->sends && !candidate->caller; i++) {
            register_id_t id = panel_registers[i];
            if (!init->sense.is_set[id] && candidate->sense.is_set[id] && !suits(search, init, id))
                other = candidate;
        }
    }
    for (const candidate_t *candidate = search->loose.next; candidate && !other; candidate = candidate->next)
        if (name_agreement(init) < 0 && name_agreement(candidate) >= 0 && candidate->sends &&
            candidate->rank == RANK_INIT && candidate != init->caller && candidate->caller != init)
            other = candidate;
    if (init->is_used && !needs_nothing_else(search, init))
        program_doubt(search->program, 0, DOUBT_GAP, NULL,
                      "the code that sends %.60s[] could not be followed, and it may change the table",
                      init->name->text);
    char name[160] = "";
    if (other && other->name) {
        describe(other, name, sizeof name);
        program_doubt(search->program, 0, DOUBT_GAP, NULL,
                      "%s may be the init too, or a part of it; --entry NAME,NAME chooses", name);
    }
}

/* An #if in a function that was not read has no bearing. */
static void drop_distant_warnings(search_t *search)
{
    program_t *program = search->program;
    for (step_t *step = program->steps; step < program->steps + search->first_step; step++) {
        for (const candidate_t *candidate = &search->loose; candidate; candidate = candidate->next) {
            const function_t *function = candidate->function;
            if (function && !function->is_reached && step->line > function->line && step->line < function->last_line)
                *step = (step_t){STEP_WARNING, .value = DOUBT_NONE};
        }
        program_work(program, 0, 100);
    }
}

static void warn_of_uncalled_init(search_t *search)
{
    for (const candidate_t *candidate = &search->loose; candidate; candidate = candidate->next)
        if (candidate->function && candidate->rank == RANK_INIT && candidate->sends &&
            !candidate->function->is_reached && !candidate->class_name)
            program_warn(search->program, candidate->function->line,
                         "nothing calls %.60s(), so it is left out; --entry picks it", candidate->name->text);
}

/* A panel whose COM pads drive its columns may have its width and height the other way round in the code. */
static void doubt_turned_size(search_t *search, const sense_t *sense)
{
    const input_options_t *options = search->program->source->options;
    const settings_t *wanted = recommended(search);
    if (search->program->has_taken_panel && wanted && wanted->reg[REG_MULTIPLEX] == options->width &&
        options->width != options->height && sense->result.reg[REG_MULTIPLEX] != options->width)
        program_doubt(search->program, 0, DOUBT_GAP, NULL,
                      "the code may count the panel's width and height the other way round; give them with -D");
}

/* Whatever came before an init is overwritten by it, but for what the init leaves alone. */
static void settle_prelude(search_t *search, const candidate_t *init, const sense_t *sense)
{
    static const register_id_t needed[] = {REG_MULTIPLEX,   REG_PUMP,   REG_COM_ALTERNATE, REG_SEGMENT_REMAP,
                                           REG_COM_REVERSE, REG_OFFSET, REG_DISPLAY_ON};
    program_t *program = search->program;
    bool sets_all = init->is_whole;
    for (size_t i = 0; i < LENGTH(needed); i++)
        sets_all &= sense->is_set[needed[i]] ||
                    (recommended(search) && sense->result.reg[needed[i]] == recommended(search)->reg[needed[i]]);
    for (step_t *step = program->steps; step < program->steps + program->step_count; step++)
        if (step->kind == STEP_WARNING && step->value == DOUBT_PRELUDE)
            step->value = sets_all ? DOUBT_NONE : DOUBT_GAP;
}

static int64_t last_command_byte(const program_t *program)
{
    for (size_t i = program->step_count; i--;)
        if (program->steps[i].kind == STEP_COMMAND)
            return program->steps[i].value;
    return -1;
}

/* Many inits leave that to their caller. It is a fault only in a driver that was read whole, and has no other way, or
 * in an init that does end with that opcode, where the chip has taken it for a parameter. */
static void assume_switched_on(search_t *search, const candidate_t *init)
{
    const wires_t *wires = &search->interpreter.wires;
    bool is_alone = true, has_other_way = wires->has_u8x8 || wires->gaps;
    for (const candidate_t *other = search->loose.next; other; other = other->next) {
        bool is_apart = other != init && other->function && !other->function->is_reached && other->sends;
        is_alone &= !is_apart;
        has_other_way |=
            is_apart && (other->flaws || (other->sense.is_set[REG_DISPLAY_ON] && other->function->parameter_count > 1));
    }
    int opcode = opcode_named(search->program, "DISPLAY_ON", false).opcode;
    if ((!is_alone && !has_other_way) || last_command_byte(search->program) == opcode)
        return;
    program_warn(
        search->program, 0,
        "this init does not switch the display on, so it is shown as if AF followed. If no other code sends AF, "
        "the real glass stays dark");
    if (!wires->owed_parameters)
        send_value(&search->interpreter, STEP_COMMAND, 0, integer(opcode));
}

static void finish_reading(search_t *search, const candidate_t *init)
{
    program_t *program = search->program;
    bool is_chosen = !program->source->options->entry;
    settle_directions(program);
    drop_distant_warnings(search);
    sense_t sense = sense_for(program, 0, program->chip);
    doubt_turned_size(search, &sense);
    settle_prelude(search, init, &sense);
    if (!init->name)
        warn_of_uncalled_init(search);
    if (is_chosen && init->rank != RANK_MAIN)
        doubt_choice(search, init);
    if (init->is_whole)
        *program->library = '\0';
    else if (*program->library && !search->interpreter.wires.gaps && init->rank == RANK_MAIN)
        program_doubt(program, 0, DOUBT_GAP, NULL, "these few commands are not the whole init");
    if (init->rank != RANK_MAIN && init->is_whole && !sense.result.reg[REG_DISPLAY_ON] && is_chosen)
        assume_switched_on(search, init);
    for (size_t i = 0; program->language && i < program->step_count; i++)
        if (program->steps[i].kind == STEP_WARNING && program->steps[i].text && program->steps[i].value != DOUBT_NAME)
            fail_for_language(program);
}

static void describe_choices(const search_t *search, candidate_t *const *entries, size_t count, char *text, size_t size)
{
    const input_options_t *options = search->program->source->options;
    *text = '\0';
    for (size_t i = 0; i < count; i++) {
        APPEND(text, size, "%s", *text ? ", " : "");
        describe(entries[i], text, size);
    }
    if (search->interpreter.writer)
        APPEND(text, size, "%s%.60s() taken to send commands", *text ? ", with " : "with ",
               search->interpreter.writer->text);
    if (search->program->has_taken_panel)
        APPEND(text, size, "%sfor the panel's %ux%u", *text ? ", " : "", options->width, options->height);
}

bool read_entry(program_t *program, const node_t *top, char *choices, size_t choices_size)
{
    search_t search = {program, top, .first_step = program->step_count,
                       .directives_took_panel = program->has_taken_panel};
    const char *names = program->source->options->entry;
    try_candidates(&search);
    bool has_whole = false;
    for (const candidate_t *candidate = &search.loose; candidate; candidate = candidate->next) {
        has_whole |= candidate->sends && candidate->is_whole;
        if (candidate->sends &&
            (candidate->is_whole || (candidate->function && candidate->rank != RANK_MAIN && !candidate->caller)))
            *program->library = '\0'; /* it is a driver itself */
    }
    if (program->has_closed_guard && !has_whole)
        return false;

    candidate_t *entries[MOST_ENTRIES] = {names ? NULL : best_entry(&search)};
    size_t count = names ? named_entries(&search, names, entries) : 1;
    if (!count)
        fail_with_candidates(&search, "--entry needs a name.");
    if (!names && entries[0]->is_whole && entries[0]->rank != RANK_MAIN &&
        !entries[0]->sense.result.reg[REG_DISPLAY_ON])
        count += (entries[1] = find_switch(&search, entries[0])) != NULL;
    bool sends = attempt(&search, entries, count) && (names || entries[0]->sends);
    if (!sends && !(names && search.interpreter.wires.bytes))
        fail_for_silence(&search);
    finish_reading(&search, entries[0]);
    describe_choices(&search, entries, count, choices, choices_size);
    return true;
}
