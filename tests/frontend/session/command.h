/* Runs the built command, as a user would. */
#ifndef OLEDEMU_TESTS_COMMAND_H
#define OLEDEMU_TESTS_COMMAND_H

#include "tests/suite.h"

#include <string.h>

typedef struct {
    int status;
    const char *out, *err; /* good until the next run */
} outcome_t;

/* The arguments go through the shell, in the scratch folder, where `trace` has been saved as t.oled with "; " for
 * its line ends. */
outcome_t oledemu(const char *trace, const char *arguments);

/* Of the scratch folder. Good until the next call. */
const char *read_scratch(const char *name, size_t *size);

#endif
