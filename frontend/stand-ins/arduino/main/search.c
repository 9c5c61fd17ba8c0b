/* The run that shows the wiring. A sketch's variables cannot be set back, so that run is a process of its own.
 * It gets the same command line, and sends back what its probe has recorded. */
#include "frontend/common/platform.h"
#include "frontend/stand-ins/arduino/main/sketch.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

/* It marks the copy, and holds the places of the module's SCL and SDA. */
#define SEARCH_VARIABLE "OLEDEMU_WIRING_SEARCH"

enum { RECORD_FD = 3 };

static struct {
    options_t options; /* as the user gave them */
    probe_t *probe;
    board_timer_t timer;
    bool keeps_i2c_bus;
} * copy;

static size_t used_bytes(const probe_record_t *record)
{
    return offsetof(probe_record_t, edges) + record->count * sizeof *record->edges;
}

static bool read_record(int descriptor, probe_record_t *record)
{
    size_t used = 0;
    for (ssize_t count; (count = platform_read(descriptor, (char *)record + used, sizeof *record - used)) > 0;)
        used += (size_t)count;
    return used == used_bytes(record);
}

/* A copy that dies without a word has shown nothing. The real run will meet the same end, and report it. */
bool runner_run_copy(void *context, probe_t *probe, error_text_t *error)
{
    const runner_t *runner = context;
    char program[PATH_MAX], places[32];
    int ends[2];
    process_t process;
    snprintf(places, sizeof places, "%d %d", pin_map_place_of(&probe->module_pins, OLEDEMU_PIN_SCL),
             pin_map_place_of(&probe->module_pins, OLEDEMU_PIN_SDA));
    if (!platform_own_path(program) || !platform_set_variable(SEARCH_VARIABLE, places) || !platform_pipe(ends))
        return fail(error, "the search for the wiring cannot start: %s", strerror(errno));
    char *name = *runner->words;
    *runner->words = program;
    bool has_started = platform_spawn(&process, (const char *const *)runner->words,
                                      (const int[]){STREAM_DISCARDED, STREAM_DISCARDED, STREAM_DISCARDED, ends[1]}) ||
                       fail(error, "%s: %s", program, strerror(errno));
    *runner->words = name;
    platform_set_variable(SEARCH_VARIABLE, "");
    close(ends[1]);
    if (!read_record(ends[0], &probe->record))
        probe->record.count = 0;
    close(ends[0]);
    if (has_started)
        platform_wait(process);
    return has_started;
}

/* ---- In the copy ---- */

bool runner_is_copy(void)
{
    const char *places = getenv(SEARCH_VARIABLE);
    return places && *places;
}

bool runner_prepare_copy(runner_t *runner, const wiring_choice_t *choice, error_text_t *error)
{
    const char *pins = getenv(SEARCH_VARIABLE);
    char *rest;
    int scl = (int)strtol(pins ? pins : "", &rest, 10), sda = (int)strtol(rest, NULL, 10);
    copy = calloc(1, sizeof *copy);
    if (!copy)
        return fail(error, "not enough memory");
    copy->options = runner->options;
    copy->probe = search_new_probe(choice, scl, sda, error);
    if (!copy->probe)
        return false;
    copy->probe->options = &copy->options;
    runner->options = copy->probe->quiet_options;
    runner->pin_map = copy->probe->module_pins;
    return true;
}

static _Noreturn void send_record(void)
{
    probe_record_t *record = &copy->probe->record;
    record->end_ps = (ps_t)sooner(board.now_ps, OLEDEMU_TIME_LIMIT);
    _Exit(!platform_write(RECORD_FD, record, used_bytes(record)));
}

static void ask_probe(void *context)
{
    (void)context;
    board.module_calls_open++;
    if (probe_has_enough(copy->probe, (ps_t)board.now_ps))
        send_record();
    board.module_calls_open--;
    board_schedule(&copy->timer, board_deadline(1, OLEDEMU_MS));
}

/* Any two pins may be the module's I2C bus, so a pin that has been let go reads high. */
static void see_pin(oledemu_gpio_t gpio)
{
    board_gpio_t *state = board_gpio(gpio);
    if (!gpio || state->mode == BOARD_PERIPHERAL)
        return;
    probe_see_pin(copy->probe, (ps_t)board.now_ps, (int)gpio, state->mode == BOARD_OUTPUT, state->latch);
    if (state->mode == BOARD_OUTPUT && !state->is_driven_outside)
        board_set_input(gpio, true, true);
}

static void see_i2c(const slot_t *slot, bus_places_t places)
{
    const transfer_t *transfer = &slot->transfer;
    const uint8_t *bytes = transfer->i2c.read ? transfer->received : transfer->sent;
    bool is_answered = transfer->result == TRANSFER_DONE;
    size_t count = is_answered ? transfer->count : 0;

    /* The board gives a START and a STOP no time, so the whole is drawn a little faster than it went. */
    uint32_t clock_hz = (uint32_t)(transfer->clock_hz + UINT64_C(1) * transfer->clock_hz * 2 / (9 * (count + 1)));
    ps_t bit_ps = PS_S / clock_hz, time_ps = (ps_t)slot->start_ps;
    probe_see_i2c(copy->probe, places, time_ps, clock_hz, copy->keeps_i2c_bus ? I2C_RESTART_STEPS : I2C_START_STEPS);
    time_ps += bit_ps;
    for (size_t i = 0; i <= count; i++, time_ps += 9 * bit_ps) {
        uint8_t byte = (uint8_t)(i ? bytes[i - 1] : transfer->i2c.address << 1 | transfer->i2c.read);
        probe_see_i2c_byte(copy->probe, places, time_ps, clock_hz, byte, is_answered);
    }
    copy->keeps_i2c_bus = is_answered && transfer->i2c.keeps_bus;
    if (!copy->keeps_i2c_bus)
        probe_see_i2c(copy->probe, places, time_ps, clock_hz, I2C_STOP_STEPS);
}

/* A port takes its clock to the idle level before a transfer. */
static void see_spi(const slot_t *slot, bus_places_t places)
{
    const transfer_t *transfer = &slot->transfer;
    const spi_settings_t *spi = &transfer->spi;
    spi_shift_t word = {
        .format = {transfer->clock_hz, spi->word_bits, spi->idles_high, spi->samples_second_edge, spi->lsb_first},
        .start_ps = (ps_t)slot->start_ps};
    probe_see_pin(copy->probe, word.start_ps - (ps_t)TRANSFER_MARGIN_PS, places.clock, true, spi->idles_high);
    for (size_t i = 0; i < transfer->count; i++, word.start_ps += (ps_t)slot->word_ps) {
        word.word = transfer_word(transfer, i);
        probe_see_spi(copy->probe, places, &word);
    }
}

static void see_transfer(const slot_t *slot)
{
    const transfer_t *transfer = &slot->transfer;
    bus_places_t places = {(int)transfer->clock_gpio, (int)transfer->data_gpio};
    if (!places.clock || !places.data || board_gpio(transfer->clock_gpio)->port != transfer->port)
        return;
    board.module_calls_open++;
    (transfer->is_i2c ? see_i2c : see_spi)(slot, places);
    board.module_calls_open--;
}

void runner_start_copy(runner_t *runner)
{
    runner->live.session.silent = true;
    board.modules->is_on_every_i2c_port = true;
    board.run.end = send_record;
    board.run.see_pin = see_pin;
    board.run.see_transfer = see_transfer;
    copy->timer = (board_timer_t){.fire = ask_probe, .is_hardware = true};
    board_schedule(&copy->timer, 0);
}
