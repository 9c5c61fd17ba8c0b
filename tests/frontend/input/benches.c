/* Firmware that is right, captured as benches do it: cropped, mislabelled, on a shared bus and with glitches. The run
 * must give the right picture or a refusal, and never a fault of the firmware. BENCH_SEEDS=FIRST,COUNT tries others. */
#include "tests/frontend/input/firmware.h"

#include <stdlib.h>

enum { USUAL_SEEDS = 48, MOST_PROBES = 16 };

typedef struct {
    uint64_t state;
    firmware_t firmware;
    probe_t probes[MOST_PROBES];
    size_t probe_count;
    bool has_no_whole_frame; /* so there is no picture to expect */
    char story[512];
} bench_t;

static uint32_t below(bench_t *bench, uint64_t limit)
{
    bench->state = bench->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)((bench->state >> 33) % limit);
}

static void add_probe(bench_t *bench, uint32_t line, const char *name)
{
    bench->probes[bench->probe_count++] = (probe_t){line, name};
}

static void attach_probes(bench_t *bench)
{
    static const char *const bits[] = {"DB0", "DB1", "DB2", "DB3", "DB4", "DB5", "DB6", "DB7"};
    const firmware_t *firmware = &bench->firmware;
    bool is_i2c = firmware->bus == OLEDEMU_I2C, is_parallel = firmware->bus == OLEDEMU_8080;
    for (unsigned bit = 0; is_parallel && bit < 8; bit++)
        add_probe(bench, 1U << bit, bits[bit]);
    if (is_parallel)
        add_probe(bench, WR, "WR");
    size_t first = bench->probe_count;
    if (!is_parallel) {
        add_probe(bench, is_i2c ? SCL : SCK, is_i2c ? "SCL" : "SCK");
        add_probe(bench, is_i2c ? SDA : MOSI, is_i2c ? "SDA" : "MOSI");
    }
    if (!is_i2c && firmware->bus != OLEDEMU_SPI3)
        add_probe(bench, DC, "DC");
    if (!is_i2c && (firmware->shares_bus || below(bench, 4)))
        add_probe(bench, CS, "CS");
    size_t swappable = bench->probe_count - first;
    if (below(bench, 2))
        add_probe(bench, RES, "RES");
    if (!is_i2c && firmware->shares_bus && below(bench, 2))
        add_probe(bench, OTHER, "SD_CS");

    probe_t *probes = bench->probes + first;
    uint32_t labelling = below(bench, 3), one = below(bench, swappable), other = below(bench, swappable);
    probe_t kept = probes[one];
    if (labelling) {
        probes[one].line = probes[other].line;
        probes[other].line = kept.line;
    }
    for (size_t i = 0; labelling == 2 && i < bench->probe_count; i++)
        bench->probes[i].name = NULL;
    APPEND(bench->story, "labelling %u, probes", labelling);
    for (size_t i = 0; i < bench->probe_count; i++)
        APPEND(bench->story, " %X", bench->probes[i].line);
}

/* All frames are alike, so any crop that keeps one of them whole has the same picture. */
static wave_t *record(bench_t *bench)
{
    const firmware_t *firmware = &bench->firmware;
    wave_t *wave = firmware_boot();
    if (firmware->shares_bus)
        firmware_serve_other(wave, firmware, below(bench, 1500));
    ps_t init_ns = wave->now_ns;
    firmware_init(wave, firmware);
    ps_t frame_ns = wave->now_ns;
    firmware_frame(wave, firmware);
    ps_t whole_ns = wave->now_ns;
    firmware_frame(wave, firmware);
    ps_t last_ns = wave->now_ns;
    firmware_frame(wave, firmware);

    const ps_t starts[] = {0, init_ns + below(bench, frame_ns - init_ns + 200000),
                           frame_ns + below(bench, whole_ns - frame_ns)};
    const ps_t ends[] = {wave->now_ns + 5000000, last_ns + below(bench, (frame_ns - init_ns) / 4),
                         last_ns + below(bench, wave->now_ns - last_ns)};
    ps_t from_ns = starts[below(bench, 3)], to_ns = ends[below(bench, 3)];
    bench->has_no_whole_frame = !below(bench, 4);
    if (bench->has_no_whole_frame)
        to_ns = longer(from_ns, init_ns) + 100000 + below(bench, (whole_ns - frame_ns) >> below(bench, 6));
    wave_crop(wave, from_ns, to_ns);
    APPEND(bench->story, "; from %ld to %ld ns, with the init from %ld to %ld", (long)from_ns, (long)to_ns,
           (long)init_ns, (long)frame_ns);
    return wave;
}

/* Each glitch follows an edge of the clock, as ringing does, or comes later in that half of the cycle. */
static void add_glitches(bench_t *bench, wave_t *wave)
{
    oledemu_bus_t bus = bench->firmware.bus;
    uint32_t clock = bus == OLEDEMU_I2C ? SCL : bus == OLEDEMU_8080 ? WR : SCK;
    for (uint32_t left = wave->count > 400 && below(bench, 2) ? 1 + below(bench, 6) : 0; left; left--) {
        size_t index = 1 + below(bench, wave->count - 200);
        while (index + 1 < wave->count && !((wave->edges[index].levels ^ wave->edges[index - 1].levels) & clock))
            index++;
        ps_t at_ns = wave->edges[index].time_ps / PS_NS + 10 + below(bench, 2) * below(bench, 300),
             width_ns = 5 + below(bench, 70);
        uint32_t line = below(bench, 4) ? clock : bus == OLEDEMU_I2C ? SDA : CS;
        wave_glitch(wave, line, at_ns, width_ns);
        APPEND(bench->story, "; %ld ns on %X at %ld", (long)width_ns, line, (long)at_ns);
    }
}

/* False if a capture with a whole frame in it is refused. */
static bool try_seed(unsigned seed)
{
    static const oledemu_bus_t buses[] = {OLEDEMU_I2C, OLEDEMU_SPI4, OLEDEMU_SPI4, OLEDEMU_SPI3, OLEDEMU_8080};
    bench_t bench = {.state = seed * UINT64_C(0x9E3779B97F4A7C15)};
    firmware_t *firmware = &bench.firmware;
    firmware->bus = buses[below(&bench, LENGTH(buses))];
    firmware->uses_pages = below(&bench, 2);
    firmware->sends_bytes_apart = below(&bench, 2);
    firmware->shares_bus = !below(&bench, 3);
    APPEND(bench.story, "seed %u: bus %d, pages %d, apart %d, shared %d, ", seed, firmware->bus, firmware->uses_pages,
           firmware->sends_bytes_apart, firmware->shares_bus);
    attach_probes(&bench);
    wave_t *wave = record(&bench);
    add_glitches(&bench, wave);

    outcome_t outcome = replay_wave(wave, bench.probes, "");
    if (outcome.status == 2) {
        ck_assert_msg(strstr(outcome.err, "--pins") || strstr(outcome.err, "Capture for longer"), "%s", outcome.err);
        return bench.has_no_whole_frame;
    }
    /* A short crop may hold nothing but the other device's traffic. */
    if (bench.has_no_whole_frame && firmware->shares_bus && strstr(outcome.out, "error  bus.no-traffic"))
        return true;
    ck_assert_msg(!blame_in(outcome.out) && outcome.status == 0 && (bench.has_no_whole_frame || shows_the_frame()),
                  "%s\n%.300s%.600s", bench.story, outcome.err, outcome.out);
    return true;
}

START_TEST(a_bench_never_makes_right_firmware_wrong)
{
    const char *seeds = getenv("BENCH_SEEDS"), *comma = seeds ? strchr(seeds, ',') : NULL;
    unsigned first = comma ? strtoul(seeds, NULL, 10) : 0, count = comma ? strtoul(comma + 1, NULL, 10) : USUAL_SEEDS;
    unsigned refused = 0;
    for (unsigned seed = first; seed < first + count; seed++)
        refused += !try_seed(seed);
    ck_assert_uint_le(refused, count / 10);
}
END_TEST

SUITE(benches, a_bench_never_makes_right_firmware_wrong)
