/* Each test file ends with SUITE(name, test, test, ...), which is all that it takes to be run. */
#ifndef OLEDEMU_TESTS_SUITE_H
#define OLEDEMU_TESTS_SUITE_H

#include "controllers/length.h"

#include <check.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

/* Check keeps an old macro of this name, which hides the function in error.h. */
#undef fail

void suite_register(const char *name, const TTest *const *tests, size_t count);

#define SUITE(name, ...)                                                    \
    __attribute__((constructor)) static void register_##name(void)          \
    {                                                                       \
        const TTest *const tests[] = {__VA_ARGS__};                         \
        suite_register(#name, tests, sizeof tests / sizeof(const TTest *)); \
    }

#define APPEND(array, ...) snprintf((array) + strlen(array), sizeof(array) - strlen(array), __VA_ARGS__)
#define assert_contains(text, part) ck_assert_msg(strstr(text, part), "'%.900s' lacks '%s'", text, part)

/* A path in a folder that is removed when the tests end. The last eight paths stay valid. */
const char *scratch_path(const char *name);

/* Writes a file there, and gives its path. */
const char *scratch_file(const char *name, const void *bytes, size_t count);
const char *scratch_text(const char *name, const char *text);

#endif
