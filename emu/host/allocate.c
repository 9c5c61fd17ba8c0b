/* Instances on the heap. The block of one has the name of its panel's file after it, or an empty name. */
#include "emu/host/allocate.h"
#include "emu/instance.h"
#include "panels/load.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool names_a_file(const char *panel)
{
    const char *dot = strrchr(panel, '.');
    bool is_json = dot && (strcmp(dot, ".json") == 0 || strcmp(dot, ".JSON") == 0);
    return (is_json || strchr(panel, '/')) && !builtin_panel(panel);
}

static oledemu_status_t look_up_panel(const char *name, panel_t *panel, panel_error_t *error)
{
    if (names_a_file(name))
        return panel_load(name, panel, error) ? OLEDEMU_OK : OLEDEMU_FILE;
    if (builtin_panel(name)) {
        *panel = *builtin_panel(name);
        return OLEDEMU_OK;
    }
    snprintf(error->text, sizeof error->text, "there is no built-in panel '%.80s'", name);
    return OLEDEMU_NO_PANEL;
}

oledemu_status_t oledemu_check_panel(const char *panel, char *message, size_t size)
{
    panel_t found;
    panel_error_t error = {""};
    if (!panel || (!message && size))
        return OLEDEMU_INVALID;
    oledemu_status_t status = look_up_panel(panel, &found, &error);
    if (size)
        snprintf(message, size, "%s", error.text);
    return status;
}

oledemu_t *oledemu_new_sized(const oledemu_config_t *config, size_t config_size, oledemu_status_t *status)
{
    oledemu_status_t unwanted;
    oledemu_config_t known = {0};
    panel_t panel;
    panel_error_t error;
    status = status ? status : &unwanted;
    bool is_usable_config =
        config && config_size >= sizeof config->panel && copy_known(&known, sizeof known, config, config_size);
    *status = is_usable_config && known.panel ? look_up_panel(known.panel, &panel, &error) : OLEDEMU_INVALID;
    if (*status)
        return NULL;
    const char *file = names_a_file(known.panel) ? known.panel : "";
    char *memory = malloc(oledemu_size() + strlen(file) + 1);
    oledemu_t *oled = instance_init(memory, oledemu_size(), &panel, &known, status);
    if (!oled) {
        free(memory);
        return NULL;
    }
    memcpy(memory + oledemu_size(), file, strlen(file) + 1);
    oled->hooks.allocation = memory;
    return oled;
}

const char *panel_file_of(const oledemu_t *oled)
{
    const char *memory = oled->hooks.allocation;
    return memory && memory[oledemu_size()] ? memory + oledemu_size() : NULL;
}

void oledemu_free(oledemu_t *oled)
{
    if (!oled || oled->hooks.in_callback)
        return;
    oledemu_record(oled, NULL);
    free(oled->hooks.allocation);
}
