#include "tests/frontend/session/command.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>

enum { MOST_BYTES = 1 << 20 };

static const char *read_into(char *text, const char *name, size_t *size)
{
    FILE *file = fopen(scratch_path(name), "rb");
    ck_assert_msg(file, "%s was not written", name);
    size_t count = fread(text, 1, MOST_BYTES - 1, file);
    fclose(file);
    text[count] = '\0';
    if (size)
        *size = count;
    return text;
}

const char *read_scratch(const char *name, size_t *size)
{
    static char text[MOST_BYTES];
    return read_into(text, name, size);
}

outcome_t oledemu(const char *trace, const char *arguments)
{
    static char out[MOST_BYTES], err[MOST_BYTES];
    char program[PATH_MAX], command[2 * PATH_MAX];
    snprintf(out, sizeof out, "%s\n", trace);
    for (char *end = out; (end = strchr(end, ';'));)
        *end = '\n';
    scratch_text("t.oled", out);
    const char *given = getenv("OLEDEMU");
    ck_assert_ptr_nonnull(realpath(given ? given : "build/oledemu", program));
    snprintf(command, sizeof command, "cd '%s' && '%s' >out 2>err %s", scratch_path(""), program, arguments);
    int status = system(command);
    ck_assert(WIFEXITED(status));
    return (outcome_t){WEXITSTATUS(status), read_into(out, "out", NULL), read_into(err, "err", NULL)};
}
