/* For the linter, which reads examples/library before the build has made the real one. */
#include "frontend/stand-ins/stm32/oledemu_stm32.h"
