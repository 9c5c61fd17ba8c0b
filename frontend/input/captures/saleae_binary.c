/* Saleae Logic 2's binary export: a folder with a file for each channel, which lists the times of its edges. */
#include "frontend/input/captures/stream.h"
#include "frontend/input/edges/tracks.h"
#include "frontend/input/readers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    track_t track;
    uint64_t version, chunks_left, edges_left;
    double zero_seconds, begin_seconds, end_seconds;
    bool first_level, is_at_begin;
    stream_t stream;
} channel_file_t;

typedef struct {
    capture_t *capture;
    size_t count;
    channel_file_t files[LIMIT_CHANNELS];
} export_t;

/* Version 0 has one chunk, and no sample rate in it. */
static bool begin_chunk(channel_file_t *file)
{
    stream_t *stream = &file->stream;
    capture_t *capture = file->track.capture;
    uint64_t level;
    double rate_hz = 0;
    if (!stream_number(stream, 4, &level) || (file->version == 1 && !stream_double(stream, &rate_hz)) ||
        !stream_double(stream, &file->begin_seconds) || !stream_double(stream, &file->end_seconds) ||
        !stream_number(stream, 8, &file->edges_left))
        return false;
    if (!capture->rate_hz && rate_hz >= 1 && rate_hz <= (double)PS_S)
        capture_set_rate(capture, (uint64_t)llround(rate_hz));
    file->first_level = level;
    file->is_at_begin = true;
    file->chunks_left--;
    return level <= 1 || stream_unexpected(stream, "a level is neither 0 nor 1");
}

static bool move_to(channel_file_t *file, double seconds)
{
    double time_ps = (seconds - file->zero_seconds) * (double)PS_S;
    if (!(time_ps <= (double)PS_LIMIT))
        return stream_unexpected(&file->stream, "a time is past the limit of 30 days");
    if (time_ps < 0 || llround(time_ps) < file->track.time_ps)
        return stream_unexpected(&file->stream, "time goes backwards");
    file->track.time_ps = llround(time_ps);
    return true;
}

static bool end_file(channel_file_t *file)
{
    file->track.has_ended = true;
    file->track.is_cut_off = file->edges_left;
    if (file->track.is_cut_off) {
        source_warn(file->stream.source, 0, "%s is cut off, and the capture is replayed up to there",
                    file->stream.name);
        return true;
    }
    if (stream_left(&file->stream))
        return stream_unexpected(&file->stream, "more bytes follow the last edge");
    bool ends_later = (file->end_seconds - file->zero_seconds) * (double)PS_S > (double)file->track.time_ps;
    return !ends_later || move_to(file, file->end_seconds);
}

static bool advance(track_t *track)
{
    channel_file_t *file = (channel_file_t *)track;
    if (!file->is_at_begin && !file->edges_left && file->chunks_left && !begin_chunk(file))
        return false;
    if (file->is_at_begin) {
        file->is_at_begin = false;
        track->level = file->first_level;
        return move_to(file, file->begin_seconds);
    }
    double seconds;
    if (!file->edges_left || stream_left(&file->stream) < sizeof seconds)
        return end_file(file);
    file->edges_left--;
    track->level = !track->level;
    return stream_double(&file->stream, &seconds) && move_to(file, seconds);
}

static double fraction_read(const track_t *track)
{
    return stream_fraction(&((const channel_file_t *)track)->stream);
}

static bool read_file_header(channel_file_t *file)
{
    stream_t *stream = &file->stream;
    char magic[8];
    uint64_t type;
    if (!stream_read(stream, magic, sizeof magic) || !stream_number(stream, 4, &file->version) ||
        !stream_number(stream, 4, &type))
        return false;
    if (memcmp(magic, "<SALEAE>", sizeof magic) != 0 || file->version > 1 || type != 0)
        return stream_unexpected(stream, "this is not the export of a digital channel in format 0 or 1");
    file->chunks_left = 1;
    if (file->version == 1 && !stream_number(stream, 8, &file->chunks_left))
        return false;
    return file->chunks_left ? begin_chunk(file) : stream_unexpected(stream, "the channel has no data");
}

/* Takes the descriptor over. */
static bool add_file(export_t *export, int descriptor, unsigned number, const char *name)
{
    channel_file_t *file = &export->files[export->count++];
    file_info_t info = platform_descriptor_info(descriptor);
    uint64_t size = info.kind == FILE_REGULAR ? info.size : 0;
    stream_open_file(&file->stream, export->capture->source, descriptor, 0, size);
    snprintf(file->stream.name, sizeof file->stream.name, "%s", name);
    file->track = (track_t){
        .advance = advance, .fraction_read = fraction_read, .capture = export->capture, .channel = (int)number};
    capture_name_channel(export->capture, (int)number, number, NULL);
    return read_file_header(file);
}

/* The channel files lie in the folder that was named, or beside the file that was. */
static int open_channel(const source_t *source, unsigned number, char name[32])
{
    char path[PATH_MAX];
    size_t length = source->is_folder ? strlen(source->path) : (size_t)(path_name(source->path) - source->path);
    snprintf(name, 32, "digital_%u.bin", number);
    snprintf(path, sizeof path, "%.*s%s%s", (int)length, source->path, source->is_folder ? "/" : "", name);
    return platform_open_without_waiting(path);
}

static bool has_exported_name(const source_t *source)
{
    const char *name = path_name(source->path);
    size_t digits = strncmp(name, "digital_", 8) == 0 ? strspn(name + 8, "0123456789") : 0;
    return digits && strcmp(name + 8 + digits, ".bin") == 0;
}

static bool add_files(export_t *export, source_t *source)
{
    if (!source->is_folder && !has_exported_name(source))
        return add_file(export, platform_copy_descriptor(source->descriptor), 0, "the channel");
    for (unsigned number = 0; number < LIMIT_CHANNELS && !source->failed; number++) {
        char name[32];
        int descriptor = open_channel(source, number, name);
        if (descriptor >= 0)
            add_file(export, descriptor, number, name);
    }
    return !source->failed;
}

/* Times before the trigger are negative, and the capture is shifted to start at 0. */
static ps_t merge_files(export_t *export)
{
    double zero_seconds = 0;
    for (size_t i = 0; i < export->count; i++)
        zero_seconds = fmin(zero_seconds, export->files[i].begin_seconds);
    track_t *tracks[LIMIT_CHANNELS];
    for (size_t i = 0; i < export->count; i++) {
        export->files[i].zero_seconds = zero_seconds;
        tracks[i] = &export->files[i].track;
    }
    return merge_tracks(export->capture, tracks, export->count);
}

static void read_export(source_t *source)
{
    export_t *export = source_allocate(source, sizeof *export);
    if (!export)
        return;
    export->capture = capture_new(source, "Saleae binary export");
    ps_t end_ps = export->capture && add_files(export, source) ? merge_files(export) : 0;
    for (size_t i = 0; i < export->count; i++)
        close(export->files[i].stream.descriptor);
    capture_end(export->capture, end_ps);
    free(export);
}

static bool sniff(source_t *source)
{
    for (unsigned number = 0; source->is_folder && number < LIMIT_CHANNELS; number++) {
        char name[32];
        int descriptor = open_channel(source, number, name);
        if (descriptor >= 0)
            return close(descriptor) == 0;
    }
    return source_starts_with(source, "<SALEAE>");
}

const reader_t saleae_binary_reader = {.sniff = sniff, .read = read_export};
