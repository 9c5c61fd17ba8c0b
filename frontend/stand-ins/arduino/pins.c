/* Digital and analog pins, and their interrupts. */
#include "frontend/stand-ins/arduino/core.h"

#include <string.h>

/* About what pinMode() and digitalWrite() take in an AVR's core, which looks each pin up in three tables. */
enum { AVR_PIN_CYCLES = 56 };

/* An AVR's conversion takes 13 clocks, at 1/128 of the CPU's clock (the ATmega328P's datasheet, "ADC"). */
enum { AVR_ADC_CYCLES = 13 * 128, ESP_ADC_US = 10 };

enum { UNTOUCHED_REGISTER = 1, HALF_DUTY = 128 };

typedef struct {
    void (*handler)(void);
    void (*handler_with_argument)(void *argument);
    void *argument;
} interrupt_t;

static struct {
    interrupt_t interrupts[BOARD_GPIOS];
    bool is_open_drain[BOARD_GPIOS];
    unsigned adc_bits; /* 0 until the sketch sets it */
} pins;

static volatile uint32_t port_register = UNTOUCHED_REGISTER;

void sdk_reset_pins(void)
{
    memset(&pins, 0, sizeof pins);
    port_register = UNTOUCHED_REGISTER;
}

int sdk_listed_pin(const int8_t *list, unsigned number)
{
    for (; *list != -1; list++)
        if (!number--)
            return *list;
    return -1;
}

/* A Leonardo's A6 to A11 are second numbers for some of its digital pins. The pin 255 is no pin. */
oledemu_gpio_t sdk_gpio(int pin)
{
    const oledemu_core_chip_t *chip = &oledemu_core_chip;
    int listed = sdk_is_avr() && pin >= chip->a0 ? sdk_listed_pin(chip->analog_pins, (unsigned)(pin - chip->a0)) : -1;
    return pin < 0 || pin >= UINT8_MAX ? 0 : OLEDEMU_ARDUINO_PIN(listed < 0 ? pin : listed);
}

void sdk_give_pin(oledemu_gpio_t gpio, const void *port)
{
    board_gpio(gpio)->mode = port ? BOARD_PERIPHERAL : BOARD_INPUT;
    board_gpio(gpio)->port = port;
    board_drive(gpio);
}

volatile uint32_t *oledemu_core_port_register(void)
{
    return &port_register;
}

static void take_cycles(uint64_t cycles)
{
    board_wait_for(
        (board_wait_t){.until_ps = board_deadline(cycles, OLEDEMU_S / oledemu_core_chip.cpu_hz), .is_brief = true});
}

void sdk_check_port_register(void)
{
    if (port_register == UNTOUCHED_REGISTER)
        return;
    board_give_up(sdk_is_avr() ? "the sketch writes to the chip's port registers, which the stand-in does not have. "
                                 "Build it for the chip, and run it with 'oledemu avr'"
                               : "the sketch writes to the chip's GPIO registers, which the stand-in does not have. "
                                 "Adafruit's BusIO does that for software SPI. Use hardware SPI, or --board uno");
}

static void enter_pin_call(void)
{
    sdk_check_port_register();
    if (sdk_is_avr())
        take_cycles(AVR_PIN_CYCLES);
}

/* An AVR's ports override a pin's mode for as long as they are on. The other chips give the pin back. */
static bool is_kept_by_port(const board_gpio_t *state)
{
    return state->mode == BOARD_PERIPHERAL && sdk_is_avr();
}

/* On an AVR, one bit is both an output's level and an input's pull-up. */
void pinMode(uint8_t pin, uint8_t mode)
{
    oledemu_gpio_t gpio = sdk_gpio(pin);
    board_gpio_t *state = board_gpio(gpio);
    enter_pin_call();
    if (is_kept_by_port(state))
        return;
    pins.is_open_drain[gpio] = mode == OUTPUT_OPEN_DRAIN;
    state->mode = mode == OUTPUT || (mode == OUTPUT_OPEN_DRAIN && !state->latch) ? BOARD_OUTPUT : BOARD_INPUT;
    state->pulled_up = mode == INPUT_PULLUP || mode == OUTPUT_OPEN_DRAIN;
    state->pulled_down = mode == INPUT_PULLDOWN;
    if (sdk_is_avr() && mode != OUTPUT)
        state->latch = state->pulled_up;
    board_drive(gpio);
}

void digitalWrite(uint8_t pin, uint8_t level)
{
    oledemu_gpio_t gpio = sdk_gpio(pin);
    board_gpio_t *state = board_gpio(gpio);
    enter_pin_call();
    if (sdk_is_avr() && state->mode != BOARD_OUTPUT && state->mode != BOARD_PERIPHERAL)
        state->pulled_up = level;
    if (pins.is_open_drain[gpio] && state->mode != BOARD_PERIPHERAL) {
        state->mode = level ? BOARD_INPUT : BOARD_OUTPUT;
        state->latch = level;
        board_drive(gpio);
    } else {
        board_write(gpio, level);
    }
}

int digitalRead(uint8_t pin)
{
    return board_read(sdk_gpio(pin));
}

/* There is no PWM, so the pin takes the level that it would have for most of the time. */
void analogWrite(uint8_t pin, int value)
{
    pinMode(pin, OUTPUT);
    digitalWrite(pin, value >= HALF_DUTY);
}

void oledemu_arduino_set_voltage(oledemu_gpio_t gpio, uint32_t millivolts)
{
    oledemu_set_input(gpio, millivolts > oledemu_core_chip.supply_mv / 2);
    board_gpio(gpio)->outside_mv = millivolts;
}

/* But for the ESP32, a small number is that of an analog input, and not of a pin. */
uint32_t analogReadMilliVolts(uint8_t pin)
{
    const oledemu_core_chip_t *chip = &oledemu_core_chip;
    int listed = chip->family != OLEDEMU_CORE_ESP32 && pin < chip->a0 ? sdk_listed_pin(chip->analog_pins, pin) : -1;
    const board_gpio_t *state = board_gpio(sdk_gpio(listed < 0 ? pin : listed));
    take_cycles(sdk_is_avr() ? AVR_ADC_CYCLES : ESP_ADC_US * (chip->cpu_hz / 1000000) + 1);
    return state->is_driven_outside ? state->outside_mv : state->pulled_up ? chip->supply_mv : 0;
}

void analogReadResolution(int bits)
{
    pins.adc_bits = bits < 1 ? 1 : bits > 16 ? 16 : (unsigned)bits;
}

int analogRead(uint8_t pin)
{
    unsigned bits = pins.adc_bits ? pins.adc_bits : oledemu_core_chip.family == OLEDEMU_CORE_ESP32 ? 12 : 10;
    uint64_t reading = ((uint64_t)analogReadMilliVolts(pin) << bits) / oledemu_core_chip.supply_mv;
    return reading >> bits ? (1 << bits) - 1 : (int)reading;
}

void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t bit_order, uint8_t value)
{
    for (unsigned i = 0; i < 8; i++) {
        digitalWrite(data_pin, value >> (bit_order == LSBFIRST ? i : 7 - i) & 1);
        digitalWrite(clock_pin, HIGH);
        digitalWrite(clock_pin, LOW);
    }
}

uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t bit_order)
{
    int value = 0;
    for (unsigned i = 0; i < 8; i++) {
        digitalWrite(clock_pin, HIGH);
        value |= digitalRead(data_pin) << (bit_order == LSBFIRST ? i : 7 - i);
        digitalWrite(clock_pin, LOW);
    }
    return (uint8_t)value;
}

typedef struct {
    oledemu_gpio_t gpio;
    bool high;
} level_t;

static bool has_level(const void *context)
{
    const level_t *level = context;
    return board_level(level->gpio) == level->high;
}

static bool wait_for_level(uint8_t pin, bool high, uint64_t until_ps)
{
    level_t level = {sdk_gpio(pin), high};
    return board_wait_for((board_wait_t){.until_ps = until_ps, .is_done = has_level, .context = &level});
}

/* A pulse that has already begun does not count. */
unsigned long oledemu_core_pulse_in(uint8_t pin, uint8_t level, unsigned long timeout_us)
{
    board_poll();
    uint64_t until_ps = board_deadline(timeout_us, OLEDEMU_US);
    if (!wait_for_level(pin, !level, until_ps) || !wait_for_level(pin, level, until_ps))
        return 0;
    uint64_t start_ps = board_now();
    return wait_for_level(pin, !level, until_ps) ? (unsigned long)((board_now() - start_ps) / OLEDEMU_US) : 0;
}

/* ---- Interrupts. An AVR has a few, with numbers of their own. On the other chips, every pin has one ---- */

int oledemu_core_interrupt_of(int pin)
{
    const int8_t *list = oledemu_core_chip.interrupt_pins;
    for (int number = 0; list[number] >= 0; number++)
        if (list[number] == pin)
            return number;
    return sdk_is_avr() ? NOT_AN_INTERRUPT : pin;
}

/* An interrupt on the level LOW comes once, as the pin falls. */
static void attach(uint8_t number, interrupt_t interrupt, int mode)
{
    oledemu_gpio_t gpio = sdk_gpio(sdk_is_avr() ? sdk_listed_pin(oledemu_core_chip.interrupt_pins, number) : number);
    unsigned edges = mode == CHANGE ? BOARD_RISING | BOARD_FALLING : mode == RISING ? BOARD_RISING : BOARD_FALLING;
    pins.interrupts[gpio] = interrupt;
    board_gpio(gpio)->edges = interrupt.handler || interrupt.handler_with_argument ? edges : 0;
}

void attachInterrupt(uint8_t interrupt, void (*handler)(void), int mode)
{
    attach(interrupt, (interrupt_t){.handler = handler}, mode);
}

void attachInterruptArg(uint8_t interrupt, void (*handler)(void *argument), void *argument, int mode)
{
    attach(interrupt, (interrupt_t){.handler_with_argument = handler, .argument = argument}, mode);
}

void detachInterrupt(uint8_t interrupt)
{
    attach(interrupt, (interrupt_t){0}, LOW);
}

void sdk_take_edge(oledemu_gpio_t gpio, bool rose)
{
    const interrupt_t *interrupt = &pins.interrupts[gpio];
    (void)rose;
    if (interrupt->handler)
        interrupt->handler();
    else if (interrupt->handler_with_argument)
        interrupt->handler_with_argument(interrupt->argument);
}
