/* The start and the end of the two runs. */
#include "frontend/web/micropython/machine.h"

#include "frontend/input/names.h"

#include <stdlib.h>
#include <string.h>

machine_t machine;

uint8_t *machine_buffer(size_t size)
{
    static size_t room;
    if (size < room)
        return machine.buffer;
    room = 2 * size + 1;
    uint8_t *larger = realloc(machine.buffer, room);
    if (!larger)
        abort();
    return machine.buffer = larger;
}

const char *machine_error(void)
{
    return machine.error.text;
}

static void follow_int(void *context, ps_t time_ps, bool high)
{
    (void)context;
    (void)time_ps;
    machine.run.int_is_low = !high;
    gpio_catch_edges(machine.run.inputs_seen_ps);
}

/* A real board may be faster or slower than this one, so the gaps between the calls count as unknown. */
static bool begin_run(const options_t *options, const pin_map_t *pin_map)
{
    run_t *run = &machine.run;
    *run = (run_t){.options = *options, .pin_map = *pin_map};
    bool has_opened = live_open(&run->live, &run->options, &run->pin_map, true, &machine.error);
    run->live.session.silent = true;
    run->live.on_int = follow_int;
    return has_opened;
}

/* The options are those of `oledemu firmware`. They point into the words, which are therefore kept. */
static bool parse_options(int word_count)
{
    static char *words[4 * MAX_REPEATS] = {"oledemu", "firmware", "--quiet"};
    int count = 3;
    if (word_count >= (int)LENGTH(words) - count)
        return fail(&machine.error, "there are too many options");
    for (const char *word = (char *)machine.buffer; word_count--; word += strlen(word) + 1)
        words[count++] = strdup(word);
    options_t *options = &machine.options;
    if (!options_parse(count, words, options, &machine.error))
        return false;
    machine.outside.board.supply_mv = SUPPLY_MV;
    if (!pin_map_parse(&machine.given, NULL, options->reading.pins, gpio_find, NULL, &machine.error) ||
        !outside_parse(&machine.outside, options, gpio_find, NULL, &machine.error))
        return false;
    outside_complete_options(&machine.outside, options);
    return true;
}

/* The module answers on I2C during the search if it can, because most scripts give up when nothing does. */
bool machine_begin_search(int word_count)
{
    panel_t panel;
    if (!parse_options(word_count) || !wiring_begin_search(&machine.error))
        return false;
    options_t options = machine.options;
    options.config.panel = options.config.panel ? options.config.panel : TRIAL_PANEL;
    if (!find_panel(options.config.panel, &panel, &machine.error))
        return false;
    if (options.tap_count && !machine.options.config.panel)
        options.config.panel = NULL; /* so that live_open() asks for it */
    if (!options.reading.bus)
        options.reading.bus = (oledemu_bus_t)__builtin_ctz(panel.buses & ~1U);
    options.at_ps = machine.probe->quiet_options.at_ps;
    return begin_run(&options, &machine.given);
}

bool machine_begin_recording(void)
{
    options_t options = machine.options;
    pin_map_t pin_map;
    if (machine.run.live.failed)
        return fail(&machine.error, "%s", machine.run.live.error.text);
    if (!wiring_end_search(&pin_map, &options.reading.bus, &machine.error))
        return false;
    live_discard(&machine.run.live);
    if (!begin_run(&options, &pin_map))
        return false;
    session_t *session = &machine.run.live.session;
    session->on_start = recording_begin;
    if (session->oled)
        recording_begin(session);
    wiring_report(&machine.found, &machine.run.live);
    /* The search took a CS# that is not driven yet for high, and the module must see the same. */
    live_set_pins(&machine.run.live, machine.found.pins & OLEDEMU_PIN_CS, OLEDEMU_PIN_CS);
    outside_check_start(&machine.outside, &machine.run.live);
    return true;
}

bool machine_is_over(void)
{
    return live_is_over(&machine.run.live) || (machine.probe && machine.probe_has_enough);
}

static void warn_of_what_is_missing(run_t *run)
{
    session_t *session = &run->live.session;
    error_text_t warning;
    for (int gpio = 0; gpio < machine.gpio_count; gpio++) {
        bool is_named = pin_map_pin_at(&machine.given, gpio);
        for (unsigned i = 0; i < machine.outside.inputs.count; i++)
            is_named |= machine.outside.inputs.list[i].place == gpio;
        fail(&warning, "the options name pin %s, but the script does not use it", machine.gpio_names[gpio]);
        if (is_named && !run->gpios[gpio].is_used)
            session_warn(session, warning.text);
    }
    bool is_on_i2c = run->live.config.bus == OLEDEMU_I2C;
    for (unsigned address = 0; address < LENGTH(run->is_unanswered); address++) {
        fail(&warning, "nothing answers at I2C address %02X; %s%s", address,
             is_on_i2c ? "the bus has no device but the display" : "the display is on ",
             is_on_i2c ? "" : bus_in_words(run->live.config.bus));
        if (run->is_unanswered[address])
            session_warn(session, warning.text);
    }
    fail(&warning, "the panel is %s, %s", run->live.config.panel, session->guess);
    if (*session->guess)
        session_warn(session, warning.text);
}

bool machine_end_recording(void)
{
    live_t *live = &machine.run.live;
    ps_t last_ps = machine.run.last_transfer_ps;
    bool is_cut_short = machine_is_over() && last_ps && last_ps + PAUSE_PS > machine.options.at_ps;
    live_advance(live, machine.options.at_ps);
    if (!live_stop(live))
        return fail(&machine.error, "%s", live->error.text);
    warn_of_what_is_missing(&machine.run);
    return recording_end(is_cut_short, &machine.error);
}

const char *machine_wiring(void)
{
    return machine.run.live.session.choices;
}

const char *machine_warning(unsigned index)
{
    const session_t *session = &machine.run.live.session;
    return index < session->warning_count && index < MAX_WARNINGS ? session->warnings[index] : NULL;
}
