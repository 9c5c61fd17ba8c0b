#include "frontend/input/code/program.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>

struct allocation {
    struct allocation *older;
    size_t size;
    max_align_t bytes[];
};

static void make_room_for_steps(program_t *program, uint32_t line)
{
    size_t room = program->step_room ? 2 * program->step_room : 256;
    step_t *steps = room <= LIMIT_CODE_STEPS ? realloc(program->steps, room * sizeof *steps) : NULL;
    if (!steps)
        program_fail(program, line, "the code sends more than the limit of %d bytes", LIMIT_CODE_STEPS);
    program->steps = steps;
    program->step_room = room;
}

void program_run(source_t *source, void (*read)(program_t *program))
{
    program_t *volatile program = source_allocate(source, sizeof *program);
    jmp_buf escape;
    if (!program)
        return;
    program->source = source;
    program->escape = &escape;
    program->chip = source->options->chip ? source->options->chip : controller_at(0);
    if (setjmp(escape)) {
        source_fail_at_line(source, program->failure_line, "%s", program->failure.text);
    } else {
        make_room_for_steps(program, 0);
        read(program);
    }
    program_release(program, NULL);
    free(program->steps);
    free(program);
}

void program_fail(program_t *program, uint32_t line, const char *format, ...)
{
    char text[sizeof program->failure.text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    fail(&program->failure, "%s", text);
    program->failure_line = line;
    longjmp(*program->escape, 1);
}

void *program_allocate(program_t *program, size_t count, size_t size)
{
    size_t room = program->memory_bytes < LIMIT_CODE_MEMORY ? LIMIT_CODE_MEMORY - program->memory_bytes : 0;
    struct allocation *block = count < room / size ? calloc(1, sizeof *block + count * size) : NULL;
    if (!block)
        program_fail(program, 0, "the code needs more than the limit of %d MiB to read", LIMIT_CODE_MEMORY >> 20);
    block->older = program->newest;
    block->size = 2 * sizeof *block + count * size; /* with malloc's own share */
    program->newest = block;
    program->memory_bytes += block->size;
    return block->bytes;
}

void program_release(program_t *program, const struct allocation *mark)
{
    while (program->newest != mark) {
        struct allocation *block = program->newest;
        program->newest = block->older;
        program->memory_bytes -= block->size;
        free(block);
    }
}

symbol_t *program_symbol(program_t *program, const char *text, size_t length)
{
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (uint8_t)text[i]) * 16777619U;
    symbol_t **bucket = &program->buckets[hash % (sizeof program->buckets / sizeof(symbol_t *))];
    for (symbol_t *symbol = *bucket; symbol; symbol = symbol->next_in_bucket) {
        program_work(program, 0, 1);
        if (!strncmp(symbol->text, text, length) && !symbol->text[length])
            return symbol;
    }
    symbol_t *symbol = NEW(program, symbol_t);
    symbol->text = memcpy(program_allocate(program, length + 1, 1), text, length);
    if (isalpha((uint8_t)*symbol->text) || *symbol->text == '_') {
        symbol->words = name_words(symbol->text) | variant_words(symbol->text, program->source->options);
        symbol->type = type_named(symbol->text);
    }
    symbol->next_in_bucket = *bucket;
    *(program->last_symbol ? &program->last_symbol->next : &program->symbols) = symbol;
    return *bucket = program->last_symbol = symbol;
}

void program_work(program_t *program, uint32_t line, uint64_t amount)
{
    program->work += amount < LIMIT_CODE_WORK ? amount : LIMIT_CODE_WORK;
    if (program->work >= LIMIT_CODE_WORK)
        program_fail(program, line, "a loop, a macro or an array here passes the limit of %d operations",
                     LIMIT_CODE_WORK);
}

void program_enter(program_t *program, uint32_t line)
{
    program_work(program, line, 1);
    if (++program->depth > LIMIT_CODE_DEPTH)
        program_fail(program, line, "the code nests or recurses deeper than the limit of %d", LIMIT_CODE_DEPTH);
}

void program_leave(program_t *program)
{
    program->depth--;
}

void program_step(program_t *program, step_t step)
{
    if (program->step_count == program->step_room)
        make_room_for_steps(program, step.line);
    program->steps[program->step_count++] = step;
}

VPRINTF_LIKE(3) static void add_warning(program_t *program, step_t step, const char *format, va_list arguments)
{
    char text[512];
    vsnprintf(text, sizeof text, format, arguments);
    program_work(program, step.line, 10);
    size_t size = strlen(text) + 1;
    step.text = memcpy(program_allocate(program, size, 1), text, size);
    program_step(program, step);
}

void program_warn(program_t *program, uint32_t line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_warning(program, (step_t){STEP_WARNING, line, .value = DOUBT_NONE}, format, arguments);
    va_end(arguments);
}

void program_doubt(program_t *program, uint32_t line, doubt_t doubt, const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_warning(program, (step_t){STEP_WARNING, line, doubt, .name = name}, format, arguments);
    va_end(arguments);
}

void program_restart(program_t *program)
{
    program_release(program, NULL);
    *program = (program_t){program->source, .chip = program->chip, .steps = program->steps,
                           .step_room = program->step_room, .escape = program->escape};
}
