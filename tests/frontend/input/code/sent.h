/* What a piece of code sends, in a short form: "AE A8 3F data 00 FF wait 10ms res 0 i2c 3C 00 AF stop cmd A6".
 * An unknown byte is "??". */
#ifndef OLEDEMU_TESTS_CODE_SENT_H
#define OLEDEMU_TESTS_CODE_SENT_H

#include <string.h>

#include "tests/frontend/input/recording.h"
#include "tests/suite.h"

typedef struct {
    bool succeeded, has_gap;
    error_text_t error;
    char traffic[4096];
    char lines[1024]; /* of each event */
    char choices[512], warnings[16384];
} sent_t;

/* Good until the next call. `entry` may be NULL. */
const sent_t *sent_by(const char *code, const char *entry);

const sent_t *sent_for(const char *panel, const char *code);
const sent_t *sent_with(const char *code, const char *panel, input_options_t options);

#define assert_reading(panel, code, want, gap)                                                            \
    do {                                                                                                  \
        const sent_t *sent_ = sent_for(panel, code);                                                      \
        ck_assert_msg(sent_->succeeded, "%s", sent_->error.text);                                         \
        ck_assert_str_eq(sent_->traffic, want);                                                           \
        ck_assert_msg(sent_->has_gap == (gap), "has_gap is %d: %.900s", sent_->has_gap, sent_->warnings); \
    } while (0)

/* The first lets the findings stand, and the second withholds them. */
#define assert_reads(panel, code, want) assert_reading(panel, code, want, false)
#define assert_reads_in_part(panel, code, want) assert_reading(panel, code, want, true)

#define assert_sends_and_warns(code, want, warning)                                \
    do {                                                                           \
        const sent_t *sent_ = sent_by(code, NULL);                                 \
        ck_assert_msg(sent_->succeeded, "%s", sent_->error.text);                  \
        ck_assert_str_eq(sent_->traffic, want);                                    \
        ck_assert_msg(*(warning) || !*sent_->warnings, "%.900s", sent_->warnings); \
        assert_contains(sent_->warnings, warning);                                 \
    } while (0)

#define assert_sends(code, want) assert_sends_and_warns(code, want, "")

#endif
