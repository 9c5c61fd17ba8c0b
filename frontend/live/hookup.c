#include "frontend/live/hookup.h"

#include "frontend/input/names.h"

#include <stdio.h>
#include <string.h>

uint32_t hookup_pin_at(const hookup_t *hookup, int place)
{
    for (uint32_t rest = hookup->wired; rest; rest &= rest - 1)
        if (hookup->place[__builtin_ctz(rest)] == place)
            return rest & -rest;
    return 0;
}

int hookup_place_of(const hookup_t *hookup, uint32_t pin)
{
    return hookup->wired & pin ? hookup->place[__builtin_ctz(pin)] : NOWHERE;
}

const char *hookup_name_of(const hookup_t *hookup, uint32_t pin)
{
    return hookup->wired & pin ? hookup->name[__builtin_ctz(pin)] : "none";
}

static const char *role_of(uint32_t pin)
{
    return pin == OLEDEMU_PIN_TOUCH_INT ? "int" : name_of_pin(pin);
}

static bool wire_one(hookup_t *hookup, char *role, bool chosen, find_place_fn find, void *context, problem_t *problem)
{
    char *word = strchr(role, '=');
    if (!word || !word[1])
        return fail(problem, "'%s' is not like dc=9", role);
    *word++ = '\0';
    uint32_t pin = strcasecmp(role, "int") == 0 ? OLEDEMU_PIN_TOUCH_INT : pin_named(role);
    if (!pin || pin == OLEDEMU_PIN_DATA)
        return fail(problem,
                    "'%s' is not one of scl sda sck mosi cs dc res int touch-res wr rd e rw d0..d7 vdd vbat vcc", role);
    hookup->wired &= ~pin;
    if (strcasecmp(word, "none") == 0)
        return true;
    int place = find(context, word, problem);
    if (place == NOWHERE)
        return false;
    uint32_t rival = hookup_pin_at(hookup, place);
    if (rival & hookup->chosen)
        return fail(problem, "%s is given to both %s and %s", word, role_of(rival), role);
    hookup->wired = (hookup->wired & ~rival) | pin;
    hookup->chosen |= chosen ? pin : 0;
    hookup->place[__builtin_ctz(pin)] = place;
    snprintf(hookup->name[__builtin_ctz(pin)], PLACE_NAME_BYTES, "%s", word);
    return true;
}

bool hookup_parse(hookup_t *hookup, const char *defaults, const char *given, find_place_fn find, void *context,
                  problem_t *problem)
{
    *hookup = (hookup_t){0};
    for (int chosen = 0; chosen <= 1; chosen++) {
        size_t length;
        for (const char *at = chosen ? given : defaults; at && *at; at += length + (at[length] == ',')) {
            char item[2 * PLACE_NAME_BYTES];
            length = strcspn(at, ",");
            snprintf(item, sizeof item, "%.*s", (int)length, at);
            if (!wire_one(hookup, item, chosen, find, context, problem))
                return fail(problem, "--pins: %s", problem->text);
        }
    }
    return true;
}

void hookup_describe(const hookup_t *hookup, uint32_t pins, char *text, size_t size)
{
    for (uint32_t rest = hookup->wired & pins; rest; rest &= rest - 1) {
        size_t used = strlen(text);
        snprintf(text + used, size - used, " %s=%s", role_of(rest & -rest), hookup_name_of(hookup, rest & -rest));
    }
}
