/* The frames as they are scanned: into a folder, into a GIF, and averaged over the last of them. */
#ifndef OLEDEMU_FILM_H
#define OLEDEMU_FILM_H

#include "frontend/common/problem.h"
#include "frontend/report/glass.h"

#define MAX_AVERAGE_PS PS_S

typedef struct film film_t;

typedef struct {
    const char *folder, *gif; /* each may be NULL */
    ps_t average_ps;          /* or 0 */
    unsigned scale;
} film_options_t;

/* Takes the instance's frame callback. */
film_t *film_start(oledemu_t *oled, const film_options_t *options, problem_t *problem);

/* The mean light of the last average_ps, in a buffer of MAX_PIXELS. False if no frame has been scanned. */
bool film_average(film_t *film, float *cd_m2, glow_t *glow);

/* Finishes the files, or with a null problem abandons them. If nothing was scanned, they show the final state. */
bool film_end(film_t *film, problem_t *problem);

#endif
