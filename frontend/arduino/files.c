#include "frontend/arduino/files.h"

#include "frontend/common/output_file.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { DEEPEST_FOLDER = 16, LARGEST_TEXT_BYTES = 256 << 20 };

static file_info_t info_in(const char *folder, const char *name)
{
    char *path = new_text("%s/%s", folder, name);
    file_info_t info = platform_file_info(path);
    free(path);
    return info;
}

bool has_file(const char *folder, const char *name)
{
    return info_in(folder, name).kind == FILE_REGULAR;
}

bool has_folder(const char *folder, const char *name)
{
    return info_in(folder, name).kind == FILE_FOLDER;
}

static int compare_paths(const void *one, const void *other)
{
    const char *first = *(char *const *)one, *second = *(char *const *)other;
    int order = strcasecmp(first, second);
    return order ? order : strcmp(first, second);
}

void list_folder(const char *folder, texts_t *paths)
{
    size_t first = paths->count;
    DIR *entries = opendir(folder);
    for (const struct dirent *entry; entries && (entry = readdir(entries));)
        if (*entry->d_name != '.')
            texts_add(paths, "%s/%s", folder, entry->d_name);
    if (entries)
        closedir(entries);
    if (paths->count > first)
        qsort(paths->items + first, paths->count - first, sizeof *paths->items, compare_paths);
}

bool is_c_source(const char *path)
{
    return has_extension(path, ".c");
}

bool is_cpp_source(const char *path)
{
    return has_extension(path, ".cpp") || has_extension(path, ".cc") || has_extension(path, ".cxx");
}

bool is_header(const char *path)
{
    return has_extension(path, ".h") || has_extension(path, ".hpp");
}

bool is_code(const char *path)
{
    return is_c_source(path) || is_cpp_source(path) || is_header(path) || has_extension(path, ".ino") ||
           has_extension(path, ".pde");
}

/* A link may lead back up the tree, so a folder is visited once, by its real path. */
static void walk(const char *folder, unsigned depth_left, texts_t *visited, texts_t *paths)
{
    char real[PATH_MAX];
    texts_t entries = {0};
    if (!platform_real_path(folder, real) || texts_have(visited, real))
        return;
    texts_add(visited, "%s", real);
    list_folder(folder, &entries);
    EACH_TEXT (path, &entries) {
        file_info_t info = platform_file_info(path);
        if (info.kind == FILE_REGULAR && (is_c_source(path) || is_cpp_source(path)))
            texts_add(paths, "%s", path);
        else if (info.kind == FILE_FOLDER && depth_left)
            walk(path, depth_left - 1, visited, paths);
    }
    texts_free(&entries);
}

void list_sources(const char *folder, bool descends, texts_t *paths)
{
    texts_t visited = {0};
    walk(folder, descends ? DEEPEST_FOLDER : 0, &visited, paths);
    texts_free(&visited);
}

const char *path_within(const char *path, const char *folder)
{
    size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && path[length] == '/' ? path + length + 1 : NULL;
}

char *parent_of(const char *path)
{
    int length = (int)(path_name(path) - path);
    return new_text("%.*s", length > 1 ? length - 1 : length, path);
}

char *read_text_file(const char *path, error_text_t *error)
{
    file_info_t info = platform_file_info(path);
    if (info.size > LARGEST_TEXT_BYTES) {
        fail(error, "%s: it is larger than the limit of 256 MiB", shown_path(path).text);
        return NULL;
    }
    FILE *file = fopen(path, "rb");
    if (!file) {
        fail(error, "%s: %s", shown_path(path).text, strerror(errno));
        return NULL;
    }
    char *text = resized(NULL, (size_t)info.size + 1, 1);
    size_t count = fread(text, 1, (size_t)info.size, file);
    fclose(file);
    text[count] = '\0';
    if (strlen(text) == count)
        return text;
    fail(error, "%s: it is not text that a compiler can read; save it as UTF-8", shown_path(path).text);
    free(text);
    return NULL;
}

bool write_text_file(const char *path, const char *text, error_text_t *error)
{
    output_t output;
    if (!output_open(&output, path, error))
        return false;
    fputs(text, output.file);
    return output_commit(&output, error);
}

bool make_folders(const char *path, error_text_t *error)
{
    char *parent = parent_of(path);
    bool has_parent =
        !*parent || strcmp(parent, path) == 0 || platform_file_info(parent).kind || make_folders(parent, error);
    free(parent);
    return has_parent && ((platform_make_folder(path) && access(path, W_OK) == 0) ||
                          fail(error, "%s: %s", shown_path(path).text, strerror(errno)));
}
