#include "panels/json_parser.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { JSON_MAX_DEPTH = 64, JSON_MAX_EXPONENT = 300 };

typedef struct {
    json_document_t *document;
    const char *at, *end;
    char *free_string; /* no string is longer than its spelling, so one block of the text's size holds them all */
} json_parser_t;

/* 0 if no well-formed character starts here. A zero byte is the mark of UTF-16. */
static size_t utf8_character_bytes(const uint8_t *bytes, size_t room)
{
    if (*bytes < 0x80)
        return *bytes != 0;
    size_t length = *bytes < 0xE0 ? 2 : *bytes < 0xF0 ? 3 : 4;
    uint8_t lowest = *bytes == 0xE0 ? 0xA0 : *bytes == 0xF0 ? 0x90 : 0x80;
    uint8_t highest = *bytes == 0xED ? 0x9F : *bytes == 0xF4 ? 0x8F : 0xBF;
    if (*bytes < 0xC2 || *bytes > 0xF4 || length > room || bytes[1] < lowest || bytes[1] > highest)
        return 0;
    for (size_t i = 2; i < length; i++)
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
    return length;
}

static bool json_take(json_parser_t *parser, const char *word)
{
    size_t length = strlen(word);
    bool is_there = length <= (size_t)(parser->end - parser->at) && memcmp(parser->at, word, length) == 0;
    parser->at += is_there ? length : 0;
    return is_there;
}

static void json_skip_space(json_parser_t *parser)
{
    while (parser->at < parser->end && strchr(" \t\r\n\f\v", *parser->at))
        parser->at++;
}

/* Gives the place of the next character among the choices and moves past it, or gives -1. */
static int json_take_one_of(json_parser_t *parser, const char *choices)
{
    const char *found = parser->at < parser->end ? strchr(choices, *parser->at) : NULL;
    parser->at += found != NULL;
    return found ? (int)(found - choices) : -1;
}

/* Appends the digits to the value, and counts them. */
static int json_take_digits(json_parser_t *parser, double *value)
{
    int count = 0;
    for (int digit; (digit = json_take_one_of(parser, "0123456789")) >= 0; count++)
        *value = 10 * *value + digit;
    return count;
}

/* strtod() would follow the locale of the program that links the library. */
static bool json_take_number(json_parser_t *parser, double *number)
{
    double digits = 0, exponent = 0, scale = 1;
    bool is_negative = json_take(parser, "-");
    if (!json_take_digits(parser, &digits))
        return false;
    int decimals = json_take(parser, ".") ? json_take_digits(parser, &digits) : 0;
    if (json_take_one_of(parser, "eE") >= 0) {
        bool shrinks = json_take_one_of(parser, "+-") == 1;
        if (!json_take_digits(parser, &exponent))
            return false;
        exponent = shrinks ? -exponent : exponent;
    }
    exponent -= decimals;
    for (int i = 0; i < JSON_MAX_EXPONENT && (i < exponent || i < -exponent); i++)
        scale *= 10;
    *number = (is_negative ? -1 : 1) * (exponent < 0 ? digits / scale : digits * scale);
    return true;
}

/* The four hex digits of a \u escape, or -1. */
static long json_take_code_unit(json_parser_t *parser)
{
    long unit = 0;
    for (int i = 0; i < 4; i++) {
        int digit = json_take_one_of(parser, "0123456789abcdefABCDEF");
        if (digit < 0)
            return -1;
        unit = unit << 4 | (digit < 16 ? digit : digit - 6);
    }
    return unit;
}

static bool json_take_escape(json_parser_t *parser)
{
    static const uint8_t first_marks[] = {0, 0xC0, 0xE0, 0xF0};
    int letter = json_take_one_of(parser, "\"\\/bfnrt");
    long code = letter >= 0 ? "\"\\/\b\f\n\r\t"[letter] : json_take(parser, "u") ? json_take_code_unit(parser) : -1;
    if (code >= 0xD800 && code < 0xE000) {
        long low = code < 0xDC00 && json_take(parser, "\\u") ? json_take_code_unit(parser) : -1;
        code = low >= 0xDC00 && low < 0xE000 ? 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00) : -1;
    }
    if (code <= 0)
        return false;
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *parser->free_string++ = (char)(first_marks[more] | code >> 6 * more);
    while (more--)
        *parser->free_string++ = (char)(0x80 | (code >> 6 * more & 0x3F));
    return true;
}

static bool json_take_string(json_parser_t *parser, const char **string)
{
    *string = parser->free_string;
    if (!json_take(parser, "\""))
        return false;
    while (!json_take(parser, "\"")) {
        if (parser->at == parser->end || *parser->at == '\n')
            return false;
        if (!json_take(parser, "\\"))
            *parser->free_string++ = *parser->at++;
        else if (!json_take_escape(parser))
            return false;
    }
    *parser->free_string++ = '\0';
    return true;
}

static bool json_take_value(json_parser_t *parser, json_node_t **place, const char *key, unsigned depth);

static bool json_take_children(json_parser_t *parser, json_node_t *node, json_type_t type, unsigned depth)
{
    const char *closing = type == JSON_IS_OBJECT ? "}" : "]", *key = NULL;
    node->type = type;
    json_skip_space(parser);
    if (json_take(parser, closing))
        return true;
    for (json_node_t **place = &node->child; depth < JSON_MAX_DEPTH; place = &(*place)->next) {
        json_skip_space(parser);
        if (type == JSON_IS_OBJECT && !json_take_string(parser, &key))
            return false;
        json_skip_space(parser);
        if ((key && !json_take(parser, ":")) || !json_take_value(parser, place, key, depth + 1))
            return false;
        json_skip_space(parser);
        if (!json_take(parser, ","))
            return json_take(parser, closing);
    }
    return false;
}

static bool json_take_value(json_parser_t *parser, json_node_t **place, const char *key, unsigned depth)
{
    json_node_t *node = *place = calloc(1, sizeof *node);
    if (!node) {
        parser->document->mistake = "there is not enough memory to read this";
        return false;
    }
    node->key = key;
    json_skip_space(parser);
    int bracket = json_take_one_of(parser, "[{");
    if (bracket >= 0)
        return json_take_children(parser, node, bracket ? JSON_IS_OBJECT : JSON_IS_LIST, depth);
    if (json_take(parser, "null"))
        return true;
    bool is_true = json_take(parser, "true");
    if (is_true || json_take(parser, "false")) {
        node->type = JSON_IS_FLAG;
        node->number = is_true;
        return true;
    }
    node->type = parser->at < parser->end && *parser->at == '"' ? JSON_IS_STRING : JSON_IS_NUMBER;
    return node->type == JSON_IS_STRING ? json_take_string(parser, &node->string)
                                        : json_take_number(parser, &node->number);
}

static bool json_take_document(json_parser_t *parser)
{
    json_document_t *document = parser->document;
    const char *start = parser->at;
    document->mistake = "this is not UTF-8 text; save the JSON as UTF-8";
    for (size_t length; parser->at < parser->end; parser->at += length)
        if (!(length = utf8_character_bytes((const uint8_t *)parser->at, (size_t)(parser->end - parser->at))))
            return false;
    parser->at = start;
    json_take(parser, "\xEF\xBB\xBF");
    document->mistake = "this is not valid JSON; look for a comment, or a stray or missing comma, quote or bracket";
    if (!json_take_value(parser, &document->root, NULL, 0))
        return false;
    json_skip_space(parser);
    return parser->at == parser->end;
}

bool json_parse(json_document_t *document, const char *text, size_t length)
{
    *document = (json_document_t){NULL, malloc(length + 1), "there is not enough memory to read this", 1};
    json_parser_t parser = {document, text, text + length, document->strings};
    if (document->strings && json_take_document(&parser))
        return true;
    for (; text < parser.at; text++)
        document->line += *text == '\n' && text + 1 < parser.end;
    return false;
}

static void json_release_nodes(json_node_t *node)
{
    for (json_node_t *next; node; node = next) {
        next = node->next;
        json_release_nodes(node->child);
        free(node);
    }
}

void json_release(json_document_t *document)
{
    json_release_nodes(document->root);
    free(document->strings);
}
