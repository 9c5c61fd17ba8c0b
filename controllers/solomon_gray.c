/* What the Solomon Systech gray-scale chips share. SSD1327 datasheet, table 8-1; SSD1322 datasheet, table 9-1. */
#include "controllers/families.h"

/* clang-format off */
static const command_t solomon_gray_commands[] = {
    {0xA1, .params = 1, .name = "start line", .fields = {FIELD(1, 0x7F, REG_START_LINE)}},
    {0xA2, .params = 1, .name = "display offset", .fields = {FIELD(1, 0x7F, REG_OFFSET)}},
    DISPLAY_MODE(0xA5, "all pixels on", SHOW_ALL_ON, 0),
    DISPLAY_MODE(0xA7, "inverse display", SHOW_RAM, 1),
    {0xAB, .params = 1, .name = "VDD regulator", .fields = {FIELD(1, 0x01, REG_REGULATOR)}},
    {0xAE, 0xAF, .name = "display", .fields = {FIELD(0, 0x01, REG_DISPLAY_ON)}},
    {0xB6, .params = 1, .name = "second precharge", .fields = {FIELD(1, 0x0F, REG_SECOND_PRECHARGE)}},
    {0xB8, .params = 15, .action = ACTION_GRAY_TABLE, .name = "gray table"},
    {0xB9, .action = ACTION_GRAY_LINEAR, .name = "linear gray table"},
    {0xBE, .params = 1, .name = "VCOMH level", .fields = {FIELD(1, 0x07, REG_VCOMH)}},
    COMMAND_LOCK,
};
/* clang-format on */

const command_table_t solomon_gray = TABLE(solomon_gray_commands);
