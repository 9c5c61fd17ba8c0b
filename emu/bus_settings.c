/* What a caller that did not make the instance needs to know before it sends bytes. */
#include "emu/inspect.h"

oledemu_bus_t oledemu_bus(const oledemu_t *oled)
{
    return oled ? inspect_config(oled)->bus : OLEDEMU_DIRECT;
}

uint32_t oledemu_clock_hz(const oledemu_t *oled)
{
    return oled ? inspect_config(oled)->clock_hz : 0;
}
