/* Builds a sketch and its libraries into a program that holds the runner. Only what has changed is compiled. */
#ifndef OLEDEMU_ARDUINO_BUILD_H
#define OLEDEMU_ARDUINO_BUILD_H

#include "frontend/arduino/cache.h"
#include "frontend/arduino/compiler.h"
#include "frontend/arduino/libraries.h"
#include "frontend/arduino/sketch.h"
#include "frontend/arduino/target.h"

#include <pthread.h>

/* One file to compile. The sketch's tabs together are one too, with no source. */
typedef struct {
    char *source;
    const library_t *library; /* NULL for the sketch's own */
    char *object;             /* once it is built */
} unit_t;

typedef struct {
    /* The result. */
    char *program;
    char *messages;  /* of the compiler, if it has failed */
    record_t inputs; /* the files whose change calls for another build, also after a failure */

    const options_t *options;
    sketch_t sketch;
    target_t target;
    compiler_t compiler;
    char *cache;

    /* Several threads compile. Each has the lock, but for while it waits for the compiler. */
    pthread_mutex_t lock;
    pthread_cond_t unit_ended;
    libraries_t libraries;
    unit_t *units; /* it grows as libraries are found */
    size_t unit_count, started, running;
    texts_t announced; /* the folders that the user has been told are being compiled */
    bool has_failed;
    error_text_t error;
} build_t;

/* build_free() follows, whatever the result. */
bool build_sketch(build_t *build, const options_t *options);
void build_free(build_t *build);

/* Prints why it has failed, and gives the exit status. */
exit_status_t build_complain(const build_t *build);

/* ---- Between build.c and unit.c ---- */

void build_add_unit(build_t *build, const char *source, const library_t *library);

/* Keeps the first failure, and takes over `messages`. Always false. */
bool build_fail(build_t *build, char *messages, const error_text_t *error);

/* Brings the unit's object up to date, and adds the units of the libraries that it uses. */
void unit_build(build_t *build, size_t index);

#endif
