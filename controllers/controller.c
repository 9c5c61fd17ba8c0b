/* Finding chips, commands and names in the tables. */
#include "controllers/controller.h"

#include <string.h>

static const controller_t *const all_controllers[] = {&ssd1306, &sh1106,  &ssd1309, &ssd1327, &sh1107,
                                                      &ssd1322, &ssd1315, &ssd1316, &sh1101a, &ssd1305};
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

const command_t *command_find(const controller_t *controller, uint8_t opcode)
{
    const command_t *row = row_with_opcode(&controller->commands, opcode);
    if (!row)
        row = row_with_opcode(controller->family, opcode);
    return row && row->action != ACTION_ABSENT ? row : NULL;
}

const command_t *command_at(const controller_t *controller, size_t index)
{
    if (index < controller->commands.count)
        return controller->commands.rows + index;
    index -= controller->commands.count;
    return index < controller->family->count ? controller->family->rows + index : NULL;
}

bool command_is_in_force(const controller_t *controller, const command_t *command)
{
    return command_find(controller, command->opcode) == command;
}

bool command_sets(const command_t *command, register_id_t id)
{
    for (const field_t *field = command->fields; field_exists(field); field++)
        if (field->target == id || field->also == id)
            return true;
    return false;
}

const command_t *command_for(const controller_t *controller, register_id_t id)
{
    const command_t *row;
    for (size_t i = 0; (row = command_at(controller, i)); i++)
        if (command_sets(row, id) && command_is_in_force(controller, row))
            break;
    return row;
}

const command_t *command_doing(const controller_t *controller, action_t action)
{
    const command_t *row;
    for (size_t i = 0; (row = command_at(controller, i)); i++)
        if (row->action == action && command_is_in_force(controller, row))
            break;
    return row;
}

const char *register_name(const controller_t *controller, register_id_t id)
{
    const register_info_t *info = &register_info[id];
    return controller->layout->page_pixels == 1 && info->row_name ? info->row_name : info->name;
}

const char *rail_name(const controller_t *controller, rail_t rail)
{
    static const char *const usual[RAIL_COUNT] = {"VDD", "VBAT", "VCC"};
    return controller->rail_names[rail] ? controller->rail_names[rail] : usual[rail];
}

/* The divider is given as the ratio on every chip, although the SSD1322's register holds its exponent. */
unsigned register_value(const controller_t *controller, const settings_t *settings, register_id_t id)
{
    bool is_exponent = id == REG_DIVIDER && controller->clocking.divides_by_power_of_two;
    return is_exponent ? 1U << settings->reg[id] : settings->reg[id];
}
