#include "frontend/input/edges/label.h"

#include "frontend/input/names.h"

#include <ctype.h>
#include <string.h>

enum { WORD_BYTES = 24, WORD_LIMIT = 8 };
enum { RANK_VAGUE = 10, RANK_USUAL = 18, FOR_DISPLAY = 20, FOR_BUS = 6, FOR_OTHER_WORD = -8 };

static const struct {
    const char *words;
    uint32_t pin;
    int rank;
} names[] = {
    {"scl", OLEDEMU_PIN_SCL, RANK_EXACT},
    {"sda", OLEDEMU_PIN_SDA, RANK_EXACT},
    {"sck sclk", OLEDEMU_PIN_SCK, RANK_EXACT},
    {"clk clock", OLEDEMU_PIN_SCK, RANK_VAGUE},
    {"mosi sdin copi pico", OLEDEMU_PIN_MOSI, RANK_EXACT},
    {"din sdi si sid", OLEDEMU_PIN_MOSI, RANK_USUAL},
    {"data dat sdo dout sdata", OLEDEMU_PIN_MOSI, RANK_VAGUE},
    {"cs chipselect", OLEDEMU_PIN_CS, RANK_EXACT},
    {"ss ce ssel sce csx", OLEDEMU_PIN_CS, RANK_USUAL},
    {"dc dcx datacommand", OLEDEMU_PIN_DC, RANK_EXACT},
    {"a0 rs cd", OLEDEMU_PIN_DC, RANK_USUAL},
    {"res resx", OLEDEMU_PIN_RES, RANK_EXACT},
    {"rst reset", OLEDEMU_PIN_RES, RANK_USUAL},
    {"wr wrx", OLEDEMU_PIN_WR, RANK_EXACT},
    {"we", OLEDEMU_PIN_WR, RANK_VAGUE},
    {"rd rdx", OLEDEMU_PIN_RD, RANK_EXACT},
    {"e", OLEDEMU_PIN_E, RANK_USUAL},
    {"rw", OLEDEMU_PIN_RW, RANK_EXACT},
    {"vdd vci vddc", PIN_VDD, RANK_EXACT},
    {"vbat vbatc", PIN_VBAT, RANK_EXACT},
    {"vcc vpp", PIN_VCC, RANK_EXACT},
};

typedef struct {
    char words[WORD_LIMIT][WORD_BYTES];
    size_t count;
} phrase_t;

static size_t length_without_number(const char *word)
{
    size_t length = strlen(word);
    while (length && isdigit((uint8_t)word[length - 1]))
        length--;
    return length;
}

/* Splits at punctuation and inside camelCase, but keeps D/C and R/W whole. */
static phrase_t split_name(const char *name)
{
    phrase_t phrase = {0};
    size_t length = 0;
    for (const uint8_t *at = (const uint8_t *)name; *at && phrase.count < WORD_LIMIT; at++) {
        if (isalnum(*at) && length < WORD_BYTES - 1)
            phrase.words[phrase.count][length++] = (char)tolower(*at);
        bool joins = length == 1 && (*at == '/' || at[1] == '/');
        if (length && !(joins && at[1]) && (!isalnum(at[1]) || (islower(*at) && isupper(at[1])))) {
            phrase.count++;
            length = 0;
        }
    }
    return phrase;
}

static label_t look_up(const char *word, size_t length)
{
    for (size_t i = 0; i < LENGTH(names); i++)
        if (is_in_list(word, length, names[i].words))
            return (label_t){.pin = names[i].pin, .rank = names[i].rank};
    return (label_t){0};
}

/* Also takes CS1, nCS, CSn and CSB. The marks of "active low" count only on pins that are. */
static label_t read_word(const char *word)
{
    const uint32_t active_low = OLEDEMU_PIN_CS | OLEDEMU_PIN_RES | OLEDEMU_PIN_WR | OLEDEMU_PIN_RD;
    size_t length = length_without_number(word);
    label_t label = look_up(word, strlen(word));
    if (!label.pin && length > 1)
        label = look_up(word, length);
    if (label.pin || length < 3)
        return label;
    if (word[0] == 'n')
        label = look_up(word + 1, length - 1);
    if (!label.pin && strchr("nb", word[length - 1]))
        label = look_up(word, length - 1);
    label.is_active_low = true;
    return label.pin & active_low ? label : (label_t){0};
}

/* DB3, or db[3], which is two words. An analyser's own D3 says little. */
static label_t read_data_bit(const char *word, const char *next)
{
    size_t length = length_without_number(word);
    const char *digits = word[length] ? word + length : next;
    if (!is_in_list(word, length, "d db data") || digits[0] < '0' || digits[0] > '7' || digits[1])
        return (label_t){0};
    return (label_t){.pin = 1U << (digits[0] - '0'), .rank = length == 1 && word[1] ? RANK_VAGUE - 1 : RANK_USUAL};
}

static bool is_word_among(const char *word, const char *list)
{
    return is_in_list(word, length_without_number(word), list);
}

static int weigh_other_word(const char *word)
{
    if (is_word_among(word, "oled lcd disp display ssd sh screen panel"))
        return FOR_DISPLAY;
    if (is_word_among(word, "spi vspi hspi i2c iic twi"))
        return FOR_BUS;
    /* A pin's number or direction, as in "PB5 SCK" or "o_sck". */
    bool is_neutral = length_without_number(word) < strlen(word) ||
                      is_word_among(word, "n b l i o io out pin ch channel gpio touch tp ctp");
    return is_neutral ? 0 : FOR_OTHER_WORD;
}

label_t read_label(const char *name)
{
    phrase_t phrase = split_name(name);
    label_t best = {0};
    int weight = 0, own_weight = 0;
    bool is_touch = false, has_mark = strpbrk(name, "#!~") || *name == '/';
    for (size_t i = 0; i < phrase.count; i++) {
        const char *word = phrase.words[i];
        if (is_word_among(word, "miso cipo poci int irq sd sdcard flash eeprom uart tx rx led trig trigger"))
            return (label_t){.is_foreign = true};
        is_touch |= is_word_among(word, "touch tp ctp");
        has_mark |= is_word_among(word, "n b l");
        label_t label = read_data_bit(word, i + 1 < phrase.count ? phrase.words[i + 1] : "");
        label = label.pin ? label : read_word(word);
        weight += weigh_other_word(word);
        if (label.rank > best.rank) {
            best = label;
            own_weight = weigh_other_word(word);
        }
    }
    best.is_active_low |= has_mark;
    best.rank += weight - own_weight;
    if (is_touch && best.pin == OLEDEMU_PIN_RES)
        best.pin = OLEDEMU_PIN_TOUCH_RES;
    else if (is_touch && !(best.pin & (OLEDEMU_PIN_SCL | OLEDEMU_PIN_SDA)))
        return (label_t){.is_foreign = true};
    return best.pin && best.rank > RANK_VAGUE / 2 ? best : (label_t){0};
}
