#include "frontend/view/model/bookmark.h"

#include <string.h>

/* How far an edit may move a command, and still have it known again. */
enum { SEARCHED_ROWS = 64 };

bookmark_t bookmark_at(const recording_t *recording, place_t place)
{
    bookmark_t mark = {.is_at_end = place.step == recording->end.step && place.time_ps >= recording->end.time_ps,
                       .rows_begun = recording_rows_begun(recording, place),
                       .place = place};
    if (mark.rows_begun)
        mark.row = recording_row(recording, mark.rows_begun - 1);
    return mark;
}

/* The nearest row that reads the same, or else the one that now has its number. */
static row_t find_again(const recording_t *recording, const bookmark_t *mark)
{
    uint64_t index = mark->rows_begun - 1;
    for (uint64_t turn = 0; turn <= 2 * SEARCHED_ROWS; turn++) {
        uint64_t candidate = turn % 2 ? index + (turn + 1) / 2 : index - turn / 2;
        if (candidate >= recording->row_count)
            continue;
        row_t row = recording_row(recording, candidate);
        if (strcmp(row.entry.bytes, mark->row.entry.bytes) == 0 && strcmp(row.entry.name, mark->row.entry.name) == 0)
            return row;
    }
    return recording_row(recording, index < recording->row_count ? index : recording->row_count - 1);
}

place_t bookmark_find(const recording_t *recording, const bookmark_t *mark)
{
    if (mark->is_at_end || !recording->row_count)
        return recording->end;
    if (!mark->rows_begun)
        return recording->start;
    row_t row = find_again(recording, mark);
    uint64_t step = row.last_step + mark->place.step;
    step = step > mark->row.last_step ? step - mark->row.last_step : 0;
    return (place_t){.step = step < recording->end.step ? step : recording->end.step,
                     .time_ps = mark->place.time_ps + row.entry.at.time_ps - mark->row.entry.at.time_ps};
}
