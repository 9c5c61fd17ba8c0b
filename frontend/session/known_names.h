/* The names of panels and rules, as the user gives them. */
#ifndef OLEDEMU_KNOWN_NAMES_H
#define OLEDEMU_KNOWN_NAMES_H

#include "emu/inspect.h"
#include "frontend/common/error.h"

/* Among the panels of one chip, a common board gets more than a maker's module, and then a larger glass gets more. */
enum { MOST_COMMONNESS = 2 * MAX_PIXELS };
unsigned panel_commonness(const panel_t *panel);

/* Takes the name of a built-in panel or of a chip, in any letter case. A chip stands for its commonest panel. */
const panel_t *panel_named(const char *name);

/* Takes those names too, or the path of a JSON file. */
bool find_panel(const char *name, panel_t *panel, error_text_t *error);

/* Says that there is no such rule, and suggests the nearest ones. It always gives false. */
bool refuse_rule(const char *name, size_t length, error_text_t *error);

#endif
