/* `oledemu exec`: a Linux program, with the module behind its /dev/i2c-N, /dev/spidevB.C and /dev/gpiochipN. */
#ifndef OLEDEMU_LINUX_EXEC_H
#define OLEDEMU_LINUX_EXEC_H

#include "frontend/session/options.h"

exit_status_t verb_exec(const options_t *options);

#endif
