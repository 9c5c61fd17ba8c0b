/* A GIF is painted with a palette and holds only what changes. Played back, it must show the pictures of the PNGs. */
#include "frontend/output/gif.h"
#include "tests/frontend/session/command.h"

enum { SCALE = 4, PICTURES = 6, CODES = 4096 };

/* A decoder after the GIF89a specification, appendix F. Gives the byte after the frame's data. */
static const uint8_t *decode_indexes(const uint8_t *at, uint8_t *out)
{
    const unsigned least_bits = *at++, clear = 1U << least_bits;
    const uint8_t *starts[CODES], *last = NULL;
    size_t lengths[CODES], last_length = 0;
    unsigned bits = least_bits + 1, next = clear + 2, waiting = 0, waiting_bits = 0;
    for (unsigned left = *at++; left; left = left > 1 ? left - 1 : *at++) {
        waiting |= (unsigned)*at++ << waiting_bits;
        for (waiting_bits += 8; waiting_bits >= bits;) {
            unsigned code = waiting & ((1U << bits) - 1);
            waiting >>= bits;
            waiting_bits -= bits;
            if (code == clear || code == clear + 1) {
                bits = code == clear ? least_bits + 1 : 24;
                next = clear + 2;
                last = NULL;
                continue;
            }
            if (last && next < CODES) {
                starts[next] = last;
                lengths[next++] = last_length + 1;
                bits += next == 1U << bits && next < CODES;
            }
            if (code >= next)
                ck_abort_msg("code %u is not defined", code);
            last = out;
            last_length = code < clear ? 1 : lengths[code];
            for (size_t i = 0; i < last_length; i++)
                *out++ = code < clear ? (uint8_t)code : starts[code][i];
        }
    }
    return at;
}

/* Paints the next frame over the screen, and gives its height. */
static unsigned play_frame(const uint8_t **place, image_t *screen)
{
    static uint8_t indexes[1 << 18];
    const uint8_t *at = *place;
    for (; *at == '!'; at++)
        for (at += 2; *at;)
            at += 1 + *at;
    unsigned top = at[3] | at[4] << 8, width = at[5] | at[6] << 8, height = at[7] | at[8] << 8;
    ck_assert(at[0] == ',' && !at[1] && !at[2] && width == screen->width && top + height <= screen->height);
    const uint8_t *palette = at + 10;
    *place = decode_indexes(palette + (6 << (at[9] & 7)), indexes);
    for (size_t i = 0; i < (size_t)width * height; i++)
        memcpy(screen->rgb + 3 * ((size_t)top * width + i), palette + 3 * indexes[i], 3);
    return height;
}

START_TEST(the_frames_add_up_to_the_pictures)
{
    static float light[MAX_PIXELS];
    glow_t glow = {builtin_panel("vgm128064c9a06"), light, 100};
    ck_assert_ptr_nonnull(glow.panel);
    /* The rows that each picture changes. The last is dimmer, and so has another palette. */
    static const unsigned rows[PICTURES][2] = {{0, 64}, {20, 22}, {63, 64}, {0, 1}, {0, 0}, {0, 0}};
    image_t pictures[PICTURES];
    gif_t gif = {0};
    error_text_t error;
    ck_assert(output_open(&gif.output, scratch_path("bands.gif"), &error));
    for (unsigned picture = 0, seed = 1; picture < PICTURES; picture++) {
        for (unsigned i = 128 * rows[picture][0]; i < 128 * rows[picture][1]; i++)
            light[i] = 25.0F * (float)(i % 128 < 5 ? i % 128 : (unsigned)rand_r(&seed) % 5);
        glow.full_cd_m2 = picture == PICTURES - 1 ? 300 : 100;
        pictures[picture] = glass_render(&glow, SCALE);
        gif_add(&gif, glass_render_indexed(&glow, SCALE), 10);
    }
    ck_assert(gif_close(&gif, &error));

    size_t size, picture_bytes = (size_t)3 * pictures[0].width * pictures[0].height;
    const uint8_t *bytes = (const uint8_t *)read_scratch("bands.gif", &size), *at = bytes + 13;
    image_t screen = {bytes[6] | bytes[7] << 8, bytes[8] | bytes[9] << 8, malloc(picture_bytes)};
    ck_assert(screen.width == pictures[0].width && screen.height == pictures[0].height);
    for (unsigned picture = 0; picture < PICTURES; picture++) {
        bool is_whole = play_frame(&at, &screen) > 2 * SCALE;
        ck_assert(is_whole == (picture == 0 || picture == PICTURES - 1));
        ck_assert_msg(memcmp(screen.rgb, pictures[picture].rgb, picture_bytes) == 0, "picture %u", picture);
        free(pictures[picture].rgb);
    }
    ck_assert(at == bytes + size - 1 && *at == ';');
    free(screen.rgb);
}

START_TEST(remembered_colours_are_those_of_each_dot)
{
    static float light[MAX_PIXELS];
    glow_t glow = {builtin_panel("vgm128064c9a06"), light, 100};
    for (unsigned i = 0, seed = 1; i < 128 * 64; i++)
        light[i] = (float)(rand_r(&seed) % 1000) / 10;
    image_t image = glass_render(&glow, 1);
    unsigned wrong = 0;
    for (unsigned i = 0; i < 128 * 64; i++) {
        uint8_t rgb[3];
        glass_color(&glow, i % 128, i / 128, rgb);
        wrong += memcmp(rgb, image.rgb + 3 * (128 * glass_row_position(glow.panel, i / 128) + i % 128), 3) != 0;
    }
    ck_assert_uint_eq(wrong, 0);
    free(image.rgb);
}

SUITE(gif, the_frames_add_up_to_the_pictures, remembered_colours_are_those_of_each_dot)
