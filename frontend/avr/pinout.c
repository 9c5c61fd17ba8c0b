/* Where the module is wired unless --pins says otherwise, and the names of a chip's pins. */
#include "frontend/avr/board.h"
#include "frontend/input/number.h"

#include <ctype.h>
#include <string.h>

/* In each, CS#, D/C# and RES# are on the Arduino's pins 10, 9 and 8. */
static const struct {
    const char *cores, *buses, *others;
    bool is_uno;
} pinouts[] = {
    {" atmega8 atmega48 atmega88 atmega168 atmega328 ", "sck=PB5,mosi=PB3,scl=PC5,sda=PC4",
     "cs=PB2,dc=PB1,res=PB0,int=PD2", true},
    {" atmega1280 atmega2560 ", "sck=PB1,mosi=PB2,scl=PD0,sda=PD1", "cs=PB4,dc=PH6,res=PH5,int=PE4", false},
    {" atmega32u4 ", "sck=PB1,mosi=PB2,scl=PD0,sda=PD1", "cs=PB6,dc=PB5,res=PB4,int=PE6", false},
};

typedef struct {
    const board_t *board;
    bool is_uno;
} naming_t;

static int place_of(char port, uint64_t bit)
{
    return (toupper((unsigned char)port) - 'A') * PORT_BITS + (int)bit;
}

/* 0 to 13, with or without a D, and A0 to A5. D0 to D7 mean the same either way. */
static int uno_place(const char *word)
{
    uint64_t number;
    char letter = (char)toupper((unsigned char)*word);
    if (!parse_count(word + (letter == 'A' || letter == 'D'), &number))
        return NOWHERE;
    if (letter == 'A')
        return number <= 5 ? place_of('C', number) : NOWHERE;
    return number < 8 ? place_of('D', number) : number <= 13 ? place_of('B', number - 8) : NOWHERE;
}

static int find_pin(void *context, const char *word, error_text_t *error)
{
    const naming_t *naming = context;
    const char *name = word + (toupper((unsigned char)*word) == 'P');
    int place = naming->is_uno ? uno_place(word) : NOWHERE;
    if (place == NOWHERE && isalpha((unsigned char)name[0]) && name[1] >= '0' && name[1] <= '7' && !name[2])
        place = place_of(name[0], (uint64_t)(name[1] - '0'));
    if (place != NOWHERE && place < MAX_PORTS * PORT_BITS && naming->board->ports[place / PORT_BITS].io)
        return place;
    fail(error, "the %s has no pin '%s'; name one like PB1%s", naming->board->mcu, word,
         naming->is_uno ? ", or as on an Uno, like 9 or A4" : "");
    return NOWHERE;
}

bool pinout_choose(board_t *board, const char *pins, error_text_t *error)
{
    naming_t naming = {.board = board};
    const char *buses = NULL;
    char defaults[128] = "";
    for (size_t i = 0; i < LENGTH(pinouts); i++) {
        if (strstr(pinouts[i].cores, words_of(" %s ", board->avr->mmcu).text)) {
            naming.is_uno = pinouts[i].is_uno;
            buses = pinouts[i].buses;
            snprintf(defaults, sizeof defaults, "%s,%s", buses, pinouts[i].others);
        }
    }
    return pin_map_parse(&board->usual, buses, NULL, find_pin, &naming, error) &&
           pin_map_parse(&board->pin_map, defaults, pins, find_pin, &naming, error);
}

/* Where we do not know the chip's pins, we take the user's word that they are. */
bool pinout_is_usual(const board_t *board, uint32_t pins)
{
    for (uint32_t rest = pins & board->usual.wired; rest; rest &= rest - 1)
        if (pin_map_place_of(&board->pin_map, rest & -rest) != pin_map_place_of(&board->usual, rest & -rest))
            return false;
    return true;
}
