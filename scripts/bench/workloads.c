/* workloads NAME: one use of the library, as a firmware test would make it. Prints how many units of work that was.
 * callgrind counts the function `measured`, which includes the caller's own loop. */
#include "controllers/length.h"
#include "emu/oledemu.h"

#include <stdio.h>
#include <string.h>

enum { FRAME_BYTES = 1024, PICTURES = 16, FRAME_WRITES = 1000, UPDATES_A_SECOND = 60, ANIMATION_SECONDS = 600 };

typedef struct {
    oledemu_t *oled;
    uint8_t pictures[PICTURES][FRAME_BYTES];
} bench_t;

static unsigned single_bytes(bench_t *bench)
{
    oledemu_t *oled = bench->oled;
    for (unsigned frame = 0; frame < FRAME_WRITES; frame++) {
        const uint8_t *picture = bench->pictures[frame % PICTURES];
        for (size_t i = 0; i < FRAME_BYTES; i++)
            oledemu_write_byte(oled, OLEDEMU_DATA, picture[i]);
    }
    return FRAME_WRITES * FRAME_BYTES;
}

static unsigned bursts(bench_t *bench)
{
    for (unsigned frame = 0; frame < FRAME_WRITES; frame++)
        oledemu_write(bench->oled, OLEDEMU_DATA, bench->pictures[frame % PICTURES], FRAME_BYTES);
    return FRAME_WRITES * FRAME_BYTES;
}

/* It ends with a look at the glass, so that work which was only put off is counted. */
static unsigned idle_hour(bench_t *bench)
{
    oledemu_wait(bench->oled, 3600 * OLEDEMU_S);
    return oledemu_pixel(bench->oled, 0, 0) >= 0;
}

static unsigned scrolling_hour(bench_t *bench)
{
    static const uint8_t scroll[] = {0x26, 0x00, 0x00, 0x07, 0x07, 0x00, 0xFF, 0x2F};
    oledemu_write(bench->oled, OLEDEMU_COMMAND, scroll, sizeof scroll);
    return idle_hour(bench);
}

static void count_frame(void *count, const oledemu_frame_t *frame)
{
    *(unsigned *)count += frame->levels[0] <= 1;
}

static unsigned animation(bench_t *bench)
{
    unsigned frames = 0;
    uint64_t start_ps = oledemu_now(bench->oled);
    oledemu_on_frame(bench->oled, OLEDEMU_EVERY_FRAME, count_frame, &frames);
    for (unsigned update = 1; update <= UPDATES_A_SECOND * ANIMATION_SECONDS; update++) {
        oledemu_write(bench->oled, OLEDEMU_DATA, bench->pictures[update % PICTURES], FRAME_BYTES);
        oledemu_wait_until(bench->oled, start_ps + update * OLEDEMU_S / UPDATES_A_SECOND);
    }
    oledemu_on_frame(bench->oled, OLEDEMU_EVERY_FRAME, NULL, NULL);
    return frames > UPDATES_A_SECOND * ANIMATION_SECONDS ? ANIMATION_SECONDS : 0;
}

__attribute__((noinline)) unsigned measured(unsigned (*work)(bench_t *), bench_t *bench)
{
    volatile unsigned units = work(bench);
    return units;
}

static bool switch_on(bench_t *bench)
{
    static const uint8_t init[] = {0xAE, 0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0xAF};
    uint32_t noise = 1;
    for (size_t i = 0; i < sizeof bench->pictures; i++) {
        noise = noise * 1664525 + 1013904223;
        bench->pictures[i / FRAME_BYTES][i % FRAME_BYTES] = (uint8_t)(noise >> 24);
    }
    bench->oled = oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64", .bus = OLEDEMU_SPI4, .clock_hz = 8000000});
    return oledemu_write(bench->oled, OLEDEMU_COMMAND, init, sizeof init) == OLEDEMU_OK &&
           oledemu_write(bench->oled, OLEDEMU_DATA, bench->pictures[0], FRAME_BYTES) == OLEDEMU_OK &&
           oledemu_wait(bench->oled, 200 * OLEDEMU_MS) == OLEDEMU_OK;
}

int main(int count, char **arguments)
{
    static const struct {
        const char *name;
        unsigned (*work)(bench_t *bench);
    } workloads[] = {
        {"bytes", single_bytes},    {"bursts", bursts},       {"idle", idle_hour},
        {"scroll", scrolling_hour}, {"animation", animation},
    };
    for (size_t i = 0; count == 2 && i < LENGTH(workloads); i++) {
        if (strcmp(arguments[1], workloads[i].name) != 0)
            continue;
        bench_t bench;
        unsigned units = switch_on(&bench) ? measured(workloads[i].work, &bench) : 0;
        oledemu_free(bench.oled);
        printf("%u\n", units);
        return units == 0;
    }
    fputs("usage: workloads bytes|bursts|idle|scroll|animation\n", stderr);
    return 2;
}
