#include "frontend/input/code/sense.h"

enum { LAST_LOW_COLUMN = 0x0F, LAST_HIGH_COLUMN = 0x1F };

typedef struct {
    sense_t sense;
    const controller_t *chip;

    const command_t *command; /* that awaits parameters */
    uint8_t bytes[1 + MAX_PARAMS];
    unsigned count;
    bool is_unknown, is_seen[256];
    int lone_columns; /* a driver sets both halves of the column, so many more low halves are something else */
} tally_t;

bool is_for_drawing(const command_t *command)
{
    return command && (command->action == ACTION_POINTER || command->action == ACTION_WINDOW ||
                       command->action == ACTION_WRITE_RAM);
}

bool makes_sense(const sense_t *sense)
{
    return sense->settings ? sense->strays < 2 || 3 * sense->strays <= sense->settings
                           : !sense->strays && !sense->bad_values && sense->commands > 1;
}

static bool is_allowed(const field_t *field, const uint8_t *bytes)
{
    return field->kind == FIELD_FIXED ? (bytes[field->byte] & field->mask) == field->min
                                      : field_in_range(field, field_bits(field, bytes));
}

uint8_t likely_parameter(program_t *program, uint8_t opcode, unsigned owed)
{
    const command_t *command = command_find(program->chip, opcode);
    settings_t wanted = program->source->options->recommended;
    if (!program->source->options->chip)
        settings_reset(&wanted, program->chip);
    program_work(program, 0, 100);
    for (unsigned byte = 0; command && owed <= command->params && byte <= UINT8_MAX; byte++) {
        uint8_t bytes[1 + MAX_PARAMS] = {opcode};
        unsigned index = 1 + command->params - owed;
        settings_t settings = wanted;
        bool fits = true;
        bytes[index] = (uint8_t)byte;
        settings_load(&settings, program->chip, command, bytes, index, index);
        for (const field_t *field = command->fields; field_exists(field); field++)
            fits &=
                field->byte != index || (is_allowed(field, bytes) &&
                                         (!field->target || settings.reg[field->target] == wanted.reg[field->target]));
        if (fits)
            return (uint8_t)byte;
    }
    return 0;
}

static void add_stray(sense_t *sense, unsigned *count, uint32_t line)
{
    ++*count;
    sense->first_stray_line = sense->first_stray_line ? sense->first_stray_line : line;
}

static void finish_command(tally_t *tally, uint32_t line)
{
    sense_t *sense = &tally->sense;
    const command_t *command = tally->command;
    settings_run(&sense->result, tally->chip, (bytes_t){tally->bytes, tally->count});
    for (const field_t *field = command->fields; field_exists(field); field++) {
        sense->is_set[field->target] = true;
        if (!tally->is_unknown && !is_allowed(field, tally->bytes))
            add_stray(sense, &sense->bad_values, line);
    }
    sense->commands++;
    sense->settings += !is_for_drawing(command) && !tally->is_seen[command->opcode];
    tally->is_seen[command->opcode] = true;
    tally->command = NULL;
}

static void take_opcode(tally_t *tally, const step_t *step)
{
    bool is_repeated = tally->count == 1 && tally->bytes[0] == step->value && !step->value;
    tally->command = command_find(tally->chip, (uint8_t)step->value);
    tally->count = 0;
    tally->is_unknown = false;
    if (step->value <= LAST_HIGH_COLUMN && is_for_drawing(tally->command))
        tally->lone_columns += step->value <= LAST_LOW_COLUMN ? 1 : -1;
    if (!tally->command || is_repeated || (step->value <= LAST_LOW_COLUMN && tally->lone_columns > 2))
        add_stray(&tally->sense, &tally->sense.strays, step->line);
}

sense_t sense_for(program_t *program, size_t first, const controller_t *chip)
{
    tally_t tally = {.chip = chip};
    uint32_t line = 0;
    settings_reset(&tally.sense.result, chip);
    for (const step_t *step = program->steps + first; step < program->steps + program->step_count; step++) {
        if (step->role == ROLE_NONE || (step->role == ROLE_DATA && !(tally.command && chip->params_are_data)))
            continue;
        line = step->line;
        if (!tally.command)
            take_opcode(&tally, step);
        tally.bytes[tally.count++] = (uint8_t)step->value;
        tally.is_unknown |= step->is_unknown;
        if (tally.command && tally.count > tally.command->params)
            finish_command(&tally, line);
    }
    if (tally.command)
        add_stray(&tally.sense, &tally.sense.strays, line);
    program->work += program->step_count - first;
    return tally.sense;
}

sense_t best_sense(program_t *program, size_t first)
{
    sense_t best = sense_for(program, first, program->chip);
    const controller_t *chip;
    for (size_t i = 0; best.strays && (chip = controller_at(i)); i++) {
        sense_t sense = sense_for(program, first, chip);
        best = sense.strays < best.strays ? sense : best;
    }
    return best;
}
