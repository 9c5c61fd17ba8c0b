/* A module: a controller, and the glass and board around it. docs/panels.md describes the JSON that it comes from. */
#ifndef OLEDEMU_PANEL_H
#define OLEDEMU_PANEL_H

#include "controllers/controller.h"

enum { MAX_PIXELS = 256 * 128, MAX_ZONES = 4, MAX_INIT_BYTES = 128, PANEL_TEXT = 80 };

/* Rows of one colour. */
typedef struct {
    uint16_t rows;
    uint16_t gap_rows; /* of bare glass below it */
    float cie_x, cie_y;
} zone_t;

/* It has no pointers, so that it can be copied into an instance. What the JSON leaves out is the controller's. */
typedef struct {
    char name[PANEL_TEXT];
    char description[256];
    char controller[PANEL_TEXT];
    bool has_touch;
    uint8_t buses; /* a bit for each bus_t */

    uint16_t width, height;
    bool segs_run_down;         /* SEG pads drive the rows of the picture, and COM pads its columns */
    uint16_t seg_pad[MAX_SEGS]; /* for each place along that axis, from the top or the left */
    uint16_t com_pad[MAX_COMS];

    float dot_mm[2], pitch_mm[2];
    uint8_t zone_count;
    zone_t zones[MAX_ZONES];

    uint8_t init_count;
    uint8_t init[MAX_INIT_BYTES]; /* the recommended commands, which leave the picture upright and the display on */
    float cd_m2;                  /* of a lit pixel after that init */
    float power_mw, dark_mw;      /* with power_share of the pixels lit, and with none; 0 if unknown */
    float power_share;
    float max_mw;      /* the most that the module may draw; 0 if unknown */
    uint16_t sleep_ua; /* the most that a rail draws in sleep; 0 for the controller's figure */
    char power_source[PANEL_TEXT];
    char init_source[PANEL_TEXT]; /* where the datasheet requires that init; empty if it does not */
    uint32_t still_s;             /* how long a fixed picture may be shown; 0 if that is not stated */
    char still_source[PANEL_TEXT];

    bool pumped; /* the board supplies VBAT, and not VCC */
    bool lacks_iref_resistor;
    supply_t supplies[RAIL_COUNT];
    char supply_source[PANEL_TEXT]; /* empty if the module has no figures of its own */

    char wait_source[PANEL_TEXT]; /* empty if the module has no sequence of its own */
    uint16_t own_waits;           /* a bit for each wait_id_t */
    wait_t waits[WAIT_COUNT];

    char ac_source[PANEL_TEXT];
    uint8_t own_ac; /* a bit for each bus_t */
    uint16_t ac_ns[BUS_COUNT][AC_COUNT];
} panel_t;

static inline unsigned panel_segs(const panel_t *panel)
{
    return panel->segs_run_down ? panel->height : panel->width;
}

static inline unsigned panel_coms(const panel_t *panel)
{
    return panel->segs_run_down ? panel->width : panel->height;
}

/* Compiled from the JSON files in this folder. */
extern const panel_t builtin_panels[];
extern const size_t builtin_panel_count;

#endif
