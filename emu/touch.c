/* Joins the FT6336U to the module, and checks how it is used. */
#include "emu/machine.h"

static void set_touch_reset(oledemu_t *oled, const event_t *event)
{
    ft6336u_t *touch = &oled->touch;
    ps_t *fell_ps = &oled->power.touch_reset_fell_ps;
    if (touch->in_reset == !event->value)
        return;
    touch->in_reset = !event->value;
    if (touch->in_reset) {
        *fell_ps = event->continued ? PS_NEVER : oled->now_ps;
        ft6336u_reset(touch, oled->now_ps + FT6336U_STARTUP_US * PS_US);
        return;
    }
    ps_t width_ps = oled->now_ps - *fell_ps, limit_ps = FT6336U_RESET_US * PS_US;
    if (width_ps + (ps_t)oled->config.resolution_ps < limit_ps)
        report(oled,
               ABOUT(RULE_TOUCH_RESET_WIDTH, .as = is_unknown_gap(oled, width_ps) ? AS_WARNING : AS_ERROR,
                     .is_interval = true, .needs_time = true, .measured_ps = width_ps, .limit_ps = limit_ps),
               "RSTN is low for %s; the FT6336U needs 5 ms.\nWait 5 ms or more before raising RSTN.",
               time_words(width_ps).text);
}

/* The touch panel is bonded to the glass, so it turns with it. */
void touch_deliver(oledemu_t *oled, const event_t *event)
{
    const panel_t *panel = &oled->panel;
    bool turned = oled->config.rotated;
    if (!panel->has_touch)
        return;
    if (event->kind == EVENT_TOUCH_RESET)
        set_touch_reset(oled, event);
    else if (event->kind == EVENT_TOUCH_UP)
        ft6336u_release(&oled->touch, oled->now_ps);
    else
        ft6336u_touch(&oled->touch, oled->now_ps, turned ? panel->width - 1U - event->x : event->x,
                      turned ? panel->height - 1U - event->y : event->y);
}

bool touch_answers(oledemu_t *oled)
{
    ft6336u_t *touch = &oled->touch;
    if (oled->i2c.target != FT6336U_ADDRESS || !oled->power.rails[RAIL_VDD].mv)
        return false;
    if (touch->in_reset || ft6336u_hibernating(touch)) {
        report(oled, ABOUT(RULE_TOUCH_ASLEEP), "The FT6336U is %s, and does not answer.\n%s",
               touch->in_reset ? "held in reset" : "hibernating",
               touch->in_reset ? "Raise RSTN first." : "Wake it with a 5 ms pulse on RSTN.");
        return false;
    }
    if (oled->now_ps < touch->ready_ps && oled->i2c.reading)
        report(oled, ABOUT(RULE_TOUCH_NOT_READY, .needs_time = true),
               "The FT6336U is read %s before it has started up, so it reports no touch.\n"
               "Wait 300 ms after power-up or reset.",
               time_words(touch->ready_ps - oled->now_ps).text);
    ft6336u_start(touch, oled->now_ps);
    return true;
}

bool inspect_int_is_low(const oledemu_t *oled, ps_t time_ps, ps_t *until_ps)
{
    bool is_powered = oled->panel.has_touch && oled->power.rails[RAIL_VDD].mv;
    *until_ps = is_powered ? ft6336u_steady_until(&oled->touch, time_ps) : PS_FOREVER;
    return is_powered && ft6336u_interrupt(&oled->touch, time_ps);
}

void touch_report_slow_clock(oledemu_t *oled)
{
    report(oled, ABOUT(RULE_TOUCH_CLOCK_SLOW),
           "SCL runs at under 10 kHz, the least that the FT6336U takes.\n"
           "Use 10 kHz to 400 kHz.");
}
