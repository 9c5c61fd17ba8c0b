#include "frontend/board/serial_input.h"

#include "frontend/input/number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Gives -1 for a backslash that begins no escape. */
static int take_byte(serial_text_t *text)
{
    static const char names[] = "nrt\\@", bytes[] = "\n\r\t\\@";
    const char *at = text->next++;
    if (*at != '\\')
        return (unsigned char)*at;
    if (text->end - at >= 4 && at[1] == 'x' && isxdigit((unsigned char)at[2]) && isxdigit((unsigned char)at[3])) {
        text->next = at + 4;
        return (int)strtol((char[]){at[2], at[3], '\0'}, NULL, 16);
    }
    const char *name = text->next < text->end ? strchr(names, *text->next++) : NULL;
    return name ? bytes[name - names] : -1;
}

static bool parse_text(const char *value, serial_text_t *text, error_text_t *error)
{
    *text = (serial_text_t){value, value + strlen(value), 0};
    for (serial_text_t rest = *text; rest.next < rest.end;) {
        if (*rest.next == '@') {
            text->end = rest.next;
            if (!parse_duration(rest.next + 1, &text->time_ps, error))
                return fail(error, "%s; write \\@ for an @ in the text", error->text);
            break;
        }
        if (take_byte(&rest) < 0)
            return fail(error, "the escapes are \\n, \\r, \\t, \\xFF, \\@ and \\\\");
    }
    return text->next < text->end || fail(error, "there is no text");
}

bool serial_input_parse(serial_input_t *input, const repeated_t *values, error_text_t *error)
{
    *input = (serial_input_t){.count = 0};
    for (; input->count < values->count; input->count++) {
        serial_text_t text, *slot = input->texts + input->count;
        if (!parse_text(values->values[input->count], &text, error))
            return fail(error, "--serial %.60s: %s", values->values[input->count], error->text);
        for (; slot > input->texts && slot[-1].time_ps > text.time_ps; slot--)
            *slot = slot[-1];
        *slot = text;
    }
    return true;
}

ps_t serial_input_next_ps(const serial_input_t *input)
{
    return input->sent < input->count ? input->texts[input->sent].time_ps : PS_FOREVER;
}

uint8_t serial_input_take(serial_input_t *input)
{
    serial_text_t *text = &input->texts[input->sent];
    int byte = take_byte(text);
    input->sent += text->next == text->end;
    return (uint8_t)byte;
}
