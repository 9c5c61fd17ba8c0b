#include "frontend/view/model/channels.h"

#include "frontend/input/names.h"

#include <string.h>

error_text_t pin_assignment(const capture_channels_t *channels, uint32_t pin, int channel, bool is_inverted)
{
    wiring_t wiring = {.inverted = is_inverted ? pin : 0};
    error_text_t text = {""};
    wiring_connect(&wiring, pin, channel, BY_OPTION);
    describe_as_option(&wiring, &channels->table, &text);
    fail(&text, "%s", text.text + strlen("--pins "));
    return text;
}

/* Copies one "pin=channel", and moves past it. */
static bool take_assignment(const char **list, error_text_t *assignment)
{
    if (!*list)
        return false;
    *list += strspn(*list, ", ");
    size_t length = strcspn(*list, ",");
    fail(assignment, "%.*s", (int)length, *list);
    *list += length;
    return length;
}

/* Connects it, unless it is not valid or does not agree with the wiring so far. */
static bool try_assignment(const capture_channels_t *channels, wiring_t *wiring, const char *assignment)
{
    wiring_t trial = *wiring;
    error_text_t unwanted;
    if (!wiring_from_option(&trial, assignment, &channels->table, &unwanted))
        return false;
    *wiring = trial;
    return true;
}

wiring_t given_wiring(const capture_channels_t *channels, const char *pins)
{
    wiring_t wiring = {.pins = 0};
    for (error_text_t assignment; take_assignment(&pins, &assignment);)
        try_assignment(channels, &wiring, assignment.text);
    return wiring;
}

static void add_assignment(error_text_t *list, const char *assignment)
{
    fail(list, "%s%s%s", list->text, *list->text ? "," : "", assignment);
}

error_text_t merge_pins(const capture_channels_t *channels, const char *old, const char *changes)
{
    wiring_t wiring = given_wiring(channels, changes);
    error_text_t added = {""}, merged = {""}, assignment;
    while (take_assignment(&changes, &assignment)) {
        char *last = assignment.text + strlen(assignment.text) - 1;
        if (*last == '=') {
            *last = '\0';
            wiring.settled |= pin_named(assignment.text);
        } else {
            add_assignment(&added, assignment.text);
        }
    }
    while (take_assignment(&old, &assignment))
        if (try_assignment(channels, &wiring, assignment.text))
            add_assignment(&merged, assignment.text);
    if (*added.text)
        add_assignment(&merged, added.text);
    return merged;
}
