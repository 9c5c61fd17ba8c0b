/* A stand-in for the Arduino core, written from the Arduino Language Reference. */
#ifndef Arduino_h
#define Arduino_h

/* The C library of this computer declares more than a chip's does. These names are left to the sketch. */
#define index oledemu_core_index
#define gamma oledemu_core_gamma
#define j0 oledemu_core_j0
#define j1 oledemu_core_j1
#define y0 oledemu_core_y0
#define y1 oledemu_core_y1
#define yn oledemu_core_yn
#define select oledemu_core_select
#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#undef index
#undef gamma
#undef j0
#undef j1
#undef y0
#undef y1
#undef yn
#undef select

#include "binary.h"
#include "pgmspace.h"
#include "pins_arduino.h"

#ifndef ARDUINO
#define ARDUINO 10819
#endif

typedef bool boolean;
typedef uint8_t byte;
typedef uint16_t word;

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define EULER 2.71828182845904523536

#define constrain(value, low, high) ((value) < (low) ? (low) : (value) > (high) ? (high) : (value))
#define radians(angle) ((angle)*DEG_TO_RAD)
#define degrees(angle) ((angle)*RAD_TO_DEG)
#define sq(value) ((value) * (value))

#define bit(number) (1UL << (number))
#define _BV(number) (1 << (number)) /* NOLINT(bugprone-reserved-identifier): avr-libc's name */
#define bitRead(value, number) (((value) >> (number)) & 1)
#define bitSet(value, number) ((value) |= 1UL << (number))
#define bitClear(value, number) ((value) &= ~(1UL << (number)))
#define bitToggle(value, number) ((value) ^= 1UL << (number))
#define bitWrite(value, number, level) ((level) ? bitSet(value, number) : bitClear(value, number))
#define lowByte(value) ((uint8_t)((value)&0xFF))
#define highByte(value) ((uint8_t)((value) >> 8))

#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)
#define clockCyclesToMicroseconds(cycles) ((cycles) / clockCyclesPerMicrosecond())
#define microsecondsToClockCycles(duration_us) ((duration_us)*clockCyclesPerMicrosecond())

#define digitalPinToInterrupt(pin) oledemu_core_interrupt_of(pin)
#define interrupts() ((void)oledemu_core_mask_interrupts(false))
#define noInterrupts() ((void)oledemu_core_mask_interrupts(true))
#define sei() interrupts()
#define cli() noInterrupts()

/* The chips' C libraries have these two, and glibc has them only from version 2.38. */
#define strlcpy(to, from, size) ((size_t)snprintf(to, size, "%s", from))
#define strlcat(to, from, size) oledemu_core_strlcat(to, from, size)

static inline size_t oledemu_core_strlcat(char *to, const char *from, size_t size)
{
    const size_t used = strnlen(to, size);
    return used + strlcpy(to + used, from, size - used);
}

/* Some libraries ask for a pin's register whether they need it or not. A run that writes to it ends, with a message.
 * The mask has two bits, so that setting it and clearing it both leave a trace. */
#define digitalPinToPort(pin) 0
#define digitalPinToBitMask(pin) 3U
#if defined ESP32 || defined ESP8266
#define portOutputRegister(port) oledemu_core_port_register()
#else
#define portOutputRegister(port) ((volatile uint8_t *)oledemu_core_port_register())
#endif
#define portInputRegister(port) portOutputRegister(port)

#define DEFAULT 1
#define EXTERNAL 0
#define INTERNAL 3

#ifndef __cplusplus
#define min(one, other) ((one) < (other) ? (one) : (other))
#define max(one, other) ((one) > (other) ? (one) : (other))
#else

/* An AVR's core has macros for these three, so they take any mix of types. */
template <class One, class Other> constexpr auto min(One one, Other other) -> decltype(one + other)
{
    using Result = decltype(one + other);
    return Result(other) < Result(one) ? Result(other) : Result(one);
}

template <class One, class Other> constexpr auto max(One one, Other other) -> decltype(one + other)
{
    using Result = decltype(one + other);
    return Result(one) < Result(other) ? Result(other) : Result(one);
}

constexpr unsigned abs(unsigned value)
{
    return value;
}

constexpr unsigned long abs(unsigned long value)
{
    return value;
}

inline uint16_t makeWord(uint8_t high, uint8_t low)
{
    return uint16_t(high << 8 | low);
}

inline uint16_t makeWord(uint16_t value)
{
    return value;
}

#define word(...) makeWord(__VA_ARGS__)

/* A chip does not stop at a division by zero. */
inline long map(long value, long from_low, long from_high, long to_low, long to_high)
{
    return from_low == from_high ? -1 : (value - from_low) * (to_high - to_low) / (from_high - from_low) + to_low;
}

inline void randomSeed(unsigned long seed)
{
    oledemu_core_seed(uint32_t(seed));
}

inline long random(long limit)
{
    return limit ? long(oledemu_core_random()) % limit : 0;
}

inline long random(long least, long limit)
{
    return least < limit ? random(limit - least) + least : least;
}

inline unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout_us = 1000000)
{
    return oledemu_core_pulse_in(pin, level, timeout_us);
}

#define pulseInLong pulseIn

#include "WCharacter.h"
#include "oledemu_arduino_idle.h"

#include "HardwareSerial.h"
#if defined ESP32 || defined ESP8266
#include "Esp.h"
#endif
#endif

#endif
