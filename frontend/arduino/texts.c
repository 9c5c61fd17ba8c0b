#include "frontend/arduino/texts.h"

#include "frontend/session/options.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void *resized(void *memory, size_t count, size_t item_bytes)
{
    size_t bytes;
    void *moved = __builtin_mul_overflow(count, item_bytes, &bytes) ? NULL : realloc(memory, bytes ? bytes : 1);
    if (!moved)
        exit(complain(&(error_text_t){"not enough memory"}));
    return moved;
}

static char *appended(char *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    size_t used = text ? strlen(text) : 0, room = (length > 0 ? (size_t)length : 0) + 1;
    text = resized(text, used + room, 1);
    vsnprintf(text + used, room, format, arguments);
    return text;
}

char *new_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = appended(NULL, format, arguments);
    va_end(arguments);
    return text;
}

void append_text(char **text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    *text = appended(*text, format, arguments);
    va_end(arguments);
}

const char *texts_add(texts_t *texts, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = appended(NULL, format, arguments);
    va_end(arguments);
    texts->items = resized(texts->items, texts->count + 2, sizeof *texts->items);
    texts->items[texts->count++] = text;
    texts->items[texts->count] = NULL;
    return text;
}

void texts_add_all(texts_t *texts, const texts_t *more)
{
    EACH_TEXT (text, more)
        texts_add(texts, "%s", text);
}

void texts_add_words(texts_t *texts, const char *words)
{
    for (size_t length; words && *(words += strspn(words, " \t")); words += length) {
        length = strcspn(words, " \t");
        texts_add(texts, "%.*s", (int)length, words);
    }
}

bool texts_have(const texts_t *texts, const char *text)
{
    EACH_TEXT (item, texts)
        if (strcmp(item, text) == 0)
            return true;
    return false;
}

void texts_free(texts_t *texts)
{
    EACH_TEXT (text, texts)
        free(text);
    free(texts->items);
    *texts = (texts_t){0};
}

/* FNV-1a. The zero at the end counts too, so that two texts do not run together. */
uint64_t hash_text(uint64_t hash, const char *text)
{
    do
        hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001B3) + 1;
    while (*text++);
    return hash;
}

uint64_t hash_texts(uint64_t hash, const texts_t *texts)
{
    EACH_TEXT (text, texts)
        hash = hash_text(hash, text);
    return hash;
}
