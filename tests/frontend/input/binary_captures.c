/* One waveform, laid out as each analyser's binary format has it. */
#include "frontend/input/edges/samples.h"
#include "tests/frontend/input/wave.h"
#include "tests/suite.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>

enum { SAMPLE_NS = 250, RATE_HZ = 4000000, PINS = SCK | MOSI | DC };
static const probe_t probes[] = {{MOSI, NULL}, {DC, NULL}, {SCK, NULL}, {0}};

typedef struct {
    size_t size;
    uint8_t bytes[13 << 20];
} blob_t;
static blob_t blob;

static void put(uint64_t number, size_t bytes)
{
    for (size_t i = 0; i < bytes; i++)
        blob.bytes[blob.size++] = (uint8_t)(i < 8 ? number >> 8 * i : 0);
}

static void put_text(const char *text)
{
    while (*text)
        put((uint8_t)*text++, 1);
}

static void put_double(double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    put(bits, sizeof bits);
}

static void patch(size_t offset, uint64_t number)
{
    size_t size = blob.size;
    blob.size = offset;
    put(number, 8);
    blob.size = size;
}

static const char *add_member(const char *name, size_t from, size_t to)
{
    const char *path = scratch_path("capture");
    zip_t *zip = zip_open(path, ZIP_CREATE, NULL);
    ck_assert_int_ge(zip_file_add(zip, name, zip_source_buffer(zip, blob.bytes + from, to - from, 0), ZIP_FL_OVERWRITE),
                     0);
    ck_assert_int_eq(zip_close(zip), 0);
    return path;
}

static void start_archive(const char *name, const char *text)
{
    unlink(scratch_path("capture"));
    blob.size = 0;
    put_text(text);
    add_member(name, 0, blob.size);
    blob.size = 0;
}

static const recording_t *read_archive(void)
{
    return record_file(scratch_path("capture"), NULL);
}

static uint64_t sample_count(const wave_t *wave)
{
    return (uint64_t)wave->now_ns / SAMPLE_NS;
}

static bool level_at(const wave_t *wave, int channel, uint64_t sample)
{
    return wave_sample(wave, probes, (ps_t)sample * SAMPLE_NS) >> channel & 1;
}

static void start_sigrok(const wave_t *wave, size_t unit)
{
    char metadata[200];
    snprintf(metadata, sizeof metadata,
             "[device 1]\ncapturefile = logic-1\n unitsize=%zu\nsamplerate=4 mHz\nprobe1=D0\nprobe2=D1\nprobe3=D2\n",
             unit);
    start_archive("metadata", metadata);
    for (uint64_t sample = 0; sample < sample_count(wave); sample++)
        put(wave_sample(wave, probes, (ps_t)sample * SAMPLE_NS) | sample / 3 << 3, unit);
}

START_TEST(sigrok_chunks_are_joined_in_numeric_order)
{
    const wave_t *wave = wave_session(OLEDEMU_SPI4);
    for (size_t unit = 1; unit <= 5; unit++) {
        start_sigrok(wave, unit);
        for (size_t chunk = 11; chunk > 0; chunk--) {
            char name[32];
            snprintf(name, sizeof name, "logic-1-%zu", chunk);
            add_member(name, blob.size * (chunk - 1) / 11, blob.size * chunk / 11);
        }
        const recording_t *recording = read_archive();
        assert_wave(recording, wave, PINS);
        ck_assert(recording->config.resolution_ps == 250000 && recording->end_ps == wave->now_ns * PS_NS);
    }
    add_member("logic-1-13", 0, 10);
    assert_contains(read_archive()->error.text, "logic-1-12: it is missing");
}
END_TEST

START_TEST(a_large_sigrok_member_is_streamed)
{
    const wave_t *wave = wave_session(OLEDEMU_SPI4);
    start_sigrok(wave, 1);
    memset(blob.bytes + blob.size, blob.bytes[blob.size - 1], sizeof blob.bytes - blob.size);
    add_member("logic-1", 0, sizeof blob.bytes);
    assert_wave(read_archive(), wave, PINS);
}
END_TEST

START_TEST(a_damaged_archive_is_refused)
{
    start_sigrok(wave_session(OLEDEMU_SPI4), 1);
    FILE *file = fopen(add_member("logic-1", 0, blob.size), "rb");
    size_t size = fread(blob.bytes, 1, sizeof blob.bytes, file);
    fclose(file);
    assert_contains(record_file(scratch_file("cut", blob.bytes, size / 2), NULL)->error.text, "truncated");
    blob.bytes[size / 2] ^= 4;
    assert_contains(record_file(scratch_file("flipped", blob.bytes, size), NULL)->error.text, "damaged");
    start_archive("notes.txt", "hello");
    assert_contains(read_archive()->error.text, "not in the format");
}
END_TEST

START_TEST(both_searches_for_changes_agree_with_a_plain_loop)
{
    uint8_t bytes[32 + 2 * BLOCK_LANES];
    for (unsigned trial = 0; trial < 2000; trial++) {
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = (uint8_t)(rand_r(&(unsigned){trial * 131 + (unsigned)i}) % 3 << trial % 8);
        size_t unit = trial % 9 + 1, width = lane_bytes(unit);
        uint64_t expected = 0;
        for (size_t i = 0; i < BLOCK_LANES; i++)
            expected |= (uint64_t)(memcmp(bytes + 32 + i * width, bytes + 32 + i * width - unit, width) != 0) << i;
        ck_assert(changed_lanes(bytes + 32, unit) == expected && changed_lanes_portable(bytes + 32, unit) == expected);
    }
}
END_TEST

START_TEST(dsview_planes_are_merged)
{
    const wave_t *wave = wave_session(OLEDEMU_SPI4);
    char text[200];
    snprintf(text, sizeof text,
             "[header]\ndevice mode = 0\ntotal samples = %d\ntotal blocks = 2\nsamplerate = 4 MHz\n"
             "probe0 = 0\nprobe3 = 3\nprobe6 = Clock\n",
             (int)sample_count(wave));
    start_archive("header", text);
    for (int channel = 0; channel < 3; channel++) {
        memset(blob.bytes, 0, sample_count(wave));
        for (uint64_t sample = 0; sample < sample_count(wave); sample++)
            blob.bytes[sample / 8] |= (uint8_t)(level_at(wave, channel, sample) << sample % 8);
        for (int block = 0; block < 2; block++) {
            snprintf(text, sizeof text, "L-%d/%d", 3 * channel, block);
            add_member(text, block ? 101 : 0, block ? sample_count(wave) / 8 + 20 : 101);
        }
    }
    assert_wave(read_archive(), wave, PINS);
    assert_contains(read_archive()->choices, "sck=Clock, by name; mosi=0 dc=3, by how they move");
}
END_TEST

static void put_run(uint64_t samples)
{
    uint64_t number = samples - 1;
    int shift = 0;
    while (number >> shift >= 0x40)
        shift += 7;
    put(number >> shift | (shift ? 0x40 : 0), 1);
    for (shift -= 7; shift >= 0; shift -= 7)
        put((number >> shift & 0x7F) | (shift ? 0x80 : 0), 1);
}

static void put_sal_block(const wave_t *wave, int channel, uint64_t version, uint64_t first, uint64_t end)
{
    put(first, 8), put(end, 8);
    if (version == 1)
        put(end - first, 8), put(RATE_HZ, 8), put(1, 8);
    else
        put(level_at(wave, channel, first), 2);
    size_t length_offset = blob.size;
    put(0, 8);
    for (uint64_t start = first, sample = first + 1; sample <= end; sample++) {
        if (sample == end || level_at(wave, channel, sample) != level_at(wave, channel, start)) {
            put_run(sample - start);
            start = sample;
        }
    }
    patch(length_offset, blob.size - length_offset - 8);
    if (version == 1)
        put(2, 8), put(0, 16), put(level_at(wave, channel, first), 4), put(0, 20);
}

START_TEST(a_saleae_session_is_read_and_its_sums_are_checked)
{
    const wave_t *wave = wave_session(OLEDEMU_SPI4);
    for (uint64_t version = 1; version <= 3; version++) {
        start_archive(
            "meta.json",
            "{\"data\": {\"rowsSettings\": [{\"name\": \"A0\", \"channel\": {\"deviceChannel\": 1}}],"
            "\"analyzers\": [{\"type\": \"SPI\", \"settings\": [{\"title\": \"MOSI\", \"setting\": {\"value\": 0}},"
            "{\"title\": \"Clock\", \"setting\": {\"value\": 2}}]}]}}");
        for (int channel = 0; channel < 3; channel++) {
            char name[32];
            snprintf(name, sizeof name, "digital-%d.bin", channel);
            blob.size = 0;
            put_text("<SALEAE>"), put(version, 4), put(100, 4), put(1, 1), put_double(RATE_HZ), put(0, 18), put(2, 8);
            put_sal_block(wave, channel, version, 0, 1001);
            put_sal_block(wave, channel, version, 1001, sample_count(wave));
            add_member(name, 0, blob.size);
        }
        assert_wave(read_archive(), wave, PINS);
        assert_contains(read_archive()->choices, "sck=D2 mosi=D0, by the saved analyzer; dc=A0, by name");
    }
    blob.bytes[blob.size - 5]++;
    add_member("digital-2.bin", 0, blob.size);
    assert_contains(read_archive()->error.text, "do not add up");
}
END_TEST

static void put_edges(const wave_t *wave, int channel, bool as_seconds)
{
    size_t count_offset = blob.size;
    put(0, 8);
    for (uint64_t sample = 1; sample < sample_count(wave); sample++) {
        if (level_at(wave, channel, sample) == level_at(wave, channel, sample - 1))
            continue;
        if (as_seconds)
            put_double((double)sample / RATE_HZ - 0.5);
        else
            put(sample, 5);
    }
    if (!as_seconds)
        put(sample_count(wave), 5);
    patch(count_offset, (blob.size - count_offset - 8) / (as_seconds ? 8 : 5));
}

START_TEST(a_saleae_export_is_read_from_its_folder_or_any_file_in_it)
{
    const wave_t *wave = wave_session(OLEDEMU_SPI4);
    mkdir(scratch_path("export"), 0700);
    assert_contains(record_file(scratch_path("export"), NULL)->error.text, "digital_N.bin");
    for (uint64_t version = 0; version <= 1; version++) {
        for (int channel = 0; channel < 3; channel++) {
            char name[32];
            snprintf(name, sizeof name, "export/digital_%d.bin", channel);
            blob.size = 0;
            put_text("<SALEAE>"), put(version, 4), put(0, 4), put(1, 8 * version), put(0, 4);
            if (version == 1)
                put_double(RATE_HZ);
            put_double(-0.5), put_double(1), put_edges(wave, channel, true);
            scratch_file(name, blob.bytes, blob.size);
        }
        assert_wave(record_file(scratch_path("export"), NULL), wave, PINS);
        assert_wave(record_file(scratch_path("export/digital_1.bin"), NULL), wave, PINS);
    }
    const recording_t *recording = record_file(scratch_file("export/digital_2.bin", blob.bytes, blob.size - 99), NULL);
    ck_assert(recording->succeeded && recording->end_ps < wave->now_ns * PS_NS);
    assert_contains(recording->warnings, "digital_2.bin is cut off");
}
END_TEST

START_TEST(a_kingst_file_is_read_and_its_sums_are_checked)
{
    const wave_t *wave = wave_session(OLEDEMU_SPI4);
    blob.size = 0;
    put_text(
        "<?xml version=\"1.0\"?>\r\n<settings><chnShowName0/><chnShowName2>SCK</chnShowName2></settings>\r\nkvdat");
    put(0, 3), put(sample_count(wave), 8), put(RATE_HZ, 8), put(0, 8), put(16, 8);
    for (int channel = 0; channel < 3; channel++)
        put_text("##D"), put(0, 1), put((uint64_t)channel, 4), put_edges(wave, channel, false);
    assert_wave(record_file(scratch_file("kingst", blob.bytes, blob.size), NULL), wave, PINS);
    assert_contains(record_file(scratch_file("kingst", blob.bytes, blob.size - 1), NULL)->error.text, "truncated");
    blob.bytes[blob.size - 5] ^= 1;
    assert_contains(record_file(scratch_file("kingst", blob.bytes, blob.size), NULL)->error.text, "Export the raw");
}
END_TEST

START_TEST(a_signature_counts_for_more_than_the_look_of_text)
{
    /* Stored samples in which only high bits move have no control character. */
    static char text[8192];
    memset(text, 'a', sizeof text);
    memcpy(text, "PK\3\4", sizeof "PK\3\4");
    assert_contains(record_file(scratch_file("text-like.sr", text, sizeof text), NULL)->error.text, "zip archive");
}
END_TEST

/* A script stands in for GTKWave's converter, which need not be installed. */
START_TEST(an_fst_file_goes_through_its_converter)
{
    static const uint8_t header[330] = {[7] = 0x01, [8] = 0x49};
    char fst[PATH_MAX], folder[PATH_MAX];
    snprintf(fst, sizeof fst, "%s", scratch_file("design.fst", header, sizeof header));
    snprintf(folder, sizeof folder, "%s", scratch_path(""));
    const char *old_path = getenv("PATH");
    char *path = strdup(old_path ? old_path : "");
    setenv("PATH", folder, 1);
    assert_contains(record_file(fst, NULL)->error.text, "Install GTKWave");

    chmod(scratch_text("fst2vcd",
                       "#!/bin/sh\necho '$timescale 1ns $end $var wire 1 ! scl $end $var wire 1 % sda $end'\n"
                       "echo '$enddefinitions $end #0 1! 1% #5 0! #9 1!'\n"),
          0700);
    const recording_t *recording = record_file(fst, NULL);
    ck_assert(recording->succeeded && recording->edge_count == 3 && strcmp(recording->format, "FST") == 0);
    scratch_text("fst2vcd", "#!/bin/sh\nexit 255\n");
    assert_contains(record_file(fst, NULL)->error.text, "truncated or damaged");
    setenv("PATH", path, 1);
    free(path);
}
END_TEST

SUITE(binary_captures, a_signature_counts_for_more_than_the_look_of_text, an_fst_file_goes_through_its_converter,
      sigrok_chunks_are_joined_in_numeric_order, a_large_sigrok_member_is_streamed, a_damaged_archive_is_refused,
      both_searches_for_changes_agree_with_a_plain_loop, dsview_planes_are_merged,
      a_saleae_session_is_read_and_its_sums_are_checked, a_saleae_export_is_read_from_its_folder_or_any_file_in_it,
      a_kingst_file_is_read_and_its_sums_are_checked)
