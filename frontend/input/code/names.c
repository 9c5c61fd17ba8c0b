#include "frontend/input/code/names.h"

#include "frontend/common/platform.h"
#include "frontend/input/names.h"

#include <ctype.h>
#include <stdio.h>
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
    {WORD_DELAY, " wait dly pause ", {"delay", "sleep"}},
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
    {WORD_HANDLE, " dev device handle hdl client fd ctx obj this port num instance u8x8 u8g2 ", {NULL}},
    {WORD_DISPLAY, " disp display lcd ssd sh screen panel ", {"oled"}},
    {WORD_BUFFER, " array arr list seq sequence table ", {"buf"}},
    {WORD_HARMLESS,
     " serial uart usart puts log logi loge logd logw debug assert rcc nop ack err error free sei cli yield "
     "perror strerror abort exit panic warn warning dbg trace ioctl mutex semaphore millis micros strlen strcpy info "
     "check probe detect fopen fclose fflush fputs fputc fscanf strcmp strcat strncpy memcmp atoi isinstance hasattr "
     "getattr collect container containerof ",
     {"print", "alloc"}},
    {WORD_INIT, " begin setup startup ", {"init"}},
    {WORD_PICTURE, " bmp img pic icon ascii glyphs splash info ", {"font", "logo", "bitmap", "image"}},
    {WORD_DRAWING,
     " cls fill update refresh show flush render blit present paint pixel text string str char cursor pos goto xy "
     "frame color colour ",
     {"clear", "draw", "fill", "framebuf"}},
    {WORD_LENGTH, " len length size sizeof count ", {NULL}},
    {WORD_OPTION,
     " flip flipped hflip vflip rotate rotated rotation upside rev reverse reversed ",
     {"invert", "inverse", "mirror"}},
};

/* What may follow the word for a pin, or for commands or data: reset_pin is a pin, and reset_contrast is not. */
#define AFTER_PIN (WORD_HIGH | WORD_LOW | WORD_GPIO | WORD_LEVEL | WORD_WRITE | WORD_HANDLE | WORD_DISPLAY)
#define AFTER_WRITER (WORD_WRITE | WORD_BYTE | WORD_BUFFER | WORD_I2C | WORD_SPI)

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

type_t type_named(const char *name)
{
    static const char *const spellings[] = {
        [TYPE_BOOL] = " bool boolean _Bool ",
        [TYPE_INT8] = " int8_t s8 int8 ",
        [TYPE_UINT8] = " uint8_t u8 U8 uchar uint8 UINT8 byte BYTE UBYTE INT8U char ",
        [TYPE_INT16] = " int16_t s16 int16 short ",
        [TYPE_UINT16] = " uint16_t u16 U16 uint16 UINT16 UWORD INT16U ",
        [TYPE_INT32] = " int32_t s32 int32 int long ssize_t ",
        [TYPE_UINT32] = " uint32_t u32 U32 uint32 UINT32 uint UDOUBLE unsigned size_t ",
        [TYPE_INT64] = " int64_t s64 ",
        [TYPE_UINT64] = " uint64_t u64 ",
        [TYPE_REAL] = " float double ",
    };
    for (type_t type = TYPE_BOOL; type <= TYPE_REAL; type++)
        if (is_among(name, spellings[type]))
            return type;
    return TYPE_UNSTATED;
}

static name_words_t type_flags(const char *name)
{
    size_t length = strlen(name);
    if (type_named(name))
        return WORD_TYPE;
    if (is_among(name,
                 " void Void VOID signed const constexpr static extern inline virtual volatile auto struct sbit "))
        return WORD_TYPE;
    return length > 2 && !strcmp(name + length - 2, "_t") ? WORD_TYPE : 0;
}

/* SCREEN_HEIGHT, _width, SSD1306_LCDHEIGHT; but not FONT_HEIGHT or pulse_width. */
static name_words_t size_flags(const char *name)
{
    name_words_t size = 0;
    char word[WORD_BYTES];
    if (is_among(name, " res_x x_res xres res_y y_res yres "))
        return strchr(name, 'x') ? WORD_WIDTH : WORD_HEIGHT;
    while (next_word(&name, word)) {
        if (is_among(word, " height lcdheight ysize "))
            size = WORD_HEIGHT;
        else if (is_among(word, " width lcdwidth xsize "))
            size = WORD_WIDTH;
        else if (!(word_flags(word) & WORD_DISPLAY) && !isdigit((uint8_t)*word) &&
                 !is_among(word, " m in config pixels px get default "))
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
            words &= ~(flags & AFTER_PIN ? 0 : WORD_RESET | WORD_DC);
            words &= ~(flags & AFTER_WRITER ? 0 : WORD_COMMAND | WORD_DATA);
        }
        words |= flags;
        ever |= flags;
    }
    if (ever & WORD_RESET && ever & (WORD_DC | WORD_OTHER_PIN)) /* RESET_CS takes CS# low */
        words = (words & ~WORD_RESET) | WORD_LOW;
    return words | (words & WORD_WRITE ? ever & (WORD_COMMAND | WORD_DATA) : 0);
}

static name_words_t agreement(bool is_known, bool fits)
{
    return !is_known ? 0 : fits ? WORD_FITS : WORD_MISFITS;
}

/* Two numbers that follow each other, as in 128_64, 128x64 or W128xH64. */
static name_words_t size_agreement(const char *name, const input_options_t *options)
{
    char word[WORD_BYTES];
    unsigned long width = 0;
    while (next_word(&name, word)) {
        unsigned long height = strtoul(word, NULL, 10);
        bool fits = (width == options->width && height == options->height) ||
                    (width == options->height && height == options->width);
        if (width >= 48 && width <= 256 && width % 8 == 0 && height >= 16 && height <= 128 && height % 8 == 0)
            return WORD_VARIANT | agreement(options->width, fits) | (fits ? WORD_PANEL_SIZE : 0);
        width = is_among(word, " x h xh ") ? width : height;
    }
    return 0;
}

/* The chip is what the name stands for only if nothing much follows it: SSD1306_OK is not a variant. */
static name_words_t chip_agreement(const char *name, const input_options_t *options)
{
    char word[WORD_BYTES], before[WORD_BYTES] = "", id[2 * WORD_BYTES] = "";
    while (!*id && next_word(&name, word)) {
        size_t length = strlen(before);
        const char *family = length > 3 && !strcmp(before + length - 3, "ssd") ? "ssd" : before;
        if (is_among(family, " ssd sh st ch uc ili ") && strspn(word, "0123456789") == 4)
            snprintf(id, sizeof id, "%s%s", family, word);
        memcpy(before, word, sizeof before);
    }
    bool is_variant = *id, fits = options->chip && !strncmp(options->chip->id, id, strlen(id));
    while (next_word(&name, word))
        is_variant &= is_among(word, " a g driver controller chip type oled display used enabled ");
    return (*id && options->chip && !fits ? WORD_OTHER_CHIP : 0) |
           (is_variant ? WORD_VARIANT | agreement(options->chip, fits) : 0);
}

/* Without a panel, the board is taken to have the usual charge pump. */
static name_words_t supply_agreement(const char *name, const input_options_t *options)
{
    bool has_pump = !options->chip || options->recommended.reg[REG_PUMP];
    if (!strcasestr(name, "vcc"))
        return 0;
    if (strcasestr(name, "ext"))
        return agreement(true, !has_pump);
    return agreement(strcasestr(name, "switchcap") || strcasestr(name, "internal"), has_pump);
}

name_words_t variant_words(const char *name, const input_options_t *options)
{
    return size_agreement(name, options) | chip_agreement(name, options) | supply_agreement(name, options);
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
    return !(words & (WORD_HARMLESS | WORD_DC)) &&
           (words & WORD_WRITE || !(words & (WORD_OTHER_VERB | WORD_SET_UP | WORD_GPIO)));
}

bool names_command_writer(name_words_t words)
{
    return words & WORD_COMMAND && names_writer(words);
}

bool names_data_writer(name_words_t words)
{
    return words & WORD_DATA && !(words & WORD_COMMAND) && names_writer(words);
}
