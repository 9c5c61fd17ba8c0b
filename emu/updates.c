/* Whole pictures from the host: how often they come, and whether they tear or flicker. */
#include "emu/machine.h"

#include <string.h>

enum { TEARS_TO_REPORT = 3, BLINKS_TO_REPORT = 2 };

/* A blank that lasts longer than this before the redraw starts is meant to be seen. */
#define DELIBERATE_BLANK_PS (40 * PS_MS)

static bool is_shining(const oledemu_t *oled)
{
    return oled->scan.running && oled->now_ps > oled->scan.light_ps && is_lit(oled);
}

/* This reads all of the RAM, so it is given up once tearing has been reported. */
static uint64_t hash_ram(const oledemu_t *oled)
{
    uint64_t hash = 0, word;
    for (unsigned cell = 0; cell < ram_bytes(oled->chip); cell += sizeof word) {
        memcpy(&word, oled->ram + cell, sizeof word);
        hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15) + (hash >> 32);
    }
    return hash;
}

/* The write sweeps down the glass once, and so does each frame. They cross unless one stays ahead throughout. */
static bool crosses_scan(oledemu_t *oled)
{
    scan_catch_up(oled);
    ps_t frame_ps = scan_frame_ps(oled), slack_ps = frame_ps / 8;
    ps_t duration_ps = oled->now_ps - oled->history.update_began_ps;
    ps_t into_frame_ps = ((oled->history.update_began_ps - oled->scan.frame_start_ps) % frame_ps + frame_ps) % frame_ps;
    ps_t lead_at_end_ps = into_frame_ps + duration_ps - frame_ps;
    if (!duration_ps)
        return false;
    if (lead_at_end_ps < -slack_ps)
        return into_frame_ps > slack_ps;
    return lead_at_end_ps > (into_frame_ps > frame_ps - slack_ps ? 2 : 1) * frame_ps + slack_ps;
}

static void watch_tearing(oledemu_t *oled)
{
    history_t *history = &oled->history;
    if (history->tears >= TEARS_TO_REPORT || oled->now_ps == history->update_began_ps)
        return;
    uint64_t hash = hash_ram(oled);
    bool differs = hash != history->picture_hash;
    history->picture_hash = hash;
    if (differs && is_shining(oled) && crosses_scan(oled) && ++history->tears == TEARS_TO_REPORT)
        report(oled, ABOUT(RULE_TEARING),
               "An update takes %s and is crossed by the scan, whose frame takes %s, so moving pictures tear.\n"
               "Start each update as a frame ends, which the FR pin marks, and finish it within two frames.",
               time_words(oled->now_ps - history->update_began_ps).text, time_words(scan_frame_ps(oled)).text);
}

static bool is_in_this_update(const oledemu_t *oled, unsigned line, unsigned byte)
{
    uint8_t origin = oled->origins[line * line_bytes(oled->chip) + byte];
    return origin && (origin & ~ORIGIN_REMAP) == oled->history.update_mark;
}

/* An update is complete once it has as many bytes as the glass shows, and has reached all four corners. */
void updates_count(oledemu_t *oled)
{
    history_t *history = &oled->history;
    const view_t *view = &oled->view;
    if (!is_in_this_update(oled, view->last_line, view->last_byte) ||
        !is_in_this_update(oled, view->last_line, view->first_byte) ||
        !is_in_this_update(oled, view->first_line, view->last_byte) ||
        !is_in_this_update(oled, view->first_line, view->first_byte))
        return;
    watch_tearing(oled);
    updates_watch_blanking(oled);
    history->update_mark = (uint8_t)(history->update_mark + ORIGIN_UPDATE);
    history->update_bytes = 0;
    history->update_began_ps = history->last_update_ps = oled->now_ps;
    /* The clear of an init, and the wait after it, are not part of the rate. */
    if (!history->updates++ || !oled->scan.running) {
        history->updates = 1;
        history->first_update_ps = oled->now_ps;
    }
}

double oledemu_update_hz(oledemu_t *oled)
{
    if (!oled)
        return 0;
    instance_settle(oled);
    const history_t *history = &oled->history;
    ps_t span_ps = history->last_update_ps - history->first_update_ps;
    return span_ps ? (double)(history->updates - 1) * (double)PS_S / (double)span_ps : 0;
}

static int first_lit_cell(const oledemu_t *oled)
{
    static const uint8_t blank_line[MAX_LINE_BYTES];
    const view_t *view = &oled->view;
    for (unsigned line = view->first_line; line <= view->last_line; line++) {
        unsigned cell = line * line_bytes(oled->chip) + view->first_byte;
        if (!view->line_shown[line] ||
            memcmp(oled->ram + cell, blank_line, view->last_byte + 1 - view->first_byte) == 0)
            continue;
        while (!oled->ram[cell])
            cell++;
        return (int)cell;
    }
    return -1;
}

static void count_blink(oledemu_t *oled)
{
    history_t *history = &oled->history;
    ps_t blank_ps = oled->now_ps - history->blank_ps;
    if (!is_shining(oled) || blank_ps < oled->scan.row_ps || history->longest_pause_ps > DELIBERATE_BLANK_PS ||
        ++history->blinks < BLINKS_TO_REPORT)
        return;
    report(oled, ABOUT(RULE_FLICKER),
           "The whole picture is erased and then drawn again, over and over, and the scan shows the blank in between.\n"
           "Overwrite the picture in place, or draw into a buffer in the host; do not clear the display first.");
}

/* Follows one lit cell, so that a picture that is not blank costs one look. Flicker is when all goes blank, and the
 * writing then comes round again to where it has erased. A sprite that moves down the glass does not do that. */
void updates_watch_blanking(oledemu_t *oled)
{
    history_t *history = &oled->history;
    if (history->blank) {
        ps_t pause_ps = history->writing_began_ps - history->blank_written_ps;
        history->longest_pause_ps = pause_ps > history->longest_pause_ps ? pause_ps : history->longest_pause_ps;
        history->blank_written_ps = oled->now_ps;
    }
    if (history->witness >= 0 && oled->ram[history->witness]) {
        if (history->blank)
            count_blink(oled);
        history->blank = false;
        return;
    }
    int lit = view_of(oled)->shown_cells ? first_lit_cell(oled) : -1;
    if (lit < 0 && history->witness >= 0 && !history->blank) {
        history->blank_ps = history->writing_began_ps;
        history->blank_written_ps = oled->now_ps;
        history->longest_pause_ps = 0;
    }
    int width = (int)line_bytes(oled->chip);
    if (history->blank && lit >= 0 && lit / width <= history->witness / width)
        count_blink(oled);
    history->blank = lit < 0 && history->witness >= 0;
    if (lit >= 0)
        history->witness = oled->origins[lit] ? lit : -1;
}
