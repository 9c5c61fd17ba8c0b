/* Reads a panel from its JSON. */
#ifndef OLEDEMU_PANEL_LOAD_H
#define OLEDEMU_PANEL_LOAD_H

#include "frontend/common/problem.h"
#include "panels/panel.h"

bool panel_load(const char *path, panel_t *panel, problem_t *problem);

/* The same from memory; `path` only names the text in a problem. */
bool panel_parse(const char *path, const char *text, size_t length, panel_t *panel, problem_t *problem);

#endif
