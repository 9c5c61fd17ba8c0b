/* From the bytes of a command to the registers, and back. */
#include "controllers/controller.h"

#include <string.h>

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

static void load_gray_table(settings_t *settings, const gray_table_t *gray, action_t action, const uint8_t *bytes)
{
    for (unsigned level = 1; level < GRAY_LEVELS && action != ACTION_GRAY_ENABLE; level++)
        settings->next_gray[level] =
            (uint8_t)(action == ACTION_GRAY_TABLE ? bytes[level] & gray->mask : (level - 1) * gray->linear_step);
    if (action != ACTION_GRAY_TABLE || !gray->waits_for_enable)
        memcpy(settings->gray, settings->next_gray, GRAY_LEVELS);
}

void settings_load(settings_t *settings, const controller_t *controller, const command_t *command, const uint8_t *bytes,
                   unsigned first, unsigned last)
{
    for (const field_t *field = command->fields; field_exists(field); field++)
        if (field->target && field->byte >= first && field->byte <= last)
            load_field(settings, field, field_bits(field, bytes));
    action_t action = command->action;
    if (last == command->params &&
        (action == ACTION_GRAY_TABLE || action == ACTION_GRAY_LINEAR || action == ACTION_GRAY_ENABLE))
        load_gray_table(settings, &controller->gray, action, bytes);
}

size_t settings_run(settings_t *settings, const controller_t *controller, bytes_t commands)
{
    size_t done = 0;
    while (done < commands.count) {
        const command_t *command = command_find(controller, commands.bytes[done]);
        if (!command || done + command->params >= commands.count)
            break;
        settings_load(settings, controller, command, commands.bytes + done, 0, command->params);
        done += 1U + command->params;
    }
    return done;
}

void settings_reset(settings_t *settings, const controller_t *controller)
{
    *settings = (settings_t){0};
    settings->reg[REG_ADDRESSING] = (uint8_t)controller->layout->reset_addressing;
    settings->reg[REG_COLUMN_END] = (uint8_t)(controller->columns - 1);
    settings->reg[REG_PAGE_END] = (uint8_t)(controller->pages - 1);
    settings->reg[REG_MULTIPLEX] = settings->reg[REG_MOVING_ROWS] = controller->coms;
    settings->reg[REG_REGULATOR] = 1;
    settings->reg[REG_MASTER_CURRENT] = 15;
    settings_run(settings, controller, controller->reset);
}

/* The inverse of load_field(). */
static unsigned encode_field(const settings_t *settings, const field_t *field)
{
    unsigned value = settings->reg[field->target];
    if (field->into)
        value = (value & field->into) / mask_unit(field->into);
    return (((value - field->add) / (1U + field->doubled)) ^ field->flip) * mask_unit(field->mask);
}

command_bytes_t settings_encode_command(const settings_t *settings, const command_t *command)
{
    command_bytes_t encoded = {(uint8_t)(1 + command->params), {command->opcode}};
    for (const field_t *field = command->fields; field_exists(field); field++) {
        if (field->kind <= FIELD_GUARDED && !field->target)
            continue;
        uint8_t *byte = &encoded.bytes[field->byte];
        unsigned bits = field->kind <= FIELD_GUARDED ? encode_field(settings, field) : field->min;
        *byte = (uint8_t)((*byte & ~field->mask) | (bits & field->mask));
    }
    if (command->action == ACTION_GRAY_TABLE)
        memcpy(encoded.bytes + 1, settings->next_gray + 1, GRAY_LEVELS - 1);
    return encoded;
}

/* Several commands may set one register. The best is the one that leaves the fewest other registers changed. */
command_bytes_t settings_encode(const settings_t *settings, const controller_t *controller, register_id_t id)
{
    command_bytes_t best = {0};
    unsigned fewest = REG_COUNT;
    const command_t *command;
    for (size_t i = 0; (command = command_at(controller, i)); i++) {
        if (!command_sets(command, id) || !command_is_in_force(controller, command))
            continue;
        command_bytes_t encoded = settings_encode_command(settings, command);
        settings_t after = *settings;
        settings_load(&after, controller, command, encoded.bytes, 0, command->params);
        unsigned changed = 0;
        for (register_id_t other = 0; other < REG_COUNT; other++)
            changed += after.reg[other] != settings->reg[other];
        if (after.reg[id] == settings->reg[id] && changed < fewest) {
            fewest = changed;
            best = encoded;
        }
    }
    return best;
}
