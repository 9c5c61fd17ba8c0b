/* Typed, range-checked look-ups in a JSON tree. The first mistake is kept, with the path of its key, and later look-ups
 * give their defaults, so that a caller checks once at the end. */
#ifndef OLEDEMU_PANEL_JSON_H
#define OLEDEMU_PANEL_JSON_H

#include "panels/json_parser.h"
#include "panels/load.h"

#include <stddef.h>

/* To MinGW's GCC, plain `printf` means Microsoft's old one, which has no %zu. */
#if defined __MINGW32__ && !defined __clang__
#define JSON_PRINTF_LIKE __attribute__((format(gnu_printf, 2, 3)))
#elif defined __GNUC__
#define JSON_PRINTF_LIKE __attribute__((format(printf, 2, 3)))
#else
#define JSON_PRINTF_LIKE
#endif

typedef struct {
    const char *file;
    panel_error_t *error;
    bool failed;
} json_file_t;

/* `item` is NULL for a key that is not there. */
typedef struct {
    json_file_t *file;
    const json_node_t *item;
    char path[96];
} json_t;

/* Fills in the error. It always gives false, so that a caller can return its result. */
bool json_fail(panel_error_t *error, const char *format, ...) JSON_PRINTF_LIKE;
void json_refuse(json_t at, const char *format, ...) JSON_PRINTF_LIKE;

json_t json_optional(json_t object, const char *key);
json_t json_required(json_t object, const char *key);
json_t json_element(json_t array, size_t index);

/* Checks that it is an object with no keys but these, none of them twice. False if it is absent or wrong. */
bool json_object(json_t at, const char *const *keys, size_t count);
#define JSON_OBJECT(at, ...) \
    json_object(at, (const char *const[]){__VA_ARGS__}, sizeof((const char *const[]){__VA_ARGS__}) / sizeof(char *))

size_t json_length(json_t array, size_t min, size_t max);
double json_number(json_t at, double min, double max, double fallback);
unsigned json_whole(json_t at, unsigned min, unsigned max, unsigned fallback);
bool json_flag(json_t at, bool fallback);
const char *json_string(json_t at); /* "" if it is absent or wrong */
void json_text(json_t at, char *text, size_t size);
size_t json_choice(json_t at, const char *const *choices, size_t count, size_t fallback); /* choices may be NULL */

#endif
