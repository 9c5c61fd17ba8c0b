/* The arguments of i2cset and i2ctransfer, as their manual pages give them. */
#include "frontend/input/script/script.h"

#include <stdlib.h>
#include <string.h>

enum { SMBUS_BLOCK_BYTES = 32, LONGEST_MESSAGE = 0xFFFF };

static char *next_word(char **words)
{
    *words += strspn(*words, " ");
    char *word = *words;
    *words += strcspn(word, " ");
    if (**words)
        *(*words)++ = '\0';
    return *word ? word : NULL;
}

static bool refuse_word(script_t *script, const char *word, const char *what)
{
    if (word && strstr(word, UNKNOWN_VALUE))
        return source_fail_at_line(script->source, script->line,
                                   "%s is known only when the script runs.\n"
                                   "Run it with 'oledemu exec -- sh SCRIPT'.",
                                   what);
    return source_fail_at_line(script->source, script->line, "the command needs %s here, but found '%.40s'", what,
                               word ? word : "");
}

/* Numbers are as in C. With `rest`, the word may go on after the number. */
static bool take_number(script_t *script, const char *word, unsigned long most, const char *what, unsigned *value,
                        char **rest)
{
    char *end = NULL;
    unsigned long number = word && *word >= '0' && *word <= '9' ? strtoul(word, &end, 0) : 0;
    *value = (unsigned)number;
    if (!end || (*end && !rest) || number > most) {
        refuse_word(script, word, what);
        return false;
    }
    if (rest)
        *rest = end;
    return true;
}

/* Passes the options and the bus. */
static bool skip_to_address(script_t *script, char **words)
{
    for (const char *word; (word = next_word(words));) {
        if (*word != '-')
            return true;
        if (strchr(word, 'm'))
            return source_fail_at_line(
                script->source, script->line,
                "-m changes a value that it first reads from the device, and that value is not known");
    }
    return refuse_word(script, NULL, "a bus");
}

static bool emit(script_t *script, event_t event)
{
    event.line = script->line;
    return script_spend(script, event.count) && source_emit(script->source, &event);
}

static bool send_message(script_t *script, unsigned address, const uint8_t *bytes, size_t count)
{
    return emit(script, (event_t){EVENT_I2C_START, .value = address}) &&
           (!count || emit(script, (event_t){EVENT_I2C_SEND, .bytes = bytes, .count = count}));
}

bool run_i2cset(script_t *script, char *words)
{
    unsigned address, values[1 + SMBUS_BLOCK_BYTES];
    size_t count = 0;
    if (!skip_to_address(script, &words) ||
        !take_number(script, next_word(&words), 0x7F, "a 7-bit address", &address, NULL))
        return false;
    const char *word = next_word(&words);
    for (; !count || (word && !strchr("bwcis", *word)); word = next_word(&words)) {
        if (count == LENGTH(values))
            return source_fail_at_line(script->source, script->line, "i2cset sends at most %d values",
                                       SMBUS_BLOCK_BYTES);
        if (!take_number(script, word, 0xFFFF, "a value", &values[count++], NULL))
            return false;
    }
    char mode = (char)(word ? *word : 'b');
    if (word && word[1])
        return refuse_word(script, word, "the mode b, w, c, i or s, with no checksum");
    if (count > 2 && mode != 'i' && mode != 's')
        return source_fail_at_line(script->source, script->line,
                                   "i2cset sends several values only in mode i or s.\nAdd i after the last value.");

    uint8_t bytes[2 + SMBUS_BLOCK_BYTES];
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        if (values[i] > 0xFF && (mode != 'w' || !i))
            return source_fail_at_line(script->source, script->line, "0x%X is not a byte", values[i]);
        if (i == 1 && mode == 's')
            bytes[length++] = (uint8_t)(count - 1);
        bytes[length++] = (uint8_t)values[i];
        if (i == 1 && mode == 'w')
            bytes[length++] = (uint8_t)(values[i] >> 8);
    }
    return send_message(script, address, bytes, length) && emit(script, (event_t){.kind = EVENT_I2C_STOP});
}

/* A byte with the suffix =, + or - fills the rest of the message: the same, counting up, or counting down. */
static bool take_bytes(script_t *script, char **words, uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count;) {
        const char *word = next_word(words);
        unsigned value;
        char *suffix = "";
        if (!take_number(script, word, 0xFF, "a byte of the message", &value, &suffix))
            return false;
        if (*suffix && (suffix[1] || !strchr("=+-", *suffix)))
            return refuse_word(script, word, "a byte, which may have =, + or - after it");
        do {
            bytes[i++] = (uint8_t)value;
            value += *suffix == '+' ? 1 : *suffix == '-' ? 0xFF : 0;
        } while (*suffix && i < count);
    }
    return true;
}

bool run_i2ctransfer(script_t *script, char *words)
{
    static const char *const message = "a message such as w2@0x3c";
    uint8_t bytes[LONGEST_MESSAGE];
    unsigned address = UINT8_MAX, length;
    if (!skip_to_address(script, &words))
        return false;
    const char *word = next_word(&words);
    do {
        char *rest = "";
        if (!word || (*word != 'w' && *word != 'r'))
            return refuse_word(script, word, message);
        if (!take_number(script, word + 1, LONGEST_MESSAGE, "the length of a message", &length, &rest))
            return false;
        if (*rest ? *rest != '@' : address == UINT8_MAX)
            return refuse_word(script, word, message);
        if (*rest && !take_number(script, rest + 1, 0x7F, "a 7-bit address", &address, NULL))
            return false;
        bool goes_on = *word == 'w'
                           ? take_bytes(script, &words, bytes, length) && send_message(script, address, bytes, length)
                           : emit(script, (event_t){EVENT_I2C_START, .value = address, .read = true}) &&
                                 (!length || emit(script, (event_t){EVENT_I2C_RECEIVE, .count = length}));
        if (!goes_on)
            return false;
    } while ((word = next_word(&words)));
    return emit(script, (event_t){.kind = EVENT_I2C_STOP});
}
