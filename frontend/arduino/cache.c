#include "frontend/arduino/cache.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <time.h>

/* A record is lines of text. The first has the key. Each of the others is a word and two values, with tabs between. */
#define RECORD_HEADING "oledemu record 1 %016" PRIx64

char *cache_open(error_text_t *error)
{
    const char *const places[][2] = {
        {getenv("OLEDEMU_CACHE"), ""}, {getenv("XDG_CACHE_HOME"), "/oledemu"}, {getenv("HOME"), "/.cache/oledemu"}};
    char real[PATH_MAX];
    fail(error, "HOME is not set");
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        if (!places[i][0] || !*places[i][0])
            continue;
        char *folder = new_text("%s%s/arduino", places[i][0], places[i][1]);
        bool is_open = make_folders(folder, error) && platform_real_path(folder, real);
        free(folder);
        if (is_open)
            return new_text("%s", real);
        break;
    }
    fail(error, "%s.\nThe build needs a folder for its cache; name one in the variable OLEDEMU_CACHE.", error->text);
    return NULL;
}

static char *stamp_from(file_info_t info)
{
    return new_text("%" PRIu64 " %" PRId64, info.size, info.modified_ns);
}

char *stamp_of(const char *path)
{
    return stamp_from(platform_file_info(path));
}

void record_add_file(record_t *record, const char *path, int64_t since_ns)
{
    file_info_t info = platform_file_info(path);
    bool is_doubtful = info.modified_ns >= since_ns && info.modified_ns / 1000000000 <= time(NULL);
    char *stamp = stamp_from(info);
    texts_add(&record->files, "%s", path);
    texts_add(&record->stamps, "%s", is_doubtful ? "unknown" : stamp);
    free(stamp);
}

bool record_has_changed(const record_t *record)
{
    bool has_changed = false;
    for (size_t i = 0; i < record->files.count && !has_changed; i++) {
        char *stamp = stamp_of(record->files.items[i]);
        has_changed = strcmp(stamp, record->stamps.items[i]) != 0;
        free(stamp);
    }
    return has_changed;
}

void record_free(record_t *record)
{
    texts_free(&record->files);
    texts_free(&record->stamps);
    texts_free(&record->headers);
    texts_free(&record->libraries);
}

bool record_parse(record_t *record, char *text, uint64_t key)
{
    char heading[64];
    snprintf(heading, sizeof heading, RECORD_HEADING, key);
    if (strcmp(strsep(&text, "\n"), heading) != 0)
        return false;
    for (char *line; (line = strsep(&text, "\n")) && *line;) {
        const char *word = strsep(&line, "\t"), *first = strsep(&line, "\t");
        bool is_file = strcmp(word, "file") == 0;
        if (!line || (!is_file && strcmp(word, "library") != 0))
            return false;
        texts_add(is_file ? &record->stamps : &record->headers, "%s", first);
        texts_add(is_file ? &record->files : &record->libraries, "%s", line);
    }
    return record->files.count;
}

bool record_read(record_t *record, const char *product, uint64_t key)
{
    error_text_t error;
    char *path = new_text("%s.record", product), *text = read_text_file(path, &error);
    bool is_read = text && record_parse(record, text, key);
    free(text);
    free(path);
    return is_read;
}

/* The product is in its own record, so that a record never vouches for what another run has put there. */
bool cache_store(const char *draft, const char *product, const record_t *record, uint64_t key, error_text_t *error)
{
    char *stamp = stamp_of(draft), *path = new_text("%s.record", product);
    char *text = new_text(RECORD_HEADING "\nfile\t%s\t%s\n", key, stamp, product);
    for (size_t i = 0; i < record->files.count; i++)
        append_text(&text, "file\t%s\t%s\n", record->stamps.items[i], record->files.items[i]);
    for (size_t i = 0; i < record->headers.count; i++)
        append_text(&text, "library\t%s\t%s\n", record->headers.items[i], record->libraries.items[i]);
    bool is_stored = platform_replace_file(draft, product) ? write_text_file(path, text, error)
                                                           : fail(error, "%s: %s", product, strerror(errno));
    free(text);
    free(path);
    free(stamp);
    return is_stored;
}
