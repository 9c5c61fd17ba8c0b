/* Text and lists of text on the heap. A build has no use for half of its plan, so it ends if memory runs out. */
#ifndef OLEDEMU_ARDUINO_TEXTS_H
#define OLEDEMU_ARDUINO_TEXTS_H

#include "emu/text.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* It starts as all zeros. Once it has an item, a NULL follows the last. */
typedef struct {
    char **items;
    size_t count;
} texts_t;

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares its argument. */
#define EACH_TEXT(item, texts) \
    for (char *const *item##_at = (texts)->items, *item; item##_at && (item = *item##_at); item##_at++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Each of these gives memory for free(). */
void *resized(void *memory, size_t count, size_t item_bytes);
char *new_text(const char *format, ...) PRINTF_LIKE(1);

/* Adds to text from new_text(), or to NULL. */
void append_text(char **text, const char *format, ...) PRINTF_LIKE(2);

/* Gives the new item. */
const char *texts_add(texts_t *texts, const char *format, ...) PRINTF_LIKE(2);
void texts_add_all(texts_t *texts, const texts_t *more);
void texts_add_words(texts_t *texts, const char *words); /* split at spaces; it may be NULL */
bool texts_have(const texts_t *texts, const char *text);
void texts_free(texts_t *texts);

uint64_t hash_text(uint64_t hash, const char *text);
uint64_t hash_texts(uint64_t hash, const texts_t *texts);

#endif
