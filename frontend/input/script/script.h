/* Shell scripts of i2cset and i2ctransfer. The script is never run. shell.c follows the part of the shell's language
 * that such scripts use, the other files give it words and values, and i2c_tools.c turns the two commands into events.
 */
#ifndef OLEDEMU_INPUT_SCRIPT_H
#define OLEDEMU_INPUT_SCRIPT_H

#include "frontend/input/reader.h"

enum { SCRIPT_BYTES = 1 << 20, SCRIPT_NAMES = 256, SCRIPT_STEPS = 1 << 20, EXPANSION_BYTES = 1 << 16 };

/* Stands for a value that only running the script could give. */
#define UNKNOWN_VALUE "?"

/* A word as it is written, or one of ; ( ) with a line end as ";". */
typedef struct {
    const char *text;
    size_t length;
    uint32_t line;
} shell_token_t;

/* The tokens from `first` up to `end`. */
typedef struct {
    const shell_token_t *first, *end;
} span_t;

typedef struct {
    char name[64];
    char *value;
} variable_t;

/* Words after expansion, each followed by one space. */
typedef struct {
    size_t length;
    char text[EXPANSION_BYTES];
} expansion_t;

typedef struct {
    source_t *source;
    uint32_t line;
    const char *arguments; /* of the function that is running, as an expansion's text */
    variable_t variables[SCRIPT_NAMES];
    size_t variable_count;
    int depth;     /* of blocks, calls and expansions */
    uint64_t work; /* bytes that have been expanded or sent */
} script_t;

void read_script(source_t *source);

/* Gives the number of tokens, and stores them unless `tokens` is NULL. */
size_t split_script(const char *text, shell_token_t *tokens);

/* `words` are separated by spaces. */
bool is_one_of(const shell_token_t *token, const char *words);
const shell_token_t *end_of_command(const shell_token_t *token, const shell_token_t *end);

/* The word that closes the block which `token` opens; or NULL, and the source has failed. */
const shell_token_t *end_of_block(script_t *script, const shell_token_t *token, const shell_token_t *end);

/* The first of the keywords that is not in an inner block, or the end. The span follows the word that opens a block. */
const shell_token_t *find_keyword(script_t *script, span_t span, const char *keywords);

typedef enum { TEST_FALSE, TEST_TRUE, TEST_UNKNOWN } test_result_t;

/* One comparison in [ ], [[ ]] or (( )). The span may end with semicolons. */
test_result_t evaluate_test(script_t *script, span_t span);

/* An empty one, to be given to free(); or NULL, and the source has failed. */
expansion_t *expansion_new(script_t *script);

variable_t *find_variable(script_t *script, const char *name, size_t length);

/* Each gives "go on", as in reader.h. */
bool expand_word(script_t *script, const char *text, size_t length, expansion_t *out);
bool set_variable(script_t *script, const char *name, size_t length, const char *value);
void free_variables(script_t *script);
bool script_spend(script_t *script, size_t bytes);

/* Evaluates what stands between (( and )), which may assign. */
bool evaluate_arithmetic(script_t *script, const char *text, size_t length, int64_t *value);

/* The length of a name at the start of the text, or 0. */
size_t name_length(const char *text, size_t length);

/* `words` are the command's arguments, and are changed. */
bool run_i2cset(script_t *script, char *words);
bool run_i2ctransfer(script_t *script, char *words);

#endif
