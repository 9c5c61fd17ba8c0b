#include "panels/json.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool json_fail(panel_error_t *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    return false;
}

void json_refuse(json_t at, const char *format, ...)
{
    if (at.file->failed)
        return;
    char cause[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    at.file->failed = true;
    json_fail(at.file->error, "%s: %s: %s", at.file->file, *at.path ? at.path : "top level", cause);
}

static bool is_usable(json_t at, json_type_t type, const char *words)
{
    if (at.item && at.item->type != type)
        json_refuse(at, "should be %s", words);
    return at.item && !at.file->failed;
}

static const json_node_t *first_child(json_t at, json_type_t type)
{
    return at.item && at.item->type == type ? at.item->child : NULL;
}

json_t json_optional(json_t object, const char *key)
{
    json_t member = {.file = object.file, .item = first_child(object, JSON_IS_OBJECT)};
    while (member.item && strcmp(member.item->key, key) != 0)
        member.item = member.item->next;
    snprintf(member.path, sizeof member.path, "%.50s%s%.40s", object.path, *object.path ? "." : "", key);
    return member;
}

json_t json_required(json_t object, const char *key)
{
    json_t member = json_optional(object, key);
    if (object.item && !member.item)
        json_refuse(member, "this key is missing");
    return member;
}

json_t json_element(json_t array, size_t index)
{
    json_t element = {.file = array.file, .item = first_child(array, JSON_IS_LIST)};
    for (size_t i = 0; element.item && i < index; i++)
        element.item = element.item->next;
    snprintf(element.path, sizeof element.path, "%.70s[%zu]", array.path, index);
    return element;
}

static size_t index_of(const char *word, const char *const *words, size_t count)
{
    size_t i = 0;
    while (i < count && (!words[i] || strcmp(words[i], word) != 0))
        i++;
    return i;
}

static void refuse_with_list(json_t at, const char *cause, const char *const *words, size_t count)
{
    char list[400] = "";
    for (size_t i = 0, used = 0; i < count && used < sizeof list; i++)
        if (words[i])
            used += (size_t)snprintf(list + used, sizeof list - used, "%s%s", used ? ", " : "", words[i]);
    json_refuse(at, "%s %s", cause, list);
}

bool json_object(json_t at, const char *const *keys, size_t count)
{
    if (!is_usable(at, JSON_IS_OBJECT, "an object"))
        return false;
    for (const json_node_t *member = at.item->child; member && !at.file->failed; member = member->next) {
        json_t first = json_optional(at, member->key);
        if (index_of(member->key, keys, count) == count)
            refuse_with_list(first, "unknown key; the keys here are", keys, count);
        else if (first.item != member)
            json_refuse(first, "this key is given twice");
    }
    return !at.file->failed;
}

size_t json_length(json_t array, size_t min, size_t max)
{
    if (!is_usable(array, JSON_IS_LIST, "a list"))
        return 0;
    size_t length = 0;
    for (const json_node_t *element = array.item->child; element; element = element->next)
        length++;
    if (length >= min && length <= max)
        return length;
    if (min == max)
        json_refuse(array, "should have %zu entries, not %zu", min, length);
    else
        json_refuse(array, "should have %zu to %zu entries, not %zu", min, max, length);
    return 0;
}

double json_number(json_t at, double min, double max, double fallback)
{
    if (!is_usable(at, JSON_IS_NUMBER, "a number"))
        return fallback;
    if (at.item->number >= min && at.item->number <= max)
        return at.item->number;
    json_refuse(at, "should be %g to %g, not %g", min, max, at.item->number);
    return fallback;
}

unsigned json_whole(json_t at, unsigned min, unsigned max, unsigned fallback)
{
    double value = json_number(at, min, max, fallback);
    if (value != (unsigned)value)
        json_refuse(at, "should be a whole number, not %g", value);
    return (unsigned)value;
}

bool json_flag(json_t at, bool fallback)
{
    return is_usable(at, JSON_IS_FLAG, "true or false") ? at.item->number != 0 : fallback;
}

const char *json_string(json_t at)
{
    return is_usable(at, JSON_IS_STRING, "a string") ? at.item->string : "";
}

void json_text(json_t at, char *text, size_t size)
{
    const char *value = json_string(at);
    if ((size_t)snprintf(text, size, "%s", value) >= size)
        json_refuse(at, "is longer than %zu bytes", size - 1);
    for (; *value; value++)
        if ((unsigned char)*value < ' ' || *value == 0x7F)
            json_refuse(at, "has a control character");
}

size_t json_choice(json_t at, const char *const *choices, size_t count, size_t fallback)
{
    if (!is_usable(at, JSON_IS_STRING, "a string"))
        return fallback;
    size_t index = index_of(at.item->string, choices, count);
    if (index < count)
        return index;
    char cause[96];
    snprintf(cause, sizeof cause, "\"%.40s\" is not one of", at.item->string);
    refuse_with_list(at, cause, choices, count);
    return fallback;
}
