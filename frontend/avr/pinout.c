/* The names of a chip's pins. */
#include "frontend/avr/mcu.h"
#include "frontend/input/number.h"

#include <ctype.h>
#include <string.h>

int pinout_place(const char *name)
{
    if (!name)
        return NOWHERE;
    name += toupper((unsigned char)*name) == 'P';
    int port = toupper((unsigned char)*name) - 'A';
    bool is_pin = port >= 0 && port < MAX_PORTS && name[1] >= '0' && name[1] <= '7' && !name[2];
    return is_pin ? port * PORT_BITS + name[1] - '0' : NOWHERE;
}

int pinout_adc_place(const mcu_t *mcu, unsigned channel)
{
    const char *pin = channel < ADC_CHANNELS ? mcu->chip->adc_pins[channel] : NULL;
    return pin ? pinout_place(pin) : PORT_PLACES + (int)channel;
}

static bool has_adc_channel(const mcu_t *mcu, uint64_t channel)
{
    const avr_adc_t *adc = cpu_peripheral(mcu, "adc", NULL);
    for (size_t i = 0; adc && i < LENGTH(adc->muxmode); i++)
        if (adc->muxmode[i].kind == ADC_MUX_SINGLE && adc->muxmode[i].src == channel)
            return true;
    return false;
}

int pinout_find(void *context, const char *word, error_text_t *error)
{
    const mcu_t *mcu = context;
    const char *name = board_pin(&mcu->outside.board, word);
    uint64_t channel;
    if (strncasecmp(name, "ADC", 3) == 0 && parse_count(name + 3, &channel) && has_adc_channel(mcu, channel))
        return pinout_adc_place(mcu, (unsigned)channel);
    int place = pinout_place(name);
    if (place != NOWHERE && mcu->ports[place / PORT_BITS].io)
        return place;
    fail(error, "the %s has no pin '%.40s'; name one like PB1%s", mcu->name, word,
         mcu->outside.board.digital_pins.count ? ", or as on the board, like 3 or A1" : "");
    return NOWHERE;
}

int pinout_find_port_pin(void *context, const char *word, error_text_t *error)
{
    int place = pinout_find(context, word, error);
    if (place < PORT_PLACES)
        return place;
    fail(error, "%.40s is only an input of the ADC", word);
    return NOWHERE;
}

static unsigned index_in(const pin_list_t *pins, int place)
{
    unsigned index = 0;
    while (index < pins->count && pinout_place(pins->names[index]) != place)
        index++;
    return index;
}

/* Boards print A0 and up on the pins whose numbers follow the digital ones. */
words_t pinout_name(const mcu_t *mcu, int place)
{
    const pin_list_t *digital = &mcu->outside.board.digital_pins, *analog = &mcu->outside.board.analog_pins;
    unsigned number = index_in(digital, place), analog_number = index_in(analog, place);
    if (mcu->has_named_board && analog_number < analog->count &&
        number >= index_in(digital, pinout_place(analog->names[0])))
        return words_of("A%u", analog_number);
    if (mcu->has_named_board && number < digital->count)
        return words_of("%u", number);
    return words_of("P%s%u", (char[]){(char)('A' + place / PORT_BITS), '\0'}, (unsigned)place % PORT_BITS);
}
