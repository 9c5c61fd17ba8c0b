/* The glass: the panel wires the chip's pads to pixels, and the drive of a pad makes light.
 *
 * A "place" counts along one axis of the glass, from its top or its left. A row of the glass is the pixels on one COM
 * pad, even on a panel whose COM pads run across the picture. Nothing here changes the chip. */
#ifndef OLEDEMU_GLASS_H
#define OLEDEMU_GLASS_H

#include "controllers/chip.h"
#include "emu/glass/frame.h"

/* This does not change after glass_init(). */
typedef struct {
    panel_t panel; /* as it is mounted */
    const controller_t *controller;
    settings_t recommended; /* after the panel's init */
    float cd_m2_per_drive;  /* makes that init give the module's stated luminance */
    int16_t place_of_com_pad[MAX_COMS];
    int seg_direction; /* 1 or -1 if neighbouring places have neighbouring SEG pads, else 0 */
} glass_t;

/* ---- picture.c: the levels, if the present state were scanned once ---- */

void glass_init(glass_t *glass, const panel_t *panel, bool rotated);

static inline size_t glass_pixel_count(const glass_t *glass)
{
    return (size_t)glass->panel.width * glass->panel.height;
}

/* The voltage across the glass, or 0 if it is too low to give light. */
int32_t glass_vcc_mv(const chip_t *chip, const settings_t *settings);

/* Whether the glass would show something. The delay after the display is switched on is left out. */
bool glass_is_lit(const chip_t *chip, const settings_t *settings);

/* The places of the rows that a step of the scan lights: none, one, or two with dual COM. Gives their number. */
unsigned glass_rows_of_step(const glass_t *glass, const settings_t *settings, unsigned step, unsigned places[2]);

/* The level at each place along the row that a step drives. `levels` has room for MAX_SEGS. */
void glass_read_row(const glass_t *glass, const chip_t *chip, unsigned step, uint8_t *levels);

/* Puts a row into a picture, and gives whether that changed it. */
bool glass_put_row(const glass_t *glass, uint8_t *picture, unsigned place, const uint8_t *levels);

/* The index in a picture of the pixel at `along` in the row at `place`. */
static inline size_t glass_pixel_index(const glass_t *glass, unsigned place, unsigned along)
{
    const panel_t *panel = &glass->panel;
    return panel->segs_run_down ? (size_t)along * panel->width + place : (size_t)place * panel->width + along;
}

void glass_picture(const glass_t *glass, const chip_t *chip, uint8_t *levels);

/* ---- map.c: which RAM reaches which place ---- */

typedef struct {
    bool is_built;
    settings_t settings;        /* that it was built for */
    uint16_t segment[MAX_SEGS]; /* as stored, for each place along a row */
    int16_t step[MAX_COMS];     /* for the place of each row, or -1 if the scan never reaches it */

    /* The cells that are shown are those in a shown page, at a shown byte of it. */
    bool page_is_shown[MAX_PAGES], byte_is_shown[MAX_PAGE_BYTES];
    unsigned first_page, last_page, first_byte, last_byte;
    unsigned shown_bytes, shown_cells; /* in one page, and in all */

    area_t window; /* the addresses of those cells, as the host writes them */
} glass_map_t;

/* Builds the map again if these settings differ in a way that matters. A zeroed map is ready for this. */
void glass_map_update(glass_map_t *map, const glass_t *glass, const settings_t *settings);

/* ---- light.c ---- */

void light_calibrate(glass_t *glass);
row_light_t light_of_row(const glass_t *glass, const chip_t *chip);

/* Of a pixel at the top level, before any fade. */
float light_full_cd_m2(const glass_t *glass, const chip_t *chip, const settings_t *settings);

/* Fills in the light of each pixel, unless `cd_m2` is NULL, and gives the sum. */
double light_of_picture(const glass_t *glass, const chip_t *chip, float *cd_m2);

/* An estimate, which is negative if the module gives no figures. */
double light_power_mw(const glass_t *glass, const chip_t *chip);

/* ---- frames.c: light over time ---- */

/* What a row of the kept frame was read from. A row that would be read from the same again need not be. */
typedef struct {
    uint64_t revision; /* of the chip; 0 if the row is blank because it was not scanned */
    unsigned step;
    bool is_in_this_frame;
} row_source_t;

typedef struct {
    row_source_t sources[MAX_COMS];
    unsigned steps;        /* so far in this frame */
    bool differs;          /* from the last frame */
    int64_t last_frame_ps; /* its length */
    unsigned present_places[2], present_count;
    float present_charge; /* what the present row would get if it were driven throughout as it is now */
    frame_t frame;
} frames_t;

/* Starts to follow the scan. The rows of this frame that have gone by are drawn from the present state. */
void frames_begin(frames_t *frames, const glass_t *glass, const chip_t *chip);

/* These take what a chip_listener_t is told. frames_end() gives whether the frame differs from the one before. */
void frames_add_rows(frames_t *frames, const glass_t *glass, const chip_t *chip, unsigned first_step, unsigned count);
void frames_redrive(frames_t *frames, const glass_t *glass, const chip_t *chip, float share);
bool frames_end(frames_t *frames, const glass_t *glass, const chip_t *chip, int64_t length_ps);

#endif
