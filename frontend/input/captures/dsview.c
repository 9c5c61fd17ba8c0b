/* A DSView session (.dsl): INI text, and for each channel its own blocks of eight samples a byte. */
#include "frontend/input/captures/archive.h"
#include "frontend/input/edges/tracks.h"
#include "frontend/input/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    track_t track;
    const archive_t *archive;
    unsigned probe;
    size_t next_block, block_count;
    uint64_t total_samples;
    uint64_t word_sample, next_sample; /* where the present word of samples begins and ends */
    uint64_t word, changes;            /* the latter has a bit for each change in it that is still to come */
    stream_t stream;
} plane_t;

static bool has_more(plane_t *plane)
{
    while (!stream_left(&plane->stream) && plane->next_block < plane->block_count) {
        char name[64];
        snprintf(name, sizeof name, "L-%u/%zu", plane->probe, plane->next_block++);
        stream_close(&plane->stream);
        if (!archive_stream(plane->archive, name, &plane->stream))
            return false;
    }
    return stream_left(&plane->stream) && plane->next_sample < plane->total_samples;
}

static bool load_word(plane_t *plane)
{
    uint64_t left = stream_left(&plane->stream), wanted = plane->total_samples - plane->next_sample;
    size_t bytes = left < 8 ? (size_t)left : 8;
    if (!stream_number(&plane->stream, bytes, &plane->word))
        return false;
    uint64_t count = wanted < 8 * bytes ? wanted : 8 * bytes;
    plane->changes = (plane->word ^ (plane->word << 1 | plane->track.level)) & UINT64_MAX >> (64 - count);
    plane->changes |= plane->next_sample == 0;
    plane->word_sample = plane->next_sample;
    plane->next_sample += count;
    return true;
}

static bool advance(track_t *track)
{
    plane_t *plane = (plane_t *)track;
    while (!plane->changes) {
        if (!has_more(plane)) {
            track->has_ended = true;
            track->time_ps = capture_time(track->capture, plane->next_sample);
            /* The checksum is at the end of the block. */
            return !track->capture->source->failed && stream_read(&plane->stream, NULL, stream_left(&plane->stream));
        }
        if (!load_word(plane))
            return false;
    }
    int bit = take_channel(&plane->changes);
    track->level = plane->word >> bit & 1;
    track->time_ps = capture_time(track->capture, plane->word_sample + (uint64_t)bit);
    return true;
}

static double fraction_read(const track_t *track)
{
    const plane_t *plane = (const plane_t *)track;
    return (double)plane->next_sample / (double)plane->total_samples;
}

static bool read_header(capture_t *capture, const char *header, uint64_t *total_samples)
{
    source_t *source = capture->source;
    uint64_t rate_hz;
    ini_value_t mode = ini_value(header, "device mode");
    if (*mode.text && strcmp(mode.text, "0") != 0)
        return source_fail(source, "the DSView session comes from an oscilloscope, and has no digital channel");
    if (!parse_count(ini_value(header, "total samples").text, total_samples))
        return source_fail(source, "the DSView session is damaged: its header has no total samples");
    if (!ini_sample_rate(source, header, &rate_hz))
        return false;
    capture_set_rate(capture, rate_hz);
    return capture_check_length(capture, *total_samples);
}

static size_t find_planes(const archive_t *archive, const char *header, plane_t model, plane_t *planes,
                          track_t **tracks)
{
    size_t count = 0;
    uint64_t total_blocks = 0;
    parse_count(ini_value(header, "total blocks").text, &total_blocks);
    for (unsigned probe = 0; probe < LIMIT_CHANNELS; probe++) {
        char text[32];
        snprintf(text, sizeof text, "L-%u/", probe);
        model.block_count = archive_count(archive, text);
        if (!model.block_count)
            continue;
        if (model.block_count < total_blocks)
            source_fail(archive->source, "the zip archive is damaged: blocks of channel %u are missing", probe);
        snprintf(text, sizeof text, "probe%u", probe);
        capture_name_channel(model.track.capture, (int)probe, probe, ini_value(header, text).text);
        model.track.channel = (int)probe;
        model.probe = probe;
        planes[count] = model;
        tracks[count] = &planes[count].track;
        count++;
    }
    if (!count)
        source_fail(archive->source, "the DSView session has no channel in a known format; export it as CSV or VCD");
    return count;
}

void read_dsview_session(const archive_t *archive)
{
    capture_t *capture = capture_new(archive->source, "DSView session");
    plane_t *planes = source_allocate(archive->source, LIMIT_CHANNELS * sizeof *planes);
    char *header = archive_text(archive, "header");
    plane_t model = {.track = {.advance = advance, .fraction_read = fraction_read, .capture = capture},
                     .archive = archive};
    ps_t end_ps = 0;
    if (capture && planes && header && read_header(capture, header, &model.total_samples)) {
        track_t *tracks[LIMIT_CHANNELS];
        size_t count = find_planes(archive, header, model, planes, tracks);
        if (!archive->source->failed)
            end_ps = merge_tracks(capture, tracks, count);
        for (size_t i = 0; i < count; i++)
            stream_close(&planes[i].stream);
    }
    free(header);
    free(planes);
    capture_end(capture, end_ps);
}
