/* The AC limits in force, and what to say when one is broken. */
#include "emu/machine.h"

#include <string.h>

ac_limits_t timing_limits(const oledemu_t *oled, device_t device)
{
    const controller_t *chip = oled->chip;
    if (device == DEVICE_TOUCH)
        return *ft6336u_ac;
    bus_t bus = oled->config.bus ? (bus_t)oled->config.bus : BUS_SPI4;
    int32_t vdd_mv = oled->power.rails[RAIL_VDD].mv;
    if (vdd_mv && vdd_mv < chip->low_voltage_below_mv && chip->low_voltage_ac[bus])
        return *chip->low_voltage_ac[bus];
    ac_limits_t limits = *chip->ac[bus];
    if (oled->panel.own_ac >> bus & 1) {
        limits.source = oled->panel.ac_source;
        memcpy(limits.ns, oled->panel.ac_ns[bus], sizeof limits.ns);
    }
    return limits;
}

/* The shortest cycle of a clock that is as long high as low. I2C masters are not like that. */
static ps_t shortest_cycle_ps(const ac_limits_t *limits, bool symmetric)
{
    unsigned half_ns = limits->ns[AC_HIGH] > limits->ns[AC_LOW] ? limits->ns[AC_HIGH] : limits->ns[AC_LOW];
    return PS_NS * (symmetric && 2 * half_ns > limits->ns[AC_CYCLE] ? 2 * half_ns : limits->ns[AC_CYCLE]);
}

/* A sampled interval is good to one sample, so a limit is broken only if it still is with that added. */
void timing_load_limits(oledemu_t *oled)
{
    ac_limits_t display = timing_limits(oled, DEVICE_DISPLAY);
    ps_t resolution_ps = (ps_t)oled->config.resolution_ps;
    for (interval_t i = 0; i < AC_COUNT; i++) {
        ps_t display_ps = oled->config.bus ? display.ns[i] * PS_NS - resolution_ps : 0;
        ps_t touch_ps = oled->panel.has_touch ? ft6336u_ac->ns[i] * PS_NS - resolution_ps : 0;
        oled->wire.limit_ps[DEVICE_DISPLAY][i] = display_ps;
        oled->wire.limit_ps[DEVICE_TOUCH][i] = touch_ps;
        oled->wire.limit_ps[DEVICE_EITHER][i] = display_ps > touch_ps ? display_ps : touch_ps;
    }
    uint32_t clock_hz = oled->config.clock_hz;
    oled->clock_is_doubtful = oled->config.bus && clock_hz && PS_S / clock_hz < shortest_cycle_ps(&display, true);
}

/* In each, %s is the clock or the strobe, and the interval follows. */
static const struct {
    const char *what, *fix;
} interval_words[AC_COUNT] = {
    [AC_CYCLE] = {"%s has a cycle of", NULL},
    [AC_LOW] = {"%s is low for", NULL},
    [AC_HIGH] = {"%s is high for", NULL},
    [AC_DATA_SETUP] = {"The data is set up before %s takes it for", "Change the data earlier, or slow the bus."},
    [AC_DATA_HOLD] = {"The data is held after %s for", "Change the data later, or slow the bus."},
    [AC_DATA_VALID] = {"The data stands around the edge of %s for", "Keep each value on the bus for longer."},
    [AC_DC_SETUP] = {"D/C# is set up before %s for", "Set D/C# earlier, before the byte starts."},
    [AC_DC_HOLD] = {"D/C# is held after the eighth edge of %s for",
                    "Wait until the SPI port is idle before changing D/C#."},
    [AC_CS_SETUP] = {"CS# is low before the first edge of %s for", "Wait between lowering CS# and the first clock."},
    [AC_CS_HOLD] = {"CS# stays low after the last edge of %s for", "Wait after the last byte before raising CS#."},
    [AC_WRITE_PULSE] = {"%s is active in a write for", "Lengthen the write strobe, with a wait state."},
    [AC_READ_PULSE] = {"%s is active in a read for", "Lengthen the read strobe, with a wait state."},
    [AC_STROBE_IDLE] = {"%s rests between accesses for", "Wait longer between accesses."},
    [AC_START_HOLD] = {"START is held before %s falls for", "Wait longer between SDA falling and SCL falling."},
    [AC_RESTART_SETUP] = {"%s is high before a repeated START for", "Wait longer between SCL rising and SDA falling."},
    [AC_STOP_SETUP] = {"%s is high before a STOP for", "Wait longer between SCL rising and SDA rising."},
    [AC_BUS_IDLE] = {"Between a STOP and a START, %s and SDA are idle for", "Wait longer between transfers."},
};

static words_t say_interval(interval_t interval, const char *clock)
{
    const char *what = interval_words[interval].what, *place = strchr(what, '%');
    words_t before = {""};
    memcpy(before.text, what, (size_t)(place - what));
    return words_of("%s%s%s", before.text, clock, place + 2);
}

static severity_choice_t severity_of_shortfall(const oledemu_t *oled, device_t device, interval_t interval)
{
    /* Ordinary 400 kHz masters break the Solomon hold time and the FT6336U's standard-mode figures, and work. */
    if (device == DEVICE_TOUCH ? interval != AC_CYCLE : interval == AC_DATA_HOLD && oled->config.bus == OLEDEMU_I2C)
        return AS_NOTE;
    return oled->config.unknown_gaps && oled->wire.connected && !oled->wire.probed ? AS_WARNING : AS_ERROR;
}

static void report_shortfall(oledemu_t *oled, device_t device, const shortfall_t *shortfall, severity_choice_t as)
{
    static const char *const clocks[BUS_COUNT] = {"the clock", "SCL", "SCLK", "SCLK", "WR# or RD#", "E"};
    interval_t interval = shortfall->interval;
    moment_t at = moment_now(oled);
    at.time_ps = shortfall->time_ps;
    about_t about = {.rule = (rule_id_t)interval, .detail = device, .as = as, .at = &at, .is_interval = true};
    about.measured_ps = shortfall->measured_ps;
    if (report_repeat(oled, &about))
        return;

    ac_limits_t limits = timing_limits(oled, device);
    bus_t bus = device == DEVICE_TOUCH ? BUS_I2C : (bus_t)oled->config.bus;
    about.limit_ps = limits.ns[interval] * PS_NS;
    about.source = limits.source;
    words_t fix = words_of("Slow the %s to %s or less.", bus >= BUS_8080 ? "accesses" : "clock",
                           frequency_words((uint64_t)(PS_S / shortest_cycle_ps(&limits, bus != BUS_I2C))).text);
    if (interval_words[interval].fix)
        fix = words_of("%s", interval_words[interval].fix);
    else if (interval != AC_CYCLE && bus == BUS_I2C)
        fix = words_of("Slow the clock, or change its duty cycle.");
    report(oled, &about, "%s %s; the %s needs %s.\n%s", say_interval(interval, clocks[bus]).text,
           time_words(about.measured_ps).text, device == DEVICE_TOUCH ? "FT6336U" : oled->chip->name,
           time_words(about.limit_ps).text, fix.text);
}

void timing_report(oledemu_t *oled, device_t device, const shortfall_t *shortfall)
{
    if (oled->power.rails[RAIL_VDD].mv)
        report_shortfall(oled, device, shortfall, severity_of_shortfall(oled, device, shortfall->interval));
}

/* For bytes, which have only the clock that was declared. */
void timing_check_clock(oledemu_t *oled, device_t device)
{
    uint32_t clock_hz = oled->config.clock_hz;
    if (device == DEVICE_TOUCH && clock_hz < FT6336U_MIN_CLOCK_HZ)
        touch_report_slow_clock(oled);
    if (device == DEVICE_DISPLAY && !oled->clock_is_doubtful)
        return;
    ac_limits_t limits = timing_limits(oled, device);
    bool symmetric = device == DEVICE_DISPLAY && oled->config.bus != OLEDEMU_I2C;
    for (interval_t interval = AC_CYCLE; interval <= (symmetric ? AC_HIGH : AC_CYCLE); interval++) {
        shortfall_t shortfall = {PS_S / clock_hz / (interval == AC_CYCLE ? 1 : 2), oled->now_ps, interval};
        if (shortfall.measured_ps < limits.ns[interval] * PS_NS)
            report_shortfall(oled, device, &shortfall, AS_ERROR);
    }
}
