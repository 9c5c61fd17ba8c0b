/* Registers that the host keeps changing, every frame or so. Firmware does that to make gray on a monochrome panel.
 * The value of such a register at one instant says nothing, so the diagnosis uses the value that the eye sees. */
#include "emu/check/shared.h"

/* A register is modulated after it has turned up or down this many times in a row, each within this time of the last.
 * A fade or a scroll goes one way, so it is no modulation. */
enum { MODULATING_TURNS = 3 };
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

static void find_usual_value(modulation_t *modulation, uint8_t old_value, ps_t lasted_ps)
{
    modulation->lead_ps += old_value == modulation->usual ? lasted_ps : -lasted_ps;
    if (modulation->lead_ps < 0) {
        modulation->lead_ps = -modulation->lead_ps;
        modulation->usual = old_value;
    }
    if (modulation->lead_ps > LONGEST_GAP_PS)
        modulation->lead_ps = LONGEST_GAP_PS;
}

void note_register_change(checker_t *checker, register_id_t id, uint8_t old_value)
{
    modulation_t *modulation = &checker->since_reset.modulation[id];
    const scan_t *scan = &chip_of(checker)->scan;
    ps_t now_ps = time_now(checker), lasted_ps = now_ps - modulation->changed_ps;
    if (!scan->running || scan->step < 0 || id == REG_DISPLAY_ON) {
        *modulation = (modulation_t){0};
        return;
    }
    bool is_first = !modulation->turns || now_ps - modulation->turned_ps > LONGEST_GAP_PS;
    bool rises = registers_of(checker)[id] > old_value;
    if (is_first)
        *modulation = (modulation_t){.usual = old_value};
    else
        find_usual_value(modulation, old_value, lasted_ps);
    /* Changes that take no time, as in an untimed trace, are never seen. */
    if (is_first || (lasted_ps && rises != modulation->has_risen)) {
        if (modulation->turns < MODULATING_TURNS)
            modulation->turns++;
        modulation->turned_ps = now_ps;
    }
    modulation->has_risen = rises;
    modulation->changed_ps = now_ps;
    if (id == REG_MULTIPLEX)
        note_rows_scanned(checker, is_first);
}

bool is_register_modulated(const checker_t *checker, register_id_t id)
{
    const modulation_t *modulation = &checker->since_reset.modulation[id];
    return modulation->turns >= MODULATING_TURNS && time_now(checker) - modulation->turned_ps <= LONGEST_GAP_PS;
}

bool is_scan_parked(const checker_t *checker)
{
    return 4 * registers_of(checker)[REG_MULTIPLEX] <= recommended_of(checker)->reg[REG_MULTIPLEX] ||
           is_register_modulated(checker, REG_MULTIPLEX);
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
