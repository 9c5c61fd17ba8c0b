/* The failures and warnings of a source: a place, then a cause. */
#include "frontend/input/reader.h"

#include "frontend/common/output_file.h"
#include "frontend/common/unicode.h"
#include "frontend/input/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

typedef struct {
    char text[40];
} place_t;

static place_t line_place(uint32_t line)
{
    place_t place = {""};
    if (line)
        snprintf(place.text, sizeof place.text, ":%" PRIu32, line);
    return place;
}

VPRINTF_LIKE(4)
static void compose(const source_t *source, error_text_t *message, place_t place, const char *format, va_list arguments)
{
    char cause[sizeof message->text];
    vsnprintf(cause, sizeof cause, format, arguments);
    fail(message, "%s%s: %s", shown_path(source->name).text, place.text, cause);
    unicode_make_printable(message->text);
}

VPRINTF_LIKE(3) static void fail_once(source_t *source, place_t place, const char *format, va_list arguments)
{
    if (source->failed || source->stopped)
        return;
    compose(source, source->error, place, format, arguments);
    source->failed = true;
}

bool source_fail(source_t *source, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fail_once(source, line_place(0), format, arguments);
    va_end(arguments);
    return false;
}

bool source_fail_here(source_t *source, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fail_once(source, line_place(text_line_number(source)), format, arguments);
    va_end(arguments);
    return false;
}

bool source_fail_at_line(source_t *source, uint32_t line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fail_once(source, line_place(line), format, arguments);
    va_end(arguments);
    return false;
}

bool source_fail_at_offset(source_t *source, uint64_t offset, const char *format, ...)
{
    place_t place;
    snprintf(place.text, sizeof place.text, ": offset %" PRIu64, offset);
    va_list arguments;
    va_start(arguments, format);
    fail_once(source, place, format, arguments);
    va_end(arguments);
    return false;
}

void source_warn(source_t *source, uint32_t line, const char *format, ...)
{
    if (!source->sink->warn || source->failed || source->stopped)
        return;
    error_text_t message;
    va_list arguments;
    va_start(arguments, format);
    compose(source, &message, line_place(line), format, arguments);
    va_end(arguments);
    source->sink->warn(source->sink->context, message.text);
}
