/* --expect: the library's comparison with a golden, with PNG added. */
#ifndef OLEDEMU_EXPECT_H
#define OLEDEMU_EXPECT_H

#include "frontend/session/session.h"

/* Sets the session's verdict and difference. False if the golden is unusable, which is not a verdict on the run. */
bool session_expect(session_t *session, error_text_t *error);

#endif
