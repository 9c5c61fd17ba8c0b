/* What a session found, as text, JSON and JUnit. */
#ifndef OLEDEMU_REPORTS_H
#define OLEDEMU_REPORTS_H

#include "frontend/session/session.h"

extern const char *const severity_names[3];

/* A stream, and whether it takes colour and how wide it is. */
typedef struct {
    FILE *file;
    bool color;
    unsigned columns; /* 0 unless it is a terminal */
} page_t;

/* Standard output, unless one of the output files has taken it. */
page_t report_page(const options_t *options);

/* Fills lines to the page's width. The text is made safe for a terminal. */
void print_wrapped(const page_t *page, unsigned indent, const char *format, ...) PRINTF_LIKE(3);

void print_heading(const page_t *page, const session_t *session);
void print_finding(const page_t *page, const session_t *session, const oledemu_finding_t *finding, unsigned indent);
void print_findings(const page_t *page, const session_t *session); /* each cause with its consequences */
void print_unchecked(const page_t *page, const session_t *session);
void print_tally(const page_t *page, const session_t *session);
void print_report(const page_t *page, const session_t *session, const appearance_t *appearance);

bool write_json(const char *path, const session_t *session, const appearance_t *appearance, bool passed,
                error_text_t *error);
bool write_junit(const char *path, const session_t *session, error_text_t *error);

#endif
