/* Init code that could be read only in part gets no findings, so its picture must speak for itself. */
#ifndef OLEDEMU_DOUBT_H
#define OLEDEMU_DOUBT_H

#include "frontend/session/session.h"

/* False if the input has a gap, and the glass is dark or does not show the test card, either way up. What is missing
 * is then the suspect, and not the code. */
bool session_has_verdict(const session_t *session, error_text_t *error);

#endif
