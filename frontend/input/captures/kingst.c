/* A Kingst .kvdat file: XML settings, a header, and for each channel the sample numbers of its edges. Kingst does not
 * describe the layout, so every sum is checked and anything else is refused. */
#include "frontend/input/captures/stream.h"
#include "frontend/input/edges/tracks.h"
#include "frontend/input/readers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SETTINGS_BYTES = 1 << 16, SAMPLE_NUMBER_BYTES = 5, BLOCK_MARK = '#' | '#' << 8 | 'D' << 16 };

typedef struct {
    track_t track;
    uint64_t sample, total_samples;
    bool has_begun;
    stream_t stream;
} block_t;

typedef struct {
    capture_t *capture;
    char settings[SETTINGS_BYTES + 1];
    uint64_t total_samples;
    size_t count;
    block_t blocks[LIMIT_CHANNELS];
    track_t *tracks[LIMIT_CHANNELS];
} file_t;

/* Gives the offset of what follows the settings and the mark, or 0. */
static size_t read_settings(source_t *source, char settings[SETTINGS_BYTES + 1])
{
    static const char mark[8] = "kvdat";
    size_t count = source_bytes(source, 0, settings, SETTINGS_BYTES);
    settings[count] = '\0';
    const char *found = memmem(settings, count, mark, sizeof mark);
    return found && strstr(settings, "</settings>") ? (size_t)(found - settings) + sizeof mark : 0;
}

/* A channel starts low. Its last number is not an edge, but the end of the capture. */
static bool advance(track_t *track)
{
    block_t *block = (block_t *)track;
    if (!block->has_begun) {
        block->has_begun = true;
        return true;
    }
    uint64_t earlier = block->sample;
    if (!stream_number(&block->stream, SAMPLE_NUMBER_BYTES, &block->sample))
        return false;
    track->has_ended = !stream_left(&block->stream);
    if (block->sample < earlier || block->sample > block->total_samples ||
        (track->has_ended && block->sample != block->total_samples))
        return stream_unexpected(&block->stream, "a channel's edges do not run in order to the end of the capture");
    track->level = !track->level;
    track->time_ps = capture_time(track->capture, block->sample);
    return true;
}

static double fraction_read(const track_t *track)
{
    const block_t *block = (const block_t *)track;
    return (double)block->sample / (double)block->total_samples;
}

static void name_channel(file_t *file, unsigned number)
{
    char tag[32], name[64] = "";
    snprintf(tag, sizeof tag, "<chnShowName%u>", number);
    const char *text = strstr(file->settings, tag);
    if (text)
        snprintf(name, sizeof name, "%.*s", (int)strcspn(text + strlen(tag), "<"), text + strlen(tag));
    capture_name_channel(file->capture, (int)number, number, name);
}

static bool find_block(file_t *file, stream_t *stream)
{
    uint64_t mark, number, count;
    if (!stream_number(stream, 4, &mark) || !stream_number(stream, 4, &number) || !stream_number(stream, 8, &count))
        return false;
    if (mark != BLOCK_MARK || number >= LIMIT_CHANNELS || file->capture->channels.present & channel_bit((int)number))
        return stream_unexpected(stream, "this is not the start of a new channel");
    if (!count || count > stream_left(stream) / SAMPLE_NUMBER_BYTES)
        return stream_unexpected(stream, "a channel is truncated");

    source_t *source = stream->source;
    uint64_t end_offset = stream_offset(stream) + count * SAMPLE_NUMBER_BYTES;
    block_t *block = &file->blocks[file->count];
    file->tracks[file->count++] = &block->track;
    block->track =
        (track_t){.advance = advance, .fraction_read = fraction_read, .capture = file->capture, .channel = (int)number};
    block->total_samples = file->total_samples;
    name_channel(file, (unsigned)number);
    stream_open_file(&block->stream, source, source->descriptor, stream_offset(stream), end_offset);
    stream_open_file(stream, source, source->descriptor, end_offset, source->size);
    return true;
}

static bool find_blocks(file_t *file, source_t *source)
{
    stream_t stream;
    uint64_t rate_hz;
    stream_open_file(&stream, source, source->descriptor, read_settings(source, file->settings), source->size);
    if (!stream_number(&stream, 8, &file->total_samples) || !stream_number(&stream, 8, &rate_hz) ||
        !stream_read(&stream, NULL, 16))
        return false;
    if (!rate_hz || rate_hz > (uint64_t)PS_S)
        return stream_unexpected(&stream, "the sample rate is impossible");
    capture_set_rate(file->capture, rate_hz);
    bool goes_on = capture_check_length(file->capture, file->total_samples);
    while (goes_on && stream_left(&stream))
        goes_on = find_block(file, &stream);
    return goes_on;
}

static void read_kingst(source_t *source)
{
    file_t *file = source_allocate(source, sizeof *file);
    if (!file)
        return;
    file->capture = capture_new(source, "Kingst capture");
    bool is_sound = file->capture && find_blocks(file, source);
    capture_end(file->capture, is_sound ? merge_tracks(file->capture, file->tracks, file->count) : 0);
    free(file);
}

static bool sniff(source_t *source)
{
    char settings[SETTINGS_BYTES + 1];
    return source_starts_with(source, "<?xml") && read_settings(source, settings);
}

const reader_t kingst_reader = {.sniff = sniff, .read = read_kingst};
