/* What the program's processes noted as they ran, turned into the likely causes of a failure. */
#ifndef OLEDEMU_LINUX_NOTES_H
#define OLEDEMU_LINUX_NOTES_H

#include "frontend/linux/folder.h"
#include "frontend/session/session.h"

/* Gives a warning for each cause. `pid` is that of the program itself. */
void notes_explain_failure(const folder_t *folder, pid_t pid, session_t *session);

#endif
