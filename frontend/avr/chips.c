#include "frontend/avr/chips.h"

#include "frontend/input/names.h"

#include <string.h>

#define CLOCK_PRESCALER "the system clock prescaler (CLKPR)"
#define CALIBRATION "the oscillator's calibration (OSCCAL)"

/* The newer ATmegas share one map. */
static const register_map_t mega_registers = {
    .plain = {0x3E, 0x4A, 0x4B, 0x64, 0x65, 0x7D, 0x7E, 0x7F},
    .gaps = {{0x61, 0x0F, CLOCK_PRESCALER},
             {0x66, 0xFF, CALIBRATION},
             {0x43, 0xFF, "the reset of the timers' prescaler (GTCCR)"},
             {0x55, 0x02, "interrupt vectors in the boot section (IVSEL)"},
             {0xBA, 0xFF, "the TWI port as a slave (TWAR)"}},
};

static const register_map_t tiny_x5_registers = {
    .plain = {0x31, 0x32, 0x33, 0x34, 0x40},
    .gaps = {{0x46, 0x0F, CLOCK_PRESCALER}, {0x51, 0xFF, CALIBRATION}},
};

static const register_map_t tiny_registers = {
    .plain = {0x20, 0x21, 0x33, 0x34, 0x35},
    .gaps = {{0x46, 0x0F, CLOCK_PRESCALER}, {0x51, 0xFF, CALIBRATION}},
};

static const register_map_t old_registers = {.plain = {0}};

#define WHOLE_PORT(port) port "0", port "1", port "2", port "3", port "4", port "5", port "6", port "7"
#define UNO_PINS                                                              \
    .board = "nano", .sck = "PB5", .mosi = "PB3", .scl = "PC5", .sda = "PC4", \
    .adc_pins = {"PC0", "PC1", "PC2", "PC3", "PC4", "PC5"}
#define MEGA_BUSES .sck = "PB1", .mosi = "PB2", .scl = "PD0", .sda = "PD1"
#define DIP40_PINS .sck = "PB7", .mosi = "PB5", .scl = "PC0", .sda = "PC1", .adc_pins = {WHOLE_PORT("PA")}
#define NEWER_MEGA .sleep_register = 0x53, .sleep_mode_bits = 0x0E, .registers = &mega_registers
#define OLDER(bits, map) .sleep_register = 0x55, .sleep_mode_bits = (bits), .registers = &(map)

/* clang-format off */
static const chip_t chips[] = {
    {"atmega48 atmega88 atmega168 atmega328", UNO_PINS, NEWER_MEGA},
    {"atmega8", UNO_PINS, OLDER(0x70, old_registers)},
    {"atmega1280 atmega2560", .board = "mega", MEGA_BUSES, .adc_pins = {WHOLE_PORT("PF"), WHOLE_PORT("PK")}, NEWER_MEGA},
    {"atmega1281 atmega128rfa1 atmega128rfr2", MEGA_BUSES, .adc_pins = {WHOLE_PORT("PF")}, NEWER_MEGA},
    {"atmega128", MEGA_BUSES, .adc_pins = {WHOLE_PORT("PF")}, OLDER(0x1C, old_registers)},
    {"atmega32u4", .board = "leonardo", MEGA_BUSES, NEWER_MEGA, .fast_timer = FAST_TIMER_4, .has_usb = true,
     .adc_pins = {"PF0", "PF1", [4] = "PF4", "PF5", "PF6", "PF7", "PD4", "PD6", "PD7", "PB4", "PB5", "PB6"}},
    {"atmega164 atmega324 atmega324a atmega644 atmega1284", DIP40_PINS, NEWER_MEGA},
    {"atmega16", DIP40_PINS, OLDER(0xB0, old_registers)},
    {"atmega32", DIP40_PINS, OLDER(0x70, old_registers)},
    {"at90usb162", .sck = "PB1", .mosi = "PB2", NEWER_MEGA},
    {"attiny25 attiny45 attiny85", .adc_pins = {"PB5", "PB2", "PB4", "PB3"}, OLDER(0x18, tiny_x5_registers),
     .usi = {.clock = "PB2", .data_in = "PB0", .data_out = "PB1", .start_vector = 13}, .fast_timer = FAST_TIMER_1},
    {"attiny24 attiny44 attiny84", .adc_pins = {WHOLE_PORT("PA")}, OLDER(0x18, tiny_registers),
     .usi = {.clock = "PA4", .data_in = "PA6", .data_out = "PA5", .start_vector = 15}},
    {"attiny2313 attiny2313a attiny4313", OLDER(0x50, tiny_registers),
     .usi = {.clock = "PB7", .data_in = "PB5", .data_out = "PB6", .start_vector = 15}},
    {"attiny13", .adc_pins = {"PB5", "PB2", "PB4", "PB3"}, OLDER(0x18, tiny_registers)},
};
/* clang-format on */

const chip_t *chip_of_core(const char *core)
{
    static const chip_t unknown = {.registers = &old_registers};
    for (const chip_t *chip = chips; chip < chips + LENGTH(chips); chip++)
        if (is_in_list(core, strlen(core), chip->cores))
            return chip;
    return &unknown;
}
