/* Decoded bytes wait in the write buffer while the scan goes on. The frames must be as if each had been stored at once,
 * which is what happens while an observer looks on. */
#include "emu/inspect.h"
#include "tests/suite.h"

#include <stdlib.h>

enum { SCK = OLEDEMU_PIN_SCK, MOSI = OLEDEMU_PIN_MOSI, DC = OLEDEMU_PIN_DC };

typedef struct {
    oledemu_t *oled;
    ps_t time_ps;
    size_t pixels;
    uint64_t digest;
    unsigned changed_frames;
} host_t;

static void send(host_t *host, bool is_data, const uint8_t *bytes, size_t count)
{
    edge_t edges[16 * 32], *edge = edges;
    for (size_t bit = 0; bit < 8 * count; bit++) {
        uint32_t levels = (is_data ? DC : 0) | (bytes[bit / 8] << bit % 8 & 0x80 ? MOSI : 0);
        *edge++ = (edge_t){host->time_ps += PS_US, levels};
        *edge++ = (edge_t){host->time_ps += PS_US, levels | SCK};
    }
    instance_apply(host->oled,
                   &(event_t){.kind = EVENT_EDGES, .mask = SCK | MOSI | DC, .edges = edges, .count = 16 * count}, NULL);
}

static void take_frame(void *context, const oledemu_frame_t *frame)
{
    host_t *host = context;
    uint64_t digest = host->digest;
    for (size_t i = 0; i < host->pixels; i++)
        digest = (digest ^ frame->levels[i]) * 0x100000001B3;
    host->digest = digest;
    host->changed_frames++;
}

static void ignore(void *context, const seen_t *seen)
{
    (void)context, (void)seen;
}

typedef struct {
    const char *panel;
    bytes_t commands;
    bool uses_pages;
} setup_t;

static host_t draw_noise(const setup_t *setup, bool is_observed)
{
    host_t host = {
        .oled = oledemu_new(&(oledemu_config_t){.panel = setup->panel, .bus = OLEDEMU_SPI4, .assume_init = true})};
    ck_assert_msg(host.oled, "%s", setup->panel);
    host.pixels = (size_t)oledemu_width(host.oled) * oledemu_height(host.oled);
    oledemu_on_frame(host.oled, OLEDEMU_CHANGED_FRAMES, take_frame, &host);
    if (is_observed)
        inspect_observe(host.oled, &(observer_t){.seen = ignore});
    send(&host, false, setup->commands.bytes, setup->commands.count);
    for (unsigned seed = 1, piece = 0; piece < 240; piece++) {
        uint8_t bytes[32], place[] = {0xB0 | piece / 3 % 8, 0x00, 0x10};
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = (uint8_t)rand_r(&seed);
        if (setup->uses_pages && piece % 3 == 0)
            send(&host, false, place, sizeof place);
        send(&host, true, bytes, sizeof bytes);
    }
    oledemu_wait(host.oled, 30 * OLEDEMU_MS);
    oledemu_free(host.oled);
    return host;
}

START_TEST(the_frames_are_those_of_single_bytes)
{
    const setup_t setups[] = {
        {"ssd1306-128x64", BYTES(0x20, 0x00), false},
        {"ssd1306-128x64", BYTES(0x20, 0x01), false},
        {"ssd1306-128x64", BYTES(0x20, 0x02, 0x55, 0xD3, 0x03, 0xC0, 0xA0, 0xA8, 0x2A), true},
        {"ssd1306-128x64", BYTES(0x20, 0x00, 0x29, 0x00, 0x00, 0x07, 0x07, 0x05, 0x2F), false},
        {"ssd1306-128x64", BYTES(0xAE, 0x20, 0x00, 0xAF), false},
        {"sh1106-128x64", BYTES(0x43), true},
        {"sh1107-128x128", BYTES(0x20), true},
        {"ssd1327-128x128", BYTES(0xA0, 0x51, 0xA1, 0x07), false},
    };
    for (const setup_t *setup = setups; setup < setups + LENGTH(setups); setup++) {
        host_t plain = draw_noise(setup, true), buffered = draw_noise(setup, false);
        ck_assert_uint_ge(plain.changed_frames, 3);
        ck_assert_msg(buffered.digest == plain.digest, "setup %d", (int)(setup - setups));
    }
}

SUITE(buffered_edges, the_frames_are_those_of_single_bytes)
