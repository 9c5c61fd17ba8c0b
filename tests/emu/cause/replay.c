#include "tests/emu/cause/replay.h"

trial_t trial;

void replay(oledemu_t *oled, const log_part_t *part)
{
    inspect_skip_causes(oled);
    oledemu_finding(oled, 0);
    trial.real = &oled->module;
    trial.log = part;
    trial.reaches_present = true;
    trial_run(&trial, NULL, 0);
    ck_assert_mem_eq(&trial.module.chip.settings, &oled->module.chip.settings, sizeof(settings_t));
    ck_assert_mem_eq(trial.module.chip.supplies.mv, oled->module.chip.supplies.mv,
                     sizeof trial.module.chip.supplies.mv);
}

oledemu_t *replay_lines(const char *lines)
{
    oledemu_t *oled = bench("ssd1306-128x64", lines);
    replay(oled, &oled->log.opening);
    return oled;
}

void send_unknown(oledemu_t *oled, oledemu_dc_t dc)
{
    event_t event = {.kind = EVENT_WRITE, .line = 1, .value = dc, .bytes = &(uint8_t){0}, .count = 1, .unknown = true};
    instance_apply(oled, &event, NULL);
}
