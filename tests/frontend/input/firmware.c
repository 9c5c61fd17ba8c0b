#include "tests/frontend/input/firmware.h"

#include <stdlib.h>

enum { WIDTH = 128, PAGES = 8, CHUNK = 32 };

#define COMMANDS(wave, firmware, ...) \
    firmware_send(wave, firmware, false, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static uint8_t frame_byte(size_t index)
{
    return index % 50 < 20 ? 0 : (uint8_t)((index + 7) * 2246822519U >> 17);
}

wave_t *firmware_boot(void)
{
    wave_t *wave = wave_new(SCL | SDA | CS | RES | WR | OTHER);
    wave_step(wave, 2000000, RES, 0);
    wave_step(wave, 200000, RES, RES);
    wave_step(wave, 200000, 0, 0);
    return wave;
}

static void send_transfer(wave_t *wave, const firmware_t *firmware, bool is_data, const uint8_t *bytes, size_t count)
{
    uint8_t payload[1 + WIDTH] = {is_data ? 0x40 : 0x00};
    memcpy(payload + 1, bytes, count);
    if (firmware->bus == OLEDEMU_I2C)
        wave_i2c_bytes(wave, firmware->address ? firmware->address : 0x3C, payload, count + 1);
    else
        wave_bytes(wave, firmware->bus, CS, is_data, bytes, count);
}

void firmware_send(wave_t *wave, const firmware_t *firmware, bool is_data, const uint8_t *bytes, size_t count)
{
    size_t step = is_data ? CHUNK : firmware->sends_bytes_apart ? 1 : count;
    for (size_t done = 0; done < count; done += step)
        send_transfer(wave, firmware, is_data, bytes + done, count - done < step ? count - done : step);
}

void firmware_serve_other(wave_t *wave, const firmware_t *firmware, size_t count)
{
    uint8_t block[WIDTH] = {0x51};
    for (size_t i = 1; i < sizeof block; i++)
        block[i] = (uint8_t)((wave->count + i) * 2654435761U >> 11);
    for (size_t done = 0; done < count; done += CHUNK) {
        if (firmware->bus == OLEDEMU_I2C)
            wave_i2c_bytes(wave, 0x50, block, CHUNK);
        else
            wave_bytes(wave, firmware->bus == OLEDEMU_SPI3 ? OLEDEMU_SPI4 : firmware->bus, OTHER, true, block, CHUNK);
    }
}

/* The sequence in the application note at the end of the SSD1306 datasheet, turned for the usual module. */
void firmware_init(wave_t *wave, const firmware_t *firmware)
{
    COMMANDS(wave, firmware, 0xAE, 0xD5, 0x80, 0xA8, 0x3F, 0xD3, 0x00, 0x40, 0x8D, 0x14, 0x20,
             firmware->uses_pages ? 2 : 0, 0xA1, 0xC8, 0xDA, 0x12, 0x81, 0xCF, 0xD9, 0x22, 0xDB, 0x20, 0xA4, 0xA6,
             0xAF);
}

void firmware_frame(wave_t *wave, const firmware_t *firmware)
{
    if (!firmware->uses_pages)
        COMMANDS(wave, firmware, 0x21, 0x00, 0x7F, 0x22, 0x00, 0x07);
    for (size_t page = 0; page < PAGES; page++) {
        uint8_t bytes[WIDTH];
        for (size_t x = 0; x < WIDTH; x++)
            bytes[x] = frame_byte(page * WIDTH + x);
        if (firmware->uses_pages)
            COMMANDS(wave, firmware, 0xB0 + page, 0x00, 0x10);
        firmware_send(wave, firmware, true, bytes, WIDTH);
        if (firmware->shares_bus && page % 4 == 1)
            firmware_serve_other(wave, firmware, 2 * CHUNK);
    }
}

wave_t *firmware_run(const firmware_t *firmware)
{
    wave_t *wave = firmware_boot();
    firmware_init(wave, firmware);
    firmware_frame(wave, firmware);
    wave_step(wave, 5000000, 0, 0);
    return wave;
}

static size_t edge_at(const wave_t *wave, ps_t time_ns)
{
    size_t index = 0;
    while (index + 1 < wave->count && wave->edges[index + 1].time_ps <= time_ns * PS_NS)
        index++;
    return index;
}

void wave_crop(wave_t *wave, ps_t from_ns, ps_t to_ns)
{
    size_t first = edge_at(wave, from_ns);
    wave->count = edge_at(wave, to_ns) + 1 - first;
    memmove(wave->edges, wave->edges + first, wave->count * sizeof *wave->edges);
    for (size_t i = 0; i < wave->count; i++)
        wave->edges[i].time_ps = i ? wave->edges[i].time_ps - from_ns * PS_NS : 0;
    wave->now_ns = to_ns - from_ns;
}

static size_t split_at(wave_t *wave, ps_t time_ns)
{
    size_t index = edge_at(wave, time_ns);
    if (wave->edges[index].time_ps == time_ns * PS_NS)
        return index;
    memmove(wave->edges + index + 1, wave->edges + index, (wave->count++ - index) * sizeof *wave->edges);
    wave->edges[index + 1].time_ps = time_ns * PS_NS;
    return index + 1;
}

void wave_glitch(wave_t *wave, uint32_t line, ps_t at_ns, ps_t width_ns)
{
    size_t first = split_at(wave, at_ns), end = split_at(wave, at_ns + width_ns);
    for (size_t i = first; i < end; i++)
        wave->edges[i].levels ^= line;
}

void wave_invert(wave_t *wave, uint32_t lines)
{
    for (size_t i = 0; i < wave->count; i++)
        wave->edges[i].levels ^= lines;
}

outcome_t replay_wave(const wave_t *wave, const probe_t *probes, const char *options)
{
    char arguments[512];
    snprintf(arguments, sizeof arguments, "run %s --no-picture --pixels wave.pgm %s", wave_as_vcd(wave, probes),
             options);
    return oledemu("", arguments);
}

bool shows_the_frame(void)
{
    size_t size, pixels = WIDTH * PAGES * 8;
    const char *picture = read_scratch("wave.pgm", &size);
    if (size < pixels || size > pixels + 32)
        return false;
    picture += size - pixels;
    for (size_t y = 0; y < PAGES * 8; y++)
        for (size_t x = 0; x < WIDTH; x++)
            if (picture[y * WIDTH + x] != (frame_byte(y / 8 * WIDTH + x) >> y % 8 & 1))
                return false;
    return true;
}

const char *blame_in(const char *report)
{
    for (const char *line = report; (line = strchr(line, '\n'));) {
        line++;
        if ((!strncmp(line, "error ", 6) || !strncmp(line, "warning ", 8)) &&
            strncmp(line + strcspn(line, " ") + 2, "bus.spike", 9) != 0)
            return line;
    }
    return NULL;
}
