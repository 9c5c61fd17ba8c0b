/* Gives a front end the advice in a reader's messages as data, so that a person can follow it with one click. */
#ifndef OLEDEMU_INPUT_ADVISOR_H
#define OLEDEMU_INPUT_ADVISOR_H

#include "frontend/input/edges/wiring.h"

typedef struct advisor {
    void *context;

    /* The next warning advises these options, or the error does if no warning follows. They are written as on the
     * command line. An option has no value if the person must choose one. */
    void (*options)(void *context, const char *options);

    /* A capture is about to be judged with this wiring. Advice that no message has followed is void. `activity` has an
     * item for each channel, or is NULL. */
    void (*wiring)(void *context, const channel_table_t *channels, const wiring_t *wiring, const activity_t *activity);
} advisor_t;

static inline void advise_options(const advisor_t *advisor, const char *options)
{
    if (advisor)
        advisor->options(advisor->context, options);
}

static inline void advise_wiring(const advisor_t *advisor, const channel_table_t *channels, const wiring_t *wiring,
                                 const activity_t *activity)
{
    if (advisor)
        advisor->wiring(advisor->context, channels, wiring, activity);
}

#endif
