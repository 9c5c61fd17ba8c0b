/* Which of the host's pins each of the module's is wired to. The host numbers its pins as it likes. */
#ifndef OLEDEMU_HOOKUP_H
#define OLEDEMU_HOOKUP_H

#include "emu/event.h"
#include "frontend/common/problem.h"

enum { HOOKUP_PINS = 27, NOWHERE = -1, PLACE_NAME_BYTES = 32 };

/* Indexed by the number of a pin's bit. */
typedef struct {
    uint32_t wired;
    uint32_t chosen; /* by the user, and not by default */
    int place[HOOKUP_PINS];
    char name[HOOKUP_PINS][PLACE_NAME_BYTES];
} hookup_t;

/* The host's pin for a word such as "PB1", or NOWHERE with a problem. */
typedef int (*find_place_fn)(void *context, const char *word, problem_t *problem);

/* Both lists are like "dc=24,res=none", and may be NULL. `given` takes a pin or a place away from `defaults`. */
bool hookup_parse(hookup_t *hookup, const char *defaults, const char *given, find_place_fn find, void *context,
                  problem_t *problem);

uint32_t hookup_pin_at(const hookup_t *hookup, int place); /* 0 if there is none */
int hookup_place_of(const hookup_t *hookup, uint32_t pin);
const char *hookup_name_of(const hookup_t *hookup, uint32_t pin);

/* Appends " dc=24 res=25" for those of `pins` that are wired. */
void hookup_describe(const hookup_t *hookup, uint32_t pins, char *text, size_t size);

#endif
