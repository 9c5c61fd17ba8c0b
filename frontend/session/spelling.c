#include "frontend/session/spelling.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 48, SHORTEST_PART = 3 };

/* Keeps the letters and digits, in lower case, so that SSD1306_128X64 is the same as ssd1306-128x64. */
static void simplify(const char *text, size_t length, char simple[LONGEST_NAME + 1])
{
    size_t used = 0;
    for (size_t i = 0; i < length && used < LONGEST_NAME; i++)
        if (isalnum((unsigned char)text[i]))
            simple[used++] = (char)tolower((unsigned char)text[i]);
    simple[used] = '\0';
}

static unsigned smaller(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

/* How many letters must be added, removed, replaced or swapped to turn `typed` into the part of `name` that is most
 * like it. A name that is longer than that part costs half an edit more, so the result is in half edits. */
static unsigned half_edits(const char *typed, const char *name)
{
    unsigned cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    size_t rows = strlen(typed), columns = strlen(name);
    for (size_t column = 0; column <= columns; column++)
        cost[0][column] = column > 0;
    for (size_t row = 1; row <= rows; row++) {
        cost[row][0] = 2 * (unsigned)row;
        for (size_t column = 1; column <= columns; column++) {
            unsigned least = cost[row - 1][column - 1] + 2U * (typed[row - 1] != name[column - 1]);
            least = smaller(least, 2 + smaller(cost[row - 1][column], cost[row][column - 1]));
            if (row > 1 && column > 1 && typed[row - 1] == name[column - 2] && typed[row - 2] == name[column - 1])
                least = smaller(least, cost[row - 2][column - 2] + 2);
            cost[row][column] = least;
        }
    }
    unsigned least = cost[rows][columns];
    for (size_t column = 0; column < columns; column++)
        least = smaller(least, cost[rows][column] | 1);
    return least;
}

void spelling_compare(spelling_t *spelling, const char *name)
{
    char typed[LONGEST_NAME + 1] = "", known[LONGEST_NAME + 1] = "";
    simplify(spelling->typed, spelling->length, typed);
    simplify(name, strlen(name), known);
    unsigned distance = half_edits(typed, known);
    /* One letter in three may be wrong. A short word is near to a part of almost any name, so it must match a whole. */
    size_t length = strlen(typed);
    bool is_part = distance % 2;
    if (distance / 2 > length / (is_part ? 5 : 3) || (is_part && length < SHORTEST_PART))
        return;
    if (!spelling->count || distance < spelling->distance) {
        spelling->count = 0;
        spelling->distance = distance;
    }
    if (distance == spelling->distance && spelling->count < MAX_SUGGESTIONS)
        spelling->nearest[spelling->count++] = name;
}

const char *spelling_suggestion(spelling_t *spelling, const char *prefix)
{
    char *text = spelling->sentence;
    *text = '\0';
    for (unsigned i = 0; i < spelling->count; i++) {
        bool is_last = i + 1 == spelling->count;
        const char *before = is_last ? " or " : ", ";
        snprintf(text + strlen(text), sizeof spelling->sentence - strlen(text), "%s%s%s%s",
                 i ? before : " Did you mean ", prefix, spelling->nearest[i], is_last ? "?" : "");
    }
    return text;
}
