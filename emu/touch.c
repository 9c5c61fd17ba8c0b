/* Joins the FT6336U to the module. */
#include "emu/instance.h"

static void set_touch_reset(oledemu_t *oled, const event_t *event)
{
    ft6336u_t *touch = &oled->touch;
    if (touch->in_reset == !event->value)
        return;
    check_touch_reset_moves(&oled->module.checker, !event->value, event->continued);
    touch->in_reset = !event->value;
    if (touch->in_reset)
        ft6336u_reset(touch, instance_now(oled) + FT6336U_STARTUP_US * PS_US);
}

/* The touch panel is bonded to the glass, so it turns with it. */
void touch_deliver(oledemu_t *oled, const event_t *event)
{
    const panel_t *panel = &oled->glass.panel;
    bool turned = oled->config.rotated;
    if (!panel->has_touch)
        return;
    if (event->kind == EVENT_TOUCH_RESET)
        set_touch_reset(oled, event);
    else if (event->kind == EVENT_TOUCH_UP)
        ft6336u_release(&oled->touch, instance_now(oled));
    else
        ft6336u_touch(&oled->touch, instance_now(oled), turned ? panel->width - 1U - event->x : event->x,
                      turned ? panel->height - 1U - event->y : event->y);
}

bool touch_answers(oledemu_t *oled)
{
    ft6336u_t *touch = &oled->touch;
    if (oled->i2c.target != FT6336U_ADDRESS || !oled->module.chip.supplies.mv[RAIL_VDD])
        return false;
    check_touch_call(&oled->module.checker, oled->i2c.reading);
    if (touch->in_reset || ft6336u_hibernating(touch))
        return false;
    ft6336u_start(touch, instance_now(oled));
    return true;
}

bool inspect_int_is_low(const oledemu_t *oled, ps_t time_ps, ps_t *until_ps)
{
    bool is_powered = oled->glass.panel.has_touch && oled->module.chip.supplies.mv[RAIL_VDD];
    *until_ps = is_powered ? ft6336u_steady_until(&oled->touch, time_ps) : PS_FOREVER;
    return is_powered && ft6336u_interrupt(&oled->touch, time_ps);
}
