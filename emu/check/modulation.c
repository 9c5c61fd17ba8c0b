/* Registers that the host keeps changing, every frame or so. Firmware does that to make gray on a monochrome panel.
 * The value of such a register at one instant says nothing, so the diagnosis uses the value that the eye sees. */
#include "emu/check/shared.h"

/* A register is modulated after this many changes in a row, each within this time of the last. */
enum { MODULATING_CHANGES = 3 };
#define LONGEST_GAP_PS (50 * PS_MS)

/* A counter that is already past a new multiplex ratio runs on to the chip's last row. */
static void note_rows_scanned(checker_t *checker, bool is_first)
{
    const chip_t *chip = chip_of(checker);
    uint8_t *most = &checker->since_reset.most_rows;
    unsigned steps = scan_steps(chip->controller, &chip->settings);
    unsigned rows = (unsigned)chip->scan.step < steps ? steps : chip->controller->coms;
    if (is_first || rows > *most)
        *most = (uint8_t)rows;
}

void note_register_change(checker_t *checker, register_id_t id, uint8_t old_value)
{
    modulation_t *modulation = &checker->since_reset.modulation[id];
    const scan_t *scan = &chip_of(checker)->scan;
    ps_t lasted_ps = time_now(checker) - modulation->changed_ps;
    if (!scan->running || scan->step < 0 || id == REG_DISPLAY_ON) {
        *modulation = (modulation_t){0};
        return;
    }
    bool is_first = !modulation->changes || lasted_ps > LONGEST_GAP_PS;
    if (is_first)
        *modulation = (modulation_t){.usual = old_value};
    else if (old_value == modulation->usual)
        modulation->lead_ps =
            modulation->lead_ps + lasted_ps < LONGEST_GAP_PS ? modulation->lead_ps + lasted_ps : LONGEST_GAP_PS;
    else if ((modulation->lead_ps -= lasted_ps) < 0)
        *modulation =
            (modulation_t){.lead_ps = -modulation->lead_ps, .changes = modulation->changes, .usual = old_value};
    /* Changes that take no time, as in an untimed trace, are never seen. */
    if ((is_first || lasted_ps) && modulation->changes < MODULATING_CHANGES)
        modulation->changes++;
    modulation->changed_ps = time_now(checker);
    if (id == REG_MULTIPLEX)
        note_rows_scanned(checker, is_first);
}

bool is_register_modulated(const checker_t *checker, register_id_t id)
{
    const modulation_t *modulation = &checker->since_reset.modulation[id];
    return modulation->changes >= MODULATING_CHANGES && time_now(checker) - modulation->changed_ps <= LONGEST_GAP_PS;
}

bool are_registers_modulated(const checker_t *checker)
{
    for (register_id_t id = REG_NONE; id < REG_COUNT; id++)
        if (is_register_modulated(checker, id))
            return true;
    return false;
}

settings_t check_seen_settings(const checker_t *checker)
{
    const since_reset_t *memory = &checker->since_reset;
    settings_t seen = chip_of(checker)->settings;
    for (register_id_t id = REG_NONE; id < REG_COUNT; id++)
        if (is_register_modulated(checker, id))
            seen.reg[id] = memory->modulation[id].usual;
    uint8_t rows = recommended_of(checker)->reg[REG_MULTIPLEX];
    if (is_register_modulated(checker, REG_MULTIPLEX))
        seen.reg[REG_MULTIPLEX] = memory->most_rows < rows ? memory->most_rows : rows;
    return seen;
}
