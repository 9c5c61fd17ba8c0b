/* Names whose definitions are seldom pasted with the code that uses them. */
#include <stdlib.h>

#include "frontend/input/code/interpreter.h"

#define ADAFRUIT_PREFIX "SSD1306_"

/* Adafruit's names for the SSD1306's opcodes, which countless drivers and forum posts have taken over. */
static const struct {
    const char *name;
    uint8_t value;
} adafruit_names[] = {
    {"SETLOWCOLUMN", 0x00},     {"SETHIGHCOLUMN", 0x10},      {"MEMORYMODE", 0x20},      {"COLUMNADDR", 0x21},
    {"PAGEADDR", 0x22},         {"DEACTIVATE_SCROLL", 0x2E},  {"ACTIVATE_SCROLL", 0x2F}, {"SETSTARTLINE", 0x40},
    {"SETCONTRAST", 0x81},      {"CHARGEPUMP", 0x8D},         {"SEGREMAP", 0xA0},        {"DISPLAYALLON_RESUME", 0xA4},
    {"DISPLAYALLON", 0xA5},     {"NORMALDISPLAY", 0xA6},      {"INVERTDISPLAY", 0xA7},   {"SETMULTIPLEX", 0xA8},
    {"DISPLAYOFF", 0xAE},       {"DISPLAYON", 0xAF},          {"COMSCANINC", 0xC0},      {"COMSCANDEC", 0xC8},
    {"SETDISPLAYOFFSET", 0xD3}, {"SETDISPLAYCLOCKDIV", 0xD5}, {"SETPRECHARGE", 0xD9},    {"SETCOMPINS", 0xDA},
    {"SETVCOMDETECT", 0xDB},    {"EXTERNALVCC", 1},           {"SWITCHCAPVCC", 2},
};

static value_t adafruit_value(const char *name)
{
    for (size_t i = 0; i < LENGTH(adafruit_names); i++)
        if (!strcmp(name + strlen(ADAFRUIT_PREFIX), adafruit_names[i].name))
            return integer(adafruit_names[i].value);
    return unknown(name, "is not defined");
}

value_t well_known(const interpreter_t *interpreter, const char *name)
{
    size_t length = strlen(name);
    if (interpreter->is_in_directive && !is_among(name, " true false ")) /* what a compiler defines is not missed */
        return *name == '_' || !strcmp(name, "ARDUINO") ? integer(0) : unknown(name, "is not defined");
    if (is_among(name, " true True TRUE HIGH SET GPIO_PIN_SET Bit_SET portTICK_PERIOD_MS portTICK_RATE_MS "))
        return integer(1);
    if (is_among(name, " false False FALSE LOW RESET GPIO_PIN_RESET Bit_RESET NULL nullptr None I2C_MASTER_WRITE "
                       "I2C_WRITE TW_WRITE "))
        return integer(0);
    if (length == 9 && *name == 'B' && strspn(name + 1, "01") == 8) /* Arduino's B00101101 */
        return integer(strtol(name + 1, NULL, 2));
    if (length == 3 && strspn(name, "0123456789ABCDEF") == 2 && strchr("hH", name[2])) /* a datasheet's AEh */
        return integer(strtol(name, NULL, 16));
    return strncmp(name, ADAFRUIT_PREFIX, strlen(ADAFRUIT_PREFIX)) ? unknown(name, "is not defined")
                                                                   : adafruit_value(name);
}

value_t panel_size(program_t *program, const symbol_t *name, value_t otherwise)
{
    const input_options_t *options = program->source->options;
    unsigned size = name->words & WORD_HEIGHT ? options->height : name->words & WORD_WIDTH ? options->width : 0;
    program->has_taken_size |= size > 0;
    return size ? integer(size) : otherwise;
}
