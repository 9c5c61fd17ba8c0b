#include "frontend/input/code/names.h"

#include "frontend/input/names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_BYTES = 32 };

/* A word has a flag if it is one of `whole`, or has one of `parts` in it. */
static const struct {
    name_words_t flag;
    const char *whole;
    const char *parts[4];
} vocabulary[] = {
    {WORD_COMMAND, " com comm comd ins inst instr instruction reg register ", {"cmd", "command"}},
    {WORD_DATA, " dat ", {"data"}},
    {WORD_WRITE, " wr w tx transmit transfer xfer out put rw ", {"write", "send"}},
    {WORD_BYTE, " byte ", {"writebyte"}},
    {WORD_DELAY, " wait dly ", {"delay", "sleep"}},
    {WORD_RESET, " res rst reset nrst nreset rstn rstb resb resetn ", {"rstpin", "resetpin"}},
    {WORD_DC, " dc cd rs a0 ", {"dcpin"}},
    {WORD_OTHER_PIN, " cs ce ss nss scl sda sck sclk clk mosi sdin din led select deselect ", {NULL}},
    {WORD_HIGH, " set high hi h on 1 sbi ", {NULL}},
    {WORD_LOW, " clr clear low lo l off 0 cbi ", {NULL}},
    {WORD_GPIO, " pin pins digital output bit bits sbi cbi ", {"gpio"}},
    {WORD_LEVEL, " level value val state ", {NULL}},
    {WORD_SET_UP,
     " init begin end setup config configure mode dir direction function pull open close link lock unlock "
     "install switch setmode ",
     {NULL}},
    {WORD_OTHER_VERB, " set get read is show draw ", {NULL}},
    {WORD_I2C, " i2c iic twi wire smbus writeto writevto transmission ", {"i2c"}},
    {WORD_SPI, " hspi ", {"spi"}},
    {WORD_START, " start ", {NULL}},
    {WORD_STOP, " stop ", {NULL}},
    {WORD_ADDRESS, " addr address adr sla slave ", {"addr"}},
    {WORD_HANDLE, " dev device handle fd ctx obj this port num instance u8x8 u8g2 ", {NULL}},
    {WORD_DISPLAY, " disp display lcd ssd sh screen panel ", {"oled"}},
    {WORD_BUFFER, " array arr list seq sequence table ", {"buf"}},
    {WORD_HARMLESS,
     " serial uart usart puts log logi loge logd logw debug assert rcc nop ack err error free sei cli yield ",
     {"print"}},
    {WORD_INIT, " begin setup startup ", {"init"}},
    {WORD_PICTURE, " bmp img pic icon ascii glyphs splash info ", {"font", "logo", "bitmap", "image"}},
};

/* What may follow the word for a pin, or for commands or data: reset_pin is a pin, and reset_contrast is not. */
enum { AFTER_PIN = WORD_HIGH | WORD_LOW | WORD_GPIO | WORD_LEVEL | WORD_WRITE | WORD_HANDLE | WORD_DISPLAY };
enum { AFTER_WRITER = WORD_WRITE | WORD_BYTE | WORD_BUFFER | WORD_I2C | WORD_SPI };

bool is_among(const char *word, const char *list)
{
    return is_in_list(word, strlen(word), list);
}

static size_t word_length(const char *text)
{
    static const char *const with_digits[] = {"i2c", "hi2c", "a0", "u8x8", "u8g2"};
    for (size_t i = 0; i < LENGTH(with_digits); i++)
        if (!strncasecmp(text, with_digits[i], strlen(with_digits[i])))
            return strlen(with_digits[i]);
    size_t length = strspn(text, "0123456789"), capitals = 0;
    if (length)
        return length;
    while (isupper((uint8_t)text[capitals]) && (!capitals || strncmp(text + capitals, "I2C", 3) != 0))
        capitals++;
    if (capitals > 1)
        return capitals - (islower((uint8_t)text[capitals]) != 0); /* the W of OLEDWrite starts the next */
    for (length = capitals; islower((uint8_t)text[length]);)
        length++;
    return length;
}

/* Splits at underscores, capitals and digits. Gives false after the last word. */
static bool next_word(const char **cursor, char word[WORD_BYTES])
{
    while (**cursor && !isalnum((uint8_t) * *cursor))
        ++*cursor;
    size_t length = word_length(*cursor), kept = length < WORD_BYTES ? length : WORD_BYTES - 1;
    for (size_t i = 0; i < kept; i++)
        word[i] = (char)tolower((uint8_t)(*cursor)[i]);
    word[kept] = '\0';
    *cursor += length;
    return length > 0;
}

static name_words_t word_flags(const char *word)
{
    size_t length = strlen(word);
    name_words_t flags = length > 3 && !strcmp(word + length - 3, "com") ? WORD_COMMAND : 0; /* WOLEDCOM */
    for (size_t row = 0; row < LENGTH(vocabulary); row++) {
        bool has = is_among(word, vocabulary[row].whole);
        for (size_t i = 0; i < 4 && vocabulary[row].parts[i]; i++)
            has |= strstr(word, vocabulary[row].parts[i]) != NULL;
        flags |= has ? vocabulary[row].flag : 0;
    }
    return flags;
}

static name_words_t type_flags(const char *name)
{
    size_t length = strlen(name);
    if (is_among(name, " uint8_t u8 U8 uchar uint8 UINT8 byte BYTE UBYTE INT8U "))
        return WORD_TYPE | WORD_BYTE_TYPE;
    if (is_among(name, " void Void VOID char int short long signed unsigned float double bool boolean const constexpr "
                       "static extern inline virtual volatile auto struct u16 u32 uint UWORD sbit "))
        return WORD_TYPE;
    return length > 2 && !strcmp(name + length - 2, "_t") ? WORD_TYPE : 0;
}

/* SCREEN_HEIGHT, _width, SSD1306_LCDHEIGHT; but not FONT_HEIGHT or pulse_width. */
static name_words_t size_flags(const char *name)
{
    name_words_t size = 0;
    char word[WORD_BYTES];
    while (next_word(&name, word)) {
        if (is_among(word, " height lcdheight "))
            size = WORD_HEIGHT;
        else if (is_among(word, " width lcdwidth "))
            size = WORD_WIDTH;
        else if (!(word_flags(word) & WORD_DISPLAY) && !isdigit((uint8_t)*word) &&
                 !is_among(word, " m in config pixels px "))
            return 0;
    }
    return size;
}

name_words_t name_words(const char *name)
{
    name_words_t words = WORD_ANY | type_flags(name) | size_flags(name), ever = 0;
    words |= strpbrk(name, "abcdefghijklmnopqrstuvwxyz") ? WORD_LOWER_CASE : 0;
    if (strcasestr(name, "beginTransmission") || strcasestr(name, "endTransmission"))
        return words | WORD_I2C | (strcasestr(name, "begin") ? WORD_START : WORD_STOP);

    char word[WORD_BYTES];
    while (next_word(&name, word)) {
        name_words_t flags = word_flags(word);
        if (words & WORD_WRITE) /* write_c, Write_I, write_d */
            flags |= is_among(word, " c i ") ? WORD_COMMAND : is_among(word, " d ") ? WORD_DATA : 0;
        if (!isdigit((uint8_t)*word) && !is_among(word, " n p s mode stream single multi multiple bytes ")) {
            words &= flags & AFTER_PIN ? ~0U : ~(name_words_t)(WORD_RESET | WORD_DC);
            words &= flags & AFTER_WRITER ? ~0U : ~(name_words_t)(WORD_COMMAND | WORD_DATA);
        }
        words |= flags;
        ever |= flags;
    }
    if (ever & WORD_RESET && ever & (WORD_DC | WORD_OTHER_PIN)) /* RESET_CS takes CS# low */
        words = (words & ~(name_words_t)WORD_RESET) | WORD_LOW;
    return words | (words & WORD_WRITE ? ever & (WORD_COMMAND | WORD_DATA) : 0);
}

static ps_t word_unit_ps(const char *word)
{
    if (is_among(word, " ms m msec millis milliseconds millisecond msleep mdelay delayms sleepms xms "))
        return PS_MS;
    if (is_among(word, " us u usec micros microseconds microsecond usleep udelay delayus sleepus xus "))
        return PS_US;
    if (is_among(word, " ns nsec nanoseconds ndelay "))
        return PS_NS;
    return is_among(word, " s sec seconds ") ? PS_S : 0;
}

ps_t name_unit_ps(const char *name, bool *has_count)
{
    char word[WORD_BYTES];
    ps_t unit_ps = 0, count = 0;
    bool follows_delay = false;
    while (next_word(&name, word)) {
        if (word_unit_ps(word)) {
            *has_count = count > 0;
            unit_ps = word_unit_ps(word) * (count ? count : 1);
        }
        count = follows_delay && strlen(word) < 6 ? strtol(word, NULL, 10) : 0;
        follows_delay = word_flags(word) & WORD_DELAY;
    }
    return unit_ps;
}

bool names_pin_level(name_words_t words)
{
    return words & (WORD_RESET | WORD_DC) && words & (WORD_HIGH | WORD_LOW);
}

static bool names_writer(name_words_t words)
{
    return !(words & (WORD_HARMLESS | WORD_DC)) && (words & WORD_WRITE || !(words & (WORD_OTHER_VERB | WORD_SET_UP)));
}

bool names_command_writer(name_words_t words)
{
    return words & WORD_COMMAND && names_writer(words);
}

bool names_data_writer(name_words_t words)
{
    return words & WORD_DATA && !(words & WORD_COMMAND) && names_writer(words);
}
