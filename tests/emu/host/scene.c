#include "tests/emu/host/scene.h"

#include "tests/suite.h"

#include <stdio.h>

bool scene_is_lit(unsigned x, unsigned y)
{
    return (y == 8 && x >= 5 && x <= 7) || (x == 6 && y == 9) || (x == 7 && y == 15);
}

oledemu_t *scene_new(void)
{
    static const uint8_t commands[] = {SCENE_COMMANDS}, data[] = {SCENE_DATA};
    oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64", .filled = true});
    oledemu_write(oled, OLEDEMU_COMMAND, commands, sizeof commands);
    oledemu_write(oled, OLEDEMU_DATA, data, sizeof data);
    return oled;
}

static void put_sample(FILE *file, char kind, unsigned value, unsigned max_value)
{
    if (kind == '1')
        fputc(value ? '0' : '1', file);
    if (kind == '2')
        fprintf(file, "%u\r\n", value);
    if (kind == '5' && max_value > 255)
        fputc((int)(value >> 8), file);
    if (kind == '5')
        fputc((int)(value & 255), file);
}

const char *scene_file(const char *name, char kind, unsigned max_value)
{
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    fprintf(file, "P%c\n# a comment\n%d %d\n", kind, SCENE_WIDTH, SCENE_HEIGHT);
    if (kind == '2' || kind == '5')
        fprintf(file, "%u\n", max_value);
    for (unsigned i = 0, black = 0; i < SCENE_WIDTH * SCENE_HEIGHT; i++) {
        bool lit = scene_is_lit(i % SCENE_WIDTH, i / SCENE_WIDTH);
        put_sample(file, kind, lit ? max_value : 0, max_value);
        black = black << 1 | !lit;
        if (kind == '4' && i % 8 == 7)
            fputc((int)(black & 255), file);
    }
    fclose(file);
    return path;
}
