/* The commands of `oledemu`. */
#ifndef OLEDEMU_VERBS_H
#define OLEDEMU_VERBS_H

#include "frontend/session/options.h"

exit_status_t verb_decode(const options_t *options);
exit_status_t verb_fix(const options_t *options);
exit_status_t verb_convert(const options_t *options);
exit_status_t verb_arduino(const options_t *options, char **argv);
exit_status_t verb_firmware(const options_t *options, char **argv);
exit_status_t verb_panels(const options_t *options);
exit_status_t verb_rules(const options_t *options);
exit_status_t verb_completions(const options_t *options);

#endif
