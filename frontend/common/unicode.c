#include "frontend/common/unicode.h"

#include <stdbool.h>
#include <string.h>

size_t unicode_decode(const char *text, uint32_t *code)
{
    static const uint32_t lowest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)text;
    *code = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4)
        return 0;
    size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t value = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < lowest[length] || value > 0x10FFFF || (value >= 0xD800 && value < 0xE000))
        return 0;
    *code = value;
    return length;
}

size_t unicode_encode(uint32_t code, char *text)
{
    static const uint8_t marks[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        text[i] = (char)(0x80 | (code & 0x3F));
    text[0] = (char)(marks[length] | code);
    return length;
}

/* Codes 0x80 to 0x9F are those of Windows-1252. Gives 0 for what cannot be seen. */
static uint32_t plain_form(uint32_t code)
{
    if (code == 0xFEFF || code == 0x200B)
        return 0;
    if (code == 0xA0 || code == 0x202F || code == 0x3000 || (code >= 0x2000 && code <= 0x200A))
        return ' ';
    if (code == 0x91 || code == 0x92 || code == 0x2018 || code == 0x2019)
        return '\'';
    if (code == 0x93 || code == 0x94 || code == 0x201C || code == 0x201D)
        return '"';
    if (code >= 0xFF01 && code <= 0xFF5E)
        return code - 0xFF01 + '!';
    if (code == 0x96 || code == 0x2013 || code == 0x2212)
        return '-';
    return code >= 0x80 && code < 0xA0 ? '?' : code;
}

static size_t colour_code_length(const char *text)
{
    size_t length = text[0] == '\033' && text[1] == '[' ? 2 + strspn(text + 2, "0123456789;") : 0;
    return length && text[length] == 'm' ? length + 1 : 0;
}

size_t unicode_normalise(const char *line, char *normal)
{
    size_t length = 0;
    while (*line) {
        size_t skipped = colour_code_length(line);
        if (skipped) {
            line += skipped;
            continue;
        }
        uint32_t code;
        size_t taken = unicode_decode(line, &code);
        line += taken ? taken : 1;
        code = plain_form(code);
        if (code)
            length += unicode_encode(code, normal + length);
    }
    normal[length] = '\0';
    return length;
}

static bool is_control(uint32_t code)
{
    bool turns_text = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return (code < ' ' && code != '\n') || (code >= 0x7F && code < 0xA0) || turns_text;
}

void unicode_make_printable(char *text)
{
    while (*text) {
        uint32_t code;
        size_t length = unicode_decode(text, &code);
        if (!length || is_control(code)) {
            length = length ? length : 1;
            memset(text, code == '\t' ? ' ' : '?', length);
        }
        text += length;
    }
}
