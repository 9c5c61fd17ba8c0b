/* For the linter, which reads examples/library before the build has made the real one. */
#include "frontend/shims/stm32/oledemu_stm32.h"
