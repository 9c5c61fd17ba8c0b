/* Random timed traffic gives the same rows at the same instants in the emulator as in the clock-by-clock model:
 * when every frame is watched, when only changes are, and when nobody watches. */
#include "tests/bench.h"
#include "tests/emu/reference.h"

#include <string.h>

enum { SEEDS = 6, MOVES = 300, CLOCK_HZ = 4000000 };
enum { EVERY, CHANGED, UNWATCHED, WAYS };
#define BYTE_PS (2 * PS_US)

/* A digest of a run of frames: when each began and ended, and what it showed. */
typedef struct {
    uint64_t count, digest;
} frames_t;

typedef struct {
    reference_t model;
    oledemu_t *oled[WAYS];
    frames_t expected, got, expected_changes, got_changes;
    uint64_t last_picture[2];
    size_t pixels;
    uint64_t random;
    ps_t now_ps;
} trial_t;

static unsigned below(trial_t *trial, unsigned limit)
{
    trial->random = trial->random * 6364136223846793005U + 1442695040888963407U;
    return (trial->random >> 33) % limit;
}

static uint64_t digest_of(const uint8_t *levels, size_t count)
{
    uint64_t digest = 0, word;
    for (size_t i = 0; i < count; i += sizeof word) {
        memcpy(&word, levels + i, sizeof word);
        digest = (digest ^ word) * 0x100000001B3 + (digest >> 29);
    }
    return digest;
}

static void add_frame(frames_t *frames, uint64_t start_ps, uint64_t end_ps, uint64_t picture)
{
    frames->count++;
    frames->digest = ((frames->digest * 31 + start_ps) * 31 + end_ps) * 31 + picture;
}

static void model_frame(reference_t *model, ps_t end_ps)
{
    trial_t *trial = (trial_t *)model;
    uint64_t picture = digest_of(model->glass, trial->pixels);
    add_frame(&trial->expected, model->frame_start_ps, end_ps, picture);
    if (picture != trial->last_picture[0])
        add_frame(&trial->expected_changes, model->frame_start_ps, end_ps, picture);
    trial->last_picture[0] = picture;
}

static void every_frame(void *context, const oledemu_frame_t *frame)
{
    trial_t *trial = context;
    add_frame(&trial->got, frame->start_ps, frame->end_ps, digest_of(frame->levels, trial->pixels));
}

/* A change of brightness alone is a change too, which the model does not follow. */
static void changed_frame(void *context, const oledemu_frame_t *frame)
{
    trial_t *trial = context;
    uint64_t picture = digest_of(frame->levels, trial->pixels);
    if (picture != trial->last_picture[1])
        add_frame(&trial->got_changes, frame->start_ps, frame->end_ps, picture);
    trial->last_picture[1] = picture;
}

static void pass_time(trial_t *trial, ps_t duration_ps)
{
    trial->now_ps += duration_ps;
    reference_run_to(&trial->model, trial->now_ps);
}

static void send_command(trial_t *trial, const uint8_t *bytes)
{
    const controller_t *chip = trial->model.chip;
    const command_t *command = command_find(chip, bytes[0]);
    for (unsigned i = 0; i <= command->params; i++) {
        pass_time(trial, BYTE_PS);
        if (command->eager && i && i < command->params)
            settings_load(&trial->model.settings, chip, command, bytes, 0, i);
        for (int way = 0; way < WAYS; way++)
            oledemu_write_byte(trial->oled[way], i && chip->params_are_data, bytes[i]);
    }
    reference_command(&trial->model, trial->now_ps, bytes);
}

/* Anything that the chip has, short of shutting the RAM or making a frame last for seconds. */
static bool is_worth_sending(const trial_t *trial, const command_t *command, const uint8_t *bytes)
{
    settings_t after = trial->model.settings;
    settings_load(&after, trial->model.chip, command, bytes, 0, command->params);
    return !after.reg[REG_LOCKED] && after.reg[REG_REGULATOR] && after.reg[REG_DIVIDER] <= 2 &&
           !after.reg[REG_PARTIAL] && !after.reg[REG_DUAL_COM] && command->action != ACTION_MODIFY_BEGIN &&
           command->action != ACTION_SCROLL_START && after.reg[REG_MULTIPLEX] <= trial->model.chip->coms;
}

static void send_random_command(trial_t *trial)
{
    const controller_t *chip = trial->model.chip;
    const command_t *command;
    uint8_t bytes[1 + MAX_PARAMS];
    do {
        size_t row = below(trial, chip->commands.count + chip->family->count);
        command =
            row < chip->commands.count ? chip->commands.rows + row : chip->family->rows + row - chip->commands.count;
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = below(trial, 256);
        bytes[0] = command->opcode + (command->last ? below(trial, command->last - command->opcode + 1) : 0);
        command = command_find(chip, bytes[0]);
    } while (!command || !is_worth_sending(trial, command, bytes));
    send_command(trial, bytes);
    if (command->action == ACTION_SCROLL_SETUP)
        send_command(trial, (const uint8_t[]){0x2F});
}

static void send_random_data(trial_t *trial)
{
    const controller_t *chip = trial->model.chip;
    uint8_t bytes[1200];
    unsigned count = (1 + below(trial, sizeof bytes / 2)) * chip->layout->column_bytes;
    if (chip->params_are_data)
        send_command(trial, (const uint8_t[]){0x5C});
    for (unsigned i = 0; i < count; i++) {
        bytes[i] = below(trial, 256);
        pass_time(trial, BYTE_PS);
        if ((i + 1) % chip->layout->column_bytes == 0)
            reference_data(&trial->model, bytes + i + 1 - chip->layout->column_bytes);
    }
    for (int way = 0; way < WAYS; way++) {
        bool as_burst = below(trial, 2);
        oledemu_write(trial->oled[way], OLEDEMU_DATA, bytes, as_burst ? count : 0);
        for (unsigned i = 0; i < count && !as_burst; i++)
            oledemu_write_byte(trial->oled[way], OLEDEMU_DATA, bytes[i]);
    }
}

/* Short, long, or to the very instant at which a frame starts, or a byte's time before it. */
static void wait_at_random(trial_t *trial)
{
    unsigned kind = below(trial, 8);
    ps_t duration_ps = below(trial, 1000000) * (kind ? PS_NS : 300 * PS_NS);
    uint64_t next_ps = oledemu_next_frame(trial->oled[UNWATCHED]);
    if (kind >= 6 && next_ps != UINT64_MAX && (ps_t)next_ps - trial->now_ps > BYTE_PS)
        duration_ps = (ps_t)next_ps - trial->now_ps - (kind - 6) * BYTE_PS;
    pass_time(trial, duration_ps);
    for (int way = 0; way < WAYS; way++)
        oledemu_wait(trial->oled[way], duration_ps);
}

static void compare(trial_t *trial)
{
    static uint8_t levels[WAYS][MAX_PIXELS];
    const reference_t *model = &trial->model;
    for (int way = 0; way < WAYS; way++) {
        state_t state = inspect_state(trial->oled[way]);
        ck_assert_uint_eq(oledemu_now(trial->oled[way]), trial->now_ps);
        ck_assert_int_eq(state.scanning ? (int)state.step : -1, model->running ? model->step : -1);
        ck_assert(!state.scanning || state.frame_start_ps == model->frame_start_ps);
        oledemu_pixels(trial->oled[way], levels[way], MAX_PIXELS);
        ck_assert(memcmp(levels[way], levels[EVERY], trial->pixels) == 0);
    }
    ck_assert_uint_eq(trial->got.count, trial->expected.count);
    ck_assert_uint_eq(trial->got.digest, trial->expected.digest);
    ck_assert_uint_eq(trial->got_changes.count, trial->expected_changes.count);
    ck_assert_uint_eq(trial->got_changes.digest, trial->expected_changes.digest);
}

static void run_trial(const controller_t *chip, unsigned seed)
{
    static uint8_t memory[WAYS][OLEDEMU_MEMORY_BYTES];
    static trial_t trial;
    const panel_t *panel = inspect_panel(bare_chip(chip->id, ""));
    oledemu_config_t config = {.bus = OLEDEMU_SPI4, .clock_hz = CLOCK_HZ, .filled = true, .oscillator = seed % 3};
    oledemu_status_t status;
    trial = (trial_t){.random = seed, .pixels = (size_t)panel->width * panel->height};
    reference_init(&trial.model, panel, config.oscillator);
    trial.model.on_frame = model_frame;
    for (int way = 0; way < WAYS; way++)
        trial.oled[way] = instance_init(memory[way], sizeof memory[way], panel, &config, &status);
    oledemu_on_frame(trial.oled[EVERY], OLEDEMU_EVERY_FRAME, every_frame, &trial);
    oledemu_on_frame(trial.oled[CHANGED], OLEDEMU_CHANGED_FRAMES, changed_frame, &trial);

    for (int move = 0; move < MOVES; move++) {
        unsigned kind = below(&trial, 10);
        if (!trial.model.running && kind < 5)
            send_command(&trial, (const uint8_t[]){0xAF});
        else if (kind < 4)
            send_random_command(&trial);
        else if (kind < 7)
            send_random_data(&trial);
        else
            wait_at_random(&trial);
        if (!below(&trial, 4))
            compare(&trial);
    }
    compare(&trial);
    ck_assert_uint_gt(trial.expected_changes.count, 5);
}

START_TEST(the_lazy_scan_is_the_ticked_one_on_every_chip)
{
    for (size_t i = 0; controller_at(i); i++)
        for (unsigned seed = 0; seed < SEEDS; seed++)
            run_trial(controller_at(i), seed + 100 * i);
}

SUITE(lazy_scan, the_lazy_scan_is_the_ticked_one_on_every_chip)
