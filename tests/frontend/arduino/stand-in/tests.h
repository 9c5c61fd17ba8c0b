/* The suite's C helpers, and what a test of an Uno includes. */
#ifndef OLEDEMU_TESTS_ARDUINO_TESTS_H
#define OLEDEMU_TESTS_ARDUINO_TESTS_H

#include <Arduino.h>
#include <check.h>
#include <oledemu_arduino.h>

extern "C" {
#include "tests/frontend/stand-ins/module.h"
}

#define assert_text(string, expected) ck_assert_msg((string) == (expected), "'%s'", String(string).c_str())

#endif
