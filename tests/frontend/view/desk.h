/* A debugger on a file of the test's own. */
#ifndef OLEDEMU_TESTS_VIEW_DESK_H
#define OLEDEMU_TESTS_VIEW_DESK_H

#include "frontend/view/model/describe.h"
#include "tests/suite.h"

#include <unistd.h>

#define MONO "panel ssd1306-128x64\nset fill 00\n"
#define LIGHT_UP "cmd 8D 14 20 00 A1 C8 AF\n"

/* Polls until it holds. The test's own time limit ends a wait that is in vain. */
#define AWAIT(debugger, condition)                \
    while (debugger_poll(debugger), !(condition)) \
    usleep(500)

debugger_t *desk_new(void);
debugger_t *desk_open_path(const char *path);

/* Both write the file, and wait until it has been read. */
debugger_t *desk_open(const char *name, const char *text);
void desk_save(debugger_t *debugger, const char *text);

/* The debugger follows a pipe, which `writer` writes to. The second frees it. */
debugger_t *desk_open_pipe(debugger_t *debugger, int *writer);
void desk_close_pipe(debugger_t *debugger, int writer);

/* Both must succeed, and wait for the result. */
void desk_type(debugger_t *debugger, const char *line);
void desk_change(debugger_t *debugger, const char *options);

/* NULL if there is none. */
const saved_finding_t *find_finding(const debugger_t *debugger, const char *rule);

unsigned glowing_pixels(debugger_t *debugger);
bool has_finding(const debugger_t *debugger, const char *rule);
entry_t present_entry(const debugger_t *debugger);
bool is_at_command(const debugger_t *debugger, const char *bytes);

#endif
