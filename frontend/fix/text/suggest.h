/* Suggests rewrites of the text that might give one small change of its traffic. The likeliest and the plainest come
 * first. A suggestion may be wrong, but it must not be code that only a forgiving reader would accept. */
#ifndef OLEDEMU_FIX_SUGGEST_H
#define OLEDEMU_FIX_SUGGEST_H

#include "frontend/fix/text/draft.h"
#include "frontend/fix/text/sent.h"
#include "frontend/fix/text/tokens.h"

typedef struct {
    const tokens_t *tokens;
    const controller_t *chip;
    const sent_t *sent, *sent_end; /* all that the text sends now */
    const sent_t *at;              /* the first that goes, or the one that the new ones go before; it may be the end */
    size_t removed;                /* these are on one line */
    const sent_t *added;
    size_t added_count;
    bool follows_previous; /* the new ones belong with the item before */

    /* Gives true when no more suggestions are wanted. So does every function here. */
    bool (*offer)(void *context, replacement_t *replacements, size_t count);
    void *context;
} wish_t;

/* ---- values.c ---- */

bool suggest_value(const wish_t *wish);      /* one byte for another */
bool suggest_other_kind(const wish_t *wish); /* the same bytes as commands in place of data, or the other way round */
bool suggest_wait(const wish_t *wish, ps_t more_ps);
bool suggest_address(const wish_t *wish, unsigned from, unsigned to);

/* ---- lists.c ---- */

bool suggest_removal(const wish_t *wish);
bool suggest_insertion(const wish_t *wish);

/* ---- statements.c: for a trace, whose statements can be written from nothing ---- */

bool suggest_new_statements(const wish_t *wish);

/* Writes the whole line anew. A wait may go where the change is. */
bool suggest_restatement(const wish_t *wish, ps_t wait_ps);
bool suggest_clock(const wish_t *wish, uint32_t clock_hz);

/* ---- lines.c: what they share ---- */

bool offer_text(const wish_t *wish, uint32_t start, uint32_t end, const char *text);

/* The items that come from the same line as this one, and that are in a row with it. */
const sent_t *first_of_line(const wish_t *wish, const sent_t *item);
const sent_t *end_of_line(const wish_t *wish, const sent_t *item);

/* Fills `found` with the first item of each of the nearest lines that send that kind, and gives their number. */
enum { NEAREST_LINES = 8 };
size_t find_nearest_lines(const wish_t *wish, sent_kind_t kind, const sent_t *found[NEAREST_LINES]);

/* Makes new lines of a text that has "\n" between them. They go before or after that line, and are indented like it.
 * The caller frees the replacement's text, which is NULL if memory is short. */
replacement_t lines_beside(const wish_t *wish, span_t line, bool is_after, const char *text);

/* The item that new lines can go beside, if the change is not in the middle of a line; or NULL. */
const sent_t *neighbour(const wish_t *wish, bool is_after);

/* What stands between two elements on this line, or else on the nearest line that has two. */
words_t separator_near(const tokens_t *tokens, const token_t *token);

#endif
