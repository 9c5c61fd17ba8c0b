#include "frontend/input/text.h"

#include "frontend/common/unicode.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK_BYTES = 1 << 16, SAMPLE_BYTES = 4096 };

typedef enum { EIGHT_BIT, UTF16_LITTLE, UTF16_BIG } encoding_t;

struct text {
    encoding_t encoding;
    uint64_t first_offset, offset;
    size_t start, end; /* of what is in the buffer and has not been handed out */
    uint32_t line;
    bool after_return, line_is_open;
    uint8_t raw[BLOCK_BYTES];
    char *normal; /* lies after the buffer, and is twice its size */
    char buffer[];
};

static uint32_t code_unit(encoding_t encoding, const uint8_t *bytes)
{
    if (encoding == EIGHT_BIT)
        return bytes[0];
    return encoding == UTF16_LITTLE ? bytes[0] | (uint32_t)bytes[1] << 8 : bytes[1] | (uint32_t)bytes[0] << 8;
}

/* Without a mark, UTF-16 shows by the zero halves of its ASCII characters. */
static encoding_t find_encoding(const uint8_t *sample, size_t count, uint64_t *mark_bytes)
{
    *mark_bytes = 2;
    if (count >= 2 && code_unit(UTF16_LITTLE, sample) == 0xFEFF)
        return UTF16_LITTLE;
    if (count >= 2 && code_unit(UTF16_BIG, sample) == 0xFEFF)
        return UTF16_BIG;
    *mark_bytes = count >= 3 && memcmp(sample, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;

    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < count; i++)
        zeros[i % 2] += sample[i] == 0;
    if (zeros[1] > count / 4 && zeros[0] < zeros[1] / 4 + 1)
        return UTF16_LITTLE;
    return zeros[0] > count / 4 && zeros[1] < zeros[0] / 4 + 1 ? UTF16_BIG : EIGHT_BIT;
}

/* A log from a serial port may have a few stray control characters, but not one in 32. */
static bool is_text(encoding_t encoding, const uint8_t *sample, size_t count)
{
    size_t step = encoding == EIGHT_BIT ? 1 : 2, controls = 0;
    for (size_t i = 0; i + step <= count; i += step) {
        uint32_t unit = code_unit(encoding, sample + i);
        controls += unit < '\t' || (unit > '\r' && unit < ' ' && unit != '\033');
    }
    return controls <= 1 + count / step / 32;
}

bool text_open(source_t *source)
{
    uint8_t sample[SAMPLE_BYTES];
    size_t count = source_bytes(source, 0, sample, sizeof sample);
    uint64_t mark_bytes;
    encoding_t encoding = find_encoding(sample, count, &mark_bytes);
    if (source->failed || !is_text(encoding, sample, count))
        return !source->failed;

    /* The longest line and a block more, or the whole file. UTF-16 can grow by half in UTF-8. */
    size_t most_bytes = LIMIT_LINE_BYTES + 2 * BLOCK_BYTES;
    size_t buffer_bytes = (source->size < most_bytes / 2 ? 2 * (size_t)source->size : most_bytes) + 1 + TEXT_PADDING;
    source->text = source_allocate(source, sizeof *source->text + 3 * buffer_bytes);
    if (!source->text)
        return false;
    source->text->normal = source->text->buffer + buffer_bytes;
    source->text->encoding = encoding;
    source->text->first_offset = mark_bytes;
    text_rewind(source);
    return true;
}

void text_close(source_t *source)
{
    free(source->text);
    source->text = NULL;
}

void text_rewind(source_t *source)
{
    text_t *text = source->text;
    if (!text)
        return;
    text->offset = text->first_offset;
    text->start = text->end = 0;
    text->line = 0;
    text->after_return = text->line_is_open = false;
}

static size_t read_utf16(source_t *source, char *out)
{
    text_t *text = source->text;
    size_t count = source_bytes(source, text->offset, text->raw, BLOCK_BYTES), used = 0, length = 0;
    /* The last unit of a full block waits for the next, in case it is half of a pair. */
    for (size_t limit = count == BLOCK_BYTES ? count - 2 : count; used + 2 <= limit; used += 2) {
        uint32_t code = code_unit(text->encoding, text->raw + used);
        uint32_t low = used + 4 <= count ? code_unit(text->encoding, text->raw + used + 2) : 0;
        if ((code & 0xFC00) == 0xD800 && (low & 0xFC00) == 0xDC00) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
            used += 2;
        }
        length += unicode_encode((code & ~0x7FFU) == 0xD800 ? 0xFFFD : code, out + length);
    }
    text->offset += used;
    return length;
}

static size_t unify_line_ends(text_t *text, char *block, size_t count)
{
    if (!text->after_return && !memchr(block, '\r', count))
        return count;
    size_t kept = 0;
    bool after_return = text->after_return;
    for (size_t i = 0; i < count; i++) {
        char character = block[i];
        block[kept] = (char)(character == '\r' ? '\n' : character);
        kept += !(after_return && character == '\n');
        after_return = character == '\r';
    }
    text->after_return = after_return;
    return kept;
}

/* Adds a block to what is left in the buffer; false at the end of the file. */
static bool read_block(source_t *source)
{
    text_t *text = source->text;
    if (text->start)
        memmove(text->buffer, text->buffer + text->start, text->end - text->start);
    text->end -= text->start;
    text->start = 0;

    char *block = text->buffer + text->end;
    size_t count;
    if (text->encoding == EIGHT_BIT) {
        count = source_bytes(source, text->offset, block, BLOCK_BYTES);
        text->offset += count;
    } else {
        count = read_utf16(source, block);
    }
    text->end += unify_line_ends(text, block, count);
    source_progress(source, (double)text->offset / (double)source->size);
    return count > 0;
}

static char *find_line_end(source_t *source)
{
    text_t *text = source->text;
    for (size_t searched = 0;;) {
        size_t buffered = text->end - text->start;
        char *end = memchr(text->buffer + text->start + searched, '\n', buffered - searched);
        if (end)
            return end;
        searched = buffered;
        if (buffered > LIMIT_LINE_BYTES || !read_block(source))
            break;
    }
    if (text->start == text->end)
        return NULL;
    text->line_is_open = true;
    return text->buffer + text->end++;
}

/* No byte is above 127, or as low as the escape character. */
static bool is_plain(const char *line, size_t length)
{
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t seen = 0, word;
    size_t i = 0;
    for (; i + sizeof word <= length; i += sizeof word) {
        memcpy(&word, line + i, sizeof word);
        seen |= word | (word - ones * 0x1C);
    }
    for (; i < length; i++)
        seen |= (uint8_t)line[i] | (uint8_t)(line[i] - 0x1C);
    return !(seen & ones << 7);
}

char *text_line(source_t *source)
{
    text_t *text = source->text;
    char *end = source->failed || source->stopped ? NULL : find_line_end(source);
    if (!end || source->failed)
        return NULL;
    char *line = text->buffer + text->start;
    size_t length = (size_t)(end - line);
    *end = '\0';
    text->start += length + 1;
    text->line += text->line < UINT32_MAX;
    if (length > LIMIT_LINE_BYTES) {
        source_fail_here(source, "the line is longer than the limit of %d MiB", LIMIT_LINE_BYTES >> 20);
        return NULL;
    }
    /* Text that is copied from a forum or a chat brings its Markdown fences along. */
    if (*line == '`' && strncmp(line, "```", 3) == 0)
        return end;
    if (is_plain(line, length))
        return line;

    /* A logger that was cut off may leave zeros. */
    while (length && !line[length - 1])
        length--;
    if (memchr(line, '\0', length)) {
        source_fail_here(source, "the line holds a zero byte, so the file is damaged or is not text");
        return NULL;
    }
    unicode_normalise(line, text->normal);
    return text->normal;
}

bool text_words(source_t *source, const char **begin, const char **end)
{
    text_t *text = source->text;
    for (size_t cut = 0; !source->failed && !source->stopped;) {
        size_t buffered = text->end - text->start;
        if (buffered > LIMIT_LINE_BYTES)
            return source_fail(source, "a word is longer than the limit of %d MiB", LIMIT_LINE_BYTES >> 20);
        if (!read_block(source)) {
            if (!buffered)
                return false;
            text->line_is_open = true;
            text->buffer[text->end++] = ' ';
        }
        for (cut = text->end; cut > buffered && (uint8_t)text->buffer[cut - 1] > ' ';)
            cut--;
        if (cut > buffered) {
            *begin = text->buffer;
            *end = text->buffer + cut;
            text->start = cut;
            return true;
        }
    }
    return false;
}

uint32_t text_line_number(const source_t *source)
{
    return source->text ? source->text->line : 0;
}

bool text_line_is_open(const source_t *source)
{
    return source->text->line_is_open;
}
