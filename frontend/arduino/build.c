#include "frontend/arduino/build.h"

#include "frontend/common/output_file.h"
#include "frontend/common/unicode.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_THREADS = 16 };

void build_add_unit(build_t *build, const char *source, const library_t *library)
{
    build->units = resized(build->units, build->unit_count + 1, sizeof *build->units);
    build->units[build->unit_count++] = (unit_t){source ? new_text("%s", source) : NULL, library, NULL};
}

bool build_fail(build_t *build, char *messages, const error_text_t *error)
{
    if (build->has_failed) {
        free(messages);
        return false;
    }
    build->has_failed = true;
    build->messages = messages;
    build->error = *error;
    return false;
}

/* A unit that is being compiled may yet add others. */
static void *compile_units(void *context)
{
    build_t *build = context;
    pthread_mutex_lock(&build->lock);
    while (!build->has_failed && (build->started < build->unit_count || build->running)) {
        if (build->started == build->unit_count) {
            pthread_cond_wait(&build->unit_ended, &build->lock);
            continue;
        }
        build->running++;
        unit_build(build, build->started++);
        build->running--;
        pthread_cond_broadcast(&build->unit_ended);
    }
    pthread_mutex_unlock(&build->lock);
    return NULL;
}

static long count_processors(void)
{
#ifdef _SC_NPROCESSORS_ONLN
    return sysconf(_SC_NPROCESSORS_ONLN);
#else
    return 1;
#endif
}

static bool compile_all(build_t *build)
{
    pthread_t threads[MOST_THREADS];
    long count = 0;
    if (build->sketch.tabs.count)
        build_add_unit(build, NULL, NULL);
    EACH_TEXT (source, &build->sketch.sources)
        build_add_unit(build, source, NULL);
    while (count < MOST_THREADS && count + 1 < count_processors() &&
           pthread_create(&threads[count], NULL, compile_units, build) == 0)
        count++;
    compile_units(build);
    while (count)
        pthread_join(threads[--count], NULL);
    return !build->has_failed;
}

/* The order of the objects is that of their constructors, so it must not depend on which thread was faster. The
 * libraries come first, because the sketch's constructors may call them. */
static int compare_units(const void *one, const void *other)
{
    const unit_t *first = one, *second = other;
    if (!first->library != !second->library)
        return first->library ? -1 : 1;
    return strcmp(first->source ? first->source : "", second->source ? second->source : "");
}

static bool run_linker(build_t *build, texts_t *words, uint64_t key)
{
    error_text_t error;
    record_t record = {0};
    char *messages;
    for (size_t i = 0; i < build->unit_count; i++)
        record_add_file(&record, build->units[i].object, INT64_MAX);
    record_add_file(&record, build->compiler.archive, INT64_MAX);
    texts_add(words, "-o");
    const char *draft = texts_add(words, "%s.%ld", build->program, (long)getpid());
    fail(&error, "%s: the sketch does not link", shown_path(build->options->input).text);
    bool is_linked = compiler_run(words, &messages) && cache_store(draft, build->program, &record, key, &error);
    record_free(&record);
    if (!is_linked)
        return build_fail(build, messages, &error);
    free(messages);
    return true;
}

static bool link_program(build_t *build)
{
    texts_t words = {0};
    record_t record = {0};
    uint64_t name = hash_texts(hash_texts(build->compiler.identity, &build->sketch.tabs), &build->target.flags);
    qsort(build->units, build->unit_count, sizeof *build->units, compare_units);
    compiler_begin_linking(&build->compiler, &words);
    for (size_t i = 0; i < build->unit_count; i++)
        texts_add(&words, "%s", build->units[i].object);
    compiler_end_linking(&build->compiler, &words);
    build->program = new_text("%s/%016" PRIx64, build->cache, hash_texts(name, &build->sketch.sources));
    uint64_t key = hash_texts(0, &words);
    bool is_fresh = record_read(&record, build->program, key) && !record_has_changed(&record);
    bool is_linked = is_fresh || run_linker(build, &words, key);
    record_free(&record);
    texts_free(&words);
    return is_linked;
}

/* A build that fails has no list of the headers that it read, so all the code of the sketch is watched. */
static void list_inputs(build_t *build)
{
    texts_t paths = {0};
    texts_add(&paths, "%s/platformio.ini", build->sketch.folder);
    EACH_TEXT (folder, &build->sketch.include_folders)
        list_folder(folder, &paths);
    texts_add_all(&paths, &build->sketch.sources);
    EACH_TEXT (path, &paths)
        if (is_code(path) || has_extension(path, ".ini"))
            record_add_file(&build->inputs, path, INT64_MAX);
    texts_free(&paths);
}

bool build_sketch(build_t *build, const options_t *options)
{
    error_text_t error;
    *build = (build_t){.options = options, .lock = PTHREAD_MUTEX_INITIALIZER, .unit_ended = PTHREAD_COND_INITIALIZER};
    if (!sketch_find(&build->sketch, options->input, &error))
        return build_fail(build, NULL, &error);
    list_inputs(build);
    if (!target_choose(&build->target, options, build->sketch.folder, &error) ||
        !libraries_find(&build->libraries, &options->libraries, build->sketch.folder, &error) ||
        !compiler_find(&build->compiler, &error) || !(build->cache = cache_open(&error)))
        return build_fail(build, NULL, &error);
    return compile_all(build) && link_program(build);
}

void build_free(build_t *build)
{
    for (size_t i = 0; i < build->unit_count; i++) {
        free(build->units[i].source);
        free(build->units[i].object);
    }
    free(build->units);
    free(build->program);
    free(build->messages);
    free(build->cache);
    record_free(&build->inputs);
    sketch_free(&build->sketch);
    texts_free(&build->target.flags);
    compiler_free(&build->compiler);
    libraries_free(&build->libraries);
    texts_free(&build->announced);
}

exit_status_t build_complain(const build_t *build)
{
    if (build->messages) {
        unicode_make_printable(build->messages);
        fputs(build->messages, stderr);
    }
    return complain(&build->error);
}
