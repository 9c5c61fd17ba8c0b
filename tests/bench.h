/* A module on the bench: made and driven by trace lines, which are split by "; " to keep the tests short. */
#ifndef OLEDEMU_TESTS_BENCH_H
#define OLEDEMU_TESTS_BENCH_H

#include "emu/inspect.h"
#include "tests/suite.h"

/* Each call replaces the instance that the last one gave. RAM starts blank unless the lines say otherwise. */
oledemu_t *bench(const char *panel, const char *lines);

/* A chip whose SEG n is x = n and whose COM n is y = n, with VCC from outside. The SSD1322 has only its first and
 * last 128 segments. */
oledemu_t *bare_chip(const char *controller, const char *lines);

void play(oledemu_t *oled, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* NULL if there is none. */
const oledemu_finding_t *finding_of(oledemu_t *oled, const char *rule);

/* The lit pixels, as "x,y" or "x,y=level" in reading order, split by spaces. */
const char *lit_pixels(oledemu_t *oled);

#endif
