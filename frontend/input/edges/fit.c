#include "frontend/input/edges/fit.h"

#include <string.h>

enum {
    POINTS_FOR_OPCODE = 3, /* a chip has about 32 commands among 256 opcodes */
    MOST_POINTS_FOR_PARAMETERS = 4,
    POINTS_FOR_PLACE = 4,
    POINTS_FOR_PIXELS = 4,
    COST_OF_NO_NEWS = 1,
    COST_OF_WIDE_OPCODE = 3, /* the start line has 64 opcodes, and an init uses it once */
    COST_OF_MISFIT = 5,
    COST_OF_MISDRIVING = 10,

    POINTS_WHEN_CLEAN = 12, /* enough, if there is hardly a misfit */

    MOST_PLACES = 8,
    MOST_MISFITS = 8,
    FEWEST_BYTES_OF_AN_INIT = 10,
    SHORTEST_RUN = 4,
    PIXEL_BYTES = 32,
    OPENING_BYTES = 160, /* a misdriven init is looked for in these */
};

typedef struct {
    const controller_t *chip;
    const command_t **rows;
    bool *is_known;
    bool ignores_dc;
} reader_of_chip_t;

typedef struct {
    int stretch, best_stretch; /* the points of the present row of commands, and of the best one */
    bool has_counted[256];     /* in the present row */
    bool sets_column, sets_page;
    unsigned places, data_runs;
    unsigned wide_commands; /* with more than two opcodes, as any byte under 80 has */
} tally_t;

static const command_t *row_for(const reader_of_chip_t *reader, uint8_t opcode)
{
    if (!reader->is_known[opcode])
        reader->rows[opcode] = command_find(reader->chip, opcode);
    reader->is_known[opcode] = true;
    return reader->rows[opcode];
}

static unsigned opcode_count(const command_t *row)
{
    return row->last ? row->last - row->opcode + 1U : 1;
}

/* A point for each bit that the datasheet fixes or leaves unused. Negative if a parameter is impossible. */
static int parameter_points(const command_t *row, const uint8_t *bytes)
{
    uint8_t variable[MAX_PARAMS + 1] = {0}, fixed[MAX_PARAMS + 1] = {0};
    int points = 0;
    for (const field_t *field = row->fields; field_exists(field); field++) {
        unsigned bits = field_bits(field, bytes);
        if (field->kind == FIELD_FIXED || field->kind == FIELD_DUMMY) {
            fixed[field->byte] |= field->mask;
            points += bits == field->min ? __builtin_popcount(field->mask) : 0;
        } else if (field->mask && !field_in_range(field, bits)) {
            return -1;
        } else {
            variable[field->byte] |= field->mask;
        }
    }
    for (unsigned i = 1; i <= row->params; i++) {
        unsigned unused = 0xFFU & ~(unsigned)(variable[i] | fixed[i]);
        /* Drivers often write FF for "the last one". */
        if (variable[i] && bytes[i] & unused && bytes[i] != 0xFF)
            return 0;
        points += variable[i] && !(bytes[i] & unused) ? __builtin_popcount(unused) : 0;
    }
    return POINTS_FOR_OPCODE + (points < MOST_POINTS_FOR_PARAMETERS ? points : MOST_POINTS_FOR_PARAMETERS);
}

/* Gives the points of the command at `*at`, or -1 for a misfit, and moves past it. */
static int take_command(const reader_of_chip_t *reader, const command_t *row, const bus_byte_t **at,
                        const bus_byte_t *end)
{
    uint8_t bytes[MAX_PARAMS + 1] = {(*at)++->value};
    if (!row || row->action == ACTION_RESERVED)
        return -1;
    for (unsigned i = 1; i <= row->params; i++) {
        if (*at == end)
            return 0;
        if (!reader->ignores_dc && (*at)->is_data != reader->chip->params_are_data)
            return -1;
        bytes[i] = (*at)++->value;
    }
    int points = parameter_points(row, bytes);
    return points > 0 && opcode_count(row) > 2 ? 0 : points;
}

static bool sets(const command_t *row, register_id_t id)
{
    return row->fields[0].target == id || row->fields[0].also == id;
}

/* A command that is repeated is no new evidence: a flash chip is asked for its status a thousand times. */
static void add_to_stretch(tally_t *tally, const command_t *row, int points)
{
    if (points < 0) {
        tally->stretch -= COST_OF_MISFIT;
    } else if (points && !tally->has_counted[row->opcode]) {
        tally->stretch += points;
        tally->has_counted[row->opcode] = true;
    } else {
        tally->stretch -= opcode_count(row) > 16 ? COST_OF_WIDE_OPCODE : COST_OF_NO_NEWS;
    }
    if (tally->stretch > tally->best_stretch)
        tally->best_stretch = tally->stretch;
    if (tally->stretch < 0) {
        tally->stretch = 0;
        memset(tally->has_counted, 0, sizeof tally->has_counted);
    }
}

static const bus_byte_t *take_data(tally_t *tally, const bus_byte_t *at, const bus_byte_t *end)
{
    const bus_byte_t *first = at;
    while (at < end && at->is_data)
        at++;
    tally->data_runs += at - first >= SHORTEST_RUN;
    tally->places += tally->sets_column && tally->sets_page && at - first >= SHORTEST_RUN;
    tally->sets_column = tally->sets_page = false;
    return at;
}

static tally_t read_commands(const reader_of_chip_t *reader, const bus_byte_t *at, const bus_byte_t *end, fit_t *fit)
{
    tally_t tally = {0};
    while (at < end) {
        if (at->is_data && !reader->ignores_dc) {
            at = take_data(&tally, at, end);
            continue;
        }
        const bus_byte_t *opcode = at;
        const command_t *row = row_for(reader, opcode->value);
        int points = take_command(reader, row, &at, end);
        add_to_stretch(&tally, row, points);
        fit->commands++;
        fit->misfits += points < 0;
        if (points < 0)
            continue;
        tally.wide_commands += opcode_count(row) > 2;
        tally.sets_column |= sets(row, REG_COLUMN);
        tally.sets_page |= sets(row, REG_PAGE);
        bool switches_on = sets(row, REG_DISPLAY_ON) && opcode->value & 1;
        fit->opens_like_init |=
            fit->commands == 1 && !switches_on && (sets(row, REG_DISPLAY_ON) || sets(row, REG_LOCKED));
        if (switches_on && opcode->time_ps < fit->on_ps)
            fit->on_ps = opcode->time_ps;
    }
    return tally;
}

static int at_most(size_t count, int most)
{
    return count < (size_t)most ? (int)count : most;
}

static fit_t fit_as_sent(const reader_of_chip_t *reader, const traffic_t *traffic)
{
    const bus_byte_t *end = traffic->bytes + traffic->count;
    fit_t fit = {.chip = reader->chip, .on_ps = end[-1].time_ps};
    tally_t tally = read_commands(reader, traffic->bytes, end, &fit);
    fit.points = tally.best_stretch + POINTS_FOR_PLACE * at_most(tally.places, MOST_PLACES) +
                 (traffic->data_count >= PIXEL_BYTES ? POINTS_FOR_PIXELS : 0);
    fit.points -= COST_OF_MISFIT * at_most(fit.misfits, MOST_MISFITS);
    /* A driver sends up to four wide commands before a run of pixels: the start line, the page and two for the column.
     */
    bool is_tidy = tally.wide_commands <= 4 * tally.data_runs + 8;
    if (tally.best_stretch >= POINTS_OF_AN_INIT ||
        (is_tidy && fit.points >= POINTS_WHEN_CLEAN && fit.misfits * 8 <= fit.commands))
        fit.kind = FIT_GOOD;
    else if (fit.misfits * 4 <= fit.commands)
        fit.kind = FIT_UNCLEAR;
    return fit;
}

static uint8_t reversed(unsigned byte)
{
    unsigned result = 0;
    for (int bit = 0; bit < 8; bit++)
        result |= (byte >> bit & 1) << (7 - bit);
    return (uint8_t)result;
}

/* Shifts 0 to 7 undo a stray clock or a wrong SPI mode. Shift 8 stands for the wrong bit order. */
static size_t undo_slip(const traffic_t *traffic, unsigned shift, bus_byte_t opening[OPENING_BYTES])
{
    size_t count = (size_t)at_most(traffic->count, OPENING_BYTES);
    for (size_t i = 0; i < count; i++) {
        unsigned byte = traffic->bytes[i].value, next = i + 1 < count ? traffic->bytes[i + 1].value : 0;
        opening[i] = traffic->bytes[i];
        opening[i].value = (uint8_t)(shift == 8 ? reversed(byte) : (byte << 8 | next) >> (8 - shift));
    }
    return count;
}

static reader_of_chip_t reader_at(size_t index, command_cache_t *cache)
{
    return (reader_of_chip_t){controller_at(index), cache->rows[index], cache->is_known[index], false};
}

static void find_misdriven_init(const traffic_t *traffic, command_cache_t *cache, fit_t *best)
{
    for (unsigned shift = 0; shift <= 8; shift++) {
        bus_byte_t opening[OPENING_BYTES];
        size_t count = undo_slip(traffic, shift, opening);
        for (size_t index = 0; controller_at(index); index++) {
            reader_of_chip_t reader = reader_at(index, cache);
            reader.ignores_dc = true;
            fit_t fit = {.kind = FIT_MISDRIVEN, .chip = reader.chip, .on_ps = opening[count - 1].time_ps};
            int stretch = read_commands(&reader, opening, opening + count, &fit).best_stretch;
            fit.points = stretch - COST_OF_MISDRIVING - COST_OF_MISFIT * MOST_MISFITS;
            /* So many ways are tried that this takes more evidence. */
            if (stretch >= POINTS_OF_AN_INIT + COST_OF_MISDRIVING &&
                (best->kind < fit.kind || best->points < fit.points))
                *best = fit;
        }
    }
}

fit_t fit_traffic(const traffic_t *traffic, command_cache_t *cache)
{
    fit_t best = {.kind = FIT_UNCLEAR, .chip = controller_at(0)};
    if (!traffic->count)
        return best;
    for (size_t index = 0; controller_at(index); index++) {
        reader_of_chip_t reader = reader_at(index, cache);
        fit_t fit = fit_as_sent(&reader, traffic);
        if (!index || fit.kind > best.kind || (fit.kind == best.kind && fit.points > best.points))
            best = fit;
        /* No other chip can do much better than one that explains every command. */
        if (!best.misfits &&
            (best.points >= POINTS_OF_AN_INIT || (best.commands == 1 && best.points > 0 && !traffic->data_count)))
            return best;
    }
    if (best.kind != FIT_GOOD && traffic->count >= FEWEST_BYTES_OF_AN_INIT)
        find_misdriven_init(traffic, cache, &best);
    return best;
}

bool starts_telling_command(const traffic_t *traffic, size_t index, const controller_t *chip)
{
    const bus_byte_t *at = &traffic->bytes[index];
    const command_t *row = at->is_data ? NULL : command_find(chip, at->value);
    return take_command(&(reader_of_chip_t){.chip = chip}, row, &at, traffic->bytes + traffic->count) > 0;
}
