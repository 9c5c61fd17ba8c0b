/* beside-simavr oledemu|simavr: sends the same frames, a byte a call, to one of the two models of an SSD1306. It prints
 * how many bytes that was, and the CPU seconds of the sending alone. It fails unless the model then has the last frame.
 *
 * The other model is the one in libsimavrparts. It is given each byte as simavr's SPI port gives it, with no AVR
 * running. callgrind counts the function `measured`. */
#include "emu/oledemu.h"

#include <parts/ssd1306_virt.h>
#include <sim_avr.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { PAGES = 8, COLUMNS = 128, FRAME_BYTES = PAGES * COLUMNS, PICTURES = 16, FRAMES = 4000 };

static const uint8_t init[] = {0xAE, 0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0xAF};
static uint8_t pictures[PICTURES][FRAME_BYTES];
static const uint8_t *const last_picture = pictures[(FRAMES - 1) % PICTURES];
static double seconds;

static void send_to_oledemu(void *oled)
{
    for (unsigned frame = 0; frame < FRAMES; frame++)
        for (const uint8_t *byte = pictures[frame % PICTURES], *end = byte + FRAME_BYTES; byte < end; byte++)
            oledemu_write_byte(oled, OLEDEMU_DATA, *byte);
}

static void send_to_simavr(void *input)
{
    for (unsigned frame = 0; frame < FRAMES; frame++)
        for (const uint8_t *byte = pictures[frame % PICTURES], *end = byte + FRAME_BYTES; byte < end; byte++)
            avr_raise_irq(input, *byte);
}

__attribute__((noinline)) void measured(void (*send)(void *), void *model)
{
    clock_t start = clock();
    send(model);
    seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
}

static bool run_oledemu(void)
{
    oledemu_t *oled =
        oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64", .bus = OLEDEMU_SPI4, .clock_hz = 8000000});
    bool is_right = oledemu_write(oled, OLEDEMU_COMMAND, init, sizeof init) == OLEDEMU_OK &&
                    oledemu_wait(oled, 200 * OLEDEMU_MS) == OLEDEMU_OK;
    measured(send_to_oledemu, oled);
    for (unsigned y = 0; y < 8 * PAGES; y++)
        for (unsigned x = 0; x < COLUMNS; x++)
            is_right &= oledemu_pixel(oled, x, y) == (last_picture[y / 8 * COLUMNS + x] >> y % 8 & 1);
    oledemu_free(oled);
    return is_right;
}

static bool run_simavr(void)
{
    static avr_t avr;
    static ssd1306_t part;
    ssd1306_init(&avr, &part, COLUMNS, 8 * PAGES);
    for (size_t i = 0; i < sizeof init; i++)
        avr_raise_irq(part.irq + IRQ_SSD1306_SPI_BYTE_IN, init[i]);
    avr_raise_irq(part.irq + IRQ_SSD1306_DATA_INSTRUCTION, 1);
    measured(send_to_simavr, part.irq + IRQ_SSD1306_SPI_BYTE_IN);
    return memcmp(part.vram, last_picture, FRAME_BYTES) == 0;
}

int main(int count, char **arguments)
{
    if (count != 2 || (strcmp(arguments[1], "oledemu") != 0 && strcmp(arguments[1], "simavr") != 0)) {
        fputs("usage: beside-simavr oledemu|simavr\n", stderr);
        return 2;
    }
    uint32_t noise = 1;
    for (size_t i = 0; i < sizeof pictures; i++) {
        noise = noise * 1664525 + 1013904223;
        pictures[i / FRAME_BYTES][i % FRAME_BYTES] = (uint8_t)(noise >> 24);
    }
    if (!(strcmp(arguments[1], "oledemu") == 0 ? run_oledemu() : run_simavr())) {
        fprintf(stderr, "%s does not have the last frame\n", arguments[1]);
        return 1;
    }
    printf("%u %f\n", FRAMES * FRAME_BYTES, seconds);
    return 0;
}
