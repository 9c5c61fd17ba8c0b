#include "frontend/common/output_file.h"

#include <errno.h>
#include <libgen.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool is_standard_stream(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

bool wants_color(FILE *stream)
{
    const char *no_color = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return isatty(fileno(stream)) && !(no_color && *no_color) && !(terminal && strcmp(terminal, "dumb") == 0);
}

shown_path_t shown_path(const char *path)
{
    shown_path_t shown = {""};
    for (size_t length = 0; *path && length + 2 < sizeof shown.text; path++) {
        if (*path == '\n')
            shown.text[length++] = '\\';
        shown.text[length++] = (char)(*path == '\n' ? 'n' : *path);
    }
    return shown;
}

static bool is_same_file(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

bool output_spares(const char *output, const char *input, error_text_t *error)
{
    struct stat written, read;
    if (!output || !input || is_standard_stream(output) || stat(output, &written) != 0 || !S_ISREG(written.st_mode) ||
        (is_standard_stream(input) ? fstat(STDIN_FILENO, &read) : stat(input, &read)) != 0)
        return true;
    /* Only the channel files of a folder are read. */
    char *path = S_ISDIR(read.st_mode) && has_extension(output, ".bin") ? realpath(output, NULL) : NULL;
    bool is_input = (!path || stat(dirname(path), &written) == 0) && is_same_file(&written, &read);
    free(path);
    return !is_input || fail(error, "%s is an input, and would be overwritten; give the output another name",
                             shown_path(output).text);
}

/* ---- Part files that a signal would leave behind ---- */

enum { MOST_OPEN_OUTPUTS = 16 };

static _Atomic(char *) part_files[MOST_OPEN_OUTPUTS];
static pid_t owner; /* a child inherits the handler, and must leave the files alone */

static void remove_part_files(int signal_number)
{
    for (size_t i = 0; i < MOST_OPEN_OUTPUTS && getpid() == owner; i++) {
        char *path = atomic_exchange(&part_files[i], NULL);
        if (path)
            unlink(path);
    }
    raise(signal_number);
}

/* A signal that the program handles or ignores is left as it is. */
static void catch_fatal_signals(void)
{
    static const int fatal[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXFSZ};
    struct sigaction action = {.sa_handler = remove_part_files, .sa_flags = (int)SA_RESETHAND}, old;
    owner = getpid();
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
        if (sigaction(fatal[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(fatal[i], &action, NULL);
}

static void replace_part_file(char *old, char *path)
{
    for (size_t i = 0; i < MOST_OPEN_OUTPUTS; i++) {
        char *expected = old;
        if (atomic_compare_exchange_strong(&part_files[i], &expected, path))
            return;
    }
}

/* ---- Writing ---- */

static FILE *open_beside(output_t *output)
{
    output->target = realpath(output->path, NULL);
    if (!output->target)
        output->target = strdup(output->path);
    if (!output->target || asprintf(&output->temporary, "%s.%d.part", output->target, (int)getpid()) < 0) {
        output->temporary = NULL;
        return NULL;
    }
    catch_fatal_signals();
    replace_part_file(NULL, output->temporary);
    return fopen(output->temporary, "wbe");
}

bool output_open(output_t *output, const char *path, error_text_t *error)
{
    struct stat status;
    *output = (output_t){.path = strdup(path)};
    if (is_standard_stream(path))
        output->file = stdout;
    else if (strncmp(path, "/dev/", 5) == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode)))
        output->file = fopen(path, "wbe");
    else if (output->path)
        output->file = open_beside(output);
    if (output->file)
        return true;
    fail(error, "%s: cannot be written: %s", shown_path(path).text, strerror(errno));
    output_abandon(output);
    return false;
}

void output_abandon(output_t *output)
{
    if (output->file && output->file != stdout)
        fclose(output->file);
    if (output->temporary) {
        unlink(output->temporary);
        replace_part_file(output->temporary, NULL);
    }
    free(output->path);
    free(output->target);
    free(output->temporary);
    *output = (output_t){0};
}

bool output_commit(output_t *output, error_text_t *error)
{
    bool written = fflush(output->file) == 0 && !ferror(output->file);
    if (output->file != stdout)
        written &= fclose(output->file) == 0;
    output->file = NULL;
    if (!written || (output->temporary && rename(output->temporary, output->target) != 0))
        written = fail(error, "%s: cannot be written: %s", shown_path(output->path).text, strerror(errno));
    output_abandon(output);
    return written;
}
