/* SIGSEGV and SIGTRAP, which the mapped registers share with the program. */
#ifndef OLEDEMU_PRELOAD_SIGNALS_H
#define OLEDEMU_PRELOAD_SIGNALS_H

#include "frontend/linux/preload/preload.h"

#include <signal.h>

/* Gives false if the signal is none of its business, and the program's own handler gets it. */
typedef bool (*trap_fn)(const siginfo_t *info, ucontext_t *context);

/* From now on `trap` sees both signals first, whatever handlers the program sets. */
void signals_take_traps(trap_fn trap);

#endif
