/* Finding chips and commands, and loading commands into registers. */
#include "controllers/controller.h"

#include <string.h>

static const controller_t *const all_controllers[] = {&ssd1306, &sh1106,  &ssd1309, &ssd1327, &sh1107,
                                                      &ssd1322, &ssd1315, &ssd1316, &sh1101a};
_Static_assert(LENGTH(all_controllers) <= MAX_CONTROLLERS, "raise MAX_CONTROLLERS");

const char *const bus_names[BUS_COUNT] = {NULL, "i2c", "spi4", "spi3", "8080", "6800"};

const controller_t *controller_at(size_t index)
{
    return index < LENGTH(all_controllers) ? all_controllers[index] : NULL;
}

const controller_t *controller_find(const char *id)
{
    for (size_t i = 0; i < LENGTH(all_controllers); i++)
        if (strcmp(all_controllers[i]->id, id) == 0)
            return all_controllers[i];
    return NULL;
}

static const command_t *row_with_opcode(const command_table_t *table, uint8_t opcode)
{
    for (const command_t *row = table->rows; row < table->rows + table->count; row++)
        if (opcode == row->opcode || (opcode > row->opcode && opcode <= row->last))
            return row;
    return NULL;
}

const command_t *command_find(const controller_t *chip, uint8_t opcode)
{
    const command_t *row = row_with_opcode(&chip->commands, opcode);
    if (!row)
        row = row_with_opcode(chip->family, opcode);
    return row && row->action != ACTION_ABSENT ? row : NULL;
}

const command_t *command_for(const controller_t *chip, register_id_t id)
{
    const command_table_t *tables[] = {&chip->commands, chip->family};
    for (size_t i = 0; i < LENGTH(tables); i++)
        for (const command_t *row = tables[i]->rows; row < tables[i]->rows + tables[i]->count; row++)
            for (const field_t *field = row->fields; field_exists(field); field++)
                if ((field->target == id || field->also == id) && command_find(chip, row->opcode) == row)
                    return row;
    return NULL;
}

const char *register_name(const controller_t *chip, register_id_t id)
{
    const register_info_t *info = &register_info[id];
    return is_gray(chip) && info->gray_name ? info->gray_name : info->name;
}

const char *rail_name(const controller_t *chip, rail_t rail)
{
    static const char *const usual[RAIL_COUNT] = {"VDD", "VBAT", "VCC"};
    return chip->rail_names[rail] ? chip->rail_names[rail] : usual[rail];
}

/* The divider is given as the ratio on every chip, although the SSD1322's register holds its exponent. */
unsigned register_value(const controller_t *chip, const settings_t *settings, register_id_t id)
{
    return id == REG_DIVIDER && chip->clocking.divides_by_power_of_two ? 1U << settings->reg[id] : settings->reg[id];
}

static void load_field(settings_t *settings, const field_t *field, unsigned bits)
{
    if (field->kind == FIELD_GUARDED && !field_in_range(field, bits))
        return;
    unsigned value = (bits ^ field->flip) * (1U + field->doubled) + field->add;
    if (field->into)
        value = (settings->reg[field->target] & ~(unsigned)field->into) | value * mask_unit(field->into);
    settings->reg[field->target] = (uint8_t)value;
    if (field->also)
        settings->reg[field->also] = (uint8_t)value;
}

static void use_linear_gray(settings_t *settings, const controller_t *chip)
{
    for (unsigned level = 1; level < GRAY_LEVELS; level++)
        settings->gray[level] = settings->next_gray[level] = (uint8_t)((level - 1) * chip->clocking.linear_gray_step);
}

static void load_gray(settings_t *settings, const controller_t *chip, const uint8_t *bytes)
{
    unsigned mask = chip->clocking.max_gray_clocks < 64 ? 0x3F : 0xFF;
    for (unsigned level = 1; level < GRAY_LEVELS; level++)
        settings->next_gray[level] = (uint8_t)(bytes[level] & mask);
}

void settings_load(settings_t *settings, const controller_t *chip, const command_t *command, const uint8_t *bytes,
                   unsigned first, unsigned last)
{
    for (const field_t *field = command->fields; field_exists(field); field++)
        if (field->target && field->byte >= first && field->byte <= last)
            load_field(settings, field, field_bits(field, bytes));
    if (last != command->params)
        return;
    if (command->action == ACTION_GRAY_LINEAR)
        use_linear_gray(settings, chip);
    if (command->action == ACTION_GRAY_TABLE)
        load_gray(settings, chip, bytes);
    if (command->action == ACTION_GRAY_ENABLE || (command->action == ACTION_GRAY_TABLE && !command_find(chip, 0x00)))
        memcpy(settings->gray, settings->next_gray, GRAY_LEVELS);
}

size_t settings_run(settings_t *settings, const controller_t *chip, bytes_t commands)
{
    size_t done = 0;
    while (done < commands.count) {
        const command_t *command = command_find(chip, commands.bytes[done]);
        if (!command || done + command->params >= commands.count)
            break;
        settings_load(settings, chip, command, commands.bytes + done, 0, command->params);
        done += 1U + command->params;
    }
    return done;
}

void settings_reset(settings_t *settings, const controller_t *chip)
{
    *settings = (settings_t){0};
    settings->reg[REG_ADDRESSING] = is_gray(chip) ? ADDRESS_HORIZONTAL : ADDRESS_PAGE;
    settings->reg[REG_COLUMN_END] = (uint8_t)(chip->columns - 1);
    settings->reg[REG_LINE_END] = (uint8_t)(chip->lines - 1);
    settings->reg[REG_MULTIPLEX] = settings->reg[REG_MOVING_ROWS] = chip->coms;
    settings->reg[REG_REGULATOR] = 1;
    settings->reg[REG_MASTER_CURRENT] = 15;
    settings_run(settings, chip, chip->reset);
}
