/* The options that a reader's messages advise. The page makes a button of each. */
#ifndef OLEDEMU_WEB_ADVICE_H
#define OLEDEMU_WEB_ADVICE_H

#include "frontend/session/session.h"

/* Forgets the advice for the last input, and gives the advisor for this session's options. */
const struct advisor *advice_start(const session_t *session);

/* Replies with the options that go with that warning. Past the last warning, they are those of the error. */
void reply_advice(unsigned warning);

#endif
