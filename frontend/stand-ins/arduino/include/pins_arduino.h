/* The board, which is chosen by the macro that its real core defines. Without one it is an Uno.
 * Each gives its pins' names, and the three lists of oledemu_core_chip_t. */
#ifndef OLEDEMU_PINS_ARDUINO_H
#define OLEDEMU_PINS_ARDUINO_H

#include "oledemu_arduino_core.h"

#if defined ARDUINO_ARCH_ESP32 && !defined ESP32
#define ESP32 1
#elif defined ARDUINO_ARCH_ESP8266 && !defined ESP8266
#define ESP8266 1
#endif

/* clang-format off */
#if defined ESP32 && defined CONFIG_IDF_TARGET_ESP32C3
#define OLEDEMU_CORE_BOARD "esp32-c3"
#define NUM_DIGITAL_PINS 22
#define LED_BUILTIN 8
#define OLEDEMU_CORE_HZ 160000000L
static const uint8_t SDA = 8, SCL = 9, SS = 7, MOSI = 6, MISO = 5, SCK = 4, RX = 20, TX = 21;
static const uint8_t A0 = 0, A1 = 1, A2 = 2, A3 = 3, A4 = 4, A5 = 5;
#define OLEDEMU_CORE_LISTS {0, 1, 2, 3, 4, 5, -1}, {-1}, {-1}

#elif defined ESP32 && defined CONFIG_IDF_TARGET_ESP32S3
#define OLEDEMU_CORE_BOARD "esp32-s3"
#define NUM_DIGITAL_PINS 49
#define LED_BUILTIN 48
static const uint8_t SDA = 8, SCL = 9, SS = 10, MOSI = 11, MISO = 13, SCK = 12, RX = 44, TX = 43;
static const uint8_t A0 = 1, A1 = 2, A2 = 3, A3 = 4, A4 = 5, A5 = 6, A6 = 7, A7 = 8, A8 = 9, A9 = 10;
#define OLEDEMU_CORE_LISTS {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, -1}, {-1}, {-1}

#elif defined ESP32
#define OLEDEMU_CORE_BOARD "esp32"
#define NUM_DIGITAL_PINS 40
#define LED_BUILTIN 2
static const uint8_t SDA = 21, SCL = 22, SS = 5, MOSI = 23, MISO = 19, SCK = 18, RX = 3, TX = 1;
static const uint8_t A0 = 36, A3 = 39, A4 = 32, A5 = 33, A6 = 34, A7 = 35, A10 = 4, A11 = 0, A12 = 2, A13 = 15,
                     A14 = 13, A15 = 12, A16 = 14, A17 = 27, A18 = 25, A19 = 26;
#define OLEDEMU_CORE_LISTS {36, 37, 38, 39, 32, 33, 34, 35, -2, -2, 4, 0, 2, 15, 13, 12, 14, 27, 25, 26, -1}, {-1}, {-1}

#elif defined ESP8266
#define OLEDEMU_CORE_BOARD "esp8266"
#define NUM_DIGITAL_PINS 17
#define LED_BUILTIN 2
static const uint8_t SDA = 4, SCL = 5, SS = 15, MOSI = 13, MISO = 12, SCK = 14, RX = 3, TX = 1, A0 = 17;
static const uint8_t D0 = 16, D1 = 5, D2 = 4, D3 = 0, D4 = 2, D5 = 14, D6 = 12, D7 = 13, D8 = 15, D9 = 3, D10 = 1;
#define OLEDEMU_CORE_LISTS {17, -1}, {-1}, {16, 5, 4, 0, 2, 14, 12, 13, 15, 3, 1, -1}

#elif defined ARDUINO_AVR_MEGA2560
#define OLEDEMU_CORE_BOARD "mega"
#define NUM_DIGITAL_PINS 70
#define E2END 4095
static const uint8_t SDA = 20, SCL = 21, SS = 53, MOSI = 51, MISO = 50, SCK = 52;
static const uint8_t A0 = 54, A1 = 55, A2 = 56, A3 = 57, A4 = 58, A5 = 59, A6 = 60, A7 = 61, A8 = 62, A9 = 63,
                     A10 = 64, A11 = 65, A12 = 66, A13 = 67, A14 = 68, A15 = 69;
#define OLEDEMU_CORE_LISTS \
    {54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, -1}, {2, 3, 21, 20, 19, 18, -1}, {-1}

#elif defined ARDUINO_AVR_LEONARDO
#define OLEDEMU_CORE_BOARD "leonardo"
#define NUM_DIGITAL_PINS 31
#define OLEDEMU_CORE_HAS_USB true
static const uint8_t SDA = 2, SCL = 3, SS = 17, MOSI = 16, MISO = 14, SCK = 15;
static const uint8_t A0 = 18, A1 = 19, A2 = 20, A3 = 21, A4 = 22, A5 = 23, A6 = 24, A7 = 25, A8 = 26, A9 = 27,
                     A10 = 28, A11 = 29;
#define OLEDEMU_CORE_LISTS {18, 19, 20, 21, 22, 23, 4, 6, 8, 9, 10, 12, -1}, {3, 2, 0, 1, 7, -1}, {-1}

#else
#define OLEDEMU_CORE_BOARD "uno"
#define NUM_DIGITAL_PINS 20
static const uint8_t SDA = 18, SCL = 19, SS = 10, MOSI = 11, MISO = 12, SCK = 13;
static const uint8_t A0 = 14, A1 = 15, A2 = 16, A3 = 17, A4 = 18, A5 = 19, A6 = 20, A7 = 21;
#define OLEDEMU_CORE_LISTS {14, 15, 16, 17, 18, 19, 20, 21, -1}, {2, 3, -1}, {-1}
#endif
/* clang-format on */

#if defined ESP32
#define OLEDEMU_CORE_FAMILY OLEDEMU_CORE_ESP32
#ifndef OLEDEMU_CORE_HZ
#define OLEDEMU_CORE_HZ 240000000L
#endif
#elif defined ESP8266
#define OLEDEMU_CORE_FAMILY OLEDEMU_CORE_ESP8266
#define OLEDEMU_CORE_HZ 80000000L
#else
#define OLEDEMU_CORE_FAMILY OLEDEMU_CORE_AVR
#define OLEDEMU_CORE_HZ 16000000L
#define LED_BUILTIN 13
#ifndef E2END
#define E2END 1023
#endif
#endif

#if defined ESP32 || defined ESP8266
#define OLEDEMU_CORE_SIZES 128, 4096
#else
#define OLEDEMU_CORE_SIZES 32, E2END + 1
#endif

#ifndef F_CPU
#define F_CPU OLEDEMU_CORE_HZ
#endif
#ifndef OLEDEMU_CORE_SUPPLY_MV
#define OLEDEMU_CORE_SUPPLY_MV (OLEDEMU_CORE_FAMILY == OLEDEMU_CORE_AVR ? 5000 : 3300)
#endif
#ifndef OLEDEMU_CORE_HAS_USB
#define OLEDEMU_CORE_HAS_USB false
#endif

/* Every C++ file has a copy, and the linker keeps one. */
#ifdef __cplusplus
/* clang-format off */
extern "C" __attribute__((used)) inline const oledemu_core_chip_t oledemu_core_chip = {
    OLEDEMU_CORE_BOARD, OLEDEMU_CORE_FAMILY, F_CPU, OLEDEMU_CORE_SUPPLY_MV, OLEDEMU_CORE_SIZES, OLEDEMU_CORE_HAS_USB,
    NUM_DIGITAL_PINS, A0, SDA, SCL, SCK, MOSI, SS, OLEDEMU_CORE_LISTS};
/* clang-format on */
#endif

#endif
