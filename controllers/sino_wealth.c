/* The Sino Wealth family, as the TOD9M0041's Command Table and the SH1106 datasheet, V2.2, pages 19 to 31 have it. */
#include "controllers/families.h"

/* clang-format off */
static const command_t sino_wealth_commands[] = {
    MONO_COMMANDS,
    COLUMN_HIGH_8_BITS,
    {0xB0, 0xBF, .action = ACTION_POINTER, .name = "page", .fields = {FIELD(0, 0x0F, REG_PAGE, .max = 7)}},
    {0xA8, .params = 1, .name = "multiplex ratio", .fields = {FIELD(1, 0x3F, REG_MULTIPLEX, .add = 1)}},
    {0xAD, .params = 1, .while_off = true, .name = "DC-DC converter",
     .fields = {FIELD(1, 0x01, REG_PUMP), FIXED(1, 0xFE, 0x8A)}},
    {0xC0, 0xCF, .name = "COM scan direction", .fields = {FIELD(0, 0x08, REG_COM_REVERSE)}},
    {0xD9, .params = 1, .name = "row phases",
     .fields = {FIELD(1, 0xF0, REG_DISCHARGE, .min = 1), FIELD(1, 0x0F, REG_PRECHARGE, .min = 1)}},
    {0xDA, .params = 1, .name = "COM pad layout", .fields = {FIELD(1, 0x10, REG_COM_ALTERNATE), FIXED(1, 0xEF, 0x02)}},
    {0xDB, .params = 1, .name = "VCOMH level", .fields = {FIELD(1, 0xFF, REG_VCOMH)}},
    READ_MODIFY_WRITE,
};
/* clang-format on */

const command_table_t sino_wealth = TABLE(sino_wealth_commands);

/* Per cent of the rated frequency. SH1106 datasheet, page 25. */
const uint16_t sino_wealth_curve[16] = {75, 80, 85, 90, 95, 100, 105, 110, 115, 120, 125, 130, 135, 140, 145, 150};
