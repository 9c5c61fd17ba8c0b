#include "frontend/common/output_file.h"

#include <errno.h>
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

static FILE *open_beside(output_t *output)
{
    output->target = realpath(output->path, NULL);
    if (!output->target)
        output->target = strdup(output->path);
    if (!output->target || asprintf(&output->temporary, "%s.%d.part", output->target, (int)getpid()) < 0) {
        output->temporary = NULL;
        return NULL;
    }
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
    fail(error, "%s: cannot be written: %s", path, strerror(errno));
    output_abandon(output);
    return false;
}

void output_abandon(output_t *output)
{
    if (output->file && output->file != stdout)
        fclose(output->file);
    if (output->temporary)
        unlink(output->temporary);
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
        written = fail(error, "%s: cannot be written: %s", output->path, strerror(errno));
    output_abandon(output);
    return written;
}
