/* A Saleae Logic 2 session (.sal): JSON settings, and for each channel blocks of run lengths. Saleae does not describe
 * the layout, so every sum is checked and anything else is refused. */
#include "frontend/input/captures/archive.h"
#include "frontend/input/edges/tracks.h"
#include "panels/json.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DIGITAL_TYPE = 100, INDEX_ENTRY_BYTES = 20, INDEX_LEVEL_OFFSET = 16 };

typedef struct {
    track_t track;
    uint64_t version, blocks_left;
    uint64_t sample, block_end, runs_end_offset;
    bool has_begun, next_level;
    stream_t stream;
    stream_t ahead; /* version 1 gives a block's first level after its runs */
} channel_file_t;

static bool expect(stream_t *stream, size_t bytes, uint64_t wanted, const char *cause)
{
    uint64_t number;
    return stream_number(stream, bytes, &number) && (number == wanted || stream_unexpected(stream, cause));
}

static bool read_file_header(channel_file_t *file)
{
    stream_t *stream = &file->stream;
    capture_t *capture = file->track.capture;
    char magic[8];
    double rate_hz;
    if (!stream_read(stream, magic, sizeof magic) || !stream_number(stream, 4, &file->version))
        return false;
    if (memcmp(magic, "<SALEAE>", sizeof magic) != 0 || file->version < 1 || file->version > 3)
        return stream_unexpected(stream, "this is not a channel file of version 1, 2 or 3");
    if (!expect(stream, 4, DIGITAL_TYPE, "this is not a digital channel") ||
        !expect(stream, 1, 1, "a flag has an unknown value") || !stream_double(stream, &rate_hz))
        return false;
    if (!(rate_hz >= 1 && rate_hz <= (double)PS_S) ||
        (capture->rate_hz && capture->rate_hz != (uint64_t)llround(rate_hz)))
        return stream_unexpected(stream, "the sample rate is impossible, or differs from that of the other channels");
    capture_set_rate(capture, (uint64_t)llround(rate_hz));
    return stream_read(stream, NULL, 16) && expect(stream, 2, 0, "a flag has an unknown value") &&
           stream_number(stream, 8, &file->blocks_left);
}

static bool read_level_from_index(channel_file_t *file, uint64_t *level)
{
    stream_t *ahead = &file->ahead;
    uint64_t entries;
    if (!stream_read(ahead, NULL, file->runs_end_offset - stream_offset(ahead)) || !stream_number(ahead, 8, &entries))
        return false;
    if (!entries || entries > stream_left(ahead) / INDEX_ENTRY_BYTES)
        return stream_unexpected(ahead, "a block's index does not fit");
    return stream_read(ahead, NULL, INDEX_LEVEL_OFFSET) && stream_number(ahead, 4, level) &&
           stream_read(ahead, NULL, (entries - 1) * INDEX_ENTRY_BYTES);
}

static bool begin_block(channel_file_t *file)
{
    stream_t *stream = &file->stream;
    uint64_t first, level = 0, run_bytes;
    if (!stream_number(stream, 8, &first) || !stream_number(stream, 8, &file->block_end))
        return false;
    if (file->block_end <= first || (file->has_begun && first != file->sample))
        return stream_unexpected(stream, "a block does not follow the one before");
    bool has_start = file->version == 1 ? expect(stream, 8, file->block_end - first, "a block's length is wrong") &&
                                              stream_read(stream, NULL, 16)
                                        : stream_number(stream, 2, &level);
    if (!has_start || !stream_number(stream, 8, &run_bytes) ||
        !capture_check_length(file->track.capture, file->block_end))
        return false;
    if (run_bytes > stream_left(stream))
        return stream_unexpected(stream, "a block is truncated");
    file->runs_end_offset = stream_offset(stream) + run_bytes;
    if (file->version == 1 && !read_level_from_index(file, &level))
        return false;
    file->sample = first;
    file->has_begun = true;
    file->next_level = level;
    file->blocks_left--;
    return level <= 1 || stream_unexpected(stream, "a level is neither 0 nor 1");
}

static bool end_block(channel_file_t *file)
{
    if (stream_offset(&file->stream) != file->runs_end_offset)
        return stream_unexpected(&file->stream, "a block's runs do not add up to its length");
    return file->version != 1 || stream_read(&file->stream, NULL, stream_offset(&file->ahead) - file->runs_end_offset);
}

/* The length less one, high part first: six bits, then seven at a time, each under a bit that says more follow. */
static bool read_run(channel_file_t *file)
{
    uint64_t byte;
    if (!stream_number(&file->stream, 1, &byte))
        return false;
    uint64_t length = byte & 0x3F;
    bool is_sound = byte < 0x80;
    for (bool has_more = byte & 0x40; has_more && is_sound; has_more = byte & 0x80) {
        if (!stream_number(&file->stream, 1, &byte))
            return false;
        is_sound = length >> 56 == 0;
        length = length << 7 | (byte & 0x7F);
    }
    if (!is_sound || length >= file->block_end - file->sample || stream_offset(&file->stream) > file->runs_end_offset)
        return stream_unexpected(&file->stream, "a block's runs do not add up to its length");
    file->sample += length + 1;
    return file->sample < file->block_end || end_block(file);
}

static bool advance(track_t *track)
{
    channel_file_t *file = (channel_file_t *)track;
    if (file->sample == file->block_end && !file->blocks_left) {
        track->has_ended = true;
        track->time_ps = capture_time(track->capture, file->sample);
        return !stream_left(&file->stream) || stream_unexpected(&file->stream, "more bytes follow the last block");
    }
    if (file->sample == file->block_end && !begin_block(file))
        return false;
    track->time_ps = capture_time(track->capture, file->sample);
    track->level = file->next_level;
    file->next_level = !file->next_level;
    return read_run(file);
}

static double fraction_read(const track_t *track)
{
    return stream_fraction(&((const channel_file_t *)track)->stream);
}

/* These take NULL, and a node of any type. */
static const json_node_t *member(const json_node_t *object, const char *name)
{
    const json_node_t *node = object && object->type == JSON_IS_OBJECT ? object->child : NULL;
    while (node && strcmp(node->key, name) != 0)
        node = node->next;
    return node;
}

static const json_node_t *first_element(const json_node_t *object, const char *name)
{
    const json_node_t *list = member(object, name);
    return list ? list->child : NULL;
}

static const char *member_text(const json_node_t *object, const char *name)
{
    const json_node_t *node = member(object, name);
    return node && node->type == JSON_IS_STRING ? node->string : NULL;
}

static bool member_is(const json_node_t *object, const char *name, const char *text)
{
    const char *value = member_text(object, name);
    return value && strcmp(value, text) == 0;
}

static bool is_number(const json_node_t *node, unsigned number)
{
    return node && node->type == JSON_IS_NUMBER && node->number == number;
}

static const char *saved_name(const json_node_t *data, unsigned number)
{
    for (const json_node_t *row = first_element(data, "rowsSettings"); row; row = row->next) {
        const json_node_t *channel = member(row, "channel");
        if (is_number(member(channel, "deviceChannel"), number) && !member_is(channel, "type", "Analog"))
            return member_text(row, "name");
    }
    return NULL;
}

static uint32_t saved_pin(const json_node_t *data, unsigned number)
{
    static const struct {
        const char *analyzer, *title;
        uint32_t pin;
    } inputs[] = {
        {"I2C", "SCL", OLEDEMU_PIN_SCL},   {"I2C", "SDA", OLEDEMU_PIN_SDA},   {"SPI", "Clock", OLEDEMU_PIN_SCK},
        {"SPI", "MOSI", OLEDEMU_PIN_MOSI}, {"SPI", "Enable", OLEDEMU_PIN_CS},
    };
    for (const json_node_t *analyzer = first_element(data, "analyzers"); analyzer; analyzer = analyzer->next) {
        for (const json_node_t *setting = first_element(analyzer, "settings"); setting; setting = setting->next) {
            for (size_t i = 0; i < LENGTH(inputs); i++)
                if (member_is(analyzer, "type", inputs[i].analyzer) && member_is(setting, "title", inputs[i].title) &&
                    is_number(member(member(setting, "setting"), "value"), number))
                    return inputs[i].pin;
        }
    }
    return 0;
}

static size_t open_channels(const archive_t *archive, capture_t *capture, const json_node_t *data,
                            channel_file_t *files, track_t **tracks)
{
    size_t count = 0;
    for (unsigned number = 0; number < LIMIT_CHANNELS; number++) {
        char name[32];
        snprintf(name, sizeof name, "digital-%u.bin", number);
        if (archive_size(archive, name) < 0)
            continue;
        channel_file_t *file = &files[count];
        file->track =
            (track_t){.advance = advance, .fraction_read = fraction_read, .capture = capture, .channel = (int)number};
        tracks[count++] = &file->track;
        if (!archive_stream(archive, name, &file->stream) || !read_file_header(file) ||
            (file->version == 1 && !archive_stream(archive, name, &file->ahead)))
            break;
        capture_name_channel(capture, (int)number, number, saved_name(data, number))->saved_pin =
            saved_pin(data, number);
    }
    return count;
}

void read_saleae_session(const archive_t *archive)
{
    source_t *source = archive->source;
    capture_t *capture = capture_new(source, "Saleae session");
    channel_file_t *files = source_allocate(source, LIMIT_CHANNELS * sizeof *files);
    char *text = archive_text(archive, "meta.json");
    json_document_t document = {0};
    const json_node_t *settings = text && json_parse(&document, text, strlen(text)) ? document.root : NULL;
    ps_t end_ps = 0;
    if (!settings)
        source_fail(source, "the Saleae session is damaged: meta.json is not JSON");
    if (capture && files && settings) {
        track_t *tracks[LIMIT_CHANNELS];
        size_t count = open_channels(archive, capture, member(settings, "data"), files, tracks);
        if (!source->failed)
            end_ps = merge_tracks(capture, tracks, count);
        for (size_t i = 0; i < count; i++) {
            stream_close(&files[i].stream);
            stream_close(&files[i].ahead);
        }
    }
    json_release(&document);
    free(text);
    free(files);
    capture_end(capture, end_ps);
}
