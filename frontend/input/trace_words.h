/* The arguments of a trace statement. Each take_ function moves past what it reads, or says what it found instead. */
#ifndef OLEDEMU_INPUT_TRACE_WORDS_H
#define OLEDEMU_INPUT_TRACE_WORDS_H

#include "emu/event.h"
#include "frontend/common/error.h"

#define WORD_SEPARATORS " \t,\r\n"

typedef struct {
    char *rest;
    const char *keyword;
    error_text_t *error;
} line_words_t;

/* Both give "" when nothing is left. The rest keeps its inner spaces and commas, as in "1,5 ms". */
char *take_word(line_words_t *words);
char *take_rest(line_words_t *words);

bool words_are_left(const line_words_t *words);
bool take_end(line_words_t *words);

/* `choices` is like "slow|fast"; the index counts from 0. */
bool take_choice(line_words_t *words, const char *choices, uint32_t *index);
bool take_number(line_words_t *words, const char *what, uint32_t lowest, uint32_t highest, uint32_t *number);
bool take_byte(line_words_t *words, uint8_t *byte);
bool take_address(line_words_t *words, uint32_t *address);
bool take_rail(line_words_t *words, uint32_t *rail);

/* Checks that the rest is a list of XX and XX*N, and counts its bytes. Moves past nothing. */
bool count_byte_list(const line_words_t *words, size_t *count);

/* Emits a checked list as copies of `event`, a piece at a time. */
void emit_byte_list(const char *list, event_t event, event_fn emit, void *context);

#endif
