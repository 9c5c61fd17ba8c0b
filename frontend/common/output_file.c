#include "frontend/common/output_file.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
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
    return platform_is_terminal(stream) && !(no_color && *no_color) && !(terminal && strcmp(terminal, "dumb") == 0);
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

bool output_spares(const char *output, const char *input, error_text_t *error)
{
    if (!output || !input || is_standard_stream(output))
        return true;
    file_info_t written = platform_file_info(output),
                read = is_standard_stream(input) ? platform_descriptor_info(STDIN_FILENO) : platform_file_info(input);
    if (written.kind != FILE_REGULAR)
        return true;
    /* Only the channel files of a folder are read. */
    char path[PATH_MAX];
    if (read.kind == FILE_FOLDER && has_extension(output, ".bin") && platform_real_path(output, path)) {
        path[path_name(path) - path] = '\0';
        written = platform_file_info(path);
    }
    return !is_same_file(&written, &read) ||
           fail(error, "%s is an input, and would be overwritten. Give the output another name",
                shown_path(output).text);
}

/* ---- Part files that a signal would leave behind ---- */

enum { MOST_OPEN_OUTPUTS = 16 };

static _Atomic(char *) part_files[MOST_OPEN_OUTPUTS];

static void remove_part_files(void)
{
    for (size_t i = 0; i < MOST_OPEN_OUTPUTS; i++) {
        char *path = atomic_exchange(&part_files[i], NULL);
        if (path)
            unlink(path);
    }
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
    char real[PATH_MAX];
    output->target = strdup(platform_real_path(output->path, real) ? real : output->path);
    size_t size = output->target ? strlen(output->target) + sizeof ".-2147483648.part" : 0;
    output->temporary = size ? malloc(size) : NULL;
    if (!output->temporary)
        return NULL;
    snprintf(output->temporary, size, "%s.%d.part", output->target, (int)getpid());
    platform_on_termination(remove_part_files);
    replace_part_file(NULL, output->temporary);
    return platform_create_file(output->temporary);
}

bool output_open(output_t *output, const char *path, error_text_t *error)
{
    file_info_t existing = platform_file_info(path);
    *output = (output_t){.path = strdup(path)};
    if (is_standard_stream(path))
        output->file = stdout;
    else if (strncmp(path, "/dev/", 5) == 0 || (existing.kind != FILE_MISSING && existing.kind != FILE_REGULAR))
        output->file = platform_create_file(path);
    else if (output->path)
        output->file = open_beside(output);
    if (output->file)
        return true;
    fail(error, "%s: the file cannot be written: %s", shown_path(path).text, strerror(errno));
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
    if (!written || (output->temporary && !platform_replace_file(output->temporary, output->target)))
        written = fail(error, "%s: the file cannot be written: %s", shown_path(output->path).text, strerror(errno));
    output_abandon(output);
    return written;
}
