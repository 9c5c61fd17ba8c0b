/* The edges around a timing finding, with the interval marked. */
#include "frontend/view/screen.h"

#include <math.h>

enum { LABEL_POINTS = 46, RULER_POINTS = 20, MOST_TRACK_POINTS = 44, MOST_ZOOM = 8, SPAN_IN_LIMITS = 8 };

typedef struct {
    uint32_t pins;
    const char *name;
} track_t;

static const track_t tracks[] = {
    {OLEDEMU_PIN_SCL, "SCL"},   {OLEDEMU_PIN_SDA, "SDA"}, {OLEDEMU_PIN_SCK, "SCLK"}, {OLEDEMU_PIN_MOSI, "MOSI"},
    {OLEDEMU_PIN_WR, "WR#"},    {OLEDEMU_PIN_RD, "RD#"},  {OLEDEMU_PIN_E, "E"},      {OLEDEMU_PIN_RW, "R/W#"},
    {OLEDEMU_PIN_DATA, "D0–7"}, {OLEDEMU_PIN_DC, "D/C#"}, {OLEDEMU_PIN_CS, "CS#"},
};

typedef struct {
    canvas_t *canvas;
    const excerpt_t *excerpt;
    SDL_Rect box;
    double middle_ps, span_ps; /* the first from the end of the interval */
} plot_t;

static int x_of(const plot_t *plot, ps_t time_ps)
{
    double share = 0.5 + ((double)(time_ps - plot->excerpt->end_ps) - plot->middle_ps) / plot->span_ps;
    return plot->box.x + (int)lround(SDL_clamp(share, 0, 1) * plot->box.w);
}

static void draw_level(const plot_t *plot, const track_t *track, SDL_Rect span, uint32_t levels)
{
    canvas_t *canvas = plot->canvas;
    int line = points(canvas, 1);
    words_t byte = words_of("%02X", levels & OLEDEMU_PIN_DATA);
    bool is_bus = track->pins == OLEDEMU_PIN_DATA;
    if (is_bus && span.w > text_width(canvas, FONT_MONO, byte.text) + 2 * line)
        draw_centered(canvas, STYLE(MONO, COLOR_TEXT), span, byte.text);
    if (!is_bus && levels)
        fill(canvas, span, faded(COLOR_FRESH, 0.1));
    if (is_bus || levels)
        fill(canvas, cut_top(&span, line), COLOR_FRESH);
    if (is_bus || !levels)
        fill(canvas, cut_bottom(&span, line), COLOR_FRESH);
}

/* Nothing is drawn before the first edge or after the last, since the levels there were not kept. */
static void draw_track(const plot_t *plot, const track_t *track, SDL_Rect lane)
{
    const edge_t *from = plot->excerpt->edges, *last = from + plot->excerpt->count - 1;
    for (const edge_t *edge = from + 1; edge <= last; edge++) {
        bool changes = (edge->levels ^ from->levels) & track->pins;
        if (!changes && edge < last)
            continue;
        int left = x_of(plot, from->time_ps), right = x_of(plot, edge->time_ps);
        draw_level(plot, track, (SDL_Rect){left, lane.y, right - left, lane.h}, from->levels & track->pins);
        if (changes && right > lane.x && right < lane.x + lane.w)
            fill(plot->canvas, (SDL_Rect){right, lane.y, points(plot->canvas, 1), lane.h}, COLOR_FRESH);
        from = edge;
    }
}

static void draw_measure(const plot_t *plot, SDL_Rect ruler, ps_t length_ps, color_t color, const char *verb)
{
    canvas_t *canvas = plot->canvas;
    ps_t start_ps = plot->excerpt->end_ps - plot->excerpt->measured_ps;
    int left = x_of(plot, start_ps), right = x_of(plot, start_ps + length_ps), line = points(canvas, 1);
    SDL_Rect bar = inset((SDL_Rect){left, ruler.y, right - left + line, ruler.h}, 0, ruler.h / 4);
    fill(canvas, (SDL_Rect){bar.x, bar.y + bar.h / 2, bar.w, line}, color);
    fill(canvas, cut_left(&bar, line), color);
    fill(canvas, cut_right(&bar, line), color);
    SDL_Rect label = cut_left(&ruler, left - ruler.x - points(canvas, 6));
    put_right(canvas, STYLE(TEXT, color), &label, words_of("%s %s", verb, time_words(length_ps).text).text);
}

void draw_waveform(screen_t *screen, SDL_Rect box, const excerpt_t *excerpt)
{
    canvas_t *canvas = &screen->canvas;
    SDL_Rect heading = begin_pane(screen, &box, "Edges");
    put_right(canvas, STYLE(SMALL, COLOR_FAINT), &heading, "The wheel zooms. Esc goes back.");
    put_left(canvas, STYLE(SMALL, COLOR_DIM), &heading, words_of("first at %s", time_words(excerpt->end_ps).text).text);
    if (is_over(&screen->mouse, box))
        screen->wave_zoom = SDL_clamp(screen->wave_zoom + screen->mouse.wheel, -MOST_ZOOM, MOST_ZOOM / 2);

    SDL_Rect labels = cut_left(&box, points(canvas, LABEL_POINTS));
    plot_t plot = {canvas, excerpt, box, (double)excerpt->limit_ps / 2 - (double)excerpt->measured_ps,
                   SPAN_IN_LIMITS * (double)excerpt->limit_ps * pow(1.5, -screen->wave_zoom)};
    draw_measure(&plot, cut_top(&box, points(canvas, RULER_POINTS)), excerpt->limit_ps, COLOR_ACCENT, "needs");
    draw_measure(&plot, cut_top(&box, points(canvas, RULER_POINTS)), excerpt->measured_ps, COLOR_ERROR, "is");

    int count = 0, left = x_of(&plot, excerpt->end_ps - excerpt->measured_ps);
    for (const track_t *track = tracks; track < tracks + LENGTH(tracks); track++)
        count += (excerpt->pins & track->pins) != 0;
    int height = SDL_min(points(canvas, MOST_TRACK_POINTS), box.h / SDL_max(1, count));
    SDL_Rect interval = {left, box.y, x_of(&plot, excerpt->end_ps) - left + points(canvas, 1), height * count};
    fill(canvas, interval, faded(COLOR_ERROR, 0.3));
    for (const track_t *track = tracks; track < tracks + LENGTH(tracks); track++) {
        if (!(excerpt->pins & track->pins))
            continue;
        SDL_Rect lane = cut_top(&box, height);
        draw_text(canvas, STYLE(MONO, COLOR_DIM), (SDL_Rect){labels.x, lane.y, labels.w, lane.h}, track->name);
        draw_track(&plot, track, inset(lane, 0, height / 5));
    }
}
