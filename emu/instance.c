/* Making an instance, snapshots of it, and the one call through which events reach it. */
#include "emu/instance.h"

#include <string.h>

#define INSTANCE_MAGIC UINT64_C(0x756D6564656C6F31)
#define STATE_BYTES offsetof(oledemu_t, hooks)

_Static_assert(sizeof(oledemu_t) + _Alignof(oledemu_t) <= OLEDEMU_MEMORY_BYTES, "the header promises this much");
_Static_assert((int)OLEDEMU_I2C == BUS_I2C && (int)OLEDEMU_6800 == BUS_6800, "the buses are in one order");
_Static_assert(OLEDEMU_VCC == 1 << RAIL_VCC && OLEDEMU_VBAT == 1 << RAIL_VBAT, "the rails are in one order");
_Static_assert((int)OLEDEMU_SLOW == TOLERANCE_SLOW && (int)OLEDEMU_FAST == TOLERANCE_FAST, "so are the tolerances");
_Static_assert((int)RULE_CLOCK_CYCLE == AC_CYCLE && (int)RULE_BUS_IDLE == AC_BUS_IDLE, "a rule for each interval");

enum { ALL_RAILS = OLEDEMU_VDD | OLEDEMU_VBAT | OLEDEMU_VCC, HOST_PINS = 2 * OLEDEMU_PIN_TOUCH_RES - 1 };

const panel_t *builtin_panel(const char *name)
{
    for (size_t i = 0; i < builtin_panel_count; i++)
        if (strcmp(builtin_panels[i].name, name) == 0)
            return &builtin_panels[i];
    return NULL;
}

const char *oledemu_panel_name(size_t index)
{
    return index < builtin_panel_count ? builtin_panels[index].name : NULL;
}

size_t oledemu_size(void)
{
    return sizeof(oledemu_t) + _Alignof(oledemu_t);
}

static oledemu_status_t check_config(const panel_t *panel, const oledemu_config_t *config)
{
    if ((unsigned)config->bus >= BUS_COUNT || (unsigned)config->oscillator > OLEDEMU_FAST ||
        config->rails & ~(uint32_t)ALL_RAILS || config->resolution_ps > OLEDEMU_TIME_LIMIT ||
        config->overclock_hz > UINT32_MAX || (config->address && config->address != 0x3C && config->address != 0x3D))
        return OLEDEMU_INVALID;
    if (config->bus != OLEDEMU_DIRECT && !(panel->buses >> config->bus & 1))
        return OLEDEMU_UNSUPPORTED;
    if (config->rails & OLEDEMU_VBAT && !panel->supplies[RAIL_VBAT].typical_mv)
        return OLEDEMU_UNSUPPORTED;
    return OLEDEMU_OK;
}

static check_subject_t subject_of(oledemu_t *oled)
{
    return (check_subject_t){.glass = &oled->glass,
                             .config = &oled->config,
                             .wire = &oled->wire,
                             .touch = &oled->touch,
                             .texts = oled->texts};
}

oledemu_t *instance_init(void *memory, size_t size, const panel_t *panel, const oledemu_config_t *config,
                         oledemu_status_t *status)
{
    *status = !memory ? OLEDEMU_INVALID : size < oledemu_size() ? OLEDEMU_TOO_SMALL : check_config(panel, config);
    if (*status)
        return NULL;
    size_t padding = (0 - (uintptr_t)memory) % _Alignof(oledemu_t);
    oledemu_t *oled = memset((char *)memory + padding, 0, sizeof *oled);
    oled->magic = INSTANCE_MAGIC;
    oled->config = *config;
    oled->config.panel = NULL;
    oled->i2c.address = config->address;
    glass_init(&oled->glass, panel, config->rotated);
    wire_init(&oled->wire, (bus_t)config->bus);
    ft6336u_reset(&oled->touch, PS_NEVER / 2);
    module_init(&oled->module, subject_of(oled));
    bus_set_clock(oled, config->clock_hz);
    return oled;
}

bool copy_known(void *known, size_t known_size, const void *given, size_t size)
{
    for (size_t i = known_size; i < size; i++)
        if (((const uint8_t *)given)[i])
            return false;
    memcpy(known, given, size < known_size ? size : known_size);
    return true;
}

oledemu_t *oledemu_init_sized(void *memory, size_t size, const oledemu_config_t *config, size_t config_size,
                              oledemu_status_t *status)
{
    oledemu_status_t unwanted;
    status = status ? status : &unwanted;
    *status = OLEDEMU_INVALID;
    if (!config || config_size < sizeof config->panel || !config->panel)
        return NULL;
    oledemu_config_t known = {0};
    if (!copy_known(&known, sizeof known, config, config_size))
        return NULL;
    const panel_t *panel = builtin_panel(known.panel);
    *status = OLEDEMU_NO_PANEL;
    return panel ? instance_init(memory, size, panel, &known, status) : NULL;
}

void instance_settle(oledemu_t *oled)
{
    if (oled->hooks.in_callback)
        return;
    pins_flush(oled, PS_FOREVER);
    module_catch_up(&oled->module);
    announce_findings(oled);
    if (oled->hooks.on_look)
        oled->hooks.on_look(oled->hooks.tap_context);
}

void instance_seen(oledemu_t *oled, const seen_t *seen)
{
    hooks_t *hooks = &oled->hooks;
    if (!hooks->observer.seen)
        return;
    hooks->in_callback = true;
    hooks->observer.seen(hooks->observer.context, seen);
    hooks->in_callback = false;
}

oledemu_status_t oledemu_snapshot(const oledemu_t *oled, void *snapshot, size_t size)
{
    if (!oled || !snapshot)
        return OLEDEMU_INVALID;
    if (oled->hooks.in_callback)
        return OLEDEMU_BUSY;
    if (size < oledemu_size())
        return OLEDEMU_TOO_SMALL;
    memmove(snapshot, oled, STATE_BYTES);
    return OLEDEMU_OK;
}

oledemu_status_t oledemu_restore(oledemu_t *oled, const void *snapshot, size_t size)
{
    if (!oled || !snapshot)
        return OLEDEMU_INVALID;
    /* A recording cannot go back in time, and an exposure was sized for this panel. */
    if (oled->hooks.in_callback || oled->hooks.recording || oled->hooks.exposure)
        return OLEDEMU_BUSY;
    if (size < oledemu_size())
        return OLEDEMU_TOO_SMALL;
    if (memcmp(snapshot, &oled->magic, sizeof oled->magic) != 0)
        return OLEDEMU_INVALID;
    memmove(oled, snapshot, STATE_BYTES);
    module_link(&oled->module, subject_of(oled));
    findings_drop_diagnosis(&oled->module.checker.findings);
    oled->list.is_fresh = oled->causes.is_known = false;
    pixels_flush(oled);
    watch_update(oled);
    return OLEDEMU_OK;
}

/* The longest that the event can take on the wire; an I2C write has an address and a control byte too. */
static bool ends_in_time(const oledemu_t *oled, const event_t *event)
{
    ps_t start_ps = longer(event->time_ps, instance_now(oled));
    if (start_ps > PS_LIMIT || event->duration_ps < 0 || event->duration_ps > PS_LIMIT - start_ps)
        return false;
    if (event->kind == EVENT_EDGES)
        return !event->count || event->edges[event->count - 1].time_ps <= PS_LIMIT;
    if (!oled->module.time.byte_ps || event->kind == EVENT_WAIT)
        return true;
    uint64_t room = (uint64_t)((PS_LIMIT - start_ps) / oled->module.time.byte_ps);
    return room >= 2 && event->count <= room - 2;
}

static oledemu_status_t check_event(const oledemu_t *oled, const event_t *event)
{
    const panel_t *panel = &oled->glass.panel;
    switch (event->kind) {
    case EVENT_WRITE:
    case EVENT_READ:
        return event->value > OLEDEMU_DATA ? OLEDEMU_INVALID : OLEDEMU_OK;
    case EVENT_I2C_START:
        if (event->value > 0x7F)
            return OLEDEMU_INVALID;
        return panel->buses >> BUS_I2C & 1 || panel->has_touch || oled->config.bus ? OLEDEMU_OK : OLEDEMU_UNSUPPORTED;
    case EVENT_RAIL:
        if (event->millivolts < 0 || !event->value || event->value > OLEDEMU_VCC || event->value & (event->value - 1))
            return OLEDEMU_INVALID;
        return event->value != OLEDEMU_VBAT || panel->supplies[RAIL_VBAT].typical_mv ? OLEDEMU_OK : OLEDEMU_UNSUPPORTED;
    case EVENT_TOUCH:
        if (panel->has_touch && (event->x >= panel->width || event->y >= panel->height))
            return OLEDEMU_INVALID;
        /* fall through */
    case EVENT_TOUCH_UP:
        return panel->has_touch ? OLEDEMU_OK : OLEDEMU_UNSUPPORTED;
    case EVENT_PINS:
        if (event->mask & ~(uint32_t)HOST_PINS)
            return OLEDEMU_INVALID;
        /* With no bus there is nothing to decode a clock or a strobe as. */
        return !oled->config.bus && event->mask & (OLEDEMU_PIN_SCK | OLEDEMU_PIN_WR | OLEDEMU_PIN_E)
                   ? OLEDEMU_UNSUPPORTED
                   : OLEDEMU_OK;
    default:
        return OLEDEMU_OK;
    }
}

oledemu_status_t instance_apply(oledemu_t *oled, const event_t *event, uint8_t *reply)
{
    if (!oled)
        return OLEDEMU_INVALID;
    if (oled->hooks.in_callback)
        return OLEDEMU_BUSY;
    oledemu_status_t status = check_event(oled, event);
    if (status)
        return status;
    if (!ends_in_time(oled, event))
        return OLEDEMU_BAD_TIME;
    if (oled->hooks.tap)
        oled->hooks.tap(oled->hooks.tap_context, event);
    finding_list_outdate(oled);
    pixels_flush(oled);
    oled->module.time.now.line = event->line;
    oled->has_events = true;

    if (event->kind == EVENT_PINS || event->kind == EVENT_EDGES) {
        pins_feed(oled, event);
        return OLEDEMU_OK;
    }
    if (oled->wire.i2c.pending.time_ps >= 0) {
        ps_t end_ps = longer(event->time_ps, instance_now(oled)) + event->duration_ps;
        pins_flush(oled, event->kind == EVENT_WAIT ? end_ps : PS_FOREVER);
    }
    return bus_deliver(oled, event, reply, ENTRY_POINT_WRITE);
}
