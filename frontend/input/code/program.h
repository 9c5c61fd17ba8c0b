/* What every stage of reading code shares: memory, names, the limits on work, and the steps that are its result. */
#ifndef OLEDEMU_CODE_PROGRAM_H
#define OLEDEMU_CODE_PROGRAM_H

#include <setjmp.h>

#include "frontend/input/code/names.h"
#include "frontend/input/reader.h"

/* docs/init-code.md lists these. A unit of work is a token, a node or an element. */
enum {
    LIMIT_CODE_BYTES = 4 << 20,
    LIMIT_CODE_MEMORY = 400 << 20,
    LIMIT_CODE_NAME_BYTES = 1000,
    LIMIT_CODE_DEPTH = 400,
    LIMIT_CODE_STEPS = 1 << 20,
    LIMIT_CODE_WORK = 10000000,
    LIMIT_CODE_ATTEMPTS_WORK = 5 * LIMIT_CODE_WORK,
};

/* There is one symbol for each spelling, so pointers compare them. */
typedef struct symbol {
    const char *text;
    name_words_t words;
    struct symbol *next, *next_in_bucket;

    struct macro *macro;
    struct function *function;
    struct symbol *base_class;
    bool is_class;
    unsigned field_number; /* its place in a struct, from 1 */

    struct { /* forgotten between attempts */
        struct variable *local, *global, *attribute;
        bool is_reached;
        unsigned byte_calls, bytes; /* calls of it that passed only bytes, and sent nothing */
        bool has_opcode;
    } state;
} symbol_t;

typedef enum {
    STEP_COMMAND,
    STEP_DATA,
    STEP_I2C_BYTE,
    STEP_I2C_START,
    STEP_I2C_STOP,
    STEP_WAIT,
    STEP_RESET,
    STEP_WARNING,
} step_kind_t;

typedef struct {
    step_kind_t kind;
    uint32_t line;
    int64_t value; /* a byte, an address, picoseconds or a level */
    const char *text;
} step_t;

typedef struct {
    source_t *source;
    bool is_python;
    bool has_data_parameters; /* it is for an SSD1322, which takes a command's parameters with D/C# high */
    bool has_taken_size;      /* of the panel, for a width or a height that the code leaves open */

    struct allocation *newest;
    size_t memory_bytes;
    symbol_t *buckets[1 << 14], *symbols, *last_symbol;
    step_t *steps;
    size_t step_count, step_room;

    uint64_t work;
    unsigned depth;
    jmp_buf *escape;
    uint32_t failure_line;
    error_text_t failure;
} program_t;

/* Gives `read` an empty program, and afterwards frees it. A program_fail() inside becomes the source's failure. */
void program_run(source_t *source, void (*read)(program_t *program));

/* Jumps to `escape`. Every function below may, when a limit is reached. */
_Noreturn void program_fail(program_t *program, uint32_t line, const char *format, ...) PRINTF_LIKE(3);

/* Zeroed memory, which lasts until it is released to an earlier value of `newest`; NULL releases all. */
void *program_allocate(program_t *program, size_t count, size_t size);
void program_release(program_t *program, const struct allocation *mark);
#define NEW(program, type) ((type *)program_allocate(program, 1, sizeof(type)))

symbol_t *program_symbol(program_t *program, const char *text, size_t length);

void program_work(program_t *program, uint32_t line, uint64_t amount);

/* These go round whatever recurses. */
void program_enter(program_t *program, uint32_t line);
void program_leave(program_t *program);

void program_step(program_t *program, step_t step);
void program_warn(program_t *program, uint32_t line, const char *format, ...) PRINTF_LIKE(3);

/* Begins the source, and gives it the steps as events and warnings. */
void program_emit(const program_t *program, const char *format, const char *choices);

#endif
