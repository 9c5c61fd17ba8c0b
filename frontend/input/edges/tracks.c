#include "frontend/input/edges/tracks.h"

enum { CHANGES_BETWEEN_REPORTS = 1 << 14 };

static bool advance_past(track_t *track, ps_t time_ps, channels_t *levels)
{
    while (!track->has_ended && track->time_ps <= time_ps) {
        *levels = (*levels & ~channel_bit(track->channel)) | (channels_t)track->level << track->channel;
        if (!track->advance(track))
            return false;
    }
    return true;
}

static void report_progress(capture_t *capture, track_t *const *tracks, size_t count)
{
    double least = 1;
    for (size_t i = 0; i < count; i++) {
        double fraction = tracks[i]->fraction_read(tracks[i]);
        least = fraction < least ? fraction : least;
    }
    source_progress(capture->source, least);
}

ps_t merge_tracks(capture_t *capture, track_t **tracks, size_t count)
{
    channels_t levels = 0;
    ps_t time_ps = PS_FOREVER, end_ps = 0;
    for (size_t i = 0; i < count; i++) {
        if (!tracks[i]->advance(tracks[i]))
            return 0;
        levels |= (channels_t)tracks[i]->level << tracks[i]->channel;
        time_ps = tracks[i]->time_ps < time_ps ? tracks[i]->time_ps : time_ps;
    }

    for (uint64_t changes = 1; count; changes++) {
        ps_t next_ps = PS_FOREVER;
        bool is_cut_off = false;
        for (size_t i = 0; i < count;) {
            track_t *track = tracks[i];
            if (!advance_past(track, time_ps, &levels))
                return 0;
            if (track->has_ended) {
                is_cut_off |= track->is_cut_off;
                end_ps = track->time_ps > end_ps ? track->time_ps : end_ps;
                tracks[i] = tracks[--count];
            } else {
                next_ps = track->time_ps < next_ps ? track->time_ps : next_ps;
                i++;
            }
        }
        if (!capture_add(capture, time_ps, levels) || is_cut_off)
            return time_ps;
        if (changes % CHANGES_BETWEEN_REPORTS == 0 && count)
            report_progress(capture, tracks, count);
        time_ps = next_ps;
    }
    return end_ps;
}
