/* The microcontroller's pins, and the pins and rails of the modules that they lead to. */
#include "frontend/stand-ins/board/state.h"

/* The host cannot see the instructions between two calls, so each gets enough for a bit-banged SPI clock to be legal.
 */
#define GPIO_CALL_PS (250 * OLEDEMU_NS)

/* Under the touch controller's 1 ms pulse on INT. */
#define INT_WATCH_PS (250 * OLEDEMU_US)

enum { OPEN_DRAIN_PINS = OLEDEMU_PIN_SCL | OLEDEMU_PIN_SDA, SWITCHED_RAILS = 3 };

board_gpio_t *board_gpio(oledemu_gpio_t gpio)
{
    return &board.gpios[gpio < BOARD_GPIOS ? gpio : 0];
}

void board_wire(module_t *module, oledemu_gpio_t gpio, uint32_t pins)
{
    if (gpio && gpio < BOARD_GPIOS)
        module->pins_on[gpio] |= pins;
}

static uint32_t pins_on(const module_t *module, oledemu_gpio_t gpio)
{
    return gpio < BOARD_GPIOS ? module->pins_on[gpio] : 0;
}

void board_wire_module(module_t *module)
{
    const oledemu_wiring_t *wiring = &module->wiring;
    const struct {
        oledemu_gpio_t gpio;
        uint32_t pin;
    } wires[] = {
        {wiring->cs, OLEDEMU_PIN_CS},
        {wiring->dc, OLEDEMU_PIN_DC},
        {wiring->res, OLEDEMU_PIN_RES},
        {wiring->touch_res, OLEDEMU_PIN_TOUCH_RES},
        {wiring->sck, OLEDEMU_PIN_SCK},
        {wiring->mosi, OLEDEMU_PIN_MOSI},
        {wiring->scl, OLEDEMU_PIN_SCL},
        {wiring->sda, OLEDEMU_PIN_SDA},
        {wiring->touch_int, OLEDEMU_PIN_TOUCH_INT},
    };
    for (size_t i = 0; i < LENGTH(wires); i++)
        board_wire(module, wires[i].gpio, wires[i].pin);
}

/* Rails that share a switch move together, which the datasheets allow. So VDD comes up first and goes down last. */
static void switch_rails(module_t *module, oledemu_gpio_t gpio, bool high)
{
    const oledemu_wiring_t *wiring = &module->wiring;
    const oledemu_gpio_t switches[SWITCHED_RAILS] = {wiring->vdd, wiring->vbat, wiring->vcc};
    for (unsigned step = 0; gpio && step < 2 * SWITCHED_RAILS; step++) {
        bool on = step >= SWITCHED_RAILS;
        unsigned index = on ? step - SWITCHED_RAILS : SWITCHED_RAILS - 1 - step;
        oledemu_rail_t rail = (oledemu_rail_t)(OLEDEMU_VDD << index);
        if (switches[index] == gpio && on == (wiring->rails_active_low & rail ? !high : high)) {
            module_wait_until(module, board.now_ps);
            module->calls->set_rail(module->instance, rail, on);
        }
    }
}

static bool is_output(const board_gpio_t *state)
{
    return state->mode == BOARD_OUTPUT || (state->mode == BOARD_UNSET && !board.wiring.strict);
}

/* A pin that floats keeps its level, but for those of I2C, which the module pulls up. */
void board_drive(oledemu_gpio_t gpio)
{
    board_wait_for((board_wait_t){.until_ps = board_deadline(1, GPIO_CALL_PS), .is_brief = true});
    board_gpio_t *state = board_gpio(gpio);
    bool floats = !is_output(state) && !state->pulled_up && !state->pulled_down;
    bool high = is_output(state) ? state->latch : state->pulled_up;
    state->is_written_in_vain &= !is_output(state);
    board.polls = 0;
    if (board.run.see_pin)
        board.run.see_pin(gpio);
    EACH_MODULE (module) {
        uint32_t pins = pins_on(module, gpio) & ~(uint32_t)OLEDEMU_PIN_TOUCH_INT;
        uint32_t released = is_output(state) ? 0 : pins & OPEN_DRAIN_PINS;
        pins = floats ? released : pins;
        if (pins && module->transfers)
            board_advance_transfers(true);
        if (pins)
            module_set_pins(module, board.now_ps, pins, high ? pins : released);
        if (!floats)
            switch_rails(module, gpio, high);
    }
}

void board_write(oledemu_gpio_t gpio, bool high)
{
    board_gpio_t *state = board_gpio(gpio);
    state->latch = high;
    state->is_written_in_vain = state->mode != BOARD_PERIPHERAL;
    board_drive(gpio);
}

/* What a pin that nothing drives does depends on the resistors around it. RES# is taken to be low, as on a Pico. */
void board_check_outputs(module_t *module)
{
    const oledemu_wiring_t *wiring = &module->wiring;
    const oledemu_gpio_t gpios[] = {wiring->res, wiring->cs, wiring->dc};
    static const char *const names[] = {"RES#", "CS#", "D/C#"};
    for (size_t i = 0; i < LENGTH(gpios); i++) {
        const board_gpio_t *state = board_gpio(gpios[i]);
        if (!gpios[i] || !state->is_written_in_vain || state->mode == BOARD_PERIPHERAL)
            continue;
        board_warn("the firmware writes to %s, which is wired to %s, but that pin is not an output. %s",
                   board_chip.name_gpio(gpios[i]).text, names[i], board_chip.output_advice);
        if (gpios[i] == wiring->res && !state->pulled_up)
            module_set_pins(module, board.now_ps, OLEDEMU_PIN_RES, 0);
    }
}

static bool level_outside_modules(const board_gpio_t *state)
{
    bool is_driven_here = state->mode == BOARD_OUTPUT || (is_output(state) && !state->is_driven_outside);
    return is_driven_here ? state->latch : state->is_driven_outside ? state->is_high_outside : state->pulled_up;
}

static uint32_t levels_of(module_t *module)
{
    if (!module->transfers)
        module_wait_until(module, board.now_ps);
    return (module->calls->pins(module->instance) & ~module->untold) | (module->levels & module->untold);
}

bool board_level(oledemu_gpio_t gpio)
{
    bool is_wired = false, high = true;
    EACH_MODULE (module) {
        uint32_t pins = pins_on(module, gpio);
        is_wired |= pins != 0;
        high &= !pins || (levels_of(module) & pins) != 0;
    }
    return is_wired ? high : level_outside_modules(board_gpio(gpio));
}

bool board_read(oledemu_gpio_t gpio)
{
    board_poll();
    return board_level(gpio);
}

uint32_t board_read_analog(unsigned input, unsigned bits)
{
    board_poll();
    uint64_t millivolts = input < BOARD_ANALOG_INPUTS ? board.analog_mv[input] : 0;
    return (uint32_t)sooner((millivolts << bits) / BOARD_SUPPLY_MV, (UINT64_C(1) << bits) - 1);
}

static void take_edges(void *context)
{
    (void)context;
    for (oledemu_gpio_t gpio = 1; gpio < BOARD_GPIOS; gpio++) {
        unsigned edges = board.gpios[gpio].pending_edges;
        board.gpios[gpio].pending_edges = 0;
        if (edges & BOARD_FALLING)
            board_chip.on_edge(gpio, false);
        if (edges & BOARD_RISING)
            board_chip.on_edge(gpio, true);
    }
}

static void notice_edge(oledemu_gpio_t gpio, bool rose)
{
    board_gpio_t *state = board_gpio(gpio);
    state->pending_edges |= state->edges & (rose ? BOARD_RISING : BOARD_FALLING);
    board.edge_interrupt.fire = take_edges;
    if (state->pending_edges)
        board_schedule(&board.edge_interrupt, board.now_ps);
}

void board_set_input(oledemu_gpio_t gpio, bool is_driven, bool high)
{
    board_gpio_t *state = board_gpio(gpio);
    bool was_high = level_outside_modules(state);
    state->is_driven_outside = is_driven;
    state->is_high_outside = high;
    if (level_outside_modules(state) != was_high)
        notice_edge(gpio, !was_high);
}

void oledemu_set_input(oledemu_gpio_t gpio, bool high)
{
    board_set_input(gpio, true, high);
}

static void look_at_int(void *context)
{
    (void)context;
    EACH_MODULE (module) {
        bool is_low = module->wiring.touch_int && !(levels_of(module) & OLEDEMU_PIN_TOUCH_INT);
        if (is_low != module->int_was_low)
            notice_edge(module->wiring.touch_int, !is_low);
        module->int_was_low = is_low;
    }
    board_watch_int();
}

void board_watch_int(void)
{
    board.int_watch.fire = look_at_int;
    board.int_watch.is_hardware = true;
    board_schedule(&board.int_watch, board_deadline(1, INT_WATCH_PS));
}

static bool is_given_to(const board_gpio_t *state, const void *port)
{
    return state->mode == BOARD_PERIPHERAL && (!state->port || state->port == port);
}

/* It runs for every transfer, so it looks first where it last found one. */
bool board_has_pins(const void *port)
{
    static oledemu_gpio_t found;
    for (unsigned i = 0; i < BOARD_GPIOS; i++, found = (found + 1) % BOARD_GPIOS)
        if (is_given_to(&board.gpios[found], port))
            return true;
    return false;
}

/* On a strict board, the clock pin says which port the module is on. */
bool board_is_on_port(const module_t *module, const transfer_t *transfer)
{
    const oledemu_wiring_t *wiring = &module->wiring;
    const void *port = transfer->is_i2c ? wiring->i2c : wiring->spi;
    oledemu_gpio_t clock = !transfer->is_i2c ? wiring->sck : module->is_on_every_i2c_port ? 0 : wiring->scl;
    return (!port || port == transfer->port || port == transfer->handle) && (transfer->is_i2c || !module->is_off_spi) &&
           (!board.wiring.strict || !clock || is_given_to(board_gpio(clock), transfer->port));
}
