/* Reads a panel from its JSON. */
#ifndef OLEDEMU_PANEL_LOAD_H
#define OLEDEMU_PANEL_LOAD_H

#include "panels/panel.h"

/* Why a panel was refused: the file, the place in it, and the cause. */
typedef struct {
    char text[2048];
} panel_error_t;

bool panel_load(const char *path, panel_t *panel, panel_error_t *error);

/* The same from memory; `path` only names the text in an error. */
bool panel_parse(const char *path, const char *text, size_t length, panel_t *panel, panel_error_t *error);

#endif
