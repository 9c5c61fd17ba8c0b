/* Controllers that are not emulated, but that are addressed as an OLED's are. Their traffic fits an OLED's command
 * table well enough to be taken for it, and so it is held against their own tables too. */
#ifndef OLEDEMU_EDGES_LOOKALIKES_H
#define OLEDEMU_EDGES_LOOKALIKES_H

#include "controllers/controller.h"

/* Only its name and its commands are filled in. NULL past the last. */
const controller_t *lookalike_at(size_t index);

#endif
