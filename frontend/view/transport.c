/* The timeline, and the buttons under it. */
#include "frontend/view/screen.h"

#include <math.h>

enum { TIMELINE_POINTS = 26, BUTTON_POINTS = 26, SPACING_POINTS = 8 };

static int x_at(SDL_Rect track, double fraction)
{
    return track.x + (int)lround(fraction * (track.w - 1));
}

/* The busiest bin in each column, against the busiest of all. */
static void draw_activity(canvas_t *canvas, SDL_Rect track, const debugger_t *debugger)
{
    const recording_t *recording = &debugger->summary.recording;
    int first = (int)(recording->start.time_ps / recording->bin_ps);
    int bins = (int)SDL_min(ACTIVITY_BINS, recording->end.time_ps / recording->bin_ps + 1);
    uint32_t most = 1;
    for (int i = first; i < bins; i++)
        most = SDL_max(most, recording->activity[i]);
    for (int i = first; i < bins; i++) {
        int left = x_at(track, debugger_fraction(debugger, i * recording->bin_ps, 0));
        int right = x_at(track, debugger_fraction(debugger, (i + 1) * recording->bin_ps, 0));
        SDL_Rect column = {left, track.y, SDL_max(1, right - left), track.h};
        double share = sqrt((double)recording->activity[i] / most);
        fill(canvas, cut_bottom(&column, (int)ceil(share * 0.7 * track.h)), COLOR_LINE);
    }
}

static void draw_command_ticks(canvas_t *canvas, SDL_Rect track, uint64_t rows)
{
    SDL_Rect ticks = cut_bottom(&track, track.h / 3);
    for (uint64_t row = 1; rows < (uint64_t)(ticks.w / points(canvas, 3)) && row < rows; row++)
        fill(canvas, (SDL_Rect){x_at(ticks, (double)row / (double)rows), ticks.y, points(canvas, 1), ticks.h},
             COLOR_LINE);
}

/* The worst is drawn last, so that it is on top. Gives the one under the mouse, or -1. */
static int draw_marks(screen_t *screen, SDL_Rect track)
{
    canvas_t *canvas = &screen->canvas;
    const debugger_t *debugger = screen->debugger;
    int pointed = -1, half = points(canvas, 7);
    for (oledemu_severity_t severity = OLEDEMU_NOTE; severity <= OLEDEMU_ERROR; severity++) {
        for (int i = (int)debugger->findings.count - 1; i >= 0; i--) {
            const saved_finding_t *saved = &debugger->findings.items[i];
            if (saved->finding.severity != severity)
                continue;
            int x = x_at(track, debugger_fraction(debugger, (ps_t)saved->finding.time_ps, saved->rows_above));
            SDL_Rect mark = {x - half, track.y - half, 2 * half + 1, 2 * half};
            fill(canvas, (SDL_Rect){x, track.y, points(canvas, 1), track.h}, faded(severity_color(severity), 0.6));
            draw_centered(canvas, STYLE(TEXT, severity_color(severity)), mark, "▼");
            pointed = is_over(&screen->mouse, mark) ? i : pointed;
        }
    }
    return pointed;
}

/* Beside the mouse: the finding or the time that a click would go to. */
static void draw_hint(screen_t *screen, SDL_Rect track, int pointed)
{
    canvas_t *canvas = &screen->canvas;
    const debugger_t *debugger = screen->debugger;
    int x = screen->mouse.at.x, gap = points(canvas, 12);
    if (pointed < 0 && !(is_over(&screen->mouse, track) && debugger_counts_time(debugger)))
        return;
    ps_t time_ps = debugger_time_at(debugger, (double)(x - track.x) / (track.w - 1));
    words_t hint = pointed < 0 ? time_words(time_ps) : words_of("%s", debugger->findings.items[pointed].finding.rule);
    int width = text_width(canvas, FONT_SMALL, hint.text) + gap;
    SDL_Rect box = {x + gap + width > track.x + track.w ? x - gap - width : x + gap, track.y, width, track.h};
    fill(canvas, inset(box, 0, points(canvas, 3)), COLOR_WINDOW);
    draw_centered(canvas, STYLE(SMALL, COLOR_TEXT), box, hint.text);
}

static void draw_timeline(screen_t *screen, SDL_Rect track)
{
    canvas_t *canvas = &screen->canvas;
    debugger_t *debugger = screen->debugger;
    const recording_t *recording = &debugger->summary.recording;
    const mouse_t *mouse = &screen->mouse;
    place_t place = debugger->player.place;
    int x = x_at(track, debugger_fraction(debugger, place.time_ps, recording_rows_begun(recording, place)));
    fill(canvas, track, COLOR_PANE);
    if (debugger_counts_time(debugger))
        draw_activity(canvas, track, debugger);
    else
        draw_command_ticks(canvas, track, recording->row_count - recording->first_row);
    fill(canvas, (SDL_Rect){track.x, track.y, x - track.x, track.h}, faded(COLOR_ACCENT, 0.14));
    fill(canvas, (SDL_Rect){x - points(canvas, 1), track.y, points(canvas, 3), track.h}, COLOR_ACCENT);

    int pointed = draw_marks(screen, track);
    draw_hint(screen, track, pointed);
    if (mouse->clicked && pointed >= 0)
        debugger_go_to_finding(debugger, (unsigned)pointed);
    else if (mouse->clicked && is_over(mouse, track))
        screen->drag = DRAG_TIMELINE;
    if (screen->drag == DRAG_TIMELINE && (mouse->clicked || mouse->moved.x)) {
        debugger_scrub(debugger, (double)(mouse->at.x - track.x) / (track.w - 1));
        screen->is_stale = true;
    }
}

/* A button is the key that it stands for. */
static void put_key(screen_t *screen, SDL_Rect *box, const char *label, int width_points, SDL_Keycode key)
{
    if (put_button(screen, box, label, width_points))
        press_key(screen, key);
}

static void put_pair(screen_t *screen, SDL_Rect *box, const char *label, SDL_Keycode back, SDL_Keycode forward)
{
    canvas_t *canvas = &screen->canvas;
    bool is_speed = back == '[';
    int width = text_width(canvas, FONT_SMALL, is_speed ? "1/5000×" : label) + points(canvas, 14);
    cut_left(box, points(canvas, SPACING_POINTS));
    put_key(screen, box, is_speed ? "−" : "◂", BUTTON_POINTS, back);
    SDL_Rect middle = cut_left(box, width);
    fill(canvas, middle, COLOR_PANE);
    draw_centered(canvas, STYLE(SMALL, COLOR_DIM), middle, label);
    put_key(screen, box, is_speed ? "+" : "▸", BUTTON_POINTS, forward);
}

void draw_transport(screen_t *screen, SDL_Rect box)
{
    canvas_t *canvas = &screen->canvas;
    const debugger_t *debugger = screen->debugger;
    cut_top(&box, points(canvas, 10));
    draw_timeline(screen, cut_top(&box, points(canvas, TIMELINE_POINTS)));
    box = inset(box, 0, points(canvas, 7));
    bool runs = debugger->playing || (debugger->following && debugger_is_live(debugger));
    put_key(screen, &box, runs ? "Pause" : "Play", 60, ' ');
    put_pair(screen, &box, debugger_speed_words(debugger).text, '[', ']');
    put_pair(screen, &box, "byte", SDLK_LEFT, SDLK_RIGHT);
    put_pair(screen, &box, "command", SDLK_UP, SDLK_DOWN);
    put_pair(screen, &box, "frame", SDLK_PAGEUP, SDLK_PAGEDOWN);
    put_pair(screen, &box, "finding", 'p', 'n');
    cut_left(&box, points(canvas, SPACING_POINTS));
    cut_right(&box, points(canvas, 4));
    sentence_t place = describe_place(debugger);
    put_right(canvas,
              (style_t){text_width(canvas, FONT_MONO, place.text) <= box.w ? FONT_MONO : FONT_SMALL, COLOR_TEXT}, &box,
              place.text);
}
