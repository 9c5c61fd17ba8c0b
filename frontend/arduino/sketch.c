#include "frontend/arduino/sketch.h"

#include "frontend/common/output_file.h"

#include <errno.h>
#include <stdlib.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static bool is_tab(const char *path)
{
    return (has_extension(path, ".ino") || has_extension(path, ".pde")) &&
           platform_file_info(path).kind == FILE_REGULAR;
}

static bool is_named_after_folder(const char *tab, const char *folder)
{
    const char *name = path_name(tab);
    return strlen(name) == strlen(path_name(folder)) + strlen(".ino") &&
           strncasecmp(name, path_name(folder), strlen(path_name(folder))) == 0;
}

static bool defines_setup(const char *tab)
{
    error_text_t error;
    char *text = read_text_file(tab, &error);
    bool has_it = text && (strstr(text, "void setup(") || strstr(text, "void setup ("));
    free(text);
    return has_it;
}

/* It has the folder's name. A folder from a download is often named otherwise, and then it is the tab with setup().
 * Gives NULL if the folder holds several sketches, or none. */
static const char *find_main_tab(const texts_t *tabs, const char *folder)
{
    const char *found = NULL;
    EACH_TEXT (tab, tabs)
        if (is_named_after_folder(tab, folder))
            return tab;
    EACH_TEXT (tab, tabs) {
        if (!defines_setup(tab))
            continue;
        if (found)
            return NULL;
        found = tab;
    }
    return found || !tabs->count ? found : *tabs->items;
}

static void list_tabs(const char *folder, texts_t *tabs)
{
    texts_t paths = {0};
    list_folder(folder, &paths);
    EACH_TEXT (path, &paths)
        if (is_tab(path))
            texts_add(tabs, "%s", path);
    texts_free(&paths);
}

static void take_tabs(sketch_t *sketch, const texts_t *tabs, const char *main_tab)
{
    if (main_tab)
        texts_add(&sketch->tabs, "%s", main_tab);
    EACH_TEXT (tab, tabs)
        if (tab != main_tab)
            texts_add(&sketch->tabs, "%s", tab);
}

static bool take_project(sketch_t *sketch, const char *path, error_text_t *error)
{
    texts_t tabs = {0};
    const char *sources = texts_add(&sketch->include_folders, "%s/src", sketch->folder);
    texts_add(&sketch->include_folders, "%s/include", sketch->folder);
    list_tabs(sources, &tabs);
    take_tabs(sketch, &tabs, find_main_tab(&tabs, sources));
    list_sources(sources, true, &sketch->sources);
    texts_free(&tabs);
    return sketch->tabs.count || sketch->sources.count ||
           fail(error, "%s: this PlatformIO project has no code in its src folder", shown_path(path).text);
}

/* A file that lies among other sketches, as in a folder of downloads, is taken alone. */
static bool take_sketch(sketch_t *sketch, const char *path, const char *file, error_text_t *error)
{
    texts_t tabs = {0};
    list_tabs(sketch->folder, &tabs);
    const char *main_tab = find_main_tab(&tabs, sketch->folder);
    bool is_alone = file && (!main_tab || !is_tab(file) || (strcmp(file, main_tab) != 0 && defines_setup(file)));
    texts_add(&sketch->include_folders, "%s", sketch->folder);
    if (is_alone) {
        texts_add(is_tab(file) ? &sketch->tabs : &sketch->sources, "%s", file);
    } else if (main_tab) {
        char *subfolder = new_text("%s/src", sketch->folder);
        take_tabs(sketch, &tabs, main_tab);
        list_sources(sketch->folder, false, &sketch->sources);
        list_sources(subfolder, true, &sketch->sources);
        free(subfolder);
    } else {
        fail(error,
             tabs.count ? "%s: this folder has several sketches; name one of its .ino files"
                        : "%s: this folder has no .ino file and no platformio.ini",
             shown_path(path).text);
    }
    texts_free(&tabs);
    return is_alone || main_tab;
}

/* A project may be named by its folder, its platformio.ini, its src folder or a file in that. */
static bool find_project(sketch_t *sketch)
{
    char *parent = parent_of(sketch->folder);
    if (strcmp(path_name(sketch->folder), "src") == 0 && has_file(parent, "platformio.ini"))
        sketch->folder[strlen(parent)] = '\0';
    free(parent);
    return has_file(sketch->folder, "platformio.ini") && has_folder(sketch->folder, "src");
}

bool sketch_find(sketch_t *sketch, const char *path, error_text_t *error)
{
    char real[PATH_MAX];
    *sketch = (sketch_t){0};
    if (!platform_real_path(path, real))
        return fail(error, "%s: %s", shown_path(path).text, strerror(errno));
    bool is_folder = platform_file_info(real).kind == FILE_FOLDER,
         is_settings = strcmp(path_name(real), "platformio.ini") == 0;
    if (!is_folder && !is_settings && !is_tab(real) && !is_cpp_source(real))
        return fail(error, "%s: this is not a sketch; name an .ino file or its folder%s", shown_path(path).text,
                    has_extension(path, ".hex") || has_extension(path, ".elf") ? ", or use 'oledemu avr'" : "");
    sketch->folder = is_folder ? new_text("%s", real) : parent_of(real);
    if (find_project(sketch))
        return take_project(sketch, path, error);
    return take_sketch(sketch, path, is_folder || is_settings ? NULL : real, error);
}

void sketch_free(sketch_t *sketch)
{
    free(sketch->folder);
    texts_free(&sketch->tabs);
    texts_free(&sketch->sources);
    texts_free(&sketch->include_folders);
    sketch->folder = NULL;
}

/* Two line ends follow each tab, because its last line may end with a backslash. */
char *sketch_join_tabs(const sketch_t *sketch, error_text_t *error)
{
    char *joined = new_text("#include <Arduino.h>\n");
    EACH_TEXT (tab, &sketch->tabs) {
        char *text = read_text_file(tab, error);
        if (!text) {
            free(joined);
            return NULL;
        }
        append_text(&joined, "#line 1 \"");
        for (const char *letter = tab; *letter; letter++)
            append_text(&joined, "%s%c", strchr("\"\\", *letter) ? "\\" : "", strchr("\r\n", *letter) ? '?' : *letter);
        size_t mark_length = strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0 ? strlen(BYTE_ORDER_MARK) : 0;
        append_text(&joined, "\"\n%s\n\n", text + mark_length);
        free(text);
    }
    return joined;
}
