/* The AC limits in force, and what to say when one is broken. */
#include "emu/check/shared.h"

#include <string.h>

/* Popular libraries run I2C at up to this, and most modules work. */
enum { POPULAR_I2C_HZ = 1000000 };

static ac_limits_t datasheet_limits(const checker_t *checker)
{
    const controller_t *controller = controller_of(checker);
    const panel_t *panel = panel_of(checker);
    bus_t bus = checker->subject.config->bus ? (bus_t)checker->subject.config->bus : BUS_SPI4;
    int32_t vdd_mv = chip_of(checker)->supplies.mv[RAIL_VDD];
    if (vdd_mv && vdd_mv < controller->low_voltage_below_mv && controller->low_voltage_ac[bus])
        return *controller->low_voltage_ac[bus];
    ac_limits_t limits = *controller->ac[bus];
    if (panel->own_ac >> bus & 1) {
        limits.source = panel->ac_source;
        memcpy(limits.ns, panel->ac_ns[bus], sizeof limits.ns);
    }
    return limits;
}

/* The shortest cycle of a clock that is as long high as low. I2C masters are not like that. */
static ps_t shortest_cycle_ps(const ac_limits_t *limits, bool symmetric)
{
    unsigned half_ns = limits->ns[AC_HIGH] > limits->ns[AC_LOW] ? limits->ns[AC_HIGH] : limits->ns[AC_LOW];
    return PS_NS * (symmetric && 2 * half_ns > limits->ns[AC_CYCLE] ? 2 * half_ns : limits->ns[AC_CYCLE]);
}

/* A bus port makes these from its clock. The host's program times D/C# and CS#. */
static bool depends_on_clock(interval_t interval)
{
    return interval != AC_DC_SETUP && interval != AC_DC_HOLD && interval != AC_CS_SETUP && interval != AC_CS_HOLD;
}

ac_limits_t check_limits(const checker_t *checker, device_t device)
{
    const oledemu_config_t *config = checker->subject.config;
    if (device == DEVICE_TOUCH)
        return *ft6336u_ac;
    ac_limits_t limits = datasheet_limits(checker);
    ps_t rated_ps = shortest_cycle_ps(&limits, config->bus != OLEDEMU_I2C);
    ps_t accepted_ps = config->overclock_hz ? (ps_t)(OLEDEMU_S / config->overclock_hz) : rated_ps;
    for (interval_t i = 0; i < AC_COUNT && accepted_ps < rated_ps; i++)
        if (depends_on_clock(i))
            limits.ns[i] = (uint16_t)(limits.ns[i] * accepted_ps / rated_ps);
    limits.ns[AC_CYCLE] = limits.ns[AC_CYCLE] ? limits.ns[AC_CYCLE] : 1;
    return limits;
}

/* A measured time can be wrong by one sample period. It is reported only if it is still too short with one added. */
bool check_wire_limits(const checker_t *checker, ps_t limit_ps[DEVICE_COUNT][AC_COUNT])
{
    const oledemu_config_t *config = checker->subject.config;
    ac_limits_t display = check_limits(checker, DEVICE_DISPLAY);
    for (interval_t i = 0; i < AC_COUNT; i++) {
        ps_t display_ps = config->bus ? display.ns[i] * PS_NS - (ps_t)config->resolution_ps : 0;
        ps_t touch_ps = panel_of(checker)->has_touch ? ft6336u_ac->ns[i] * PS_NS - (ps_t)config->resolution_ps : 0;
        limit_ps[DEVICE_DISPLAY][i] = display_ps;
        limit_ps[DEVICE_TOUCH][i] = touch_ps;
        limit_ps[DEVICE_EITHER][i] = longer(display_ps, touch_ps);
    }
    return config->bus && config->clock_hz && PS_S / config->clock_hz < shortest_cycle_ps(&display, true);
}

/* Whether the interval would be long enough if only the clock were slowed to its limit. */
bool follows_from_fast_clock(const checker_t *checker, const finding_t *finding)
{
    if (finding->rule == RULE_CLOCK_CYCLE || finding->rule >= (rule_id_t)AC_COUNT ||
        !depends_on_clock((interval_t)finding->rule))
        return false;
    const findings_t *findings = &checker->findings;
    for (const finding_t *cycle = findings->items; cycle < findings->items + findings->count; cycle++) {
        if (cycle->rule != RULE_CLOCK_CYCLE || cycle->detail != finding->detail)
            continue;
        ps_t longest_ps = finding->measured_ps + (ps_t)checker->subject.config->resolution_ps + 1;
        return finding->rule == RULE_CLOCK_LOW || finding->rule == RULE_CLOCK_HIGH ||
               longest_ps * cycle->limit_ps >= finding->limit_ps * cycle->measured_ps;
    }
    return false;
}

/* The name of the clock or the strobe goes between the two parts, and the interval follows. */
static const struct {
    const char *before, *after, *fix;
} interval_words[AC_COUNT] = {
    [AC_CYCLE] = {"", " has a cycle of", NULL},
    [AC_LOW] = {"", " is low for", NULL},
    [AC_HIGH] = {"", " is high for", NULL},
    [AC_DATA_SETUP] = {"The data set-up time before ", " is", "Change the data earlier, or slow the bus."},
    [AC_DATA_HOLD] = {"The data hold time after ", " is", "Change the data later, or slow the bus."},
    [AC_DATA_VALID] = {"Around the edge of ", ", the data is valid for", "Keep each value on the bus for longer."},
    [AC_DC_SETUP] = {"The D/C# set-up time before ", " is", "Set D/C# earlier, before the byte starts."},
    [AC_DC_HOLD] = {"The D/C# hold time after the eighth edge of ", " is",
                    "Wait until the SPI port is idle before changing D/C#."},
    [AC_CS_SETUP] = {"The CS# set-up time before the first edge of ", " is",
                     "Wait between lowering CS# and the first clock."},
    [AC_CS_HOLD] = {"The CS# hold time after the last edge of ", " is", "Wait after the last byte before raising CS#."},
    [AC_WRITE_PULSE] = {"In a write, ", " is active for", "Lengthen the write strobe, with a wait state."},
    [AC_READ_PULSE] = {"In a read, ", " is active for", "Lengthen the read strobe, with a wait state."},
    [AC_STROBE_IDLE] = {"Between accesses, ", " is idle for", "Wait longer between accesses."},
    [AC_START_HOLD] = {"The START hold time before ", " falls is", "Wait longer between SDA falling and SCL falling."},
    [AC_RESTART_SETUP] = {"Before a repeated START, ", " is high for",
                          "Wait longer between SCL rising and SDA falling."},
    [AC_STOP_SETUP] = {"Before a STOP, ", " is high for", "Wait longer between SCL rising and SDA rising."},
    [AC_BUS_IDLE] = {"Between a STOP and a START, ", " and SDA are idle for", "Wait longer between transfers."},
};

/* Rounded up, as the option takes it. */
static words_t overclock_words(ps_t cycle_ps)
{
    uint64_t khz = (uint64_t)((PS_MS - 1) / longer(cycle_ps, PS_NS)) + 1;
    khz = khz > 1000 ? (khz + 99) / 100 * 100 : (khz + 9) / 10 * 10;
    return khz % 1000 ? words_of("%ukHz", (unsigned)khz) : words_of("%uMHz", (unsigned)(khz / 1000));
}

static void report_shortfall(checker_t *checker, device_t device, const shortfall_t *shortfall, about_t about)
{
    static const char *const clocks[BUS_COUNT] = {"the clock", "SCL", "SCLK", "SCLK", "WR# or RD#", "E"};
    interval_t interval = shortfall->interval;
    about.rule = (rule_id_t)interval;
    about.detail = device;
    about.is_interval = true;
    about.measured_ps = shortfall->measured_ps;
    if (is_repeat(checker, &about))
        return;

    const oledemu_config_t *config = checker->subject.config;
    ac_limits_t limits = check_limits(checker, device);
    bus_t bus = device == DEVICE_TOUCH ? BUS_I2C : (bus_t)config->bus;
    edit_t edit = {.kind = EDIT_CLOCK, .amount = PS_S / shortest_cycle_ps(&limits, bus != BUS_I2C)};
    bool is_rate = interval == AC_CYCLE || (!interval_words[interval].fix && bus != BUS_I2C);
    about.limit_ps = limits.ns[interval] * PS_NS;
    about.source = limits.source;
    about.edit = is_rate ? &edit : NULL;
    words_t fix = words_of("%s", interval_words[interval].fix ? interval_words[interval].fix
                                                              : "Slow the clock, or change its duty cycle.");
    words_t option = {""};
    if (is_rate)
        fix = words_of("Slow the %s to %s or less.", bus >= BUS_8080 ? "accesses" : "clock",
                       frequency_words((uint64_t)edit.amount).text);
    words_t overclock;
    if (is_rate && device == DEVICE_DISPLAY) {
        overclock =
            words_of("--overclock %s", overclock_words(about.measured_ps * (interval == AC_CYCLE ? 1 : 2)).text);
        option = words_of(" If your module works at this speed, accept it with %s.", overclock.text);
        about.option = overclock.text;
    }
    bool is_popular = is_rate && bus == BUS_I2C && device == DEVICE_DISPLAY &&
                      (about.measured_ps + (ps_t)config->resolution_ps) * 11 >= PS_S / POPULAR_I2C_HZ * 10;
    bool is_scaled = device == DEVICE_DISPLAY && limits.ns[interval] != datasheet_limits(checker).ns[interval];
    report_anew(checker, &about, "%s%s%s %s; %sthe %s needs %s.%s\n%s%s", interval_words[interval].before, clocks[bus],
                interval_words[interval].after, time_words(about.measured_ps).text,
                is_scaled ? "with the overclock that was accepted, " : "",
                device == DEVICE_TOUCH ? "FT6336U" : controller_of(checker)->name, time_words(about.limit_ps).text,
                is_popular ? " Popular libraries run I2C at 700 kHz or 1 MHz, and most modules work with that." : "",
                fix.text, option.text);
}

static severity_choice_t severity_of_shortfall(const checker_t *checker, device_t device, interval_t interval)
{
    const check_subject_t *subject = &checker->subject;
    /* Ordinary 400 kHz masters break the Solomon hold time and the FT6336U's standard-mode figures, and work. */
    if (device == DEVICE_TOUCH ? interval != AC_CYCLE : interval == AC_DATA_HOLD && subject->config->bus == OLEDEMU_I2C)
        return AS_NOTE;
    return subject->config->unknown_gaps && subject->wire->connected && !subject->wire->probed ? AS_WARNING : AS_ERROR;
}

void check_shortfall(checker_t *checker, device_t device, const shortfall_t *shortfall, moment_t at)
{
    if (chip_of(checker)->supplies.mv[RAIL_VDD])
        report_shortfall(checker, device, shortfall,
                         (about_t){.as = severity_of_shortfall(checker, device, shortfall->interval), .at = &at});
}

/* Bytes have only the clock that was declared. */
void check_declared_clock(checker_t *checker, device_t device)
{
    const oledemu_config_t *config = checker->subject.config;
    if (device == DEVICE_TOUCH && config->clock_hz < FT6336U_MIN_CLOCK_HZ)
        report_slow_touch_clock(checker);
    ac_limits_t limits = check_limits(checker, device);
    bool symmetric = device == DEVICE_DISPLAY && config->bus != OLEDEMU_I2C;
    for (interval_t interval = AC_CYCLE; interval <= (symmetric ? AC_HIGH : AC_CYCLE); interval++) {
        shortfall_t shortfall = {.measured_ps = PS_S / config->clock_hz / (interval == AC_CYCLE ? 1 : 2),
                                 .interval = interval};
        if (shortfall.measured_ps < limits.ns[interval] * PS_NS)
            report_shortfall(checker, device, &shortfall, (about_t){.as = AS_ERROR});
    }
}
