/* Files that come with the running program: beside it in the build folder, or where `make install` puts them. */
#ifndef OLEDEMU_COMPANION_H
#define OLEDEMU_COMPANION_H

#include "frontend/common/platform.h"

/* The runner of a stand-in puts an @ and this string into the firmware's file, between two zero bytes. */
#define RUNNER_MARK "oledemu: the runner of a stand-in"

/* Firmware that holds the runner reads this from its environment: the path of the command that started it. */
#define COMMAND_VARIABLE "OLEDEMU_FIRMWARE_COMMAND"

/* The name of a program ends with PROGRAM_SUFFIX. */
bool find_companion(const char *name, char path[PATH_MAX]);

#endif
