#include "frontend/input/code/program.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WARNINGS = 100 };

struct allocation {
    struct allocation *older;
    size_t size;
    max_align_t bytes[];
};

void program_run(source_t *source, void (*read)(program_t *program))
{
    program_t *volatile program = source_allocate(source, sizeof *program);
    jmp_buf escape;
    if (!program)
        return;
    program->source = source;
    program->escape = &escape;
    if (setjmp(escape))
        source_fail_at_line(source, program->failure_line, "%s", program->failure.text);
    else
        read(program);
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
    symbol->words = isalpha((uint8_t)*symbol->text) || *symbol->text == '_' ? name_words(symbol->text) : 0;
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
    if (program->step_count == program->step_room) {
        size_t room = program->step_room ? 2 * program->step_room : 256;
        step_t *steps = room <= LIMIT_CODE_STEPS ? realloc(program->steps, room * sizeof step) : NULL;
        if (!steps)
            program_fail(program, step.line, "the code sends more than the limit of %d bytes", LIMIT_CODE_STEPS);
        program->steps = steps;
        program->step_room = room;
    }
    program->steps[program->step_count++] = step;
}

void program_warn(program_t *program, uint32_t line, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    program_work(program, line, 10);
    size_t size = strlen(text) + 1;
    program_step(program, (step_t){STEP_WARNING, line, .text = memcpy(program_allocate(program, size, 1), text, size)});
}

/* A loop repeats its warnings, which are given once. */
static void emit_warnings(const program_t *program)
{
    const step_t *given[MOST_WARNINGS];
    size_t count = 0;
    for (size_t i = 0; i < program->step_count; i++) {
        const step_t *step = &program->steps[i];
        bool is_new = step->kind == STEP_WARNING;
        for (size_t j = 0; is_new && j < count; j++)
            is_new = given[j]->line != step->line || strcmp(given[j]->text, step->text) != 0;
        if (!is_new)
            continue;
        if (count == MOST_WARNINGS) {
            source_warn(program->source, step->line, "more cannot be evaluated from here on; the list stops at %d",
                        MOST_WARNINGS);
            return;
        }
        given[count++] = step;
        source_warn(program->source, step->line, "%s", step->text);
    }
}

/* Gives how many steps went into the event. */
static size_t emit_event(const program_t *program, const step_t *step, size_t left)
{
    static const event_kind_t kinds[] = {EVENT_WRITE,    EVENT_WRITE, EVENT_I2C_SEND, EVENT_I2C_START,
                                         EVENT_I2C_STOP, EVENT_WAIT,  EVENT_RESET};
    uint8_t bytes[256];
    event_t event = {kinds[step->kind], step->line, .value = step->kind == STEP_DATA};
    if (step->kind == STEP_WAIT) {
        event.duration_ps = step->value;
    } else if (step->kind > STEP_I2C_BYTE) {
        event.value = (uint32_t)step->value;
    } else {
        event.bytes = bytes;
        for (const step_t *same = step;
             event.count < left && event.count < sizeof bytes && same->kind == step->kind && same->line == step->line;)
            bytes[event.count++] = (uint8_t)same++->value;
    }
    source_emit(program->source, &event);
    return event.count ? event.count : 1;
}

void program_emit(const program_t *program, const char *format, const char *choices)
{
    input_info_t info = {format, choices, .is_code = true, .config.unknown_gaps = true};
    for (size_t i = 0; i < program->step_count; i++)
        if (program->steps[i].kind == STEP_I2C_START && (program->steps[i].value | 1) == 0x3D)
            info.config.bus = OLEDEMU_I2C;
    emit_warnings(program);
    if (!source_begin(program->source, &info))
        return;
    for (size_t i = 0; i < program->step_count;)
        i += program->steps[i].kind == STEP_WARNING ? 1
                                                    : emit_event(program, &program->steps[i], program->step_count - i);
}
