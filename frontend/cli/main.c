#include "frontend/cli/verbs.h"
#include "frontend/common/companion.h"
#include "frontend/linux/exec.h"
#include "frontend/session/session.h"

#include <errno.h>
#include <string.h>

static exit_status_t verb_run(const options_t *options)
{
    session_t session;
    error_text_t error;
    session_init(&session, options);
    exit_status_t status = session_replay(&session, &error) ? session_finish(&session, true) : complain(&error);
    session_close(&session);
    return status;
}

/* What needs SDL or simavr is a program of its own, so that this one needs neither. */
static exit_status_t hand_over(const char *program, const char *needs, char **argv)
{
    char path[PATH_MAX];
    error_text_t error;
    if (find_companion(program, path)) {
        platform_exec(path, argv);
        fail(&error, "%s: %s", path, strerror(errno));
    } else {
        fail(&error, "%s was not built, because %s was missing; 'make test' installs it and builds again", program,
             needs);
    }
    return complain(&error);
}

static exit_status_t perform(const options_t *options, char **argv)
{
    switch (options->verb) {
    case VERB_DECODE:
        return verb_decode(options);
    case VERB_FIX:
        return verb_fix(options);
    case VERB_CONVERT:
        return verb_convert(options);
    case VERB_VIEW:
        return hand_over("oledemu-view" PROGRAM_SUFFIX, "SDL2, SDL2_ttf or fontconfig", argv);
    case VERB_EXEC:
        return verb_exec(options);
    case VERB_ARDUINO:
        return verb_arduino(options, argv);
    case VERB_AVR:
        return hand_over("oledemu-avr" PROGRAM_SUFFIX, "simavr", argv);
    case VERB_FIRMWARE:
        return verb_firmware(options, argv);
    case VERB_PANELS:
        return verb_panels(options);
    case VERB_RULES:
        return verb_rules(options);
    case VERB_COMPLETIONS:
        return verb_completions(options);
    default:
        return verb_run(options);
    }
}

int main(int argc, char **argv)
{
    options_t options;
    error_text_t error;
    platform_start();
    if (argc < 2) {
        options_help(stderr, VERB_COUNT);
        return EXIT_UNUSABLE;
    }
    if (!options_parse(argc, argv, &options, &error))
        return complain(&error);
    if (options.help)
        options_help(stdout, options.verb);
    else if (options.version)
        printf("oledemu %s\n", oledemu_version());
    else
        return perform(&options, argv);
    return EXIT_FINE;
}
