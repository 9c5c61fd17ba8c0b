#include "tests/frontend/input/wave.h"

#include "tests/suite.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

wave_t *wave_new(uint32_t levels)
{
    static wave_t wave;
    wave.now_ns = 0;
    wave.count = 1;
    wave.edges[0] = (edge_t){0, levels | STAYS_HIGH};
    return &wave;
}

void wave_step(wave_t *wave, ps_t wait_ns, uint32_t mask, uint32_t levels)
{
    edge_t *last = &wave->edges[wave->count - 1];
    wave->now_ns += wait_ns;
    edge_t edge = {wave->now_ns * PS_NS, (last->levels & ~mask) | (levels & mask)};
    if (edge.time_ps == last->time_ps)
        *last = edge;
    else if (edge.levels != last->levels && wave->count < LENGTH(wave->edges))
        wave->edges[wave->count++] = edge;
}

void wave_overlay(wave_t *wave, uint32_t line, ps_t half_period_ns)
{
    size_t count = wave->count;
    edge_t *edges = memcpy(malloc(count * sizeof *edges), wave->edges, count * sizeof *edges);
    ps_t end_ns = wave->now_ns, toggle_ns = half_period_ns;
    wave_new(edges[0].levels);
    for (size_t i = 1; i <= count; i++) {
        ps_t time_ns = i < count ? edges[i].time_ps / PS_NS : end_ns;
        for (; toggle_ns <= time_ns; toggle_ns += half_period_ns)
            wave_step(wave, toggle_ns - wave->now_ns, line, toggle_ns / half_period_ns % 2 ? line : 0);
        wave_step(wave, time_ns - wave->now_ns, i < count ? ~line : 0, edges[i % count].levels);
    }
    free(edges);
}

static const uint8_t *arbitrary_bytes(size_t count)
{
    static uint8_t bytes[4096];
    ck_assert_uint_le(count, sizeof bytes);
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)((i + 1) * 2654435761U >> 13);
    return bytes;
}

static uint32_t all_if(bool high)
{
    return high ? UINT32_MAX : 0;
}

static void clock_i2c(wave_t *wave, bool bit)
{
    wave_step(wave, 2000, SCL, 0);
    wave_step(wave, 1000, SDA, all_if(bit));
    wave_step(wave, 1000, SCL, SCL);
}

void wave_i2c_bytes(wave_t *wave, uint8_t address, const uint8_t *bytes, size_t count)
{
    wave_step(wave, 10000, SDA, 0);
    for (size_t i = 0; i <= count; i++) {
        unsigned with_acknowledge = (i ? bytes[i - 1] : address << 1) << 1;
        for (int bit = 8; bit >= 0; bit--)
            clock_i2c(wave, with_acknowledge >> bit & 1);
    }
    clock_i2c(wave, false);
    wave_step(wave, 2000, SDA, SDA);
}

void wave_bytes(wave_t *wave, oledemu_bus_t bus, uint32_t select, bool is_data, const uint8_t *bytes, size_t count)
{
    wave_step(wave, 4000, bus == OLEDEMU_SPI3 ? 0 : DC, all_if(is_data));
    wave_step(wave, 1000, select, 0);
    for (size_t i = 0; i < count; i++) {
        unsigned word = (unsigned)is_data << 8 | bytes[i];
        if (bus == OLEDEMU_8080 || bus == OLEDEMU_6800) {
            wave_step(wave, 1000, OLEDEMU_PIN_DATA, word);
            wave_step(wave, 500, WR | E, E);
            wave_step(wave, 500, WR | E, WR);
            continue;
        }
        for (int bit = bus == OLEDEMU_SPI3 ? 8 : 7; bit >= 0; bit--) {
            wave_step(wave, 250, MOSI, all_if(word >> bit & 1));
            wave_step(wave, 750, SCK, SCK);
            wave_step(wave, 1000, SCK, 0);
        }
    }
    wave_step(wave, 1000, select, select);
}

void wave_i2c(wave_t *wave, uint8_t address, size_t count)
{
    wave_i2c_bytes(wave, address, arbitrary_bytes(count + 1) + 1, count);
}

void wave_burst(wave_t *wave, oledemu_bus_t bus, bool is_data, size_t count)
{
    wave_bytes(wave, bus, CS, is_data, arbitrary_bytes(count), count);
}

wave_t *wave_session(oledemu_bus_t bus)
{
    wave_t *wave = wave_new(SCL | SDA | CS | RES | WR);
    wave_step(wave, 20000, RES, 0);
    wave_step(wave, 20000, RES, RES);
    for (int burst = 0; burst < 6; burst++) {
        if (bus == OLEDEMU_I2C)
            wave_i2c(wave, 0x3C, 12);
        else
            wave_burst(wave, bus, burst % 2, burst % 2 ? 20 : 3);
    }
    wave_step(wave, 10000, 0, 0);
    return wave;
}

static uint32_t probed(const probe_t *probes, uint32_t lines)
{
    uint32_t levels = 0;
    for (size_t i = 0; probes[i].line; i++)
        levels |= (uint32_t)((lines & probes[i].line) != 0) << i;
    return levels;
}

uint32_t wave_sample(const wave_t *wave, const probe_t *probes, ps_t time_ns)
{
    size_t low = 0;
    for (size_t high = wave->count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(wave->edges[middle].time_ps <= time_ns * PS_NS ? &low : &high) = middle;
    }
    return probed(probes, wave->edges[low].levels);
}

const char *wave_as_vcd(const wave_t *wave, const probe_t *probes)
{
    const char *path = scratch_path("wave.vcd");
    FILE *file = fopen(path, "w");
    fputs("$timescale 1 ns $end\n", file);
    for (int i = 0; probes[i].line; i++) {
        if (probes[i].name)
            fprintf(file, "$var wire 1 %c %s $end\n", '!' + i, probes[i].name);
        else
            fprintf(file, "$var wire 1 %c D%d $end\n", '!' + i, i);
    }
    fputs("$enddefinitions $end\n", file);
    uint32_t before = ~probed(probes, wave->edges[0].levels);
    for (const edge_t *edge = wave->edges; edge < wave->edges + wave->count; edge++) {
        uint32_t levels = probed(probes, edge->levels);
        fprintf(file, "#%" PRId64 "\n", edge->time_ps / PS_NS);
        for (int i = 0; probes[i].line; i++)
            if ((levels ^ before) >> i & 1)
                fprintf(file, "%d%c\n", (int)(levels >> i & 1), '!' + i);
        before = levels;
    }
    fprintf(file, "#%" PRId64 "\n", wave->now_ns);
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

void assert_wave(const recording_t *recording, const wave_t *wave, uint32_t pins)
{
    ck_assert_msg(recording->succeeded, "%s", recording->error.text);
    ck_assert_msg(recording->mask == pins, "pins %X for %X: %s", recording->mask, pins, recording->choices);
    size_t count = 0;
    for (const edge_t *edge = wave->edges; edge < wave->edges + wave->count; edge++) {
        if (edge > wave->edges && !((edge->levels ^ edge[-1].levels) & pins))
            continue;
        const edge_t *got = &recording->edges[count++];
        if (count > recording->edge_count || got->time_ps != edge->time_ps || got->levels != (edge->levels & pins))
            ck_abort_msg("edge %zu, at %" PRId64 " ps, differs: %s", count - 1, edge->time_ps, recording->choices);
    }
    ck_assert_uint_eq(recording->edge_count, count);
}
