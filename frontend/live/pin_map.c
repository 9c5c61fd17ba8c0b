#include "frontend/live/pin_map.h"

#include "frontend/input/names.h"

#include <stdio.h>
#include <string.h>

uint32_t pin_map_pin_at(const pin_map_t *pin_map, int place)
{
    for (uint32_t rest = pin_map->wired; rest; rest &= rest - 1)
        if (pin_map->place[__builtin_ctz(rest)] == place)
            return rest & -rest;
    return 0;
}

int pin_map_place_of(const pin_map_t *pin_map, uint32_t pin)
{
    return pin_map->wired & pin ? pin_map->place[__builtin_ctz(pin)] : NOWHERE;
}

const char *pin_map_name_of(const pin_map_t *pin_map, uint32_t pin)
{
    return pin_map->wired & pin ? pin_map->name[__builtin_ctz(pin)] : "none";
}

void pin_map_connect(pin_map_t *pin_map, uint32_t pin, int place, const char *name)
{
    pin_map->wired |= pin;
    pin_map->place[__builtin_ctz(pin)] = place;
    snprintf(pin_map->name[__builtin_ctz(pin)], PLACE_NAME_BYTES, "%s", name);
}

static const char *role_of(uint32_t pin)
{
    return pin == OLEDEMU_PIN_TOUCH_INT ? "int" : name_of_pin(pin);
}

static bool wire_one(pin_map_t *pin_map, char *role, bool chosen, find_place_fn find, void *context,
                     error_text_t *error)
{
    char *word = strchr(role, '=');
    if (!word || !word[1])
        return fail(error, "'%s' is not like dc=9", role);
    *word++ = '\0';
    uint32_t pin = strcasecmp(role, "int") == 0 ? OLEDEMU_PIN_TOUCH_INT : pin_named(role);
    if (!pin || pin == OLEDEMU_PIN_DATA)
        return fail(error, "'%s' is not one of scl sda sck mosi cs dc res int touch-res wr rd e rw d0..d7 vdd vbat vcc",
                    role);
    pin_map->wired &= ~pin;
    if (strcasecmp(word, "none") == 0) {
        pin_map->absent |= pin;
        return true;
    }
    int place = find(context, word, error);
    if (place == NOWHERE)
        return false;
    uint32_t rival = pin_map_pin_at(pin_map, place);
    if (rival & pin_map->chosen)
        return fail(error, "%s is given to both %s and %s", word, role_of(rival), role);
    pin_map->wired &= ~rival;
    pin_map->chosen |= chosen ? pin : 0;
    pin_map_connect(pin_map, pin, place, word);
    return true;
}

bool pin_map_parse(pin_map_t *pin_map, const char *defaults, const char *given, find_place_fn find, void *context,
                   error_text_t *error)
{
    *pin_map = (pin_map_t){0};
    for (int chosen = 0; chosen <= 1; chosen++) {
        size_t length;
        for (const char *at = chosen ? given : defaults; at && *at; at += length + (at[length] == ',')) {
            char item[2 * PLACE_NAME_BYTES];
            length = strcspn(at, ",");
            snprintf(item, sizeof item, "%.*s", (int)length, at);
            if (!wire_one(pin_map, item, chosen, find, context, error))
                return fail(error, "--pins: %s", error->text);
        }
    }
    return true;
}

void pin_map_describe(const pin_map_t *pin_map, uint32_t pins, char *text, size_t size)
{
    for (uint32_t rest = pin_map->wired & pins; rest; rest &= rest - 1) {
        size_t used = strlen(text);
        snprintf(text + used, size - used, " %s=%s", role_of(rest & -rest), pin_map_name_of(pin_map, rest & -rest));
    }
}
