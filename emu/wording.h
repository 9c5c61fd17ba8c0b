/* Registers and commands in words, for findings, the listing and the debugger. */
#ifndef OLEDEMU_WORDING_H
#define OLEDEMU_WORDING_H

#include "controllers/controller.h"
#include "emu/text.h"

/* A register's name as a sentence has it: "master current". */
words_t register_label(const controller_t *controller, register_id_t id);

/* A register's value: "horizontal", "CF", "63". */
words_t register_words(const controller_t *controller, const settings_t *settings, register_id_t id);

/* A command's fields, from the settings that it left: "first column 0, last column 127". */
void command_words(char *text, size_t size, const controller_t *controller, const settings_t *settings,
                   const command_t *command);

#endif
