#include "frontend/input/edges/fit.h"

#include "frontend/input/edges/lookalikes.h"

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
    LEAD_OF_A_LOOKALIKE = 10,

    MOST_PLACES = 8,
    MOST_MISFITS = 8,
    FEWEST_BYTES_OF_AN_INIT = 10,
    SHORTEST_RUN = 4,
    PIXEL_BYTES = 32,
    OPENING_BYTES = 160, /* a misdriven init is looked for in these */
};

enum { MISFIT = -1 };
enum { SETS_COLUMN = 1, SETS_PAGE = 2, SWITCHES_ON = 4, OPENS_INIT = 8 };

typedef struct {
    const controller_t *chip;
    opcode_facts_t *facts; /* for each opcode */
    bool params_are_data;
} reader_of_chip_t;

/* A row of commands. Each has its own number, so that a new one starts with nothing to clear. */
typedef struct {
    int points, best_points;
    uint16_t number;
    uint16_t counted_in[256]; /* for each command, the number of the last row that it gave points to */
} stretch_t;

_Static_assert(TRAFFIC_BYTES < UINT16_MAX, "each command may begin a row");

typedef struct {
    int best_stretch;
    unsigned places, data_runs;
    unsigned wide_commands; /* with more than two opcodes, as any byte under 80 has */
} tally_t;

static unsigned opcode_count(const command_t *row)
{
    return row->last ? row->last - row->opcode + 1U : 1;
}

/* A point for each bit that the datasheet fixes or leaves unused. MISFIT if a parameter is impossible. */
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
            return MISFIT;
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

static int command_points(const command_t *row, const uint8_t *bytes)
{
    int points = parameter_points(row, bytes);
    return points > 0 && opcode_count(row) > 2 ? 0 : points;
}

static bool sets(const command_t *row, register_id_t id)
{
    return row->fields[0].target == id || row->fields[0].also == id;
}

static opcode_facts_t find_facts(const controller_t *chip, uint8_t opcode)
{
    const command_t *row = command_find(chip, opcode);
    if (!row || row->action == ACTION_RESERVED)
        return (opcode_facts_t){.is_known = true, .points = MISFIT};
    int most_points = opcode_count(row) > 2 ? 0 : POINTS_FOR_OPCODE + MOST_POINTS_FOR_PARAMETERS;
    bool switches_on = sets(row, REG_DISPLAY_ON) && opcode & 1;
    return (opcode_facts_t){
        .row = row,
        .is_known = true,
        .has_parameters = row->params,
        .first_opcode = row->opcode,
        .points = (int8_t)(row->params ? most_points : command_points(row, &opcode)),
        .cost_of_no_news = opcode_count(row) > 16 ? COST_OF_WIDE_OPCODE : COST_OF_NO_NEWS,
        .is_wide = opcode_count(row) > 2,
        .effects = (uint8_t)(sets(row, REG_COLUMN) * SETS_COLUMN | sets(row, REG_PAGE) * SETS_PAGE |
                             switches_on * SWITCHES_ON |
                             (!switches_on && (sets(row, REG_DISPLAY_ON) || sets(row, REG_LOCKED))) * OPENS_INIT)};
}

static inline const opcode_facts_t *facts_of(const reader_of_chip_t *reader, uint8_t opcode)
{
    opcode_facts_t *facts = &reader->facts[opcode];
    if (!facts->is_known)
        *facts = find_facts(reader->chip, opcode);
    return facts;
}

typedef struct {
    int points; /* or MISFIT */
    const bus_byte_t *next;
} taken_t;

static taken_t take_with_parameters(const reader_of_chip_t *reader, const command_t *row, const bus_byte_t *at,
                                    const bus_byte_t *end)
{
    uint8_t bytes[MAX_PARAMS + 1] = {at++->value};
    for (unsigned i = 1; i <= row->params; i++) {
        if (at == end)
            return (taken_t){0, at};
        if (at->is_data != reader->params_are_data)
            return (taken_t){MISFIT, at};
        bytes[i] = at++->value;
    }
    return (taken_t){command_points(row, bytes), at};
}

static inline taken_t take_command(const reader_of_chip_t *reader, const opcode_facts_t *facts, const bus_byte_t *at,
                                   const bus_byte_t *end)
{
    return facts->has_parameters ? take_with_parameters(reader, facts->row, at, end) : (taken_t){facts->points, at + 1};
}

/* A command that is repeated is no new evidence: a flash chip is asked for its status a thousand times. */
static inline void add_to_stretch(stretch_t *stretch, const opcode_facts_t *facts, int points)
{
    if (points > 0 && stretch->counted_in[facts->first_opcode] != stretch->number) {
        stretch->counted_in[facts->first_opcode] = stretch->number;
        stretch->points += points;
        if (stretch->points > stretch->best_points)
            stretch->best_points = stretch->points;
        return;
    }
    stretch->points -= points == MISFIT ? COST_OF_MISFIT : facts->cost_of_no_news;
    if (stretch->points < 0) {
        stretch->points = 0;
        stretch->number++;
    }
}

static tally_t read_commands(const reader_of_chip_t *reader, const bus_byte_t *at, const bus_byte_t *end, fit_t *fit)
{
    stretch_t stretch = {.number = 1};
    tally_t tally = {0};
    unsigned commands = 0, misfits = 0, effects = 0; /* the last are of the commands since the last pixels */
    while (at < end) {
        if (at->is_data) {
            tally.data_runs += at->data_left >= SHORTEST_RUN;
            tally.places += at->data_left >= SHORTEST_RUN && effects & SETS_COLUMN && effects & SETS_PAGE;
            effects = 0;
            at += at->data_left;
            continue;
        }
        const opcode_facts_t *facts = facts_of(reader, at->value);
        taken_t taken = take_command(reader, facts, at, end);
        add_to_stretch(&stretch, facts, taken.points);
        commands++;
        if (taken.points == MISFIT) {
            misfits++;
        } else {
            tally.wide_commands += facts->is_wide;
            effects |= facts->effects;
            if (facts->effects & OPENS_INIT && commands == 1)
                fit->opens_like_init = true;
            if (facts->effects & SWITCHES_ON && at->time_ps < fit->on_ps)
                fit->on_ps = at->time_ps;
        }
        at = taken.next;
    }
    fit->commands = commands;
    fit->misfits = misfits;
    tally.best_stretch = stretch.best_points;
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

/* The first bytes, all taken as commands. */
typedef struct {
    size_t count, value_count;
    bus_byte_t bytes[OPENING_BYTES];
    uint8_t values[OPENING_BYTES]; /* each one that occurs, once */
} opening_t;

/* Shifts 0 to 7 undo a stray clock or a wrong SPI mode. Shift 8 stands for the wrong bit order. */
static void undo_slip(const traffic_t *traffic, unsigned shift, opening_t *opening)
{
    bool occurs[256] = {0};
    size_t count = (size_t)at_most(traffic->count, OPENING_BYTES), value_count = 0;
    for (size_t i = 0; i < count; i++) {
        unsigned byte = traffic->bytes[i].value, next = i + 1 < count ? traffic->bytes[i + 1].value : 0;
        uint8_t value = (uint8_t)(shift == 8 ? reversed(byte) : (byte << 8 | next) >> (8 - shift));
        opening->bytes[i] = (bus_byte_t){.time_ps = traffic->bytes[i].time_ps, .value = value};
        if (!occurs[value])
            opening->values[value_count++] = value;
        occurs[value] = true;
    }
    opening->count = count;
    opening->value_count = value_count;
}

/* A command gives points only once in a row, so few different bytes cannot make an init, in whatever order. */
static bool may_reach(const reader_of_chip_t *reader, const opening_t *opening, int points)
{
    for (size_t i = 0; i < opening->value_count && points > 0; i++) {
        const opcode_facts_t *facts = facts_of(reader, opening->values[i]);
        points -= facts->points > 0 ? facts->points : 0;
    }
    return points <= 0;
}

static reader_of_chip_t reader_at(size_t index, command_cache_t *cache)
{
    return (reader_of_chip_t){controller_at(index), cache->facts[index], controller_at(index)->params_are_data};
}

/* Gives FIT_FOREIGN if there is none. So many ways are tried that an init takes more evidence here. */
static fit_t find_misdriven_init(const traffic_t *traffic, command_cache_t *cache)
{
    const int least_points = POINTS_OF_AN_INIT + COST_OF_MISDRIVING;
    fit_t best = {.kind = FIT_FOREIGN};
    for (unsigned shift = 0; shift <= 8; shift++) {
        opening_t opening;
        undo_slip(traffic, shift, &opening);
        const bus_byte_t *end = opening.bytes + opening.count;
        for (size_t index = 0; controller_at(index); index++) {
            reader_of_chip_t reader = reader_at(index, cache);
            reader.params_are_data = false;
            if (!may_reach(&reader, &opening, least_points))
                continue;
            fit_t fit = {.kind = FIT_MISDRIVEN, .chip = reader.chip, .on_ps = end[-1].time_ps};
            int stretch = read_commands(&reader, opening.bytes, end, &fit).best_stretch;
            fit.points = stretch - COST_OF_MISDRIVING - COST_OF_MISFIT * MOST_MISFITS;
            if (stretch >= least_points && (best.kind < fit.kind || best.points < fit.points))
                best = fit;
        }
    }
    return best;
}

/* Readings that differ only in D/C# have the same first bytes, so the answer is usually known already. */
static fit_t find_misdriven_init_once(const traffic_t *traffic, command_cache_t *cache)
{
    uint64_t hash = (uint64_t)at_most(traffic->count, OPENING_BYTES);
    for (size_t i = 0, count = (size_t)hash; i < count; i++)
        hash = (hash << 8 ^ hash >> 56 ^ traffic->bytes[i].value) * UINT64_C(0x9E3779B97F4A7C15);
    uint64_t *known = &cache->openings_without_init[(hash >> 32) % LENGTH(cache->openings_without_init)];
    fit_t fit = *known == (hash | 1) ? (fit_t){.kind = FIT_FOREIGN} : find_misdriven_init(traffic, cache);
    if (fit.kind == FIT_FOREIGN)
        *known = hash | 1;
    return fit;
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
    if (best.kind == FIT_GOOD || traffic->count < FEWEST_BYTES_OF_AN_INIT)
        return best;
    fit_t misdriven = find_misdriven_init_once(traffic, cache);
    return misdriven.kind == FIT_MISDRIVEN ? misdriven : best;
}

const char *find_lookalike(const traffic_t *traffic, const fit_t *fit)
{
    const char *name = NULL;
    int points_to_beat = fit->points + LEAD_OF_A_LOOKALIKE;
    for (size_t index = 0; traffic->count && fit->kind != FIT_MISDRIVEN && lookalike_at(index); index++) {
        opcode_facts_t facts[256] = {0};
        fit_t own = fit_as_sent(&(reader_of_chip_t){.chip = lookalike_at(index), .facts = facts}, traffic);
        if (own.kind == FIT_GOOD && own.points > points_to_beat) {
            points_to_beat = own.points;
            name = own.chip->name;
        }
    }
    return name;
}

bool starts_telling_command(const traffic_t *traffic, size_t index, const controller_t *chip)
{
    const bus_byte_t *at = &traffic->bytes[index];
    const opcode_facts_t facts = find_facts(chip, at->value);
    const reader_of_chip_t reader = {.chip = chip, .params_are_data = chip->params_are_data};
    return !at->is_data && take_command(&reader, &facts, at, traffic->bytes + traffic->count).points > 0;
}
