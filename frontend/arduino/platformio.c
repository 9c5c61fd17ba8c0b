#include "frontend/arduino/platformio.h"

#include "controllers/length.h"
#include "frontend/common/platform.h"

#include <stdlib.h>

/* Three lists of one length, with an item for each key. */
typedef struct {
    texts_t sections, keys, values;
} ini_t;

/* A comment starts with # or ; at the start of a line, or with ; after a space. */
static char *trimmed(char *line)
{
    line += strspn(line, " \t");
    size_t length = 0;
    while (line[length] && *line != '#' && !(line[length] == ';' && (!length || strchr(" \t", line[length - 1]))))
        length++;
    while (length && strchr(" \t", line[length - 1]))
        length--;
    line[length] = '\0';
    return line;
}

/* A line that is indented goes on with the value above it. */
static void parse(ini_t *ini, char *text)
{
    const char *section = "";
    bool has_key = false;
    text += strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    for (char *whole; (whole = strsep(&text, "\r\n"));) {
        char *line = trimmed(whole), *value = line;
        if (line > whole && has_key) {
            append_text(&ini->values.items[ini->values.count - 1], " %s", line);
        } else if (*line == '[') {
            section = strsep(&value, "]") + 1;
            has_key = false;
        } else if (strsep(&value, "=:") && value) {
            texts_add(&ini->sections, "%s", section);
            texts_add(&ini->keys, "%s", trimmed(line));
            texts_add(&ini->values, "%s", value);
            has_key = true;
        }
    }
}

static const char *look_up(const ini_t *ini, const char *section, const char *key)
{
    for (size_t i = 0; i < ini->keys.count; i++)
        if (strcmp(ini->sections.items[i], section) == 0 && strcasecmp(ini->keys.items[i], key) == 0)
            return ini->values.items[i] + strspn(ini->values.items[i], " \t");
    return NULL;
}

/* The section [env] holds for every environment. */
static const char *setting(const ini_t *ini, const char *environment, const char *key)
{
    const char *own = look_up(ini, environment, key), *shared = look_up(ini, "env", key);
    return own ? own : shared ? shared : "";
}

static char *choose_environment(const ini_t *ini)
{
    const char *named = look_up(ini, "platformio", "default_envs");
    if (named && *named)
        return new_text("env:%.*s", (int)strcspn(named, ", \t"), named);
    EACH_TEXT (section, &ini->sections)
        if (strncmp(section, "env:", strlen("env:")) == 0 && *setting(ini, section, "board"))
            return new_text("%s", section);
    return new_text("env");
}

static const char *nearest_board(const char *platform, const char *board)
{
    static const struct {
        const char *platform, *board_part, *nearest;
    } rows[] = {
        {"espressif32", "s3", "esp32-s3"},    {"espressif32", "_V3", "esp32-s3"}, {"espressif32", "c3", "esp32-c3"},
        {"espressif32", "", "esp32"},         {"espressif8266", "", "esp8266"},   {"atmelavr", "2560", "mega"},
        {"atmelavr", "leonardo", "leonardo"}, {"atmelavr", "micro", "leonardo"},  {"atmelavr", "", "uno"},
    };
    for (size_t i = 0; i < LENGTH(rows); i++)
        if (strstr(platform, rows[i].platform) && strstr(board, rows[i].board_part))
            return rows[i].nearest;
    return NULL;
}

/* Takes a word as a shell would: quotes group, and a backslash keeps the next character. Gives it for free(). */
static char *take_word(const char **text)
{
    const char *at = *text + strspn(*text, " \t");
    char *word = resized(NULL, strlen(at) + 1, 1), *end = word, quote = '\0';
    for (; *at && (quote || !strchr(" \t", *at)); at++) {
        if (*at == '\\' && at[1] && quote != '\'')
            *end++ = *++at;
        else if (quote ? *at == quote : *at == '"' || *at == '\'')
            quote = (char)(quote ? '\0' : *at);
        else
            *end++ = *at;
    }
    *end = '\0';
    *text = at;
    return word;
}

enum { DEEPEST_REFERENCE = 2 };

/* The other flags are for the chip's compiler. A word like ${common.build_flags} stands for that setting. */
static void add_flags(const ini_t *ini, const char *text, const char *folder, unsigned depth, texts_t *flags)
{
    while (text && *text) {
        char *word = take_word(&text), *dot = strrchr(word, '.');
        bool is_wanted = strncmp(word, "-D", 2) == 0 || strncmp(word, "-I", 2) == 0;
        char *value = !is_wanted ? NULL : word[2] ? new_text("%s", word + 2) : take_word(&text);
        if (value && *value && word[1] == 'I' && *value != '/') {
            texts_add(flags, "-I%s/%s", folder, value);
        } else if (value && *value) {
            texts_add(flags, "-%c%s", word[1], value);
        } else if (strncmp(word, "${", 2) == 0 && dot && depth < DEEPEST_REFERENCE) {
            *dot++ = '\0';
            add_flags(ini, look_up(ini, word + 2, strsep(&dot, "}")), folder, depth + 1, flags);
        }
        free(value);
        free(word);
    }
}

const char *platformio_read(const char *text, const char *folder, texts_t *flags)
{
    ini_t ini = {0};
    char *copy = new_text("%s", text);
    parse(&ini, copy);
    char *environment = choose_environment(&ini);
    add_flags(&ini, setting(&ini, environment, "build_flags"), folder, 0, flags);
    const char *board = nearest_board(setting(&ini, environment, "platform"), setting(&ini, environment, "board"));
    free(environment);
    free(copy);
    texts_free(&ini.sections);
    texts_free(&ini.keys);
    texts_free(&ini.values);
    return board;
}
