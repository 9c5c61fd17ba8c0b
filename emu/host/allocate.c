/* Instances on the heap. */
#include "emu/machine.h"

#include <stdlib.h>

oledemu_t *oledemu_new_sized(const oledemu_config_t *config, size_t config_size, oledemu_status_t *status)
{
    void *memory = malloc(oledemu_size());
    oledemu_t *oled = oledemu_init_sized(memory, memory ? oledemu_size() : 0, config, config_size, status);
    if (oled)
        oled->hooks.allocation = memory;
    else
        free(memory);
    return oled;
}

void oledemu_free(oledemu_t *oled)
{
    if (!oled || oled->hooks.in_callback)
        return;
    oledemu_record(oled, NULL);
    free(oled->hooks.allocation);
}
