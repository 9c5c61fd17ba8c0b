/* The layouts are those of the Arduino "Library specification", and of PlatformIO, which adds include/. */
#include "frontend/arduino/libraries.h"

#include "frontend/common/output_file.h"

#include <ctype.h>
#include <stdlib.h>

static bool is_library(const char *folder)
{
    texts_t paths = {0};
    bool has_header = false;
    list_folder(folder, &paths);
    EACH_TEXT (path, &paths)
        has_header |= is_header(path);
    texts_free(&paths);
    return has_header || has_folder(folder, "src") || has_folder(folder, "include");
}

static void add_library(libraries_t *libraries, const char *path, bool is_named)
{
    char folder[PATH_MAX];
    if (platform_file_info(path).kind != FILE_FOLDER || !platform_real_path(path, folder))
        return;
    for (size_t i = 0; i < libraries->count; i++)
        if (strcmp(libraries->list[i].folder, folder) == 0)
            return;
    library_t library = {.folder = new_text("%s", folder), .is_named = is_named, .is_visible = is_named};
    texts_add(&library.include_folders, "%s%s", folder, has_folder(folder, "src") ? "/src" : "");
    if (has_folder(folder, "include"))
        texts_add(&library.include_folders, "%s/include", folder);
    libraries->list = resized(libraries->list, libraries->count + 1, sizeof library);
    libraries->list[libraries->count++] = library;
}

/* `base` may be NULL, as an unset variable is. */
static void add_folder(libraries_t *libraries, const char *base, const char *rest)
{
    char real[PATH_MAX];
    texts_t paths = {0};
    char *folder = base && *base ? new_text("%s%s", base, rest) : NULL;
    if (folder && platform_real_path(folder, real) && !texts_have(&libraries->searched, real))
        list_folder(texts_add(&libraries->searched, "%s", real), &paths);
    EACH_TEXT (path, &paths)
        add_library(libraries, path, false);
    texts_free(&paths);
    free(folder);
}

static void add_platformio_downloads(libraries_t *libraries, const char *project)
{
    texts_t environments = {0};
    char *folder = new_text("%s/.pio/libdeps", project);
    list_folder(folder, &environments);
    EACH_TEXT (environment, &environments)
        add_folder(libraries, environment, "");
    texts_free(&environments);
    free(folder);
}

/* Gives the library that the sketch is an example of, for free(); or NULL. */
static char *find_owner(const char *sketch_folder)
{
    char *folder = new_text("%s/", sketch_folder), *last = NULL;
    for (char *found = folder; (found = strcasestr(found, "/examples/")); found++)
        last = found;
    if (last)
        *last = '\0';
    if (last && is_library(folder))
        return folder;
    free(folder);
    return NULL;
}

bool libraries_find(libraries_t *libraries, const repeated_t *named, const char *sketch_folder, error_text_t *error)
{
    *libraries = (libraries_t){0};
    for (const char *const *path = named->values; path < named->values + named->count; path++) {
        if (platform_file_info(*path).kind != FILE_FOLDER)
            return fail(error, "--library: '%s' is not a folder", shown_path(*path).text);
        if (is_library(*path))
            add_library(libraries, *path, true);
        else
            add_folder(libraries, *path, "");
    }
    char *owner = find_owner(sketch_folder);
    if (owner)
        add_library(libraries, owner, false);
    add_folder(libraries, sketch_folder, "/lib");
    add_folder(libraries, sketch_folder, "/libraries");
    add_platformio_downloads(libraries, sketch_folder);
    add_folder(libraries, sketch_folder, "/../libraries");
    add_folder(libraries, getenv("ARDUINO_DIRECTORIES_USER"), "/libraries");
    add_folder(libraries, getenv("HOME"), "/Arduino/libraries");
    add_folder(libraries, getenv("HOME"), "/Documents/Arduino/libraries");
    add_folder(libraries, getenv("HOME"), "/.platformio/lib");
    add_folder(libraries, owner, "/..");
    free(owner);
    return true;
}

void libraries_free(libraries_t *libraries)
{
    for (size_t i = 0; i < libraries->count; i++) {
        free(libraries->list[i].folder);
        texts_free(&libraries->list[i].include_folders);
    }
    free(libraries->list);
    texts_free(&libraries->searched);
    *libraries = (libraries_t){0};
}

/* Only letters and digits count, so Adafruit_GFX.h fits "Adafruit GFX Library" and "Adafruit-GFX-Library-master". */
static bool is_named_after(const library_t *library, const char *header)
{
    const char *name = path_name(library->folder);
    for (header = path_name(header); *header && *header != '.'; header++) {
        while (*name && !isalnum((unsigned char)*name))
            name++;
        if (isalnum((unsigned char)*header) &&
            (!*name || tolower((unsigned char)*name++) != tolower((unsigned char)*header)))
            return false;
    }
    return true;
}

/* A library often carries a copy of another's header, so the one that is named after the header is preferred. */
library_t *library_with_header(const libraries_t *libraries, const char *header)
{
    library_t *best = NULL;
    int best_rank = -1;
    for (library_t *library = libraries->list; library && library < libraries->list + libraries->count; library++) {
        int rank = library->is_named ? 3 : library->is_visible ? 2 : is_named_after(library, header);
        EACH_TEXT (folder, &library->include_folders) {
            if (rank > best_rank && has_file(folder, header)) {
                best = library;
                best_rank = rank;
            }
        }
    }
    return best;
}

library_t *library_of_file(const libraries_t *libraries, const char *path, const char **header)
{
    for (library_t *library = libraries->list; library && library < libraries->list + libraries->count; library++)
        EACH_TEXT (folder, &library->include_folders)
            if (library->is_visible && (*header = path_within(path, folder)))
                return library;
    return NULL;
}

void library_list_sources(const library_t *library, texts_t *paths)
{
    bool is_flat = !has_folder(library->folder, "src");
    char *subfolder = new_text("%s/%s", library->folder, is_flat ? "utility" : "src");
    if (is_flat)
        list_sources(library->folder, false, paths);
    list_sources(subfolder, !is_flat, paths);
    free(subfolder);
}
