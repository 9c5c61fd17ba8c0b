/* Options that are changed in the window. They lie on top of those from the command line, and are written like them. */
#ifndef OLEDEMU_VIEW_OVERRIDES_H
#define OLEDEMU_VIEW_OVERRIDES_H

#include "frontend/session/option_table.h"

enum { MAX_OVERRIDES = 24, OPTION_LINE_BYTES = 1024 };

typedef struct {
    const option_row_t *row;
    bool is_cleared; /* by "--no-NAME", which leaves the matter to the input again */
    char value[OPTION_LINE_BYTES];
} override_t;

typedef struct {
    override_t items[MAX_OVERRIDES];
    unsigned count;
} overrides_t;

/* Reads a line such as "--rotate 180 --panel 'my panel.json'". An option may lack its value. */
bool overrides_parse(const char *line, overrides_t *overrides, error_text_t *error);

bool override_is(const override_t *override, const char *name);
bool override_lacks_value(const override_t *override);

/* It replaces an earlier value, unless the option may be repeated. */
bool overrides_add(overrides_t *overrides, const override_t *override, error_text_t *error);

/* The options then point into the overrides. */
bool overrides_apply(const overrides_t *overrides, options_t *options, error_text_t *error);

/* Adds the option to a line, with the quotes that a shell needs. The value is empty for an option that takes none. */
void append_option(error_text_t *line, const char *name, const char *value);

/* "spi4", as --bus takes it. */
const char *bus_option_value(oledemu_bus_t bus);

#endif
