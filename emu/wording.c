#include "emu/wording.h"

#include <string.h>

static words_t nth_word(const char *words, unsigned index)
{
    words_t word = {""};
    for (; index && strchr(words, '|'); index--)
        words = strchr(words, '|') + 1;
    memcpy(word.text, words, strcspn(words, "|"));
    return word;
}

words_t register_label(const controller_t *controller, register_id_t id)
{
    words_t label = words_of("%s", register_name(controller, id));
    for (char *gap; (gap = strchr(label.text, '_'));)
        *gap = ' ';
    return label;
}

words_t register_words(const controller_t *controller, const settings_t *settings, register_id_t id)
{
    unsigned value = register_value(controller, settings, id);
    if (id == REG_PUMP_MODE)
        return voltage_words(controller->pump[value].output_mv);
    if (id == REG_SCROLL_INTERVAL || id == REG_FADE_INTERVAL)
        return words_of("%u frames",
                        id == REG_FADE_INTERVAL ? 8 * (value + 1) : controller->clocking.scroll_frames[value]);
    if (register_info[id].words)
        return nth_word(register_info[id].words, value);
    return register_info[id].hex ? words_of("%02X", value) : words_of("%u", value);
}

static size_t append_words(char *text, size_t size, size_t used, const char *words)
{
    for (; *words && used + 1 < size; words++)
        text[used++] = (char)(*words == '_' ? ' ' : *words);
    text[used] = '\0';
    return used;
}

/* "com_scan" is said by "COM scan direction". */
static bool is_said_by(const char *name, const char *title)
{
    for (; *name; name++, title++)
        if (!*title || (*name == '_' ? ' ' : *name) != (*title | 0x20))
            return false;
    return *title != ',';
}

void command_words(char *text, size_t size, const controller_t *controller, const settings_t *settings,
                   const command_t *command)
{
    size_t used = append_words(text, size, 0, "");
    for (unsigned level = 1; command->action == ACTION_GRAY_TABLE && level < GRAY_LEVELS; level++)
        used = append_words(text, size, used,
                            words_of("%s%u", level > 1 ? " " : "widths ", settings->next_gray[level]).text);
    register_id_t last = REG_NONE;
    for (const field_t *field = command->fields; field_exists(field); field++) {
        register_id_t id = field->target;
        if (!id || !field->mask || id == last)
            continue;
        const char *name = register_name(controller, id);
        /* The command's own name has said "scroll" already. */
        if (command->action == ACTION_SCROLL_SETUP || command->action == ACTION_SHIFT)
            name = strchr(name, '_') + 1;
        bool is_named = last || !is_said_by(name, command->name);
        words_t value = register_words(controller, settings, id);
        used = append_words(
            text, size, used,
            words_of("%s%s%s%s", last ? ", " : "", is_named ? name : "", is_named ? " " : "", value.text).text);
        last = id;
    }
}
