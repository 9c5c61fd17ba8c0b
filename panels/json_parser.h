/* JSON text to a tree, by RFC 8259. The library reads panels and depends on nothing, so it has a parser of its own. */
#ifndef OLEDEMU_PANEL_JSON_PARSER_H
#define OLEDEMU_PANEL_JSON_PARSER_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { JSON_IS_NULL, JSON_IS_FLAG, JSON_IS_NUMBER, JSON_IS_STRING, JSON_IS_LIST, JSON_IS_OBJECT } json_type_t;

typedef struct json_node json_node_t;

struct json_node {
    json_type_t type;
    const char *key; /* if this is a member of an object */
    const char *string;
    double number; /* 0 or 1 for a flag */
    json_node_t *child, *next;
};

typedef struct {
    json_node_t *root;
    char *strings;
    const char *mistake; /* why the text was refused */
    unsigned line;       /* and where */
} json_document_t;

/* The text need not end in a zero byte. json_release() follows, whatever the result. */
bool json_parse(json_document_t *document, const char *text, size_t length);
void json_release(json_document_t *document);

#endif
