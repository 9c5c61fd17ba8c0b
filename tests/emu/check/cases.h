/* Tables of cases for the rules. The search for causes is off, so each finding is as its rule makes it.
 *
 * A case has trace lines, a rule, and a pattern that one finding of that rule has to fit. In the pattern, * stands for
 * any text, and the end is left open. A finding is written like this, with its line, its byte and its count:
 *
 *   warning L2 B3 x1: The message. The fix. [the source] {the edit}
 *
 * An edit is like {B3-2 A8 3F}, which takes out two bytes from the third on, and puts others there. A byte that goes
 * as data has a d before it. The other kinds are {B3 wait 2 us}, {B3 clear}, {clock 8000000} and {address 78 3C}. */
#ifndef OLEDEMU_TESTS_CHECK_CASES_H
#define OLEDEMU_TESTS_CHECK_CASES_H

#include "tests/bench.h"

typedef struct {
    const char *lines; /* for an ssd1306-128x64, unless they name a panel */
    const char *rule;
    const char *pattern; /* NULL if the rule must not fire */
} rule_case_t;

/* Tries each case on a new module, and then checks that a reset or a power cycle, followed by a correct init, brings no
 * new finding. */
void check_cases(const rule_case_t *cases, size_t count);

/* The same, and each case also has to give its result on a module that has been in use, and has then had a reset or a
 * power cycle. */
void check_cases_from_every_start(const rule_case_t *cases, size_t count);

/* For a module that has been driven in some other way. */
void check_finding(oledemu_t *oled, const char *rule, const char *pattern);

/* 8 bytes of commands on line 1, a blank picture on line 2, and AF on line 3, which is byte 1033. */
#define LIT "cmd D5 80 8D 14 A1 C8 20 00; data 00*1024; cmd AF; "

#endif
