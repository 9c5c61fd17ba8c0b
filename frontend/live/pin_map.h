/* Which of the host's pins each of the module's is wired to. The host numbers its pins as it likes. */
#ifndef OLEDEMU_PIN_MAP_H
#define OLEDEMU_PIN_MAP_H

#include "emu/event.h"
#include "frontend/common/error.h"

enum { PIN_MAP_PINS = 27, NOWHERE = -1, PLACE_NAME_BYTES = 32 };

/* Indexed by the number of a pin's bit. */
typedef struct {
    uint32_t wired;
    uint32_t chosen; /* by the user, and not by default */
    uint32_t absent; /* the user has said "none" */
    int place[PIN_MAP_PINS];
    char name[PIN_MAP_PINS][PLACE_NAME_BYTES];
} pin_map_t;

/* The host's pin for a word such as "PB1", or NOWHERE with an error. */
typedef int (*find_place_fn)(void *context, const char *word, error_text_t *error);

/* Both lists are like "dc=24,res=none", and may be NULL. `given` takes a pin or a place away from `defaults`. */
bool pin_map_parse(pin_map_t *pin_map, const char *defaults, const char *given, find_place_fn find, void *context,
                   error_text_t *error);

void pin_map_connect(pin_map_t *pin_map, uint32_t pin, int place, const char *name);

uint32_t pin_map_pin_at(const pin_map_t *pin_map, int place); /* 0 if there is none */
int pin_map_place_of(const pin_map_t *pin_map, uint32_t pin);
const char *pin_map_name_of(const pin_map_t *pin_map, uint32_t pin);

/* Appends " dc=24 res=25" for those of `pins` that are wired. */
void pin_map_describe(const pin_map_t *pin_map, uint32_t pins, char *text, size_t size);

#endif
