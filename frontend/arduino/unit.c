/* Compiles one file, unless the cache has it. As in Arduino's own build, a library is looked for when the compiler
 * misses a header, so an #include that is switched off costs nothing.
 *
 * A library's objects do not depend on the sketch, so all sketches for one board share them. */
#include "frontend/arduino/build.h"
#include "frontend/arduino/prototypes.h"
#include "frontend/common/output_file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

typedef struct {
    build_t *build;
    unit_t unit;
    texts_t command; /* up to the folders of other libraries, which vary from one sketch to the next */
    char *object;
    uint64_t key;
    texts_t drafts; /* the files that are deleted at the end */
    record_t record;
} job_t;

static const char *name_draft(job_t *job, const char *extension)
{
    return texts_add(&job->drafts, "%s.%ld%s", job->object, (long)getpid(), extension);
}

static void add_folders(texts_t *words, const texts_t *folders)
{
    EACH_TEXT (folder, folders)
        texts_add(words, "-I%s", folder);
}

/* A new header in the sketch's folder, or another --library, may take the place of one that was used before. */
static uint64_t hash_surroundings(const build_t *build, uint64_t hash)
{
    texts_t paths = {0};
    EACH_TEXT (folder, &build->sketch.include_folders)
        list_folder(folder, &paths);
    EACH_TEXT (path, &paths)
        hash = is_code(path) ? hash_text(hash, path) : hash;
    for (size_t i = 0; i < build->libraries.count; i++)
        hash = build->libraries.list[i].is_named ? hash_text(hash, build->libraries.list[i].folder) : hash;
    texts_free(&paths);
    return hash;
}

static void plan(job_t *job)
{
    const build_t *build = job->build;
    const library_t *library = job->unit.library;
    const char *source = job->unit.source ? job->unit.source : *build->sketch.tabs.items;
    compiler_begin_compiling(&build->compiler, is_c_source(source), library, &job->command);
    add_folders(&job->command, library ? &library->include_folders : &build->sketch.include_folders);
    if (library)
        texts_add(&job->command, "-I%s/utility", library->folder);
    texts_add_all(&job->command, &build->target.flags);
    uint64_t name = hash_text(hash_texts(build->compiler.identity, &job->command), source);
    job->object = new_text("%s/%016" PRIx64 ".o", build->cache, name);
    job->key = library ? name : hash_surroundings(build, name);
}

static void use_library(build_t *build, library_t *library)
{
    texts_t sources = {0};
    if (!library->is_used)
        library_list_sources(library, &sources);
    library->is_visible = library->is_used = true;
    EACH_TEXT (source, &sources)
        build_add_unit(build, source, library);
    texts_free(&sources);
}

/* Each header that came from a library must still lead to that library. */
static bool is_in_cache(job_t *job)
{
    record_t *record = &job->record;
    bool is_fresh = record_read(record, job->object, job->key) && !record_has_changed(record);
    for (size_t i = 0; is_fresh && i < record->headers.count; i++) {
        const library_t *library = library_with_header(&job->build->libraries, record->headers.items[i]);
        is_fresh = library && strcmp(library->folder, record->libraries.items[i]) == 0;
    }
    if (!is_fresh)
        record_free(record);
    return is_fresh;
}

/* The first build of a large library takes a while. */
static void announce(job_t *job)
{
    build_t *build = job->build;
    const library_t *library = job->unit.library;
    if (!library || build->options->quiet || texts_have(&build->announced, library->folder))
        return;
    texts_add(&build->announced, "%s", library->folder);
    if (build->options->verbose || platform_is_terminal(stderr))
        fprintf(stderr, "Compiling the library in %s\n", shown_path(library->folder).text);
}

static void add_library_folders(const libraries_t *libraries, bool are_named, texts_t *words)
{
    for (size_t i = 0; i < libraries->count; i++)
        if (libraries->list[i].is_visible && libraries->list[i].is_named == are_named)
            add_folders(words, &libraries->list[i].include_folders);
}

static bool fail_to_compile(job_t *job, char *messages, const char *header)
{
    const build_t *build = job->build;
    error_text_t error;
    if (job->unit.library)
        fail(&error, "%s: this library does not compile", shown_path(job->unit.library->folder).text);
    else
        fail(&error, "%s: the sketch does not compile", shown_path(build->options->input).text);
    if (header) {
        fail(&error, "%s, because no library has %.200s.\nName the library's folder with --library.", error.text,
             header);
        EACH_TEXT (folder, &build->libraries.searched)
            fail(&error, "%s%s\n  %s", error.text,
                 folder == *build->libraries.searched.items ? " These were searched:" : "", shown_path(folder).text);
    } else {
        fail(&error, "%s for the %s.", error.text, build->target.board.title);
    }
    if (!header && build->target.is_by_default)
        fail(&error, "%s\nIf it is written for another board, name that one, as in --board esp32.", error.text);
    if (!header && strncmp(build->target.board.mcu, "atmega", strlen("atmega")) == 0)
        fail(&error, "%s\nCode that uses the chip's registers needs 'oledemu avr'.", error.text);
    return build_fail(job->build, messages, &error);
}

/* Runs the compiler again for as long as a library has the header that it misses. `step` is -c or -E. */
static bool run_step(job_t *job, const char *step, const char *source, const char *output, const char *rule)
{
    build_t *build = job->build;
    for (;;) {
        texts_t words = {0};
        char *messages;
        texts_add_all(&words, &job->command);
        add_library_folders(&build->libraries, true, &words);
        texts_add(&words, "-I%s", build->compiler.headers);
        add_library_folders(&build->libraries, false, &words);
        const char *const rest[] = {"-MMD", "-MT", "unit", "-MF", rule, step, source, "-o", output};
        for (size_t i = 0; i < LENGTH(rest); i++)
            texts_add(&words, "%s", rest[i]);
        pthread_mutex_unlock(&build->lock);
        bool is_done = compiler_run(&words, &messages);
        pthread_mutex_lock(&build->lock);
        char *header = is_done ? NULL : missing_header(messages);
        library_t *library = header ? library_with_header(&build->libraries, header) : NULL;
        char *flag = library ? new_text("-I%s", *library->include_folders.items) : NULL;
        bool is_new = flag && !texts_have(&words, flag);
        if (is_new)
            library->is_visible = true;
        if (is_done || is_new)
            free(messages);
        else
            fail_to_compile(job, messages, header);
        free(flag);
        free(header);
        texts_free(&words);
        if (!is_new)
            return is_done;
    }
}

/* Writes the tabs as one file with their prototypes, and gives its path; or NULL. */
static const char *prepare_tabs(job_t *job, const char *rule)
{
    error_text_t error;
    const char *path = name_draft(job, ".cpp"), *expanded_path = name_draft(job, ".ii");
    char *joined = sketch_join_tabs(&job->build->sketch, &error), *expanded = NULL, *whole = NULL;
    bool is_ready = joined && write_text_file(path, joined, &error) && run_step(job, "-E", path, expanded_path, rule) &&
                    (expanded = read_text_file(expanded_path, &error)) &&
                    write_text_file(path, whole = add_prototypes(joined, expanded), &error);
    free(whole);
    free(expanded);
    free(joined);
    return is_ready || build_fail(job->build, NULL, &error) ? path : NULL;
}

static void add_dependency(job_t *job, const char *path, int64_t since_ns)
{
    const char *header;
    const library_t *library = library_of_file(&job->build->libraries, path, &header);
    record_add_file(&job->record, path, since_ns);
    if (library && library != job->unit.library && !texts_have(&job->record.libraries, library->folder)) {
        texts_add(&job->record.headers, "%s", header);
        texts_add(&job->record.libraries, "%s", library->folder);
    }
}

static bool record_dependencies(job_t *job, const char *rule_path, int64_t since_ns, error_text_t *error)
{
    texts_t paths = {0};
    char *rule = read_text_file(rule_path, error);
    if (!rule)
        return false;
    read_dependencies(rule, &paths);
    if (!job->unit.source)
        EACH_TEXT (tab, &job->build->sketch.tabs)
            record_add_file(&job->record, tab, since_ns);
    EACH_TEXT (path, &paths)
        if (!texts_have(&job->drafts, path))
            add_dependency(job, path, since_ns);
    texts_free(&paths);
    free(rule);
    return true;
}

static bool compile(job_t *job)
{
    error_text_t error;
    struct timespec start;
    clock_gettime(CLOCK_REALTIME, &start);
    announce(job);
    const char *rule = name_draft(job, ".d"), *draft = name_draft(job, "");
    const char *source = job->unit.source ? job->unit.source : prepare_tabs(job, rule);
    if (!source || !run_step(job, "-c", source, draft, rule))
        return false;
    return (record_dependencies(job, rule, (int64_t)start.tv_sec * 1000000000 + start.tv_nsec, &error) &&
            cache_store(draft, job->object, &job->record, job->key, &error)) ||
           build_fail(job->build, NULL, &error);
}

static void hand_in(job_t *job)
{
    build_t *build = job->build;
    const record_t *record = &job->record;
    for (size_t i = 0; i < build->libraries.count; i++)
        if (texts_have(&record->libraries, build->libraries.list[i].folder))
            use_library(build, &build->libraries.list[i]);
    for (size_t i = 0; build->options->view && i < record->files.count; i++) {
        if (!texts_have(&build->inputs.files, record->files.items[i])) {
            texts_add(&build->inputs.files, "%s", record->files.items[i]);
            texts_add(&build->inputs.stamps, "%s", record->stamps.items[i]);
        }
    }
}

void unit_build(build_t *build, size_t index)
{
    job_t job = {.build = build, .unit = build->units[index]};
    plan(&job);
    if (is_in_cache(&job) || compile(&job))
        hand_in(&job);
    EACH_TEXT (draft, &job.drafts)
        unlink(draft);
    texts_free(&job.drafts);
    texts_free(&job.command);
    record_free(&job.record);
    build->units[index].object = job.object;
}
