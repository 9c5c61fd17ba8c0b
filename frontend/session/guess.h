/* Guesses the panel from the start of the traffic: the one on which it goes wrong least. */
#ifndef OLEDEMU_GUESS_H
#define OLEDEMU_GUESS_H

#include "frontend/session/event_queue.h"

/* Enough to see an init and the first picture. */
bool guess_has_enough(const event_queue_t *queue);

/* Gives the name of a built-in panel, and says in `why` that it is a guess. */
const char *guess_panel(const event_queue_t *queue, const oledemu_config_t *config, char *why, size_t size);

#endif
