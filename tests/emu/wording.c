/* Commands and registers in words. The values are those of each chip's table of commands. */
#include "emu/wording.h"
#include "tests/suite.h"

static const char *words_for(const controller_t *controller, bytes_t command, size_t size)
{
    static char text[200];
    settings_t settings;
    settings_reset(&settings, controller);
    settings_run(&settings, controller, command);
    memset(text, '#', sizeof text);
    command_words(text, size, controller, &settings, command_find(controller, *command.bytes));
    return text;
}

START_TEST(the_fields_of_a_command)
{
    const struct {
        const controller_t *controller;
        bytes_t command;
        const char *words;
    } cases[] = {
        {&ssd1306, BYTES(0x2E), ""},
        {&ssd1306, BYTES(0xA8, 0x3F), "64"},
        {&ssd1306, BYTES(0x81, 0x0F), "0F"},
        {&ssd1306, BYTES(0xC8), "towards COM0"},
        {&ssd1306, BYTES(0x20, 0x01), "vertical"},
        {&ssd1306, BYTES(0x05), "column 5"},
        {&ssd1306, BYTES(0x8D, 0x95), "on, pump mode 9 V"},
        {&ssd1306, BYTES(0x23, 0x32), "blink, fade interval 24 frames"},
        {&ssd1306, BYTES(0x21, 0x02, 0x7F), "first column 2, last column 127"},
        {&ssd1306, BYTES(0x27, 0x00, 0x01, 0x06, 0x03, 0x00, 0xFF),
         "direction left, first page 1, interval 25 frames, last page 3, first column 0, last column 127"},
        {&ssd1315, BYTES(0x2D, 0x00, 0x02, 0x01, 0x05, 0x08, 0x78),
         "direction left, first page 2, last page 5, first column 8, last column 120"},
        {&ssd1327, BYTES(0xB8, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 40),
         "widths 1 2 3 4 5 6 7 8 9 10 11 12 13 14 40"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_str_eq(words_for(cases[i].controller, cases[i].command, 200), cases[i].words);
    ck_assert_mem_eq(words_for(&ssd1306, (bytes_t)BYTES(0x21, 0x02, 0x7F), 8), "first c\0#", 9);
    ck_assert_str_eq(register_label(&ssd1327, REG_SCROLL_FIRST_PAGE).text, "scroll first row");
}

SUITE(wording, the_fields_of_a_command)
