#include "frontend/arduino/compiler.h"

#include "frontend/common/companion.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#ifndef RUNNER_LIBRARIES
#define RUNNER_LIBRARIES "" /* build.mk gives it */
#endif

/* Arduino's own builds are this lenient, and sketches rely on it. An empty loop has to stay. A library must not take
 * this computer for a Linux board. */
#define COMMON_FLAGS                                                                                            \
    "-g1 -w -pipe -DARDUINO=10819 -DOLEDEMU -Ulinux -U__linux -U__linux__ -Uunix -U__unix -U__unix__ "          \
    "-U_FORTIFY_SOURCE -fno-finite-loops -fwrapv -fno-strict-aliasing -fvisibility=hidden -ffunction-sections " \
    "-fdata-sections"

/* The runner calls these functions of the C library, and a sketch may have a variable of the same name. */
#define RENAMING_FLAGS                                                                                    \
    "-Daccess=sketch_access -Ddup=sketch_dup -Dkill=sketch_kill -Dpipe=sketch_pipe -Draise=sketch_raise " \
    "-Dsignal=sketch_signal -Dstat=sketch_stat"

#define C_FLAGS "-xc -std=gnu11 -fcommon"
#define CPP_FLAGS "-xc++ -std=gnu++17 -fpermissive -Wno-narrowing -Wno-register -fno-rtti -fno-threadsafe-statics"

static file_info_t find_on_path(const char *program)
{
    file_info_t info = path_name(program) == program ? (file_info_t){0} : platform_file_info(program);
    for (const char *at = getenv("PATH"); at && *at && path_name(program) == program && info.kind != FILE_REGULAR;) {
        int length = (int)strcspn(at, ":");
        char *path = new_text("%.*s/%s", length, at, program);
        info = platform_file_info(path);
        free(path);
        at += length + (at[length] == ':');
    }
    return info;
}

/* It lies beside the command in the build folder, and in lib/ and include/ once it is installed. */
static bool find_stand_in(const char *built, const char *installed, char real[PATH_MAX])
{
    char path[PATH_MAX];
    return (find_companion(built, path) || find_companion(installed, path)) && platform_real_path(path, real);
}

bool compiler_find(compiler_t *compiler, error_text_t *error)
{
    *compiler = (compiler_t){0};
    if (!find_stand_in("include/oledemu/arduino", "../include/oledemu/arduino", compiler->headers) ||
        !find_stand_in("liboledemu-arduino-main.a", "../lib/liboledemu-arduino-main.a", compiler->archive))
        return fail(error, "this copy of oledemu has no Arduino stand-in, so it cannot compile a sketch");
    texts_add_words(&compiler->command, getenv("CXX"));
    if (!compiler->command.count)
        texts_add(&compiler->command, "c++");
    file_info_t program = find_on_path(*compiler->command.items);
    if (program.kind != FILE_REGULAR)
        return fail(error, "there is no C++ compiler '%.200s'; install g++ or clang, or name one in the variable CXX",
                    *compiler->command.items);
    char *identity = new_text("%" PRIu64 " %" PRId64 " %s", program.size, program.modified_ns, compiler->headers);
    compiler->identity = hash_text(0, identity);
    free(identity);
    platform_set_variable("LC_ALL", "C"); /* missing_header() reads English */
    return true;
}

void compiler_free(compiler_t *compiler)
{
    texts_free(&compiler->command);
}

/* Many a sketch has a function that lacks its `return`. That is harmless on an AVR, and here only at -O0. */
void compiler_begin_compiling(const compiler_t *compiler, bool is_c, bool is_library, texts_t *words)
{
    texts_add_all(words, &compiler->command);
    texts_add_words(words, is_c ? C_FLAGS : CPP_FLAGS);
    texts_add_words(words, COMMON_FLAGS " " RENAMING_FLAGS);
    texts_add(words, is_library ? "-O1" : "-O0");
    texts_add_words(words, getenv("CXXFLAGS"));
}

void compiler_begin_linking(const compiler_t *compiler, texts_t *words)
{
    texts_add_all(words, &compiler->command);
    texts_add_words(words, getenv("CXXFLAGS"));
}

void compiler_end_linking(const compiler_t *compiler, texts_t *words)
{
    texts_add(words, "%s", compiler->archive);
    texts_add_words(words, "-Wl,--gc-sections " RUNNER_LIBRARIES);
}

bool compiler_run(const texts_t *words, char **messages)
{
    process_t process;
    int ends[2];
    bool has_pipe = platform_pipe(ends);
    bool has_started = has_pipe && platform_spawn(&process, (const char *const *)words->items,
                                                  (const int[]){STREAM_DISCARDED, ends[1], ends[1], STREAM_DISCARDED});
    *messages = has_started ? new_text("%s", "") : new_text("%s: %s\n", *words->items, strerror(errno));
    if (!has_pipe)
        return false;
    close(ends[1]);
    char piece[1 << 14];
    for (ssize_t count; (count = platform_read(ends[0], piece, sizeof piece)) > 0;)
        append_text(messages, "%.*s", (int)count, piece);
    close(ends[0]);
    return has_started && platform_wait(process) == 0;
}

char *missing_header(const char *messages)
{
    static const char *const forms[][2] = {{": fatal error: '", "' file not found"},
                                           {": fatal error: ", ": No such file or directory"}};
    for (size_t i = 0; i < 2; i++) {
        const char *start = strstr(messages, forms[i][0]);
        const char *end = start ? strstr(start += strlen(forms[i][0]), forms[i][1]) : NULL;
        if (end && end > start && !memchr(start, '\n', (size_t)(end - start)))
            return new_text("%.*s", (int)(end - start), start);
    }
    return NULL;
}

void read_dependencies(const char *rule, texts_t *paths)
{
    char *path = resized(NULL, strlen(rule) + 1, 1);
    size_t length = 0;
    for (const char *at = strchr(rule, ':'); at && *at++;) {
        bool is_escape = (*at == '\\' && (at[1] == ' ' || at[1] == '#')) || (*at == '$' && at[1] == '$');
        if (is_escape || (*at && !strchr(" \r\n", *at) && !(*at == '\\' && strchr("\r\n", at[1])))) {
            at += is_escape;
            path[length++] = *at;
        } else if (length) {
            texts_add(paths, "%.*s", (int)length, path);
            length = 0;
        }
    }
    free(path);
}
