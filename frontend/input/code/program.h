/* What every stage of reading code shares: memory, names, the limits on work, and the steps that are its result. */
#ifndef OLEDEMU_CODE_PROGRAM_H
#define OLEDEMU_CODE_PROGRAM_H

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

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
    const struct node *given; /* by -D */
    struct function *function;
    struct node *declared_parameters; /* of its prototype, where C++ has the default arguments */
    struct symbol *base_class;
    const struct node *class_body; /* in Python */
    bool is_class;
    type_t type; /* that it names */

    /* Fields are told apart by name alone, which is enough to read a table of structs. */
    struct {
        unsigned number, count; /* its place in a struct, from 1, and the struct's length */
        bool is_ambiguous;      /* two structs have it in different places */
    } field;

    /* All the calls of it in the text. Each mask has a bit for each argument. */
    struct {
        const struct node *first; /* the arguments of the first */
        unsigned count, varying, not_bits;
        bool differ_in_length;
    } calls;

    struct { /* forgotten between attempts */
        struct variable *local, *global, *attribute;
        bool is_reached;
        unsigned byte_calls, bytes; /* calls of it that passed only bytes, and sent nothing */
        bool has_opcode;
    } state;
} symbol_t;

/* How much a warning weighs. */
typedef enum {
    DOUBT_NONE,
    DOUBT_BOLD_GUESS, /* it becomes a gap if even one byte makes no sense */
    DOUBT_NAME,       /* an opcode was taken from its name; like a bold guess, but all are listed in one warning */
    DOUBT_GUESS,      /* it becomes a gap if the commands make no sense */
    DOUBT_PRELUDE,    /* a call before the first command: a gap, unless the init then sets all that matters */
    DOUBT_GAP,        /* something unknown may have been sent, so no finding can be trusted from here on */
} doubt_t;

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

/* What a byte is to the chip, once any I2C control bytes have been taken out. */
typedef enum { ROLE_NONE, ROLE_COMMAND, ROLE_DATA } role_t;

typedef struct {
    step_kind_t kind;
    uint32_t line;
    int64_t value;          /* a byte, an address, picoseconds, a level or a doubt_t */
    uint8_t role;           /* role_t */
    bool is_unknown;        /* of a byte */
    uint8_t open_direction; /* the register of a remap or a scan direction whose name does not say which way */
    const char *text;       /* of a warning; NULL for a guess that is not worth one */
    const char *name;       /* that -D could define to end the warning, or NULL */
} step_t;

typedef struct {
    source_t *source;
    bool is_python;
    const char *language;     /* its name, if it is neither C nor Python */
    const controller_t *chip; /* of --panel; else the one that the code names, or the commonest */
    bool has_taken_panel;     /* for a size or a variant that the code leaves open */
    bool opens_guards;        /* code under an #if of names that only the build defines is read */
    bool has_closed_guard;    /* there is such code, and it was not read */
    char missing_headers[200], library[64];
    const char **comments; /* the text of the comment on each line, or NULL */
    uint32_t line_count;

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
void program_doubt(program_t *program, uint32_t line, doubt_t doubt, const char *name, const char *format, ...)
    PRINTF_LIKE(5);

/* Forgets all that has been read. */
void program_restart(program_t *program);

#define APPEND(text, size, ...) snprintf((text) + strlen(text), (size)-strlen(text), __VA_ARGS__)

/* ---- emit.c ---- */

/* Begins the source, and gives it the steps as events and warnings. */
void program_emit(program_t *program, const char *format, const char *choices);

/* Appends a sentence for each way of supplying what the steps lack. */
void describe_missing(const program_t *program, char *text, size_t size);

#endif
