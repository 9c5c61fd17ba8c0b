#include "frontend/input/captures/vcd.h"

#include "frontend/input/text.h"

#include <string.h>
#include <strings.h>

bool vcd_word(vcd_t *vcd, word_t *word)
{
    for (;;) {
        while (vcd->at < vcd->end && (uint8_t)*vcd->at <= ' ')
            vcd->at++;
        if (vcd->at < vcd->end)
            break;
        const char *begin, *end;
        if (!text_words(vcd->capture->source, &begin, &end))
            return false;
        vcd->offset += vcd->begin ? (uint64_t)(vcd->end - vcd->begin) : 0;
        vcd->at = vcd->begin = begin;
        vcd->end = end;
    }
    word->text = vcd->at;
    while ((uint8_t)*vcd->at > ' ')
        vcd->at++;
    word->length = (size_t)(vcd->at - word->text);
    return true;
}

bool word_is(word_t word, const char *text)
{
    return word.length == strlen(text) && strncasecmp(word.text, text, word.length) == 0;
}

bool vcd_section(vcd_t *vcd, char *text, size_t size)
{
    size_t length = 0;
    *text = '\0';
    for (word_t word; vcd_word(vcd, &word);) {
        if (word_is(word, "$end"))
            return true;
        if (length && length < size - 1)
            text[length++] = ' ';
        size_t kept = word.length < size - 1 - length ? word.length : size - 1 - length;
        memcpy(text + length, word.text, kept);
        length += kept;
        text[length] = '\0';
    }
    return false;
}

/* An identifier of up to eight characters is its own key, and a longer one is hashed. One of a single character is
 * also its own slot, which the fast path of vcd.c relies on. */
signal_t *vcd_signal(vcd_t *vcd, word_t identifier, uint64_t *key)
{
    const uint64_t golden_ratio = UINT64_C(0x9E3779B97F4A7C15), reserved = 256;
    *key = 0;
    for (size_t i = 0; i < identifier.length; i++)
        *key = (i < 8 ? *key << 8 : (*key ^ *key >> 29) * golden_ratio) + (uint8_t)identifier.text[i];
    if (identifier.length == 1)
        return &vcd->signals[*key];
    *key += *key < reserved ? reserved : 0;
    size_t slot = (size_t)(*key * golden_ratio >> 40) & (vcd->slot_count - 1);
    slot += slot < reserved ? reserved : 0;
    while (slot < reserved || (vcd->signals[slot].key && vcd->signals[slot].key != *key))
        slot = (slot + 1) & (vcd->slot_count - 1);
    return &vcd->signals[slot];
}

uint32_t vcd_line(vcd_t *vcd)
{
    source_t *source = vcd->capture->source;
    uint64_t left = vcd->offset + (uint64_t)(vcd->at - vcd->begin);
    uint32_t line = 1;
    text_rewind(source);
    for (const char *at, *end; left && text_words(source, &at, &end);)
        for (; left && at < end; left--)
            line += *at++ == '\n';
    return line;
}
