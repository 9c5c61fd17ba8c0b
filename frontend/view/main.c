/* oledemu-view, to which `oledemu view` hands its command line. */
#include "frontend/common/output_file.h"
#include "frontend/view/window.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* examples/weather.oled, by way of build.mk. */
extern const char view_example[];

/* The readers take a path, so the example becomes a temporary file. */
static bool open_example(debugger_t *debugger, error_text_t *error)
{
    char path[PATH_MAX];
    int descriptor = platform_temporary_descriptor();
    if (descriptor < 0 || !platform_write(descriptor, view_example, strlen(view_example)) ||
        !platform_descriptor_path(descriptor, path))
        return fail(error, "the example cannot be opened: %s", strerror(errno));
    debugger_open(debugger, path, "An example: drop a file here");
    return true;
}

static bool open_input(debugger_t *debugger, const options_t *options, error_text_t *error)
{
    const char *input = options->input, *stream = options->reply_fd ? "The running program" : "standard input";
    if (!input)
        return open_example(debugger, error);
    debugger_open(debugger, input, is_standard_stream(input) ? stream : input);
    return true;
}

/* What no edit of the file would mend is refused before there is a window. */
static bool check_options(const options_t *options, error_text_t *error)
{
    input_options_t reading;
    int reply = (int)options->reply_fd;
    if (options->input && !is_standard_stream(options->input) && access(options->input, R_OK) != 0)
        return fail(error, "%s: cannot open: %s", options->input, strerror(errno));
    /* A program that does not read its touches must not hold up the window. */
    if (reply && !platform_never_wait_to_write(reply))
        return fail(error, "--reply-fd %d: %s", reply, strerror(errno));
    return session_reading(options, &reading, error);
}

static bool view(const options_t *options, error_text_t *error)
{
    main_window_t *window = calloc(1, sizeof *window);
    debugger_t *debugger = window ? debugger_new(options, window_wake) : NULL;
    if (!debugger) {
        free(window);
        return fail(error, "not enough memory");
    }
    bool is_fine =
        window_open(window, error) && open_input(debugger, options, error) && window_run(window, debugger, error);
    debugger_free(debugger);
    window_close(window);
    free(window);
    return is_fine;
}

int main(int argc, char **argv)
{
    options_t options;
    error_text_t error;
    platform_start();
    if (!options_parse(argc, argv, &options, &error))
        return complain(&error);
    if (options.verb != VERB_VIEW || options.help || options.version) {
        options_help(stdout, VERB_VIEW);
        return options.help ? EXIT_FINE : EXIT_UNUSABLE;
    }
    platform_survive_closed_pipes();
    if (!check_options(&options, &error) || !view(&options, &error))
        return complain(&error);
    return EXIT_FINE;
}
