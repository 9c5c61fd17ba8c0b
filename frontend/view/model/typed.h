/* The lines of a trace that were typed at the prompt. Each acts at its own place, whenever the player passes it. */
#ifndef OLEDEMU_VIEW_TYPED_H
#define OLEDEMU_VIEW_TYPED_H

#include "frontend/common/error.h"
#include "frontend/view/model/stepper.h"

enum { MAX_TYPED_LINES = 64, TYPED_LINE_BYTES = 256 };

typedef struct {
    uint64_t step; /* it acts after this step */
    ps_t after_ps; /* and this much later, but not after the next step has begun */
    char text[TYPED_LINE_BYTES];
    char meaning[TYPED_LINE_BYTES]; /* the names and the values of its commands */
} typed_line_t;

/* In the order in which they act. */
typedef struct {
    typed_line_t lines[MAX_TYPED_LINES];
    unsigned count;
} typed_t;

/* False if the line has a mistake, or if the module refuses it. */
bool typed_apply(stepper_t *stepper, const char *text, stamp_t stamp, error_text_t *error);

#endif
