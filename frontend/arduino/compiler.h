/* The host's C++ compiler: its command lines, and what it says back. */
#ifndef OLEDEMU_ARDUINO_COMPILER_H
#define OLEDEMU_ARDUINO_COMPILER_H

#include "frontend/arduino/files.h"

typedef struct {
    texts_t command;                           /* CXX */
    char headers[PATH_MAX], archive[PATH_MAX]; /* of the stand-in */
    uint64_t identity;                         /* changes with the compiler, and with the place of the stand-in */
} compiler_t;

/* compiler_free() follows, whatever the result. */
bool compiler_find(compiler_t *compiler, error_text_t *error);
void compiler_free(compiler_t *compiler);

/* Each begins a command line. The caller adds the folders of headers and the files. */
void compiler_begin_compiling(const compiler_t *compiler, bool is_c, bool is_library, texts_t *words);
void compiler_begin_linking(const compiler_t *compiler, texts_t *words);
void compiler_end_linking(const compiler_t *compiler, texts_t *words);

/* Runs a command line. `messages` gets what it prints, for free(). */
bool compiler_run(const texts_t *words, char **messages);

/* The header that GCC or Clang says it cannot find, for free(); or NULL. */
char *missing_header(const char *messages);

/* Adds the files that a rule for make depends on, as -MMD writes it. */
void read_dependencies(const char *rule, texts_t *paths);

#endif
